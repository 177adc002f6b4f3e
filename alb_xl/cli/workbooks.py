"""The commands that work on a workbook without solving it anew."""

from pathlib import Path
from typing import Any

import click

from alb_xl.cli import console, options
from alb_xl.errors import Fault, InputError
from alb_xl.reading.files.sources import load, precedence_file, read_source
from alb_xl.studies.planning import Period
from alb_xl.workbook.files.document import Document
from alb_xl.workbook.files.examples import EXAMPLES, new_workbook
from alb_xl.workbook.files.saving import save
from alb_xl.workbook.inputs import source
from alb_xl.workbook.jobs import (
    either,
    job,
    manning,
    mending,
    reports,
    restoring,
    sequencing,
    simulating,
)
from alb_xl.workbook.sheets import mends, scenarios
from alb_xl.workbook.sheets.periods import write_periods
from alb_xl.workbook.state.notes import notes_of


def _finish(document: Document, output: Path, rows: job.Rows) -> None:
    document.save(output)
    console.table(rows)
    console.say(f"Wrote {output}")


@click.command()
@click.argument("file", type=options.PATH)
@click.option("--example", is_flag=True, help="With a small example line in it.")
@click.option("--which", type=click.Choice(EXAMPLES), help="With this example in it.")
def new(file: Path, example: bool, which: str | None) -> None:
    """Write a new workbook. An .xlsm has a Solve button on the sheet."""
    if file.suffix.lower() not in (".xlsx", ".xlsm"):
        raise InputError(f'"{file}" must end in .xlsx or .xlsm.')
    if file.exists():
        raise InputError(f'"{file}" exists already. Choose another name, or delete it first.')
    name = which or (EXAMPLES[0] if example else "blank")
    save(file, new_workbook(name, button=file.suffix.lower() == ".xlsm"))
    console.say(f"Wrote {file}")


@click.command()
@click.argument("file", type=options.PATH)
@click.option("--board/--no-board", default=None, help="If both it and Station have changed.")
@click.option("--mend", type=click.IntRange(1), metavar="N", help="Make the moves of this mend.")
@options.question_flags
@options.reading_flags
@options.output_flags
def check(file: Path, mend: int | None, **flags: Any) -> None:
    """Check the balance in FILE's Station column. Writes a workbook only if asked."""
    document = options.open_document(file, flags)
    if not either.means_balance(document.inputs(), None):
        console.say(manning.check(document.inputs()))
        if flags["output"] or flags["in_place"]:
            _finish(document, options.output_path(file, document, flags), [])
        return
    console.tell("Warning", document.inputs().unknown_stations)
    if mend:
        done, shown = mending.mend(document.inputs(), mend)
        console.say(done)
    else:
        shown = job.check(document.inputs())
    balance, message, faults, *_ = shown
    console.tell("Fault", faults)
    offers = mends.offers(balance, document.inputs().rules_with_moves) if faults else []
    for number, station, words in mends.table([each for each in offers if each.moves]):
        console.say(f"To mend station {station} (--mend {number}): {words}.", error=True)
    console.tell("Note", [*map(Fault, notes_of(document.inputs(), shown).all)])
    console.say(message)
    if flags["output"] or flags["in_place"] or mend:
        _finish(document, options.output_path(file, document, flags), [])
    if faults or not shown.balance.assignment:
        raise click.exceptions.Exit(1)


@click.command()
@click.argument("file", type=options.PATH)
@options.output_flags
def adopt(file: Path, **flags: Any) -> None:
    """Make the balance in FILE today's floor, and a newer manning the standing plan.

    "alb-xl scenario restore" undoes it.
    """
    document = options.open_document(file, flags)
    output = options.output_path(file, document, flags)
    console.tell("Warning", document.inputs().unknown_stations)
    console.say(either.adopt(document.inputs()))
    _finish(document, output, [])


@click.command()
@click.argument("file", type=options.PATH)
@click.option(
    "--from", "table", type=options.PATH, help="The default is where the tasks came from."
)
@options.reading_flags
@options.output_flags
def update(file: Path, table: Path | None, **flags: Any) -> None:
    """Bring the tasks in FILE up to date from your own table. "alb-xl scenario restore" undoes it.

    Stations, rules, settings and scenarios stay. The flags say how to read the table.
    """
    overrides = {key: flags[key] for key in ("allowance", "allowance_of", "follow")}
    document = options.open_document(file, overrides, follows=False)
    if not document.is_ours:
        raise InputError(f'"{file}" has no alb-xl sheets to update. Solve it first.')
    output, inputs = options.output_path(file, document, flags), document.inputs()
    if table:
        given = {name: value for name, value in vars(options.choices_of(flags)).items() if value}
        reading = read_source(
            load(table), table.suffix, choices := source.choices_for(inputs, **given)
        )
        newer = source.Source(reading, reading.sheets, choices, table, flags["precedence"])
    else:
        newer = source.read_again(inputs)
    console.say(newer.reading.summary, error=True)
    console.tell("Warning", newer.reading.report.warnings)
    console.say("\n".join(job.update(inputs, newer).lines(most=100)) or "No task has changed.")
    _finish(document, output, [])


