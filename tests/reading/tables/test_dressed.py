"""A random line in a random mix of plants' habits reads back as itself, or is refused."""

import random
from itertools import zip_longest

import pytest

from alb_xl import InputError
from alb_xl.reading.choices import Choices
from alb_xl.reading.files.text import grid_of_text
from alb_xl.reading.grid import Grid
from alb_xl.reading.reader import read_grids

TOTALS = ["Total", "TOTAL TIME", "Summe", "Toplam", "合计", "Jumlah", "Subtotal"]
VERBS, PARTS = ["Fit", "Sew", "Weld", "Check total"], ["collar", "arm", "base", "cuff", "lid"]


def dressed(rng):
    """The sheets, and each task's time and predecessors by its place in the line."""
    count, form = rng.randint(4, 16), rng.choice(["column", "column", "pairs", "matrix", "none"])
    times = [rng.randint(5, 90) for _ in range(count)]
    before = [set(rng.sample(range(i), min(i, rng.randint(0, 2)))) for i in range(count)]
    before[-1].add(0)
    if form == "none":
        before = [set() for _ in times]
    naming = rng.choice([lambda i: i + 1, lambda i: f"OP{10 * i + 10}", lambda i: chr(65 + i)])
    names = [naming(i) for i in range(count + 3)]
    columns = {"Description": [f"{rng.choice(VERBS)} {rng.choice(PARTS)}" for _ in times]}
    if form != "none" or rng.random() < 0.5:
        headers = ["Task", "No.", *["Poste"] * (form == "column")]
        columns = {rng.choice(headers): names} | (columns if rng.random() < 0.7 else {})
    timed = rng.choice(["Time", "Temps (s)", "Average", "Cycle 1"])
    if timed == "Cycle 1":
        columns |= {f"Cycle {n}": [time + n - 2 for time in times] for n in (1, 2, 3)}
    if timed == "Average":
        columns |= {f"Obs {n}": [time + n - 2 for time in times] for n in (1, 2, 3)}
    columns.setdefault(timed, times)
    if rng.random() < 0.3:
        columns["Pieces/hr"] = [3600 // time for time in times]
    if form == "column":
        columns["Predecessors"] = [", ".join(str(names[j]) for j in each) for each in before]
    if rng.random() < 0.5:
        columns["Machine"] = rng.choices(["SNLS", "OL", None], k=count)

    def row(**cells):
        return [
            cells.get("time") if h == timed else cells.get(f"c{n}") for n, h in enumerate(columns)
        ]

    def total(work):
        return row(time=work, **{f"c{rng.randrange(len(columns))}": rng.choice(TOTALS)})

    rows = [*[["Line 4", None], ["Takt time", 60], []] * rng.randint(0, 1), list(columns)]
    cuts = [0, *sorted(rng.sample(range(2, count - 1), rng.randint(0, 1))), count]
    headings, subtotals = rng.random() < 0.4, rng.random() < 0.4
    for start, end in zip(cuts, cuts[1:], strict=False):  # noqa: RUF007
        rows += [row(c0=f"SECTION {'ABCDEFGHIJKLMNOPQ'[start]}")] * headings
        rows += [[values[i] for values in columns.values()] for i in range(start, end)]
        rows += [total(sum(times[start:end]))] * subtotals
    if names in columns.values() and rng.random() < 0.3:
        rows += [row(c0=name) for name in names[count:]]
    rows += [*[[]] * rng.randint(0, 1), total(sum(times))] * rng.randint(0, 1)

    shape = rng.choice(["list", "list", "halves", "staircase", "pasted", "pasted halves"])
    top, body = (
        rows.index(list(columns)),
        [[each[i] for each in columns.values()] for i in range(count)],
    )
    if "halves" in shape:
        half, gap = (count + 1) // 2, [None] * rng.randint(0, 1)
        pairs = zip_longest(
            [list(columns), *body[:half]], [list(columns), *body[half:]], fillvalue=[]
        )
        rows[top:] = [[*left, *gap, *right] for left, right in pairs]
    if shape == "staircase" and timed == "Time":
        place, steps = list(columns).index(timed), ["Base", "Seat", "Finish"]
        rows[top:] = [[*list(columns)[:place], *steps, *list(columns)[place + 1 :]]]
        for i, own in enumerate(body):
            cells = [own[place] if step == 3 * i // count else None for step in range(3)]
            rows.append([*own[:place], *cells, *own[place + 1 :]])
    if "pasted" in shape and form in ("column", "none"):
        lines = (
            " ".join(str(cell) for cell in own if cell not in (None, "")) for own in rows[top:]
        )
        return "\n".join(lines), list(zip(times, before, strict=True))

    sheets = {"Data": rows}
    if rng.random() < 0.3:
        sheets["Answer"] = [
            ["best cycle", 13],
            [],
            ["Bench", 1, 2],
            ["Load", 11, 12],
            ["Used", 1, 0],
        ]
    if form == "pairs":
        pairs = [[names[j], names[i]] for i, each in enumerate(before) for j in each]
        sheets["Links"] = [["From", "To"], *pairs]
    if form == "matrix":
        marks = [[names[j], *(int(j in each) for each in before)] for j in range(count)]
        sheets["Precedence"] = [[None, *names[:count]], *marks]
    if rng.random() < 0.4:
        sheets["Info"] = [["cycle_time", 70], ["shifts", 2], ["num_tasks", count]]
    if rng.random() < 0.4:
        sheets["Keep apart"] = [["Task 1", "Task 2"], names[1:3], names[2:4]]
    order = rng.sample(list(sheets), len(sheets))
    return [Grid.of(sheets[name], name) for name in order], list(zip(times, before, strict=True))


@pytest.mark.long
def test_a_dressed_line_is_itself_or_refused():
    refused = []
    for seed in range(1000):
        sheets, expected = dressed(random.Random(seed))
        try:
            grids = [grid_of_text(sheets)] if isinstance(sheets, str) else sheets
            tasks = read_grids(grids, Choices()).line.tasks
        except InputError as error:
            refused.append(f"{seed}: {error}")
            continue
        place = {task.id: index for index, task in enumerate(tasks)}
        assert [(t.time, {place[p] for p in t.predecessors}) for t in tasks] == expected, seed
    # Most are pasted halves with lists or machines, which spaces truly cannot tell apart.
    assert len(refused) < 100, "\n".join(refused)
