from pathlib import Path

import pandas as pd
import pytest
from conftest import ROOT

import atmsim

STORED = ROOT / "cmd" / "atmsim" / "testdata"
KINDS = {"summary.json": atmsim.Run, "study.json": atmsim.Study, "index.json": atmsim.Batch}
SUMMARIES = sorted(path for path in STORED.glob("format-*/**/*.json") if path.name in KINDS)


@pytest.mark.parametrize("summary", SUMMARIES, ids=lambda path: str(path.relative_to(STORED)))
def test_what_a_release_stored_opens_whole(summary: Path) -> None:
    folder = atmsim.load(summary.parent)
    assert type(folder) is KINDS[summary.name]
    assert folder.tables
    for name in folder.tables:
        assert folder[name].shape == pd.read_csv(summary.with_name(f"{name}.csv")).shape


def test_the_first_release_has_the_same_types() -> None:
    run = atmsim.load(STORED / "format-1-full" / "run")
    assert run.manoeuvres.end[0] == pd.Timestamp("2026-07-17T09:15:12.865Z")
    assert run.clusters.flights[0] == "A~1 B~1"
    with pytest.raises(AttributeError, match=r"no clearances\.csv; its tables are clusters, conflicts"):
        _ = run.clearances


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "no finished run"),
        ('{"format_version": 99}', "version 99: upgrade"),
        ('{"format_ver', "not a summary"),
        ("[]", "not a summary"),
    ],
)
def test_a_folder_that_cannot_be_read_says_why(tmp_path: Path, content: str | None, message: str) -> None:
    if content:
        (tmp_path / "summary.json").write_text(content)
    with pytest.raises(atmsim.AtmsimError, match=message):
        atmsim.load(tmp_path)
