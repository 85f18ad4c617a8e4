"""The hunt: new instances that are hard in the ways that solvers go wrong, as large as the solver can take.

An exact solver starts from a good heuristic. Where that is already optimal, a search that prunes too much still gives
the right answer. So `cores` has small graphs on which local search fails, `shapes` puts them where a solver's
assumptions break, and `pace` shares the time among shapes and sizes.
"""
