"""What the programs print, as Python values that also print well."""

from __future__ import annotations

import csv
import math
import re
from collections.abc import Iterable, Mapping
from decimal import Context
from fractions import Fraction
from html import escape
from typing import Any

from ._numbers import fraction_of, text_of

# The programs write exact numbers as strings. So a string that looks like a number is one, unless
# the last word of its key says that it names something, or is a row of bits.
TEXT_KEY = re.compile(r"(.*_)?(id|name|label|scheme|build|instances?|files?|group|advice|tape)")
# In a CSV file all is text. A column with one of these words is an integer in JSON.
COUNT_KEY = re.compile(r"(.*_)?(version|seed|items|bits|flips)(_.*)?")
EXACT = re.compile(r"-?\d+(/\d+)?")
DECIMAL = re.compile(r"-?\d+\.\d+(e[-+]?\d+)?|inf")

SHOWN_ENTRIES, SHOWN_ROWS, SHOWN_CHARACTERS = 8, 20, 200
SHOWN_COLUMNS = ("instance scheme params epsilon seed advice_bits gain ratio within_guarantee "
                 "within_bits")
NOT_SHOWN = set("id created instance instance_name scheme_version scheme_build player state "
                "attempts reads round_trips".split())


class Error(Exception):
    """A command failed. `result` has what it found all the same, if anything."""

    __module__ = "advicekp"
    result: Any = None


class InputError(Error, ValueError):
    """An instance, a scheme or an option was refused."""

    __module__ = "advicekp"


class Result(dict[str, Any]):
    """The fields of a command's `--json`. Exact numbers are Fractions, and "inf" is `math.inf`.

    It prints as a table of the main ones. `dict(result)` shows all.
    """

    def _lines(self) -> list[tuple[str, str]]:
        return [(key, shown(value)) for key, value in self.items() if key not in NOT_SHOWN
                and not key.endswith("_decimal") and value not in (None, "", [], {})]

    def __repr__(self) -> str:
        return text_table(self._lines())

    def _repr_html_(self) -> str:
        return html_table(self._lines())


class Rows(list[Result]):
    """The rows of a sweep, with the columns of its CSV file. `summary` has its `--json`."""

    summary: Result

    def _lines(self) -> list[list[str]]:
        columns = [key for key in SHOWN_COLUMNS.split()
                   if any(row[key] not in (None, "") for row in self)]
        return [columns, *([shown(row[key]) for key in columns] for row in self[:SHOWN_ROWS])]

    def _count(self) -> str:
        return f"rows: {len(self)}; pandas.DataFrame(rows) has all columns"

    def __repr__(self) -> str:
        return f"{text_table(self._lines())}\n{self._count()}"

    def _repr_html_(self) -> str:
        return f"{html_table(self._lines())}<p>{self._count()}</p>"


# ---- Reading ----

def from_json(value: Any, key: str = "") -> Any:
    if isinstance(value, dict):
        # The user names the parameters, so their names say nothing.
        return {name: from_json(each, "" if key == "params" else name)
                for name, each in value.items()}
    if isinstance(value, list):
        return [from_json(each, key) for each in value]
    if not isinstance(value, str) or TEXT_KEY.fullmatch(key):
        return value
    if EXACT.fullmatch(value):
        return fraction_of(value)
    return float(value) if DECIMAL.fullmatch(value) else value


def from_cell(cell: str, column: str) -> Any:
    if TEXT_KEY.fullmatch(column) or column == "params":
        return re.sub(r"^'(?='*[-=+@%])", "", cell)  # the guard against spreadsheets
    if cell in ("", "TRUE", "FALSE"):
        return cell == "TRUE" if cell else None
    if column.endswith("_decimal"):
        return float(cell)
    return int(cell) if COUNT_KEY.fullmatch(column) else from_json(cell)


def from_csv(lines: Iterable[str]) -> Rows:
    return Rows(Result({column: from_cell(cell, column) for column, cell in row.items()})
                for row in csv.DictReader(lines))


# ---- Showing ----

def shown_number(number: Fraction, alone: bool) -> str:
    exact = text_of(number)
    rounded = f"{Context(7).divide(number.numerator, number.denominator):g}"
    if len(exact) > 24:
        return f"about {rounded}"
    return f"{exact} = {rounded}" if alone and number.denominator != 1 else exact


def shown(value: object, alone: bool = True) -> str:
    if isinstance(value, Fraction):
        return shown_number(value, alone)
    if isinstance(value, Mapping):
        text = ", ".join(f"{key} {shown(each, False)}" for key, each in value.items()
                         if each is not None)
        text = text if alone else f"({text})"
    elif isinstance(value, list):
        text = ", ".join(shown(each, False) for each in value[:SHOWN_ENTRIES])
        text += f", ... ({len(value)} in all)" * (len(value) > SHOWN_ENTRIES)
    elif isinstance(value, float) and math.isfinite(value):
        text = f"{value:.7g}"
    else:
        text = "" if value is None and alone else str(value)
    return text if len(text) <= SHOWN_CHARACTERS else f"{text[:SHOWN_CHARACTERS]} ..."


def text_table(lines: list[Any]) -> str:
    widths = [max(map(len, column)) for column in zip(*lines)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def html_table(lines: list[Any]) -> str:
    rows = ("".join(f'<td style="text-align: left">{escape(cell)}</td>' for cell in line)
            for line in lines)
    return f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"
