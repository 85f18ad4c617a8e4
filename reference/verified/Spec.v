(** What a claim about a graph means. Nothing here speaks of certificates or of how they are checked. *)

From Coq Require Export ZArith List Bool.
Export ListNotations.
Open Scope Z_scope.

Definition sum {A} (f : A -> Z) (l : list A) : Z := fold_left (fun s x => s + f x) l 0.
Definition size {A} (l : list A) : Z := sum (fun _ => 1) l.
Fixpoint count_from (a : Z) (k : nat) : list Z := match k with O => [] | S k => a :: count_from (a + 1) k end.

(** A graph has the vertices 0 to n-1. It is given by its adjacency matrix, or by a list of entries (u, v, weight). *)
Record graph := { n : Z; weight : Z -> Z -> Z }.
Inductive instance := Matrix (n : Z) (entry : Z -> Z -> bool) | Listed (n : Z) (entries : list (Z * Z * Z)).

Definition graph_of (i : instance) : graph :=
  match i with
  | Matrix n entry => {| n := n; weight u v := if entry u v then 1 else 0 |}
  | Listed n l => {| n := n; weight u v := sum (fun '(a, b, w) => if (a =? u) && (b =? v) then w else 0) l |}
  end.

Section Meaning.
  Variable g : graph.

  Definition vertex (v : Z) := 0 <= v < n g.
  Definition vertices := count_from 0 (Z.to_nat (n g)).
  Definition arc '(u, v) := vertex u /\ vertex v /\ weight g u v > 0.

  (** The steps of [a; b; c] are (a, b), (b, c) and (c, a). The cycles of a packing have no arc in common. *)
  Definition steps (c : list Z) := match c with [] => [] | first :: rest => combine c (rest ++ [first]) end.
  Definition cycle c := c <> [] /\ NoDup c /\ Forall arc (steps c).
  Definition packing cycles := Forall cycle cycles /\ NoDup (flat_map steps cycles).
  Definition triangle_packing cycles := packing cycles /\ Forall (fun c => size c = 3) cycles.

  (** A ranking gives each vertex a place of its own. It costs the weight of the arcs that do not run forwards. *)
  Definition ranking (place : Z -> Z) :=
    (forall v, vertex v -> 1 <= place v <= n g) /\
    (forall u v, vertex u -> vertex v -> place u = place v -> u = v).
  Definition cost (place : Z -> Z) :=
    sum (fun '(u, v) => if place u <? place v then 0 else weight g u v) (list_prod vertices vertices).
  Definition best r := ranking r /\ forall other, ranking other -> cost r <= cost other.

  Inductive claim :=
  | NuAtLeast (k : Z) | NuAtMost (k : Z) | Nu3AtLeast (k : Z) | Nu3AtMost (k : Z)
  | TauAtLeast (k : Z) | TauAtMost (k : Z) | Winner (v : Z) | Loser (v : Z) | Unique | Several
  | PlaceWithin (v first last : Z) | PlaceReached (v k : Z).

  Definition holds (c : claim) : Prop :=
    match c with
    | NuAtLeast k => exists cycles, packing cycles /\ size cycles >= k
    | NuAtMost k => forall cycles, packing cycles -> size cycles <= k
    | Nu3AtLeast k => exists cycles, triangle_packing cycles /\ size cycles >= k
    | Nu3AtMost k => forall cycles, triangle_packing cycles -> size cycles <= k
    | TauAtLeast k => forall r, ranking r -> cost r >= k
    | TauAtMost k => exists r, ranking r /\ cost r <= k
    | Winner v => vertex v /\ exists r, best r /\ r v = 1
    | Loser v => vertex v /\ forall r, best r -> r v <> 1
    | Unique => exists r, best r /\ forall s v, best s -> vertex v -> s v = r v
    | Several => exists r s v, best r /\ best s /\ vertex v /\ s v <> r v
    | PlaceWithin v first last => vertex v /\ forall r, best r -> first <= r v <= last
    | PlaceReached v k => vertex v /\ exists r, best r /\ r v = k
    end.
End Meaning.
