"""Finding the task table among sheets, titles and notes."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise, takewhile
from typing import NamedTuple

from alb_xl.base.xlsx.references import Area
from alb_xl.errors import Fault, InputError
from alb_xl.model.task_checks import MOST_TASKS, TOO_MANY_TASKS
from alb_xl.reading.cells.times import looks_like_time
from alb_xl.reading.choices import ChoiceError, Choices, Doubt, Option
from alb_xl.reading.grid import Grid, as_text
from alb_xl.reading.roles import TIMED
from alb_xl.reading.tables.columns import assign_columns
from alb_xl.reading.tables.model_columns import are_counts, model_column
from alb_xl.reading.tables.shapes import in_one_part, staircase_of
from alb_xl.reading.tables.study_columns import readings_of
from alb_xl.reading.tables.table import ID_ROLES, SAMPLE_ROWS, Table
from alb_xl.reading.tables.unheaded import assign_by_content
from alb_xl.reading.words import fold, mentions, role_of

_HEADER_ROWS = 200


class _Candidate(NamedTuple):
    """One way to read a sheet.

    `table` may be an error: what is wrong with a table matters only if it is the one.
    """

    points: int
    tasks: int
    sheet: str
    table: Table | InputError
    is_headed: bool
    is_an_outcome: bool  # of some other program: its results, or flags of 0 and 1


def find_table(grids: Sequence[Grid], choices: Choices) -> Table:
    """Return the table with the most evidence of holding tasks.

    Where that is close, the user is asked.
    """
    found = [
        best for grid in _chosen_sheets(grids, choices.sheet) if (best := _best_on(grid, choices))
    ]
    if not found:
        way_out = 'head its columns "Task", "Time" and "Predecessors"'
        doubt = Doubt("No table of tasks and times was found.", way_out)
        raise ChoiceError(doubt, flags=['what each column holds, as in --column "C=Time"'])
    found = [each for each in found if not each.is_an_outcome] or found
    # Numbers under no header for a time are no rival to a table that has one.
    headed = [each for each in found if each.is_headed and each.points >= 2]
    found = [each for each in found if each in headed or each.points >= 3] if headed else found
    best = max(found, key=lambda each: each[:2])
    close = [
        each
        for each in found
        if each is best
        or (each.points >= best.points - 1 and 2 * each.tasks >= best.tasks)
        or (each.points >= best.points - 2 and each.tasks > 3 * best.tasks < 15)
    ]
    if len(close) > 1:
        options = [Option(f'"{each.sheet}"', "sheet", each.sheet) for each in close]
        way_out = "select the table and click Use selection"
        raise ChoiceError(Doubt("The sheets {} could each hold the tasks.", way_out), options)
    if isinstance(best.table, InputError):
        raise best.table
    for other in (each for each in headed if each is not best and each.points > 2):
        message = f'the sheet "{other.sheet}" has tasks and times too, and was left out.'
        best.table.warnings.append(Fault(message))
    return best.table


def has_own_tasks(grid: Grid) -> bool:
    """Say whether a sheet has a table with headers for tasks and for their times."""
    return any(
        table.columns(*ID_ROLES) and len(_timed_rows(table, _time_candidates(table, Choices()))) > 1
        for table in (_under_header(each, Choices()) for each in (grid, grid.turned()))
        if table
    )


def extent_of(grid: Grid, area: Area) -> Area:
    """Return a table's cells, with any rows and columns typed right beside it."""
    bottom, right = area.bottom, area.right
    while grid.value(area.top, right + 1) is not None:
        right += 1
    roles = {c: role_of(grid.text(area.top, c)) for c in range(area.left, right + 1)}
    telling = [column for column, role in roles.items() if role in (*ID_ROLES, "time")]
    while any(grid.value(bottom + 1, column) is not None for column in telling):
        bottom += 1
    return area._replace(bottom=bottom, right=right)


def table_at(grid: Grid, area: Area, choices: Choices) -> Table:
    """Read a table whose place is known."""
    _, top, left, bottom, right = extent_of(grid, area)
    headers = {c: text for c in range(left, right + 1) if (text := grid.text(top, c))}
    table = Table(grid, top, bottom, headers, ours=True, ignored=choices.own_columns)
    table.take(choices)
    return assign_columns(table, choices)


def _chosen_sheets(grids: Sequence[Grid], name: str | None) -> Sequence[Grid]:
    if name is None or not any(grid.name for grid in grids):
        return grids
    if chosen := [grid for grid in grids if grid.name.casefold() == name.casefold()]:
        return chosen
    names = ", ".join(f'"{grid.name}"' for grid in grids)
    raise InputError(f'There is no sheet "{name}". The sheets are {names}.')


