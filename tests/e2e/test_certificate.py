"""bound --certificate and check_bound.py: true claims pass, and no false one does."""

import copy
import json
import random
import runpy
import sys
from fractions import Fraction

import online_game
import pytest
from families import (TINY, bound, crowded_family, dilemma_family, family_text, generated,
                      hitting_set_family, member, random_family)
from programs import ORACLE, ROOT, instance_text, refusal, run, run_json

CHECKER = ROOT / "docs/examples/check_bound.py"
verdict = runpy.run_path(str(CHECKER))["check"]
FAULTS = (KeyError, ValueError, TypeError)

STAIRS = [member("3/5"), member("3/5", "4/5"), member("3/5", "4/5", 1)]
GOLDEN = [member("0.38", "0.63"), member("0.38", "0.63", "0.62")]
# Neighbours in a ring of five can share a strategy, so it takes three, though no three conflict.
RING = hitting_set_family([{k, (k + 1) % 5} for k in range(5)], 19)


def check(certificate):
    return [line.removeprefix("proven: ") for line in verdict(certificate)[1:]]


def certified(folder, members, *question):
    answer = run_json(ORACLE, "bound", "-", *question, "--certificate", folder / "proof.json",
                      stdin=family_text(members))
    return answer, json.loads((folder / "proof.json").read_text())


def advice(strategies, relation, ratio):
    return (f"every algorithm with at most {strategies} strateg{'y' if strategies == 1 else 'ies'} "
            f"has a ratio {relation} {ratio}")


def randomized(ratio):
    return f"every randomized algorithm has a ratio of at least {ratio}"


@pytest.mark.parametrize("family, n, question, claim", [
    ("half", None, "--bits=0", advice(1, "of at least", "1000/501")),
    ("staircase", 10, "--randomized", randomized("1940271539/1163962800")),
    ("thirds", 9, "--ratio=7/5", advice(7, "above", "7/5")),
    ("multiples", 8, "--ratio=1", advice(7, "above", 1)),
    ("growing-values", 20, "--randomized", randomized("181/10")),
    ("growing-values", 8, "--bits=2", advice(4, "of at least", 10)),
    ("half", None, "--bits=62", advice(2 ** 62, "of at least", 1)),
    ("half", None, "--ratio=inf", advice(1, "of at least", 1)),
])
def test_the_papers_bounds_are_confirmed(family, n, question, claim, tmp_path):
    folder, proof = generated(tmp_path / "family", family, n), tmp_path / "proof.json"
    assert bound(folder, question, "--certificate", proof) == bound(folder, question)
    assert check(json.loads(proof.read_text())) == [claim]


def test_the_verdict_says_of_what_it_holds(originals):
    assert verdict(originals["bits"])[0].endswith("variant unbounded, simple, members 3, longest 3")
    other = {"capacity": "1", "items": [{"size": "1", "value": "2"}] * 4, "witness": []}
    assert verdict(changed(originals["removal"], ["family"], lambda family: family + [other]))[0] \
        == "family: variant 0-1-removal, general, members 3, longest 4"


def test_a_weaker_claim_is_proven_too(originals):
    weaker = changed(originals["randomized"], ["claims", 0, "ratio"], "1.25")
    assert check(weaker) == [randomized("1.25")]


def members_of(certificate):
    return [member(*((item["size"], item["value"]) for item in each["items"]),
                   capacity=each["capacity"]) for each in certificate["family"]]


def check_each_question(folder, members, ratios, variant="unbounded"):
    """Each answer is confirmed, and its proof fails for a claim that is a hair stronger."""
    flags = online_game.flags(variant)
    answer, certificate = certified(folder, members, "--randomized", *flags)
    assert check(certificate) == [randomized(answer["ratio"])]
    assert members_of(certificate) == members and certificate["variant"] == variant
    with pytest.raises(ValueError):
        check(changed(certificate, ["claims", 0, "ratio"], lambda r: str(Fraction(r) + TINY ** 3)))

    answer, certificate = certified(folder, members, "--bits", "0,1,2", *flags)
    assert check(certificate) == [advice(2 ** each["bits"], "of at least", each["ratio"])
                                  for each in answer["answers"]]
    for claim in certificate["claims"]:
        with pytest.raises(ValueError):
            check({**certificate, "claims": [{**claim, "above": True}]})

    answer, certificate = certified(folder, members, "--ratio", ratios, *flags)
    assert check(certificate) == [
        advice(each["strategies"] - 1, "above", each["ratio_asked"]) if each["strategies"] > 1
        else advice(1, "of at least", 1) for each in answer["answers"]]
    for claim in (claim for claim in certificate["claims"] if claim["above"]):
        with pytest.raises(ValueError):
            check({**certificate, "claims": [{**claim, "strategies": claim["strategies"] + 1}]})


