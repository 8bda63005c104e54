"""Schemes with removal whose claims are false, each by one slip."""

from __future__ import annotations

from fractions import Fraction

from advicekp import Item, Player

from sound.removal import DensestOrDearest, Focus, Golden, SizeClasses


class CreepingBar(Focus):
    """It exchanges for 1% more, but an item that it declines raises the bar too."""
    name, guarantee, margin = "creeping-bar", "1.71", Fraction("1.01")
    witness = [("1", str(value)) for value in range(101, 181)]

    def bar_after_declining(self, bar: Fraction, score: Fraction) -> Fraction:
        return max(bar, score)


class CopiesRoundedToNearest(Focus):
    """The copies that fit are rounded to the nearest whole number, and not down."""
    name = "copies-rounded-to-nearest"
    witness = [("0.6", "1"), ("1", "1.9")]

    def score(self, item: Item, capacity: Fraction) -> Fraction:
        return round(capacity / item.size) * item.value


class RemovesAllSmall(Golden):
    """All small items make way for a medium one, where a few would do."""
    name = "removes-all-small"
    witness = ["0.31", "0.3", "0.4"]

    def pack_medium(self, player: Player, item: Item, small: list[Item]) -> None:
        if item.size > player.room:
            player.remove_all()
            small.clear()
        player.fill()


class RanksByValue(DensestOrDearest):
    """The cheapest items make way, in place of the least dense."""
    name = "ranks-by-value"
    witness = [("1", "2")] + [("1/10", "1")] * 10

    def rank(self, item: Item) -> Fraction:
        return item.value


class RemovesOneAtMost(DensestOrDearest):
    """An if stands for a while, so only one held item can make way for a new one."""
    name = "removes-one-at-most"
    witness = [("1/20", "0.01")] * 20 + [("1/4", "1")] * 4

    def may_remove(self, lower: list[Item]) -> list[Item]:
        return lower[-1:]


class ReplacesTheLatest(SizeClasses):
    """A new item is compared with the latest of its class, and not with the largest."""
    name = "replaces-the-latest"
    witness = ["0.325", "0.27", "0.27", "0.46"]

    def to_replace(self, peers: list[Item]) -> Item:
        return peers[-1]


class ClassListedOnce(SizeClasses):
    """The tape lists each class once, though the optimum may hold several of its items."""
    name = "class-listed-once"
    witness = ["0.45", "0.45"]

    def places(self, classes: list[int]) -> list[int]:
        return list(dict.fromkeys(classes))
