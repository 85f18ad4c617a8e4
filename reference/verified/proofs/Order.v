(** The rule of the order: a list of all vertices is a ranking, and its cost bounds tau from above. Stretches of it. *)

From Tourpack Require Export Graph.

(** Places count from 1. The two functions come from outside, and are checked to be inverses. *)
Record order := { place : Z -> Z; at_place : Z -> Z }.

Record well_ordered (g : graph) (o : order) : Prop := {
  place_ok : forall v, vertex g v -> 1 <= place o v <= n g /\ at_place o (place o v) = v;
  at_place_ok : forall i, 1 <= i <= n g -> vertex g (at_place o i) /\ place o (at_place o i) = i }.

Definition check_order (g : graph) (o : order) : result unit :=
  need forallb (fun v => let i := place o v in (1 <=? i) && (i <=? n g) && (at_place o i =? v)) (vertices g)
       && forallb (fun i => let v := at_place o i in is_vertex g v && (place o v =? i)) (range 1 (n g + 1))
  otherwise "an order must list each vertex once" ;;
  Ok tt.

Lemma check_order_ok g o x : check_order g o = Ok x -> well_ordered g o.
Proof.
  unfold check_order. intro H. passed H as Hboth. clear H.
  rewrite andb_true_iff, !forallb_forall in Hboth. destruct Hboth as [Hv Hi]. split.
  - intros v H%in_vertices%Hv. lia.
  - intros i H. specialize (Hi i). rewrite in_range in Hi. unfold is_vertex, vertex in *. lia.
Qed.

Lemma order_ranking g o : well_ordered g o -> ranking g (place o).
Proof.
  intro O. split; [apply O|]. intros u v [_ Hu]%O [_ Hv]%O. congruence.
Qed.

Definition cost_of (G : indexed) (r : Z -> Z) :=
  over_arcs G (fun u => let i := r u in fun v w => if i <? r v then 0 else w).

Theorem cost_of_ok G r : well_indexed G -> cost_of G r = cost G r.
Proof.
  intro W. unfold cost_of. rewrite over_arcs_pairs by easy. apply sum_ext. intros [u v] _.
  destruct (_ =? _) eqn:?, (_ <? _); lia.
Qed.

(** 1 where the ranking r has the pair in this order, and 0 otherwise. *)
Definition forward (r : Z -> Z) (k : pair) := ⟦r (fst k) <? r (snd k)⟧.

Lemma forward_flip g r u v : ranking g r -> vertex g u -> vertex g v -> u <> v ->
  forward r (u, v) + forward r (v, u) = 1.
Proof. intros [_ R] Hu Hv N. specialize (R u v Hu Hv). unfold forward. cbn [fst snd]. lia. Qed.

(** A stretch covers the places start+1 to stop. *)
Record stretch := { start : Z; stop : Z }.

Definition covers (s : stretch) (i : Z) := (start s <? i) && (i <=? stop s).
Definition proper (g : graph) (s : stretch) := (0 <=? start s) && (start s <? stop s) && (stop s <=? n g).
Definition inside (g : graph) (o : order) (s : stretch) (v : Z) := is_vertex g v && covers s (place o v).
Definition within g o s (k : pair) := inside g o s (fst k) && inside g o s (snd k).
Definition members (o : order) (s : stretch) := map (at_place o) (range (start s + 1) (stop s + 1)).

Lemma inside_vertex g o s v : inside g o s v = true -> vertex g v.
Proof. unfold inside, is_vertex, vertex. lia. Qed.

Section Members.
  Variables (g : graph) (o : order) (s : stretch).
  Hypotheses (O : well_ordered g o) (S : proper g s = true).

  Lemma in_members v : In v (members o s) <-> inside g o s v = true.
  Proof.
    unfold members, inside, covers, proper in *. rewrite in_map_iff, andb_true_iff, is_vertex_spec. split.
    - intros (i & <- & Hi%in_range). destruct (at_place_ok g o O i) as [? ->]; [lia|]. split; [easy|lia].
    - intros [[_ ?]%O ?]. exists (place o v). rewrite in_range. lia.
  Qed.

  Lemma NoDup_members : NoDup (members o s).
  Proof.
    apply NoDup_map_on; [|apply NoDup_count_from]. unfold proper in S. intros i j Hi%in_range Hj%in_range E.
    pose proof (at_place_ok g o O i) as Pi. pose proof (at_place_ok g o O j) as Pj. rewrite E in Pi. lia.
  Qed.

  Lemma sum_members f : sum f (members o s) = sum (fun v => ⟦inside g o s v⟧ * f v) (vertices g).
  Proof.
    rewrite (sum_support _ (members o s) (vertices g)).
    - apply sum_ext. intros v ->%in_members. lia.
    - apply NoDup_members.
    - apply NoDup_vertices.
    - now intros v ?%in_members%inside_vertex%in_vertices.
    - intros v _. rewrite in_members. destruct (inside g o s v); [easy|lia].
  Qed.
End Members.

(** Stretches that run from left to right, past the place [from]. *)
Fixpoint in_turn (from : Z) (l : list stretch) :=
  match l with [] => true | s :: l => (from <=? start s) && (start s <? stop s) && in_turn (stop s) l end.

Lemma in_turn_after l : forall from s, in_turn from l = true -> In s l -> from <= start s.
Proof.
  induction l as [|t l IH]; cbn; [easy|]. intros from s [? H]%andb_prop [<-|Hs]; [lia|]. apply (IH _ s) in H; [lia|easy].
Qed.

Lemma in_turn_apart l : forall from s t, in_turn from l = true -> In s l -> In t l ->
  s = t \/ stop s <= start t \/ stop t <= start s.
Proof.
  induction l as [|a l IH]; cbn; [easy|]. intros from s t [_ H]%andb_prop [<-|Hs] [<-|Ht]; eauto using in_turn_after.
Qed.

(** At most one of them holds any two places. *)
Lemma in_turn_once l i j : forall from, in_turn from l = true -> sum (fun s => ⟦covers s i && covers s j⟧) l <= 1.
Proof.
  induction l as [|a l IH]; cbn [in_turn]; [easy|]. intros from [_ H]%andb_prop. sums.
  destruct (covers a i) eqn:E; [|apply IH in H; cbn; lia].
  rewrite sum_zero; [lia|]. intros s Hs. apply (in_turn_after _ _ s) in H; [|easy]. unfold covers in *. lia.
Qed.
