"""How the items reach a decoder.

In stream mode the program hands over the coming items in bulk, and the decoder walks through them
by itself. The program then lags behind, and is brought up to date before it hears anything else.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from time import monotonic
from typing import Any, NoReturn

from ._numbers import fraction_of
from ._scheme import Item
from ._side import Program, item_of

# The program must hear of steps through the items that we hold, or it would suspect a hang.
LONGEST_SILENCE_SECONDS = 0.02


def items_of(numbers: list[int], capacity: Fraction) -> Iterator[Item]:
    """Those that can be packed, of five numbers for each: the index and two fractions.

    These are in lowest terms, so the constructors would only spend most of a run's time on checks.
    """
    new: Any = object.__new__
    limit, unit, each = capacity.numerator, capacity.denominator, iter(numbers)
    for index, size_above, size_below, value_above, value_below in zip(*[each] * 5):
        if 0 < size_above * unit <= limit * size_below:
            item = new(Item)
            item.index = index
            item.size = item.value = number = new(Fraction)
            number._numerator, number._denominator = size_above, size_below
            if value_above != size_above or value_below != size_below:
                item.value = number = new(Fraction)
                number._numerator, number._denominator = value_above, value_below
            yield item


class Feed:
    """All of a player's calls pass through it, as the program may first have to catch up."""

    def __init__(self, program: Program, job: dict[str, Any]) -> None:
        self.program = program
        self.capacity = fraction_of(job["capacity"])
        self.is_stream: bool = job["peek"]
        self.current: Item | None = None  # the decoder's
        self.known_index = 0  # of the item that the program is at
        self.ahead: Iterator[Item] = iter(())
        self.silent_until = 0.0

    def __iter__(self) -> Iterator[Item]:
        while True:
            for item in self.ahead:  # as `next` does, without a call for each item
                self.current = item
                if monotonic() > self.silent_until:
                    self.break_silence()
                yield item
            if not (following := self.next()):
                return
            yield following

    def next(self) -> Item | None:
        if item := next(self.ahead, None):
            return self.step_to(item)
        item = self.move()
        if item and self.is_stream:
            self.ahead = items_of(self.ask("peek_numbers")["value"], self.capacity)
        return item

    def skip(self, count: int) -> Item | None:
        last_skipped = (self.current.index if self.current else 0) + count
        for item in self.ahead:
            if item.index > last_skipped:
                return self.step_to(item)
        return self.move(skip=count) if count else self.next()

    def next_within(self, max_size: Fraction) -> Item | None:
        for item in self.ahead:
            if item.size <= max_size:
                return self.step_to(item)
        return self.move(max_size=str(max_size)) if max_size < self.capacity else self.next()

    def move(self, **wanted: object) -> Item | None:
        """Lets the program find the item."""
        line = self.ask("next", **wanted)
        self.current = None if "end" in line else item_of(line)
        self.known_index = self.current.index if self.current else 0
        for held in self.ahead:
            if held.index == self.known_index:
                break
        return self.current

    def step_to(self, item: Item) -> Item:
        self.current = item
        if monotonic() > self.silent_until:
            self.break_silence()
        return item

    def break_silence(self) -> None:
        self.flush()
        self.silent_until = monotonic() + LONGEST_SILENCE_SECONDS

    def catch_up(self) -> Program:
        if self.current and self.current.index != self.known_index:
            self.program.tell("advance", skip=self.current.index - self.known_index - 1)
            self.known_index = self.current.index
        return self.program

    def tell(self, call: str, **arguments: object) -> None:
        self.catch_up().tell(call, **arguments)

    def ask(self, call: str, **arguments: object) -> Any:
        return self.catch_up().ask(call, **arguments)

    def ask_list(self, call: str) -> Iterator[Any]:
        return self.catch_up().ask_list(call)

    def flush(self) -> None:
        self.catch_up().flush()

    def fail(self, message: str) -> NoReturn:
        self.catch_up().fail(message)
