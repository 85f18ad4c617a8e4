(** The bound of [ranking] on tau: the floor, plus the bounds of the trees. What a ranking that meets it looks like. *)

From Tourpack Require Export Cases.

Definition floor (G : indexed) := over_arcs G (fun u v w => if u <=? v then Z.min w (weight G v u) else 0).

Lemma cost_floor G r : well_indexed G -> ranking G r ->
  cost G r = floor G + sum (fun k => excess G k * forward r k) (pairs G).
Proof.
  intros W R. unfold floor, cost. rewrite over_arcs_pairs, <- sum_add by easy. fold (pairs G).
  apply Z.sub_move_0_r. rewrite <- sum_sub. set (gap := fun _ => _ - _).
  enough (H : sum (fun k => gap (flip k) + gap k) (pairs G) = 0) by (unfold pairs in *; rewrite sum_add, sum_flip in H; lia).
  apply sum_zero. intros [u v] [Hu Hv]%in_pairs. pose proof (proj2 R u v Hu Hv).
  pose proof (weight_nonneg G W u v). pose proof (weight_nonneg G W v u).
  unfold gap, flip, excess, forward. cbn [fst snd]. destruct (Z.eq_dec u v) as [<-|].
  - rewrite Z.ltb_irrefl, Z.leb_refl. destruct (_ =? _) eqn:?; lia.
  - destruct (r u <? r v) eqn:?, (r v <? r u) eqn:?; try lia;
      destruct (u <=? v) eqn:?, (v <=? u) eqn:?; try lia; destruct (weight G u v =? 0) eqn:?, (weight G v u =? 0) eqn:?; lia.
Qed.

Inductive refuted_case := Before (u v : Z) | First (v : Z).
Record ranked := { covered : stretch; bound_proof : tree_proof; refutations : list (list refuted_case * tree_proof) }.

Definition overlap (s t : stretch) := (start s <? stop t) && (start t <? stop s).

