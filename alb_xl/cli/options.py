"""Flags that several commands share, and where their output goes."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from alb_xl.cli import console
from alb_xl.errors import Fault, InputError
from alb_xl.quantities import SECONDS_PER_UNIT
from alb_xl.question import ENGINES, LAYOUTS, METHODS
from alb_xl.reading import settings
from alb_xl.reading.files.sources import precedence_file
from alb_xl.reading.report import Choices
from alb_xl.solve.core.clock import Progress
from alb_xl.workbook import question_of_settings
from alb_xl.workbook.files.document import Document
from alb_xl.workbook.files.saving import refuse_unwritable

Command = TypeVar("Command", bound=Callable[..., Any])

PATH = click.Path(path_type=Path, readable=False)
_RANGES = {
    "cycle_range": ("min_cycle", "max_cycle"),
    "station_range": ("min_stations", "max_stations"),
}


def _together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def _choice(names: Any) -> "click.Choice[str]":
    return click.Choice(list(names), case_sensitive=False)


question_flags = _together(
    click.option(
        "--cycle-time", metavar="C", help="Type I: the fewest stations at this cycle time."
    ),
    click.option(
        "--demand", metavar="UNITS", help="Type I, at the takt for this demand in --hours."
    ),
    click.option("--hours", metavar="HOURS", help="The time available for the demand."),
    click.option(
        "--stations", metavar="M", help="Type II: the shortest cycle time on this many stations."
    ),
    click.option(
        "--cycle-range",
        nargs=2,
        metavar="LO HI",
        help='Type III: limits on the cycle time, "-" for none.',
    ),
    click.option(
        "--station-range",
        nargs=2,
        metavar="LO HI",
        help='Type III: limits on the stations, "-" for none.',
    ),
    click.option("--layout", type=_choice(LAYOUTS), help="The default is straight."),
    click.option(
        "--compare-u/--no-compare-u", default=None, help="Show a U beside the line, on Options."
    ),
    click.option("--method", type=_choice(METHODS), help="How Type III is solved."),
    click.option("--engine", type=_choice(ENGINES), help="The default is auto."),
    click.option("--solver", metavar="NAME", help="Use the integer models, on this PuLP solver."),
    click.option("--time-limit", metavar="SECONDS", help="The default is 10."),
    click.option("--max-operators", metavar="K", help="The most operators per station."),
    click.option(
        "--model-cap", metavar="TIME", help="The most load of any one model on an operator."
    ),
    click.option(
        "--fewest-moves/--no-fewest-moves", default=None, help="Stay near today's stations."
    ),
    click.option(
        "--renumber/--no-renumber", default=None, help="Stations may open and close anywhere."
    ),
    click.option("--max-moves", metavar="K", help="Move at most this many tasks."),
    click.option("--level/--no-level", default=None, help="Also minimise the spread of the loads."),
    click.option("--utilization", metavar="SHARE", help="Load stations to this share, as in 0.85."),
    click.option("--max-machines", metavar="K", help="The most kinds of machine at a station."),
    click.option(
        "--fewest-machines/--no-fewest-machines", default=None, help="Also minimise the machines."
    ),
    click.option(
        "--keep-subassemblies/--no-keep-subassemblies",
        default=None,
        help="Also spread each sub-assembly over the fewest stations.",
    ),
    click.option(
        "--limit", multiple=True, metavar="NAME=N", help="The most of a column's sum at a station."
    ),
    click.option("--operator-cost", metavar="MONEY", help="The cost per operator-hour."),
    click.option(
        "--station-cost", metavar="MONEY", help="The fixed cost per station over --hours."
    ),
    click.option("--budget", metavar="MONEY", help="The budget over --hours."),
)
reading_flags = _together(
    click.option("--sheet", metavar="NAME", help="The sheet with the tasks."),
    click.option("--task-column", metavar="COLUMN", help="Its header or its letter."),
    click.option("--time-column", metavar="COLUMN", help="Its header or its letter."),
    click.option(
        "--predecessor-column", metavar="COLUMN", help='Its header, its letter, or "none".'
    ),
    click.option(
        "--in-order", is_flag=True, default=None, help="Each row follows the row above it."
    ),
    click.option(
        "--precedence", type=PATH, metavar="FILE", help="A second file with the precedence."
    ),
    click.option(
        "--allowance", metavar="SHARE", help="For a time study that has none, as in 0.12."
    ),
    click.option("--follow/--no-follow", default=None, help="Take over changes in your own table."),
    click.option("--mix", multiple=True, metavar="MODEL=DEMAND", help="Once for each model."),
    click.option("--unit", type=_choice(SECONDS_PER_UNIT), help="The unit of the times."),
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


def choices_of(flags: dict[str, Any]) -> Choices:
    names = ("sheet", "task_column", "time_column", "predecessor_column", "unit")
    return Choices(
        allowance=_parsed({"allowance": flags.get("allowance")}, "s").get("allowance"),
        mix=named_numbers(flags.get("mix", ()), "--mix"),
        limited=[limit.partition("=")[0] for limit in flags.get("limit", ())],
        in_order=bool(flags.get("in_order")),
        precedence=precedence_file(flags.get("precedence")),
        **{name: flags[name] for name in names if name in flags},
    )


def open_document(
    file: Path, flags: dict[str, Any], progress: Progress | None = None, follows: bool = True
) -> Document:
    """Read the file with the flags laid over it, and print what the reader has to say."""
    typed = {key: flags.get(key) for key in settings.SETTINGS}
    typed["limits"] = ";".join(flags.get("limit", ())) or None
    cleared: settings.Values = {}
    if any(flags.get(name) for name in _RANGES):
        for name, keys in _RANGES.items():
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
    )
    for said in (document.reading.summary, *document.reading.report.notes):
        console.say(said, error=True)
    console.tell("Warning", document.reading.report.warnings)
    return document


def _parsed(typed: dict[str, Any], unit: str) -> settings.Values:
    return settings.parse(
        {key: (value, None) for key, value in typed.items() if value is not None}, unit
    )


def output_path(file: Path, document: Document, flags: dict[str, Any]) -> Path:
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
