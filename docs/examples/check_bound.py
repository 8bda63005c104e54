#!/usr/bin/env python3
"""Usage: check_bound.py FILE, or - for standard input. Exits with 0 only if this certificate of
`advice-oracle bound` proves its claims. docs/bounds.md has the format and the argument."""

import json
import re
import sys
from bisect import bisect_right
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from typing import Any, NamedTuple

Lots = tuple[tuple[int, int, int], ...]  # size, value and count
State = tuple[int, Lots]  # the room, and what is reserved, or lies in it but may be removed


class Game(NamedTuple):
    variant: str
    fee: Fraction


def require(condition: object, fault: str) -> None:
    if not condition:
        raise ValueError(fault)


def number(text: Any) -> Fraction:
    require(type(text) is str and re.fullmatch(r"[0-9]+([.][0-9]+|/0*[1-9][0-9]*)?", text),
            f'{json.dumps(text)} is not a number of at least 0 in quotes, as "3/2" or "1.5"')
    return Fraction(text)


class Member:
    """An instance in whole numbers. Its witness's value, `worth`, is at most its optimum."""

    def __init__(self, data: Any, scale: int, variant: str) -> None:
        self.capacity = int(number(data["capacity"]) * scale)
        self.items = [(int(number(item["size"]) * scale), int(number(item["value"]) * scale))
                      for item in data["items"]]
        require("0-1" in variant or all(size > 0 or value == 0 for size, value in self.items),
                "an item costs no room")
        unused = dict(enumerate(self.items, 1))
        packed = [(number(each["count"]), *unused.pop(each["index"])) for each in data["witness"]]
        require(all(n.denominator == 1 for n, _, _ in packed), "a witness splits an item")
        require("0-1" not in variant or all(n <= 1 for n, _, _ in packed), "a witness packs copies")
        require(sum(n * size for n, size, _ in packed) <= self.capacity, "a witness does not fit")
        self.worth = sum(int(n) * value for n, _, value in packed)
        self.last_place = {s: i for i, (s, v) in enumerate(self.items)
                           if v and 0 < s <= self.capacity}


