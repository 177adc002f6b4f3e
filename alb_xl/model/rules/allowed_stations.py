"""A task goes to one of a list of stations, such as those with a hoist."""

import re
from collections.abc import Iterator, Sequence

from alb_xl.errors import Fault, UnclearError
from alb_xl.model.line import Line, station_name
from alb_xl.model.question import Question
from alb_xl.model.rules.constraints import Places
from alb_xl.model.rules.rule import EITHER, ColumnRule, Station, breach, runs_of, stations_in
from alb_xl.model.task_checks import MOST_STATIONS


class AllowedStations(ColumnRule):
    """A task may go only to the stations that it lists."""

    field, header, since = "allowed_stations", "Allowed stations", 2
    other_headers = """allowed station|permitted stations|eligible stations|estaciones permitidas
    |estacoes permitidas|postes autorises|erlaubte stationen|stazioni ammesse
    |izin verilen istasyonlar|stasiun yang diizinkan|允许工位|許可ステーション|허용 스테이션"""
    hint = 'The task goes to one of these, as in "1, 4, 6 to 8"'
    names_stations = True

    def read(self, text: str) -> list[int]:
        listed = re.sub(r"(?<=\d)\s+(?=[^\W\d_]*\d)", ",", EITHER.sub(",", text))
        stations: set[int] = set()
        for part in filter(str.strip, re.split("[,;/&，、]", listed)):
            first, last = stations_in(part.strip()) or (0, 0)
            if not 1 <= first <= last <= MOST_STATIONS:
                stations.clear()
                break
            stations.update(range(first, last + 1))
        if not stations:
            raise UnclearError(
                f'"{text}" is not a list of stations. Write it as text, as in "1, 4, 6 to 8".'
            )
        return sorted(stations)

    def write(self, value: Sequence[int], station_names: Sequence[str] = ()) -> object:
        runs = (dict.fromkeys(run) for run in runs_of(_in_order(value)))
        return ", ".join(" to ".join(station_name(station_names, s) for s in run) for run in runs)

    def constraints(self, line: Line, question: Question) -> Iterator[Places]:
        names = line.station_names
        yield Places(
            {t.id: _in_order(t.allowed_stations) for t in line.tasks if t.allowed_stations},
            says=lambda t: f"is allowed only on station {self.write(t.allowed_stations, names)}",
            field=self.field,
            alert="Not on an allowed station",
        )

    def breaches(
        self, line: Line, question: Question, stations: Sequence[Station]
    ) -> Iterator[Fault]:
        for name, tasks, today, _ in stations:
            for task in tasks:
                if task.allowed_stations and today not in task.allowed_stations:
                    yield breach(task, f"is on station {name}, where it is not allowed")


def _in_order(stations: Sequence[int]) -> list[int]:
    return sorted(set(map(int, stations)))
