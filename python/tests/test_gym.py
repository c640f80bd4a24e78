from collections.abc import Iterator
from pathlib import Path

import gymnasium
import numpy as np
import pandas as pd
import pytest
from gymnasium.utils.env_checker import check_env

import atmsim
from atmsim.gym import ACTIONS, FEATURES, PositionEnv


@pytest.fixture
def env(traffic: pd.DataFrame, sectors: Path) -> Iterator[PositionEnv]:
    """The episode starts before the pair's conflict comes into the window."""
    settings = {"sectors": sectors, "window": "10m", "step": "2m"}
    made = gymnasium.make(
        "atmsim/Position-v0",
        files=traffic,
        position="01",
        start="2026-07-17 09:02",
        duration_s=1800,
        **settings,
    )
    yield made.unwrapped
    made.close()


def play(env: PositionEnv, actions: dict[int, str]) -> dict:
    """Give the first row's aircraft an action at some steps, and return the last info."""
    env.reset(seed=1)
    total = 0.0
    for step in range(60):
        _, reward, ended, cut, info = env.step(np.array([0, ACTIONS.index(actions.get(step, "nothing"))]))
        total += reward
        assert (ended or cut, info["refused"]) == (step == 59, [])
    assert info["score"] == pytest.approx(total)
    return info


@pytest.mark.filterwarnings("error::UserWarning", "ignore::atmsim.AtmsimWarning")
def test_it_passes_gymnasiums_checker(env: PositionEnv) -> None:
    check_env(env)


def test_scores_rank_controllers_as_one_would(env: PositionEnv) -> None:
    idle = play(env, {})
    forgetful = play(env, {26: "descend 1000"})
    tidy = play(env, {26: "descend 1000", 40: "resume"})
    assert (idle["score"], idle["lost_pairs"]) == (-1, 1)
    assert idle["score"] < forgetful["score"] < tidy["score"] < 0
    assert -0.5 < idle["built_in_score"] == tidy["built_in_score"] < 0
    assert env.finish().clearances.kind.tolist() == ["level", "resume"]


def test_an_observation_shows_the_positions_aircraft(env: PositionEnv) -> None:
    env.reset(seed=1)
    for _ in range(26):
        observation, *_, info = env.step(np.array([0, 0]))
    shown = pd.DataFrame(observation * list(FEATURES.values()), columns=list(FEATURES))
    assert info["flight_ids"] == ["007", "7"]
    assert shown.present.sum() == shown.yours.sum() == 2
    assert shown.north_nm[:2].tolist() == pytest.approx([37.5, -37.5], abs=0.2)
    assert shown.north_kt[:2].tolist() == pytest.approx([-450, 450], abs=1)
    assert shown.conflict_in_s[0] == pytest.approx(280, abs=5)
    env.step(np.array([1, ACTIONS.index("left 15")]))
    assert env.day.advance(60).frame().set_index("flight_id").cleared_heading_deg["7"] == 345


def test_an_episode_outside_the_day_is_an_error(traffic: pd.DataFrame, sectors: Path) -> None:
    for start, message in (("2026-07-18", "the day ends"), ("2026-07-16", "is past")):
        with pytest.raises(atmsim.AtmsimError, match=message):
            PositionEnv(traffic, sectors=sectors, position="01", start=start).reset()
