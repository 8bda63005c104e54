"""Files, standard input and uploads all reach the readers, and their errors reach the user."""

import csv
import json
import re
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import pytest
from awkward import check_row, label
from programs import CLIENT, ORACLE, ROOT, refusal, run, run_json
from samples import FIXTURES

TABLE = (ROOT / "common" / "formats" / "format.h").read_text()
FORMATS = re.findall(r"^    \w*ROW\((\w+),", TABLE, re.M)
EXTENSIONS = {"sukp": "sukp", "kplib": "kp"}
MANUAL = (ROOT / "docs" / "formats.md").read_text()
EXAMPLES = re.findall(rf"^```({'|'.join(FORMATS)})\n(.*?)^```", MANUAL, re.M | re.S)
AWKWARD = csv.DictReader((FIXTURES / "awkward.tsv").read_text().splitlines(), delimiter="\t")


def file_name(layout):
    return "items." + EXTENSIONS.get(layout, "txt")


def test_the_manual_shows_each_format():
    assert {layout for layout, _ in EXAMPLES} == set(FORMATS)


@pytest.mark.parametrize("layout, text", EXAMPLES, ids=[layout for layout, _ in EXAMPLES])
def test_examples_of_the_manual_are_detected(layout, text, tmp_path):
    path = tmp_path / file_name(layout)
    path.write_text(text)
    result = run_json(ORACLE, "solve", path)
    assert (result["items"], result["capacity"], result["optimum"]) == (3, "10", "14")
    assert result["packing"] == [{"index": 2, "count": "2"}]
    assert result["format"] == layout


@pytest.mark.parametrize("row", list(AWKWARD), ids=label)
def test_awkward_files(row):
    check_row({**row, "path": FIXTURES / row["file"]})


def test_solve_says_how_the_file_was_read():
    text = "Week 3\nweights = [3, 5, 4]\ncapacity = 10\n"
    done = run(ORACLE, "solve", "-", stdin=text)
    assert re.search(r"format +arrays\nitems +3\ncapacity +10\n", done.stdout)
    notes = run_json(ORACLE, "solve", "-", stdin=text)["notes"]
    assert len(notes) == 1 and notes[0].startswith("line 1: 'Week 3' was passed over")
    assert done.stderr == f"note: standard input: {notes[0]}\n"


def test_each_member_of_a_printed_family_can_be_picked(tmp_path):
    family = run(ORACLE, "generate", "thirds", "--n", 4).stdout
    members = json.loads(family)
    assert f"holds {len(members)} instances" in refusal(ORACLE, "solve", "-", stdin=family)
    lines = "".join(json.dumps(member) + "\n" for member in members)
    for (pick, member), text in product(enumerate(members, 1), [family, lines]):
        alone = run_json(ORACLE, "solve", "-", stdin=json.dumps(member))
        picked = run_json(ORACLE, "solve", "-", "--pick", pick, stdin=text)
        assert {**picked, "solve_seconds": 0} == {**alone, "solve_seconds": 0}
    shown = run(ORACLE, "solve", "-", "--pick", 2, stdin=family).stdout
    assert f"json (instance 2 of {len(members)})" in shown


def test_flags_settle_a_file_on_standard_input():
    text = "4;3,000\n7;5,000\n".encode("utf-16")
    flags = []
    for flag, value in [("--format", "csv:value,size"),
                        ("--format", "csv:value,size,decimal-comma"),
                        ("--capacity", "10")]:
        message = refusal(ORACLE, "solve", "-", *flags, stdin=text)
        assert "standard input: line 1: " in message and flag in message
        assert value in message or flag == "--capacity"
        flags = (flags if flag == "--capacity" else []) + [flag, value]
    assert run_json(ORACLE, "solve", "-", *flags, stdin=text)["optimum"] == "14"


def test_input_longer_than_a_pipe_holds_is_read_whole():
    result = run_json(ORACLE, "solve", "-", stdin="0.7\n" * 50000 + "0.5")
    assert (result["items"], result["optimum"]) == (50001, "1")


def test_items_larger_than_the_capacity_get_one_note():
    done = run(ORACLE, "solve", "-", "--capacity", "4", stdin="5\n3\n6\n")
    assert done.stderr.count("\n") == 1
    assert "2 of 3 items are larger than the capacity 4" in done.stderr
    assert run(ORACLE, "solve", "-", "--capacity", "6", stdin="5\n3\n6\n").stderr == ""


def test_a_path_that_cannot_be_read_is_named(tmp_path):
    missing = tmp_path / "missing.csv"
    assert f"{missing}: cannot open it: No such file" in refusal(ORACLE, "solve", missing)
    assert f"{tmp_path}: cannot read it: Is a directory" in refusal(ORACLE, "solve", tmp_path)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with open(tmp_path / "huge.csv", "wb") as sparse:
        sparse.truncate(2**40)
    assert "more than 1024 MiB" in refusal(ORACLE, "solve", sparse.name)


@pytest.mark.threads
def test_the_id_is_the_same_in_every_form(oracle):
    def upload(form):
        (layout, text), encoding = form
        body = ("# caf\u00e9\n" + text).replace("\n", "\r\n").encode(encoding)
        answer = oracle.post(f"/v1/instances?name={file_name(layout)}", body)
        oracle.hang_up()
        return answer.ok()["id"]

    expected = oracle.upload((3, 4), (5, 7), (4, 5), capacity=10)
    with ThreadPoolExecutor(4) as pool:
        ids = pool.map(upload, product(EXAMPLES, ["utf-8", "utf-16", "cp1252"]))
        assert set(ids) == {expected}
    path = "/v1/instances?format=csv:value,size&capacity=1e1"
    assert oracle.post(path, "4;3,0\n7;+5\n5.00;8/2").ok()["id"] == expected
    assert oracle.upload((4, 3), (7, 5), (5, 4), capacity=10) != expected


def test_a_bad_upload_gets_the_same_message(oracle):
    text = "size,value\n0.5,-1\n"
    answer = oracle.post("/v1/instances", text)
    assert 400 <= answer.status < 500
    assert answer.problem(answer.status) in refusal(ORACLE, "solve", "-", stdin=text)


def test_each_list_of_formats_is_that_of_the_table():
    assert refusal(ORACLE, "solve", "-", "--format", "xml").endswith(f" {', '.join(FORMATS)}\n")
    listed = f"{', '.join(FORMATS[:-1])} or {FORMATS[-1]}"
    assert listed in " ".join(run(CLIENT, "run", "--help").stdout.split())
    assert listed in " ".join((ROOT / "docs" / "openapi.yaml").read_text().split())
    assert {name for name, _ in EXAMPLES} == set(FORMATS)
