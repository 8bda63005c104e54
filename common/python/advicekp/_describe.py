"""What a class says of itself, checked and put as the programs want it."""

from __future__ import annotations

import gc
import sys
from collections.abc import Mapping
from fractions import Fraction
from types import FunctionType, ModuleType
from typing import Any

from ._code import is_ours, is_users, nested
from ._numbers import is_short
from ._oracle import Oracle
from ._scheme import Parameter, Scheme


class Refusal(Exception):
    """The file loads, but what it holds is no scheme."""


def schemes_in(module: ModuleType) -> list[type[Scheme]]:
    """Those that it defines, unless it lists them in `__schemes__`."""
    return vars(module).get("__schemes__") or list({
        value: None for value in vars(module).values()
        if isinstance(value, type) and issubclass(value, Scheme) and hasattr(value, "name")
        and value.__module__ == module.__name__})


def overrides(scheme: type[Scheme], method: str) -> bool:
    return getattr(scheme, method) is not getattr(Scheme, method)


def number_text(number: object, what: str) -> str:
    """A float stands for the decimal that it is written as, so it must be a short one."""
    if isinstance(number, float) and not is_short(number):
        raise Refusal(f"{what} must be exact, such as '4/3' or Fraction(4, 3), not {number!r}")
    try:
        return str(Fraction(str(number)))
    except (ValueError, ZeroDivisionError):
        raise Refusal(f"{what} must be a number, such as '3/2', not {number!r}") from None


def ranges_text(assumed: object) -> dict[str, list[str | None]]:
    if not isinstance(assumed, Mapping) or not all(
            isinstance(ends, (tuple, list)) and len(ends) == 2 for ends in assumed.values()):
        raise Refusal("assumes must be like {'density': (1, 100), 'size': (None, '1/100')}, or a "
                      f"method that returns that, not {assumed!r}")
    return {str(kind): [None if end in (None, float("inf"))
                        else number_text(end, f"an end of the range of {kind}") for end in ends]
            for kind, ends in assumed.items()}


def names_reached(scheme: type[Scheme]) -> set[str]:
    """The names and strings in the encoder, and in the user's code that it names."""
    names: set[str] = set()
    seen: dict[int, object] = {}
    unread: list[Any] = [scheme.encode, scheme.__init__]
    while unread:
        thing = unread.pop()
        if id(thing) in seen or not gc.is_tracked(thing):
            continue
        seen[id(thing)] = thing
        if isinstance(thing, FunctionType) and not is_ours(thing.__code__.co_filename):
            used = {name for code in nested(thing.__code__)
                    for name in (*code.co_names, *code.co_consts) if isinstance(name, str)}
            names |= used
            scopes = [thing.__globals__, *map(vars, scheme.__mro__)]
            scopes += [vars(module) for module in map(thing.__globals__.get, used)
                       if isinstance(module, ModuleType)]
            if is_users(thing.__code__.co_filename):
                unread += [scope[name] for scope in scopes for name in used if name in scope]
            unread += gc.get_referents(*thing.__closure__ or ())
        elif isinstance(thing, type) and thing not in scheme.__mro__:
            unread += [*vars(thing).values(), *thing.__bases__]
        elif not isinstance(thing, (type, ModuleType, FunctionType)):
            unread += gc.get_referents(thing)
    return names


def claims_only(scheme: type[Scheme]) -> bool:
    """Judged by the names in the encoder's code. If it writes all the same, the run says so."""
    if scheme.claims_only is not None or not overrides(scheme, "encode"):
        return bool(scheme.claims_only) and overrides(scheme, "encode")
    names = names_reached(scheme)
    writes = {"write_", *(name for name in vars(Oracle) if name.startswith("write_"))}
    return "claim" in names and not names & writes


def warn_of_slips(scheme: type[Scheme]) -> None:
    """A misspelt name would leave the default in force without a word."""
    from difflib import get_close_matches  # only here, as each run would pay for its memory
    unset = [key for key in vars(Scheme) if key[0] != "_" and not overrides(scheme, key)]
    for key in vars(scheme).keys() - vars(Scheme).keys():
        for meant in get_close_matches(key, unset, 1, 0.85):
            print(f"{scheme.name}: '{key}' means nothing here; is it '{meant}'?", file=sys.stderr)


def describe_parameter(name: str, given: Any) -> dict[str, object]:
    default, help, range = given if isinstance(given, Parameter) else Parameter(given)
    return {"name": name, "default": number_text(default, f"the default of {name}"),
            "help": help, "range": range, "integer": isinstance(default, int)}


def describe(scheme: type[Scheme]) -> dict[str, object]:
    if callable(scheme.decoder):
        raise Refusal(f"the scheme '{scheme.name}' must name its method decode, not decoder")
    if overrides(scheme, "decode") == bool(scheme.decoder):
        raise Refusal(f"the scheme '{scheme.name}' has "
                      f"{'two decoders' if scheme.decoder else 'no decoder'}: give it either a "
                      "method decode, or another scheme's name as its decoder")
    for key, kind in (("name", str), ("version", int), ("decoder", str), ("parameters", dict),
                      ("guide", str)):
        if not isinstance(getattr(scheme, key) or kind(), kind):
            raise Refusal(f"the {key} of {scheme.__name__} must be of type {kind.__name__}")
    warn_of_slips(scheme)
    variants = scheme.variant if isinstance(scheme.variant, (list, tuple)) else [scheme.variant]
    claim, silent = scheme.guarantee, claims_only(scheme)
    if callable(claim) or isinstance(claim, property):
        claim = (claim.__doc__ or "depends on its parameters").strip().splitlines()[0]
    return {
        **{key: getattr(scheme, key)
           for key in ("name", "version", "source", "summary", "decoder", "guide")},
        "variant": ", ".join(map(str, variants)) if scheme.variant else None,
        "advice": overrides(scheme, "encode") and not silent,
        "claims_only": silent,
        "assumes": scheme.assumes is not None,
        "parameters": [describe_parameter(*pair) for pair in scheme.parameters.items()],
        "guarantee": None if claim is None else str(claim),
        "simple_only": bool(scheme.simple_only),
        "in_expectation": bool(scheme.in_expectation),
    }


def claims_of(scheme: Scheme) -> dict[str, object]:
    """For its parameters."""
    claim = scheme.guarantee() if callable(scheme.guarantee) else scheme.guarantee
    what = "a guarantee, unless it is a method that returns one,"
    assumed = scheme.assumes() if callable(scheme.assumes) else scheme.assumes
    return {"guarantee": None if claim is None else number_text(claim, what),
            "assumes": {} if assumed is None else ranges_text(assumed)}
