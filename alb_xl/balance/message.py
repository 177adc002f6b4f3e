"""A result in words: the answer, how far it is proven, and what the second goals gave."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from alb_xl.balance.equipment import machine_count, subassembly_splits
from alb_xl.base.quantities import counted, show, show_down, show_up
from alb_xl.model.settings import FEWEST_MOVES

if TYPE_CHECKING:
    from alb_xl.balance.result import Result


class _GoalInWords(NamedTuple):
    name: str
    figure: str
    best: str = "fewest"


def message_of(result: "Result") -> str:
    """Return the sentences that the status cell shows."""
    sentences = [_headline(result), *_on_second_goals(result)]
    if result.proof.resolution:
        step = f"{show(result.proof.resolution)} {result.line.unit}"
        sentences.append(f"Times were rounded up to a resolution of {step}.")
    return " ".join(sentences)


def _headline(result: "Result") -> str:
    answer, bound = _answer_and_bound(result)
    if result.status == "optimal":
        return f"Optimal: {answer} is the least possible{''.join(_conditions(result))}."
    if not result.gap:
        return f"Not proven: {answer} is the best found. No fewer stations are possible."
    gap = f"{result.gap:.1%}" if result.gap >= 0.001 else "under 0.1%"
    return f"Not proven: {answer} is the best found. The bound is {bound} (gap {gap})."


def _answer_and_bound(result: "Result") -> tuple[str, str]:
    balance, unit, bound = result.balance, result.line.unit, result.proof.bound
    size = counted(balance.size, result.question.counts)
    if balance.staffs_sides:
        size += f" with {counted(balance.staff, 'operator')}"
    cycle_time = f"{show_up(balance.cycle_time)} {unit}"
    if result.type == 1:
        return size, show(bound)
    if result.type == FEWEST_MOVES:
        return f"{_count_of_moves(result)}, with {size},", show(bound)
    if result.type == 2:
        return f"a cycle time of {cycle_time}", f"{show_down(bound)} {unit}"
    if balance.people or balance.setups:  # slower people and longer walks would leave less idle
        answer = f"{show_up(result.objective)} {unit} of operator time for each unit"
    else:
        answer = f"an idle time of {show(result.idle_time)} {unit}"
        bound = max(bound - balance.work, Fraction())
    return f"{answer} ({size} at {cycle_time})", f"{show_down(bound)} {unit}"


def _conditions(result: "Result") -> Iterator[str]:
    """Yield what a proof holds under, as words that follow "the least possible"."""
    question = result.question
    yield result.balance.in_words
    if result.balance.people:
        yield " with this team"
    if result.balance.setups:
        yield " with the set-ups"
    if result.balance.setups and result.line.options:
        yield " of units that have all options"
    if question.max_moves is not None:
        yield f" with at most {counted(question.max_moves, 'move')}"
    if question.usable_share < 1:
        yield f" at {show(100 * question.usable_share)}% utilisation"
    if question.confidence:
        yield f" at a confidence of {show(100 * question.confidence)}%"
    yield result.proof.within


def _on_second_goals(result: "Result") -> Iterator[str]:
    """Yield a sentence for each goal, with what it had to keep of the goal before it."""
    kept = " with those moves" if result.type == FEWEST_MOVES else ""
    if result.balance.staffs_sides and result.type == 1:
        kept = " with those operators"
    for name, figure, best in _second_goals(result):
        if name == "spread" and not kept and result.question.max_operators > 1:
            kept = " without larger crews"
        if result.is_least(name):
            yield f"{figure}, the {best} possible{kept}."
        else:
            yield f"{figure}, not proven the {best}."
        kept = f" with those {name.replace('spread', 'loads')}"


def _second_goals(result: "Result") -> Iterator[_GoalInWords]:
    """Yield the goals in the order in which they count."""
    question, balance = result.question, result.balance
    if balance.staffs_sides and result.type in (2, FEWEST_MOVES):
        yield _GoalInWords("operators", f"It needs {counted(balance.staff, 'operator')}")
    if question.fewest_moves and result.type != FEWEST_MOVES:
        yield _moves(result)
    if question.fewest_machines:
        yield _GoalInWords("machines", f"It needs {counted(machine_count(balance), 'machine')}")
    if question.keep_subassemblies:
        splits = counted(subassembly_splits(balance), "split")
        yield _GoalInWords("splits", f"Sub-assemblies have {splits}")
    if question.level:
        has_crews = max(balance.crews) > 1 and not balance.staffs_sides
        what = "Idle times" if has_crews else "Loads"
        spread = f"{show(balance.spread)} {result.line.unit}"
        yield _GoalInWords("spread", f"{what} differ by {spread}", "least")
    if question.rebalances and not question.fewest_moves:
        yield _moves(result)


def _costs_differ(result: "Result") -> bool:
    return any(task.move_cost != 1 for task in result.line.tasks if task.station)


def _count_of_moves(result: "Result") -> str:
    moves = counted(len(result.balance.moves), "move")
    return (
        f"{moves} at a cost of {show(result.balance.move_cost)}" if _costs_differ(result) else moves
    )


def _moves(result: "Result") -> _GoalInWords:
    best = "least" if _costs_differ(result) else "fewest"
    return _GoalInWords("moves", f"It takes {_count_of_moves(result)}", best)
