"""`advice-oracle audit`, with few trials. `make bench-audit` runs the defaults.

tests/unit/test_audit.c has the long searches, since they are far quicker in one process.
"""

import json
import signal
from fractions import Fraction
from pathlib import Path

import pytest
from processes import hanging_processes, is_gone
from programs import ORACLE, refusal, run, run_json
from samples import COINS, LARGE_ITEMS, SUSPECTS, write_scheme
from service import Process, eventually


def command(scheme, *flags, trials=200, timeout=60):
    return ORACLE, "audit", "--scheme", scheme, "--trials", trials, "--timeout", timeout, *flags


def audit(scheme, *flags, status=0, **options):
    return run_json(*command(scheme, *flags, **options), status=status)


def sizes(instance):
    return [item["size"] for item in instance["items"]]


def is_simple(instance):
    return len({Fraction(i["value"]) / Fraction(i["size"]) for i in instance["items"]}) == 1


@pytest.mark.parametrize("scheme, least, bits", [
    ("first-item", 1.99, 0), ("greedy", 1.99, 0), ("one-bit", 1.49, 1),
    ("random-threshold", 1.73, 0), ("biased-coin", 1.83, 0),
])
def test_a_tight_guarantee_is_approached_and_not_broken(scheme, least, bits):
    report = audit(scheme, trials=300)
    assert least <= Fraction(report["worst_ratio"]) <= Fraction(report["highest_ratio"])
    assert Fraction(report["highest_ratio"]) <= Fraction(report["guarantee"])
    assert (report["violated"], report["most_advice_bits"]) == (False, bits)
    assert report["simple"] and is_simple(report["worst_instance"])
    assert report["file"] is None and not list(Path().iterdir())


@pytest.mark.parametrize("scheme, flags, trials, least, most", [
    ("best-threshold", [], 1000, 1.69, 1.6932),
    ("fair-bits", [], 3000, 1.82, 1.8298),
    ("best-item", [], 1000, 1.69, 1.6911),
    ("best-item", ["--simple"], 1000, 1.49, 1.5),
    ("sparse", [], 1000, 1.09, 1.1),
    ("sparse", ["--epsilon", "1/3"], 1000, 1.3, Fraction(4, 3)),
    ("01-one-bit", [], 1500, 1.98, 2),
    ("01-random-bit", [], 1500, 1.98, 2),
    ("01-near-optimal", [], 1500, 1.03, 1.1),
    ("01-exact", [], 1500, 1, 1),
    ("golden", [], 1500, 1.61, 1.6181),
    ("focus", [], 1500, 1.69, 1.6911),
])
def test_a_ratio_beyond_the_paper_is_approached_and_not_broken(scheme, flags, trials, least, most):
    report = audit(scheme, *flags, trials=trials)
    assert not report["violated"] and report["fault"] is None
    assert least <= Fraction(report["worst_ratio"]) <= Fraction(report["highest_ratio"]) <= most


@pytest.mark.parametrize("scheme", [
    "near-optimal", "compact", "exact", "two-random-bits", "staircase",
])
def test_no_other_built_in_scheme_is_broken(scheme):
    report = audit(scheme, "--out", "worst.json", trials=300)
    assert not report["violated"] and report["trials"] - report["skipped"] > 100
    again = run_json(ORACLE, "expect", "worst.json", "--scheme", scheme)
    assert (again["ratio"], again["expected_gain"]) == (report["worst_ratio"], report["gain"])


def test_the_highest_ratio_is_kept_beside_the_simplest_counterexample():
    flags = "first-item-everywhere", "--plugin", SUSPECTS
    report = audit(*flags, status=3)
    assert 2 < Fraction(report["worst_ratio"]) < float(report["highest_ratio_decimal"] or "inf")
    assert report["highest_file"] == "counterexample-highest.json"
    for file, kind in (report["file"], "worst"), (report["highest_file"], "highest"):
        assert json.loads(Path(file).read_text()) == report[f"{kind}_instance"]
        again = run_json(ORACLE, "expect", file, "--scheme", *flags, status=3)
        assert again["ratio"] == report[f"{kind}_ratio"]


def test_every_loss_is_the_same_infinite_ratio():
    file = write_scheme("variant, guarantee = '0-1-reservation', '2'",
                        "def decode(self, player):",
                        "    for item in player: player.reserve()")
    report = audit(file, trials=20, status=3)
    assert (report["worst_ratio"], report["gain"]) == ("inf", "-1/10")
    assert (report["highest_instance"], report["highest_file"]) == (report["worst_instance"], None)


def test_a_seed_fixes_the_result():
    first, again, other = (
        audit("first-item-everywhere", "--plugin", SUSPECTS, "--seed", seed, "--simple",
              *LARGE_ITEMS, trials=50)
        for seed in (5, 5, 6))
    assert first == again and first["highest_ratio"] != other["highest_ratio"]


