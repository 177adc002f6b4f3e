"""The tasks of a sub-assembly stay together where that costs nothing. No balance breaks this."""

from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.rules.rule import ColumnRule, spellings


def subassemblies_of(line: Line) -> dict[str, tuple[str, ...]]:
    """Return the sub-assembly of each task that has one, by task id."""
    spelt = spellings(task.subassembly for task in line.tasks)
    return {task.id: (spelt[task.subassembly],) for task in line.tasks if task.subassembly}


class Subassembly(ColumnRule):
    """Tasks of one sub-assembly may be kept at as few stations as can be."""

    field, header, since = "subassembly", "Sub-assembly", 2
    other_headers = """subassembly|subassemblies|sub-assemblies|subconjunto|subensamble
    |sous-ensemble|baugruppe|sottoassieme|alt montaj|sub rakitan|子装配
    |サブアセンブリ|서브 어셈블리"""
    hint = "A label. With its setting, each is spread over as few stations as can be"
    needs_a_setting = True

    def is_in_use(self, question: Question) -> bool:
        return question.keep_subassemblies

    def read(self, text: str) -> str:
        return text
