"""A Gymnasium environment in which an agent works one position.

It needs the extra: `pip install "atmsim[gym]"`. Importing it registers `atmsim/Position-v0`.
"""

import math
from datetime import datetime
from typing import Any

import gymnasium
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._arguments import PathLike, Source
from ._folders import Run
from ._program import AtmsimError
from ._stepping import Aircraft, Clearance, Day, State

__all__ = ["ACTIONS", "FEATURES", "PositionEnv"]

ACTIONS = ("nothing", "left 15", "right 15", "climb 1000", "descend 1000", "resume")

# The columns of an observation, each with the amount that counts as 1. Values are cut off at -1 and 1.
FEATURES = {
    "present": 1,
    "yours": 1,
    "east_nm": 200,  # from the middle of the aircraft that are shown
    "north_nm": 200,
    "altitude_ft": 60_000,
    "east_kt": 700,
    "north_kt": 700,
    "climb_ft_min": 6000,
    "conflict_in_s": 1200,  # 1 if none is predicted
    "on_heading": 1,
    "on_level": 1,
}

Observation = NDArray[np.float32]
Action = NDArray[np.integer[Any]]


class _Score:
    """The same count for the agent and for the built-in controller.

    It follows the position's aircraft, and those that left it under a clearance
    until they are back on their plans, so that sending a problem next door does not pay.
    """

    def __init__(self, position: str, held_cost: float) -> None:
        self.total = 0.0
        self.lost: set[frozenset[str]] = set()
        self._position, self._held_cost = position, held_cost
        self._held: set[str] = set()

    def _followed(self, state: State) -> list[Aircraft]:
        return [a for a in state.aircraft if a["position"] == self._position or a["flight_id"] in self._held]

    def add(self, before: State, after: State) -> float:
        followed = self._followed(after)
        ids = {a["flight_id"] for a in self._followed(before) + followed}
        pairs = {frozenset((loss["flight_a"], loss["flight_b"])) for loss in after.losses}
        new = {pair for pair in pairs if pair & ids} - self.lost
        self.lost |= new
        self._held = {
            a["flight_id"]
            for a in followed
            if a["cleared_heading_deg"] or a["cleared_level_ft"] or a["cleared_speed"]
        }
        minutes = (after.time - before.time).total_seconds() / 60
        reward = -len(new) - self._held_cost * minutes * len(self._held)
        self.total += reward
        return reward


