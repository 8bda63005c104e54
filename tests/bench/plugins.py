"""One scheme, one-bit, built in and as a plug-in in C and in Python. Usage: plugins.py BUILD"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from serving import serving

BUILD = Path(sys.argv[1]).resolve()
TWINS = Path(__file__).resolve().parents[1] / "plugins/twins.py"
FORMS = {
    "built in": ["--scheme", "one-bit"],
    "C": ["--plugin", str(BUILD / "bench/one_bit.so"), "--scheme", "one-bit-copy"],
    "Python": ["--plugin", str(TWINS), "--scheme", "one-bit-twin"],
}


def timed(program: str, *words: str) -> tuple[Any, float]:
    """What it prints, and the seconds from its start to its end."""
    start = time.monotonic()
    printed = subprocess.check_output([BUILD / "bin" / f"advice-{program}", *words, "--json"])
    return json.loads(printed), time.monotonic() - start


def show(title: str, figures: list[str]) -> None:
    print(f"{title:<44}" + "".join(f"{figure:>10}" for figure in figures))


def same(reports: list[Any], key: str) -> None:
    if any(report[key] != reports[0][key] for report in reports):
        sys.exit(f"the forms of one-bit differ in their {key}")


def sweep() -> None:
    os.mkdir("small")
    for seed in range(200):
        timed("oracle", "generate", "uniform-simple", "--n", "20", "--seed", str(seed),
              "--out", f"small/{seed}.json")
    results = [timed("client", "sweep", "small", *flags, "--seeds", "5", "--out", f"{name}.csv")
               for name, flags in FORMS.items()]
    show("sweep of 20 items, runs a second",
         [f"{summary['played'] / seconds:.0f}" for summary, seconds in results])


def audit() -> None:
    results = [timed("oracle", "audit", *flags) for flags in FORMS.values()]
    same([report for report, _ in results], "highest_ratio")
    show("default audit, seconds", [f"{seconds:.2f}" for _, seconds in results])


def encode() -> None:
    """Only the last item is good, so the encoder looks at all."""
    Path("long.csv").write_text("600000\n" * (10**6 - 1) + "300000\n")
    results = [timed("oracle", "encode", "long.csv", "--format", "csv", "--capacity", "1000000",
                     *flags) for flags in FORMS.values()]
    same([report for report, _ in results], "tape")
    show("encode 10^6 items, seconds", [f"{seconds:.2f}" for _, seconds in results])


def stream() -> None:
    """The whole run is timed, in which the encoder and the decoder each look at every item."""
    figures = []
    for flags, items in zip(FORMS.values(), (10**7, 10**7, 10**6)):
        with serving(*flags[:-2]) as oracle:
            _, seconds = timed("client", "run", "--oracle", oracle.url, "--mode", "stream",
                               "--instance", oracle.long_wait(items), *flags)
        figures.append(f"{items / seconds / 1e6:.2f}")
    show("stream, million items a second", figures)


if __name__ == "__main__":
    os.environ.pop("ADVICE_ORACLE", None)
    show("one-bit", list(FORMS))
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for part in sweep, audit, encode, stream:
            part()
