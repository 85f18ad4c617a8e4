(** The rule of degrees: a cycle enters and leaves at least three vertices. *)

From Tourpack Require Export Trails.

Definition degrees_bound (E : list edge) : Z :=
  let leaving := group tail (fun _ => tt) E in
  let entering := group head (fun _ => tt) E in
  sum (fun v => Z.min (size (get [] leaving v)) (size (get [] entering v))) (map fst (items leaving)) / 3.

Lemma size_group (key : edge -> Z) E v : size (get [] (group key (fun _ => tt) E) v) = sum (fun e => ⟦key e =? v⟧) E.
Proof. unfold size. rewrite get_group, sum_rev, sum_map, sum_filter. apply sum_ext. lia. Qed.

Theorem degrees_bound_ok E P : fits P E -> (forall c, In c P -> 3 <= size c) -> size P <= degrees_bound E.
Proof.
  intros F Long. apply Z.div_le_lower_bound; [lia|]. set (tails := map fst _).
  transitivity (sum (fun v => sum (sum (fun e => ⟦tail e =? v⟧)) P) tails).
  - (* Each edge of a cycle leaves some vertex. *)
    rewrite <- sum_const, sum_swap. apply sum_le. intros c Hc. rewrite (Long c Hc), sum_swap.
    apply sum_le. intros e He%(fits_incl P E c F Hc).
    etransitivity; [|apply (sum_term _ _ (tail e))]; try (cbv beta; lia).
    apply (in_group tail (fun _ => tt)) in He. unfold get in He.
    destruct (find _ _) eqn:Found; [|easy]. now apply in_items, (in_map fst) in Found.
  - (* The cycles leave a vertex as often as they enter it. *)
    apply sum_le. intros v _. rewrite !size_group. apply Z.min_glb; [apply fits_sum; [easy|lia]|].
    rewrite <- (fits_sum _ P E F) by lia. apply sum_le. intros c (_ & a & H)%(fits_closed P E c F).
    apply (walk_telescope (fun i => ⟦i =? v⟧)) in H. rewrite sum_sub in H. lia.
Qed.
