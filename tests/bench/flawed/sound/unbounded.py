"""Sound schemes for the unbounded problem. docs/schemes.md and docs/randomized.md have proofs."""

from __future__ import annotations

from fractions import Fraction

from advicekp import Item, Oracle, Player

from sound import Packing, Specimen, density, fill_greedily


def is_good(share: Fraction) -> bool:
    return not Fraction(1, 2) < share < Fraction(2, 3)


class Greedy(Specimen):
    name, simple_only, guarantee = "sound-greedy", True, "2"

    def copies(self, item: Item, room: Fraction) -> int:
        return room // item.size

    def decode(self, player: Player) -> None:
        while item := player.next_within(player.room):
            player.pack(self.copies(item, player.room))


class OneBit(Specimen):
    """Packs only the first good item if there is one, and otherwise greedily."""
    name, simple_only, guarantee = "sound-one-bit", True, "3/2"

    def good(self, size: Fraction, capacity: Fraction) -> bool:
        return is_good(size / capacity)

    def waits(self, good_items: int) -> bool:
        return good_items > 0

    def encode(self, oracle: Oracle) -> None:
        good_items = sum(self.good(item.size, oracle.capacity) for item in oracle.items)
        oracle.write_bit("wait", self.waits(good_items))

    def decode(self, player: Player) -> None:
        if not player.read_bit():
            fill_greedily(player)
        elif any(self.good(item.size, player.capacity) for item in player):
            player.fill()


class BestItem(Specimen):
    """Names the item that gains the most on its own."""
    name, guarantee = "sound-best-item", "1.6911"

    def candidates(self, items: list[Item]) -> list[Item]:
        return items

    def score(self, item: Item, capacity: Fraction) -> Fraction:
        return capacity // item.size * item.value

    def encode(self, oracle: Oracle) -> None:
        best = max(self.candidates(oracle.items), default=None,
                   key=lambda item: self.score(item, oracle.capacity))
        oracle.write_delta("index", best.index if best else 1)

    def decode(self, player: Player) -> None:
        if player.skip(player.read_delta() - 1):
            player.fill()


class Exact(Specimen):
    """Lists an optimal packing: for each item, those to skip before it, and an amount."""
    name, guarantee = "sound-exact", "1"

    def entries(self, oracle: Oracle) -> Packing:
        return oracle.packing

    def gap(self, skipped: int) -> int:
        return skipped

    def copies(self, item: Item, amount: int, player: Player) -> int:
        return amount

    def encode(self, oracle: Oracle) -> None:
        previous = 0
        for item, amount in sorted(self.entries(oracle), key=lambda entry: entry[0].index):
            oracle.write_bit("another", True)
            oracle.write_delta("gap + 1", self.gap(item.index - previous - 1) + 1)
            oracle.write_delta("amount + 1", amount + 1)
            previous = item.index
        oracle.write_bit("another", False)

    def decode(self, player: Player) -> None:
        while player.read_bit() and (item := player.skip(player.read_delta() - 1)):
            copies = self.copies(item, player.read_delta() - 1, player)
            player.pack(min(copies, player.room // item.size))


class NearOptimal(Exact):
    """The densest small item stands for all, and its amount counts parts of the capacity."""
    name, guarantee = "sound-near-optimal", "11/10"
    parts = 23  # 3 + 2/epsilon; an item of at most one part is small

    def stand_in(self, small: list[Item]) -> Item:
        return max(small, key=density)

    def entries(self, oracle: Oracle) -> Packing:
        part = oracle.capacity / self.parts
        entries = [(item, count) for item, count in oracle.packing if item.size > part]
        small = {item: count for item, count in oracle.packing if item.size <= part}
        if small:
            total = sum(item.size * count for item, count in small.items())
            entries.append((self.stand_in(list(small)), total // part))
        return entries

    def copies(self, item: Item, amount: int, player: Player) -> int:
        part = player.capacity / self.parts
        return amount if item.size > part else amount * part // item.size


class FewBlocks(Exact):
    """Cuts the optimum down to j blocks, each the copies of one item, and keeps 1 - 2^-j of it.

    Among d blocks worth V, two disjoint sets have values within V/(2^d - 1). Dropping the set of
    larger size and doubling the other loses at most that, and the losses telescope.
    """
    name, guarantee = "sound-few-blocks", "8/7"
    most_blocks = 3

    def reduce(self, blocks: dict[Item, int]) -> dict[Item, int]:
        subsets: list[tuple[Fraction, frozenset[Item]]] = [(Fraction(0), frozenset())]
        for item, count in blocks.items():
            subsets += [(value + count * item.value, rest | {item}) for value, rest in subsets]
        subsets.sort(key=lambda subset: subset[0])
        (_, a), (_, b) = min(zip(subsets, subsets[1:]), key=lambda pair: pair[1][0] - pair[0][0])
        doubled, dropped = sorted((a - b, b - a),
                                  key=lambda items: sum(i.size * blocks[i] for i in items))
        return {item: 2 * count if item in doubled else count
                for item, count in blocks.items() if item not in dropped}

    def entries(self, oracle: Oracle) -> Packing:
        blocks = dict(oracle.packing)
        while len(blocks) > self.most_blocks:
            blocks = self.reduce(blocks)
        return list(blocks.items())


class BiasedCoin(Specimen):
    """Packs greedily on heads, and only the first good item on tails."""
    name, simple_only, in_expectation, guarantee = "sound-biased-coin", True, True, "11/6"
    heads = Fraction(8, 11)

    def decode(self, player: Player) -> None:
        if player.flip(self.heads):
            fill_greedily(player)
        elif any(is_good(item.size / player.capacity) for item in player):
            player.fill()


class FairBits(Specimen):
    """Packs the first size that reaches a random threshold, and the first size up to 1/2."""
    name, simple_only, in_expectation, guarantee = "sound-fair-bits", True, True, "1.8298"
    high_threshold = Fraction("1.8298") * 3 / 8

    def takes(self, share: Fraction, threshold: Fraction) -> bool:
        return share <= Fraction(1, 2) or share >= threshold

    def decode(self, player: Player) -> None:
        threshold = self.high_threshold if player.flip("1/4") else Fraction(1, 2)
        for item in player:
            if self.takes(item.size / player.capacity, threshold):
                player.fill()
                if 2 * item.size <= player.capacity:
                    return
