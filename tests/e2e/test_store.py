"""Nothing that was acknowledged is lost."""

import http.client
import itertools
import json
import resource
import sqlite3
import stat
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from programs import ORACLE, instance_text, refusal
from samples import FIXTURES
from service import Game, Oracle, Process, eventually


def execute(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)


def is_sound(path):
    with closing(sqlite3.connect(path)) as database:
        return database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_a_restart_keeps_all_and_abandons_open_runs(tmp_path):
    key = {"Idempotency-Key": "k"}
    with Oracle(db=tmp_path / "db") as oracle:
        instance = oracle.upload("0.6", "1/3")
        solution = oracle.get(f"/v1/instances/{instance}/solution").ok()
        opened = oracle.post("/v1/runs", {"instance": instance}, headers=key).ok()
        report = Game(oracle, opened["ticket"]).finish(step=1).ok()
        unfinished = oracle.open(instance)
        oracle.kill()
    with Oracle(db=tmp_path / "db") as oracle:
        assert oracle.get(f"/v1/instances/{instance}/solution").ok() == solution
        assert oracle.report(opened["id"]) == report
        assert Game(oracle, opened["ticket"]).finish(step=1).ok() == report
        again = oracle.post("/v1/runs", {"instance": instance}, headers=key).ok()
        assert again["id"] == opened["id"]
        assert "restarted" in Game(oracle, unfinished.ticket).next(step=1).problem(410)
        assert oracle.report(unfinished.id)["state"] == "abandoned"
        assert oracle.metric("advice_solve_seconds_count") == 0


@pytest.mark.threads
def test_kill_under_load(tmp_path):
    numbers = itertools.count(2)
    instances, runs, reports = {}, [], {}

    def load(oracle):
        try:
            for number in numbers:
                count = 4000 if number % 9 == 0 else 1
                instance = oracle.upload(*[f"1/{number}"] * count)
                instances[instance] = count
                game = oracle.open(instance, scheme="first-item")
                runs.append(game.id)
                game.next(step=1).ok()
                reports[game.id] = game.finish(step=2, pack=number).ok()
        except (OSError, http.client.HTTPException):
            pass

    for wanted in 5, 17, 31, 50, 72:
        with Oracle(db=tmp_path / "db") as oracle, ThreadPoolExecutor(4) as pool:
            loads = [pool.submit(load, oracle) for _ in range(4)]
            try:
                eventually(lambda: len(reports) >= wanted)
            finally:
                oracle.kill()
            assert [each.result() for each in loads] == [None] * 4

    with Oracle(db=tmp_path / "db") as oracle:
        for instance, count in instances.items():
            assert oracle.get(f"/v1/instances/{instance}/solution").ok()["items"] == count
        assert {oracle.report(run)["state"] for run in runs} <= {"finished", "abandoned"}
        assert {run: oracle.report(run) for run in reports} == reports
    assert is_sound(tmp_path / "db")


def test_a_full_disk_is_refused_clearly_and_harms_nothing(tmp_path):
    """A limit on the size of the oracle's files stands in for the disk."""
    def set_room(limit):
        resource.prlimit(oracle.process.pid, resource.RLIMIT_FSIZE, (limit, resource.RLIM_INFINITY))

    large = instance_text(*range(1, 9999), capacity=10**4)
    with Oracle("--quiet", db=tmp_path / "db") as oracle:
        instance = oracle.upload("1/3")
        game = oracle.open(instance)
        game.next(step=1).ok()
        set_room((tmp_path / "db-wal").stat().st_size)
        for answer in (oracle.post("/v1/instances", large), game.finish(step=2, pack=3),
                       oracle.post("/v1/runs", {"instance": instance})):
            assert "disk is full" in answer.problem(507)
        assert [oracle.get(f"/v1/{key}").ok()["total"] for key in ("instances", "runs")] == [1, 1]
        assert oracle.report(game.id)["state"] == "open"

        set_room(resource.RLIM_INFINITY)
        assert game.finish(step=2, pack=3).ok()["gain"] == "1"
        assert oracle.post("/v1/instances", large).status == 201
    assert is_sound(tmp_path / "db")


def make_newer(path):
    with Oracle(db=path):
        pass
    execute(path, "PRAGMA user_version = 99")


