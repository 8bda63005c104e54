"""Online algorithms on a family by brute force, to check `bound` against.

A member is a pair (capacity, items), and an item a pair (size, value), all in fractions. Every
count of every item is tried, and every removal, with none of the product's reductions but one:
reserved copies are packed at the end.
"""

from fractions import Fraction
from functools import cache
from itertools import combinations, product

VARIANTS = ["unbounded", "0-1", "unbounded-removal", "0-1-removal"]
RESERVATION = ["unbounded-reservation", "0-1-reservation"]
FEE = Fraction(1, 5)


def flags(variant):
    return ["--variant", variant, *(["--fee", FEE] if variant in RESERVATION else [])]


def counts(room, size, variant):
    most = room // size if size else int("0-1" in variant)
    return range(min(most, 1) + 1 if "0-1" in variant else most + 1)


@cache
def optimum(room, items, variant="unbounded"):
    if not items:
        return Fraction(0)
    (size, value), later = items[0], items[1:]
    return max(n * value + optimum(room - n * size, later, variant)
               for n in counts(room, size, variant))


def share(member, gain, variant="unbounded"):
    best = optimum(*member, variant)
    return gain / best if best else Fraction(1)


def totals(held, items):
    """The size and the value of so many copies of the first items."""
    return [sum((n * item[k] for n, item in zip(held, items)), Fraction(0)) for k in (0, 1)]


def next_holdings(held, member, variant):
    """With reservation, each entry is a pair: the copies packed, and those reserved."""
    capacity, items = member
    if variant in RESERVATION:
        room, size = capacity - totals([n for n, _ in held], items)[0], items[len(held)][0]
        yield from ((*held, pair) for pair in product(counts(room, size, variant), repeat=2)
                    if sum(pair) <= 1 or "0-1" not in variant)
        return
    for kept in product(*(range(n + 1) for n in held)) if "removal" in variant else [held]:
        for n in counts(capacity - totals(kept, items)[0], items[len(held)][0], variant):
            yield (*kept, n)


def final_gain(held, member, variant):
    capacity, items = member
    if variant not in RESERVATION:
        return totals(held, items)[1]
    ends = (totals(end, items) for end in product(*(range(n, n + r + 1) for n, r in held)))
    return (max(value for size, value in ends if size <= capacity)
            - FEE * totals([r for _, r in held], items)[1])


def outcomes(family, judge, variant):
    """For each deterministic strategy, the set of pairs (member's number, judge(its share))."""
    def combine(branches):
        return {frozenset().union(*parts) for parts in product(*branches)}

    def split(numbers, key):
        return {tuple(j for j in numbers if key(j) == key(i)) for i in numbers}

    @cache
    def play(numbers, held):
        seen, gain = len(held), final_gain(held, family[numbers[0]], variant)
        ended = {(i, judge(share(family[i], gain, variant)))
                 for i in numbers if len(family[i][1]) == seen}
        going = [i for i in numbers if len(family[i][1]) > seen]
        return combine([[ended]] + [
            set().union(*(play(alike, then)
                          for then in next_holdings(held, family[alike[0]], variant)))
            for alike in split(going, lambda i: family[i][1][seen])])

    return combine([play(alike, ()) for alike in split(range(len(family)), lambda i: family[i][0])])


def share_vectors(family, variant="unbounded"):
    """Each deterministic strategy's shares, by member."""
    return [[value for _, value in sorted(outcome)]
            for outcome in outcomes(family, lambda s: s, variant)]


def fewest_strategies(family, is_enough, variant="unbounded"):
    served = {frozenset(i for i, enough in outcome if enough)
              for outcome in outcomes(family, is_enough, variant)}
    largest = [group for group in served if not any(group < other for other in served)]
    return next((count for count in range(1, len(largest) + 1)
                 if any(len(set().union(*groups)) == len(family)
                        for groups in combinations(largest, count))), float("inf"))


def replay(packing, member, members_by_name, variant):
    """The gain on a member of a strategy as `bound` prints it, which must keep the rules."""
    capacity, items = member
    held, reserved, at_end = [], {}, []
    for entry in packing:
        index, count = entry["index"], int(entry["count"])
        its_capacity, its_items = members_by_name[entry["instance"]]
        if (its_capacity, its_items[:index]) != (capacity, items[:index]):
            continue
        assert (Fraction(entry["size"]), Fraction(entry["value"])) == items[index - 1]
        for removal in entry.get("remove", []):
            assert "removal" in variant and 0 < int(removal["count"]) <= held[removal["index"] - 1]
            held[removal["index"] - 1] -= int(removal["count"])
        kept = int(entry.get("reserve", 0))
        assert index > len(held) and count + kept > 0 and (kept == 0 or variant in RESERVATION)
        assert count + kept == 1 or "0-1" not in variant
        held += [0] * (index - 1 - len(held)) + [count]
        reserved[index], at_end = kept, entry.get("pack_reserved", [])
        assert totals(held, items)[0] <= capacity
    for each in at_end:
        assert int(each["count"]) <= reserved[each["index"]]
        held[each["index"] - 1] += int(each["count"])
    assert totals(held, items)[0] <= capacity
    return totals(held, items)[1] - FEE * sum(n * items[i - 1][1] for i, n in reserved.items())
