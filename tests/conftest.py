import signal

import pytest
from programs import ENVIRONMENT, ORACLE
from service import Oracle

# A shell's background job ignores SIGINT, and so would the programs that the tests interrupt.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="module")
def oracle():
    """An oracle with its default limits and no token, shared by the tests of one file."""
    with Oracle() as running:
        yield running


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    """What a test or a program writes by a relative name lands in tmp_path."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def library(monkeypatch):
    """Lets advicekp drive the programs under test, in this process and in its children."""
    for name in "ADVICE_ORACLE", "ADVICE_TOKEN":
        monkeypatch.delenv(name, raising=False)
    for name, value in {**ENVIRONMENT, "ADVICE_BIN": str(ORACLE.parent)}.items():
        monkeypatch.setenv(name, value)
