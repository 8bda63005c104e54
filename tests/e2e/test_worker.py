"""Queued runs, their claims and attempts, and `advice-client worker`."""

import json
from contextlib import ExitStack

import pytest
from programs import CLIENT, refusal
from proxy import DROP, Proxy, first_time
from service import Game, Oracle, Process, eventually

pytestmark = pytest.mark.threads


def claim(oracle):
    return Game(oracle, oracle.post("/v1/work/claim").ok()["ticket"])


def test_workers_finish_each_run_once_and_log_its_bits():
    with Oracle() as oracle, ExitStack() as stack:
        workers = [stack.enter_context(Process(CLIENT, "worker", "--oracle", oracle.url))
                   for _ in range(3)]
        orders = [oracle.order(oracle.upload("0.6", f"1/{k}"), player="worker")
                  for k in range(2, 32)]
        assert {order["ticket"] for order in orders} == {None}
        reports = {order["id"]: oracle.reached(order["id"], "finished") for order in orders}
        lines = []
        for worker in workers:
            eventually(worker.log)
            worker.stop()
            lines += [json.loads(line) for line in worker.process.stdout]
    assert sorted(line["id"] for line in lines) == sorted(reports)
    for line in lines:
        report = reports[line["id"]]
        assert (line["advice_bits"], line["advice"]) == (report["advice_bits"], report["advice"])
        assert (report["attempts"], report["within_guarantee"]) == (1, True)


def test_a_silent_workers_run_starts_again_under_a_new_ticket():
    with Oracle("--worker-timeout", 1) as oracle:
        run = oracle.order(oracle.upload("1/3", "1/4"), scheme="one-bit", player="worker")["id"]
        unused = claim(oracle)
        assert oracle.reached(run, "queued")["attempts"] == 0
        silent = claim(oracle)
        silent.advice(offset=0, count=9).ok()
        silent.next(step=1).ok()
        silent.next(step=2, pack=1).ok()
        assert oracle.reached(run, "queued")["attempts"] == 1
        with Process(CLIENT, "worker", "--oracle", oracle.url) as worker:
            line = json.loads(worker.process.stdout.readline())
        for stale in unused, silent:
            assert "queued again" in stale.finish(step=3).problem(404)
        report = oracle.report(run)
    assert (report["attempts"], report["advice_bits"], report["gain"]) == (2, 1, "1")
    assert "may have seen items" in line["note"]


def test_a_line_tells_of_both_another_build_and_an_earlier_attempt(tmp_path):
    ours, theirs = tmp_path / "ours.py", tmp_path / "theirs.py"
    ours.write_text("import advicekp\nclass Mine(advicekp.Scheme):\n"
                    "    name, decoder = 'mine', 'greedy'\n")
    theirs.write_text(f"{ours.read_text()}# edited\n")
    with Oracle("--plugin", theirs, "--worker-timeout", 1) as oracle:
        run = oracle.order(oracle.upload("1/3"), scheme="mine", player="worker")["id"]
        claim(oracle).next(step=1).ok()
        oracle.reached(run, "queued")
        with Process(CLIENT, "worker", "--oracle", oracle.url, "--plugin", ours) as worker:
            line = json.loads(worker.process.stdout.readline())
        assert line["worker_build"] not in ("", oracle.report(run)["scheme_build"])
    assert "another build" in line["note"] and "may have seen items" in line["note"]


def test_attempts_are_bounded():
    with Oracle("--worker-timeout", 0.5, "--max-attempts", 2) as oracle:
        run = oracle.order(oracle.upload("1/3"), player="worker")["id"]
        while oracle.report(run)["state"] != "failed":
            if claimed := oracle.post("/v1/work/claim", {"wait": 0.1}).ok():
                Game(oracle, claimed["ticket"]).get()
        assert oracle.report(run)["attempts"] == 2
        assert "2 attempts" in oracle.report(run)["reason"]


