"""What a scheme is made of."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from ._numbers import Exact

if TYPE_CHECKING:
    from ._oracle import Oracle
    from ._player import Player


class Item:
    """Its index counts from 1. Its size is in the instance's units, like the capacity."""

    __slots__ = ("index", "size", "value")

    def __init__(self, index: int, size: Fraction, value: Fraction) -> None:
        self.index = index
        self.size = size
        self.value = value

    def __repr__(self) -> str:
        return f"Item(index={self.index}, size={self.size}, value={self.value})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Item) and (
            (self.index, self.size, self.value) == (other.index, other.size, other.value))

    def __hash__(self) -> int:
        return hash(self.index)


class Parameter(NamedTuple):
    """A default with more to say. If it is an `int`, the parameter takes whole numbers only."""

    default: Exact
    help: str | None = None
    range: str | None = None  # an interval, such as "(0, inf)" or "[1, 64]"


class Scheme:
    """An encoder and a decoder. Each runs in a new process: they share nothing but the tape."""

    name: str  # letters, digits, '-', '_' and '.'
    version: int = 1  # raise it when the tape changes its meaning
    summary: str | None = None
    source: str | None = None

    parameters: Mapping[str, Exact | Parameter] = {}  # the defaults
    params: dict[str, Any]  # the values in this run, each a Fraction or an int

    guarantee: Any = None  # the ratio claimed, such as "3/2", or a method that returns it
    simple_only: bool = False  # claimed only where all items have the same value per size
    in_expectation: bool = False  # claimed for the expected gain, and not for every run
    # What holds for every item, such as {"density": (1, 100), "size": (None, "1/100")}, or a method
    # that returns it. A size is a share of the capacity here. Elsewhere nothing is claimed.
    assumes: Any = None
    # The encoder makes claims and writes nothing. None leaves it to be read off the encoder's code.
    claims_only: bool | None = None

    decoder: str | None = None  # in place of `decode`: the scheme whose decoder reads the tape

    # The game: "unbounded" or "0-1", perhaps followed by "-removal" or "-reservation". A class may
    # list several, of which the first is the default. In a run, `self.variant` is the one in play.
    variant: str | Sequence[str] | None = None
    fee = Fraction(0)  # in a run with reservation: the share of a copy's value that reserving costs

    # How to follow the advice by hand: one point to a line, with bits between backticks. The web
    # page shows it, and asks the decoder for labels only where there is a guide.
    guide: str | None = None

    def encode(self, oracle: Oracle) -> None:
        """Sees the whole instance, and writes the tape, or makes claims. It may be left out."""

    def decode(self, player: Player) -> None:
        """Sees one item at a time and reads the tape. Returning declines the rest."""
