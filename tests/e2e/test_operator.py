"""The operator's routes."""

import hashlib
from concurrent.futures import ThreadPoolExecutor

import pytest
from programs import cases, instance_text
from service import Oracle


def test_the_id_is_a_hash_of_the_content_as_parsed(oracle):
    first = oracle.post("/v1/instances?name=a.json", instance_text(("0.250", 3), "9", capacity=7))
    again = oracle.post("/v1/instances?capacity=14/2", "Value;Size\r\n3;1/4\r\n9;9.0")
    assert (first.status, again.status) == (201, 200)
    stored = oracle.get(f"/v1/instances/{first.json['id']}").ok()
    for answer, form in (first, "json"), (again, "csv"):
        assert answer.json == {**stored, "format": form, "notes": [], "instances_in_file": 1}
    assert first.json["id"] == hashlib.sha256(b"7\n1/4 3\n9 9\n").hexdigest()
    assert [first.json[key] for key in ("items", "capacity", "simple", "oversized", "name")] == [
        2, "7", True, 1, "a.json"
    ]


def test_an_instance_keeps_the_first_name_that_it_is_given(oracle):
    for query, status, name in [("", 201, None), ("?name=", 200, None), ("?name=a", 200, "a"),
                                ("?name=b", 200, "a"), ("", 200, "a")]:
        answer = oracle.post(f"/v1/instances{query}", instance_text("17/59"))
        assert (answer.status, answer.json["name"]) == (status, name)
        assert oracle.order(answer.json["id"], player="oracle")["instance_name"] == name


def test_no_guarantee_is_claimed_for_a_play_by_hand(oracle):
    order = {"instance": oracle.upload("2/3"), "scheme": "one-bit"}
    for by_hand, claim in (True, [True, None, None]), (False, [None, "3/2", False]):
        report = oracle.open(**order, by_hand=by_hand).finish(step=1).ok()
        assert [report.get(key) for key in ("by_hand", "guarantee", "within_guarantee")] == claim
    assert "true or false" in oracle.post("/v1/runs", {**order, "by_hand": 1}).problem(400)
    order.update(by_hand=True, player="oracle")
    assert "only the caller" in oracle.post("/v1/runs", order).problem(400)


def test_one_or_all_of_a_files_instances_are_stored(tmp_path):
    sizes = [[f"1/{k}"] * (5000 if k == 700 else 1) for k in [*range(2, 1502), 2]]
    text = "\n".join(instance_text(*each) for each in sizes)
    ids = [hashlib.sha256(("1\n" + "".join(f"{s} {s}\n" for s in each)).encode()).hexdigest()
           for each in sizes]
    with Oracle(db=tmp_path / "db") as oracle:
        assert "1501 instances" in oracle.post("/v1/instances", text).problem(400)
        one = oracle.post("/v1/instances?name=f&pick=3", text).ok()
        assert (one["id"], one["name"], one["instances_in_file"]) == (ids[2], "f#3", 1501)
        first, again = (oracle.post("/v1/instances?name=g&pick=all", text) for _ in range(2))
        assert (first.status, again.status, first.json) == (201, 200, again.json)
        assert [each["id"] for each in first.json["instances"]] == ids
        assert [each["name"] for each in first.json["instances"][1:4]] == ["g#2", "f#3", "g#4"]
        oracle.kill()
    with Oracle(db=tmp_path / "db") as oracle:
        assert oracle.get("/v1/instances").ok()["total"] == 1500
        assert oracle.order(ids[-2], player="oracle")["gain"] == "1"
        alone = oracle.post("/v1/instances?name=h&pick=all", instance_text("2/3")).ok()
        assert [each["name"] for each in alone["instances"]] == ["h"]


def test_an_unknown_query_parameter_is_refused(oracle):
    detail = oracle.post("/v1/instances?capacty=5", "1/2").problem(400)
    assert "'capacty'" in detail and "format capacity name pick" in detail
    assert "takes none" in oracle.get("/v1/schemes?limit").problem(400)
    assert oracle.get("/v1/runs?&limit=1&").status == oracle.get("/?from=a-link").status == 200


@pytest.mark.parametrize("case", cases("schemes.json"), ids=lambda case: case["name"])
def test_runs_in_the_oracle_match_the_independent_model(oracle, case):
    instance = oracle.post("/v1/instances", case["instance"]).ok()["id"]
    assert oracle.get(f"/v1/instances/{instance}/solution").ok()["optimum"] == case["optimum"]
    for scheme, gain in case["gain"].items():
        report = oracle.order(instance, scheme=scheme, player="oracle")
        assert (report["state"], report["mode"], report["gain"]) == ("finished", "local", gain)
        assert report["ticket"] is None


