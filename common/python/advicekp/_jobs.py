"""Loads a file of schemes and serves its jobs, as docs/plugin-protocol.md has them."""

from __future__ import annotations

import faulthandler
import gc
import json
import os
import signal
import sys
import traceback
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from types import CodeType, CoroutineType, FrameType, FunctionType, GeneratorType, ModuleType
from typing import Any, NoReturn

from advicekp import Oracle, Parameter, Player, Scheme, _is_short

END = b'{"end":true}\n'
LINES_PER_BATCH = 4096


class Refusal(Exception):
    """The file loads, but what it holds is no scheme."""


def is_ours(filename: str) -> bool:
    return filename.startswith(("<advicekp", "<stdin>", "<frozen importlib"))


def is_users(filename: str) -> bool:
    """Whether it is neither ours, nor Python's own, nor in an installed package."""
    return not (filename.startswith(("<", os.path.join(os.path.dirname(os.__file__), "")))
                or "-packages/" in filename)


def imported_by(path: str) -> Iterator[str]:
    """The user's modules that this file's statements name, whether or not those have run yet."""
    import ast
    if not path.endswith(".py"):
        return
    with open(path, "rb") as file:
        nodes = list(ast.walk(ast.parse(file.read(), path)))
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [f"{node.module or ''}.{alias.name}"
              for node in nodes if isinstance(node, ast.ImportFrom) for alias in node.names]
    for folder in filter(is_users, [os.path.dirname(path), *sys.path]):
        for parts in (name.strip(".").split(".") for name in names):
            for stem in (os.path.join(folder, *parts[:k + 1]) for k in range(len(parts))):
                files = (os.path.abspath(stem + ending) for ending in (".py", "/__init__.py"))
                yield from (each for each in files if os.path.isfile(each) and is_users(each))


def summary_of(error: BaseException) -> str:
    return traceback.format_exception_only(type(error), error)[-1].strip()


def print_frames(frames: Iterable[traceback.FrameSummary], last_line: str) -> None:
    theirs = traceback.format_list([frame for frame in frames if not is_ours(frame.filename)])
    print("Traceback (most recent call last):\n", *theirs, last_line, sep="", file=sys.stderr)


def print_exception(error: BaseException) -> None:
    """As Python would, less the frames of this package."""
    shown = traceback.TracebackException.from_exception(error)
    shown.stack[:] = [frame for frame in shown.stack if not is_ours(frame.filename)]
    print(*shown.format(), sep="", end="", file=sys.stderr)


def overrides(scheme: type[Scheme], method: str) -> bool:
    return getattr(scheme, method) is not getattr(Scheme, method)


def number_text(number: object, what: str) -> str:
    """A float stands for the decimal that it is written as, so it must be a short one."""
    if isinstance(number, float) and not _is_short(number):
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
            codes, used = [thing.__code__], set()
            for code in codes:
                codes += [each for each in code.co_consts if isinstance(each, CodeType)]
                used |= {*code.co_names, *(c for c in code.co_consts if isinstance(c, str))}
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
    """No instance is at hand, so the code must tell. If it misleads, a write fails and says so."""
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


def check_result(result: object, method: str) -> None:
    if isinstance(result, (GeneratorType, CoroutineType)):
        raise Refusal(f"{method} must be a plain method, without yield or async")
    if method == "encode" and isinstance(result, (str, bytes, list, int)):
        raise Refusal("encode returns its advice, but must write it, as with oracle.write_bit")


def describe_parameter(name: str, given: Any) -> dict[str, object]:
    default, help, range = given if isinstance(given, Parameter) else Parameter(given)
    return {"name": name, "default": number_text(default, f"the default of {name}"),
            "help": help, "range": range, "integer": isinstance(default, int)}


def describe(scheme: type[Scheme]) -> dict[str, object]:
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