@pytest.mark.parametrize("make, cause", [
    (make_newer, "version 99"),
    (lambda path: execute(path, "PRAGMA journal_mode = WAL; CREATE TABLE t (x)"), "not an advice"),
    (lambda path: path.write_text("size\n1/2\n"), "not an advice"),
], ids=["newer", "foreign", "text"])
def test_a_newer_or_foreign_file_is_refused_untouched(tmp_path, make, cause):
    make(tmp_path / "db")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert cause in refusal(ORACLE, "serve", "--listen", "127.0.0.1:0", "--db", tmp_path / "db")
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_the_default_database_is_private_and_has_one_oracle(tmp_path):
    home = {"XDG_DATA_HOME": str(tmp_path / "data")}
    with Oracle(db=None, env=home) as oracle:
        game = oracle.open(oracle.upload("1/2"))
        line = refusal(ORACLE, "serve", "--listen", "127.0.0.1:0", env=home, status=1)
        assert "another oracle" in line
        game.finish(step=1).ok()
    assert stat.S_IMODE((tmp_path / "data/advice-oracle/oracle.db").stat().st_mode) == 0o600


def test_an_instance_too_large_for_the_disk_leaves_it_free(tmp_path):
    small_disk = ("unshare", "--map-root-user", "--mount", "sh", "-c",
                  'mount -t tmpfs -o size=4m none "$0" && exec "$@"', tmp_path)
    if subprocess.run([*small_disk, "true"], capture_output=True).returncode != 0:
        pytest.skip("no mount namespace can be had here")

    def upload(thousands_of_bytes, last):
        text = instance_text(*["1e499"] * thousands_of_bytes, last, capacity="1e500")
        return oracle.post("/v1/instances", text)

    with Oracle(db=tmp_path / "db", through=small_disk) as oracle:
        assert "disk is full" in upload(6000, 1).problem(507)
        assert upload(1200, 2).status == 201


def test_closed_standard_streams_do_not_send_the_log_into_the_database(tmp_path):
    serve = ORACLE, "serve", "--listen", "127.0.0.1:0", "--db", tmp_path / "db"
    with Process("sh", "-c", 'exec "$@" <&- >&- 2>&-', "sh", *serve):
        eventually(lambda: (tmp_path / "db").exists())
    assert is_sound(tmp_path / "db")


def test_a_damaged_instance_is_never_played(tmp_path):
    with Oracle(db=tmp_path / "db") as oracle:
        instance = oracle.upload("1/3")
        oracle.order(instance, player="worker")
    execute(tmp_path / "db", "UPDATE chunks SET text = replace(text, '3', '4')")
    with Oracle(db=tmp_path / "db") as oracle:
        assert "damaged" in oracle.post("/v1/runs", {"instance": instance}).problem(500)
        assert "damaged" in oracle.post("/v1/work/claim").problem(500)
        assert oracle.metric('advice_runs_total{scheme="near-optimal",state="failed"}') == 1
        oracle.call("DELETE", f"/v1/instances/{instance}").ok()
        assert oracle.order(oracle.upload("1/3"), player="oracle")["gain"] == "1"


def stored_solutions(path):
    with closing(sqlite3.connect(path)) as database:
        rows = database.execute("SELECT instance, problem, solution FROM solutions")
        return {(instance, problem): solution for instance, problem, solution in rows}


def test_variants_share_the_solution_of_their_problem_until_the_instance_goes(tmp_path):
    with Oracle(db=tmp_path / "db") as oracle:
        kept, deleted = oracle.upload("1/3"), oracle.upload("1/4")
        for instance, variant in itertools.product(
                (kept, deleted), ("unbounded", "0-1", "unbounded-removal", "0-1-removal")):
            oracle.get(f"/v1/instances/{instance}/solution?variant={variant}").ok()
        assert oracle.metric("advice_solve_seconds_count") == 4
        oracle.call("DELETE", f"/v1/instances/{deleted}").ok()
    stored = stored_solutions(tmp_path / "db")
    assert {key: json.loads(text)["optimum"] for key, text in stored.items()} == {
        (kept, "unbounded"): "1", (kept, "0-1"): "1/3"}


