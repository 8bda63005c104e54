"""The two schemes with reservation, their adversaries, and the steps of their proofs."""

import math
import random
from fractions import Fraction
from itertools import combinations

import pytest
from programs import ORACLE, expect, run, run_json

STEP = Fraction(1, 10000)
HALF = Fraction(1, 2)
VARIANT = {"reserve": "unbounded-reservation", "01-reserve": "0-1-reservation"}


def quadratic(a, r):
    return (1 - a) * r * r - a * r - 2


def cubic(a, r):
    return (1 - a)**2 * r**3 - a * (2 - a) * r * r - a * r - 2


def unbounded_ratio(a):
    """In floating point, by the closed forms and Newton's method."""
    a, root = float(a), 2.0
    if a >= 1 / 3:
        return 2
    for _ in range(20):
        root -= cubic(a, root) / (3 * (1 - a)**2 * root**2 - 2 * a * (2 - a) * root - a)
    return max((3 + a) / 2, min(root, (a + math.sqrt(a * a - 8 * a + 8)) / (2 * (1 - a))))


def zero_one_ratio(a):
    """As published."""
    a = float(a)
    return (2 if a <= 1 / 4 else (1 + math.sqrt(5 - 4 * a)) / (2 * (1 - a)) if a <= 2**0.5 - 1
            else 2 + a if a <= (5**0.5 - 1) / 2 else 1 / (1 - a))


CURVE = {"reserve": unbounded_ratio, "01-reserve": zero_one_ratio}


def rounded_up(ratio):
    return math.ceil(ratio / STEP - 1e-7) * STEP


@pytest.mark.parametrize("scheme, fee", [
    *(("reserve", fee) for fee in "0.1 0.14 0.15 0.17 0.2 0.3 1/3 0.9".split()),
    *(("01-reserve", fee) for fee in "0.1 0.25 0.3 0.41 0.5 0.61 0.7 0.99".split())])
def test_the_claim_is_the_curve_and_the_adversary_forces_it(scheme, fee):
    claim = Fraction(expect(scheme, [1], "--fee", fee)["guarantee"])
    assert claim == rounded_up(CURVE[scheme](Fraction(fee)))
    game = ["--variant", VARIANT[scheme], "--fee", fee]
    family = run(ORACLE, "generate", "reservation", *game).stdout
    forced = Fraction(run_json(ORACLE, "bound", "-", "--bits", 0, *game, stdin=family)["ratio"])
    assert claim - 10 * STEP < forced <= claim


def test_each_inequality_of_the_unbounded_upper_bound():
    for a in (Fraction(i, 6000) for i in range(1, 2000)):
        r = rounded_up(unbounded_ratio(a))
        t, c, d = 1 / r, r * (1 - a), r * (1 - a) - a
        assert t < Fraction(2, 3) and c >= 1
        assert 2 - (2 + a) * t >= t and Fraction(3, 4) - a / 2 >= t
        if d >= 2 * t:
            continue
        assert a <= Fraction(171, 1000) and c * d - a * (r + 1) >= 2 * t and r * (1 - 2 * a) >= 1
        assert c >= Fraction(4, 3) and d >= Fraction(18, 13) * (1 - a) and d >= Fraction(6, 5)


def test_each_inequality_of_the_unbounded_lower_bound():
    for a in (Fraction(i, 6000) for i in range(840, 2000)):
        r = rounded_up(unbounded_ratio(a)) - 2 * STEP
        assert quadratic(a, r) < 0 and cubic(a, r) < 0 and (r * (1 - a) - a)**2 <= r
        chain = [HALF]
        while (size := r * (chain[-1] - a * sum(chain))) > chain[-1]:
            chain.append(size)
        assert len(chain) <= 4 and chain[-1] < 1
        assert all(x - a * sum(chain[:j]) < 1 / r for j, x in enumerate(chain))


@pytest.mark.parametrize("scheme, fee, grid, length", [
    ("reserve", "0.12", 30, 3), ("reserve", "0.16", 30, 3), ("01-reserve", "0.25", 12, 4),
    ("01-reserve", "0.35", 30, 3)])
def test_the_claim_holds_on_a_grid(scheme, fee, grid, length):
    report = run_json(ORACLE, "audit", "--scheme", scheme, "--fee", fee, "--grid", grid,
                      "--length", length)
    assert not report["violated"] and report["exhaustive"][-1]["instances"] >= grid**length


@pytest.mark.parametrize("fee", ["0.1", "0.25", "0.35", "0.5", "0.7"])
def test_01_reserve_stops_whenever_some_subset_would_do(oracle, fee):
    generator, a = random.Random(fee), Fraction(fee)
    t = 1 / rounded_up(zero_one_ratio(a))
    for _ in range(40):
        sizes = [Fraction(generator.randint(*generator.choice([(1, 9), (30, 50), (50, 70)])), 100)
                 for _ in range(generator.randint(1, 7))]
        reserved, stop = {}, None
        for index, x in enumerate(sizes, 1):
            total = sum(reserved.values())
            loads = (x + sum(some) for n in range(len(reserved) + 1)
                     for some in combinations(reserved.values(), n))
            if x + (1 - a) * total < t:
                reserved[index] = x
            elif any(t + a * total <= load <= 1 for load in loads):
                stop = index
                break
        report = oracle.order(oracle.upload(*sizes), scheme="01-reserve", fee=fee, player="oracle")
        packed = {entry["index"] for entry in report["packing"]}
        assert [entry["index"] for entry in report["reserved"]] == list(reserved)
        assert packed - set(reserved) == {stop} - {None} and report["within_guarantee"]
        assert Fraction(report["gain"]) >= t if stop else packed == set(reserved)
