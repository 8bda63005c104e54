"""A scheme's file behaves as a script does, but nothing reaches a decoder except the tape.

Loading a file takes far longer than playing it, so cases share a file where they can.
"""

import json
import random
import re
import signal
import sys
from pathlib import Path

import pytest
from processes import hanging_processes, is_gone
from programs import CLIENT, ORACLE, ROOT, instance_text, refusal, run, run_json
from samples import write_scheme
from service import Oracle, Process, eventually
from sweeps import sweep

INSTANCE = instance_text("3/5", "1")
PACKS = "def decode(self, player): player.skip({}) and player.fill()"


def encoder(line):
    return f"def encode(self, oracle): {line}"


@pytest.fixture(autouse=True)
def two_items(in_an_empty_folder):
    Path("two.json").write_text(INSTANCE)


COMMANDS = {"expect": [ORACLE, "expect", "two.json"], "run": [CLIENT, "run", "two.json"],
            "audit": [ORACLE, "audit", "--grid", 2, "--length", 1, "--timeout", 60],
            "sweep": [CLIENT, "sweep", "two.json", "--out", "out.csv"]}


def play(command, file, *flags, status=0):
    return run(*COMMANDS[command], "--scheme", file, *flags, status=status)


# ---- As in a script ----


@pytest.mark.parametrize("top, one, flags", [
    ("""import advicekp, os, pathlib, random, tempfile, time
random.seed(1)
if __name__ == '__main__': raise SystemExit
START, PID, WORK = time.time(), os.getpid(), tempfile.mkdtemp(); os.rmdir(WORK)
MODEL = pathlib.Path('model'); MODEL.write_text(str(advicekp.solve([0.5])['optimum']))""",
     f"int(START and PID and WORK and random.random() == {random.Random(1).random()}) "
     "* int(MODEL.read_text())", []),
    ("""import concurrent.futures, multiprocessing
processes, threads = multiprocessing.Pool(1), concurrent.futures.ThreadPoolExecutor(1)
threads.submit(int).result()""",
     "threads.submit(processes.apply, abs, [-1]).result()", ["--load-once"]),
], ids=["forked", "loaded anew"])
def test_what_works_at_the_top_of_a_script_works(top, one, flags):
    done = play("run", write_scheme(PACKS.format(one), top=top), "--json", *flags)
    assert (json.loads(done.stdout)["gain"], done.stderr) == ("1", "")


def test_a_pool_runs_the_files_functions_without_a_word():
    file = write_scheme(
        "def encode(self, oracle):",
        "    for method, size in ('fork', 4), ('spawn', 1), ('forkserver', 1):",
        "        with multiprocessing.get_context(method).Pool(size) as pool:",
        "            oracle.write_delta(method, max(pool.map(index_of, oracle.items)))",
        PACKS.format(0), top="import multiprocessing\ndef index_of(item): return item.index")
    done = run(ORACLE, "encode", "two.json", "--scheme", file, "--load-once")
    assert done.stdout.count(" = 2") == 3 and done.stderr == ""


def test_logs_and_a_decoders_own_files_are_no_fault():
    file = write_scheme(
        encoder("log('encoder'); random.random()"),
        "def decode(self, player):",
        "    log(RUN_ID)",
        "    with tempfile.TemporaryDirectory() as folder:",
        "        os.system(f'echo 1 > {folder}/one')",
        "        one = int(open(f'{folder}/one').read()) * random.Random(1).randrange(1, 2)",
        "    player.skip(one) and player.fill()",
        top="import logging.handlers, os, random, tempfile\n"
            "RUN_ID = random.random()  # which --load-once lets pass\n"
            "logging.root.addHandler(logging.handlers.RotatingFileHandler('turns', 'a', 99, 2))\n"
            "def log(line):\n"
            "    logging.warning(line)\n"
            "    head = '' if os.path.exists('log') else 'head'\n"
            "    with open('log', 'a+') as file: print(head, line, file=file)")
    rows = sweep("two.json", "--scheme", file, "--seeds", 2, "--load-once", out="out.csv").rows
    assert [row["gain"] for row in rows] == ["1"] * 2


