"""Keeps seeded generators as the loading left them, and notices randomness without a seed."""

from __future__ import annotations

import os
import random
import sys
from typing import Any

from ._code import frames_from, is_users, place_of
from ._jobs import Abort

UNUSED_NUMPY_STATE = 0x80000000, 623  # the first word and the position


def numpy_generator() -> Any:
    """The one behind the functions of `numpy.random`, if that is loaded."""
    return getattr(sys.modules.get("numpy.random.mtrand"), "_rand", None)


def numpy_is_seeded() -> bool:
    """`numpy.random.seed` drops the seed that came from the system."""
    bits = getattr(numpy_generator(), "_bit_generator", None)
    return bits is not None and getattr(bits, "_seed_seq", None) is None


class ChanceWatch:
    """Wraps the ways to the system's randomness, from its creation on."""

    def __init__(self) -> None:
        self.seeded = False  # whether the module `random` has been given a seed
        self.seeds: dict[str, Any] = {}  # the states of the seeded modules, after the loading
        self.sources: dict[int, str] = {}  # the places of unseeded draws, by their generators' ids
        self.before = self.unseeded_states()
        seed, urandom = random.Random.seed, os.urandom
        shared: Any = getattr(random.random, "__self__")

        def watched_seed(generator: Any, a: Any = None, version: int = 2) -> None:
            self.sources.pop(id(generator), None)
            if generator is shared:
                self.seeded = a is not None
            elif a is None:
                self.note_source(id(generator))
            seed(generator, a, version)

        def watched_urandom(size: int) -> bytes:
            self.note_source(0)
            return urandom(size)

        setattr(random.Random, "seed", watched_seed)
        vars(random).update(seed=shared.seed, _urandom=watched_urandom)
        vars(os).update(urandom=watched_urandom)

    def note_source(self, asker: int) -> None:
        """Only the user's code counts, as libraries draw to name temporary files and the like."""
        for frame in frames_from(sys._getframe(2)):
            if frame.f_globals.get("__name__") not in ("random", "secrets"):
                # numpy's RandomState asks even when it is given a seed.
                if is_users(frame.f_code.co_filename) and (
                        "RandomState" not in frame.f_code.co_names):
                    self.sources[asker] = place_of(frame)
                return

    def unseeded_states(self) -> dict[str, object]:
        states: dict[str, object] = {} if self.seeded else {"random": random.getstate()}
        if numpy_generator() and not numpy_is_seeded():
            _, words, position, *_ = numpy_generator().get_state()
            if (words[0], position) != UNUSED_NUMPY_STATE:
                states["numpy.random"] = words[0], position
        return states

    def drawn_from(self) -> str | None:
        """What has been used without a seed since the start."""
        used = [name for name, state in self.unseeded_states().items()
                if state != self.before.get(name)]
        return used[0] if used else "a generator" if self.sources else None

    def seal(self) -> None:
        """The loading is over."""
        if self.seeded:
            self.seeds["random"] = random.getstate()
        if numpy_is_seeded():
            self.seeds["numpy.random"] = numpy_generator().get_state()

    def start(self, job: dict[str, Any]) -> None:
        """Puts the seeds back, as a fork reseeds `random`, and an earlier job may have drawn."""
        self.seeded, self.sources = "random" in self.seeds, {}
        if self.seeded:
            random.setstate(self.seeds["random"])
        if "numpy.random" in self.seeds:
            numpy_generator().set_state(self.seeds["numpy.random"])
        if job["job"] == "decode":
            self.before = self.unseeded_states()

    def finish(self, job: dict[str, Any]) -> None:
        """An encoder may search at random, as all that it finds goes over the tape."""
        if job["job"] == "decode" and (source := self.drawn_from()):
            raise Abort(f"the decoder draws from {source} without a seed, so it plays differently "
                        "each time; take randomness from player.flip",
                        next(iter(self.sources.values()), ""))
