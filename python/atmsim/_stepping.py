"""Step through a day as its controller, over `atmsim step`."""

import json
import weakref
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal, TypedDict, get_type_hints

import pandas as pd

from ._arguments import Arguments, PathLike, Source
from ._folders import Run
from ._program import AtmsimError, check, start, stop, stopped_on_error
from ._tables import typed


class _Order(TypedDict):
    flight_id: str
    kind: Literal["heading", "direct", "level", "speed", "resume"]


class Clearance(_Order, total=False):
    """The value is degrees true, a point of the route from 1, feet, or Mach or knots."""

    value: float


class Aircraft(TypedDict):
    """An aircraft as the radar shows it. A `cleared_` value is None while it follows its plan."""

    flight_id: str
    callsign: str
    aircraft_type: str
    lat: float
    lon: float
    altitude_ft: float
    ground_speed_kt: float
    track_deg: float
    climb_ft_min: float
    position: str
    yours: bool
    next_point: int
    cleared_heading_deg: float | None
    cleared_level_ft: float | None
    cleared_speed: float | None


class Conflict(TypedDict):
    """A loss of separation, predicted or flown. The times are ISO 8601, in UTC."""

    flight_a: str
    flight_b: str
    start: str
    end: str
    min_distance_nm: float


class Spoken(TypedDict):
    """A clearance that any controller spoke in the last step."""

    flight_id: str
    position: str
    kind: str
    text: str


class Refusal(TypedDict):
    """A clearance that was not given. `index` is its place among those sent, from 0."""

    index: int
    flight_id: str
    kind: str
    reason: str


@dataclass(frozen=True, repr=False)
class State:
    """The traffic at one instant. `conflicts` are predicted, and `losses` were flown in the last step."""

    time: pd.Timestamp
    done: bool
    aircraft: list[Aircraft]
    conflicts: list[Conflict]
    losses: list[Conflict]
    spoken: list[Spoken]
    refused: list[Refusal]

    def frame(
        self, name: Literal["aircraft", "conflicts", "losses", "spoken", "refused"] = "aircraft"
    ) -> pd.DataFrame:
        """One of the lists as a frame, which is slower to make than the step was."""
        columns = get_type_hints(
            {"aircraft": Aircraft, "spoken": Spoken, "refused": Refusal}.get(name, Conflict)
        )
        return typed(pd.DataFrame(getattr(self, name), columns=list(columns)), names=[])

    def __repr__(self) -> str:
        return f"State({self.time}, {len(self.aircraft)} aircraft, {len(self.conflicts)} conflicts)"


class Day:
    """A running day. `state` is its latest state.

    The end of a `with` block finishes it, and an exception there abandons it.
    """

    def __init__(self, files: Iterable[Source], out: PathLike | None, settings: Mapping[str, object]) -> None:
        self._arguments = Arguments(out)
        self._result: Run | None = None
        # A file, as a pipe that nobody reads would fill up and stall the program.
        self._log = self._arguments.scratch.path / "stderr"
        with self._log.open("wb") as log:
            self._process = start(self._arguments.line("step", files, settings), log.fileno())
        self._abandon = weakref.finalize(self, stop, self._process)
        self.state = self._exchange("")

    def advance(
        self,
        by: float | timedelta = 60,
        clearances: Iterable[Clearance] = (),
        *,
        take: str | Iterable[str] | None = None,
    ) -> State:
        """Give clearances, and fly on for some seconds.

        `take` names the positions that are yours from now on. An empty list hands all back.
        """
        seconds = by.total_seconds() if isinstance(by, timedelta) else by
        request = {"clearances": list(clearances), "advance_s": seconds}
        if take is not None:
            request["take"] = [take] if isinstance(take, str) else list(take)
        self.state = self._exchange(json.dumps(request, default=self._arguments.plain) + "\n")
        return self.state

    def advance_to(self, time: str | datetime) -> State:
        """Fly on until a time, which is UTC unless it names its zone."""
        target = pd.to_datetime(time, utc=True)
        if target < self.state.time:
            raise AtmsimError(f"{target} is past: the day is at {self.state.time}")
        return self.advance(target - self.state.time)

    def _exchange(self, request: str) -> State:
        process = self._process
        if process.returncode is not None:
            raise AtmsimError("the day has been finished or closed")
        assert process.stdin
        assert process.stdout
        with stopped_on_error(process):
            with suppress(BrokenPipeError):  # the program has ended, and its log says why
                process.stdin.write(request)
                process.stdin.flush()
            line = process.stdout.readline()
        if not line.endswith("\n"):
            self._wait()
            raise AtmsimError("atmsim ended without an answer")
        answer = json.loads(line)
        if "error" in answer:
            raise AtmsimError(answer["error"], status=2)
        lists = (answer[key] for key in ("aircraft", "conflicts", "losses", "spoken", "refused"))
        return State(pd.Timestamp(answer["time"]), answer["done"], *lists)

    def _wait(self) -> None:
        with stopped_on_error(self._process):
            self._process.communicate()
        check(self._process.returncode, self._log.read_text(encoding="utf-8", errors="replace"))

    def finish(self) -> Run:
        """Fly the rest of the day, and return it as an ordinary run."""
        if self._result is None:
            if self._process.returncode is not None:
                raise AtmsimError("the day was closed before its end, and has no result")
            self._wait()
            self._result = Run(self._arguments.out, scratch=self._arguments.scratch)
        return self._result

    def close(self) -> None:
        """Abandon the day. No folder is written."""
        self._abandon()

    def __enter__(self) -> "Day":
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        if error is None and self._process.returncode is None:
            self.finish()
        self.close()


def step(*files: Source, out: PathLike | None = None, **settings: object) -> Day:
    """Start a day to step through. The keywords are those of `run`, and `take` for your positions."""
    return Day(files, out, settings)
