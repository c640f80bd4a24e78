import json
import os
from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).parents[2]
os.environ.setdefault("ATMSIM_PROGRAM", str(ROOT / "bin" / "atmsim"))


@pytest.fixture
def traffic() -> pd.DataFrame:
    """007 and 7 meet head-on at 09:20, over 46.5°N. The third flight, far off, is named like a formula."""
    return pd.DataFrame(
        [
            ("007", "2026-07-17T09:00:00Z", 49.0, 2.0, 35000, "NA", "A320"),
            ("007", "2026-07-17T09:40:00Z", 44.0, 2.0, 35000, "NA", "A320"),
            ("7", "2026-07-17T09:00:00Z", 44.0, 2.0, 35000, "1e3", "A320"),
            ("7", "2026-07-17T09:40:00Z", 49.0, 2.0, 35000, "1e3", "A320"),
            ("=1+1", "2026-07-17T09:00:00Z", 44.0, 7.0, 31000, None, "B738"),
            ("=1+1", "2026-07-17T09:40:00Z", 49.0, 7.0, 31000, None, "B738"),
        ],
        columns=["flight_id", "time", "lat", "lon", "altitude_ft", "callsign", "aircraft_type"],
    )


@pytest.fixture
def sectors(tmp_path: Path) -> Path:
    """The sector 01 holds the pair, and 02 the third flight."""
    features = [
        {
            "type": "Feature",
            "properties": {"code": code, "min_fl": 195, "max_fl": 660},
            "geometry": {
                "type": "Polygon",
                "coordinates": [[[west, 43], [west + 5, 43], [west + 5, 50], [west, 50], [west, 43]]],
            },
        }
        for code, west in (("01", -0.5), ("02", 4.5))
    ]
    path = tmp_path / "sectors.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path
