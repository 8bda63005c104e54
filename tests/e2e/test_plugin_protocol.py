"""Through its process's calls, a plug-in in any language plays as a built-in scheme would."""

import json
import os
import random
import re
from pathlib import Path

import pytest
from programs import CLIENT, ORACLE, ROOT, instance_text, refusal, run_json
from samples import EXAMPLES, FIXTURES, SUSPECTS, compile_plugin
from service import Oracle

INSTANCE = instance_text("3/5", "1/3", "1")


def built_in_as_plugin(path, descriptor, *flags):
    source = re.sub(rf'({descriptor} = {{\s*.name = )"', r'\1"my-', path.read_text())
    return compile_plugin(f"{source}AKP_PLUGIN(&{descriptor});\n", *flags)


@pytest.mark.parametrize("name, patterns", [
    ("one-bit", ["one_bit.c"]),
    ("near-optimal", ["near_optimal.c", "outline.c", "entries.c"]),
    ("random-threshold", ["random_threshold.c", "thresholds.c", "gain_records.c"]),
    ("compact", ["compact.c", "gain_records.c", "near_optimal.c", "outline.c", "entries.c"]),
])
def test_a_copy_of_a_built_in_scheme_plays_as_it_does(name, patterns):
    main, *shared = dict.fromkeys(
        path for pattern in patterns for path in (ROOT / "common/schemes").glob(pattern))
    plugin = built_in_as_plugin(main, f"{main.stem}_scheme",
                                *(["-I", ROOT, *shared] if shared else []))
    draw = random.Random(3)
    with Oracle("--plugin", plugin, "--quiet") as oracle:
        for seed, count in enumerate([0, 3, 40, 9000]):
            sizes = [draw.choice([0, 1200, *[draw.randint(510, 660)] * 8]) for _ in range(count)]
            instance = oracle.upload(*sizes, draw.randint(1, 500), 700, capacity=1000)
            local = oracle.order(instance, scheme=name, player="oracle", seed=seed)
            streamed = run_json(CLIENT, "run", "--instance", instance, "--oracle", oracle.url,
                                "--scheme", plugin, "--mode", "stream", "--seed", seed)
            for field in "packing", "advice", "reads", "coin_flips":
                assert streamed[field] == local[field]


def test_a_streamed_decoder_may_skip_read_and_pack_anywhere():
    draw = random.Random(4)
    sizes = [draw.choice([0, 10**7, *[draw.randint(1, 99)] * 6]) for _ in range(30000)]
    with Oracle("--plugin", SUSPECTS, "--quiet") as oracle:
        order = {"scheme": "roams", "tape": f"{draw.getrandbits(4000):b}"}
        instance = oracle.upload(*sizes, capacity=10**6)
        local = oracle.order(instance, player="oracle", **order)
        streamed = run_json(CLIENT, "run", "--instance", instance, "--oracle", oracle.url, "--mode",
                            "stream", "--plugin", SUSPECTS, "--scheme", "roams",
                            "--tape", order["tape"])
    assert len(local["packing"]) > 50
    assert (streamed["packing"], streamed["reads"]) == (local["packing"], local["reads"])


def test_a_plugin_built_against_the_first_header_loads():
    """What follows its descriptor in memory is not taken for a member that came later."""
    plugin = compile_plugin("""#include <advicekp.h>
        static void go(akp_context *c, akp_player *p) { if (akp_next(p)) akp_fill(p); }
        static const struct { akp_scheme scheme; const char *after; } old = {
            {"old", .decode = go}, "greedy"};
        AKP_PLUGIN(&old.scheme);""", headers=FIXTURES / "abi-1")
    assert run_json(CLIENT, "run", "-", "--scheme", plugin, stdin=INSTANCE)["gain"] == "3/5"


def test_an_encoder_alone_in_c():
    plugin = compile_plugin("""#include <advicekp.h>
        static void encode(akp_context *c, akp_oracle *o) {
            akp_write_bits(o, "cut", 0, 5);
            akp_rewind(o, mpq_sgn(akp_param(c, "epsilon")));
        }
        AKP_PLUGIN(&(const akp_scheme){"mine", .encode = encode, .decoder = "near-optimal"});""")
    written = run_json(ORACLE, "encode", "-", "--scheme", plugin, "--epsilon", "1/3",
                       stdin=INSTANCE)
    assert (written["tape"], written["fields"], written["params"]) == ("0", [], {"epsilon": "1/3"})
    report = run_json(CLIENT, "run", "-", "--scheme", plugin, stdin=INSTANCE)
    assert (report["advice"], report["gain"], report["guarantee"]) == ("0", "0", None)


def test_a_script_that_speaks_the_protocol_is_a_plugin():
    script = EXAMPLES / "first_optimal.sh"
    report = run_json(CLIENT, "run", "-", "--scheme", script, stdin=instance_text("3/5", "1/3"))
    assert (report["scheme"], report["advice"], report["gain"]) == ("first-optimal", "0100", "1")


@pytest.mark.parametrize("line, message", [
    ("hello", "sends 'hello', which is no JSON object"),
    ('{"call": "items"}', "the decoder has no call 'items'"),
    ('{"call": "pack"}', "the call pack lacks its count"),
    ('{"call": "read", "count": 0.5}', "the call read has a wrong count"),
    ('{"call": "read", "count": "1/2"}', "must be a whole number"),
    ('{"call": "read", "count": "99999999999"}', "reads past the limit"),
    ('{"call": "next", "skip": "1e30"}', "must be below 2^64"),
])
def test_a_wrong_call_fails_the_run(line, message):
    done = json.dumps({"call": "done", "schemes": [{"name": "mine"}]})
    Path("mine.sh").write_text(
        f"#!/bin/sh\nread -r job <&3\ncase $job in *'\"decode\"'*) echo '{line}';; "
        f"*) echo '{done}';; esac >&3\nread -r job <&3\n")
    os.chmod("mine.sh", 0o755)
    assert message in refusal(ORACLE, "expect", "-", "--scheme", "./mine.sh", stdin=INSTANCE,
                              status=1)
