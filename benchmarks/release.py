"""This checkout beside an earlier commit, on the same cases in one run."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks import data

_PROJECT = Path(__file__).parents[1]
_SOLVER = Path(__file__).with_name("release_case.py")
_SHARE_OF_TEAMS = 5  # a third of these cases run to the time limit


class Outcome(NamedTuple):
    """The `answer` has one number for each goal in turn, and less is better."""

    answer: list[float]
    proven: bool
    seconds: float


def _suites(step: int) -> dict[str, list[Any]]:
    plant = data.supplied("plant")
    families = (*plant.FAMILIES, *plant.MORE_FAMILIES)
    changes = data.supplied("renumbering").FAMILIES
    return {
        "type1": data.cases("type1", step),
        "type2": data.cases("type2", step),
        "team": data.cases("alwabp", step * _SHARE_OF_TEAMS),
        "two-sided": sorted(map(str, (data.FOLDER / "two_sided").glob("*.alb")))[::step],
        "plant": [(family, graph) for family in families for graph in plant.GRAPHS][::step],
        "renumbering": [(change, graph) for change in changes for graph in plant.GRAPHS][::step],
    }


def _solver_in(checkout: Path | str) -> "subprocess.Popen[str]":
    return subprocess.Popen(
        [sys.executable, "-c", _SOLVER.read_text()],
        cwd=checkout,
        env=os.environ | {"ALB_BENCHMARKS": str(data.FOLDER.resolve())},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def _ask(solver: "subprocess.Popen[str]", suite: str, case: Any, limit: float) -> Outcome:
    assert solver.stdin
    assert solver.stdout
    print(json.dumps([suite, case, limit]), file=solver.stdin, flush=True)
    return Outcome(*json.loads(solver.stdout.readline()))


def _row(suite: str, pairs: list[tuple[Outcome, Outcome]]) -> str:
    proven = [sum(each.proven for each in side) for side in zip(*pairs, strict=True)]
    now, then = (sum(each.seconds for each in side) for side in zip(*pairs, strict=True))
    better = sum(ours.answer < theirs.answer for ours, theirs in pairs)
    worse = sum(ours.answer > theirs.answer for ours, theirs in pairs)
    return (
        f"| `{suite}` | {len(pairs)} | {proven[0]} against {proven[1]} | {better} | {worse} | "
        f"{now / then:.2f} |"
    )


def compare(commit: str, step: int, limit: float) -> Iterator[str]:
    """Yield a row for each suite. The two take turns, so that a busy machine slows both alike."""
    yield f"| Suite | Cases | Proven | Better | Worse | Time, as a share of {commit}'s |"
    yield "| --- " * 6 + "|"
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["git", "clone", "-q", "--no-checkout", _PROJECT, folder], check=True)
        subprocess.run(["git", "-C", folder, "checkout", "-q", commit], check=True)
        with _solver_in(_PROJECT) as ours, _solver_in(folder) as theirs:
            for suite, cases in _suites(step).items():
                pairs = [
                    (_ask(ours, suite, case, limit), _ask(theirs, suite, case, limit))
                    for case in cases
                ]
                yield _row(suite, pairs)
