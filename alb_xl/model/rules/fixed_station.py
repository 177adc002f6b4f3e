"""A task stays on one station, or within a range of them."""

from collections.abc import Iterator, Sequence

from alb_xl.errors import Fault, UnclearError
from alb_xl.model.line import Line, station_name
from alb_xl.model.question import Question
from alb_xl.model.rules.constraints import Places
from alb_xl.model.rules.rule import ColumnRule, Station, breach, stations_in


class FixedStation(ColumnRule):
    """A task stays at one station, or within a run of them."""

    field, header = "fixed_station", "Fixed station"
    other_headers = """fixed stations|fixed|estacion fija|estacao fixa|poste fixe|feste station
    |stazione fissa|sabit istasyon|stasiun tetap|固定工位|固定ステーション|고정 스테이션"""
    hint = 'A station, or a range such as "2 to 4"'
    names_stations = True

    def read(self, text: str) -> tuple[int, int]:
        if stations := stations_in(text):
            return stations
        raise UnclearError(
            f'"{text}" is not a station or a range of them. Write "3" or "2 to 4", or put a list '
            'in a column "Allowed stations".'
        )

    def write(self, value: tuple[int, int] | None, station_names: Sequence[str] = ()) -> object:
        if value and value[0] == value[1] and not station_names:
            return value[0]
        return value and " to ".join(station_name(station_names, s) for s in dict.fromkeys(value))

    def constraints(self, line: Line, question: Question) -> Iterator[Places]:
        fixed = {task.id: task.fixed_station for task in line.tasks if task.fixed_station}
        yield Places(
            {name: range(int(first), int(last) + 1) for name, (first, last) in fixed.items()},
            says=lambda t: f"is fixed to station {self.write(t.fixed_station, line.station_names)}",
            field=self.field,
            alert="Not on its fixed station",
        )

    def breaches(
        self, line: Line, question: Question, stations: Sequence[Station]
    ) -> Iterator[Fault]:
        for name, tasks, today, _ in stations:
            for task in tasks:
                if (fixed := task.fixed_station) and not fixed[0] <= (today or 0) <= fixed[1]:
                    yield breach(task, f"is on station {name}, which is not its fixed station")
