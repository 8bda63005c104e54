"""Sound schemes that may remove items. docs/variants.md has the proofs of the built-in ones."""

from __future__ import annotations

from fractions import Fraction

from advicekp import Item, Oracle, Player

from sound import Specimen, density, read_deltas


def load_of(player: Player) -> Fraction:
    return 1 - player.room / player.capacity


def pack_in_place_of(player: Player, item: Item, removable: list[Item]) -> None:
    """Takes items from the end of the list out of the knapsack, until the current one fits."""
    while item.size > player.room:
        player.remove(removable.pop())
    player.fill()


class Focus(Specimen):
    """Holds only the item that gains the most on its own so far."""
    name, variant, guarantee = "sound-focus", "unbounded-removal", "1.6911"
    margin = Fraction(1)

    def score(self, item: Item, capacity: Fraction) -> Fraction:
        return capacity // item.size * item.value

    def bar_after_declining(self, bar: Fraction, score: Fraction) -> Fraction:
        return bar

    def decode(self, player: Player) -> None:
        bar = Fraction(0)
        for item in player:
            score = self.score(item, player.capacity)
            if score > bar * self.margin:
                player.remove_all()
                player.fill()
                bar = score
            else:
                bar = self.bar_after_declining(bar, score)


class Golden(Specimen):
    """Holds the small items and the smallest medium one, until the load can reach 1/phi."""
    name, variant, simple_only, guarantee = "sound-golden", "0-1-removal", True, "1.6181"

    def enough(self, share: Fraction) -> bool:
        return share * share + share >= 1

    def fit_together(self, item: Item, medium: Item, capacity: Fraction) -> bool:
        return item.size + medium.size <= capacity

    def exchanges(self, item: Item, medium: Item) -> bool:
        return item.size < medium.size

    def pack_medium(self, player: Player, item: Item, small: list[Item]) -> None:
        pack_in_place_of(player, item, small)

    def decode(self, player: Player) -> None:
        small: list[Item] = []
        medium = None
        while not self.enough(load_of(player)) and (item := player.next()):
            share = item.size / player.capacity
            if self.enough(1 - share):
                player.fill()
                small.append(item)
            elif self.enough(share):
                player.remove_all()
                player.fill()
            elif medium and self.fit_together(item, medium, player.capacity):
                pack_in_place_of(player, item, small)
            elif not medium or self.exchanges(item, medium):
                if medium:
                    player.remove(medium)
                self.pack_medium(player, item, small)
                medium = item


class DensestOrDearest(Specimen):
    """A fair coin chooses between holding the densest items and the most valuable one.

    The densest items that fit, with the first that does not, are worth at least the optimum.
    """
    name, variant, in_expectation, guarantee = "sound-removal-coin", "0-1-removal", True, "2"

    def rank(self, item: Item) -> Fraction:
        return density(item)

    def may_remove(self, lower: list[Item]) -> list[Item]:
        """Which of the held items that rank below a new one, best first, may make way for it."""
        return lower

    def hold_densest(self, player: Player) -> None:
        held: dict[Item, Fraction] = {}
        for item in player:
            rank = self.rank(item)
            if item.size > player.room:
                lower = [other for other in held if held[other] < rank]
                lower = self.may_remove(sorted(lower, key=lambda other: -held[other]))
                if item.size > player.room + sum(other.size for other in lower):
                    continue
                while item.size > player.room:
                    player.remove(lower[-1])
                    del held[lower.pop()]
            player.fill()
            held[item] = rank

    def decode(self, player: Player) -> None:
        if player.flip("1/2"):
            self.hold_densest(player)
            return
        most = Fraction(0)
        for item in player:
            if item.value > most:
                player.remove_all()
                player.fill()
                most = item.value


class SizeClasses(Specimen):
    """The tape lists the classes of the optimum's large items; each is a place to be filled.

    The sizes in a class differ by a factor under 5/4. A smaller item of a class replaces a larger
    one, so each item of the optimum finds its place filled, or room to fill it.
    """
    name, variant, simple_only, guarantee = "sound-size-classes", "0-1-removal", True, "5/4"
    goal = Fraction(4, 5)

    def class_of(self, share: Fraction) -> int:
        """0 for a small item, and j for a large one in (goal^j, goal^(j-1)]."""
        if share <= 1 - self.goal:
            return 0
        number = 1
        while share <= self.goal ** number:
            number += 1
        return number

    def places(self, classes: list[int]) -> list[int]:
        return classes

    def to_replace(self, peers: list[Item]) -> Item:
        return max(peers, key=lambda peer: peer.size)

    def encode(self, oracle: Oracle) -> None:
        classes = (self.class_of(item.size / oracle.capacity) for item, _ in oracle.packing)
        places = self.places([number for number in classes if number])
        oracle.write_delta("places + 1", len(places) + 1)
        for number in places:
            oracle.write_delta("class", number)

    def decode(self, player: Player) -> None:
        places = list(read_deltas(player))
        small: list[Item] = []
        large: dict[Item, int] = {}
        while load_of(player) < self.goal and (item := player.next()):
            number = self.class_of(item.size / player.capacity)
            peers = [other for other in large if large[other] == number]
            if not number:
                player.fill()
                small.append(item)
            elif (places[:1] == [number]
                  and item.size + sum(other.size for other in large) <= player.capacity):
                pack_in_place_of(player, item, small)
                large[item] = places.pop(0)
            elif peers and item.size < (peer := self.to_replace(peers)).size:
                player.remove(peer)
                player.fill()
                large[item] = large.pop(peer)
