"""However a sweep ends, the next one loses no row and doubles none."""

import os
import resource
import signal
import subprocess
from pathlib import Path

import pytest
from programs import CLIENT, ENVIRONMENT, instance_text, refusal
from service import Process, eventually
from sweeps import folder_of, read_rows, sweep

OUT = Path("out.csv")


@pytest.fixture(autouse=True)
def three_files(tmp_path):
    folder_of(tmp_path / "d", 3)


def lines_so_far():
    return OUT.read_bytes().count(b"\n") if OUT.exists() else 0


@pytest.mark.threads
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_costs_no_row(how):
    # The pipe holds up one thread for good, as a long solve would, so the signal is never late.
    os.mkfifo("a-pipe")
    flags = ["d", "a-pipe", "--scheme", "random-threshold", "--seeds", 40, "--jobs", 3]
    with Process(CLIENT, "sweep", *flags, "--out", OUT) as first:
        eventually(lambda: lines_so_far() > 5)
        assert "another sweep is writing" in refusal(CLIENT, "sweep", "d", "--out", OUT, status=1)
        first.kill(how)
        assert ("the same command resumes" in first.log()) == (how != signal.SIGKILL)
    written = lines_so_far() - 1

    os.remove("a-pipe")
    Path("a-pipe").write_text(instance_text(1))
    summary = sweep(*flags, out=OUT).summary
    assert (summary["resumed"], summary["played"]) == (written, 160 - written)
    sweep(*flags, out="unbroken.csv")
    assert OUT.read_bytes() == Path("unbroken.csv").read_bytes()
    assert sorted(os.listdir()) == ["a-pipe", "d", "out.csv", "unbroken.csv"]


def test_a_torn_last_line_is_played_again(oracle):
    Path("d/é,ü.json").write_text(instance_text(1))
    Path("d/é.json").write_text(instance_text(1))
    flags = ["d", "--oracle", oracle.url]
    sweep(*flags, out=OUT)
    whole = OUT.read_bytes()
    header, last = whole.index(b"\n"), whole.rindex(b"\n", 0, -1) + 1
    within_a_character = whole.index("é".encode(), last) + 1
    for left, played in [(whole[:-1], 0), (whole[:-2], 1), (whole[:-5], 1), (whole[:last + 1], 1),
                         (whole[:within_a_character], 1), (whole[:last + 30] + bytes(99), 1),
                         (whole[:header], 5), (b"", 5)]:
        OUT.write_bytes(left)
        assert sweep(*flags, out=OUT).summary["played"] == played
        assert OUT.read_bytes() == whole


def test_a_full_disk_stops_the_sweep_and_loses_nothing(oracle):
    flags = ["d", "--seeds", "9", "--oracle", oracle.url]
    done = subprocess.run(
        [CLIENT, "sweep", *flags, "--out", OUT], env=ENVIRONMENT, capture_output=True, text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)))
    assert done.returncode == 1 and "cannot write out.csv: File too large" in done.stderr
    written = lines_so_far() - 1
    summary = sweep(*flags, out=OUT).summary
    assert summary["resumed"] == written > 0 and summary["rows"] == 27


def test_other_flags_add_only_what_is_missing(tmp_path):
    before = sweep("d", "--scheme", "greedy,near-optimal", "--epsilon", "0.5", out=OUT).rows
    done = sweep(tmp_path / "d", "--epsilon", "1/2,1/4", "--seeds", 2, out=OUT)
    assert (done.summary["resumed"], done.summary["played"], len(done.rows)) == (3, 9, 15)
    assert all(row in done.rows for row in before)


def test_rows_of_a_changed_file_or_scheme_move_aside():
    sweep("d", "--scheme", "greedy,exact", out=OUT)
    OUT.write_text(OUT.read_text().replace(",exact,1,", ",exact,99,", 1))
    before = read_rows(OUT)
    Path("d/2.json").write_text(instance_text("1/3"))
    Path("d/3.json").write_text(Path("d/3.json").read_text() + "\n\n")
    done = sweep("d", "--scheme", "greedy,exact", out=OUT)
    assert "d/2.json: the instance or a scheme has changed, so 2 of its rows" in done.stderr
    assert done.summary["played"] == 3 and len(done.rows) == 6
    assert [row["items"] for row in done.rows] == ["3", "3", "1", "1", "3", "3"]
    assert read_rows("out.csv.outdated") == [before[0], *before[2:4]]


def test_its_own_output_is_no_instance():
    flags = ["d", "--report", "d/report.html"]
    sweep(*flags, out="d/earlier.csv")
    Path("d/out.csv").touch()
    assert len(sweep(*flags, out="d/out.csv").rows) == 3
    assert sweep(*flags, out="d/out.csv").summary["resumed"] == 3


def test_a_link_stays_a_link():
    OUT.symlink_to("target.csv")
    Path("target.csv").touch(0o600)
    sweep("d", out=OUT)
    assert OUT.is_symlink() and OUT.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("spoil, words", [
    (lambda text: "size,value\n1,2", "is not a CSV as a sweep writes it"),
    (lambda text: text.replace("\n", ",remark\n"), "is not a CSV as a sweep writes it"),
    (lambda text: text.replace(",TRUE\n", "\n", 1), "line 2: the row has 32 cells"),
    (lambda text: text.replace(",1/10,", ",10-Jan,", 1), "line 2: epsilon: "),
])
def test_any_other_file_is_refused_untouched(oracle, spoil, words):
    sweep("d", "--oracle", oracle.url, out=OUT)
    OUT.write_text(text := spoil(OUT.read_text()))
    assert words in refusal(CLIENT, "sweep", "d", "--out", OUT)
    assert OUT.read_text() == text and sorted(os.listdir()) == ["d", "out.csv"]
