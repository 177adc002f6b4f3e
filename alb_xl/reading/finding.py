"""Finding the task table among sheets, titles and notes."""

from collections.abc import Callable, Sequence
from itertools import islice

from alb_xl.errors import InputError
from alb_xl.reading.columns import assign_columns, model_column
from alb_xl.reading.grid import Area, Grid
from alb_xl.reading.ids import Ids
from alb_xl.reading.report import Choices
from alb_xl.reading.table import ID_ROLES, Table
from alb_xl.reading.times import looks_like_time
from alb_xl.reading.words import fold, role_of

_HEADER_ROWS = 200


def find_table(grids: Sequence[Grid], choices: Choices) -> Table:
    """The one table of tasks and times. Where there is a real choice, the user is asked."""
    sheets = _chosen_sheets(grids, choices.sheet)
    for finder, turned in (_under_header, False), (_under_header, True), (_by_content, False):
        found = [t for grid in sheets if (t := finder(grid.turned() if turned else grid, choices))]
        found = [table for table in found if not table.grid.hidden] or found
        if len(found) > 1:
            names = " and ".join(f'"{table.grid.name}"' for table in found)
            raise InputError(f"The sheets {names} each hold a task table. Choose one with --sheet.")
        if found:
            return found[0] if finder is _by_content else assign_columns(found[0], choices)
    raise InputError(
        'No table of tasks and times was found. Head its columns "Task", "Time" and '
        '"Predecessors", or name them with --task-column, --time-column and --predecessor-column.'
    )


def table_at(grid: Grid, area: Area, choices: Choices) -> Table:
    """A table whose place is known, with the rows and columns that were typed right beside it."""
    bottom, right = area.bottom, area.right
    while grid.value(area.top, right + 1) is not None:
        right += 1
    headers = {c: text for c in range(area.left, right + 1) if (text := grid.text(area.top, c))}
    table = Table(grid, area.top, bottom, headers, ours=True)
    while any(
        grid.value(table.bottom + 1, c) is not None for c in table.columns(*ID_ROLES, "time")
    ):
        table.bottom += 1
    return assign_columns(table, choices)


def _chosen_sheets(grids: Sequence[Grid], name: str | None) -> Sequence[Grid]:
    if name is None or not any(grid.name for grid in grids):
        return grids
    if chosen := [grid for grid in grids if grid.name.casefold() == name.casefold()]:
        return chosen
    names = ", ".join(f'"{grid.name}"' for grid in grids)
    raise InputError(f'There is no sheet "{name}". The sheets are {names}.')


def _under_header(grid: Grid, choices: Choices) -> Table | None:
    """The row that names the most roles, a time among them, and has times below it."""
    best, best_score = None, 1
    named = {fold(each) for each in (choices.task_column, choices.predecessor_column) if each}
    for row in islice(grid.rows, _HEADER_ROWS):
        headers = _headers_at(grid, row)
        roles = {fold(h) if fold(h) in named else role_of(h) for h in headers.values()} - {None}
        table = Table(grid, row, max(grid.rows), headers)
        times = _time_candidates(table, choices)
        numbers = sum(map(looks_like_time, grid.rows[row].values()))
        # Among numbers, words are a task's description. A matrix's numbers are headers, though.
        score = len(roles - {"time"}) + 1 - (0 < numbers < 3)
        if times and score > best_score:
            best, best_score = table, score
    return best


def _headers_at(grid: Grid, row: int) -> dict[int, str]:
    """A header may run on into a second row, with the unit or with names under a merged cell."""
    headers = {column: grid.text(row, column) for column in grid.rows[row]}
    below = grid.rows.get(row + 1, {})
    if not fold(grid.text(row + 1, min(headers))) and not any(map(looks_like_time, below.values())):
        for column in (column for column in below if fold(grid.text(row + 1, column))):
            headers[column] = f"{headers.get(column, '')} {grid.text(row + 1, column)}".strip()
    return dict(sorted(headers.items()))


def _time_candidates(table: Table, choices: Choices) -> list[int]:
    if choices.time_column:
        return list(table.named(choices.time_column))[:1]
    models = [column for model in choices.mix for column in model_column(table, model)]
    return models or table.columns("time")


def _by_content(grid: Grid, choices: Choices) -> Table | None:
    """With no header that we know: ids first, then a description, times and predecessors."""
    timed = [
        row
        for row, cells in grid.rows.items()
        if any(map(looks_like_time, list(cells.values())[1:]))
    ]
    if not timed:
        return None
    top = timed[0] - 1
    above = grid.rows.get(top, {})
    headers = {column: grid.text(top, column) for column in above} if len(above) > 1 else {}
    table = Table(grid, top, max(grid.rows), headers)
    columns = sorted({column for row in timed for column in grid.rows[row]})
    table.id = table.choose(choices.task_column) if choices.task_column else columns[0]
    ids = Ids(grid.text(row, table.id) for row in timed)

    def share(column: int, test: Callable[[object, str], bool]) -> float:
        return sum(test(grid.value(r, column), grid.text(r, table.id)) for r in timed) / len(timed)

    rest = [column for column in columns if column != table.id]
    numeric = [
        c
        for c in rest
        if share(c, lambda value, _: value is not None and looks_like_time(value)) > 0.9
    ]
    linking = [c for c in rest if share(c, lambda value, own: _names_others(ids, value, own)) > 0.8]
    if choices.predecessor_column:
        none = fold(choices.predecessor_column) == "none"
        linking = [] if none else [table.choose(choices.predecessor_column)]
    times = [c for c in numeric if c not in linking] or numeric[:1]
    if choices.time_column:
        times = [table.choose(choices.time_column)]
    if not times or (len(rest) == 1 and linking and len(ids) < len(timed)):
        return None
    if len(times) > 1:
        raise table.ask(times, "the task times", "--time-column")
    table.times = {"": times[0]}
    table.predecessors = [column for column in linking if column != times[0]]
    texts = [column for column in rest if column not in (*times, *linking)]
    if not table.predecessors and not choices.predecessor_column and texts and texts[-1] > times[0]:
        table.predecessors = [texts.pop()]  # so that its faults are told, not passed over
    table.description = next(iter(texts), None)
    return table


def _names_others(ids: Ids, value: object, own: str) -> bool:
    return all(name in ids and name != own for name in ids.listed(value, own).ids)
