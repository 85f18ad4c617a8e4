(** The rule of the leaf: with the charges added, each pair costs at least its cheaper direction. *)

From Tourpack Require Export Cuts.

(** What u before v costs above the lighter direction of the pair. *)
Definition excess (g : graph) (k : pair) := Z.max 0 (weight g (snd k) (fst k) - weight g (fst k) (snd k)).

Definition region (g : graph) (here : Z -> bool) := filter (fun k => here (fst k) && here (snd k)) (pairs g).
Definition paid g here r := sum (fun k => excess g k * forward r k) (region g here).

Record leaf := { scale : Z; sequences : list (Z * list Z); cuts_used : list (Z * Z) }.

(** A leaf shows that [times] the excess is at least [base], plus [extra] for each pair in the ranking's order. *)
Record prices := { times : Z; base : Z; extra : pair -> Z }.

Definition prices_hold g here r (p : prices) :=
  0 < times p /\ (forall k, 0 <= extra p k) /\
  base p + sum (fun k => extra p k * forward r k) (region g here) <= times p * paid g here r.

Definition charge_on (t : charges) (k : pair) :=
  if fst k <? snd k then fst (or_else (0, 0) (find2 t k)) else snd (or_else (0, 0) (find2 t (flip k))).

Definition price_leaf (g : graph) (here : Z -> bool) (cuts : table inequality) (l : leaf) : result prices :=
  let q := scale l in
  need 0 <? q otherwise "a scale must be at least 1" ;;
  t <- fold_ok (fun t '(y, c) => add_sequence t y c) (sequences l) nothing ;;
  t <- fold_ok (fun t '(y, i) => add_cut cuts t y i) (cuts_used l) t ;;
  charged_pairs <- listed here (on_steps t) ;;
  let margin u v := q * (weight g v u - weight g u v) in
  let cheaper '(u, v, (a, b)) := let m := margin u v in Z.min (Z.max 0 m + a) (Z.max 0 (- m) + b) in
  Ok {| times := q;
        base := sum cheaper charged_pairs - refund t;
        extra k := Z.max 0 (margin (fst k) (snd k) + charge_on (on_steps t) k - charge_on (on_steps t) (flip k)) |}.

Section Soundness.
  Variables (g : graph) (here : Z -> bool).
  Hypothesis Here : forall v, here v = true -> vertex g v.

  Lemma in_region k : In k (region g here) <-> here (fst k) = true /\ here (snd k) = true.
  Proof. unfold region. rewrite filter_In, in_pairs, andb_true_iff. intuition. Qed.

  Lemma NoDup_region : NoDup (region g here).
  Proof. apply NoDup_filter, NoDup_pairs. Qed.

  (** A sum that is zero on pairs with no charge can be taken over the charged pairs, in both directions. *)
  Lemma sum_charged t l f : listed here t = Ok l ->
    (forall k, find2 t k = None -> find2 t (flip k) = None -> f k = 0) ->
    sum f (region g here) = sum (fun e => f (fst e) + f (flip (fst e))) l.
  Proof.
    intros [-> Placed]%listed_ok Zero. set (keys := map fst (items2 t)).
    assert (Keys : forall k, In k keys -> fst k < snd k /\ here (fst k) = true /\ here (snd k) = true).
    { intros k ([[u v] x] & <- & ?)%in_map_iff. eapply Placed. eassumption. }
    assert (Absent : forall k, ~ In k keys -> find2 t k = None).
    { intros k N. destruct (find2 t k) eqn:E; [|easy]. now apply in_items2, (in_map fst) in E. }
    rewrite (sum_support f (keys ++ map flip keys)).
    - unfold keys. now rewrite sum_app, !sum_map, sum_add.
    - apply NoDup_app. repeat split; [apply NoDup_items2| |].
      + apply NoDup_map_on; [|apply NoDup_items2]. now intros [] [] _ _ [= -> ->].
      + intros k ?%Keys (j & <- & ?%Keys)%in_map_iff. cbn in *. lia.
    - apply NoDup_region.
    - intros k [?%Keys|(j & <- & ?%Keys)%in_map_iff]%in_app_or; now apply in_region.
    - intros k _ N. rewrite in_app_iff in N. apply Zero; apply Absent; [tauto|].
      intros H%(in_map flip). destruct k. tauto.
  Qed.

  Theorem price_leaf_ok r cuts l p : ranking g r -> (forall j i, find cuts j = Some i -> satisfies r i) ->
    price_leaf g here cuts l = Ok p -> prices_hold g here r p.
  Proof.
    unfold price_leaf. intros R Cuts H. passed H as Hq. gave H t1 as Sequences. gave H t as Used. gave H all as Listed.
    assert (Sum : obeys r t).
    { apply (fold_obeys r _ _ _ _ Used); [intros ? [] ?; now apply add_cut_ok|].
      apply (fold_obeys r _ _ _ _ Sequences); [intros ? [] ?; apply add_sequence_ok|easy]. }
    injection H as <-. repeat split; cbn [times base extra]; [lia..|].
    set (Y := charge_on (on_steps t)). set (q := scale l) in *.
    pose (m k := q * (weight g (snd k) (fst k) - weight g (fst k) (snd k))).
    assert (Flip : forall k, m (flip k) = - m k) by (intro; unfold m, flip; cbn [fst snd]; lia).
    pose (rest k := (Z.min (Z.max 0 (m k) + Y k) (Z.max 0 (- m k) + Y (flip k)) - Y k) * forward r k).
    replace (q * paid g here r)
      with (sum rest (region g here) + sum (fun k => Z.max 0 (m k + Y k - Y (flip k)) * forward r k) (region g here)).
    2:{ unfold paid. rewrite <- sum_scale, <- sum_add. apply sum_ext. intros k _. unfold rest, excess.
        rewrite Z.mul_assoc, <- Z.mul_max_distr_nonneg_l, <- Z.mul_add_distr_r by lia. fold (m k). f_equal. lia. }
    apply Z.add_le_mono_r. rewrite (sum_charged _ _ rest Listed).
    2:{ intros [u v] N N'. unfold rest, Y, charge_on, flip in *. cbn [fst snd] in *. rewrite N, N'.
        apply Z.mul_eq_0. left. destruct (u <? v), (v <? u); cbn [or_else fst snd]; lia. }
    apply listed_ok in Listed as [Hall Placed]. unfold obeys, charged in Sum. rewrite <- Hall in Sum.
    etransitivity; [apply Z.sub_le_mono_l, Sum|]. rewrite <- sum_sub. apply sum_le. intros [[u v] [a b]] He.
    destruct (Placed _ _ _ He) as (Lt & Hu & Hv). rewrite Hall in He. apply in_items2 in He.
    assert (Y (u, v) = a /\ Y (v, u) = b) as [Ya Yb].
    { unfold Y, charge_on, flip. cbn [fst snd]. rewrite He. destruct (u <? v) eqn:?, (v <? u) eqn:?; cbn; lia. }
    pose proof (forward_flip g r u v R (Here u Hu) (Here v Hv)) as One. specialize (Flip (u, v)).
    change (q * (weight g v u - _)) with (m (u, v)). unfold rest, on_pair, flip in *. cbn [fst snd] in *.
    rewrite Ya, Yb, Flip, Z.opp_involutive, (Z.min_comm (_ + b)). replace (forward r (v, u)) with (1 - forward r (u, v)) by lia.
    apply Z.eq_le_incl. ring.
  Qed.
End Soundness.
