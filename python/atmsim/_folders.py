"""The folders that atmsim writes: runs, studies, batches and comparisons."""

import html
import json
from pathlib import Path
from typing import Any, ClassVar, Literal

import pandas as pd

from ._arguments import PathLike, Scratch
from ._program import AtmsimError
from ._tables import read_table


class Folder:
    """A finished folder. Each CSV file is a frame: `run.conflicts` is conflicts.csv.

    `summary` is its JSON file. `text` is the answer that atmsim printed, and is
    empty for a folder that was loaded.
    """

    _summary_file: ClassVar[str]
    # The newest format_version that this package knows.
    _format: ClassVar[int] = 1

    def __init__(self, path: PathLike, text: str = "", scratch: Scratch | None = None) -> None:
        self.path = Path(path).absolute()
        self.text = text
        self._scratch = scratch  # a temporary folder lives as long as its result
        self._frames: dict[str, pd.DataFrame] = {}
        file = self.path / self._summary_file
        try:
            self._stamp = self._stamp_now()
            self.summary: dict[str, Any] = json.loads(file.read_bytes())
            newer = self.summary["format_version"] > self._format
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise AtmsimError(f"{file} is not a summary that atmsim wrote: {error!r}") from error
        if newer:
            raise AtmsimError(f"{file} has format version {self.summary['format_version']}: upgrade atmsim")

    def _stamp_now(self) -> tuple[int, int]:
        status = (self.path / self._summary_file).stat()
        return status.st_ino, status.st_mtime_ns

    def _file(self, name: str) -> Path:
        """A file of this result, and not of a later one that took its place."""
        if not (self.path / self._summary_file).exists() or self._stamp_now() != self._stamp:
            raise AtmsimError(f"{self.path} has been replaced or removed since it was opened: load it again")
        return self.path / name

    @property
    def tables(self) -> list[str]:
        """The names of the frames. They depend on the settings, and on the release that wrote them."""
        return sorted(file.stem for file in self.path.glob("*.csv"))

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._frames:
            file = self._file(f"{name}.csv")
            if name not in self.tables:
                raise KeyError(f"{self.path} has no {name}.csv; its tables are {', '.join(self.tables)}")
            try:
                self._frames[name] = read_table(file)
            except ValueError as error:
                raise AtmsimError(f"{file}: {error}") from error
        return self._frames[name]

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self[name]
        except KeyError as error:
            raise AttributeError(*error.args) from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    def __fspath__(self) -> str:
        return str(self._file(""))

    def __repr__(self) -> str:
        return self.text.rstrip() or f"{type(self).__name__}({str(self.path)!r})"

    def _repr_html_(self) -> str | None:
        """The page, whole, so that it shows in a notebook on another machine too."""
        file = self._file("report.html")
        if not file.exists():
            return None
        # Without a base, the page's links to its own parts would lead to the notebook.
        page = file.read_text(encoding="utf-8").replace("<head>", '<head><base href="about:srcdoc">', 1)
        return (
            '<iframe title="atmsim report" sandbox="allow-scripts allow-downloads" '
            f'style="width: 100%; height: 720px; border: 0" srcdoc="{html.escape(page)}"></iframe>'
        )


class Run(Folder):
    """One simulated day."""

    _summary_file = "summary.json"

    def to_traffic(self, stage: Literal["flown", "planned"] = "flown") -> pd.DataFrame:
        """The trajectories, with the columns that `traffic.core.Traffic` takes."""
        frame = self[stage].rename(
            columns={
                "time": "timestamp",
                "lat": "latitude",
                "lon": "longitude",
                "altitude_ft": "altitude",
                "aircraft_type": "typecode",
            }
        )
        # A run keeps no transponder address, and that library wants both labels.
        return frame.assign(icao24=frame["flight_id"], callsign=frame["callsign"].fillna(frame["flight_id"]))


class Study(Folder):
    """A study. `runs` has a row for each run, and `means` their means and intervals."""

    _summary_file = "study.json"

    @property
    def means(self) -> pd.DataFrame:
        """summary.csv."""
        return self["summary"]


class Batch(Folder):
    """A folder of days. `index` has a row for each, and `load` opens a day's own folder."""

    _summary_file = "index.json"


class Comparison(Folder):
    """What differs between two runs. Every change is B less A."""

    _summary_file = "comparison.json"


def load(path: PathLike) -> Folder:
    """Open the folder of a run, a study, a batch or a comparison, of any release."""
    kinds = (Run, Study, Batch, Comparison)
    for kind in kinds:
        if (Path(path) / kind._summary_file).exists():
            return kind(path)
    if not Path(path).is_dir():
        raise AtmsimError(f"{path} is no folder")
    files = ", ".join(kind._summary_file for kind in kinds)
    raise AtmsimError(f"{path} holds no finished run, study, batch or comparison: it has none of {files}")
