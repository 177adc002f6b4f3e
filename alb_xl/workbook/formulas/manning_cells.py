"""The live formulas of the Manning sheet. Their working cells are unseen, right of the tables."""

import math
from collections import Counter

from alb_xl.base.quantities import SECONDS_PER_UNIT, plain, show
from alb_xl.errors import Cell
from alb_xl.model.line import work_of
from alb_xl.model.operators import MOST_PEOPLE
from alb_xl.model.rules.machines import machines_of
from alb_xl.studies.manning.plan import Manning, pieces_an_hour
from alb_xl.workbook.formulas.band import Band, literal
from alb_xl.workbook.formulas.rule_checks import Test, first_failure
from alb_xl.workbook.host import Formula

# Each with its number format.
FIGURES = {
    "Output per hour": "#,##0.00",
    "Target per hour": "#,##0.00",
    "Bottleneck": "General",
    "Pitch time": "0.000",
    "Theoretical manning": "0.00",
    "Actual manning": "0",
    "Efficiency": "0.0%",
    "Work content": "General",
}
TASKS = (
    *("Task", "Time", "Theoretical manning", "Actual manning", "Capacity per hour"),
    *("Description", "Machine"),
)
SHARES = (
    *("Operator", "Task", "Share of the hour", "Minutes an hour", "Pieces per hour"),
    *("Description", "Check"),
)
_WORKING = ("row", "first", "person", "is first", "was", "name", "whole hour", "place", "load")
_SPARE_ROWS, _MOST_KINDS = 3, 60
_TIGHT, _TOO_MUCH = 0.97, 1.0001  # loads


