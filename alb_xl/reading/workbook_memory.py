"""What one click leaves for the next, and how that is packed into cells of the Calc sheet."""

import base64
import json
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar

_LETTERS_IN_A_CELL = 7000
_MOST_BYTES = 2**28
_MARK = "m"  # starts each cell, so that Excel takes none for a number or a formula


@dataclass(frozen=True)
class SourceTable:
    """The user's own table that the tasks came from, and what it said when it was last read."""

    file: str | None  # None if it is in this workbook
    precedence: str | None
    sheets: Sequence[str]
    choices: Mapping[str, Any]  # as in kept_choices.py
    is_a_part: bool
    fingerprint: str
    rows: dict[str, dict[str, Any]]  # by task id, and then by header


@dataclass(frozen=True)
class ColumnsStep:
    """The table that the Columns sheet shows. It becomes the source once its choices are read."""

    table: SourceTable
    runs_across: bool
    read_as: str = ""  # a fingerprint of the sheet, or none while the choices still wait

    @classmethod
    def of(cls, facts: Mapping[str, Any]) -> "ColumnsStep":
        """Make the record from plain values."""
        return cls(**{**facts, "table": SourceTable(**facts["table"])})


@dataclass(frozen=True)
class StudyColumns:
    """The headers of a time study in our table, and each task's time when it was last written."""

    readings: Sequence[str]
    mean: str | None
    factors: Mapping[str, str]  # by role
    times: Mapping[str, float]


@dataclass(frozen=True)
class SavedManning:
    """A manning, and what was said of it. That holds only for what it was `made_from`."""

    label: str
    jobs: Sequence[Sequence[Any]]  # as in studies/manning/standing.py
    output: float
    message: str
    notes: Sequence[str]
    made_from: str
    settings: Mapping[str, Any]
    absent: Sequence[str]

    @classmethod
    def load(cls, text: object) -> "SavedManning | None":
        """Read what `packed` has made of one. Any other text gives None."""
        try:
            return cls(**unpacked([text]))
        except TypeError:
            return None


@dataclass(frozen=True)
class TableChange:
    """What a click did to a table. A row is known by its task's id, or by its person's name."""

    replaced: Mapping[str, Mapping[str, object]]  # the old cells, by row and then header
    added: Sequence[str]
    removed: Sequence[str]
    top: int  # where the headers were
    rows: Mapping[str, int]  # where each row was
    has_moved_rows: bool


@dataclass(frozen=True)
class Undo:
    """What the last click that changed typed cells has replaced."""

    record: str  # of the balance that was on the sheet
    memory: "Memory"
    replaced_a_balance: bool
    tasks: TableChange | None = None
    team: TableChange | None = None
    settings: Mapping[str, object] = field(default_factory=dict)
    blocks: Mapping[str, list[list[object]]] = field(default_factory=dict)  # by name
    people: Sequence[str] = ()  # beside the stations on Balance

    @classmethod
    def of(cls, facts: Mapping[str, Any]) -> "Undo":
        """Make the record from plain values."""
        tables = {name: TableChange(**facts[name]) for name in ("tasks", "team") if facts[name]}
        return cls(**{**facts, **tables, "memory": Memory.of(facts["memory"])})


@dataclass(frozen=True)
class Memory:
    """A field that a workbook lacks has its default, so adding one needs no new format."""

    # The station that the last solve gave each task. Empty until the line is first solved.
    proposed: Mapping[str, str] = field(default_factory=dict)
    kept_edits: Sequence[str] = ()  # the tasks that it kept where the user had put them
    # The names under "station" and "today", in the order of the line.
    station_order: Mapping[str, Sequence[str]] = field(default_factory=dict)
    empty_stations: Sequence[str] = ()  # of those names: the ones with no work at the last click
    todays_cycle: str | None = None  # as a fraction
    live_columns: Sequence[str] = ()  # the headers of the columns of formulas that we have added
    source: SourceTable | None = None
    source_is_lost: bool = False  # at the last click that looked for it
    columns_step: ColumnsStep | None = None
    study: StudyColumns | None = None
    # By row of the Trade-off sheet: the names of its stations, and their numbers today.
    trade_off: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    # By derived sheet that is current: a fingerprint of each of its inputs.
    made_from: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    manning: SavedManning | None = None  # as we wrote it on its sheet
    manning_options: Sequence[SavedManning] = ()
    manning_is_newer: bool = False  # than the balance
    standing_target: float | None = None  # what was asked for when the standing plan was made
    # By the name of a shape on the Board: its task, the header above it, and its station's name.
    shapes: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # By header of the Board: the name and the side of the station that a task dropped there gets.
    board_columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    unfolded: Sequence[str] = ()  # the groups of settings that we have opened
    last_change: Undo | None = None

    # The fields that say what the cells of the task table mean, and so are undone with them.
    OF_THE_TABLE: ClassVar = (
        "proposed",
        "kept_edits",
        "station_order",
        "empty_stations",
        "todays_cycle",
        "study",
        "manning",
        "manning_is_newer",
        "standing_target",
    )

    def of_the_table(self) -> "Memory":
        """Return only the fields that are undone with the task table."""
        return Memory(**{name: getattr(self, name) for name in self.OF_THE_TABLE})

    @classmethod
    def of(cls, facts: Mapping[str, Any]) -> "Memory":
        """Make the record from plain values. One that is damaged is forgotten."""
        known = {each.name: facts[each.name] for each in fields(cls) if facts.get(each.name)}
        try:
            records = {"source": SourceTable, "study": StudyColumns, "manning": SavedManning}
            for name in records.keys() & known.keys():
                known[name] = records[name](**known[name])
            options = known.get("manning_options", ())
            known["manning_options"] = tuple(SavedManning(**each) for each in options)
            if "columns_step" in known:
                known["columns_step"] = ColumnsStep.of(known["columns_step"])
            if "last_change" in known:
                known["last_change"] = Undo.of(known["last_change"])
        except (TypeError, KeyError, AttributeError):
            return cls()
        return cls(**known)

    def packed(self) -> list[str]:
        """Return the text of each cell."""
        text = packed(self).removeprefix(_MARK)
        starts = range(0, len(text), _LETTERS_IN_A_CELL)
        return [_MARK + text[start : start + _LETTERS_IN_A_CELL] for start in starts]


def packed(record: object) -> str:
    """Return a record as a short text."""
    content = zlib.compress(json.dumps(record, default=vars).encode(), 1)
    return _MARK + base64.b64encode(content).decode()


def unpacked(cells: Iterable[object]) -> dict[str, Any]:
    """Return the plain values that these cells hold, or none if they are damaged."""
    try:
        content = base64.b64decode("".join(str(cell).removeprefix(_MARK) for cell in cells))
        return dict(json.loads(zlib.decompressobj().decompress(content, _MOST_BYTES)))
    except (ValueError, TypeError, zlib.error):
        return {}
