"""Assumptions, claims for one instance, and the codes for numbers of any magnitude."""

import csv
import json
from fractions import Fraction
from pathlib import Path

import pytest
from programs import BUILD, CLIENT, ORACLE, ROOT, instance_text, refusal, run, run_json
from samples import LARGE_ITEMS
from service import Oracle, Process

PYTHON = ROOT / "tests" / "plugins" / "claims.py"
THRESHOLD = ROOT / "docs" / "examples" / "density_threshold.py"
both = pytest.mark.parametrize("plugin", [PYTHON, BUILD / "tests" / "plugins" / "claims.so"],
                               ids=["python", "c"])
CLAIMS = "guarantee", "within_guarantee", "bits_claimed", "within_bits"


def command(name, scheme, *flags, plugin=PYTHON):
    return (CLIENT if name == "run" else ORACLE, name, *([] if name == "audit" else ["-"]),
            "--plugin", plugin, "--scheme", scheme, *flags)


def claims(report):
    return tuple(report[key] for key in CLAIMS)


def scheme_file(body):
    Path("mine.py").write_text("from advicekp import Scheme\nclass Mine(Scheme):\n"
                               f"    name = 'mine'\n    def decode(self, player): pass\n    {body}")
    return "mine.py"


@both
@pytest.mark.parametrize("name", ["run", "expect"])
@pytest.mark.parametrize("items, reads, expected, status", [
    (["0.6", 1], 2, ("2", True, 2, True), 0),
    (["0.6", 1], 3, ("2", True, 2, False), 3),
    ([(1, 1), (1, 4)], 0, ("4", True, 2, True), 0),
    ([(1, 1), (1, 5)], 0, ("4", False, 2, True), 3),
    ([(1, 1), (2, 999), (0, 0), (1, 100)], 0, ("6", False, 4, True), 3),
    ([(1, 1), (1, 101)], 9, (None, None, None, None), 0),
])
def test_each_claim_is_judged(plugin, name, items, reads, expected, status):
    report = run_json(*command(name, "claimer", "--param", f"reads={reads}", plugin=plugin),
                      stdin=instance_text(*items), status=status)
    assert claims(report) == expected
    assert ("outside_assumptions" in report) == (expected[0] is None)


@pytest.mark.parametrize("name", ["run", "expect", "encode"])
def test_the_text_says_what_is_claimed_or_why_nothing_is(name):
    def shown(*items, status=0):
        return run(*command(name, "claimer", "--param", "reads=2"), status=status,
                   stdin=instance_text(*items, capacity=10)).stdout

    assert "item 2 has density 1/2, and the scheme assumes density from 1 to" in shown(1, (2, 1))
    assert "item 1 has size 1/200 of the capacity, and the scheme assumes size at" in shown("0.05")
    if name == "encode":
        assert "bits claimed  at most 1\n" in shown(1)
    else:
        assert "bits claimed  at most 1 (BROKEN)" in shown(1, status=3)


@pytest.mark.parametrize("name, flags", [("run", ["--flip", 0]), ("run", ["--tape", 1]),
                                         ("expect", ["--tape", 1]), ("expect", ["--errors", 1])])
def test_nothing_is_claimed_on_a_wrong_tape(name, flags):
    report = run_json(*command(name, "claimer", "--param", "reads=2", *flags),
                      stdin=instance_text(1))
    assert claims(report) == (None, None, None, None)


def test_a_randomized_scheme_claims_its_ratio_in_expectation_and_its_bits_always():
    items = instance_text(1)
    assert claims(run_json(*command("run", "rarely-reads"), stdin=items)) == ("3/2", None, 0, True)
    expected = run_json(*command("expect", "rarely-reads"), stdin=items, status=3)
    assert claims(expected) == ("3/2", True, 0, False)


@both
def test_the_lists_show_the_assumptions(plugin):
    listed = run_json(ORACLE, "schemes", "--plugin", plugin)
    with Oracle("--plugin", plugin) as oracle:
        assert oracle.get("/v1/schemes").ok() == listed
    by_name = {scheme["name"]: scheme for scheme in listed}
    assert by_name["claimer"]["assumes"] == {"size": ["1/100", None], "density": ["1", "100"]}
    assert by_name["numbers"]["assumes"] is None
    silent = {name for name, scheme in by_name.items() if scheme["claims_only"]}
    assert silent == {"focus", "claimer", "additive", "rarely-reads"} & set(by_name)
    assert not any(by_name[name]["advice"] for name in silent)
    assert ("assumes: size at least 1/100 of the capacity, density from 1 to 100"
            in run(ORACLE, "schemes", "--plugin", plugin).stdout)