def _best_on(grid: Grid, choices: Choices) -> _Candidate | None:
    best = None
    for candidate in _candidates(grid, choices):
        if not best or (candidate.points > best.points and candidate.tasks > best.tasks + 1):
            best = candidate
        if best.points >= 3:  # no other way to read this sheet could do better
            break
    return best


def _candidates(grid: Grid, choices: Choices) -> Iterator[_Candidate]:
    """Yield the sheet read under its headers, then across the page, then by its contents alone."""
    ways = [(_under_header, False), (_under_header, True), (_by_content, False)]
    if choices.runs_across is not None:
        ways = [(_under_header, choices.runs_across), (_by_content, choices.runs_across)]
    for finder, turned in ways:
        if not (table := finder(grid.turned() if turned else grid, choices)):
            continue
        headed = finder is _under_header
        times = _time_candidates(table, choices) if headed else []
        rows = _timed_rows(table, times)
        outcome: Table | InputError
        try:
            if sum(not _is_summary(table, row) for row in rows[: 2 * MOST_TASKS]) > MOST_TASKS:
                raise InputError(Fault(TOO_MANY_TASKS))
            whole = in_one_part(table, choices)
            if headed:
                outcome = assign_columns(whole, choices)
            else:
                outcome = assign_by_content(whole, _timed_rows(whole, ()), choices)
        except InputError as error:
            outcome = error
        are_flags = _are_flags(table, rows, times)
        points = _points(table, rows, headed) - turned - 3 * are_flags
        is_an_outcome = are_flags or _is_of_results(table)
        yield _Candidate(points, len(rows), grid.name, outcome, headed, is_an_outcome)


def _are_flags(table: Table, rows: Sequence[int], times: Sequence[int]) -> bool:
    """Say whether all that could be the times is 0 or 1."""
    values = set()
    for row in rows[:SAMPLE_ROWS]:
        cells = table.grid.rows[row]
        values |= {as_text(cells.get(column)) for column in times[:1] or sorted(cells)[1:]}
    return "0" in values and {value for value in values if looks_like_time(value)} <= {"0", "1"}


def _is_of_results(table: Table) -> bool:
    """Say whether a sheet is named or headed as a balance that was worked out, and has no links."""
    if any(map(table.values, table.columns("predecessors", "successors"))):
        return False
    return any(mentions("cells", "results", t) for t in (table.grid.name, *table.headers.values()))


def _timed_rows(table: Table, columns: Sequence[int]) -> list[int]:
    def times(row: int) -> list[object]:
        cells = table.grid.rows[row]
        if columns:
            return [cells[column] for column in columns if column in cells]
        return list(cells.values())[0 if is_one_column else 1 :]

    is_one_column = len({column for row in table.rows for column in table.grid.rows[row]}) == 1
    return [row for row in table.rows if any(map(looks_like_time, times(row)))]


def _is_summary(table: Table, row: int) -> bool:
    cells = table.grid.rows[row].values()
    texts = (value for value in cells if isinstance(value, str) and not value[-1].isdigit())
    return len(cells) == 1 < len(table.headers) or any(
        mentions("cells", "summary", t) for t in texts
    )


def _points(table: Table, rows: list[int], headed: bool) -> int:
    """Return the evidence that these rows are tasks, and not settings, results or other data."""
    grid = table.grid
    labels = [as_text(next(iter(grid.rows[row].values()))) for row in rows[:SAMPLE_ROWS]]
    settings = sum(
        mentions("cells", "summary", x) or mentions("cells", "settings", x) for x in labels
    )
    linked = any(map(table.values, table.columns("predecessors", "successors")))
    return (
        headed
        + 2 * (0 < len({*table.columns(*ID_ROLES)} - {*staircase_of(table)}) < 5)
        + (2 * linked if headed else len(table.predecessors) == 1)
        + (role_of(grid.name) in ("task", "time"))
        - 3 * (len(rows) < 2)
        - 3 * (2 * settings >= len(labels) > 0)
        - 3 * (not headed and _names_links(grid.name))
        - 3 * grid.hidden
    )


def _names_links(sheet: str) -> bool:
    listed = mentions("cells", "links", sheet) or mentions("cells", "not_links", sheet)
    return listed or role_of(sheet) in ("predecessors", "successors")


