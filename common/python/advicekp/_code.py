"""Whose code is whose, and what a function refers to."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from functools import lru_cache
from types import CodeType, FrameType, FunctionType
from typing import Any

# The programs carry this package in memory, under names such as "<advicekp._code>".
OURS = "<advicekp" if "__file__" not in globals() else os.path.join(os.path.dirname(__file__), "")
PYTHONS = "<frozen ", os.path.join(os.path.dirname(os.__file__), "")


def is_ours(filename: str) -> bool:
    return filename.startswith(OURS)


def is_users(filename: str) -> bool:
    """Whether it is neither ours, nor Python's own, nor in an installed package."""
    return not (filename.startswith((OURS, *PYTHONS)) or "-packages/" in filename)


def is_users_module(name: str | None) -> bool:
    file = getattr(sys.modules.get(name or ""), "__file__", None)
    return isinstance(file, str) and is_users(file)


def frames_from(frame: FrameType | None) -> Iterator[FrameType]:
    """This frame, and then its callers."""
    while frame:
        yield frame
        frame = frame.f_back


def place_of(frame: FrameType) -> str:
    return f"{frame.f_code.co_filename}:{frame.f_lineno}"


def nested(code: CodeType) -> Iterator[CodeType]:
    """This code, and that of the functions and comprehensions within it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested(constant)


@lru_cache(maxsize=1024)
def operands(code: CodeType, *operations: str) -> tuple[Any, ...]:
    """What the instructions of these kinds work on, each once."""
    import dis
    return tuple({step.argval: None for part in nested(code) for step in dis.get_instructions(part)
                  if step.opname in operations and isinstance(step.argval, str)})


def globals_of(function: FunctionType) -> dict[str, object]:
    """The global variables that it reads. `oracle.items` does not read one called `items`."""
    scope = function.__globals__
    return {name: scope[name] for name in operands(function.__code__, "LOAD_GLOBAL", "LOAD_NAME")
            if name in scope}


def closure_of(function: FunctionType) -> dict[str, object]:
    import gc
    cells = zip(function.__code__.co_freevars, function.__closure__ or ())
    return {name: value for name, cell in cells for value in gc.get_referents(cell)}


def home_of_generator(thing: object) -> tuple[str, str] | None:
    """Its module and name, if this is the generator behind the functions of a `random` module."""
    for module, name in ("random", "_inst"), ("numpy.random.mtrand", "_rand"):
        if thing is getattr(sys.modules.get(module), name, NotImplemented):
            return module, name
    return None
