"""Keeps files from carrying anything past the tape, as far as Python tells of their use.

A scheme may write files, and read those that were there before it. But a decoder may not read one
that has changed since the scheme was loaded, unless it has made that file itself. This needs no
word from the encoder, which may well run in another program.
"""

from __future__ import annotations

import os
import stat
import sys
import time
from collections.abc import Callable
from typing import Any

from ._code import frames_from, is_ours, is_users, nested, place_of
from ._jobs import Abort

CLOCK_OF_FILES = 5  # CLOCK_REALTIME_COARSE
# These open files for Python's own sake, and not for the scheme's.
BYSTANDERS = "importlib", "zipimport", "linecache", "tokenize"
STARTS_A_PROCESS = "subprocess.Popen", "os.system", "os.fork", "os.posix_spawn"
USE_THE_TAPE = "nothing but the tape may reach a decoder"

status_of = os.stat


def digest(path: str) -> int | None:
    try:
        with open(path, "rb") as file:
            return hash(tuple(map(hash, iter(lambda: file.read(1 << 20), b""))))
    except OSError:
        return None


def is_file(path: str) -> bool:
    try:
        return stat.S_ISREG(status_of(path).st_mode)
    except OSError:
        return False


class Announced:
    """A function of `os` that raises an audit event, as `open` does by itself."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        for abilities in os.supports_dir_fd, os.supports_fd, os.supports_follow_symlinks:
            if function in abilities:
                abilities.add(self)

    def __call__(self, path: Any, *more: Any, **options: Any) -> Any:
        sys.audit("advicekp.probe", path)
        return self.function(path, *more, **options)


class Use:
    """What the loading, or one job, has done with files."""

    def __init__(self, job: dict[str, Any]) -> None:
        self.job = job
        self.started = time.time_ns()
        self.read: set[str] = set()
        self.written: set[str] = set()
        self.made: set[str] = set()  # files that hold nothing from before, and folders with a "/"
        self.probed: dict[str, str] = {}  # changed files that it has asked about, and where
        self.has_children = False
        self.fault: Abort | None = None

    def has_made(self, path: str) -> bool:
        return path in self.made or f"{path}/".startswith(
            tuple(each for each in self.made if each.endswith("/")))


class FileWatch:
    """Hears Python's audit events from its creation on."""

    def __init__(self) -> None:
        self.loading = self.use = Use({})
        self.contents: dict[str, int | None] = {}  # of the code, and of what the loading wrote
        self.place = ""
        self.handlers: dict[str, Callable[..., None]] = {
            "open": self.on_open, "sqlite3.connect": self.on_database, "mmap.__new__": self.on_map,
            "os.rename": self.on_rename, "os.mkdir": self.on_mkdir, "exec": self.on_exec,
            "advicekp.probe": self.on_probe, "os.listdir": self.on_list, "os.scandir": self.on_list,
            **dict.fromkeys(STARTS_A_PROCESS, self.on_child),
        }
        for name in "stat", "lstat", "access":
            setattr(os, name, Announced(getattr(os, name)))
        sys.addaudithook(self.hear)

    def seal(self, code: set[str]) -> None:
        """The loading is over. `code` has the files that jobs may yet import."""
        for path in filter(is_file, code | (self.loading.written - self.loading.read)):
            self.contents.setdefault(path, digest(path))
        self.use = Use({})

    def data_files(self) -> set[str]:
        """The user's files that the loading has read."""
        return {path for path in self.loading.read if is_file(path) and is_users(path)
                and not path.startswith(("/etc/", "/usr/share/"))}

    def start(self, job: dict[str, Any]) -> None:
        self.use = Use(job)
        if self.loading.started > int(job.get("loaded_at", self.loading.started)):
            self.place = ""  # it was loaded anew for this job, and so after the encoder
            for path in self.data_files():
                self.note_read(path)

    def finish(self) -> None:
        """Asking whether a log exists, and then adding to it, is no fault."""
        use = self.use
        use.job = {}
        if use.fault:  # even if the scheme has caught the exception
            raise use.fault
        for path in use.probed.keys() - use.written:
            raise Abort(f"the decoder looks for {path}, which has changed since the scheme was "
                        f"loaded; {USE_THE_TAPE}", use.probed[path])

    # ---- Events ----

    def hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        handler = self.handlers.get(event)
        if handler and (event == "exec" or self.is_schemes_doing(event)):
            handler(*arguments)

    def is_schemes_doing(self, event: str) -> bool:
        """If so, this notes the place in its code."""
        self.place = ""
        caller, bystanders = sys._getframe(2), list(BYSTANDERS)
        if event == "advicekp.probe":  # a handler that rotates its log looks at it for each line
            caller, bystanders = sys._getframe(3), [*BYSTANDERS, "/logging/"]
        for frame in frames_from(caller):
            filename = frame.f_code.co_filename
            if is_users(filename):
                self.place = place_of(frame)
                break
            if is_ours(filename) or any(name in filename for name in bystanders):
                return False
        return True

    def on_open(self, file: Any, mode: str | None, flags: int) -> None:
        path = absolute(file)
        if not path:
            return
        if flags & os.O_TRUNC or flags & os.O_CREAT and not os.path.lexists(path):
            self.use.made.add(path)
        if flags & os.O_ACCMODE != os.O_WRONLY and ("a" not in (mode or "") or callers_seek()):
            self.note_read(path)
        if flags & os.O_ACCMODE != os.O_RDONLY or flags & os.O_CREAT:
            self.note_write(path)

    def on_database(self, database: Any) -> None:
        if database != ":memory:" and (path := absolute(database)):
            if not is_file(path):
                self.on_open(path, None, os.O_RDWR | os.O_CREAT)
            self.note_read(path)

    def on_map(self, descriptor: int, *_: object) -> None:
        """Named shared memory is opened without an event. If it is new, it is still empty."""
        link = f"/proc/self/fd/{descriptor}"
        if os.path.islink(link) and status_of(link).st_blocks:
            self.note_read(os.readlink(link))

    def on_rename(self, source: Any, target: Any, *_: object) -> None:
        if path := absolute(target):
            if self.use.has_made(absolute(source)):
                self.use.made.add(path)
            self.note_write(path)

    def on_mkdir(self, folder: Any, *_: object) -> None:
        if (path := absolute(folder)) and not os.path.lexists(path):
            self.use.made.add(f"{path}/")

    def on_probe(self, file: Any) -> None:
        if is_file(path := absolute(file)):
            self.on_list(path)

    def on_list(self, folder: Any) -> None:
        if self.is_news(path := absolute("." if folder is None else folder)):
            self.use.probed[path] = self.place

    def on_child(self, *_: object) -> None:
        self.await_clock()
        self.use.has_children = True

    def on_exec(self, code: Any) -> None:
        """The build is a hash of the code as it was loaded, so a job may run no other."""
        name = getattr(code, "co_filename", "")
        if not is_users(name) or not is_file(path := absolute(name)) or self.use.has_made(path):
            return
        if self.use is self.loading:
            self.contents.setdefault(path, digest(path))
        elif path not in self.contents:
            self.refuse(f"it loads {path} only while it plays, by a way that its build cannot "
                        "follow; import that at the top of the file")
        elif self.contents[path] != digest(path):
            self.refuse(f"{path} has changed since the scheme was loaded; start this program anew")

    # ---- The rules ----

    def is_news(self, path: str) -> bool:
        """Whether a decoder would learn there of something that came after the loading."""
        use = self.use
        if use.job.get("job") != "decode" or use.has_made(path):
            return False
        try:
            changed = status_of(path).st_ctime_ns
        except OSError:
            return False
        by_its_children = use.has_children and changed >= use.started
        return (changed > int(use.job["loaded_at"]) and not by_its_children
                and (path not in self.contents or self.contents[path] != digest(path)))

    def note_read(self, path: str) -> None:
        if not self.use.has_made(path):
            self.use.read.add(path)
        if is_file(path) and self.is_news(path):
            self.refuse(f"the decoder reads {path}, which was written after the scheme was loaded, "
                        f"as by its encoder or another run; {USE_THE_TAPE}")

    def note_write(self, path: str) -> None:
        use, kind = self.use, self.use.job.get("job")
        use.written.add(path)
        is_code = path in self.contents and path not in self.loading.written
        if kind and (is_code or path in self.loading.read):
            self.refuse(f"it writes {path} while it plays, and reads that file when it is loaded; "
                        f"{USE_THE_TAPE}")
        if kind == "decode" and path in use.read:
            self.refuse(f"the decoder reads {path} and then writes it, so one run would tell the "
                        f"next; {USE_THE_TAPE}")
        if kind and "quiet" not in use.job:
            self.await_clock()

    def await_clock(self) -> None:
        """Files are dated by a clock that lags. A write must not seem older than its job."""
        while time.clock_gettime_ns(CLOCK_OF_FILES) < self.use.started:
            time.sleep(0.001)

    def refuse(self, message: str) -> None:
        self.use.fault = Abort(message, self.place)
        raise self.use.fault


def callers_seek() -> bool:
    """A file in mode "a+" starts at its end, so only code that seeks can read what it held."""
    return any("seek" in code.co_names for frame in frames_from(sys._getframe(1))
               if not is_ours(frame.f_code.co_filename) for code in nested(frame.f_code))


def absolute(file: Any) -> str:
    """Empty for a descriptor, and for what the kernel makes up as it is read."""
    if not isinstance(file, (str, bytes, os.PathLike)):
        return ""
    path = os.path.abspath(os.fsdecode(file))
    made_up = path.startswith(("/proc/", "/sys/", "/dev/")) and not path.startswith("/dev/shm/")
    return "" if made_up else path
