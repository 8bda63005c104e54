"""The examples of docs/examples/, against small models of what they say they do."""

import random
import re
import sys
from fractions import Fraction

import pytest
from programs import BUILD, CLIENT, ROOT, instance_text, run, run_json, run_python
from samples import EXAMPLES, PAPER_DELTA
from service import Oracle

FILL_THRESHOLD = BUILD / "examples" / "fill_threshold.so"


@pytest.fixture(scope="module")
def host():
    with Oracle("--plugin", PAPER_DELTA, "--plugin", FILL_THRESHOLD, "--quiet") as oracle:
        yield oracle


def draw_sizes(draw, least):
    """For a capacity of 60, where 1/2 and 2/3 are whole. Some sizes are too large."""
    return [draw.randint(least, 64) for _ in range(draw.randint(1, 5))]


def test_the_proofs_delta_breaks_its_claim_where_the_corrected_one_holds():
    def play(scheme, status):
        return run_json(CLIENT, "run", "-", "--plugin", PAPER_DELTA, "--scheme", scheme,
                        "--epsilon", "3/10", stdin=instance_text("57/500"), status=status)

    printed, mended = play("paper-delta", 3), play("near-optimal", 0)
    assert (printed["packing"], printed["ratio"]) == ([{"index": 1, "count": "6"}], "4/3")
    assert mended["packing"] == [{"index": 1, "count": "8"}]


def test_the_proofs_delta_loses_at_most_epsilon_of_the_optimum(host):
    draw = random.Random(1)
    for _ in range(60):
        items = [(size, size * draw.randint(9, 11)) for size in draw_sizes(draw, 0)]
        items.append((size := draw.randint(1, 12), size * draw.randint(9, 11)))
        draw.shuffle(items)
        report = host.order(host.upload(*items, capacity=60), scheme="paper-delta",
                            params={"epsilon": "3/10"}, player="oracle")
        assert Fraction(report["gain"]) >= Fraction(7, 10) * Fraction(report["optimum"])


def test_fill_threshold_waits_for_the_highest_level_that_some_item_reaches(host):
    draw = random.Random(2)
    for trial in range(60):
        sizes, bits = draw_sizes(draw, 13), (1, 2, 4)[trial % 3]
        fills = [60 // size * size for size in sizes if size <= 60] or [0]
        levels = [0, *(40 + Fraction(20 * step, 2**bits - 1) for step in range(2**bits - 1))]
        level = sum(threshold <= max(fills) for threshold in levels) - 1
        report = host.order(host.upload(*sizes, capacity=60), scheme="fill-threshold",
                            params={"bits": bits}, player="oracle")
        assert report["advice"] == f"{level:0{bits}b}" and report["within_guarantee"] is True
        assert int(report["gain"]) == next(fill for fill in fills if fill >= levels[level])


def blocks_of(page):
    """The language and the text of each block of code."""
    return re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)


@pytest.fixture
def clone(tmp_path):
    """Stands for a clone in which the programs are built."""
    (tmp_path / "build").mkdir()
    (tmp_path / "build" / "bin").symlink_to(CLIENT.parent)
    for folder in "docs", "common":
        (tmp_path / folder).symlink_to(ROOT / folder)
    return tmp_path


def shell(folder, commands, status=0):
    return run("sh", "-ec", f'cd "$1"; PATH="$PWD/build/bin:$PATH"\n{commands}', "sh", folder,
               status=status).stdout


def shows(excerpt, output):
    """A line of three dots in the excerpt stands for some lines of the output."""
    return re.fullmatch("(.*\n)+".join(map(re.escape, excerpt.split("...\n"))), output)


def test_the_tutorial_goes_as_its_page_says(clone):
    blocks = blocks_of("docs/tutorial.md")
    for (language, text), (after, excerpt) in zip(blocks, [*blocks[1:], ("", "")]):
        if language == "python":
            (clone / "build/tutorial/mine.py").write_text(text)
        elif language == "sh":
            output = shell(clone, text, status=3 if "(BROKEN)" in excerpt else 0)
            assert after != "text" or shows(excerpt, output), output
    assert "mine" in (clone / "build/tutorial/report.html").read_text()
    assert "mine" in (clone / "build/tutorial/figure.tex").read_text()


def test_the_c_plug_in_builds_as_its_page_says(clone):
    [commands] = [text for kind, text in blocks_of("docs/writing-a-scheme.md") if kind == "sh"]
    assert "(kept) for fill-threshold" in shell(clone, commands)


def test_the_readme_shows_the_first_run_and_the_ten_lines_as_they_are(clone):
    (_, commands), (_, report), (_, scheme), *_ = blocks_of("README.md")
    assert shell(clone, commands.splitlines()[-1]) == report
    assert scheme == (EXAMPLES / "best_alone.py").read_text()


def test_the_library_works_as_the_readme_and_its_page_say():
    example = (EXAMPLES / "best_alone.py").read_text()
    [(_, calls)] = blocks_of("docs/python.md")
    printed = run_python(f"{example}\nMine = BestAlone\n{calls}").stdout
    assert printed.split() == re.findall(r"  # (.*)", example) == ["48/35", "False"]


def own_tape(file, oracle, **options):
    return run(sys.executable, "-I", "-S", EXAMPLES / "own_tape.py", file, "--oracle", oracle.url,
               **options)


@pytest.mark.parametrize("items, gain, advice", [
    (["0.6", 0, ("0.3", "0.5"), 2, ("0.45", "0.8"), "0.1"], "8/5", "00101"),
    (["1/3", "0.9"], "1", "1"),
    ([2], "0", "1"),
])
def test_the_script_packs_the_best_lone_item(host, tmp_path, items, gain, advice):
    (file := tmp_path / "instance.json").write_text(instance_text(*items))
    report = dict(line.split() for line in own_tape(file, host).stdout.splitlines())
    assert (report["gain"], report["advice"]) == (gain, advice)
    assert report["advice_bits"] == str(len(advice))


def test_the_script_sends_the_token_and_tells_of_a_refusal(tmp_path):
    token = "a-token-of-some-length"
    (file := tmp_path / "token").write_text(token)
    lecture = EXAMPLES / "lecture.json"
    with Oracle("--token-file", file) as oracle:
        assert "the oracle refuses" in own_tape(lecture, oracle, status=1).stderr
        assert "17/20" in own_tape(lecture, oracle, env={"ADVICE_TOKEN": token}).stdout
