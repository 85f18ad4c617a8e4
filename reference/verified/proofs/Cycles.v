(** The rule of the packing: cycles with no arc in common bound nu and tau from below. *)

From Tourpack Require Export Order.

Lemma steps_fst c : map fst (steps c) = c.
Proof.
  destruct c as [|a l]; [easy|]. unfold steps. generalize a at 2. revert a.
  induction l; intros; cbn; [easy|]. f_equal. apply IHl.
Qed.

Lemma size_steps c : size (steps c) = size c.
Proof. rewrite <- (steps_fst c) at 2. unfold size. now rewrite sum_map. Qed.

Lemma steps_telescope (f : Z -> Z) c : sum (fun k => f (snd k) - f (fst k)) (steps c) = 0.
Proof.
  destruct c as [|a l]; [easy|]. unfold steps. rewrite <- (Z.sub_diag (f a)). generalize a at 2 3. revert a.
  induction l as [|b l IH]; intros a z; [cbn; sums; cbn; lia|].
  change (combine _ _) with ((a, b) :: combine (b :: l) (l ++ [z])). rewrite sum_cons, IH. cbn. lia.
Qed.

Definition backward r k := 1 - forward r k.

Lemma backward_range r k : 0 <= backward r k <= 1.
Proof. unfold backward, forward. lia. Qed.

(** No ranking has every step of a closed sequence going forwards. *)
Lemma some_step_backward r c : c <> [] -> 1 <= sum (backward r) (steps c).
Proof.
  intro N. destruct (sum_positive (fun k => 1 - (r (snd k) - r (fst k))) (steps c)) as (k & Hk & ?).
  - rewrite sum_sub, steps_telescope. fold (size (steps c)). rewrite size_steps.
    destruct c; [easy|]. pose proof (size_nonneg c). sums. lia.
  - etransitivity; [|apply sum_term; [intros; apply backward_range|exact Hk]]. unfold backward, forward. lia.
Qed.

Lemma backward_arcs_cost G r l : well_indexed G -> NoDup l -> Forall (arc G) l -> sum (backward r) l <= cost G r.
Proof.
  intros W D H. rewrite Forall_forall in H. etransitivity; [|apply (sum_subset_le _ l); [easy|apply NoDup_pairs| |]].
  - apply sum_le. intros [u v] (_ & _ & ?)%H. unfold backward, forward. cbn [fst snd]. destruct (_ <? _); lia.
  - intros [u v] (? & ? & _)%H. now apply in_pairs.
  - intros [u v] _. destruct (_ <? _); [easy|apply W].
Qed.

Lemma packing_arcs g cycles : packing g cycles -> Forall (arc g) (flat_map steps cycles).
Proof. intros [H _]. apply Forall_flat_map. revert H. apply Forall_impl. now intros c (_ & _ & ?). Qed.

Theorem packing_le_cost G r cycles : well_indexed G -> packing G cycles -> size cycles <= cost G r.
Proof.
  intros W P. etransitivity; [|apply backward_arcs_cost; [easy|apply P|apply packing_arcs, P]].
  rewrite sum_flat_map. apply sum_le. intros c Hc. apply some_step_backward.
  destruct P as [P _]. rewrite Forall_forall in P. now apply P.
Qed.

Definition is_simple (g : graph) (c : list Z) :=
  match c, repeated c with _ :: _, None => forallb (is_vertex g) c | _, _ => false end.

Lemma is_simple_ok g c : is_simple g c = true -> c <> [] /\ NoDup c.
Proof. unfold is_simple. destruct c; [easy|]. destruct (repeated _) eqn:E; [easy|]. now apply not_repeated in E. Qed.

(** Checks that a list of pairs holds only arcs, and none twice. *)
Definition distinct_arcs (g : graph) (l : list pair) : result unit :=
  match List.find (fun k => negb (is_arc g k)) l with
  | Some (u, v) => Refused "a cycle uses # -> #, which is not an arc" [u; v]
  | None =>
      _ <- each (fun '(u, row) => match repeated row with
                                  | Some v => Refused "two cycles share the arc # -> #" [u; v]
                                  | None => Ok tt
                                  end) (items (group fst snd l)) ;;
      Ok tt
  end.

Lemma distinct_arcs_ok g l : distinct_arcs g l = Ok tt -> NoDup l /\ Forall (arc g) l.
Proof.
  unfold distinct_arcs. destruct (List.find _ l) as [[]|] eqn:F; [easy|]. intro H. gave H out as Rows. split.
  - assert (D : forall u, NoDup (map snd (filter (fun k => fst k =? u) l))).
    { intro u. rewrite <- rev_involutive, <- get_group. apply NoDup_rev. unfold get.
      destruct (find _ u) as [row|] eqn:E; [|constructor]. apply in_items in E.
      destruct (each_item _ _ _ _ Rows E) as (? & _ & R). apply not_repeated. cbn. now destruct (repeated row). }
    clear - D. induction l as [|k l IH]; constructor.
    + specialize (D (fst k)). cbn in D. rewrite Z.eqb_refl in D. apply NoDup_cons_iff in D as [D _].
      contradict D. apply in_map, filter_In. split; [easy|lia].
    + apply IH. intro u. specialize (D u). cbn in D. destruct (_ =? _); [now inversion D|easy].
  - apply Forall_forall. intros k Hk. apply is_arc_spec, negb_false_iff, (find_none _ _ F k Hk).
Qed.

Definition check_packing (g : graph) (cycles : list (list Z)) : result unit :=
  need forallb (is_simple g) cycles otherwise "a cycle is not a list of distinct vertices" ;;
  distinct_arcs g (gather steps cycles).

Theorem check_packing_ok g cycles : check_packing g cycles = Ok tt -> packing g cycles.
Proof.
  unfold check_packing. intro H. passed H as Simple. apply distinct_arcs_ok in H as [D%NoDup_rev A%Forall_rev].
  rewrite gather_flat_map, rev_involutive in D, A. split; [|easy].
  rewrite forallb_forall in Simple. rewrite Forall_flat_map, Forall_forall in A. apply Forall_forall.
  intros c Hc. destruct (is_simple_ok g c); repeat split; auto.
Qed.

Definition is_triangle (c : list Z) := size c =? 3.

Theorem triangles_of_packing g cycles : packing g cycles -> triangle_packing g (filter is_triangle cycles).
Proof.
  intros [C D]. repeat split.
  - eapply incl_Forall; [apply incl_filter|easy].
  - clear C. induction cycles as [|c l IH]; cbn in *; [easy|]. apply NoDup_app in D as (? & ? & Apart).
    destruct (is_triangle c); [|auto]. apply NoDup_app. repeat split; auto.
    intros k Hk (d & [? _]%filter_In & ?)%in_flat_map. apply (Apart k Hk), in_flat_map. eauto.
  - apply Forall_forall. unfold is_triangle. intros c [_ ?]%filter_In. lia.
Qed.
