"""advice-oracle bound, against the paper's figures and against brute force."""

import json
import math
import random
import re
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, product

import online_game
import pytest
from families import (TINY, bound, crowded_family, dilemma_family, family_text, generated,
                      hitting_set_family, member, random_family)
from programs import ORACLE, cases, instance_text, refusal, run, run_json

CASES = cases("bounds.json")
E = Fraction(1, 1000)


class Family:
    """Members on disk. Each question checks that the strategies shown gain what is claimed."""

    def __init__(self, folder, members, variant="unbounded"):
        self.folder, self.members, self.variant = folder, members, variant
        self.by_name = {str(folder / f"{i}.json"): each for i, each in enumerate(members)}
        for i, (capacity, items) in enumerate(members):
            (folder / f"{i}.json").write_text(instance_text(*items, capacity=capacity))

    def gain(self, strategy, name):
        return online_game.replay(strategy["packing"], self.by_name[name], self.by_name,
                                  self.variant)

    def check_gains(self, answer, key, gains):
        shares = {name: online_game.share(self.by_name[name], gains[name], self.variant)
                  for name in gains}
        assert answer["variant"] == self.variant and answer["instances"] == [
            {"name": name, "optimum": str(online_game.optimum(*each, self.variant)),
             key: str(gains[name]), "ratio": str(1 / shares[name])}
            for name, each in self.by_name.items()]
        assert answer["ratio"] == str(1 / min(shares.values()))

    def cover(self, *question):
        answer = bound(self.folder, *question, *online_game.flags(self.variant))
        served = [(name, self.gain(strategy, name))
                  for strategy in answer["cover"] for name in strategy["instances"]]
        assert len(served) == len(self.members)
        assert len(answer["cover"]) == answer["strategies"] <= 2 ** answer["bits"]
        self.check_gains(answer, "gain", dict(served))
        return answer

    def mix(self, *question):
        answer = bound(self.folder, *question, *online_game.flags(self.variant))
        chances = [Fraction(strategy["probability"]) for strategy in answer["mix"]]
        assert sum(chances) == 1 and min(chances) > 0
        self.check_gains(answer, "expected_gain", {
            name: sum(p * self.gain(strategy, name) for p, strategy in zip(chances, answer["mix"]))
            for name in self.by_name})
        return answer

    def fewest_strategies(self, is_enough):
        return online_game.fewest_strategies(self.members, is_enough, self.variant)

    def check_advice(self, ratio, bits):
        answer = self.cover("--ratio", ratio)
        fewest = self.fewest_strategies(lambda share: share * ratio >= 1)
        assert (answer["strategies"], answer["bits"]) == (fewest, math.ceil(math.log2(fewest)))
        assert Fraction(answer["ratio"]) <= ratio

        answer = self.cover("--bits", bits)
        best = 1 / Fraction(answer["ratio"])
        assert answer["bits"] == bits
        assert best == 1 or self.fewest_strategies(lambda share: share > best) > 2 ** bits

    def check_randomized(self):
        """No deterministic strategy beats the adversary, so no mix of them does."""
        answer = self.mix("--randomized")
        drawn = {entry["instance"]: Fraction(entry["probability"]) for entry in answer["adversary"]}
        assert sum(drawn.values()) == 1 and min(drawn.values()) > 0
        chances = [drawn.get(name, 0) for name in self.by_name]
        assert 1 / Fraction(answer["ratio"]) == max(
            sum(p * share for p, share in zip(chances, shares))
            for shares in online_game.share_vectors(self.members, self.variant))
        return answer["ratio"]

    def check_even_mix(self, bits):
        answer = self.mix("--random-bits", bits)
        assert answer["random_bits"] == bits
        assert all((Fraction(strategy["probability"]) * 2 ** bits).denominator == 1
                   for strategy in answer["mix"])
        vectors = []
        for vector in sorted(online_game.share_vectors(self.members, self.variant), reverse=True):
            if not any(all(a >= b for a, b in zip(better, vector)) for better in vectors):
                vectors.append(vector)
        assert 2 ** bits / Fraction(answer["ratio"]) == max(
            min(map(sum, zip(*chosen)))
            for chosen in combinations_with_replacement(vectors, 2 ** bits))


def case_family(case, folder):
    return Family(folder, [member(*((item["size"], item["value"]) for item in each["items"]))
                           for each in case["family"]])


