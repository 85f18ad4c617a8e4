(** The bound of [parts] on nu. *)

From Tourpack Require Export Degrees Split ShortCycles.

(** A proof may lie below 100 splits or branches. *)
Definition most_levels := 101%nat.

Definition parts_bound search (G : indexed) (o : order) (parts : list (stretch * stretch_proof)) : result Z :=
  b <- stretches_bound G o (one_way G)
         (fun E p => match p with Degrees => Ok (degrees_bound E) | ByWeights p => cycles_bound search most_levels E p end)
         parts ;;
  Ok (short_cycles G + b).

Theorem parts_bound_ok search G o parts b : well_indexed G -> well_ordered G o ->
  parts_bound search G o parts = Ok b -> holds G (NuAtMost b).
Proof.
  unfold parts_bound. intros W O H cycles Packing. gave H rest as Bound. injection H as <-.
  replace (size cycles) with (size (map (walk_of o) cycles)) by apply size_map.
  apply (set_aside G o W O); [|now apply packing_fits]. intros P F.
  apply (stretches_bound_ok _ _ _ W O _ _ _ _ Bound F). intros s [|p] c Q _ H HQ FQ.
  - injection H as <-. apply degrees_bound_ok; [easy|]. intros d Hd%HQ.
    apply (long_cycles G o); eauto using fits_closed, fits_incl.
  - eapply cycles_bound_ok; eassumption.
Qed.
