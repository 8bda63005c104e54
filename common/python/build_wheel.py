"""Packs advicekp for pip (PEP 517 and 660). It needs no other package, so pip needs no network."""

from __future__ import annotations

import base64
import hashlib
import re
from pathlib import Path
from zipfile import ZipFile

PACKAGE = Path(__file__).resolve().parent / "advicekp"
[VERSION] = re.findall(r'__version__ = "(.*)"', (PACKAGE / "__init__.py").read_text())
METADATA = f"""Metadata-Version: 2.1
Name: advicekp
Version: {VERSION}
Summary: Advice for the online unbounded knapsack problem
Requires-Python: >=3.9
"""
WHEEL = "Wheel-Version: 1.0\nGenerator: advicekp\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def record_of(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(content)}\n"


def write(folder: str, files: dict[str, bytes]) -> str:
    info, wheel = f"advicekp-{VERSION}.dist-info", f"advicekp-{VERSION}-py3-none-any.whl"
    files = {**files, f"{info}/METADATA": METADATA.encode(), f"{info}/WHEEL": WHEEL.encode()}
    record = "".join(record_of(*file) for file in files.items()) + f"{info}/RECORD,,\n"
    with ZipFile(Path(folder, wheel), "w") as archive:
        for name, content in {**files, f"{info}/RECORD": record.encode()}.items():
            archive.writestr(name, content)
    return wheel


def build_wheel(wheel_directory: str, *_: object, **__: object) -> str:
    files = sorted([*PACKAGE.glob("*.py"), PACKAGE / "py.typed"])
    return write(wheel_directory, {f"advicekp/{file.name}": file.read_bytes() for file in files})


def build_editable(wheel_directory: str, *_: object, **__: object) -> str:
    return write(wheel_directory, {"advicekp.pth": bytes(PACKAGE.parent) + b"\n"})
