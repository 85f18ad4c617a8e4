(** A graph as the checker holds it: with weights that are quick to look up, and a list of heads for each tail. *)

From Tourpack Require Export Table.

(** [heads u] may also list vertices that u has no arc to. *)
Record indexed := { plain :> graph; heads : Z -> list Z }.

Record well_indexed (G : indexed) : Prop := {
  weight_nonneg : forall u v, 0 <= weight G u v;
  heads_distinct : forall u, NoDup (heads G u);
  heads_vertices : forall u v, In v (heads G u) -> vertex G v;
  heads_complete : forall u v, vertex G v -> weight G u v <> 0 -> In v (heads G u) }.

Definition is_vertex (g : graph) v := (0 <=? v) && (v <? n g).
Definition is_arc (g : graph) (k : pair) :=
  is_vertex g (fst k) && is_vertex g (snd k) && (0 <? weight g (fst k) (snd k)).
Definition pairs (g : graph) := list_prod (vertices g) (vertices g).

Lemma is_vertex_spec g v : is_vertex g v = true <-> vertex g v.
Proof. unfold is_vertex, vertex. lia. Qed.

Lemma is_arc_spec g k : is_arc g k = true <-> arc g k.
Proof. destruct k. unfold is_arc, is_vertex, arc, vertex. cbn. lia. Qed.

Lemma in_vertices g v : In v (vertices g) <-> vertex g v.
Proof. unfold vertices, vertex. rewrite in_count_from. lia. Qed.

Lemma NoDup_vertices g : NoDup (vertices g).
Proof. apply NoDup_count_from. Qed.

Lemma in_pairs g k : In k (pairs g) <-> vertex g (fst k) /\ vertex g (snd k).
Proof. destruct k. unfold pairs. now rewrite in_prod_iff, !in_vertices. Qed.

Lemma NoDup_pairs g : NoDup (pairs g).
Proof. apply NoDup_prod; apply NoDup_vertices. Qed.

(** Weights from a list of entries. The rules for cycles and triangles read theirs in the same way. *)
Definition weigh (entries : list (pair * Z)) : result (grid Z) :=
  fold_ok (fun t '(k, w) =>
    need 0 <=? w otherwise "a weight is negative" ;;
    need negb (has2 t k) otherwise "the pair # -> # is listed twice" with [fst k; snd k] ;;
    Ok (update2 t k (fun _ => w))) entries empty.

Definition weight_in (t : grid Z) (k : pair) := or_else 0 (find2 t k).

Lemma weigh_ok entries t : weigh entries = Ok t ->
  (forall k, weight_in t k = sum (fun e => ⟦same (fst e) k⟧ * snd e) entries) /\
  (forall e, In e entries -> 0 <= snd e).
Proof.
  intro H. setoid_rewrite <- sum_rev. setoid_rewrite in_rev.
  pattern (rev entries), t. apply (fold_ok_invariant _ _ _ _ _ H); [easy|].
  clear. intros done t [k w] t' [IH Hdone] H. passed H as Hw. passed H as Hnew. injection H as <-. split.
  - intro j. rewrite sum_cons, <- IH. unfold weight_in, has2 in *. rewrite find2_update. cbn [fst snd].
    destruct (same_spec k j) as [<-|]; [destruct (find2 t k)|]; cbn in *; lia.
  - intros e [<-|]; [cbn; lia|auto].
Qed.

Lemma weigh_nonneg entries t k : weigh entries = Ok t -> 0 <= weight_in t k.
Proof. intros [-> H]%weigh_ok. apply sum_nonneg. intros e ?%H. nia. Qed.

Definition index (i : instance) : result indexed :=
  match i with
  | Matrix _ _ => let all := vertices (graph_of i) in Ok {| plain := graph_of i; heads _ := all |}
  | Listed n entries =>
      t <- weigh entries ;;
      let g := {| n := n; weight u v := weight_in t (u, v) |} in
      Ok {| plain := g; heads u := filter (is_vertex g) (map fst (items (get empty t u))) |}
  end.

Theorem index_ok i G : index i = Ok G ->
  well_indexed G /\ n G = n (graph_of i) /\ forall u v, weight G u v = weight (graph_of i) u v.
Proof.
  destruct i as [n entry|n entries]; cbn [index]; intro H.
  - injection H as <-. split; [|easy]. split; cbn [plain heads]; intros.
    + cbn. now destruct (entry u v).
    + apply NoDup_vertices.
    + now apply in_vertices.
    + now apply in_vertices.
  - gave H t as Ht. injection H as <-. split; [split|split]; cbn [plain heads weight]; try easy.
    + intros. eapply weigh_nonneg, Ht.
    + intros. apply NoDup_filter, NoDup_items.
    + now intros u v [_ ?%is_vertex_spec]%filter_In.
    + intros u v Hv Hw. apply filter_In. split; [|now apply is_vertex_spec].
      unfold weight_in, find2, get in *. cbn in Hw. destruct (find t u) as [row|]; [|easy].
      destruct (find row v) as [w|] eqn:E; [|easy]. now apply in_items, (in_map fst) in E.
    + intros u v. apply weigh_ok in Ht as [-> _]. apply sum_ext. intros [[a b] w] _.
      unfold same. cbn [fst snd]. destruct (_ && _); lia.
Qed.

(** The sum of [f u v w] over the arcs u -> v, where w is the arc's weight. [f u] is worked out once for each tail. *)
Definition over_arcs (G : indexed) (f : Z -> Z -> Z -> Z) :=
  sum (fun u => let from_u := f u in
                sum (fun v => let w := weight G u v in if w =? 0 then 0 else from_u v w) (heads G u)) (vertices G).

Lemma sum_heads G u f : well_indexed G -> (forall v, weight G u v = 0 -> f v = 0) ->
  sum f (heads G u) = sum f (vertices G).
Proof.
  intros W H. symmetry. apply sum_support; [apply W|apply NoDup_vertices| |].
  - intros v ?. eapply in_vertices, W; eassumption.
  - intros v ?%in_vertices Hv. apply H. destruct (Z.eq_dec (weight G u v) 0); [easy|]. now destruct Hv; apply W.
Qed.

Lemma over_arcs_pairs G f : well_indexed G ->
  over_arcs G f = sum (fun '(u, v) => if weight G u v =? 0 then 0 else f u v (weight G u v)) (pairs G).
Proof.
  intro W. unfold pairs. rewrite sum_prod. apply sum_ext. intros u _. apply sum_heads; [easy|]. now intros v ->.
Qed.