@pytest.mark.parametrize("case", cases("reservation.json"),
                         ids=lambda case: f"{case['variant']} {case['fee']}")
def test_reservation_against_a_separate_model(case):
    members = [member(*sizes) for sizes in case["family"]]
    answer = run_json(ORACLE, "bound", "-", "--variant", case["variant"], "--fee", case["fee"],
                      "--bits", 0, stdin=family_text(members))
    assert (answer["ratio"], answer["fee"]) == (case["ratio"], case["fee"])


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_papers_families(case, tmp_path):
    for number, instance in enumerate(case["family"]):
        (tmp_path / f"{number}.json").write_text(json.dumps(instance))
    for ratio, strategies in case["fewest_strategies"].items():
        answer = bound(*sorted(tmp_path.iterdir(), reverse=True), "--ratio", ratio)
        assert answer["strategies"] == strategies and Fraction(answer["ratio"]) <= Fraction(ratio)
    if "best_randomized_ratio" in case:
        assert case_family(case, tmp_path).check_randomized() == case["best_randomized_ratio"]


def test_theorem_2_one_random_bit_is_of_no_use(tmp_path):
    half = generated(tmp_path, "half")
    assert [bound(half, "--random-bits", bits)["ratio"] for bits in (0, 1, 2)] == \
        ["1000/501", "1000/501", "4000/2503"]


def test_theorem_3_staircase_nears_one_plus_ln_2(tmp_path):
    n, epsilon = 200, TINY
    ratio = Fraction(bound(generated(tmp_path, "staircase", n, epsilon), "--randomized")["ratio"])
    harmonic = sum(Fraction(1, n + k) for k in range(1, n + 1))
    assert ratio == 1 + harmonic - 2 * n * epsilon / (n + 1)
    assert 0 < 1 + math.log(2) - ratio < 1 / 800


def test_theorem_5_needs_at_least_and_not_more_than_log_of_n_minus_1_bits(tmp_path):
    thirds = generated(tmp_path, "thirds", 9)
    assert [bound(thirds, "--bits", bits)["ratio"] for bits in (2, 3)] == ["1500/1003", "1"]


@pytest.mark.parametrize("epsilon, strategies", [("1/7", 4), ("1/6", 1), ("1/5", 4)])
def test_theorem_5_family_at_a_large_epsilon(epsilon, strategies, tmp_path):
    """It proves far less than 3/2, and at 1/6 nothing: one strategy is optimal on all."""
    powers = [Fraction(epsilon) ** k for k in range(1, 5)]
    family = Family(tmp_path, [
        member(*(Fraction(1, 3) + power for power in powers[:k + 1]),
               *[Fraction(2, 3) - powers[k]] * (4 - k)) for k in range(4)])
    assert family.cover("--ratio", 1)["strategies"] == strategies
    assert Fraction(family.cover("--bits", 0)["ratio"]) < Fraction(7, 5)


def test_theorem_7_first_and_last_member_share_a_strategy(tmp_path):
    answer = bound(generated(tmp_path, "multiples", 30), "--ratio", 1)
    assert answer["strategies"] == 30
    assert [strategy["instances"] for strategy in answer["cover"]
            if len(strategy["instances"]) > 1] == \
        [[str(tmp_path / f"multiples-{number}.json") for number in ("01", "31")]]


