(** A check gives a value, or refuses with a reason. Each # in a reason stands for one of its numbers. *)

From Coq Require String.
From Tourpack Require Export Sums.
Export String.StringSyntax.
Global Open Scope string_scope.
Global Open Scope Z_scope.

Inductive result (A : Type) := Ok (value : A) | Refused (reason : String.string) (numbers : list Z).
Arguments Ok {A}.
Arguments Refused {A}.

Notation "x <- e ;; k" := (match e with Ok x => k | Refused r l => Refused r l end)
  (at level 61, e at next level, right associativity).
Notation "'need' b 'otherwise' r ;; k" := (if b then k else Refused r [])
  (at level 61, b at level 99, r at level 0, right associativity).
Notation "'need' b 'otherwise' r 'with' l ;; k" := (if b then k else Refused r l)
  (at level 61, b at level 99, r at level 0, l at level 0, right associativity).

(** H says that a check gave a value. These take its first line off, and name what that line showed. *)
Tactic Notation "passed" hyp(H) "as" ident(E) :=
  cbv beta zeta in H;
  lazymatch type of H with (if ?b then _ else _) = _ => destruct b eqn:E; [|discriminate H] end.
Tactic Notation "gave" hyp(H) simple_intropattern(x) "as" ident(E) :=
  cbv beta zeta in H;
  lazymatch type of H with match ?e with _ => _ end = _ => destruct e as [x|] eqn:E; [|discriminate H] end.

Section Loops.
  Context {A B : Type}.

  Fixpoint fold_ok (f : B -> A -> result B) (l : list A) (b : B) : result B :=
    match l with [] => Ok b | x :: l => b <- f b x ;; fold_ok f l b end.

  (** The invariant may speak of the items done so far, last first. *)
  Lemma fold_ok_invariant (P : list A -> B -> Prop) f l b c : fold_ok f l b = Ok c ->
    P [] b -> (forall done b x c, P done b -> f b x = Ok c -> P (x :: done) c) -> P (rev l) c.
  Proof.
    intros H H0 Hstep. rewrite <- (app_nil_r (rev l)). revert b H H0. generalize (@nil A).
    induction l as [|x l IH]; cbn; intros done b H H0; [congruence|].
    gave H b' as E. rewrite <- app_assoc. cbn. eauto.
  Qed.
End Loops.

(** Checks each item, and lists it beside its value. *)
Definition each {A B} (f : A -> result B) (l : list A) : result (list (A * B)) :=
  done <- fold_ok (fun done x => y <- f x ;; Ok ((x, y) :: done)) l [] ;; Ok (rev_append done []).

Lemma each_ok {A B} (f : A -> result B) l out : each f l = Ok out ->
  map fst out = l /\ forall x y, In (x, y) out -> f x = Ok y.
Proof.
  unfold each. intro H. gave H done as E. injection H as <-. rewrite <- rev_alt.
  apply (fold_ok_invariant (fun l out => map fst out = l /\ forall x y, In (x, y) out -> f x = Ok y)) in E.
  - destruct E as [E ?]. rewrite map_rev, E, rev_involutive. split; [easy|]. intros x y ?%in_rev. auto.
  - easy.
  - intros ? b x c [<- Hb] H. gave H y as Hy. injection H as <-. split; [easy|]. intros ? ? [[= <- <-]|]; auto.
Qed.

Lemma each_item {A B} (f : A -> result B) l out x : each f l = Ok out -> In x l ->
  exists y, In (x, y) out /\ f x = Ok y.
Proof. intros [<- H]%each_ok ([? y] & <- & ?)%in_map_iff. eauto. Qed.

(** The largest of b and the values of the items. *)
Definition largest {A} (f : A -> result Z) (l : list A) (b : Z) : result Z :=
  fold_ok (fun b x => y <- f x ;; Ok (Z.max b y)) l b.

Lemma largest_ok {A} (f : A -> result Z) l : forall b c, largest f l b = Ok c ->
  b <= c /\ forall x, In x l -> exists y, f x = Ok y /\ y <= c.
Proof.
  unfold largest. induction l as [|x l IH]; cbn; intros b c H; [injection H as <-; now split|].
  destruct (f x) as [y|] eqn:E; [|easy]. apply IH in H as [? H].
  split; [lia|]. intros z [<-|]; [exists y; split; [easy|lia]|auto].
Qed.