def test_a_worker_outlasts_a_restart_and_open_runs_are_queued_again(tmp_path):
    with Oracle(db=tmp_path / "db") as first:
        run = first.order(first.upload("1/3"), player="worker")["id"]
        claim(first).next(step=1).ok()
        with Process(CLIENT, "worker", "--oracle", first.url) as worker:
            first.order(first.upload("1/4"), player="worker")
            assert json.loads(worker.process.stdout.readline())["gain"] == "1"
            first.kill()
            with Oracle(db=tmp_path / "db", port=first.port) as second:
                assert second.reached(run, "finished")["attempts"] == 2


def test_a_worker_behind_a_proxy_that_drops_answers():
    with Oracle("--worker-timeout", 2) as oracle, Proxy(oracle, first_time(DROP)) as proxy:
        instance = oracle.upload("0.6", "0.3", "0.35")
        run = oracle.order(instance, player="worker")["id"]
        with Process(CLIENT, "worker", "--oracle", proxy.url):
            report = oracle.reached(run, "finished")
        local = oracle.order(instance, player="oracle")
    assert report["attempts"] == 1
    assert (report["reads"], report["packing"]) == (local["reads"], local["packing"])


def test_a_claim_gets_only_the_schemes_and_versions_that_it_lists():
    with Oracle() as oracle:
        for scheme in "one-bit", "greedy":
            oracle.order(oracle.upload("1/3"), scheme=scheme, player="worker")
        for schemes in {}, {"one-bit": 2, "exact": 1}:
            assert oracle.post("/v1/work/claim", {"wait": 0, "schemes": schemes}).status == 204
        assert oracle.log().count('"worker_version":2') == 1
        ticket = oracle.post("/v1/work/claim", {"schemes": {"greedy": 1}}).ok()["ticket"]
        assert Game(oracle, ticket).get().ok()["scheme"] == "greedy"
        for schemes in ["greedy"], {"greedy": "1"}:
            assert "a version" in oracle.post("/v1/work/claim", {"schemes": schemes}).problem(400)


@pytest.mark.parametrize("abort", [
    {"code": "lacks-scheme", "reason": "in any words"},
    # Workers released before errors had codes send just these.
    {"reason": "unknown scheme 'one-bit': advice-client knows greedy, and --plugin adds more"},
    {"reason": "the oracle has version 1 of the scheme 'one-bit', and the client version 2; give"},
])
def test_a_worker_hands_back_what_it_lacks(abort):
    with Oracle() as oracle:
        runs = [oracle.order(oracle.upload("1/3"), scheme=scheme, player="worker")["id"]
                for scheme in ("one-bit", "one-bit", "greedy")]
        game = claim(oracle)
        game.get().ok()
        assert game.abort(**abort).ok()["state"] == "queued"
        assert claim(oracle).get().ok()["scheme"] == "greedy"
        with Process(CLIENT, "worker", "--oracle", oracle.url):
            assert [oracle.reached(run, "finished")["attempts"] for run in runs[:2]] == [1, 1]


@pytest.mark.parametrize("code", ["crash", "of-a-later-release"])
def test_words_do_not_count_beside_a_code(code):
    with Oracle() as oracle:
        oracle.order(oracle.upload("1/3"), player="worker")
        assert claim(oracle).abort(code=code, reason="unknown scheme 'x'").ok()["state"] == "failed"


def test_a_worker_that_has_seen_an_item_cannot_hand_the_run_back():
    with Oracle() as oracle:
        oracle.order(oracle.upload("1/3"), player="worker")
        game = claim(oracle)
        game.next(step=1).ok()
        assert game.abort(code="lacks-scheme").ok()["state"] == "failed"


@pytest.mark.parametrize("unknown_field, state", [(b'"none"', "queued"), (b'"code"', "failed")])
def test_a_worker_aborts_with_a_code_unless_the_oracle_refuses_it(unknown_field, state):
    """The relay renames the scheme in the briefing, so that the worker lacks it. It also changes
    the worker's words, which leaves the oracle only the code to go by."""
    answers = []

    def rewrite(body):
        return body.replace(unknown_field, b'"edoc"').replace(b"unknown", b"strange")

    def meddle(path, body, answer):
        if path.endswith("/abort"):
            answers.append(json.loads(answer))
        return answer.replace(b'"one-bit"', b'"two-bit"')

    with Oracle() as oracle, Proxy(oracle, meddle, rewrite) as proxy, \
            Process(CLIENT, "worker", "--oracle", proxy.url):
        oracle.order(oracle.upload("1/3"), scheme="one-bit", player="worker")
        eventually(lambda: any(answer.get("state") == state for answer in answers))


