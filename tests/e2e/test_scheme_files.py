"""A scheme's file behaves as a script does, but nothing passes by the tape."""

import json
import random
import signal
import sys
from pathlib import Path

import pytest
from processes import hanging_processes, is_gone
from programs import CLIENT, ORACLE, ROOT, instance_text, refusal, run, run_json
from samples import EXAMPLES, verdicts, write_scheme
from service import Oracle, Process, eventually
from sweeps import sweep

INSTANCE = instance_text("3/5", "1")
PACKS = "def decode(self, player): player.skip({}) and player.fill()"


def encoder(line):
    return f"def encode(self, oracle): {line}"


def play(file, *flags):
    return run(CLIENT, "run", "-", "--scheme", file, "--json", *flags, stdin=INSTANCE)


# ---- As in a script ----


@pytest.mark.parametrize("top, one", [
    ("from concurrent.futures import *; pool = ThreadPoolExecutor(1); pool.submit(int).result()",
     "pool.submit(abs, -1).result()"),
    ("import multiprocessing; pool = multiprocessing.Pool(1)", "pool.apply(abs, [-1])"),
    ("import random; random.seed(1)", f"int(random.random() == {random.Random(1).random()})"),
    ("if __name__ == '__main__': raise SystemExit", "1"),
    ("import time, os, tempfile; START, PID, WORK = time.time(), os.getpid(), tempfile.mkdtemp()\n"
     "os.rmdir(WORK)", "int(bool(START and PID and WORK))"),
    ("import pathlib; MODEL = pathlib.Path('model'); MODEL.write_text('1')",
     "int(MODEL.read_text())"),
    ("import advicekp; ONE = advicekp.solve([0.5])['optimum']", "ONE"),
], ids=["threads", "pool", "seed", "main", "circumstances", "saved model", "library"])
def test_what_works_at_the_top_of_a_script_works(top, one):
    done = play(write_scheme(PACKS.format(one), top=top), "--plugin-timeout", 20)
    assert (json.loads(done.stdout)["gain"], done.stderr) == ("1", "")


@pytest.mark.parametrize("method, size", [("fork", 8), ("spawn", 1), ("forkserver", 1)])
def test_a_pool_runs_the_files_functions_without_a_word(method, size):
    file = write_scheme(
        "def encode(self, oracle):",
        f"    with multiprocessing.get_context('{method}').Pool({size}) as pool:",
        "        oracle.write_delta('index', max(pool.map(index_of, oracle.items)))",
        PACKS.format("player.read_delta() - 1"),
        top="import multiprocessing\ndef index_of(item): return item.index")
    done = run(ORACLE, "encode", "-", "--scheme", file, "--load-once", stdin=INSTANCE)
    assert "index = 2" in done.stdout and done.stderr == ""


def test_logs_and_a_decoders_own_files_are_no_fault():
    file = write_scheme(
        encoder("log('encoder'); random.random()"),
        "def decode(self, player):",
        "    log('decoder')",
        "    with tempfile.TemporaryDirectory() as folder:",
        "        os.system(f'echo 1 > {folder}/one')",
        "        one = int(open(f'{folder}/one').read()) * random.Random(1).randrange(1, 2)",
        "    player.skip(one) and player.fill()",
        top="import os, random, tempfile\n"
            "def log(line):\n"
            "    head = '' if os.path.exists('log') else 'head'\n"
            "    with open('log', 'a') as file: print(head, line, file=file)")
    Path("two.json").write_text(INSTANCE)
    rows = sweep("two.json", "--scheme", file, "--seeds", 3, out="out.csv").rows
    assert [row["gain"] for row in rows] == ["1"] * 3


def test_a_breakpoint_says_what_to_do():
    file = write_scheme("def decode(self, player): breakpoint()")
    line = refusal(CLIENT, "run", "-", "--scheme", file, stdin=INSTANCE, status=1)
    assert line.endswith("debug=True), at mine.py:5\n")


def test_an_old_python_is_named_as_the_cause():
    Path("old").write_text(f"#!{sys.executable}\nimport sys\nsys.version_info = 3, 8, 0\n"
                           "exec(sys.stdin.read())")
    Path("old").chmod(0o755)
    done = run(ORACLE, "schemes", "--plugin", write_scheme(PACKS.format(0)), status=2,
               env={"ADVICE_PYTHON": "./old"})
    assert "needs Python 3.9 or later" in done.stderr and "Traceback" not in done.stderr


def test_the_programs_carry_every_module():
    modules = [f"advicekp.{file.stem}" for file in ROOT.glob("common/python/advicekp/_[a-z]*.py")]
    run(ORACLE, "schemes", "--load-once", "--plugin",
        write_scheme(PACKS.format(0), top=f"import {', '.join(modules)}"))


# ---- Past the tape ----


