(** Loops and 2-cycles can be set aside: taking one out of a graph takes at most 1 off the largest packing. *)

From Tourpack Require Export Stretches.

Definition reverse (e : edge) := {| name := flip (name e); tail := head e; head := tail e |}.

Lemma fits_or_uses P E e : Forall closed P -> (forall x, sum (copies x) P <= is x e + copies x E) ->
  fits P E \/ 0 < sum (copies e) P.
Proof.
  intros C H. destruct (Z_lt_dec 0 (sum (copies e) P)); [now right|left]. split; [easy|]. intro x.
  specialize (H x). pose proof (copies_nonneg x E). destruct (is_cases x e) as [[<- _]|]; lia.
Qed.

Lemma add_edge E e b : at_most E b -> at_most (e :: E) (1 + b).
Proof.
  intros Bound P [C F]. setoid_rewrite sum_cons in F.
  destruct (fits_or_uses P E e C F) as [?%Bound|Used]; [lia|].
  destruct (take_out P e C Used) as (t & Q & _ & ? & -> & _ & Hsum).
  apply Z.add_le_mono_l, Bound. split; [eapply incl_Forall; eassumption|].
  intro x. specialize (F x). rewrite Hsum in F. pose proof (copies_nonneg x t). lia.
Qed.

(** If two walks use the two edges of a 2-cycle, their other edges make one closed walk. *)
Lemma add_two_cycle E e b : tail e <> head e -> at_most E b -> at_most (e :: reverse e :: E) (1 + b).
Proof.
  intros N Bound P [C F]. setoid_rewrite sum_cons in F.
  destruct (fits_or_uses P _ e C F) as [?|Used]; [eapply add_edge; eassumption|].
  destruct (take_out P e C Used) as (t & Q & Walk & HQ & -> & _ & Hsum). apply Z.add_le_mono_l.
  apply (incl_Forall HQ) in C. setoid_rewrite Hsum in F. setoid_rewrite sum_cons in F.
  destruct (fits_or_uses Q E (reverse e) C) as [?%Bound|Used']; [|lia|].
  { intro x. specialize (F x). pose proof (copies_nonneg x t). lia. }
  destruct (take_out Q _ C Used') as (t' & R & Walk' & HR & -> & _ & Hsum').
  rewrite <- (Bound ((t ++ t') :: R)); [sums; lia|]. split.
  - constructor; [|eapply incl_Forall; eassumption]. split; [destruct t; cbn in *; congruence|].
    exists (head e). apply walk_app. eauto.
  - intro x. specialize (F x). rewrite Hsum' in F. sums. lia.
Qed.

Definition with_reverse (e : edge) := if tail e =? head e then [e] else [e; reverse e].

Lemma add_short_cycles E l b : at_most E b -> at_most (flat_map with_reverse l ++ E) (size l + b).
Proof.
  intro Bound. induction l as [|e l IH]; [easy|]. replace (size (e :: l) + b) with (1 + (size l + b)) by (sums; lia).
  cbn [flat_map]. unfold with_reverse at 1. destruct (Z.eqb_spec (tail e) (head e)); cbn [app].
  - now apply add_edge.
  - now apply add_two_cycle.
Qed.

Section ShortCycles.
  Variables (G : indexed) (o : order).

  Definition one_way u v := weight G v u =? 0.
  Definition is_short u v := (u <=? v) && negb (one_way u v).
  Definition short_cycles := over_arcs G (fun u v _ => ⟦is_short u v⟧).

  Hypotheses (W : well_indexed G) (O : well_ordered G o).

  Lemma same_place u v : vertex G u -> vertex G v -> place o u = place o v <-> u = v.
  Proof. split; [now apply (order_ranking G o O)|congruence]. Qed.

  Theorem set_aside b : at_most (all_edges G o one_way) b -> at_most (all_edges G o (fun _ _ => true)) (short_cycles + b).
  Proof.
    intros Bound%(add_short_cycles _ (all_edges G o is_short)) P [C F].
    replace short_cycles with (size (all_edges G o is_short)).
    2:{ unfold short_cycles, size. rewrite over_arcs_pairs, sum_all_edges by easy. apply sum_ext. intros [u v] _.
        pose proof (weight_nonneg G W u v). unfold kept. cbn [fst snd]. destruct (_ =? _) eqn:?; lia. }
    apply Bound. split; [easy|]. intro x. rewrite F, sum_app, sum_flat_map, !sum_all_edges.
    (* Each arc is one-way, or is the first arc of a short cycle, or the second. *)
    pose (first k := ⟦kept G is_short k⟧ * is x (edge_of o k)).
    pose (second k := ⟦kept G is_short k && negb (fst k =? snd k)⟧ * is x (edge_of o (flip k))).
    rewrite (sum_ext (fun k => _ * copies x _) (fun k => first k + second k)).
    - rewrite sum_add. unfold pairs. rewrite <- (sum_flip second), <- !sum_add. apply sum_le. intros [u v] _.
      pose proof (weight_nonneg G W u v). pose proof (weight_nonneg G W v u).
      unfold first, second, kept, is_short, one_way, flip, is. cbn [fst snd]. destruct (same_edge _ _); lia.
    - intros [u v] [Hu Hv]%in_pairs. pose proof (same_place u v Hu Hv).
      unfold first, second, with_reverse. change (reverse _) with (edge_of o (flip (u, v))). cbn [edge_of tail head fst snd].
      destruct (place o u =? _) eqn:?, (u =? v) eqn:?, (kept _ _ _); sums; lia.
  Qed.

  Lemma long_cycles c : closed c -> incl c (all_edges G o one_way) -> 3 <= size c.
  Proof.
    intros (N & a & Walk) Hin. destruct c as [|e [|f [|g c]]]; [easy| | |pose proof (size_nonneg c); sums; lia]; exfalso.
    - destruct (in_all_edges _ _ _ e (Hin e (or_introl eq_refl))) as (u & v & -> & Hu & Hv & K).
      cbn in Walk. assert (u = v) as -> by (apply same_place; easy || lia). unfold kept, one_way in K. cbn in K. lia.
    - destruct (in_all_edges _ _ _ e (Hin e (or_introl eq_refl))) as (u & v & -> & Hu & Hv & K).
      destruct (in_all_edges _ _ _ f (Hin f (or_intror (or_introl eq_refl)))) as (v' & u' & -> & Hv' & Hu' & K').
      cbn in Walk. assert (u' = u /\ v' = v) as [-> ->] by (split; apply same_place; easy || lia).
      unfold kept, one_way in *. cbn in K, K'. lia.
  Qed.
End ShortCycles.
