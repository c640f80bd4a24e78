import gc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import atmsim


def test_the_types_name_all_that_the_program_sends(traffic: pd.DataFrame) -> None:
    with atmsim.step(traffic, no_resolve=True) as day:
        day.advance_to("2026-07-17 11:10+02:00")
        state = day.advance(0, [{"flight_id": "nobody", "kind": "resume"}])
    assert state.time == pd.Timestamp("2026-07-17 09:10", tz="UTC")
    for name in ("aircraft", "conflicts", "refused"):
        assert list(getattr(state, name)[0]) == list(state.frame(name).columns)
    assert set(state.frame().flight_id) == {"007", "7", "=1+1"}
    assert state.frame("conflicts").start.dtype == state.frame("losses").start.dtype == "datetime64[ns, UTC]"


def test_a_position_is_the_callers_only_while_it_is_taken(traffic: pd.DataFrame, sectors: Path) -> None:
    with atmsim.step(traffic, sectors=sectors, take="01") as idle:
        yours = {a["flight_id"]: a["yours"] for a in idle.advance(60).aircraft}
    assert yours == {"007": True, "7": True, "=1+1": False}
    assert (idle.finish().summary["residual_pairs"], len(idle.finish().clearances)) == (1, 0)

    with atmsim.step(traffic, sectors=sectors, take="01") as handed_back:
        handed_back.advance(60)
        handed_back.advance(0, take=[])
    assert handed_back.finish().summary["residual_pairs"] == 0
    change = atmsim.compare(handed_back.finish(), idle.finish())
    assert change.figures.set_index("figure").change["residual_pairs"] == 1


def test_the_day_goes_on_after_an_error(traffic: pd.DataFrame) -> None:
    with atmsim.step(traffic, no_resolve=True) as day:
        day.advance(60)
        with pytest.raises(atmsim.AtmsimError, match="want from 0"):
            day.advance(-1)
        state = day.advance(np.int64(300), [{"flight_id": "7", "kind": "level", "value": np.int64(34000)}])
    assert [a["cleared_level_ft"] for a in state.aircraft if a["flight_id"] == "7"] == [34000]
    assert list(state.spoken[0]) == list(state.frame("spoken").columns)
    assert day.finish().clearances.flight_id.tolist() == ["7"]
    with pytest.raises(atmsim.AtmsimError, match="finished or closed"):
        day.advance()


def test_a_day_that_cannot_start_says_why() -> None:
    with pytest.raises(atmsim.AtmsimError, match=r"nowhere\.csv: no such file"):
        atmsim.step("nowhere.csv")


def test_an_abandoned_day_leaves_an_earlier_run_alone(traffic: pd.DataFrame, tmp_path: Path) -> None:
    earlier = atmsim.run(traffic, out=tmp_path)
    with pytest.raises(ZeroDivisionError), atmsim.step(traffic, out=tmp_path) as day:
        day.advance(1 / 0)
    with pytest.raises(atmsim.AtmsimError, match="no result"):
        day.finish()
    atmsim.step(traffic, out=tmp_path)  # and forgotten
    gc.collect()
    assert len(earlier.manoeuvres) > 0
    atmsim.run(traffic, out=tmp_path)  # no program holds the folder any more
