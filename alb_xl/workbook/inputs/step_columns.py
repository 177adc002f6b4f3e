"""The user's own columns that the station sheets show beside each step."""

from alb_xl.base.quantities import listed
from alb_xl.errors import Fault, InputError
from alb_xl.model.rules.rule import name_key
from alb_xl.reading.grid import unreadable
from alb_xl.workbook.inputs.inputs import Inputs


def _asked(inputs: Inputs) -> dict[str, int | None]:
    columns = {name_key(header): column for column, header in inputs.table.headers.items()}
    names = filter(None, map(str.strip, (inputs.settings.step_columns or "").split(";")))
    return {name: columns.get(name_key(name)) for name in names}


def columns_of(inputs: Inputs) -> list[int]:
    """Return those of the chosen columns that the task table has."""
    return list(filter(None, _asked(inputs).values()))


def refuse_unknown(inputs: Inputs) -> None:
    """Raise for a chosen column that is not there, since its words would be missing unseen."""
    if unknown := [name for name, column in _asked(inputs).items() if not column]:
        others = listed([f'"{header}"' for header in inputs.table.others.values()], 12) or "none"
        message = f'the task table has no column "{unknown[0]}". Its further columns are: {others}.'
        raise InputError(
            Fault(f"{message} Put semicolons between them.", inputs.book.cell("step_columns"))
        )


def details_of(inputs: Inputs) -> dict[str, dict[str, str]]:
    """Return, by task id and then by header, the cells of those columns that are filled in."""
    table, columns = inputs.table, columns_of(inputs)
    return {
        task.id: {
            table.headers[column]: table.grid.text(row, column)
            for column in columns
            if table.grid.text(row, column) and not unreadable(table.grid.value(row, column))
        }
        for task, row in zip(inputs.line.tasks, inputs.reading.rows, strict=True)
    }
