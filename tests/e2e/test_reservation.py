"""The games with reservation: their rules over HTTP, and every way to play them against a model."""

import itertools
import random
from fractions import Fraction

import pytest
from online_game import RESERVATION, VARIANTS
from programs import BUILD, CLIENT, ORACLE, ROOT, instance_text, refusal, run, run_json
from service import Oracle, Process, eventually
from sweeps import sweep

PLUGINS = ["--plugin", ROOT / "tests/plugins/variants.py",
           "--plugin", BUILD / "tests/plugins/variants.so"]
CAPACITY = 12
# For the hoarders, on two items: reserve a copy of each, and never pack.
WASTE = "01000" "01000" "00"


@pytest.fixture(scope="module")
def host():
    with Oracle(*PLUGINS, "--quiet") as oracle:
        yield oracle


@pytest.fixture
def two_items(tmp_path):
    path = tmp_path / "two.json"
    path.write_text(instance_text((3, 4), (5, 6), capacity=CAPACITY))
    return path


def hoard(items, variant, tape):
    """What the hoarders of tests/plugins/variants.* pack and reserve, up to a broken rule."""
    bits, packed, ever, left = itertools.chain(tape, itertools.repeat("0")), {}, {}, {}

    def read(width):
        return int("".join(itertools.islice(bits, width)), 2)

    def room():
        return CAPACITY - sum(items[i - 1][0] * count for i, count in packed.items())

    for index in [*range(1, len(items) + 1), None]:
        count = read(2) if index else 0
        if count > 1 and "0-1" in variant:
            break
        if count:
            ever[index] = left[index] = count
        count, oldest = read(2), min(left, default=None)
        if count and oldest:
            if count > left[oldest] or count * items[oldest - 1][0] > room():
                break
            packed[oldest] = packed.get(oldest, 0) + count
            left[oldest] -= count
            left = {i: n for i, n in left.items() if n}
        if index and read(1):
            most = room() // items[index - 1][0]
            packed[index] = packed.get(index, 0) + (min(most, index not in ever)
                                                    if "0-1" in variant else most)
    return packed, ever


def listed(counts):
    return [{"index": i, "count": str(counts[i])} for i in sorted(counts) if counts[i]]


@pytest.mark.parametrize("variant", RESERVATION)
@pytest.mark.parametrize("scheme", ["hoard-c", "hoard-py"])
def test_a_plugin_plays_as_the_model_does_in_every_mode(host, variant, scheme):
    draw, signs = random.Random(variant), set()
    for trial in range(12):
        items = [(draw.randint(1, 5), draw.randint(1, 9)) for _ in range(draw.randint(2, 7))]
        tape = "".join(draw.choice(["00", "01", "01", "01", "10"]) + draw.choice(["00", "00", "01"])
                       + draw.choice("0001") for _ in items) + "01"
        instance = host.upload(*items, capacity=CAPACITY)
        report = host.order(instance, scheme=scheme, variant=variant, fee="2/3", tape=tape,
                            player="oracle")
        packed, reserved = hoard(items, variant, tape)
        value, fees = (sum(items[i - 1][1] * n for i, n in counts.items())
                       for counts in (packed, reserved))
        gain = value - fees * Fraction(2, 3)
        assert (report["packing"], report["reserved"]) == (listed(packed), listed(reserved))
        assert (report["fee"], report["fees_paid"]) == ("2/3", str(value - gain))
        assert report["gain"] == str(gain)
        assert report["ratio"] == (str(int(report["optimum"]) / gain) if gain > 0 else "inf")
        replay = host.get(f"/v1/runs/{report['id']}/replay").ok()
        assert (replay["arrivals"][-1]["gain"], replay["reserved"]) == (str(gain), listed(reserved))
        signs.add(gain > 0)
        for mode in ["lockstep", "stream"] * (trial < (4 if scheme == "hoard-c" else 1)):
            other = run_json(CLIENT, "run", "--instance", instance, "--oracle", host.url, *PLUGINS,
                             "--scheme", scheme, "--variant", variant, "--fee", "2/3",
                             "--tape", tape, "--mode", mode)
            for key in "packing", "reserved", "packed_reserved", "gain", "fees_paid":
                assert other[key] == report[key]
    assert signs == {True, False}


def test_the_rules_over_http(host):
    game = host.open(host.upload((7, 10), (6, 20), capacity=CAPACITY), tape="",
                     variant="0-1-reservation")
    assert game.get().ok()["fee"] == "1/10"
    first, second = ({"index": index, "count": 1} for index in (1, 2))
    assert "before the first item" in game.next(step=1, reserve=1).problem(422)
    game.next(step=1).ok()
    assert "only one copy" in game.next(step=2, pack=1, reserve=1).problem(422)
    game.next(step=2, reserve=1).ok()
    assert "no copy of it" in game.next(step=3, pack_reserved=[second]).problem(422)
    assert "nothing can be removed" in game.next(step=3, remove=[first]).problem(422)
    assert game.next(step=3, reserve=1).ok() == {"end": True}
    assert "do not fit" in game.finish(step=4, pack_reserved=[first, second]).problem(422)
    report = game.finish(step=4, pack_reserved=[second]).ok()
    assert (report["gain"], report["fees_paid"], report["ratio"]) == ("17", "3", "20/17")
    assert report["packed_reserved"] == [{"at_item": 2, "index": 2, "count": "1"}]


