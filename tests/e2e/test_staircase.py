"""The ratio with a multiple of log n bits: the families and schemes of docs/staircase.md."""

import json
import runpy
from fractions import Fraction
from itertools import combinations
from math import comb

import pytest
from programs import ORACLE, ROOT, instance_text, refusal, run, run_json

EPSILON = Fraction(1, 1000)
check = runpy.run_path(str(ROOT / "docs/examples/check_bound.py"))["check"]


def doubling(chosen):
    sizes, units = [], 2 ** (len(chosen) + 1) - 1
    for p, (start, end) in enumerate(zip((-1, *chosen), chosen)):
        sizes += [(2**p + EPSILON * (1 + Fraction(1, j + 1)) / 2 ** (p + 1)) / units
                  for j in range(1, end - start + 1)]
    return [*sizes, 1 - sum(sizes[i] for i in chosen)]


def choose(chosen):
    sizes, m = [], len(chosen) + 1
    low, high = 0, EPSILON / m**2
    for position in range(chosen[-1] + 1):
        x = (low + high) / 2
        sizes.append(Fraction(1, m) + x)
        low, high = (x, high) if position in chosen else (low, x)
    return [*sizes, 1 - sum(sizes[i] for i in chosen)]


@pytest.mark.parametrize("family, member", [("doubling", doubling), ("01-choose", choose)])
@pytest.mark.parametrize("k, n", [(0, 5), (1, 3), (1, 7), (3, 9)])
def test_a_family_has_a_member_for_each_choice_of_positions(family, member, k, n):
    members = json.loads(run(ORACLE, "generate", family, "--k", k, "--n", n).stdout)
    choices = sorted(combinations(range(n - 1), k + 1), key=lambda chosen: chosen[::-1])
    assert [[(Fraction(item["size"]), Fraction(item["value"])) for item in each["items"]]
            for each in members] == [[(size, size) for size in member(each)] for each in choices]


@pytest.mark.parametrize("family, variant, k, n, ratio", [
    ("doubling", "unbounded", 1, 7, "29/25"),
    ("doubling", "unbounded", 2, 7, "107/100"),
    ("doubling", "unbounded", 3, 8, "103/100"),
    ("01-choose", "0-1", 1, 8, "149/100"),
    ("01-choose", "0-1", 2, 7, "133/100"),
])
def test_beating_a_step_takes_a_strategy_for_each_member(family, variant, k, n, ratio, tmp_path):
    members = run(ORACLE, "generate", family, "--k", k, "--n", n).stdout
    answer = run_json(ORACLE, "bound", "-", "--variant", variant, "--ratio", ratio,
                      "--certificate", tmp_path / "proof.json", stdin=members)
    assert answer["strategies"] == comb(n - 1, k + 1)
    assert check(json.loads((tmp_path / "proof.json").read_text()))[1].endswith(
        f"at most {comb(n - 1, k + 1) - 1} strategies has a ratio above {ratio}")


def test_k_is_reported_and_keeps_families_apart(tmp_path):
    saved = run_json(ORACLE, "generate", "doubling,thirds", "--k", 8, "--n", 10, "--out", tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["doubling-k8-n10", "thirds-n10"]
    assert [(batch.get("k"), batch["epsilon"]) for batch in saved["batches"]] == [
        (8, "1/102200"), (None, "1/1000")]


@pytest.mark.parametrize("words, cause", [
    ("doubling --k 3 --n 4", "at least k + 2 = 5"),
    ("doubling --epsilon 1/6", "below 1/6"),
    ("doubling --k 41 --n 50", "--k"),
    ("doubling --k 20 --n 1e6", "GB"),
    ("thirds --k 2", "takes no --k"),
])
def test_a_family_whose_proof_fails_is_refused(words, cause):
    assert cause in refusal(ORACLE, "generate", *words.split())


def delta_code(n):
    return n.bit_length() + 2 * (n.bit_length().bit_length() - 1)


def played(scheme, k, items, *flags):
    return run_json(ORACLE, "expect", "-", "--scheme", scheme, "--param", f"k={k}", *flags,
                    stdin=instance_text(*items))


@pytest.mark.parametrize("first, second", [(1, 1), (5, 2), (3000, 700)])
def test_two_distances_fill_a_member_of_doubling_and_one_does_not(first, second):
    member = doubling((first - 1, first + second - 1))
    one, two = played("indices", 1, member), played("indices", 2, member)
    assert one["within_guarantee"] and Fraction(one["ratio"]) > Fraction("1.16")
    assert two["ratio"] == "1"
    assert two["most_advice_bits"] <= delta_code(first) + delta_code(second) + 30


@pytest.mark.parametrize("scheme, k, excess", [
    ("indices", 1, 6), ("indices", 2, 14), ("indices", 3, 30),
    ("01-indices", 0, 1), ("01-indices", 1, 2), ("01-indices", 3, 4),
])
def test_an_audit_nears_the_step_and_does_not_pass_it(scheme, k, excess):
    report = run_json(ORACLE, "audit", "--scheme", scheme, "--param", f"k={k}", "--simple",
                      "--epsilon", "1/10000", "--trials", 1500)
    assert not report["violated"] and report["fault"] is None
    assert Fraction(report["guarantee"]) == 1 + Fraction(1, excess) + Fraction(1, 10000)
    assert Fraction(report["highest_ratio"]) >= 1 + Fraction(98, 100 * excess)


def test_z3_confirms_the_lemma_for_seven_sixths_and_refutes_a_stronger_one():
    pytest.importorskip("z3")
    decide = runpy.run_path(str(ROOT / "docs/examples/check_lemma.py"))["counterexample"]
    assert [decide(1, units, 7) for units in range(1, 7)] == [[]] * 6
    # With 8 for 7, the units 1, 2 and 4 of `doubling`, a little scaled, have no good pair.
    assert sum(worth for _, _, worth in decide(1, 3, 8)) == 8
