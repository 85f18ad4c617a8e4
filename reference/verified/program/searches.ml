(* The two searches that the proved checker calls. It tests what they answer, so they need not be trusted. *)

(* A pairing heap of vertices, by distance. *)
type heap = Empty | Heap of Z.t * Z.t * heap list

let meld a b =
  match (a, b) with
  | Empty, heap | heap, Empty -> heap
  | Heap (d, u, under_a), Heap (e, v, under_b) ->
      if Integers.leb d e then Heap (d, u, b :: under_a) else Heap (e, v, a :: under_b)

let meld_all heaps =
  let rec in_pairs melded = function a :: b :: rest -> in_pairs (meld a b :: melded) rest | rest -> rest @ melded in
  List.fold_left meld Empty (in_pairs [] heaps)

(* Dijkstra's search, backwards from the target. See path_search in Weights.v. Vertices are places, from 1 to n. *)
let paths n : Proved.path_search =
  let distance = Array.make (n + 1) Z.zero and seen_in = Array.make (n + 1) 0 and searches = ref 0 in
  fun into target lowest limit ->
    incr searches;
    let search = !searches in
    let reach heap u through =
      let i = Integers.to_int u in
      if Integers.ltb through (if seen_in.(i) = search then distance.(i) else limit) then (
        seen_in.(i) <- search;
        distance.(i) <- through;
        meld (Heap (through, u, [])) heap)
      else heap
    in
    let rec relax d heap = function
      | [] -> heap
      | (u, w) :: rest -> relax d (if Integers.ltb u lowest then heap else reach heap u (Z.add d w)) rest
    in
    let rec settle found = function
      | Empty -> found
      | Heap (d, v, under) ->
          if Integers.ltb distance.(Integers.to_int v) d then settle found (meld_all under)
          else settle ((v, d) :: found) (relax d (meld_all under) (into v))
    in
    settle [] (reach Empty target Z.zero)

(* See cutoff_search in Cases.v. *)
let cutoff values skipped =
  if Z.equal skipped Z.zero then List.fold_left Integers.max Z.zero values
  else
    let positive = List.filter (Integers.ltb Z.zero) values in
    if Z.geq skipped (Z.of_int (List.length positive)) then Z.zero
    else List.nth (List.sort (fun a b -> Z.compare b a) positive) (Z.to_int skipped)

let for_vertices n : Proved.searches = { paths = paths (Z.to_int n); cutoffs = cutoff }
