import os
import runpy
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from conftest import ROOT
from nbclient import NotebookClient

EXAMPLES = ROOT / "python" / "examples"


def test_the_notebook_runs(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "python"), prepend=os.pathsep)
    notebook = nbformat.read(EXAMPLES / "tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=900, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [
        out.get("data", {}).get("text/html", "") for cell in notebook.cells for out in cell.get("outputs", [])
    ]
    assert any(html.startswith("<iframe") for html in shown)


def test_the_controller_parts_a_pair_and_is_compared(
    traffic: pd.DataFrame, tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    traffic.to_csv(tmp_path / "day.csv", index=False)
    monkeypatch.setattr("sys.argv", ["controller.py", str(tmp_path / "day.csv")])
    run = runpy.run_path(str(EXAMPLES / "controller.py"))["day"].finish()
    assert (run.summary["planned_pairs"], run.summary["residual_pairs"]) == (1, 0)
    assert run.clearances.kind.tolist()[:2] == ["heading", "heading"]
    assert "Outside controller" in capsys.readouterr().out
