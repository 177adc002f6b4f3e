"""A file that was named on the command line or in a program: our workbook, or any other table."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from alb_xl.base.clock import Progress
from alb_xl.base.quantities import listed
from alb_xl.base.xlsx.package import Package
from alb_xl.base.xlsx.parts import allow_macros, has_macros
from alb_xl.errors import InputError
from alb_xl.model.line import Line
from alb_xl.model.settings import (
    FEWEST_MOVES,
    IN_A_NEW_WORKBOOK,
    MODELS,
    QUESTIONS,
    Changes,
    Settings,
)
from alb_xl.reading.choices import Choices
from alb_xl.reading.files.sources import load, precedence_file, read_source
from alb_xl.reading.grid import as_text
from alb_xl.reading.own_workbook import is_ours, read_settings
from alb_xl.reading.reader import Reading
from alb_xl.reading.settings import parse
from alb_xl.reading.setups import with_walking_speed
from alb_xl.reading.team import read_team
from alb_xl.workbook.book import Book
from alb_xl.workbook.files.adding_sheets import add_sheets, sheet_names
from alb_xl.workbook.files.host import FileHost
from alb_xl.workbook.files.saving import save
from alb_xl.workbook.inputs import question_of_settings
from alb_xl.workbook.inputs.columns_step import (
    ON_THE_COLUMNS_SHEET,
    inputs_of,
    models_on_the_sheet,
    open_step,
    take_choices,
)
from alb_xl.workbook.inputs.inputs import (
    Inputs,
    change_settings,
    read_inputs,
    station_cell,
    write_mix,
)
from alb_xl.workbook.inputs.source import Place, Source, remember
from alb_xl.workbook.inputs.task_table import write_line
from alb_xl.workbook.sheets import team, walks
from alb_xl.workbook.state import folds, undo
from alb_xl.workbook.state.upgrade import need_sheet, open_book


@dataclass
class Document:
    """A line with its settings, and the workbook that it came from, if it came from one."""

    reading: Reading
    settings: Settings
    package: Package | None = None
    progress: Progress | None = None
    source: Source | None = None  # where the tasks come from, if not from our own sheets
    _sheets: tuple[FileHost, Inputs] | None = None

    @classmethod
    def open(
        cls,
        path: Path,
        choices: Choices,
        changes: Callable[[str], Changes] = lambda unit: {},
        progress: Progress | None = None,
        precedence: Path | None = None,
        follows: bool = True,
        board_counts: bool | None = None,
    ) -> "Document":
        """Read a file. `changes` gives the settings that override its own, from its time unit."""
        source = load(path)
        package = source if isinstance(source, Package) else None
        if package and is_ours(
            (host := FileHost(package, progress, str(path.resolve().parent), board_counts)).areas()
        ):
            book = open_book(host)
            typed_unit = {"unit": (choices.unit or book.value("unit"), book.cell("unit"))}
            change_settings(book, _laid_over(book, changes(parse(typed_unit).get("unit", "s"))))
            if choices.in_order:
                change_settings(book, {"in_order": True})
            if choices.mix:
                write_mix(book, choices.mix)
            book.take_as_typed()
            inputs = inputs_of(book, choices, follows)
            return cls(inputs.reading, inputs.settings, package, progress, None, (host, inputs))
        reading = read_source(source, path.suffix, choices)
        order = {"in_order": True} if choices.in_order else {}
        document = cls.of(reading, changes(reading.line.unit) | order, package, progress)
        file = None if package else path
        return replace(document, source=Source(reading, reading.sheets, choices, file, precedence))

    @classmethod
    def of(
        cls,
        reading: Reading,
        changes: Changes,
        package: Package | None = None,
        progress: Progress | None = None,
    ) -> "Document":
        """Return the document of a table that is not ours, with the question that it states."""
        stated: Changes = {"cycle_time": reading.cycle_time, "unit": reading.line.unit}
        if reading.stations and not reading.cycle_time:
            stated |= {"question": 2, "stations": reading.stations}
        question_of_settings.warn_of_unit(reading, settings := Settings(**stated | changes))
        reading.line = with_walking_speed(reading.line, settings.walking_speed)
        return cls(reading, settings, package, progress)

    @property
    def is_ours(self) -> bool:
        """Whether it has alb-xl's sheets."""
        return self._sheets is not None

    @property
    def has_macros(self) -> bool:
        """Whether it came from a workbook with VBA."""
        return self.package is not None and has_macros(self.package)

    def inputs(self) -> Inputs:
        """Return our sheets, which are made now if the file has none."""
        return self._with_sheets()[1]

    def _with_sheets(self) -> tuple[FileHost, Inputs]:
        if self._sheets:
            return self._sheets
        from alb_xl.workbook.template import build_template

        ours = build_template(sheet_names(self.package) if self.package else ())
        if self.package:
            add_sheets(ours, self.package)
        book = Book(host := FileHost(self.package or ours, self.progress))
        change_settings(book, vars(self.settings))
        write_line(book, self.reading)
        walks.write(book, self.reading.line, with_walks=not self.settings.walking_speed)
        if self.source:
            remember(book, self.source)
        book.take_as_typed()
        inputs = read_inputs(book, summary=self.reading.summary)
        if _outline(inputs.reading.line) != _outline(self.reading.line):
            raise InputError(
                "These task ids cannot be listed as predecessors without being misread. Give the "
                "tasks ids without commas, such as 1, 2, 3."
            )
        inputs.reading.line = self.reading.line  # so that a fault names the user's own cell
        inputs.reading.report.warnings[:] = self.reading.report.warnings
        self._sheets = host, inputs
        return self._sheets

    def take_team(self, path: Path | None, absent: Sequence[str]) -> None:
        """Put the team of a file on the Team sheet, and mark these people as absent there."""
        host, inputs = self._with_sheets()
        book, line = inputs.book, inputs.line
        need_sheet(book, "team", "Team")
        if path:
            roster = read_team(precedence_file(path), line)
            if not roster.people:
                raise InputError(f'"{path}" lists nobody. Give each person a row, with their name.')
            at = {p.name: station_cell(line.station_names, p.station) for p in roster.people}
            team.write(book, roster, at)
            self.reading.report.warnings += roster.warnings
            if inputs.reading.report is not self.reading.report:
                inputs.reading.report.warnings += roster.warnings
        if absent:
            team.mark_absent(book, team.read(book, line), absent)
        if self.settings.question == 1 and self.settings.asked_cycle_time is None:
            change_settings(book, {"question": 2})
        self.settings = read_settings(book)
        self._sheets = host, Inputs(book, self.settings, inputs.table, inputs.reading)

    def save(self, path: Path) -> None:
        """Write the workbook with all its changes."""
        host, inputs = self._with_sheets()
        undo.commit(inputs.book)
        package = host.finish()
        allow_macros(package, path.suffix.lower() == ".xlsm")
        save(path, package.to_bytes())