@pytest.mark.parametrize("seed", range(5))
def test_random_families(seed, tmp_path):
    check_each_question(tmp_path, random_family(random.Random(seed), count=40, longest=4), "1,6/5")


@pytest.mark.parametrize("variant", online_game.VARIANTS[1:])
@pytest.mark.parametrize("seed", range(2))
def test_the_other_variants(seed, variant, tmp_path):
    draw = random.Random(seed)
    members = dilemma_family(draw) + crowded_family(draw, 10) + random_family(draw, 10, longest=4)
    check_each_question(tmp_path, members, "1,11/10", variant)


@pytest.mark.parametrize("variant", online_game.RESERVATION)
def test_reservation(variant, tmp_path):
    draw = random.Random(variant)
    members = dilemma_family(draw) + random_family(draw, 6, longest=3)
    check_each_question(tmp_path, members, "1,11/10", variant)


def test_proofs_with_many_cases(tmp_path):
    draw = random.Random(3)
    sets = [set(draw.sample(range(13), 3)) for _ in range(60)]
    check_each_question(tmp_path, hitting_set_family(sets, 51), "1,2")


def test_a_grid_of_which_only_a_core_is_searched(tmp_path):
    proof = tmp_path / "proof.json"
    grid = run(ORACLE, "generate", "grid", "--sizes", "0.34,0.51,0.66,1", "--n", 5).stdout
    answers = run_json(ORACLE, "bound", "-", "--bits", "1,2", "--certificate", proof, stdin=grid)
    assert check(json.loads(proof.read_text())) == [
        advice(2 ** each["bits"], "of at least", each["ratio"]) for each in answers["answers"]]


@pytest.mark.parametrize("members", [
    [member()],
    [member(), member(("1/2", 0)), member((0, 0), 2), member("3/5"), member("3/5", 1)],
    [member((TINY, TINY)), member((TINY, TINY), ("1/2", 1))],
    [member(3, capacity=5), member(3, 5, capacity=5), member(3, 5, capacity="11/2")],
])
def test_edge_cases(members, tmp_path):
    check_each_question(tmp_path, members, "1,2")


@pytest.mark.parametrize("members", [
    [member(("1e-9", 1), ("2e-9", 1)), member(("1e-9", 1), ("2e-9", 1), (1, 2))],
    [member(*((100 + k, 100 - k) for k in range(26)), *last, capacity=1400)
     for last in ([], [(1400, 2000)])],
])
def test_the_checker_gives_up_no_item_for_a_worse_one(members, tmp_path):
    """If it did, it would have billions of states here."""
    answer, _ = certified(tmp_path, members, "--randomized", "--variant", "unbounded-removal")
    printed = run(sys.executable, CHECKER, tmp_path / "proof.json").stdout
    assert randomized(answer["ratio"]) in printed


def test_long_members_and_long_numbers(tmp_path):
    prefix = '{"size": "0.6' + "0" * 5000 + '1"}' + ', {"size": "0.6"}' * 1200
    run(ORACLE, "bound", "-", "--bits", 0, "--certificate", tmp_path / "proof.json",
        stdin=f'{{"items": [{prefix}]}}\n{{"items": [{prefix}, {{"size": 1}}]}}\n')
    assert "\nproven: " in run(sys.executable, "-IS", CHECKER, tmp_path / "proof.json").stdout


def test_a_proof_leaves_out_the_members_that_it_does_not_need(tmp_path):
    easy = [member(Fraction(1, k)) for k in range(2, 30)]
    claim = certified(tmp_path, easy + STAIRS + easy, "--ratio", 1)[1]["claims"][0]
    assert sorted(claim["order"]) == [29, 30, 31] and len(claim["conflicts"]) == 3


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("certificates")
    return {"randomized": certified(folder, STAIRS, "--randomized")[1],
            "bits": certified(folder, STAIRS, "--bits", 1)[1],
            "0-1": certified(folder, [member("1/4"), member("1/4", 1)], "--randomized",
                             "--variant=0-1")[1],
            "removal": certified(folder, GOLDEN, "--bits", 0, "--variant=0-1-removal")[1],
            "ratio": certified(folder, RING, "--ratio", 1)[1]}


