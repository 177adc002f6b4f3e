"""This checkout beside an earlier commit, on Scholl's Type I cases with one thread."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks import data

_PROJECT = Path(__file__).parents[1]
_TIMER = """
import json, sys
from benchmarks.runs import run
for case in sys.stdin:
    print(run("type1", "alb-xl", json.loads(case), 10).seconds, flush=True)
"""


def _timer(checkout: Path | str) -> "subprocess.Popen[str]":
    return subprocess.Popen(
        [sys.executable, "-c", _TIMER],
        cwd=checkout,
        env=os.environ | {"ALB_BENCHMARKS": str(data.FOLDER.resolve())},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def _seconds(timer: "subprocess.Popen[str]", case: dict[str, Any]) -> float:
    assert timer.stdin
    assert timer.stdout
    print(json.dumps(case), file=timer.stdin, flush=True)
    return float(timer.stdout.readline())


def compare(commit: str) -> Iterator[str]:
    """The two take turns case by case, so that a busy machine slows both alike."""
    cases = data.cases("type1", 1)
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["git", "clone", "-q", "--no-checkout", _PROJECT, folder], check=True)
        subprocess.run(["git", "-C", folder, "checkout", "-q", commit], check=True)
        with _timer(_PROJECT) as ours, _timer(folder) as theirs:
            pairs = [(_seconds(ours, case), _seconds(theirs, case)) for case in cases]
    now, then = zip(*pairs, strict=True)
    yield (
        f"{len(cases)} Type I cases in {sum(now):.1f} s, which is {sum(now) / sum(then):.2f} of "
        f"the time of {commit}. The median case takes {1000 * statistics.median(now):.1f} ms, "
        f"against {1000 * statistics.median(then):.1f} ms."
    )