@pytest.mark.parametrize("body, status, message", [
    ("assumes = {'weight': (1, 2)}", 2, "size, value or density, not for 'weight'"),
    ("assumes = {'value': (2, 1)}", 2, "no value is at least 2 and at most 1"),
    ("assumes = {'size': 0.5}", 2, "assumes must be like"),
    ("assumes = {'size': (None, 1/3)}", 2, "must be exact"),
    ("def encode(self, oracle): oracle.claim(ratio='1/2')", 1, "and at least 1"),
    ("def encode(self, oracle): oracle.claim(ratio=4/3)", 1, "a ratio must be exact"),
    ("def encode(self, oracle): oracle.claim(bits=-1)", 1, "cannot be negative"),
    ("def encode(self, oracle): oracle.write_number('x', 0, 4)", 1, "must be positive"),
    ("def encode(self, oracle): oracle.write_number('x', 1, 2**70)", 1, "past the limit"),
    ("claims_only = True\n    def encode(self, oracle): oracle.write_bit('b', 1)", 1,
     "set the scheme's claims_only to false"),
])
def test_a_wrong_claim_is_refused(body, status, message):
    done = run(ORACLE, "encode", "-", "--scheme", scheme_file(body), stdin="1", status=status)
    assert message in done.stderr


def test_a_script_assumes_and_claims_by_the_protocol():
    Path("raw.sh").write_text("""#!/bin/sh
while read -r job <&3; do
    case $job in
    *'"describe"'*) echo '{"call":"done","schemes":[{"name":"raw","claims_only":true,
        "assumes":{"value":[null,"5"]}}]}' | tr -d '\\n'; echo ;;
    *'"encode"'*) echo '{"call":"claim","ratio":"7","bits":"1e30"}'; echo '{"call":"done"}' ;;
    *) echo '{"call":"done"}' ;;
    esac >&3
done
""")
    Path("raw.sh").chmod(0o755)
    playing = CLIENT, "run", "-", "--scheme", "./raw.sh"
    assert claims(run_json(*playing, stdin=instance_text(1), status=3)) == (
        "7", False, 2**53 - 1, True)
    assert "value 6" in run_json(*playing, stdin=instance_text((1, 6)))["outside_assumptions"]


def test_a_sweep_judges_the_bits_and_resumes():
    Path("one.json").write_text(instance_text(1))
    Path("two.json").write_text(instance_text(1, 1))
    sweep = (CLIENT, "sweep", "one.json", "two.json", "--plugin", PYTHON, "--scheme", "claimer",
             "--param", "reads=2", "--out", "rows.csv")
    for _ in range(2):
        assert "bound on the bits" in run(*sweep, status=3).stderr
        with open("rows.csv") as rows:
            assert [(row["bits_claimed"], row["within_bits"]) for row in csv.DictReader(rows)] == [
                ("1", "FALSE"), ("2", "TRUE")]


def test_a_summary_gives_the_highest_guarantee():
    Path("a.json").write_text(instance_text((1, 1), (1, 2)))
    Path("b.json").write_text(instance_text(1))
    summary = run_json(CLIENT, "sweep", "a.json", "b.json", "--scheme=best-item", "--out=c.csv")
    assert summary["schemes"][0]["guarantee"] == "16911/10000"
    with open("c.csv") as rows:
        assert [row["guarantee"] for row in csv.DictReader(rows)] == ["16911/10000", "3/2"]


def test_a_workers_run_is_judged_by_the_oracles_claims():
    with Oracle("--plugin", PYTHON) as oracle, Process(
            CLIENT, "worker", "--oracle", oracle.url, "--plugin", PYTHON):
        order = oracle.order(oracle.upload((1, 1), (1, 2)), scheme="claimer", player="worker",
                             params={"reads": "3"})
        assert claims(oracle.ended(order["id"])) == ("4", True, 2, False)


# The claims differ in the ratio, the bits and the assumptions, but not the tape or the first item.
HIDDEN = [[1], [1, (1, 7), (1, 9)], [1, (1, 500)]]


@pytest.mark.parametrize("ending", ["finish", "abort"])
def test_no_answer_before_the_end_depends_on_the_claim(ending):
    transcripts, reports = [], []
    with Oracle("--plugin", PYTHON) as oracle:
        for items in HIDDEN:
            game = oracle.open(oracle.upload(*items), scheme="claimer")
            answers = [
                game.get(), game.get("/items"), game.next(step=1), game.next(step=9),
                game.advice(offset=0, count=1), game.advice(offset=1, count=1),
                game.advice(offset=2, count=5), game.advice(offset=99, count=1),
                game.next(step=2, pack="2"), game.finish(step=2, pack="2"), game.get(),
                oracle.get(f"/v1/runs/{game.id}/replay"), oracle.get("/v1/schemes"),
            ]
            seen = json.dumps([oracle.report(game.id), oracle.get("/v1/runs?state=open").ok()])
            assert not any(key in seen for key in [*CLAIMS, "outside"])
            if ending == "abort":
                answers += [game.abort(reason="enough"), game.get()]
            else:
                game.finish(step=2, pack="1").ok()
                reports.append(claims(oracle.report(game.id)))
            assert [answer.status for answer in answers[2:7:2]] == [200] * 3
            transcripts.append([(answer.status, answer.body) for answer in answers])
    assert transcripts[0] == transcripts[1] == transcripts[2]
    assert ending == "abort" or reports == [
        ("2", True, 1, False), ("5", False, 3, False), (None, None, None, None)]


