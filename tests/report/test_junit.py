from xml.etree import ElementTree

from tourpack_ilp.report.junit import JunitCase, junit_xml


def test_each_status_is_counted_and_any_text_stays_well_formed(tmp_path):
    statuses = ["pass", "pass", "fail", "error", "skipped"]
    (tmp_path / "out.xml").write_text(
        junit_xml("suite", (JunitCase("<a>\0", s, "ν & \x1b\ud800\nmore", 0.5) for s in statuses)), "utf-8"
    )
    suite = ElementTree.parse(tmp_path / "out.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors", "skipped", "time")] == [
        "5",
        "1",
        "1",
        "1",
        "2.500",
    ]
    assert [[child.tag for child in case] for case in suite] == [[], [], ["failure"], ["error"], ["skipped"]]
    assert suite[2].get("name") == "<a>\\x00"
    assert (suite[2][0].get("message"), suite[2][0].text) == ("ν & \\x1b\\ud800", "ν & \\x1b\\ud800\nmore")


def test_only_attributes_that_junit_10_xsd_allows_are_written(tmp_path):
    totals, problem = {"name", "tests", "failures", "errors", "time"}, {"message", "type"}
    allowed = {"testsuites": totals, "testsuite": totals | {"skipped"}, "testcase": {"name", "classname", "time"}}
    (tmp_path / "out.xml").write_text(
        junit_xml("suite", (JunitCase("a", s, "why") for s in ("fail", "error", "skipped"))), "utf-8"
    )
    for element in ElementTree.parse(tmp_path / "out.xml").iter():
        assert set(element.attrib) <= allowed.get(element.tag, problem)
