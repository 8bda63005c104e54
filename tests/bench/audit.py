"""Measures the default audit: on the built-in schemes, or on schemes whose claims are false.

The flawed schemes are those of the files in flawed/. Each has a witness, an instance that breaks
its claim. `expect` confirms the witness, and the audit never sees it.
"""

import argparse
import json
import os
import runpy
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

FLAWED = Path(__file__).resolve().parent / "flawed"
PACKAGE = FLAWED.parents[2] / "common" / "python"


class Audit(NamedTuple):
    report: Any
    seconds: float
    cpu_seconds: float


class Flaw(NamedTuple):
    name: str
    flags: list[str]
    witness: str


def oracle(build: Path, *words: str, instance: str = "") -> Any:
    # A file of flawed schemes may lie anywhere, and still imports the sound ones.
    environment = {**os.environ, "PYTHONPATH": str(FLAWED), "PYTHONDONTWRITEBYTECODE": "1"}
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run([str(build / "bin" / "advice-oracle"), *words, "--json"],
                              input=instance, text=True, stdout=subprocess.PIPE, cwd=folder,
                              env=environment, check=False)
    # A broken claim (3) comes with a report, and so does a fault (1) that an audit met.
    if done.returncode not in (0, 1, 3) or not done.stdout:
        sys.exit(f"advice-oracle {' '.join(words)}: exit status {done.returncode}")
    return json.loads(done.stdout)


def child_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def audit(build: Path, flags: list[str], seed: int) -> Audit:
    start, cpu_start = time.monotonic(), child_seconds()
    report = oracle(build, "audit", *flags, "--seed", str(seed))
    return Audit(report, time.monotonic() - start, child_seconds() - cpu_start)


def print_heading() -> None:
    print(f"{'audit':28}{'guarantee':>12}{'violated':>10}"
          f"{'least ratio':>13}{'most items':>12}{'wall s':>9}{'CPU s':>8}")


def measure(build: Path, seeds: range, label: str, flags: list[str]) -> list[Audit]:
    audits = [audit(build, flags, seed) for seed in seeds]
    reports, seconds, cpu_seconds = zip(*audits)
    violated = sum(report["violated"] for report in reports)
    ratio = min(report["worst_ratio_decimal"] or float("inf") for report in reports)
    items = max((len(report["worst_instance"]["items"])
                 for report in reports if report["worst_instance"]), default=0)
    print(f"{label:28}{reports[0]['guarantee'] or 'none':>12}{f'{violated}/{len(seeds)}':>10}"
          f"{ratio:>13.5f}{items:>12}{max(seconds):>9.2f}{max(cpu_seconds):>8.2f}", flush=True)
    for report in reports:
        if report["fault"]:
            print(f"  seed {report['seed']} met a fault: {report['fault']['message']}", flush=True)
    return audits


def chosen(names: list[str], known: list[str]) -> list[str]:
    if unknown := [name for name in names if name not in known]:
        sys.exit(f"there is no scheme {', '.join(unknown)}; choose from {', '.join(known)}")
    return names or known


def measure_built_in(build: Path, seeds: range, names: list[str]) -> None:
    known = ["paper-delta", *(scheme["name"] for scheme in oracle(build, "schemes"))]
    names = chosen(names, known)
    print_heading()
    for name in names:
        if name == "paper-delta":
            plugin = str(build / "examples" / "paper_delta.so")
            for epsilon in ("3/10", "3/20"):
                measure(build, seeds, f"{name} {epsilon}",
                        ["--plugin", plugin, "--scheme", name, "--epsilon", epsilon])
        else:
            measure(build, seeds, name, ["--scheme", name])


