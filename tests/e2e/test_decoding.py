"""The labels that a decoder gives to its reads: in a replay, and in a game by hand."""

import random

import pytest
from programs import BUILD
from service import Oracle

TWIN = """
from advicekp import Scheme

class Labelled(Scheme):
    name, guide = "labelled", "Read on."

    def encode(self, oracle):
        oracle.write_bits("head", 1, 2)
        oracle.write_delta("index", 2)

    def decode(self, player):
        player.constants(f"c = {{{player.capacity}}}")
        player.field("head")
        player.read_bits(2)
        player.mark(opens=True, word="go", width=2)
        player.field("index")
        index = player.read_delta()
        player.explain(f"Item {index}.")
        player.explain("Fill up.")
        player.mark(last=True, item=index, max_size=player.capacity)
        if player.skip(index - 1):
            player.fill()
"""
ENCODER_ALONE = """
from advicekp import Scheme

class Waiting(Scheme):
    name, decoder = "waiting", "one-bit"

    def encode(self, oracle):
        oracle.write_bit("mine", True)
"""


def random_items(generator):
    sizes = [generator.choice([generator.randrange(2, 40), generator.randrange(90, 1200)])
             for _ in range(generator.randrange(1, 25))]
    return [(size, size + generator.randrange(size // 9 + 1)) for size in sizes]


def orders(oracle, generator, count):
    """For each built-in scheme with advice."""
    for scheme in oracle.get("/v1/schemes").ok():
        for _ in range(count * scheme["advice"]):
            params = {each["name"]: generator.choice(["1/2", "3/10", "1/50"])
                      for each in scheme["parameters"] if each["name"] == "epsilon"}
            yield {"scheme": scheme["name"], "params": params}


def fields_of(oracle, run, labels="decoder"):
    return oracle.get(f"/v1/runs/{run}/replay?labels={labels}").ok()["fields"]


def layout(fields):
    return [(field["name"], field["offset"], field["bits"]) for field in fields]


def test_every_built_in_decoder_labels_and_explains_what_its_encoder_wrote(oracle):
    generator = random.Random(1)
    for order in orders(oracle, generator, 8):
        instance = oracle.upload(*random_items(generator), capacity=997)
        report = oracle.order(instance, player="oracle", **order)
        written = fields_of(oracle, report["id"], "encoder")
        given = oracle.order(instance, player="oracle", tape=report["advice"], **order)
        for read in fields_of(oracle, report["id"]), fields_of(oracle, given["id"]):
            assert layout(read) == layout(written)
            for field, same in zip(read, written):
                assert field["meaning"] and field["value"] in (same["value"], None)
                assert field["at_item"] == same["at_item"]


def test_on_any_bits_the_labels_tell_what_the_decoder_packed(oracle):
    generator = random.Random(2)
    met = set()
    for head in ["", "111", "110011000", "110011001", "1101", "1100110001101"] * 8:
        report = oracle.order(oracle.upload(*random_items(generator), capacity=997),
                              player="oracle", scheme="compact", params={"epsilon": "1/2"},
                              tape=head + "".join(generator.choices("011", k=40)))
        read = [field for field in fields_of(oracle, report["id"]) if field["at_item"] is not None]
        assert "".join(field["code"] for field in read) == report["advice"]
        for field in read:
            met.add(field["name"])
            if field["name"] == "copies":
                assert {"index": field["at_item"], "count": field["value"]} in report["packing"]
    assert {"a record, then more", "copies", "room for small items, in deltas"} <= met


def test_a_distance_to_an_item_that_cannot_be_packed_names_the_item_reached(oracle):
    report = oracle.order(oracle.upload("2", "0.6", "0.3", "0.35"), player="oracle",
                          scheme="01-near-optimal", params={"epsilon": 1}, tape="0011110")
    assert [entry["index"] for entry in report["packing"]] == [2, 3]
    assert [field["named"] for field in fields_of(oracle, report["id"])
            if field["name"] == "distance"] == [2, 3]


def test_reading_field_by_field_pays_for_just_the_bits_that_the_scheme_reads(oracle):
    generator = random.Random(3)
    for order in orders(oracle, generator, 3):
        instance = oracle.upload(*random_items(generator), capacity=997)
        game, bits, step = oracle.open(instance, by_hand=True, **order), 0, 1
        while wanted := (decoding := game.get("/decoding").ok())["next"]:
            if "field" in wanted:
                game.advice(offset=bits, count=1).ok()
                bits += 1
            else:
                step += 1
                if "end" in game.next(step=step - 1).ok():
                    break
        own = oracle.order(instance, player="oracle", **order)
        assert game.finish(step=step).ok()["advice_bits"] == bits == own["advice_bits"]
        assert layout(decoding["fields"]) == layout(fields_of(oracle, own["id"], "encoder"))


def test_a_game_is_told_nothing_of_unpaid_bits_or_of_items_not_shown(oracle):
    """Two games agree only on what their player learns. They must be told the same."""
    def told(order, items, tape, shown, paid):
        game = oracle.open(oracle.upload(*items, capacity=997), by_hand=True, tape=tape, **order)
        for step, (before, index) in enumerate(zip([0, *shown], shown), 1):
            game.next(step=step, skip=index - before - 1).ok()
        if paid:
            game.advice(offset=0, count=paid).ok()
        decoding = game.get("/decoding").ok()
        assert game.finish(step=len(shown) + 1).ok()["advice_bits"] == paid
        return decoding

    generator = random.Random(4)
    for order in orders(oracle, generator, 8):
        items, paid = random_items(generator), generator.randrange(16)
        shown = [index for index in range(1, generator.randint(0, len(items)) + 1)
                 if generator.random() < 0.7]
        others = [items[index - 1] if index in shown else (generator.randrange(1, 1200), 5)
                  for index in range(1, max(shown, default=0) + 1)]
        start = "".join(generator.choices("011", k=paid))
        assert (told(order, items, start + "1" * 30, shown, paid)
                == told(order, others, start, shown, paid))


def test_only_a_game_by_hand_is_explained_and_other_labels_are_refused(oracle):
    game = oracle.open(oracle.upload(1), scheme="exact")
    assert "by hand" in game.get("/decoding").problem(409)
    game.finish(step=1).ok()
    assert "encoder or decoder" in oracle.get(f"/v1/runs/{game.id}/replay?labels=x").problem(400)


def test_the_constants_need_no_run(oracle):
    order = {"scheme": "sparse", "params": {"epsilon": "1/4"}, "capacity": "2"}
    assert oracle.post("/v1/decodings", order).ok() == {
        "constants": "K = ⌈4 + 3/ε⌉ = {16}, δ = capacity/K = {1/8}", "fields": [],
        "next": {"field": "another item"}}
    assert "unknown scheme" in oracle.post("/v1/decodings", {"scheme": "none"}).problem(400)
    assert "variant must be" in oracle.post("/v1/decodings", {**order, "variant": 1}).problem(400)


@pytest.mark.parametrize("small, explained", [(100, 6), (140_000, 3)])
def test_a_decoder_that_packs_without_bound_is_stopped(oracle, small, explained):
    """Neither the player nor the optimum packs the small items, so only the decoder holds them."""
    instance = oracle.upload(*[(1, 0)] * small, (400_000, 1), (400_000, 1), capacity=10**6)
    game = oracle.open(instance, scheme="01-near-optimal", by_hand=True)
    game.finish(step=1).ok()
    fields = fields_of(oracle, game.id)
    assert layout(fields) == layout(fields_of(oracle, game.id, "encoder"))
    assert ["meaning" in field for field in fields] == [k < explained for k in range(6)]


@pytest.mark.parametrize("language", ["C", "Python"])
def test_a_plug_in_gives_labels_too(tmp_path, language):
    (tmp_path / "twin.py").write_text(TWIN)
    plugin = BUILD / "tests/plugins/labelled.so" if language == "C" else tmp_path / "twin.py"
    with Oracle("--plugin", plugin) as oracle:
        assert oracle.get("/v1/schemes").ok()[-1]["guide"] == "Read on."
        game = oracle.open(oracle.upload("1/2", "1/3", "1/4"), scheme="labelled", by_hand=True,
                           flip=[5])
        game.advice(offset=0, count=5).ok()
        head = {"name": "go", "value": None, "offset": 0, "bits": 2, "opens": True}
        assert game.get("/decoding").ok() == {
            "constants": "c = {1}", "fields": [head], "next": {"field": "index"}}
        game.advice(offset=5, count=1).ok()
        index = {"name": "index", "value": "3", "offset": 2, "bits": 4, "meaning": "Item 3.",
                 "consequence": "Fill up.", "named": 3, "max_size": "1"}
        assert game.get("/decoding").ok() == {
            "constants": "c = {1}", "fields": [{**head, "named": 3}, index], "next": {}}
        game.finish(step=1).ok()
        assert index.items() <= fields_of(oracle, game.id)[1].items()


def test_an_encoder_alone_gets_the_labels_of_its_decoder(tmp_path):
    (tmp_path / "alone.py").write_text(ENCODER_ALONE)
    with Oracle("--plugin", tmp_path / "alone.py") as oracle:
        report = oracle.order(oracle.upload(1), player="oracle", scheme="waiting")
        assert fields_of(oracle, report["id"])[0]["meaning"].endswith("Wait for it.")
