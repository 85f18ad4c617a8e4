(** The checker: it works out the bounds that the evidence proves, and holds each claim against them. *)

From Tourpack Require Export Fractional Triangles Places.

(** All of a certificate but its instance and its claims. *)
Record evidence := {
  the_cycles : list (list Z);
  the_triangle_cycles : option (list (list Z));
  the_order : order;
  the_parts : option (list (stretch * stretch_proof));
  the_triangles : option (list (stretch * stretch_proof));
  the_fractional : list fractional;
  the_ranking : list ranked;
  the_optima : option (list order);
  the_places : option (list order * list places_proof) }.

(** Searches that are written in OCaml. The theorem holds whatever they answer. *)
Record searches := { paths : path_search; cutoffs : cutoff_search }.

Definition no_proof : judge := fun _ => Refused "a claim on the best rankings has no proof" [].

Definition optional {A B} (x : option A) (f : A -> result B) (default : B) :=
  match x with Some a => f a | None => Ok default end.

Definition checked_packing (G : indexed) (cycles : list (list Z)) := _ <- check_packing G cycles ;; Ok cycles.

Definition judge_of (s : searches) (G : indexed) (e : evidence) : result judge :=
  let cycles := the_cycles e in
  _ <- check_packing G cycles ;;
  with_triangles <- optional (the_triangle_cycles e) (checked_packing G) cycles ;;
  let o := the_order e in
  _ <- check_order G o ;;
  let upsets := cost_of G (place o) in
  nu_upper <- optional (the_parts e) (parts_bound (paths s) G o) upsets ;;
  by_triangles <- optional (the_triangles e) (triangles_bound G o) nu_upper ;;
  by_fractions <- fractional_bound G (the_fractional e) ;;
  bounds <- check_ranking (cutoffs s) G o (the_ranking e) ;;
  optima <- optional (the_optima e) (optima_judge G o bounds) no_proof ;;
  places <- optional (the_places e) (fun '(orders, proofs) => places_judge (cutoffs s) G o bounds orders proofs) no_proof ;;
  let nu_lower := size cycles in
  let nu3_lower := sum (fun c => ⟦is_triangle c⟧) with_triangles in
  let nu3_upper := Z.min nu_upper by_triangles in
  let by_cycles := Z.max nu_lower by_fractions in
  let test (b : bool) reason claimed proved := need b otherwise reason with [claimed; proved] ;; Ok tt in
  Ok (fun c =>
    match c with
    | NuAtLeast k => test (k <=? nu_lower) "the claim is nu >= #, but the proof gives only nu >= #" k nu_lower
    | NuAtMost k => test (nu_upper <=? k) "the claim is nu <= #, but the proof gives only nu <= #" k nu_upper
    | Nu3AtLeast k => test (k <=? nu3_lower) "the claim is nu3 >= #, but the proof gives only nu3 >= #" k nu3_lower
    | Nu3AtMost k => test (nu3_upper <=? k) "the claim is nu3 <= #, but the proof gives only nu3 <= #" k nu3_upper
    | TauAtLeast k =>
        let tau_lower := if k <=? by_cycles then by_cycles else Z.max by_cycles (least G bounds) in
        test (k <=? tau_lower) "the claim is tau >= #, but the proof gives only tau >= #" k tau_lower
    | TauAtMost k => test (upsets <=? k) "the claim is tau <= #, but the proof gives only tau <= #" k upsets
    | Winner _ | Loser _ | Unique | Several => optima c
    | PlaceWithin _ _ _ | PlaceReached _ _ => places c
    end).

Definition check (s : searches) (i : instance) (claims : list claim) (e : evidence) : result unit :=
  G <- index i ;;
  judge <- judge_of s G e ;;
  _ <- each judge claims ;;
  Ok tt.

Lemma optional_ok {A B} (P : B -> Prop) (x : option A) f default b : optional x f default = Ok b ->
  P default -> (forall a, f a = Ok b -> P b) -> P b.
Proof. destruct x; cbn; [eauto|now intros [= <-]]. Qed.

Theorem judge_of_ok s G e j : well_indexed G -> judge_of s G e = Ok j -> sound G j.
Proof.
  unfold judge_of. intros W H. gave H [] as Packing. gave H with_triangles as Second.
  set (o := the_order e) in *. gave H [] as O.
  gave H nu_upper as Parts.
  gave H by_triangles as Triangles. gave H by_fractions as Fractions. gave H bounds as Bounds.
  gave H optima as Optima. gave H places as Places. injection H as <-.
  apply check_packing_ok in Packing. apply check_order_ok in O. rewrite cost_of_ok in * by easy.
  apply (optional_ok (packing G)) in Second; [|easy|].
  2: { unfold checked_packing. intros P HP. gave HP [] as Checked. injection HP as <-. now apply check_packing_ok. }
  assert (S : settled G o bounds) by (split; eauto).
  assert (Upsets : holds G (NuAtMost (cost G (place o)))) by (intros ? ?; now apply packing_le_cost).
  apply (optional_ok (fun b => holds G (NuAtMost b))) in Parts; [|easy|intro; now apply parts_bound_ok].
  apply (optional_ok (fun b => holds G (Nu3AtMost b))) in Triangles; [|intros ? []; auto|intro; now apply triangles_bound_ok].
  apply (optional_ok (sound G)) in Optima; [|easy|intro; now apply optima_judge_ok].
  apply (optional_ok (sound G)) in Places; [|easy|intros []; now apply places_judge_ok].
  intros c H. destruct c; auto; passed H as Proved; cbn [holds] in *; clear Optima Places.
  - exists (the_cycles e). split; [easy|lia].
  - intros P HP. specialize (Parts P HP). lia.
  - exists (filter is_triangle with_triangles). split; [now apply triangles_of_packing|].
    unfold size. rewrite sum_filter. erewrite sum_ext by (intros; apply Z.mul_1_r). lia.
  - intros P HP. specialize (Parts P (proj1 HP)). specialize (Triangles P HP). lia.
  - intros r R. pose proof (packing_le_cost G r _ W Packing). pose proof (fractional_bound_ok G _ _ r W Fractions).
    pose proof (least_le_cost _ G o bounds _ r W Bounds R). destruct (k <=? Z.max _ _) in Proved; lia.
  - exists (place o). split; [now apply order_ranking|lia].
Qed.

(** A claim depends on the values of the weights, and not on how they are looked up. *)
Lemma holds_same_weights g h c : n g = n h -> (forall u v, weight g u v = weight h u v) -> holds g c -> holds h c.
Proof.
  destruct g as [n w], h as [m w']. cbn [Spec.n weight]. intros <- Same. set (g := Build_graph n w). set (h := Build_graph n w').
  assert (Cost : forall r, cost g r = cost h r) by (intro; apply sum_ext; intros [] _; cbn; now rewrite Same).
  assert (Packing : forall P, packing g P <-> packing h P).
  { assert (Arc : forall k, arc g k <-> arc h k) by (intros []; unfold arc; cbn [weight g h]; now rewrite Same).
    intro. unfold packing, cycle. repeat setoid_rewrite Forall_forall. now setoid_rewrite Arc. }
  assert (Best : forall r, best g r <-> best h r) by (intro; unfold best; now setoid_rewrite Cost).
  destruct c; cbn [holds]; unfold triangle_packing;
    (setoid_rewrite Packing || setoid_rewrite Best || setoid_rewrite Cost); easy.
Qed.

Theorem check_ok s i claims e : check s i claims e = Ok tt -> Forall (holds (graph_of i)) claims.
Proof.
  unfold check. intro H. gave H G as Index. gave H j as Judge. gave H x as Each.
  apply index_ok in Index as (W & N & Weights). apply Forall_forall. intros c Hc.
  destruct (each_item _ _ _ _ Each Hc) as ([] & _ & Accepted).
  apply (holds_same_weights G); [easy..|]. now apply (judge_of_ok s G e j).
Qed.
