import gc
import html
import re
from datetime import timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import atmsim


def test_a_run_has_utc_times_and_text_ids(traffic: pd.DataFrame, sectors: Path) -> None:
    run = atmsim.run(traffic, sectors=sectors)
    assert (run.summary["planned_pairs"], run.summary["residual_pairs"]) == (1, 0)
    assert set(run.flown.flight_id) == {"007", "7", "=1+1"}
    assert set(run.flown.callsign.dropna()) == {"NA", "1e3"}
    assert set(run.sectors.sector) == {"01", "02"}
    conflict = run.conflicts.iloc[0]
    assert {conflict.flight_a, conflict.flight_b} == {"007", "7"}
    assert conflict.closest_at.round("s") == pd.Timestamp("2026-07-17 09:20", tz="UTC")
    assert "1 pair" in repr(run)


def test_no_table_has_a_time_as_text_or_an_id_as_a_number(traffic: pd.DataFrame, sectors: Path) -> None:
    pair = traffic[traffic.flight_id != "=1+1"].replace({"flight_id": {"007": "0071", "7": "0072"}})
    run = atmsim.run(pair, sectors=sectors, sector_capacity=2, regulate="fpfs", preset="operational")
    assert len(run.tables) > 10
    for name in run.tables:
        stored = pd.read_csv(run.path / f"{name}.csv", dtype=str)
        for column, values in stored.items():
            kind = run[name][column].dtype
            if values.isin(["0071", "0072", "01", "02"]).any():
                assert kind == "string", (name, column)
            if values.str.startswith("2026-07-17T").any():
                assert kind == "datetime64[ns, UTC]", (name, column)


def test_an_empty_table_has_the_types_of_a_full_one(traffic: pd.DataFrame) -> None:
    empty, full = atmsim.run(traffic).residuals, atmsim.run(traffic, no_resolve=True).residuals
    assert (len(empty), len(full)) == (0, 1)
    for column in ("flight_a", "start", "closest_at", "geometry", "cause"):
        assert empty[column].dtype == full[column].dtype


def test_keywords_become_flags(traffic: pd.DataFrame) -> None:
    run = atmsim.run(
        traffic.rename(columns={"lat": "up", "lon": "across"}),
        column={"lat": "up", "lon": "across"},
        manoeuvres=["level", "speed"],
        window=timedelta(minutes=15),
        margin=np.float64(0.5),
        no_report=True,
        no_resolve=False,
        region=None,
    )
    settings = run.summary["settings"]
    assert run.manoeuvres.kind.tolist() == ["level"]
    assert (settings["manoeuvres"], settings["margin_nm"], settings["window_s"]) == (
        "level,speed",
        0.5,
        900,
    )
    assert not (run.path / "report.html").exists()


@pytest.mark.parametrize(
    ("files", "settings", "message", "status"),
    [
        ([], {"grwoth": 2}, "unknown flag: --grwoth", 2),
        ([], {"growth": [1, 2]}, '"1,2"', 2),
        (["--no-resolve"], {}, "--no-resolve: no such file", 1),
        (["a b; c.csv"], {}, "a b; c.csv: no such file", 1),
    ],
)
def test_an_error_is_the_programs_own(files: list[str], settings: dict, message: str, status: int) -> None:
    with pytest.raises(atmsim.AtmsimError, match=message) as caught:
        atmsim.run(*files, **settings)
    assert caught.value.status == status
    assert "for usage" not in str(caught.value)


def test_a_warning_is_passed_on(traffic: pd.DataFrame) -> None:
    with pytest.warns(atmsim.AtmsimWarning, match="wind") as caught:
        atmsim.run(traffic, wind="auto")
    assert caught[0].filename == __file__


def test_a_missing_program_is_named(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("ATMSIM_PROGRAM", "no-such-atmsim")
    with pytest.raises(atmsim.AtmsimError, match="no-such-atmsim"):
        atmsim.run()


def test_only_a_temporary_folder_goes_with_its_result(traffic: pd.DataFrame, tmp_path: Path) -> None:
    temporary, kept = atmsim.run(traffic).path, atmsim.run(traffic, out=tmp_path / "kept").path
    gc.collect()
    assert not temporary.exists()
    assert atmsim.load(kept).summary["flights"] == 3


def test_a_result_never_shows_the_tables_of_a_later_run(traffic: pd.DataFrame, tmp_path: Path) -> None:
    first = atmsim.run(traffic, out=tmp_path)
    atmsim.run(traffic, out=tmp_path, no_resolve=True)
    with pytest.raises(atmsim.AtmsimError, match="replaced"):
        first["residuals"]
    with pytest.raises(atmsim.AtmsimError, match="replaced"):
        atmsim.compare(first, tmp_path)


def test_compare_takes_results(traffic: pd.DataFrame) -> None:
    change = atmsim.compare(atmsim.run(traffic), atmsim.run(traffic, no_resolve=True))
    assert change.figures.set_index("figure").change["residual_pairs"] == 1
    assert isinstance(atmsim.load(change.path), atmsim.Comparison)


def test_a_study_from_keywords_is_that_of_its_file(
    traffic: pd.DataFrame, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.chdir(tmp_path)
    traffic.to_csv("day.csv", index=False)
    Path("s.yaml").write_text(
        "seeds: 1\nbaseline: {traffic: day.csv, window: 15m}\nsweep: {separation: [3, 5]}"
    )
    baseline = {"traffic": Path("day.csv"), "window": timedelta(minutes=15)}
    study = atmsim.study(seeds=1, baseline=baseline, sweep={"separation": np.array([3, 5])})
    assert study.runs.separation.tolist() == [3, 5]
    pd.testing.assert_frame_equal(study.means, atmsim.study("s.yaml").means)
    with pytest.raises(atmsim.AtmsimError, match="sweeep"):
        atmsim.study(sweeep={})


def test_trajectories_go_to_the_traffic_librarys_columns_and_back(traffic: pd.DataFrame) -> None:
    frame = atmsim.run(traffic).to_traffic("planned")
    wanted = ["timestamp", "latitude", "longitude", "altitude", "flight_id", "icao24", "callsign", "typecode"]
    assert frame[wanted].notna().all(axis=None)
    again = atmsim.run(frame)
    assert (again.summary["flights"], again.summary["planned_pairs"]) == (3, 1)
    assert set(again.planned.altitude_ft) == {31000, 35000}


def test_a_notebook_gets_the_whole_page_in_a_frame_of_its_own(traffic: pd.DataFrame) -> None:
    run = atmsim.run(traffic)
    inside = re.fullmatch(r'<iframe [^<>]*sandbox="[^<>]*srcdoc="([^"<>]*)"></iframe>', run._repr_html_())
    page = html.unescape(inside[1])
    assert page.count('<base href="about:srcdoc">') == 1
    assert page.replace('<base href="about:srcdoc">', "") == (run.path / "report.html").read_text()
    assert atmsim.run(traffic, no_report=True)._repr_html_() is None