def changed(certificate, path, change):
    """A copy with another value at the path, or with what a function makes of the old one."""
    certificate = place = copy.deepcopy(certificate)
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = change(place[path[-1]]) if callable(change) else change
    return certificate


def drawing(*chances):
    return [{"member": number, "probability": p} for number, p in enumerate(chances, 1)]


@pytest.mark.parametrize("kind, path, change, cause", [
    ("randomized", "version", 2, "unknown format"),
    ("randomized", "variant", "0-2", "unknown format"),
    ("randomized", "variant", "unbounded-removal", "forces only"),
    ("0-1", "variant", "unbounded", "forces only"),
    ("0-1", "family 0 witness 0 count", "2", "packs copies"),
    ("0-1", "family 0 witness", lambda witness: witness * 2, "no such"),
    ("removal", "claims 0 above", True, "one strategy serves"),
    ("removal", "claims 0 ratio", "0", "below 1"),
    ("randomized", "claims", [], "nothing is claimed"),
    ("randomized", "claims 0 kind", "lucky", "no such"),
    ("randomized", "claims 0 ratio", lambda r: str(Fraction(r) + TINY), "forces only"),
    ("randomized", "claims 0 ratio", 1.45, "1.45 is not a number of at least 0 in quotes"),
    ("randomized", "claims 0 adversary", drawing("1/3", "1/3", "1/3"), "forces only"),
    ("randomized", "claims 0 adversary", drawing("-1/2", "1/2", "1"), "number of at least 0"),
    ("randomized", "claims 0 adversary", lambda drawn: drawn[1:], "add up to 1"),
    ("randomized", "claims 0 adversary", lambda drawn: drawn + drawn[:1], "twice"),
    ("randomized", "claims 0 adversary 0 member", 0, "no such"),
    ("randomized", "family", lambda family: family[:2], "no such"),
    ("randomized", "family 2 capacity", "2", "forces only"),
    ("randomized", "family 2 items 0 size", "2/3", "forces only"),
    ("randomized", "family 0 items 0 value", "2", "forces only"),
    ("randomized", "family 2 items 0 size", "0", "costs no room"),
    ("randomized", "family 2 items 0 size", "1/0", '"1/0" is not a number'),
    ("randomized", "family 0 witness 0 count", "2", "does not fit"),
    ("randomized", "family 0 witness 0 count", "5/3", "splits an item"),
    ("randomized", "family 0 witness", lambda witness: witness * 2, "no such"),
    ("randomized", "family 2 witness 0 index", -1, "no such"),
    ("randomized", "family 2 witness", [], "forces only"),
    ("bits", "claims 0 ratio", lambda r: str(Fraction(r) + TINY), "one strategy serves"),
    ("bits", "claims 0 above", True, "one strategy serves"),
    ("bits", "claims 0 above", "no", "malformed"),
    ("bits", "claims 0 strategies", 3, "leaves a case open"),
    ("bits", "claims 0 strategies", -1, "malformed"),
    ("bits", "claims 0 conflicts", lambda listed: listed[1:], "leaves a case open"),
    ("bits", "claims 0 conflicts", [[1]], "one strategy serves"),
    ("bits", "claims 0 conflicts", [[]], "no conflict"),
    ("bits", "claims 0 order", [], "leaves a case open"),
    ("bits", "claims", lambda claims: claims + [{**claims[0], "ratio": "2"}], "one strategy"),
    ("bits", "family 2 witness 0 index", 2, "one strategy serves"),
    ("ratio", "claims 0 ratio", "2", "one strategy serves"),
    ("ratio", "claims 0 strategies", 3, "leaves a case open"),
    ("ratio", "claims 0 conflicts", lambda listed: listed + [[1, 2]], "one strategy serves"),
    ("ratio", "claims 0 conflicts", lambda listed: listed[:-1], "leaves a case open"),
    ("ratio", "claims 0 order", lambda order: order[:-1], "leaves a case open"),
    ("ratio", "claims 0 order", lambda order: order + [1], "after its last case"),
    ("ratio", "claims 0 order 1", 6, "no such"),
])
def test_a_tampered_certificate_is_rejected(kind, path, change, cause, originals):
    path = [int(key) if key.isdigit() else key for key in path.split()]
    with pytest.raises(FAULTS) as fault:
        check(changed(originals[kind], path, change))
    assert fault.type is KeyError if cause == "no such" else cause in str(fault.value)


