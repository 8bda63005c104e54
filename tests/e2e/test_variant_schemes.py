"""The 0-1 and removal schemes, against the paper and their definitions."""

import itertools
import math
import random
from fractions import Fraction

import online_game
import pytest
from programs import CLIENT, ORACLE, expect, instance_text, refusal, run_json


def play(oracle, scheme, sizes, **order):
    return oracle.order(oracle.upload(*sizes), scheme=scheme, player="oracle", **order)


def held(report):
    return [entry["index"] for entry in report["packing"]]


def optimum(sizes):
    sums = {0}
    for size in sizes:
        sums |= {total + size for total in sums if total + size <= 1}
    return max(sums)


def test_the_example_of_section_2():
    report = expect("01-coin", ["1/4", "1/3", "1/2"])
    assert (report["optimum"], report["expected_gain"], report["ratio"]) == (
        "5/6", "23/48", "40/23")
    assert (report["variant"], report["guarantee"]) == ("0-1", None)


def reaches_t(x):
    return x * x + x >= 1


def golden(sizes):
    """The indices held at the end."""
    sack = {}
    for index, size in enumerate(sizes, 1):
        if reaches_t(sum(sack.values())):
            break
        medium = {i: x for i, x in sack.items() if not reaches_t(1 - x)}
        if reaches_t(size):
            sack = {index: size}
        elif reaches_t(1 - size):
            sack[index] = size
        elif medium and sum(medium.values()) + size <= 1:
            sack = {**medium, index: size}
        elif all(size < x for x in medium.values()):
            sack = {i: x for i, x in sack.items() if i not in medium}
            while sum(sack.values()) + size > 1:
                sack.popitem()
            sack[index] = size
    return sorted(sack)


def test_golden_follows_its_definition_and_keeps_phi(oracle):
    generator = random.Random(1)
    removals = set()
    for _ in range(120):
        sizes = [Fraction(generator.randint(*generator.choice([(1, 16), (34, 57), (34, 57)])), 89)
                 for _ in range(generator.randint(1, 7))]
        report = play(oracle, "golden", sizes)
        assert held(report) == golden(sizes)
        assert Fraction(report["optimum"]) == optimum(sizes)
        assert reaches_t(Fraction(report["gain"]) / optimum(sizes))
        removals.add(len(report["removed"]))
    assert {0, 1, 2, 3} <= removals


def test_golden_compares_with_the_golden_ratio_exactly(oracle):
    below = Fraction(math.isqrt(5 * 10**80) - 10**40, 2 * 10**40)
    assert held(play(oracle, "golden", [below, 1])) == [2]
    assert held(play(oracle, "golden", [below + Fraction(1, 10**40), 1])) == [1]


def delta_code_bits(x):
    return x.bit_length() + 2 * (x.bit_length().bit_length() - 1)


@pytest.mark.parametrize("epsilon", ["1", "3/7", "1/5"])
def test_01_near_optimal_keeps_its_ratio_and_its_bound_on_bits(oracle, epsilon):
    generator = random.Random(epsilon)
    k = 2 + 2 / Fraction(epsilon)
    for _ in range(25):
        sizes = [Fraction(generator.randint(0, generator.choice([5, 10, 20, 65])), 60)
                 for _ in range(generator.randint(1, 14))]
        report = play(oracle, "01-near-optimal", sizes, params={"epsilon": epsilon})
        assert Fraction(report["gain"]) * (1 + Fraction(epsilon)) >= optimum(sizes)
        entries = min(len(sizes), math.ceil(k) - 1)
        assert report["advice_bits"] <= (
            math.floor(k).bit_length() + entries * (1 + delta_code_bits(len(sizes))) + 1)


def test_01_near_optimal_may_lose_two_deltas(oracle):
    report = play(oracle, "01-near-optimal", ["0.003", "0.249", "0.249", "0.502"],
                  params={"epsilon": "1"})
    assert (report["gain"], report["optimum"]) == ("101/200", "1")


@pytest.mark.parametrize("scheme, flags, grid, length", [
    ("removal-one-bit", [], 11, 4), ("removal-one-bit", [], 31, 3),
    ("removal-near-optimal", ["--epsilon", "1/2"], 11, 4),
    ("removal-near-optimal", ["--epsilon", "1/3", "--variant", "unbounded-removal"], 25, 3)])
def test_removal_with_advice_keeps_its_claims_on_a_grid(scheme, flags, grid, length):
    report = run_json(ORACLE, "audit", "--scheme", scheme, *flags, "--grid", grid,
                      "--length", length)
    assert not report["violated"] and report["exhaustive"][-1]["instances"] >= grid**length


