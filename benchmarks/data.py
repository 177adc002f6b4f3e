"""The public cases, and the peers' models that come with them. Neither is part of this project."""

import importlib
import os
import sys
from pathlib import Path
from typing import Any

from alb_xl import Line, read_line

FOLDER = Path(os.environ.get("ALB_BENCHMARKS", Path(__file__).parents[2] / "shared" / "benchmarks"))


def supplied(module: str) -> Any:
    """`scholl` reads the tables of cases, and `peers` holds the baseline models."""
    if not FOLDER.is_dir():
        sys.exit("The benchmark data is absent. Set ALB_BENCHMARKS to its folder.")
    if str(FOLDER) not in sys.path:
        sys.path.append(str(FOLDER))
    return importlib.import_module(module)


def cases(table: str, step: int) -> list[dict[str, Any]]:
    return list(supplied("scholl").cases(f"{table}.csv")[::step])


def line_of(case: dict[str, Any]) -> Line:
    return read_line(
        FOLDER / "scholl" / case["graph"] if "graph" in case else FOLDER / "otto" / case["file"]
    )


def arrays_of(case: dict[str, Any]) -> tuple[list[int], list[tuple[int, int]], int]:
    """A Type I case as the peers take it."""
    reader = supplied("scholl")
    if "graph" in case:
        times, arcs = reader.read_in2(case["graph"])
        return times, arcs, case["cycle_time"]
    times, arcs, cycle_time = reader.read_alb(FOLDER / "otto" / case["file"])
    return times, arcs, cycle_time