def flaws_in(file: Path) -> list[Flaw]:
    flaws = []
    for scheme in runpy.run_path(str(file), run_name="flawed").values():
        if isinstance(scheme, type) and scheme.__module__ == "flawed" and hasattr(scheme, "name"):
            if not (witness := getattr(scheme, "witness", None)):
                sys.exit(f"{file}: {scheme.name} has no witness")
            items = [item if isinstance(item, str) else dict(zip(("size", "value"), item))
                     for item in witness]
            instance = {"capacity": getattr(scheme, "witness_capacity", 1), "items": items}
            flags = ["--plugin", str(file.resolve()), "--scheme", scheme.name]
            flaws.append(Flaw(scheme.name, flags, json.dumps(instance)))
    if not flaws:
        sys.exit(f"{file}: it defines no scheme")
    return flaws


def breaks_a_claim(report: Any) -> bool:
    return report["within_guarantee"] is False or report.get("within_bits") is False


def confirmed_flaws(build: Path, files: list[Path], names: list[str]) -> list[Flaw]:
    sys.path[:0] = [str(FLAWED), str(PACKAGE)]
    flaws = [flaw for file in files for flaw in flaws_in(file)]
    names = chosen(names, [flaw.name for flaw in flaws])
    flaws = [flaw for flaw in flaws if flaw.name in names]
    unproven = [name for name, flags, witness in flaws if not breaks_a_claim(
        oracle(build, "expect", "-", *flags, instance=witness))]
    if unproven:
        sys.exit(f"the witness does not break the claim of {', '.join(unproven)}")
    print(f"witnesses that break their scheme's claim: {len(flaws)}", flush=True)
    return flaws


def print_times(label: str, audits: list[Audit]) -> None:
    if audits:
        _, seconds, cpu_seconds = zip(*audits)
        print(f"{label}: median {statistics.median(seconds):.2f} s, longest {max(seconds):.2f} s; "
              f"CPU {statistics.median(cpu_seconds):.2f} s and {max(cpu_seconds):.2f} s")


def measure_flawed(build: Path, seeds: range, flaws: list[Flaw]) -> None:
    print_heading()
    rows = [(flaw.name, measure(build, seeds, flaw.name, flaw.flags)) for flaw in flaws]
    audits = [each for _, row in rows for each in row]
    found = [each for each in audits if each.report["violated"]]
    always = sum(all(each.report["violated"] for each in row) for _, row in rows)
    print(f"\nfound in {len(found)} of {len(audits)} audits ({len(found) / len(audits):.1%}); "
          f"{always} of {len(flaws)} schemes on every seed")
    for name, row in rows:
        if missed := [str(each.report["seed"]) for each in row if not each.report["violated"]]:
            print(f"missed: {name}, on seed {', '.join(missed)}")
    print_times("time to find a flaw", found)
    print_times("time to miss one", [each for each in audits if not each.report["violated"]])


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is less than 1")
    return int(text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("built-in", "flawed", "witnesses"),
                        help="the schemes to audit; 'witnesses' only confirms the flawed ones")
    parser.add_argument("--build", type=Path, default=Path("build"),
                        help="the folder that holds bin/advice-oracle (default build)")
    parser.add_argument("--seeds", type=positive, default=5, help="how many seeds (default 5)")
    parser.add_argument("--first-seed", type=positive, default=1, help="(default 1)")
    parser.add_argument("--scheme", nargs="+", action="extend", default=[], metavar="NAME",
                        help="only these schemes")
    parser.add_argument("--file", nargs="+", action="extend", type=Path,
                        help="files of flawed schemes, in place of those in flawed/")
    options = parser.parse_args()
    build = options.build.resolve()
    files = options.file or sorted(FLAWED.glob("*.py"))
    for file in build / "bin" / "advice-oracle", *files:
        if not file.is_file():
            parser.error(f"there is no file {file}")
    seeds = range(options.first_seed, options.first_seed + options.seeds)
    if options.what == "built-in":
        measure_built_in(build, seeds, options.scheme)
        return
    flaws = confirmed_flaws(build, files, options.scheme)
    if options.what == "flawed":
        measure_flawed(build, seeds, flaws)


if __name__ == "__main__":
    main()