def test_a_general_claim_meets_general_instances():
    report = audit("first-item-everywhere", "--plugin", SUSPECTS, status=3)
    assert len(sizes(report["worst_instance"])) == 2 and not is_simple(report["worst_instance"])


def test_the_capacity_is_varied_too():
    report = audit("unscaled", "--plugin", SUSPECTS, *LARGE_ITEMS, status=3)
    assert (report["worst_ratio"], report["worst_instance"]["capacity"]) == ("inf", "2")


def test_coins_are_judged_by_their_expectation():
    """It gains nothing one time in ten, and its ratio tends to 20/9."""
    flags = "mostly-first", "--plugin", SUSPECTS, "--param"
    kept = audit(*flags, "claim=20/9", *LARGE_ITEMS, "--grid", 40, "--length", 2)
    assert (kept["violated"], kept["highest_ratio"]) == (False, "400/189")
    report = audit(*flags, "claim=2", trials=20, status=3)
    assert sizes(report["worst_instance"]) == ["6/11", "1"]


def test_a_global_does_not_reach_the_decoder():
    report = audit("smuggler", "--plugin", SUSPECTS, status=3)
    assert (report["worst_ratio"], sizes(report["worst_instance"])) == ("inf", ["1"])


@pytest.mark.parametrize("scheme, kind, message, items", [
    ("decoder-aborts", "crash", "the decoder crashes: Aborted", ["0", "0", "1"]),
    ("encoder-aborts", "crash", "the encoder crashes: Aborted", ["1/11"]),
    ("exits", "crash", "the decoder ends its process, with status 7", []),
    ("packs-twice", "illegal", "the decoder overpacks", ["1"]),
])
def test_a_fault_is_reported_with_a_shrunk_instance(scheme, kind, message, items):
    report = audit(scheme, "--plugin", SUSPECTS, status=1)
    fault = report["fault"]
    assert (fault["kind"], sizes(fault["instance"]), fault["repeats"]) == (kind, items, True)
    assert message in fault["message"]
    assert json.loads(Path(report["file"]).read_text()) == fault["instance"]


def test_a_crash_that_needs_earlier_runs_is_told_as_such():
    fault = audit("aborts-late", "--plugin", SUSPECTS, status=1)["fault"]
    assert (fault["kind"], fault["repeats"]) == ("crash", False)


@pytest.mark.parametrize("scheme, plugin, message", [
    ("tires", SUSPECTS, "gains differently in new processes"),
    ("changes-its-bias", COINS, "plays differently"),
])
def test_a_memory_of_earlier_runs_is_a_fault(scheme, plugin, message):
    assert message in audit(scheme, "--plugin", plugin, status=1)["fault"]["message"]


def test_large_coin_trees_are_skipped_and_counted():
    assert "too large on every instance" in refusal(*command("until-heads", "--plugin", COINS))
    report = audit("01-coin", "--simple", trials=1000)
    assert 0 < report["skipped"] < report["trials"] < 1000


@pytest.mark.parametrize("side", ["encoder", "decoder"])
def test_a_hang_is_reported_with_its_instance(side):
    done = run(*command(f"{side}-hangs", "--plugin", SUSPECTS, "--json", timeout=0.7), status=1)
    fault = json.loads(done.stdout)["fault"]
    assert (fault["kind"], sizes(fault["instance"])) == ("hang", ["501/1000", "1"])
    assert f"the {side} hangs" in fault["message"]
    processes = hanging_processes(done.stderr)
    assert processes and eventually(lambda: all(map(is_gone, processes)))


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM])
def test_no_process_outlives_an_audit_that_is_killed(how):
    with Process(*command("decoder-hangs", "--plugin", SUSPECTS)) as running:
        processes = eventually(lambda: hanging_processes(running.log()))
        assert not any(map(is_gone, processes))
        running.kill(how)
        eventually(lambda: all(map(is_gone, processes)))


def test_no_file_is_overwritten():
    mine = Path("counterexample.json")
    mine.write_text("mine")
    text = run(*command("smuggler", "--plugin", SUSPECTS, trials=10), status=3).stdout
    assert "guarantee     2 (BROKEN) for smuggler\n" in text
    assert "written to    counterexample-2.json\n" in text
    assert "File exists" in refusal(*command("smuggler", "--plugin", SUSPECTS, "--out", mine))
    assert mine.read_text() == "mine"


def test_a_file_that_cannot_be_written_loses_no_finding():
    done = run(*command("mostly-first", "--plugin", SUSPECTS, "--out", "whole.ukp", "--json",
                        trials=20), status=3)
    report = json.loads(done.stdout)
    assert report["file"] is None and report["worst_instance"]["items"]
    assert "whole numbers" in done.stderr and not Path("whole.ukp").exists()
