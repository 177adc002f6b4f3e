"""What the user has selected when they click: a sheet, or a table of their own."""

from contextlib import suppress

from alb_xl.errors import InputError
from alb_xl.excel.cells import platform
from alb_xl.excel.clicks import Click
from alb_xl.reading.choices import Choices
from alb_xl.reading.grid import Grid
from alb_xl.reading.reader import read_grids
from alb_xl.workbook.host import Host
from alb_xl.workbook.inputs.source import Place, Source


def selected_place(click: Click) -> Place | None:
    """Return the selected cells, or for one cell its sheet. A chart that is selected is none."""
    host, selection = click.host, click.selection
    if not selection:
        return None
    sheets = _users_sheets(click)
    grid = next(sheet for sheet in sheets if sheet.name == selection.sheet)
    if (selection.top, selection.left) != (selection.bottom, selection.right):
        grid = host.read(selection.sheet, [selection])
    return Place(grid, sheets, platform().place_of(click.workbook))


def _users_sheets(click: Click) -> list[Grid]:
    host, selection = click.host, click.selection
    ours = our_sheets(host) - {selection.sheet} if selection else set()
    return [host.read(name) for name in host.sheet_names() if name not in ours]


def our_sheets(host: Host) -> set[str]:
    """Return the names of the sheets that are alb-xl's own."""
    return {area.sheet for name, area in host.areas().items() if "source" not in name}


def table_at(click: Click, place: Place | None, choices: Choices) -> Source:
    """Read the selected table, or with none the one in the workbook."""
    sheets = place.sheets if place else _users_sheets(click)
    reading = read_grids([place.grid] if place else sheets, choices, sheets=sheets)
    whole = [sheet for sheet in sheets if place and sheet.name == place.grid.name]
    is_a_part = bool(place and whole[0] is not place.grid)
    with suppress(InputError):
        is_a_part = is_a_part and read_grids(whole, choices, sheets=sheets).line != reading.line
    return Source(reading, sheets, choices, platform().place_of(click.workbook), None, is_a_part)


def front(click: Click) -> str:
    """Return the sheet in front, as far as the selection tells it."""
    with suppress(InputError):
        return selection.sheet if (selection := click.selection) else ""
    return ""
