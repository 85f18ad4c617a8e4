(** Tables keyed by an integer, and grids keyed by a pair. A table is a digital search tree with four children a node. *)

From Tourpack Require Export Result.

Inductive quarter := Q0 | Q1 | Q2 | Q3.

(** The way to a key is by its digits in base 4. No proof depends on what these two compute. *)
Definition digit (h : Z) := if Z.testbit h 1 then (if Z.odd h then Q3 else Q2) else (if Z.odd h then Q1 else Q0).
Definition other_digits (h : Z) := Z.shiftr h 2.

Section Table.
  Context {A : Type}.

  Inductive search_tree := Tip | Node (key : Z) (value : A) (a b c d : search_tree).

  Fixpoint lookup t k h :=
    match t with
    | Tip => None
    | Node j x a b c d =>
        if j =? k then Some x
        else lookup (match digit h with Q0 => a | Q1 => b | Q2 => c | Q3 => d end) k (other_digits h)
    end.

  Fixpoint alter t k h (f : option A -> A) :=
    match t with
    | Tip => Node k (f None) Tip Tip Tip Tip
    | Node j x a b c d =>
        if j =? k then Node k (f (Some x)) a b c d
        else match digit h with
             | Q0 => Node j x (alter a k (other_digits h) f) b c d
             | Q1 => Node j x a (alter b k (other_digits h) f) c d
             | Q2 => Node j x a b (alter c k (other_digits h) f) d
             | Q3 => Node j x a b c (alter d k (other_digits h) f)
             end
    end.

  Fixpoint listing t rest :=
    match t with
    | Tip => rest
    | Node j x a b c d => (j, x) :: listing a (listing b (listing c (listing d rest)))
    end.

  Lemma lookup_same t k f : forall h, lookup (alter t k h f) k h = Some (f (lookup t k h)).
  Proof.
    induction t as [|j]; intro h; cbn; [now rewrite Z.eqb_refl|].
    destruct (j =? k) eqn:E; [|destruct (digit h) eqn:D]; cbn; rewrite ?Z.eqb_refl, ?E, ?D; auto.
  Qed.

  Lemma lookup_other t k f i : k <> i -> forall h h', lookup (alter t k h f) i h' = lookup t i h'.
  Proof.
    intros N%Z.eqb_neq. induction t as [|j]; intros h h'; cbn; [rewrite N; now destruct (digit h')|].
    destruct (Z.eqb_spec j k) as [->|]; [cbn; now rewrite N|].
    destruct (digit h); cbn; destruct (j =? i), (digit h'); auto.
  Qed.

  Definition entry (k : Z) (found : option A) := match found with Some x => [(k, x)] | None => [] end.

  Lemma listing_app t : forall rest, listing t rest = listing t [] ++ rest.
  Proof.
    induction t as [|j x a IHa b IHb c IHc d IHd]; intro rest; cbn; [easy|].
    rewrite IHa, IHb, IHc, IHd. symmetry. now rewrite IHa, IHb, IHc, <- !app_assoc.
  Qed.

  Lemma listing_node j x a b c d :
    listing (Node j x a b c d) [] = [(j, x)] ++ listing a [] ++ listing b [] ++ listing c [] ++ listing d [].
  Proof. cbn. now rewrite (listing_app a), (listing_app b), (listing_app c). Qed.

  Definition replaces (old new l m : list (Z * A)) := exists a b, l = a ++ old ++ b /\ m = a ++ new ++ b.

  Lemma replaces_left old new l m r : replaces old new l m -> replaces old new (l ++ r) (m ++ r).
  Proof. intros (a & b & -> & ->). exists a, (b ++ r). now rewrite <- !app_assoc. Qed.

  Lemma replaces_right old new l m r : replaces old new l m -> replaces old new (r ++ l) (r ++ m).
  Proof. intros (a & b & -> & ->). exists (r ++ a), b. now rewrite <- !app_assoc. Qed.

  Lemma listing_alter t k f : forall h,
    replaces (entry k (lookup t k h)) [(k, f (lookup t k h))] (listing t []) (listing (alter t k h f) []).
  Proof.
    induction t as [|j]; intro h; cbn [lookup alter]; [now exists [], []|].
    destruct (Z.eqb_spec j k) as [->|]; [now eexists [], _|].
    destruct (digit h); rewrite !listing_node; auto 6 using replaces_left, replaces_right.
  Qed.

  (** The listing has just the entries that are found, each once. *)
  Definition tidy t := forall k, filter (fun e => fst e =? k) (listing t []) = entry k (lookup t k k).

  Lemma tidy_alter t k f : tidy t -> tidy (alter t k k f).
  Proof.
    intros H i. specialize (H i). destruct (listing_alter t k f k) as (a & b & E & ->).
    rewrite E in H. rewrite !filter_app in *. cbn. destruct (Z.eqb_spec k i) as [<-|N].
    - rewrite lookup_same. apply (f_equal (@length _)) in H. rewrite !app_length in H.
      destruct (filter _ a), (filter _ b), (lookup t k k); cbn in *; rewrite ?Z.eqb_refl in H; cbn in H; easy || lia.
    - rewrite lookup_other, <- H by easy. apply Z.eqb_neq in N. destruct (lookup t k k); cbn; now rewrite ?N.
  Qed.

  Definition table := { t | tidy t }.
  Definition empty : table := exist tidy Tip (fun _ => eq_refl).
  Definition find (t : table) k := lookup (proj1_sig t) k k.
  Definition update (t : table) k f : table := exist _ (alter (proj1_sig t) k k f) (tidy_alter _ k f (proj2_sig t)).
  Definition items (t : table) := listing (proj1_sig t) [].

  Definition or_else (default : A) (found : option A) := match found with Some x => x | None => default end.
  Definition get default t k := or_else default (find t k).
  Definition put t k x := update t k (fun _ => x).
  Definition has t k := match find t k with Some _ => true | None => false end.

  Lemma find_empty k : find empty k = None.
  Proof. easy. Qed.

  Lemma find_update t k f i : find (update t k f) i = if k =? i then Some (f (find t k)) else find t i.
  Proof. destruct (Z.eqb_spec k i) as [<-|]; [apply lookup_same|now apply lookup_other]. Qed.

  Lemma in_items t k x : In (k, x) (items t) <-> find t k = Some x.
  Proof.
    transitivity (In (k, x) (entry k (find t k))).
    - unfold find. rewrite <- (proj2_sig t k), filter_In. cbn. rewrite Z.eqb_refl. tauto.
    - destruct (find t k); cbn; intuition congruence.
  Qed.

  Lemma NoDup_items t : NoDup (map fst (items t)).
  Proof.
    apply (NoDup_count_occ Z.eq_dec). intro k.
    replace (count_occ _ _ k) with (length (filter (fun e => fst e =? k) (items t))).
    - unfold items. rewrite (proj2_sig t k). destruct (lookup _ k k); cbn; lia.
    - induction (items t) as [|e l IH]; cbn; [easy|]. destruct (Z.eq_dec _ k), (Z.eqb_spec (fst e) k); cbn; congruence.
  Qed.

  Lemma sum_update g t k f :
    sum g (items (update t k f)) =
    sum g (items t) + g (k, f (find t k)) - match find t k with Some x => g (k, x) | None => 0 end.
  Proof.
    unfold items, find. cbn. destruct (listing_alter (proj1_sig t) k f k) as (a & b & -> & ->).
    destruct (lookup _ k k); cbn [entry]; sums; lia.
  Qed.

  (** Where a key is listed twice, its last entry counts. *)
  Definition table_of (l : list (Z * A)) := fold_left (fun t e => put t (fst e) (snd e)) l empty.

  Lemma find_table_of l k x : find (table_of l) k = Some x -> In (k, x) l.
  Proof.
    unfold table_of. apply fold_invariant; [|easy]. intros t [j y] Hj IH. unfold put. rewrite find_update. cbn.
    destruct (Z.eqb_spec j k); [congruence|easy].
  Qed.
End Table.
Arguments table : clear implicits.
Global Opaque empty find update items.

Section Grid.
  Context {A : Type}.

  Definition grid := table (table A).
  Definition find2 (t : grid) (k : pair) := match find t (fst k) with Some row => find row (snd k) | None => None end.
  Definition update2 (t : grid) (k : pair) f : grid := update t (fst k) (fun row => update (or_else empty row) (snd k) f).
  Definition has2 t k := match find2 t k with Some _ => true | None => false end.
  Definition items2 (t : grid) : list (pair * A) :=
    gather (fun row => map (fun e => (fst row, fst e, snd e)) (items (snd row))) (items t).

  Lemma find2_update t k f i : find2 (update2 t k f) i = if same k i then Some (f (find2 t k)) else find2 t i.
  Proof.
    unfold find2, update2, same. rewrite find_update. destruct (Z.eqb_spec (fst k) (fst i)) as [<-|]; [|easy].
    rewrite find_update. now destruct (find t (fst k)).
  Qed.

  Lemma in_items2 t k x : In (k, x) (items2 t) <-> find2 t k = Some x.
  Proof.
    unfold items2, find2. rewrite in_gather. split.
    - intros ([u row] & Hu%in_items & ([v y] & [= <- <-] & Hv%in_items)%in_map_iff). cbn. now rewrite Hu.
    - destruct k as [u v]. cbn. destruct (find t u) as [row|] eqn:E; [|easy]. intro H.
      exists (u, row). rewrite in_items, in_map_iff. split; [easy|]. exists (v, x). now rewrite in_items.
  Qed.

  Lemma NoDup_items2 t : NoDup (map fst (items2 t)).
  Proof.
    unfold items2. rewrite gather_flat_map, map_rev. apply NoDup_rev.
    replace (map _ _) with (flat_map (fun row => map (Datatypes.pair (fst row)) (map fst (items (snd row)))) (items t)).
    - apply NoDup_tagged; intros; apply NoDup_items.
    - induction (items t); cbn; [easy|]. now rewrite map_app, !map_map, IHl.
  Qed.

  Lemma sum_update2 g t k f :
    sum g (items2 (update2 t k f)) =
    sum g (items2 t) + g (k, f (find2 t k)) - match find2 t k with Some x => g (k, x) | None => 0 end.
  Proof.
    destruct k as [u v]. unfold items2, update2, find2. rewrite !sum_gather, sum_update. cbn [fst snd].
    rewrite sum_map, sum_update. destruct (find t u); cbn [or_else fst snd]; rewrite ?sum_map.
    - lia.
    - rewrite find_empty. change (items (@empty A)) with (@nil (Z * A)). sums. lia.
  Qed.
End Grid.
Arguments grid : clear implicits.

(** [group key value l] has, under each key, the values of the items with that key. *)
Definition group {A B} (key : A -> Z) (value : A -> B) (l : list A) : table (list B) :=
  fold_left (fun t x => update t (key x) (fun old => value x :: or_else [] old)) l empty.

Lemma get_group {A B} key (value : A -> B) l k :
  get [] (group key value l) k = rev (map value (filter (fun x => key x =? k) l)).
Proof.
  unfold group, get. induction l as [|x l IH] using rev_ind; [easy|].
  rewrite fold_left_app, filter_app, map_app, rev_app_distr, <- IH. cbn. rewrite find_update.
  now destruct (Z.eqb_spec (key x) k) as [->|].
Qed.

Lemma in_group {A B} key (value : A -> B) l x : In x l -> In (value x) (get [] (group key value l) (key x)).
Proof. intro. rewrite get_group, <- in_rev. apply in_map, filter_In. split; [easy|lia]. Qed.

(** The first number that a list repeats. *)
Fixpoint repeated_after (seen : table unit) (l : list Z) : option Z :=
  match l with [] => None | x :: l => if has seen x then Some x else repeated_after (put seen x tt) l end.
Definition repeated := repeated_after empty.

Lemma not_repeated l : repeated l = None -> NoDup l.
Proof.
  enough (H : forall seen, repeated_after seen l = None -> NoDup l /\ forall x, In x l -> has seen x = false)
    by apply H.
  induction l as [|x l IH]; cbn; intros seen H; [now repeat constructor|].
  destruct (has seen x) eqn:E; [easy|]. apply IH in H as [Hl H]. unfold has, put in H. split.
  - constructor; [|easy]. intros Hx%H. now rewrite find_update, Z.eqb_refl in Hx.
  - intros y [<-|Hy%H]; [easy|]. rewrite find_update in Hy. now destruct (x =? y).
Qed.