@pytest.mark.parametrize("top, tell, hear, cause", [
    ("import pickle", "pickle.dump(1, open('note', 'wb'))", "pickle.load(open('note', 'rb'))",
     "the decoder reads"),
    ("import pathlib", "pathlib.Path('note').touch()", "pathlib.Path('note').exists()",
     "the decoder looks for"),
    ("import os; os.makedirs('note', exist_ok=True)", "open(f'note/{os.getpid()}', 'w')",
     "min(len(os.listdir('note')), 1)", "the decoder looks for"),
    ("import sqlite3", "sqlite3.connect('note').execute(f'pragma user_version = {id(self) % 999}')",
     "bool(sqlite3.connect('note'))", "the decoder reads"),
    ("try: HEARD = int(open('note').read())\nexcept OSError: HEARD = 0",
     "open('note', 'w').write('1')", "HEARD", "reads that file when it is loaded"),
    ("def hear():\n    try: return int(open('note').read())\n    except: return 0",
     "open('note', 'w').write('1')", "hear()", "the decoder reads"),
    ("import threading, time; threading.Thread(target=time.sleep, args=[99]).start()",
     "open('note', 'w').write('1')", "int(open('note').read())", "the decoder reads"),
    ("import os; it = open(__file__); HEARD = os.path.exists('note') and len(open('note').read())",
     "open('note', 'w').write('1')", "HEARD", "the decoder reads"),
    ("", "open('note.py', 'w').write('ONE = 1')", "__import__('note').ONE", "note.py"),
], ids=["pickle", "flag", "folder", "database", "at the top", "caught", "loaded anew",
        "at the top anew", "module"])
def test_a_file_is_no_way_to_the_decoder(top, tell, hear, cause):
    file = write_scheme(encoder(tell), PACKS.format(hear), top=top)
    for status, errors in verdicts(file, "--load-once", everywhere="pickle" in top):
        assert status == 1 and cause in errors


def test_nor_is_it_with_a_shared_oracle_or_a_wrong_tape():
    file = write_scheme(encoder("open('note', 'w').write('1')"),
                        PACKS.format("int(open('note').read())"))
    with Oracle("--plugin", file) as oracle:
        assert "the decoder reads" in refusal(CLIENT, "run", "-", "--scheme", file, "--flip", 0,
                                              "--oracle", oracle.url, stdin=INSTANCE, status=1)


@pytest.mark.parametrize("top, use, name", [
    ("import random; BOOK = random.sample(range(99), 99)", "BOOK.index(0) % 2", "BOOK"),
    ("import random; rng = random.Random()", "rng.randrange(2)", "rng"),
    ("import random, time; random.seed(time.time())", "random.randrange(2)", "the seed of random"),
    ("import os\nclass Book: key = os.urandom(9)\ndef look(): return Book.key[0] % 2", "look()",
     "Book.key"),
    ("import random; FEW = [random.randrange(2) for _ in range(3)]", "FEW[0]", "FEW"),
], ids=["code book", "generator", "clock", "class", "few bits"])
def test_loads_that_differ_are_refused_by_every_command(top, use, name):
    file = write_scheme(PACKS.format(use), top=top)
    for status, errors in verdicts(file, everywhere=name == "BOOK"):
        assert status == 2 and f"{name} differs from one load to the next" in errors
    run(ORACLE, "schemes", "--plugin", file, "--load-once")


@pytest.mark.parametrize("draw", [
    "random.random()", "random.Random().random()", "os.urandom(1)[0]"])
def test_so_is_a_decoders_own_randomness(draw):
    file = write_scheme(PACKS.format(f"int({draw} < 0)"), top="import os, random")
    for status, errors in verdicts(file, "--load-once", everywhere=draw == "random.random()"):
        assert status == 1 and "without a seed" in errors


# ---- Builds ----


@pytest.mark.parametrize("top, use, changed", [
    ("", "__import__('choice').SKIPPED", "choice.py"),
    ("SKIPPED = int(open('choice.txt').read()[-1])", "SKIPPED", "choice.txt"),
])
def test_a_sweep_replays_what_has_changed(top, use, changed):
    Path("two.json").write_text(INSTANCE)
    file = write_scheme(PACKS.format(use), top=top)
    for skipped, gain in (0, "3/5"), (1, "1"):
        Path(changed).write_text(f"SKIPPED = {skipped}")
        [row] = sweep("two.json", "--scheme", file, out="out.csv").rows
        assert row["gain"] == gain


def test_a_module_that_is_edited_during_a_sweep_gives_no_row():
    Path("two.json").write_text(INSTANCE)
    Path("choice.py").write_text("SKIPPED = 0")
    file = write_scheme("def decode(self, player):",
                        "    from choice import SKIPPED",
                        "    os.system('echo SKIPPED = 1 > choice.py')",
                        "    player.skip(SKIPPED) and player.fill()", top="import os")
    flags = "two.json", "--scheme", file, "--seeds", 3, "--jobs", 1
    first = sweep(*flags, out="out.csv", status=1)
    assert [row["gain"] for row in first.rows] == ["3/5"] and "has changed" in first.stderr
    assert [row["gain"] for row in sweep(*flags, out="out.csv").rows] == ["1"] * 3


