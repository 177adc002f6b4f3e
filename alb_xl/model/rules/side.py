"""On a two-sided line, a task may need the left or the right of the product."""

from collections.abc import Sequence

from alb_xl.errors import UnclearError
from alb_xl.model.question import Question
from alb_xl.model.rules.rule import ColumnRule, name_key
from alb_xl.model.settings import TWO_SIDED

# A lone E or D is left out of the other languages: in Portuguese, E is the left.
_WORDS = {
    "left": """l|lh|lhs|left|left side|left hand|izquierda|izquierdo|esquerda|esquerdo|gauche|links
    |sinistra|sinistro|sol|kiri|左|左側|左侧|왼쪽|좌""",
    "right": """r|rh|rhs|right|right side|right hand|derecha|derecho|direita|direito|droite|droit
    |rechts|destra|destro|sağ|sag|kanan|右|右側|右侧|오른쪽|우""",
    "": """e|either|either side|any|any side|l/r|r/l|l or r|left or right|cualquiera|indistinto
    |qualquer|indifférent|egal|beliebig|indifferente|farketmez|bebas|任意|どちらでも|무관""",
}
_SIDES = {name_key(word): side for side, words in _WORDS.items() for word in words.split("|")}


class Side(ColumnRule):
    """The two-sided layout itself keeps and checks this rule."""

    field, header, since = "side", "Side", 2
    other_headers = "work side|l/r|l/r/e|lado|cote|seite|lato|taraf|sisi|左右|작업 방향"
    hint = "On a two-sided line: L, R, or E or empty for either"
    needs_a_setting, is_needed_in_use = True, False

    def is_in_use(self, question: Question) -> bool:
        return question.layout == TWO_SIDED

    def read(self, text: str) -> str:
        if name_key(text) not in _SIDES:
            raise UnclearError(
                f'"{text}" is not a side. Write L, R, or E for either. Work that takes both '
                "operators is two tasks."
            )
        return _SIDES[name_key(text)]

    def write(self, value: str, station_names: Sequence[str] = ()) -> object:
        return value[:1].upper() or "E"
