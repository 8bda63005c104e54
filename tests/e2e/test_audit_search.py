"""What an audit's search covers and finds: grids, shapes, and assumptions."""

import itertools
import json
import os
from fractions import Fraction

import pytest
from programs import BUILD, ORACLE, refusal, run, run_json

FLAWED = "--plugin", BUILD / "tests/plugins/flawed.so", "--timeout", 60


def audit(scheme, *flags, status=0):
    return run_json(ORACLE, "audit", "--scheme", scheme, *flags, status=status)


def items(instance):
    """Pairs of share and value."""
    return [(Fraction(item["size"]) / Fraction(instance["capacity"]), Fraction(item["value"]))
            for item in instance["items"]]


def shares(report):
    return [share for share, _ in items(report["worst_instance"])]


def test_every_audit_covers_small_grids_whatever_its_trials():
    report = audit("one-bit", "--trials", 1)
    assert report["trials"] == 1
    assert report["exhaustive"] == [{"grid": 20, "length": 3, "instances": 20 + 20**2 + 20**3},
                                    {"grid": 6, "length": 4, "instances": 6 + 6**2 + 6**3 + 6**4}]
    text = run(ORACLE, "audit", "--scheme", "one-bit", "--trials", 1).stdout
    assert "no counterexample among all 8,420 instances of up to 3 twentieths\n" in text


@pytest.mark.threads
def test_a_grid_gives_the_ratio_of_a_plain_loop():
    def ratio(sizes):
        room = 13
        for size in sizes:
            room -= size if size <= room else 0
        subsets = (c for k in range(5) for c in itertools.combinations(sizes, k))
        return Fraction(max(sum(c) for c in subsets if sum(c) <= 13), 13 - room)

    grid = [sizes for n in range(1, 5) for sizes in itertools.product(range(3, 9), repeat=n)]
    report = audit("greedy", "--variant", "0-1", "--grid", 13, "--length", 4,
                   "--assume", "size=1/5..2/3")
    assert report["exhaustive"] == [{"grid": 13, "length": 4, "instances": len(grid)}]
    assert Fraction(report["highest_ratio"]) == max(map(ratio, grid))
    assert ratio([int(13 * share) for share in shares(report)]) == max(map(ratio, grid))
    assert (report["trials"], report["assumes"]) == (0, {"size": ["1/5", "2/3"]})


@pytest.mark.threads
def test_a_grid_stops_at_its_first_counterexample_on_any_number_of_cores():
    words = ORACLE, "audit", "--scheme", "exact-fill", *FLAWED, "--param", "parts=3", "--json"
    one_core = "taskset", "-c", min(os.sched_getaffinity(0))
    reports = [json.loads(run(*start, *words, "--grid", 9, "--length", 6, status=3).stdout)
               for start in ((), one_core)]
    assert {**reports[0], "file": None} == {**reports[1], "file": None}
    assert reports[0]["exhaustive"] == [{"grid": 9, "length": 2, "instances": 9 + 81}]
    assert shares(reports[0]) == [Fraction(k, 9) for k in (7, 1, 1)]


def test_a_grid_that_is_too_much_work_is_not_called_covered():
    done = run(ORACLE, "audit", "--scheme", "01-coin", "--grid", 20, "--length", 20,
               "--assume", "size=..1/20", "--json", status=2)
    [covered] = json.loads(done.stdout)["exhaustive"]
    assert "NOT finished" in done.stderr and 5 < covered["length"] == covered["instances"] < 20


@pytest.mark.parametrize("flags, cause", [
    (["--assume", "size=1/2"], "--assume: 'size=1/2' is no range like"),
    (["--assume", "size=..1/3", "--assume", "size=1/2.."], "no size is at least 1/2"),
    (["--assume", "value=1..", "--assume", "density=..0"], "no item has both"),
    (["--assume", "size=..1/100", "--grid", 20], "no multiple of 1/20 lies inside"),
    (["--grid", 1000, "--length", 64], "over 10^15 instances"),
])
def test_an_empty_or_endless_search_is_refused(flags, cause):
    assert cause in refusal(ORACLE, "audit", *flags)


def test_a_long_counterexample_is_shown_in_brief():
    text = run(ORACLE, "audit", "--scheme", "threshold", *FLAWED, "--param", "claim=3",
               "--assume", "size=1/100..1/100", "--assume", "density=1..100", "--trials", 100,
               status=3).stdout
    assert "assumes       size from 1/100 to 1/100 of the capacity, density from 1 to 100\n" in text
    assert " times\n" in text and text.count("\n") < 50


def test_a_time_out_on_a_long_instance_is_no_fault():
    report = audit("slow-when-long", *FLAWED[:2], "--timeout", 0.7, "--trials", 400,
                   "--assume", "size=1..")
    assert report["fault"] is None and report["skipped"] > 0


@pytest.mark.parametrize("flags", [["--simple"], [], ["--assume", "density=2..3"]])
def test_reported_instances_keep_to_a_range_of_values(flags):
    report = audit("best-item", "--assume", "value=5..7", "--assume", "size=1/10..3/5",
                   "--trials", 500, *flags)
    for share, value in items(report["worst_instance"]) + items(report["highest_instance"]):
        assert Fraction(1, 10) <= share <= Fraction(3, 5) and 5 <= value <= 7
    assert report["highest_ratio_decimal"] >= 1.2


def test_a_worst_case_with_several_tight_sums_is_approached():
    report = audit("01-near-optimal", "--trials", 8000)
    assert 1.098 < report["highest_ratio_decimal"] <= 1.1
