"""Making a new workbook in the user's Documents, and opening it."""

import itertools
from dataclasses import replace
from pathlib import Path

from platformdirs import user_documents_path

from alb_xl.errors import InputError
from alb_xl.excel.clicks import Click
from alb_xl.excel.host import LiveHost
from alb_xl.excel.selection import selected_place, table_at
from alb_xl.model.settings import IN_A_NEW_WORKBOOK
from alb_xl.reading.choices import ChoiceError, Choices
from alb_xl.reading.tables.model_columns import counts_of_models
from alb_xl.workbook.book import Book
from alb_xl.workbook.files.document import Document, workbook_with_a_question
from alb_xl.workbook.files.examples import EXAMPLES, new_workbook
from alb_xl.workbook.files.saving import save
from alb_xl.workbook.inputs.source import Place
from alb_xl.workbook.jobs import job


def _folder(*below: str) -> Path:
    folder = user_documents_path().joinpath("alb-xl", *below)
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _unused_path(click: Click) -> Path:
    paths = (_folder() / f"Line {number}.xlsx" for number in itertools.count(1))
    return next(path for path in paths if not (path.exists() or click.has_open(path)))


def blank(click: Click) -> None:
    """Open an empty line."""
    save(path := _unused_path(click), new_workbook("blank"))
    click.open(path)


def example(click: Click) -> str | None:
    """Save the examples that are missing, and open the e-bike."""
    for name in EXAMPLES:
        if not (path := _folder("Examples") / f"{name}.xlsx").exists():
            save(path, new_workbook(name))
    if click.has_open(path := _folder("Examples") / "e-bike.xlsx"):
        click.app.books[path.name].activate()
        return (
            f'A workbook named "{path.name}" is open already, and Excel opens no two of one name. '
            "If it is not the example, close it and click again."
        )
    click.open(path)
    return None


def from_selection(click: Click) -> str:
    """Open a line with the selected table's tasks, and say what was read."""
    place = selected_place(click)
    try:
        table = table_at(click, place, Choices())
    except ChoiceError:
        if not (place and place.grid.rows):
            raise
        return with_columns(click, place)
    except InputError as error:
        raise InputError(*error.faults, "If the table was misunderstood, click Columns.") from None
    if place and table.reading.table and counts_of_models(table.reading.table):
        return with_columns(click, place)
    document = replace(Document.of(reading := table.reading, IN_A_NEW_WORKBOOK), source=table)
    job.check(document.inputs())
    document.save(path := _unused_path(click))
    click.open(path)
    said = [reading.summary, *reading.report.notes, *map(str, reading.report.warnings[:5])]
    said.append(f"They are now in {path}. Type a cycle time, and click Solve.")
    return "\n\n".join([*said, "If something was misread, click Columns."])


def with_columns(click: Click, place: Place) -> str:
    """Open a line with a table in its Columns step, and say what is in doubt."""
    content, said = workbook_with_a_question(place)
    save(path := _unused_path(click), content)
    click.open(path)
    opened = Book(host := LiveHost(click.app.books[path.name]))
    if models := list(opened.block("mix")):
        host.select(opened.block_cell("mix", models[0], 1))
    return said
