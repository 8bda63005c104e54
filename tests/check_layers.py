"""Checks that includes and calls follow the layers, and that no files call each other in a circle.

Usage: check_layers.py OBJECT_FOLDER
"""

import os
import re
import subprocess
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# A folder may use itself and those before it in its list. A file belongs to the
# longest of these folders that holds it.
COMMON = [f"common/{name}" for name in
          "include base text formats instance system wire game schemes plugin charts cli".split()]
LAYERS = [
    ["common/include", "common/schemes"],  # a built-in scheme gets no more than a plug-in does
    COMMON + [f"server/{name}" for name in
              "formats solver game analysis store service http commands".split()] + ["server"],
    COMMON + [f"client/{name}" for name in
              "http play oracle report sweep commands".split()] + ["client"],
]


def layer_of(path: str) -> str:
    path = path.replace("server/web/", "server/http/")  # one table lists the routes of both
    return max((layer for stack in LAYERS for layer in stack if path.startswith(f"{layer}/")),
               key=len, default="no layer")


def may_use(user: str, used: str) -> bool:
    own = layer_of(user)
    stack = next((stack for stack in LAYERS if own in stack), [own])
    return layer_of(used) in stack[:stack.index(own) + 1]


def wrong_includes(source: Path) -> Iterator[str]:
    if "/" not in layer_of(str(source)) and source.name != "main.c":
        yield f"{source}: it is in no layer; see {__file__}"
    for name in re.findall(r'^\s*#\s*include\s*["<](.+)[">]', source.read_text(), re.MULTILINE):
        for header in os.path.normpath(name), os.path.normpath(source.parent / name):
            if os.path.isfile(header) and not may_use(str(source), header):
                yield f"{source} may not include {header}"


def wrong_calls(folder: Path, objects: list[Path]) -> Iterator[str]:
    listing = subprocess.check_output(["nm", "-A", "-g", *objects], text=True, cwd=folder)
    symbols = [line.replace(":", " ", 1).split() for line in listing.splitlines()]
    homes = {name: file for file, *_, kind, name in symbols if kind != "U"}
    order: TopologicalSorter[str] = TopologicalSorter()
    for file, *_, kind, name in symbols:
        if kind == "U" and name in homes:
            order.add(file, homes[name])
            if not name.startswith("akp_") and not may_use(file, homes[name]):
                yield f"{file} may not use {name} of {homes[name]}"
    try:
        order.prepare()
    except CycleError as error:
        yield "these files call each other in a circle: " + " ".join(error.args[1][1:])


def main(object_folder: Path) -> int:
    sources = [path for top in ("common", "server", "client") for path in Path(top).rglob("*.[ch]")]
    faults = [fault for source in sorted(sources) for fault in wrong_includes(source)]
    faults += wrong_calls(object_folder,
                          [source.with_suffix(".o") for source in sources if source.suffix == ".c"])
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
