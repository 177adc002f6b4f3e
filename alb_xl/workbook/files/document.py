"""A file that was named on the command line or in a program: our workbook, or any other table."""

from collections.abc import Callable
from pathlib import Path

from alb_xl.errors import InputError
from alb_xl.line import Line
from alb_xl.reading.package import Package
from alb_xl.reading.reader import Reading
from alb_xl.reading.report import Choices
from alb_xl.reading.sources import load, read_source
from alb_xl.solve.clock import Progress
from alb_xl.workbook import settings
from alb_xl.workbook.book import Book, is_ours
from alb_xl.workbook.files.graft import graft, sheet_names
from alb_xl.workbook.files.host import FileHost
from alb_xl.workbook.files.parts import allow_macros, has_macros
from alb_xl.workbook.files.saving import save
from alb_xl.workbook.inputs import Inputs, change_settings, read_inputs, write_line, write_mix
from alb_xl.workbook.settings import Values


def new_book(
    line: Line | None, values: Values, into: Package | None = None, progress: Progress | None = None
) -> tuple[FileHost, Book]:
    """Our sheets with this line and these settings, alone or added to another workbook."""
    from alb_xl.workbook.template.builder import build_template

    package = build_template(sheet_names(into) if into else ())
    if into:
        graft(package, into)
    host = FileHost(into or package, progress)
    book = Book(host)
    change_settings(book, values)
    if line:
        write_line(book, line)
    return host, book


class Document:
    """`changes` gives the settings that override the file's own, once its time unit is known."""

    def __init__(
        self,
        path: Path,
        choices: Choices,
        changes: Callable[[str], Values] = lambda unit: {},
        progress: Progress | None = None,
    ) -> None:
        self._source, self._progress = load(path), progress
        self._package = self._source if isinstance(self._source, Package) else None
        self._host = FileHost(self._package, progress) if self._package else None
        self._inputs: Inputs | None = None
        self.reading: Reading
        if self._host and is_ours(self._host.areas()):
            book = Book(self._host)
            unit = (
                choices.unit
                or settings.parse({"unit": (book.value("unit") or "s", book.cell("unit"))})["unit"]
            )
            change_settings(book, changes(unit))
            if choices.mix:
                write_mix(book, choices.mix)
            self._inputs = read_inputs(book, choices)
            self.reading, self.values = self._inputs.reading, self._inputs.values
            return
        self.reading = read_source(self._source, path.suffix, choices)
        own = {"cycle_time": self.reading.cycle_time, "unit": self.reading.line.unit}
        if self.reading.stations and not self.reading.cycle_time:
            own |= {"question": 2, "stations": self.reading.stations}
        self.values = settings.DEFAULTS | own | changes(self.reading.line.unit)

    @property
    def is_ours(self) -> bool:
        return self._inputs is not None

    @property
    def is_workbook(self) -> bool:
        """Whether the file itself can take our sheets."""
        return self._package is not None

    @property
    def has_macros(self) -> bool:
        return self._package is not None and has_macros(self._package)

    def inputs(self) -> Inputs:
        """Our sheets, which are made now if the file has none."""
        if self._inputs is None:
            line = self.reading.line
            self._host, book = new_book(line, self.values, self._package, self._progress)
            self._inputs = read_inputs(book)
            if _outline(self._inputs.line) != _outline(line):
                raise InputError(
                    "These task ids cannot be listed as predecessors without being misread. Give "
                    "the tasks ids without commas, such as 1, 2, 3."
                )
            self._inputs.reading.report.warnings[:] = self.reading.report.warnings
        return self._inputs

    def save(self, path: Path) -> None:
        self.inputs().book.commit()
        assert self._host is not None
        package = self._host.finish()
        allow_macros(package, path.suffix.lower() == ".xlsm")
        save(path, package.to_bytes())


def _outline(line: Line) -> list[tuple[str, set[str]]]:
    return [(task.id, set(task.predecessors)) for task in line.tasks]