class Plugin:
    """A file of schemes, run once as a module. If that fails, each job fails in its place."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.schemes: list[type[Scheme]] = []
        self.failure: BaseException | None = None
        sys.path.insert(0, os.path.dirname(os.path.realpath(path)))
        sys.argv = [path]
        module = sys.modules["__scheme__"] = ModuleType("__scheme__")
        module.__file__ = os.path.abspath(path)
        try:
            with open(path, "rb") as file:
                exec(compile(file.read(), path, "exec", dont_inherit=True), vars(module))
        except BaseException as error:
            self.failure = error
        for value in vars(module).values():
            if (isinstance(value, type) and issubclass(value, Scheme) and hasattr(value, "name")
                    and value.__module__ == module.__name__ and value not in self.schemes):
                self.schemes.append(value)

    def describe(self) -> dict[str, object]:
        if not self.schemes:
            raise Refusal("it defines no subclass of advicekp.Scheme that has a name. In a folder "
                          "of plug-ins, start the name of any other module with '_'")
        loaded = [vars(module).get("__file__") for module in list(sys.modules.values())
                  if isinstance(module, ModuleType)]
        files = {file for file in loaded if file and is_users(file) and os.path.isfile(file)}
        unread = list(files)
        while unread:
            found = set(imported_by(unread.pop())) - files
            files |= found
            unread += found
        return {"schemes": [describe(scheme) for scheme in self.schemes],
                "files": sorted(files - {os.path.abspath(self.path)})}

    def scheme_for(self, job: dict[str, Any]) -> Scheme:
        kind = next(scheme for scheme in self.schemes if scheme.name == job["scheme"])
        scheme = kind.__new__(kind)
        scheme.params = {name: int(text) if name in job["integers"] else Fraction(text)
                         for name, text in job["params"].items()}
        scheme.variant = job["variant"]
        kind.__init__(scheme)
        return scheme


class Connection:
    """Each call says from which line of the scheme it comes, in case it breaks a rule."""

    def __init__(self, plugin: Plugin, socket: int) -> None:
        self.plugin = plugin
        self.socket = socket
        self.lines = open(socket, "rb", 1 << 16)
        self.quiet = False

    def send(self, message: dict[str, object]) -> None:
        rest = json.dumps(message).encode() + b"\n"
        try:
            while rest:
                rest = rest[os.write(self.socket, rest):]
        except OSError:
            os._exit(0)

    def line(self) -> bytes:
        try:
            return self.lines.readline() or os._exit(0)
        except OSError:
            os._exit(0)

    def tell(self, call: str, **arguments: object) -> None:
        frame = sys._getframe(1)
        while frame.f_back and is_ours(frame.f_code.co_filename):
            frame = frame.f_back
        self.send({"call": call, **arguments, "at": f"{frame.f_code.co_filename}:{frame.f_lineno}"})

    def ask(self, call: str, **arguments: object) -> Any:
        self.tell(call, **arguments)
        return json.loads(self.line().decode())

    def ask_list(self, call: str) -> Iterator[Any]:
        self.tell(call)
        lines = iter(self.line, END)
        while batch := [line for _, line in zip(range(LINES_PER_BATCH), lines)]:
            yield from json.loads(b"[" + b",".join(batch) + b"]")

    def fail(self, message: str) -> NoReturn:
        self.tell("fail", message=str(message))
        os._exit(0)

    def place_in(self, frames: list[traceback.FrameSummary]) -> str | None:
        own = [frame for frame in frames if is_users(frame.filename)]
        return f"{own[-1].filename}:{own[-1].lineno}" if own else None

    def crash(self, error: BaseException) -> NoReturn:
        if not self.quiet:
            print_exception(error)
        place = self.place_in(traceback.extract_tb(error.__traceback__))
        if isinstance(error, SyntaxError):
            place = f"{error.filename}:{error.lineno}"
        self.send({"call": "crash", "message": summary_of(error), "at": place})
        os._exit(0)

    def on_timeout(self, _: int, frame: FrameType | None) -> NoReturn:
        frames = traceback.extract_stack(frame)
        if not self.quiet:
            print_frames(frames, "Stopped here")
        self.send({"at": self.place_in(frames)})
        os._exit(0)

    def work(self, job: dict[str, Any]) -> dict[str, object]:
        """Gives what the call `done` is to carry."""
        if self.plugin.failure:
            raise self.plugin.failure
        if job["job"] == "describe":
            return self.plugin.describe()
        scheme = self.plugin.scheme_for(job)
        if job["job"] == "guarantee":
            claim = scheme.guarantee() if callable(scheme.guarantee) else scheme.guarantee
            what = "a guarantee, unless it is a method that returns one,"
            assumed = scheme.assumes() if callable(scheme.assumes) else scheme.assumes
            return {"guarantee": None if claim is None else number_text(claim, what),
                    "assumes": {} if assumed is None else ranges_text(assumed)}
        side = Oracle if job["job"] == "encode" else Player
        check_result(getattr(scheme, job["job"])(side(self, job)), job["job"])
        return {}


def serve(plugin: Plugin, socket: int) -> NoReturn:
    connection = Connection(plugin, socket)
    signal.signal(signal.SIGTERM, connection.on_timeout)
    while True:
        job = json.loads(connection.line())
        connection.quiet = "quiet" in job
        if not connection.quiet:
            faulthandler.enable(2)
        try:
            connection.send({"call": "done", **connection.work(job)})
        except Refusal as refusal:
            connection.send({"call": "fail", "message": str(refusal)})
        except BaseException as error:
            connection.crash(error)
