"""Runs each result of the paper, those beyond it, and its comparison with the 0-1 problem.

Usage: reproduce.py [BUILD], where BUILD is the folder of the build; by default "build".

An upper bound is met by an audit's worst ratio, and a lower bound by the exact value of the paper's
family, which nears it as epsilon shrinks or n grows. Both must come close to the claim from below.
The exit status is 1 if any row disagrees. It also draws staircase.svg and reservation.svg in BUILD.
"""

import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import reservation_figure
from staircase_figure import Point, Step, figure

BUILD = Path(sys.argv[1] if sys.argv[1:] else "build").resolve()
SCRATCH = tempfile.TemporaryDirectory()
TINY = "1e-6"
GUARANTEE_BROKEN = 3
TIGHT = 0.002  # how far a measured ratio may lie below a bound that is tight
LOOSE = 0.08  # and below the 1 + epsilon of a near-optimal scheme
ROUNDING = 0.0001  # of a ratio that a scheme with reservation claims
ZERO_ONE = "--variant", "0-1"
LEGEND = """\
<= R        a scheme's ratio is at most R; measured is the worst that an audit finds
-> R        the ratio tends to R as epsilon shrinks or n grows; measured is exact on one family
A, not B    A is the figure of sparse, and B that of near-optimal
corrected   the paper's figure comes first; docs/paper.md explains the correction
"""


class Cell(NamedTuple):
    claim: str
    measured: str
    agrees: bool


Row = tuple[str, str, Cell]  # a result and a subject
Comparison = tuple[str, Cell, Cell]  # a subject, in the unbounded and in the 0-1 problem


@cache
def call(program: str, *words: object) -> Any:
    command = [str(BUILD / "bin" / program), *map(str, words), "--json"]
    done = subprocess.run(command, capture_output=True, text=True,
                          cwd=tempfile.mkdtemp(dir=SCRATCH.name))
    if done.returncode not in (0, GUARANTEE_BROKEN):
        sys.exit(done.stderr)
    return json.loads(done.stdout)


@cache
def generate(family: str, *flags: object) -> str:
    path = f"{tempfile.mkdtemp(dir=SCRATCH.name)}/{family}"
    call("advice-oracle", "generate", family, *flags, "--out", path)
    return path


def audit(scheme: str, *flags: object) -> Any:
    return call("advice-oracle", "audit", "--scheme", scheme, "--trials", 2000, *flags)


def bound(family: str, *flags: object) -> Any:
    return call("advice-oracle", "bound", family, *flags)


def expect(scheme: str, items: list[tuple[object, object]], *flags: object) -> Any:
    """On these sizes and values."""
    path = Path(tempfile.mkdtemp(dir=SCRATCH.name), "items.json")
    listed = [{"size": str(size), "value": str(value)} for size, value in items]
    path.write_text(json.dumps({"capacity": "1", "items": listed}))
    return call("advice-oracle", "expect", path, "--scheme", scheme, *flags)


def bits_read(instance: str | Path, *flags: object) -> int:
    return int(call("advice-client", "run", instance, *flags)["advice_bits"])


def delta_code_bits(n: int) -> int:
    return n.bit_length() + 2 * (n.bit_length().bit_length() - 1)


def most_bits(n: int, k: int, entries: int) -> int:
    """The closed form that docs/schemes.md derives."""
    return 1 + min(n, entries) * (1 + delta_code_bits(n) + (k - 1).bit_length())


def reached(claim: str, limit: float, scheme: str, *flags: str, slack: float = TIGHT) -> Cell:
    found = audit(scheme, *flags)
    ratio = found["worst_ratio_decimal"]
    return Cell(f"<= {claim}", f"{ratio:.4f}",
                limit - slack <= ratio <= limit and not found["violated"])


def neared(claim: str, limit: float, found: Any) -> Cell:
    ratio = found["ratio_decimal"]
    return Cell(f"-> {claim}", f"{math.floor(ratio * 10**4) / 10**4:.4f}",
                limit - TIGHT <= ratio <= limit)


def equal(claim: str, expected: object, measured: object) -> Cell:
    return Cell(claim, str(measured), str(measured) == str(expected))


def at_most(claim: str, most: int, measured: int) -> Cell:
    return Cell(f"{claim}: <= {most}", str(measured), measured <= most)


def upper(result: str, claim: str, limit: float, scheme: str, *flags: str,
          slack: float = TIGHT) -> Row:
    return (result, f"{' '.join([scheme, *flags])}, worst found",
            reached(claim, limit, scheme, *flags, slack=slack))


