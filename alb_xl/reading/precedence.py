"""Finding a line's precedence: in lists beside the tasks, elsewhere, or in a second file."""

import re
from collections.abc import Iterator, Mapping, Sequence

from alb_xl.errors import InputError
from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.choices import NO_PRECEDENCE, ChoiceError, Doubt
from alb_xl.reading.grid import Grid, as_text
from alb_xl.reading.precedence_forms import (
    Found,
    Link,
    find_matrix,
    ids_listed,
    known_ids,
    pairs_in_one_column,
    pairs_under_headers,
    pairs_without_headers,
)
from alb_xl.reading.report import Report
from alb_xl.reading.roles import PREDECESSORS
from alb_xl.reading.tables.finding import has_own_tasks
from alb_xl.reading.tables.table import Table
from alb_xl.reading.words import role_of

_UNNAMED_SHEET = re.compile(
    r"(?i)(s|sheet|tabelle|hoja|feuil|foglio|planilha|sayfa|lembar|工作表|シート|시트)? ?\d*"
)


def links_in_table(
    table: Table, names: Mapping[int, str], ids: Ids, report: Report
) -> Iterator[Link]:
    """Yield the links in the table's own columns.

    Unknown predecessors are passed on: the line itself reports those.
    """
    grid = table.grid
    report.precedence_from += map(
        table.label, filter(table.values, table.predecessors + table.successors)
    )
    for row, name in names.items():
        for column in table.predecessors:
            for before in ids_listed(grid, row, column, ids, name, report):
                yield Link(before, name, grid.cell(row, column))
        for column in table.successors:
            cell = grid.cell(row, column)
            for after in known_ids(
                ids_listed(grid, row, column, ids, name, report), ids, cell, report
            ):
                yield Link(name, after, cell)


def links_elsewhere(table: Table, grids: Sequence[Grid], ids: Ids, report: Report) -> list[Link]:
    """Find pairs or a matrix, beside the tasks or on another sheet, if something says what they
    are.
    """
    home = table.grid.turned() if table.grid.transposed else table.grid
    found = []
    for grid in [home, *(grid for grid in grids if grid.name != home.name)]:
        each = _found_on(grid, ids, table)
        # Links beside other tasks and times are those of another line, whatever its ids.
        if each and grid is not home and has_own_tasks(grid):
            continue
        if each and _is_precedence(each, grid is home, report):
            found.append(each)
    if not found:
        _refuse_unnamed_list(table, ids)
    return _the_one(found, report)


def links_in_file(grids: Sequence[Grid], ids: Ids, report: Report) -> list[Link]:
    """Read the links in a file that the user has said is precedence."""
    found = [each for grid in grids if (each := _found_on(grid, ids, None))]
    if not found:
        raise InputError(
            "The precedence file has no pairs, lists or matrix of these tasks. Head two of its "
            'columns "From" and "To", and use the ids of the task table.'
        )
    return _the_one([each for each in found if not each.says("not_links")] or found, report)


def _found_on(grid: Grid, ids: Ids, table: Table | None) -> Found | None:
    found = _in_any_form(grid, ids, table)
    if (found and not found.report.faults) or (table and grid is table.grid):
        return found
    # Tasks that have only names may be called by their places in the list.
    if any(name.isdecimal() for name in ids) or any(
        0 in cells.values() for cells in _pairs_in(grid)
    ):
        return found
    by_place = _in_any_form(grid, Ids(ids, {n: str(at) for at, n in enumerate(ids, 1)}), table)
    if not by_place or by_place.report.faults or (table and not found):
        return found
    by_place.report.warn(
        by_place.cell, "these numbers were taken for the tasks' places in their list."
    )
    return by_place


def _pairs_in(grid: Grid) -> Iterator[dict[int, object]]:
    """Yield the rows of two cells, with any 0 as a number. From 0, places would be one out."""
    for cells in grid.rows.values():
        if len(cells) == 2:
            yield {column: 0 if as_text(value) == "0" else value for column, value in cells.items()}


def _in_any_form(grid: Grid, ids: Ids, table: Table | None) -> Found | None:
    for form in (find_matrix, pairs_under_headers, pairs_in_one_column, pairs_without_headers):
        trial = Report()
        if (links := form(grid, ids, trial, table)) or trial.faults:
            return Found(form, grid, links, trial)
    return None


def _is_precedence(found: Found, with_the_tasks: bool, report: Report) -> bool:
    """Say whether some links are precedence.

    Pairs may also be tasks to keep apart, and a matrix may hold distances or a solution.
    """
    first = found.grid.text(*found.cell[1:])
    named = any(role_of(label) in ("predecessors", "successors") for label in found.labels)
    implied = (
        found.form is pairs_under_headers
        or found.says("links")
        or (found.form is find_matrix and with_the_tasks)
        or any(arrow in first for arrow in ">→")
    )
    if named or (implied and not found.says("not_links")):
        return True
    way_out = 'If they are precedence, write "Precedence" above them'
    if not found.report.faults and all(map(_UNNAMED_SHEET.fullmatch, found.labels)):
        doubt = Doubt("nothing says what these links are.", way_out.replace("If", "if"), found.cell)
        raise ChoiceError(doubt, [NO_PRECEDENCE])
    report.warn(found.cell, f"these were not taken for precedence, as nothing says so. {way_out}.")
    return False


def _the_one(found: list[Found], report: Report) -> list[Link]:
    if len({frozenset(link[:2] for link in each.links) for each in found}) > 1:
        places = " and at ".join(str(each.cell) for each in found)
        raise InputError(f"There is precedence at {places}, and they differ. Keep one of them.")
    for each in found[:1]:
        report.faults += each.report.faults
        report.warnings += each.report.warnings
        report.precedence_from += each.report.precedence_from
        return each.links
    return []


def unnamed_lists(table: Table, ids: Ids) -> list[int]:
    """Return the columns of task lists under a header that we do not know."""
    used = table.used - {table.description} if table.id else table.used
    filled = {column for row in table.rows for column in table.grid.rows[row]}
    found = []
    for column in sorted(filled - used - table.timed - {*table.chosen}):
        lists = {row: ids.listed(table.grid.value(row, column)).ids for row in table.rows}
        names = [(name, row) for row, each in lists.items() for name in each]
        good = {
            name for name, row in names if name in ids and name != table.grid.text(row, table.id)
        }
        # A column of small numbers may name tasks by chance. One of names or codes does not.
        enough = max(2, len(ids) / 3) if all(name.isdigit() for name in good) else 1
        names_tasks = len(good) >= max(enough, 0.8 * len({name for name, _ in names}))
        if names_tasks and not all(lists.values()):
            found.append(column)
    return found


def _refuse_unnamed_list(table: Table, ids: Ids) -> None:
    for column in unnamed_lists(table, ids):
        doubt = Doubt(
            f"{table.label(column)} looks like precedence.",
            'head it "Predecessors" or "Successors"',
            table.head_cell(column),
            {column: PREDECESSORS},
        )
        raise ChoiceError(doubt, [table.option(column, "predecessor_column"), NO_PRECEDENCE])
