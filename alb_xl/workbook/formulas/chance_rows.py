"""The formulas for each station's chance of finishing within the cycle."""

import math
from collections.abc import Iterator

from alb_xl.balance.balance import Balance
from alb_xl.balance.chances import on_time
from alb_xl.base.xlsx.references import absolute
from alb_xl.model.workbook_format import PREFIX
from alb_xl.workbook.formulas.band import SLACK, Band, literal
from alb_xl.workbook.formulas.rule_checks import Test
from alb_xl.workbook.formulas.task_rows import TaskRows
from alb_xl.workbook.host import Formula


class ChanceRows:
    """`band` has a row beside each of `stations`. A chance is in percent, and rounded down.

    Formulas cannot go through a mixed line's kinds of unit. There, a station's chance holds until
    its tasks or the cycle change, and is then a question mark.
    """

    def __init__(
        self, balance: Balance, task_rows: TaskRows, stations: Band, cycle: str, above: Band
    ) -> None:
        self._balance, self._task_rows, self._stations = balance, task_rows, stations
        self._cycle = cycle
        self.band, tasks = above.below(["deviation", "chance"], stations.height), task_rows.band
        chances = [*on_time(balance), *[1.0] * stations.height][: stations.height]
        self.percent = [math.floor(round(1000 * chance, 6)) / 10 for chance in chances]
        for index, deviation in enumerate([*balance.deviations, *[0] * task_rows.spare]):
            summed = f"SUMIFS({tasks.span('variance')},{tasks.span('station')},{index + 1})"
            self.band.set("deviation", index, Formula(f"SQRT({summed})", deviation))
            sigma, load = self.band.at("deviation", index), stations.at("load", index)
            room = f"{stations.at('crew', index)}*{cycle}"
            chance = (
                f"IF({sigma}>0,NORMSDIST(({room}-{load})/{sigma}),IF({load}>{room}*{SLACK},0,1))"
            )
            text = f"ROUNDDOWN(ROUND(1000*{chance},6),0)/10"
            if balance.line.is_mixed:
                text = f'IF({self._is_unchanged(index, room)},{self.percent[index]!r},"?")'
            self.band.set("chance", index, Formula(text, self.percent[index]))

    def _is_unchanged(self, index: int, room: str) -> str:
        tasks, station = self._task_rows.band, index + 1
        here = [
            n
            for n, t in enumerate(self._task_rows.tasks)
            if self._task_rows.station_of(t) == station
        ]
        tests = [f"COUNTIFS({tasks.span('station')},{station})={len(here)}"]
        if here:  # the rows of Calc are in the order of the stations
            own = {key: tasks.span(key, here[0], len(here)) for key in ("changed", "edited")}
            was = float(self._balance.crews[index] * self._balance.cycle_time)
            load = f"{self._stations.at('load', index)}-{float(self._balance.loads[index])!r}"
            tests.append(f"SUM({own['changed']},{own['edited']})=0")
            tests.append(f"ABS({room}-{was!r})+ABS({load})<{was / 10**6:.3G}")
        return f"AND({','.join(tests)})"

    def faults(self, index: int) -> Iterator[Test]:
        """Yield the test of whether a station keeps the confidence."""
        balance, stations = self._balance, self._stations
        if not balance.confidence:
            return
        is_short = index < len(balance.crews) and (
            balance.needs[index] > balance.crews[index] * balance.cycle_time * balance.precision
        )
        if balance.line.is_mixed:
            yield Test(
                f'{self.band.at("chance", index)}="?"', False, literal("Changed: click Check")
            )
            test = str(is_short).upper()
        else:
            margin = f"{balance.deviations_to_spare!r}*{self.band.at('deviation', index)}"
            room = f"{stations.at('crew', index)}*{self._cycle}"
            test = f"{stations.at('load', index)}+{margin}>{room}*{SLACK}"
        yield Test(test, is_short, literal("Below the confidence"))

    def riskiest(self) -> Formula:
        """Return the sentence that names the station with the lowest chance."""
        chances = absolute(self.band.area("chance"))
        name = f"INDEX({PREFIX}station_names,MATCH(MIN({chances}),{chances},0))"
        least = min(self.percent)
        now = self._task_rows.name_of(self.percent.index(least) + 1)
        text = f'"Riskiest: station "&{name}&", on time in "&MIN({chances})&"% of cycles. "'
        return Formula(
            f'IF(COUNT({chances})<ROWS({chances}),"Click Check for the chances. ",{text})',
            f"Riskiest: station {now}, on time in {least:g}% of cycles. ",
        )