def test_a_build_does_not_depend_on_where_the_package_is():
    builds = {run_json(ORACLE, "schemes", "--plugin", EXAMPLES / "best_alone.py",
                       env={"PYTHONPATH": path})[-1]["build"]
              for path in ("", str(ROOT / "common/python"))}
    assert len(builds) == 1


def test_a_module_that_no_build_could_know_of_is_refused():
    Path("choice1.py").write_text("SKIPPED = 0")
    file = write_scheme(PACKS.format("__import__(f'choice{player.capacity}').SKIPPED"))
    assert "import that at the top" in refusal(ORACLE, "expect", "-", "--scheme", file,
                                               stdin=INSTANCE, status=1)


# ---- Processes ----

STARTS = """import subprocess, time
def start():
    children = [subprocess.Popen(["timeout", "99", "sleep", "99"]).pid,
                subprocess.Popen(["sleep", "99"], start_new_session=True).pid,
                int(subprocess.check_output("setsid sleep 99 >&2 & echo $!", shell=True))]
    print("hanging:", *children)
"""


@pytest.mark.parametrize("top, line", [
    ("start(); time.sleep(99)", PACKS.format(0)),
    ("", "def decode(self, player): start(); time.sleep(99)"),
    ("", f"decoder = 'greedy'\n    {encoder('start(); time.sleep(99)')}"),
], ids=["loading", "decoder", "encoder"])
def test_no_child_survives_ctrl_c(top, line):
    Path("two.json").write_text(INSTANCE)
    file = write_scheme(line, top=STARTS + top)
    with Process(CLIENT, "run", "two.json", "--scheme", file) as client:
        children = eventually(lambda: hanging_processes(client.log()))
        assert len(children) == 3 and not any(map(is_gone, children))
        client.kill(signal.SIGINT)
        eventually(lambda: all(map(is_gone, children)))


def test_nor_its_job():
    file = write_scheme("def decode(self, player): start()", top=STARTS)
    with Oracle("--plugin", file) as oracle:
        oracle.order(oracle.upload("1/2"), scheme="mine", player="oracle")
        children = hanging_processes(oracle.log())
        assert children and eventually(lambda: all(map(is_gone, children)))


# ---- Stream mode ----


@pytest.mark.parametrize("variant", ["unbounded", "0-1", "0-1-removal"])
def test_a_decoder_that_holds_items_plays_as_in_lockstep(variant):
    file = write_scheme(
        f"variant = '{variant}'",
        "def decode(self, player):",
        "    draw = random.Random(1).randrange",
        "    for item in player:",
        "        moves = [lambda: item] * 20 + [",
        "            player.next, lambda: player.skip(draw(300)),",
        "            lambda: player.next_within(draw(9) + 1), lambda: player.next_gaining(99, 9)]",
        "        if not (item := moves[draw(len(moves))]()): break",
        "        print(item, player.room, draw(9) or (player.read_bit(), player.flip('1/2')))",
        "        if draw(3) == 0 and item.size <= player.room: player.pack(1)",
        "        elif player.room < 999 or '0-1' in self.variant: player.fill()",
        "        if 'removal' in self.variant and draw(99) == 0: player.remove_all()",
        top="import random")
    draw = random.Random(2)
    sizes = [draw.choice([0, 10**30, *[f"{draw.randint(1, 999)}/{draw.randint(1, 9)}"] * 9])
             for _ in range(6000)]
    items = instance_text(*[size and draw.choice([size, (size, 7)]) for size in sizes],
                          capacity=20000)
    lockstep, stream = (run(CLIENT, "run", "-", "--scheme", file, "--mode", mode, "--json",
                            "--time-limit", 0.1, stdin=items) for mode in ("lockstep", "stream"))
    assert stream.stderr == lockstep.stderr and stream.stderr.count("Item") > 200
    for field in "packing", "reads", "coin_flips", "removed":
        assert json.loads(stream.stdout).get(field) == json.loads(lockstep.stdout).get(field)


def test_it_is_neither_taken_to_hang_nor_allowed_to_overpack():
    items = instance_text(*["1/2"] * 12)
    flags = "run", "-", "--mode", "stream", "--plugin-timeout", 1, "--scheme"
    slow = write_scheme("def decode(self, player): [time.sleep(0.15) for _ in player]",
                        top="import time")
    assert run_json(CLIENT, *flags, slow, stdin=items)["gain"] == "0"
    greedy = write_scheme("def decode(self, player): [player.pack(1) for _ in player]")
    line = refusal(CLIENT, *flags, greedy, stdin=items, status=1)
    assert "item 3" in line and line.endswith("mine.py:5\n")
