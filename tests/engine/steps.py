"""Choosing the search's steps, and ending them by their work, so that no test needs the clock."""

from tourpack_ilp.engine import plan


def only(monkeypatch, *names, work=float("inf")):
    """After the floor, these steps alone, or with no names all. Each ends after so much work."""

    def ended(run):
        def slices(job):
            left = work
            for found in run(job):
                yield found
                if (left := left - found.work) <= 0:
                    return

        return slices

    assert set(names) <= {step.name for step in plan.STEPS}
    chosen = [step._replace(run=ended(step.run)) for step in plan.STEPS if step.name in names or not names]
    monkeypatch.setattr(plan, "STEPS", tuple(chosen))


def floor_alone(monkeypatch):
    monkeypatch.setattr(plan, "STEPS", ())