class ManningCells:
    """A task's row has each person's rate, and a share's row its task, person and machines.

    Operators who are alike have one rate, and may have any name.
    """

    def __init__(
        self, manning: Manning, figures: Cell, tasks: Cell, shares: Cell, least_rows: int
    ) -> None:
        self._manning, self._line, self._figures = manning, manning.line, figures
        self._needs = machines_of(manning.line)
        kinds = dict.fromkeys(kind for needed in self._needs.values() for kind in needed)
        self._kinds = list(kinds)[:_MOST_KINDS]
        self._people = manning.team if manning.is_of_a_team else manning.team[:1]
        self._uses = [f"kind {number}" for number in range(len(self._kinds))]
        self._rates = [f"rate {number}" for number in range(len(self._people))]
        self.tasks = Band(
            tasks, [*TASKS, "target", *self._uses, *self._rates], len(self._line.tasks)
        )
        self._plan = [(n, t, s) for n, shares in manning.shares.items() for t, s in shares.items()]
        height = max(len(self._plan) + _SPARE_ROWS, len(self._people), least_rows)
        self.shares = Band(shares, [*SHARES, *_WORKING, *self._uses, "kinds"], height)
        work, hour = work_of(self._line, self._line.tasks), 3600 / SECONDS_PER_UNIT[self._line.unit]
        self._work, self._hour = plain(work), plain(hour)
        self._asked = manning.target or manning.missed
        self._target = self._asked or float(manning.operators * hour / work)
        self._rows = {task.id: row for row, task in enumerate(self._line.tasks)}
        for row in range(len(self._line.tasks)):
            self._fill_task(row)
        for index in range(height):
            self._fill_share(index)
        for index, person in enumerate(self._people):
            self.shares.set("name", index, person.name)

    def _figure(self, label: str) -> str:
        return self._figures._replace(row=self._figures.row + list(FIGURES).index(label)).address

    def _fill_task(self, row: int) -> None:
        task, band, shares = self._line.tasks[row], self.tasks, self.shares
        time, target = self._line.exact_times[task.id], self._figure("Target per hour")
        hours = sum(share for _, name, share in self._plan if name == task.id)

        def summed(column: str) -> str:
            return f"SUMIFS({shares.span(column)},{shares.span('row')},{row + 1})"

        cells: list[object] = [
            task.id,
            time,
            Formula(
                f"{target}*{band.at('Time', row)}/{self._hour!r}", self._target * time / self._hour
            ),
            Formula(summed("Share of the hour"), hours),
            Formula(summed("Pieces per hour"), self._manning.capacities[task.id]) if time else None,
            task.description,
            task.machine,
            Formula(target, self._target),
            *(int(kind in self._needs.get(task.id, ())) for kind in self._kinds),
            *(pieces_an_hour(self._line, person, row) if time else 0 for person in self._people),
        ]
        band.rows[row] = cells

    def _fill_share(self, index: int) -> None:
        band, tasks, plan = self.shares, self.tasks, self._plan
        name, task, share = plan[index] if index < len(plan) else ("", "", 0.0)
        at = {column: band.at(column, index) for column in (*SHARES, *_WORKING)}
        row = self._rows[task] + 1 if task else 0
        first = next((n for n, each in enumerate(plan, 1) if each[0] == name), 0)
        person = next((n for n, each in enumerate(self._people, 1) if each.name == name), 0)
        person = person if self._manning.is_of_a_team else 1
        their_shares = self._manning.shares.get(name, {})

        def put(column: str, text: str, value: float | str, if_empty: str = "0") -> None:
            empty = "" if if_empty == '""' else 0
            is_empty = f'{at["Operator"]}&{at["Task"]}=""'
            band.set(
                column,
                index,
                Formula(f"IF({is_empty},{if_empty},{text})", value if name else empty),
            )

        def place(cell: str, span: str) -> str:
            return f"IFERROR(MATCH(TRUE,INDEX(UPPER({span})=UPPER(TRIM({cell})),0),0),0)"

        band.rows[index][:3] = [name, task, share or None]
        put("row", place(at["Task"], tasks.span("Task")), row)
        put("first", place(at["Operator"], band.span("Operator")), first)
        names = band.span("name", 0, len(self._people))
        put("person", place(at["Operator"], names) if self._manning.is_of_a_team else "1", person)
        put("is first", f"IF({at['first']}={index + 1},1,0)", int(first == index + 1))
        now = f'{at["Operator"]}&"|"&{at["Task"]}={literal(f"{name}|{task}").text}'
        band.set(
            "was",
            index,
            Formula(f"IF(AND({now},ABS(N({at['Share of the hour']})-{share!r})<1E-9),0,1)", 0),
        )
        rates = f"{tasks.at(self._rates[0])}:{tasks.at(self._rates[-1], tasks.height - 1)}"
        rate = f"IF({at['row']}*{at['person']}=0,0,INDEX({rates},{at['row']},{at['person']}))"
        pieces = (
            share * pieces_an_hour(self._line, self._people[person - 1], row - 1) if name else 0
        )
        put("Pieces per hour", f"N({at['Share of the hour']})*{rate}", pieces, '""')
        theirs = f"{band.span('first')},{at['first']}"
        hours = f"SUMIFS({band.span('Share of the hour')},{theirs})"
        put("whole hour", hours, sum(their_shares.values()))
        minutes = f'ROUND(60*N({at["Share of the hour"]}),0)&" min"'
        put("Minutes an hour", minutes, f"{math.floor(60 * share + 0.5)} min", '""')
        in_order = [*self._manning.shares].index(name) + 1 if first == index + 1 else 0
        put("place", f"{at['is first']}*SUM({band.span('is first', 0, index + 1)})", in_order)
        needed = self._figure("Output per hour")
        if self._asked:
            needed = f"MIN({needed},{self._figure('Target per hour')})"
        capacity = f"INDEX({tasks.span('Capacity per hour')},{at['row']})"
        load = f"IF({at['row']}=0,0,IFERROR(N({at['Share of the hour']})*{needed}/{capacity},0))"
        wanted = min(self._asked or math.inf, self._manning.output_per_hour)
        put("load", load, share * wanted / self._manning.capacities.get(task, 1))
        words = f'IF({at["row"]}=0,"",INDEX({tasks.span("Description")},{at["row"]})&"")'
        put("Description", words, self._line.tasks[row - 1].description, '""')
        for kind, column in zip(self._kinds, self._uses, strict=True):
            uses = f"IF({at['row']}=0,0,INDEX({tasks.span(column)},{at['row']}))"
            marks_above, firsts = band.span(column, 0, index), band.span("first", 0, index)
            above = f"SUMIFS({marks_above},{firsts},{at['first']})"
            earlier = (
                t for n, t, _ in plan[:index] if n == name and kind in self._needs.get(t, ())
            )
            is_new = kind in self._needs.get(task, ()) and not any(True for _ in earlier)
            put(column, f"IF({above}>0,0,{uses})" if index else uses, int(is_new))
        marks = [
            cell.value
            for cell in band.rows[index][len(SHARES) + len(_WORKING) : -1]
            if isinstance(cell, Formula)
        ]
        put(
            "kinds",
            "+".join(band.at(column, index) for column in self._uses) or "0",
            sum(map(int, marks)),
        )
        put("Check", self._check(at, rate, theirs), "OK", '""')

    def _check(self, at: dict[str, str], rate: str, theirs: str) -> str:
        band, (most_tasks, max_machines, reach, least, _) = self.shares, self._manning.limits
        rows = band.span("row")
        apart = f"({band.span('first')}={at['first']})*({rows}>0)*ABS({rows}-{at['row']})"
        tests = {
            "No such task": f"{at['row']}=0",
            "Nobody who is present": f'OR({at["person"]}=0,{at["Operator"]}="")',
            "Cannot do this task": f"{rate}=0",
            "No share": f"N({at['Share of the hour']})<=0",
            "Too small a share": f"N({at['Share of the hour']})<{least!r}-1E-9",
            "More than an hour": f"{at['whole hour']}>1.000001",
            "Too many tasks": f"COUNTIFS({theirs})>{most_tasks}",
            "Too many machines": f"SUMIFS({band.span('kinds')},{theirs})>{max_machines}",
            "More machines than owned": self._is_out_of_stock(at["row"]),
            "Tasks too far apart": f"SUMPRODUCT(MAX({apart}))>{reach}",
        }
        failures = [Test(text, False, literal(words)) for words, text in tests.items()]
        return first_failure(failures, literal("OK")).text

    def _is_out_of_stock(self, row: str) -> str:
        tests = [
            f"INDEX({self.tasks.span(column)},MAX(1,{row}))*SUM({self.shares.span(column)})>{owned:g}"
            for kind, column in zip(self._kinds, self._uses, strict=True)
            if math.isfinite(owned := self._manning.limits.owned(kind))
        ]
        return f"OR({','.join(tests)})" if tests else "FALSE"

    def figures(self) -> list[object]:
        """Return the figures above the tables, in the order of their labels."""
        manning, capacities = self._manning, self.tasks.span("Capacity per hour")
        output, target, people, work = map(
            self._figure, ("Output per hour", "Target per hour", "Actual manning", "Work content")
        )
        least = manning.output_per_hour * 1.000001
        slowest = next(name for name, pieces in manning.capacities.items() if pieces <= least)
        tied = sum(pieces <= least for pieces in manning.capacities.values())
        is_least = f"ISNUMBER({capacities})*({capacities}<={output}*1.000001)"
        name = f"INDEX({self.tasks.span('Task')},MATCH(1,INDEX({is_least},0),0))"
        more = f'IF(SUMPRODUCT({is_least})>1," (+"&(SUMPRODUCT({is_least})-1)&")","")'
        if tied > 1:
            slowest += f" (+{tied - 1})"
        return [
            Formula(f"MIN({capacities})", manning.output_per_hour),
            self._asked or Formula(f"{people}*{self._hour!r}/{work}", self._target),
            Formula(f"{name}&{more}", slowest),
            Formula(f'IFERROR({work}/{people},"")', self._work / manning.operators),
            Formula(f"{target}*{work}/{self._hour!r}", self._target * self._work / self._hour),
            Formula(f"SUM({self.shares.span('is first')})", manning.operators),
            Formula(f'IFERROR({output}*{work}/{self._hour!r}/{people},"")', manning.efficiency),
            self._work,
        ]

    def loads(self, corner: Cell) -> list[list[object]]:
        """Return the chart's rows: a person, and their load in the column of its colour."""
        people, shares = [*self._manning.loads.items()], self.shares
        height = min(len(people) + 1, MOST_PEOPLE)  # one more may be added by hand
        band = Band(corner, ["name", "spare", "tight", "too much", "first", "load"], height)
        for index in range(height):
            name, load = people[index] if index < len(people) else ("", 0.0)
            row = next((n for n, each in enumerate(self._plan, 1) if each[0] == name), 0)
            first, own = band.at("first", index), band.at("load", index)
            band.rows[index] = [
                Formula(f'IF({first}=0,"",INDEX({shares.span("Operator")},{first})&"")', name),
                Formula(f"IF({own}<{_TIGHT},{own},0)", load if load < _TIGHT else 0),
                Formula(
                    f"IF(AND({own}>={_TIGHT},{own}<={_TOO_MUCH}),{own},0)",
                    load if _TIGHT <= load <= _TOO_MUCH else 0,
                ),
                Formula(f"IF({own}>{_TOO_MUCH},{own},0)", load if load > _TOO_MUCH else 0),
                Formula(f"IFERROR(MATCH({index + 1},{shares.span('place')},0),0)", row),
                Formula(f"SUMIFS({shares.span('load')},{shares.span('first')},{first})", load),
            ]
        return band.rows

    def status(self, message: str) -> Formula:
        """Return the message, or what has become of it after an edit."""
        checks = self.shares.span("Check")
        faults = f'SUMPRODUCT(({checks}<>"")*({checks}<>"OK"))'
        verdict = (
            f'IF({faults}=0,"No limit is broken.","See the Check column: "&{faults}&" flagged.")'
        )
        edited = f'"Edited by hand, so no longer proven. "&{verdict}'
        return Formula(
            f"IF(SUM({self.shares.span('was')})>0,{edited},{literal(message).text})", message
        )

    def machines(self) -> Formula | None:
        """Return the sentence that counts the machines, if there are any."""
        if not self._kinds:
            return None
        counts, texts, values = Counter(self._manning.machines), [], []
        for kind, column in zip(self._kinds, self._uses, strict=True):
            words, owned = f" × {kind}", self._manning.limits.owned(kind)
            if math.isfinite(owned):
                words += f" (of {show(owned)} owned)"
            texts.append(f"SUM({self.shares.span(column)})&{literal(words).text}")
            values.append(f"{counts[kind]}{words}")
        return Formula('"Machines: "&' + '&", "&'.join(texts), f"Machines: {', '.join(values)}")
