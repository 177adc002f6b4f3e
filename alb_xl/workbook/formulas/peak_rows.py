"""The formulas for each station's peak load on a mixed line, and for the unit that has it."""

from alb_xl.balance.balance import Balance
from alb_xl.model.unit_kinds import peak_of
from alb_xl.workbook.formulas.band import SLACK, Band, literal
from alb_xl.workbook.formulas.task_rows import TaskRows
from alb_xl.workbook.host import Formula

_MOST_TERMS = 80  # models times options. A longer formula would pass Excel's limit


class PeakRows:
    """`band` has a row for each station: each model with all its options, and the slowest."""

    def __init__(self, balance: Balance, task_rows: TaskRows, stations: int, above: Band) -> None:
        self._balance, self._task_rows = balance, task_rows
        self._models = [model for model, share in balance.line.model_shares.items() if share]
        columns = [f"model {model}" for model in self._models]
        self.band = above.below([*columns, "load", "which", "unit"], stations)
        self.shown = [self._fill(index) for index in range(stations)]

    def _sum(self, model: str, index: int, more: str = "") -> str:
        tasks = self._task_rows.band
        times = tasks.span(self._task_rows.peak_column(model))
        return f"SUMIFS({times},{tasks.span('station')},{index + 1}{more})"

    def _fill(self, index: int) -> dict[str, Formula]:
        """Write a station's row, and return its cells on Balance by their headers."""
        balance, band, models = self._balance, self.band, self._models
        tasks = balance.stations[index] if index < len(balance.stations) else []
        peak = peak_of(balance.line, tasks, balance.time_on)
        cells = [band.at(f"model {model}", index) for model in models]
        for model in models:
            total = Formula(self._sum(model, index), balance.peak_work_of(tasks, model))
            band.set(f"model {model}", index, total)
        load, which = band.at("load", index), band.at("which", index)
        band.set("load", index, Formula(f"MAX({cells[0]}:{cells[-1]})", peak.load))
        first = "".join(f"IF({cell}*{SLACK}>={load},{n}," for n, cell in enumerate(cells, 1))
        band.set(
            "which", index, Formula(f"{first}1{')' * len(cells)}", models.index(peak.model) + 1)
        )
        words = [
            f"CHOOSE({which},{','.join(literal(f' + {m}' if m else '').text for m in models)})"
        ]
        named = peak
        if len(models) * len(balance.line.options) <= _MOST_TERMS:
            words += self._options(index, which)
        else:
            words.append('" + all its options"')
            named = peak._replace(options=("all its options",))
        name = named.name if named.model or named.options else ""
        band.set("unit", index, Formula(f"MID({'&'.join(words)},4,200)", name[:200]))
        return {
            "Peak load": Formula(band.from_afar("load", index), peak.load),
            "Peak unit": Formula(band.from_afar("unit", index), name[:200]),
        }

    def _options(self, index: int, which: str) -> list[str]:
        """Return a formula for each option: its name, if the slowest model has work for it here."""
        words = []
        for number, name in enumerate(self._balance.line.options):
            only = f",{self._task_rows.band.span('option')},{number}"
            times = ",".join(self._sum(model, index, only) for model in self._models)
            words.append(f'IF(CHOOSE({which},{times})>0,{literal(f" + {name}").text},"")')
        return words
