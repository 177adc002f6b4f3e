"""Each sheet at a usual size and at ten times that: the whole command's time and peak memory."""

import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.processes import COMMAND_LINE, usage_of

_SIZES = 70, 700
_SOLVE = "--cycle-time 120 --time-limit 2"
# Each line's columns beside the task and its predecessors, and how it is solved.
_LINES = {
    "mixed": (("Time Eco", "Time Pro", "Option", "Take rate"), f"{_SOLVE} --mix Eco=3 --mix Pro=2"),
    "cell": (("Time", "Location", "Machine time"), f"{_SOLVE} --walking-speed 1.1"),
    "sewing": (("Time", "Machine"), _SOLVE),
}
# Each sheet's line, and the command that writes it.
_SHEETS = {
    "Board": ("mixed", "report board"),
    "Mends": ("mixed", "check --cycle-time 112"),
    "Station sheets": ("mixed", "report stations"),
    "Sequence": ("mixed", "report sequence --time-limit 2 --launch-units {units}"),
    "Simulation": ("mixed", "report simulation --time-limit 2 --variation 15%"),
    "Standard work": ("cell", "report standard-work"),
    "Manning": ("sewing", "report manning --time-limit 2 --operators {operators} --most-tasks 6"),
}


def _write_table(path: Path, headers: tuple[str, ...], count: int) -> None:
    rng, rows = random.Random(count), [["Task", "Description", "Predecessors", *headers]]
    for task in range(1, count + 1):
        seconds, is_optional = rng.randint(5, 40), task % 10 == 0
        cells = {
            "Time": seconds,
            "Time Eco": seconds,
            "Time Pro": seconds + rng.randint(0, 6),
            "Option": f"Extra {task % 4}" if is_optional else "",
            "Take rate": "30%" if is_optional else "",
            "Location": task // 4,
            "Machine time": 30 if is_optional else "",
            "Machine": rng.choice(("Lockstitch", "Overlock", "Press")),
        }
        before = f"T{rng.randint(max(1, task - 8), task - 1)}" if task > 1 else ""
        description = f"Fit part {task} and check that it is seated"
        rows.append([f"T{task}", description, before, *(str(cells[h]) for h in headers)])
    path.write_text("\n".join(map(",".join, rows)))


def _measured(command: str, source: Path, output: Path) -> str:
    output.unlink(missing_ok=True)
    usage = usage_of(COMMAND_LINE, *command.split(), source, "-o", output)
    return str(usage) if output.exists() else f"No answer, after {usage.seconds:.1f} s"


def table() -> Iterator[str]:
    yield f"| Sheet | {' | '.join(f'{count} tasks' for count in _SIZES)} |\n| --- | --- | --- |"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for line, (headers, flags) in _LINES.items():
            for count in _SIZES:
                _write_table(folder / "line.csv", headers, count)
                solved = folder / f"{line}-{count}.xlsx"
                _measured(f"solve {flags} --no-follow", folder / "line.csv", solved)
        for sheet, (line, command) in _SHEETS.items():
            figures = (
                _measured(
                    command.format(units=2 * count, operators=count // 4),
                    folder / f"{line}-{count}.xlsx",
                    folder / "out.xlsx",
                )
                for count in _SIZES
            )
            yield f"| {sheet} | {' | '.join(figures)} |"