def test_a_stream_cannot_pack_what_it_reserves_later(host):
    game = host.open(host.upload(3, 3, capacity=CAPACITY), tape="", mode="stream",
                     variant="unbounded-reservation")

    def finish(at_item):
        return game.finish(reserved=[{"index": 2, "count": 2}],
                           pack_reserved=[{"at_item": at_item, "index": 2, "count": 2}])

    assert "no copy of it" in finish(1).problem(422)
    assert "go in reserved, not reserve" in game.finish(reserve=1).problem(422)
    assert finish(2).ok()["gain"] == "27/5"


@pytest.mark.parametrize("order, cause", [
    ({"variant": "0-1", "fee": "1/5"}, "a fee is for the variants with reservation"),
    ({"tape": "", "fee": "1/5"}, "a fee is for the variants with reservation"),
    ({"scheme": "hoard-c", "fee": "1"}, "outside the range (0, 1)"),
    ({"scheme": "hoard-c", "fee": "0"}, "outside the range (0, 1)"),
    ({"scheme": "hoard-c", "fee": "-1/5"}, "negative"),
    ({"scheme": "hoard-c", "fee": "1/5", "params": {"fee": "1/4"}}, "given twice"),
])
def test_a_bad_fee_is_refused(host, order, cause):
    assert cause in host.post("/v1/runs", {"instance": host.upload("1/2"), **order}).problem(400)


def test_nothing_is_reserved_in_another_variant(host, two_items):
    game = host.open(host.upload("1/2"), tape="")
    game.next(step=1).ok()
    assert "nothing can be reserved in the variant" in game.finish(step=2, reserve=1).problem(422)
    for command in ("bound", "--bits", 0), ("expect", "--scheme", "greedy"):
        assert "a fee is for" in refusal(ORACLE, *command, two_items, "--fee", "1/5")


def test_only_a_worker_that_lists_the_variant_gets_the_run(host):
    order = host.order(host.upload("1/2"), scheme="greedy", variant=RESERVATION[0], fee="1/3",
                       player="worker")["id"]
    for claim in {}, {"schemes": {"greedy": 1}}, {"schemes": {"greedy": 1}, "variants": VARIANTS}:
        assert host.post("/v1/work/claim", {"wait": 0, **claim}).status == 204
    with Process(CLIENT, "worker", "--oracle", host.url):
        eventually(lambda: host.report(order)["state"] == "finished")
    assert host.report(order)["fee"] == "1/3"


def test_a_chart_has_one_fee_and_names_it(host):
    instance = host.upload("1/2")
    ids = [host.order(instance, scheme="reserve", fee=fee, player="oracle")["id"]
           for fee in ("1/5", "0.2", "1/4")]
    assert "fee 1/5" in host.post("/v1/comparisons", {"runs": ids[:2]}).ok()["title"]
    assert "another fee" in host.post("/v1/comparisons", {"runs": ids}).problem(400)


def test_a_loss_is_shown_with_its_sign(two_items):
    options = [two_items, *PLUGINS, "--scheme", "hoard-c", "--fee", "0.15", "--tape", WASTE]
    for command in (CLIENT, "run"), (ORACLE, "expect"):
        shown = run(*command, *options).stdout
        assert "-3/2 = -1.5\n" in shown and " inf\n" in shown


def test_the_worst_tape_may_gain_less_than_nothing(two_items):
    worst = run_json(ORACLE, "expect", two_items, *PLUGINS, "--scheme", "hoard-c", "--errors", 1)
    assert (worst["expected_gain"], worst["ratio"]) == ("-6/5", "inf")


def test_a_sweep_tries_each_fee_and_keeps_losses(two_items):
    options = [two_items, *PLUGINS, "--scheme", "hoard-c,greedy", "--fee", "1/10,0.5",
               "--variant", "unbounded,unbounded-reservation", "--noise", "1/4", "--seeds", 6]
    rows = sweep(*options, "--report", "out.html", out="out.csv").rows
    assert {(row["scheme"], row["fee"]) for row in rows} == {
        ("greedy", ""), *itertools.product(["hoard-c", "greedy"], ["1/10", "1/2"])}
    losses = [row for row in rows if Fraction(row["gain"]) < 0]
    assert losses and all(row["ratio"] == "inf" for row in losses)
    assert sweep(*options, out="out.csv").rows == rows
