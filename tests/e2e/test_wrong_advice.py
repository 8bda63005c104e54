"""Given tapes, flipped bits, noise, and the worst tape."""

import itertools
import random
from fractions import Fraction
from pathlib import Path

import pytest
from programs import CLIENT, ORACLE, expect, instance_text, refusal, run, run_json
from samples import C_MISFITS, EXAMPLES, PYTHON_MISFITS
from sweeps import sweep

HEDGE = EXAMPLES / "hedge.py"
TRAP = "51/100", "1"


def play(items, *flags, **options):
    return run_json(CLIENT, "run", "-", *flags, stdin=instance_text(*items), **options)


# ---- One wrong tape ----


@pytest.mark.parametrize("flags", [["--tape", "0"], ["--tape", ""], ["--flip", "0,7"]])
def test_the_wrong_bit_packs_the_trap_and_breaks_no_guarantee(flags):
    report = play(TRAP, "--scheme", "one-bit", *flags)
    assert (report["advice"], report["gain"]) == ("0", "51/100")
    assert (report["guarantee"], report["within_guarantee"]) == (None, None)


def test_a_given_tape_needs_no_encoder():
    flags = "--plugin", C_MISFITS, "--tape", "1"
    assert play(TRAP, "--scheme", "give-up", *flags)["given_tape"]
    assert expect("give-up", TRAP, *flags)["given_tape"]
    assert expect("one-bit", TRAP, "--tape", "0")["expected_gain"] == "51/100"


def test_a_flip_may_lie_past_what_was_written():
    report = play(["1/2", "1/3"], "--scheme", "exact", "--tape", "11", "--flip", "1,2")
    assert report["advice"].startswith("101") and report["flip"] == [1, 2]


@pytest.mark.parametrize("mode", ["lockstep", "stream"])
@pytest.mark.parametrize("flags, rule", [
    (["--scheme", "near-optimal", "--tape", "111"], "a delta code where the tape has none"),
    (["--plugin", C_MISFITS, "--scheme", "overpack", "--tape", ""], "overpacks"),
    (["--plugin", PYTHON_MISFITS, "--scheme", "overpacks", "--flip", 0], "overpacks"),
], ids=["built-in", "C", "Python"])
def test_a_decoder_that_breaks_a_rule_keeps_what_it_packed(flags, rule, mode):
    report = play(TRAP, *flags, "--mode", mode)
    assert (report["state"], report["gain"]) == ("finished", "51/100")
    assert rule in report["broken_rule"]


def test_a_crash_fails_the_run_on_any_tape():
    done = run(CLIENT, "run", "-", "--plugin", PYTHON_MISFITS, "--scheme", "raises", "--tape", "0",
               stdin=instance_text("1/5"), status=1)
    assert "ZeroDivisionError" in done.stderr


def test_a_player_is_not_told_that_its_tape_is_wrong(oracle):
    instance = oracle.upload(*TRAP)
    right, wrong = (oracle.open(instance, scheme="one-bit", **more)
                    for more in ({}, {"flip": [0], "noise": "1/2"}))
    assert right.get().body == wrong.get().body
    assert "abort the run" in right.finish(step=1, broken_rule="no way on").problem(422)
    assert right.finish(step=1).ok()["guarantee"] == "3/2"
    assert wrong.finish(step=1, broken_rule="no way on").ok()["broken_rule"] == "no way on"


@pytest.mark.parametrize("flags, message", [
    (["--flip", "0,x"], "--flip takes offsets such as 0,3, not 'x'"),
    (["--flip", "-1"], "--flip takes offsets"), (["--flip", "1,,2"], "--flip takes offsets"),
    (["--flip", "9" * 19], "flip must list offsets from 0 to"),
    (["--flip", "1,1"], "each at most once"), (["--tape", "012"], "else at offset 2"),
])
def test_a_tape_that_cannot_be_is_refused(flags, message):
    assert message in refusal(CLIENT, "run", "-", *flags, stdin=instance_text(1))


# ---- Noise ----


def bits_under_noise(oracle, noise, seed, pieces):
    game = oracle.open(oracle.upload(1), tape="1" * 2000, noise=noise, seed=seed)
    ends = list(itertools.accumulate(pieces))
    return "".join(game.advice(offset=end - count, count=count).ok()["bits"]
                   for count, end in zip(pieces, ends))


def test_noise_inverts_its_share_of_the_endless_tape(oracle):
    bits = bits_under_noise(oracle, "1/5", 1, [4000])
    # Each count has the mean 400 and a standard deviation of 18.
    assert 330 < bits[:2000].count("0") < 470 and 330 < bits[2000:].count("1") < 470
    assert bits == bits_under_noise(oracle, "0.2", 1, [1, 7, 3992])
    assert bits != bits_under_noise(oracle, "1/5", 2, [4000])
    assert bits_under_noise(oracle, 1, 1, [2001]) == "0" * 2000 + "1"


def test_noise_is_independent_of_the_coins(oracle):
    instance = oracle.upload(*TRAP)
    pairs = [(oracle.order(instance, scheme="one-bit", noise="1/2", **order)["gain"],
              oracle.order(instance, scheme="biased-coin", params={"p": "1/2"}, **order)["gain"])
             for order in ({"seed": seed, "player": "oracle"} for seed in range(200))]
    assert len(set(pairs)) == 4 and all(25 < pairs.count(pair) < 75 for pair in set(pairs))


