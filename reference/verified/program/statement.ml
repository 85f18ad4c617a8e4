(* What a certificate states: its graph and its claims, in the terms of Spec.v. The theorem is about these values,
   so this file must be trusted to read them rightly. *)

open Json
open Shape

type t = {
  version : int;
  members : (string * Json.t) list; (* all fields, for Evidence *)
  n : Z.t;
  weighted : bool;
  instance : Proved.instance;
  claims : Proved.claim list;
  summary : string; (* the claims in words *)
}

let most_vertices = 10_000

(* nauty's text: "&", the size, and the matrix row by row, with six bits in each character above 63. *)
let digraph6 n text =
  let character value = String.make 1 (Char.chr (63 + (value land 63))) in
  let head = if n <= 62 then "&" ^ character n else "&~" ^ character (n lsr 12) ^ character (n lsr 6) ^ character n in
  let offset = String.length head and length = ((n * n) + 5) / 6 in
  require (String.starts_with ~prefix:head text && String.length text = offset + length)
    "the digraph6 text does not fit the number of labels";
  for i = offset to offset + length - 1 do
    require ('?' <= text.[i] && text.[i] <= '~') "the digraph6 text has a character out of range"
  done;
  let[@inline] bit i = (Char.code text.[offset + (i / 6)] - 63) land (32 lsr (i mod 6)) <> 0 in
  for u = 0 to n - 1 do
    for v = 0 to u do
      if bit ((u * n) + v) && bit ((v * n) + u) then refuse "the digraph6 text has a loop or a 2-cycle"
    done
  done;
  let entry u v =
    let u = Integers.to_int u and v = Integers.to_int v in
    0 <= u && u < n && 0 <= v && v < n && bit ((u * n) + v)
  in
  Proved.Matrix (Z.of_int n, entry)

(* The number of vertices, the graph, and the scale if the graph is given by weights. *)
let instance ~version value =
  let form =
    if version >= 2 && has "weights" value then [ "weights"; "scale" ]
    else if version >= 3 && has "arcs" value then [ "arcs" ]
    else [ "digraph6" ]
  in
  let members = fields "the instance" ~required:("name" :: "labels" :: form) value in
  let field key = List.assoc key members in
  ignore (text "the name" (field "name"));
  let labels = map (text "a label") (items_of "labels" members) in
  let count = List.length labels in
  if count > most_vertices then refuse "the graph has more than %d vertices" most_vertices;
  require (List.length (List.sort_uniq String.compare labels) = count) "a label is repeated";
  let n = Z.of_int count in
  match List.hd form with
  | "weights" ->
      let entries = map (weight n) (items_of "weights" members) in
      require (version >= 3 || List.for_all (fun ((u, v), _) -> not (Z.equal u v)) entries) "a loop needs version 3";
      (n, Proved.Listed (n, entries), Some (integer ~least:1 "the scale" (field "scale")))
  | "arcs" -> (n, Proved.Listed (n, map (fun arc -> (pair n "an arc" arc, Z.one)) (items_of "arcs" members)), None)
  | _ -> (n, digraph6 count (text "digraph6" (field "digraph6")), None)

(* Each of the next three gives some claims, and the words for them. *)

let bounds name at_least at_most unit value =
  let members = fields name ~required:[ "lower"; "upper" ] value in
  let lower = integer "a bound" (List.assoc "lower" members) and upper = integer "a bound" (List.assoc "upper" members) in
  let words =
    if Z.equal lower upper then Printf.sprintf "%s = %s" name (Z.to_string lower)
    else Printf.sprintf "%s <= %s <= %s" (Z.to_string lower) name (Z.to_string upper)
  in
  ([ at_least lower; at_most upper ], words ^ unit)

let optima n value =
  let members = fields "optima" ~required:[ "orders"; "winners"; "losers"; "unique" ] value in
  let winners = distinct_vertices n "winners" (List.assoc "winners" members) in
  let losers = distinct_vertices n "losers" (List.assoc "losers" members) in
  let how_many, words =
    match List.assoc "unique" members with
    | Bool true -> ([ Proved.Unique ], ", one ranking is best")
    | Bool false -> ([ Proved.Several ], ", several rankings are best")
    | Null -> ([], "")
    | _ -> refuse "unique must be true, false or null"
  in
  ( map (fun v -> Proved.Winner v) winners @ map (fun v -> Proved.Loser v) losers @ how_many,
    Printf.sprintf "%d can come first and %d cannot%s" (List.length winners) (List.length losers) words )

let places n value =
  let members = fields "places" ~required:[ "ranges"; "open"; "orders"; "proofs" ] value in
  let ranges = map (two "a range") (items_of "ranges" members) in
  let count = Z.to_int n in
  require (List.length ranges = count) "there must be one range for each vertex";
  let is_open = Array.make count false and opened = distinct_vertices n "open" (List.assoc "open" members) in
  List.iter (fun v -> is_open.(Z.to_int v) <- true) opened;
  let claims i (best, worst) =
    require (Z.leq Z.one best && Z.leq best worst && Z.leq worst n) "a range must have 1 <= best <= worst <= n";
    let v = Z.of_int i in
    Proved.PlaceWithin (v, best, worst)
    :: (if is_open.(i) then [] else [ Proved.PlaceReached (v, best); Proved.PlaceReached (v, worst) ])
  in
  ( List.concat (List.mapi claims ranges),
    Printf.sprintf "a range of places for each vertex, %d of %d exact" (count - List.length opened) count )

let version_of = function
  | Object members when List.assoc_opt "format" members = Some (Text "tourpack-certificate") -> (
      match List.assoc_opt "version" members with
      | Some (Integer version) when Z.leq Z.one version && Z.leq version (Z.of_int 4) -> Z.to_int version
      | _ -> refuse "the version must be 1, 2, 3 or 4")
  | _ -> refuse "the format is not tourpack-certificate"

let read certificate =
  let version = version_of certificate in
  let optional =
    [ "nu"; "tau"; "parts"; "fractional" ]
    @ since 2 ~version [ "ranking"; "optima" ]
    @ since 3 ~version [ "nu3"; "places"; "triangles" ]
    @ since 4 ~version [ "triangle_cycles" ]
  in
  let required = [ "format"; "version"; "instance"; "cycles"; "order" ] in
  let members = fields "the certificate" ~required ~optional certificate in
  let n, instance, scale = instance ~version (List.assoc "instance" members) in
  let unit =
    match scale with
    | None -> ""
    | Some scale -> if Z.equal scale Z.one then " by weight" else " by weight, times 1/" ^ Z.to_string scale
  in
  let counts_cycles = has "nu" certificate || has "nu3" certificate in
  require (counts_cycles || has "tau" certificate) "the certificate makes no claim";
  require (scale = None || not counts_cycles) "a weighted instance has no claim on nu or nu3";
  let stated =
    List.filter_map
      (fun (key, read) -> Option.map read (List.assoc_opt key members))
      [
        ("nu", bounds "nu" (fun k -> Proved.NuAtLeast k) (fun k -> Proved.NuAtMost k) "");
        ("nu3", bounds "nu3" (fun k -> Proved.Nu3AtLeast k) (fun k -> Proved.Nu3AtMost k) " (triangles only)");
        ("tau", bounds "tau" (fun k -> Proved.TauAtLeast k) (fun k -> Proved.TauAtMost k) unit);
        ("optima", optima n);
        ("places", places n);
      ]
  in
  let claims = List.concat_map fst stated and summary = String.concat ", " (List.map snd stated) in
  { version; members; n; weighted = scale <> None; instance; claims; summary }

(* The MD5 of the graph that the theorem is about: a line with n, then the line "u v w" of each arc, in rising order. *)
let digest instance =
  let buffer = Buffer.create 4096 in
  let add_line numbers = Buffer.add_string buffer (String.concat " " (List.map Z.to_string numbers) ^ "\n") in
  (match instance with
  | Proved.Matrix (n, entry) ->
      add_line [ n ];
      let all = List.init (Z.to_int n) Z.of_int in
      List.iter (fun u -> List.iter (fun v -> if entry u v then add_line [ u; v; Z.one ]) all) all
  | Proved.Listed (n, entries) ->
      add_line [ n ];
      List.iter (fun ((u, v), w) -> if Z.sign w > 0 then add_line [ u; v; w ]) (List.sort compare entries));
  Digest.to_hex (Digest.string (Buffer.contents buffer))
