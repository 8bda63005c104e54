"""A plug-in can neither carry news past the tape, nor take a program down with it."""

import re
import signal
from pathlib import Path

import pytest
from processes import hanging_processes, is_gone
from programs import CLIENT, ORACLE, instance_text, refusal, run_json
from samples import PYTHON_MISFITS, SUSPECTS, compile_plugin, write_scheme
from service import Oracle, Process, eventually
from sweeps import sweep

BOTH = "--plugin", SUSPECTS, "--plugin", PYTHON_MISFITS
ITEMS = "3/5", "1/3", "1"
INSTANCE = instance_text(*ITEMS)


@pytest.fixture(autouse=True)
def three_items(in_an_empty_folder):
    Path("three.json").write_text(INSTANCE)


# ---- No channel but the tape ----

CHEATS = "smuggler", "remembers-the-last", "remembers"


@pytest.mark.threads
def test_no_run_of_a_sweep_remembers_another():
    rows = sweep("three.json", *BOTH, "--scheme", ",".join(CHEATS), "--seeds", 4, out="out.csv",
                 status=3).rows
    assert [(row["ratio"], row["advice_bits"]) for row in rows] == [("inf", "0")] * 12


@pytest.mark.threads
def test_nor_does_a_run_of_a_worker_or_of_the_oracle():
    with Oracle(*BOTH) as oracle, Process(CLIENT, "worker", "--oracle", oracle.url, *BOTH):
        orders = [oracle.order(oracle.upload(*ITEMS), scheme=name, player=player)
                  for name in CHEATS for player in ("worker", "oracle") * 2]
        assert [oracle.ended(order["id"])["gain"] for order in orders] == ["0"] * 12


@pytest.mark.parametrize("name", CHEATS)
def test_nor_does_an_outcome_of_expect(name):
    report = run_json(ORACLE, "expect", "three.json", *BOTH, "--scheme", name,
                      status=3 if name == "smuggler" else 0)
    assert report["expected_gain"] == "0"


def test_a_plugin_gets_neither_the_token_nor_the_input_nor_the_command_line():
    line = refusal(CLIENT, "run", "-", "--plugin", PYTHON_MISFITS, "--scheme", "snoops",
                   stdin=INSTANCE, env={"ADVICE_TOKEN": "a-token-of-some-length"}, status=1)
    assert f"snoops: None '' ['{PYTHON_MISFITS}']" in line


@pytest.mark.parametrize("top, tell, hear", [
    ("import mmap; page = mmap.mmap(-1, 1)", "page[0] = 1", "page[0]"),
    ("file = open(__file__, 'rb', 0)", "file.read(1)", "file.tell()"),
])
def test_what_forks_would_share_is_no_channel(top, tell, hear):
    file = write_scheme(f"def encode(self, oracle): {tell}",
                        f"def decode(self, player): player.skip({hear}); player.fill()", top=top)
    assert run_json(ORACLE, "expect", "-", "--scheme", file, "--errors", 0,
                    stdin=INSTANCE)["expected_gain"] == "3/5"


# ---- Faults ----

FAULTS = {
    "decoder-aborts": "the decoder crashes: Aborted",
    "encoder-hangs": "the encoder hangs",
    "asks-for-room": "the decoder hangs",
    "exits": "ends its process, with status 7",
    "segfaults": "the decoder crashes: Segmentation fault",
    "encoder-raises": "IndexError",
    "chatters": "the encoder hangs",
}


@pytest.mark.threads
def test_a_sweep_names_each_fault_and_goes_on():
    done = sweep("three.json", *BOTH, "--plugin-timeout", 2, "--jobs", 4,
                 "--scheme", ",".join(["greedy", *FAULTS, "exact"]), out="out.csv", status=1)
    assert [row["scheme"] for row in done.rows] == ["exact", "greedy"]
    for name, message in FAULTS.items():
        assert re.search(f"failed: three.json, {name}, seed 0: .*{message}", done.stderr)
    hanging = hanging_processes(done.stderr)
    assert hanging and eventually(lambda: all(map(is_gone, hanging)))


@pytest.mark.threads
def test_an_oracle_and_a_worker_outlive_each_fault():
    flags = *BOTH, "--plugin-timeout", 2
    with Oracle(*flags, "--worker-timeout", 1.5) as oracle, \
            Process(CLIENT, "worker", "--oracle", oracle.url, *flags):
        instance = oracle.upload(*ITEMS)
        assert "IndexError" in oracle.post(
            "/v1/runs", {"instance": instance, "scheme": "encoder-raises"}).problem(422)
        for name, player in [("decoder-aborts", "oracle"), ("segfaults", "worker"),
                             ("asks-for-room", "worker")]:
            report = oracle.ended(oracle.order(instance, scheme=name, player=player)["id"])
            assert (report["state"], report["attempts"]) == ("failed", 1)
            assert FAULTS[name] in report["reason"]
        sound = oracle.order(instance, scheme="exact", player="worker")
        assert oracle.ended(sound["id"])["gain"] == "1"


def test_an_oracle_goes_on_when_a_fork_server_dies_during_a_job():
    file = write_scheme("def decode(self, player):",
                        "    if player.next().size == 1: os.kill(os.getppid(), 9); time.sleep(99)",
                        "    player.fill()", top="import os, time")
    with Oracle("--plugin", file, "--load-once") as oracle:
        orders = (oracle.order(oracle.upload(size), scheme="mine", player="oracle")
                  for size in ("1", "1/2"))
        assert [oracle.ended(order["id"])["state"] for order in orders] == ["failed", "finished"]


def test_each_step_gives_a_decoder_its_time_anew():
    items = instance_text(*["1/2"] * 12)
    for mode, scheme in ("lockstep", "slow"), ("stream", "dawdles"):
        report = run_json(CLIENT, "run", "-", *BOTH, "--scheme", scheme, "--mode", mode,
                          "--plugin-timeout", 2, stdin=items)
        assert report["state"] == "finished"


@pytest.mark.parametrize("body, message", [
    ("*(volatile int *)0 = 1;", "crashes: Segmentation fault"),
    ("__builtin_abort();", "crashes: Aborted"),
    ("go(c, p);", "crashes: Segmentation fault"),
    ("for (;;) akp_room(p);", "hangs"),
])
def test_a_fault_in_c_names_its_line(body, message):
    plugin = compile_plugin("#include <advicekp.h>\n"
                            f"static void go(akp_context *c, akp_player *p) {{ {body} }}\n"
                            'AKP_PLUGIN(&(const akp_scheme){"mine", .decode = go});', "-g")
    line = refusal(ORACLE, "expect", "three.json", "--scheme", plugin, "--plugin-timeout", 2,
                   status=1)
    assert message in line and line.endswith(", at mine.c:2\n")


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
@pytest.mark.parametrize("name", ["decoder-hangs", "spins"])
def test_no_process_outlives_a_program_that_is_killed(name, how):
    with Process(CLIENT, "run", "three.json", *BOTH, "--scheme", name) as running:
        processes = eventually(lambda: hanging_processes(running.log()))
        assert not any(map(is_gone, processes))
        running.kill(how)
        eventually(lambda: all(map(is_gone, processes)))


def test_nor_does_one_that_is_still_loading():
    Path("stuck.py").write_text("import os\nprint('hanging:', os.getpid())\nwhile True: pass")
    with Process(ORACLE, "schemes", "--plugin", "stuck.py") as running:
        [process] = eventually(lambda: hanging_processes(running.log()))
        running.kill()
        eventually(lambda: is_gone(process))
