"""Spell Python's values as the program's arguments. The program judges them."""

import os
import shutil
import tempfile
import weakref
from collections.abc import Collection, Iterable, Mapping
from datetime import date, timedelta
from pathlib import Path
from typing import TypeGuard

import numpy as np
import pandas as pd

PathLike = str | os.PathLike[str]
# A file, or a frame with the columns that the file would have.
Source = PathLike | pd.DataFrame


class Scratch:
    """A temporary folder, which goes when nothing refers to it any more."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="atmsim-"))
        weakref.finalize(self, shutil.rmtree, self.path, ignore_errors=True)


class Arguments:
    """One command line, and the temporary files that it names."""

    def __init__(self, out: PathLike | None) -> None:
        self.scratch = Scratch()
        self.out = self.scratch.path / "out" if out is None else Path(out).absolute()
        self._frames = 0

    def line(self, command: str, files: Iterable[Source], settings: Mapping[str, object]) -> list[str]:
        flags = [
            f"--{name.rstrip('_').replace('_', '-')}={text}"
            for name, value in settings.items()
            for text in self._texts(value)
        ]
        # After "--", a file whose name starts with a dash is still a file.
        return [command, f"--out={self.out}", *flags, "--", *map(self.text, files)]

    def _texts(self, value: object) -> list[str]:
        if value is None:
            return []
        if isinstance(value, Mapping):
            return [f"{key}={self.text(item)}" for key, item in value.items()]
        if not is_list(value):
            return [self.text(value)]
        if all(isinstance(item, str) for item in value):
            return list(map(str, value))
        # Of growth=[1, 2] as two flags the last would win in silence. As one, it is refused.
        return [",".join(map(self.text, value))]

    def text(self, value: object) -> str:
        if isinstance(value, pd.DataFrame):
            self._frames += 1
            path = self.scratch.path / f"frame-{self._frames}.csv"
            value.to_csv(path, index=any(name is not None for name in value.index.names))
            return str(path)
        if isinstance(value, os.PathLike):
            return os.fsdecode(value)
        if isinstance(value, timedelta):
            return f"{value.total_seconds():f}s"
        if isinstance(value, date):
            return value.isoformat()
        return str(value).lower() if isinstance(value, bool) else str(value)

    def plain(self, value: object) -> object:
        """What stands in a study file for a value that JSON has no form of."""
        if is_list(value):
            return list(value)
        return value.item() if isinstance(value, np.generic) else self.text(value)


def is_list(value: object) -> TypeGuard[Collection[object]]:
    return isinstance(value, Collection) and not isinstance(value, str | pd.DataFrame)
