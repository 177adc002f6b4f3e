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
    """`band` has a row beside each of `stations`. A chance is in percent, and rounded down."""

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
            self.band.set("chance", index, Formula(text, self.percent[index]))

    def faults(self, index: int) -> Iterator[Test]:
        """Yield the test of whether a station keeps the confidence."""
        balance, stations = self._balance, self._stations
        if spare := balance.deviations_to_spare:
            need = f"{stations.at('load', index)}+{spare!r}*{self.band.at('deviation', index)}"
            is_short = index < len(balance.crews) and (
                balance.needs[index] > balance.crews[index] * balance.cycle_time * balance.precision
            )
            test = f"{need}>{stations.at('crew', index)}*{self._cycle}*{SLACK}"
            yield Test(test, is_short, literal("Below the confidence"))

    def riskiest(self) -> Formula:
        """Return the sentence that names the station with the lowest chance."""
        chances = absolute(self.band.area("chance"))
        name = f"INDEX({PREFIX}station_names,MATCH(MIN({chances}),{chances},0))"
        least = min(self.percent)
        now = self._task_rows.name_of(self.percent.index(least) + 1)
        return Formula(
            f'"Riskiest: station "&{name}&", on time in "&MIN({chances})&"% of cycles. "',
            f"Riskiest: station {now}, on time in {least:g}% of cycles. ",
        )
