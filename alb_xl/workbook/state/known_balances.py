"""Every balance that the workbook already holds, so that no answer is worse than one of those."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from alb_xl.balance.balance import Balance
from alb_xl.balance.check import check
from alb_xl.balance.layouts import Placement, as_it_stands
from alb_xl.base.quantities import exact
from alb_xl.errors import InputError
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.sheets import scenarios, trade_off
from alb_xl.workbook.state.saved_balance import saved_in, standing


def valid_balances(inputs: Inputs, line: Line, question: Question) -> list[Balance]:
    """Return those that keep the question's rules, with the one under Station first."""
    cycle_time = exact(question.cycle_time) if question.cycle_time else None
    balances = []
    if inputs.reading.station_column.numbers:
        balances.append(standing(inputs, saved_in(inputs.book)).balance)
    for placement, kept_cycle_time in _placements(inputs):
        staffed_for = kept_cycle_time if question.max_operators > 1 else None
        balances.append(as_it_stands(line, question, cycle_time or staffed_for, placement))
    return [balance for balance in balances if not check(balance, question)]


def _placements(inputs: Inputs) -> Iterator[tuple[Placement, Fraction]]:
    """Yield each scenario and each row of the Trade-off sheet, with its cycle time."""
    book = inputs.book
    for kept in scenarios.all_kept(book) if book.has("scenarios") else ():
        if kept.saved:
            yield kept.placement, Fraction(kept.saved.cycle_time)
    if book.has("trade_off") and book.in_use("trade_off"):
        for row in book.block("trade_off"):
            with suppress(InputError):  # it has no balance, or is from another floor
                _, cycle_time, placement = trade_off.row_at(book, row, inputs.reading.line)
                yield placement, cycle_time
