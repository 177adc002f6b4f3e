"""The formulas that follow the task table, so that a hand edit shows at once without the add-in.

Calc has one row per task, in working order. The row finds its task in the table, compares it with
what was solved, and tests its rules. Precedence and groups are direct references between rows, so
recalculation grows with the line, and no id is ever used as a search pattern.
"""

import datetime as dt
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from alb_xl.balance import Balance
from alb_xl.line import Task, groups, time_of, value_index, working_order
from alb_xl.quantities import SECONDS_PER_UNIT, exact, plain
from alb_xl.workbook.format import PREFIX
from alb_xl.workbook.formulas.band import Band, table_column
from alb_xl.workbook.host import Formula
from alb_xl.workbook.inputs import Inputs

_COLUMNS = (
    "id",
    "row",
    "station",
    "time",
    "stack",
    "zone",
    "checked",
    "changed",
    "edited",
    "problem",
)
UNASSIGNED = "Unassigned"
BEYOND = "Past the last station on Balance: click Check"
_LATE = "A predecessor is on a later station"


def check_formula(task: str, predecessors: str | None, station: str) -> str:
    """The Check column, from its neighbours' headers.

    A row that is new, or whose predecessors were retyped, has no links on Calc. It falls back on
    searching its list for each id, which is slower.
    """
    ids, stations, here = table_column(task), table_column(station), table_column(station, True)

    def listed(text: str) -> str:
        return f'","&UPPER(SUBSTITUTE(SUBSTITUTE({text},";",",")," ",","))&","'

    overload = f"INDEX({PREFIX}overloads,{here})"
    fallback = f'IF({overload}="","OK",{overload})'
    if predecessors:
        named = f"ISNUMBER(FIND({listed(ids)},{listed(table_column(predecessors, True))}))"
        later = f'SUMPRODUCT({named}*({ids}<>"")*ISNUMBER({stations})*({stations}>{here}))'
        fallback = f'IF({later}>0,"{_LATE}",{fallback})'
    row = f"ROW()-ROW({PREFIX}tasks[[#Headers],[{ids.partition('[')[2].strip('[]')}]])"
    known = f"INDEX({PREFIX}problems,MATCH({row},{PREFIX}checked,0))"
    return (
        f'IF({table_column(task, True)}="","",IF(OR(N({here})<1,MOD(N({here}),1)>0),"{UNASSIGNED}",'
        f'IF({here}>ROWS({PREFIX}overloads),"{BEYOND}",IFERROR({known},{fallback}))))'
    )


