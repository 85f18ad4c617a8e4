(** Bounds on the stretches add up: a cycle stays within one stretch, or has a back arc that is within none. *)

From Tourpack Require Export Trails.

Definition is_back (e : edge) := ⟦head e <=? tail e⟧.
Definition holds_edge (s : stretch) (e : edge) := covers s (tail e) && covers s (head e).

Lemma within_or_outside l c : in_turn 0 l = true -> closed c ->
  1 <= sum (fun s => ⟦forallb (holds_edge s) c⟧) l +
       sum (fun e => is_back e * (1 - sum (fun s => ⟦holds_edge s e⟧) l)) c.
Proof.
  intros Turn C. set (outside := fun e => is_back e * _).
  assert (Once : forall e, sum (fun s => ⟦holds_edge s e⟧) l <= 1) by (intro; eapply in_turn_once, Turn).
  assert (Out : forall e, In e c -> 0 <= outside e) by (intros e _; specialize (Once e); unfold outside, is_back; nia).
  assert (0 <= sum (fun s => ⟦forallb (holds_edge s) c⟧) l) by (apply sum_nonneg; lia).
  destruct (Z_le_dec 1 (sum outside c)); [lia|]. pose proof (sum_nonneg _ _ Out).
  assert (Held : forall e, In e c -> head e <= tail e -> exists s, In s l /\ holds_edge s e = true).
  { intros e He ?. apply (sum_term _ _ _ Out) in He.
    destruct (sum_positive (fun s => ⟦holds_edge s e⟧) l) as (s & ? & ?); [|exists s; split; [easy|lia]].
    unfold outside at 1, is_back in He. nia. }
  (* The walk has a back edge, which lies within some stretch s. *)
  destruct (sum_positive (fun e => 1 - (head e - tail e)) c) as (e & He & ?).
  { destruct C as (N & a & Walk). apply (walk_telescope (fun i => i)) in Walk. rewrite sum_sub, Walk.
    destruct c as [|? c]; [easy|]. pose proof (size_nonneg c). sums. lia. }
  destruct (Held e He) as (s & Hs & Hse); [lia|].
  enough (forallb (holds_edge s) c = true).
  { apply (sum_term (fun s => ⟦forallb (holds_edge s) c⟧)) in Hs; lia. }
  (* No edge goes down from the right of s, through s, to its left. So the walk stays on one level. *)
  pose (level i := ⟦start s <? i⟧ + ⟦stop s <? i⟧).
  assert (Up : forall f, In f c -> level (tail f) <= level (head f)).
  { intros f Hf. unfold level. destruct (Z_le_dec (head f) (tail f)) as [Back|]; [|lia].
    destruct (Held f Hf Back) as (s' & Hs' & ?).
    destruct (in_turn_apart l 0 s s' Turn Hs Hs') as [<-|]; unfold holds_edge, covers in *; lia. }
  assert (Rises : forall t a b, incl t c -> walk a t b ->
            level a <= level b /\ forall f, In f t -> level a <= level (tail f) /\ level (head f) <= level b).
  { clear - Up. induction t as [|x t IH]; cbn; intros a b Hin Walk; [now subst|].
    apply incl_cons_inv in Hin as [?%Up Hin]. destruct Walk as [<- [? Rest]%(IH _ _ Hin)].
    split; [lia|]. intros f [<-|?%Rest]; lia. }
  destruct (rotate c e C He) as (t & Walk & Ht & Hsum). apply (Rises _ _ _ Ht) in Walk as [_ Between].
  apply forallb_forall. intros f Hf. pose proof (Up f Hf) as Rise.
  rewrite copies_in, Hsum, <- sum_cons, <- copies_in in Hf. destruct Hf as [<-|Hf%Between]; [easy|].
  clear - Hf Rise Hse. unfold level, holds_edge, covers in *. lia.
Qed.

