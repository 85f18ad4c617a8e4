(** The rule of the split: in a packing, an edge is either unused or followed by an edge that leaves its head. *)

From Tourpack Require Export Weights.

Definition is_loop (e : edge) := tail e =? head e.
Definition follows (e f : edge) := (tail f =? head e) && negb (is_loop f).
Definition join (E : list edge) (e f : edge) :=
  {| name := name e; tail := tail e; head := head f |} :: less (less E e) f.

Fixpoint cycles_bound (search : path_search) (depth : nat) (E : list edge) (p : weights_proof) : result Z :=
  match depth, p with
  | O, _ => Refused "a proof is nested too deeply" []
  | S depth, Weights D entries split =>
      t <- weigh entries ;;
      need sum (fun e => ⟦has2 t (name e)⟧) E =? size entries otherwise "a weight is not on an arc of its stretch" ;;
      let w := weight_of t in
      let into := entering w E in
      need (0 <? D) && no_light_cycle search into D otherwise "a cycle weighs less than #" with [D] ;;
      let W := sum w E in
      match split with
      | None => Ok (W / D)
      | Some (k, without, children) =>
          match List.find (fun e => same (name e) k && negb (is_loop e)) E with
          | None => Refused "a split is not on an arc of its stretch" []
          | Some e =>
              let next := select (follows e) E in
              need names_only children (map (fun f => snd (name f)) next)
              otherwise "a split lists an arc that cannot follow, or lists one twice" ;;
              match distances search into (tail e) 0 (W + 1) 0 with
              | None => Refused "the search for shortest paths went wrong" []
              | Some back =>
                  let child := table_of children in
                  unused <- match without with
                            | Some q => cycles_bound search depth (less E e) q
                            | None => Ok ((W - w e) / D)
                            end ;;
                  need forallb (fun f => 0 <=? tail f) E otherwise "a place is negative" ;;
                  largest (fun f => match find child (snd (name f)) with
                                    | Some q => cycles_bound search depth (join E e f) q
                                    | None => Ok (1 + (W - (w e + w f + back (head f))) / D)
                                    end) next unused
              end
          end
      end
  end.

(** A walk between two different vertices may as well start with an edge that is no loop. *)
Lemma skip_loops t a b : walk a t b -> a <> b ->
  exists loops f rest, t = loops ++ f :: rest /\ tail f = a /\ is_loop f = false /\ walk (head f) rest b.
Proof.
  intros H N. induction t as [|f t IH]; [easy|]. destruct H as [Hf H]. destruct (is_loop f) eqn:L.
  - destruct IH as (loops & g & rest & -> & ?); [unfold is_loop in L; now replace a with (head f) by lia|].
    now exists (f :: loops), g, rest.
  - now exists [], f, t.
Qed.

(** The two cases of a split, as facts about packings. *)
Lemma unused_or_followed P E e : fits P E -> In e E -> is_loop e = false ->
  (forall x, is x e + sum (copies x) P <= copies x E) \/
  exists f t Q, follows e f = true /\ walk (head f) t (tail e) /\ incl Q P /\ size P = 1 + size Q /\
                forall x, copies x (e :: f :: t) + sum (copies x) Q <= copies x E.
Proof.
  intros [C F] He%copies_in L. destruct (Z_lt_dec 0 (sum (copies e) P)) as [Used|].
  - right. destruct (take_out P e C Used) as (t & Q & Walk & ? & ? & _ & Hsum).
    apply skip_loops in Walk as (loops & f & rest & -> & ? & ? & ?); [|unfold is_loop in L; lia].
    exists f, rest, Q. repeat split; try easy; [unfold follows; lia|].
    intro x. rewrite <- F, Hsum. pose proof (copies_nonneg x loops). sums. lia.
  - left. intro x. specialize (F x). destruct (is_cases x e) as [[<- ?]|]; lia.
Qed.

Lemma room_left w l P E : (forall e, 0 <= w e) -> (forall x, copies x l + sum (copies x) P <= copies x E) ->
  sum (sum w) P <= sum w E - sum w l /\ incl l E.
Proof.
  intros Hw H. split.
  - enough (sum w (l ++ concat P) <= sum w E) by (sums; rewrite sum_concat in *; lia).
    apply fewer_copies; [easy|]. intro x. now rewrite sum_app, sum_concat.
  - intros x Hx%copies_in. apply copies_in. specialize (H x). pose proof (all_copies_nonneg x P). lia.
Qed.

Theorem cycles_bound_ok search depth : forall E p b, cycles_bound search depth E p = Ok b -> at_most E b.
Proof.
  induction depth as [|depth IH]; intros E [D entries split] b H P F; [easy|]. cbn [cycles_bound] in H.
  gave H t as Weighed. passed H as Named. passed H as Checked. apply andb_prop in Checked as [HD%Z.ltb_lt Checked].
  set (w := weight_of t) in *. assert (Hw : forall e, 0 <= w e) by (intro; eapply weigh_nonneg, Weighed).
  assert (Heavy : forall c, In c P -> D <= sum w c).
  { intros c Hc. eapply no_light_cycle_ok; eauto using fits_closed, fits_incl. }
  destruct split as [[[k without] children]|]; [|injection H as <-; apply (heavy_cycles w); auto using fits_sum].
  destruct (List.find _ E) as [e|] eqn:Found; [|easy]. apply find_some in Found as [He [_ L%negb_true_iff]%andb_prop].
  passed H as Children. destruct (distances _ _ _ _ _ _) as [back|] eqn:Back; [|easy].
  gave H unused as Unused. passed H as Places. apply largest_ok in H as [Hunused Cases].
  destruct (unused_or_followed P E e F He L) as [Room|(f & rest & Q & Hf & Walk & HQ & -> & Room)].
  - rewrite <- Hunused. destruct without as [q|].
    + apply (IH _ _ _ Unused). split; [apply F|]. intro x. specialize (Room x). pose proof (copies_less x E e). lia.
    + injection Unused as <-. apply (heavy_cycles w); auto. apply (room_left w [e]); auto.
  - destruct (room_left w _ _ _ Hw Room) as [Light [_ [HfE Hrest]%incl_cons_inv]%incl_cons_inv].
    destruct (Cases f) as (y & Case & <-); [now apply in_select|]. destruct (find _ _) as [q|].
    + pose (joined := {| name := name e; tail := tail e; head := head f |}).
      rewrite <- (IH _ _ _ Case ((joined :: rest) :: Q)); [sums; lia|]. split.
      * constructor; [split; [easy|now exists (tail e)]|]. eapply incl_Forall; [eassumption|apply F].
      * intro x. specialize (Room x). pose proof (copies_less x E e). pose proof (copies_less x (less E e) f).
        unfold join. fold joined. sums. lia.
    + injection Case as <-. apply Z.add_le_mono_l, (heavy_cycles w); auto.
      destruct (distances_ok _ _ _ Hw _ _ _ _ _ Back _ _ Walk Hrest) as [? _]; [|sums; lia].
      rewrite forallb_forall in Places. intros x ?%Hrest%Places. lia.
Qed.
