"""advice-oracle generate, against the paper's families and the literature's definitions."""

import hashlib
import json
import re
from fractions import Fraction
from itertools import product
from math import isqrt

import pytest
from programs import ORACLE, cases, refusal, run, run_json

CASES = {case["name"]: case["family"] for case in cases("bounds.json")}
LOWER_BOUNDS = ["half", "staircase", "thirds", "multiples", "growing-values", "grid",
                "01-tiny", "01-halves", "01-subsets", "golden", "removal-thirds", "doubling",
                "01-choose", "removal-one-bit", "reservation"]


def generate(*arguments):
    return json.loads(run(ORACLE, "generate", *arguments).stdout)


def pairs(instance):
    return [(Fraction(item["size"]), Fraction(item["value"])) for item in instance["items"]]


@pytest.mark.parametrize("name, words", [
    ("two-prefixes", "half --epsilon 1/1000"),
    ("three-prefixes", "staircase --n 2 --epsilon 0.001"),
    ("staircase-10", "staircase --n 10 --epsilon 1e-3"),
    ("staircase-10", "staircase"),
    ("thirds-9", "thirds --n 9 --epsilon 1/1000"),
    ("multiples-8", "multiples --n 8"),
    ("growing-values-8", "growing-values --n 8 --epsilon 1/10"),
])
def test_family_is_the_papers(name, words, tmp_path):
    folder = tmp_path / "new" / "family"
    saved = run_json(ORACLE, "generate", *words.split(), "--out", folder)
    files = sorted(map(str, folder.iterdir()))
    assert saved["files"] == files
    assert [json.loads((folder / file).read_text()) for file in files] == CASES[name]
    assert generate(*words.split()) == CASES[name]


@pytest.mark.parametrize("words, variant, members", [
    ("01-tiny", "0-1", "1/1000; 1/1000 1"),
    ("01-halves --n 3 --epsilon 0.1", "0-1", ".6 .4; .6 .51 .49"),
    ("01-subsets --n 3", "0-1", ".5 .25 1; .5 .25 .75; .5 .25 .5; .5 .25 .25"),
    ("golden", "0-1-removal", ".382 .619; .382 .619 .618"),
    ("golden --epsilon 3e-9", "0-1-removal",
     ".381966013 .61803399; .381966013 .61803399 .618033987"),
    ("removal-thirds --epsilon 1/30", "unbounded-removal", "12/30 19/30 11/30; 12/30 19/30 18/30"),
])
def test_family_of_another_variant(words, variant, members, tmp_path):
    expected = [[(Fraction(size),) * 2 for size in each.split()] for each in members.split(";")]
    plain, own, other = (run(ORACLE, "generate", *words.split(), *more)
                         for more in ([], ["--variant", variant], ["--variant", "unbounded"]))
    assert [pairs(each) for each in json.loads(plain.stdout)] == expected
    assert plain.stdout == own.stdout == other.stdout
    assert f"--variant {variant}" in plain.stderr and not own.stderr
    assert "may prove less in unbounded" in other.stderr
    assert run_json(ORACLE, "generate", *words.split(), "--out", tmp_path)["variant"] == variant


def test_lists_fill_a_folder_by_family(tmp_path):
    words = ["saw,thirds", "half", "few-large", "--n", "3,5", "--seed", "1..2,7"]
    alone = {f"{family}/{family}-n{n}-seed{seed}.json": generate(family, "--n", n, "--seed", seed)
             for family in ("saw", "few-large") for n in (3, 5) for seed in (1, 2, 7)}
    for folder, family, n in (("thirds-n3", "thirds", 3), ("thirds-n5", "thirds", 5),
                              ("half", "half", 1)):
        alone |= {f"{folder}/{family}-{i}.json": member
                  for i, member in enumerate(generate(family, "--n", n), 1)}
    saved = run_json(ORACLE, "generate", *words, "--out", tmp_path)
    written = {str(path): json.loads(path.read_text()) for path in tmp_path.glob("*/*")}
    assert written == {f"{tmp_path}/{name}": instance for name, instance in alone.items()}
    assert generate(*words) == [written[file] for file in saved["files"]]
    assert [file for batch in saved["batches"] for file in batch["files"]] == saved["files"]
    assert run_json(ORACLE, "generate", "saw", "--order", "rising", "--format", "ukp", "--out",
                    f"{tmp_path}/")["files"] == [f"{tmp_path}/saw/saw-n1000-seed1-rising.ukp"]


