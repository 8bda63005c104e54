"""The files and plug-ins that tests give to the programs."""

from pathlib import Path

from programs import BUILD, ROOT, run

EXAMPLES = ROOT / "docs/examples"
FIXTURES = ROOT / "tests/fixtures"
LECTURE = EXAMPLES / "lecture.json"

PAPER_DELTA = BUILD / "examples/paper_delta.so"
COINS = BUILD / "tests/plugins/coins.so"
SUSPECTS = BUILD / "tests/plugins/suspects.so"
C_MISFITS = BUILD / "tests/plugins/misfits.so"
PYTHON_MISFITS = ROOT / "tests/plugins/misfits.py"

# A plug-in takes seconds over the grids of an audit. This leaves a fifth of their instances.
LARGE_ITEMS = "--assume", "size=1/2.."


def compile_plugin(source, *flags, name="mine", headers=ROOT / "common/include"):
    Path(f"{name}.c").write_text(source)
    run("cc", "-shared", "-fPIC", "-I", headers, *flags, "-o", f"{name}.so", f"{name}.c", "-lgmp")
    return f"{name}.so"


def write_scheme(*lines, name="mine", top=""):
    body = "".join(f"    {line}\n" for line in (f"name = {name!r}", *lines))
    Path(f"{name}.py").write_text(f"from advicekp import *\n{top}\nclass Mine(Scheme):\n{body}")
    return f"{name}.py"
