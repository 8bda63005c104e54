"""Advice for the online unbounded knapsack problem: write a scheme, then play, audit and bound it.

A scheme is a subclass of `Scheme`. The functions `solve`, `encode`, `run`, `expect`, `audit`,
`bound`, `sweep`, `generate` and `read` are the commands of advice-oracle and advice-client, and
their keywords are those commands' flags.
"""

import sys
from typing import TYPE_CHECKING

if sys.version_info < (3, 9):
    raise ImportError("advicekp needs Python 3.9 or later")

from ._oracle import Oracle
from ._player import Player
from ._scheme import Item, Parameter, Scheme

__version__ = "0.1.0"
__all__ = ["Item", "Oracle", "Parameter", "Player", "Scheme"]  # what a scheme's file needs

# The library is loaded when it is first used, so that no scheme's process pays for it.
_LIBRARY = {
    "_commands": "audit bound encode expect generate read run solve sweep".split(),
    "_instances": ["Instance"],
    "_numbers": ["Exact", "Whole"],
    "_results": ["Error", "InputError", "Result", "Rows"],
}

if TYPE_CHECKING:
    from ._commands import (  # noqa: F401
        audit as audit, bound as bound, encode as encode, expect as expect, generate as generate,
        read as read, run as run, solve as solve, sweep as sweep)
    from ._instances import Instance as Instance  # noqa: F401
    from ._numbers import Exact as Exact, Whole as Whole  # noqa: F401
    from ._results import (  # noqa: F401
        Error as Error, InputError as InputError, Result as Result, Rows as Rows)
else:
    def __getattr__(name):
        from importlib import import_module
        for module, names in _LIBRARY.items():
            if name in names:
                return getattr(import_module("." + module, __name__), name)
        raise AttributeError(f"module 'advicekp' has no attribute '{name}'")

    def __dir__():
        return sorted([*__all__, "__version__", *sum(_LIBRARY.values(), [])])