@pytest.mark.parametrize("words, out, cause", [
    ("saw,thirds --n 5,1", "a", "at least 2"),
    ("uniform-simple,saw --format csv", "a", "saw: csv has no place for the capacity"),
    ("saw,thirds --format ukp", "a", "thirds: ukp is for whole numbers"),
    ("saw,breq", "a.ukp", "a list fills a folder"),
    ("saw --seed 1-3", "a", "a range is written 1..3")])
def test_a_slip_in_a_list_writes_nothing(words, out, cause, tmp_path):
    assert cause in refusal(ORACLE, "generate", *words.split(), "--out", tmp_path / out)
    assert not list(tmp_path.iterdir())


def test_a_range_of_one_number_fills_a_folder_too(tmp_path):
    saved = run_json(ORACLE, "generate", "saw", "--n", 5, "--seed", "1..1", "--out", tmp_path / "a")
    assert saved["files"] == [f"{tmp_path}/a/saw/saw-n5-seed1.json"] and len(saved["batches"]) == 1


@pytest.mark.parametrize("words, items, n, capacity", [
    ("--sizes 0.6,1/3,1", [("3/5", "3/5"), ("1/3", "1/3"), ("1", "1")], 3, "1"),
    ("--sizes 1/2 --n 5", [("1/2", "1/2")], 5, "1"),
    ("--sizes 3,4 --values 0,7 --capacity 9 --n 4", list(product("34", "07")), 4, "9"),
])
def test_grid_has_every_sequence_once(words, items, n, capacity, tmp_path):
    expected = [{"capacity": capacity, "items": [{"size": s, "value": v} for s, v in sequence]}
                for length in range(1, n + 1) for sequence in product(items, repeat=length)]
    assert generate("grid", *words.split()) == expected
    run(ORACLE, "generate", "grid", *words.split(), "--out", tmp_path)
    assert [json.loads(path.read_text()) for path in sorted(tmp_path.iterdir())] == expected
    assert "earlier family" in refusal(ORACLE, "generate", "half", "--out", tmp_path)


def test_a_grid_too_large_for_bound_is_noted_and_then_refused():
    done = run(ORACLE, "generate", "grid", "--sizes", ",".join(map(str, range(1, 142))),
               "--capacity", 141, "--n", 2)
    assert "20022 instances, and bound takes at most 20000" in done.stderr
    assert "more than 20000" in refusal(ORACLE, "bound", "-", "--bits", 0, stdin=done.stdout)


def test_thirds_is_exact_far_below_a_double():
    tiny = Fraction(1, 1000) ** 40
    sizes = [size for size, _ in pairs(generate("thirds", "--n", 41)[-1])]
    assert sizes[-2:] == [Fraction(1, 3) + tiny, Fraction(2, 3) - tiny]


def test_default_epsilon_stays_below_the_first_step(tmp_path):
    saved = run_json(ORACLE, "generate", "staircase", "--n", 501, "--format", "csv",
                     "--out", tmp_path)
    assert 0 < Fraction(saved["epsilon"]) < Fraction(1, 2 * 501)


