"""Choosing the engines for a problem, and making each when it is first needed."""

import math
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Protocol, cast

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Kernel
from alb_xl.base.threads import Threads, cores
from alb_xl.solve.engines.beam.driver import BeamSearch
from alb_xl.solve.engines.beam.setups.engine import SetupSearch
from alb_xl.solve.engines.beam.team.engine import TeamSearch
from alb_xl.solve.engines.beam.two_sided.engine import TwoSidedSearch
from alb_xl.solve.engines.combined import CombinedEngine
from alb_xl.solve.engines.findings import Findings
from alb_xl.solve.engines.probing import FastSearch, ProbingEngine
from alb_xl.solve.engines.repacking.engine import RepackingEngine
from alb_xl.solve.engines.search.engine import SearchEngine
from alb_xl.solve.engines.search.matched import MatchedSearch
from alb_xl.solve.engines.search.u_shaped import USearch
from alb_xl.solve.problem import Problem
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Decision

if TYPE_CHECKING:
    from alb_xl.solve.engines.milp.engine import PulpEngine

SEARCHES = (SearchEngine, USearch, TeamSearch, TwoSidedSearch, SetupSearch)


class Engine(Protocol):
    """Adds to the findings: better solutions, and proofs that there are none."""

    def narrow_size(self, cycle: int, largest: int, clock: Clock) -> None:
        """Work on Type I: look for a smaller size at this cycle."""

    def narrow_cycle(
        self, size: int, shortest: int, longest: int, effort: float, clock: Clock
    ) -> None:
        """Work on Type II: look for a shorter cycle at this size."""


def search_for(
    instance: Instance,
) -> type[SearchEngine | TeamSearch | TwoSidedSearch | SetupSearch] | None:
    """Return the fast search that supports all of an instance's features, if any does."""
    return next((kind for kind in SEARCHES if kind.takes(instance)), None)


class Engines:
    """The engines of one problem, and the threads that they share."""

    def __init__(self, problem: Problem, findings: Findings, clock: Clock) -> None:
        self.instance, self.findings, self.clock = problem.instance, findings, clock
        self._question = question = problem.question
        self.threads = Threads(question.threads or cores())
        # Naming a solver is a wish to see it used.
        named = question.solver.lower() != "highs" and question.engine == "auto"
        self.wants_pulp = question.engine == "pulp" or named or bool(Kernel.failure)

    @property
    def searches(self) -> bool:
        """Whether a fast search answers, or helps to."""
        return bool(search_for(self.instance)) and not self.wants_pulp

    @property
    def anneals(self) -> bool:
        """Whether the local search may help. It sums each station, and knows no timing."""
        return not (self.instance.timing or self.instance.orders or self.wants_pulp)

    @cached_property
    def pulp(self) -> "PulpEngine":
        """The integer models."""
        return self.pulp_for(self.instance)

    def pulp_for(self, instance: Instance) -> "PulpEngine":
        """Return the integer models of an instance that has further limits."""
        from alb_xl.solve.engines.milp.engine import PulpEngine

        return PulpEngine(instance, self.findings, self._question.solver)

    @cached_property
    def search(self) -> FastSearch:
        """The fast search. Only an instance that `searches` has one."""
        return self.search_of(self.instance, self.findings)

    @property
    def beam(self) -> BeamSearch | None:
        """The fast search if it is a beam, whose narrow passes give any engine its start."""
        kind = search_for(self.instance)
        return cast(BeamSearch, self.search) if kind and issubclass(kind, BeamSearch) else None

    def search_of(self, instance: Instance, findings: Findings) -> FastSearch:
        """Return the fast search of an instance that has further limits."""
        kind = search_for(instance)
        assert kind, "no fast search supports this instance"
        return kind(instance, findings, self.clock, self.threads)

    @cached_property
    def chosen(self) -> Engine:
        """The engine that answers the question."""
        instance = self.instance
        if not self.anneals:
            return self.search if self.searches else self.pulp
        if self._question.engine == "auto" and RepackingEngine.takes(instance):
            return RepackingEngine(instance, self.findings, self.search, self.threads)
        if self.searches and (self._question.engine == "search" or not instance.has_constraints):
            return self.search
        search: ProbingEngine | None = self.search if self.searches else None
        if instance.needs_matching and search_for(replace(instance, renumbers=False, bound_to={})):
            search = MatchedSearch(instance, self.findings, self.search_of)
        return CombinedEngine(instance, self.findings, search, lambda: self.pulp, self.threads)

    def decide(
        self, instance: Instance, size: int, cycle: int, clock: Clock, effort: float = math.inf
    ) -> Decision:
        """Search for a solution of an instance that has further limits, if a search takes it."""
        if not (clock.running() and search_for(instance)):
            return Decision()
        findings = Findings(instance)
        self.search_of(instance, findings).probe(size, cycle, effort, clock)
        return Decision(findings.smallest(cycle), findings.least_size(cycle) > size)

    def find_any(self, cycle: int, largest: int, clock: Clock) -> None:
        """Look for any solution within these limits, or for a proof that there is none."""
        engine = self._question.engine
        if self.searches:
            # Rules may conflict in a way that the search cannot see and an integer model can.
            shared = engine == "auto" and self.instance.has_constraints
            self.search.decide(largest, cycle, clock.share(1 / 2 if shared else 1))
        is_open = largest in self.findings.open_sizes(cycle, largest) and clock.running()
        if is_open and (engine != "search" or not self.searches):
            self.pulp.narrow_size(cycle, largest, clock)
