"""The jobs that serve a balance and a manning alike, and which of the two a user means.

`front` is the sheet in front when a button is clicked. The command line has none, and there a
job serves the balance if there is one, and also a manning that is newer.
"""

from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.jobs import job, manning, printouts
from alb_xl.workbook.jobs.job import Rows
from alb_xl.workbook.sheets import manning as manning_sheet

_OF_A_MANNING = ("manning", "manning_options", "shift_board", "slips", "machine_layout", "standing")
_OF_A_BALANCE = ("loads", "board", "mends", "options", "changes", "station_sheets", "plan_view")


def means_manning(inputs: Inputs, front: str | None) -> bool:
    """Say whether a job is about the manning."""
    book = inputs.book

    def is_one_of(keys: tuple[str, ...]) -> bool:
        return any(book.has(key) and book.area(key).sheet == front for key in keys)

    if book.dragged or not manning_sheet.is_filled(book):
        return False
    if is_one_of(_OF_A_MANNING) or not inputs.reading.station_column.numbers:
        return True
    is_edited = is_one_of(("question",)) and book.memory.proposed and inputs.placed_by_hand
    return book.memory.manning_is_newer and not (is_one_of(_OF_A_BALANCE) or is_edited)


def means_balance(inputs: Inputs, front: str | None) -> bool:
    """Say whether a job is about the balance."""
    if not means_manning(inputs, front):
        return True
    return front is None and bool(inputs.reading.station_column.numbers)


def adopt(inputs: Inputs, front: str | None = None) -> str:
    """Make the balance today's floor, or the manning the standing plan."""
    said = [manning.adopt(inputs)] if means_manning(inputs, front) else []
    if means_balance(inputs, front):
        said.append(job.adopt(inputs))
    return "\n".join(said)


def keep(inputs: Inputs, name: str, front: str | None = None) -> Rows:
    """Keep a scenario, and return the comparison of all."""
    if not means_manning(inputs, front):
        return job.keep(inputs, name)
    if means_balance(inputs, front):
        job.keep(inputs, name)
        name = f"{name.strip()} (manning)"
    return manning.keep(inputs, name)


def station_sheets(inputs: Inputs, front: str | None = None) -> Rows:
    """List the work of each station, or of each person."""
    if means_manning(inputs, front):
        manning.print_slips(inputs)
    return printouts.station_sheets(inputs) if means_balance(inputs, front) else []


def plan_view(inputs: Inputs, front: str | None = None) -> Rows:
    """Show the stations, or the machines, from above."""
    if means_manning(inputs, front):
        manning.print_machines(inputs)
    return printouts.draw_plan_view(inputs) if means_balance(inputs, front) else []
