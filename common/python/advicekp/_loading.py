"""Runs a plug-in's file as a script, and finds the files that make up its build."""

from __future__ import annotations

import ast
import os
import sys
import time
from collections.abc import Iterator
from types import ModuleType

from ._chance_watch import ChanceWatch
from ._code import is_users
from ._describe import Refusal, schemes_in
from ._file_watch import FileWatch, digest

# A file that imports nothing else comes out the same each time that it is loaded.
STEADY_MODULES = set("__future__ advicekp bisect collections dataclasses decimal enum fractions "
                     "functools heapq itertools math operator typing".split())
# Loads that draw a single bit agree half of the time. So they are repeated, as time allows.
MOST_LOADS, SECONDS_FOR_LOADS = 16, 4


class NotMain(ast.NodeTransformer):
    """Keeps `if __name__ == "__main__"` false, although the module is `__main__` to all others."""

    def visit_Name(self, node: ast.Name) -> ast.AST:
        reads_it = node.id == "__name__" and isinstance(node.ctx, ast.Load)
        return ast.copy_location(ast.Constant("__scheme__"), node) if reads_it else node


def parse(path: str) -> ast.Module:
    with open(path, "rb") as file:
        return ast.parse(file.read(), path)


def names_in(tree: ast.Module) -> tuple[set[str], set[str]]:
    """What its statements import, whether or not they have run yet, and its strings."""
    nodes = list(ast.walk(tree))
    names = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    names |= {f"{node.module or ''}.{alias.name}"
              for node in nodes if isinstance(node, ast.ImportFrom) for alias in node.names}
    return names, {node.value for node in nodes
                   if isinstance(node, ast.Constant) and isinstance(node.value, str)}


def is_steady(tree: ast.Module) -> bool:
    imports, _ = names_in(tree)
    return {name.partition(".")[0] for name in imports} <= STEADY_MODULES


def files_named_in(path: str) -> Iterator[str]:
    """The user's modules that it names. A string counts too, as `import_module` may get it."""
    try:
        imports, strings = names_in(parse(path))
    except (OSError, SyntaxError, ValueError):
        return
    names = [name.strip(".").split(".") for name in imports | strings
             if " " not in name and name.partition(".")[0] != "advicekp"]
    folders = {os.path.abspath(folder) for folder in [os.path.dirname(path), *sys.path]}
    for folder in filter(is_users, folders):
        stems = {os.path.join(folder, *parts[:k + 1]) for parts in names for k in range(len(parts))}
        files = (os.path.abspath(stem + end) for stem in stems for end in (".py", "/__init__.py"))
        yield from (each for each in files if os.path.isfile(each) and is_users(each))


class Plugin:
    """A file of schemes, run once. If that fails, each job fails in its place.

    It runs as `__main__`, since that is the module which multiprocessing and joblib can carry to
    their workers, and which a script's pickles name.
    """

    def __init__(self, path: str) -> None:
        self.path = os.path.abspath(path)
        self.failure: BaseException | None = None
        self.steady = True
        sys.path.insert(0, os.path.dirname(os.path.realpath(path)))
        sys.argv = [path]
        self.module = sys.modules["__main__"] = sys.modules["__scheme__"] = ModuleType("__main__")
        self.module.__file__ = self.path
        self.files, self.chance = FileWatch(), ChanceWatch()
        self.began, work_before = time.monotonic(), time.process_time()
        try:
            tree = parse(path)
            self.steady = is_steady(tree)
            exec(compile(NotMain().visit(tree), path, "exec", dont_inherit=True), vars(self.module))
        except BaseException as error:
            self.failure = error
        affordable = int(SECONDS_FOR_LOADS / (time.process_time() - work_before + 0.01))
        self.loads = min(max(affordable, 2), MOST_LOADS) if self.chance.drawn_from() else 2
        self.schemes = schemes_in(self.module)
        self.code = self.code_files()
        self.files.seal(self.code)
        self.chance.seal()

    def code_files(self) -> set[str]:
        loaded = [vars(module).get("__file__") for module in list(sys.modules.values())
                  if isinstance(module, ModuleType)]
        files = {os.path.abspath(file) for file in [*loaded, *self.files.contents]
                 if isinstance(file, str) and is_users(file) and os.path.isfile(file)}
        unread = [file for file in files if file.endswith(".py")]
        while unread:
            found = set(files_named_in(unread.pop())) - files
            files |= found
            unread += found
        return files

    def build(self) -> dict[str, object]:
        """What the job `describe` adds, so that the program can tell one load from another."""
        for path in self.code - self.files.loading.written:
            if self.files.contents.get(path) != digest(path):
                raise Refusal(f"{path} has changed while it was being loaded")
        data = self.files.data_files()
        files = sorted((self.code | (data - self.files.loading.written)) - {self.path})
        if self.steady and not files and not data:
            return {"files": files}
        from ._state import State
        roots = {scheme.__name__: scheme for scheme in self.schemes}
        seeds = {f"the seed of {name}": state for name, state in self.chance.seeds.items()}
        return {"files": files, "loads": self.loads,
                "state": State(self.began).hashes({**roots, **seeds})}
