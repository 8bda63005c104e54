"""The four games: their rules over HTTP, and every way to play them against a small model."""

import itertools
import json
import random
from fractions import Fraction
from pathlib import Path

import pytest
from online_game import VARIANTS, optimum
from programs import BUILD, CLIENT, ORACLE, ROOT, instance_text, refusal, run, run_json
from service import Oracle, Process, Game, eventually
from sweeps import sweep

PLUGINS = ["--plugin", ROOT / "tests/plugins/variants.py",
           "--plugin", BUILD / "tests/plugins/variants.so"]
CAPACITY = 12
SMALL = instance_text((3, 4), (5, 5), (7, 6), capacity=CAPACITY)  # optimum 16; with one copy, 11


@pytest.fixture(scope="module")
def host():
    with Oracle(*PLUGINS, "--quiet") as oracle:
        yield oracle


def most_copies(variant, room, size):
    return size and min(room // size, 1 if "0-1" in variant else room)


def churn(items, variant, tape):
    """What the decoders of tests/plugins/variants.* hold at the end, and their count of bits."""
    bits, held, at, used = itertools.chain(tape, itertools.repeat("0")), {}, 0, 0

    def read(width):
        nonlocal used
        used += width
        return int("".join(itertools.islice(bits, width)), 2)

    def fitting(index):
        room = CAPACITY - sum(items[i - 1][0] * count for i, count in held.items())
        return most_copies(variant, room, items[index - 1][0])

    def add(index, count):
        held[index] = held.get(index, 0) + count
        if not held[index]:
            del held[index]

    while True:
        gain, most = read(4), read(2)
        at = next((i for i in range(at + 1, len(items) + 1) if 0 < items[i - 1][0] <= CAPACITY
                   and (i - at > most or fitting(i) * items[i - 1][1] > gain)), None)
        if at is None:
            if read(1) and "removal" in variant and held:
                add(min(held), -1)
            return [{"index": i, "count": str(held[i])} for i in sorted(held)], used
        way = read(2) if "removal" in variant else 0
        if way == 1 and held:
            add(min(held), -1)
        elif way == 2:
            held.clear()
        add(at, fitting(at))
        if way == 3 and held:
            add(max(held), -1)


def draw_game(draw):
    sizes = [draw.choice([0, 13, *range(1, 9)]) for _ in range(draw.randint(1, 14))]
    return ([(size, size and draw.randint(0, 9)) for size in sizes],
            "".join(draw.choices("01", k=90)))


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("scheme", ["churn-c", "churn-py"])
def test_a_plugin_plays_as_the_model_does_in_every_mode(host, variant, scheme):
    draw = random.Random(variant + scheme)
    for trial in range(12):
        items, tape = draw_game(draw)
        instance = host.upload(*items, capacity=CAPACITY)
        report = host.order(instance, scheme=scheme, variant=variant, tape=tape, player="oracle")
        assert (report["packing"], report["advice_bits"]) == churn(items, variant, tape)
        assert int(report["gain"]) == sum(items[entry["index"] - 1][1] * int(entry["count"])
                                          for entry in report["packing"])
        assert report["variant"] == variant
        assert int(report["optimum"]) == optimum(CAPACITY, tuple(items), variant)
        assert "broken_rule" not in report and ("removed" in report) == ("removal" in variant)
        for mode in ["lockstep", "stream"] * (trial < (4 if scheme == "churn-c" else 1)):
            other = run_json(CLIENT, "run", "--instance", instance, "--oracle", host.url, *PLUGINS,
                             "--scheme", scheme, "--variant", variant, "--tape", tape,
                             "--mode", mode)
            for key in "packing", "removed", "gain", "reads", "optimum":
                assert other.get(key) == report.get(key)


def test_a_worker_plays_the_variant_that_was_ordered(host):
    instance = host.post("/v1/instances", SMALL).ok()["id"]
    orders = [host.order(instance, scheme="greedy", variant=variant, player="worker")["id"]
              for variant in VARIANTS]
    unlisted = [host.post("/v1/work/claim", {"wait": 0}) for _ in range(2)]
    assert [answer.status for answer in unlisted] == [200, 204]
    Game(host, unlisted[0].json["ticket"]).finish(step=1).ok()
    orders[0] = host.order(instance, scheme="greedy", player="worker")["id"]
    with Process(CLIENT, "worker", "--oracle", host.url):
        eventually(lambda: all(host.report(order)["state"] == "finished" for order in orders))
    assert [[host.report(order)[key] for key in ("gain", "optimum", "guarantee")]
            for order in orders] == [["16", "16", None], ["9", "11", None]] * 2


def test_a_refused_decision_leaves_the_run_as_it_was(host):
    game = host.open(host.upload((3, 4), (5, 5), (7, 6), capacity=CAPACITY), tape="",
                     variant="0-1-removal")
    assert game.get().ok()["variant"] == "0-1-removal"
    first, second = ({"index": index, "count": 1} for index in (1, 2))
    assert "not in the knapsack" in game.next(step=1, remove=[first]).problem(422)
    game.next(step=1).ok()
    assert "only one copy" in game.next(step=2, pack=2).problem(422)
    game.next(step=2, pack=1).ok()
    game.next(step=3, pack=1).ok()
    for remove, cause, status in [
        ([], "do not fit", 422),
        ([first, first], "not in the knapsack", 422),
        ([first, {"index": 2, "count": 2}], "fewer copies", 422),
        ([second, {"index": 3, "count": 1}], "not in the knapsack", 422),
        ([{"index": 1}], "needs an index and a count", 400),
        (first, "must be a list", 400),
    ]:
        assert cause in game.finish(step=4, remove=remove, pack=1).problem(status)
    report = game.finish(step=4, remove=[first], pack=1).ok()
    assert (report["gain"], report["ratio"]) == ("11", "1")
    assert report["removed"] == [{"at_item": 3, "index": 1, "count": "1"}]
    assert game.finish(step=4, remove=[first], pack=1).ok() == report
    game.finish(step=4, remove=[second], pack=1).problem(409)


def test_removals_are_undone_if_the_item_still_does_not_fit(host):
    game = host.open(host.upload(3, 11, capacity=CAPACITY), tape="", variant="unbounded-removal")
    game.next(step=1).ok()
    game.next(step=2, pack=4).ok()
    assert "room left is 9" in game.next(step=3, remove=[{"index": 1, "count": 3}],
                                         pack=1).problem(422)
    assert game.finish(step=3).ok()["packing"] == [{"index": 1, "count": "4"}]


def test_a_preview_decides_nothing_and_is_no_round_trip(host):
    game = host.open(host.upload((3, 4), (5, 9), capacity=CAPACITY), tape="",
                     variant="unbounded-removal")

    def preview(**decision):
        return host.post(f"/v1/play/{game.ticket}/preview", decision)

    assert preview().ok() == {"room": "12", "gain": "0", "packing": [], "most": "0"}
    game.next(step=1).ok()
    game.next(step=2, pack=4).ok()
    assert preview(remove=[{"index": 1, "count": 2}]).ok() == {
        "room": "6", "gain": "8", "packing": [{"index": 1, "count": "2"}], "most": "1"}
    assert preview(remove=[{"index": 1, "count": 4}], pack=1).ok() == {
        "room": "7", "gain": "9", "packing": [{"index": 2, "count": "1"}], "most": "1"}
    assert "do not fit" in preview(pack=1).problem(422)
    report = game.finish(step=3).ok()
    assert (report["gain"], report["removed"], report["round_trips"]) == ("16", [], 3)
    preview().problem(409)


def test_a_refusal_does_not_tell_whether_a_later_item_exists(host):
    game = host.open(host.upload(3, 5, capacity=CAPACITY), tape="", variant="0-1-removal")
    game.next(step=1).ok()
    real, unreal = (game.next(step=2, remove=[{"index": index, "count": 1}]).problem(422)
                    for index in (2, 7))
    assert real.replace("2", "7") == unreal


@pytest.mark.parametrize("variant", VARIANTS[:2])
def test_nothing_is_removed_without_removal(host, variant):
    game = host.open(host.upload("1/2", "1/2"), tape="", variant=variant)
    game.next(step=1).ok()
    game.next(step=2, pack=1).ok()
    assert f"in the variant {variant}" in game.finish(
        step=3, remove=[{"index": 1, "count": 1}]).problem(422)


def test_a_stream_is_refereed_in_the_order_of_its_play(host):
    game = host.open(host.upload(7, 7, 7, capacity=CAPACITY), tape="", variant="0-1-removal",
                     mode="stream")

    def finish(*removals):
        return game.finish(packing=[{"index": index, "count": 1} for index in (1, 2, 3)],
                           remove=[{"at_item": at, "index": index, "count": 1}
                                   for at, index in removals])

    assert "do not fit" in finish((3, 1), (3, 2)).problem(422)
    assert "not in the knapsack" in finish((2, 1), (2, 3)).problem(422)
    assert "needs at_item" in finish((None, 1), (3, 2)).problem(422)
    assert finish((2, 1), (3, 2)).ok()["packing"] == [{"index": 3, "count": "1"}]


@pytest.mark.parametrize("variant, way, cause", [
    ("0-1", 0, "packs a second copy of item 1"),
    ("0-1", 1, "nothing can be removed in the variant 0-1"),
    ("0-1-removal", 1, "removes item 2, which is not in the knapsack"),
    ("unbounded-removal", 2, "removes more copies than it holds"),
])
def test_a_decoder_that_breaks_a_variants_rule_fails(host, variant, way, cause):
    report = host.order(host.upload("1/4", "1/4"), scheme="cheats", variant=variant,
                        params={"way": way}, player="oracle")
    assert report["state"] == "failed" and cause in report["reason"]


def test_a_scheme_plays_only_its_variants(host):
    for program, command in (CLIENT, "run"), (ORACLE, "encode"), (ORACLE, "expect"):
        assert "one-bit does not play the variant 0-1" in refusal(
            program, command, "-", "--scheme", "one-bit", "--variant", "0-1", stdin=SMALL)
    assert "unknown variant '01'" in refusal(ORACLE, "solve", "-", "--variant", "01", stdin=SMALL)
    assert "does not play" in host.post("/v1/runs", {"instance": host.upload(1), "scheme": "exact",
                                                     "variant": "0-1"}).problem(400)


def test_each_variant_has_a_default_scheme(host):
    defaults = dict(zip(VARIANTS, ["near-optimal", "01-near-optimal", "focus", "golden"]))
    for variant, scheme in defaults.items():
        encoded = run_json(ORACLE, "encode", "-", "--variant", variant, stdin=SMALL)
        assert encoded["scheme"] == scheme
        assert host.order(host.upload(1), variant=variant, player="oracle")["scheme"] == scheme
    Path("small.json").write_text(SMALL)
    rows = sweep("small.json", "--variant", ",".join(VARIANTS), out="out.csv").rows
    assert {row["variant"]: row["scheme"] for row in rows} == defaults


def test_every_command_uses_the_optimum_of_its_variant(host):
    instance = host.post("/v1/instances", SMALL).ok()["id"]
    for variant, best in zip(VARIANTS, ["16", "11"] * 2):
        results = [run_json(ORACLE, *command, "-", "--variant", variant, stdin=SMALL)
                   for command in (["solve"], ["expect", "--scheme", "greedy"],
                                   ["encode", *PLUGINS, "--scheme", "told"])]
        results.append(host.get(f"/v1/instances/{instance}/solution?variant={variant}").ok())
        assert {(result["variant"], result["optimum"]) for result in results} == {(variant, best)}
        assert int(results[2]["tape"], 2) == int(best)
    assert run_json(ORACLE, "encode", "-", *PLUGINS, "--scheme", "told",
                    stdin=SMALL)["variant"] == "0-1-removal"


def test_audit_finds_that_greedy_has_no_ratio_with_one_copy():
    found = run_json(ORACLE, "audit", "--scheme", "greedy", "--variant", "0-1", "--simple",
                     "--trials", 500)
    assert (found["variant"], found["guarantee"]) == ("0-1", None)
    assert Fraction(found["highest_ratio"]) > 10
    again = run_json(ORACLE, "expect", "-", "--scheme", "greedy", "--variant", "0-1",
                     stdin=json.dumps(found["highest_instance"]))
    assert again["ratio"] == found["highest_ratio"]


def test_a_layout_made_for_zero_one_gets_a_note_unless_a_variant_is_named():
    Path("file.kp").write_text("3\n12\n4 3\n5 5\n6 7\n")
    for command in ([ORACLE, "solve"], [ORACLE, "expect"], [CLIENT, "run"],
                    [CLIENT, "sweep", "--out", "out.csv"]):
        assert "--variant 0-1" in run(*command, "file.kp").stderr
        assert "0-1" not in run(*command, "file.kp", "--variant", "unbounded").stderr
    assert "--variant 0-1" in run_json(ORACLE, "solve", "file.kp")["notes"][0]
    assert run_json(ORACLE, "solve", "-", stdin=SMALL)["notes"] == []


def test_a_sweep_keeps_its_variants_apart():
    Path("small.json").write_text(SMALL)
    sweep("small.json", "--scheme", "greedy", out="out.csv")
    done = sweep("small.json", "--scheme", "greedy,exact", "--variant", "0-1,unbounded",
                 out="out.csv")
    assert (done.summary["resumed"], done.summary["played"]) == (1, 2)
    assert [(row["scheme"], row["variant"], row["ratio"]) for row in done.rows] == [
        ("exact", "unbounded", "1"), ("greedy", "0-1", "11/9"), ("greedy", "unbounded", "1")]
    assert [entry["label"] for entry in done.summary["schemes"]] == [
        "exact", "greedy (0-1)", "greedy (unbounded)"]
    assert "exact does not play" in refusal(CLIENT, "sweep", "small.json", "--out", "out.csv",
                                            "--scheme", "greedy,exact", "--variant", "0-1")


def test_the_manuals_scheme_keeps_the_largest_item():
    page = (ROOT / "docs/writing-a-scheme.md").read_text()
    Path("mine.py").write_text(next(block for block in page.split("```")
                                    if "class KeepLargest" in block).removeprefix("python"))
    report = run_json(CLIENT, "run", ROOT / "docs/examples/lecture.json", "--scheme", "mine.py")
    assert report["packing"] == [{"index": 6, "count": "1"}]
    assert [(entry["at_item"], entry["index"]) for entry in report["removed"]] == [(2, 1), (6, 2)]


@pytest.mark.parametrize("mode", ["lockstep", "stream"])
def test_a_removal_after_the_end_is_dated_at_the_last_item(mode):
    Path("late.py").write_text("""
from advicekp import Scheme

class Late(Scheme):
    name = "late"
    variant = "0-1-removal"

    def decode(self, player):
        first = player.next()
        player.pack(1)
        player.skip(99)
        player.remove(first)
""")
    report = run_json(CLIENT, "run", ROOT / "docs/examples/lecture.json", "--scheme", "late.py",
                      "--mode", mode)
    assert report["removed"] == [{"at_item": 8, "index": 1, "count": "1"}]