def test_a_sweep_has_a_row_for_each_noise():
    Path("trap.json").write_text(instance_text(*TRAP))
    flags = "trap.json", "--scheme", "one-bit", "--seeds", 40
    assert sweep(*flags, out="out.csv").summary["played"] == 40
    done = sweep(*flags, "--noise", "1,0,0.5,1/2", out="out.csv")
    assert (done.summary["played"], done.summary["resumed"]) == (80, 40)
    right, half, wrong = done.summary["schemes"]
    assert [entry["noise"] for entry in (right, half, wrong)] == ["0", "1/2", "1"]
    assert (right["worst_ratio"], right["verdict"], wrong["worst_ratio"]) == ("1", "kept", "100/51")
    assert 1.1 < half["worst_ratio_decimal"] < 1.6 and half["guarantee"] is None
    assert {(row["noise"], row["noise_decimal"]) for row in done.rows} == {
        ("0", "0"), ("1/2", "0.5"), ("1", "1")}
    assert "above 1" in refusal(CLIENT, "sweep", *flags, "--noise", "2", "--out", "out.csv")


# ---- The worst tape ----


@pytest.mark.parametrize("scheme", ["one-bit", "exact", "compact"])
def test_it_is_the_worst_of_all_tapes_within_the_distance(oracle, scheme):
    draw = random.Random(8)
    for _ in range(3):
        items = [Fraction(draw.randint(15, 70), 100) for _ in range(4)]
        instance = oracle.upload(*items)
        gains = {flip: Fraction(oracle.order(instance, scheme=scheme, player="oracle", tape=tape,
                                             flip=flip)["gain"])
                 for tape in [oracle.order(instance, scheme=scheme, player="oracle")["advice"]]
                 for count in range(3) for flip in itertools.combinations(range(14), count)}
        for errors in range(3):
            worst = expect(scheme, items, "--errors", errors)
            least = min(gain for flip, gain in gains.items() if len(flip) <= errors)
            assert Fraction(worst["expected_gain"]) == least == gains[tuple(worst["flip"])]
            assert (worst["guarantee"] is None) == (errors > 0)
            again = expect(scheme, items, "--tape", worst["tape"])
            assert again["ratio"] == worst["ratio"]


CHOOSER = """from advicekp import Scheme
class Chooser(Scheme):
    name = "chooser"
    def encode(self, oracle): oracle.write_bits("choices", 0, 3)
    def decode(self, player):
        choice = player.read_bit() if player.flip("1/2") else 2 + player.read_bits(3)
        player.skip(choice) and player.fill()
"""


def test_the_tape_is_chosen_before_the_coins_fall():
    """Heads reads the first bit, and tails all three. No one tape is worst for both."""
    Path("chooser.py").write_text(CHOOSER)
    values = [90, 60, 99, 98, 97, 55, 96, 95, 94, 93]
    items = [Fraction(value, 100) for value in values]
    for errors, tapes in (0, 1), (1, 4), (2, 7), ("any", 8):
        near = [tape for tape in range(8) if errors == "any" or f"{tape:b}".count("1") <= errors]
        least = min(Fraction(values[tape >> 2] + values[2 + tape], 200) for tape in near)
        worst = expect("chooser.py", items, "--errors", errors)
        assert (Fraction(worst["expected_gain"]), worst["tapes"]) == (least, tapes)


def test_a_tree_of_tapes_past_the_limit_is_refused():
    Path("reader.py").write_text(CHOOSER.replace("player.skip(choice)",
                                                 "player.read_bits(40); player.next()"))
    line = refusal(ORACLE, "expect", "-", "--scheme", "reader.py", "--errors", "any",
                   "--max-work", 20000, stdin=instance_text(1))
    assert "tree of wrong tapes for chooser is too large" in line and "--max-work" in line
    assert "or 'any', not 'all'" in refusal(ORACLE, "audit", "--errors", "all")


def test_a_rule_broken_on_the_encoders_own_tape_is_still_a_fault():
    assert "overpacks" in refusal(ORACLE, "expect", "-", "--plugin", C_MISFITS,
                                  "--scheme", "overpack", "--errors", 1,
                                  stdin=instance_text(*TRAP), status=1)


def test_one_wrong_bit_can_cost_one_bit_everything():
    report = run_json(ORACLE, "audit", "--scheme", "one-bit", "--errors", 1, "--trials", 200)
    assert (report["worst_ratio"], report["tape"], report["flip"]) == ("inf", "1", [0])
    assert (report["guarantee"], report["violated"]) == (None, False)
    [item] = report["worst_instance"]["items"]
    assert Fraction(1, 2) < Fraction(item["size"]) < Fraction(2, 3)


@pytest.mark.parametrize("trust", [Fraction(1, 3), Fraction(2, 3)])
def test_the_hedge_trades_consistency_for_robustness(trust):
    tiny = Fraction(1, 10**6)
    flags = "--param", f"trust={trust}"
    for items, errors, ratio in [
        ([Fraction(1, 2) + tiny, "2/3", 1], 0, 6 / (3 + trust)),
        ([Fraction(1, 2) + tiny, 1], 1, 2),
        ([Fraction(1, 2) + tiny, Fraction(2, 3) - tiny], 1, 4 / (3 * (1 - trust))),
    ]:
        report = expect(HEDGE, items, *flags, "--errors", errors)
        assert report["ratio_decimal"] == pytest.approx(float(ratio), rel=1e-5)


def test_an_audit_takes_the_worst_tape_and_the_expected_gain():
    """On 7/13, 8/13 the wrong bit makes it wait in vain, one time in three."""
    found = run_json(ORACLE, "audit", "--scheme", HEDGE, "--errors", "any",
                     "--grid", 13, "--length", 2, "--assume", "size=1/2..2/3", "--timeout", 60)
    assert Fraction(found["highest_ratio"]) == Fraction(8, 7) / Fraction(2, 3)
