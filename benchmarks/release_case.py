"""Solves the cases that `release.py` sends, one to a line, with the checkout that it runs in.

It may use only what the `benchmarks` of an earlier release have too.
"""

import json
import math
import sys
import time
from pathlib import Path
from typing import Any

from benchmarks import data
from benchmarks.runs import run, warm_up

_SEED = 1


def _solve(suite: str, case: Any, limit: float) -> tuple[list[float | None], bool]:
    if suite in ("type1", "type2"):
        found = run(suite, "alb-xl", case, limit)
        return [found.value], found.proven
    if suite == "team":
        people = data.supplied("people")
        cycle, proven = people.skills_ours(*people.read_alwabp(case), limit)
        return [cycle], proven
    if suite == "two-sided":
        layouts = data.supplied("layouts")
        result = layouts.ours(suite, *layouts.read_two_sided(Path(case)), limit)
        return [result["stations"], result["operators"]], result["status"] == "optimal"
    script = data.supplied(suite)
    if suite == "plant":
        figures, proven = script.ours(script.make(*case, _SEED), limit)
        return list(figures or [None]), proven
    *figures, proven = script.ours(*script.make(*case, _SEED), limit)
    return figures, proven


if __name__ == "__main__":
    warm_up()
    for request in sys.stdin:
        start = time.perf_counter()
        answer, is_proven = _solve(*json.loads(request))
        numbers = [math.inf if each is None else float(each) for each in answer]
        print(json.dumps([numbers, bool(is_proven), time.perf_counter() - start]), flush=True)
