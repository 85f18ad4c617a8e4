(** Rankings that are shown to be best, and pairs that every best ranking has in one order. *)

From Tourpack Require Export Ranking.

(** All that the claims on best rankings need to know of the bound of [ranking]. *)
Record settled (G : indexed) (o : order) (bounds : list (ranked * Z)) : Prop := {
  settled_graph : well_indexed G;
  settled_order : well_ordered G o;
  settled_bounds : exists cutoff l, check_ranking cutoff G o l = Ok bounds }.

Definition always_before (g : graph) u v := forall r, best g r -> r u < r v.

Section Ahead.
  Variables (G : indexed) (o : order) (bounds : list (ranked * Z)).

  (** The certificate's order and these further ones, if each meets the bound. *)
  Definition witnesses (orders : list order) : result (list order) :=
    let bound := least G bounds in
    _ <- each (check_order G) orders ;;
    let all := o :: orders in
    need forallb (fun w => cost_of G (place w) <=? bound) all otherwise "a ranking is not proved to be best" ;;
    Ok all.

  (** [behind p u] lists the vertices with the property p that u is ahead of. *)
  Definition ahead_lists : result ((Z -> bool) -> Z -> list Z) :=
    let stretches := map (fun e => covered (fst e)) bounds in
    let homes := table_of (gather (fun s => map (fun v => (v, start s)) (members o s)) stretches) in
    let home v := get (- 1 - v) homes v in
    need forallb (fun s => proper G s && forallb (fun v => home v =? start s) (members o s)) stretches
    otherwise "two stretches overlap" ;;
    let refuted := group snd fst (gather (fun c => match c with Before v u => [(v, u)] | _ => [] end) (all_refuted bounds)) in
    Ok (fun p u =>
      let h := home u in
      rev_append (select p (get [] refuted u))
        (select (fun v => let w := weight G u v in (0 <? w) && p v && negb (home v =? h) && (weight G v u <? w)) (heads G u))).

  Hypothesis S : settled G o bounds.

  Lemma witnesses_ok orders all : witnesses orders = Ok all ->
    best G (place o) /\ (forall w, In w all -> best G (place w)) /\ forall r, best G r -> cost G r <= least G bounds.
  Proof.
    destruct S as [W O (cutoff & l & Checked)]. unfold witnesses. intro H. gave H read as Each. passed H as Cheap.
    injection H as <-. rewrite forallb_forall in Cheap. set (all := o :: _) in *.
    assert (Meet : forall w, In w all -> ranking G (place w) /\ cost G (place w) <= least G bounds).
    { intros w Hw. split; [apply order_ranking|apply Cheap in Hw; rewrite cost_of_ok in Hw by easy; lia].
      destruct Hw as [<-|Hw]; [easy|]. now destruct (each_item _ _ _ _ Each Hw) as (? & _ & ?%check_order_ok). }
    assert (Best : forall w, In w all -> best G (place w)).
    { intros w [? Hw]%Meet. split; [easy|]. intros r R. rewrite Hw. eapply least_le_cost; eassumption. }
    split; [apply Best; now left|split; [easy|]]. intros r [_ B]. destruct (Meet o) as [R <-]; [now left|auto].
  Qed.

  Hypotheses (Exists : best G (place o)) (Tight : forall r, best G r -> cost G r <= least G bounds).

  Theorem ahead_lists_ok behind p u v : ahead_lists = Ok behind -> vertex G u -> In v (behind p u) ->
    vertex G v /\ always_before G u v.
  Proof.
    destruct S as [W O (cutoff & l & Checked)]. unfold ahead_lists. intro H. passed H as Homes. injection H as <-.
    rewrite rev_append_rev, in_app_iff, <- in_rev, !in_select, get_group, <- in_rev. intros Hu [[H _]|[Hv H]].
    - apply in_map_iff in H as (k & <- & [([a b|] & Hc & Hk)%in_gather E]%filter_In); [|easy].
      destruct Hk as [<-|[]]. cbn [fst snd] in *. assert (b = u) as -> by lia.
      assert (Ok : forall r, best G r -> vertex G a /\ vertex G u /\ r u < r a).
      { intros r B. apply (refuted_ok cutoff G o bounds l r W O Checked (proj1 B) (Tight r B) _ Hc). }
      split; [apply (Ok _ Exists)|intros r ?%Ok; easy].
    - apply W in Hv. split; [easy|]. intros r B.
      apply (apart_forward cutoff G o bounds l r W Checked (proj1 B) (Tight r B) u v Hu Hv); [lia|].
      intros e He. rewrite forallb_forall in Homes.
      apply (in_map (fun e => covered (fst e))), Homes, andb_prop in He as [P Home]. rewrite forallb_forall in Home.
      apply not_true_iff_false. intros [?%(in_members G o _ O P)%Home ?%(in_members G o _ O P)%Home]%andb_prop.
      cbn [fst snd] in *. lia.
  Qed.
End Ahead.
