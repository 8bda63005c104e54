"""The summary's figures, and the charts as files."""

import math
import re
import shutil
import statistics
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest
from programs import CLIENT, ORACLE, instance_text, refusal, run, run_json
from sweeps import UNSOUND, folder_of, page_figures, read_rows, sweep, tex_series

GENERAL = {"a": "1,1\n1,400\n", "b": "1,1\n0.9,9\n", "c": "0.4,1\n0.5,3\n"}
EPSILONS = "3/10", "1/10"
SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    """Simple instances in the folder `simple`, and the family `priced` of general ones."""
    folder = tmp_path_factory.mktemp("swept")
    long = instance_text(*["0.7"] * 99, "0.3")
    (folder_of(folder / "simple", 3) / "100.json").write_text(long)
    (folder / "general").mkdir()
    for name, items in GENERAL.items():
        (folder / "general" / f"priced-n2-{name}.csv").write_text("size,value\n" + items)
    sweep(folder, "--scheme", "greedy,one-bit,near-optimal", "--epsilon", ",".join(EPSILONS),
          "--noise", "0,1", out=folder / "rows.csv")
    return folder / "rows.csv"


def column(table, name, scheme, folder="", epsilon="", noise="0"):
    return [float(row[name]) for row in read_rows(table)
            if (row["scheme"], row["epsilon"], row["noise"]) == (scheme, epsilon, noise)
            and folder in row["instance"]]


def plotted(table, chart, *flags):
    run(CLIENT, "report", table, "--report", "a.tex", "--chart", chart, *flags)
    return tex_series(Path("a.tex").read_text())


def test_what_a_guarantee_covers_is_summed_up_apart(table):
    entries = run_json(CLIENT, "report", table, "--scheme", "one-bit")["schemes"]
    assert [entry["noise"] for entry in entries] == ["0", "1"]
    for entry in entries:
        for figures, folder in [(entry, ""), (entry["covered"], "/simple/"),
                                (entry["not_covered"], "/general/")]:
            ratios = column(table, "ratio_decimal", "one-bit", folder, noise=entry["noise"])
            expected = [statistics.geometric_mean(ratios), statistics.median(ratios),
                        statistics.fmean(ratios), max(ratios)]
            found = [figures[f"{name}_ratio_decimal"] or math.inf
                     for name in ("geometric_mean", "median", "mean", "worst")]
            assert found == pytest.approx(expected) and figures["instances"] == len(ratios)
    lines = re.findall(r"^one-bit +(\d) .*  (.*)", run(CLIENT, "report", table).stdout, re.M)
    assert lines == [("4", "3/2, kept"), ("3", "none")]


def test_groups_are_families_or_folders(table):
    def sizes(by):
        groups = run_json(CLIENT, "report", table, "--by", by)["groups"]
        return {group["group"]: group["instances"] for group in groups}

    assert sizes("family") == {"priced": 3, "simple": 4}
    assert sizes("folder") == {f"{table.parent}/general": 3, f"{table.parent}/simple": 4}
    assert run_json(CLIENT, "report", table, "--group", "priced")["instances"] == 3
    assert "the rows have priced, simple" in refusal(CLIENT, "report", table, "--group", "x")
    means = [statistics.geometric_mean(column(table, "ratio_decimal", "near-optimal", part, "3/10"))
             for part in ("/general/", "/simple/")]
    marks = plotted(table, "groups", "--epsilon", "0.3")["near-optimal"]
    assert [x for x, _ in marks] == pytest.approx(means) and [round(y) for _, y in marks] == [0, 1]


def test_the_charts_of_the_ratio_show_the_rows(table):
    trade_off, steps = plotted(table, "trade-off"), plotted(table, "distribution")
    noise = plotted(table, "noise")
    for label, folder in ("one-bit (4)", "/simple/"), ("one-bit, not covered (3)", "/general/"):
        right, wrong = (column(table, "ratio_decimal", "one-bit", folder, noise=p) for p in "01")
        medians = [pytest.approx(statistics.median(ratios)) for ratios in (right, wrong)]
        assert trade_off[label] == [(1, pytest.approx(statistics.geometric_mean(right)))]
        assert noise[label] == list(enumerate(medians))
        shares = {ratio: sum(other <= ratio for other in right) / len(right)
                  for ratio in sorted(right)}
        assert list(dict(steps[label]).items()) == list(map(pytest.approx, shares.items()))