def _under_header(grid: Grid, choices: Choices) -> Table | None:
    """Find the table under the row that names the most roles, a time among them."""
    best, best_score = None, (1.0, False)
    named = {fold(each) for each in (choices.task_column, choices.predecessor_column) if each}
    if choices.header_row is not None:
        table = headed_at(grid, choices.header_row, choices)
        return table if _time_candidates(table, choices) else None
    for row in islice(grid.rows, _HEADER_ROWS):
        table = headed_at(grid, row, choices)
        if all(map(looks_like_time, grid.rows[row].values())):
            continue
        if not (times := _time_candidates(table, choices)):
            continue
        roles = {fold(h) if fold(h) in named else role_of(h) for h in table.headers.values()}
        numbers = sum(map(looks_like_time, grid.rows[row].values()))
        # Among numbers, words are a task's description. A matrix's numbers are headers, though.
        score = (
            1.0
            - (0 < numbers < 3)
            + sum(
                1 if role in (*ID_ROLES, *named, "predecessors", "successors") else 0.4
                for role in roles - {None, "time", "average"}
            )
        )
        score += 0.2 * (len({*times} - {*table.columns("time", "average")}) > 2)
        filled = takewhile(lambda below: below in grid.rows, range(table.top + 1, row + 12))
        run = sum(any(looks_like_time(grid.value(r, c)) for c in times) for r in filled)
        score += 0.2 * (len(table.headers) == 1 and run > 1)
        # Of two equal rows the first is the header, unless it heads a mere row of settings.
        repeated = best and best.headers == table.headers
        if score > 1 and (score, run > 1) > best_score and not repeated:
            best, best_score = table, (score, run > 1)
    return best


def headed_at(grid: Grid, row: int, choices: Choices) -> Table:
    """Return the table under a row of headers, or with 0 the whole sheet.

    Headers may run on into a second row, with a unit or with numbers.
    """
    table = Table(grid, row, max(grid.rows, default=0), {})
    if row in grid.rows:
        table.top, table.headers = _headers_from(grid, row)
    table.take(choices)
    return table


def _headers_from(grid: Grid, row: int) -> tuple[int, dict[int, str]]:
    """Return the last row of the headers that start in this one, and each column's header."""
    headers = {column: grid.text(row, column) for column in grid.rows[row]}
    below = grid.rows.get(row + 1, {})
    heading = len(below) == 1 and role_of(headers.get(min(below), "")) in ID_ROLES
    numbers = [as_text(value) for value in below.values() if looks_like_time(value)]
    counting = [str(n + 1) for n in range(len(numbers))]
    counts_readings = len(numbers) > 1 and counting in (numbers, numbers[::-1])
    names = [column for column, header in headers.items() if role_of(header) in ID_ROLES]
    goes_on = not (heading or fold(grid.text(row + 1, min(names or headers))))
    if goes_on and (counts_readings or not numbers):
        for column in (column for column in below if fold(grid.text(row + 1, column))):
            headers[column] = f"{headers.get(column, '')} {grid.text(row + 1, column)}".strip()
    is_of_headers = counts_readings or (
        not numbers and any(map(role_of, map(as_text, below.values()))) and len(below) > 2
    )
    return row + (goes_on and is_of_headers), dict(sorted(headers.items()))


def _time_candidates(table: Table, choices: Choices) -> list[int]:
    if choices.time_column:
        return list(table.named(choices.time_column))[:1]
    if chosen := table.chosen_as(*TIMED):
        return chosen
    models = [column for model in choices.mix for column in model_column(table, model)]
    models = [] if are_counts(table, models) and table.columns("time", "average") else models
    if named := models or table.columns("time", "average"):
        return [*named, *readings_of(table)]
    headers = list(table.headers.values())
    is_worded = not any(map(looks_like_time, headers[:1])) or role_of(headers[-1]) in ID_ROLES
    return (readings_of(table) or staircase_of(table)) if is_worded and _is_a_heading(table) else []


def _is_a_heading(table: Table) -> bool:
    """Tell headers from a task's row, where the numbers do not count up."""
    numbers = [text for text in table.headers.values() if looks_like_time(text)]
    steps = {int(b) - int(a) for a, b in pairwise(numbers) if a.isdecimal() and b.isdecimal()}
    return len(table.headers) > 1 and (not numbers or steps in ({1}, {10}, {-1}))


def _by_content(grid: Grid, choices: Choices) -> Table | None:
    """Find a table with no header that we know. It starts at the first row that has a time."""
    timed = _timed_rows(headed_at(grid, choices.header_row or 0, choices), ())
    is_bare = all(len(grid.rows[row]) == 1 for row in timed)
    if not timed or (
        is_bare and not (choices.precedence or choices.time_column or choices.columns)
    ):
        return None
    top = timed[0] - 1 if choices.header_row is None else choices.header_row
    above = grid.rows.get(top, {})
    headers = {column: grid.text(top, column) for column in above} if len(above) > 1 else {}
    table = Table(grid, top, max(grid.rows), headers)
    table.take(choices)
    firsts = [as_text(next(iter(grid.rows[row].values()))) for row in timed]
    # Ids that repeat, with no more than one other column, are pairs and not tasks.
    are_pairs = (
        len(set(firsts)) < len(firsts)
        and all(len(grid.rows[row]) == 2 for row in timed)
        and all(x.isdigit() for x in firsts)
    )
    return None if are_pairs or (table.columns("from") and table.columns("to")) else table
