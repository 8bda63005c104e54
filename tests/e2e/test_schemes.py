"""The built-in schemes of the unbounded problem, against their definitions and their seeds."""

import itertools
import math
import random
from fractions import Fraction

import pytest
from programs import CLIENT, ORACLE, expect, instance_text, refusal, run_json

HALF = Fraction(1, 2)
TINY = Fraction(1, 10**30)


def test_best_threshold_meets_theorem_3():
    report = expect("best-threshold", [HALF + TINY])
    assert report["ratio_decimal"] == pytest.approx(1 + math.log(2), abs=1e-12)


def ratio_and_thresholds(bits):
    """By the definition, with each R and each k in turn."""
    count = 2**bits
    for ratio in (Fraction(r, 10000) for r in itertools.count(16931)):
        for k in range(1, count + 1):
            if ratio * k / count * (1 + ratio / count) ** (count - k) >= 2:
                first, growth = ratio * k / (2 * count), 1 + ratio / count
                return ratio, [HALF] * k + [first * growth**j for j in range(count - k)]


def load(sizes, threshold):
    packed = 0
    for size in sizes:
        if size <= HALF:
            return packed + (1 - packed) // size * size
        if not packed and size >= threshold:
            packed = size
    return packed


@pytest.mark.parametrize("bits", [1, 2, 3, 4, 6])
def test_fair_bits_follows_its_definition(bits):
    ratio, thresholds = ratio_and_thresholds(bits)
    generator = random.Random(bits)
    points = [t + side * TINY for t in thresholds for side in (-1, 0, 1)] + [1]
    for _ in range(8):
        sizes = sorted(generator.sample(points, 3))
        sizes.insert(generator.randint(1, 3), Fraction(generator.randint(30, 70), 100))
        report = expect("fair-bits", sizes, "--param", f"bits={bits}")
        mean = sum(load(sizes, threshold) for threshold in thresholds) / len(thresholds)
        assert Fraction(report["expected_gain"]) == mean
        assert (Fraction(report["guarantee"]), report["within_guarantee"]) == (ratio, True)
        assert (report["outcomes"], report["most_coin_flips"]) == (2**bits, bits)


@pytest.mark.parametrize("bits", range(1, 11))
def test_fair_bits_claims_the_least_ratio_that_its_thresholds_reach(bits):
    def is_reached(ratio):
        return any(ratio * k / count * (1 + ratio / count) ** (count - k) >= 2
                   for k in range(1, count + 1))

    count = 2**bits
    ratio = Fraction(expect("fair-bits", [1], "--param", f"bits={bits}")["guarantee"])
    assert is_reached(ratio) and not is_reached(ratio - Fraction(1, 10000))


def test_ten_fair_bits_are_the_most_and_come_within_a_thousandth():
    report = expect("fair-bits", [1], "--param", "bits=10")
    assert 0 < Fraction(report["guarantee"]) - (1 + math.log(2)) < 0.001
    assert report["expected_gain"] == "1"
    assert "outside the range" in refusal(ORACLE, "expect", "-", "--scheme", "fair-bits",
                                          "--param", "bits=11", stdin=instance_text(1))


@pytest.mark.parametrize("items, tape", [
    ([("0.6", 5), ("0.3", 2), ("0.5", 3), (2, 99)], "0100"),  # the first of two that gain 6
    ([(0, 0), (2, 9), ("0.9", 1)], "0101"),
    ([("0.5", 0), ("0.3", 0)], "1"),
    ([], "1"),
])
def test_best_item_writes_one_index(items, tape):
    report = run_json(CLIENT, "run", "-", "--scheme", "best-item", stdin=instance_text(*items))
    assert (report["advice"], report["within_guarantee"]) == (tape, True)


def test_sylvesters_sequence_is_the_worst_case_of_best_item():
    items = [(Fraction(1, a) + TINY, Fraction(1, a - 1)) for a in (2, 3, 7, 43)]
    report = expect("best-item", items)
    assert (report["ratio"], report["within_guarantee"]) == ("71/42", True)


RISING = ["0.51", "0.62", "0.7", "0.85", "0.95"]
# The item of RISING that is packed under the seeds 1 to 12, or 0. A change here breaks every
# experiment that was recorded by its seed.
PINNED = {
    "two-random-bits": [3, 3, 1, 1, 1, 1, 1, 3, 3, 1, 1, 3],
    "biased-coin": [1, 1, 1, 1, 1, 3, 1, 1, 1, 1, 1, 1],
    "staircase": [1, 1, 1, 1, 1, 3, 1, 4, 3, 1, 1, 1],
    "random-threshold": [1, 1, 3, 1, 0, 1, 2, 1, 1, 4, 2, 1],
    "best-threshold": [1, 1, 0, 1, 3, 1, 2, 1, 1, 3, 2, 1],
    "fair-bits": [1, 1, 1, 1, 1, 1, 3, 1, 1, 1, 3, 1],
}
FLIPS = {"two-random-bits": [2], "biased-coin": [1], "fair-bits": [2]}


@pytest.mark.parametrize("scheme", PINNED)
def test_a_seed_gives_the_same_run_on_every_transport(oracle, scheme):
    instance = oracle.upload(*RISING)
    local = {seed: oracle.order(instance, scheme=scheme, seed=seed, player="oracle")
             for seed in range(1, 13)}
    packed = {seed: sum(e["index"] for e in report["packing"]) for seed, report in local.items()}
    assert list(packed.values()) == PINNED[scheme]
    for report in local.values():
        assert report["advice_bits"] == 0 and report["within_guarantee"] is None
        assert report["coin_flips"] in FLIPS.get(scheme, range(1, len(RISING) + 1))
    for seed in (min(packed, key=packed.get), max(packed, key=packed.get)):
        for mode in ("lockstep", "stream"):
            remote = run_json(CLIENT, "run", "--instance", instance, "--oracle", oracle.url,
                              "--scheme", scheme, "--seed", seed, "--mode", mode)
            for field in ("packing", "gain", "coin_flips", "advice_bits"):
                assert remote[field] == local[seed][field]


@pytest.mark.parametrize("sizes, capacity", [([0, 1], 0), ([], 1)])
def test_every_scheme_plays_where_nothing_can_be_packed(sizes, capacity):
    for scheme in run_json(ORACLE, "schemes"):
        assert expect(scheme["name"], sizes, capacity=capacity)["expected_gain"] == "0"
