"""Runs the real programs for the end-to-end tests."""

import csv
import json
import os
import random
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ADVICE_BUILD", ROOT / "build"))
ORACLE = BUILD / "bin" / "advice-oracle"
CLIENT = BUILD / "bin" / "advice-client"

ENVIRONMENT = {
    **{name: value for name, value in os.environ.items() if not name.startswith("ADVICE_")},
    # Plug-ins get this interpreter too. A version manager's wrapper takes longer than most tests.
    "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
    # A sanitizer's finding must not pass for one of the programs' own exit statuses.
    **{f"{tool}SAN_OPTIONS": "exitcode=99:halt_on_error=1" for tool in ("A", "UB", "T")},
}


def run(program, *arguments, stdin="", status=0, env=None):
    """Runs a program to its end and checks its exit status, unless that is None.

    `stdin` is text or bytes.
    """
    done = subprocess.run(
        [program, *map(str, arguments)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        env={**ENVIRONMENT, **(env or {})},
        timeout=120,
    )
    done.stdout = done.stdout.decode()
    done.stderr = done.stderr.decode(errors="replace")
    assert status in (done.returncode, None), done.stderr
    return done


def run_json(program, *arguments, **options):
    return json.loads(run(program, *arguments, "--json", **options).stdout)


def refusal(program, *arguments, status=2, **options):
    """The one line with which a program gives up."""
    done = run(program, *arguments, status=status, **options)
    assert done.stdout == "" and done.stderr.count("\n") == 1, done.stderr
    return done.stderr


def instance_text(*items, capacity=1):
    """An instance as JSON. An item is a size, or a pair of size and value."""
    pairs = [item if isinstance(item, tuple) else (item, item) for item in items]
    rows = [{"size": str(size), "value": str(value)} for size, value in pairs]
    return json.dumps({"capacity": str(capacity), "items": rows})


def expect(scheme, items, *flags, capacity=1, **options):
    return run_json(ORACLE, "expect", "-", "--scheme", scheme, *flags,
                    stdin=instance_text(*items, capacity=capacity), **options)


def cases(name):
    return json.loads((ROOT / "tests" / "cases" / name).read_text())


def data_table(name):
    """The rows of optima.tsv or formats.tsv under DATA, each with the `path` of its file."""
    folder = Path(os.environ["ADVICE_DATA"]) / "instances"
    with open(folder / name, newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    return [{**row, "path": folder / row["file"]} for row in rows]


def hard_sizes(seed=0):
    """Sizes of 60 digits, whose optimum no search proves."""
    generator = random.Random(seed)
    return [f"{generator.randrange(10**57, 10**59)}e-60" for _ in range(300)]


PYTHON_ENVIRONMENT = {"PYTHONPATH": str(ROOT / "common/python"), "ADVICE_BIN": str(ORACLE.parent),
                      "PYTHONDONTWRITEBYTECODE": "1"}


def run_python(source, **options):
    """As `python -c`, with the library at hand."""
    return run(sys.executable, "-c", f"import advicekp as akp\n{source}", env=PYTHON_ENVIRONMENT,
               **options)