@pytest.mark.parametrize("text, cause", [
    ("[]", "form"), ("{}", "no such field"), ('{"version": 1', "form"),
    pytest.param("[" * 200000, "form", id="deep"),
    ('{"version": 2, "variant": "0-1", "family": []}', "unknown format")])
def test_the_checker_tells_why_and_fails(text, cause):
    # With -O, a check written as an assert would be gone. With -S, so is every installed package.
    message = refusal(sys.executable, "-IOS", CHECKER, "-", stdin=text, status=1)
    assert message.startswith("not proven: ") and cause in message


def places(value, path=()):
    if isinstance(value, (dict, list)):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (*path, key), value[key]
            yield from places(value[key], (*path, key))


def changes(value):
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, int):
        return [value - 1, value + 1]
    if isinstance(value, list):
        return [value[1:], value[:-1], value[::-1]]
    if value in online_game.VARIANTS:
        return online_game.VARIANTS
    if isinstance(value, str) and value[0].isdigit():
        return [str(Fraction(value) * factor) for factor in (Fraction(1, 2), Fraction(9, 8), 2)]
    return []


def is_true(claim, members, variant):
    ratio = Fraction(claim["ratio"])
    if claim["kind"] == "randomized":
        return all(ratio * sum(Fraction(entry["probability"]) * shares[entry["member"] - 1]
                               for entry in claim["adversary"]) <= 1
                   for shares in online_game.share_vectors(members, variant))
    return claim["strategies"] < online_game.fewest_strategies(
        members, lambda share: share * ratio >= 1 if claim["above"] else share * ratio > 1,
        variant)


@pytest.mark.parametrize("kind", ["randomized", "bits", "ratio", "0-1", "removal"])
def test_any_change_is_rejected_or_leaves_a_claim_that_brute_force_confirms(kind, originals):
    accepted = rejected = 0
    for path, value in places(originals[kind]):
        for change in changes(value):
            certificate = changed(originals[kind], path, change)
            try:
                check(certificate)
            except FAULTS:
                rejected += 1
                continue
            accepted += 1
            assert is_true(certificate["claims"][0], members_of(certificate),
                           certificate["variant"]), (path, change)
    assert rejected > accepted > 0


def test_an_answer_without_a_short_certificate_says_so(tmp_path):
    proof = tmp_path / "proof.json"
    assert "--random-bits has no short certificate" in refusal(
        ORACLE, "bound", "-", "--random-bits", 1, "--certificate", proof, stdin=family_text(STAIRS))
    # Every two of these conflict.
    done = run(ORACLE, "bound", "-", "--ratio", 1, "--certificate", proof, "--time-limit", 0,
               stdin=run(ORACLE, "generate", "staircase", "--n", 639).stdout, status=2)
    assert "strategies    640\n" in done.stdout and "has no short certificate" in done.stderr
    assert not proof.exists()


def test_a_certificate_that_cannot_be_written_loses_nothing(tmp_path):
    mine = tmp_path / "mine.json"
    mine.write_text(instance_text("3/5"))
    asked = [ORACLE, "bound", tmp_path, "--bits", 0, "--certificate"]
    assert "one of the family's files" in refusal(*asked, mine)
    assert mine.read_text() == instance_text("3/5")
    assert "needs a file" in refusal(*asked, "-")
    piped = [ORACLE, "bound", "-", "--bits", 0, "--certificate"]
    for path, cause in [(tmp_path, "regular file"), (tmp_path / "no/proof.json", "No such file"),
                        (mine, "not a certificate")]:
        assert cause in refusal(*piped, path, stdin=family_text(STAIRS))
    assert mine.read_text() == instance_text("3/5")


def test_an_older_certificate_is_not_taken_for_a_failed_runs(tmp_path):
    certified(tmp_path, RING, "--bits", 0)
    older = certified(tmp_path, STAIRS, "--bits", 1)[1]
    assert "older certificate is now" in refusal(
        ORACLE, "bound", "-", "--bits", 0, "--max-states", 1, "--certificate",
        tmp_path / "proof.json", stdin=family_text(STAIRS))
    assert [(path.name, json.loads(path.read_text())) for path in tmp_path.iterdir()] == \
        [("proof.json.old", older)]
