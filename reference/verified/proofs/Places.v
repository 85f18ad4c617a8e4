(** The rule for places: enough vertices are always on one side of v, or a tree refutes every case with fewer. *)

From Tourpack Require Export Optima.

(** An end (front, v, k) says that every best ranking has at least k vertices before v (or else after it). *)
Record places_proof := { span : stretch; ends : list (bool * Z * Z); ends_proof : tree_proof }.

(** A set of vertices is a number with a bit for each member. Extract.v has Zarith do this count. *)
Definition count_bits (width bits : Z) := sum (fun i => ⟦Z.testbit bits i⟧) (count_from 0 (Z.to_nat width)).
Definition bits_of (l : list Z) := fold_right (fun v bits => Z.setbit bits v) 0 l.

Lemma bits_of_ok l v : 0 <= v -> In v l -> Z.testbit (bits_of l) v = true.
Proof.
  intro Hv. induction l as [|u l IH]; [easy|]. cbn [bits_of fold_right]. intros [->|Hin%IH]; [now apply Z.setbit_eq|].
  unfold Z.setbit. now rewrite Z.lor_spec, orb_true_iff; left.
Qed.

Section Places.
  Variables (cutoff : cutoff_search) (G : indexed) (o : order) (bounds : list (ranked * Z)).

  Definition first_to_last := filter (is_vertex G) (map (at_place o) (range 1 (n G + 1))).

  (** For each u, the set of vertices to which a chain of "ahead" leads from u. *)
  Definition chains_from (behind : (Z -> bool) -> Z -> list Z) : table Z :=
    fold_left (fun t u =>
      put t u (fold_left (fun bits v => if Z.testbit bits v then bits else Z.setbit (Z.lor bits (get 0 t v)) v)
                         (behind (fun _ => true) u) 0))
      (rev_append first_to_last []) empty.

  (** For each v, the set of vertices from which one leads to v. *)
  Definition chains_to (behind : (Z -> bool) -> Z -> list Z) : table Z :=
    fold_left (fun t u =>
      let bits := Z.setbit (get 0 t u) u in
      fold_left (fun t v => put t v (Z.lor (get 0 t v) bits)) (behind (fun _ => true) u) t)
      first_to_last empty.

  Section Known.
    Variables (earlier later : table Z).

    (** How many vertices are known to be on one side of v, not counting the set [skipped]. *)
    Definition known (front : bool) (v skipped : Z) :=
      count_bits (n G) (Z.lor (get 0 (if front then earlier else later) v) skipped) - count_bits (n G) skipped.

    Definition check_ends (p : places_proof) : result Z :=
      let s := span p in
      let here := inside G o s in
      need proper G s && forallb (fun '(_, v, _) => here v) (ends p) otherwise "a proof of places names a vertex outside its stretch" ;;
      let skipped := bits_of (members o s) in
      refute cutoff G here
        (map (fun '(front, v, k) => at_end o s front v (k - 1 - known front v skipped)) (ends p))
        (allowed_in bounds s) (ends_proof p).
  End Known.

  Definition places_judge (orders : list order) (proofs : list places_proof) : result judge :=
    all <- witnesses G o bounds orders ;;
    behind <- ahead_lists G o bounds ;;
    let earlier := chains_to behind in
    let later := chains_from behind in
    _ <- each (check_ends earlier later) proofs ;;
    let proved := group (fun e => snd (fst e)) (fun e => e) (gather ends proofs) in
    let shown front v k :=
      existsb (fun '(side, _, j) => eqb side front && (k <=? j)) (get [] proved v) ||
      (k <=? known earlier later front v 0) in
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

  Definition lists_hold (behind : (Z -> bool) -> Z -> list Z) :=
    forall p u v, vertex G u -> In v (behind p u) -> vertex G v /\ always_before G u v.
  Definition all_later (t : table Z) := forall u v, Z.testbit (get 0 t u) v = true -> always_before G u v.
  Definition all_earlier (t : table Z) := forall v u, Z.testbit (get 0 t v) u = true -> always_before G u v.

  Lemma chains_from_ok behind : lists_hold behind -> all_later (chains_from behind).
  Proof.
    intro Ahead. unfold chains_from, first_to_last. apply fold_invariant; [|intros u v; unfold get; now rewrite find_empty, Z.bits_0].
    intros t u Hu Ht x. rewrite <- rev_alt, <- in_rev, filter_In, is_vertex_spec in Hu.
    unfold put, get at 1. rewrite find_update. destruct (Z.eqb_spec u x) as [<-|]; [cbn [or_else]|apply Ht].
    apply fold_invariant; [|intro; now rewrite Z.bits_0].
    intros bits v [[? _] Before]%(Ahead _ _ _ (proj2 Hu)) Hbits y. destruct (Z.testbit bits v); [auto|].
    rewrite Z.setbit_iff, Z.lor_spec, orb_true_iff by easy. intros [<-|[|Chain%Ht]]; auto.
    intros r B. transitivity (r v); auto.
  Qed.

  Lemma chains_to_ok behind : lists_hold behind -> all_earlier (chains_to behind).
  Proof.
    intro Ahead. unfold chains_to, first_to_last.
    apply fold_invariant; [|intros u v; unfold get; now rewrite find_empty, Z.bits_0].
    intros t u Hu Ht. rewrite filter_In, is_vertex_spec in Hu. destruct Hu as [_ Hu]. apply fold_invariant; [|easy].
    intros t' v [_ Before]%(Ahead _ _ _ Hu) Ht' x y.
    unfold put, get at 1. rewrite find_update. destruct (Z.eqb_spec v x) as [<-|]; [cbn [or_else]|apply Ht'].
    rewrite Z.lor_spec, orb_true_iff, Z.setbit_iff by apply Hu. intros [|[<-|Chain%Ht]]; auto.
    intros r B. transitivity (r u); auto.
  Qed.

  Lemma known_le earlier later front v skipped r : all_earlier earlier -> all_later later -> best G r ->
    known earlier later front v skipped
    <= sum (fun u => ⟦negb (Z.testbit skipped u)⟧ * ⟦nearer front r u v⟧) (vertices G).
  Proof.
    intros Earlier Later B. unfold known, count_bits. fold (vertices G). apply Z.le_sub_le_add_r. rewrite <- sum_add.
    apply sum_le. intros u _. rewrite Z.lor_spec. destruct (Z.testbit skipped u); [rewrite orb_true_r; cbn; lia|].
    rewrite orb_false_r. destruct (Z.testbit _ u) eqn:E; [|cbn [negb Z.b2z]; lia].
    destruct front; [apply Earlier in E|apply Later in E]; specialize (E r B); cbn [nearer negb Z.b2z]; lia.
  Qed.

  Theorem places_judge_ok orders proofs j : settled G o bounds -> places_judge orders proofs = Ok j -> sound G j.
  Proof.
    unfold places_judge. intros S H. gave H all as Witnesses. gave H behind as Behind. gave H x as Each. injection H as <-.
    destruct (witnesses_ok _ _ _ S _ _ Witnesses) as (Exists & Best & Tight).
    assert (Lists : lists_hold behind) by (intros p u v; now apply (ahead_lists_ok _ _ _ S Exists Tight)).
    pose proof (chains_to_ok _ Lists) as Earlier. pose proof (chains_from_ok _ Lists) as Later.
    destruct S as [W O (cutoff' & l & Checked)].
    set (earlier := chains_to behind) in *. set (later := chains_from behind) in *.
    assert (Ends : forall front v k r, In (front, v, k) (gather ends proofs) -> best G r -> k <= depth G front r v).
    { intros front v k r (p & Hp & Hend)%in_gather B. destruct (each_item _ _ _ _ Each Hp) as (y & _ & H).
      unfold check_ends in H. passed H as Inside. apply andb_prop in Inside as [P Inside].
      rewrite forallb_forall in Inside. specialize (Inside _ Hend). cbv beta iota in Inside.
      pose proof (paid_le_allowed cutoff' G o bounds l r W Checked (proj1 B) (Tight r B) (span p)) as Paid.
      apply Z.le_ngt. apply Z.le_ngt in Paid. contradict Paid.
      eapply (refute_ok _ _ _ _ _ _ _ r _ (inside_vertex _ _ _) (proj1 B) H (in_map _ _ _ Hend)).
      cbv beta iota.
      apply meets_at_end; [easy|easy|apply B|easy|]. apply Z.le_add_le_sub_r.
      rewrite (known_le _ _ _ _ _ r Earlier Later B), <- sum_add.
      pose proof (count_nearer G front r v (proj1 B) (inside_vertex _ _ _ _ Inside)).
      rewrite (sum_le _ (fun u => ⟦nearer front r u v⟧)); [lia|]. intros u [Hu _]%in_vertices.
      destruct (inside G o _ u) eqn:Here; [|destruct (Z.testbit _ u); cbn [negb Z.b2z]; lia].
      apply (in_members G o _ O P), (bits_of_ok _ _ Hu) in Here. rewrite Here. cbn [negb Z.b2z]. lia. }
    intros [] H; try discriminate H; passed H as Shown; cbn [holds].
    - apply andb_prop in Shown as [[Hv%is_vertex_spec Front]%andb_prop Back]. split; [easy|]. intros r B.
      enough (Side : forall front k,
        existsb (fun '(side, _, j) => eqb side front && (k <=? j))
                (get [] (group (fun e => snd (fst e)) (fun e => e) (gather ends proofs)) v) ||
        (k <=? known earlier later front v 0) = true ->
        k <= depth G front r v).
      { apply Side in Front, Back. clear - Front Back. cbn [depth] in *. lia. }
      intros front k [([[side u] i] & Hin & [->%eqb_prop ->%Z.leb_le]%andb_prop)%existsb_exists| ->%Z.leb_le]%orb_prop.
      + rewrite get_group, <- in_rev, map_id in Hin. apply filter_In in Hin as [? <-%Z.eqb_eq]. now apply Ends.
      + rewrite (known_le _ _ _ _ _ r Earlier Later B), <- (count_nearer G front r v (proj1 B) Hv).
        apply sum_le. intros u _. rewrite Z.bits_0. cbn [negb Z.b2z]. lia.
    - apply andb_prop in Shown as [?%is_vertex_spec (w & ?%Best & ?%Z.eqb_eq)%existsb_exists]. eauto.
  Qed.
End Places.
