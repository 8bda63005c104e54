"""Advice schemes for the online unbounded knapsack problem, for advice-oracle and advice-client.

A scheme is a subclass of `Scheme` in a file of its own, which the programs take as
`--scheme FILE.py`. They carry this package, so only editors and notebooks need it installed.
"""

from __future__ import annotations

import gc
import math
import numbers
import operator
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, NoReturn, Protocol, SupportsIndex, Union

__version__ = "0.1.0"
__all__ = ["Item", "Oracle", "Parameter", "Player", "Scheme"]

Exact = Union[int, Fraction, str]
Whole = Union[SupportsIndex, Fraction]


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

    # The game: "unbounded", "0-1", "unbounded-removal" or "0-1-removal". A class may list several,
    # of which the first is the default. In a run, `self.variant` is the one in play.
    variant: str | Sequence[str] | None = None

    # How to follow the advice by hand: one point to a line, with bits between backticks. The web
    # page shows it, and asks the decoder for labels only where there is a guide.
    guide: str | None = None

    def encode(self, oracle: Oracle) -> None:
        """Sees the whole instance, and writes the tape, or makes claims. It may be left out."""

    def decode(self, player: Player) -> None:
        """Sees one item at a time and reads the tape. Returning declines the rest."""


class _Program(Protocol):
    """The way to the program, which holds the rules and counts the bits."""

    def tell(self, call: str, **arguments: object) -> None: ...
    def ask(self, call: str, **arguments: object) -> Any: ...
    def ask_list(self, call: str) -> Iterator[Any]: ...
    def fail(self, message: str) -> NoReturn: ...


def _fraction(text: str) -> Fraction:
    numerator, _, denominator = text.partition("/")
    return Fraction(int(numerator), int(denominator)) if denominator else Fraction(int(numerator))


def _item(line: dict[str, Any]) -> Item:
    size = _fraction(line["size"])
    return Item(line["index"], size,
                size if line["value"] == line["size"] else _fraction(line["value"]))


def _entries(lines: Iterator[Any]) -> list[tuple[Item, int]]:
    return [(_item(line), int(line["count"])) for line in lines]


def _exact(number: Exact, what: str) -> Fraction:
    if not isinstance(number, (numbers.Rational, str)):
        raise TypeError(f"{what} must be exact: an int, a Fraction or a string such as '0.3', "
                        f"not {number!r}")
    return Fraction(number)


def _real(number: Exact | float, what: str) -> Fraction:
    """For a number that is to be rounded anyway. A float is the decimal that it prints as."""
    return _exact(str(number) if isinstance(number, float) else number, what)


def _is_short(number: float) -> bool:
    """Whether it was written as a decimal, and is no rounded result such as 4/3."""
    return number == float(f"{number:.12g}")


def _field_name(name: str) -> str:
    if not isinstance(name, str):
        raise TypeError(f"the field's name comes first, and is a string, not {name!r}")
    return name


def _whole(number: Whole, what: str) -> int:
    if isinstance(number, Fraction) and number.denominator == 1:
        return number.numerator
    if not isinstance(number, SupportsIndex):
        raise TypeError(f"{what} must be a whole number, not {number!r}")
    return int(operator.index(number))  # before Python 3.10, a bool stays one


class _Side:
    def __init__(self, program: _Program, job: dict[str, Any]) -> None:
        self._program = program
        self.capacity = _fraction(job["capacity"])

    def fail(self, message: str) -> NoReturn:
        """Ends the run, as a call that breaks a rule does."""
        self._program.fail(message)

    def _count(self, number: Whole, what: str) -> int:
        count = _whole(number, what)
        if count < 0:
            self.fail(f"{what} is {count}, and cannot be negative")
        return count


class Oracle(_Side):
    """What the encoder sees and writes. Each write is a field of the tape, shown under its name."""

    def __init__(self, program: _Program, job: dict[str, Any]) -> None:
        super().__init__(program, job)
        self.item_count: int = job["item_count"]  # with those that can never be packed
        # The two differ only where a limit stopped the solver; the optimum is then the best found.
        self.optimum = _fraction(job["optimum"])
        self.upper_bound = _fraction(job["upper_bound"])

    @cached_property
    def items(self) -> list[Item]:
        """In order of arrival, without those of size 0 or larger than the capacity."""
        # The collector would pass over the growing list again and again.
        collecting = gc.isenabled()
        gc.disable()
        items = [_item(line) for line in self._program.ask_list("items")]
        if collecting:
            gc.enable()
        return items

    @cached_property
    def packing(self) -> list[tuple[Item, int]]:
        """The items that gain the optimum, with their copies, in order of arrival."""
        return _entries(self._program.ask_list("packing"))

    @cached_property
    def simple(self) -> bool:
        """Whether all these items have the same density."""
        return bool(self._program.ask("simple")["value"] == "1")

    def claim(self, ratio: Exact | float | None = None, bits: Exact | float | None = None) -> None:
        """For this instance: a ratio in place of the guarantee, a bound on the bits read, or both.

        The ratio `math.inf` claims none. A bound on the bits is rounded down.
        """
        if isinstance(ratio, float) and _is_short(ratio):
            ratio = str(ratio)
        if ratio is not None:
            exact = ratio if ratio == "inf" else _exact(ratio, "a ratio")  # type: ignore[arg-type]
            self._program.tell("claim", ratio=str(exact))
        if bits is not None:
            most = 2**64 if bits == math.inf else math.floor(_real(bits, "a bound on the bits"))
            self._program.tell("claim", bits=str(self._count(most, "a bound on the bits")))

    def write_bit(self, name: str, bit: object) -> None:
        if isinstance(bit, (str, bytes)):
            raise TypeError(f"a bit is True or False, 1 or 0, and not the text {bit!r}")
        self.write_bits(name, 1 if bit else 0, 1)

    def write_bits(self, name: str, value: Whole, width: Whole) -> None:
        """`width` bits, the highest first."""
        number, bits = _whole(value, "a value"), self._count(width, "a width")
        if number < 0 or number.bit_length() > bits:
            self.fail(f"the encoder cannot write {number} in {bits} bits")
        self._write("write", name, number, bits=f"{number:0{bits}b}" if bits else "")

    def write_delta(self, name: str, value: Whole) -> None:
        """A value of 1 or more, in Elias's delta code."""
        self._write("write_delta", name, value)

    def write_bounded(self, name: str, value: Whole, most: Whole) -> None:
        """A value from 1 to `most`, which the decoder knows, in at most ceil(log2 most) bits."""
        self._write("write_bounded", name, value, most=str(self._count(most, "a bound")))

    def write_number(self, name: str, x: Exact | float, bits: Whole) -> None:
        """A positive number, rounded down to `bits` binary places after its leading 1."""
        number = _real(x, "a number")
        if number <= 0:
            self.fail(f"the encoder writes the number {number}, which must be positive")
        self._program.tell("write_number", name=_field_name(name), value=str(number),
                           bits=str(self._count(bits, "the number of places")))

    def written(self) -> int:
        """The bits written so far. With `rewind`, a code can be tried and taken back."""
        return int(self._program.ask("written")["value"])

    def rewind(self, mark: Whole) -> None:
        self._program.tell("rewind", mark=str(self._count(mark, "a mark")))

    def _write(self, call: str, name: str, value: Whole, **more: str) -> None:
        self._program.tell(call, name=_field_name(name), value=str(self._count(value, "a value")),
                           **more)


