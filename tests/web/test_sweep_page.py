"""The report of a sweep, opened from the disk."""

import base64
import re
from xml.etree import ElementTree

import pytest
from browser import PHONE
from programs import CLIENT, ROOT, instance_text, run
from selenium.webdriver.support.select import Select
from sweeps import UNSOUND, folder_of, page_figures, sweep

HOSTILE = "<img src=x onerror=alert(1)></script><!--.json"
INKED_CANVASES = """
    return [...document.querySelectorAll("canvas")].filter((canvas) => {
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
        copy.drawImage(canvas, 0, 0);
        return copy.getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
    }).length"""


def open_report(browser, folder, *flags, **options):
    page = folder / "report.html"
    rows = sweep(folder, *flags, "--report", page, out=folder / "out.csv", **options).rows
    browser.open(page.as_uri())
    browser.expect(" on ", "#overview")
    return rows


def places(browser, section, label):
    """Where the marks lie that the legend shows with this label."""
    return browser.script(
        "return Chart.getChart(document.querySelector(arguments[0] + ' canvas')).data.datasets"
        ".findLast((dataset) => dataset.label === arguments[1]).data.map(({x, y}) => [x, y])",
        section, label)


def ticks(browser, section, side):
    return dict(browser.script(
        "return Chart.getChart(document.querySelector(arguments[0] + ' canvas'))"
        ".scales[arguments[1]].ticks.map(({label, value}) => [label, value])", section, side))


def test_it_draws_its_charts_without_a_network(browser, tmp_path):
    (folder_of(tmp_path, 2) / "long.json").write_text(instance_text(*["0.7"] * 99, "0.3"))
    open_report(browser, tmp_path, "--scheme", "greedy,near-optimal", "--epsilon", "0.3,0.1")
    assert browser.script(INKED_CANVASES) == 5 and len(browser.rows("table")) == 3
    assert browser.script("return performance.getEntriesByType('resource')") == []

    for (_, chart, epsilon), figure in page_figures(tmp_path / "report.html").items():
        if epsilon:
            Select(browser.find(f"#{chart} select")).select_by_visible_text(epsilon)
        for series in figure["series"]:
            if not series["faint"]:
                assert places(browser, f"#{chart}", series["label"]) == [
                    mark[:2] for mark in series["marks"]]
    Select(browser.find("#group select")).select_by_visible_text("family long")
    assert {row[-1] for row in browser.rows("table")} == {str(tmp_path / "long.json")}

    browser.emulate(PHONE, dark=True)
    browser.wait(lambda: not browser.scrolls_sideways())
    assert browser.script(INKED_CANVASES) == 5


def test_a_chart_is_saved_as_a_figure(browser, tmp_path):
    (folder_of(tmp_path, 2) / "longer.csv").write_text("0.7\n" * 9)
    open_report(browser, tmp_path)
    svg, tex, pdf = browser.all("#items button")
    run(CLIENT, "report", tmp_path / "out.csv", "--chart", "items", "--report", tmp_path / "a.tex")
    assert browser.download(tex, tmp_path / "items-unbounded.tex") == (
        tmp_path / "a.tex").read_text()

    drawn = ElementTree.fromstring(browser.download(svg, tmp_path / "items-unbounded.svg"))
    assert drawn.get("width") == "240pt"
    assert {"near-optimal", "items: n"} <= {(node.text or "").strip() for node in drawn}
    dashes = [node.get("stroke-dasharray") for node in drawn
              if node.get("stroke-dasharray", "none") != "none"]
    assert len(dashes) == 2 and dashes[0] == dashes[1], "the legend repeats the line"

    browser.script("window.print = () => {}")
    pdf.click()
    printed = base64.b64decode(
        browser.devtools("Page.printToPDF", {"preferCSSPageSize": True})["data"])
    assert re.findall(rb"/MediaBox \[0 0 (\d+)", printed) == [b"240"]
    browser.wait(lambda: not browser.all("svg"))


def test_each_variant_is_shown_alone(browser, tmp_path):
    open_report(browser, folder_of(tmp_path, 2), "--scheme", "greedy,one-bit",
                "--variant", "unbounded,0-1")
    assert [row[0] for row in browser.rows("table")] == ["greedy", "one-bit"]
    Select(browser.find("#variant select")).select_by_visible_text("0-1")
    browser.expect("2 runs on 2 instances, in the variant 0-1")
    assert [(row[0], row[-2]) for row in browser.rows("table")] == [("greedy", "none")]
    assert len(places(browser, "#trade-off", "greedy, not covered")) == 1


def test_it_draws_the_ratio_against_noise(browser, tmp_path):
    (tmp_path / "a.json").write_text(instance_text("0.5", "1"))
    open_report(browser, tmp_path, "--scheme", "greedy,near-optimal", "--epsilon", "0.3,0.1",
                "--noise", "0,1")
    x, y = ticks(browser, "#noise", "x"), ticks(browser, "#noise", "y")
    assert places(browser, "#noise", "greedy") == [[x["0"], y["1"]], [x["1"], y["1"]]]
    # With its first bit inverted, the tape says that there is nothing to pack.
    for epsilon in "1/10", "3/10":
        assert places(browser, "#noise", f"near-optimal, ε = {epsilon}") == [
            [x["0"], y["1"]], [x["1"], y["∞"]]]
    assert len(places(browser, "#trade-off", "near-optimal")) == 2
    assert browser.texts("th")[:4] == ["Scheme", "ε", "Noise", "Runs"]
    assert [row[1:3] for row in browser.rows("table")] == [
        [epsilon, noise] for epsilon in ("", "3/10", "1/10") for noise in "01"]


def test_two_builds_of_a_scheme_stay_apart(browser, tmp_path):
    plugin, page = tmp_path / "mine.py", tmp_path / "report.html"
    tables = [tmp_path / "old.csv", tmp_path / "new.csv"]
    for table in tables:
        plugin.write_text((ROOT / "docs/examples/best_alone.py").read_text() + f"# {table.name}")
        sweep(folder_of(tmp_path / "d", 1), "--scheme", plugin, out=table)
    run(CLIENT, "report", *tables, "--report", page)
    browser.open(page.as_uri())
    browser.expect("best-alone@")
    names = {row[0] for row in browser.rows("table")}
    assert [len(places(browser, "#trade-off", name)) for name in names] == [1, 1]


def test_a_hostile_name_stays_text_and_a_broken_guarantee_shows(browser, tmp_path):
    (tmp_path / HOSTILE).parent.mkdir()
    (tmp_path / HOSTILE).write_text(instance_text(1))
    open_report(browser, tmp_path, "--scheme", "idle", *UNSOUND, status=3)
    assert browser.rows("table")[0][-3:] == ["∞", "2, broken in 1", str(tmp_path / HOSTILE)]
    assert browser.all("img") == []
    browser.expect("A guarantee was broken in 1 run.")
    assert places(browser, "#trade-off", "idle")[0][1] == ticks(browser, "#trade-off", "y")["∞"]


@pytest.mark.parametrize("flags, charts", [
    (["--shard", "2/2"], 0), (["--scheme", "greedy"], 3), (["--epsilon", "1e-30,1e-400,9"], 4),
    (["--epsilon", "1e-308,1"], 4), (["--noise", "1e-400,1e-9,1"], 1)])
def test_an_empty_instance_and_other_edges_draw_quietly(browser, tmp_path, flags, charts):
    (tmp_path / "empty.json").write_text(instance_text())
    open_report(browser, tmp_path, *flags)
    assert browser.script(INKED_CANVASES) == charts