Section Ranking.
  Variables (cutoff : cutoff_search) (G : indexed) (o : order).

  Definition as_case s c :=
    match c with Before u v => {| wanted := [(u, v)]; exceptions := 0 |} | First v => at_end o s true v 0 end.
  Definition case_inside s c :=
    match c with Before u v => inside G o s u && inside G o s v && negb (u =? v) | First v => inside G o s v end.

  Definition check_stretch (p : ranked) : result Z :=
    let s := covered p in
    need proper G s otherwise "a stretch is not within the order" ;;
    b <- tree_bound G (inside G o s) (bound_proof p) ;;
    _ <- each (fun '(cases, proof) =>
           need forallb (case_inside s) cases otherwise "a case must be one vertex or two of its stretch" ;;
           refute cutoff G (inside G o s) (gather (fun c => [as_case s c]) cases) b proof) (refutations p) ;;
    Ok b.

  (** Each stretch, with its tree's bound. *)
  Definition check_ranking (l : list ranked) : result (list (ranked * Z)) :=
    need in_turn 0 (map covered l) otherwise "stretches must run from left to right" ;;
    each check_stretch l.

  Variable bounds : list (ranked * Z).

  Definition least := floor G + sum snd bounds.
  Definition allowed_in (t : stretch) := sum (fun e => ⟦overlap (covered (fst e)) t⟧ * snd e) bounds.
  Definition all_refuted := gather (fun e => gather fst (refutations (fst e))) bounds.

  Variables (l : list ranked) (r : Z -> Z).
  Hypotheses (W : well_indexed G) (O : well_ordered G o) (Checked : check_ranking l = Ok bounds) (R : ranking G r).

  Let pays k := excess G k * forward r k.
  Let sharing k := sum (fun e => ⟦within G o (covered (fst e)) k⟧) bounds.
  Let paid_in s := paid G (inside G o s) r.

  Lemma pays_nonneg k : 0 <= pays k.
  Proof. unfold pays, excess, forward. nia. Qed.

  Lemma stretch_checked p b : In (p, b) bounds -> check_stretch p = Ok b.
  Proof. pose proof Checked as H. unfold check_ranking in H. passed H as Turn. now apply (each_ok _ _ _ H). Qed.

  Lemma bound_le_paid e : In e bounds -> snd e <= paid_in (covered (fst e)).
  Proof.
    destruct e as [p b]. intros H%stretch_checked. unfold check_stretch in H. passed H as S. gave H c as Bound.
    gave H x as Each. injection H as <-. eapply tree_bound_ok; eauto using inside_vertex.
  Qed.

  Lemma sharing_once k : sharing k <= 1.
  Proof.
    pose proof Checked as H. unfold check_ranking in H. passed H as Turn. apply each_ok in H as [E _]. rewrite <- E in Turn.
    rewrite <- (in_turn_once _ (place o (fst k)) (place o (snd k)) 0 Turn), !sum_map. apply sum_le.
    unfold within, inside. lia.
  Qed.

  Lemma paid_in_pairs s : paid_in s = sum (fun k => ⟦within G o s k⟧ * pays k) (pairs G).
  Proof. apply sum_filter. Qed.

  (** What r costs above the bound is a sum of terms, of which none is negative. *)
  Let over_bounds := sum (fun e => paid_in (covered (fst e)) - snd e) bounds.
  Let between := sum (fun k => (1 - sharing k) * pays k) (pairs G).

  Lemma unshared_nonneg k : 0 <= (1 - sharing k) * pays k.
  Proof. pose proof (sharing_once k). pose proof (pays_nonneg k). nia. Qed.

  Lemma cost_above : cost G r = least + over_bounds + between /\ 0 <= over_bounds /\ 0 <= between.
  Proof.
    split; [|split; apply sum_nonneg; [intros e ?%bound_le_paid; lia|intros; apply unshared_nonneg]].
    rewrite (cost_floor G r W R). unfold least, over_bounds, between. rewrite sum_sub.
    erewrite (sum_ext (fun e => paid_in _)) by (intros; apply paid_in_pairs). rewrite sum_swap.
    enough (sum pays (pairs G) = sum (fun k => sum (fun e => ⟦within G o (covered (fst e)) k⟧ * pays k) bounds
                                               + (1 - sharing k) * pays k) (pairs G))
      by (rewrite sum_add in *; fold pays; lia).
    apply sum_ext. intros k _. erewrite sum_ext by (intros; apply Z.mul_comm). rewrite sum_scale. unfold sharing. lia.
  Qed.

  Theorem least_le_cost : least <= cost G r.
  Proof. pose proof cost_above. lia. Qed.

  Hypothesis Tight : cost G r <= least.

  Lemma meets_bound e : In e bounds -> paid_in (covered (fst e)) <= snd e.
  Proof.
    intro H. pose proof cost_above. apply (sum_term (fun e => paid_in (covered (fst e)) - snd e)) in H.
    - fold over_bounds in H. lia.
    - intros ? ?%bound_le_paid. lia.
  Qed.

  Lemma unshared_free k : In k (pairs G) -> (1 - sharing k) * pays k <= 0.
  Proof.
    intro H. pose proof cost_above. apply (sum_term (fun k => (1 - sharing k) * pays k)) in H.
    - fold between in H. lia.
    - intros. apply unshared_nonneg.
  Qed.

  (** A pair that shares no stretch is in the order of its heavier direction. *)
  Theorem apart_forward u v : vertex G u -> vertex G v -> weight G v u < weight G u v ->
    (forall e, In e bounds -> within G o (covered (fst e)) (v, u) = false) -> r u < r v.
  Proof.
    intros Hu Hv Heavier Apart. assert (H : In (v, u) (pairs G)) by now apply in_pairs.
    apply unshared_free in H. unfold sharing in H. rewrite sum_zero in H by now intros e ->%Apart.
    pose proof (proj2 R u v Hu Hv). assert (u <> v) by (intros <-; lia).
    unfold pays, excess, forward in H. cbn [fst snd] in H. destruct (r v <? r u) eqn:?; cbn [Z.b2z] in H; lia.
  Qed.

  Theorem paid_le_allowed t : paid G (inside G o t) r <= allowed_in t.
  Proof.
    transitivity (sum (fun e => ⟦overlap (covered (fst e)) t⟧ * paid_in (covered (fst e))) bounds).
    2:{ apply sum_le. intros e ?%meets_bound. nia. }
    erewrite sum_ext by (intros; rewrite paid_in_pairs, <- sum_scale; reflexivity).
    fold (paid_in t). rewrite sum_swap, paid_in_pairs. apply sum_le. intros k Free%unshared_free.
    pose proof (pays_nonneg k). transitivity (⟦within G o t k⟧ * pays k * sharing k); [nia|].
    unfold sharing. rewrite <- sum_scale. apply sum_le. intros e _.
    destruct (within G o t k) eqn:A, (within G o (covered _) k) eqn:B; try (cbn [Z.b2z]; nia).
    replace (overlap _ t) with true; [cbn [Z.b2z]; lia|]. clear - A B. unfold overlap, within, inside, covers in *. lia.
  Qed.

  Theorem refuted_ok c : In c all_refuted ->
    match c with Before u v => vertex G u /\ vertex G v /\ r v < r u | First v => r v <> 1 end.
  Proof.
    intros ([p b] & He & ([cases proof] & Hproof & Hc)%in_gather)%in_gather. cbn [fst] in *.
    pose proof (meets_bound _ He) as Met. apply stretch_checked in He. unfold check_stretch in He.
    passed He as S. gave He b' as Bound. gave He x as Each. injection He as ->.
    destruct (each_item _ _ _ _ Each Hproof) as (y & _ & H). passed H as Inside.
    rewrite forallb_forall in Inside. specialize (Inside c Hc). set (s := covered p) in *.
    assert (Not : ~ meets (inside G o s) r (as_case s c)).
    { intro Meets. apply Z.le_ngt in Met. apply Met. eapply refute_ok; eauto using inside_vertex.
      apply in_gather. exists c. cbn. auto. }
    destruct c as [u v|v]; cbn [case_inside as_case] in *.
    - assert (inside G o s u = true /\ inside G o s v = true /\ u <> v) as (Hu & Hv & N) by lia.
      pose proof (inside_vertex _ _ _ _ Hu) as Vu. pose proof (inside_vertex _ _ _ _ Hv) as Vv. do 2 (split; [easy|]).
      pose proof (proj2 R u v Vu Vv). destruct (Z_lt_dec (r u) (r v)); [|lia]. destruct Not.
      split; [|split]; cbn [wanted exceptions]; [now repeat constructor|now intros k [<-|[]]|].
      sums. unfold backward, forward. cbn [fst snd]. lia.
    - contradict Not. apply meets_at_end; try easy. rewrite sum_zero; [easy|].
      intros u ?%in_vertices%R. unfold nearer. nia.
  Qed.
End Ranking.
