"""Someone at a workbook, on either host: they type into cells and press the ribbon's buttons."""

import re
from functools import cache

from alb_xl.base.shipped import vba_source
from alb_xl.base.xlsx.package import Package
from alb_xl.base.xlsx.references import Area
from alb_xl.errors import AlbError
from alb_xl.excel import buttons
from alb_xl.excel.host import LiveHost
from alb_xl.workbook.book import Book
from alb_xl.workbook.files.host import FileHost
from alb_xl.workbook.host import SHAPE_COLUMN
from alb_xl.workbook.state import undo
from tests import boards


class User:
    """`sees_formulas` says whether formulas are calculated between clicks."""

    def look(self):
        """Return the workbook as it is now, on a host that is quick to read again."""
        if not self._seen:
            self._seen = Unchanging(self.host)
        return Book(self._seen)


class Unchanging:
    """A host that takes no writes, so that a job can be tried out on it."""

    def __init__(self, host):
        self._areas, self.formulas = host.areas(), cache(host.formulas)
        self._read = cache(host.read)
        self.folder, self.open_elsewhere = host.folder, host.open_elsewhere
        self.shapes_on = cache(host.shapes_on)

    def areas(self):
        return dict(self._areas)

    def read(self, sheet, within=()):
        return self._read(sheet, tuple(within))

    def __getattr__(self, name):
        return lambda *arguments: None


class FileUser(User):
    """The buttons' own code on a file, which is saved and opened again after each step."""

    sees_formulas = False

    def __init__(self, path):
        self.host, self._seen = FileHost(Package(path.read_bytes())), None
        self.selection, self.answer, self.questions = None, True, []

    def _reopen(self):
        self.host, self._seen = FileHost(Package(self.host.finish().to_bytes())), None

    def type(self, cell, value):
        self.host.write(cell, [[value]])
        self._reopen()

    def drag(self, task, columns):
        boards.drag(self.host.package, task, columns)
        self._reopen()

    def save(self, path):
        path.write_bytes(self.host.finish().to_bytes())
        self._reopen()
        return path

    def select(self, cell):
        self.selection = Area(*cell, *cell[1:])

    def press(self, button, text=""):
        """Return the error, or "" if there was none."""
        if button == "KeepScenario":
            self.type(self.look().cell("scenario_name"), text)
        self.host.select, self.host.ask = lambda cell: None, self.ask
        try:
            getattr(buttons, ACTIONS[button]).__wrapped__(self)
        except AlbError as error:
            return str(error)
        self._reopen()
        return ""

    # What the buttons need of a click.

    def commit(self, book):
        undo.commit(book)

    def ask(self, question):
        self.questions.append(question)
        return self.answer

    def line_to_update(self):
        return self.host


class LiveUser(User):
    sees_formulas = True

    def __init__(self, path, desk, monkeypatch):
        self._desk, self._seen, self._errors = desk, None, []
        self.host = LiveHost(desk.open(path))
        desk.excel.answer = "Yes"
        monkeypatch.setattr(buttons.Click, "tell", lambda _, error: self._errors.append(str(error)))

    def type(self, cell, value):
        self.host.write(cell, [[value]])
        self._seen = None

    def drag(self, task, columns):
        for shape in self._desk.book.sheets["Board"].shapes:
            if shape.name.endswith(f" {task}"):
                shape.left = max(0, shape.left + columns * SHAPE_COLUMN)
        self._seen = None

    def select(self, cell):
        self.host.select(cell)

    def press(self, button, text=""):
        self._errors.clear()
        if button == "KeepScenario":
            self._desk.excel.vba.answer_dialogs(text)
        assert "unexpected error" not in self._desk.press(button)
        self._seen = None
        return "".join(self._errors)


def _actions():
    """Each button of the ribbon, and the function that its VBA calls."""
    return dict(re.findall(r'(?s)Sub On(\w+)\(.*?Press\w* "(\w+)"', vba_source("AlbRibbon")))


ACTIONS = _actions()
