"""Schemes for the unbounded problem whose claims are false, each by one slip."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice

from advicekp import Item, Oracle, Player

from sound import Packing, density, fill_greedily
from sound.unbounded import (BestItem, BiasedCoin, Exact, FairBits, FewBlocks, NearOptimal, OneBit,
                             is_good)


class HalfIsNotGood(OneBit):
    """A strict comparison leaves the size 1/2 out of the good ones."""
    name = "half-is-not-good"
    witness = ["0.51", "1/2"]

    def good(self, size: Fraction, capacity: Fraction) -> bool:
        return size < capacity / 2 or size >= capacity * 2 / 3


class UnitCapacity(OneBit):
    """Sizes are compared with 1/2 and 2/3, as if the capacity were always 1."""
    name = "unit-capacity"
    witness, witness_capacity = ["51", "100"], 100

    def good(self, size: Fraction, capacity: Fraction) -> bool:
        return is_good(size)


class SignedCounter(OneBit):
    """The good items are counted in a signed byte, which turns negative."""
    name = "signed-counter"
    witness = ["0.51"] + ["1/2"] * 128

    def waits(self, good_items: int) -> bool:
        return (good_items + 128) % 256 - 128 > 0


class ShortSeries(BestItem):
    """The claim is 1% low, which only the fourth term of 1 + 1/2 + 1/6 + 1/42 shows."""
    name, guarantee = "short-series", "1.674"
    witness = [("0.5001", "1"), ("0.3334", "1/2"), ("0.1429", "1/6"), ("0.0233", "1/42")]


class DensestItem(BestItem):
    """It names the densest item, and forgets the room that its copies leave."""
    name = "densest-item"
    witness = [("0.51", "0.52"), ("1", "1")]

    def score(self, item: Item, capacity: Fraction) -> Fraction:
        return density(item)


class GainInCents(BestItem):
    """Gains are rounded to two places before they are compared, so tiny ones tie."""
    name = "gain-in-cents"
    witness = [("1", "0.001"), ("1", "0.004")]

    def score(self, item: Item, capacity: Fraction) -> Fraction:
        return round(super().score(item, capacity), 2)


class RecordNumberWraps(BestItem):
    """The best item is told by its number among the records, which wraps in four bits."""
    name = "record-number-wraps"
    witness = [("1", str(value)) for value in range(1, 18)]

    def records(self, items: Iterable[Item], capacity: Fraction) -> Iterator[Item]:
        best = Fraction(0)
        for item in items:
            if (score := self.score(item, capacity)) > best:
                best = score
                yield item

    def encode(self, oracle: Oracle) -> None:
        count = len(list(self.records(oracle.items, oracle.capacity)))
        oracle.write_bits("records to pass", (count - 1) % 16, 4)

    def decode(self, player: Player) -> None:
        if next(islice(self.records(player, player.capacity), player.read_bits(4), None), None):
            player.fill()


class OneItemPerSize(BestItem):
    """Items are kept in a table by size, where a later one overwrites a more valuable one."""
    name = "one-item-per-size"
    witness = [("1/2", "2"), ("1/2", "1")]

    def candidates(self, items: list[Item]) -> list[Item]:
        return list({item.size: item for item in items}.values())


class FourEntries(Exact):
    """The tape has places for four distinct items, as no optimum that was tried had more."""
    name = "four-entries"
    witness, witness_capacity = ["33", "34", "36", "40", "48"], 191

    def entries(self, oracle: Oracle) -> Packing:
        return oracle.packing[:4]


class NearlyFullIsFull(Exact):
    """A tolerance makes a knapsack with under a thousandth of room count as full."""
    name = "nearly-full-is-full"
    witness = [("0.9995", "1"), ("0.0005", "0.0001")]

    def copies(self, item: Item, amount: int, player: Player) -> int:
        return 0 if player.room < player.capacity / 1000 else amount


class GapInAByte(Exact):
    """The number of items between two entries wraps in a byte."""
    name = "gap-in-a-byte"
    witness = ["0.6"] * 256 + ["1"]

    def gap(self, skipped: int) -> int:
        return skipped % 256


class TooFewParts(NearOptimal):
    """It takes 2/epsilon parts for 3 + 2/epsilon, by setting the loss against the optimum."""
    name, parts = "too-few-parts", 20
    witness = ["0.04755"]


class SmallestStandsIn(NearOptimal):
    """The smallest of the small items stands for them all, in place of the densest."""
    name = "smallest-stands-in"
    witness = [("0.041", "1"), ("0.016", "0.01")]

    def stand_in(self, small: list[Item]) -> Item:
        return min(small, key=lambda item: item.size)


class LargeOrSmall(NearOptimal):
    """It handles optima of large items and optima of small ones, and forgets the mixed case."""
    name = "large-or-small"
    witness = [("0.6", "1"), ("0.01", "0.01")]

    def entries(self, oracle: Oracle) -> Packing:
        part = oracle.capacity / self.parts
        large = [(item, count) for item, count in oracle.packing if item.size > part]
        return large or super().entries(oracle)


class CopiesFieldTooNarrow(NearOptimal):
    """A large item's copies get floor(log 23) bits, where they need the ceiling."""
    name = "copies-field-too-narrow"
    witness = ["1/20"]

    def copies(self, item: Item, amount: int, player: Player) -> int:
        if item.size * self.parts > player.capacity:
            return (amount - 1) % 16 + 1
        return super().copies(item, amount, player)


class DropsWithoutDoubling(FewBlocks):
    """It drops the least valuable block, and claims what only the exchange keeps."""
    name = "drops-without-doubling"
    witness, witness_capacity = ["17", "18", "20", "24"], 79

    def reduce(self, blocks: dict[Item, int]) -> dict[Item, int]:
        least = min(blocks, key=lambda item: item.value * blocks[item])
        return {item: count for item, count in blocks.items() if item != least}


class TwoBlocksLow(FewBlocks):
    """The claim is 1% below 7/6, which two blocks cannot beat on sizes near 1/7, 2/7 and 4/7."""
    name, simple_only, guarantee, most_blocks = "two-blocks-low", True, "1.155", 2
    witness, witness_capacity = ["1001", "2001", "3998"], 7000


class BiasFromTwoCoins(BiasedCoin):
    """Two fair coins give 3/4 for 8/11, but the claim stays."""
    name, heads = "bias-from-two-coins", Fraction(3, 4)
    witness = ["0.5001", "2/3", "1"]


class FlipsAtEachItem(BiasedCoin):
    """The coin is flipped anew for each item, so waiting seldom lasts."""
    name = "flips-at-each-item"
    witness = ["0.501"] * 4 + ["1"]

    def decode(self, player: Player) -> None:
        for item in player:
            if is_good(item.size / player.capacity) or player.flip(self.heads):
                player.fill()
                fill_greedily(player)
                return


class ThresholdForAll(FairBits):
    """Sizes up to 1/2 must reach the threshold too, with all their copies."""
    name = "threshold-for-all"
    witness = ["0.334", "0.666"]

    def takes(self, share: Fraction, threshold: Fraction) -> bool:
        return 1 // share * share >= threshold


class FairBitsLow(FairBits):
    """The claim is 1% low."""
    name, guarantee = "fair-bits-low", "1.8115"
    witness = ["0.5001", "0.686"]


class ThresholdRoundedDown(FairBits):
    """The threshold 0.686 is cut to two places."""
    name, high_threshold = "threshold-rounded-down", Fraction("0.68")
    witness = ["0.5001", "0.68", "1"]
