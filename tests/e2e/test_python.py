"""Schemes in Python, and encoders for a decoder that exists."""

import random
import re
from fractions import Fraction
from pathlib import Path

import pytest
from programs import BUILD, CLIENT, ORACLE, ROOT, instance_text, refusal, run, run_json
from samples import EXAMPLES, LECTURE, PAPER_DELTA, PYTHON_MISFITS, write_scheme
from service import Oracle

TWINS = ROOT / "tests" / "plugins" / "twins.py"
INSTANCE = instance_text("3/5", "1/3")
DECODER = "def decode(self, player): player.next() and player.fill()"


def play(*flags, **options):
    return run_json(CLIENT, "run", "-", *flags, stdin=INSTANCE, **options)


def draw_instance(draw):
    """Sizes for a capacity of 600: empty, small, near 1/2 and 2/3, and too large."""
    ranges = [(0, 0), (1, 40), (1, 40), (41, 299), (299, 301), (399, 401), (302, 650)]
    sizes = [draw.randint(*draw.choice(ranges)) for _ in range(draw.randint(0, 9))]
    scale = Fraction(1, draw.choice([1, 7, 10**30]))
    spread = draw.choice([0, 8])
    return {"capacity": 600 * scale}, [
        (size * scale, size * draw.randint(100 - spread, 100 + spread)) for size in sizes]


@pytest.mark.parametrize("scheme, epsilons", [
    ("one-bit", [None]), ("near-optimal", ["1/2", "1/10", "1/100"]),
])
def test_a_twin_gives_the_built_in_schemes_tape_and_packing(scheme, epsilons):
    draw, tapes = random.Random(11), set()
    with Oracle("--plugin", TWINS, "--quiet") as oracle:
        for _ in range(100):
            capacity, items = draw_instance(draw)
            instance, epsilon = oracle.upload(*items, **capacity), draw.choice(epsilons)
            built_in, twin = (
                oracle.order(instance, scheme=name, player="oracle",
                             params={"epsilon": epsilon} if epsilon else {})
                for name in (scheme, f"{scheme}-twin"))
            for field in "advice", "reads", "packing", "guarantee", "within_guarantee":
                assert twin[field] == built_in[field]
            fields = [oracle.get(f"/v1/runs/{report['id']}/replay").ok()["fields"]
                      for report in (built_in, twin)]
            assert fields[0] == fields[1]
            tapes.add(twin["advice"])
    assert len(tapes) >= (2 if scheme == "one-bit" else 50)


@pytest.mark.parametrize("mode", ["lockstep", "stream"])
def test_a_twin_makes_the_same_round_trips(mode):
    built_in, twin = (run_json(CLIENT, "run", LECTURE, "--mode", mode, "--plugin", TWINS,
                               "--scheme", name) for name in ("near-optimal", "near-optimal-twin"))
    assert (twin["round_trips"], twin["gain"]) == (built_in["round_trips"], built_in["gain"])


def test_every_call_of_the_header_that_acts_has_its_method():
    header = (ROOT / "common/include/advicekp.h").read_text()
    acts = r"write\w*|written|rewind|read\w*|next\w*|skip|pack|fill|flip\w*|room"
    calls = re.findall(rf"akp_({acts})\(akp_(oracle|player)", header)
    checks = [f"{side.title()}.{name}" for name, side in calls]
    assert len(checks) > 15
    run(ORACLE, "schemes", "--plugin", write_scheme(DECODER, top="; ".join(checks)))


def test_what_the_encoder_sees_and_writes():
    file = write_scheme(
        "def encode(self, oracle):",
        "    print(oracle.capacity, oracle.item_count, oracle.items, oracle.packing,",
        "          repr(oracle.optimum), oracle.upper_bound, self.params)",
        "    oracle.write_bits('wide', 2**70 + 1, 72)",
        "    mark = oracle.written()",
        "    oracle.write_delta('taken back', 9)",
        "    oracle.rewind(mark)",
        "    oracle.write_bounded('one of three', 3, 3)",
        "parameters = {'whole': 4, 'part': 0.1}", DECODER)
    done = run(ORACLE, "encode", "-", "--scheme", file, "--param", "whole=5",
               stdin=instance_text(0, 9, ("3/2", 1), capacity=4))
    item = "Item(index=3, size=3/2, value=1)"
    assert (f"4 3 [{item}] [({item}, 2)] Fraction(2, 1) 2 "
            "{'whole': 5, 'part': Fraction(1, 10)}\n") in done.stderr
    assert f"tape          01{'0' * 69}111\n" in done.stdout and "taken back" not in done.stdout