Section Stretches.
  (** [keep] says which arcs the proofs speak of. *)
  Variables (G : indexed) (o : order) (keep : Z -> Z -> bool).

  Definition edge_of (k : pair) := {| name := k; tail := place o (fst k); head := place o (snd k) |}.
  Definition kept (k : pair) := (0 <? weight G (fst k) (snd k)) && keep (fst k) (snd k).
  Definition all_edges := map edge_of (filter kept (pairs G)).

  Definition edges_in (s : stretch) :=
    gather (fun u =>
      let i := place o u in
      gather (fun v => if kept (u, v)
                       then let j := place o v in if covers s j then [{| name := (u, v); tail := i; head := j |}] else []
                       else []) (heads G u)) (members o s).

  Definition back_edges := over_arcs G (fun u => let i := place o u in fun v _ => ⟦(place o v <=? i) && keep u v⟧).

  Definition stretches_bound (bound : list edge -> stretch_proof -> result Z) (parts : list (stretch * stretch_proof)) :=
    need in_turn 0 (map fst parts) otherwise "stretches must run from left to right" ;;
    gains <- each (fun '(s, p) =>
      need proper G s otherwise "a stretch is not within the order" ;;
      let E := edges_in s in
      b <- bound E p ;; Ok (b - sum is_back E)) parts ;;
    Ok (back_edges + sum snd gains).

  Hypotheses (W : well_indexed G) (O : well_ordered G o).

  Lemma sum_all_edges f : sum f all_edges = sum (fun k => ⟦kept k⟧ * f (edge_of k)) (pairs G).
  Proof. unfold all_edges. now rewrite sum_map, sum_filter. Qed.

  Lemma in_all_edges e : In e all_edges ->
    exists u v, e = edge_of (u, v) /\ vertex G u /\ vertex G v /\ kept (u, v) = true.
  Proof. intros ([u v] & <- & [[? ?]%in_pairs ?]%filter_In)%in_map_iff. now exists u, v. Qed.

  Lemma sum_edges_in s f : proper G s = true ->
    sum f (edges_in s) = sum (fun e => ⟦holds_edge s e⟧ * f e) all_edges.
  Proof.
    intro S. unfold edges_in. rewrite sum_all_edges, sum_gather, (sum_members G o s O S).
    unfold pairs. rewrite sum_prod. apply sum_ext. intros u Hu%in_vertices%is_vertex_spec.
    cbv zeta. rewrite sum_gather, sum_heads; [|easy|unfold kept; cbn [fst snd]; now intros v ->].
    rewrite <- sum_scale. apply sum_ext. intros v _. unfold inside, holds_edge, edge_of. rewrite Hu. cbn [fst snd tail head].
    destruct (kept _), (covers s (place o v)); sums; lia.
  Qed.

  Lemma edges_in_all s : proper G s = true -> forall f, (forall e, 0 <= f e) -> sum f (edges_in s) <= sum f all_edges.
  Proof. intros S f F. rewrite sum_edges_in by easy. apply sum_le. intros e _. specialize (F e). nia. Qed.

  Lemma back_edges_ok : back_edges = sum is_back all_edges.
  Proof.
    unfold back_edges. rewrite over_arcs_pairs, sum_all_edges by easy. apply sum_ext. intros [u v] _.
    pose proof (weight_nonneg G W u v). unfold kept, is_back. cbn [fst snd edge_of tail head].
    destruct (_ =? _) eqn:?; nia.
  Qed.

  Theorem stretches_bound_ok bound parts b P : stretches_bound bound parts = Ok b -> fits P all_edges ->
    (forall s p c Q, proper G s = true -> bound (edges_in s) p = Ok c -> incl Q P -> fits Q (edges_in s) -> size Q <= c) ->
    size P <= b.
  Proof.
    unfold stretches_bound. intros H F Sound. passed H as Turn. gave H gains as Each. injection H as <-.
    apply each_ok in Each as [<- Each]. set (l := map fst (map fst gains)) in *.
    unfold size. rewrite (sum_le _ _ P (fun c Hc => within_or_outside l c Turn (fits_closed _ _ _ F Hc))), sum_add.
    rewrite (fits_sum _ P all_edges F).
    2:{ intro e. pose proof (in_turn_once l (tail e) (head e) 0 Turn). unfold is_back, holds_edge. nia. }
    rewrite (sum_ext (fun e => is_back e * _) (fun e => is_back e - sum (fun s => ⟦holds_edge s e⟧ * is_back e) l)).
    2:{ intros e _. rewrite (sum_ext (fun s => _ * _) (fun s => is_back e * ⟦holds_edge s e⟧)), sum_scale; lia. }
    rewrite sum_sub, back_edges_ok, (sum_swap _ P), (sum_swap _ all_edges).
    enough (sum (fun s => sum (fun c => ⟦forallb (holds_edge s) c⟧) P -
                          sum (fun e => ⟦holds_edge s e⟧ * is_back e) all_edges) l <= sum snd gains)
      by (rewrite sum_sub in *; lia).
    unfold l. rewrite !sum_map. apply sum_le. intros [[s p] gain] H%Each. cbn [fst snd].
    passed H as S. gave H c as Bound. injection H as <-. rewrite sum_edges_in by easy. apply Z.sub_le_mono_r.
    rewrite <- (Sound s p c (filter (forallb (holds_edge s)) P) S Bound (incl_filter _ _)).
    - unfold size. rewrite sum_filter. apply sum_le. lia.
    - split; [eapply incl_Forall; [apply incl_filter|apply F]|]. intro x.
      rewrite sum_edges_in, <- (fits_sum _ P all_edges F), sum_filter by (easy || unfold is; nia).
      apply sum_le. intros d _. rewrite <- sum_scale. apply sum_le. intros e He.
      destruct (forallb _ d) eqn:All; [rewrite forallb_forall in All; now rewrite All|unfold is; nia].
  Qed.

  (** The cycles of a packing, as closed walks. *)
  Definition walk_of (c : list Z) := map edge_of (steps c).

  Lemma walk_of_closed c : c <> [] -> closed (walk_of c).
  Proof.
    destruct c as [|a l]; [easy|]. intros _. split; [now destruct l|]. exists (place o a).
    unfold walk_of, steps. generalize a at 3 4. revert a. induction l; intros; cbn; [easy|]. split; [easy|apply IHl].
  Qed.

  Lemma packing_fits cycles : packing G cycles ->
    (forall k, In k (flat_map steps cycles) -> keep (fst k) (snd k) = true) -> fits (map walk_of cycles) all_edges.
  Proof.
    intros P Keep. pose proof (packing_arcs _ _ P) as A. destruct P as [C D]. split.
    - apply Forall_map. revert C. apply Forall_impl. intros c [? _]. now apply walk_of_closed.
    - intro x. unfold all_edges, walk_of. rewrite !sum_map.
      erewrite sum_ext by (intros; apply sum_map). rewrite <- (sum_flat_map (fun k => is x (edge_of k))).
      apply sum_subset_le; [easy|apply NoDup_filter, NoDup_pairs| |unfold is; lia].
      rewrite Forall_forall in A. intros [u v] Hk. destruct (A _ Hk) as (? & ? & ?). apply Keep in Hk.
      apply filter_In. split; [now apply in_pairs|unfold kept; cbn [fst snd] in *; lia].
  Qed.
End Stretches.
