(** Finite sums, and list functions that need no stack. Most arguments of the other files are by counting. *)

From Coq Require Export Lia Morphisms ZifyBool.
From Tourpack Require Export Spec.

Arguments sum : simpl never.
Arguments Z.add : simpl never.
Arguments Z.sub : simpl never.
Arguments Z.mul : simpl never.

(** So that [rewrite] can use an inequality within a sum. *)
#[export] Instance add_monotone : Proper (Z.le ==> Z.le ==> Z.le) Z.add.
Proof. intros ? ? ? ? ? ?. lia. Qed.

(** 1 if b holds, and 0 otherwise. *)
Notation "⟦ b ⟧" := (Z.b2z b).

Lemma sum_nil {A} (f : A -> Z) : sum f [] = 0.
Proof. reflexivity. Qed.

Lemma sum_cons {A} (f : A -> Z) x l : sum f (x :: l) = f x + sum f l.
Proof.
  assert (H : forall a, fold_left (fun s x => s + f x) l a = a + sum f l).
  { unfold sum. induction l as [|y l IH]; intro a; cbn; [lia|]. rewrite IH, (IH (0 + _)). lia. }
  unfold sum at 1. cbn. rewrite H. lia.
Qed.

Lemma sum_app {A} (f : A -> Z) l m : sum f (l ++ m) = sum f l + sum f m.
Proof. induction l; cbn [app]; rewrite ?sum_cons, ?sum_nil; lia. Qed.

Ltac sums := unfold size in *; repeat (rewrite sum_cons in * || rewrite sum_app in * || rewrite sum_nil in * ).