def lower(result: str, subject: str, claim: str, limit: float, found: Any) -> Row:
    return result, subject, neared(claim, limit, found)


def without_advice() -> Iterator[Row]:
    half, staircase = generate("half", "--epsilon", TINY), generate("staircase", "--n", 200)
    yield upper("Theorem 1", "2", 2, "first-item")
    yield lower("Theorem 1", "any deterministic algorithm", "2", 2, bound(half, "--bits", 0))
    yield lower("Theorem 2", "any with one random bit", "2", 2, bound(half, "--random-bits", 1))
    yield lower("Theorem 3", "any randomized algorithm, n = 200", "1.6931", 1 + math.log(2),
                bound(staircase, "--randomized"))
    yield upper("Theorem 4", "1.7353", 1.7353, "random-threshold")
    yield upper("Corollary 1", "8/3 = 2.6667", 8 / 3, "biased-coin", "--param", "p=1/2")
    yield upper("Corollary 2", "24/13 = 1.8462", 24 / 13, "two-random-bits")
    yield upper("Corollary 3", "11/6 = 1.8333", 11 / 6, "biased-coin")


def with_advice() -> Iterator[Row]:
    thirds = generate("thirds", "--n", 9, "--epsilon", TINY)
    yield upper("Theorem 5", "3/2", 1.5, "one-bit")
    yield lower("Theorem 5", "any with 2 bits, n = 9", "3/2", 1.5, bound(thirds, "--bits", 2))
    bits = bound(thirds, "--ratio", "7/5")["bits"]
    yield "Theorem 5", "bits to beat 3/2, n = 9", equal("> 3, corrected >= 3", 3, bits)
    yield upper("Theorem 6", "1.1", 1.1, "near-optimal", "--simple", slack=LOOSE)
    for m in 8, 64:
        needed = bound(generate("multiples", "--n", m), "--ratio", 1)["strategies"]
        yield ("Theorem 7", f"strategies to be optimal on 2 items, m = {m}",
               equal(f"{m + 1}, corrected {m}", m, needed))


def general_problem() -> Iterator[Row]:
    for n in 10, 20:
        ratio = Fraction(bound(generate("growing-values", "--n", n), "--randomized")["ratio"])
        yield ("Theorem 8", f"any randomized algorithm, n = {n}",
               Cell("no bound in n", f"{float(ratio):.1f}", ratio == 1 + (n - 1) * Fraction(9, 10)))
    for inverse in 10, 1000:
        family = generate("growing-values", "--n", 8, "--epsilon", f"1/{inverse}")
        yield ("Theorem 9", f"any with 2 bits, n = 8, epsilon = 1/{inverse}",
               equal("no bound: 1/epsilon", inverse, bound(family, "--bits", 2)["ratio"]))


def near_optimal() -> Iterator[Row]:
    yield upper("Theorem 10", "1.3", 1.3, "near-optimal", "--epsilon", "3/10", slack=LOOSE)
    found = audit("paper-delta", "--epsilon", "3/10", "--plugin", BUILD / "examples/paper_delta.so")
    ratio = found["worst_ratio_decimal"]
    yield ("Theorem 10", "the same with the proof's own delta",
           Cell("<= 1.3, corrected 10/7", f"{ratio:.4f}", 1.3 < ratio <= 10 / 7))
    k = 23  # at epsilon = 1/10
    for n in 1000, 100000:
        yield ("Theorem 10", f"bits read at epsilon = 1/10, n = {n}",
               at_most("O(log n)", most_bits(n, k, k),
                       bits_read(generate("realistic-random", "--n", n))))


def best_coins() -> Iterator[Row]:
    yield upper("Beyond", "1 + ln 2 = 1.6931", 1.6932, "best-threshold")
    staircase = generate("staircase", "--n", 200)
    for bits, claim in (2, 1.8298), (3, 1.7615):
        yield upper("Beyond", f"{claim:.4f}", claim, "fair-bits", "--param", f"bits={bits}")
        yield lower("Beyond", f"any with {bits} random bits, n = 200", f"{claim:.4f}", claim,
                    bound(staircase, "--random-bits", bits))
    # The second size is just below the lowest threshold above 1/2.
    yield lower("Beyond", "fair-bits, bits=4, on a worst case", "1.7290", 1.729,
                expect("fair-bits", [(x, x) for x in ("0.500001", "0.5403")], "--param", "bits=4"))


