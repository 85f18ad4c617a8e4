from dataclasses import replace

import pytest

from tests.draw.test_draw import HOSTILE, triangles
from tests.report.browser import CHROMIUM, new_tab
from tests.support import hard, random_graph
from tourpack_ilp import verify
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.audit import audit
from tourpack_ilp.provenance import Reading
from tourpack_ilp.report.page import render_report
from tourpack_ilp.report.reasons import against_chance, reasons
from tourpack_ilp.results import Bounds, Check, CoinFlips, FasWitness

FAILED = Check("theorem-4", "fail", "a cycle avoids the set")
WEIGHTS = "arc weights bound the number of cycles by 12"


@pytest.fixture(scope="module")
def small():
    return audit(hard("needs-a-4-cycle"))


def told(base, nu, tau, **changes):
    return " ".join(reasons(replace(base, nu=Bounds(*nu), tau=Bounds(*tau), proof=WEIGHTS, **changes)))


def test_equal_values_are_explained_by_the_ranking(small):
    assert reasons(small)[0].startswith("ν = τ = 3: these 3 cycles share no arc, and this ranking has only 3 upsets.")


def test_no_cycle_and_one_cycle(small):
    assert told(small, (0, 0), (0, 0)) == "ν = τ = 0: this ranking has no upset, so there is no cycle."
    assert "here is a cycle, and this ranking has only 1 upset." in told(small, (1, 1), (1, 1))


def test_a_gap_is_explained_by_the_proof_and_says_who_vouches_for_tau(small):
    certified = told(small, (12, 12), (13, 13), tau_certified=True)
    assert certified.startswith(f"ν = 12: these 12 cycles share no arc, and {WEIGHTS}. τ = 13: this ranking has 13")
    assert certified.endswith("the checker accepted a proof that none has fewer. So ν < τ here.")
    assert told(small, (12, 12), (13, 13), tau_certified=False).endswith("which the checker has not confirmed.")


def test_an_interval_is_never_told_as_a_value(small):
    text = told(small, (10, 12), (11, 14), tau_certified=True)
    assert "ν is between 10 and 12" in text
    assert "τ is between 11 and 14: this ranking has 14 upsets" in text
    assert "=" not in text
    assert "<" not in text
    assert "τ =" not in told(small, (12, 12), (12, 13), tau_certified=True)


def test_a_failed_or_uncertified_audit_gives_no_argument(small):
    failed = told(small, (3, 3), (3, 3), checks=(FAILED,))
    uncertified = told(small, (3, 3), (3, 3), certified=False)
    assert failed.startswith("Do not rely on this answer: 1 check failed (theorem-4).")
    assert uncertified.startswith("Nothing is certified")
    assert "share no arc" not in failed + uncertified


def test_a_graph_with_missing_arcs_is_called_no_tournament(small):
    square = audit(Graph.from_arcs(4, [(0, 1), (1, 2), (2, 3), (3, 0)]))
    assert "no arc for 2 of its 6 pairs" in reasons(square)[-1]
    assert "1 set built" in render_report([square])
    assert "No set was built" in render_report([replace(square, theorem_4=None)])
    assert "not a tournament" not in " ".join(reasons(small))


def test_a_false_witness_does_not_stop_the_report(small):
    page = render_report([replace(small, cycles=small.cycles * 2, checks=(FAILED,))])
    assert "No picture: the cycles to draw are not a packing" in page


def test_an_uncertified_tau_is_marked_in_its_row(small):
    assert ">3*<" in render_report([replace(small, tau_certified=False)])
    assert ">3*<" not in render_report([small])


def test_the_headline_is_green_only_when_all_is_well(small):
    assert "headline pass" in render_report([small])
    assert "headline inconclusive" in render_report([small], ["x.csv: the file is empty"])
    assert "headline inconclusive" in render_report([])
    assert "headline fail" in render_report([small, replace(small, checks=(FAILED,))])