@click.command()
@click.argument("kind", type=click.Choice(list(reports.REPORTS)))
@click.argument("file", type=options.PATH)
@click.option(
    "--period",
    multiple=True,
    metavar="NAME=DEMAND",
    help="For a plan: once for each period, with --hours.",
)
@click.option("--orders", type=options.PATH, metavar="FILE", help="For a sequence: the units.")
@click.option("--buffers", metavar="N[,N...]", help="For a simulation: the places in each gap.")
@options.question_flags
@options.reading_flags
@options.output_flags
def report(
    kind: str,
    file: Path,
    period: tuple[str, ...],
    orders: Path | None,
    buffers: str | None,
    **flags: Any,
) -> None:
    """Add a sheet about the line and the balance in FILE.

    \b
    options     the shortest cycle time, and the cost, for each number of stations
    moves       the best answer for 0, 1, 2, ... moves from today's stations
    plan        takt, stations and moves for each period's demand
    board       a large Yamazumi whose tasks can be dragged
    stations    station sheets to print
    methods     the hand methods beside this balance
    diagram     the precedence diagram
    layout      a plan view of the stations and their tasks
    walks       a table of the walks between the locations, to fill in
    standard-work  each station's combination chart
    team        an empty skill matrix to fill in
    manning     who spends what share of the hour on which task
    sequence    the launch order of a mixed line with the least overload
    simulation  what the line really builds when its times vary
    """
    if kind == "manning":  # plan_manning has this name for the limit on machines
        flags["most_machines"] = flags["most_machines"] or flags["max_machines"]
    falls_short = False
    with console.progress() as progress:
        document = options.open_document(file, flags, progress, mans=kind == "manning" or None)
        output, inputs = options.output_path(file, document, flags), document.inputs()
        if demand := options.named_numbers(period, "--period"):
            if not inputs.settings.hours:
                raise InputError("--period needs the time available in each. Give --hours.")
            write_periods(
                inputs.book, [Period(*each, inputs.settings.hours) for each in demand.items()]
            )
        if buffers and kind == "simulation":
            rows = simulating.simulate(inputs, _places(buffers))
        elif orders and kind == "sequence":
            rows = sequencing.plan_sequence(inputs, precedence_file(orders)[0])
        elif kind == "manning":
            plan, rows = manning.plan(inputs)
            falls_short = bool(plan.missed)
        else:
            rows = reports.REPORTS[kind](inputs)
    _finish(document, output, rows)
    if falls_short:
        raise SystemExit(1)


def _places(text: str) -> int | list[int]:
    parts = [part.strip() for part in text.split(",")]
    if not all(part.isascii() and part.isdecimal() and len(part) < 10 for part in parts):
        raise InputError(f'--buffers takes whole numbers, as in "2" or "0,2,1", not "{text}".')
    return [*map(int, parts)] if len(parts) > 1 else int(text)


@click.group()
def scenario() -> None:
    """Keep balances under a name, compare them, and bring one back."""


@scenario.command()
@click.argument("file", type=options.PATH)
@click.argument("name")
@options.output_flags
def keep(file: Path, name: str, **flags: Any) -> None:
    """Keep the balance in FILE under NAME."""
    document = options.open_document(file, flags)
    _finish(
        document, options.output_path(file, document, flags), either.keep(document.inputs(), name)
    )


@scenario.command()
@click.argument("file", type=options.PATH)
def compare(file: Path) -> None:
    """Print the kept balances side by side."""
    book = options.open_document(file, {}).inputs().book
    if not scenarios.names(book):
        raise InputError('No scenario is kept yet. Keep one with "alb-xl scenario keep".')
    console.table(scenarios.comparison(book))


@scenario.command()
@click.argument("file", type=options.PATH)
@click.argument("name", required=False)
@options.output_flags
def restore(file: Path, name: str | None, **flags: Any) -> None:
    """Bring back the balance kept under NAME, or without a name undo the last change."""
    document = options.open_document(file, flags, follows=name is not None)
    book, output = document.inputs().book, options.output_path(file, document, flags)
    console.say(
        restoring.restore_previous(book)
        if name is None
        else restoring.restore_scenario(book, scenarios.find(book, name))
    )
    _finish(document, output, [])
