"""alb-xl solve."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from alb_xl.base.clock import Clock
from alb_xl.cli import console, options
from alb_xl.errors import Fault, InputError
from alb_xl.model.question import Question
from alb_xl.solve import answer
from alb_xl.workbook.files.document import Document
from alb_xl.workbook.inputs import question_of_settings
from alb_xl.workbook.jobs import job


@click.command()
@click.argument("file", type=options.PATH)
@options.question_flags
@options.reading_flags
@options.output_flags
@click.option(
    "--json", "as_json", is_flag=True, help="Print JSON alone. Writes a workbook only if asked."
)
@click.option(
    "--export-model", type=options.PATH, metavar="FILE.lp", help="Also write the integer model."
)
@click.option("--keep-edits", is_flag=True, help="Solve around the tasks that were placed by hand.")
def solve(
    file: Path, as_json: bool, export_model: Path | None, keep_edits: bool, **flags: Any
) -> None:
    """Balance the line in FILE.

    FILE is an alb-xl workbook, any other table (.xlsx, .xlsm, .xls, .ods, .csv, .tsv, .txt), or an
    .alb or .IN2 file. Flags override its settings.
    """
    with console.progress() as progress:
        document = options.open_document(file, flags, progress, mans=False)
        question, ours = _question(document), document.is_ours
        wanted = not as_json or flags["output"] or flags["in_place"]
        output = options.output_path(file, document, flags) if wanted else None
        if export_model:
            _export(document, question, export_model)
        if keep_edits:
            console.tell("Warning", document.inputs().unknown_stations)
        clock = Clock.start(question.time_limit, progress)
        if output:
            result = job.solve(document.inputs(), around_edits=keep_edits)
        elif ours or keep_edits:
            result, _ = job.find(document.inputs(), clock, around_edits=keep_edits)
        else:
            result = answer.solve(document.reading.line, question, clock)
        if output and not ours:
            document.inputs().book.reveal("loads")
    shortfall = question_of_settings.shortfall(document.settings, result.balance)
    result = replace(result, remarks=(*shortfall, *result.remarks))
    console.tell("Note", [Fault(note) for note in result.notes])
    if output:
        document.save(output)
    if as_json:
        click.echo(json.dumps(result.to_dict()))
        return
    console.summary(result)
    console.say(f"\nWrote {output}")


def _question(document: Document) -> Question:
    if document.is_ours:
        return document.inputs().question
    if document.settings.question == 1 and document.settings.asked_cycle_time is None:
        raise InputError(
            "Say what to solve for: --cycle-time C or --demand with --hours (fewest stations), "
            "--stations M (shortest cycle time), or --cycle-range and --station-range "
            "(least idle time)."
        )
    return question_of_settings.question_of(document.settings)


def _export(document: Document, question: Question, path: Path) -> None:
    from alb_xl.solve.export import export_model

    if path.suffix.lower() != ".lp":
        raise InputError(f'The model is written as an .lp file, so "{path}" must end in .lp.')
    export_model(document.reading.line, question, path)
