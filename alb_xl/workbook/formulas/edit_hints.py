"""The formulas that help with hand edits: where each task could go, and whether it moves."""

from itertools import islice

from alb_xl.balance.balance import Balance
from alb_xl.balance.hand_moves import HandMoves, TooManyChecksError
from alb_xl.balance.matching import positions_of
from alb_xl.model.line import station_name
from alb_xl.model.question import Question
from alb_xl.model.workbook_format import PREFIX
from alb_xl.workbook.formulas.band import Band, literal
from alb_xl.workbook.formulas.task_rows import TaskRows
from alb_xl.workbook.host import Formula

_MOST_PLACES = 4


class EditHints:
    """`band` has a row beside each of `task_rows`. The cell `stale` is above 0 after any edit."""

    def __init__(self, balance: Balance, task_rows: TaskRows, above: Band, stale: str) -> None:
        self._balance, self._task_rows, self._stale = balance, task_rows, stale
        self.band = above.below(["fits", "room", "moved", "move"], len(task_rows.tasks))
        self.shown: dict[str, dict[str, str]] = {"room": {}, "move": {}}  # by task id

    def fill_room(self, rules: Question) -> None:
        """Write the nearest stations that could take each task. An edit makes them unknown."""
        moves = HandMoves(self._balance, rules)
        for index, task in enumerate(self._task_rows.tasks):
            try:
                places = list(islice(moves.places_for(task), _MOST_PLACES + 1))
                words = ", ".join(map(self._balance.name_of, sorted(places[:_MOST_PLACES]))) or "-"
                words += ", …" if len(places) > _MOST_PLACES else ""
            except TooManyChecksError:
                words = "?"
            self.shown["room"][task.id] = words
            self.band.set("fits", index, words)
            text = f'IF({self._stale}>0,"?",{self.band.at("fits", index)})'
            self.band.set("room", index, Formula(text, words))

    def fill_moves(self) -> Formula:
        """Mark the tasks that move, and return their count."""
        balance, band, count = self._balance, self.band, 0
        position = positions_of(balance.origins)
        for index, task in enumerate(self._task_rows.tasks):
            here, home = self._task_rows.cell("station", task), task.station or 0
            words = f"from {station_name(balance.line.station_names, home)}" if home else "new"
            home = position.get(home, 0) if balance.origins else home
            is_marked = self._task_rows.station_of(task) not in (0, home)
            count += (moves := int(is_marked and bool(task.station)))
            marked = f"AND({here}>0,{here}<>{home})"
            band.set("moved", index, Formula(f"IF({marked},{int(bool(task.station))},0)", moves))
            self.shown["move"][task.id] = words * is_marked
            band.set(
                "move", index, Formula(f'IF({marked},{literal(words).text},"")', words * is_marked)
            )
        return Formula(f"SUM({band.span('moved')})", count)

    def in_table(self, column: str, name: str, row: str) -> Formula:
        """Return the hint for a task. `row` is a formula for its row's number within the table."""
        text = f'IFERROR(INDEX({PREFIX}hint_{column},MATCH({row},{PREFIX}checked,0))&"","")'
        return Formula(text, self.shown[column].get(name, ""))
