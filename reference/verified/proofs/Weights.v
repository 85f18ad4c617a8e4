(** The rule of weights: if no cycle weighs less than D, and all arcs weigh W, there are at most W / D cycles.
    Shortest paths are found outside, by any method. Their lengths are checked to be potentials. *)

From Tourpack Require Export Trails.

(** [search into target lowest limit] should list the vertices from [lowest] up that are nearer to the target
    than [limit], each with its distance. [into v] has the tail and weight of each edge that enters v. *)
Definition path_search := (Z -> list (Z * Z)) -> Z -> Z -> Z -> list (Z * Z).

Definition weight_of (t : grid Z) (e : edge) := weight_in t (name e).
Definition entering (w : edge -> Z) (E : list edge) := group head (fun e => (tail e, w e)) E.

Section Potentials.
  Variables (search : path_search) (into : table (list (Z * Z))).

  (** Lower bounds on the distances to the target, if they hold and no way round to it is lighter than [round]. *)
  Definition distances (target lowest limit round : Z) : option (Z -> Z) :=
    let found := table_of (search (get [] into) target lowest limit) in
    let feasible '(v, dv) :=
      forallb (fun '(u, w) =>
        (u <? lowest) ||
        let through := dv + w in
        (limit <=? through) || ((get limit found u <=? through) && (negb (u =? target) || (round <=? through))))
      (get [] into v) in
    if (get limit found target <=? 0) && (round <=? limit) && forallb feasible (items found)
    then Some (fun v => Z.min limit (get limit found v)) else None.

  Definition no_light_cycle (D : Z) :=
    forallb (fun '(v, _) => if distances v v D D then true else false) (items into).
End Potentials.

Section Soundness.
  Variables (search : path_search) (w : edge -> Z) (E : list edge).
  Hypothesis nonneg : forall e, 0 <= w e.

  Lemma distances_ok target lowest limit round d :
    distances search (entering w E) target lowest limit round = Some d ->
    forall t a, walk a t target -> incl t E -> (forall e, In e t -> lowest <= tail e) ->
    d a <= sum w t /\ (a = target -> t <> [] -> round <= sum w t).
  Proof.
    unfold distances. set (found := table_of _). destruct (_ && _) eqn:Checked; [|easy]. intros [= <-].
    apply andb_prop in Checked as [Ends Feasible]. rewrite forallb_forall in Feasible.
    induction t as [|e t IH]; cbn [walk]; intros a Walk Hin Low; sums; [subst; split; [lia|easy]|].
    destruct Walk as [<- Walk]. apply incl_cons_inv in Hin as [He Hin].
    destruct (IH _ Walk Hin) as [Rest _]; [auto with datatypes|]. clear IH.
    specialize (nonneg e). specialize (Low e (or_introl eq_refl)).
    unfold get in Rest. destruct (find found (head e)) as [dv|] eqn:Found; cbn [or_else] in Rest; [|lia].
    apply in_items, Feasible in Found. rewrite forallb_forall in Found.
    specialize (Found _ (in_group head (fun e => (tail e, w e)) E e He)). cbv beta iota in Found. lia.
  Qed.

  Lemma no_light_cycle_ok D c : no_light_cycle search (entering w E) D = true -> closed c -> incl c E -> D <= sum w c.
  Proof.
    unfold no_light_cycle. rewrite forallb_forall. intros Checked C Hin.
    destruct (lowest_edge c (proj1 C)) as (e & He & Low). destruct (rotate c e C He) as (t & Walk & Ht & ->).
    assert (Round : walk (tail e) (e :: t) (tail e)) by easy.
    assert (Hc : incl (e :: t) c) by now apply incl_cons.
    assert (exists last, In last E /\ head last = tail e) as (last & Hlast & Enters).
    { destruct (@exists_last _ (e :: t)) as (l & last & Eq); [easy|]. rewrite Eq in *. exists last.
      apply walk_app in Round as (? & _ & _ & ?). split; [apply Hin, Hc, in_elt|easy]. }
    apply (in_group head (fun e => (tail e, w e))) in Hlast. rewrite Enters in Hlast. unfold get in Hlast.
    destruct (find _ _) eqn:Found; [|easy]. apply in_items, Checked in Found.
    destruct (distances _ _ _ _ _ _) eqn:Dist; [|easy].
    rewrite <- sum_cons. eapply (distances_ok _ _ _ _ _ Dist _ _ Round); auto; [eapply incl_tran; eassumption|easy].
  Qed.
End Soundness.

Lemma heavy_cycles (w : edge -> Z) D P room : 0 < D ->
  (forall c, In c P -> D <= sum w c) -> sum (sum w) P <= room -> size P <= room / D.
Proof. intros ? Heavy H. apply Z.div_le_lower_bound; [easy|]. rewrite <- H, <- sum_const. now apply sum_le. Qed.
