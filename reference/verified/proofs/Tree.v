(** The rule of the branch: every ranking reaches one leaf, and has all the pairs that were fixed on the way. *)

From Tourpack Require Export Leaf.

Inductive tree := Leaf (l : leaf) | Branch (u v : Z) (before after : tree).
Record tree_proof := { tree_cuts : list (Z * cut); root : tree }.

(** Fixes u before v, and all that follows by transitivity. *)
Definition fix_pair (fixed : grid unit) (u v : Z) : grid unit :=
  let all := items2 fixed in
  let earlier := u :: gather (fun '(a, b, _) => if b =? u then [a] else []) all in
  let later := v :: gather (fun '(a, b, _) => if a =? v then [b] else []) all in
  fold_left (fun t k => update2 t k (fun _ => tt)) (list_prod earlier later) fixed.

Definition is_free (fixed : grid unit) (k : pair) := negb (has2 fixed k || has2 fixed (flip k)).

Definition with_fixed (fixed : grid unit) (p : prices) := base p + sum (fun e => extra p (fst e)) (items2 fixed).

Section Tree.
  Variables (g : graph) (here : Z -> bool).

  (** The least that [judge] makes of any leaf. *)
  Fixpoint descend (judge : grid unit -> prices -> result Z) cuts (fixed : grid unit) (t : tree) : result Z :=
    match t with
    | Leaf l => p <- price_leaf g here cuts l ;; judge fixed p
    | Branch u v before after =>
        need here u && here v && negb (u =? v) && is_free fixed (u, v)
        otherwise "a branch is not on a free pair of its stretch" ;;
        a <- descend judge cuts (fix_pair fixed u v) before ;;
        b <- descend judge cuts (fix_pair fixed v u) after ;;
        Ok (Z.min a b)
    end.

  Definition judge_tree judge (p : tree_proof) : result Z :=
    derived <- each (fun c => derive here (snd c)) (tree_cuts p) ;;
    descend judge (table_of (gather (fun e => [(fst (fst e), snd e)]) derived)) empty (root p).

  Definition tree_bound := judge_tree (fun fixed p => Ok (div_up (with_fixed fixed p) (times p))).

  Variable r : Z -> Z.
  Hypotheses (Here : forall v, here v = true -> vertex g v) (R : ranking g r).

  Definition agrees (fixed : grid unit) :=
    forall u v, has2 fixed (u, v) = true -> here u = true /\ here v = true /\ r u < r v.

  Lemma fixed_item (fixed : grid unit) k x : In (k, x) (items2 fixed) -> has2 fixed k = true.
  Proof. unfold has2. now intros ->%in_items2. Qed.

  Lemma fix_pair_agrees fixed u v : agrees fixed -> here u = true -> here v = true -> r u < r v ->
    agrees (fix_pair fixed u v).
  Proof.
    intros A Hu Hv Lt. unfold fix_pair. apply fold_invariant; [|easy].
    intros t [a b] [Ha Hb]%in_prod_iff At x y. unfold has2. rewrite find2_update.
    destruct (same_spec (a, b) (x, y)) as [[= <- <-]|]; [intros _|apply At].
    enough ((here a = true /\ r a <= r u) /\ (here b = true /\ r v <= r b)) by lia. split.
    - destruct Ha as [<-|([[i j] ?] & ?%fixed_item%A & Ha)%in_gather]; [lia|].
      destruct (Z.eqb_spec j u) as [->|]; [destruct Ha as [<-|[]]; lia|easy].
    - destruct Hb as [<-|([[i j] ?] & ?%fixed_item%A & Hb)%in_gather]; [lia|].
      destruct (Z.eqb_spec i v) as [->|]; [destruct Hb as [<-|[]]; lia|easy].
  Qed.

  Theorem judge_tree_ok judge proof b : judge_tree judge proof = Ok b ->
    exists fixed p c, agrees fixed /\ prices_hold g here r p /\ judge fixed p = Ok c /\ b <= c.
  Proof.
    unfold judge_tree. intro H. gave H derived as Each. apply each_ok in Each as [_ Each]. set (cuts := table_of _) in H.
    assert (Cuts : forall j i, find cuts j = Some i -> satisfies r i).
    { intros j i ([c ?] & ?%Each & [[= _ <-]|[]])%find_table_of%in_gather. eapply derive_ok; eassumption. }
    assert (A : agrees empty) by easy. revert b A H. generalize (@empty (table unit)).
    induction (root proof) as [l|u v before IHbefore after IHafter]; cbn [descend]; intros fixed b A H.
    - gave H p as Priced. exists fixed, p, b. eauto 6 using price_leaf_ok, Z.le_refl.
    - passed H as Free. gave H x as Before. gave H y as After. injection H as <-.
      assert (here u = true /\ here v = true /\ u <> v) as (Hu & Hv & N) by lia.
      pose proof (proj2 R u v (Here u Hu) (Here v Hv)). destruct (Z_lt_dec (r u) (r v)).
      + apply IHbefore in Before as (f & p & c & ? & ? & ? & ?); [|now apply fix_pair_agrees].
        exists f, p, c. intuition lia.
      + apply IHafter in After as (f & p & c & ? & ? & ? & ?); [|apply fix_pair_agrees; easy || lia].
        exists f, p, c. intuition lia.
  Qed.

  (** The fixed pairs pay their extra, and so do any others that the ranking has. *)
  Lemma with_fixed_ok fixed p others : agrees fixed -> prices_hold g here r p -> NoDup others ->
    (forall k, In k others -> In k (region g here) /\ has2 fixed k = false) ->
    with_fixed fixed p + sum (fun k => extra p k * forward r k) others <= times p * paid g here r.
  Proof.
    intros A (_ & Extra & <-) D Others. unfold with_fixed.
    rewrite <- (sum_subset_le _ (map fst (items2 fixed) ++ others) (region g here)).
    - rewrite sum_app, sum_map, Z.add_assoc. apply Z.add_le_mono_r, Z.add_le_mono_l, sum_le.
      intros [[u v] x] ?%fixed_item%A. unfold forward. cbn [fst snd]. nia.
    - apply NoDup_app. repeat split; [apply NoDup_items2|easy|].
      intros k ([j x] & <- & ?%fixed_item)%in_map_iff [_ ?]%Others. cbn in *. congruence.
    - apply NoDup_region.
    - intros k [([[u v] x] & <- & ?%fixed_item%A)%in_map_iff|?%Others]%in_app_or; [now apply in_region|easy].
    - intros k _. specialize (Extra k). unfold forward. nia.
  Qed.

  Theorem tree_bound_ok proof b : tree_bound proof = Ok b -> b <= paid g here r.
  Proof.
    intros (fixed & p & c & A & P & [= <-] & ->)%judge_tree_ok. apply div_up_le; [apply P|].
    rewrite <- (with_fixed_ok fixed p [] A P); [sums; lia|constructor|easy].
  Qed.
End Tree.
