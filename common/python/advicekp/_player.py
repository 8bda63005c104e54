"""The decoder's side."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ._feed import Feed
from ._numbers import Exact, Whole, exact, fraction_of
from ._scheme import Item
from ._side import Program, Side, entries_of


class Player(Side):
    """What the decoder sees and does. `for item in player` gives the items that are left."""

    def __init__(self, program: Program, job: dict[str, Any]) -> None:
        self._feed = Feed(program, job)
        super().__init__(self._feed, job)
        self._labels: bool = job.get("labels", False)
        # The program has the last word on these. They only spare most of the questions to it.
        self._room: Fraction | None = self.capacity
        self._single_copies: bool = job["single_copies"]
        self._last_packed: Item | None = None

    def __iter__(self) -> Iterator[Item]:
        return iter(self._feed)

    def next(self) -> Item | None:
        """Settles the current item and gives the next, or None at the end."""
        return self._feed.next()

    def skip(self, count: Whole) -> Item | None:
        """The item after `count` others, which are declined unseen."""
        return self._feed.skip(min(self._count(count, "the number of items to skip"), 2**62))

    def next_within(self, max_size: Exact) -> Item | None:
        """The next item of at most this size. Larger ones are declined unseen."""
        return self._feed.next_within(max(exact(max_size, "a size"), Fraction(0)))

    def next_gaining(self, gain: Exact, most_passed: Whole | None = None) -> Item | None:
        """The next item with which `fill` would gain more than `gain`.

        After `most_passed` others it gives the next item, whatever that gains.
        """
        least = exact(gain, "a gain")
        most = 2**62 if most_passed is None else self._count(most_passed, "most_passed")
        return self._feed.move(gain_above=None if least < 0 else str(least),
                               most_passed=min(most, 2**62))

    @property
    def room(self) -> Fraction:
        if self._room is None:
            self._room = fraction_of(self._program.ask("room")["value"])
        return self._room

    def pack(self, count: Whole) -> None:
        """Packs copies of the current item. Calls add up until the decoder moves on."""
        copies = self._count(count, "the number of copies")
        if copies or not self._feed.is_stream:
            self._program.tell("pack", count=str(copies))
            self._note_packed(copies)

    def fill(self) -> None:
        """Packs as many copies of the current item as fit; in the 0-1 variants, one at most."""
        item = self._feed.current
        if not (item and self._feed.is_stream) or item is self._last_packed:
            self._program.tell("fill")
            self._room = None
        elif item.size <= self.room:
            self.pack(1 if self._single_copies else self.room // item.size)

    def _note_packed(self, copies: int) -> None:
        item = self._last_packed = self._feed.current
        left = self._room - copies * item.size if item and self._room else None
        self._room = left if left is None or left >= 0 else None

    @property
    def held(self) -> list[tuple[Item, int]]:
        """With removal: the items in the knapsack, with their copies, in order of arrival."""
        return entries_of(self._program.ask_list("held"))

    def remove(self, item: Item | Whole, count: Whole = 1) -> None:
        """With removal: throws out copies of this item, or of the one with this index."""
        self._take("remove", item, count)

    def remove_all(self) -> None:
        """With removal: empties the knapsack."""
        self._room = None
        self._program.tell("remove_all")

    def reserve(self, count: Whole = 1) -> None:
        """With reservation: pays the fee for copies of the current item, to pack them later."""
        self._last_packed = self._feed.current
        self._program.tell("reserve", count=str(self._count(count, "the number of copies")))

    @property
    def reserved(self) -> list[tuple[Item, int]]:
        """With reservation: the items reserved and not yet packed, with their copies."""
        return entries_of(self._program.ask_list("reserved"))

    def pack_reserved(self, item: Item | Whole, count: Whole = 1) -> None:
        """With reservation: packs reserved copies of this item, or of the one with this index."""
        self._take("pack_reserved", item, count)

    def _take(self, call: str, item: Item | Whole, count: Whole) -> None:
        index = item.index if isinstance(item, Item) else self._count(item, "an index")
        self._room = None
        self._program.tell(call, index=str(index),
                           count=str(self._count(count, "the number of copies")))

    def read_bit(self) -> bool:
        """Past what was written the tape reads as zeros, which count too."""
        return self.read_bits(1) == 1

    def read_bits(self, width: Whole) -> int:
        bits = self._program.ask("read", count=str(self._count(width, "a width")))["value"]
        return int(bits or "0", 2)

    def read_delta(self) -> int:
        return int(self._program.ask("read_delta")["value"])

    # The names that C has for values past 64 bits.
    read_big_bits, read_big_delta = read_bits, read_delta

    def read_bounded(self, most: Whole) -> int:
        bound = str(self._count(most, "a bound"))
        return int(self._program.ask("read_bounded", most=bound)["value"])

    def read_number(self, bits: Whole) -> Fraction:
        places = str(self._count(bits, "the number of places"))
        return fraction_of(self._program.ask("read_number", bits=places)["value"])

    def flip(self, probability: Exact) -> bool:
        """True with this probability. Coins are the only randomness that a decoder may use."""
        return self._flip(exact(probability, "unless it goes to flip_real, a probability"), False)

    def flip_real(self, probability: float) -> bool:
        """For a probability that is not rational. Expectations are then decimals."""
        return self._flip(Fraction(float(probability)), True)

    def _flip(self, probability: Fraction, real: bool) -> bool:
        if probability < 0:
            self.fail(f"the decoder flips a coin with probability {probability}")
        answer = self._program.ask("flip", probability=str(probability), real=real)
        return bool(answer["value"] == "1")

    def field(self, name: str) -> None:
        """For the web page: the reads that follow are one field. Labels do nothing in a run."""
        self._label(field=name)

    def explain(self, sentence: str) -> None:
        """After those reads: what the field means. A further call says what follows from it."""
        self._label(meaning=sentence)

    def constants(self, text: str) -> None:
        """The numbers that follow from the parameters, such as "K = 23"."""
        self._label(constants=text)

    def mark(self, *, opens: bool = False, last: bool = False, item: Whole | None = None,
             max_size: Exact | None = None, word: str | None = None, width: Whole = 0) -> None:
        """More about the latest field, as docs/writing-a-scheme.md lists under "Labels"."""
        self._label(opens=bool(opens), last=bool(last), word=word,
                    width=self._count(width, "a width"),
                    item=str(self._count(item, "an index")) if item else None,
                    max_size=str(exact(max_size, "a size")) if max_size else None)

    def _label(self, **note: object) -> None:
        if self._labels:
            self._program.tell("label", **note)