class Player(_Side):
    """What the decoder sees and does. `for item in player` gives the items that are left."""

    def __init__(self, program: _Program, job: dict[str, Any]) -> None:
        super().__init__(program, job)
        self._room: Fraction | None = self.capacity
        self._labels: bool = job.get("labels", False)

    def __iter__(self) -> Iterator[Item]:
        return iter(self.next, None)

    def next(self) -> Item | None:
        """Settles the current item and gives the next, or None at the end."""
        return self._next()

    def skip(self, count: Whole) -> Item | None:
        """The item after `count` others, which are declined unseen."""
        return self._next(skip=min(self._count(count, "the number of items to skip"), 2**62))

    def next_within(self, max_size: Exact) -> Item | None:
        """The next item of at most this size. Larger ones are declined unseen."""
        return self._next(max_size=str(max(_exact(max_size, "a size"), Fraction(0))))

    def next_gaining(self, gain: Exact, most_passed: Whole | None = None) -> Item | None:
        """The next item with which `fill` would gain more than `gain`.

        After `most_passed` others it gives the next item, whatever that gains.
        """
        least = _exact(gain, "a gain")
        most = 2**62 if most_passed is None else self._count(most_passed, "most_passed")
        return self._next(gain_above=None if least < 0 else str(least),
                          most_passed=min(most, 2**62))

    def _next(self, **move: object) -> Item | None:
        line = self._program.ask("next", **move)
        return None if "end" in line else _item(line)

    @property
    def room(self) -> Fraction:
        if self._room is None:
            self._room = _fraction(self._program.ask("room")["value"])
        return self._room

    def pack(self, count: Whole) -> None:
        """Packs copies of the current item. Calls add up until the decoder moves on."""
        self._room = None
        self._program.tell("pack", count=str(self._count(count, "the number of copies")))

    def fill(self) -> None:
        """Packs as many copies of the current item as fit; in the 0-1 variants, one at most."""
        self._room = None
        self._program.tell("fill")

    @property
    def held(self) -> list[tuple[Item, int]]:
        """With removal: the items in the knapsack, with their copies, in order of arrival."""
        return _entries(self._program.ask_list("held"))

    def remove(self, item: Item | Whole, count: Whole = 1) -> None:
        """With removal: throws out copies of this item, or of the one with this index."""
        index = item.index if isinstance(item, Item) else self._count(item, "an index")
        self._room = None
        self._program.tell("remove", index=str(index),
                           count=str(self._count(count, "the number of copies")))

    def remove_all(self) -> None:
        """With removal: empties the knapsack."""
        self._room = None
        self._program.tell("remove_all")

    def read_bit(self) -> bool:
        """Past what was written the tape reads as zeros, which count too."""
        return self.read_bits(1) == 1

    def read_bits(self, width: Whole) -> int:
        bits = self._program.ask("read", count=str(self._count(width, "a width")))["value"]
        return int(bits or "0", 2)

    def read_delta(self) -> int:
        return int(self._program.ask("read_delta")["value"])

    def read_bounded(self, most: Whole) -> int:
        bound = str(self._count(most, "a bound"))
        return int(self._program.ask("read_bounded", most=bound)["value"])

    def read_number(self, bits: Whole) -> Fraction:
        places = str(self._count(bits, "the number of places"))
        return _fraction(self._program.ask("read_number", bits=places)["value"])

    def flip(self, probability: Exact) -> bool:
        """True with this probability. Coins are the only randomness that a decoder may use."""
        return self._flip(_exact(probability, "unless it goes to flip_real, a probability"), False)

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
                    max_size=str(_exact(max_size, "a size")) if max_size else None)

    def _label(self, **note: object) -> None:
        if self._labels:
            self._program.tell("label", **note)
