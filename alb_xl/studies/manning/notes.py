"""What is said of any manning: what would close its shortfall, and the rules that it ignores."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from alb_xl.base.quantities import counted, listed, show_output
from alb_xl.model.line import Line
from alb_xl.model.rules import COLUMNS
from alb_xl.studies.manning.plan import PRECISION, Manning

_KEPT = ("machine",)


def against(manning: Manning, target: float | None, gains: Mapping[str, float]) -> Manning:
    """Return a manning with its target. If it falls short, its first note says what would help."""
    if not target or manning.output_per_hour * (1 + PRECISION) >= target:
        return replace(manning, target=target)
    minutes = math.ceil(60 * (target / manning.output_per_hour - 1) - PRECISION)
    ways = [f"{counted(minutes, 'minute')} of overtime for each hour would close it"]
    for words in sorted(gains, key=gains.__getitem__, reverse=True)[:2]:
        ways.append(f"{words} would give {show_output(gains[words])} an hour")
    return replace(manning, missed=target, notes=[f"{'; '.join(ways)}.", *manning.notes])


def on_rules(line: Line) -> Iterator[str]:
    """Name the columns of rules that are filled in, and that a manning does not keep."""
    rules = {field: rule for field, rule in COLUMNS.items() if field not in _KEPT}
    used = [r.header for field, r in rules.items() if any(getattr(t, field) for t in line.tasks)]
    if line.walking or line.setups or any(task.machine_time for task in line.tasks):
        yield "Manning counts no walks, set-ups or machine times, so it may promise too much."
    if used:
        yield f"Manning has no stations, so these columns do not apply: {listed(used)}."