@pytest.mark.parametrize("n, epsilon", [(20, Fraction(1, 10)), (16, TINY)])
def test_theorems_8_and_9_with_values_past_a_double(n, epsilon, tmp_path):
    family = generated(tmp_path, "growing-values", n, epsilon)
    assert Fraction(bound(family, "--randomized")["ratio"]) == 1 + (n - 1) * (1 - epsilon)
    assert Fraction(bound(family, "--bits", 2)["ratio"]) == epsilon ** (1 - n // 4)


@pytest.mark.parametrize("seed", range(8))
def test_random_play_against_brute_force(seed, tmp_path):
    family = Family(tmp_path, random_family(random.Random(seed), count=5, longest=3))
    family.check_randomized()
    family.check_even_mix(1 + seed % 2)


@pytest.mark.parametrize("variant", online_game.VARIANTS[1:] + online_game.RESERVATION)
def test_each_question_in_the_other_variants_against_brute_force(variant, tmp_path):
    ratios = set()
    for seed in range(5):
        draw = random.Random(seed)
        members = dilemma_family(draw) if seed else random_family(draw, count=4, longest=3)
        family = Family(tmp_path, members, variant)
        ratios.add(family.check_randomized())
        family.check_even_mix(1 + seed % 2)
        family.check_advice(Fraction(draw.choice(["1", "12/11"])), seed % 2)
    assert len(ratios - {"1"}) >= 3


@pytest.mark.parametrize("family, variant, question, field, expected", [
    ("01-tiny", "0-1", "--bits=0", "ratio", 1 / E),
    ("01-tiny", "0-1", "--randomized", "ratio", 2 - E),
    ("01-tiny", "0-1-removal", "--bits=0", "ratio", 1),
    ("01-halves", "0-1", "--ratio=1.99", "strategies", 9),
    ("01-halves", "0-1", "--bits=3", "ratio", 1 / (Fraction(1, 2) + E)),
    ("01-subsets", "0-1", "--ratio=1", "strategies", 128),
    ("golden", "0-1-removal", "--bits=0", "ratio", Fraction(1000, 619)),
    ("removal-thirds", "unbounded-removal", "--bits=0", "ratio", 1 / (Fraction(2, 3) + 4 * E)),
    ("removal-thirds", "0-1-removal", "--bits=0", "ratio", 1 / (Fraction(2, 3) + 3 * E)),
])
def test_the_families_of_the_other_variants(family, variant, question, field, expected):
    printed = run(ORACLE, "generate", *family.split()).stdout
    answer = run_json(ORACLE, "bound", "-", "--variant", variant, question, stdin=printed)
    assert Fraction(answer[field]) == expected


@pytest.mark.parametrize("family, variant, question, limit", [
    ("golden", "0-1-removal", "--bits=0", (1 + 5 ** 0.5) / 2),
    ("removal-one-bit", "0-1-removal", "--bits=1", (1 + math.sqrt(17)) / 4),
    ("removal-thirds", "unbounded-removal", "--randomized", 6 / 5),
    ("removal-thirds", "0-1-removal", "--random-bits=1", 6 / 5),
])
def test_removal_bounds_near_their_limits(family, variant, question, limit, tmp_path):
    answer = bound(generated(tmp_path, family, epsilon="1e-9"), "--variant", variant, question)
    assert abs(limit - answer["ratio_decimal"]) < 1e-8


def test_a_layout_for_0_1_gets_its_note_once(tmp_path):
    (tmp_path / "items").write_text("2 10\n4 3\n9 8\n")
    asked = [ORACLE, "bound", tmp_path, "--format", "pisinger", "--bits", "0,1"]
    assert run(*asked).stderr.count("--variant 0-1 allows one copy") == 1
    assert not run(*asked, "--variant", "0-1").stderr + run(*asked, "--variant=unbounded").stderr
    assert "unknown variant" in refusal(*asked, "--variant", "01")


@pytest.mark.parametrize("seed, ratios", [
    (6, "4/3 32/25 64/51"),
    (22, "3/2 64/45 24/17"),
    (23, "2 16/9 12/7"),
    (34, "2 72/37 64/35"),
])
def test_coins_against_the_earlier_search(seed, ratios):
    """Too large for brute force. The ratios are those of the first release's different search."""
    members = crowded_family(random.Random(seed), count=10 + seed % 5)
    answers = run_json(ORACLE, "bound", "-", "--random-bits", "1..3", stdin=family_text(members))
    assert [answer["ratio"] for answer in answers["answers"]] == ratios.split()


def test_two_coins_do_not_help_on_thirds(tmp_path):
    """A member gains more than two copies of the first item only from a strategy that holds one
    copy of its own last small item, and there are more members than strategies."""
    answer = bound(generated(tmp_path, "thirds", 40), "--random-bits", "2,3")
    assert {each["ratio"] for each in answer["answers"]} == {"1500/1003"}


@pytest.mark.parametrize("seed", range(2))
def test_two_coins_on_thirty_instances_of_five_items(seed, tmp_path):
    """Too large for brute force. The mix is replayed, and lies between its neighbours."""
    draw = random.Random(seed)

    def items(count):
        sizes = [Fraction(draw.randint(10, 70), 100) for _ in range(count)]
        return tuple((size, size * draw.randint(2, 2 + seed)) for size in sizes)

    members = [member(*items(5))]
    while len(members) < 30:
        shared = draw.randint(1, 4)
        members.append(member(*draw.choice(members)[1][:shared], *items(5 - shared)))
    ratio = Fraction(Family(tmp_path, members).mix("--random-bits", 2)["ratio"])
    assert Fraction(bound(tmp_path, "--randomized")["ratio"]) <= ratio
    assert Fraction(bound(tmp_path, "--bits", 2)["ratio"]) <= ratio
    assert ratio <= Fraction(bound(tmp_path, "--random-bits", 1)["ratio"])
    assert bound(tmp_path, "--random-bits", 0)["ratio"] == bound(tmp_path, "--bits", 0)["ratio"]


@pytest.mark.parametrize("bits", [3, 5, 20])
def test_many_coins_against_the_closed_form(bits, tmp_path):
    """On (3/5) and (3/5, 1), a share p of the strategies takes the first item."""
    count = 2 ** bits
    shares = [Fraction(5 * count // 7 + more, count) for more in (0, 1)]
    answer = Family(tmp_path, [member("3/5"), member("3/5", 1)]).mix("--random-bits", bits)
    assert 1 / Fraction(answer["ratio"]) == max(min(p, 1 - p * Fraction(2, 5)) for p in shares)


@pytest.mark.parametrize("sizes, bits", [
    ([Fraction(20 + k, 40) for k in range(1, 21)], 6),
    ([Fraction(30 + k, 60) for k in range(1, 31)], 7),
    ([Fraction(25 + k // 2, 50) + TINY ** 10 * (1 + k % 2) for k in range(40)], 2),
])
def test_many_coins_on_a_staircase(sizes, bits):
    """The search takes long enough to call on the randomized game's adversary. A knapsack holds one
    item and later ones are larger, so it is best to fill as few as each step demands."""
    members = [member(*sizes[:k + 1]) for k in range(len(sizes))]
    share = 1 / Fraction(run_json(ORACLE, "bound", "-", "--random-bits", bits,
                                  stdin=family_text(members))["ratio"])

    def knapsacks_needed(share):
        filled = gain = 0
        for size in sizes:
            more = max(0, math.ceil(share * 2 ** bits - gain / size))
            filled, gain = filled + more, gain + more * size
        return filled

    assert knapsacks_needed(share) <= 2 ** bits < knapsacks_needed(share + TINY ** 30)


def test_coins_on_a_tree_too_deep_for_recursion():
    prefix = [{"size": "3/5"}] * 20000
    answer = run_json(ORACLE, "bound", "-", "--random-bits", 1, "--time-limit", 0,
                      stdin=json.dumps([{"items": prefix}, {"items": prefix + [{"size": 1}]}]))
    assert answer["ratio"] == "5/3"


@pytest.mark.parametrize("seed", range(9))
def test_advice_against_brute_force(seed, tmp_path):
    draw = random.Random(seed)
    family = Family(tmp_path, random_family(draw, count=10, longest=4))
    family.check_advice(Fraction(draw.choice(["1", "12/11", "6/5", "3/2"])), seed % 3)


@pytest.mark.parametrize("seed", range(3, 5))
def test_advice_solves_hitting_set(seed, tmp_path):
    draw, counts = random.Random(seed), range(13)
    sets = [set(draw.sample(counts, 3)) for _ in range(60)]
    Family(tmp_path, hitting_set_family(sets, 51))
    assert bound(tmp_path, "--ratio", 1)["strategies"] == next(
        size for size in counts for chosen in combinations(counts, size)
        if not any(each.isdisjoint(chosen) for each in sets))


def test_advice_on_a_family_of_which_only_a_core_is_searched():
    draw, counts = random.Random(1), range(15)
    sets = [set(draw.sample(counts, 3)) for _ in range(40)]
    sets += [set(each) for each in draw.sample(list(combinations(counts, 8)), 1100)]
    draw.shuffle(sets)
    answer = run_json(ORACLE, "bound", "-", "--ratio", 1,
                      stdin=family_text(hitting_set_family(sets, 59)))
    assert answer["ratio"] == "1" and answer["strategies"] == next(
        size for size in counts for chosen in combinations(counts, size)
        if not any(each.isdisjoint(chosen) for each in sets))


@pytest.mark.parametrize("members, strategies, randomized", [
    ([member()], 1, "1"),
    ([member(), member(("1/2", 0)), member((0, 0), 2)], 1, "1"),
    ([member(), member("3/5"), member("3/5"), member("3/5", 1)], 2, "7/5"),
    # The player knows the capacity, and sees an item that does not fit.
    ([member(3, capacity=5), member(3, 5, capacity="11/2")], 1, "1"),
    ([member("3/5"), member(2, "3/5", 1)], 1, "1"),
    ([member(("3/5", 1)), member(("3/5", 2), (1, 9))], 1, "1"),
    ([member(Fraction(1, 2) + TINY), member(Fraction(1, 2) + TINY, Fraction(1, 2) + 2 * TINY)],
     2, str(1 + TINY / (Fraction(1, 2) + 2 * TINY))),
])
def test_edge_cases(members, strategies, randomized, tmp_path):
    family = Family(tmp_path, members)
    assert family.cover("--ratio", 1)["strategies"] == strategies
    assert family.cover("--bits", 62)["ratio"] == "1"
    assert family.check_randomized() == randomized
    family.check_even_mix(1)


def test_infinite_ratio_needs_one_strategy_which_still_gains(tmp_path):
    answer = bound(generated(tmp_path, "half"), "--ratio", "inf")
    assert (answer["strategies"], answer["bits"], answer["ratio"]) == (1, 0, "1000/501")


@pytest.mark.parametrize("variant", online_game.VARIANTS[1:] + online_game.RESERVATION)
def test_edge_cases_in_the_other_variants(variant, tmp_path):
    family = Family(tmp_path, [
        member(), member((0, 0), 2), member(3, ("1/2", 0), 2, capacity="11/2"),
        member("1/2", "3/5", "1/2", "1/2"), member("1/2", "3/5", 2, "2/5")], variant)
    family.check_randomized()
    family.check_advice(1, 0)


def test_countless_copies_are_removed_in_one_choice():
    members = [member(TINY), member(TINY, ("1/2", 1)), member(TINY, TINY, ("2/3", 1))]
    shown = text(members, "--variant", "unbounded-removal", "--bits", 0)
    assert "ratio         1\n" in shown and f": remove {10 ** 30} of 1e-30, pack 2\n" in shown


def test_an_item_that_fits_countless_times(tmp_path):
    Family(tmp_path, [member((TINY, TINY)), member((TINY, TINY), ("1/2", 1))])
    answer = bound(tmp_path, "--randomized")
    assert answer["ratio"] == "3/2"
    assert [each["optimum"] for each in answer["instances"]] == ["1", "2"]


@pytest.mark.parametrize("question", ["--randomized", "--random-bits=1", "--ratio=1", "--bits=1"])
def test_a_limit_gives_no_bound(question, tmp_path):
    Family(tmp_path, [member("3/5"), member("3/5", 1)])
    assert "limit of 3 states" in refusal(ORACLE, "bound", tmp_path, question, "--max-states", 3)
    assert "time limit" in refusal(ORACLE, "bound", tmp_path, question, "--time-limit", "1e-9")


@pytest.mark.parametrize("variant", ["unbounded", "unbounded-removal"])
@pytest.mark.parametrize("sizes", ["1/1000003 1/999983 1/999979 1/2", "1e-20 3e-20 1e-9"])
def test_a_vast_game_is_refused(sizes, variant):
    assert "limit of 1000 states" in refusal(
        ORACLE, "bound", "-", "--randomized", "--variant", variant, "--max-states", 1000,
        stdin=instance_text(*sizes.split()))


def test_the_time_limit_holds_within_one_item():
    """The last item has billions of outcomes over all its states, which would take minutes."""
    assert "time limit" in refusal(ORACLE, "bound", "-", "--variant", "unbounded-removal",
                                   "--bits", 0, "--time-limit", 1,
                                   stdin=instance_text("1/100003", "1/50021", "1/4"))


def test_bad_usage_names_its_cause(tmp_path):
    assert "holds no files" in refusal(ORACLE, "bound", tmp_path, "--randomized")
    half = generated(tmp_path / "below", "half")
    assert "just one of" in refusal(ORACLE, "bound", half)
    assert "just one of" in refusal(ORACLE, "bound", half, "--randomized", "--bits", 1)
    assert "below 1" in refusal(ORACLE, "bound", half, "--ratio", "0.9")
    assert "--ratio: 'good'" in refusal(ORACLE, "bound", half, "--ratio", "good")
    assert "absent.json" in refusal(ORACLE, "bound", half / "absent.json", "--randomized")
    (half / ".hidden").write_text("no instance")
    assert len(bound(tmp_path, "--randomized")["instances"]) == 2
    (half / "broken.json").write_text('{"items": [')
    assert "broken.json" in refusal(ORACLE, "bound", half, "--randomized")


def text(members, *question):
    done = run(ORACLE, "bound", "-", *question, stdin=family_text(members))
    assert done.stderr == "" or not all(items for _, items in members)
    return done.stdout


def test_text_shows_both_sides_by_sizes_and_only_what_the_adversary_draws():
    """The mix must serve the last two members too, and does so in ways that do not show."""
    family = [member("3/5"), member("3/5", 1), member("1/3", "2/5"), member("1/3", "2/3")]
    assert text(family, "--randomized").endswith("""
ratio         7/5 = 1.4

No algorithm does better against an adversary who draws 2 of the 4 instances:
  with probability 2/7 = 0.2857143: 3/5
  with probability 5/7 = 0.7142857: 3/5, 1

On those, the best algorithm draws one of these strategies:
  with probability 5/7 = 0.7142857
    after 3/5: pack 1
  with probability 2/7 = 0.2857143
    after 3/5, 1: pack 1
""")


@pytest.mark.parametrize("members, shown", [
    ([member("3/4", "2/5")], "after 3/4, 2/5: pack 2\n    serves 3/4, 2/5\n"),
    ([member((3, 1), (4, 9), capacity=9)], "after 3 worth 1, 4 worth 9: pack 2\n"),
    ([member(3, capacity=9)], "capacity      9\n"),
    ([member(3, capacity=9), member(3, capacity=7)], "after 3 at capacity 7: pack 2\n"),
    ([member()], "pack nothing\n    serves no items\n"),
    ([member(*["3/5"] * 40, "2/3", "2/3", 1)], "after 3/5 (40 times), 2/3, 2/3, 1: pack 1\n"),
    ([member(Fraction(2, 3) - TINY, "0.822466", Fraction(9, 10) + TINY / 7)],
     "serves 2/3-1e-30, 0.822466, about 9/10+1.428571429e-31 [-]\n"),
    ([member("0.712345678901", "0.6"), member("0.712345678902")],
     "after about 0.7123456789 [-#1 to item 1]: pack 1\n"),
    ([member(), member(*range(11, 21), capacity=20)],
     "serves 11, ... 4 more ..., 16, 17, 18, 19, 20 at capacity 20 [-#2]\n"),
])
def test_text_names_a_prefix_by_its_items(members, shown):
    assert shown in text(members, "--ratio", 1)


def test_text_says_what_it_leaves_out(tmp_path):
    shown = run(ORACLE, "bound", generated(tmp_path, "staircase", 29), "--ratio", 1).stdout
    assert "advice bits   5\n" in shown and "... and 6 more" in shown


def test_text_shows_removals():
    assert "after 1/5, 3/10, 9/10: remove 1 of 3/10 and 1 of 1/5, pack 1\n" in text(
        [member("1/5", "3/10", "9/10")], "--variant", "0-1-removal", "--bits", 0)


@pytest.mark.parametrize("question, heading", [
    ("--bits=0", "with so few bits does better"),
    ("--ratio=1", "with fewer strategies does so well")])
def test_text_shows_the_members_that_make_advice_needed(question, heading):
    easy = [member(Fraction(1, k)) for k in range(2, 30)]
    shown = text([*easy, member("3/5"), member("3/5", 1)], question)
    assert f"No algorithm {heading} on these 2 of the 30 instances:\n" \
        "  3/5\n  3/5, 1\n\nOn those" in shown and "1/2" not in shown


def test_full_text_has_every_rule_by_exact_sizes():
    sizes = [Fraction(2, 3) - Fraction(1, 7 ** k) for k in range(5, 35)]
    members = [member(*sizes[:k + 1]) for k in range(30)]
    answer = run_json(ORACLE, "bound", "-", "--ratio", 1, "--full", stdin=family_text(members))
    by_name = {each["name"]: [item["size"] for item in each["items"]] for each in answer["family"]}
    assert list(by_name.values()) == [list(map(str, sizes[:k + 1])) for k in range(30)]
    shown = text(members, "--ratio", 1, "--full")
    assert re.findall("after (.*): pack (.*)", shown) == [
        (", ".join(by_name[rule["instance"]][:rule["index"]]), rule["count"])
        for strategy in answer["cover"] for rule in strategy["packing"]]
    assert shown.count("serves") == 30 and "..." not in shown


def test_a_family_in_one_file_is_the_same_family(tmp_path):
    printed = run(ORACLE, "generate", "thirds", "--n", 4).stdout
    folder = generated(tmp_path / "folder", "thirds", 4)
    expected = json.dumps(bound(folder, "--bits", 1))
    (tmp_path / "all.json").write_text(printed)
    lines = "".join(json.dumps(each) + "\n" for each in json.loads(printed))
    for path, stdin in [("-", printed), ("-", lines), (tmp_path / "all.json", "")]:
        answer = run_json(ORACLE, "bound", path, "--bits", 1, stdin=stdin)
        assert json.dumps(answer) == re.sub(rf"{folder}/thirds-(\d).json", rf"{path}#\1", expected)
    both = bound(tmp_path, "--bits", 1)
    assert (len(both["instances"]), both["ratio"]) == (6, "1500/1003")


def test_one_pipe_asks_what_any_algorithm_can_do():
    sizes = ["2/5", "3/5", "1"]
    grid = run(ORACLE, "generate", "grid", "--sizes", ",".join(sizes), "--n", 2).stdout
    members = [member(*each) for length in (1, 2) for each in product(sizes, repeat=length)]
    answers = run_json(ORACLE, "bound", "-", "--ratio", "1,5/4,5/3", stdin=grid)["answers"]
    assert [answer["strategies"] for answer in answers] == [
        online_game.fewest_strategies(members, lambda share: share * Fraction(ratio) >= 1)
        for ratio in ("1", "5/4", "5/3")]


@pytest.mark.parametrize("option, values", [
    ("--bits", ["2", "0", "1"]), ("--random-bits", ["0", "2"]), ("--ratio", ["inf", "1", "6/5"])])
def test_a_list_gives_the_answers_to_its_values(option, values, tmp_path):
    family = generated(tmp_path, "staircase")
    answers = bound(family, option, ", ".join(values))["answers"]
    if option == "--ratio":
        assert [answer.pop("ratio_asked") for answer in answers] == values
    assert answers == [bound(family, option, value) for value in values]


def test_a_list_prints_a_table():
    family = [member("3/5"), member("3/5", 1)]
    assert text(family, "--bits", "0,1").endswith("""
advice bits   ratio
0             5/3 = 1.666667
1             1
""")
    assert text(family, "--ratio", "1.5,2").endswith("""
ratio asked   strategies   advice bits   ratio
3/2 = 1.5     2            1             1
2             1            0             5/3 = 1.666667
""")


def test_a_list_keeps_the_rows_that_came_before_the_limit(tmp_path):
    """The second value never ends. A loaded machine gets more time for the first."""
    family = generated(tmp_path, "staircase", 20)
    for seconds in (0.2, 2, 20):
        done = run(ORACLE, "bound", family, "--random-bits", "0,62", "--time-limit", seconds,
                   "--json", status=2)
        if done.stdout:
            break
    assert [answer["random_bits"] for answer in json.loads(done.stdout)["answers"]] == [0]
    assert "value 2 of --random-bits: the time limit" in done.stderr


@pytest.mark.parametrize("words, cause", [
    ("--bits 0,,1", "--bits: entry 2 of the list is empty"),
    ("--bits 0,1,", "--bits: entry 3 of the list is empty"),
    ("--bits 1,63", "--bits: 63 is not a whole number from 0 to 62"),
    ("--random-bits 1/2", "--random-bits: 1/2 is not a whole number"),
    ("--ratio 3/2,1.5", "--ratio: 1.5 is in the list twice"),
    ("--ratio 2,1/2", "--ratio: 1/2 is below 1"),
])
def test_a_bad_list_names_its_cause(words, cause):
    assert cause in refusal(ORACLE, "bound", "-", *words.split(), stdin=instance_text("1/2"))
