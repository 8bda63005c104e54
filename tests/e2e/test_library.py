"""advicekp as a library, used from pytest as a researcher would."""

import dataclasses
import enum
import functools
import math
import os
import random
import signal
import subprocess
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

import advicekp as akp
import pytest
from processes import hanging_processes, is_gone
from programs import (CLIENT, ENVIRONMENT, ORACLE, PYTHON_ENVIRONMENT, hard_sizes, run_json,
                      run_python)
from samples import EXAMPLES, LECTURE, PAPER_DELTA, write_scheme
from service import Oracle, eventually

pytestmark = pytest.mark.usefixtures("library")

ITEMS = [0.6, "1/3", 0.7]
shared = []


class BestAlone(akp.Scheme):
    name, guarantee = "best-alone", "2"

    def encode(self, oracle):
        best = max(oracle.items, key=lambda i: oracle.capacity // i.size * i.value, default=None)
        oracle.write_delta("index", best.index if best else 1)

    def decode(self, player):
        if player.skip(player.read_delta() - 1):
            player.fill()


def scheme(decode, **attributes):
    return type("Mine", (akp.Scheme,), {"name": "mine", "decode": decode, **attributes})


def skipping(count):
    return scheme(lambda _, player: player.skip(count()) and player.fill())


# ---- The commands ----


def test_solve():
    assert akp.solve([(3, 4), (5, 7)], capacity=10, variant="0-1")["optimum"] == 11
    assert akp.solve([0.1, 0.7], variant="0-1")["optimum"] == Fraction(4, 5)
    assert akp.solve(akp.Instance([3, (4, "9/2")], capacity=7))["optimum"] == Fraction(15, 2)
    assert akp.solve([Fraction(1, 10**5000)])["packing"] == [{"index": 1, "count": 10**5000}]


def as_json(value):
    if isinstance(value, (dict, list)):
        return ({key: as_json(each) for key, each in value.items()} if isinstance(value, dict)
                else list(map(as_json, value)))
    return str(value) if isinstance(value, Fraction) or value == math.inf else value


@pytest.mark.parametrize("program, command, options", [
    (CLIENT, "run", {"seed": 3}), (ORACLE, "encode", {}), (ORACLE, "expect", {"errors": 1})])
def test_a_result_is_the_commands_json_with_fractions(program, command, options):
    flags = [f"--{name}={value}" for name, value in options.items()]
    printed = run_json(program, command, LECTURE, "--scheme=compact", "--epsilon=1/20", *flags)
    result = getattr(akp, command)("compact", LECTURE, params={"epsilon": 0.05}, **options)
    for key in {"id", "created"} & result.keys():
        printed[key] = result[key]
    assert as_json(result) == printed
    texts = {key for key, value in result.items() if isinstance(value, str)}
    assert texts == result.keys() & {"id", "created", "instance", "instance_name", "scheme", "mode",
                                     "variant", "player", "state", "advice", "tape", "format"}


def test_a_class_a_file_and_a_name_play_alike():
    reports = [akp.run(each, LECTURE) for each in (BestAlone, EXAMPLES / "best_alone.py")]
    reports += [akp.run("best-alone", LECTURE, plugin=BestAlone), akp.run("best-item", LECTURE)]
    assert [report["gain"] for report in reports] == [Fraction(17, 20)] * 4
    assert akp.run(PAPER_DELTA, [0.5])["ratio"] == 1
    assert "17/20 = 0.85" in repr(reports[0]) and "17/20 = 0.85" in reports[0]._repr_html_()


def test_a_broken_claim_is_a_result_and_leaves_no_file(capsys):
    first = scheme(lambda _, player: player.next() and player.fill(), guarantee="3/2",
                   simple_only=True)
    assert akp.run(first, [0.51, 1])["within_guarantee"] is False
    found = akp.audit(first, grid=5, length=2)
    assert found["violated"] and found["file"] is None
    assert akp.run(first, found["worst_instance"])["ratio"] == found["worst_ratio"]
    small = akp.audit("greedy", grid=5, length=2, assume={"size": (None, "1/5")})
    assert small["highest_ratio"] == 1
    assert os.listdir() == [] and "broke" not in capsys.readouterr().err


def test_bound_generate_and_read():
    assert akp.bound([["0.51"], ["0.51", 1]], bits=0)["ratio"] == Fraction(100, 51)
    answers = akp.bound(akp.generate("grid", sizes=[0.51, 1], n=2), bits=[0, 1])["answers"]
    assert [answer["ratio"] for answer in answers] == [Fraction(100, 51), 1]
    instance = akp.generate("few-large", n=100, seed=1)
    assert akp.generate("few-large", n=100, seed=1, out="it.csv")["files"] == ["it.csv"]
    assert akp.read("it.csv") == instance and len(instance) == 100 and len(instance[:7]) == 7
    assert akp.read(LECTURE, pick="all")[0].sizes[0] == Fraction(13, 25)


def test_sweep_gives_typed_rows_and_resumes():
    akp.generate("saw", n=5, seed=[1, 2], out="folder")
    arguments = [BestAlone, "near-optimal"], [ITEMS, "folder"]
    options = {"epsilon": [0.5, "1/4"], "out": "out.csv"}
    rows = akp.sweep(*arguments, **options)
    assert len(rows) == 3 * 3  # algorithms and instances
    assert list(rows[0]) == Path("out.csv").read_text().split()[0].split(",")
    assert akp.sweep(*arguments, **options).summary["played"] == 0

    claims = scheme(BestAlone.decode, encode=lambda self, oracle: (
        BestAlone.encode(self, oracle) or oracle.claim(ratio=2, bits=9)))
    [row], report = akp.sweep(claims, ITEMS), akp.run(claims, ITEMS)
    for key in row.keys() & report.keys() - {"instance", "params"}:
        assert (row[key], type(row[key])) == (report[key], type(report[key])), key
    assert (row["instance"], row["epsilon"], row["gain_decimal"]) == ("instance-1", None, 1.0)


def test_a_shared_oracle():
    with Oracle() as oracle:
        report = akp.run("one-bit", ITEMS, oracle=oracle.url)
        assert oracle.report(report["id"])["gain"] == "1"
        assert akp.run("greedy", report["instance"], oracle=oracle.url)["gain"] == Fraction(14, 15)


@pytest.mark.parametrize("call, message", [
    (lambda: akp.solve([0.5, -1]), "^instance: item 2: .*negative"),
    (lambda: akp.solve({3: 4}), "pairs, not {3: 4}"),
    (lambda: akp.solve({0.5}), "pairs, not {0.5}"),
    (lambda: akp.solve([akp.Instance([1])]), "a list of instances"),
    (lambda: akp.solve([math.nan]), "nan"),
    (lambda: akp.solve([(1, 2, 3)]), "item 1 has 3 numbers"),
    (lambda: akp.Instance([{"size": 1, "profit": 2}]), "named size and value, not size, profit"),
    (lambda: akp.solve("absent.csv"), "No such file"),
    (lambda: akp.solve([1], colour=3), "unknown option '--colour'"),
    (lambda: akp.run("absent", [1]), "unknown scheme 'absent'"),
    (lambda: akp.run([1], BestAlone), "a scheme is a subclass"),
    (lambda: akp.run(BestAlone(), [1]), "give the class BestAlone itself"),
    (lambda: akp.run(scheme(None, decoder=BestAlone.decode), [1]), "decode, not decoder"),
    (lambda: akp.run(scheme(None, name="a b"), [1]), "^plug-in Mine.py: the name 'a b' must"),
    (lambda: akp.run(skipping(lambda: len(ITEMS)), ITEMS), "'ITEMS' is the instance itself"),
    (lambda lock=threading.Lock(): akp.run(skipping(lambda: lock), [1]), "uses 'lock'"),
])
def test_bad_input_raises_with_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_failure_raises_with_the_line_and_keeps_what_was_found(capsys):
    crashes = scheme(lambda _, player: [1 / (item.size - 1) for item in player])
    with pytest.raises(akp.Error, match=r"ZeroDivisionError.*test_library.py:\d+$"):
        akp.run(crashes, [1])
    assert "1 / (item.size - 1)" in capsys.readouterr().err
    with pytest.raises(akp.Error, match="ZeroDivisionError") as raised:
        akp.audit(crashes, grid=1, length=1, timeout=60)
    assert raised.value.result["fault"]["instance"]["items"][0]["size"] == 1
    with pytest.raises(akp.Error, match="instance-2.*ZeroDivisionError") as raised:
        akp.sweep(crashes, [[0.5], [1]])
    assert [row["instance"] for row in raised.value.result] == ["instance-1"]


@pytest.mark.skipif(sys.version_info < (3, 10), reason="an AttributeError names no object")
def test_a_decoder_is_told_why_the_encoders_attribute_is_missing():
    forgetful = scheme(lambda self, player: player.skip(self.best),
                       encode=lambda self, _: setattr(self, "best", 0))
    with pytest.raises(akp.Error, match="no attribute 'best' .*only the tape reaches the decoder"):
        akp.run(forgetful, [1])


def test_printed_results_show_open_ends_and_a_broken_bound_on_the_bits():
    found = akp.audit("greedy", grid=2, length=1, assume={"density": (1, math.inf)})
    assert "density 1, None" in repr(found)
    claims = scheme(BestAlone.decode, encode=lambda self, oracle: (
        BestAlone.encode(self, oracle) or oracle.claim(bits=0)))
    header, row, _ = repr(akp.sweep(claims, [1])).splitlines()
    assert header.endswith("within_bits") and row.endswith("False")


def test_missing_programs_are_explained(monkeypatch):
    monkeypatch.setenv("ADVICE_BIN", os.getcwd())
    with pytest.raises(akp.Error, match="make install"):
        akp.solve([1])


def test_a_long_call_shows_progress(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    monkeypatch.setattr("advicekp._programs.QUIET_SECONDS", 0)
    akp.solve(hard_sizes(), time_limit=0.5, gap=0)
    shown = capsys.readouterr().err
    assert "best" in shown and shown.endswith(" \r") and "\x1b" not in shown


# ---- Classes ----


class Colour(enum.Enum):
    RED = 1

    def weight(self):
        return self.value


class Pair(NamedTuple):
    left: int
    right: int = 0


@dataclasses.dataclass(frozen=True)
class Box(Generic[TypeVar("T")]):
    parts: list = dataclasses.field(default_factory=lambda: [Pair(1)])


@functools.lru_cache
def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


def test_a_class_takes_along_what_it_uses():
    box, draw = Box(), random.Random(5)

    class Derived(BestAlone):
        name = "derived"
        __slots__ = ("spare",)
        one = property(lambda _: dataclasses.asdict(box)["parts"][0].left)
        lazy = functools.cached_property(lambda _: Colour.RED.weight())
        two = staticmethod(lambda: fibonacci(3))

        def decode(self, player):
            assert self.one + self.lazy == self.two() and os.path.basename("a/b") == "b"
            assert draw.random() == random.Random(5).random()
            super().decode(player)

    assert akp.run(Derived, ITEMS)["gain"] == 1


def test_each_run_sees_the_class_and_its_files_as_they_are_now(monkeypatch):
    monkeypatch.syspath_prepend(os.getcwd())
    mine = skipping(lambda: skipped + __import__("choice").SKIPPED + int(open("more").read()))
    for skipped, in_module, in_file in (0, 0, 0), (0, 0, 1), (0, 1, 1), (1, 1, 1):
        Path("choice.py").write_text(f"SKIPPED = {in_module}")
        Path("more").write_text(str(in_file))
        [packed] = akp.run(mine, [1] * 4, load_once=True)["packing"]
        assert packed["index"] == 1 + skipped + in_module + in_file


def test_the_two_sides_stay_apart_unless_debugged():
    mine = scheme(lambda _, player: player.skip(len(shared)) and player.fill(),
                  encode=lambda *_: shared.append(1))
    assert [akp.run(mine, ITEMS)["gain"] for _ in range(2)] == [Fraction(3, 5)] * 2 and not shared
    report = akp.run(mine, ITEMS, debug=True)
    assert (report["gain"], report["isolated"], shared.pop()) == (1, False, 1)


def test_a_waiting_client_is_used_again_and_keeps_no_files(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    mine = scheme(lambda _, player: print(os.getppid(), file=open("servers", "a"), flush=True))
    akp.run(mine, [1]), akp.run(mine, [0.5])
    first, second = Path("servers").read_text().split()
    assert first == second and os.listdir() == ["servers"]


def test_threads_may_call_at_once():
    with ThreadPoolExecutor(2) as pool:
        gains = pool.map(lambda k: akp.run(BestAlone, [Fraction(k, 13)])["gain"], range(7, 13))
        assert list(gains) == [Fraction(k, 13) for k in range(7, 13)]


# ---- Debugging ----

ONE_LINER = """
import os, subprocess, time
class Mine(akp.Scheme):
    name = "mine"
    def decode(self, player):
        item = player.next()
        {}
        player.fill()
"""


def test_pdb_works_in_a_class_from_the_command_line():
    done = run_python(ONE_LINER.format("breakpoint()") + "print(akp.run(Mine, [0.3], debug=True))",
                      stdin="p item\ncontinue\n")
    assert "size=3/10" in done.stdout and "9/10 = 0.9" in done.stdout and "isolated" in done.stdout


def test_a_debugged_schemes_frames_are_in_the_traceback():
    file = write_scheme("def decode(self, player): 1 / player.read_bits(3)")
    with pytest.raises(ZeroDivisionError) as raised:
        akp.run(file, ITEMS, debug=True)
    assert raised.traceback[-1].name == "decode"
    with pytest.raises(akp.Error, match="overpacks") as raised:
        akp.expect(scheme(lambda _, p: (p.next(), p.pack(9), p.next())), ITEMS, debug=True)
    assert "<lambda>" in [entry.name for entry in raised.traceback]


def test_every_command_can_be_debugged():
    assert not akp.audit(BestAlone, grid=2, length=1, debug=True)["isolated"]
    assert akp.expect(BestAlone, ITEMS, errors=1, debug=True)["tapes"] > 1
    rows = akp.sweep([BestAlone, "greedy"], [ITEMS], debug=True)
    assert [row["isolated"] for row in rows] == [False] * 2


@pytest.mark.parametrize("call, how", [
    ("run(Mine, [1])", signal.SIGINT), ("sweep(Mine, [1])", signal.SIGINT),
    ("expect(Mine, [1], plugin_timeout=0)", signal.SIGKILL)])
def test_an_interrupted_call_leaves_nothing_behind(call, how, tmp_path):
    hangs = ("child = subprocess.Popen(['timeout', '99', 'sleep', '99']); "
             "print('hanging:', os.getpid(), child.pid); time.sleep(99)")
    source = f"import advicekp as akp{ONE_LINER.format(hangs)}akp.{call}"
    environment = {**ENVIRONMENT, **PYTHON_ENVIRONMENT, "TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", source], stderr=subprocess.PIPE, text=True,
                          env=environment) as user:
        processes = next(filter(None, map(hanging_processes, user.stderr)))
        user.send_signal(how)
        user.wait()
    if how == signal.SIGINT:
        assert all(map(is_gone, processes)) and os.listdir() == []
    eventually(lambda: all(map(is_gone, processes)))
