"""What a sweep plays, writes and says."""

import json
import os
import pty
import subprocess
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from programs import CLIENT, ENVIRONMENT, cases, hard_sizes, instance_text, refusal, run, run_json
from proxy import Proxy
from samples import write_scheme
from service import Oracle
from sweeps import UNSOUND, folder_of, sweep


@pytest.mark.threads
@pytest.mark.parametrize("mode", ["lockstep", "stream"])
def test_rows_match_the_cases(tmp_path, mode):
    known = {f"{case['name']}.json": case for case in cases("schemes.json")}
    for name, case in known.items():
        (tmp_path / name).write_text(json.dumps(case["instance"]))
    schemes = ["first-item", "greedy", "one-bit"]
    done = sweep(".", "--scheme", ",".join(schemes), "--mode", mode, "--jobs", 4, out="out.csv")

    assert [(row["instance"], row["scheme"]) for row in done.rows] == list(
        product(sorted(known), schemes))
    for row in done.rows:
        case = known[row["instance"]]
        assert (row["gain"], row["optimum"]) == (case["gain"][row["scheme"]], case["optimum"])
        assert int(row["items"]) == len(case["instance"]["items"])
        for exact in "gain", "optimum", "ratio":
            assert float(row[f"{exact}_decimal"]) == pytest.approx(Fraction(row[exact]), rel=1e-14)
    for entry in done.summary["schemes"]:
        ratios = [Fraction(case["optimum"]) / Fraction(case["gain"][entry["scheme"]])
                  if case["optimum"] != "0" else 1 for case in known.values()]
        assert Fraction(entry["worst_ratio"]) == max(ratios)
        assert entry["mean_ratio_decimal"] == pytest.approx(float(sum(ratios) / len(ratios)))
        assert entry["most_advice_bits"] == (entry["scheme"] == "one-bit")


def test_a_parameter_multiplies_only_the_schemes_that_have_it(tmp_path):
    folder_of(tmp_path / "d", 2)
    done = sweep("d", "--scheme", "greedy, near-optimal,biased-coin,greedy",
                 "--epsilon", "0.1,1/10,0.3", "--param", "p=0.5,1/3", "--seeds", 3, out="out.csv")
    algorithms = [("biased-coin", "p=1/2", "", ""), ("biased-coin", "p=1/3", "", ""),
                  ("greedy", "", "", ""), ("near-optimal", "", "1/10", "0.1"),
                  ("near-optimal", "", "3/10", "0.3")]
    columns = ["scheme", "params", "epsilon", "epsilon_decimal", "seed"]
    assert [tuple(row[column] for column in columns) for row in done.rows] == 2 * [
        (*algorithm, seed) for algorithm in algorithms for seed in "012"]
    assert [entry["epsilon"] for entry in done.summary["schemes"]][3:] == ["3/10", "1/10"]


def test_a_row_is_what_run_reports_and_seeds_average_the_gain(tmp_path, oracle):
    (tmp_path / "a.json").write_text(instance_text("0.6"))
    flags = ["a.json", "--scheme", "biased-coin", "--param", "p=1/2", "--oracle", oracle.url]
    done = sweep(*flags, "--seeds", 20, out="out.csv")
    idle = [row for row in done.rows if row["gain"] == "0"]
    assert 0 < len(idle) < 20 and idle[0]["ratio"] == idle[0]["ratio_decimal"] == "inf"
    assert Fraction(done.summary["schemes"][0]["worst_ratio"]) == Fraction(20, 20 - len(idle))
    for row in idle[0], next(row for row in done.rows if row not in idle):
        report = run_json(CLIENT, "run", *flags, "--seed", row["seed"])
        assert row["instance_id"] == report["instance"] and row["within_guarantee"] == ""
        for column in "gain", "ratio", "advice_bits", "coin_flips", "guarantee":
            assert row[column] == str(report[column])


@pytest.mark.threads
def test_each_instance_is_uploaded_and_solved_once(tmp_path):
    folder = folder_of(tmp_path / "d", 3)
    (folder / "copy.json").write_text((folder / "1.json").read_text())
    with Oracle() as oracle, Proxy(oracle) as proxy:
        done = sweep("d", "./d/2.json", folder, "--seeds", 3, "--jobs", 6, "--oracle", proxy.url,
                     out="out.csv")
        assert oracle.metric("advice_solve_seconds_count") == 3
    uploads = [body for path, _, body in proxy.requests if path.startswith("/v1/instances")]
    assert sorted(uploads) == sorted(path.read_bytes() for path in folder.iterdir())
    assert len(done.rows) == 4 * 3


@pytest.mark.threads
def test_the_csv_is_the_same_for_any_number_of_jobs(tmp_path):
    flags = [folder_of(tmp_path / "d", 5), "--scheme", "exact,random-threshold", "--seeds", 4]
    sweep(*flags, "--jobs", 1, out="one.csv")
    sweep(*flags, "--jobs", 8, out="many.csv")
    assert (tmp_path / "one.csv").read_bytes() == (tmp_path / "many.csv").read_bytes()


@pytest.mark.threads
def test_bad_files_are_reported_and_the_rest_go_on(tmp_path):
    (folder_of(tmp_path / "d", 3) / "2.json").write_text('{"items": [{"size": "x"}]}')
    done = sweep("d", "gone.json", out="out.csv", status=2)
    assert [row["instance"] for row in done.rows] == ["d/1.json", "d/3.json"]
    assert "skipped: d/2.json: line 1" in done.stderr and "gone.json: No such file" in done.stderr
    assert "2 of 4 files could not be read" in done.stderr and len(done.summary["bad_files"]) == 2


