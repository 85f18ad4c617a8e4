(** Closed sequences give inequalities that every ranking obeys. Leaves and cuts add them up in a tally. *)

From Tourpack Require Export Cycles.

(** Under the key (u, v) with u <= v stand the charges on the step u -> v and on the step v -> u. *)
Definition charges := grid (Z * Z).

Definition charge (t : charges) (u v y : Z) : charges :=
  if u <? v then update2 t (u, v) (fun old => let '(a, b) := or_else (0, 0) old in (a + y, b))
  else update2 t (v, u) (fun old => let '(a, b) := or_else (0, 0) old in (a, b + y)).

Definition on_pair (r : Z -> Z) (e : pair * (Z * Z)) :=
  fst (snd e) * forward r (fst e) + snd (snd e) * forward r (flip (fst e)).
Definition charged r (t : charges) := sum (on_pair r) (items2 t).

Lemma charged_charge r t u v y : charged r (charge t u v y) = charged r t + y * forward r (u, v).
Proof.
  unfold charged, charge. destruct (u <? v); rewrite sum_update2;
    destruct (find2 _ _) as [[]|]; unfold on_pair, flip; cbn [or_else fst snd]; lia.
Qed.

Fixpoint charge_path (t : charges) (y u : Z) (rest : list Z) (last : Z) :=
  match rest with [] => charge t u last y | v :: rest => charge_path (charge t u v y) y v rest last end.

Lemma charged_path r y last rest : forall t u,
  charged r (charge_path t y u rest last) = charged r t + y * sum (forward r) (combine (u :: rest) (rest ++ [last])).
Proof.
  induction rest as [|v rest IH]; intros t u; cbn [charge_path].
  - cbn [combine app]. rewrite charged_charge. sums. lia.
  - rewrite IH, charged_charge. change (combine (u :: _) _) with ((u, v) :: combine (v :: rest) (rest ++ [last])). sums. lia.
Qed.

Record tally := { on_steps : charges; refund : Z }.
Definition nothing := {| on_steps := empty; refund := 0 |}.
Definition obeys r (t : tally) := charged r (on_steps t) <= refund t.

Definition add_sequence (t : tally) (y : Z) (c : list Z) : result tally :=
  match c with
  | [] => Refused "a sequence is empty" []
  | first :: rest =>
      need 0 <=? y otherwise "a multiplier is negative" ;;
      Ok {| on_steps := charge_path (on_steps t) y first rest first; refund := refund t + y * size rest |}
  end.

Lemma add_sequence_ok r t y c t' : add_sequence t y c = Ok t' -> obeys r t -> obeys r t'.
Proof.
  destruct c as [|first rest]; [easy|]. cbn [add_sequence]. intro H. passed H as Hy. injection H as <-.
  unfold obeys. cbn [on_steps refund]. rewrite charged_path. fold (steps (first :: rest)).
  pose proof (some_step_backward r (first :: rest)) as Back. unfold backward in Back.
  rewrite sum_sub in Back. fold (size (steps (first :: rest))) in Back. rewrite size_steps in Back.
  specialize (Back ltac:(easy)). sums. nia.
Qed.

Lemma fold_obeys {A} r (f : tally -> A -> result tally) l t t' : fold_ok f l t = Ok t' ->
  (forall t x t', f t x = Ok t' -> obeys r t -> obeys r t') -> obeys r t -> obeys r t'.
Proof. intros H Step H0. apply (fold_ok_invariant (fun _ => obeys r) _ _ _ _ H); eauto. Qed.

(** The charges as a list, if all are between two different vertices of the stretch [here]. *)
Definition listed (here : Z -> bool) (t : charges) : result (list (pair * (Z * Z))) :=
  let l := items2 t in
  need forallb (fun '(u, v, _) => (u <? v) && here u && here v) l
  otherwise "a sequence stands still, or leaves its stretch" ;;
  Ok l.

Lemma listed_ok here t l : listed here t = Ok l ->
  l = items2 t /\ forall u v x, In (u, v, x) l -> u < v /\ here u = true /\ here v = true.
Proof.
  unfold listed. intro H. passed H as All. injection H as <-. rewrite forallb_forall in All.
  split; [easy|]. intros u v x ?%All. lia.
Qed.
