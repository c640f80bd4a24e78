"""Step through a day a minute at a time, and say how much faster than real time that is.

Usage: python benchmark.py TRAFFIC REGION [PRESET]
"""

import os
import sys
import time

import atmsim


def main(traffic: str, region: str, preset: str = "paper") -> None:
    began = time.perf_counter()
    with atmsim.step(traffic, region=region, preset=preset) as day:
        first, steps, seen = day.state.time, 0, 0
        while not day.state.done:
            seen += len(day.advance(60).aircraft)
            steps += 1
    wall, cpu = time.perf_counter() - began, os.times()
    flown = (day.state.time - first).total_seconds()
    print(f"{steps} steps of a minute, with {seen / steps:.0f} aircraft on average")
    print(f"{wall:.1f} s, with reading the day and writing its folder: {flown / wall:,.0f} times real time")
    own, program = cpu.user + cpu.system, cpu.children_user + cpu.children_system
    print(f"CPU: {own:.1f} s in Python, and {program:.1f} s in atmsim")


if __name__ == "__main__":
    main(*sys.argv[1:])
