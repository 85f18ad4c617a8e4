(* The operations that Extract.v puts in the place of Coq's. Zarith keeps a small integer as an OCaml int, and
   comparing two of those needs no call to C. All arithmetic is Zarith's own. *)

let[@inline] is_small (a : Z.t) = Obj.is_int (Obj.repr a)
let[@inline] small (a : Z.t) : int = Obj.magic a

let[@inline] eqb a b = if is_small a && is_small b then small a = small b else Z.equal a b
let[@inline] leb a b = if is_small a && is_small b then small a <= small b else Z.leq a b
let[@inline] ltb a b = if is_small a && is_small b then small a < small b else Z.lt a b
let[@inline] min a b = if leb a b then a else b
let[@inline] max a b = if leb a b then b else a
let[@inline] to_int a = if is_small a then small a else Z.to_int a

let add = Z.add
let sub = Z.sub
let mul = Z.mul
let logor = Z.logor
let testbit a i = leb Z.zero i && Z.testbit a (to_int i)
let count_bits width a = if leb width Z.zero then Z.zero else Z.of_int (Z.popcount (Z.extract a 0 (to_int width)))

let[@inline] low_bits h = if is_small h then small h land 3 else 0
let[@inline] other_bits h = if is_small h then Z.of_int (small h asr 2) else Z.zero
