"""The Stations sheet: each station's tasks, to print."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from alb_xl.balance.balance import Balance, Workplace
from alb_xl.balance.decimals import cycle_time_shown
from alb_xl.balance.equipment import machines_by_station
from alb_xl.base import palette
from alb_xl.base.quantities import CELL_PRECISION
from alb_xl.model.line import option_of
from alb_xl.model.rules.machines import machine_list, machines_of
from alb_xl.workbook.book import Book
from alb_xl.workbook.formulas.station_rows import NO_WORK
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption
from alb_xl.workbook.sheets.page import LAST_ROW, LINED, NUMBER, TEXT, Page
from alb_xl.workbook.sheets.printing import put_on_pages
from alb_xl.workbook.state import derived

_ROWS_ON_A_PAGE = 31  # on Letter, which is shorter than A4


SHEET = derived.DerivedSheet(
    "station_sheets",
    "Station sheets",
    inputs=(*derived.THE_LINE, derived.DESCRIPTIONS, derived.BALANCE),
    settings=(*derived.THE_QUESTION, "page_per_station"),
)


def build(book: Any, name: str) -> None:
    """Lay out the empty Stations sheet."""
    columns = [(17, TEXT), (46, TEXT | {"shrink": True}), *[(10, NUMBER)] * 3]
    larger = [(width, look | {"font_size": 12}) for width, look in columns]
    page = Page.hidden(book, name, "station_sheets", larger, "Station sheets")
    page.sheet.set_print_scale(100)  # Excel may ignore page breaks on a sheet that is scaled to fit
    page.sheet.set_default_row(20)
    page.sheet.repeat_rows(0, 2)
    page.define("station_sheets", "A4")
    page.rows(
        f"A4:E{LAST_ROW}",
        ('$C4="Time"', looks.HEADER),
        ('$A4<>""', LINED),
        ('$B4="Overload"', looks.ALERT),
        ('$B4<>""', {"italic": True, "bg_color": palette.PANEL}),
        decimals={
            "CE": f'IF(AND($A4="",OR($B4="Idle time",$B4="Overload")),{looks.CYCLE},{looks.LOAD})',
            "D": looks.LOAD,
        },
    )


def _rows_of(
    balance: Balance, workplace: Workplace, machines: Mapping[str, int]
) -> list[list[object]]:
    """Return one operator's sheet. On a mixed line it has a part for each model."""
    number, side, tasks, crew = workplace
    title = f"Station {balance.name_of(number)}"
    if side:
        title += f", {side}"
    if not tasks:
        return [[title, NO_WORK, "Time", "Start", "End"]]
    needs = []
    if crew > 1:
        needs.append(f"{crew} operators, each on a unit for {crew} cycles")
    if person := balance.person_at(number, side):
        needs.append(person.name)
    if machines:
        needs.append(machine_list(machines))
    rows: list[list[object]] = []
    for model in balance.line.model_shares if balance.line.is_mixed else [None]:
        heading = [f"Model {model}", *needs] if model else needs
        if any(map(option_of, workplace.tasks)):
            heading = [*heading, "timed with all options"]
        rows.append([title, ", ".join(heading), "Time", "Start", "End"])
        rows += _steps(balance, workplace, model)
    return rows


def _steps(balance: Balance, workplace: Workplace, model: str | None) -> Iterator[list[object]]:
    """Yield each task that the model needs, with its own time, and what is left of the cycle."""
    starts = balance.starts if model is None else balance.model_starts[model]
    now, leg = Fraction(), workplace.side
    for task in workplace.tasks:
        start, time = starts.get(task.id, now), balance.peak_work_of([task], model or "")
        if model is not None and not time:
            continue
        if (task_leg := balance.sides.get(task.id, "")) != leg:
            yield [None, f"On the {(leg := task_leg)} leg"]
        if start > now:
            yield [None, "Wait for the other side", start - now, now, start]
        words = task.description
        if option_of(task):
            words = (
                f"Only with {option_of(task)}: {words}" if task.option else f"If ordered: {words}"
            )
        yield [task.id, words, time, start, now := start + time]
    end = workplace.operators * balance.cycle_time
    rest = "Idle time" if now <= end * CELL_PRECISION else "Overload"
    yield [None, rest, abs(end - now), *sorted((now, end))]


def write(book: Book, balance: Balance, page_per_station: bool) -> None:
    """Fill the Stations sheet, with a block for each workplace."""
    needed, counts, blocks = machines_of(balance.line), machines_by_station(balance), []
    for place in balance.workplaces:
        kinds = (kind for task in place.tasks for kind in needed.get(task.id, ()))
        machines = {kind: min(place.operators, counts[place.station - 1][kind]) for kind in kinds}
        blocks.append(_rows_of(balance, place, machines))
    put_on_pages(book, "station_sheets", blocks, 0 if page_per_station else _ROWS_ON_A_PAGE)
    caption(
        book,
        SHEET,
        f"Cycle time {cycle_time_shown(balance)} {balance.line.unit}. Tasks are in working order.",
    )