def delta_code(x):
    length = f"{x.bit_length():b}"
    return "0" * (len(length) - 1) + length + f"{x:b}"[1:]


@both
def test_a_number_comes_back_rounded_down(plugin):
    samples = [(Fraction(1), 0), (1 - Fraction(1, 10**30), 5), (Fraction(10**400, 3), 70),
               (Fraction(7, 10**400), 1)]
    for x, places in samples:
        exponent = next(e for e in range(1400, -1400, -1) if Fraction(2)**e <= x)
        unit = Fraction(2)**(exponent - places)
        report = run_json(*command("run", "numbers", "--param", f"x={x}", "--param",
                                   f"places={places}", "--param", f"rounded={x // unit * unit}",
                                   plugin=plugin), stdin=instance_text(1))
        assert report["gain"] == "1"
        assert report["advice"] == (
            delta_code(2 * exponent + 1 if exponent >= 0 else -2 * exponent) + f"{x // unit:b}"[1:]
            + delta_code(2**70 + 1) + f"{2**70 + 1:072b}")
    fields = run_json(*command("encode", "numbers", "--param", "x=0.3", plugin=plugin), stdin="1")
    assert [field["value"] for field in fields["fields"]] == ["19/64", *[str(2**70 + 1)] * 2]


@both
@pytest.mark.parametrize("tape, message", [
    (delta_code(2**40), "a number where the tape has none"),
    ("10000", "a delta code where the tape has none"),
])
def test_a_wrong_tape_names_no_number_that_fills_the_memory(plugin, tape, message):
    report = run_json(*command("run", "numbers", "--tape", tape, plugin=plugin), stdin="1")
    assert message in report["broken_rule"]


@pytest.mark.parametrize("constant, ratio, status", [("1/2", "2", 0), ("2/5", "5/3", 3)])
def test_an_additive_constant_is_claimed_as_a_ratio(constant, ratio, status):
    report = run_json(*command("run", "additive", "--param", f"constant={constant}"),
                      stdin=instance_text("0.55", 1), status=status)
    assert report["guarantee"] == ratio


def test_an_audit_judges_each_instance_by_its_own_ratio():
    audit = command("audit", "predicted", *LARGE_ITEMS, "--grid", 13, "--length", 2, "--param")
    kept = run_json(*audit, "power=1")
    assert not kept["violated"] and kept["guarantee_varies"]
    broken = run_json(*audit, "power=0", status=3)
    assert broken["violated"] and Fraction(broken["worst_ratio"]) > Fraction(broken["guarantee"])
    again = run_json(*command("run", "predicted", "--param", "power=0"), status=3,
                     stdin=json.dumps(broken["worst_instance"]))
    assert claims(again) == claims(broken)


def test_an_audit_finds_a_broken_bound_on_the_bits():
    found = run_json(*command("audit", "short-index", "--trials", 400, "--assume", "size=1.."),
                     status=3)
    assert found["violated"] and claims(found) == (None, None, 6, False)
    assert found["advice_bits"] == 8 and len(found["worst_instance"]["items"]) == 8


def test_an_audit_that_too_many_bits_end_does_not_vouch_for_the_ratio():
    text = run(*command("audit", "claimer", "--param", "reads=2", "--grid", 1,
                        plugin=BUILD / "tests" / "plugins" / "claims.so"), status=3).stdout
    assert "2 (not judged: too many bits ended the audit)" in text and "at most 1 (BROKEN)" in text


def test_a_claim_that_needs_earlier_runs_is_no_counterexample():
    file = scheme_file("seen = []\n    def encode(self, oracle):\n"
                       "        oracle.claim(ratio=2 if self.seen else 'inf'); self.seen.append(1)")
    report = run_json(ORACLE, "audit", "--scheme", file, "--grid", 2, "--timeout", 60, status=1)
    assert not report["violated"] and "claims or reads differently" in report["fault"]["message"]


def test_an_audit_of_the_threshold_algorithm_stays_inside_its_assumptions():
    flags = "--param", "s=1/10", "--param", "U=10"
    kept = run_json(ORACLE, "audit", "--scheme", THRESHOLD, *flags, "--grid", 10, "--length", 11)
    assert kept["assumes"] == {"size": [None, "1/10"], "density": ["1", "10"]}
    assert 2 < kept["highest_ratio_decimal"] <= Fraction(kept["guarantee"]) == Fraction("6.4")

    Path("bold.py").write_text(THRESHOLD.read_text() + "\nDensityThreshold.guarantee = 2\n")
    broken = run_json(ORACLE, "audit", "--scheme", "bold.py", *flags, "--trials", 10,
                      "--assume", "size=1/10..", status=3)
    capacity = Fraction(broken["worst_instance"]["capacity"])
    for item in broken["worst_instance"]["items"]:
        size, value = Fraction(item["size"]), Fraction(item["value"])
        assert size <= capacity / 10 and 1 <= value / size <= 10
    assert "contradicts" in refusal(ORACLE, "audit", "--scheme", THRESHOLD, "--assume", "size=1..")
