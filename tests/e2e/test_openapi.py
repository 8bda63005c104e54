"""docs/openapi.yaml against the route table and against real answers."""

import itertools
import re

import openapi
from programs import ROOT, instance_text
from service import Oracle


def test_it_lists_the_routes_and_fields_of_the_route_table():
    table = (ROOT / "server" / "http" / "routes.c").read_text()
    routes = {
        (method, path): [set("".join(re.findall(rf'\.{part} =\s*"([^"]*)"', rest)).split())
                         for part in ("fields", "query")]
        for method, path, rest in re.findall(r'\{"([A-Z]+)",\s*"([^"]+)",([^}]*)\}', table)
    }
    documented = {}
    for key, operation in openapi.OPERATIONS.items():
        body = operation.get("requestBody", {}).get("content", {}).get("application/json", {})
        parameters = map(openapi.follow, operation.get("parameters", []))
        documented[key] = [set(body.get("schema", {}).get("properties", [])),
                           {each["name"] for each in parameters if each["in"] == "query"}]
    assert routes == documented


def test_it_and_the_manual_list_the_codes_of_the_table_of_errors():
    table = (ROOT / "common" / "wire" / "http_status.c").read_text()
    codes = set(re.findall(r'\{"([a-z-]+)", (\d+)\}', table))
    assert len(codes) == (ROOT / "common" / "base" / "error.h").read_text().count("    ERROR_")
    assert codes == set(re.findall(r"- ([a-z-]+) # (\d+)", openapi.TEXT))
    rows = re.findall(r"^\| ([\d, ]+) \| (.*?) \|", (ROOT / "docs" / "http.md").read_text(), re.M)
    assert codes == {
        pair for statuses, names in rows
        for pair in zip(re.findall("`(.*?)`", names), itertools.cycle(statuses.split(", ")))
    }


def test_it_lists_the_variants_of_the_table(oracle):
    tables = oracle.get("/assets/tables.js").body.decode()
    names = ", ".join(re.findall(r"name: '([^']*)', copies", tables))
    assert f"Variant: {{enum: [{names}]}}" in openapi.TEXT


def test_errors_with_one_status_differ_in_their_code(oracle):
    instance = oracle.upload("1/3")
    assert [answer.json["code"] for answer in (
        oracle.post("/v1/instances", "{"),
        oracle.post("/v1/runs", {"instance": instance, "scheme": "nonsense"}),
    )] == ["bad-input", "lacks-scheme"]


def test_it_is_served(oracle):
    assert oracle.get("/openapi.yaml").body.decode() == openapi.TEXT


class CheckedOracle(Oracle):
    """Checks every answer, and notes which it has seen."""

    seen = set()

    def call(self, method, path, body=None, **options):
        answer = super().call(method, path, body, **options)
        key = openapi.operation_for(method, path)
        openapi.check_answer(key, answer)
        if answer.status < 400:
            self.seen.add((*key, str(answer.status)))
            if isinstance(body, dict):
                content = openapi.OPERATIONS[key]["requestBody"]["content"]
                openapi.validate(body, content["application/json"]["schema"])
        return answer


def play_every_way(oracle, instance):
    game = oracle.open(instance, scheme="near-optimal", params={"epsilon": "0.2"}, seed=4)
    game.get().ok()
    oracle.post(f"/v1/play/{game.ticket}/alive").ok()
    game.advice(offset=0, count=3).ok()
    game.next(step=1, skip=1, max_size="1").ok()
    game.next(step=3).problem(409)
    oracle.post(f"/v1/play/{game.ticket}/preview", {"pack": 1}).ok()
    game.next(step=2, pack=1).ok()
    game.finish(step=3, coin_flips=0).ok()
    oracle.report(game.id)
    oracle.post("/v1/comparisons", {"runs": [game.id]}).ok()
    oracle.get(f"/v1/runs/{game.id}/replay").ok()

    game = oracle.open(instance, tape="01", mode="stream")
    game.get().ok()
    assert game.get("/items").status == 200
    assert game.finish(packing=[]).ok()["ratio"] == "inf"
    oracle.get(f"/v1/runs/{game.id}/replay").ok()

    game = oracle.open(instance, scheme="01-near-optimal", by_hand=True)
    game.advice(offset=0, count=12).ok()
    game.get("/decoding").ok()
    game.finish(step=1).ok()
    oracle.get(f"/v1/runs/{game.id}/replay?labels=decoder").ok()
    oracle.post("/v1/decodings", {"scheme": "sparse"}).ok()

    oracle.order(instance, player="oracle")
    oracle.order(instance, player="oracle", scheme="exact", tape="1", flip=[40], noise="1e-9")
    assert oracle.get(f"/v1/instances/{instance}/items").status == 200
    oracle.order(instance, player="worker")
    ticket = oracle.post("/v1/work/claim").ok()["ticket"]
    oracle.post(f"/v1/play/{ticket}/abort", {"reason": "enough"}).ok()
    oracle.post("/v1/work/claim", {"wait": 0, "schemes": {"greedy": 1}}).ok()
    oracle.call("DELETE", f"/v1/runs/{game.id}").ok()
    oracle.get("/v1/requests/this-one", headers={"Idempotency-Key": "this-one"}).ok()


def test_every_documented_answer_is_real_and_has_just_its_fields():
    with CheckedOracle() as oracle:
        instance = oracle.post("/v1/instances?name=a.json", instance_text("2/3", "1/2")).ok()["id"]
        oracle.upload("2/3", "1/2")
        oracle.post("/v1/instances?pick=all", instance_text("1/7")).ok()
        oracle.post("/v1/instances", "{").problem(400)
        play_every_way(oracle, instance)
        oracle.post(f"/v1/instances/{instance}/solution", {"time_limit": 20, "gap": 0}).ok()
        for method, path in openapi.OPERATIONS:
            if method == "GET" and "{" not in path:
                assert oracle.get(path).status == 200
        assert oracle.get("/assets/main.js").status == 200
        oracle.get(f"/v1/instances/{instance}").ok()
        oracle.get(f"/v1/instances/{instance}/solution").ok()
        oracle.call("DELETE", f"/v1/instances/{instance}").ok()

    assert oracle.seen == {
        (*key, status)
        for key, operation in openapi.OPERATIONS.items()
        for status in operation["responses"]
        if status != "default"
    }