@pytest.mark.parametrize("scheme, flags", [
    ("reserve", ["--fee", "0.16"]), ("01-reserve", ["--fee", "0.35"]), ("removal-one-bit", []),
    ("removal-near-optimal", ["--variant", "unbounded-removal"])])
def test_a_search_comes_within_two_percent_of_a_tight_claim(scheme, flags):
    report = run_json(ORACLE, "audit", "--scheme", scheme, *flags, "--trials", 1000)
    assert not report["violated"] and report["fault"] is None
    assert Fraction(report["highest_ratio"]) > Fraction(report["guarantee"]) * Fraction(98, 100)


def test_removal_one_bit_compares_with_the_root_of_two_exactly(oracle):
    below = Fraction(math.isqrt(2 * 10**80), 2 * 10**40)
    assert held(play(oracle, "removal-one-bit", [below, 1])) == [2]
    assert held(play(oracle, "removal-one-bit", [below + Fraction(1, 10**40), 1])) == [1]


@pytest.mark.parametrize("variant", ["0-1-removal", "unbounded-removal"])
def test_removal_near_optimal_reads_no_more_for_a_longer_instance(oracle, variant):
    falling = [Fraction(1, 3) + Fraction(1, 10**6 + i) for i in range(300)]
    reports = [play(oracle, "removal-near-optimal", [*sizes, 1 - sizes[-1]], variant=variant)
               for sizes in (falling[-1:], falling)]
    assert [(each["gain"], each["advice_bits"], each["bits_claimed"]) for each in reports] \
        == [("1", 13, 71)] * 2


@pytest.mark.parametrize("epsilon", ["3", "1/2", "1/10"])
def test_01_general_keeps_its_ratio_whatever_the_magnitudes(oracle, epsilon):
    generator = random.Random(epsilon)
    for _ in range(25):
        unit = Fraction(10)**generator.choice([-300, 0, 300])
        items = tuple((Fraction(generator.randint(1, generator.choice([5, 20, 65])), 60),
                       unit * generator.randint(0, generator.choice([3, 9, 200])))
                      for _ in range(generator.randint(1, 16)))
        report = play(oracle, "01-general", items, params={"epsilon": epsilon})
        best = online_game.optimum(1, items, "0-1")
        assert Fraction(report["gain"]) * (1 + Fraction(epsilon)) >= best
        assert report["within_bits"] and report["within_guarantee"]


def test_01_general_parts_equally_dense_cheap_items_by_their_index(oracle):
    report = play(oracle, "01-general", [("1/100", 1)] * 300 + [("1/2", 60)])
    assert held(report) == [*range(1, 51), 301] and report["within_bits"]


@pytest.mark.parametrize("mode", ["lockstep", "stream"])
@pytest.mark.parametrize("scheme, flags, tape, packed", [
    ("01-near-optimal", ["--epsilon", 1], "01" "10101" "0", [1, 3]),
    ("01-exact", [], "0111", [2, 3, 5]),
    ("01-one-bit", [], "1", [3]),
    ("01-general", ["--epsilon", 1], "0110000" "1" "100" "01101" "10101" "0", [1, 2, 3]),
    ("removal-one-bit", [], "0", [1, 2, 3]),
    ("removal-near-optimal", ["--epsilon", "1/2"], "1" "01" "0", [1, 2, 3]),
    ("golden", [], "", [3]),
    ("focus", [], "", [1]),
])
def test_the_documented_tapes_in_both_modes(scheme, flags, tape, packed, mode):
    report = run_json(CLIENT, "run", "-", "--scheme", scheme, "--mode", mode, *flags,
                      stdin=instance_text("0.2", "0.15", "0.62", "0.7", "0.23"))
    assert (report["advice"], held(report)) == (tape, packed)


@pytest.mark.parametrize("scheme", ["01-one-bit", "01-near-optimal", "01-exact", "01-general",
                                    "removal-one-bit", "removal-near-optimal"])
def test_no_short_tape_makes_a_decoder_overpack(oracle, scheme):
    sizes = ["1/25", "0.6", "0", "2", "0.5", "1/30", "0.39"]
    for bits in itertools.product("01", repeat=4):
        report = play(oracle, scheme, sizes, tape="".join(bits) + "011110100111")
        assert Fraction(report["gain"]) <= 1 and "overpacks" not in report.get("broken_rule", "")


def test_a_scheme_plays_only_its_own_variant():
    assert "0-1-removal" in refusal(ORACLE, "expect", "-", "--scheme", "golden",
                                    "--variant", "0-1", stdin=instance_text(1))
