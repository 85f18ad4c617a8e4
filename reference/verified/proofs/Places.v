(** The rule for places: enough vertices are always on one side of v, or a tree refutes every case with fewer. *)

From Tourpack Require Export Optima.

(** An end (front, v, k) says that every best ranking has at least k vertices before v (or else after it). *)
Record places_proof := { span : stretch; ends : list (bool * Z * Z); ends_proof : tree_proof }.

Section Places.
  Variables (cutoff : cutoff_search) (G : indexed) (o : order) (bounds : list (ranked * Z)).

  (** For each u, a bit for each vertex to which a chain of "ahead" leads from u. *)
  Definition chains (behind : (Z -> bool) -> Z -> list Z) : table Z :=
    fold_left (fun t u =>
      put t u (fold_left (fun bits v => if Z.testbit bits v then bits else Z.setbit (Z.lor bits (get 0 t v)) v)
                         (behind (fun _ => true) u) 0))
      (rev_append (filter (is_vertex G) (map (at_place o) (range 1 (n G + 1)))) []) empty.

  Section Known.
    Variables (later : table Z) (rows : list (Z * Z)).

    (** How many vertices with the property p are known to be on one side of v. *)
    Definition known (front : bool) (v : Z) (p : Z -> bool) :=
      let mine := get 0 later v in
      sum (fun '(u, bits) => if (if front then Z.testbit bits v else Z.testbit mine u) && p u then 1 else 0) rows.

    Definition check_ends (p : places_proof) : result Z :=
      let s := span p in
      let here := inside G o s in
      need proper G s && forallb (fun '(_, v, _) => here v) (ends p) otherwise "a proof of places names a vertex outside its stretch" ;;
      refute cutoff G here
        (map (fun '(front, v, k) => at_end o s front v (k - 1 - known front v (fun u => negb (here u)))) (ends p))
        (allowed_in bounds s) (ends_proof p).
  End Known.

  Definition places_judge (orders : list order) (proofs : list places_proof) : result judge :=
    all <- witnesses G o bounds orders ;;
    behind <- ahead_lists G o bounds ;;
    let later := chains behind in
    let rows := map (fun u => (u, get 0 later u)) (vertices G) in
    _ <- each (check_ends later rows) proofs ;;
    let proved := group (fun e => snd (fst e)) (fun e => e) (gather ends proofs) in
    let shown front v k :=
      existsb (fun '(side, _, j) => eqb side front && (k <=? j)) (get [] proved v) ||
      (k <=? known later rows front v (fun _ => true)) in
    Ok (fun c =>
      match c with
      | PlaceWithin v first last =>
          need is_vertex G v && shown true v (first - 1) && shown false v (n G - last)
          otherwise "the places of vertex # are not proved" with [v] ;; Ok tt
      | PlaceReached v k =>
          need is_vertex G v && existsb (fun w => place w v =? k) all
          otherwise "no best ranking is given that has vertex # in place #" with [v; k] ;; Ok tt
      | _ => Refused "this claim is not about places" []
      end).

  Definition chains_hold (t : table Z) := forall u v, Z.testbit (get 0 t u) v = true -> always_before G u v.

  Lemma chains_ok behind : (forall p u v, vertex G u -> In v (behind p u) -> vertex G v /\ always_before G u v) ->
    chains_hold (chains behind).
  Proof.
    intro Ahead. unfold chains. apply fold_invariant; [|intros u v; unfold get; now rewrite find_empty, Z.bits_0].
    intros t u Hu Ht x. rewrite <- rev_alt, <- in_rev, filter_In, is_vertex_spec in Hu.
    unfold put, get at 1. rewrite find_update. destruct (Z.eqb_spec u x) as [<-|]; [cbn [or_else]|apply Ht].
    apply fold_invariant; [|intro; now rewrite Z.bits_0].
    intros bits v [[? _] Before]%(Ahead _ _ _ (proj2 Hu)) Hbits y. destruct (Z.testbit bits v); [auto|].
    rewrite Z.setbit_iff, Z.lor_spec, orb_true_iff by easy. intros [<-|[|Chain%Ht]]; auto.
    intros r B. transitivity (r v); auto.
  Qed.

  Lemma known_le later front v p r : chains_hold later -> best G r ->
    known later (map (fun u => (u, get 0 later u)) (vertices G)) front v p
    <= sum (fun u => ⟦p u⟧ * ⟦nearer front r u v⟧) (vertices G).
  Proof.
    intros Chains B. unfold known. rewrite sum_map. apply sum_le. intros u _. destruct (_ && _) eqn:E; [|nia].
    apply andb_prop in E as [E ->]. destruct front; apply Chains in E; specialize (E r B); cbn [nearer Z.b2z]; lia.
  Qed.

  Theorem places_judge_ok orders proofs j : settled G o bounds -> places_judge orders proofs = Ok j -> sound G j.
  Proof.
    unfold places_judge. intros S H. gave H all as Witnesses. gave H behind as Behind. gave H x as Each. injection H as <-.
    destruct (witnesses_ok _ _ _ S _ _ Witnesses) as (Exists & Best & Tight).
    pose proof (chains_ok _ (fun p u v => ahead_lists_ok _ _ _ S Exists Tight _ p u v Behind)) as Chains.
    destruct S as [W O (cutoff' & l & Checked)]. set (later := chains behind) in *.
    assert (Ends : forall front v k r, In (front, v, k) (gather ends proofs) -> best G r -> k <= depth G front r v).
    { intros front v k r (p & Hp & Hend)%in_gather B. destruct (each_item _ _ _ _ Each Hp) as (y & _ & H).
      unfold check_ends in H. passed H as Inside. apply andb_prop in Inside as [P Inside].
      rewrite forallb_forall in Inside. specialize (Inside _ Hend). cbv beta iota in Inside.
      pose proof (paid_le_allowed cutoff' G o bounds l r W Checked (proj1 B) (Tight r B) (span p)) as Paid.
      apply Z.le_ngt. apply Z.le_ngt in Paid. contradict Paid.
      eapply (refute_ok _ _ _ _ _ _ _ r _ (inside_vertex _ _ _) (proj1 B) H (in_map _ _ _ Hend)).
      cbv beta iota.
      apply meets_at_end; [easy|easy|apply B|easy|]. apply Z.le_add_le_sub_r. rewrite (known_le _ _ _ _ r Chains B), <- sum_add.
      pose proof (count_nearer G front r v (proj1 B) (inside_vertex _ _ _ _ Inside)).
      rewrite (sum_ext _ (fun u => ⟦nearer front r u v⟧)); [lia|]. intros u _. destruct (inside G o _ u); cbn [negb Z.b2z]; lia. }
    intros [] H; try discriminate H; passed H as Shown; cbn [holds].
    - apply andb_prop in Shown as [[Hv%is_vertex_spec Front]%andb_prop Back]. split; [easy|]. intros r B.
      enough (Side : forall front k,
        existsb (fun '(side, _, j) => eqb side front && (k <=? j))
                (get [] (group (fun e => snd (fst e)) (fun e => e) (gather ends proofs)) v) ||
        (k <=? known later (map (fun u => (u, get 0 later u)) (vertices G)) front v (fun _ => true)) = true ->
        k <= depth G front r v).
      { apply Side in Front, Back. clear - Front Back. cbn [depth] in *. lia. }
      intros front k [([[side u] i] & Hin & [->%eqb_prop ->%Z.leb_le]%andb_prop)%existsb_exists| ->%Z.leb_le]%orb_prop.
      + rewrite get_group, <- in_rev, map_id in Hin. apply filter_In in Hin as [? <-%Z.eqb_eq]. now apply Ends.
      + rewrite (known_le _ _ _ _ r Chains B), <- (count_nearer G front r v (proj1 B) Hv). apply sum_le. cbn [Z.b2z]. lia.
    - apply andb_prop in Shown as [?%is_vertex_spec (w & ?%Best & ?%Z.eqb_eq)%existsb_exists]. eauto.
  Qed.
End Places.
