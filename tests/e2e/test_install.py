"""make install, uninstall and dist, from the build that is there. `make distcheck` builds anew."""

import shlex
import stat
import sys
import tarfile
from importlib.util import find_spec

import pytest
from installation import (check_main_job, check_plugin, check_python_scheme, files_under, make,
                          pkg_config)
from programs import BUILD, ORACLE, ROOT, run

needs_git = pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is no git clone")


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install") / "Ann's 100% R&D #1"
    make(ROOT, "install", f"BUILD={BUILD}", f"PREFIX={folder}", umask=0o077)
    return folder


def test_the_installed_programs_run_the_main_job(prefix):
    check_main_job(prefix)


def test_the_example_plugin_builds_with_pkg_config_alone(prefix, tmp_path):
    check_plugin(prefix, tmp_path)


def test_a_scheme_in_python_needs_nothing_installed(prefix):
    check_python_scheme(prefix)


def solve_with_library(**env):
    """With no program on PATH."""
    source = "import advicekp; print(advicekp.solve([0.3])['optimum'])"
    return run(sys.executable, "-B", "-c", source, env={"PATH": "", **env}).stdout


def test_python_finds_the_installed_library_and_that_its_programs(tmp_path):
    home = {"HOME": str(tmp_path), "PYTHONPATH": ""}
    make(ROOT, "install", f"BUILD={BUILD}", f"PREFIX={tmp_path}/.local", f"HOME={tmp_path}")
    assert solve_with_library(**home) == "9/10\n"


@needs_git
@pytest.mark.skipif(not find_spec("pip"), reason="no pip")
def test_pip_installs_the_library_from_git(tmp_path):
    run(sys.executable, "-m", "pip", "install", "--no-index", "--no-compile", "--target", tmp_path,
        f"git+{ROOT.as_uri()}")
    assert solve_with_library(PYTHONPATH=str(tmp_path), PATH=str(ORACLE.parent)) == "9/10\n"


@pytest.mark.skipif(not find_spec("pip"), reason="no pip")
def test_pip_installs_the_typed_package(prefix, tmp_path):
    run(sys.executable, "-m", "pip", "install", "--no-index", "--no-compile",
        "--target", tmp_path, prefix / "share/advicekp/python")
    version = run(sys.executable, "-c", "import advicekp; print(advicekp.__version__)",
                  env={"PYTHONPATH": str(tmp_path)}).stdout.split()
    assert version == run(ORACLE, "--version").stdout.split()[1:]
    assert (tmp_path / "advicekp/py.typed").exists()


def test_pkg_config_gives_the_version_and_the_static_library(prefix):
    assert pkg_config(prefix, "--modversion") == run(ORACLE, "--version").stdout.split()[1:]
    assert {f"-L{prefix}/lib", "-ladvicekp"} <= set(pkg_config(prefix, "--static", "--libs"))
    assert (prefix / "lib/libadvicekp.a").read_bytes().startswith(b"!<arch>")


def test_everyone_can_read_it_whatever_the_umask(prefix):
    for path in prefix.rglob("*"):
        runs = path.parent.name == "bin" or path.suffix == ".sh"
        wanted = 0o755 if path.is_dir() or runs else 0o644
        assert stat.S_IMODE(path.stat().st_mode) == wanted, path


@pytest.mark.parametrize("unit", ["advice-oracle.service", "advice-worker@.service"])
def test_a_unit_starts_an_installed_program_with_options_that_it_has(prefix, unit):
    text = (prefix / "lib/systemd/system" / unit).read_text().replace("\\\n", "")
    line = next(line for line in text.splitlines() if line.startswith("ExecStart="))
    program, command, *words = shlex.split(line.removeprefix("ExecStart=").replace("%%", "%"))
    assert program.startswith(f"{prefix}/bin/")
    known = run(program, command, "--help").stdout.split()
    assert "--token-file" in words and all(word in known for word in words if word[:2] == "--")


def test_destdir_stages_and_uninstall_removes_just_that(tmp_path):
    stage = tmp_path / "the stage"
    settings = [f"BUILD={BUILD}", f"DESTDIR={stage}", "PREFIX=/opt/advice"]
    others = {"opt/advice/bin/other", "opt/advice/share/doc/advicekp/notes"}
    for name in others:
        (stage / name).parent.mkdir(parents=True)
        (stage / name).touch()

    make(ROOT, "install", *settings)
    installed = files_under(stage) - others
    assert {f"opt/advice/share/{name}" for name in (
        "man/man1/advice-oracle.1", "man/man1/advice-client.1",
        "bash-completion/completions/advice-oracle", "bash-completion/completions/advice-client",
    )} <= installed
    assert not any(bytes(stage) in (stage / name).read_bytes() for name in installed)

    make(ROOT, "uninstall", *settings)
    assert files_under(stage) == others
    assert not (stage / "opt/advice/share/doc/advicekp/examples").exists()


def test_a_relative_prefix_is_refused(tmp_path):
    done = make(ROOT, "install", f"BUILD={BUILD}", f"DESTDIR={tmp_path}/", "PREFIX=here", status=2)
    assert "must be absolute" in done.stderr and not files_under(tmp_path)


def tarball(folder, **options):
    make(ROOT, "dist", f"BUILD={folder}", **options)
    return next(folder.glob("advicekp-*.tar.gz"))


@needs_git
def test_dist_gives_the_same_bytes_each_time(tmp_path):
    first, second = tarball(tmp_path / "first"), tarball(tmp_path / "second", umask=0o077)
    assert first.read_bytes() == second.read_bytes()
    assert first.read_bytes()[4:8] == bytes(4), "gzip has put in the time"


@needs_git
def test_the_tarball_has_all_that_the_build_reads(tmp_path):
    if run("git", "-C", ROOT, "status", "--porcelain").stdout:
        pytest.skip("the tarball holds the last commit, and the tree has changed since")
    with tarfile.open(tarball(tmp_path)) as archive:
        archive.extractall(tmp_path / "unpacked")
    [source] = (tmp_path / "unpacked").iterdir()

    plan = ["--dry-run", "all", "install", f"BUILD={tmp_path}/nothing"]
    assert make(source, *plan).stdout == make(ROOT, *plan).stdout
    lists = [BUILD / "obj" / path.relative_to(source).with_suffix(".d")
             for part in ("common", "server", "client") for path in (source / part).rglob("*.c")]
    headers = {word for path in lists for word in path.read_text().split() if word.endswith(".h")}
    assert "common/include/advicekp.h" in headers
    assert [name for name in headers if not (source / name).exists()] == []
    assert "needs a git clone" in make(source, "dist", status=2).stderr
