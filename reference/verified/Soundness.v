(** The theorem: if the checker accepts, each claim is true of the instance.
    [holds] and [graph_of] are defined in Spec.v. The evidence and the searches may be anything at all. *)

From Tourpack Require Spec Result Checker.

Theorem soundness : forall searches instance claims evidence,
  Checker.check searches instance claims evidence = Result.Ok tt ->
  List.Forall (Spec.holds (Spec.graph_of instance)) claims.
Proof. exact Checker.check_ok. Qed.

Redirect "assumptions" Print Assumptions soundness.
