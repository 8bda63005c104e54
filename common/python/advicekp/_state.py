"""A hash of each variable that a scheme's code reaches, to tell whether two loads are alike."""

from __future__ import annotations

import hashlib
import os
import tempfile
import time
from collections.abc import Iterable, Mapping
from types import FunctionType, MethodType, ModuleType
from typing import Any

from ._code import closure_of, globals_of, home_of_generator, is_users, is_users_module

# Objects of these modules hold ids, handles and times, and nothing that a scheme plays by.
MACHINERY = set("advicekp asyncio concurrent datetime joblib logging multiprocessing queue socket "
                "subprocess tempfile threading tqdm".split())
TIMINGS = "fit_time", "fit_time_", "score_time"
ATOMS = type(None), bool, int, float, complex, str, bytes


class State:
    """For a fork of the process that has loaded the scheme, starting at `loading_began`."""

    def __init__(self, loading_began: float) -> None:
        self.loading_began = loading_began  # on the monotonic clock
        self.unread: list[tuple[str, object]] = []
        self.known: dict[int, tuple[object, str]] = {}  # with the object, so that its id stays

    def hashes(self, roots: Mapping[str, object]) -> dict[str, str]:
        """By the variables' names. The search adds those that the roots lead to."""
        found: dict[str, str] = {}
        self.unread += roots.items()
        for name, value in self.unread:
            if not self.is_circumstance(value):
                found[name] = hashed([found.get(name, ""), self.hash(value)])
        return found

    def is_circumstance(self, value: object) -> bool:
        """Whether it is the time of the loading, its process's id, or a temporary file's name."""
        if isinstance(value, (str, os.PathLike)):
            return str(value).startswith(os.path.join(tempfile.gettempdir(), ""))
        seconds = value / 1e9 if type(value) is int and 0 < value < 2**63 else value
        if not isinstance(seconds, float):
            return False
        ages = time.time() - seconds, time.monotonic() - seconds
        return value == os.getppid() or any(
            0 <= age <= time.monotonic() - self.loading_began for age in ages)

    def hash(self, thing: Any) -> str:
        if type(thing) in ATOMS:
            return hashlib.sha256(thing).hexdigest() if isinstance(thing, bytes) else ascii(thing)
        if id(thing) not in self.known:
            self.known[id(thing)] = thing, "itself"
            try:
                self.known[id(thing)] = thing, hashed(self.parts(thing))
            except Exception:  # it cannot be pickled, as an open file
                self.known[id(thing)] = thing, type(thing).__name__
        return self.known[id(thing)][1]

    def parts(self, thing: Any) -> Iterable[str]:
        if isinstance(thing, (FunctionType, type, ModuleType)):
            self.unread += variables_of(thing).items()
            return [thing.__name__]
        if type(thing) is dict:  # scikit-learn's models record how long they took to fit
            return (self.hash(pair) for pair in thing.items()
                    if not (isinstance(pair[0], str) and pair[0].endswith(TIMINGS)))
        if type(thing) in (list, tuple):
            return map(self.hash, thing)
        if isinstance(thing, (set, frozenset)):
            return sorted(map(self.hash, thing))
        if isinstance(thing, (MethodType, classmethod, staticmethod)):
            return map(self.hash, [thing.__func__, getattr(thing, "__self__", None)])
        if isinstance(thing, property):
            return [self.hash(thing.fget)]
        if type(thing).__module__.partition(".")[0] in MACHINERY or home_of_generator(thing):
            return []
        reduced = thing.__reduce_ex__(4) if type(thing).__module__ != "functools" else ""
        if isinstance(reduced, str):  # a wrapper, which holds a function
            return (self.hash(getattr(thing, key, None))
                    for key in ("__wrapped__", "func", "args", "keywords"))
        return map(self.hash, [*reduced[:3], *(list(rest or ()) for rest in reduced[3:5])])


def variables_of(thing: Any) -> dict[str, object]:
    """Those that a function, class or module of the user's holds or reads."""
    if isinstance(thing, FunctionType):
        defaults = {f"a default of {thing.__name__}": [thing.__defaults__, thing.__kwdefaults__]}
        if not is_users(thing.__code__.co_filename):
            return {thing.__name__: getattr(thing, "__wrapped__", None)}
        return {**globals_of(thing), **closure_of(thing), **defaults}
    if not is_users_module(thing.__module__ if isinstance(thing, type) else thing.__name__):
        return {}
    bases = {base.__name__: base for base in getattr(thing, "__bases__", ())}
    return {**bases, **{f"{thing.__name__}.{key}": value for key, value in vars(thing).items()
                        if key[:2] != "__" or isinstance(value, FunctionType)}}


def hashed(parts: Iterable[str]) -> str:
    return hashlib.sha256("\0".join(parts).encode(errors="replace")).hexdigest()[:16]