@pytest.mark.parametrize("version, columns", [
    (1, {"unbounded": "solution"}),
    (2, {"unbounded": "solution", "0-1": "zero_one_solution"}),
])
def test_an_upgrade_keeps_each_solution_as_it_was(tmp_path, version, columns):
    execute(tmp_path / "db", (FIXTURES / f"store-{version}.sql").read_text())
    with closing(sqlite3.connect(tmp_path / "db")) as database:
        before = {(instance, problem): text for problem, column in columns.items()
                  for instance, text in database.execute(f"SELECT id, {column} FROM instances")
                  if text}
    assert {problem for _, problem in before} == set(columns)
    with Oracle(db=tmp_path / "db") as oracle:
        assert f'"from_schema":{version}' in oracle.log()
    assert stored_solutions(tmp_path / "db") == before
    assert is_sound(tmp_path / "db")


def check_recorded_answers(oracle, version):
    """They were recorded from the oracle that wrote the fixture. Fields may be added."""
    answers = json.loads((FIXTURES / f"store-{version}.json").read_text())
    for path, recorded in answers.items():
        assert recorded.items() <= oracle.get(path).ok().items()
    return answers


@pytest.mark.parametrize("version", [1, 2])
def test_the_decoder_explains_the_fields_of_a_stored_run(tmp_path, version):
    execute(tmp_path / "db", (FIXTURES / f"store-{version}.sql").read_text())
    with Oracle(db=tmp_path / "db") as oracle:
        replays = [oracle.get(f"/v1/runs/{run['id']}/replay?labels=decoder").ok()
                   for run in oracle.get("/v1/runs?state=finished").ok()["runs"]]
    fields = [field for replay in replays for field in replay["fields"] if field["name"]]
    assert fields and all(field["meaning"] for field in fields)


def test_a_database_of_version_1_opens_whole(tmp_path):
    execute(tmp_path / "db", (FIXTURES / "store-1.sql").read_text())
    with Oracle(db=tmp_path / "db") as oracle:
        assert '"from_schema":1' in oracle.log()
        answers = check_recorded_answers(oracle, 1)
        assert {run["variant"] for run in oracle.get("/v1/runs").ok()["runs"]} == {"unbounded"}
        for path in filter(lambda path: path.endswith("/solution"), answers):
            single = oracle.get(f"{path}?variant=0-1").ok()
            assert {entry["count"] for entry in single["packing"]} == {"1"}
            assert answers[path].items() <= oracle.get(path).ok().items()
        game = Game(oracle, oracle.post("/v1/work/claim").ok()["ticket"])
        assert game.advice(offset=0, count=1).ok() == {"bits": "1"}
        assert game.next(step=1, skip=1).ok()["size"] == "1/3"
        assert game.finish(step=2, pack=3).ok()["ratio"] == "1"


@pytest.mark.parametrize("version", [2, 3])
def test_a_database_with_variants_opens_whole(tmp_path, version):
    """The fixture of version 3 is that of version 2 after its upgrade, and has the same answers."""
    execute(tmp_path / "db", (FIXTURES / f"store-{version}.sql").read_text())
    with Oracle(db=tmp_path / "db") as oracle:
        answers = check_recorded_answers(oracle, 2)
        assert oracle.metric("advice_solve_seconds_count") == 0
        runs = oracle.get("/v1/runs").ok()["runs"]
        assert len({run["variant"] for run in runs}) == 4
        for run in filter(lambda run: run["state"] == "finished", runs):
            oracle.get(f"/v1/runs/{run['id']}/replay").ok()

        finished = Game(oracle, "b4fa58571794877038e95d0a2e2331e5")
        report = finished.finish(step=4, remove=[{"index": 2, "count": 1}], pack=1).ok()
        assert answers[f"/v1/runs/{report['id']}"].items() <= report.items()

        claim = oracle.post("/v1/work/claim", {"schemes": {"greedy": 1}}).ok()
        game = Game(oracle, claim["ticket"])
        assert game.next(step=1).ok()["size"] == "3/5"
        assert game.next(step=2, pack=1).ok()["size"] == "1/3"
        assert game.finish(step=3, remove=[{"index": 1, "count": 1}], pack=3).ok()["ratio"] == "1"
