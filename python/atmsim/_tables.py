"""Read atmsim's CSV files as frames, with UTC times and text ids."""

import re
from pathlib import Path

import pandas as pd

# Names stay text even where they look like numbers: the flight 007 is not the flight 7.
_NAME = re.compile(
    r"(?!.*per_)(.*_)?(id|callsign|origin|destination|sector|group|position|name|text|type)(_[ab])?"
    r"|(flight|flow)_[ab]"
    r"|flown_as|variant|scenario|day|input|folder|report|key|setting"
)
# These are lists, which may hold just one number.
_LISTS = {("clusters", "flights"), ("conflicts", "instructions"), ("residuals", "instructions")}
# A table with no rows has only its header to tell what its columns hold.
_TIME = re.compile(r"time|start|end|hour|(.*_)?(entry|exit)|.*_at|spoken_(from|to)")
_WORD = re.compile(r"kind|cause|geometry|outcome|change|stage|match|reason|status|resumes|.*_wkt")
_INSTANT = r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z"


def read_table(path: Path) -> pd.DataFrame:
    header = pd.read_csv(path, nrows=0).columns
    names = [c for c in header if _NAME.fullmatch(c) or (path.stem, c) in _LISTS]
    frame = pd.read_csv(
        path,
        dtype=dict.fromkeys(names, "string"),
        keep_default_na=False,  # NA and NULL are callsigns
        na_values=[""],
        low_memory=False,
        float_precision="round_trip",
    )
    return typed(frame, names)


def typed(frame: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    """Give the columns their types. Those in `names` are text, whatever they hold."""
    for column in frame.columns:
        values = frame[column]
        given = values.dropna()
        if column in names:
            frame[column] = _unescaped(values)
        elif given.empty:
            frame[column] = _blank(column, values)
        elif pd.api.types.is_numeric_dtype(values):
            continue
        elif given.dtype == object and pd.api.types.infer_dtype(given) == "boolean":
            frame[column] = values.astype("boolean")
        elif given.astype("string").str.fullmatch(_INSTANT).all():
            frame[column] = _times(values)
        else:
            frame[column] = _unescaped(values)
    return frame


def _blank(
    column: str, values: "pd.Series[str]"
) -> "pd.Series[pd.Timestamp] | pd.Series[str] | pd.Series[float]":
    if _TIME.fullmatch(column):
        return _times(values)
    if _WORD.fullmatch(column) or _NAME.fullmatch(column):
        return values.astype("string")
    return values.astype("float64")


def _times(values: "pd.Series[str]") -> "pd.Series[pd.Timestamp]":
    return pd.to_datetime(values, utc=True, format="ISO8601").dt.as_unit("ns")


def _unescaped(values: "pd.Series[str]") -> "pd.Series[str]":
    """Remove the apostrophe that keeps a spreadsheet from running text as a formula."""
    text = values.astype("string")
    if not text.str.startswith("'").any():
        return text
    return text.str.replace(re.compile(r"^'(?=[' ]*(?!-\d+\Z)[-=+@\t\r\n])"), "", regex=True)
