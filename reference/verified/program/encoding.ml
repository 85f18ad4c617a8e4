(* A JSON file as UTF-8. It may have been saved as UTF-8, UTF-16 or UTF-32, with or without a byte order mark. *)

exception Malformed

let is_high unit = 0xD800 <= unit && unit < 0xDC00
let is_low unit = 0xDC00 <= unit && unit < 0xE000
let join high low = 0x10000 + ((high - 0xD800) lsl 10) + (low - 0xDC00)

let add_point buffer point =
  if Uchar.is_valid point then Buffer.add_utf_8_uchar buffer (Uchar.of_int point) else raise Malformed

let from_units ~width ~big_endian data =
  if String.length data mod width <> 0 then raise Malformed;
  let unit_at i =
    if i >= String.length data then raise Malformed;
    let byte k = Char.code data.[i + k] lsl (8 * if big_endian then width - 1 - k else k) in
    List.fold_left ( + ) 0 (List.init width byte)
  in
  let buffer = Buffer.create (String.length data / width) in
  let rec from i =
    if i >= String.length data then Buffer.contents buffer
    else if width = 2 && is_high (unit_at i) && is_low (unit_at (i + 2)) then (
      add_point buffer (join (unit_at i) (unit_at (i + 2)));
      from (i + 4))
    else (
      add_point buffer (unit_at i);
      from (i + width))
  in
  from 0

(* The length of the character that starts at i with a byte above 127. Only its shortest form is allowed. *)
let character_length text i =
  let first = Char.code text.[i] in
  let length = if first < 0xE0 then 2 else if first < 0xF0 then 3 else 4 in
  if i + length > String.length text then raise Malformed;
  let point = ref (first land (0x7F lsr length)) in
  for k = 1 to length - 1 do
    point := (!point lsl 6) lor (Char.code text.[i + k] land 0x3F)
  done;
  let shortest = Buffer.create 4 in
  add_point shortest !point;
  if Buffer.contents shortest <> String.sub text i length then raise Malformed;
  length

(* JSON starts with an ASCII character, so the first bytes tell the encoding. *)
let to_utf_8 data =
  let text =
    match List.init (min 4 (String.length data)) (fun i -> Char.code data.[i]) with
    | [ 0; 0; _; _ ] -> from_units ~width:4 ~big_endian:true data
    | [ 0xFF; 0xFE; 0; 0 ] | [ _; 0; 0; 0 ] -> from_units ~width:4 ~big_endian:false data
    | 0xFE :: 0xFF :: _ | 0 :: _ -> from_units ~width:2 ~big_endian:true data
    | 0xFF :: 0xFE :: _ | _ :: 0 :: _ -> from_units ~width:2 ~big_endian:false data
    | _ -> data
  in
  if String.starts_with ~prefix:"\u{FEFF}" text then String.sub text 3 (String.length text - 3) else text