def bound(n, epsilon):
    """near-optimal's, from docs/schemes.md."""
    k = math.ceil(3 + 2 / Fraction(epsilon))
    length = int(n).bit_length()
    delta_code = length + 2 * (length.bit_length() - 1)
    return 1 + min(n, k) * (1 + delta_code + (k - 1).bit_length())


@pytest.mark.parametrize("epsilon", EPSILONS)
def test_the_charts_of_the_bits_show_the_rows_beside_the_bounds(table, epsilon):
    by_items, by_epsilon = plotted(table, "items", "--epsilon", epsilon), plotted(table, "epsilon")
    items, bits = (column(table, name, "near-optimal", "", epsilon)
                   for name in ("items", "advice_bits"))
    assert by_items["near-optimal"] == [
        (n, pytest.approx(statistics.fmean(y for x, y in zip(items, bits) if x == n)))
        for n in sorted(set(items))]
    assert {y for _, y in by_items["greedy (4)"]} == {0}
    inverse = pytest.approx(float(1 / Fraction(epsilon)))
    assert (inverse, max(bits)) in by_epsilon["near-optimal, most"]
    assert (inverse, pytest.approx(statistics.fmean(bits))) in by_epsilon["near-optimal, mean"]
    assert by_items["near-optimal, bound"] == [(n, bound(n, epsilon)) for n in sorted(set(items))]
    assert (inverse, bound(100, epsilon)) in by_epsilon["near-optimal, bound"]
    assert [label for label in by_items if "bound" in label] == ["near-optimal, bound"]


def test_the_page_has_the_same_charts_as_the_files(table):
    run(CLIENT, "report", table)
    figures = page_figures(Path("report.html"))
    assert len(figures) == 9
    for (_, chart, epsilon), figure in figures.items():
        if epsilon != EPSILONS[0]:
            plotted(table, chart)
            assert figure["tex"] == Path("a.tex").read_text()


def test_variants_stay_apart(table):
    header, rows = table.read_text().split("\n", 1)
    Path("other.csv").write_text(header + "\n" + rows.replace(",unbounded", ",0-1"))
    both = CLIENT, "report", table, "other.csv"
    assert "--variant unbounded" in run(*both, "--report", "a.tex", status=2).stderr
    assert not Path("a.tex").exists()
    assert "near-optimal, bound" in plotted(table, "items", "other.csv", "--variant", "0-1")
    assert "title={0-1 knapsack, 7 instances" in Path("a.tex").read_text()
    run(*both)
    for (variant, chart, _), figure in page_figures(Path("report.html")).items():
        assert figure["title"].startswith(f"{variant} knapsack, 7 instances")
        assert (", bound" in figure["tex"]) == (chart in ("items", "epsilon"))


def test_gnuplot_draws_pdf_and_svg_of_one_column(table):
    for _ in "new", "again":
        for name in "a.PDF", "a.svg":
            assert run(CLIENT, "report", table, "--report", name, "--chart", "items").stderr == ""
    pdf = Path("a.PDF").read_bytes()
    table_of_objects = int(re.search(rb"startxref\s+(\d+)\s+%%EOF\s*$", pdf)[1])
    assert pdf.startswith(b"%PDF-") and re.match(rb"xref|\d+ 0 obj", pdf[table_of_objects:])
    svg = ElementTree.parse("a.svg").getroot()
    words = {"".join(text.itertext()).strip() for text in svg.iter(SVG + "text")}
    assert svg.get("width") == "320" and {"one-bit, not covered (3)", "items: n", "100"} <= words
    dashes = [path.get("stroke-dasharray") for path in svg.iter(SVG + "path")
              if path.get("stroke-dasharray")]
    assert len(dashes) == 2 and dashes[0] == dashes[1], "the legend repeats the lines"


def test_odd_names_stay_words_in_a_figure():
    names = ["100% `x` @y $z_{1}\\", "it's <é日>&#", "a&#xZ", "a]]>b", "a\uffffb"]
    for name in names:
        folder_of(Path(name), 1)
    flags = "--by", "folder", "--chart", "groups", "--report"
    sweep(*names, *flags, "a.svg", out="a.csv")
    words = {"".join(text.itertext()).strip() for text in ElementTree.parse("a.svg").iter()}
    assert {name.replace("'", "’").replace("\uffff", "\ufffd") for name in names} <= words
    run(CLIENT, "report", "a.csv", *flags, "a.tex")
    assert (r"{100\% `x` @y {\char36}z\_\{1\}\textbackslash{}}" in Path("a.tex").read_text()
            and r"{it's $<$é?$>$\&\#}" in Path("a.tex").read_text())
    assert sweep(".", out="a.csv").summary["bad_files"] == []


