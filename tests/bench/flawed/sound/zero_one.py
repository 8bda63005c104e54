"""Sound schemes for the 0-1 problem. docs/variants.md has the proofs of the built-in ones."""

from __future__ import annotations

import math
from fractions import Fraction

from advicekp import Item, Oracle, Player

from sound import Specimen, density, fill_greedily, read_deltas, write_indices

PLACES = 4  # binary places of a rounded number, after its leading 1


def exponent_of(number: Fraction) -> int:
    exponent = number.numerator.bit_length() - number.denominator.bit_length()
    return exponent if number >= Fraction(2) ** exponent else exponent - 1


def rounded(number: Fraction) -> Fraction:
    unit = Fraction(2) ** (exponent_of(number) - PLACES)
    return number // unit * unit


def write_rounded(oracle: Oracle, name: str, number: Fraction) -> None:
    exponent = exponent_of(number) - PLACES
    oracle.write_bit(f"{name}: negative exponent", exponent < 0)
    oracle.write_delta(f"{name}: exponent + 1", abs(exponent) + 1)
    oracle.write_bits(f"{name}: digits", number // Fraction(2) ** exponent, PLACES + 1)


def read_rounded(player: Player) -> Fraction:
    base = Fraction(1, 2) if player.read_bit() else Fraction(2)
    return base ** (player.read_delta() - 1) * player.read_bits(PLACES + 1)


class Bitmap(Specimen):
    """One bit for each item."""
    name, variant, guarantee = "sound-01-exact", "0-1", "1"

    def chosen(self, oracle: Oracle) -> set[Item]:
        return {item for item, _ in oracle.packing}

    def encode(self, oracle: Oracle) -> None:
        chosen = self.chosen(oracle)
        for item in oracle.items:
            oracle.write_bit("pack", item in chosen)

    def decode(self, player: Player) -> None:
        for _ in player:
            if player.read_bit():
                player.fill()


class LargeOrGreedy(Specimen):
    """Packs only the first large item if there is one, and otherwise greedily."""
    name, variant, simple_only, guarantee = "sound-01-one-bit", "0-1", True, "2"
    large_above = Fraction(1, 2)

    def candidates(self, oracle: Oracle) -> list[Item]:
        return oracle.items

    def pack_greedily(self, player: Player) -> None:
        fill_greedily(player)

    def encode(self, oracle: Oracle) -> None:
        limit = self.large_above * oracle.capacity
        oracle.write_bit("wait", any(item.size > limit for item in self.candidates(oracle)))

    def decode(self, player: Player) -> None:
        if not player.read_bit():
            self.pack_greedily(player)
        elif any(item.size > self.large_above * player.capacity for item in player):
            player.fill()


class RandomBit(Specimen):
    """Packs greedily: on heads at once, and on tails from the first item that heads declines."""
    name, variant, guarantee = "sound-01-random-bit", "0-1", "2"
    simple_only = in_expectation = True
    heads = Fraction(1, 2)

    def load_after(self, load: Fraction, item: Item) -> Fraction:
        return load + item.size

    def decode(self, player: Player) -> None:
        if player.flip(self.heads):
            fill_greedily(player)
            return
        load = Fraction(0)
        for item in player:
            if load + item.size > player.capacity:
                player.fill()
                fill_greedily(player)
                return
            load = self.load_after(load, item)


class SetAside(Specimen):
    """Names the optimum's large items, and sets whole parts of the rest aside for small ones."""
    name, variant, simple_only, guarantee = "sound-01-near-optimal", "0-1", True, "11/10"
    parts = 22  # 2 + 2/epsilon; an item of at most one part is small

    def whole_parts(self, parts: Fraction) -> int:
        return math.floor(parts)

    def wanted(self, share: Fraction, any_named: bool) -> bool:
        """Whether an item that is not named may use the room set aside."""
        return share * self.parts <= 1

    def encode(self, oracle: Oracle) -> None:
        large = [item for item, _ in oracle.packing if item.size * self.parts > oracle.capacity]
        room = 1 - sum(item.size for item in large) / oracle.capacity
        oracle.write_delta("parts + 1", self.whole_parts(room * self.parts) + 1)
        write_indices(oracle, large)

    def decode(self, player: Player) -> None:
        aside = (player.read_delta() - 1) * player.capacity / self.parts
        named = set(read_deltas(player))
        for item in player:
            if item.index in named:
                player.fill()
            elif item.size <= aside and self.wanted(item.size / player.capacity, bool(named)):
                player.fill()
                aside -= item.size


class DensityCut(Specimen):
    """Names the optimum's valuable items, and the first cheap one, by density, that overflows.

    A cheap item is worth at most a tenth of the optimum. The decoder packs those that rank before
    the cut, so it loses one of them, and 1/16 of the others by rounding their densities.
    """
    name, variant, guarantee = "sound-01-general", "0-1", "5/4"

    def before(self, item: Item, cut_density: Fraction, cut_index: int) -> bool:
        return (-rounded(density(item)), item.index) < (-cut_density, cut_index)

    def encode(self, oracle: Oracle) -> None:
        limit = rounded(oracle.optimum / 10 or Fraction(1))
        named = [item for item, _ in oracle.packing if item.value > limit]
        write_rounded(oracle, "limit", limit)
        write_indices(oracle, named)
        room = oracle.capacity - sum(item.size for item in named)
        cheap = [item for item in oracle.items if 0 < item.value <= limit]
        for item in sorted(cheap, key=lambda item: -rounded(density(item))):
            room -= item.size
            if room < 0:
                oracle.write_bit("cut", True)
                write_rounded(oracle, "density", density(item))
                oracle.write_delta("index", item.index)
                return
        oracle.write_bit("cut", False)

    def decode(self, player: Player) -> None:
        limit = read_rounded(player)
        named = set(read_deltas(player))
        cut = (read_rounded(player), player.read_delta()) if player.read_bit() else None
        for item in player:
            cheap = 0 < item.value <= limit
            if item.index in named or cheap and (not cut or self.before(item, *cut)):
                player.fill()