Section Sums.
  Context {A : Type}.
  Implicit Types (f g : A -> Z) (l : list A).

  Lemma sum_le f g l : (forall x, In x l -> f x <= g x) -> sum f l <= sum g l.
  Proof. induction l; intro H; sums; [lia|]. apply Z.add_le_mono; auto with datatypes. Qed.

  Lemma sum_ext f g l : (forall x, In x l -> f x = g x) -> sum f l = sum g l.
  Proof. intro H. apply Z.le_antisymm; apply sum_le; intros x ?%H; lia. Qed.

  Lemma sum_zero f l : (forall x, In x l -> f x = 0) -> sum f l = 0.
  Proof. induction l; intro H; sums; [lia|]. rewrite H, IHl; auto with datatypes. Qed.

  Lemma sum_nonneg f l : (forall x, In x l -> 0 <= f x) -> 0 <= sum f l.
  Proof. intro H. rewrite <- (sum_zero (fun _ => 0) l) at 1 by easy. now apply sum_le. Qed.

  Lemma size_nonneg l : 0 <= size l.
  Proof. now apply sum_nonneg. Qed.

  Lemma sum_add f g l : sum (fun x => f x + g x) l = sum f l + sum g l.
  Proof. induction l; sums; lia. Qed.

  Lemma sum_sub f g l : sum (fun x => f x - g x) l = sum f l - sum g l.
  Proof. induction l; sums; lia. Qed.

  Lemma sum_scale c f l : sum (fun x => c * f x) l = c * sum f l.
  Proof. induction l; sums; lia. Qed.

  Lemma sum_const c l : sum (fun _ => c) l = c * size l.
  Proof. induction l; sums; lia. Qed.

  Lemma sum_rev f l : sum f (rev l) = sum f l.
  Proof. induction l; cbn [rev]; sums; lia. Qed.

  Lemma sum_filter f p l : sum f (filter p l) = sum (fun x => ⟦p x⟧ * f x) l.
  Proof. induction l as [|x l IH]; cbn [filter]; sums; [|destruct (p x)]; sums; lia. Qed.

  Lemma sum_term f l x : (forall y, In y l -> 0 <= f y) -> In x l -> f x <= sum f l.
  Proof.
    intros H (a & b & ->)%in_split. sums.
    assert (0 <= sum f a /\ 0 <= sum f b) by (split; apply sum_nonneg; auto with datatypes). lia.
  Qed.

  Lemma sum_positive f l : 0 < sum f l -> exists x, In x l /\ 0 < f x.
  Proof.
    induction l as [|x l IH]; sums; intro H; [lia|].
    destruct (Z_lt_dec 0 (f x)); [exists x|destruct IH as (y & ? & ?); [lia|exists y]]; auto with datatypes.
  Qed.

  (** A sum over a set splits into the sum over a subset, and the sum over the rest. *)
  Lemma sum_subset l : forall L, NoDup l -> NoDup L -> incl l L ->
    exists rest, (forall f, sum f L = sum f l + sum f rest) /\ forall x, In x rest -> In x L /\ ~ In x l.
  Proof.
    induction l as [|x l IH]; intros L Hl HL Hin; [now exists L|].
    apply NoDup_cons_iff in Hl as [Hx Hl]. apply incl_cons_inv in Hin as [(a & b & ->)%in_split Hin].
    apply NoDup_remove in HL as [HL Hx'].
    destruct (IH (a ++ b) Hl HL) as (rest & Hsum & Hrest).
    { intros y Hy. destruct (in_elt_inv _ _ _ _ (Hin y Hy)); congruence. }
    exists rest. split.
    - intro f. specialize (Hsum f). sums. lia.
    - intros y [Hy ?]%Hrest. split; [rewrite in_app_iff in *; cbn; tauto|]. intros [->|]; auto.
  Qed.

  Lemma sum_subset_le f l L : NoDup l -> NoDup L -> incl l L ->
    (forall x, In x L -> 0 <= f x) -> sum f l <= sum f L.
  Proof.
    intros Hl HL Hin H. destruct (sum_subset l L Hl HL Hin) as (rest & -> & Hrest).
    enough (0 <= sum f rest) by lia. apply sum_nonneg. intros x [? _]%Hrest. auto.
  Qed.

  Lemma sum_support f l L : NoDup l -> NoDup L -> incl l L ->
    (forall x, In x L -> ~ In x l -> f x = 0) -> sum f L = sum f l.
  Proof.
    intros Hl HL Hin H. destruct (sum_subset l L Hl HL Hin) as (rest & -> & Hrest).
    rewrite (sum_zero f rest); [lia|]. intros x [? ?]%Hrest. auto.
  Qed.

  Lemma NoDup_app l m : NoDup (l ++ m) <-> NoDup l /\ NoDup m /\ forall x, In x l -> ~ In x m.
  Proof.
    induction l as [|a l IH]; cbn; [intuition constructor|].
    rewrite !NoDup_cons_iff, IH, in_app_iff. intuition (subst; eauto).
  Qed.

  (** [filter], with the order reversed. *)
  Definition select (p : A -> bool) l := fold_left (fun kept x => if p x then x :: kept else kept) l [].

  Lemma select_filter p l : select p l = rev (filter p l).
  Proof.
    unfold select. induction l as [|x l IH] using rev_ind; [easy|].
    rewrite fold_left_app, filter_app, rev_app_distr, IH. cbn. now destruct (p x).
  Qed.

  Lemma in_select p l x : In x (select p l) <-> In x l /\ p x = true.
  Proof. now rewrite select_filter, <- in_rev, filter_In. Qed.
End Sums.

Section TwoTypes.
  Context {A B : Type}.

  Lemma sum_map f (h : A -> B) l : sum f (map h l) = sum (fun x => f (h x)) l.
  Proof. induction l; cbn [map]; sums; lia. Qed.

  Lemma size_map (h : A -> B) l : size (map h l) = size l.
  Proof. unfold size. now rewrite sum_map. Qed.

  Lemma sum_flat_map f (h : A -> list B) l : sum f (flat_map h l) = sum (fun x => sum f (h x)) l.
  Proof. induction l; cbn [flat_map]; sums; lia. Qed.

  Lemma sum_swap (f : A -> B -> Z) l m :
    sum (fun x => sum (fun y => f x y) m) l = sum (fun y => sum (fun x => f x y) l) m.
  Proof.
    induction l as [|x l IH]; [symmetry; now apply sum_zero|].
    rewrite sum_cons, IH, <- sum_add. apply sum_ext. intros. now rewrite sum_cons.
  Qed.

  Lemma NoDup_map_on (h : A -> B) l :
    (forall x y, In x l -> In y l -> h x = h y -> x = y) -> NoDup l -> NoDup (map h l).
  Proof.
    intros Hh H. induction H as [|x l Hx _ IH]; constructor; [|auto with datatypes].
    intros (y & E & Hy)%in_map_iff. apply Hh in E; auto with datatypes. congruence.
  Qed.

  (** [flat_map], with the order reversed. *)
  Definition gather (h : A -> list B) l := fold_left (fun all x => rev_append (h x) all) l [].

  Lemma gather_flat_map h l : gather h l = rev (flat_map h l).
  Proof.
    unfold gather. induction l as [|x l IH] using rev_ind; [easy|].
    rewrite fold_left_app, flat_map_app, rev_app_distr, IH. cbn. now rewrite rev_append_rev, app_nil_r.
  Qed.

  Lemma in_gather h l y : In y (gather h l) <-> exists x, In x l /\ In y (h x).
  Proof. now rewrite gather_flat_map, <- in_rev, in_flat_map. Qed.

  Lemma sum_gather f h l : sum f (gather h l) = sum (fun x => sum f (h x)) l.
  Proof. now rewrite gather_flat_map, sum_rev, sum_flat_map. Qed.

  Lemma fold_invariant (P : B -> Prop) (f : B -> A -> B) l :
    (forall b x, In x l -> P b -> P (f b x)) -> forall b, P b -> P (fold_left f l b).
  Proof. induction l; cbn; intros H b Hb; auto. Qed.

  Lemma fold_adds (value : B -> Z) (f : B -> A -> B) (gain : A -> Z) l :
    (forall b x, value (f b x) = value b + gain x) -> forall b, value (fold_left f l b) = value b + sum gain l.
  Proof. intro H. induction l; cbn [fold_left]; intro b; sums; rewrite ?IHl, ?H; lia. Qed.
End TwoTypes.

Lemma sum_prod {A B} (f : A * B -> Z) l m : sum f (list_prod l m) = sum (fun x => sum (fun y => f (x, y)) m) l.
Proof. induction l; cbn [list_prod]; sums; rewrite ?sum_map; lia. Qed.

Lemma NoDup_tagged {A B C} (tag : A -> C) (h : A -> list B) l :
  NoDup (map tag l) -> (forall x, NoDup (h x)) -> NoDup (flat_map (fun x => map (pair (tag x)) (h x)) l).
Proof.
  intros H Hh. induction l as [|x l IH]; cbn; [constructor|]. apply NoDup_cons_iff in H as [Hx H].
  apply NoDup_app. repeat split; auto.
  - apply NoDup_map_on; [congruence|auto].
  - intros k (y & <- & _)%in_map_iff (z & Hz & (w & [= E _] & _)%in_map_iff)%in_flat_map.
    apply Hx. rewrite <- E. now apply in_map.
Qed.

Lemma NoDup_prod {A B} (l : list A) (m : list B) : NoDup l -> NoDup m -> NoDup (list_prod l m).
Proof.
  intros. replace (list_prod l m) with (flat_map (fun x => map (pair x) m) l) by (clear; induction l; cbn; now rewrite ?IHl).
  apply (NoDup_tagged (fun x => x) (fun _ => m) l); now rewrite ?map_id.
Qed.

(** The integers from a to b-1. *)
Definition range (a b : Z) := count_from a (Z.to_nat (b - a)).

Lemma in_count_from k : forall a x, In x (count_from a k) <-> a <= x < a + Z.of_nat k.
Proof. induction k; intros; cbn [count_from In]; rewrite ?IHk; lia. Qed.

Lemma NoDup_count_from k : forall a, NoDup (count_from a k).
Proof. induction k; constructor; [rewrite in_count_from; lia|auto]. Qed.

Lemma in_range a b x : In x (range a b) <-> a <= x < b.
Proof. unfold range. rewrite in_count_from. lia. Qed.

Lemma size_range a b : size (range a b) = Z.max 0 (b - a).
Proof.
  enough (H : forall k a, size (count_from a k) = Z.of_nat k) by (unfold range; rewrite H; lia).
  induction k; intros; cbn [count_from]; sums; rewrite ?IHk; lia.
Qed.

(** Pairs of vertices. *)
Notation pair := (Z * Z)%type.
Definition same (j k : pair) := (fst j =? fst k) && (snd j =? snd k).
Definition flip (k : pair) : pair := (snd k, fst k).

Lemma same_spec j k : reflect (j = k) (same j k).
Proof. apply iff_reflect. destruct j, k. unfold same. cbn. rewrite pair_equal_spec. lia. Qed.

Lemma sum_flip f (l : list Z) : sum (fun k => f (flip k)) (list_prod l l) = sum f (list_prod l l).
Proof. rewrite !sum_prod. apply sum_swap. Qed.

(** Division, rounded up. *)
Definition div_up (a q : Z) := - (- a / q).

Lemma div_up_le a q b : 0 < q -> a <= q * b -> div_up a q <= b.
Proof. intros. unfold div_up. enough (- b <= - a / q) by lia. apply Z.div_le_lower_bound; lia. Qed.
