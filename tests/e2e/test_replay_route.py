"""GET /v1/runs/{id}/replay against what a player really did."""

import random
from fractions import Fraction

import pytest
from programs import BUILD, ORACLE, instance_text, run_json
from service import Oracle


def replay(oracle, run):
    return oracle.get(f"/v1/runs/{run}/replay").ok()


def played(oracle, instance, **order):
    return replay(oracle, oracle.order(instance, player="oracle", **order)["id"])


def play_at_random(game, generator, sizes):
    """Gives the items seen, the copies packed of each, and the item in hand at each bit."""
    seen, packed, bit_items, room, index = set(), {}, [], Fraction(1), 0
    for step in range(1, generator.randrange(2, 50)):
        while generator.random() < 0.25:
            count = generator.randrange(1, 5)
            game.advice(offset=len(bit_items), count=count).ok()
            bit_items += [index] * count
        if index and sizes[index - 1] <= room and generator.random() < 0.2:
            packed[index], room = "1", room - sizes[index - 1]
        skip = generator.choice([0, 0, 0, 0, 1, 9])
        index = game.next(step=step, pack=packed.get(index, 0), skip=skip).ok().get("index")
        if index is None:
            break
        seen.add(index)
    game.finish(step=step + 1).ok()
    return seen, packed, bit_items


def check_arrivals(arrivals, sizes, seen, packed, optimal):
    covered = [range(stretch["first"], stretch["last"] + 1) for stretch in arrivals]
    assert [index for indices in covered for index in indices] == list(range(1, len(sizes) + 1))
    assert [stretch["seen"] for stretch in arrivals] == [len(seen & {*each}) for each in covered]
    alone = {stretch["first"]: stretch["item"] for stretch in arrivals if stretch["item"]}
    assert list(alone) == [indices[0] for indices in covered if len(indices) == 1]
    assert {*packed, *optimal} <= set(alone)
    for index, item in alone.items():
        size = str(sizes[index - 1])
        assert item == {"size": size, "value": size, "packed": packed.get(index, "0"),
                        "optimal": optimal.get(index, "0")}
    return set(alone)


def check_fields(fields, written, bit_items):
    assert "".join(field["code"] for field in fields) == written["tape"].ljust(len(bit_items), "0")
    labelled = [field for field in fields if field["name"]]
    assert [{key: field[key] for key in ("name", "offset", "bits", "value")}
            for field in labelled] == written["fields"]
    for field in fields:
        items = bit_items[field["offset"]:][:field["bits"]]
        assert field["bits_read"] == len(items)
        assert field["bits"] == 0 or field["at_item"] == (items[-1] if items else None)
        assert field["name"] or len(set(items)) <= 1


@pytest.mark.parametrize("seed", range(16))
def test_it_tells_what_a_random_player_did(oracle, seed):
    generator = random.Random(seed)
    sizes = [Fraction(generator.randrange(90, 900), 997) for _ in range([5, 40, 41, 200][seed % 4])]
    instance = oracle.upload(*sizes)
    if seed < 8:
        written = run_json(ORACLE, "encode", "-", "--scheme", "exact", stdin=instance_text(*sizes))
        game = oracle.open(instance, scheme="exact")
    else:
        written = {"tape": f"{generator.getrandbits(12):b}", "fields": []}
        game = oracle.open(instance, tape=written["tape"])
    seen, packed, bit_items = play_at_random(game, generator, sizes)

    account = replay(oracle, game.id)
    solution = oracle.get(f"/v1/instances/{instance}/solution").ok()
    optimal = {entry["index"]: entry["count"] for entry in solution["packing"]}
    alone = check_arrivals(account["arrivals"], sizes, seen, packed, optimal)
    assert set(bit_items) - {0} <= alone
    assert (len(alone) == len(sizes)) if len(sizes) <= 40 else (len(alone) < len(sizes))
    check_fields(account["fields"], written, bit_items)
    lists = {"advice", "reads", "packing"}
    report = {key: value for key, value in oracle.report(game.id).items() if key not in lists}
    assert account["run"] == report and account["complete"]


@pytest.mark.parametrize("seed", range(8))
def test_it_gives_the_bits_that_were_read_and_no_label_past_a_wrong_one(oracle, seed):
    sizes = ["0.52", "0.61", "0.35", "0.58", "0.27", "0.85", "0.38"]
    written = run_json(ORACLE, "encode", "-", "--scheme", "exact", stdin=instance_text(*sizes))
    errors = {"noise": "1/8"} if seed % 2 else {"flip": [3 * seed, 25]}
    report = oracle.order(oracle.upload(*sizes), scheme="exact", player="oracle", seed=seed,
                          **errors)
    fields = replay(oracle, report["id"])["fields"]
    code, true = ("".join(field[key] for field in fields) for key in ("code", "written"))
    assert code.startswith(report["advice"]) and true == written["tape"].ljust(len(code), "0")
    wrong = [offset for offset in range(len(code)) if code[offset] != true[offset]]
    assert wrong == errors.get("flip", wrong)
    intact = min(wrong, default=len(code))
    assert [(field["name"], field["offset"]) for field in fields if field["name"]] == [
        (field["name"], field["offset"]) for field in written["fields"]
        if field["offset"] + field["bits"] <= intact]


