(** The rule of fractional packings: an arc meets at most q of a packing's cycles, so tau is at least 1/q of them. *)

From Tourpack Require Export Cycles.

Record fractional := { capacity : Z; shares : list (Z * list Z) }.

Definition loads (f : fractional) : grid Z :=
  fold_left (fun t '(times, c) => fold_left (fun t k => update2 t k (fun old => or_else 0 old + times)) (steps c) t)
            (shares f) empty.

Lemma loads_sum f (h : pair -> Z) :
  sum (fun e => snd e * h (fst e)) (items2 (loads f)) = sum (fun s => fst s * sum h (steps (snd s))) (shares f).
Proof.
  pose (value (t : grid Z) := sum (fun e => snd e * h (fst e)) (items2 t)).
  change (value (loads f) = value empty + sum (fun s => fst s * sum h (steps (snd s))) (shares f)). apply fold_adds.
  intros t [times c]. rewrite <- sum_scale. apply fold_adds. clear t. intros t k.
  unfold value. rewrite sum_update2. destruct (find2 t k); cbn [fst snd or_else]; lia.
Qed.

(** The bound of one packing, and the pairs that its cycles use. *)
Definition check_one (g : graph) (f : fractional) : result (Z * list pair) :=
  need (0 <? capacity f) && forallb (fun s => (0 <=? fst s) && is_simple g (snd s)) (shares f)
  otherwise "a cycle is not a list of distinct vertices" ;;
  let used := items2 (loads f) in
  need forallb (fun e => snd e <=? capacity f) used otherwise "a fractional packing overloads an arc" ;;
  Ok (div_up (sum fst (shares f)) (capacity f), gather (fun e => [fst e]) used).

Lemma check_one_ok g f b used r : check_one g f = Ok (b, used) -> b <= sum (backward r) used.
Proof.
  unfold check_one. intro H. passed H as Shape. passed H as Room. injection H as <- <-.
  apply andb_prop in Shape as [? Shape]. rewrite forallb_forall in Shape, Room. apply div_up_le; [lia|].
  transitivity (sum (fun e => snd e * backward r (fst e)) (items2 (loads f))).
  - rewrite loads_sum. apply sum_le. intros s [? [N _]%is_simple_ok]%Shape%andb_prop.
    apply (some_step_backward r) in N. nia.
  - rewrite sum_gather, <- sum_scale. apply sum_le. intros e ?%Room. pose proof (backward_range r (fst e)). sums. nia.
Qed.

Definition fractional_bound (g : graph) (l : list fractional) : result Z :=
  checked <- each (check_one g) l ;;
  _ <- distinct_arcs g (gather (fun e => snd (snd e)) checked) ;;
  Ok (sum (fun e => fst (snd e)) checked).

Theorem fractional_bound_ok (G : indexed) l b r : well_indexed G -> fractional_bound G l = Ok b -> b <= cost G r.
Proof.
  unfold fractional_bound. intros W H. gave H checked as Each. gave H [] as Arcs. injection H as <-.
  apply distinct_arcs_ok in Arcs as [D A]. rewrite <- (backward_arcs_cost G r _ W D A), sum_gather.
  apply each_ok in Each as [_ Each]. apply sum_le. intros [f [b used]] H%Each. eapply check_one_ok, H.
Qed.
