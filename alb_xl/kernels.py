"""All that is compiled, so that an installer can do it beforehand and the doctor can try it."""

from alb_xl.base.clock import Clock, Progress
from alb_xl.base.compiled import COMPILING, SMALL_LINE, Kernel
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.task import Task
from alb_xl.solve.answer import solve
from alb_xl.solve.engines.anneal import engine as local
from alb_xl.solve.engines.beam.moves import beam as moves
from alb_xl.solve.engines.beam.setups import beam as setups
from alb_xl.solve.engines.beam.team import beam as team
from alb_xl.solve.engines.beam.two_sided import engine as two_sided
from alb_xl.solve.engines.repacking import engine as repacking
from alb_xl.solve.engines.search import engine as search
from alb_xl.studies.manning import annealing as manning
from alb_xl.studies.sequence import annealing as sequence
from alb_xl.studies.simulation import running as simulation

_SOLVING = search, repacking, local, moves, two_sided, team, setups
KERNELS: tuple[Kernel, ...] = tuple(
    each.KERNEL for each in (*_SOLVING, manning, sequence, simulation)
)


def load_and_try(say: Progress) -> None:
    """Load every kernel, and have the search answer a question whose answer is known.

    Raises NoNumbaError, or RuntimeError for a wrong answer.
    """
    said: set[str] = set()

    def say_once(text: str) -> None:
        if text == COMPILING and text not in said:
            said.add(text)
            say(text)

    for kernel in KERNELS:
        kernel.load(Clock.start(1, say_once))
    # A station is full with 3 + 2 + 2. The longest tasks first, 3 + 3, would need more stations.
    line = Line([Task(str(n), 2 + (n % 3 == 0)) for n in range(3 * SMALL_LINE)])
    result = solve(line, Question(1, cycle_time=7, engine="search"), Clock.start(60))
    if (result.status, result.stations) != ("optimal", SMALL_LINE):
        raise RuntimeError(f"a wrong answer: {result.message}")