def test_an_old_python_is_named_as_the_cause():
    Path("old").write_text(f"#!{sys.executable}\nimport sys\nsys.version_info = 3, 8, 0\n"
                           "exec(sys.stdin.read())")
    Path("old").chmod(0o755)
    done = run(ORACLE, "schemes", "--plugin", write_scheme(PACKS.format(0)), status=2,
               env={"ADVICE_PYTHON": "./old"})
    assert "needs Python 3.9 or later" in done.stderr and "Traceback" not in done.stderr


# ---- Past the tape ----

FAULTS = {  # what the encoder does, how many items the decoder skips, and the cause
    "pickle": ("pickle.dump(1, open('a', 'wb'))", "pickle.load(open('a', 'rb'))",
               "the decoder reads"),
    "flag": ("pathlib.Path('b').touch()", "pathlib.Path('b').exists()", "the decoder looks for"),
    "pattern": ("open('c', 'w')", "len(glob.glob('c'))", "the decoder looks for"),
    "folder": ("open('notes/d', 'w')", "len(os.listdir('notes'))", "the decoder looks for"),
    "database": ("sqlite3.connect('e').execute('pragma user_version = 1')",
                 "bool(sqlite3.connect('e'))", "the decoder reads"),
    "caught": ("open('f', 'w')", "try_to_read('f')", "the decoder reads"),
    "appended": ("open('g', 'w')", "open('g', 'a+').seek(0)", "the decoder reads"),
    "at-the-top": ("open('h', 'w')", "HEARD", "reads that file when it is loaded"),
    "cache": ("open('i', 'w')", "CACHED", "reads that file when it is loaded"),
    "module": ("open('j.py', 'w').write('ONE = 1')", "__import__('j').ONE", "j.py"),
    "computed": ("0", "__import__(f'choice{player.capacity}').ONE", "import that at the top"),
    "random": ("0", "int(random.random() < 0)", "draws from random without a seed"),
    "generator": ("0", "int(random.Random().random() < 0)", "without a seed"),
    "system": ("0", "int(os.urandom(1)[0] < 0)", "without a seed"),
    "breakpoint": ("0", "breakpoint()", r"debug=True\), at .*faults.py:\d+$"),
}


def write_faults():
    Path("notes").mkdir()
    Path("choice1.py").write_text("ONE = 1")
    Path("faults.py").write_text("""import advicekp, glob, os, pathlib, pickle, random, sqlite3
def try_to_read(path):
    try: return len(open(path).read())
    except Exception: return 0
HEARD, CACHED = try_to_read('h'), try_to_read('i')
open('i', 'a').close()
""" + "".join(f"class Fault{number}(advicekp.Scheme):\n    name = '{name}'\n"
              f"    {encoder(tell)}\n    {PACKS.format(hear)}\n"
              for number, (name, (tell, hear, _)) in enumerate(FAULTS.items())))
    return "--plugin", "faults.py", "--load-once"


def test_each_fault_fails_with_its_cause():
    errors = play("sweep", ",".join(FAULTS), *write_faults(), status=1).stderr
    for name, (_, _, cause) in FAULTS.items():
        assert re.search(f"failed: two.json, {name}, seed 0: .*{cause}", errors, re.M), errors


@pytest.mark.parametrize("command, name", [("audit", "pickle"), ("expect", "random")])
def test_every_command_gives_that_verdict(command, name):
    assert FAULTS[name][2] in play(command, name, *write_faults(), status=1).stderr


def test_so_does_a_run_with_a_shared_oracle_and_a_wrong_tape():
    flags = write_faults()
    with Oracle(*flags) as oracle:
        assert "the decoder reads" in play("run", "pickle", *flags, "--flip", 0,
                                           "--oracle", oracle.url, status=1).stderr


def test_nor_does_a_file_reach_a_decoder_that_is_loaded_anew():
    Path("note").touch()
    file = write_scheme(
        encoder("os.system('echo > note')"), PACKS.format("HEARD"),
        top="import os, threading, time; threading.Thread(target=time.sleep, args=[99]).start()\n"
            "with open('note', 'r+') as file: HEARD = len(file.read())")
    assert "the decoder reads" in play("expect", file, "--load-once", status=1).stderr


