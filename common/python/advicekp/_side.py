"""What the encoder's side and the decoder's have in common."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NoReturn, Protocol

from ._numbers import Whole, fraction_of, whole
from ._scheme import Item


class Program(Protocol):
    """The way to the program, which holds the rules and counts the bits."""

    def tell(self, call: str, **arguments: object) -> None: ...
    def ask(self, call: str, **arguments: object) -> Any: ...
    def ask_list(self, call: str) -> Iterator[Any]: ...
    def flush(self) -> None: ...
    def fail(self, message: str) -> NoReturn: ...


def item_of(line: dict[str, Any]) -> Item:
    size = fraction_of(line["size"])
    return Item(line["index"], size,
                size if line["value"] == line["size"] else fraction_of(line["value"]))


def entries_of(lines: Iterator[Any]) -> list[tuple[Item, int]]:
    return [(item_of(line), int(line["count"])) for line in lines]


class Side:
    def __init__(self, program: Program, job: dict[str, Any]) -> None:
        self._program = program
        self.capacity = fraction_of(job["capacity"])

    def fail(self, message: str) -> NoReturn:
        """Ends the run, as a call that breaks a rule does."""
        self._program.fail(message)

    def _count(self, number: Whole, what: str) -> int:
        count = whole(number, what)
        if count < 0:
            self.fail(f"{what} is {count}, and cannot be negative")
        return count
