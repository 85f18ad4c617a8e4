(* The proofs of a certificate, as the values that the proved checker takes. The theorem holds for any such values, so
   a mistake here can refuse a good certificate, or let a malformed one pass, but cannot make a false claim pass. *)

open Json
open Shape

let deepest = 100
let below depth = if depth >= deepest then refuse "a proof is nested too deeply" else depth + 1

let order n value : Proved.order =
  let holders = Array.of_list (vertices n "an order" value) in
  let count = Z.to_int n in
  require (Array.length holders = count) "an order must list each vertex once";
  let places = Array.make count 0 in
  Array.iteri (fun i v -> places.(Z.to_int v) <- i + 1) holders;
  {
    place = (fun v -> let v = Integers.to_int v in Z.of_int (if 0 <= v && v < count then places.(v) else 0));
    at_place = (fun i -> let i = Integers.to_int i in if 1 <= i && i <= count then holders.(i - 1) else Z.zero);
  }

let stretch members : Proved.stretch =
  { start = integer "start" (List.assoc "start" members); stop = integer "stop" (List.assoc "stop" members) }

let fractional n value : Proved.fractional =
  let members = fields "a fractional packing" ~required:[ "capacity"; "cycles" ] value in
  let share = function
    | Items [ times; cycle ] -> (integer "times" times, vertices n "a cycle" cycle)
    | _ -> refuse "a fractional packing must list [times, cycle]"
  in
  let capacity = integer ~least:1 "a capacity" (List.assoc "capacity" members) in
  { capacity; shares = map share (items_of "cycles" members) }

(* Proofs about cycles and triangles. *)

let rule = function Object members -> List.assoc_opt "rule" members | _ -> None

let rec weights_proof n depth value =
  let splits =
    match rule value with
    | Some (Text "weights") -> false
    | Some (Text "split") -> true
    | _ -> refuse "the rule must be weights or split, or degrees for a whole stretch"
  in
  let required = [ "rule"; "lightest"; "weights" ] @ if splits then [ "arc"; "without"; "then" ] else [] in
  let members = fields "a proof" ~required value in
  let child proof = weights_proof n (below depth) proof in
  let case = function
    | Items [ y; proof ] -> (vertex n "a split" (integer "a case of a split" y), child proof)
    | _ -> refuse "a split must list [vertex, proof]"
  in
  let split () =
    let without = match List.assoc "without" members with Null -> None | proof -> Some (child proof) in
    ((pair n "the arc of a split" (List.assoc "arc" members), without), map case (items_of "then" members))
  in
  Proved.Weights
    ( integer ~least:1 "lightest" (List.assoc "lightest" members),
      map (weight n) (items_of "weights" members),
      if splits then Some (split ()) else None )

let part n value =
  let members = fields "a stretch" ~required:[ "start"; "stop"; "proof" ] value in
  let proof = List.assoc "proof" members in
  if rule proof = Some (Text "degrees") then (
    ignore (fields "a proof" ~required:[ "rule" ] proof);
    (stretch members, Proved.Degrees))
  else (stretch members, Proved.ByWeights (weights_proof n 0 proof))

(* Proofs about rankings. The proved checker sees to it that their vertices lie in the stretch. *)

let leaf ~version value : Proved.leaf =
  let members = fields "a leaf" ~required:[ "scale"; "sequences" ] ~optional:(since 3 ~version [ "cuts" ]) value in
  let sequence value = match integers "a sequence" value with y :: c -> (y, c) | [] -> refuse "a sequence is empty" in
  {
    scale = integer ~least:1 "a scale" (List.assoc "scale" members);
    sequences = List.rev_map sequence (items_of "sequences" members);
    cuts_used = List.rev_map (two "a leaf's cut") (items_of "cuts" members);
  }

let rec tree ~version depth value =
  if has "pair" value then
    let members = fields "a branch" ~required:[ "pair"; "before"; "after" ] value in
    let u, v = two "the pair of a branch" (List.assoc "pair" members) in
    let child key = tree ~version (below depth) (List.assoc key members) in
    Proved.Branch (u, v, child "before", child "after")
  else Proved.Leaf (leaf ~version value)

let cut value : Proved.cut =
  let members = fields "a cut" ~required:[ "sequences"; "steps" ] value in
  {
    cut_sequences = map (integers "a sequence") (items_of "sequences" members);
    cut_steps = map (two "a step") (items_of "steps" members);
  }

(* The fields of an object that has a tree as its proof, and that tree with its cuts. *)
let with_tree ~version what ~required ?(optional = []) value =
  let members = fields what ~required:("proof" :: required) ~optional:(since 3 ~version [ "cuts" ] @ optional) value in
  let cuts = Array.mapi (fun i value -> (Z.of_int i, cut value)) (Array.of_list (items_of "cuts" members)) in
  (members, { Proved.tree_cuts = Array.to_list cuts; root = tree ~version 0 (List.assoc "proof" members) })

let refutation ~version value =
  let members, proof = with_tree ~version "a refutation" ~required:[ "cases" ] value in
  let case value =
    match integers "a case" value with
    | [ v ] -> Proved.First v
    | [ u; v ] -> Proved.Before (u, v)
    | _ -> refuse "a case must be one vertex or two"
  in
  (map case (items_of "cases" members), proof)

let ranked ~version value : Proved.ranked =
  let members, proof = with_tree ~version "a stretch" ~required:[ "start"; "stop" ] ~optional:[ "refuted" ] value in
  { covered = stretch members; bound_proof = proof; refutations = map (refutation ~version) (items_of "refuted" members) }

let places_proof ~version n ranges value : Proved.places_proof =
  let members, proof = with_tree ~version "a proof of places" ~required:[ "start"; "stop"; "best"; "worst" ] value in
  let named key = distinct_vertices n key (List.assoc key members) in
  let best v = ((true, v), Z.pred (fst ranges.(Z.to_int v))) in
  let worst v = ((false, v), Z.sub n (snd ranges.(Z.to_int v))) in
  { span = stretch members; ends = map best (named "best") @ map worst (named "worst"); ends_proof = proof }

let read ({ version; members; n; _ } : Statement.t) : Proved.evidence =
  let cycles value = map (vertices n "a cycle") (items "cycles" value) in
  let parts key = Option.map (fun value -> map (part n) (items key value)) (List.assoc_opt key members) in
  let inner key read = match List.assoc_opt key members with Some (Object inner) -> Some (read inner) | _ -> None in
  let orders inner = map (order n) (items_of "orders" inner) in
  let places inner =
    let ranges = Array.of_list (map (two "a range") (items_of "ranges" inner)) in
    (orders inner, map (places_proof ~version n ranges) (items_of "proofs" inner))
  in
  {
    the_cycles = cycles (List.assoc "cycles" members);
    the_triangle_cycles = Option.map cycles (List.assoc_opt "triangle_cycles" members);
    the_order = order n (List.assoc "order" members);
    the_parts = parts "parts";
    the_triangles = (match parts "triangles" with None when List.mem_assoc "nu3" members -> Some [] | given -> given);
    the_fractional = map (fractional n) (items_of "fractional" members);
    the_ranking = map (ranked ~version) (items_of "ranking" members);
    the_optima = inner "optima" orders;
    the_places = inner "places" places;
  }

let about_cycles (all : Proved.evidence) = { all with the_ranking = []; the_optima = None; the_places = None }

let about_rankings (all : Proved.evidence) =
  { all with the_cycles = []; the_triangle_cycles = None; the_parts = None; the_triangles = None; the_fractional = [] }