@pytest.mark.parametrize("words, cause", [
    ("half --epsilon 1/2", "below 1/2"),
    ("half --epsilon 0", "above 0"),
    ("half --epsilon tiny", "--epsilon: 'tiny' is not a number"),
    ("staircase --n 10 --epsilon 1/20", "below 1/20"),
    ("thirds --epsilon 1/5", "no longer fits twice"),
    ("thirds --epsilon 1/6", "below 1/6"),
    ("thirds --n 1", "at least 2"),
    ("thirds --n 5000", "GB"),
    ("thirds --epsilon 1e-50000", "digits"),
    ("multiples --n 1", "at least 2"),
    ("multiples --n 1e7", "GB"),
    ("growing-values --epsilon 1", "below 1"),
    ("staircase --order falling", "no --order"),
    ("staircase --format csv", "--out FOLDER"),
    ("grid", "needs its sizes"),
    ("grid --sizes 1/2,0.5", "--sizes: 0.5 is in the list twice"),
    ("grid --sizes 1/2,", "--sizes: entry 2 of the list is empty"),
    ("grid --sizes 0,1", "--sizes: '0' is not above 0"),
    ("grid --sizes 3,4", "3 is larger than the capacity 1; --capacity"),
    ("grid --sizes 1 --values 1,much", "--values: 'much' is not a number"),
    ("grid --sizes 1 --capacity 0", "--capacity: '0' is not above 0"),
    ("grid --sizes 1/2,1 --n 64", "GB"),
    ("grid --sizes 1 --n 1e8", "GB"),
    ("grid --sizes 1 --order rising", "no --order"),
    ("thirds --sizes 1", "thirds takes no --sizes"),
    ("saw --capacity 5", "saw takes no --capacity"),
    ("saw --epsilon 1/2", "no --epsilon"),
    ("saw --order sideways", "random, rising or falling"),
    ("saw --n 0", "--n"),
    ("saw --n 5,1/2", "--n: 1/2 is not a whole number"),
    ("saw --seed 1..3,2", "--seed: 2 is in the list twice"),
    ("saw --seed 3..1", "rising range"),
    ("saw --seed 1..99999999999", "more than 10000 entries"),
    ("saw --n 1..400 --seed 1..400", "more than 100000 combinations"),
    ("saw,breq saw", "saw is in the list twice"),
    ("saw,", "unknown family ''"),
    ("saw,breq --format ukp", "--out FOLDER"),
    ("saw --out=", "--out is empty"),
    ("saw --variant 01", "unknown variant"),
    ("01-subsets --n 70", "GB"),
    ("01-halves --epsilon 1/2", "below 1/2"),
    ("removal-thirds --epsilon 1/12", "below 1/12"),
    ("saw --format kplib", "json, csv or ukp"),
    ("saw --format csv", "capacity"),
    ("saw --format ukp --json", "--out FILE"),
    ("uniform-simple --format ukp", "fractions"),
])
def test_refusal_names_its_cause(words, cause):
    assert cause in refusal(ORACLE, "generate", *words.split())


@pytest.mark.parametrize("later", ["staircase --n 11", "staircase --n 3", "half",
                                   "staircase --n 12 --format csv"])
def test_earlier_family_neither_mixes_nor_is_lost(later, tmp_path):
    (tmp_path / "half-notes.txt").write_text("mine")
    for epsilon in ("1/100", "1/200"):
        run(ORACLE, "generate", "staircase", "--n", 12, "--epsilon", epsilon, "--out", tmp_path)
    before = {path: path.read_text() for path in tmp_path.iterdir()}
    assert "earlier family" in refusal(ORACLE, "generate", *later.split(), "--out", tmp_path)
    assert {path: path.read_text() for path in tmp_path.iterdir()} == before


def test_output_that_cannot_be_written(tmp_path):
    file = tmp_path / "kept.csv"
    file.write_text("mine")
    assert "as a folder" in refusal(ORACLE, "generate", "half", "--out", file)
    assert "capacity" in refusal(ORACLE, "generate", "saw", "--out", file)
    assert file.read_text() == "mine"
    assert "cannot create" in refusal(ORACLE, "generate", "saw", "--out", tmp_path)
    assert "No space" in refusal(ORACLE, "generate", "saw", "--out", "/dev/full", status=1)


def steps(items):
    return zip(items, items[1:])


def correlation(items):
    sizes, values = ([float(x) - float(sum(xs)) / len(xs) for x in xs] for xs in zip(*items))
    spread = sum(s * s for s in sizes) * sum(v * v for v in values)
    return sum(s * v for s, v in zip(sizes, values)) / spread ** 0.5


def is_uniform(numbers):
    return all(abs(x - Fraction(rank, len(numbers))) < 0.12
               for rank, x in enumerate(sorted(numbers)))


