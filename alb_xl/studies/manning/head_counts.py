"""A bulletin's own column of people for each operation, beside a manning."""

from collections.abc import Iterator, Mapping

from alb_xl.base.quantities import listed, per_hour, show, show_output
from alb_xl.model.line import Line
from alb_xl.reading.words import is_word
from alb_xl.studies.manning.plan import Manning
from alb_xl.studies.manning.standing import name_of

_WORTH_TELLING = 0.4  # of a person


def head_counts_of(line: Line) -> dict[str, float]:
    """Return the people for each task id, if the table has a column of them."""
    headers = dict.fromkeys(header for task in line.tasks for header in task.amounts)
    for words in "actual_head_count", "head_count":
        for header in (header for header in headers if is_word(words, header)):
            counts = {task.id: max(0, task.amounts.get(header, 0)) for task in line.tasks}
            if any(counts.values()):
                return counts
    return {}


def compared(
    manning: Manning, counts: Mapping[str, float]
) -> Iterator[tuple[str, float, float, float]]:
    """Yield each operation with its people in the bulletin and in a manning, and the difference."""
    for task in manning.line.tasks:
        ours = sum(shares.get(task.id, 0) for shares in manning.shares.values())
        theirs = counts[task.id]
        yield name_of(task), round(theirs, 2), round(ours, 2), round(ours - theirs, 2) + 0.0


def in_words(manning: Manning, counts: Mapping[str, float]) -> str:
    """Say what the bulletin's people would make, and where the manning differs most."""
    line = manning.line
    pieces = {
        name_of(task): counts[task.id] * float(per_hour(time, line.unit))
        for task in line.tasks
        if (time := line.exact_times[task.id]) and counts[task.id]
    }
    words = f"The bulletin has {show(round(sum(counts.values()), 2))} people."
    if lacking := [name_of(t) for t in line.tasks if line.exact_times[t.id] and not counts[t.id]]:
        words += f" It gives nobody to {listed(lacking, 3)}."
    else:
        slowest = min(pieces, key=pieces.__getitem__)
        words += f" At the standard times they make {show_output(pieces[slowest])} an"
        words += f" hour, held back by {slowest}."
    rows = sorted(compared(manning, counts), key=lambda row: -abs(row[-1]))[:3]
    parts = [f"{name} ({more:+.1f})" for name, *_, more in rows if abs(more) >= _WORTH_TELLING]
    return f"{words} This plan differs most at {listed(parts)}." if parts else words
