"""Schemes with false claims, drawn by lot and kept aside while the audit's search was written."""

from __future__ import annotations

from fractions import Fraction

from advicekp import Item, Oracle

from sound import density
from sound.removal import Focus, Golden
from sound.unbounded import Greedy, OneBit
from sound.zero_one import Bitmap, DensityCut, LargeOrGreedy, SetAside, rounded


class CopiesInAByte(Greedy):
    """The number of copies saturates at what a byte holds."""
    name = "copies-in-a-byte"
    witness = ["1/1000"]

    def copies(self, item: Item, room: Fraction) -> int:
        return min(room // item.size, 255)


class TwoThirdsCutShort(OneBit):
    """2/3 is written as 0.666."""
    name = "two-thirds-cut-short"
    witness = ["0.666", "1"]

    def good(self, size: Fraction, capacity: Fraction) -> bool:
        return size <= capacity / 2 or size >= capacity * Fraction("0.666")


class ChosenBySize(Bitmap):
    """The optimum's items are recognized by size, so a cheaper twin may take their place."""
    name = "chosen-by-size"
    witness = [("1", "1"), ("1", "2")]

    def chosen(self, oracle: Oracle) -> set[Item]:
        sizes = {item.size for item, _ in oracle.packing}
        return {item for item in oracle.items if item.size in sizes}


class LargeFromFiftyOne(LargeOrGreedy):
    """More than half is taken to mean more than 51%."""
    name, large_above = "large-from-fifty-one", Fraction("0.51")
    witness = ["0.01", "0.485", "0.51"]


class OneLossCounted(SetAside):
    """The parts are chosen for the loss by rounding, without that of the last small item."""
    name, parts = "one-loss-counted", 11
    witness = ["0.46"] + ["0.076"] * 7


class TiesDeclined(DensityCut):
    """All items as dense as the cut are declined, also those that come before it."""
    name = "ties-declined"
    witness = ["1/20"] * 21

    def before(self, item: Item, cut_density: Fraction, cut_index: int) -> bool:
        return rounded(density(item)) > cut_density


class CutItemPacked(DensityCut):
    """The cut is off by one: the item that overflows is packed too, and may block a named one."""
    name = "cut-item-packed"
    witness = [("1/20", "1/20")] * 11 + [("1/2", "2")]

    def before(self, item: Item, cut_density: Fraction, cut_index: int) -> bool:
        return super().before(item, cut_density, cut_index + 1)


class BeatsTheLastItem(Focus):
    """An item is compared with the one before it, and not with the one held."""
    name = "beats-the-last-item"
    witness = [("1", "10"), ("1", "1"), ("1", "2")]

    def bar_after_declining(self, bar: Fraction, score: Fraction) -> Fraction:
        return score


class MarginNotClaimed(Focus):
    """It exchanges only for 5% more, and leaves that factor out of the claim."""
    name, margin = "margin-not-claimed", Fraction("1.05")
    witness = [("1", "5.75"), ("0.501", "6"), ("0.334", "3"), ("0.143", "1")]


class GoldenInTwoPlaces(Golden):
    """1/phi is rounded to 0.62."""
    name = "golden-in-two-places"
    witness = ["0.3815", "0.6195"]

    def enough(self, share: Fraction) -> bool:
        return share >= Fraction("0.62")


class PairMustLeaveRoom(Golden):
    """A strict comparison declines two medium items that fill the knapsack exactly."""
    name = "pair-must-leave-room"
    witness = ["0.45", "0.55"]

    def fit_together(self, item: Item, medium: Item, capacity: Fraction) -> bool:
        return item.size + medium.size < capacity


class StaleSmallest(Golden):
    """The size to beat stays that of the first medium item, also after an exchange."""
    name = "stale-smallest"
    witness = ["0.6", "0.45", "0.58", "0.55"]
    smallest: Fraction | None = None

    def exchanges(self, item: Item, medium: Item) -> bool:
        self.smallest = self.smallest or medium.size
        return item.size < self.smallest
