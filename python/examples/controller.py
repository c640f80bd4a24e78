"""Work a sector for an hour, and compare with the built-in controller. Usage: controller.py [TRAFFIC...]"""

import sys

import pandas as pd

import atmsim

box = "POLYGON((1 45.5, 4 45.5, 4 47.5, 1 47.5, 1 45.5))"
sectors = pd.DataFrame({"code": ["MINE"], "min_fl": [345], "max_fl": [660], "wkt": [box]})
resume_at: dict[str, pd.Timestamp] = {}
with atmsim.step(*sys.argv[1:], sectors=sectors) as day:
    day.advance_to(day.state.time.round("D") + pd.Timedelta(hours=9))
    state = day.advance(0, take="MINE")
    for _ in range(60):
        mine = {a["flight_id"]: a for a in state.aircraft if a["yours"]}
        passed = [flight for flight, time in resume_at.items() if time <= state.time and flight in mine]
        orders: list[atmsim.Clearance] = [{"flight_id": flight, "kind": "resume"} for flight in passed]
        resume_at = {flight: time for flight, time in resume_at.items() if time > state.time}
        for conflict in state.conflicts:  # both turn right, until they have passed each other
            if pd.Timestamp(conflict["start"]) < state.time + pd.Timedelta(minutes=6):
                for flight in (conflict["flight_a"], conflict["flight_b"]):
                    if flight in mine and flight not in resume_at:
                        heading = (5 * round(mine[flight]["track_deg"] / 5) + 15) % 360 or 360
                        orders.append({"flight_id": flight, "kind": "heading", "value": heading})
                        resume_at[flight] = pd.Timestamp(conflict["end"])
        state = day.advance(60, orders)
    day.advance(0, take=[])
print(atmsim.compare(atmsim.run(*sys.argv[1:], sectors=sectors, controller="voice"), day.finish()))