def test_a_failed_run_has_no_row_and_a_broken_guarantee_outranks_it(tmp_path):
    (folder_of(tmp_path / "d", 2) / "7.json").write_text(instance_text("1/7"))
    done = sweep("d", "gone.json", "--scheme", "brittle", *UNSOUND, out="out.csv", status=1)
    assert "failed: d/7.json, brittle, seed 0: " in done.stderr and "beyond it" in done.stderr
    assert len(done.rows) == 2 and done.summary["failed"] == 1

    done = sweep("d", "--scheme", "brittle,idle", *UNSOUND, out="out.csv", status=3)
    assert "idle broke its guarantee, first on d/1.json" in done.stderr
    assert {row["within_guarantee"] for row in done.rows if row["scheme"] == "idle"} == {"FALSE"}
    assert "2, broken in 3" in run(CLIENT, "report", "out.csv", status=3).stdout


def test_an_unproven_optimum_is_marked(tmp_path):
    done = sweep("-", "--time-limit", "0.01", "--gap", 0, out="out.csv",
                 stdin=instance_text(*hard_sizes()))
    assert done.rows[0]["optimal"] == "FALSE" and "may be too low" in done.stderr


@pytest.mark.parametrize("flags, words", [
    (["--scheme", "greedy,nope"], "nope"),
    (["--epsilon", "0.1,0"], "outside the range"),
    (["--epsilon", "0.1,"], "epsilon"),
    (["--param", "q=1"], "none of these schemes has a parameter 'q'"),
    (["--mode", "fast"], "lockstep or stream"),
    (["--capacity", "big"], "--capacity"),
    (["--format", "xml"], "xml"),
    (["--format", "csv:value", "--oracle", "no URL"], "--format csv:value: name one size column"),
    *((["--shard", text], "K from 1 to N") for text in ["0/2", "3/2", "2", "1/2x", "-1/2", "1/"]),
    (["--report", "out.csv"], "both name"),
    (["--report", "d/1.json"], "is not a sweep's report"),
    (["--report", "nowhere/out.html"], "No such file"),
    (["--report", "a.tex", "--chart", "pie"], "there are trade-off, distribution"),
    (["--report", "a.html", "--chart", "items"], "--chart needs a --report that ends in"),
    (["--by", "size"], "--by: 'size' is not family or folder"),
    (["--report", "d"], "name a regular file"),
])
def test_mistakes_are_refused_before_anything_is_written(tmp_path, flags, words):
    folder_of(tmp_path / "d", 1)
    assert words in refusal(CLIENT, "sweep", "d", "--out", "out.csv", *flags)
    assert os.listdir() == ["d"] and os.listdir("d") == ["1.json"]


def test_a_refusing_oracle_stops_the_sweep_at_once(tmp_path):
    (tmp_path / "token").write_text("a-token-that-is-long-enough")
    with Oracle("--token-file", "token") as oracle:
        done = run(CLIENT, "sweep", folder_of(tmp_path / "d", 9), "--out", "out.csv", "--oracle",
                   oracle.url, status=1)
    assert done.stderr.count("--token-file") == 1


def test_only_a_terminal_gets_a_bar(tmp_path):
    command = [CLIENT, "sweep", folder_of(tmp_path / "d", 2), "--epsilon", "0.5", "--out"]
    plain = run(*command, "plain.csv")
    assert plain.stderr == "" and "3/2, kept\n2 rows on 2 instances" in plain.stdout

    # A pipe that no one writes to keeps the sweep waiting, so that there is a bar to see.
    os.mkfifo("pipe")
    screen, terminal = pty.openpty()
    with subprocess.Popen([*command, "out.csv", "pipe", "--jobs", "3"], stderr=terminal,
                          env={**ENVIRONMENT, "TERM": "xterm"}) as process:
        os.close(terminal)
        seen = b""
        while b"2/3 runs" not in seen or b"ETA" not in seen:
            seen += os.read(screen, 1000)
        (tmp_path / "pipe").write_text(instance_text(1))
    os.close(screen)
    assert process.returncode == 0 and b"\r[" + 16 * b"#" + 8 * b"." + b"] 2/3 runs" in seen


@pytest.mark.parametrize("ratio, verdict", [(1, "1, broken in 1"), (2, "2, kept"), (None, "none")])
def test_the_summary_tells_which_claim_is_broken(ratio, verdict):
    Path("a.json").write_text(instance_text("3/5", "1"))
    file = write_scheme(
        f"def encode(self, oracle): oracle.claim({ratio}, 0), oracle.write_bit('b', 0)",
        "def decode(self, player): player.read_bit(), player.next(), player.fill()")
    done = run(CLIENT, "sweep", "a.json", "--scheme", file, "--out=out.csv", status=3)
    assert f"  {verdict}; the bound on the bits is broken in 1\n" in done.stdout


def test_the_summary_lists_the_fees_by_size():
    Path("a.json").write_text(instance_text(1))
    done = sweep("a.json", "--scheme=greedy", "--variant=0-1-reservation", "--fee=0.3,0.1,0.2",
                 out="out.csv")
    assert [each["params"] for each in done.summary["schemes"]] == [
        "fee=1/10", "fee=1/5", "fee=3/10"]
