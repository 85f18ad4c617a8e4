(** The rules for winners, losers and uniqueness. *)

From Tourpack Require Export Ahead.

(** Something that accepts only true claims. *)
Definition judge := claim -> result unit.
Definition sound (g : graph) (j : judge) := forall c, j c = Ok tt -> holds g c.

Definition optima_judge (G : indexed) (o : order) bounds (orders : list order) : result judge :=
  all <- witnesses G o bounds orders ;;
  behind <- ahead_lists G o bounds ;;
  let mark t v := put t v tt in
  let refuted := fold_left (fun t c => match c with First v => mark t v | _ => t end) (all_refuted bounds) empty in
  let losers := fold_left (fun t u => fold_left mark (behind (fun v => negb (has t v)) u) t) (vertices G) refuted in
  let ahead_of_next i := let next := at_place o (i + 1) in existsb (Z.eqb next) (behind (Z.eqb next) (at_place o i)) in
  Ok (fun c =>
    match c with
    | Winner v =>
        need is_vertex G v && existsb (fun w => place w v =? 1) all otherwise "the winner # heads no best ranking" with [v] ;;
        Ok tt
    | Loser v => need is_vertex G v && has losers v otherwise "the loser # is not refuted" with [v] ;; Ok tt
    | Unique => need forallb ahead_of_next (range 1 (n G)) otherwise "two neighbours might change places" ;; Ok tt
    | Several =>
        need existsb (fun w => existsb (fun v => negb (place w v =? place o v)) (vertices G)) all
        otherwise "no second best ranking is given" ;; Ok tt
    | _ => Refused "this claim is not about optima" []
    end).

(** A rising sequence of n places from 1 to n has no room to spare. *)
Lemma rising (f : Z -> Z) m : (forall i, 1 <= i < m -> f i < f (i + 1)) ->
  forall i j, 1 <= i <= j -> j <= m -> j - i <= f j - f i.
Proof.
  intros Rise i j [Hi Hj]. pattern j. revert j Hj. apply Z.le_ind; [now intros ? ? ->|lia|].
  intros j ? IH ?. specialize (Rise j). unfold Z.succ in *. lia.
Qed.

Theorem optima_judge_ok G o bounds orders j : settled G o bounds -> optima_judge G o bounds orders = Ok j -> sound G j.
Proof.
  unfold optima_judge. intros S H. gave H all as Witnesses. gave H behind as Behind. injection H as <-.
  destruct (witnesses_ok _ _ _ S _ _ Witnesses) as (Exists & Best & Tight).
  pose proof (fun p u v => ahead_lists_ok _ _ _ S Exists Tight _ p u v Behind) as Ahead.
  destruct S as [W O (cutoff & l & Checked)]. intros [] H; try discriminate H; passed H as Shown; cbn [holds].
  - apply andb_prop in Shown as [?%is_vertex_spec (w & ?%Best & ?%Z.eqb_eq)%existsb_exists]. eauto.
  - apply andb_prop in Shown as [?%is_vertex_spec Marked]. split; [easy|]. intros r B. revert Marked.
    pose (losing (t : table unit) := has t v = true -> r v <> 1).
    assert (Mark : forall t u, r u <> 1 -> losing t -> losing (put t u tt)).
    { intros t u ?. unfold losing, has, put. rewrite find_update. now destruct (Z.eqb_spec u v) as [<-|]. }
    apply (fold_invariant losing); [|apply (fold_invariant losing); [|easy]].
    + intros t u Hu%in_vertices. apply fold_invariant. intros t' x [_ Before]%(Ahead _ _ _ Hu). apply Mark.
      specialize (Before r B). apply (proj1 B) in Hu. lia.
    + intros t [|u] Hc; [easy|]. apply Mark, (refuted_ok cutoff G o bounds l r W O Checked (proj1 B) (Tight r B) _ Hc).
  - exists (place o). split; [easy|]. intros r v B Hv. rewrite forallb_forall in Shown.
    assert (Rise : forall i, 1 <= i < n G -> r (at_place o i) < r (at_place o (i + 1))).
    { intros i Hi. destruct (proj1 (existsb_exists _ _) (Shown i ltac:(now apply in_range))) as (x & Hx & <-%Z.eqb_eq).
      apply Ahead in Hx; [now apply Hx|apply O; lia]. }
    destruct (place_ok G o O v Hv) as [Range At].
    pose proof (rising _ _ Rise 1 (place o v)) as Low. pose proof (rising _ _ Rise (place o v) (n G)) as High.
    cbv beta in Low, High. rewrite At in Low, High. destruct B as [[Places _] _].
    assert (1 <= r (at_place o 1) /\ r (at_place o (n G)) <= n G) by (split; apply Places, O; lia). lia.
  - apply existsb_exists in Shown as (w & ?%Best & (v & ?%in_vertices & ?)%existsb_exists).
    exists (place o), (place w), v. do 3 (split; [easy|]). lia.
Qed.