def fewer_bits() -> Iterator[Row]:
    yield upper("Beyond", "3/2", 1.5, "best-item", "--simple")
    sylvester = [Fraction(1, a) for a in (2, 3, 7, 43, 1807)]
    yield lower("Beyond", "best-item on Sylvester's sequence", "1.6910", 1.6911,
                expect("best-item", [(x + Fraction(1, 10**9), x / (1 - x)) for x in sylvester]))
    yield upper("Beyond", "1.1", 1.1, "sparse", slack=LOOSE)
    instance = generate("postponed-periodicity", "--n", 1000)
    for inverse in 10, 100, 1000:
        k = 4 + 3 * inverse
        most = most_bits(1000, k, 2 + (k - 1).bit_length())
        theorem_10 = most_bits(1000, 3 + 2 * inverse, 3 + 2 * inverse)
        bits, before = (bits_read(instance, "--scheme", scheme, "--epsilon", f"1/{inverse}")
                        for scheme in ("sparse", "near-optimal"))
        yield ("Beyond", f"sparse's bits at epsilon = 1/{inverse}, n = 1000",
               Cell(f"<= {most}, not {theorem_10}", f"{bits}, not {before}",
                    bits <= most and bits < before))


def step_from_below(family: str, k: int, ratio: Fraction, *variant: str) -> Point:
    """Its place is how the strategies that beat the step grow, from n - 1 items to n."""
    n = k + 4
    shorter, longer = (generate(family, "--k", k, "--n", each, "--epsilon", TINY, *variant)
                       for each in (n - 1, n))
    fewer, more = (bound(each, "--ratio", ratio - Fraction(1, 1000), *variant)["strategies"]
                   for each in (shorter, longer))
    too_few_bits = (more - 1).bit_length() - 1
    return Point((more - fewer) * (n - 1) / more,
                 bound(longer, "--bits", too_few_bits, *variant)["ratio_decimal"])


def step_from_above(family: str, k: int, *variant: str) -> Point:
    """Its place is how the bits grow with the distances, on a member of the step before."""
    scheme, *flags = (["01-indices" if variant else "indices", "--param", f"k={k}", "--epsilon",
                       "1/10000"] if variant or k else ["one-bit"])
    before = generate(family, "--k", max(k - 1, 0), "--n", max(k + 1, 2), *variant)
    sizes = [item["size"] for item in json.loads(next(Path(before).iterdir()).read_text())["items"]]
    near, far = (expect(scheme, [(x, x) for size in sizes for x in [*[2] * (gap - 1), size]],
                        *flags)["most_advice_bits"] for gap in (2**4, 2**12))
    found = audit(scheme, "--simple", *flags)
    return Point((far - near) / (delta_code_bits(2**12) - delta_code_bits(2**4)),
                 math.inf if found["violated"] else found["highest_ratio_decimal"])


def on_step(sign: str, point: Point, indices: int, ratio: Fraction) -> Cell:
    """Within 2% of the step's excess over 1."""
    return Cell(f"{sign} {ratio} at {indices} log n", f"{point.ratio:.4f} at {point.indices:g}",
                point.indices == indices and abs(point.ratio - ratio) <= (ratio - 1) / 50)


def staircases() -> Iterator[Row]:
    games: dict[str, list[Step]] = {"unbounded": [], "0-1": []}
    for game, family, variant in ("unbounded", "doubling", ()), ("0-1", "01-choose", ZERO_ONE):
        for k in range(4):
            ratio = 1 + Fraction(1, k + 1 if variant else 2 ** (k + 2) - 2)
            step = Step(ratio, step_from_above(family, k, *variant),
                        step_from_below(family, k, ratio, *variant))
            games[game].append(step)
            yield ("Staircase", f"{game}, k = {k}: the scheme, within 1/10000",
                   on_step("<=", step.upper, k, ratio))
            yield ("Staircase", f"{game}, k = {k}: any algorithm",
                   on_step("->", step.lower, k + 1, ratio))
    (BUILD / "staircase.svg").write_text(figure(games))


