(** The rule of refutation: a ranking that has the wanted pairs, but for a few exceptions, pays too much. *)

From Tourpack Require Export Tree.

Record case := { wanted : list pair; exceptions : Z }.

(** [cutoff l k] should be the largest number that is left of l when its k largest are gone. Any answer is sound. *)
Definition cutoff_search := list Z -> Z -> Z.

Section Cases.
  Variables (cutoff : cutoff_search) (g : graph) (here : Z -> bool).

  (** All extras but the [left] dearest add up to the sum of min(extra, c), less c for each of those, at the cutoff c. *)
  Definition refuted_at (fixed : grid unit) (p : prices) (short : Z) (c : case) : bool :=
    let left := exceptions c - sum (fun k => ⟦has2 fixed (flip k)⟧) (wanted c) in
    (left <? 0) || (short <? 0) ||
    let extras := map (extra p) (select (is_free fixed) (wanted c)) in
    let cap := Z.max 0 (cutoff extras left) in
    short <? sum (Z.min cap) extras - cap * left.

  Definition refute (cases : list case) (allowed : Z) : tree_proof -> result Z :=
    judge_tree g here (fun fixed p =>
      let short := times p * allowed - with_fixed fixed p in
      need forallb (refuted_at fixed p short) cases otherwise "a refutation falls short" ;; Ok 0).

  Definition meets r (c : case) :=
    NoDup (wanted c) /\ (forall k, In k (wanted c) -> here (fst k) = true /\ here (snd k) = true) /\
    sum (backward r) (wanted c) <= exceptions c.

  Theorem refute_ok cases allowed proof x r c : (forall v, here v = true -> vertex g v) -> ranking g r ->
    refute cases allowed proof = Ok x -> In c cases -> meets r c -> allowed < paid g here r.
  Proof.
    intros Here R (fixed & p & y & A & P & H & _)%(judge_tree_ok g here r Here R) Hc (D & Inside & Few).
    passed H as All. rewrite forallb_forall in All. apply All in Hc. unfold refuted_at in Hc. cbv zeta in Hc.
    set (left := exceptions c - _) in Hc. set (free := select _ _) in Hc. set (cap := Z.max _ _) in Hc.
    assert (Left : sum (backward r) free <= left).
    { unfold left, free. apply Z.le_add_le_sub_r. rewrite <- Few, select_filter, sum_rev, sum_filter, <- sum_add.
      apply sum_le. intros [u v] _. specialize (A v u). unfold is_free, backward, forward, flip. cbn [fst snd].
      destruct (has2 fixed (v, u)), (has2 fixed (u, v)); cbn [negb orb]; lia. }
    assert (Paid : with_fixed fixed p + sum (fun k => extra p k * forward r k) free <= times p * paid g here r).
    { apply with_fixed_ok; try easy.
      - unfold free. rewrite select_filter. now apply NoDup_rev, NoDup_filter.
      - intros k [?%Inside Free]%in_select. split; [now apply in_region|unfold is_free in Free; lia]. }
    destruct P as (Q & Extra & _). apply (Z.mul_lt_mono_pos_l _ _ _ Q).
    assert (0 <= sum (backward r) free) by (apply sum_nonneg; intros; apply backward_range).
    assert (0 <= sum (fun k => extra p k * forward r k) free).
    { apply sum_nonneg. intros k _. specialize (Extra k). unfold forward. nia. }
    assert (cap * sum (backward r) free <= cap * left) by (apply Z.mul_le_mono_nonneg_l; lia).
    enough (sum (Z.min cap) (map (extra p) free) - cap * sum (backward r) free
            <= sum (fun k => extra p k * forward r k) free) by (clearbody cap left free; lia).
    rewrite sum_map, <- sum_scale, <- sum_sub. apply sum_le. intros k _. unfold backward, forward.
    destruct (r _ <? _); cbn [Z.b2z]; lia.
  Qed.
End Cases.

(** The case that wants v before (or else after) all others of a stretch. *)
Definition toward (front : bool) (v u : Z) : pair := if front then (v, u) else (u, v).
Definition at_end (o : order) (s : stretch) (front : bool) (v allowed : Z) :=
  {| wanted := map (toward front v) (filter (fun u => negb (u =? v)) (members o s)); exceptions := allowed |}.

(** u is nearer than v to the front (or else to the back). *)
Definition nearer (front : bool) (r : Z -> Z) (u v : Z) := if front then r u <? r v else r v <? r u.

Lemma meets_at_end g o s front v allowed r : well_ordered g o -> proper g s = true -> ranking g r ->
  inside g o s v = true -> sum (fun u => ⟦inside g o s u⟧ * ⟦nearer front r u v⟧) (vertices g) <= allowed ->
  meets (inside g o s) r (at_end o s front v allowed).
Proof.
  intros O S R Hv Few. split; [|split]; cbn [wanted exceptions at_end].
  - apply NoDup_map_on; [destruct front; cbn; congruence|]. eapply NoDup_filter, NoDup_members; eassumption.
  - intros k (u & <- & [?%(in_members g o s O S) _]%filter_In)%in_map_iff. now destruct front.
  - rewrite <- Few, <- sum_members, sum_map, sum_filter by easy. apply sum_le.
    intros u Hu%(in_members g o s O S)%inside_vertex. pose proof (proj2 R u v Hu (inside_vertex _ _ _ _ Hv)).
    unfold backward, forward. destruct front, (u =? v) eqn:?; cbn [toward nearer fst snd negb Z.b2z]; lia.
Qed.

(** How many vertices a ranking has on one side of v. *)
Definition depth (g : graph) (front : bool) (r : Z -> Z) v := if front then r v - 1 else n g - r v.

Lemma count_nearer g front r v : ranking g r -> vertex g v ->
  sum (fun u => ⟦nearer front r u v⟧) (vertices g) <= depth g front r v.
Proof.
  intros [Range Inj] Hv. pose (side := filter (fun u => nearer front r u v) (vertices g)).
  pose (places := if front then range 1 (r v) else range (r v + 1) (n g + 1)).
  transitivity (size (map r side)); [unfold size, side; rewrite sum_map, sum_filter; apply sum_le; lia|].
  transitivity (size places); [|apply Range in Hv; destruct front; unfold places, depth; rewrite size_range; lia].
  apply sum_subset_le; [|destruct front; apply NoDup_count_from| |easy].
  - apply NoDup_map_on; [|apply NoDup_filter, NoDup_vertices].
    intros x y [?%in_vertices _]%filter_In [?%in_vertices _]%filter_In. auto.
  - intros i (u & <- & [?%in_vertices%Range ?]%filter_In)%in_map_iff. destruct front; apply in_range; cbn in *; lia.
Qed.