def is_saw(items, capacity):
    least, worth = items[0]
    return worth > least and all(
        size % least and before <= value and 0 <= value - size // least * worth <= size % least
        for (_, before), (size, value) in steps(items))


def is_breq(items, capacity):
    top = 16 * int(capacity)
    return capacity == 128 * len(items) and all(
        value == top - isqrt(top ** 2 - (16 * int(size)) ** 2) for size, value in items)


def both_rise(items):
    return all(s < t and v < w for (s, v), (t, w) in steps(items))


# Each takes the items, rising, and the capacity.
DEFINITIONS = {
    "uniform-simple": lambda items, c: c == 1 and is_uniform([s for s, v in items if s == v])
    and all(s == v for s, v in items),
    "uniform-general": lambda items, c: c == 1 and all(map(is_uniform, zip(*items)))
    and abs(correlation(items)) < 0.2,
    "few-large": lambda items, c: c == 1 and {1 // s for s, _ in items} == {1, 2, 3, 4}
    and all(s == v and 1 // s * s <= Fraction("0.88") for s, v in items),
    "uncorrelated": lambda items, c: abs(correlation(items)) < 0.2,
    "subset-sum": lambda items, c: all(s == v for s, v in items),
    "strongly-correlated": lambda items, c: {v - s for s, v in items} == {5} and both_rise(items),
    "inverse-strongly-correlated": lambda items, c: {v - s for s, v in items} == {-5},
    "weakly-correlated": lambda items, c: 9000 < max(abs(v - s) for s, v in items) <= 10000,
    "saw": is_saw,
    "postponed-periodicity": lambda items, c: c < 2 * items[-1][0] and both_rise(items)
    and all(w - v <= 125 for (_, v), (_, w) in steps(items)),
    "no-collective-dominance": lambda items, c: all(
        w / t > v / s + Fraction(1, 100) for (s, v), (t, w) in steps(items)),
    "breq": is_breq,
    "realistic-random": lambda items, c: both_rise(items) and c > 2 * items[-1][0],
}


@pytest.mark.parametrize("family", DEFINITIONS)
def test_random_family_meets_its_definition_in_each_order(family):
    shuffled, rising, falling = (generate(family, "--n", 300, "--seed", 7, "--order", order)
                                 for order in ("random", "rising", "falling"))
    items, capacity = pairs(rising), Fraction(rising["capacity"])
    assert len(items) == 300 and all(0 < size <= capacity and value > 0 for size, value in items)
    assert DEFINITIONS[family](items, capacity)
    assert pairs(shuffled) != items == sorted(pairs(shuffled)) == pairs(falling)[::-1]
    assert generate(family, "--n", 300, "--seed", 8, "--order", "rising") != rising
    assert len(generate(family, "--n", 1)["items"]) == 1


def test_seeds_keep_their_bytes():
    """Published experiments name a seed, so a draw may never change."""
    text = "".join(run(ORACLE, "generate", family, "--n", 50, "--seed", 2).stdout
                   for family in DEFINITIONS if family != "few-large")
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == "dba2b77930b346c5"
    text = run(ORACLE, "generate", "few-large", "--n", 50, "--seed", 2).stdout
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == "ca739f7e2488531b"


def test_help_and_error_list_every_family():
    names = {*LOWER_BOUNDS, *DEFINITIONS}
    assert set(refusal(ORACLE, "generate", "nonesuch").split("one of ")[1].strip().split(", ")) \
        == names
    assert set(re.findall(r"[a-z01-]+", run(ORACLE, "generate", "--help").stdout)) >= names


def test_other_formats_hold_the_same_items(tmp_path):
    def lines(family, name):
        run(ORACLE, "generate", family, "--n", 5, "--out", tmp_path / name)
        return (tmp_path / name).read_text().splitlines()

    saw, uniform = (generate(family, "--n", 5) for family in ("saw", "uniform-general"))
    assert lines("saw", "a.ukp") == ["n: 5", f"c: {saw['capacity']}", "begin data",
                                     *(f"{s} {v}" for s, v in pairs(saw)), "end data"]
    assert lines("uniform-general", "a.csv") == ["size,value",
                                                 *(f"{s},{v}" for s, v in pairs(uniform))]