@pytest.mark.parametrize(
    ("tau", "chance", "start"),
    [
        ((11, 11), (26, 22), "has 11 upsets: far fewer than by chance."),
        ((20, 20), (26, 22), "has 20 upsets: fewer than by chance."),
        ((20, 22), (26, 22), "found has 22 upsets: about as many as by chance."),
        ((950, 950), (1000, 995), "has 950 upsets: about as many as by chance."),
        ((19, 19), (12, 10), "has 19 upsets: more than by chance."),
        ((0, 0), (0.3, 0), "has 0 upsets: few, but chance can give as few."),
    ],
)
def test_upsets_are_set_beside_an_estimate_of_chance(small, tau, chance, start):
    sentence = against_chance(replace(small, tau=Bounds(*tau), coin_flips=CoinFlips(*chance, 16)))
    assert sentence == f"The best ranking {start} Coin flips would give about {chance[0]}."


def test_a_batch_opens_with_its_instances_and_counts_a_part_apart(small):
    checks = Check("a", "pass", ""), Check("b", "pass", "", scope="part"), Check("c", "skipped", "")
    page = render_report([replace(small, checks=checks)] * 5)
    assert page.index('id="instance-5"') < page.index('id="totals"')
    assert page.count("1&nbsp;whole, 1&nbsp;part, 1&nbsp;skipped") == 5
    assert "Of 15 checks: 5 passed on the whole, 5 on a part only, 5 skipped." in page


def test_an_instance_opens_with_how_it_was_read(small):
    reading = Reading("results", "read as <b>", "order", 69, ("<i> was left out",), options=("--winner", "<a b>"))
    page = render_report([replace(small, graph=small.graph.described(None, reading))])
    told = ["read as &lt;b&gt;", "Ties: order, with 69 level pairs", "results are invented", "&lt;i&gt; was left"]
    told.append("<code>--winner &#x27;&lt;a b&gt;&#x27;</code>")
    assert sorted(told, key=page.index) == told
    assert page.index(told[-1]) < page.index('class="why"')


@pytest.fixture(scope="module")
def tab(tmp_path_factory):
    if CHROMIUM is None:
        pytest.skip("no Chromium on PATH")
    with new_tab(tmp_path_factory.mktemp("profile")) as tab:
        yield tab


@pytest.fixture
def show(tab, tmp_path):
    """Open a report. After the test, it must have fetched nothing and logged no error."""
    page = tmp_path / "report.html"

    def opened(audits, problems=(), **size):
        page.write_text(render_report(audits, problems), encoding="utf-8")
        tab.open(page, **size)

    yield opened
    assert [sent["request"]["url"] for sent in tab.heard("Network.requestWillBeSent")] == [page.as_uri()]
    assert tab.heard("Log.entryAdded") + tab.heard("Runtime.exceptionThrown") == []


def fits_the_window(tab):
    return tab.value("document.documentElement.scrollWidth <= innerWidth")


def test_hostile_text_is_shown_as_written(tab, show):
    attack = "</pre></title><img src=x onerror=alert(1)><script>alert(1)</script>"
    result = audit(Graph(hard("needs-a-4-cycle").out, tuple(HOSTILE), attack))
    show([replace(result, checks=(Check(attack, "skipped", attack),))], [attack])
    assert tab.each("img, image, script", "e.getAttribute('type')") == [None, "application/json"]
    assert tab.each(".instance .name, #problems li, .checks td:last-child", "e.textContent") == [attack] * 3
    assert HOSTILE[0] in tab.each(".vertex text", "e.textContent")
    spare = "e.querySelector('rect').getBBox().width - e.lastChild.getBBox().x - e.lastChild.getBBox().width"
    assert min(tab.each(".vertex", spare)) > 0


