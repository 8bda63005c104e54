"""Schemes for the 0-1 problem whose claims are false, each by one slip."""

from __future__ import annotations

from fractions import Fraction

from advicekp import Item, Oracle, Player

from sound.zero_one import Bitmap, LargeOrGreedy, RandomBit, SetAside


class LoadInFloats(Bitmap):
    """The load is summed in floating point, where an exact fill may come out above 1."""
    name = "load-in-floats"
    witness = ["0.33", "0.56", "0.11"]

    def decode(self, player: Player) -> None:
        load = 0.0
        for item in player:
            share = float(item.size / player.capacity)
            if player.read_bit() and load + share <= 1:
                player.fill()
                load += share


class StopsAtFirstMisfit(LargeOrGreedy):
    """Greedy stops at a misfit, which may be a large item that the optimum does not hold."""
    name = "stops-at-first-misfit"
    witness = ["0.1", "0.95", "0.5", "0.5"]

    def candidates(self, oracle: Oracle) -> list[Item]:
        return [item for item, _ in oracle.packing]

    def pack_greedily(self, player: Player) -> None:
        while (item := player.next()) and item.size <= player.room:
            player.fill()


class UnfairCoin(RandomBit):
    """Heads is slightly favoured, as it does better on most instances."""
    name, heads = "unfair-coin", Fraction("0.51")
    witness = ["0.001", "1"]


class LoadNotSummed(RandomBit):
    """On tails, the load of heads is assigned to, where it should be added to."""
    name = "load-not-summed"
    witness = ["0.01", "0.01", "0.99"]

    def load_after(self, load: Fraction, item: Item) -> Fraction:
        return item.size


class NeitherSmallNorLarge(SetAside):
    """The encoder's large items are above one part, and the decoder's small ones below it."""
    name, guarantee, parts = "neither-small-nor-large", "5/4", 10
    witness = ["1/10"]

    def wanted(self, share: Fraction, any_named: bool) -> bool:
        return share * self.parts < 1


class TinyItemsIgnored(SetAside):
    """Beside a large item, sizes under 1/200 are thought negligible, however many come."""
    name = "tiny-items-ignored"
    witness = ["1/2"] + ["1/250"] * 100

    def wanted(self, share: Fraction, any_named: bool) -> bool:
        return super().wanted(share, any_named) and not (any_named and share < Fraction(1, 200))


class AsideRoundedToNearest(SetAside):
    """The room set aside is rounded to the nearest part, so small items may block a named one."""
    name = "aside-rounded-to-nearest"
    witness = ["0.04", "0.97"]

    def whole_parts(self, parts: Fraction) -> int:
        return round(parts)
