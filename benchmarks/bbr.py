"""The C++ search of jordipereiragude/bbr-salbp as a peer. ALB_BBR names the built program."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

PROGRAM = os.environ.get("ALB_BBR", "")

_RESULT = re.compile(r"UB: (\d+) verified_optimality (\d).*cpu: +([\d.]+)")


def solve(
    times: list[int], arcs: list[tuple[int, int]], cycle_time: int, limit: float
) -> tuple[int, bool, float]:
    """Return the stations, whether they are proven, and the seconds by the program's own clock."""
    sections = {
        "number of tasks": [str(len(times))],
        "cycle time": [f"{cycle_time:02}"],  # it misreads a single digit
        "order strength": ["0,500"],
        "task times": [f"{task} {time}" for task, time in enumerate(times, 1)],
        "precedence relations": [f"{before + 1},{after + 1}" for before, after in arcs],
        "end": [],
    }
    text = "\n\n".join("\n".join([f"<{name}>", *lines]) for name, lines in sections.items())
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "case.alb").write_text(f"{text}\n")
        # Without its bin packing bound, -b, it leaves seven of Scholl's cases open.
        command = [PROGRAM, "-b", "1", "-t", str(round(limit)), "case.alb"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    stations, proven, seconds = _RESULT.findall(done.stdout)[-1]
    return int(stations), proven == "1", float(seconds)