def test_numbers_may_be_long():
    report = run_json(CLIENT, "run", "-", "--scheme", EXAMPLES / "best_alone.py",
                      stdin=instance_text("1e-5000"))
    assert report["packing"] == [{"index": 1, "count": "1" + "0" * 5000}]


def test_coins_fall_as_for_a_built_in_scheme():
    file = write_scheme("def decode(self, player):",
                        "    player.skip(0 if player.flip('8/11') else 1) and player.fill()")
    for seed in 1, 6:
        packed = [play("--scheme", scheme, "--seed", seed)["packing"][0]
                  for scheme in (file, "biased-coin")]
        assert packed[0] == packed[1] and packed[0]["index"] == (1 if seed == 1 else 2)
    expected = run_json(ORACLE, "expect", "-", "--scheme", file, stdin=INSTANCE)
    assert Fraction(expected["expected_gain"]) == Fraction(8, 11) * Fraction(3, 5) + Fraction(3, 11)


def test_randomness_of_its_own_is_caught():
    file = write_scheme("def decode(self, player): player.skip(random.randrange(2))",
                        top="import random")
    assert "plays differently" in refusal(ORACLE, "expect", "-", "--scheme", file, stdin=INSTANCE,
                                          status=1)


# ---- Loading ----


@pytest.mark.parametrize("lines, top, message", [
    ([DECODER], "import absent", "No module named 'absent', at mine.py:2"),
    ([DECODER], "def (", "SyntaxError: invalid syntax, at mine.py:2"),
    ([DECODER], "import os; os._exit(4)", "loading it ends its process, with status 4"),
    ([], "", "'mine' has no decoder"),
    ([DECODER, "decoder = 'greedy'"], "", "'mine' has two decoders"),
    (["decoder = 'absent'"], "", "the decoder of 'mine': unknown scheme 'absent'"),
    (["decoder = 'mine'"], "", "the decoder of 'mine': unknown scheme 'mine'"),
    ([DECODER, "del name"], "", "no subclass of advicekp.Scheme that has a name"),
    ([DECODER, "name = 'greedy'"], "", "already a scheme called 'greedy'"),
    ([DECODER, "version = '2'"], "", "the version of Mine must be of type int"),
    ([DECODER, "guarantee = '1 + epsilon'"], "", "unless it is a method"),
    ([DECODER, "guarantee = '1/2'"], "", "claims the ratio 1/2"),
    ([DECODER, "parameters = {'k': 'many'}"], "", "the default of k must be a number"),
    ([DECODER, "parameters = {'k': Parameter(0, range='(0, 1)')}"], "", "outside the range"),
], ids=range(14))
def test_a_faulty_file_is_refused(lines, top, message):
    done = run(ORACLE, "schemes", "--plugin", write_scheme(*lines, top=top), status=2)
    assert "plug-in mine.py: " in done.stderr and message in done.stderr.splitlines()[-1]


def test_loading_has_a_time_limit():
    file = write_scheme(DECODER, top="while True: pass")
    assert "over 5 s" in refusal(ORACLE, "schemes", "--plugin", file, "--plugin-timeout", 0.3)


def test_only_a_scheme_in_python_needs_python():
    assert "needs python3 on PATH" in refusal(ORACLE, "schemes", "--plugin", TWINS,
                                              env={"PATH": ""})
    assert play("--scheme", PAPER_DELTA, env={"PATH": ""})["gain"] == "1"