def test_500_instances_put_failures_first_and_can_be_searched(tab, show, small):
    audits = [replace(small, graph=replace(small.graph, name=f"stream:{line}")) for line in range(1, 501)]
    audits[399] = replace(audits[399], checks=(FAILED,), theorem_4=FasWitness(2, 7))
    audits[299] = replace(audits[299], nu=Bounds(3, 4), tau=Bounds(3, 4), theorem_4=FasWitness(90, 200))
    show(audits)
    visible = ".instance:not([hidden]) .name"
    assert tab.each(".headline", "e.innerText") == ["500 instances audited: 498 passed, 1 failed, 1 inconclusive."]
    assert tab.each(visible, "e.innerText")[:3] == ["stream:400", "stream:300", "stream:1"]
    assert tab.each(".instance[open]", "e.id") == ["instance-400"]
    assert "1 above the bound" in tab.value("document.body.innerText")
    tab.value("document.getElementById('text').focus()")
    tab.call("Input.insertText", text=":40")
    assert sorted(tab.each(visible, "e.innerText")) == ["stream:40", *(f"stream:{line}" for line in range(400, 410))]
    tab.each("#verdict", "(e.value = 'fail', e.dispatchEvent(new Event('change')))")
    assert tab.each(visible, "e.innerText") == ["stream:400"]
    click = "document.querySelector('.chart a[href$=\"-300\"]').dispatchEvent(new MouseEvent('click'))"
    tab.value(f"new Promise(done => {{ addEventListener('hashchange', () => done()); {click} }})")
    assert tab.each("#instance-300 figure", "e.checkVisibility()") == [True]


@pytest.mark.sweep
def test_1000_instances_sort_and_filter_and_read_without_scripts(tab, show, small, tmp_path):
    audits = [
        replace(small, graph=replace(small.graph, name=f"set:{line}"), seconds=line % 7) for line in range(1, 1001)
    ]
    audits[9] = replace(audits[9], same_as="set:2")
    audits[19] = replace(audits[19], tau=Bounds(3, 4))
    audits[29] = replace(audits[29], nu=Bounds(10, 12), tau=Bounds(12, 12))
    show(audits)

    def names():
        return tab.each(".instance:not([hidden]) .name", "e.textContent")

    def sorted_by(heading):
        tab.each(".head > span", f"e.textContent === {heading!r} && e.click()")
        return names()

    assert sorted_by("Name") == [f"set:{line}" for line in range(1, 1001)]
    assert sorted_by("Name")[:2] == ["set:1000", "set:999"]
    assert sorted_by("ν")[-1] == sorted_by("ν")[0] == "set:30"
    assert sorted_by("Time")[:2] == ["set:7", "set:14"]
    for kind, wanted in {"open": ["set:20", "set:30"], "copied": ["set:10"], "fail": []}.items():
        tab.each("#verdict", f"(e.value = {kind!r}, e.dispatchEvent(new Event('change')))")
        assert sorted(names()) == wanted
    tab.call("Emulation.setScriptExecutionDisabled", value=True)
    try:
        tab.open(tmp_path / "report.html")
    finally:
        tab.call("Emulation.setScriptExecutionDisabled", value=False)
    assert tab.each(".instance", "e.checkVisibility()") == [True] * 1000
    assert tab.each(".controls, [role=button]", "e.checkVisibility()") == [False]
    assert tab.each(".row small", "e.innerText") == ["the same graph as set:2"]


def test_a_report_that_was_sorted_and_saved_by_the_browser_verifies(tab, show, small, tmp_path):
    show([audit(replace(hard("nu-below-tau-1"), name="z <&> z")), small])
    tab.each(".head > span", "e.textContent === 'n' && e.click()")
    assert tab.each(".instance", "e.id") == ["instance-2", "instance-1"]
    (tmp_path / "saved.html").write_text(tab.value("document.documentElement.outerHTML"), encoding="utf-8")
    assert verify(tmp_path / "saved.html").reason == "all 2 certificates hold"


@pytest.mark.parametrize("width", [1200, 390])
def test_240_vertices_fit_a_screen_and_a_phone(tab, show, small, width):
    noise = random_graph(240, 0)
    graph = Graph.from_arcs(240, [(u, v) if abs(u - v) < 22 else (min(u, v), max(u, v)) for u, v in noise.arcs()])
    cycles = tuple(map(graph.named, triangles(graph)))
    bounds = Bounds(len(cycles), len(graph.back_arcs(range(240))))
    assert len(cycles) > 1100
    show([replace(small, graph=graph, cycles=cycles, order=graph.labels, nu=bounds, tau=bounds)], width=width)
    assert fits_the_window(tab)
    assert tab.each("svg.tourpack", "e.getBoundingClientRect().width")[0] > min(700, 0.75 * width)
    assert tab.value("document.querySelectorAll('*').length") < 500
    assert len(tab.each("pre", "e.textContent")[0].splitlines()) == len(cycles)
    assert tab.screenshot().startswith(b"\x89PNG")
