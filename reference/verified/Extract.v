(** Extracts [check] to OCaml. Integers become Zarith's, which cannot overflow.
    Coq does not check these replacements, nor those of the three standard files, so they must be trusted. *)

From Coq Require Import ZArith ExtrOcamlBasic ExtrOcamlNativeString ExtrOcamlZBigInt.
From Tourpack Require Checker.

Extract Inlined Constant Z.eqb => "Integers.eqb".
Extract Inlined Constant Z.leb => "Integers.leb".
Extract Inlined Constant Z.ltb => "Integers.ltb".
Extract Inlined Constant Z.min => "Integers.min".
Extract Inlined Constant Z.max => "Integers.max".
Extract Inlined Constant Z.add => "Integers.add".
Extract Inlined Constant Z.sub => "Integers.sub".
Extract Inlined Constant Z.mul => "Integers.mul".
Extract Inlined Constant Z.lor => "Integers.logor".
Extract Inlined Constant Z.testbit => "Integers.testbit".
Extract Inlined Constant Places.count_bits => "Integers.count_bits".

(** These two only choose where a table keeps a key. The proofs hold for any two functions. *)
Extract Inlined Constant Table.digit => "(fun h -> match Integers.low_bits h with 0 -> Q0 | 1 -> Q1 | 2 -> Q2 | _ -> Q3)".
Extract Inlined Constant Table.other_digits => "Integers.other_bits".

Set Warnings "-extraction-opaque-accessed".
Extraction "proved.ml" Checker.check.
