(* What a field of a certificate may hold. Each function gives the value, or refuses the certificate. *)

open Json

let refuse format = Printf.ksprintf (fun reason -> raise (Invalid reason)) format
let require condition reason = if not condition then raise (Invalid reason)

(* List.map overflows the stack on a long list. *)
let map f items = List.rev (List.rev_map f items)

let fields what ~required ?(optional = []) = function
  | Object members ->
      let known key = List.exists (String.equal key) required || List.exists (String.equal key) optional in
      List.iter (fun (key, _) -> if not (known key) then refuse "%s has the unexpected field %S" what key) members;
      List.iter (fun key -> if not (List.mem_assoc key members) then refuse "%s lacks the field %S" what key) required;
      members
  | _ -> refuse "%s must be an object" what

let has key = function Object members -> List.mem_assoc key members | _ -> false

(* The fields that a version has gained. *)
let since first ~version keys = if version >= first then keys else []

let items what = function
  | Items items -> items
  | Integers values -> map (fun value -> Integer value) values
  | _ -> refuse "%s must be a list" what

(* The items of a field, or none if it is absent. *)
let items_of key members = match List.assoc_opt key members with Some value -> items key value | None -> []

let text what = function Text text -> text | _ -> refuse "%s must be a string" what

let largest = Z.pred (Z.shift_left Z.one 63)
let in_range value = Integers.leb Z.zero value && (Integers.is_small value || Z.leq value largest)

let integer ?(least = 0) what = function
  | Integer value when in_range value && Z.geq value (Z.of_int least) -> value
  | _ -> refuse "%s must be an integer from %d to 2^63-1" what least

let integers what = function
  | Integers values when List.for_all in_range values -> values
  | _ -> refuse "%s must be a list of integers from 0 to 2^63-1" what

let two what value = match integers what value with [ a; b ] -> (a, b) | _ -> refuse "%s must be two numbers" what

let vertex n what v = if Integers.ltb v n then v else refuse "%s has %s, which is not a vertex" what (Z.to_string v)

let vertices n what value =
  let all = integers what value in
  List.iter (fun v -> ignore (vertex n what v)) all;
  all

let distinct_vertices n what value =
  let all = vertices n what value in
  if List.compare_lengths (List.sort_uniq Z.compare all) all <> 0 then refuse "%s repeats a vertex" what;
  all

let pair n what value =
  let u, v = two what value in
  (vertex n what u, vertex n what v)

let weight n value =
  match integers "a weight" value with
  | [ u; v; w ] -> ((vertex n "a weight" u, vertex n "a weight" v), w)
  | _ -> refuse "a weight must be three numbers"
