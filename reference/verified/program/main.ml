(* The command. It prints "valid" only where the proved checker has answered Ok. *)

let most_bytes = 256 * 1024 * 1024

(* Reads to the end, so that a pipe will do. *)
let contents path =
  let channel = open_in_bin path and piece = Bytes.create 65536 in
  let buffer = Buffer.create 65536 in
  let rec fill () =
    let length = input channel piece 0 (Bytes.length piece) in
    Buffer.add_subbytes buffer piece 0 length;
    if Buffer.length buffer > most_bytes then Shape.refuse "the file is too large: more than %d bytes" most_bytes;
    if length > 0 then fill ()
  in
  fill ();
  Buffer.contents buffer

(* Each # in a reason stands for one of its numbers. *)
let rec fill_in pieces numbers =
  match (pieces, numbers) with
  | piece :: (_ :: _ as pieces), number :: numbers -> piece ^ Z.to_string number ^ fill_in pieces numbers
  | _ -> String.concat "#" pieces

let prove n instance claims evidence =
  match Proved.check (Searches.for_vertices n) instance claims evidence with
  | Ok () -> ()
  | Refused (reason, numbers) -> raise (Json.Invalid (fill_in (String.split_on_char '#' reason) numbers))

let check ~digest certificate =
  let ({ Statement.n; weighted; instance; claims; summary; _ } as statement) = Statement.read certificate in
  let evidence = Evidence.read statement in
  (* In the format a weighted instance has no arcs, so that is the graph which its proofs about cycles must fit. *)
  if weighted then prove n (Listed (n, [])) [] (Evidence.about_cycles evidence);
  prove n instance claims (if weighted then Evidence.about_rankings evidence else evidence);
  print_endline ("valid: " ^ summary);
  if digest then print_endline ("graph: " ^ Statement.digest instance)

let run ~digest path =
  let unreadable reason = Printf.eprintf "%s: cannot be read as JSON and checked: %s\n" path reason; 2 in
  match Json.each_document (contents path) (check ~digest) with
  | () -> 0
  | exception Json.Invalid reason -> print_endline ("invalid: " ^ reason); 1
  | exception Json.Not_json at -> unreadable (Printf.sprintf "the JSON is broken at byte %d" at)
  | exception Encoding.Malformed -> unreadable "it is not UTF-8, UTF-16 or UTF-32"
  | exception Sys_error reason -> unreadable reason
  | exception (Out_of_memory | Stack_overflow) -> unreadable "out of memory"

let () =
  (* A certificate stays in memory while it is checked, so there is little to gain from sweeping the heap often. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 400; max_overhead = 1_000_000 };
  let paths = ref [] and digest = ref false in
  let options =
    Arg.align
      [
        ("--digest", Arg.Set digest, " After each verdict of valid, print the MD5 of the graph that was checked.");
        ("--max-work", Arg.String ignore, "STEPS Accepted as by checker.py, and ignored: this checker has no limit.");
      ]
  in
  let usage = "usage: verified-checker [--digest] CERTIFICATE\n\nCheck tourpack certificates.\n" in
  Arg.parse options (fun path -> paths := path :: !paths) usage;
  match !paths with [ path ] -> exit (run ~digest:!digest path) | _ -> Arg.usage options usage; exit 2
