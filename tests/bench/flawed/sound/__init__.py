"""Schemes whose claims hold. Each step is a method, so that a flawed scheme can replace one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from advicekp import Item, Oracle, Player, Scheme

Packing = list[tuple[Item, int]]


class Specimen(Scheme):
    """If its claim is false, the witness breaks it: sizes, or pairs of size and value."""

    witness: Sequence[str | tuple[str, str]] = ()
    witness_capacity = 1


def density(item: Item) -> Fraction:
    return item.value / item.size


def fill_greedily(player: Player) -> None:
    while player.next_within(player.room):
        player.fill()


def write_indices(oracle: Oracle, items: Sequence[Item]) -> None:
    oracle.write_delta("items + 1", len(items) + 1)
    for item in items:
        oracle.write_delta("index", item.index)


def read_deltas(player: Player) -> Iterator[int]:
    """A list of numbers that follows its length + 1."""
    return (player.read_delta() for _ in range(player.read_delta() - 1))