def test_a_field_of_no_bits_belongs_to_the_item_that_it_is_about(oracle):
    fields = played(oracle, oracle.upload("0.7", "0.9"), scheme="exact")["fields"]
    assert [(field["name"], field["code"], field["at_item"]) for field in fields] == [
        ("another item", "1", 0), ("distance", "0100", 0), ("copies", "", 2),
        ("another item", "0", 2)]


@pytest.mark.parametrize("packed, complete", [(500, True), (501, False)])
def test_it_ends_with_the_500th_item_that_mattered(oracle, packed, complete):
    game = oracle.open(oracle.upload(*[1, 2000] * 600, capacity=1000), tape="", mode="stream")
    game.advice(offset=0, count=1000, at_item=2 * packed - 1).ok()
    game.finish(packing=[{"index": 2 * i + 1, "count": 1} for i in range(packed)]).ok()
    account = replay(oracle, game.id)
    assert account["complete"] == complete
    assert account["arrivals"][-1]["last"] == (1200 if complete else 999)
    assert {stretch["seen"] for stretch in account["arrivals"]} == {None}
    fields = [(field["bits"], field["code"]) for field in account["fields"]]
    assert fields == ([(1000, "0" * 64)] if complete else [])


def test_it_ends_with_the_2000th_field():
    with Oracle("--plugin", BUILD / "tests" / "plugins" / "markup.so") as oracle:
        for count in 2000, 2001:
            account = played(oracle, oracle.upload(1), scheme="markup", params={"fields": count})
            assert (len(account["fields"]), account["complete"]) == (2000, count == 2000)


@pytest.mark.parametrize("spans, seen", [(4000, 3980), (5000, None)])
def test_it_does_not_guess_what_was_seen_past_the_spans_kept(oracle, spans, seen):
    instance = oracle.upload(*["0.6", 2] * spans, 1)
    *_, collapsed, last = played(oracle, instance, scheme="one-bit")["arrivals"]
    assert (collapsed["first"], collapsed["last"], collapsed["seen"]) == (40, 2 * spans, seen)
    assert last["item"]["packed"] == "1"


def test_a_run_without_a_replay_says_why(oracle):
    instance = oracle.upload("1/7")
    game = oracle.open(instance)
    path = f"/v1/runs/{game.id}/replay"
    assert oracle.get(path).problem(409).endswith("state is open")
    game.abort(reason="too hard").ok()
    assert oracle.get(path).problem(409).endswith("state is failed: too hard")
    assert "no run 'lost'" in oracle.get("/v1/runs/lost/replay").problem(404)

    account = played(oracle, instance)
    oracle.call("DELETE", f"/v1/instances/{instance}").ok()
    assert "was deleted" in oracle.get(f"/v1/runs/{account['run']['id']}/replay").problem(410)
    oracle.upload("1/7")
    assert replay(oracle, account["run"]["id"]) == account


def test_items_that_were_removed_stand_alone_with_all_that_was_packed(oracle):
    game = oracle.open(oracle.upload(*["0.9"] * 50, "1/5", *["0.9"] * 50), scheme="greedy",
                       variant="unbounded-removal", by_hand=True)
    game.next(step=1, skip=50).ok()
    game.next(step=2, pack=5, skip=9).ok()
    game.next(step=3, remove=[{"index": 51, "count": 2}], skip=9).ok()
    game.finish(step=4, remove=[{"index": 51, "count": 3}], pack=1).ok()
    account = replay(oracle, game.id)
    assert account["removals"] == [{"at_item": 61, "index": 51, "count": "2"},
                                   {"at_item": 71, "index": 51, "count": "3"}]
    assert {stretch["first"]: stretch["item"]["packed"] for stretch in account["arrivals"]
            if stretch["item"]} == {51: "5", 61: "0", 71: "1"}
    assert account["arrivals"][-1]["gain"] == account["run"]["gain"]
    assert account["complete"] and "removed" not in account["run"]


def test_a_replay_ends_before_too_many_removals(oracle):
    game = oracle.open(oracle.upload("1/5000", "1", "1", "1"), scheme="greedy",
                       variant="unbounded-removal", by_hand=True)
    one = {"index": 1, "count": 1}
    game.next(step=1).ok()
    game.next(step=2, pack=5000).ok()
    game.next(step=3, remove=[one] * 1500).ok()
    game.finish(step=4, remove=[one] * 501).ok()
    account = replay(oracle, game.id)
    assert (len(account["removals"]), account["complete"]) == (1500, False)
    assert [stretch["item"]["packed"] for stretch in account["arrivals"]] == ["5000", "0"]


def test_removals_past_the_last_item_shown_are_left_out(oracle):
    account = played(oracle, oracle.upload(*["1/9000"] * 600, "0.7"), scheme="golden")
    assert (account["removals"], account["complete"]) == ([], False)
    assert [stretch["item"]["packed"] for stretch in account["arrivals"]] == ["1"] * 500