def other_variants() -> Iterator[Row]:
    ratio = expect("01-coin", [(x, x) for x in ("1/4", "1/3", "1/2")])["ratio"]
    yield "Section 2", "01-coin on 1/4, 1/3, 1/2", equal("40/23", "40/23", ratio)
    single, many = ("--variant", "0-1-removal"), ("--variant", "unbounded-removal")
    yield upper("Removal", "phi = 1.618034", 1.6181, "golden")
    yield lower("Removal", "any deterministic algorithm, 0-1", "phi = 1.618034", 1.6181,
                bound(generate("golden", "--epsilon", TINY, *single), "--bits", 0, *single))
    yield upper("Removal", "sqrt 2 = 1.4143", 1.4143, "removal-one-bit")
    three = generate("removal-one-bit", "--epsilon", TINY, *single)
    yield lower("Removal", "any with one advice bit, 0-1", "1.2808", (1 + math.sqrt(17)) / 4,
                bound(three, "--bits", 1, *single))
    for game, variant in ("0-1", single), ("unbounded", many):
        yield ("Removal", f"removal-near-optimal, {game}, worst found",
               reached("1.1", 1.1, "removal-near-optimal", *variant))
    yield upper("Removal", "1.6911", 1.6911, "focus")
    yield upper("Removal", "3/2", 1.5, "focus", "--simple")
    thirds = generate("removal-thirds", "--epsilon", TINY, *many)
    yield lower("Removal", "any deterministic algorithm, unbounded", "3/2", 1.5,
                bound(thirds, "--bits", 0, *many))
    yield lower("Removal", "any randomized algorithm, unbounded", "6/5", 1.2,
                bound(thirds, "--randomized", *many))


def reservation() -> Iterator[Row]:
    games: dict[str, list[reservation_figure.Measured]] = {}
    for game, scheme, fees in (("unbounded", "reserve", (5, 10, 16, 20, 25, 30, 35, 50, 70)),
                               ("0-1", "01-reserve", (10, 25, 30, 35, 42, 50, 62, 70))):
        for fee in (percent / 100 for percent in fees):
            rules = "--variant", f"{game}-reservation", "--fee", str(fee)
            ratio = reservation_figure.CURVES[game](fee)
            found = bound(generate("reservation", "--epsilon", TINY, *rules), "--bits", 0, *rules)
            yield ("Reservation", f"{scheme}, fee {fee}, worst found",
                   reached(f"{ratio:.4f}", ratio + ROUNDING, scheme, *rules))
            yield lower("Reservation", f"any deterministic algorithm, {game}", f"{ratio:.4f}",
                        ratio + ROUNDING, found)
            games.setdefault(game, []).append(reservation_figure.Measured(
                fee, audit(scheme, *rules)["worst_ratio_decimal"], found["ratio_decimal"]))
    (BUILD / "reservation.svg").write_text(reservation_figure.figure(games))


def unbeaten(claim: str, limit: float, family: str, *flags: object) -> Cell:
    return neared(claim, limit, bound(family, *flags))


def compared_without_advice() -> Iterator[Comparison]:
    half, staircase = generate("half", "--epsilon", TINY), generate("staircase", "--n", 200)
    tiny = generate("01-tiny", "--epsilon", TINY, *ZERO_ONE)
    yield ("deterministic: none beats", unbeaten("2", 2, half, "--bits", 0),
           equal("no bound: 1/epsilon", 10**6, bound(tiny, "--bits", 0, *ZERO_ONE)["ratio"]))
    yield ("1 random bit: none beats", unbeaten("2", 2, half, "--random-bits", 1),
           unbeaten("2", 2, tiny, "--random-bits", 1, *ZERO_ONE))
    yield ("  first-item, 01-random-bit", reached("2", 2, "first-item"),
           reached("2", 2, "01-random-bit"))
    yield ("randomized: none beats",
           unbeaten("1.6931", 1 + math.log(2), staircase, "--randomized"),
           unbeaten("2", 2, tiny, "--randomized", *ZERO_ONE))
    yield ("  random-threshold, 01-random-bit", reached("1.7353", 1.7353, "random-threshold"),
           reached("2", 2, "01-random-bit"))


