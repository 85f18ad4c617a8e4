(* A reader of JSON documents that follow one another. It is not proved. *)

type t =
  | Null
  | Bool of bool
  | Integer of Z.t
  | Float (* no field of a certificate may be one, so the value is not kept *)
  | Text of string
  | Integers of Z.t list (* a list of nothing but integers, which is most of a proof; or the empty list *)
  | Items of t list
  | Object of (string * t) list

exception Invalid of string (* JSON, but not a valid certificate *)
exception Not_json of int (* at this byte *)

type reader = { text : string; mutable at : int }

let deepest = 900
let[@inline] peek r = if r.at < String.length r.text then r.text.[r.at] else '\000'
let[@inline] advance r = r.at <- r.at + 1
let[@inline] is_digit c = '0' <= c && c <= '9'
let fail r = raise (Not_json r.at)
let skip_spaces r = while (match peek r with ' ' | '\t' | '\n' | '\r' -> true | _ -> false) do advance r done

(* These pass over what they are given, and say whether it was there. *)
let[@inline] took r c = peek r = c && (advance r; true)
let took_mark r c = skip_spaces r; took r c

let took_word r word =
  let length = String.length word in
  r.at + length <= String.length r.text && String.sub r.text r.at length = word && (r.at <- r.at + length; true)

let digits r =
  if not (is_digit (peek r)) then fail r;
  while is_digit (peek r) do advance r done

let number r =
  let start = r.at in
  let negative = took r '-' in
  if not (took r '0') then digits r;
  let stop = r.at in
  if took r '.' then digits r;
  if took r 'e' || took r 'E' then (ignore (took r '+' || took r '-'); digits r);
  if r.at > stop then Float
  else if negative || stop - start > 9 then Integer (Z.of_substring_base 10 r.text ~pos:start ~len:(stop - start))
  else
    let value = ref 0 in
    for i = start to stop - 1 do value := (10 * !value) + Char.code r.text.[i] - Char.code '0' done;
    Integer (Z.of_int !value)

let hex_unit r =
  let digit () =
    match String.index_opt "0123456789abcdef" (Char.lowercase_ascii (peek r)) with
    | Some value -> advance r; value
    | None -> fail r
  in
  List.fold_left (fun value () -> (16 * value) + digit ()) 0 [ (); (); (); () ]

(* Half of a surrogate pair is kept as bytes that no character has, so that different labels stay different. *)
let rec add_escaped_unit r buffer unit =
  if Encoding.is_high unit && took_word r "\\u" then
    let next = hex_unit r in
    if Encoding.is_low next then Encoding.add_point buffer (Encoding.join unit next)
    else (Printf.bprintf buffer "\xFF%x" unit; add_escaped_unit r buffer next)
  else if Uchar.is_valid unit then Encoding.add_point buffer unit
  else Printf.bprintf buffer "\xFF%x" unit

let text r =
  if not (took_mark r '"') then fail r;
  let buffer = Buffer.create 16 in
  while not (took r '"') do
    if took r '\\' then
      match String.index_opt "\"\\/bfnrt" (peek r) with
      | Some i -> advance r; Buffer.add_char buffer "\"\\/\b\012\n\r\t".[i]
      | None -> if took r 'u' then add_escaped_unit r buffer (hex_unit r) else fail r
    else if peek r < ' ' then fail r
    else if peek r < '\128' then (Buffer.add_char buffer (peek r); advance r)
    else
      let length = Encoding.character_length r.text r.at in
      Buffer.add_substring buffer r.text r.at length;
      r.at <- r.at + length
  done;
  Buffer.contents buffer

(* The items up to the closing mark, last first. *)
let items_until r close item =
  let rec after items =
    let items = item () :: items in
    if took_mark r ',' then after items else if took r close then items else fail r
  in
  if took_mark r close then [] else after []

let as_list last_first =
  let rec gather integers = function
    | [] -> Integers integers
    | Integer value :: rest -> gather (value :: integers) rest
    | _ -> Items (List.rev last_first)
  in
  gather [] last_first

let rec value r depth =
  if depth > deepest then raise (Invalid "the JSON is nested too deeply");
  skip_spaces r;
  if is_digit (peek r) then number r
  else if took r '[' then as_list (items_until r ']' (fun () -> value r (depth + 1)))
  else if took r '{' then (
    let members = items_until r '}' (fun () -> member r depth) in
    let keys = List.sort_uniq String.compare (List.rev_map fst members) in
    if List.compare_lengths keys members <> 0 then raise (Invalid "a JSON object repeats a key");
    Object members)
  else if peek r = '"' then Text (text r)
  else if took_word r "null" then Null
  else if took_word r "true" then Bool true
  else if took_word r "false" then Bool false
  else if List.exists (took_word r) [ "NaN"; "Infinity"; "-Infinity" ] then Float
  else number r

and member r depth =
  let key = text r in
  if not (took_mark r ':') then fail r;
  (key, value r (depth + 1))

(* Between two documents any of Unicode's white space may stand, or one of ASCII's four separators. *)
let separators =
  [ 9; 10; 11; 12; 13; 28; 29; 30; 31; 32; 0x85; 0xA0; 0x1680; 0x2028; 0x2029; 0x202F; 0x205F; 0x3000 ]
  @ List.init 11 (( + ) 0x2000)
  |> List.map (fun point -> let buffer = Buffer.create 3 in Encoding.add_point buffer point; Buffer.contents buffer)

(* Calls f on each document as soon as it is read. There must be at least one. *)
let each_document data f =
  let r = { text = Encoding.to_utf_8 data; at = 0 } in
  let skip_separators () = while peek r <> '{' && List.exists (took_word r) separators do () done in
  let rec documents () =
    f (value r 0);
    skip_separators ();
    if r.at < String.length r.text then documents ()
  in
  skip_separators ();
  documents ()
