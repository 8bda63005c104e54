"""Finds the two programs, and runs them."""

from __future__ import annotations

import codecs
import os
import re
import select
import shutil
import subprocess
import sys
import time
import tty
from collections.abc import Callable
from contextlib import suppress

from ._debug import Debugger
from ._results import Error, InputError

BAR = re.compile(r"\r([^\r\n\x1b]*)\x1b\[K")  # a line of progress, to be drawn over the last
QUIET_SECONDS, SECONDS_BETWEEN_LINES = 1, 10
SECONDS_TO_STOP = 5
EXIT_INPUT = 2


def locate(program: str) -> str:
    """In $ADVICE_BIN, or else beside this package, in its checkout or its prefix, or on PATH."""
    here = os.path.dirname(os.path.realpath(globals().get("__file__", sys.executable)))
    near = [os.path.join(here, way) for way in ("..", "../../../build/bin", "../../../../bin")]
    folders = os.environ.get("ADVICE_BIN") or os.pathsep.join([*near, *os.get_exec_path()])
    found = shutil.which(program, path=folders)
    if not found:
        raise Error(f"advicekp drives the program {program}, and cannot find it. In the project's "
                    "source, run 'make setup', 'make' and 'sudo make install'. Or put the folder "
                    "that has it (build/bin) on PATH, or name that folder in $ADVICE_BIN")
    return os.path.abspath(found)


class Messages:
    """Passes a program's standard error on to ours. Lines that tell of failure are kept instead."""

    def __init__(self, program: str, tidy: Callable[[str], str]) -> None:
        self.prefix, self.tidy = f"{program}: ", tidy
        self.decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self.unfinished = ""
        self.causes: list[str] = []
        self.next_bar = time.monotonic() + QUIET_SECONDS
        self.bar_width = 0

    def add(self, data: bytes) -> None:
        text = self.unfinished + self.decoder.decode(data)
        *lines, self.unfinished = BAR.sub("", text).split("\n")
        for line in map(self.tidy, lines):
            if line.startswith((self.prefix, "failed: ", "skipped: ")):
                self.causes.append(line.removeprefix(self.prefix))
            else:
                self.draw("")
                print(line, file=sys.stderr)
        for bar in BAR.findall(text)[-1:]:
            self.draw(bar)

    def draw(self, bar: str) -> None:
        """A notebook knows the carriage return, but no code that clears a line."""
        if time.monotonic() < self.next_bar or not (bar or self.bar_width):
            return
        if sys.stderr.isatty() or "ipykernel" in sys.modules:
            print(f"\r{bar:{self.bar_width}}", end="" if bar else "\r", file=sys.stderr, flush=True)
            self.bar_width = len(bar)
        else:
            print(bar, file=sys.stderr)
            self.next_bar = time.monotonic() + SECONDS_BETWEEN_LINES

    def finish(self) -> None:
        if self.unfinished:
            self.add(b"\n")
        self.draw("")


class Process:
    """A program with a terminal of its own for its standard error.

    So it draws its progress there, and the terminal hangs up on it however this process ends.
    """

    def __init__(self, program: str, words: list[str], tidy: Callable[[str], str]) -> None:
        self.program, self.tidy = program, tidy
        self.messages = Messages(program, tidy)
        command = [locate(program), *words]
        self.terminal, theirs = os.openpty()
        try:
            tty.setraw(theirs)
            # The first terminal that the leader of a session opens becomes that session's.
            self.popen = subprocess.Popen(
                ["/bin/sh", "-c", 'exec "$@" 2<>"$0"', os.ttyname(theirs), *command], bufsize=0,
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=theirs,
                env={"ADVICE_PYTHON": sys.executable, **os.environ, "TERM": "xterm"},
                start_new_session=True)
        except BaseException:
            os.close(self.terminal)
            raise
        finally:
            os.close(theirs)

    def send(self, words: list[str]) -> None:
        """The next command line, for a program that runs with --batch."""
        assert self.popen.stdin
        self.messages = Messages(self.program, self.tidy)
        with suppress(BrokenPipeError):
            self.popen.stdin.write(b"".join(os.fsencode(word) + b"\0" for word in [*words, ""]))

    def output(self, debugger: Debugger | None = None, one_line: bool = False) -> str:
        """What it prints, up to its end or to that of a line. Meanwhile the debugger plays."""
        assert self.popen.stdout
        out, chunks = self.popen.stdout.fileno(), [b""]
        watched = [out, self.terminal]
        while out in watched and not (one_line and chunks[-1].endswith(b"\n")):
            for ready in readable([*watched, *(debugger.sockets() if debugger else [])]):
                if ready == out:
                    chunks.append(os.read(out, 1 << 16))
                    alive = bool(chunks[-1])
                elif ready == self.terminal:
                    alive = self.relay()
                elif debugger:
                    debugger.serve(ready)
                if ready in watched and not alive:
                    watched.remove(ready)
        if out not in watched:
            self.popen.wait()
        while readable([self.terminal], 0) and self.relay():
            continue
        self.messages.finish()
        return self.tidy(b"".join(chunks).decode())

    def relay(self) -> bool:
        """False once no process has the terminal open."""
        try:
            data = os.read(self.terminal, 1 << 16)
        except OSError:
            return False
        self.messages.add(data)
        return bool(data)

    def error(self) -> Error:
        """Why it has failed."""
        status = self.popen.wait()
        causes = self.messages.causes[-1:] + self.messages.causes[:-1]
        kind = InputError if status == EXIT_INPUT else Error
        return kind("\n".join(causes) or f"{self.program} ended with status {status}")

    def stop(self) -> None:
        """Kills it, and waits until none of its descendants has the terminal open."""
        with self.popen:
            self.popen.kill()
        deadline = time.monotonic() + SECONDS_TO_STOP
        while readable([self.terminal], deadline - time.monotonic()) and self.relay():
            continue
        self.messages.finish()
        os.close(self.terminal)


def readable(descriptors: list[int], seconds: float | None = None) -> list[int]:
    poll = select.poll()
    for descriptor in descriptors:
        poll.register(descriptor, select.POLLIN)
    return [ready for ready, _ in poll.poll(None if seconds is None else max(seconds, 0) * 1000)]
