"""The commands that look after the add-in. xlwings is imported only once one of them runs."""

from pathlib import Path

import click

from alb_xl.cli import console, options
from alb_xl.errors import InputError
from alb_xl.workbook.files.saving import save


@click.group()
def addin() -> None:
    """Install, remove or build the Excel add-in."""


@addin.command()
def install() -> None:
    """Build the add-in for this Python, and put it where Excel loads it."""
    from alb_xl.excel import install as installing

    installing.install(installing.Locations.here(), console.say)


@addin.command()
def remove() -> None:
    """Take out all that was installed."""
    from alb_xl.excel import install as installing

    installing.remove(installing.Locations.here(), console.say)


@addin.command()
@click.argument("file", type=options.PATH)
def build(file: Path) -> None:
    """Write the add-in to FILE without installing it."""
    from alb_xl.excel.build import build_addin

    if file.suffix.lower() != ".xlam":
        raise InputError(f'An add-in ends in .xlam, and "{file}" does not.')
    save(file, build_addin())
    console.say(f"Wrote {file}")


@click.command()
@click.option("--excel", is_flag=True, help="Also open the examples in Excel, and press Solve.")
@click.option("--report", type=options.PATH, help="Write a text file to send with a bug report.")
def doctor(excel: bool, report: Path | None) -> None:
    """Check the installation, and say how to mend it."""
    from alb_xl.excel.doctor import examine, write_report

    findings = []
    for finding in examine(with_excel=excel):
        console.say(str(finding))
        findings.append(finding)
    if report:
        write_report(findings, report)
        console.say(f"Wrote {report}")
    if any(finding.fix for finding in findings):
        raise click.exceptions.Exit(1)
