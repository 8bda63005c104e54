"""Starts the fork server of a plug-in.

It is the standard input of `python3 -c COMMAND FILE`, followed by a call of `main` with the source
of each module of advicekp. An old Python must be able to parse it, to say that it is too old.
"""

import sys

if sys.version_info < (3, 9):
    sys.exit("A scheme needs Python 3.9 or later, and " + sys.executable + " is older.")
# As this program is no file, a json.py in the working folder would hide the real one.
if sys.path[0] == "":
    del sys.path[0]

import os  # noqa: E402
from importlib.machinery import ModuleSpec  # noqa: E402
from types import ModuleType  # noqa: E402
from typing import Any  # noqa: E402


class Package:
    """Finds and loads the modules of advicekp, from memory."""

    def __init__(self, sources: "dict[str, str]") -> None:
        self.sources = sources
        self.archive = ""

    def source_of(self, name: str) -> "str | None":
        package, _, module = name.partition(".")
        return self.sources.get(module or "__init__") if package == "advicekp" else None

    def find_spec(self, name: str, *_: object) -> "ModuleSpec | None":
        if name.startswith("multiprocessing."):
            self.publish()
        if not self.source_of(name):
            return None
        return ModuleSpec(name, self, is_package=name == "advicekp")  # type: ignore[arg-type]

    def create_module(self, _: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__
        exec(compile(self.source_of(name) or "", "<" + name + ">", "exec"), vars(module))

    def publish(self) -> None:
        """A pool's new interpreters get our `sys.path`, and must find the package there."""
        if not self.archive:
            from zipfile import ZipFile
            with open(os.memfd_create("advicekp"), "wb") as file:
                with ZipFile(file, "w") as archive:
                    for module, source in self.sources.items():
                        archive.writestr("advicekp/" + module + ".py", source)
                # A descriptor that can be read would count as state that forks share.
                kept = os.open("/proc/self/fd/" + str(file.fileno()), os.O_WRONLY)
            self.archive = "/proc/{}/fd/{}".format(os.getpid(), kept)
        if self.archive not in sys.path:
            sys.path.insert(1, self.archive)


def main(sources: "dict[str, str]") -> None:
    finder: Any = Package(sources)
    sys.meta_path.insert(0, finder)
    from advicekp import _server
    _server.main(sys.argv[1])
