"""The fork server of a plug-in, as plugin/launcher.h describes it, and its workers."""

from __future__ import annotations

import ctypes
import errno
import faulthandler
import gc
import os
import signal
import socket
import struct
import sys
import traceback
import warnings
from collections.abc import Iterable
from contextlib import suppress
from itertools import dropwhile
from types import FrameType
from typing import Any, NoReturn

from ._code import frames_from, is_ours, is_users, place_of
from ._describe import Refusal
from ._jobs import Abort, Connection, work
from ._loading import Plugin

PLUGIN_SOCKET = 3
ORDER_FORK, ORDER_SERVE = 0, -1
INT = struct.Struct("i")
PR_SET_PDEATHSIG, PR_SET_CHILD_SUBREAPER = 1, 36
SIGKILL, TRUE = ctypes.c_ulong(signal.SIGKILL), ctypes.c_ulong(1)
prctl = ctypes.CDLL(None).prctl


def shown_frames(frames: Iterable[traceback.FrameSummary]) -> list[traceback.FrameSummary]:
    return [frame for frame in frames
            if not is_ours(frame.filename) and "<frozen importlib" not in frame.filename]


def last_place(frames: list[traceback.FrameSummary]) -> str | None:
    own = [frame for frame in frames if is_users(frame.filename)]
    return f"{own[-1].filename}:{own[-1].lineno}" if own else None


class Worker(Connection):
    """What a process needs to do jobs.

    The server prepares it, since each page that a fork touches must be copied.
    """

    def __init__(self, plugin: Plugin) -> None:
        super().__init__(PLUGIN_SOCKET)
        self.plugin = plugin
        self.quiet = self.at_work = False
        signal.signal(signal.SIGTERM, self.on_timeout)
        os.register_at_fork(before=lambda: self.mask(signal.SIG_BLOCK), after_in_child=self.leave,
                            after_in_parent=lambda: self.mask(signal.SIG_UNBLOCK))

    def become(self, job_socket: int) -> NoReturn:
        try:
            os.setpgid(0, 0)
            prctl(PR_SET_PDEATHSIG, SIGKILL)
            prctl(PR_SET_CHILD_SUBREAPER, TRUE)
            os.dup2(job_socket, PLUGIN_SOCKET, inheritable=False)
            os.close(job_socket)
            self.at_work = True
            if hasattr(self.plugin.module, "__serve__"):
                self.plugin.module.__serve__(PLUGIN_SOCKET)
            self.serve()
        finally:
            os._exit(1)

    def mask(self, how: int) -> None:
        """Holds SIGTERM back until a forked process has dropped the handler for time-outs."""
        if self.at_work:
            signal.pthread_sigmask(how, [signal.SIGTERM])

    def leave(self) -> None:
        """In a process that the scheme has forked, such as a pool's."""
        if self.at_work:
            if signal.getsignal(signal.SIGTERM) == self.on_timeout:
                signal.signal(signal.SIGTERM, signal.SIG_DFL)
            self.mask(signal.SIG_UNBLOCK)
            self.close()
            self.at_work = False

    def hang_up(self) -> NoReturn:
        """Waits to be killed: once this process is gone, its children can no longer be found."""
        with suppress(OSError):
            while os.read(self.socket, 1 << 16):
                continue
        os._exit(0)

    def on_timeout(self, _: int, frame: FrameType | None) -> NoReturn:
        if not self.at_work:
            os._exit(1)
        stack = traceback.extract_stack(frame)
        frames = shown_frames(dropwhile(lambda outer: not is_ours(outer.filename), stack))
        if not self.quiet:
            print("Traceback (most recent call last):\n", *traceback.format_list(frames),
                  "Stopped here", sep="", file=sys.stderr)
        self.finish({"at": last_place(frames)})
        os._exit(0)

    def crash(self, error: BaseException) -> dict[str, object]:
        """Prints the traceback as Python would, less the frames of this package."""
        report = traceback.TracebackException.from_exception(error)
        report.stack[:] = shown_frames(report.stack)
        if not self.quiet:
            print(*report.format(), sep="", end="", file=sys.stderr)
        is_syntax = isinstance(error, SyntaxError)
        return {"call": "crash", "message": list(report.format_exception_only())[-1].strip(),
                "at": f"{report.filename}:{report.lineno}" if is_syntax
                else last_place(report.stack)}

    def do(self, job: dict[str, Any]) -> dict[str, object]:
        plugin = self.plugin
        if plugin.failure:
            raise plugin.failure
        if job["job"] == "describe":
            return {**work(plugin.schemes, self, job), **plugin.build()}
        plugin.files.start(job)
        plugin.chance.start(job)
        try:
            done = work(plugin.schemes, self, job)
        finally:
            plugin.files.finish()
        plugin.chance.finish(job)
        return done

    def serve(self) -> NoReturn:
        while True:
            job = self.receive()
            self.quiet = "quiet" in job
            if not self.quiet:
                faulthandler.enable(2)
            try:
                last: dict[str, object] = {"call": "done", **self.do(job)}
            except Refusal as refusal:
                last = {"call": "fail", "message": str(refusal)}
            except Abort as abort:
                last = {"call": "abort", "message": abort.args[0], "at": abort.args[1]}
            except BaseException as error:
                last = self.crash(error)
            if not self.quiet:
                clear_after_pools(self.plugin.files.loading.made | self.plugin.files.use.made)
            self.finish(last)


