"""Bringing back all that a kept balance was asked under: settings, model mix and who was there."""

from collections.abc import Mapping

from alb_xl.base.quantities import listed
from alb_xl.errors import Fault
from alb_xl.model.settings import SETTINGS
from alb_xl.reading.own_workbook import read_mix
from alb_xl.reading.team import Roster
from alb_xl.reading.workbook_memory import SavedManning
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs.inputs import change_settings, read_inputs, write_mix
from alb_xl.workbook.sheets import team
from alb_xl.workbook.state.saved_balance import SavedBalance


def bring_back(book: Book, saved: SavedBalance, with_other_models: bool = True) -> None:
    """Put back the settings, the mix and the team of a record.

    A record of format 1 to 3 knows neither the mix nor the team, which then stay.
    """
    change_settings(book, saved.settings)
    mix = read_mix(book)
    wanted_mix = mix if saved.mix is None else saved.mix
    if wanted_mix != mix and (with_other_models or wanted_mix.keys() == mix.keys()):
        write_mix(book, wanted_mix)
    if saved.present:
        known = {name: name in saved.present for name in (*saved.present, *saved.absent)}
        _mark_present(book, read_inputs(book).roster, known)


def bring_back_for_a_manning(book: Book, saved: SavedManning) -> None:
    """Put back the settings of a manning, and who was there for it."""
    change_settings(book, dict(saved.settings))
    known = dict.fromkeys(saved.absent, False) | {job[0]: True for job in saved.jobs}
    _mark_present(book, read_inputs(book).roster, known)


def _mark_present(book: Book, roster: Roster, known: Mapping[str, bool]) -> None:
    now = {person.name: person.name not in roster.absent for person in roster.people}
    wanted = {name: known.get(name, is_present) for name, is_present in now.items()}
    if wanted != now:
        cells = {name: "yes" if is_present else "no" for name, is_present in wanted.items()}
        team.write_column(book, roster, "present", cells)


def what_came_back(book: Book) -> list[Fault]:
    """Return a note on the inputs that this click has changed, since they are on other sheets."""
    before = book.before
    names = [f'"{SETTINGS[key].label}"' for key in SETTINGS if before.value(key) != book.value(key)]
    if before.block("mix") != book.block("mix"):
        names.append("the model mix")
    if before.has("team") and before.grid_of("team").rows != book.grid_of("team").rows:
        names.append("the Team sheet")
    return [Fault(f"also put back as it was then: {listed(names, 8)}.")] if names else []