def compared_with_advice() -> Iterator[Comparison]:
    thirds = generate("thirds", "--n", 9, "--epsilon", TINY)
    halves = generate("01-halves", "--n", 9, "--epsilon", TINY, *ZERO_ONE)
    n = 1000
    items = generate("uniform-simple", "--n", n)
    yield ("1 advice bit: one-bit, 01-one-bit", reached("3/2", 1.5, "one-bit"),
           reached("2", 2, "01-one-bit"))
    yield (f"  bits read, n = {n}", equal("1", 1, bits_read(items, "--scheme", "one-bit")),
           equal("1", 1, bits_read(items, "--scheme", "01-one-bit")))
    yield ("2 bits, n = 9: none beats", unbeaten("3/2", 1.5, thirds, "--bits", 2),
           unbeaten("2", 2, halves, "--bits", 2, *ZERO_ONE))
    yield ("  bits to beat that",
           equal("log(n - 1) = 3", 3, bound(thirds, "--ratio", "7/5")["bits"]),
           equal("log(n - 1) = 3", 3, bound(halves, "--ratio", "19/10", *ZERO_ONE)["bits"]))
    yield ("near-optimal, 01-near-optimal",
           reached("1.1", 1.1, "near-optimal", "--simple", slack=LOOSE),
           reached("1.1", 1.1, "01-near-optimal", slack=LOOSE))
    yield (f"  bits read, n = {n}", at_most("O(log n)", most_bits(n, 23, 23), bits_read(items)),
           at_most("O(log n)", 5 + 21 * (1 + delta_code_bits(n)) + 1,  # K is 22
                   bits_read(items, "--scheme", "01-near-optimal")))
    multiples = generate("multiples", "--n", 64)
    subsets = generate("01-subsets", "--n", 8, *ZERO_ONE)
    yield ("optimal: bits needed",
           equal("6, for just 2 items", 6, bound(multiples, "--ratio", 1)["bits"]),
           equal("n - 1 = 7, at n = 8", 7, bound(subsets, "--ratio", 1, *ZERO_ONE)["bits"]))
    yield "  exact, 01-exact", reached("1", 1, "exact"), reached("1", 1, "01-exact")
    # The optimum of the last subset has every item, so 01-exact reads a bit for each.
    bits = bits_read(max(Path(multiples).iterdir()), "--scheme", "exact")
    yield ("  bits read on the last member", Cell("at least those 6", str(bits), bits >= 6),
           equal("n = 8", 8, bits_read(max(Path(subsets).iterdir()), "--scheme", "01-exact")))


def compared_in_general() -> Iterator[Comparison]:
    def in_both(claim: str, expected: object, family: str, *flags: object) -> tuple[Cell, Cell]:
        return (equal(claim, expected, bound(family, *flags)["ratio"]),
                equal(claim, expected, bound(family, *flags, *ZERO_ONE)["ratio"]))

    growing = generate("growing-values", "--n", 11)
    yield ("general, randomized, n = 11", *in_both("no bound in n", 10, growing, "--randomized"))
    growing = generate("growing-values", "--n", 8, "--epsilon", "1/1000")
    yield ("general, 2 bits, n = 8", *in_both("no bound: 1/epsilon", 1000, growing, "--bits", 2))
    yield ("general, O(log n) bits", reached("1.1", 1.1, "near-optimal", slack=LOOSE),
           reached("1.1", 1.1, "01-general", slack=LOOSE))
    n = 1000
    items = generate("uniform-general", "--n", n)
    # K is 22, and no item takes 200 bits, so a number takes at most 5 + D(511).
    yield (f"  bits read, n = {n}", at_most("O(log n)", most_bits(n, 23, 23), bits_read(items)),
           at_most("O(log n)", 2 * (5 + delta_code_bits(511)) + 24 * (1 + delta_code_bits(n)) + 1,
                   bits_read(items, "--scheme", "01-general")))


def verdict(*cells: Cell) -> str:
    return "ok" if all(cell.agrees for cell in cells) else "DISAGREES"


def print_results() -> Iterator[Cell]:
    line = "{:<12} {:<46} {:<24} {:<12} {}"
    print(line.format("result", "subject", "claim", "measured", "").rstrip())
    for part in (without_advice, with_advice, general_problem, near_optimal, best_coins, fewer_bits,
                 staircases, other_variants, reservation):
        for result, subject, cell in part():
            print(line.format(result, subject, cell.claim, cell.measured, verdict(cell)))
            yield cell


def print_comparison() -> Iterator[Cell]:
    line = "{:<36} {:<21} {:<9} {:<21} {:<9} {}"
    print("\nTable 1, on simple instances unless it says general")
    print(line.format("subject", "unbounded", "measured", "0-1", "measured", "").rstrip())
    for part in compared_without_advice, compared_with_advice, compared_in_general:
        for subject, unbounded, zero_one in part():
            print(line.format(subject, unbounded.claim, unbounded.measured, zero_one.claim,
                              zero_one.measured, verdict(unbounded, zero_one)))
            yield from (unbounded, zero_one)


def main() -> int:
    print(LEGEND)
    cells = [*print_results(), *print_comparison()]
    return 0 if all(cell.agrees for cell in cells) else 1


if __name__ == "__main__":
    with SCRATCH:
        sys.exit(main())