def clear_after_pools(made: set[str]) -> None:
    """Their semaphores and folders would outlast this process, which is about to be killed."""
    util: Any = sys.modules.get("multiprocessing.util")
    if not util:
        return
    from shutil import rmtree
    for finalizer in list(util._finalizer_registry.values()):
        if getattr(finalizer._callback, "__qualname__", "") == "SemLock._cleanup":
            with suppress(OSError):
                finalizer._callback(*finalizer._args)
    for path in made:
        if os.path.basename(path.rstrip("/")).startswith(("joblib_memmapping_folder_", "pymp-")):
            rmtree(path, ignore_errors=True)


def refuse_debugger(event: str, _: object) -> None:
    """A plug-in has no terminal, so a pdb that has no other input would quit at once."""
    if event == "pdb.Pdb" and sys._getframe(1).f_locals.get("stdin") is None:
        callers = (frame for frame in frames_from(sys._getframe(1))
                   if is_users(frame.f_code.co_filename))
        raise Abort("a breakpoint needs the scheme to play in your own process; in Python, call "
                    "advicekp.run(SCHEME, INSTANCE, debug=True)", next(map(place_of, callers), ""))


def fork(worker: Worker, job_socket: int) -> int:
    try:
        child = os.fork()
    except OSError as error:
        child = -(error.errno or errno.EAGAIN)
    if child == 0:
        worker.become(job_socket)
    os.close(job_socket)
    return child


def obey(worker: Worker, orders: socket.socket) -> None:
    while (received := socket.recv_fds(orders, INT.size, 1))[0]:
        (order,), sockets = INT.unpack(received[0]), received[1]
        if order not in (ORDER_FORK, ORDER_SERVE):
            answer = os.waitpid(order, 0)[1]
        elif not sockets:
            answer = -errno.EMFILE
        elif order == ORDER_FORK:
            answer = fork(worker, sockets[0])
        else:
            orders.send(INT.pack(os.getpid()))
            worker.become(sockets[0])
        orders.send(INT.pack(answer))


def main(path: str) -> NoReturn:
    orders = socket.socket(fileno=PLUGIN_SOCKET)
    orders.set_inheritable(False)
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    sys.addaudithook(refuse_debugger)
    worker = Worker(Plugin(path))
    # Python warns of a fork among threads. Such a server is forked only for the job `describe`.
    warnings.filterwarnings("ignore", category=DeprecationWarning, module=__name__)
    gc.freeze()  # or a collection would copy every page that the children share
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    with suppress(OSError):
        obey(worker, orders)
    os._exit(0)