def _laid_over(book: Book, changes: Changes) -> Changes:
    """A cycle time or a number of stations does not turn the fewest moves into another question."""
    is_plain = changes.get("question") in (1, 2) and changes.get("fewest_moves") is not False
    if is_plain and book.value("question") == QUESTIONS[FEWEST_MOVES]:
        return changes | {"question": FEWEST_MOVES}
    return changes


def workbook_with_a_question(place: Place) -> tuple[bytes, str]:
    """Return a workbook with a table in its Columns step, and what is in doubt about it."""
    from alb_xl.workbook.template import build_template

    book = Book(host := FileHost(build_template()))
    change_settings(book, IN_A_NEW_WORKBOOK)
    book.put("status", "Not solved yet. Look over the Columns sheet, and click Solve.")
    said = f"{open_step(book, place, Choices())}\n\n{ON_THE_COLUMNS_SHEET}"
    if models_on_the_sheet(book):
        with suppress(InputError):  # then the Columns sheet is the place to start
            take_choices(book)
            said = _ask_for_the_demand(book)
    book.commit()
    return host.finish().to_bytes(), said


def _ask_for_the_demand(book: Book) -> str:
    models = listed([as_text(model) for model, _ in book.block("mix").values()])
    book.put("status", "Not solved yet. Type each model's demand on Settings, and click Solve.")
    folds.open_group(book, MODELS)
    book.reveal("mix")
    return (
        f"{book.value('read')}\n\n{models} were taken for models. Type the demand for each in the "
        "yellow cells, and click Solve. If they are no models, say so on the Columns sheet."
    )


def _outline(line: Line) -> list[tuple[str, set[str]]]:
    return [(task.id, set(task.predecessors)) for task in line.tasks]
