"""The encoder's side."""

from __future__ import annotations

import gc
import math
from functools import cached_property
from typing import Any

from ._numbers import Exact, Whole, exact, fraction_of, is_short, real, whole
from ._scheme import Item
from ._side import Program, Side, entries_of, item_of


def field_name(name: str) -> str:
    if not isinstance(name, str):
        raise TypeError(f"the field's name comes first, and is a string, not {name!r}")
    return name


class Oracle(Side):
    """What the encoder sees and writes. Each write is a field of the tape, shown under its name."""

    def __init__(self, program: Program, job: dict[str, Any]) -> None:
        super().__init__(program, job)
        self.item_count: int = job["item_count"]  # with those that can never be packed
        # The two differ only where a limit stopped the solver; the optimum is then the best found.
        self.optimum = fraction_of(job["optimum"])
        self.upper_bound = fraction_of(job["upper_bound"])

    @cached_property
    def items(self) -> list[Item]:
        """In order of arrival, without those of size 0 or larger than the capacity."""
        # The collector would pass over the growing list again and again.
        collecting = gc.isenabled()
        gc.disable()
        items = [item_of(line) for line in self._program.ask_list("items")]
        if collecting:
            gc.enable()
        return items

    @cached_property
    def packing(self) -> list[tuple[Item, int]]:
        """The items that gain the optimum, with their copies, in order of arrival."""
        return entries_of(self._program.ask_list("packing"))

    @cached_property
    def simple(self) -> bool:
        """Whether all these items have the same density."""
        return bool(self._program.ask("simple")["value"] == "1")

    def claim(self, ratio: Exact | float | None = None, bits: Exact | float | None = None) -> None:
        """For this instance: a ratio in place of the guarantee, a bound on the bits read, or both.

        The ratio `math.inf` claims none. A bound on the bits is rounded down.
        """
        if isinstance(ratio, float) and is_short(ratio):
            ratio = str(ratio)
        if ratio is not None:
            claimed = ratio if ratio == "inf" else exact(ratio, "a ratio")
            self._program.tell("claim", ratio=str(claimed))
        if bits is not None:
            most = 2**64 if bits == math.inf else math.floor(real(bits, "a bound on the bits"))
            self._program.tell("claim", bits=str(self._count(most, "a bound on the bits")))

    def write_bit(self, name: str, bit: object) -> None:
        if isinstance(bit, (str, bytes)):
            raise TypeError(f"a bit is True or False, 1 or 0, and not the text {bit!r}")
        self.write_bits(name, 1 if bit else 0, 1)

    def write_bits(self, name: str, value: Whole, width: Whole) -> None:
        """`width` bits, the highest first."""
        number, bits = whole(value, "a value"), self._count(width, "a width")
        if number < 0 or number.bit_length() > bits:
            self.fail(f"the encoder cannot write {number} in {bits} bits")
        self._write("write", name, number, bits=f"{number:0{bits}b}" if bits else "")

    def write_delta(self, name: str, value: Whole) -> None:
        """A value of 1 or more, in Elias's delta code."""
        self._write("write_delta", name, value)

    # The names that C has for values past 64 bits.
    write_big_bits, write_big_delta = write_bits, write_delta

    def write_bounded(self, name: str, value: Whole, most: Whole) -> None:
        """A value from 1 to `most`, which the decoder knows, in at most ceil(log2 most) bits."""
        self._write("write_bounded", name, value, most=str(self._count(most, "a bound")))

    def write_number(self, name: str, x: Exact | float, bits: Whole) -> None:
        """A positive number, rounded down to `bits` binary places after its leading 1."""
        number = real(x, "a number")
        if number <= 0:
            self.fail(f"the encoder writes the number {number}, which must be positive")
        self._program.tell("write_number", name=field_name(name), value=str(number),
                           bits=str(self._count(bits, "the number of places")))

    def written(self) -> int:
        """The bits written so far. With `rewind`, a code can be tried and taken back."""
        return int(self._program.ask("written")["value"])

    def rewind(self, mark: Whole) -> None:
        self._program.tell("rewind", mark=str(self._count(mark, "a mark")))

    def _write(self, call: str, name: str, value: Whole, **more: str) -> None:
        self._program.tell(call, name=field_name(name), value=str(self._count(value, "a value")),
                           **more)
