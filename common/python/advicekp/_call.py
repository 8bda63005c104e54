"""Turns the arguments of a call into a command line, and the files that it names."""

from __future__ import annotations

import json
import math
import os
import pickle
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Union

from ._debug import Debugger
from ._instances import Path, is_number, is_path, save
from ._numbers import text_of
from ._pickling import Packed, pack, write_plugin
from ._programs import Process
from ._results import InputError, Result, from_json
from ._scheme import Scheme

SchemeLike = Union[type[Scheme], Path]  # a class, the name of a built-in scheme, or a plug-in

EXIT_BROKEN_CLAIM = 3


def listed(value: Any) -> list[Any]:
    return [] if value is None else [value] if is_number(value) else list(value)


def joined(value: Any) -> str:
    return ",".join(os.fspath(each) if is_path(each) else text_of(each) for each in listed(value))


def range_text(ends: Any) -> str:
    """As in a class's `assumes`, None or infinity leaves an end open."""
    return "..".join("" if end in (None, math.inf) else text_of(end) for end in listed(ends))


def flags(options: Mapping[str, Any]) -> Iterator[str]:
    """The one rule by which keywords become flags. The programs know which flags there are."""
    for keyword, value in options.items():
        flag = "--param" if keyword == "params" else f"--{keyword.replace('_', '-')}"
        if value is True:
            yield flag
        elif isinstance(value, Mapping):
            text = range_text if keyword == "assume" else joined
            yield from (f"{flag}={name}={text(each)}" for name, each in value.items())
        elif value is not None and value is not False:
            entries = listed(value)
            repeated = keyword == "plugin" or any("=" in joined(each) for each in entries)
            yield from (f"{flag}={joined(each)}" for each in (entries if repeated else [entries]))


def portable(schemes: Any, instance: object = None) -> tuple[str | Packed, ...]:
    """Names and paths as they are, and a copy of each class as it is now."""
    try:
        return tuple(os.fspath(each) if is_path(each) else pack(checked(each), instance)
                     for each in listed(schemes))
    except pickle.PicklingError as error:
        raise InputError(str(error)) from error.__cause__


def checked(scheme: Any) -> type[Scheme]:
    if isinstance(scheme, Scheme):
        raise InputError(f"give the class {type(scheme).__name__} itself, not an object of it. "
                         "Its `parameters` are set with params={...}")
    if not (isinstance(scheme, type) and issubclass(scheme, Scheme)):
        raise InputError(f"a scheme is a subclass of Scheme, a name or a file, not {scheme!r}")
    if not hasattr(scheme, "name"):
        raise InputError(f"the scheme {scheme.__name__} needs a name, such as name = 'mine'")
    return scheme


class Call:
    """One program, and a folder for what it is to read and write. Closing removes both."""

    def __init__(self, program: str, command: str) -> None:
        self.program, self.command = program, command
        self.folder = tempfile.mkdtemp(prefix="advicekp-")
        self.plugins: dict[Packed, str] = {}
        self.debugger: Debugger | None = None
        self.process: Process | None = None

    def __enter__(self) -> Call:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        try:
            if self.process:
                self.process.stop()
        finally:
            if self.debugger:
                self.debugger.close()
            self.remove_folder()

    def remove_folder(self) -> None:
        self.plugins.clear()
        shutil.rmtree(self.folder, ignore_errors=True)

    def path(self, name: str) -> str:
        return os.path.join(self.folder, name)

    def tidy(self, text: str) -> str:
        """Drops what the caller never saw: the folder, and the one line of an instance in it."""
        return re.sub(re.escape(self.path("")) + r"(?:([^:\n]+: )line 1: )?", r"\1", text)

    def operand(self, instance: Any, name: str = "instance", folder: str | None = None) -> str:
        if is_path(instance):
            path = os.fsdecode(instance)
            return f"./{path}" if path in ("", "-") else path
        os.makedirs(folder or self.folder, exist_ok=True)
        path = os.path.join(folder or self.folder, name)
        save(instance, path)
        return path

    def plugin(self, scheme: str | Packed) -> str:
        if isinstance(scheme, str):
            return scheme
        if scheme not in self.plugins:
            number = f"-{len(self.plugins) + 1}" if self.plugins else ""
            self.plugins[scheme] = self.path(f"{scheme.name}{number}.py")
            write_plugin(scheme, self.plugins[scheme])
        return self.plugins[scheme]

    def with_schemes(self, schemes: Any, options: Mapping[str, Any], debug: bool,
                     instance: object = None) -> dict[str, Any]:
        """The options, with those that make the program play these schemes."""
        plugins = options.get("plugin")
        if not debug:
            return {**options, "scheme": [*map(self.plugin, portable(schemes, instance))] or None,
                    "plugin": [*map(self.plugin, portable(plugins, instance))]}
        self.debugger = debugger = Debugger(self.path("debug.py"))
        chosen, loaded = ([each if is_path(each) else checked(each) for each in listed(group)]
                          for group in (schemes, plugins))
        return {**options, **debugger.take_over(chosen, loaded)}

    def words(self, operands: Iterable[str], options: Mapping[str, Any]) -> list[str]:
        return [*flags({**options, "json": True}), "--", *operands]

    def start(self, words: list[str]) -> Process:
        self.process = Process(self.program, [self.command, *words], self.tidy)
        return self.process

    def document(self, operands: Iterable[str], options: Mapping[str, Any]) -> Any:
        """Runs the command to its end, and gives what it has printed."""
        process = self.start(self.words(operands, options))
        printed = process.output(self.debugger)
        if printed and process.popen.returncode in (0, EXIT_BROKEN_CLAIM):
            return json.loads(printed)
        error = process.error()
        if printed.endswith("}\n"):
            error.result = self.result(json.loads(printed))
        raise error.with_traceback(self.debugger.stopped_at if self.debugger else None)

    def result(self, document: Any) -> Result:
        result = Result(from_json(document))
        if self.debugger and self.debugger.schemes:
            result["isolated"] = False
        return result
