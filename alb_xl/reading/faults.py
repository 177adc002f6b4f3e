"""Telling the faults of a table: each of a few, and of many only what they have in common."""

from collections import Counter
from collections.abc import Sequence
from typing import NoReturn

from alb_xl.errors import Cell, Fault, InputError
from alb_xl.reading.choices import ChoiceError, Doubt
from alb_xl.reading.tables.table import Table

_MOST_FAULTS, _EXAMPLES = 10, 3


def refuse(faults: Sequence[Fault], table: Table | None = None) -> NoReturn:
    """Raise these faults. Very many in a user's own table mean that it was misunderstood."""
    faults = sorted(set(faults), key=lambda fault: (fault.cell or (), fault.message))
    if not table or table.ours or len(faults) <= _MOST_FAULTS:
        raise InputError(*faults)

    def column_of(cell: Cell | None) -> int:
        return 0 if not cell else cell.row if table.grid.transposed else cell.column

    column, count = Counter(column_of(fault.cell) for fault in faults).most_common(1)[0]
    examples = [fault for fault in faults if column_of(fault.cell) == column][:_EXAMPLES]
    if not column or 2 * count < len(table.rows):
        rest = f"{len(faults) - _MOST_FAULTS:,} more cells cannot be read either."
        raise InputError(*faults[:_MOST_FAULTS], rest)
    doubt = Doubt(
        f"{count:,} cells of {table.label(column)} cannot be read, so it may hold something else.",
        "correct cells such as these",
        table.head_cell(column),
        {column: None},
    )
    raise ChoiceError(doubt, flags=['what it holds, as in --column "C=Time"'], details=examples)
