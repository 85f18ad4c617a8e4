(** The rules for triangles: weights under which none is light, and a split on which triangle takes an arc. *)

From Tourpack Require Export Parts.

Definition leaving (w : edge -> Z) (E : list edge) := group tail (fun e => (head e, w e)) E.

(** Tries each triangle a -> b -> c -> a in which a comes first. *)
Definition no_light_triangle (w : edge -> Z) (E : list edge) (D : Z) :=
  let into := entering w E in
  forallb (fun '(a, out) =>
    let first := table_of out in
    forallb (fun '(b, ab) => get D first b <=? ab) out &&
    forallb (fun '(c, ca) =>
      (c <? a) || (D <=? ca) ||
      forallb (fun '(b, bc) => (b <? a) || (D <=? ca + bc) || (D <=? ca + bc + get D first b)) (get [] into c))
    (get [] into a))
  (items (leaving w E)).

Lemma two_edges (t : list edge) : size t = 2 -> exists f g, t = [f; g].
Proof. destruct t as [|f [|g [|h t]]]; [| |eauto|pose proof (size_nonneg t)]; sums; lia. Qed.

Lemma no_light_triangle_ok w E D c : (forall e, 0 <= w e) -> no_light_triangle w E D = true ->
  closed c -> size c = 3 -> incl c E -> D <= sum w c.
Proof.
  unfold no_light_triangle. rewrite forallb_forall. intros Hw Checked C Three Hin.
  destruct (lowest_edge c (proj1 C)) as (e & He & Low). destruct (rotate c e C He) as (t & Walk & Ht & Hsum).
  destruct (two_edges t) as (f & g & ->); [unfold size in *; rewrite Hsum in Three; lia|].
  apply incl_cons_inv in Ht as [Hf [Hg _]%incl_cons_inv]. destruct Walk as (Ef & Eg & Ee). cbn in Ee.
  pose proof (in_group tail (fun e => (head e, w e)) E e (Hin e He)) as InE.
  pose proof (in_group head (fun e => (tail e, w e)) E f (Hin f Hf)) as InF.
  pose proof (in_group head (fun e => (tail e, w e)) E g (Hin g Hg)) as InG. rewrite Ee in InG. rewrite <- Eg in InF.
  unfold get in InE. destruct (find _ (tail e)) as [out|] eqn:Found; [|easy].
  apply in_items, Checked, andb_prop in Found as [First Rest]. rewrite forallb_forall in First, Rest.
  apply First in InE. apply Rest in InG. apply Low in Hf, Hg. pose proof (Hw e). pose proof (Hw f).
  rewrite Hsum. sums. apply orb_prop in InG as [|InG]; [lia|].
  rewrite forallb_forall in InG. apply InG in InF. rewrite Ef in *. lia.
Qed.

Definition named (k : pair) (e : edge) := same (name e) k.

Definition triangles_on (k : pair) (E : list edge) : list (edge * edge * edge) :=
  let from := group tail (fun e => e) E in
  gather (fun e =>
    gather (fun f => gather (fun g => if head g =? tail e then [(e, f, g)] else []) (get [] from (head f)))
           (get [] from (head e)))
  (select (named k) E).

Fixpoint triangles_in (depth : nat) (E : list edge) (p : weights_proof) : result Z :=
  match depth, p with
  | O, _ => Refused "a proof is nested too deeply" []
  | S depth, Weights D entries split =>
      t <- weigh entries ;;
      let w := weight_of t in
      need (0 <? D) && no_light_triangle w E D otherwise "a triangle weighs less than #" with [D] ;;
      let W := sum snd entries in
      match split with
      | None => Ok (W / D)
      | Some (k, without, children) =>
          let choices := triangles_on k E in
          need names_only children (map (fun '(_, f, _) => snd (name f)) choices)
          otherwise "a split lists a vertex that makes no triangle, or lists one twice" ;;
          let child := table_of children in
          unused <- match without with
                    | Some q => triangles_in depth (select (fun e => negb (named k e)) E) q
                    | None => Ok ((W - weight_in t k) / D)
                    end ;;
          largest (fun '(e, f, g) =>
            b <- match find child (snd (name f)) with
                 | Some q => triangles_in depth (less (less (less E e) f) g) q
                 | None => Ok ((W - (w e + w f + w g)) / D)
                 end ;;
            Ok (1 + b)) choices unused
      end
  end.

Notation uses k := (sum (fun e => ⟦named k e⟧)).

(** Edges with different names weigh at most what the entries list. *)
Lemma weigh_total entries t l : weigh entries = Ok t -> (forall k, uses k l <= 1) -> sum (weight_of t) l <= sum snd entries.
Proof.
  intros [Hw Nonneg]%weigh_ok Once. unfold weight_of. erewrite sum_ext by (intros; apply Hw).
  rewrite sum_swap. apply sum_le. intros [k x] ?%Nonneg. specialize (Once k). cbn [fst snd] in *.
  rewrite (sum_ext _ (fun e => x * ⟦named k e⟧)), sum_scale; [nia|]. intros. unfold named, same. nia.
Qed.

Theorem triangles_in_ok depth : forall E p b P, triangles_in depth E p = Ok b ->
  fits P E -> (forall c, In c P -> size c = 3) -> (forall k, sum (uses k) P <= 1) -> size P <= b.
Proof.
  induction depth as [|depth IH]; intros E [D entries split] b P H F Three Once; [easy|]. cbn [triangles_in] in H.
  gave H t as Weighed. passed H as Checked. apply andb_prop in Checked as [HD%Z.ltb_lt Checked].
  assert (Heavy : forall c, In c P -> D <= sum (weight_of t) c).
  { intros c Hc. eapply no_light_triangle_ok; eauto using fits_closed, fits_incl. intro. eapply weigh_nonneg, Weighed. }
  assert (Total : sum (sum (weight_of t)) P <= sum snd entries).
  { rewrite <- sum_concat. apply weigh_total; [easy|]. intro. now rewrite sum_concat. }
  destruct split as [[[k without] children]|]; [|injection H as <-; now apply (heavy_cycles (weight_of t))].
  passed H as Children. gave H unused as Unused. apply largest_ok in H as [Hunused Cases].
  destruct (Z_lt_dec 0 (sum (uses k) P)) as [(c & Hc & (e & He & Named)%sum_positive)%sum_positive|Free].
  - (* Some triangle e, f, g takes the arc. *)
    destruct (take_out P e (proj1 F)) as (rest & Q & Walk & HQ & -> & (d & ?%Three & ?) & Hsum).
    { apply copies_in in He. apply (sum_term (copies e)) in Hc; [lia|]. intros. apply copies_nonneg. }
    destruct (two_edges rest) as (f & g & ->); [lia|]. destruct Walk as (Ef & Eg & Ee). cbn in Ee.
    assert (Room : forall x, copies x [e; f; g] + sum (copies x) Q <= copies x E).
    { intro x. rewrite <- (proj2 F), Hsum. sums. lia. }
    destruct (room_left (fun _ => 0) _ _ _ (fun _ => Z.le_refl 0) Room) as [_ Hin].
    destruct (Cases (e, f, g)) as (y & Case & <-).
    { apply in_gather. exists e. split; [apply in_select; split; [auto with datatypes|lia]|].
      apply in_gather. exists f. split; [rewrite <- Ef; apply (in_group tail (fun e => e)); auto with datatypes|].
      apply in_gather. exists g. split; [rewrite <- Eg; apply (in_group tail (fun e => e)); auto with datatypes|].
      rewrite Ee, Z.eqb_refl. now left. }
    gave Case others as Others. injection Case as <-. apply Z.add_le_mono_l. destruct (find _ _) as [q|].
    + apply (IH _ _ _ _ Others); [split|auto|].
      * eapply incl_Forall; [eassumption|apply F].
      * intro x. specialize (Room x). pose proof (copies_less x E e). pose proof (copies_less x (less E e) f).
        pose proof (copies_less x (less (less E e) f) g). sums. lia.
      * intro j. rewrite <- (Once j), Hsum. sums. lia.
    + injection Others as <-. apply (heavy_cycles (weight_of t)); auto. rewrite Hsum in Total. sums. lia.
  - (* No triangle takes it. *)
    rewrite <- Hunused. destruct without as [q|].
    + apply (IH _ _ _ _ Unused); auto. split; [apply F|]. intro x. rewrite select_filter, sum_rev, sum_filter.
      rewrite <- (fits_sum _ P E F) by (unfold is; nia).
      enough (sum (copies x) P <= sum (sum (fun e => ⟦negb (named k e)⟧ * is x e)) P + sum (uses k) P) by lia.
      rewrite <- sum_add. apply sum_le. intros. rewrite <- sum_add. apply sum_le. unfold is. intros e _.
      destruct (named k e); cbn [negb]; lia.
    + injection Unused as <-. apply (heavy_cycles (weight_of t)); auto.
      pose (spare := {| name := k; tail := 0; head := 0 |}).
      enough (H : sum (weight_of t) (spare :: concat P) <= sum snd entries).
      { rewrite sum_cons, sum_concat in H. unfold weight_of at 1 in H. cbn [name spare] in H. lia. }
      apply weigh_total; [easy|]. intro j. rewrite sum_cons, sum_concat. specialize (Once j).
      unfold named at 1. cbn [name spare]. destruct (same_spec k j) as [<-|]; lia.
Qed.

Definition triangles_bound (G : indexed) (o : order) (parts : list (stretch * stretch_proof)) : result Z :=
  stretches_bound G o (fun u v => negb (u =? v))
    (fun E p => match p with Degrees => Ok (degrees_bound E) | ByWeights p => triangles_in most_levels E p end) parts.

Theorem triangles_bound_ok G o parts b : well_indexed G -> well_ordered G o ->
  triangles_bound G o parts = Ok b -> holds G (Nu3AtMost b).
Proof.
  intros W O Bound cycles [Packing Three]. rewrite Forall_forall in Three.
  replace (size cycles) with (size (map (walk_of o) cycles)) by apply size_map.
  assert (Three' : forall d, In d (map (walk_of o) cycles) -> size d = 3).
  { intros d (c & <- & <-%Three)%in_map_iff. rewrite <- (size_steps c). apply size_map. }
  apply (stretches_bound_ok _ _ _ W O _ _ _ _ Bound).
  - apply packing_fits; [easy|]. intros k (c & Hc & Hk)%in_flat_map.
    destruct Packing as [C _]. rewrite Forall_forall in C. destruct (C c Hc) as (_ & D & _). apply Three in Hc.
    destruct c as [|x [|y [|z [|? c]]]]; try pose proof (size_nonneg c); sums; try lia.
    rewrite !NoDup_cons_iff in D. cbn in D, Hk. destruct Hk as [<-|[<-|[<-|[]]]]; cbn; lia.
  - intros s [|p] c Q S H HQ FQ.
    + injection H as <-. apply degrees_bound_ok; [easy|]. now intros d ->%HQ%Three'.
    + apply (triangles_in_ok _ _ _ _ _ H FQ); [auto|]. intro k.
      assert (Nonneg : forall e, 0 <= ⟦named k e⟧) by (intro; lia).
      rewrite (fits_sum _ _ _ FQ Nonneg), (edges_in_all G o _ W O s S _ Nonneg), sum_all_edges.
      transitivity (sum (fun j => ⟦same j k⟧) (pairs G)); [apply sum_le; unfold named; cbn [name edge_of]; nia|].
      induction (NoDup_pairs G) as [|j l Hj _ IH]; sums; [lia|]. destruct (same_spec j k) as [->|]; [|lia].
      rewrite sum_zero; [lia|]. intros j ?. destruct (same_spec j k); [congruence|easy].
Qed.