def test_it_imports_from_its_own_folder_and_not_from_the_working_one(monkeypatch):
    Path("there").mkdir()
    Path("json.py").write_text("raise SystemExit('the wrong json')")
    Path("there/_sizes.py").write_text("LIMIT = '1/2'")
    file = write_scheme("def decode(self, player): player.next_within(LIMIT) and player.fill()",
                        top="from _sizes import LIMIT")
    Path(file).rename("there/mine.py")
    assert play("--plugin", "there", "--scheme", "mine")["gain"] == "1"
    assert sorted(path.name for path in Path("there").iterdir()) == ["_sizes.py", "mine.py"]


def test_a_file_stands_for_its_only_scheme():
    assert play("--plugin", write_scheme(DECODER), "--scheme", "./mine.py")["scheme"] == "mine"
    line = refusal(CLIENT, "run", LECTURE, "--scheme", TWINS)
    assert "has 2 schemes" in line and "one-bit-twin, near-optimal-twin" in line
    assert "absent.py: No such file" in refusal(CLIENT, "run", LECTURE, "--scheme", "absent.py")


@pytest.mark.parametrize("command", [
    [CLIENT, "run", LECTURE], [CLIENT, "sweep", LECTURE, "--out", "out.csv"],
    [ORACLE, "encode", LECTURE], [ORACLE, "expect", LECTURE], [ORACLE, "audit", "--trials", 20],
], ids=lambda command: command[1])
def test_a_plugin_that_is_not_played_is_pointed_out(command):
    done = run(*command, "--plugin", PAPER_DELTA)
    assert "paper_delta.so is NOT played" in done.stderr and "--scheme paper-delta" in done.stderr
    assert "near-optimal" in done.stdout and "paper-delta" not in done.stdout


# ---- Faults ----


@pytest.mark.parametrize("name, message", [
    ("raises", "the decoder crashes: ZeroDivisionError: division by zero"),
    ("encoder-raises", "the encoder crashes: IndexError: list index out of range"),
    ("calls-exit", "the decoder crashes: SystemExit: 3"),
    ("overpacks", "the decoder overpacks"),
    ("packs-a-float", "the number of copies must be a whole number, not 1.0"),
    ("flips-a-float", "unless it goes to flip_real, a probability must be exact"),
    ("writes-zero", "the delta code starts at 1"),
    ("writes-too-much", "cannot write 4 in 2 bits"),
    ("spins", "the decoder hangs: it computes for 2 s without asking for an item, a bit or a coin "
              "(--plugin-timeout)"),
])
def test_a_fault_names_its_line(name, message):
    [line] = [number for number, text in enumerate(PYTHON_MISFITS.read_text().splitlines(), 1)
              if text.endswith(f"# {name}")]
    done = run(ORACLE, "expect", "-", "--plugin", PYTHON_MISFITS, "--scheme", name,
               "--plugin-timeout", 2, stdin=INSTANCE, status=1)
    last = done.stderr.splitlines()[-1]
    assert last.startswith(f"advice-oracle: {name}: ") and message in last
    assert last.endswith(f", at {PYTHON_MISFITS}:{line}") and done.stdout == ""


def test_prints_and_a_traceback_of_its_own_frames_go_to_stderr():
    errors = run(CLIENT, "run", "-", "--plugin", PYTHON_MISFITS, "--scheme", "raises",
                 stdin=INSTANCE, status=1).stderr
    assert errors.startswith("about to divide\nTraceback") and "    return 1 / 0" in errors
    assert re.findall(r'File "(.*)"', errors) == [str(PYTHON_MISFITS)]


def test_an_audit_prints_one_traceback_for_its_shrunk_crash():
    done = run(ORACLE, "audit", "--plugin", PYTHON_MISFITS, "--scheme", "encoder-raises",
               "--timeout", 60, status=1)
    assert done.stderr.count("Traceback") == 1 and "capacity 1, no items" in done.stdout


