"""The jobs of a plug-in, as docs/plugin-protocol.md has them."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from types import CoroutineType, GeneratorType
from typing import Any, NoReturn

from ._code import is_ours, place_of
from ._describe import Refusal, claims_of, describe
from ._oracle import Oracle
from ._player import Player
from ._scheme import Scheme

END = b'{"end":true}\n'
LINES_PER_BATCH = 4096
MOST_UNSENT = 256


class Abort(Exception):
    """With a message and a place: the run must fail, whatever the tape."""


class HungUp(BaseException):
    """The program has ended the job."""


class Connection:
    """Each call says from which line of the scheme it comes, in case it breaks a rule."""

    def __init__(self, socket: int) -> None:
        self.socket = socket
        self.lines = open(socket, "rb", 1 << 16, closefd=False)
        self.unsent: list[str] = []
        self.most_unsent = 0

    def close(self) -> None:
        os.close(self.socket)

    def hang_up(self) -> NoReturn:
        raise HungUp

    def receive(self) -> dict[str, Any]:
        """The next job. In stream mode, its calls are sent in bulk."""
        job: dict[str, Any] = json.loads(self.line())
        self.most_unsent = MOST_UNSENT if job.get("peek") else 0
        return job

    def send(self, message: dict[str, object]) -> None:
        self.unsent.append(json.dumps(message) + "\n")
        if len(self.unsent) > self.most_unsent:
            self.flush()

    def finish(self, message: dict[str, object]) -> None:
        self.send(message)
        self.flush()

    def flush(self) -> None:
        rest, self.unsent = "".join(self.unsent).encode(), []
        with suppress(OSError):
            while rest:
                rest = rest[os.write(self.socket, rest):]
        if rest:
            self.hang_up()

    def line(self) -> bytes:
        if self.unsent:
            self.flush()
        try:
            line = self.lines.readline()
        except OSError:
            line = b""
        return line or self.hang_up()

    def tell(self, call: str, **arguments: object) -> None:
        frame = sys._getframe(1)
        while frame.f_back and is_ours(frame.f_code.co_filename):
            frame = frame.f_back
        self.send({"call": call, **arguments, "at": place_of(frame)})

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
        self.flush()
        self.hang_up()


def check_result(result: object, method: str) -> None:
    if isinstance(result, (GeneratorType, CoroutineType)):
        raise Refusal(f"{method} must be a plain method, without yield or async")
    if method == "encode" and isinstance(result, (str, bytes, list, int)):
        raise Refusal("encode returns its advice, but must write it, as with oracle.write_bit")


def scheme_for(kind: type[Scheme], job: dict[str, Any]) -> Scheme:
    scheme = kind.__new__(kind)
    scheme.params = {name: int(text) if name in job["integers"] else Fraction(text)
                     for name, text in job["params"].items()}
    scheme.variant = job["variant"]
    if job["variant"].endswith("-reservation"):
        scheme.fee = Fraction(scheme.params["fee"])
    kind.__init__(scheme)
    return scheme


def work(schemes: list[type[Scheme]], program: Connection, job: dict[str, Any]) -> dict[str, Any]:
    """Gives what the call `done` is to carry."""
    if not schemes:
        raise Refusal("it defines no subclass of advicekp.Scheme that has a name. In a folder "
                      "of plug-ins, start the name of any other module with '_'")
    if job["job"] == "describe":
        return {"schemes": [describe(kind) for kind in schemes]}
    scheme = scheme_for(next(kind for kind in schemes if kind.name == job["scheme"]), job)
    if job["job"] == "guarantee":
        return claims_of(scheme)
    side = Oracle if job["job"] == "encode" else Player
    try:
        check_result(getattr(scheme, job["job"])(side(program, job)), job["job"])
    except AttributeError as error:
        if side is Player and getattr(error, "obj", None) is scheme:  # from Python 3.10
            error.args = f"{error} (of what the encoder does, only the tape reaches the decoder)",
        raise
    return {}
