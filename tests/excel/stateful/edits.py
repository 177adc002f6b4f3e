"""Workbooks to start from, and seeded edits to every kind of input cell."""

from alb_xl.errors import Cell
from alb_xl.model.kinds import Amount, Choice, Count, LimitsByColumn, Share, YesOrNo
from alb_xl.model.settings import SETTINGS
from alb_xl.model.workbook_format import OPERATOR
from alb_xl.reading.settings import as_cell
from tests import files
from tests.excel.stateful.users import FileUser

TASKS = [
    ["A", "Place the base", 20, None, "Press", 2, "ask Pat"],
    ["B", "Fit the motor", 25, "A", None, 3, None],
    ["C", "Wire it", 15, "A", "Iron", 1, "new jig"],
    ["D", "Close the case", 30, "B, C", "Press", 4, None],
    ["E", "Test", 10, "D", None, 1, None],
    ["F", "Pack", 20, "E", None, 2, "heavy"],
]
HEAD = ["Task", "Description", "Time", "Predecessors", "Machine", "Std dev", "Remarks"]
TEAM = [["Name", "Efficiency"], *zip("PQRS", ("100%", "80%", "110%", "90%"), strict=True)]
KINDS = ("new line", "named floor", "time study", "mix and team", "walks")
OURS = ("Check", "Move", "Could go to")  # the columns of formulas


def first_workbook(kind, folder):
    """Return a line that was copied from the sheet "Mine", and never solved."""
    rows, flags = [list(HEAD), *map(list, TASKS)], []
    if kind == "named floor":
        stations = ["Station", "OP10", "OP10", "OP20", "OP30", "OP30", "OP40"]
        rows = [[*row, station] for row, station in zip(rows, stations, strict=True)]
    elif kind == "time study":
        rows = [[*r[:2], r[2], r[2] + 2, r[3], r[6]] for r in TASKS]
        rows.insert(0, [*HEAD[:2], "Obs 1", "Obs 2", HEAD[3], HEAD[6]])
    elif kind == "mix and team":
        rows = [[*r[:2], r[2], r[2] + 4, *r[3:], 0.5 if r[0] in "BE" else None] for r in TASKS]
        rows.insert(0, [*HEAD[:2], "Time X", "Time Y", *HEAD[3:], "Take rate"])
        team = files.write_csv(folder / "team.csv", TEAM)
        flags = ["--mix", "X=3", "--mix", "Y=1", "--team", team]
    elif kind == "walks":
        more = [("Location", "Machine time"), *zip("FRFRRF", (None, 20, *[None] * 4), strict=True)]
        rows = [[*row, *cells] for row, cells in zip(rows, more, strict=True)]
        flags = ["--tool-change", 2]
    theirs, path = files.write_xlsx(folder / "theirs.xlsx", Mine=rows), folder / "line.xlsx"
    flags += ["--cycle-time", 50, "--units", 100, "--hours", 8, "--operators", 3]
    flags += ["--launch-units", 6]
    files.run("report", "plan", theirs, *flags, "--period", "May=500", "-o", path)
    if kind == "walks":
        files.run("report", "walks", path, "--in-place")
        (user := FileUser(path)).type(Cell("Walks", 5, 3), 2)
        user.press("Solve")
        user.save(path)
    return path


def _setting(book, rng):
    """Any declared setting, by its kind. Often one goes back, so that the line stays solvable."""
    odd = [k for k, s in SETTINGS.items() if s.group and book.value(k) != as_cell(k, s.default)]
    odd = [key for key in odd if key not in ("units", "launch_units")]
    if odd and rng.random() < len(odd) / 6:
        key = rng.choice(odd)
        return book.cell(key), as_cell(key, SETTINGS[key].default)
    key = rng.choice([*SETTINGS, *["cycle_time", "max_moves", "fewest_moves", "question"] * 2])
    kind = SETTINGS[key].kind
    if isinstance(kind, YesOrNo):
        values = ["yes", "no"]
    elif isinstance(kind, Choice):
        values = list(kind.words.values())
    elif isinstance(kind, Count):
        values = range(kind.least, kind.least + 5)
    elif isinstance(kind, Share):
        values = [share for share in (0.1, 0.85, 0.95) if kind.allows(share)][:2]
    elif isinstance(kind, Amount):
        values = [40, 45, 60, 90]
    else:
        values = (
            [None, "Std dev = 8"] if isinstance(kind, LimitsByColumn) else [SETTINGS[key].default]
        )
    return book.cell(key), rng.choice(values)