@pytest.mark.parametrize("line, cause, status", [
    ("guarantee = 4/3", "must be exact, such as '4/3'", 2),
    ("parameters = {'share': 1/3}", "the default of share must be exact", 2),
    ("def encode(self, oracle): oracle.write_bit('bit', '0')", "not the text '0'", 1),
    ("def encode(self, oracle): return '1'", "must write it", 1),
    ("def decode(self, player): yield 1", "without yield", 1),
    ("guarentee = '2'", "'guarentee' means nothing here; is it 'guarantee'?", 0),
    ("def encoder(self, oracle): pass", "is it 'encode'?", 0),
])
def test_a_slip_that_python_allows_is_named(line, cause, status):
    assert cause in run(ORACLE, "expect", "-", "--scheme", write_scheme(DECODER, line),
                        stdin=INSTANCE, status=status).stderr


@pytest.mark.parametrize("decide, fresh_status", [
    ("(self.seen or 10 * item.size > player.capacity) and player.fill()", 3),
    ("self.seen or player.fill()", 0),
])
def test_what_a_scheme_remembers_neither_hides_nor_feigns_a_flaw(decide, fresh_status):
    file = write_scheme("guarantee, simple_only, seen = '2', True, []",
                        "def decode(self, player):",
                        f"    for item in player: {decide}",
                        "    self.seen.append(1)")
    flags = "audit", "--scheme", file, "--timeout", 60
    report = run_json(ORACLE, *flags, "--trials", 2000, status=1)
    assert "--fresh" in report["fault"]["message"]
    assert (report["violated"], report["worst_ratio"]) == (False, None)
    run(ORACLE, *flags, "--grid", 10, "--length", 1, "--fresh", status=fresh_status)


def test_a_crash_on_a_wrong_tape_names_that_tape():
    file = write_scheme("def decode(self, player):",
                        "    player.next() and player.fill(); 1 / (player.read_bits(3) - 1)")
    assert "on the tape of --flip 2" in run(ORACLE, "expect", "-", "--scheme", file, "--errors", 1,
                                            stdin=INSTANCE, status=1).stderr


# ---- An encoder alone ----


def test_it_brings_the_decoders_parameters_and_not_its_guarantee():
    file = write_scheme("decoder = 'near-optimal'", "parameters = {'copies': 1}",
                        "def encode(self, oracle):",
                        "    assert self.params['epsilon'] * 4 == 1",
                        "    oracle.write_bits('another, next', 0b11, 2)",
                        "    oracle.write_bounded('copies', self.params['copies'], 1)")
    report = play("--scheme", file, "--epsilon", "1/4")
    assert (report["gain"], report["advice"], report["guarantee"]) == ("3/5", "110", None)
    assert report["params"] == {"copies": "1", "epsilon": "1/4"}


def test_it_may_advise_the_decoder_of_another_plugin():
    file = write_scheme("decoder = 'fill-threshold'",
                        "def encode(self, oracle):",
                        "    bits = self.params['bits']",
                        "    oracle.write_bits('level', 2**bits - 1, bits)")
    report = play("--plugin", BUILD / "examples/fill_threshold.so", "--scheme", file,
                  "--param", "bits=3")
    assert (report["advice"], report["gain"]) == ("111", "1")


def test_the_better_bit_is_the_better_of_the_two_tapes():
    draw = random.Random(5)
    with Oracle("--plugin", EXAMPLES / "better_bit.py", "--quiet") as oracle:
        for _ in range(40):
            capacity, items = draw_instance(draw)
            instance = oracle.upload(*items, **capacity)
            gains = [Fraction(oracle.order(instance, player="oracle", **order)["gain"])
                     for order in ({"scheme": "better-bit"}, {"scheme": "one-bit", "tape": "0"},
                                   {"scheme": "one-bit", "tape": "1"})]
            assert gains[0] == max(gains[1:])


def test_a_parameter_that_is_declared_again_keeps_the_decoders_range():
    file = write_scheme("decoder, parameters = 'near-optimal', {'epsilon': '1/5'}")
    assert play("--scheme", file)["params"] == {"epsilon": "1/5"}
    assert "epsilon" in refusal(ORACLE, "expect", "-", "--scheme", file, "--epsilon", 0,
                                stdin=INSTANCE)


def test_in_a_folder_an_encoder_may_come_before_its_decoder():
    write_scheme("decoder = 'b'", name="a")
    write_scheme(DECODER, name="b")
    assert play("--plugin", ".", "--scheme", "a")["gain"] == "3/5"
