"""Plays schemes in the caller's process, where a debugger sees them.

The programs load a plug-in as ever, but its processes hand each job's socket over to the caller.
"""

from __future__ import annotations

import os
import signal
import socket
import sys
from types import ModuleType, TracebackType
from typing import Any

from ._describe import Refusal, schemes_in
from ._jobs import Connection, HungUp, work
from ._results import InputError
from ._scheme import Scheme


def hand_over(address: str, job_socket: int) -> None:
    """In the plug-in's process, which then only waits for the program to end it."""
    with socket.socket(socket.AF_UNIX) as caller:
        caller.connect(address)
        socket.send_fds(caller, [b"."], [job_socket])
    os.close(job_socket)
    while True:
        signal.pause()


class Debugger:
    def __init__(self, plugin: str) -> None:
        self.plugin = plugin
        self.schemes: list[type[Scheme]] = []
        self.folders: list[str] = []  # put on sys.path, as for a script
        self.connections: dict[int, Connection] = {}
        self.stopped_at: TracebackType | None = None  # where the program last ended a job
        address = f"{plugin}.socket"
        self.listener = socket.create_server(address, family=socket.AF_UNIX)
        with open(plugin, "w", encoding="ascii") as file:
            file.write("from advicekp._debug import hand_over\n"
                       f"def __serve__(job_socket): hand_over({ascii(address)}, job_socket)\n")

    def take_over(self, schemes: list[Any], plugins: list[Any]) -> dict[str, Any]:
        """Gives the options with which the program plays here all that is written in Python."""
        names = []
        for scheme in schemes:
            classes = self.adopt(scheme)
            if len(classes) > 1:
                raise InputError(f"{scheme} has {len(classes)} schemes, so give it as the plugin, "
                                 "and the name of one as the scheme")
            names.append(classes[0].name if classes else scheme)
        others = [plugin for plugin in plugins if not self.adopt(plugin)]
        return {"scheme": names or None, "plugin": others + [self.plugin] * bool(self.schemes),
                "plugin_timeout": 0}

    def adopt(self, scheme: Any) -> list[type[Scheme]]:
        """Gives its classes. There are none for a built-in scheme, or one in another language."""
        if isinstance(scheme, type):
            classes = [scheme]
        elif os.fspath(scheme).endswith(".py") and os.path.isfile(scheme):
            classes = self.load(os.path.abspath(scheme))
        else:
            classes = []
        self.schemes += [each for each in classes if each not in self.schemes]
        return classes

    def load(self, path: str) -> list[type[Scheme]]:
        self.folders.append(os.path.dirname(os.path.realpath(path)))
        sys.path.insert(0, self.folders[-1])
        module = sys.modules["__scheme__"] = ModuleType("__scheme__")
        module.__file__ = path
        with open(path, "rb") as file:
            exec(compile(file.read(), path, "exec", dont_inherit=True), vars(module))
        return schemes_in(module)

    def sockets(self) -> list[int]:
        return [self.listener.fileno(), *self.connections]

    def serve(self, ready: int) -> None:
        """Takes a new socket, or plays one job. What the scheme raises goes on to the caller."""
        if ready == self.listener.fileno():
            with self.listener.accept()[0] as plugin:
                for received in socket.recv_fds(plugin, 1, 1)[1]:
                    os.set_inheritable(received, False)
                    self.connections[received] = Connection(received)
            return
        connection, job = self.connections[ready], None
        try:
            job = connection.receive()
            try:
                connection.finish({"call": "done", **work(self.schemes, connection, job)})
            except Refusal as refusal:
                connection.finish({"call": "fail", "message": str(refusal)})
        except HungUp as ending:
            self.stopped_at = ending.__traceback__ if job else self.stopped_at
            self.connections.pop(ready).close()

    def close(self) -> None:
        self.listener.close()
        for connection in self.connections.values():
            connection.close()
        for folder in filter(sys.path.__contains__, self.folders):
            sys.path.remove(folder)
