#!/usr/bin/env python3
"""Usage: check_lemma.py K UNITS [TOTAL]. Decides the lemma of docs/staircase.md for one k and one
number of units, with the solver Z3 (Debian's python3-z3). Exits with 0 only if the lemma holds.

Z3 looks for units that are each worth more than 1, and TOTAL together, by default 2^(k+2) - 1. If
k + 1 kinds of them have a packing worth TOTAL - 1, Z3 is told that this packing must not fit or
must be worth less, and looks again. All arithmetic is exact."""

import sys
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

import z3  # type: ignore

Unit = tuple[int, Fraction, Fraction]  # its number, size and worth
Packing = tuple[tuple[int, int], ...]  # numbers and counts


def good_packings(units: tuple[Unit, ...], room: Fraction, wanted: Fraction,
                  taken: Packing = ()) -> Iterator[tuple[Fraction, Packing]]:
    """Those that fit and are worth enough, each with the margin by which it does both."""
    if not units:
        yield min(room, -wanted) - Fraction(sum(count for _, count in taken), 100), taken
        return
    (number, size, worth), others = units[0], units[1:]
    for count in range(0 if others else max(0, -(-wanted // worth)), room // size + 1):
        yield from good_packings(others, room - count * size, wanted - count * worth,
                                 (*taken, (number, count)))


def counterexample(k: int, count: int, total: int) -> list[Unit]:
    """The capacity is `total`. The smallest unit cannot fit total - 1 times."""
    z3.set_param("smt.arith.solver", 2, "smt.relevancy", 0)
    sizes, worths, solver = z3.RealVector("s", count), z3.RealVector("v", count), z3.SimpleSolver()
    solver.add(sum(sizes) == total, sizes[0] * (total - 1) > total)
    solver.add(sum(worths) == total, worths[0] > 1)
    solver.add(*(a <= b for row in (sizes, worths) for a, b in zip(row, row[1:])))
    while (answer := solver.check()) == z3.sat:
        model = solver.model()
        units = [(i, model[sizes[i]].as_fraction(), model[worths[i]].as_fraction())
                 for i in reversed(range(count))]
        best = max((each for kinds in combinations(units, min(k + 1, count))
                    for each in good_packings(kinds, Fraction(total), Fraction(total - 1))),
                   default=None)
        if not best:
            return units
        solver.add(z3.Or(sum(n * sizes[i] for i, n in best[1]) > total,
                         sum(n * worths[i] for i, n in best[1]) < total - 1))
    if answer != z3.unsat:
        sys.exit("not decided")
    return []


if __name__ == "__main__":
    given = [int(word) if word.isdecimal() else 0 for word in sys.argv[1:]]
    if len(given) not in (2, 3) or 0 in given:
        sys.exit(__doc__)
    found = counterexample(given[0], given[1], given[2] if given[2:] else 4 * 2 ** given[0] - 1)
    if found:
        sys.exit("fails for " + ", ".join(f"size {size} worth {worth}" for _, size, worth in found))
    print("holds")