class PositionEnv(gymnasium.Env[Observation, Action]):
    """One position for one spell. The built-in controller works the others, and this one until `start`.

    An observation has a row of FEATURES for each of `rows` aircraft: the position's
    own and those in conflict with them, the most urgent first. An action is a row
    and the number of one of ACTIONS. The reward is -1 for each pair that loses
    separation, and `-held_cost` for each minute that an aircraft is held off its plan.

    The last step's info has `score`, and `built_in_score` for the same episode.
    Other keywords are settings of `atmsim.run`. Unless they fix `seed`, each reset draws one.
    """

    def __init__(
        self,
        files: Source | list[Source] | None = None,
        *,
        position: str,
        start: str | datetime,
        duration_s: float = 3600,
        step_s: float = 30,
        rows: int = 32,
        held_cost: float = 0.01,
        out: PathLike | None = None,
        render_mode: None = None,
        **settings: object,
    ) -> None:
        if not (duration_s > 0 and step_s > 0 and rows > 0):
            raise ValueError("duration_s, step_s and rows must be over zero")
        self.observation_space = gymnasium.spaces.Box(-1, 1, (rows, len(FEATURES)), np.float32)
        self.action_space = gymnasium.spaces.MultiDiscrete([rows, len(ACTIONS)])
        self.render_mode = render_mode
        self._files = files if isinstance(files, list) else [] if files is None else [files]
        self._position, self._rows, self._held_cost = position, rows, held_cost
        self._start = pd.to_datetime(start, utc=True)
        self._end = self._start + pd.Timedelta(seconds=duration_s)
        self._step_s, self._out, self._settings = step_s, out, settings
        self._day: Day | None = None
        self._built_in_scores: dict[object, float] = {}

    @property
    def day(self) -> Day:
        """The running day, whose `state` holds all that the radar shows."""
        if self._day is None:
            raise gymnasium.error.ResetNeeded("call reset first")
        return self._day

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        super().reset(seed=seed)
        self.close()
        self._seed = self._settings.get("seed", int(self.np_random.integers(1, 2**31)))
        self._day = self._open(self._out)
        self._day.advance(0, take=self._position)
        self._score = _Score(self._position, self._held_cost)
        return self._observe()

    def _open(self, out: PathLike | None) -> Day:
        day = Day(self._files, out, {**self._settings, "seed": self._seed})
        if day.advance_to(self._start).done:
            day.close()
            raise AtmsimError(f"the day ends before the episode starts at {self._start}")
        return day

    def _over(self, state: State) -> bool:
        return state.done or state.time >= self._end

    def _advance(self, day: Day, score: _Score, clearances: list[Clearance]) -> float:
        before = day.state
        left = max(0, (self._end - before.time).total_seconds())
        return score.add(before, day.advance(min(self._step_s, left), clearances))

    def step(self, action: Action) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        day = self.day
        if not self.action_space.contains(np.asarray(action)):
            raise ValueError(f"the action {action} is not in {self.action_space}")
        row, choice = action
        given = [_clearance(self._shown[row], ACTIONS[choice])] if choice and row < len(self._shown) else []
        reward = self._advance(day, self._score, given)
        observation, info = self._observe()
        over = self._over(day.state)
        if over:
            info |= {"score": self._score.total, "built_in_score": self.built_in_score()}
        return observation, reward, day.state.done, over and not day.state.done, info

    def built_in_score(self) -> float:
        """What the built-in controller scores on the episode of the last reset."""
        if self._seed not in self._built_in_scores:
            day, score = self._open(None), _Score(self._position, self._held_cost)
            while not self._over(day.state):
                self._advance(day, score, [])
            day.close()
            self._built_in_scores[self._seed] = score.total
        return self._built_in_scores[self._seed]

    def finish(self) -> Run:
        """Hand the position back, fly the rest of the day, and return it as an ordinary run."""
        self.day.advance(0, take=[])
        return self.day.finish()

    def close(self) -> None:
        if self._day is not None:
            self._day.close()
            self._day = None

    def _observe(self) -> tuple[Observation, dict[str, Any]]:
        state = self.day.state
        own = {a["flight_id"] for a in state.aircraft if a["position"] == self._position}
        seconds_left: dict[str, float] = {}
        for conflict in state.conflicts:
            pair = conflict["flight_a"], conflict["flight_b"]
            if own.intersection(pair):
                seconds = max(0, (pd.Timestamp(conflict["start"]) - state.time).total_seconds())
                seconds_left |= {one: min(seconds, seconds_left.get(one, math.inf)) for one in pair}
        wanted = [a for a in state.aircraft if a["flight_id"] in own or a["flight_id"] in seconds_left]
        wanted.sort(key=lambda a: (seconds_left.get(a["flight_id"], math.inf), a["flight_id"]))
        self._shown = wanted[: self._rows]
        rows = np.zeros((self._rows, len(FEATURES)))
        for i, a in enumerate(self._shown):
            rows[i] = _features(a, self._shown[0], seconds_left.get(a["flight_id"], math.inf))
        if self._shown:
            places = rows[: len(self._shown), 2:4]
            places -= places.mean(axis=0)
        info = {
            "seed": self._seed,
            "flight_ids": [a["flight_id"] for a in self._shown],
            "not_shown": len(wanted) - len(self._shown),
            "lost_pairs": len(self._score.lost),
            "refused": [refusal["reason"] for refusal in state.refused],
        }
        return (rows / list(FEATURES.values())).clip(-1, 1).astype(np.float32), info


def _features(a: Aircraft, origin: Aircraft, conflict_in_s: float) -> list[float]:
    track = math.radians(a["track_deg"])
    return [
        1,
        a["yours"],
        math.remainder(a["lon"] - origin["lon"], 360) * 60 * math.cos(math.radians(origin["lat"])),
        (a["lat"] - origin["lat"]) * 60,
        a["altitude_ft"],
        a["ground_speed_kt"] * math.sin(track),
        a["ground_speed_kt"] * math.cos(track),
        a["climb_ft_min"],
        conflict_in_s,
        a["cleared_heading_deg"] is not None,
        a["cleared_level_ft"] is not None,
    ]


def _clearance(a: Aircraft, action: str) -> Clearance:
    """A change counts from the clearance in force, or else from what the radar shows."""
    if action == "resume":
        return {"flight_id": a["flight_id"], "kind": "resume"}
    verb, amount = action.split()
    change = -int(amount) if verb in ("left", "descend") else int(amount)
    if verb in ("left", "right"):
        heading = (a["cleared_heading_deg"] or 5 * round(a["track_deg"] / 5)) + change
        return {"flight_id": a["flight_id"], "kind": "heading", "value": heading % 360 or 360}
    level = (a["cleared_level_ft"] or round(a["altitude_ft"], -3)) + change
    return {"flight_id": a["flight_id"], "kind": "level", "value": level}


gymnasium.register("atmsim/Position-v0", "atmsim.gym:PositionEnv")
