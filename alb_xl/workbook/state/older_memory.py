"""Turning what formats 1 to 3 remembered, or left to be inferred, into today's memory."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from alb_xl.balance.balance import Balance
from alb_xl.errors import InputError
from alb_xl.model.workbook_format import OURS, TODAY
from alb_xl.reading.grid import NO_RESULT, as_text
from alb_xl.reading.words import role_of
from alb_xl.reading.workbook_memory import Memory, TableChange, Undo
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs.inputs import Inputs, read_inputs
from alb_xl.workbook.sheets.captions import caption, caption_key
from alb_xl.workbook.state import out_of_date, typed_cells
from alb_xl.workbook.state.saved_balance import (
    NOT_PROVEN,
    OPTIMAL,
    SavedBalance,
    is_as_saved,
    saved_in,
    standing,
)
from alb_xl.workbook.state.table_changes import change_between
from alb_xl.workbook.state.typed_cells import TypedTable


def take_over(book: Book) -> None:
    """Turn what a workbook of formats 1 to 3 remembers into today's memory."""
    _take_over_the_sheets(book)
    if undo := book.memory_as_stored().get("undo"):
        book.remember(last_change=_of_tasks_or_today(book, undo))
    elif book.has("previous") and book.in_use("previous"):
        book.remember(last_change=_of_the_previous_balance(book))
        book.put_block("previous", [])


def _take_over_the_sheets(book: Book) -> None:
    """Those formats had one record for all sheets. While it matches, they count as current."""
    book.remember(empty_stations=book.memory.station_order.get("station", ()))
    inputs, balance = _as_last_saved(book)
    if not inputs:
        book.remember(empty_stations=())
    for sheet in out_of_date.DERIVED:
        if not out_of_date.is_filled(book, sheet):
            continue
        text = as_text(book.value(caption_key(sheet)))
        if not (inputs and balance) or text.startswith("Out of date"):
            out_of_date.mark(book, sheet, "after a change to the Line sheet")
            continue
        out_of_date.stamp(sheet, inputs, balance)
        if text != NO_RESULT:
            caption(book, sheet, text)


def _as_last_saved(book: Book) -> tuple[Inputs, Balance] | tuple[None, None]:
    """Return the inputs and the balance, unless they have changed since the last click."""
    saved = saved_in(book)
    try:
        inputs = read_inputs(book)
        balance = standing(inputs, saved).balance
    except InputError:
        return None, None
    if not (saved and is_as_saved(inputs, balance, saved)):
        return None, None
    if not book.memory.proposed and saved.status in (OPTIMAL, NOT_PROVEN):
        book.remember(proposed={task: balance.name_of(n) for task, n in balance.assignment.items()})
        inputs = read_inputs(book)  # in which those stations no longer stand for the floor
        balance = standing(inputs, saved).balance
    return inputs, balance


def _of_the_previous_balance(book: Book) -> Undo:
    """The block `previous` had a record, and below it each task's station."""
    (_, record), *rows = book.block("previous").values()
    stations = {as_text(task): station for task, station in rows}
    memory, saved = book.memory.of_the_table(), SavedBalance.load(record)
    order = {**memory.station_order, "station": saved.names if saved else ()}
    proposed = {task: as_text(station) for task, station in stations.items()}
    return Undo(
        record=as_text(record),
        memory=replace(memory, proposed=proposed, kept_edits=(), station_order=order),
        replaced_a_balance=True,
        tasks=_with_columns(typed_cells.task_table(book), {"station": stations}),
        people=saved.people if saved else (),
    )


def _of_tasks_or_today(book: Book, undo: Mapping[str, Any]) -> Undo:
    """Update tasks kept the whole table, and Make this today some columns by their roles."""
    now, team = typed_cells.task_table(book), None
    if "table" in undo:
        tasks = change_between(_whole_table(now, undo["table"]), now)
    else:
        tasks = _with_columns(now, undo["columns"])
    if "people" in undo and book.has("team"):
        team = _with_columns(typed_cells.team_table(book), {"today": undo["people"]})
    memory = Memory.of(book.memory_as_stored() | undo["memory"]).of_the_table()
    return Undo(as_text(undo["record"]), memory, replaced_a_balance=False, tasks=tasks, team=team)


def _with_columns(now: TypedTable, old: Mapping[str, Mapping[str, object]]) -> TableChange | None:
    """Return the change from a table that had these cells, by role and then row."""
    headers = {role_of(header): header for header in reversed(now.columns)}
    if "Station" in now.columns:  # and not a column of the user's that means the same
        headers["station"] = "Station"
    if TODAY + OURS in now.columns:
        headers["today"] = TODAY + OURS
    cells = {
        key: typed | {headers[role]: old[role].get(key) for role in old if role in headers}
        for key, typed in now.cells.items()
    }
    return change_between(replace(now, cells=cells), now)


def _whole_table(now: TypedTable, columns: Mapping[str, list[object]]) -> TypedTable:
    ids = columns.get("Task") or next(iter(columns.values()))
    rows, cells = {}, {}
    for index, name in enumerate(map(as_text, ids)):
        if name:
            rows[name] = now.area.top + 1 + index
            cells[name] = {header: column[index] for header, column in columns.items()}
    return replace(now, rows=rows, cells=cells)
