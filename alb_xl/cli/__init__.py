"""The command line."""

import atexit
import gc
from typing import Any

import click

from alb_xl.cli import installing, solving, workbooks
from alb_xl.cli.console import fail
from alb_xl.errors import AlbError


class _Commands(click.Group):
    def invoke(self, context: click.Context) -> Any:
        try:
            return super().invoke(context)
        except AlbError as error:
            context.exit(fail(error))


@click.group(
    cls=_Commands,
    commands=[
        solving.solve,
        workbooks.new,
        workbooks.check,
        workbooks.adopt,
        workbooks.update,
        workbooks.report,
        workbooks.scenario,
        installing.addin,
        installing.doctor,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="alb-xl")
def main() -> None:
    """Balance assembly lines, and prove the answer.

    Exit status: 0 for a balance, 1 if none exists or none was found in time, 2 for bad input.
    """
    # A long line makes millions of small objects, and none is garbage until the command ends.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