def _cell_of_a_table(grid, top, rng):
    headers = {c: h for c, h in grid.rows[top].items() if h not in (*OURS, "Task")}
    rows = [row for row in grid.rows if row > top and grid.value(row, 1)]
    often = [column for column, header in headers.items() if header == "Station"] * 3
    row, column = rng.choice(rows), rng.choice([*headers, *often])
    header, others = headers[column], [grid.value(each, column) for each in rows]
    if header == "Predecessors":
        values = [None, *(grid.value(each, 1) for each in rows if each < row)]
    elif header in ("Station", "Today", "Placed on", "Machine", "Location"):
        values = [*others, None] if any(others) else [1, 2]
        values += ["OP2O"] * ("OP10" in others and header == "Station")
    elif header.startswith(("Time", "Obs", "Starts", "Machine time")):
        values = [8, 12, 18, 27]
    elif header == "Order in station":
        values = [None, 0.5, 9]
    elif header == "Take rate":
        values = [None, 0.1, 0.5]
    elif header == "Std dev":
        values = [0, 3, 9]
    else:
        values = ["=not a formula", "Other words", None]
    return grid.cell(row, column), rng.choice(values)


def _task(book, rng):
    return _cell_of_a_table(book.grid_of("tasks"), book.area("tasks").top, rng)


def _source(book, rng):
    return _cell_of_a_table(book.grid_of("source"), 1, rng)


def _small_table(book, rng):
    """The mix, the periods, a buffer, a share of the hour, the team, or a name on Balance."""
    choices = [(book.block_cell("periods", book.area("periods").top + 1, 1), [400, 600, 700])]
    choices += [(book.block_cell("mix", row, 1), [1, 2, 9]) for row in book.block("mix")]
    if book.in_use("simulation"):
        choices.append((book.cell("simulation")._replace(column=2), [0, 1, 3]))
    if (walks := book.cell("walks")).row < max(book.grid_of("walks").rows):
        choices += [(walks._replace(row=walks.row + 1, column=3), [1, 3, 4.5])] * 2
    if book.in_use("sequence"):
        first = book.cell("orders")
        choices.append((first._replace(row=first.row + rng.randint(1, 2), column=2), ["X", "Y"]))
    if book.in_use("manning"):
        choices.append((book.cell("manning_shares")._replace(column=3), [0.1, 0.25]))
    if (plan := book.cell("standing")).row < max(book.grid_of("standing").rows):
        choices.append((plan._replace(row=plan.row + 1, column=2), list("ABC")))
    sheet, top, _ = book.cell("team")
    for row in (row for row in book.grid_of("team").rows if row > top):
        choices.append((Cell(sheet, row, 2), ["yes", "yes", "no"]))
        choices.append((Cell(sheet, row, 3), [70, 100, 120]))
    if book.value("more_loads") == OPERATOR:
        corner = book.cell("more_loads")
        choices.append((corner._replace(row=corner.row + 1), list("PQRS")))
    cell, values = rng.choice(choices)
    return cell, rng.choice(values)


def _last_row_of_the_source(book, rng):
    """Delete the last task of the user's own table, or add one."""
    grid = book.grid_of("source")
    last, header = max(grid.rows), grid.rows[1]
    if last > len(TASKS):
        return [(grid.cell(last, column), None) for column in header]
    new = {"Task": f"N{rng.randrange(9)}", "Description": "Label it", "Predecessors": "A"}
    return [
        (grid.cell(last + 1, column), 9 if name.startswith(("Time", "Obs")) else new.get(name))
        for column, name in header.items()
    ]


def random_edit(book, rng):
    """Return the cells to type into, each with its value."""
    if rng.random() < 0.06:
        return _last_row_of_the_source(book, rng)
    return [rng.choices([_setting, _task, _source, _small_table], [4, 4, 1, 2])[0](book, rng)]