@pytest.mark.parametrize("order, status, cause", [
    ({"instance": None}, 400, "instance is missing"),
    ({"instance": "f" * 64}, 404, "no instance"),
    ({"instance": "f" * 500}, 404, "no instance"),
    ({"scheme": "psychic"}, 400, "near-optimal"),
    ({"scheme": 7}, 400, "must be a string"),
    ({"params": {"epsilon": 0}}, 400, "(0, inf)"),
    ({"params": {"epsilon": 0.1}}, 400, "exact"),
    ({"params": {"delta": "1"}}, 400, "it takes epsilon"),
    ({"params": []}, 400, "object"),
    ({"tape": "012"}, 400, "offset 2"),
    ({"tape": "0" * (2**20 + 1)}, 413, "limit"),
    ({"tape": "0", "params": {"epsilon": 1}}, 400, "params need a scheme"),
    ({"flip": 1}, 400, "flip must list offsets"),
    ({"flip": [1, 1]}, 400, "each at most once"),
    ({"flip": [-1]}, 400, "from 0 to 1048575"),
    ({"flip": [2**20]}, 400, "from 0 to 1048575"),
    ({"flip": ["1"]}, 400, "flip must list offsets"),
    ({"noise": "3/2"}, 400, "3/2 is above 1"),
    ({"tape": "0", "player": "oracle"}, 400, "caller"),
    ({"mode": "fast"}, 400, "lockstep or stream"),
    ({"player": "me"}, 400, "caller, worker or oracle"),
    ({"player": "worker", "mode": "stream"}, 400, "lockstep"),
    ({"seed": -1}, 400, "seed"),
    ({"plugin": "evil.so"}, 400, "unknown field"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_bad_order_makes_no_run(oracle, order, status, cause):
    before = oracle.get("/v1/runs").ok()["total"]
    answer = oracle.post("/v1/runs", {"instance": oracle.upload("1/2"), **order})
    assert cause in answer.problem(status)
    assert oracle.get("/v1/runs").ok()["total"] == before


def test_bad_requests_get_problem_documents(oracle):
    for body in "{", "[]", '{"seed": 1, "seed": 2}', b"\xff", "[" * 10**5:
        assert "JSON" in oracle.post("/v1/runs", body).problem(400)
    assert "item 1" in oracle.post("/v1/runs", {"instance": oracle.upload((0, 1))}).problem(400)
    assert "route" in oracle.get("/v2/runs").problem(404)
    assert "no run" in oracle.get("/v1/runs/%ff").problem(404)
    for query in "limit=0", "limit=1001", "offset=-1", "state=done":
        assert query.split("=")[0] in oracle.get(f"/v1/runs?{query}").problem(400)
    wrong = oracle.call("PUT", "/v1/runs")
    assert wrong.problem(405) and wrong.headers["Allow"] == "POST, GET"


@pytest.mark.threads
def test_an_idempotency_key_makes_one_run(oracle):
    instance = oracle.upload("1/11")
    key = {"Idempotency-Key": "once"}
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(
            lambda _: oracle.post("/v1/runs", {"instance": instance}, headers=key).ok(), range(16)
        ))
    assert len({(answer["id"], answer["ticket"]) for answer in answers}) == 1
    assert oracle.get(f"/v1/runs?instance={instance}").ok()["total"] == 1
    other = oracle.post("/v1/runs", {"instance": instance, "seed": 1}, headers=key)
    assert "another request" in other.problem(422)


def test_deleting_waits_for_runs_and_keeps_their_reports(oracle):
    instance = oracle.upload("1/13")
    game = oracle.open(instance)
    assert "in use" in oracle.call("DELETE", f"/v1/instances/{instance}").problem(409)
    report = game.finish(step=1).ok()
    oracle.call("DELETE", f"/v1/instances/{instance}").ok()
    for method, rest in ("GET", ""), ("GET", "/solution"), ("DELETE", ""):
        assert instance[:8] in oracle.call(method, f"/v1/instances/{instance}{rest}").problem(404)
    assert oracle.report(game.id) == report
    assert oracle.upload("1/13") == instance


def test_lists_are_paged_newest_first_and_metrics_count():
    with Oracle() as oracle:
        instances = [oracle.upload(f"1/{k}") for k in range(2, 7)]
        runs = [oracle.order(each, scheme="one-bit", player="oracle")["id"] for each in instances]
        for key, made in ("instances", instances), ("runs", runs):
            listed, offset = [], 0
            while offset is not None:
                page = oracle.get(f"/v1/{key}?limit=2&offset={offset}").ok()
                assert page["total"] == 5 and 1 <= len(page[key]) <= 2
                listed += [entry["id"] for entry in page[key]]
                offset = page["next_offset"]
            assert listed == made[::-1]

        game = oracle.open(instances[0])
        assert [run["id"] for run in oracle.get("/v1/runs?state=open").ok()["runs"]] == [game.id]
        assert oracle.metric('advice_runs_total{scheme="one-bit",state="finished"}') == 5
        assert oracle.metric('advice_bits_total{scheme="one-bit"}') == 5
        assert oracle.metric('advice_tape_read_total{scheme="one-bit"}') == 5
        assert oracle.metric('advice_solve_seconds_bucket{le="+Inf"}') == 5
        assert oracle.metric('advice_request_seconds_count{route="/v1/runs",status="201"}') == 6
        assert oracle.metric("advice_open_runs") == 1
