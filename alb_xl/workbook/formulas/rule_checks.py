"""The live test of each constraint. Its tasks are gathered into rows of Calc that can be summed."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from alb_xl.base.quantities import CELL_PRECISION, plain
from alb_xl.model.rules.constraints import Bundle, Capacity, Constraint, Kinds, Places
from alb_xl.model.rules.rule import runs_of
from alb_xl.workbook.formulas.band import SLACK, Band, literal
from alb_xl.workbook.host import Formula


class Test(NamedTuple):
    """A formula that is true of a breach, whether it is true now, and the message."""

    text: str
    fails: bool
    message: Formula


def first_failure(tests: Sequence[Test], otherwise: Formula) -> Formula:
    """Return the formula that gives the message of the first test that fails."""
    text = "".join(f"IF({test.text},{test.message.text}," for test in tests)
    failed = (test.message.value for test in tests if test.fails)
    return Formula(text + otherwise.text + ")" * len(tests), next(failed, otherwise.value))


def _entries_of(constraint: Constraint) -> list[tuple[str, Any]]:
    """List each task with its weight, or once with each of its labels."""
    if isinstance(constraint, Kinds):
        return [(name, label) for name, labels in constraint.tasks.items() for label in labels]
    return list(constraint.tasks.items())


class Whereabouts(NamedTuple):
    """The number of each task's station or bar by its id, and the cell that holds that."""

    now: Mapping[str, int]
    cell: Callable[[str], str]


def _is_for_operators(constraint: Constraint) -> bool:
    return isinstance(constraint, Capacity) and constraint.per_operator


class RuleChecks:
    """The tests of a line's constraints: by bar if one is for each operator, or else by station."""

    def __init__(
        self,
        constraints: Sequence[Constraint],
        stations: Whereabouts,
        bars: Whereabouts,
        above: Band,
        own_time: Callable[[str, str], Formula] | None = None,
    ) -> None:
        """With a team, `own_time` gives a task's time for a model at its station."""
        self._stations, self._own_time = stations.now, own_time
        summed: list[Constraint] = [
            each for each in constraints if isinstance(each, Bundle | Capacity | Kinds)
        ]
        self._entries = {constraint: _entries_of(constraint) for constraint in summed}
        height = sum(map(len, self._entries.values()))
        self.band = above.below(["station", "weight", "label"], height)
        self._first_row: dict[Constraint, int] = {}
        self._totals: dict[Constraint, dict[int, Fraction]] = {}
        row = 0
        for constraint in summed:
            self._gather(constraint, row, bars if _is_for_operators(constraint) else stations)
            row += len(self._entries[constraint])
        # A setting's constraint is tested once for each station, and any other for each task.
        self._of_stations = [each for each in summed if isinstance(each.says, str)]
        self._of_task = defaultdict(list)
        for constraint in constraints:
            for name in () if isinstance(constraint.says, str) else constraint.tasks:
                self._of_task[name].append(constraint)

    def _gather(self, constraint: Constraint, first: int, places: Whereabouts) -> None:
        """Tasks of one label at one station weigh 1 together, so their sum counts the labels."""
        band, totals = self.band, defaultdict[int, Fraction](Fraction)
        self._first_row[constraint], self._totals[constraint] = first, totals
        entries = self._entries[constraint]
        numbers = {label: n for n, label in enumerate(dict.fromkeys(entry for _, entry in entries))}
        alike = Counter((places.now.get(name, 0), entry) for name, entry in entries)
        stations, labels = self._span(constraint, "station"), self._span(constraint, "label")
        for row, (name, entry) in enumerate(entries, first):
            station = places.now.get(name, 0)
            band.set("station", row, Formula(places.cell(name), station))
            weight = entry if isinstance(constraint, Capacity) else Fraction(1)
            band.set("weight", row, weight)
            model = constraint.model if isinstance(constraint, Capacity) else None
            if self._own_time and model is not None:
                band.set("weight", row, time := self._own_time(name, model))
                weight = Fraction(time.value)
            if isinstance(constraint, Kinds):
                weight /= alike[station, entry]
                same = f"{stations},{band.at('station', row)},{labels},{numbers[entry]}"
                band.set("label", row, numbers[entry])
                band.set("weight", row, Formula(f"1/COUNTIFS({same})", weight))
            totals[station] += weight

    def _span(self, constraint: Constraint, column: str) -> str:
        return self.band.span(column, self._first_row[constraint], len(self._entries[constraint]))

    def total(self, constraint: Constraint, here: str, station: int) -> Formula:
        """Return a station's sum of weights, or its count of labels or of a bundle's tasks."""
        text = (
            f"SUMIFS({self._span(constraint, 'weight')},{self._span(constraint, 'station')},{here})"
        )
        return Formula(text, self._totals[constraint].get(station, Fraction()))

    @property
    def limits(self) -> list[Capacity]:
        """Those that a setting puts on a column."""
        return [c for c in self._of_stations if isinstance(c, Capacity) and not c.per_operator]

    def of_station(self, station: int) -> Iterator[Test]:
        """Yield the tests of the settings that limit a whole station."""
        for constraint in self._of_stations:
            if not _is_for_operators(constraint):
                yield self._test(constraint, str(station), station, 1)

    def of_bar(self, bar: int, crew: int) -> Iterator[Test]:
        """Yield the tests of the settings that limit each operator."""
        for constraint in filter(_is_for_operators, self._of_stations):
            yield self._test(constraint, str(bar), bar, crew)

    def of_task(self, name: str, here: str) -> Iterator[Test]:
        """Yield the tests of a task's own cells. Its station is in the cell `here`."""
        station = self._stations.get(name, 0)
        for constraint in self._of_task[name]:
            if isinstance(constraint, Places):
                allowed = constraint.tasks[name]
                inside = ",".join(f"AND({here}>={a},{here}<={b})" for a, b in runs_of(allowed))
                yield Test(
                    f"NOT(OR({inside or 'FALSE'}))",
                    station not in allowed,
                    literal(constraint.alert),
                )
            else:
                yield self._test(constraint, here, station, 1)

    def _test(self, constraint: Constraint, here: str, station: int, crew: int) -> Test:
        text, total = self.total(constraint, here, station)
        alert = literal(constraint.alert)
        if not isinstance(constraint, Capacity | Kinds):
            return Test(f"{text}<{len(constraint.tasks)}", total != len(constraint.tasks), alert)
        most = Fraction(constraint.most) * crew
        return Test(
            f"{text}>{plain(most)!r}*{SLACK}", Fraction(total) > most * CELL_PRECISION, alert
        )
