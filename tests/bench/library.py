"""The speed of advicekp as a library, on the clock and in the time of all processes."""

import ctypes
import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

import advicekp as akp
from advicekp import _batches

ITEMS, CAPACITY, RUNS, ROUNDS = 440_000, 10**6, 300, 3
THRESHOLD = Fraction(19, 10)
PR_SET_CHILD_SUBREAPER = 36


class Threshold(akp.Scheme):
    name, variant = "threshold", "0-1"

    def decode(self, player: akp.Player) -> None:
        for item in player:
            if item.value / item.size >= THRESHOLD and item.size <= player.room:
                player.pack(1)


def threshold_loop(items: list[tuple[Fraction, Fraction]]) -> Fraction:
    room, gain = Fraction(CAPACITY), Fraction(0)
    for size, value in items:
        if value / size >= THRESHOLD and size <= room:
            room, gain = room - size, gain + value
    return gain


class Last(akp.Scheme):
    name = "last"

    def encode(self, oracle: akp.Oracle) -> None:
        oracle.write_delta("index", oracle.items[-1].index)

    def decode(self, player: akp.Player) -> None:
        if player.skip(player.read_delta() - 1):
            player.fill()


def cpu_seconds() -> float:
    """A process counts only once it has ended, and has been waited for."""
    _batches.close_all()
    with suppress(ChildProcessError):
        while True:
            os.wait()
    uses = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(use.ru_utime + use.ru_stime for use in uses)


def timed(work: Callable[[], object]) -> tuple[float, float]:
    """The least seconds of a few rounds, on the clock and of the processors."""
    rounds = []
    for _ in range(ROUNDS):
        cpu, start = cpu_seconds(), time.monotonic()
        work()
        rounds.append((time.monotonic() - start, cpu_seconds() - cpu))
    return min(wall for wall, _ in rounds), min(cpu for _, cpu in rounds)


def stream(folder: str) -> None:
    """The whole call is timed: starting the programs, reading the file, solving and playing."""
    draw = random.Random(1)
    sizes = [draw.randint(100, 10000) for _ in range(ITEMS)]
    pairs = [(size, draw.randint(size, 2 * size)) for size in sizes]
    with open(path := f"{folder}/long.csv", "w") as file:
        file.writelines(["size,value\n", *(f"{size},{value}\n" for size, value in pairs)])
    items = [(Fraction(size), Fraction(value)) for size, value in pairs]
    gains = set()
    plain = timed(lambda: gains.add(threshold_loop(items)))
    played = timed(
        lambda: gains.add(akp.run(Threshold, path, capacity=CAPACITY, mode="stream")["gain"]))
    if len(gains) != 1:
        sys.exit("the decoder and the plain loop gain differently")
    print(f"threshold rule on {ITEMS} items, stream mode: {played[0]:.2f} s, which is "
          f"{played[0] / plain[0]:.1f} times the plain loop (target 4); "
          f"{played[1] / plain[1]:.1f} times in CPU time")


def small_runs() -> None:
    draw = random.Random(1)
    wall, cpu = timed(lambda: [akp.run(Last, [draw.randint(1, 100) / 100 for _ in range(8)])
                               for _ in range(RUNS)])
    print(f"run on 8 items with a class: {RUNS / wall:.0f} a second, the first included "
          f"(target 100); {cpu / RUNS * 1000:.1f} ms of CPU time each")


def importing() -> None:
    source = ("from time import monotonic as m, process_time as p; a, b = m(), p(); "
              "import advicekp; print(m() - a, p() - b)")
    rounds = [subprocess.check_output([sys.executable, "-B", "-c", source]).split()
              for _ in range(10)]
    wall, cpu = (min(map(float, column)) * 1000 for column in zip(*rounds))
    print(f"import advicekp: {wall:.0f} ms (target 50); {cpu:.0f} ms of CPU time")


if __name__ == "__main__":
    os.environ.pop("ADVICE_ORACLE", None)
    ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, ctypes.c_ulong(1))  # to count orphans too
    importing()
    small_runs()
    with tempfile.TemporaryDirectory() as scratch:
        stream(scratch)