class TaskRows:
    def __init__(self, inputs: Inputs, balance: Balance, above: Band) -> None:
        self._inputs, self._table, self._balance = inputs, inputs.table, balance
        self._line = line = balance.line
        self.tasks = sorted(working_order(line), key=self.station_of)
        self._index = {task.id: index for index, task in enumerate(self.tasks)}
        self._rows = dict(zip((task.id for task in line.tasks), inputs.reading.rows, strict=True))
        table = inputs.table
        rules = [
            column for role, column in table.rules.items() if role not in ("station", "value_class")
        ]
        self._watched = [*table.predecessors, *table.successors, *rules]
        kept = [f"was {column}" for column in (*self._watched, *table.times.values())]
        self.band = above.below(
            [*_COLUMNS, *kept, *(f"model {m}" for m in line.mix)], len(self.tasks)
        )
        self._groups = {
            (r, label): tasks
            for r in ("together", "apart")
            for label, tasks in groups(line, r).items()
        }
        links = sum(len(task.predecessors) for task in line.tasks) + sum(
            map(len, self._groups.values())
        )
        self.links = self.band.below(["station", "id"], links)
        self._linked = 0
        self.problems: dict[str, str] = {}

    def station_of(self, task: Task) -> int:
        return self._balance.assignment.get(task.id, 0)

    def column(self, column: int) -> str:
        return table_column(str(self._table.grid.raw(self._table.top, column)))

    @property
    def plain_times(self) -> bool:
        """Whether the Time column can simply be summed, new rows included."""
        table = self._table
        if "" not in table.times:
            return False
        cells = (table.grid.value(row, table.times[""]) for row in self._rows.values())
        return not self._inputs.reading.clock_rows and all(
            isinstance(v, int | float) for v in cells
        )

    def fill(self, overloads: Sequence[str]) -> None:
        """`overloads` is what each station's own check says."""
        spans = {
            key: self._link([task.id for task in tasks]) for key, tasks in self._groups.items()
        }
        self._sharing = {
            key: Counter(map(self.station_of, tasks)) for key, tasks in self._groups.items()
        }
        self._zones = list(dict.fromkeys(task.zone for task in self.tasks if task.zone))
        self._zones_at = Counter(
            s for s, _ in {(self.station_of(t), t.zone) for t in self.tasks if t.zone}
        )
        for index, task in enumerate(self.tasks):
            self._follow(index, task)
            tests = list(self._tests(index, task, spans))
            here, station = self.band.at("station", index), self.station_of(task)
            overload = f"INDEX({PREFIX}overloads,{here})"
            text = "".join(f"IF({test},{message.text}," for test, _, message in tests)
            text += f'IF({overload}="","OK",{overload})' + ")" * len(tests)
            broken = [str(message.value) for _, fails, message in tests if fails]
            problem = next(iter(broken), overloads[station - 1] or "OK") if station else UNASSIGNED
            self.problems[task.id] = problem
            text = f'IF(OR({here}<1,{here}>ROWS({PREFIX}overloads)),"{UNASSIGNED}",{text})'
            self.band.set("problem", index, Formula(text, problem))

    def _follow(self, index: int, task: Task) -> None:
        """Find the task's row, and read its station and time from there."""
        band, table, grid = self.band, self._table, self._table.grid
        sheet_row, station = self._rows[task.id], self.station_of(task)
        place, ids = sheet_row - table.top, self.column(table.id)
        name, row, here = (band.at(column, index) for column in ("id", "row", "station"))

        def put(column: str, text: str, value: float | Fraction) -> None:
            band.set(column, index, Formula(text, value))

        band.set("id", index, grid.raw(sheet_row, table.id))
        search = f"SUMPRODUCT(MAX(EXACT({ids},{name})*(ROW({ids})-MIN(ROW({ids}))+1)))"
        put("row", f"IF(IFERROR(EXACT(INDEX({ids},{place}),{name}),FALSE),{place},{search})", place)
        put(
            "station",
            f"IF({row}=0,0,N(INDEX({self.column(table.rules['station'])},{row})))",
            station,
        )
        time = time_of(self._line, task)
        put("time", f"IF({row}=0,0,{self._time(index, task)})", time)
        kind = value_index(task)
        put("stack", f"3*{here}+{kind}", 3 * station + kind)
        band.set("zone", index, self._zones.index(task.zone) + 1 if task.zone else 0)
        same = ["TRUE"]
        for column in self._watched:
            band.set(f"was {column}", index, grid.raw(sheet_row, column))
            same.append(
                f"EXACT(INDEX({self.column(column)},{row}),{band.at(f'was {column}', index)})"
            )
        put("checked", f"IF({row}=0,0,IF(AND({','.join(same)}),{row},0))", place)
        tolerance = 0.001 if sheet_row in self._inputs.reading.clock_rows else float(time) / 10**9
        retimed = f"ABS({band.at('time', index)}-{plain(time)!r})>{tolerance:.3G}"
        moved = f",{row}<>{place}" if self._inputs.values["in_order"] else ""
        put("changed", f"IF(OR({band.at('checked', index)}=0,{retimed}{moved}),1,0)", 0)
        put("edited", f"IF({here}={station},0,1)", 0)

    def _time(self, index: int, task: Task) -> str:
        """The task's time. A clock cell is scaled, and "32 sec" counts until it is retyped."""
        band, line, sheet_row = self.band, self._line, self._rows[task.id]
        row, terms = band.at("row", index), []
        for model, column in self._table.times.items():
            cell, typed = (
                f"INDEX({self.column(column)},{row})",
                self._table.grid.raw(sheet_row, column),
            )
            time, term = time_of(line, task, model or None), f"N({cell})"
            if isinstance(typed, str):
                band.set(f"was {column}", index, typed)
                term = f"IF(EXACT({cell},{band.at(f'was {column}', index)}),{plain(time)!r},{term})"
            elif sheet_row in self._inputs.reading.clock_rows and _is_fraction_of_day(typed, time):
                term += f"*{plain(86400 / SECONDS_PER_UNIT[line.unit])!r}"
            if model:
                band.set(f"model {model}", index, Formula(f"IF({row}=0,0,{term})", plain(time)))
                share = exact(line.mix[model]) / sum(map(exact, line.mix.values()))
                term = f"{band.at(f'model {model}', index)}*{plain(share)!r}"
            terms.append(term)
        return "+".join(terms)

    def _link(self, ids: Sequence[str]) -> tuple[str, str]:
        """Gather these tasks' stations and ids into ranges."""
        first = self._linked
        for name in ids:
            index = self._index[name]
            station = Formula(self.band.at("station", index), self.station_of(self.tasks[index]))
            self.links.set("station", self._linked, station)
            self.links.set("id", self._linked, name)
            self._linked += 1
        return self.links.span("station", first, len(ids)), self.links.span("id", first, len(ids))

    def _tests(
        self, index: int, task: Task, spans: dict[tuple[str, str], tuple[str, str]]
    ) -> Iterator[tuple[str, bool, Formula]]:
        """For each rule: the test for a breach, whether it is broken now, and the message."""
        here, station = self.band.at("station", index), self.station_of(task)

        def say(message: str) -> Formula:
            return Formula(f'"{message}"', message)

        if task.predecessors:
            stations, ids = self._link(task.predecessors)
            latest = max(task.predecessors, key=lambda name: self._balance.assignment.get(name, 0))
            who = f"INDEX({ids},MATCH(MAX({stations}),{stations},0))"
            message = Formula(
                f'"Predecessor "&{who}&" is on a later station"',
                f"Predecessor {latest} is on a later station",
            )
            yield (
                f"MAX({stations})>{here}",
                self._balance.assignment.get(latest, 0) > station,
                message,
            )
        if task.fixed_station:
            first, last = task.fixed_station
            yield (
                f"OR({here}<{first},{here}>{last})",
                not first <= station <= last,
                say("Not on its fixed station"),
            )
        for label in task.together:
            key = "together", label
            size = len(self._groups[key])
            yield (
                f"COUNTIF({spans[key][0]},{here})<{size}",
                self._sharing[key][station] < size,
                say("Split from its Together group"),
            )
        for label in task.apart:
            key = "apart", label
            yield (
                f"COUNTIF({spans[key][0]},{here})>1",
                self._sharing[key][station] > 1,
                say("With another task of its Apart group"),
            )
        if task.zone:
            zones, own = self.band.span("zone"), self.band.at("zone", index)
            others = f'COUNTIFS({self.band.span("station")},{here},{zones},">0",{zones},"<>"&{own})'
            yield f"{others}>0", self._zones_at[station] > 1, say("With a task of another zone")


def _is_fraction_of_day(typed: object, time: object) -> bool:
    """In a row with a clock cell, another model's time may still be a plain number."""
    return isinstance(typed, dt.time | dt.timedelta | dt.datetime) or (
        bool(typed) and typed != time
    )