def test_a_missing_or_failing_gnuplot_is_named_before_any_work(table):
    nowhere = {"env": {"PATH": str(Path.cwd())}}
    flags = "report", table, "--out", "b.csv", "--report"
    assert "gnuplot-nox" in run(CLIENT, *flags, "a.pdf", status=1, **nowhere).stderr
    Path("gnuplot").write_text("#!/bin/sh\necho 'no such terminal' >&2; exit 1")
    Path("gnuplot").chmod(0o755)
    assert "no such terminal" in run(CLIENT, *flags, "a.svg", status=1, **nowhere).stderr
    assert [path.name for path in Path().iterdir()] == ["gnuplot"]
    run(CLIENT, *flags, "a.tex", **nowhere)


def test_other_names_and_files(table):
    assert "a.v2 will be HTML" in run(CLIENT, "report", table, "--report", "a.v2").stderr
    for name in "a.png", "a.EPS":
        assert "a figure is .pdf, .svg or" in refusal(CLIENT, "report", table, "--report", name)
    assert "--out names the CSV" in refusal(CLIENT, "report", table, "--out", "a.pdf")
    Path("a.v2").rename("old.tex")
    run(CLIENT, "report", table, "--report", "old.tex")
    assert "tikzpicture" in Path("old.tex").read_text()[:1000]
    Path("paper.tex").write_text("mine")
    assert "is left as it is" in refusal(CLIENT, "report", table, "--report", "paper.tex")
    assert "needs runs without noise of a scheme with an epsilon" in run(
        CLIENT, "report", table, "--scheme", "greedy", "--chart", "epsilon", "--report", "a.tex",
        status=2).stderr


@pytest.mark.parametrize("name, before, after", [
    ("a.tex", "My paper.\n", ""), ("a.tex", "", "My caption.\n"), ("a.svg", "<svg>", "</svg>")])
def test_a_file_into_which_a_figure_was_pasted_is_kept(table, name, before, after):
    run(CLIENT, "report", table, "--report", name)
    Path(name).write_text(before + Path(name).read_text() + after)
    assert "is left as it is" in refusal(CLIENT, "report", table, "--report", name)


def title_of(name):
    title = re.search(r"  title={(.*)}]", Path(name).read_text())[1]
    return title.replace("$\\varepsilon$", "ε").replace("\\\\{}", " ")


def test_a_title_says_what_the_figure_is_a_result_of(table):
    Path("b.csv").write_text(table.read_text().replace(",TRUE,0,", ",FALSE,0,"))
    plotted("b.csv", "trade-off", "--group", "priced", "--scheme", "near-optimal")
    assert title_of("a.tex") == ("unbounded knapsack, family priced, 3 instances, "
                                 "ε = 3/10, 1/10, some optima unproven")
    plotted(table, "distribution")
    assert title_of("a.tex") == "unbounded knapsack, 7 instances (or as in brackets), ε = 1/10"


def test_means_of_different_instances_are_not_joined():
    sweep(folder_of(Path("a"), 2), "--epsilon", "1/2", out="a.csv")
    (folder_of(Path("b"), 3) / "1.json").unlink()
    assert "2 rows of other sweeps" in sweep("b", "--epsilon", "1/5,1/9", out="a.csv").stderr
    assert {label: len(marks) for label, marks in plotted("a.csv", "trade-off").items()} == {
        "near-optimal, ε = 1/2 (2)": 1, "near-optimal, ε = 1/5, 1/9 (2)": 2}


def test_a_scheme_keeps_its_mark_whatever_else_is_drawn(table):
    def look(*flags):
        run(CLIENT, "report", table, *flags)
        series = page_figures(Path("report.html"))["unbounded", "trade-off", ""]["series"]
        return [(one["shape"], one["colors"]) for one in series if one["label"] == "one-bit (4)"]

    assert look() == look("--scheme", "one-bit") != []


@pytest.mark.parametrize("flags, cause", [
    ("--chart noise", "needs a sweep with --noise"),
    ("--chart groups", "2 to 40 groups"),
    ("--chart epsilon --scheme greedy", "with an epsilon"),
    ("--scheme greedy,golden", "one variant")])
def test_an_impossible_figure_is_refused_before_the_sweep(flags, cause):
    assert cause in refusal(CLIENT, "sweep", folder_of(Path("a"), 1), "--out", "a.csv",
                            "--report", "a.tex", *flags.split())
    assert not Path("a.csv").exists()


