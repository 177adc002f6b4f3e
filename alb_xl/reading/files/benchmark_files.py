"""The research formats .IN2 (Scholl) and .alb (Otto, Otto and Scholl)."""

import re
from collections import defaultdict
from dataclasses import replace

from alb_xl.base.quantities import plain
from alb_xl.errors import Cell, Fault, InputError, UnclearError
from alb_xl.model.line import Line, Pairs
from alb_xl.model.rules import COLUMNS
from alb_xl.model.task import Origin, Task
from alb_xl.model.task_checks import MOST_TASKS, TOO_MANY_TASKS
from alb_xl.reading.cells.times import parse_number
from alb_xl.reading.reader import Reading
from alb_xl.reading.report import Report

Lines = list[tuple[int, str]]

_SETUPS = ("setup times forward", "setup times backward")


def _fault(number: int, message: str) -> InputError:
    return InputError(Fault(f"line {number}: {message}"))


def _lines(text: str) -> Lines:
    return [
        (number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()
    ]


def _number(number: int, text: str) -> float:
    try:
        return plain(parse_number(text[:100], "."))
    except (UnclearError, OverflowError, ZeroDivisionError) as problem:
        raise _fault(number, str(problem)) from None


def _line(times: list[tuple[int, str, str]], pairs: Lines, unit: str | None) -> Line:
    if len(times) > MOST_TASKS:
        raise InputError(Fault(TOO_MANY_TASKS))
    ids = {name for _, name, _ in times}
    predecessors = defaultdict(list)
    for number, text in pairs:
        pair = re.split(r"\s*[,;]\s*|\s+", text)
        if len(pair) != 2 or not ids.issuperset(pair):
            raise _fault(number, f'"{text}" is not a pair of known tasks. Write it as "1,2".')
        predecessors[pair[1]].append(pair[0])
    return Line(
        [
            Task(
                name,
                _number(number, time),
                predecessors[name],
                origin=Origin({"id": Cell("", number, 1)}),
            )
            for number, name, time in times
        ],
        unit=unit or "s",
    )


def _report(kind: str, unit: str | None) -> Report:
    place = f" from a file in the {kind} format"
    return Report(place=place, unit_assumed=not unit, precedence_from=["its pairs"])


def is_in2(text: str) -> bool:
    """Say whether a text has a count, then numbers on lines of their own, and then pairs."""
    return bool(
        re.match(r"\s*\d+[ \t]*\n(\s*[\d.]+[ \t]*\n)+\s*-?\d+ ?[, ] ?-?\d+[ \t]*(\n|$)", text)
    )


def read_in2(text: str, unit: str | None) -> Reading:
    """Read Scholl's format: the task count, one time per line, and pairs up to -1,-1. Notes may
    follow.
    """
    lines, report = _lines(text), _report(".IN2", unit)
    if not lines or not re.fullmatch(r"[0-9]{1,9}", lines[0][1]):
        raise _fault(1, "an .IN2 file starts with the number of tasks. Add it.")
    count = int(lines[0][1])
    times, rest = lines[1 : count + 1], lines[count + 1 :]
    if len(times) < count or any(re.fullmatch(r"-?\d+\s*,\s*-?\d+", time) for _, time in times):
        raise _fault(1, f"the file announces {count} tasks, but has fewer times. Correct it.")
    end = next((i for i, (_, line) in enumerate(rest) if re.match(r"-1\s*[,; ]\s*-1", line)), None)
    if end is None:
        report.warn(None, "the pairs do not end with -1,-1. Check that the file is whole.")
    tasks = [(number, str(index), time) for index, (number, time) in enumerate(times, 1)]
    return Reading(_line(tasks, rest[:end], unit), report)


def read_alb(text: str, unit: str | None) -> Reading:
    """Read Otto's format: sections under tags such as <task times>, up to <end>."""
    sections: dict[str, Lines] = {}
    current: Lines = []
    report = _report(".alb", unit)
    for number, line in _lines(text):
        if tag := re.fullmatch(r"<(.*)>", line):
            current = sections.setdefault(" ".join(tag[1].lower().split()), [])
        else:
            current.append((number, line))
    for needed in ("task times", "end"):
        if needed not in sections:
            raise InputError(
                f"The file has no <{needed}> section. Check that it is a whole .alb file."
            )

    def single(name: str) -> float | None:
        return _number(*sections[name][0]) if sections.get(name) else None

    times = []
    for number, line in sections["task times"]:
        if len(parts := re.split(r"[\s:;]+", line)) != 2:
            raise _fault(number, f'"{line}" is not a task and its time. Write it as "1 25".')
        times.append((number, parts[0], parts[1]))
    if single("number of tasks") not in (None, len(times)):
        raise InputError(
            f"<number of tasks> is not the {len(times)} that <task times> lists. Correct it."
        )
    known = ("number of tasks", "cycle time", "number of stations", "order strength", "task times")
    for name in sections.keys() - {
        *known,
        "precedence relations",
        "task directions",
        "end",
        *_SETUPS,
    }:
        report.warn(None, f"the section <{name}> was passed over.")
    line_read, stations = (
        _line(times, sections.get("precedence relations", []), unit),
        single("number of stations"),
    )
    line_read = _with_sides(line_read, sections.get("task directions", []))
    forward, back = (_setups(line_read, sections.get(name, [])) for name in _SETUPS)
    line_read = replace(line_read, setups=forward, return_setups=back)
    return Reading(
        line_read, report, cycle_time=single("cycle time"), stations=int(stations or 0) or None
    )


def _setups(line: Line, entries: Lines) -> Pairs:
    times, ids = {}, {task.id for task in line.tasks}
    for number, text in entries:
        *pair, time = re.split(r"[\s:;,]+", text)
        if len(pair) != 2 or not ids.issuperset(pair) or time.startswith("-"):
            raise _fault(number, f'"{text}" is not two tasks and a set-up. Write it as "1,2:5".')
        times[pair[0], pair[1]] = (
            int(time) if time.isdecimal() and len(time) < 10 else _number(number, time)
        )
    return times


def _with_sides(line: Line, directions: Lines) -> Line:
    sides, ids = {}, {task.id for task in line.tasks}
    for number, text in directions:
        name, *side = re.split(r"[\s:;,]+", text)
        if name not in ids:
            raise _fault(number, f'"{text}" is not a task and its side. Write it as "1 L".')
        try:
            sides[name] = COLUMNS["side"].read(" ".join(side))
        except UnclearError as problem:
            raise _fault(number, str(problem)) from None
    return replace(line, tasks=[replace(task, side=sides.get(task.id, "")) for task in line.tasks])