def test_what_a_connection_lacks_lapses():
    with Oracle("--worker-timeout", 1) as oracle:
        oracle.order(oracle.upload("1/3"), player="worker")
        eventually(lambda: claim(oracle).abort(reason="unknown scheme 'x'").status == 200)
        eventually(lambda: oracle.post("/v1/work/claim", {"wait": 0.1}).status == 200)


def test_a_wrong_tape_goes_only_to_a_worker_that_lists_its_schemes():
    with Oracle() as oracle:
        for wrong in {"tape": "1"}, {"flip": [0]}, {"noise": "1/2"}:
            oracle.order(oracle.upload("1/3"), scheme="greedy", player="worker", **wrong)
            assert oracle.post("/v1/work/claim", {"wait": 0}).status == 204
            assert oracle.post("/v1/work/claim", {"schemes": {"greedy": 1}}).status == 200


def test_runs_too_large_for_a_smaller_budget_stay_queued_and_hold_up_no_other(tmp_path):
    with Oracle(db=tmp_path / "db") as oracle:
        small = oracle.upload("1/3")
        long = oracle.post("/v1/instances", b"1\n" + b"1/2\n" * 1_100_000).ok()["id"]
        large = [oracle.order(small, scheme="greedy", player="worker", flip=list(range(400_000))),
                 oracle.order(long, scheme="greedy", player="worker")]
        last = oracle.order(small, player="worker")
    with Oracle("--max-memory-mib", 64, db=tmp_path / "db") as oracle, \
            Process(CLIENT, "worker", "--oracle", oracle.url):
        oracle.reached(last["id"], "finished")
        assert oracle.get("/v1/runs?state=queued").ok()["total"] == 2
        assert all(each["id"] in oracle.log() for each in large)


def test_a_worker_serves_an_oracle_that_takes_no_list_of_schemes():
    """The first release refuses the field, as it does any that it does not know."""
    def rename(body):
        return body.replace(b'"schemes"', b'"unknown"')

    with Oracle() as oracle, Proxy(oracle, rewrite=rename) as proxy, \
            Process(CLIENT, "worker", "--oracle", proxy.url):
        for _ in range(2):
            oracle.reached(oracle.order(oracle.upload("1/3"), player="worker")["id"], "finished")
        assert sum(b'"unknown"' in body for _, _, body in proxy.requests) == 1


def test_a_worker_still_lists_its_schemes_to_an_oracle_that_takes_no_variants():
    def rename(body):
        """The refusal then names the field, and the body keeps its length."""
        return body.replace(b'"variants":["unbounded"', b'"\'variants\'":["unbound"')

    with Oracle() as oracle, Proxy(oracle, rewrite=rename) as proxy, \
            Process(CLIENT, "worker", "--oracle", proxy.url):
        order = oracle.order(oracle.upload("1/3"), variant="0-1", player="worker")
        oracle.reached(order["id"], "finished")
        assert sum(b"variants" in body for _, _, body in proxy.requests) == 1


def test_a_worker_needs_an_oracle():
    assert "--oracle" in refusal(CLIENT, "worker")


def test_a_worker_stops_at_what_waiting_cannot_cure(oracle):
    for command in ["worker"], ["run", "--instance", "abc"]:
        assert "/v1' leads nowhere" in refusal(CLIENT, *command, "--oracle", f"{oracle.url}/v1")
    run = oracle.order(oracle.upload("1/3"), player="worker")["id"]
    with Process("sh", "-c", 'exec "$@" >/dev/full', "sh",
                 CLIENT, "worker", "--oracle", oracle.url) as worker:
        assert worker.process.wait(timeout=60) == 1
        assert f"cannot write the line of run {run}: No space" in worker.log()