def test_an_impossible_figure_does_not_hide_a_broken_guarantee():
    sweep(folder_of(Path("a"), 1), *UNSOUND, "--scheme", "idle", out="a.csv", status=3)
    said = run(CLIENT, "report", "a.csv", "--chart", "noise", "--report", "a.tex", status=3).stderr
    assert "needs a sweep with --noise" in said and "broke its guarantee" in said


def test_the_sizes_of_a_generated_family_are_one_group():
    run(ORACLE, "generate", "01-halves,thirds", "--n", "3,4", "--out", "a")
    groups = sweep("a", "--scheme", "greedy", "--by", "family", out="a.csv").summary["groups"]
    assert [group["group"] for group in groups] == ["01-halves", "thirds"]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex with pgfplots")
def test_the_tex_compiles_alone_to_a_page_of_its_size_and_in_a_paper():
    sweep(folder_of(Path("a"), 2), "--scheme", "biased-coin,compact", "--report", "a.tex",
          out="a.csv")
    Path("paper.tex").write_text(r"\documentclass{article}\usepackage{pgfplots}\begin{document}"
                                 r"\input{a.tex}\typeout{went on}\end{document}")
    latex = "pdflatex", "-halt-on-error", "-interaction=nonstopmode"
    assert "went on" in run(*latex, "paper.tex").stdout
    run(*latex, r"\pdfobjcompresslevel=0 \input a.tex")
    size = re.search(rb"/MediaBox \[0 0 (\S+) (\S+)\]", Path("a.pdf").read_bytes())
    assert 200 < float(size[1]) < 255 and 150 < float(size[2]) < 255


def test_many_instances_are_thinned_to_what_tex_can_hold(table):
    row = read_rows(table)[0]
    with open("many.csv", "w") as many:
        print(*row, sep=",", file=many)
        for k in range(9000):
            optimum = 1 + Fraction(k % 97, 50)
            cells = {"instance": k, "advice_bits": 50 + k // 97, "gain": 1, "optimum": optimum,
                     "ratio": optimum}
            print(*{**row, **cells}.values(), sep=",", file=many)
    run(CLIENT, "report", "many.csv")
    dots = page_figures(Path("report.html"))["unbounded", "trade-off", ""]["series"][0]["marks"]
    assert 1000 < len(dots) <= 6000 and sum(1 + dot[5] for dot in dots) == 9000


def test_the_oracle_charts_only_runs_that_compare(oracle):
    instance = oracle.upload("2/3", "1/2")
    ids = [oracle.order(instance, player="oracle", scheme="greedy", variant=variant)["id"]
           for variant in ("0-1", "unbounded")]
    figure = oracle.post("/v1/comparisons", {"runs": ids[:1]}).ok()
    assert figure["title"].startswith("0-1 ") and tex_series(figure["tex"]) == {
        "greedy, not covered": [(0, 1)]}
    unfinished = oracle.open(instance, scheme="greedy")
    for runs, status in (ids, 400), ([], 400), ([7], 400), (["x"], 404), ([unfinished.id], 409):
        oracle.post("/v1/comparisons", {"runs": runs}).problem(status)
    unfinished.finish(step=1).ok()


def test_a_compared_scheme_keeps_its_mark_and_its_epsilons_fall(oracle):
    instance = oracle.upload("1/2")
    ids = [oracle.order(instance, player="oracle", params={"epsilon": epsilon}, flip=flip)["id"]
           for epsilon, flip in [("1/10", [0]), ("1/2", []), ("1/10", []), ("1/3", [])]]
    figure = oracle.post("/v1/comparisons", {"runs": ids}).ok()
    uncovered, covered = figure["series"]
    assert (uncovered["shape"], uncovered["ring"]) == (covered["shape"], covered["ring"])
    assert figure["title"].endswith("ε = 1/2, 1/3, 1/10")


def test_compared_schemes_have_marks_and_places_of_their_own(oracle):
    instance = oracle.upload("1/2")
    ids = [oracle.order(instance, player="oracle", scheme=scheme["name"])["id"]
           for scheme in oracle.get("/v1/schemes").ok() if "unbounded" in scheme["variants"]]
    figure = oracle.post("/v1/comparisons", {"runs": ids}).ok()
    series = figure["series"]
    assert len({(one["shape"], one["ring"]) for one in series}) == len(ids)
    at_zero = [tuple(mark[:2]) for one in series for mark in one["marks"] if mark[2] == 0]
    assert len(set(at_zero)) == len(at_zero) > 5
    assert [one["label"] for one in series if one["hollow"]] == ["staircase, not covered"]
    assert figure["title"].endswith("ε = 1/10, 1/100")
