"""Keeps `advice-client run` waiting for the next run, as starting it takes many times longer.

Each run still gets new processes for its encoder and its decoder.
"""

from __future__ import annotations

import atexit
import json
import os
from collections.abc import Hashable, Mapping
from typing import Any

from ._call import Call, flags, portable
from ._results import Result

MOST_WAITING = 4
# The options that a waiting client takes anew for each run. Any other needs a client of its own.
OF_ONE_RUN = set("params param epsilon variant seed mode tape flip noise format capacity pick "
                 "instance fee".split())

waiting: dict[Hashable, Call] = {}  # the one that has waited longest comes first


def run_in_batch(scheme: Any, instance: Any, options: Mapping[str, Any]) -> Result:
    schemes, plugins = portable(scheme, instance), portable(options.get("plugin"), instance)
    lasting = {key: value for key, value in options.items() if key not in {"plugin", *OF_ONE_RUN}}
    key = schemes, plugins, *flags(lasting), os.getcwd(), *os.environ.items()
    call = waiting.pop(key, None) or Call("advice-client", "run")
    try:
        if call.process:
            os.mkdir(call.folder, 0o700)
        words = call.words([] if instance is None else [call.operand(instance)],
                           {**options, "scheme": [*map(call.plugin, schemes)] or None,
                            "plugin": [*map(call.plugin, plugins)], "batch": True})
        result = call.result(json.loads(answer(call, words)))
    except BaseException as error:
        call.close()
        if isinstance(error, KeyboardInterrupt):
            close_all()
        raise
    call.remove_folder()  # now, as a pool's worker or a killed kernel ends without `atexit`
    if waiting.setdefault(key, call) is not call:  # another thread has made the same call
        call.close()
    for oldest in list(waiting)[:-MOST_WAITING]:
        close(oldest)
    return result


def answer(call: Call, words: list[str]) -> str:
    """A client ends without a word when it has waited too long, or a plug-in has changed."""
    if call.process:
        gone = call.process.popen.poll() is not None
        call.process.send(words)
        if printed := call.process.output(one_line=True):
            return printed
        if not gone and call.process.popen.returncode != 0:
            raise call.process.error()
        process, call.process = call.process, None
        process.stop()
    process = call.start(words)
    if printed := process.output(one_line=True):
        return printed
    raise process.error()


def close(key: Hashable) -> None:
    if call := waiting.pop(key, None):
        call.close()


def close_all() -> None:
    for key in list(waiting):
        close(key)


atexit.register(close_all)
os.register_at_fork(after_in_child=waiting.clear)
