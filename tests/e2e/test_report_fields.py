"""What is written by hand about a run's report agrees with the table of its fields."""

import re

import openapi
from programs import ROOT

TABLE = (ROOT / "common" / "wire" / "report_fields.h").read_text().replace("\\\n", "")
FIELDS = [
    {"name": name, "kind": kind, "sweep": int(sweep), "page": int(page), "rest": rest}
    for name, kind, sweep, page, rest
    in re.findall(r'ROW\(\w+,\s+"(\w+)",\s+(\w+),\s+(\d+),\s+(\d+),([^)]*)\)', TABLE)
]
JSON_TYPES = {"TEXT": "string", "BITS": "string", "TRUTH": "boolean", "COUNT": "integer",
              "EXACT": "string", "RATIO": "string", "REAL": "number", "PARAMS": "object",
              "COPIES": "array", "LIST": "array"}


def flagged(flag):
    return {field["name"] for field in FIELDS if flag in field["rest"]}


NAMES = {field["name"] for field in FIELDS}
OVER_HTTP = NAMES - flagged("CSV_ONLY") - flagged("CLIENT_ADDS")


def json_type(schema):
    """Of the schema's values other than null."""
    schema = openapi.follow(schema.get("oneOf", [schema])[0])
    if "type" not in schema:
        return "boolean" if schema.get("const") is True else "string"
    return schema["type"] if isinstance(schema["type"], str) else schema["type"][0]


def names_in_table(page, heading):
    """Those in the first column of the table under the heading."""
    section = (ROOT / "docs" / page).read_text().split(f"## {heading}\n")[1].split("\n## ")[0]
    return set(re.findall(r"`(\w+)`", " ".join(re.findall(r"^\|[^|]*", section, re.M))))


def test_openapi_has_each_field_with_its_type():
    """Other tests hold the oracle's real answers to that schema."""
    listed = openapi.DOCUMENT["components"]["schemas"]["Run"]["properties"]
    assert {name: json_type(schema) for name, schema in listed.items()} == {
        field["name"]: JSON_TYPES[field["kind"]] for field in FIELDS if field["name"] in OVER_HTTP}


def test_the_manual_explains_each_field():
    never_from_the_client = {"ticket", "state", "reason", "by_hand"}
    assert names_in_table("run.md", "The report") == (
        NAMES - flagged("CSV_ONLY") - never_from_the_client)
    assert names_in_table("sweep.md", "The CSV") == {f["name"] for f in FIELDS if f["sweep"]}


def test_columns_have_no_gap_and_no_clash():
    sweep = [f["sweep"] for f in FIELDS] + [
        f["sweep"] + 1 for f in FIELDS if f["name"] in flagged("PLOTTED")]
    for columns in sweep, [field["page"] for field in FIELDS]:
        taken = sorted(filter(None, columns))
        assert taken == list(range(1, len(taken) + 1)) != []


def test_a_column_that_old_files_lack_may_be_empty():
    old = (ROOT / "tests" / "fixtures" / "sweep-1.csv").read_text().splitlines()[0].split(",")
    added = {field["name"] for field in FIELDS if field["sweep"]} - set(old)
    assert added - flagged("OPTIONAL") - flagged(".fallback") == {"scheme_build"}
