"""Exact numbers: from the user, and to and from the programs."""

from __future__ import annotations

import numbers
import operator
from decimal import Decimal
from fractions import Fraction
from typing import SupportsIndex, Union, cast

Exact = Union[int, Fraction, str]
Whole = Union[SupportsIndex, Fraction]

# Python refuses to convert an `int` of some thousand digits to or from text, but not a `Decimal`.
SHORT_DIGITS = 600


def fraction_of(text: str) -> Fraction:
    """Of text such as "3", "1/3" or "0.25"."""
    above, _, below = text.partition("/")
    if len(text) < SHORT_DIGITS and above.isdigit():
        return Fraction(int(above), int(below)) if below else Fraction(int(above))
    return Fraction(Decimal(above)) / Fraction(Decimal(below or 1))


def text_of(number: object) -> str:
    """A float, of Python or of numpy, stands for the decimal that it prints as."""
    try:
        return str(number)
    except ValueError:
        if not isinstance(number, (int, Fraction)):
            raise
        return f"{Decimal(number.numerator)}/{Decimal(number.denominator)}".removesuffix("/1")


def exact(number: object, what: str) -> Fraction:
    if not isinstance(number, (numbers.Rational, str)):
        raise TypeError(f"{what} must be exact: an int, a Fraction or a string such as '0.3', "
                        f"not {number!r}")
    return Fraction(number)


def is_float(number: object) -> bool:
    """Also one of numpy's, of any width."""
    return isinstance(number, numbers.Real) and not isinstance(number, numbers.Rational)


def real(number: Exact | float, what: str) -> Fraction:
    """For a number that is to be rounded anyway. A float is the decimal that it prints as."""
    return exact(str(number) if is_float(number) else cast(Exact, number), what)


def is_short(number: float) -> bool:
    """Whether it was written as a decimal, and is no rounded result such as 4/3."""
    return number == float(f"{number:.12g}")


def whole(number: Whole, what: str) -> int:
    if isinstance(number, Fraction) and number.denominator == 1:
        return number.numerator
    if not isinstance(number, SupportsIndex):
        raise TypeError(f"{what} must be a whole number, not {number!r}")
    return int(operator.index(number))  # before Python 3.10, a bool stays one