@pytest.mark.parametrize("command, top, use, name", [
    ("expect", "import os\nclass Book: key = os.urandom(9)\ndef look(): return Book.key[0] % 2",
     "look()", "Book.key"),
    ("run", "import random; rng = random.Random()", "rng.randrange(2)", "rng"),
    ("sweep", "import random, time; random.seed(time.time())", "random.randrange(2)",
     "the seed of random"),
    ("audit", "import random; FEW = {'wait_time': random.randrange(9)}", "FEW['wait_time']", "FEW"),
    ("expect", "with open('two.json', 'r+') as file: SEEN = len(file.read()); file.write(' ')",
     "SEEN % 2", "SEEN"),
], ids=["code book", "generator", "clock", "few bits", "counter"])
def test_loads_that_differ_are_refused_by_every_command(command, top, use, name):
    done = play(command, write_scheme(PACKS.format(use), top=top), status=2)
    assert f"{name} differs from one load to the next" in done.stderr


# ---- Builds ----


def test_a_module_that_is_edited_during_a_sweep_gives_no_row():
    Path("choice.py").write_text("SKIPPED = 0")
    file = write_scheme("def decode(self, player):",
                        "    from choice import SKIPPED",
                        "    os.system('echo SKIPPED = 1 > choice.py')",
                        "    player.skip(SKIPPED) and player.fill()", top="import os")
    flags = "two.json", "--scheme", file, "--seeds", 2, "--jobs", 1, "--load-once"
    first = sweep(*flags, out="out.csv", status=1)
    assert [row["gain"] for row in first.rows] == ["3/5"] and "has changed" in first.stderr
    assert [row["gain"] for row in sweep(*flags, out="out.csv").rows] == ["1"] * 2


def test_a_build_depends_on_what_the_top_reads_and_not_on_where_the_package_is():
    file = write_scheme(PACKS.format("SKIPPED"), top="SKIPPED = int(open('choice').read())")
    builds = []
    for choice, path in ("0", ""), ("0", str(ROOT / "common/python")), ("1", ""):
        Path("choice").write_text(choice)
        builds.append(run_json(ORACLE, "schemes", "--plugin", file, "--load-once",
                               env={"PYTHONPATH": path})[-1]["build"])
    assert builds[0] == builds[1] != builds[2]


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
    ("", f"decoder = 'greedy'\n    {encoder('start(); time.sleep(99)')}"),
], ids=["loading", "encoder"])
def test_no_child_survives_ctrl_c(top, line):
    file = write_scheme(line, top=STARTS + top)
    with Process(CLIENT, "run", "two.json", "--scheme", file, "--load-once") as client:
        children = eventually(lambda: hanging_processes(client.log()))
        assert len(children) == 3 and not any(map(is_gone, children))
        client.kill(signal.SIGINT)
        eventually(lambda: all(map(is_gone, children)))


def test_nor_its_job():
    file = write_scheme("def decode(self, player): start()", top=STARTS)
    with Oracle("--plugin", file, "--load-once") as oracle:
        oracle.order(oracle.upload("1/2"), scheme="mine", player="oracle")
        children = hanging_processes(oracle.log())
        assert children and eventually(lambda: all(map(is_gone, children)))


# ---- Stream mode ----


@pytest.mark.parametrize("variant", ["unbounded", "0-1-removal"])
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
             for _ in range(3000)]
    items = instance_text(*[size and draw.choice([size, (size, 7)]) for size in sizes],
                          capacity=20000)
    lockstep, stream = (run(CLIENT, "run", "-", "--scheme", file, "--mode", mode, "--json",
                            "--time-limit", 0.1, "--load-once", stdin=items)
                        for mode in ("lockstep", "stream"))
    assert stream.stderr == lockstep.stderr and stream.stderr.count("Item") > 100
    for field in "packing", "reads", "coin_flips", "removed":
        assert json.loads(stream.stdout).get(field) == json.loads(lockstep.stdout).get(field)


def test_it_is_neither_taken_to_hang_nor_allowed_to_overpack():
    file = write_scheme("def decode(self, player):",
                        "    for item in player: time.sleep(0.15), player.pack(item.index > 9)",
                        top="import time")
    line = refusal(CLIENT, "run", "-", "--mode", "stream", "--plugin-timeout", 1, "--load-once",
                   "--scheme", file, stdin=instance_text(*["1/2"] * 12), status=1)
    assert "overpacks" in line and "item 12" in line and line.endswith("mine.py:6\n")
