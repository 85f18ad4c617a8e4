(** The rule of cuts: add up inequalities, cancel the two directions of each pair, halve and round down. *)

From Tourpack Require Export Charges.

Record cut := { cut_sequences : list (list Z); cut_steps : list pair }.

Record inequality := { terms : list (pair * Z); at_most_of : Z }.
Definition satisfies r (i : inequality) := sum (fun e => snd e * forward r (fst e)) (terms i) <= at_most_of i.

Definition halve (e : pair * (Z * Z)) : list (pair * Z) :=
  let '(k, (a, b)) := e in
  if b + 2 <=? a then [(k, (a - b) / 2)] else if a + 2 <=? b then [(flip k, (b - a) / 2)] else [].

Definition derive (here : Z -> bool) (c : cut) : result inequality :=
  t <- fold_ok (fun t s => add_sequence t 1 s) (cut_sequences c) nothing ;;
  t <- fold_ok (fun t '(u, v) => Ok {| on_steps := charge (on_steps t) u v 1; refund := refund t + 1 |}) (cut_steps c) t ;;
  l <- listed here (on_steps t) ;;
  Ok {| terms := gather halve l; at_most_of := (refund t - sum (fun e => Z.min (fst (snd e)) (snd (snd e))) l) / 2 |}.

Theorem derive_ok g here c i r : (forall v, here v = true -> vertex g v) -> ranking g r ->
  derive here c = Ok i -> satisfies r i.
Proof.
  unfold derive. intros Here R H. gave H t1 as Sequences. gave H t as Steps. gave H l as Listed. injection H as <-.
  assert (Sum : obeys r t).
  { apply (fold_obeys r _ _ _ _ Steps).
    - intros t2 [u v] t3 [= <-]. unfold obeys. cbn [on_steps refund]. rewrite charged_charge. unfold forward. lia.
    - apply (fold_obeys r _ _ _ _ Sequences); [|easy]. intros ? ?. apply add_sequence_ok. }
  apply listed_ok in Listed as [Hl Placed]. unfold obeys, charged in Sum. rewrite <- Hl in Sum.
  apply Z.div_le_lower_bound; [lia|]. cbn [terms]. apply Z.le_add_le_sub_r.
  rewrite <- Sum, sum_gather, <- sum_scale, <- sum_add. apply sum_le. intros [[u v] [a b]] (? & Hu & Hv)%Placed.
  assert (forward r (u, v) = 1 /\ forward r (v, u) = 0 \/ forward r (u, v) = 0 /\ forward r (v, u) = 1) as Ways.
  { pose proof (forward_flip g r u v R (Here u Hu) (Here v Hv)). unfold forward in *. lia. }
  pose proof (Z.mul_div_le (a - b) 2). pose proof (Z.mul_div_le (b - a) 2). unfold halve, on_pair, flip.
  destruct (_ <=? a) eqn:?; [|destruct (_ <=? b) eqn:?]; sums; cbn [fst snd]; destruct Ways as [[E F]|[E F]];
    rewrite ?E, ?F; lia.
Qed.

Definition add_cut (cuts : table inequality) (t : tally) (y index : Z) : result tally :=
  match find cuts index with
  | None => Refused "a leaf names cut #, which its tree does not have" [index]
  | Some i =>
      need 0 <=? y otherwise "a multiplier is negative" ;;
      Ok {| on_steps := fold_left (fun t e => charge t (fst (fst e)) (snd (fst e)) (y * snd e)) (terms i) (on_steps t);
            refund := refund t + y * at_most_of i |}
  end.

Lemma add_cut_ok r cuts t y index t' : (forall j i, find cuts j = Some i -> satisfies r i) ->
  add_cut cuts t y index = Ok t' -> obeys r t -> obeys r t'.
Proof.
  unfold add_cut. intros Cuts H. destruct (find cuts index) as [i|] eqn:Found; [|easy]. apply Cuts in Found.
  passed H as Hy. injection H as <-. unfold obeys, satisfies in *. cbn [on_steps refund].
  rewrite (fold_adds (charged r) _ (fun e => y * (snd e * forward r (fst e)))), sum_scale; [nia|].
  intros ? [[u v] x]. rewrite charged_charge. cbn [fst snd]. lia.
Qed.
