(** Upper bounds on nu are proved for more than they need be: for closed walks in a multigraph that together use
    no edge more often than the graph has it. Joining two edges, or two walks, keeps us within that class. *)

From Tourpack Require Export Cycles.

(** An edge has the name of an arc. Its ends are places in the certificate's order. *)
Record edge := { name : pair; tail : Z; head : Z }.

Definition same_edge (e f : edge) := same (name e) (name f) && (tail e =? tail f) && (head e =? head f).

Lemma same_edge_spec e f : reflect (e = f) (same_edge e f).
Proof.
  apply iff_reflect. destruct e as [[]], f as [[]]. unfold same_edge, same. cbn.
  split; [intros [=]; lia|intro; repeat f_equal; lia].
Qed.

Fixpoint walk (a : Z) (l : list edge) (b : Z) : Prop :=
  match l with [] => a = b | e :: l => tail e = a /\ walk (head e) l b end.
Definition closed (l : list edge) := l <> [] /\ exists a, walk a l a.

Definition is (x e : edge) := ⟦same_edge e x⟧.
Notation copies x := (sum (is x)).
Definition fits (P : list (list edge)) (E : list edge) :=
  Forall closed P /\ forall x, sum (copies x) P <= copies x E.
Definition at_most (E : list edge) (b : Z) := forall P, fits P E -> size P <= b.

Lemma is_self x : is x x = 1.
Proof. unfold is. now destruct (same_edge_spec x x). Qed.

Lemma is_cases x e : e = x /\ is x e = 1 \/ e <> x /\ is x e = 0.
Proof. unfold is. destruct (same_edge_spec e x); auto. Qed.

Lemma copies_nonneg x l : 0 <= copies x l.
Proof. apply sum_nonneg. unfold is. lia. Qed.

Lemma all_copies_nonneg x P : 0 <= sum (copies x) P.
Proof. apply sum_nonneg. intros. apply copies_nonneg. Qed.

Lemma copies_in x l : In x l <-> 0 < copies x l.
Proof.
  split.
  - intro H. apply (sum_term (is x)) in H; [rewrite is_self in H|unfold is]; lia.
  - intros (e & ? & ?)%sum_positive. destruct (is_cases x e) as [[<- _]|]; [easy|lia].
Qed.

Lemma fewer_copies f l : (forall e, 0 <= f e) -> forall E, (forall x, copies x l <= copies x E) -> sum f l <= sum f E.
Proof.
  intro F. induction l as [|e l IH]; intros E H; [now apply sum_nonneg|].
  assert (In e E) as (a & b & ->)%in_split.
  { apply copies_in. eapply Z.lt_le_trans, H. apply copies_in. now left. }
  enough (sum f l <= sum f (a ++ b)) by (sums; lia). apply IH. intro x. specialize (H x). sums. lia.
Qed.

Lemma sum_concat {A} (f : A -> Z) P : sum f (concat P) = sum (sum f) P.
Proof. induction P; cbn [concat]; sums; lia. Qed.

Lemma fits_sum f P E : fits P E -> (forall e, 0 <= f e) -> sum (sum f) P <= sum f E.
Proof. intros [_ H] F. rewrite <- sum_concat. apply fewer_copies; [easy|]. intro. now rewrite sum_concat. Qed.

Lemma fits_closed P E c : fits P E -> In c P -> closed c.
Proof. intros [H _]. now apply Forall_forall. Qed.

Lemma fits_incl P E c : fits P E -> In c P -> incl c E.
Proof.
  intros [_ H] Hc e He%copies_in. apply copies_in. specialize (H e).
  apply (sum_term (copies e)) in Hc; [lia|]. intros. apply copies_nonneg.
Qed.

Lemma walk_app l m : forall a c, walk a (l ++ m) c <-> exists b, walk a l b /\ walk b m c.
Proof. induction l; cbn; intros; [|rewrite IHl]; firstorder congruence. Qed.

Lemma walk_telescope (f : Z -> Z) l : forall a b, walk a l b -> sum (fun e => f (head e) - f (tail e)) l = f b - f a.
Proof. induction l; cbn [walk]; intros x b; sums; [intros ->|intros [-> ->%IHl]]; lia. Qed.

(** A closed walk may start at any of its edges. *)
Lemma rotate c e : closed c -> In e c ->
  exists t, walk (head e) t (tail e) /\ incl t c /\ forall f, sum f c = f e + sum f t.
Proof.
  intros (_ & a & H) (l & m & ->)%in_split. apply walk_app in H as (b & ? & <- & ?). exists (m ++ l). repeat split.
  - apply walk_app. eauto.
  - intros x. rewrite !in_app_iff. cbn. tauto.
  - intro. sums. lia.
Qed.

Lemma lowest_edge c : c <> [] -> exists e, In e c /\ forall f, In f c -> tail e <= tail f.
Proof.
  induction c as [|x [|y c] IH]; [easy| |]; intros _.
  - exists x. split; [now left|]. now intros f [<-|[]].
  - destruct IH as (e & ? & H); [easy|].
    destruct (Z_le_dec (tail x) (tail e)); [exists x|exists e]; (split; [auto with datatypes|]); intros f [<-|?%H]; lia.
Qed.

(** Takes the walk that uses e out of P. It is e and then t. *)
Lemma take_out P e : Forall closed P -> 0 < sum (copies e) P ->
  exists t Q, walk (head e) t (tail e) /\ incl Q P /\ size P = 1 + size Q /\
              (exists c, In c P /\ size c = 1 + size t) /\
              forall f, sum (sum f) P = f e + sum f t + sum (sum f) Q.
Proof.
  intros C (c & Hc & He%copies_in)%sum_positive. rewrite Forall_forall in C.
  destruct (rotate c e (C c Hc) He) as (t & ? & _ & Hsum). destruct (in_split _ _ Hc) as (l & m & ->).
  exists t, (l ++ m). repeat split; [easy| | | |].
  - intro x. rewrite !in_app_iff. cbn. tauto.
  - sums. lia.
  - exists c. split; [easy|apply Hsum].
  - intro f. sums. rewrite Hsum. lia.
Qed.

(** E less one copy of e. *)
Fixpoint remove_after (passed : list edge) (e : edge) (E : list edge) :=
  match E with
  | [] => passed
  | f :: E => if same_edge f e then rev_append passed E else remove_after (f :: passed) e E
  end.
Definition less (E : list edge) (e : edge) := remove_after [] e E.

Lemma sum_less f E e : sum f (less E e) = sum f E \/ sum f (less E e) = sum f E - f e.
Proof.
  unfold less. change (sum f E) with (sum f ([] ++ E)). generalize (@nil edge).
  induction E as [|x E IH]; intro l; cbn [remove_after]; [sums; lia|]. destruct (same_edge_spec x e) as [->|].
  - rewrite rev_append_rev. sums. rewrite sum_rev. lia.
  - specialize (IH (x :: l)). sums. lia.
Qed.

Lemma copies_less x E e : copies x E - is x e <= copies x (less E e) <= copies x E.
Proof. pose proof (sum_less (is x) E e). pose proof (is_cases x e). lia. Qed.

(** Both kinds of split have this shape. A plain proof by weights has no split. *)
Inductive weights_proof :=
  Weights (lightest : Z) (weights : list (pair * Z))
          (split : option (pair * option weights_proof * list (Z * weights_proof))).
Inductive stretch_proof := Degrees | ByWeights (p : weights_proof).

(** [then] must name only these vertices, and none twice. *)
Definition names_only (children : list (Z * weights_proof)) (ys : list Z) :=
  let known := table_of (gather (fun y => [(y, tt)]) ys) in
  match repeated (gather (fun c => [fst c]) children) with
  | None => forallb (fun c => has known (fst c)) children
  | Some _ => false
  end.