def packings(room: int, lots: list[tuple[int, int, int]]) -> list[Lots]:
    """The ways to fill the room from the lots, but for those to which a copy could be added."""
    if not lots:
        return [()]
    (size, value, count), spare = lots[0], max(0, room - sum(s * n for s, _, n in lots[1:]))
    return [((size, value, n),) + rest if n else rest
            for n in range(min(count, spare // size), min(count, room // size) + 1)
            for rest in packings(room - n * size, lots[1:])]


def best_value(room: int, lots: Lots) -> int:
    return max(sum(v * n for _, v, n in some) for some in packings(room, [*lots]))


@lru_cache(4096)  # Equal arguments give one function, by which `moves` is cached.
def to_multiple(unit: int, least: int) -> Callable[[int], int]:
    return lambda room: room - room % unit if room >= least else 0


@lru_cache(4096)
def rounding(capacity: int, sizes: frozenset[int]) -> Callable[[int], int]:
    """Rounds a room down, such that it still takes all copies of these sizes that it took before:
    to the greatest load that they can make, or if that is much work, to a multiple of their gcd."""
    loads = [0]
    for size in sorted(sizes, reverse=True):
        if len(sizes) > 8 or sum((capacity - load) // size + 1 for load in loads) > 4096:
            return to_multiple(gcd(*sizes), min(sizes))
        loads = sorted({more for load in loads for more in range(load, capacity + 1, size)})
    return lambda room: loads[bisect_right(loads, room) - 1]


@lru_cache(4096)  # Conflicts share their prefixes.
def moves(game: Game, states: frozenset[State], size: int, value: int,
          useful: Callable[[int], int]) -> dict[State, dict[State, int]]:
    """From each state, the next ones with their gains. For any other, one of these is as good."""
    options: dict[State, dict[State, int]] = {state: {} for state in states}
    for (room, held), gains in options.items():
        most = 0 if value == 0 or size > room else 1 if "0-1" in game.variant else room // size
        if most == 0 or size == 0:
            gains[room, held] = most * value
        elif "removal" in game.variant:  # What is as small and as valuable as the new item stays.
            stay = tuple((s, v, n) for s, v, n in held if s <= size and v >= value)
            lots = [(size, value, most), *(lot for lot in held if lot not in stay)]
            for more in packings(room - sum(s * n for s, _, n in stay), sorted(lots, reverse=True)):
                gain = sum(v * n for _, v, n in stay + more) - sum(v * n for _, v, n in held)
                gains[room, tuple(sorted(stay + more))] = gain
        elif "reservation" in game.variant:
            # Reserved copies can wait for the end, so the best that fit count as gained already.
            for packed, reserved in ((p, r) for p in range(most + 1) for r in range(most - p + 1)):
                left = room - packed * size
                kept = (*held, (size, value, reserved)) if reserved else held
                gains[left, kept] = (packed * value - int(game.fee * value) * reserved
                                     + best_value(left, kept) - best_value(room, held))
        else:  # Of counts that leave the same useful room, the largest gains the most.
            count = -1
            while count < most:
                left = useful(room - (count + 1) * size)
                count = min(most, (room - left) // size)
                gains[left, ()] = count * value
    return options


def best_play(game: Game, members: list[Member], join: Callable[[Iterable[int]], int],
              price: Callable[[list[Member]], int], due: Callable[[Member], int]) -> int:
    """The most that a strategy scores, by backward induction. A member scores its gain times its
    price, less its due; `join` combines the scores of members that the player has told apart."""
    def play(alike: list[Member], seen: int, states: set[State]) -> dict[State, int]:
        scores = [[-due(m)] * len(states) for m in alike if len(m.items) == seen]
        branches: dict[tuple[int, int], list[Member]] = {}
        for member in (m for m in alike if len(m.items) > seen):
            branches.setdefault(member.items[seen], []).append(member)
        for item, branch in branches.items():
            later = {size for m in branch for size, place in m.last_place.items() if place > seen}
            useful = rounding(branch[0].capacity, frozenset(later))
            options = moves(game, frozenset(states), *item, useful)
            then, pay = play(branch, seen + 1, set().union(*options.values())), price(branch)
            scores.append([max([gain * pay + then[to] for to, gain in options[state].items()])
                           for state in states])
        return {state: join(column) for state, column in zip(states, zip(*scores))}

    return join([play([m for m in members if m.capacity == room], 0, {(room, ())})[room, ()]
                 for room in {m.capacity for m in members}])


def check_randomized(claim: Any, family: dict[int, Member], game: Game) -> str:
    """Yao's principle: no mix of strategies does better against the adversary than the best one."""
    drawn = {family[entry["member"]]: number(entry["probability"]) for entry in claim["adversary"]}
    require(len(drawn) == len(claim["adversary"]), "the adversary lists a member twice")
    require(sum(drawn.values()) == 1, "the adversary's probabilities do not add up to 1")
    scale = lcm(*((chance / m.worth).denominator for m, chance in drawn.items() if m.worth))
    price = {m: int(chance * scale / m.worth) for m, chance in drawn.items() if m.worth}
    best = best_play(game, [*price], sum, lambda some: sum(price[m] for m in some), lambda m: 0)
    share = Fraction(best, scale) + sum(chance for m, chance in drawn.items() if not m.worth)
    require(share * number(claim["ratio"]) <= 1, f"the adversary forces only the ratio {1 / share}")
    return f"every randomized algorithm has a ratio of at least {claim['ratio']}"


def check_advice(claim: Any, family: dict[int, Member], game: Game) -> str:
    """In each split of the members into groups, one for each strategy, a group has a conflict."""
    most, ratio, above = claim["strategies"], number(claim["ratio"]), claim["above"]
    require(type(most) is int and most > 0 and type(above) is bool, "the claim is malformed")
    require(ratio >= 1, "the ratio is below 1")
    due = {m: -(-m.worth // ratio) if above or not m.worth else m.worth // ratio + 1
           for m in family.values()}
    conflicts: dict[Member, list[frozenset[Member]]] = {m: [] for m in family.values()}
    for numbers in claim["conflicts"]:
        conflict = frozenset(family[each] for each in numbers)
        require(conflict and best_play(game, [*conflict], min, lambda _: 1, due.__getitem__) < 0,
                f"one strategy serves the members {numbers}, so they are no conflict")
        for member in conflict:
            conflicts[member].append(conflict - {member})
    cases: list[list[frozenset[Member]]] = [[]] if above or ratio != 1 else []
    for member in (family[each] for each in claim["order"]):
        require(cases, "the proof goes on after its last case")
        groups = cases.pop()
        for i, group in reversed([*enumerate([*groups, frozenset()][:most])]):
            if not any(others <= group for others in conflicts[member]):
                cases.append([*groups[:i], group | {member}, *groups[i + 1:]])
    require(not cases, "the proof leaves a case open")
    return (f"every algorithm with at most {most} {'strategy' if most == 1 else 'strategies'} "
            f"has a ratio {'above' if above else 'of at least'} {ratio}")


def check(certificate: Any) -> list[str]:
    """What the family is, and then what is proven of it."""
    version, variant, data = certificate["version"], certificate["variant"], certificate["family"]
    require(version == 1 and re.fullmatch("(unbounded|0-1)(-removal|-reservation)?", variant),
            "unknown format")
    game = Game(variant, number(certificate["fee"] if "reservation" in variant else "0"))
    require(data and certificate["claims"], "nothing is claimed")
    texts = {item[key] for each in data for item in each["items"] for key in ("size", "value")}
    scale = lcm(*(number(text).denominator for text in texts | {each["capacity"] for each in data}))
    scale *= game.fee.denominator  # So each fee is whole too.
    family = {i: Member(each, scale, variant) for i, each in enumerate(data, 1)}
    simple = all(size == value for m in family.values() for size, value in m.items)
    checks = {"randomized": check_randomized, "advice": check_advice}
    fee = f" with the fee {game.fee}" if "reservation" in variant else ""
    return [f"family: variant {variant}{fee}, {'simple' if simple else 'general'}, members "
            f"{len(data)}, longest {max(len(m.items) for m in family.values())}",
            *(f"proven: {checks[c['kind']](c, family, game)}" for c in certificate["claims"])]


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1] in ("-h", "--help"):
        sys.exit(__doc__)
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    try:
        document = json.load(open(0 if sys.argv[1] == "-" else sys.argv[1], encoding="utf-8"))
        sys.setrecursionlimit(10**6)  # Not sooner: deep brackets would overflow the parser's stack.
        print("\n".join(check(document)))
    except KeyError as fault:
        sys.exit(f"not proven: no such field, kind, member or unused item: {fault}")
    except (TypeError, RecursionError, json.JSONDecodeError) as fault:
        sys.exit(f"not proven: the file does not have a certificate's form ({fault})")
    except (OSError, ValueError) as fault:
        sys.exit(f"not proven: {fault}")
