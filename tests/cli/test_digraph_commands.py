"""`--digraph` on each command that reads, against the brute force."""

import random
from collections import Counter
from graphlib import TopologicalSorter

import pytest

from reference import brute_force
from tests.support import json_lines, tourpack
from tourpack_ilp.graph import cycle_arcs


def exactly(value):
    return {"lower": value, "upper": value}


def named(arcs):
    return {(f"v{u}", f"v{v}") for u, v in arcs}


@pytest.fixture(scope="module", params=[10, pytest.param(150, marks=pytest.mark.sweep)])
def cases(request, tmp_path_factory):
    """A folder of edge lists, and n and the arcs of each. They have loops, 2-cycles and missing pairs."""
    folder, rng, graphs = tmp_path_factory.mktemp("digraphs"), random.Random(request.param), []
    for i in range(request.param):
        n, density = rng.randint(3, 6), rng.choice([0.3, 0.45, 0.6])
        arcs = sorted({(0, 1), *((u, v) for u in range(n) for v in range(n) if rng.random() < density)})
        (folder / f"{i:03}.edges").write_text("".join(f"v{u} v{v}\n" for u, v in arcs))
        graphs.append((n, arcs))
    return folder, graphs


def records(cases, command, *options):
    folder, graphs = cases
    run = tourpack(command, folder, "--digraph", "--json", "--jobs", 1, *options)
    assert run.returncode == 0, run.stderr
    return zip(json_lines(run.stdout), graphs, strict=True)


@pytest.mark.parametrize(
    "options", ["", "--method cp-sat", "--method mip", "--triangles", "--triangles --method cp-sat"]
)
def test_solve(cases, options):
    search = brute_force.nu3 if "--triangles" in options else brute_force.nu
    for record, (n, arcs) in records(cases, "solve", *options.split()):
        used = [arc for cycle in record["cycles"] for arc in cycle_arcs(cycle)]
        assert record["nu"] == exactly(search(n, arcs)) == exactly(len(record["cycles"]))
        assert len(used) == len(set(used)) and set(used) <= named(arcs)


@pytest.mark.parametrize("options", [[], ["--weighted"]])
def test_fas(cases, options):
    for record, (n, arcs) in records(cases, "fas", *options):
        assert record["tau"] == exactly(brute_force.tau(n, arcs)) == exactly(len(record["arcs"]))
        rest = TopologicalSorter()
        for u, v in named(arcs) - set(map(tuple, record["arcs"])):
            rest.add(u, v)
        rest.prepare()  # raises on a cycle


def test_audit(cases):
    for record, (n, arcs) in records(cases, "audit"):
        assert (record["nu"], record["tau"]) == (exactly(brute_force.nu(n, arcs)), exactly(brute_force.tau(n, arcs)))


def test_census(cases):
    folder, graphs = cases
    [table] = json_lines(tourpack("census", folder, "--digraph", "--triangles", "--json", "--jobs", 1).stdout)
    searches = (brute_force.nu3, brute_force.nu, brute_force.tau)
    counted = {(row["nu3"], row["nu"], row["tau"]): row["count"] for row in table["counts"]}
    assert counted == Counter(tuple(search(n, arcs) for search in searches) for n, arcs in graphs)


def test_convert_keeps_every_arc(cases):
    folder, graphs = cases
    stream = tourpack("convert", folder, "--digraph", "--to", "digraph6").stdout
    found = json_lines(tourpack("solve", "-", "--digraph", "--json", "--jobs", 1, stdin=stream).stdout)
    assert [record["nu"] for record in found] == [exactly(brute_force.nu(n, arcs)) for n, arcs in graphs]


@pytest.mark.parametrize("command", ["solve", "fas", "solve --triangles"])
def test_verify_holds_a_certificate_to_the_file_with_its_loop(command, tmp_path):
    (tmp_path / "with.edges").write_text("a b\nb a\nb c\nc a\nc c\n")
    (tmp_path / "without.edges").write_text("a b\nb a\nb c\nc a\n")
    tourpack(*command.split(), "with.edges", "--digraph", "--certificate", "proof.json", cwd=tmp_path)
    runs = [
        tourpack("verify", "proof.json", "--instance", f"{name}.edges", "--digraph", cwd=tmp_path)
        for name in ("with", "without")
    ]
    assert [run.returncode for run in runs] == [0, 1]


def test_the_papers_methods_take_a_tournament_with_loops_but_none_with_2_cycles():
    options = ("solve", "-", "--digraph", "--method", "dag-paths", "--json")
    assert json_lines(tourpack(*options, stdin="a b\nb c\nc a\na a\n").stdout)[0]["nu"] == exactly(2)
    refused = tourpack(*options, stdin="a b\nb c\nc a\nb a\n")
    assert (refused.returncode, "--ties" in refused.stderr, "take any digraph" in refused.stderr) == (2, False, True)
