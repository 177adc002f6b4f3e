"""Reading a line in a program."""

import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from alb_xl.model.line import Line

if TYPE_CHECKING:
    import pandas as pd


def read_line(
    source: "str | os.PathLike[str] | pd.DataFrame",
    *,
    sheet: str | None = None,
    task_column: str | None = None,
    time_column: str | None = None,
    predecessor_column: str | None = None,
    mix: Mapping[str, float] | None = None,
    unit: str | None = None,
    in_order: bool = False,
    precedence: "str | os.PathLike[str] | None" = None,
    allowance: float | None = None,
    allowance_of: str = "work",
    columns: Mapping[str, str] | None = None,
    header_row: int | None = None,
    leave_out: Iterable[int] = (),
) -> Line:
    """Read the tasks in a file or a DataFrame. What had to be assumed comes as a UserWarning.

    Args:
        source: A workbook, a text table, an .alb or .IN2 file, or a DataFrame.
        sheet: The sheet with the tasks, if several could hold them.
        task_column, time_column, predecessor_column: A column's header or letter. The last may
            also be "none".
        mix: The demand for each model of a mixed line, in any proportion.
        unit: The unit of the times, if the table does not name it: "s", "min", "h" and others.
        in_order: Whether each task comes after the one in the row above it.
        precedence: A second file, with the precedence.
        allowance: A share such as 0.12, for a time study that has none of its own.
        allowance_of: "work" multiplies by (1 + allowance), and "job" divides by (1 − allowance).
        columns: What columns hold, by header or letter, as in {"C": "Time", "D": "Leave alone"}.
        header_row: The row of the headers, from 1, or 0 if there are none.
        leave_out: The rows that are no tasks, from 1.

    Example:
        >>> import pandas as pd
        >>> line = read_line(pd.DataFrame({"Task": ["A", "B"], "Time": [3, 4]}), in_order=True)
        >>> line.tasks[1].predecessors
        ('A',)
    """
    from alb_xl.reading.choices import Choices
    from alb_xl.reading.files.sources import grid_of_frame, load, precedence_file, read_source
    from alb_xl.reading.reader import read_grids

    choices = Choices(
        sheet=sheet,
        task_column=task_column,
        time_column=time_column,
        predecessor_column=predecessor_column,
        columns={str(column): role for column, role in (columns or {}).items()},
        header_row=header_row,
        leave_out=tuple(leave_out),
        mix=dict(mix or {}),
        unit=unit,
        in_order=in_order,
        allowance=allowance,
        allowance_of=allowance_of,
        precedence=precedence_file(Path(precedence) if precedence else None),
    )
    if isinstance(source, str | os.PathLike):
        reading = read_source(load(Path(source)), Path(source).suffix, choices)
    else:
        reading = read_grids([grid_of_frame(source)], choices)
    for warning in reading.report.warnings:
        warnings.warn(str(warning), stacklevel=2)
    return reading.line


def as_line(line: "Line | pd.DataFrame") -> Line:
    """Return a line as it is, or read it from a DataFrame."""
    return line if isinstance(line, Line) else read_line(line)
