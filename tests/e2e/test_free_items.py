"""Items of size 0 with a positive value: free with one copy of each item, and refused otherwise."""

import json
import random
import runpy
from fractions import Fraction

import online_game
import pytest
from families import family_text, member
from programs import CLIENT, ORACLE, ROOT, instance_text, refusal, run_json

ITEMS = [(0, 5), ("0.6", "0.6"), (0, 0), ("0.3", "0.3"), (0, "1/3"), ("0.7", "0.7"), (0, 2)]
FREE = Fraction(22, 3)
WITHOUT = [(size, value if size else 0) for size, value in ITEMS]
ZERO_ONE = ["0-1", "0-1-removal", "0-1-reservation"]


def indices(report):
    return [entry["index"] for entry in report["packing"]]


@pytest.mark.parametrize("text, flags", [
    ("size,value\n0,25\n3,4\n8,9\n", ["--capacity", 10]),
    ("3\n10\n25 0\n4 3\n9 8\n", ["--format", "kplib"]),
    ("n: 3\nc: 10\nbegin data\n0 25\n3 4\n8 9\nend data\n", []),
    (instance_text((0, 25), (3, 4), (8, 9), capacity=10), []),
])
def test_a_file_is_read_and_only_the_unbounded_game_refuses_it(text, flags):
    solution = run_json(ORACLE, "solve", "-", "--variant", "0-1", *flags, stdin=text)
    assert (solution["optimum"], solution["upper_bound"], indices(solution)) == ("34", "34", [1, 3])
    assert "item 1 has size 0 and a positive value" in refusal(
        ORACLE, "solve", "-", "--variant", "unbounded", *flags, stdin=text)


@pytest.mark.parametrize("program, command", [
    (ORACLE, ["encode"]), (ORACLE, ["expect", "--scheme", "focus"]), (CLIENT, ["run"]),
    (ORACLE, ["bound", "--bits", 0, "--variant", "unbounded-reservation"]),
])
def test_each_unbounded_command_refuses(program, command):
    assert "choose a 0-1 variant" in refusal(program, *command, "-", stdin=instance_text(*ITEMS))


@pytest.mark.parametrize("digits", [2, 40])
def test_the_solver_against_brute_force(oracle, digits):
    generator = random.Random(digits)

    def number():
        return Fraction(generator.randrange(10**digits), 10**digits) * (generator.random() < 0.7)
    for _ in range(20):
        items = tuple((number(), number()) for _ in range(generator.randint(1, 7)))
        report = oracle.order(oracle.upload(*items), scheme="01-exact", player="oracle")
        assert report["optimum"] == report["gain"] == str(online_game.optimum(1, items, "0-1"))


def test_each_scheme_plays_as_if_they_were_not_there(oracle):
    instances = oracle.upload(*ITEMS), oracle.upload(*WITHOUT)
    played = set()
    for scheme in oracle.get("/v1/schemes").ok():
        for variant in set(scheme["variants"]) & set(ZERO_ONE):
            whole, rest = (oracle.order(each, scheme=scheme["name"], variant=variant, seed=1,
                                        player="oracle") for each in instances)
            for key in "gain", "optimum":
                assert Fraction(whole[key]) == Fraction(rest[key]) + FREE
            for key in "advice", "guarantee", "bits_claimed":
                assert whole[key] == rest[key]
            assert indices(whole) == sorted(indices(rest) + [1, 5, 7])
            assert oracle.get(f"/v1/runs/{whole['id']}/replay").ok()["arrivals"][-1]["gain"]
            played.add(variant)
    assert played == set(ZERO_ONE)


@pytest.mark.parametrize("mode", ["lockstep", "stream"])
def test_a_plug_in_never_meets_one(mode, tmp_path):
    (tmp_path / "densest.py").write_text('''
from advicekp import Scheme
class Densest(Scheme):
    name, variant = "densest", "0-1"
    def encode(self, oracle):
        assert oracle.optimum == sum(item.value / item.size * item.size
                                     for item, _ in oracle.packing) == 1
        oracle.write_delta("items", len(oracle.items))
    def decode(self, player):
        assert player.read_delta() == 3
        while item := player.next():
            if item.value / item.size > 0:
                player.fill()
''')
    report = run_json(CLIENT, "run", "-", "--scheme", tmp_path / "densest.py", "--mode", mode,
                      stdin=instance_text(*ITEMS))
    assert (Fraction(report["gain"]), indices(report)) == (FREE + Fraction(9, 10), [1, 2, 4, 5, 7])


def test_a_player_over_http_may_pack_one_once_and_never_loses_it(oracle):
    instance = oracle.upload(*ITEMS)
    assert "size 0" in oracle.post("/v1/runs", {"instance": instance}).problem(400)
    game = oracle.open(instance, scheme="golden")
    assert game.next(step=1).ok()["size"] == "0"
    assert "only one copy" in game.next(step=2, pack=2).problem(422)
    game.next(step=2, pack=1).ok()
    assert "cannot be removed" in game.next(step=3, remove=[{"index": 1, "count": 1}]).problem(422)
    report = game.finish(step=3).ok()
    assert (Fraction(report["gain"]), indices(report)) == (FREE, [1, 5, 7])


@pytest.mark.parametrize("variant", ZERO_ONE)
def test_bound_and_its_checker_against_brute_force(variant, tmp_path):
    check = runpy.run_path(str(ROOT / "docs/examples/check_bound.py"))["check"]
    generator = random.Random(variant)
    alphabet = [(0, "1/4"), (0, "1/10"), "2/5", "3/5", "7/10", 1]
    for _ in range(6):
        chain = generator.sample(alphabet, 3)
        family = [member(*chain[:length], *generator.choices(alphabet, k=generator.randint(0, 1)))
                  for length in (1, 2, 2, 3)]
        vectors = online_game.share_vectors(family, variant)
        proof = tmp_path / "proof.json"
        for question in "--bits=0", "--randomized":
            answer = run_json(ORACLE, "bound", "-", question, *online_game.flags(variant),
                              "--certificate", proof, stdin=family_text(family))
            certificate = json.loads(proof.read_text())
            assert check(certificate)[1].endswith(f"at least {answer['ratio']}")
            if question == "--bits=0":
                assert 1 / Fraction(answer["ratio"]) == max(map(min, vectors))
        certificate["claims"][0]["ratio"] = str(Fraction(answer["ratio"]) + Fraction(1, 10**9))
        with pytest.raises(ValueError):
            check(certificate)
