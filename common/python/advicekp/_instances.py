"""Instances in memory. Only the programs read files, and judge what is a valid number."""

from __future__ import annotations

import json
import os
import reprlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import count
from typing import Any, Union

from ._numbers import fraction_of, text_of
from ._results import InputError, shown
from ._scheme import Item

Path = Union[str, "os.PathLike[str]"]
# A path, an Instance, a result's instance, or a sequence, array or table of sizes or of pairs.
InstanceLike = Union[Path, "Instance", Mapping[str, Any], Iterable[Any]]


class Instance(Sequence[Item]):
    """A capacity, and the items in order of arrival.

    Each of `items` is a size, which is then also its value, a pair of size and value, or an `Item`.
    A float means the decimal that it prints as. The `name` appears in the rows of a sweep.
    """

    def __init__(self, items: Iterable[Any], capacity: Any = 1, name: str = "instance") -> None:
        try:
            self.capacity = fraction_of(text_of(capacity))
            self.items = list(map(item_of_row, rows_of(items), count(1)))
        except (ArithmeticError, ValueError) as error:
            raise InputError(f"an item is a number, or a pair of size and value: {error}") from None
        self.name = name

    @property
    def sizes(self) -> list[Fraction]:
        return [item.size for item in self.items]

    @property
    def values(self) -> list[Fraction]:
        return [item.value for item in self.items]

    def __len__(self) -> int:
        return len(self.items)

    def __iter__(self) -> Iterator[Item]:
        return iter(self.items)

    def __getitem__(self, position: Any) -> Any:
        """A slice is an instance with the same capacity."""
        chosen = self.items[position]
        return Instance(chosen, self.capacity, self.name) if isinstance(chosen, list) else chosen

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and (
            (self.capacity, self.items) == (other.capacity, other.items))

    def __repr__(self) -> str:
        items = [item.size if item.size == item.value
                 else f"({shown(item.size, False)}, {shown(item.value, False)})" for item in self]
        return f"Instance([{shown(items)}], capacity={shown(self.capacity, False)})"


def is_path(thing: object) -> bool:
    return isinstance(thing, (str, os.PathLike))


def is_number(thing: object) -> bool:
    """As far as its shape tells."""
    return isinstance(thing, str) or not isinstance(thing, Iterable)


def entries_of(items: Any) -> Iterable[Any]:
    """Through numpy, a column of pandas keeps its type, and so the way that its floats print."""
    if hasattr(items, "columns"):
        rows = zip(*(items[name].to_numpy() for name in items.columns))
        named = all(isinstance(name, str) for name in items.columns)
        return (dict(zip(items.columns, row)) for row in rows) if named else rows
    # A mapping would lose its values, and a set has no order of arrival.
    if is_number(items) or isinstance(items, (Mapping, set, frozenset)):
        raise InputError("an instance is a path, an Instance, or a sequence of sizes or of "
                         f"(size, value) pairs, not {reprlib.repr(items)}")
    return items.to_numpy() if hasattr(items, "to_numpy") else items  # type: ignore[no-any-return]


def row_of(entry: Any, number: int) -> dict[str, str]:
    """The usual kinds of entry come first, as there may be millions."""
    if isinstance(entry, Item):
        return {"size": text_of(entry.size), "value": text_of(entry.value)}
    if isinstance(entry, (tuple, list)) and len(entry) == 2:
        return {"size": text_of(entry[0]), "value": text_of(entry[1])}
    if type(entry) in (int, float, Fraction) or is_number(entry):
        return {"size": text_of(entry)}
    if isinstance(entry, Mapping):
        return {key: text_of(cell) for key, cell in entry.items()}
    if isinstance(entry, Instance):
        raise InputError("this is a list of instances: choose one, or give them to sweep or bound")
    cells = list(entry)
    if len(cells) not in (1, 2):
        raise InputError(f"item {number} has {len(cells)} numbers, and must be a size or a pair "
                         "of size and value")
    return row_of(cells if len(cells) == 2 else cells[0], number)


def rows_of(items: Any) -> Iterator[dict[str, str]]:
    return map(row_of, entries_of(items), count(1))


def item_of_row(row: dict[str, str], index: int) -> Item:
    """A column of another name might hold the values, so it is never passed over in their place."""
    if "size" not in row or ("value" not in row and len(row) > 1):
        raise ValueError(f"the columns must be named size and value, not {', '.join(row)}")
    return Item(index, fraction_of(row["size"]), fraction_of(row.get("value", row["size"])))


def save(instance: Any, path: str) -> None:
    capacity, items = instance.capacity if isinstance(instance, Instance) else 1, instance
    if isinstance(instance, Mapping) and "items" in instance:
        capacity, items = instance.get("capacity", 1), instance["items"]
    text = json.dumps({"capacity": text_of(capacity), "items": list(rows_of(items))})
    with open(path, "w", encoding="ascii") as file:
        file.write(text)


def several(instances: Any) -> list[Any]:
    """The instances of a list, in which a family may stand for its members. One may stand alone."""
    if is_number(instances) or isinstance(instances, (Instance, Mapping)) or (
            hasattr(instances, "columns")):
        return [instances]
    entries = list(instances)
    if any(is_number(entry) and not is_path(entry) for entry in entries):
        return [entries]
    return [each for entry in entries for each in (entry if is_family(entry) else [entry])]


def is_family(thing: object) -> bool:
    return isinstance(thing, list) and bool(thing) and isinstance(thing[0], Instance)
