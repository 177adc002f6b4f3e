"""A station has at most so many kinds of machine. Manual work needs none."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from alb_xl.base.quantities import counted
from alb_xl.errors import Fault
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.rules.constraints import Kinds
from alb_xl.model.rules.rule import ColumnRule, Loosening, Station, name_key, spellings
from alb_xl.model.task import Task, cell_of

_MANUAL = """-|manual|manual work|manually|helper|hand|by hand|hand work|handwork|none|n/a|n.a.
|no machine|ayudante|a mano|ajudante|à mão|manuel|manuelle|à la main|manuell|von hand|handarbeit
|manuale|elle|el işi|tangan|手工|手作業|수작업"""
_NO_MACHINE = {"", *map(name_key, _MANUAL.split("|"))}
_BY_HAND = frozenset({"manual"})


# A slash or an ampersand is part of many names, such as "O/L" and "Pick & place". So are a decimal
# comma, and whatever is in brackets.
_BETWEEN_MACHINES = re.compile(r"(?:[;\n，、；]|(?<!\d),|,(?!\d)|(?<!\+)\+(?=\s*\w))(?![^(]*\))")


def _named_by(task: Task) -> list[str]:
    names = map(str.strip, _BETWEEN_MACHINES.split(task.machine)) if task.machine else ()
    return [name for name in names if name_key(name) not in _NO_MACHINE]


@lru_cache(maxsize=4096)
def skill_key(name: str) -> str:
    """Return what a machine is known by. All words for manual work have one key."""
    return "manual" if (key := name_key(name)) in _NO_MACHINE else key


@lru_cache(maxsize=4096)
def machine_keys(machine: str) -> frozenset[str]:
    """Return the names under which a skill matrix may list the machines of a cell."""
    return frozenset(map(skill_key, _BETWEEN_MACHINES.split(machine))) - {"manual"} or _BY_HAND


def machines_of(line: Line) -> dict[str, tuple[str, ...]]:
    """Return the kinds of machine of each task that needs any, each spelt as it first is."""
    needed = {task.id: names for task in line.tasks if (names := _named_by(task))}
    spelt = spellings(name for names in needed.values() for name in names)
    return {
        task: tuple(dict.fromkeys(map(spelt.__getitem__, kinds_of_task)))
        for task, kinds_of_task in needed.items()
    }


class Machines(ColumnRule):
    """A station holds at most so many kinds of machine."""

    field, header, since = "machine", "Machine", 2
    other_headers = """machines|machine type|machine name|machine used|type of machine|m/c|mc
    |m/c type|mc type|m/c name|equipment|tool|maquina|maquinas|tipo de maquina|equipo|equipamento
    |type de machine|maschine|maschinentyp|betriebsmittel|macchina|makine|makina|makine tipi|mesin
    |jenis mesin|机器|设备|機械|設備|기계|설비"""
    hint = 'The kind of machine or tool, or several with commas. Empty or "manual": none'
    needs_a_setting = True

    def is_in_use(self, question: Question) -> bool:
        return question.fewest_machines or question.max_machines is not None

    def read(self, text: str) -> str:
        return text

    def obstacles(self, line: Line, question: Question) -> Iterator[Fault]:
        machines = machines_of(line) if (most := question.max_machines) else {}
        for task in line.tasks:
            if (kinds := len(machines.get(task.id, ()))) > (most or 0):
                yield Fault(
                    f'task "{task.id}" alone needs {kinds} kinds of machine, and a station may '
                    f"have {most}. Split the task, or raise the limit.",
                    cell_of(task, self.field),
                )

    def loosenings(self, line: Line, question: Question) -> Iterator[Loosening]:
        if question.max_machines is not None:
            yield Loosening(
                Fraction(question.max_machines),
                Fraction(1),
                Fraction(len({kind for kinds in machines_of(line).values() for kind in kinds})),
                lambda most: replace(question, max_machines=int(most)),
                lambda most: f"{most} kinds of machine at a station",
            )

    def constraints(self, line: Line, question: Question) -> Iterator[Kinds]:
        if (most := question.max_machines) is not None:
            yield Kinds(
                machines_of(line),
                most,
                says=f"a station may have at most {counted(most, 'kind')} of machine",
                alert="Too many kinds of machine",
            )

    def breaches(
        self, line: Line, question: Question, stations: Sequence[Station]
    ) -> Iterator[Fault]:
        if (most := question.max_machines) is None:
            return
        for station, tasks, *_ in stations:
            kinds = {name_key(name) for task in tasks for name in _named_by(task)}
            if len(kinds) > most:
                yield Fault(
                    f"station {station} has {len(kinds)} kinds of machine, and may have {most}.",
                    cell_of(tasks[-1], "station"),
                )


def machine_list(counts: Mapping[str, int]) -> str:
    """Write a station's machines as in "2 × Overlock, SNLS"."""
    return ", ".join(f"{count} × {kind}" if count > 1 else kind for kind, count in counts.items())
