"""From a line and a question to a checked result."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from alb_xl.balance.balance import Balance
from alb_xl.balance.check import check
from alb_xl.balance.floor import on_the_floor
from alb_xl.balance.result import Proof, Result
from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Kernel, even_without_numba
from alb_xl.base.quantities import CELL_PRECISION, counted, exact, listed, show, show_down, show_up
from alb_xl.errors import Fault, InputError, NoBalanceError, SettingFault
from alb_xl.model.combinations import refuse_combinations
from alb_xl.model.line import Line, work_of
from alb_xl.model.question import Question
from alb_xl.model.rules import refuse_faults
from alb_xl.model.settings import FEWEST_MOVES
from alb_xl.model.skills import refuse_team, refuse_uncovered_tasks
from alb_xl.solve import fewest_moves
from alb_xl.solve.explain.advice import near_miss, on_keeping_stations, on_renumbering, on_the_cycle
from alb_xl.solve.explain.conflicts import explain, refuse_obstacles, refuse_slow_machines
from alb_xl.solve.goals.choosing import Chosen, choose, goals_of
from alb_xl.solve.questions import type_of
from alb_xl.solve.questions.question_type import Best, QuestionType
from alb_xl.solve.solver import Solver, solver_for
from alb_xl.solve.way_back import balance_of, solution_of

_KEPT_FOR_EVEN_LOADS = 0.04
_KEPT_UNDER_A_MOVE_LIMIT = 0.1
_KEPT_FOR_SECOND_GOALS = 0.6
_WORTH_GOING_ON = 0.05


@even_without_numba
def solve(
    line: Line, question: Question, clock: Clock, start: Balance | None = None, advise: bool = True
) -> Result:
    """Answer a question, no worse than the valid balance `start`, and note what is close by."""
    if question.type == FEWEST_MOVES:
        return _fewest_moves(line, question, clock, start)
    solver = prepare(line, question, clock)
    if start and not (question.type == 3 and question.method == "b"):
        solver.starts.take(solution_of(solver.problem, start))
    chosen, result = _answer(solver)
    return _advised(solver, chosen, result) if advise else result


def best_of(balances: Sequence[Balance], question: Question) -> Balance | None:
    """Return the valid balance that is the best start for a question. Of equal ones, the first."""

    def rank(balance: Balance) -> tuple[bool, Fraction | int, Fraction | int]:
        size, cycle_time = balance.size, balance.least_cycle_time
        is_too_large = size > (question.most_stations or size)
        value = (size, cycle_time, size * cycle_time, balance.move_cost)[question.type - 1]
        return is_too_large, value, balance.move_cost if question.fewest_moves else 0

    return min(balances, key=rank, default=None)


@even_without_numba
def prepare(line: Line, question: Question, clock: Clock) -> Solver:
    """Refuse what cannot be asked, and return the solver for the rest."""
    refuse_combinations(question, line)
    if not work_of(line, line.tasks) and question.type != 1 and not question.cycle_range[0]:
        raise InputError("Every task takes no time, so there is no cycle time. Enter the times.")
    if question.rebalances and not any(task.station for task in line.tasks):
        raise InputError("Rebalancing needs today's stations. Fill in the Station column.")
    if question.model_cap is not None and not line.is_mixed:
        raise InputError(
            Fault("a cap on each model's load needs models or options. Add them, or clear it.")
        )
    if question.confidence and not (
        line.is_mixed or question.variation or any(t.deviation is not None for t in line.tasks)
    ):
        message = (
            'A confidence needs to know how much the times vary. Add a column "Std dev", or set '
            '"Deviation of other tasks".'
        )
        raise InputError(SettingFault(message, "confidence"))
    refuse_faults(line, question)
    if question.team:
        refuse_team(line, question.team)
        refuse_uncovered_tasks(line, question.team)
    refuse_slow_machines(line, question)
    refuse_obstacles(line, question, clock)
    if question.solver.lower() != "highs":
        from alb_xl.base.pulp_runner import find_solver

        find_solver(question.solver)  # to refuse one that is not installed, even if not needed
    return solver_for(line, question, clock)


def _answer(solver: Solver) -> tuple[Chosen, Result]:
    """Work on the question, and then on the second goals.

    What time those leave goes back to the question.
    """
    question, clock = solver.question, solver.clock
    asked = type_of(solver)
    clock.follow(lambda: _progress(solver, asked))
    kept = _KEPT_FOR_EVEN_LOADS
    if goals := goals_of(question):
        only_a_limit = len(goals) == 1 and question.rebalances and not question.fewest_moves
        kept = _KEPT_UNDER_A_MOVE_LIMIT if only_a_limit else _KEPT_FOR_SECOND_GOALS
    with clock.interruptible():
        asked.work(clock.share(1 - kept))
        if not asked.best() and asked.bound():
            asked.work(clock)
    best = _best_or_why_not(solver, asked)
    chosen = _chosen(solver, best)
    while (
        goals
        and not is_proven(solver, asked)
        and clock.left > _WORTH_GOING_ON * question.time_limit
        and question.method != "b"
    ):
        with clock.interruptible():
            asked.work(clock.share(0.7))
        if (newer := asked.best() or best)[1:] != best[1:]:
            best, chosen = newer, _chosen(solver, newer)
    return chosen, to_result(solver, question, chosen, asked.bound() or Fraction(1))


def _fewest_moves(line: Line, question: Question, clock: Clock, start: Balance | None) -> Result:
    solver = prepare(line, inner := question.at_cycle(question.cycle_time or 0), clock)
    if start:
        solver.starts.take(solution_of(solver.problem, start))
    clock.follow(lambda: "Looking for the fewest moves.")
    size, remarks = question.stations or fewest_moves.todays_size(solver), []
    if not (solution := fewest_moves.reach(solver, size, bool(question.stations), clock)):
        raise _too_few_stations(solver, size)
    if solution.size > size:
        remarks.append(fewest_moves.on_the_size(solver, size, solution.size))
    size = max(size, solution.size)
    chosen, share = fewest_moves.with_fewest_moves(solver, solution, size, clock)
    found = to_result(solver, inner, chosen, Fraction(1))
    bound = share * found.balance.move_cost
    proof = replace(
        found.proof, bound=bound, within=f" on at most {counted(size, question.counts)}"
    )
    return Result(question, found.balance, proof, (*remarks, *found.remarks))


def _too_few_stations(solver: Solver, size: int) -> NoBalanceError:
    """Say how many it takes. If no number would do, the usual error says why."""
    question, cycle = solver.question, solver.problem.longest
    is_proven = solver.findings.least_size(cycle) > size
    asked = type_of(solver)
    with solver.clock.interruptible():
        asked.work(solver.clock.share(0.5, at_most=2))
    best = _best_or_why_not(solver, asked)
    cannot = "cannot meet" if is_proven else "were not found in time to meet"
    return NoBalanceError(
        f"{counted(size, question.counts)} {cannot} a cycle time of "
        f"{show_down(question.cycle_time or 0)} {solver.line.unit}, and {best.size} can. Raise "
        '"Stations" or leave it empty, or allow a longer cycle time.'
    )


def _advised(solver: Solver, chosen: Chosen, result: Result) -> Result:
    """Add what a brief look around the answer shows."""
    question, clock, notes = solver.question, solver.clock, list[str]()
    with clock.interruptible():
        notes += on_renumbering(solver, result.balance, clock)
        notes += on_keeping_stations(solver, result.balance)
        if question.type != 1:
            notes += on_the_cycle(solver, chosen.solution, clock)
        elif close := near_miss(solver, chosen.solution.size, clock):
            other, found = close
            least = Fraction(other.findings.least_size(found.cycle))
            needed = balance_of(other.problem, found).least_cycle_time
            if needed <= result.balance.cycle_time * CELL_PRECISION:  # but for the rounded times
                return to_result(other, question, Chosen(found), least)
            notes.append(
                f"At a cycle time of {show_up(needed)} {solver.line.unit}, only a little longer, "
                f"{counted(found.size, question.counts)} would do."
            )
    return replace(result, remarks=(*notes, *result.remarks))


def is_proven(solver: Solver, asked: QuestionType) -> bool:
    """Say whether the bound has met the best solution."""
    best, bound = asked.best(), asked.bound()
    if not (best and bound):
        return False
    cycle = solver.problem.counted_cycle(best.cycle)
    return bound >= (best.size, cycle, best.size * cycle)[solver.question.type - 1]


def _best_or_why_not(solver: Solver, asked: QuestionType) -> Best:
    if asked.bound() is None:
        solver.clock.follow(lambda: "No balance exists. Finding the cause.")
        raise NoBalanceError(*explain(solver.line, solver.question, solver.clock))
    if best := asked.best():
        return best
    raise NoBalanceError(
        "No balance was found in time, though one may exist. Raise the time limit, or loosen "
        "the limits or the rules."
    )


def _chosen(solver: Solver, best: Best) -> Chosen:
    with solver.clock.interruptible():
        return choose(solver, *best, solver.clock)
    return choose(solver, *best, solver.clock)  # with no time left, this takes none


def _in_own_terms(solver: Solver, question: Question, value: Fraction) -> Fraction:
    return value if question.type == 1 else value * solver.problem.cycle_per_tick


def _progress(solver: Solver, asked: QuestionType) -> str:
    best, bound = asked.best(), asked.bound()
    if not (best and bound):
        return "No balance yet."
    question, unit = solver.question, solver.line.unit
    cycle = solver.problem.counted_cycle(best.cycle) * solver.problem.cycle_per_tick
    least = _in_own_terms(solver, question, bound)
    if question.type == 1:
        return f"Best: {best.size} {question.counts}s. Bound: {least}."
    if question.type == 2:
        return f"Best: cycle time {show_up(cycle)} {unit}. Bound: {show_down(least)} {unit}."
    if question.team:
        return f"Best: {best.size} stations at {show_up(cycle)} {unit}."
    work = solver.instance.work * solver.problem.scale.tick
    return (
        f"Best: idle time {show(best.size * cycle - work)} {unit}. Bound: "
        f"{show(least - work)} {unit}."
    )


def to_result(solver: Solver, question: Question, chosen: Chosen, bound: Fraction) -> Result:
    """Turn a solution into a result in the user's tasks and times, and check it."""
    solution = chosen.solution
    balance = balance_of(solver.problem, solution)
    cycle = solver.problem.counted_cycle(solution.cycle)
    if question.type == 1 and question.cycle_time:
        cycle_time = exact(question.cycle_time)
        achieved = objective = Fraction(solution.size)
    else:
        cycle_time = max(
            solver.problem.shortest * solver.problem.cycle_per_tick,
            solution.cycle * solver.problem.cycle_per_tick * bool(solution.margins),  # rounded up
            balance.least_cycle_time,
        )
        count = solution.size if question.type == 3 else 1
        achieved, objective = count * (cycle - 3 * solver.instance.tolerance), count * cycle_time
    balance = replace(balance, cycle_time=cycle_time, variation=question.variation)
    balance = on_the_floor(balance, question)
    if faults := check(balance, question):
        raise AssertionError(f"A balance failed the independent check: {faults[0]}")
    # What rounding added to the answer is taken off the bound too, so the gap stays as proven.
    least = objective - _in_own_terms(solver, question, max(Fraction(), achieved - bound))
    if question.type == 3 and balance.operators < solution.size:
        least = balance.work  # the search has counted an operator for an empty station
    proof = Proof(
        least,
        solver.findings.proven_by,
        chosen.proven,
        solver.problem.scale.resolution,
    )
    return Result(question, balance, proof, tuple(_notes(solver, question, balance)))


def _notes(solver: Solver, question: Question, balance: Balance) -> Iterator[str]:
    if Kernel.failure and question.engine != "pulp":
        yield (
            f"The fast search could not load ({Kernel.failure}), so the slower integer models were "
            'used. "alb-xl doctor" says how to mend it.'
        )
    if resolution := solver.problem.scale.resolution:
        yield (
            f"Some times have too many digits to work with, so all were rounded up to a resolution "
            f"of {show(resolution)} {solver.line.unit}. The balance is valid for the times "
            "as given; "
            "the proof is for the rounded ones."
        )
    fixed = [f'"{task.id}"' for task in solver.line.tasks if task.deviation is None]
    if question.confidence and fixed and question.variation is None:
        yield (
            f"With no deviation, {listed(fixed)} count as never varying. If they do, set "
            '"Deviation of other tasks".'
        )
    if question.type == 3 and balance.operators == 1 and question.cycle_range[1] is None:
        yield "One station never has idle time. Set a longest cycle time, or more fewest stations."
