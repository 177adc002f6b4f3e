"""Flags that several commands share, and where their output goes."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from alb_xl.base.clock import Progress
from alb_xl.cli import console
from alb_xl.cli.flag_hints import with_flags
from alb_xl.errors import Fault, InputError
from alb_xl.model.kinds import Choice, YesOrNo
from alb_xl.model.question import RANGES
from alb_xl.model.settings import SETTINGS, TABLE, Changes
from alb_xl.reading import settings
from alb_xl.reading.choices import Choices, rows_in
from alb_xl.reading.files.sources import precedence_file
from alb_xl.workbook.files.document import Document
from alb_xl.workbook.files.saving import refuse_unwritable
from alb_xl.workbook.inputs import question_of_settings
from alb_xl.workbook.jobs import either

Command = TypeVar("Command", bound=Callable[..., Any])

PATH = click.Path(path_type=Path, readable=False)


def _together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def _choice(names: Any) -> "click.Choice[str]":
    return click.Choice(list(names), case_sensitive=False)


def _flag(key: str) -> Callable[[Any], Any]:
    """Return the flag of a setting, from its declaration."""
    label, kind, hint, *_ = SETTINGS[key]
    name, help_text = key.replace("_", "-"), f"{label}. {hint.rstrip('.')}."
    if isinstance(kind, YesOrNo):
        return click.option(f"--{name}/--no-{name}", default=None, help=help_text)
    if isinstance(kind, Choice):
        return click.option(f"--{name}", type=_choice(kind.words), help=help_text)
    return click.option(f"--{name}", metavar=kind.metavar, help=help_text)


_FLAGGED = sorted(
    (k for k in SETTINGS if SETTINGS[k].has_flag), key=lambda k: bool(SETTINGS[k].group)
)
_FOR_READING = [key for key in _FLAGGED if SETTINGS[key].group == TABLE or key == "unit"]
_RANGE: dict[str, Any] = {"nargs": 2, "metavar": "LO HI"}

question_flags = _together(
    click.option("--cycle-range", **_RANGE, help='Type III: limits on the cycle, "-" for none.'),
    click.option("--station-range", **_RANGE, help="Type III: limits on the stations."),
    *(_flag(key) for key in _FLAGGED if key not in _FOR_READING),
    click.option(
        "--limit", multiple=True, metavar="NAME=N", help="On a column's sum at a station."
    ),
    click.option("--team", type=PATH, metavar="FILE", help="A skill matrix, for the Team sheet."),
    click.option("--absent", multiple=True, metavar="NAME", help="Once for each who is absent."),
)
reading_flags = _together(
    click.option("--sheet", metavar="NAME", help="The sheet with the tasks."),
    click.option("--task-column", metavar="COLUMN", help="Its header or its letter."),
    click.option("--time-column", metavar="COLUMN", help="Its header or its letter."),
    click.option(
        "--predecessor-column", metavar="COLUMN", help='Its header, its letter, or "none".'
    ),
    click.option(
        "--column", multiple=True, metavar="COLUMN=WHAT", help='What it holds, as in "C=Time".'
    ),
    click.option("--header-row", type=click.IntRange(0), metavar="ROW", help="Or 0 for none."),
    click.option("--leave-out", multiple=True, metavar="ROW[,ROW...]", help="Rows of no task."),
    click.option(
        "--precedence", type=PATH, metavar="FILE", help="A second file with the precedence."
    ),
    click.option("--mix", multiple=True, metavar="MODEL=DEMAND", help="Once for each model."),
    *map(_flag, _FOR_READING),
)
output_flags = _together(
    click.option(
        "-o",
        "--output",
        type=PATH,
        help="The workbook to write. The default is NAME.balanced.xlsx.",
    ),
    click.option("--in-place", is_flag=True, help="Write into FILE itself."),
)


def named_numbers(pairs: tuple[str, ...], flag: str) -> dict[str, float]:
    """Read the values of a flag that takes NAME=NUMBER."""
    numbers = {}
    for pair in pairs:
        name, _, number = pair.rpartition("=")
        if not name.strip():
            raise InputError(f'{flag} takes a name and its demand, as in "A=400", not "{pair}".')
        if name.strip() in numbers:
            raise InputError(f'{flag} names "{name.strip()}" twice. Give each a name of its own.')
        try:
            numbers[name.strip()] = settings.demand_of(number)
        except InputError as error:
            raise InputError(f"{flag} {pair}: {error.faults[0].message}") from None
    return numbers


def _column_and_role(pair: str) -> tuple[str, str]:
    column, _, role = pair.rpartition("=")
    if not column.strip():
        raise InputError(
            f'--column takes a column and what it holds, as in "C=Time", not "{pair}".'
        )
    return column.strip(), role


def choices_of(flags: dict[str, Any]) -> Choices:
    """Return what the flags say about how to read a table."""
    names: tuple[str, ...] = ("sheet", "task_column", "time_column", "predecessor_column", "unit")
    names += ("header_row", "allowance_of")
    return Choices(
        columns=dict(map(_column_and_role, flags.get("column", ()))),
        leave_out=[row for text in flags.get("leave_out", ()) for row in rows_in(text)],
        allowance=_parsed({"allowance": flags.get("allowance")}, "s").get("allowance"),
        mix=named_numbers(flags.get("mix", ()), "--mix"),
        limited=[limit.partition("=")[0] for limit in flags.get("limit", ())],
        in_order=bool(flags.get("in_order")),
        precedence=precedence_file(flags.get("precedence")),
        **{name: flags[name] for name in names if name in flags},
    )


def open_document(
    file: Path,
    flags: dict[str, Any],
    progress: Progress | None = None,
    follows: bool = True,
    mans: bool | None = None,
) -> Document:
    """Read the file with the flags laid over it, and print what the reader has to say.

    `mans` says whether a manning is wanted. By default it is if the workbook has only that.
    """
    typed = {key: flags.get(key) for key in SETTINGS}
    typed["limits"] = ";".join(flags.get("limit", ())) or None
    cleared: Changes = {}
    if any(flags.get(name) for name in RANGES):
        for name, keys in RANGES.items():
            for key, limit in zip(keys, flags[name] or (), strict=False):
                typed[key] = None if limit.lower() in ("-", "", "none") else limit
                cleared[key] = None
        cleared["question"] = 3
    document = Document.open(
        file,
        choices_of(flags),
        lambda unit: cleared | question_of_settings.asked(_parsed(typed, unit)),
        progress,
        flags.get("precedence"),
        follows,
        flags.get("board"),
    )
    if flags.get("team") or flags.get("absent"):
        document.take_team(flags["team"], flags["absent"])
    if mans is None and document.is_ours:
        mans = not either.means_balance(document.inputs(), None)
    if mans:
        document.reading.need_no_precedence()
    for said in (document.reading.summary, *document.reading.report.notes):
        console.say(with_flags(said), error=True)
    console.tell("Warning", document.reading.report.warnings)
    return document


def _parsed(typed: dict[str, Any], unit: str) -> Changes:
    return settings.parse(
        {key: (value, None) for key, value in typed.items() if value is not None}, unit
    )


def output_path(file: Path, document: Document, flags: dict[str, Any]) -> Path:
    """Return the file to write, and refuse one that would fail or lose something."""
    output: Path | None = flags["output"]
    if flags["in_place"]:
        if output or not document.package or file.suffix.lower() not in (".xlsx", ".xlsm"):
            raise InputError("--in-place works on an .xlsx or .xlsm file, and without -o.")
        output = file
    elif output and output.exists() and output.samefile(file):
        raise InputError(
            f'"{output}" is the input file. Use --in-place to change it, or another name.'
        )
    output = output or file.with_name(
        f"{file.stem}.balanced{'.xlsm' if document.has_macros else '.xlsx'}"
    )
    if output.suffix.lower() not in (".xlsx", ".xlsm"):
        raise InputError(f'The output is a workbook, so "{output}" must end in .xlsx or .xlsm.')
    if document.has_macros and output.suffix.lower() == ".xlsx":
        console.tell(
            "Warning", [Fault(f'"{output}" will have no macros. Name it .xlsm to keep them.')]
        )
    refuse_unwritable(output)
    return output
