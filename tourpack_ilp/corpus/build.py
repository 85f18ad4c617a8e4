"""Writing the corpus: its instance files, answers and certificates.

Everything is seeded, so the result is the same wherever the time limit does not bite.
"""

import gzip
import json
import sys
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from tourpack_ilp import corpus
from tourpack_ilp.certificate import judge
from tourpack_ilp.corpus import ANSWERS, CERTIFICATES, Entry, groups, triangles, weighted
from tourpack_ilp.corpus.groups import Solver, generated_files
from tourpack_ilp.errors import SolverError
from tourpack_ilp.formats import read_all
from tourpack_ilp.formats.files import write_atomically
from tourpack_ilp.graph import Graph
from tourpack_ilp.results import Json, Ranking, Solution

SIZE_LIMIT = 2_000_000
# The proof of τ = 64 for this Paley tournament takes 20 MB, so its stored answer and weaker certificate are kept.
_KEPT = ("families/paley.d6:2",)

Proved = tuple[Entry, Json]


def rebuild(
    root: Path, solver: Solver, triangle_solver: Callable[[Graph], Solution], ranker: Callable[[Graph], Ranking]
) -> None:
    """`ranker` counts weights."""
    for name, graphs in generated_files(solver):
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        write_atomically(root / name, (graph.digraph6() + "\n" for graph in graphs))
    prove_weighted(root / weighted.GROUP, ranker)
    (root / corpus.DIGRAPHS).mkdir(exist_ok=True)
    for group in sorted(path for path in root.iterdir() if path.is_dir()):
        if group.name in (weighted.GROUP, corpus.CORES):
            continue
        proved = prove_group(group, solver)
        still_open = [entry.graph.name for entry, _ in proved if not (entry.nu.exact and entry.tau.exact)]
        answers = prove_triangles(group, triangle_solver)
        still_open += (f"ν₃ of {answer.name}" for answer in answers if not answer.nu3.exact)
        print(
            f"{group.name}: {len(proved)} instances; left as intervals: {', '.join(still_open) or 'none'}", flush=True
        )
    if (size := sum(path.stat().st_size for path in root.rglob("*") if path.is_file())) >= SIZE_LIMIT:
        sys.exit(f"{root}: the corpus takes {size:,} bytes, and must stay under {SIZE_LIMIT:,}")


def prove_group(group: Path, solver: Solver) -> list[Proved]:
    """Write the answers and certificates of the instance files in a folder. The digraphs have no such files."""
    proved = [_prove(graph, solver) for graph in groups.digraphs()] if group.name == corpus.DIGRAPHS else []
    for path in sorted(path for path in group.iterdir() if path.suffix in (".d6", ".txt")):
        for graph in read_all(path):
            named = replace(graph, name=f"{group.name}/{path.name}{graph.name.removeprefix(str(path))}")
            proved.append(_prove(named, solver))
    (group / CERTIFICATES).write_bytes(_packed(certificate for _, certificate in proved))
    write_atomically(group / ANSWERS, (_line(entry.to_json()) for entry, _ in proved))
    return proved


def prove_triangles(group: Path, solver: Callable[[Graph], Solution]) -> list[triangles.TriangleAnswer]:
    """Write the same for ν₃, for each instance that has an answer in the folder."""
    answers, certificates = [], []
    for graph in (entry.graph for entry in corpus.read_answers(group / ANSWERS)):
        solution = solver(graph)
        if not solution.triangles or solution.certificate is None or not judge(solution.certificate, graph):
            raise SolverError(f"{graph.name}: the checker does not accept the answer for triangles")
        packing = corpus.numbers(solution.cycles)
        answers.append(triangles.TriangleAnswer(graph.name, graph.digraph6(), solution.nu, packing))
        certificates.append(solution.certificate)
    (group / triangles.CERTIFICATES).write_bytes(_packed(certificates))
    write_atomically(group / triangles.ANSWERS, (_line(answer.to_json()) for answer in answers))
    return answers


def prove_weighted(group: Path, ranker: Callable[[Graph], Ranking]) -> None:
    answers, certificates = [], []
    for graph in groups.with_weights():
        ranking = ranker(graph)
        if not ranking.has_proved_tau or ranking.certificate is None or not judge(ranking.certificate, graph):
            raise SolverError(f"{graph.name}: the checker does not accept the answer by weight")
        answers.append(weighted.WeightedAnswer(graph, ranking.tau, tuple(map(int, ranking.order))))
        certificates.append(ranking.certificate)
    group.mkdir(exist_ok=True)
    (group / CERTIFICATES).write_bytes(_packed(certificates))
    write_atomically(group / weighted.ANSWERS, (_line(answer.to_json()) for answer in answers))


def _prove(graph: Graph, solver: Solver) -> Proved:
    if graph.name in _KEPT and (entry := corpus.find(graph)):
        return entry, corpus.certificate(entry)
    solution, ranking = solver(graph)
    if not solution.certified or solution.certificate is None or not judge(solution.certificate, graph):
        raise SolverError(f"{graph.name}: the checker does not accept the answer")
    cycles, order = corpus.numbers(solution.cycles), tuple(map(int, ranking.order))
    return Entry(graph, solution.nu, ranking.tau, ranking.certified, cycles, order), solution.certificate


def _line(record: Json) -> str:
    return json.dumps(record, separators=(",", ":")) + "\n"


def _packed(certificates: Iterable[Json]) -> bytes:
    return gzip.compress("".join(map(_line, certificates)).encode(), mtime=0)
