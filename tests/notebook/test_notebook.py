"""The example notebook, in a real kernel."""

import sys

import nbformat
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from programs import PYTHON_ENVIRONMENT
from samples import EXAMPLES


def test_it_runs_and_shows_tables_and_a_plot(library, monkeypatch, tmp_path):
    for name, value in {**PYTHON_ENVIRONMENT, "IPYTHONDIR": str(tmp_path)}.items():
        monkeypatch.setenv(name, value)
    notebook = nbformat.read(EXAMPLES / "threshold.ipynb", 4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    kernel = AsyncKernelManager(transport="ipc")
    kernel.kernel_spec.argv[0] = sys.executable
    NotebookClient(notebook, kernel, timeout=300).execute(cleanup_kc=True)
    shown = [each.get("data", {}) for cell in notebook.cells for each in cell.get("outputs", [])]
    assert any("image/png" in each for each in shown)
    assert any("advice_bits" in each.get("text/html", "") for each in shown)
