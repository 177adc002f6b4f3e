"""A question's integer model as an .lp file."""

import math
from dataclasses import replace
from pathlib import Path

from alb_xl.base.clock import Clock
from alb_xl.errors import InputError, NoBalanceError
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.settings import FEWEST_MOVES
from alb_xl.solve.answer import prepare
from alb_xl.solve.engines.milp.model import Model
from alb_xl.solve.engines.milp.variables import MOST_VARIABLES, NotBuiltError
from alb_xl.solve.questions.least_idle_time import LeastIdleTime


def export_model(line: Line, question: Question, path: Path) -> None:
    """Write the question's integer model, with a priority rule's balance as its upper limit."""
    if question.confidence:
        raise InputError("With a confidence, the model grows as it is solved. Export it without.")
    if question.type == FEWEST_MOVES:
        raise InputError("Only the models of Types I, II and III are exported. Ask one of those.")
    clock = Clock.start(600)
    solver = prepare(line, replace(question, engine="pulp"), clock)
    instance, findings, longest = solver.instance, solver.findings, solver.problem.longest
    if question.type == 3:
        sizes, cycles = LeastIdleTime(solver).direct_ranges(clock)
    elif question.type == 2 and (size := question.stations):
        solver.starts.at_size(size, longest, clock)
        solution = findings.fastest(size)
        sizes = range(size, size + 1)
        cycles = range(findings.least_cycle(size), (solution.cycle if solution else longest) + 1)
    else:
        solver.starts.at_cycle(longest, instance.largest_size, clock)
        solution = findings.smallest(longest)
        largest = solution.size if solution else instance.largest_size
        sizes, cycles = (
            range(findings.least_size(longest), largest + 1),
            range(longest, longest + 1),
        )
    try:
        model = None
        if sizes and cycles:
            model = Model(instance, sizes, cycles, clock, largest=math.inf)
    except NotBuiltError:
        raise InputError(
            f"The model has more than {MOST_VARIABLES:,} variables. Export a smaller line."
        ) from None
    if model is None or model.impossible:
        raise NoBalanceError(
            "No balance exists, so there is no model to export. Loosen the limits or the rules."
        )
    if question.type == 3:
        model.minimize_product(solver.problem.shortest)
    elif question.type == 2:
        model.minimize_cycle()
    else:
        model.minimize_size()
    try:
        model.problem.writeLP(str(path))
    except (OSError, RuntimeError) as error:
        raise InputError(f'"{path}" was not written: {error}. Choose another place.') from None
