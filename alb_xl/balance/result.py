"""The answer to a question: a checked balance, and what is proven about it."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from alb_xl.balance.balance import Balance
from alb_xl.balance.matching import Origins
from alb_xl.balance.notes import notes_on
from alb_xl.base.quantities import counted, per_hour, plain, show, show_down, show_up
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.rules import COLUMNS
from alb_xl.model.rules.limits import amount_of
from alb_xl.model.rules.subassembly import subassemblies_of
from alb_xl.model.workbook_format import PLACED_ON, STARTS_AT

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Proof:
    """`bound` is in the question's own terms: m, c or m·c. `by` names what proved it."""

    bound: Fraction
    by: str
    second_goals: frozenset[str] = frozenset()  # those that are proven
    resolution: Fraction | None = None
    within: str = ""  # a further limit on what was looked at, as words for the message


@dataclass(frozen=True, repr=False)
class Result:
    """A checked balance, and what is proven about it. The solving functions return one.

    Attributes:
        status: "optimal" only if that is proven, and else "feasible".
        stations, operators, cycle_time, idle_time, efficiency: The answer. A station with no work
            has no operator.
        bound, gap: The proven lower bound, and the share that a better balance might still save.
        assignment: The station of each task id, from 1.
        message, notes: The answer in words, and what to watch out for.

    Example:
        >>> result = minimize_stations(Line([Task("A", 30), Task("B", 20)]), 60)
        >>> result.status, result.assignment, result.to_dict()["loads"]
        ('optimal', {'A': 1, 'B': 1}, [50])
    """

    question: Question
    balance: Balance
    proof: Proof
    remarks: tuple[str, ...] = ()  # the notes that only the solve knows

    @cached_property
    def notes(self) -> tuple[str, ...]:
        return (*self.remarks, *notes_on(self.balance, self.question))

    @property
    def line(self) -> Line:
        return self.balance.line

    @property
    def type(self) -> int:
        return self.question.type

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        proven = self.proof.bound >= self.objective and not self._operators_are_open
        return "optimal" if proven else "feasible"

    @property
    def _operators_are_open(self) -> bool:
        """On two sides, Type I asks for the fewest stations and then the fewest operators."""
        asked = self.type == 1 and self.balance.staffs_sides
        return asked and "operators" not in self.proof.second_goals

    @property
    def stations(self) -> int:
        return len(self.balance.crews)

    @property
    def operators(self) -> int:
        return self.balance.staff

    @property
    def cycle_time(self) -> float:
        return plain(self.balance.cycle_time)

    @property
    def idle_time(self) -> float:
        return plain(self.balance.idle_time)

    @property
    def efficiency(self) -> float:
        return float(self.balance.efficiency)

    @property
    def bound(self) -> float:
        return plain(self.proof.bound)

    @property
    def gap(self) -> float:
        """The share of the answer that a better balance might still save."""
        return float(1 - self.proof.bound / self.objective)

    @property
    def assignment(self) -> dict[str, int]:
        return dict(self.balance.assignment)

    @property
    def message(self) -> str:
        """The answer in a sentence or two, as the sheet shows it."""
        return " ".join([self._headline(), *self._second_objectives()])

    @property
    def objective(self) -> Fraction:
        size, cycle_time = Fraction(self.balance.size), self.balance.cycle_time
        return (size, cycle_time, self.balance.operators * cycle_time)[self.type - 1]

    def _headline(self) -> str:
        unit, bound = self.line.unit, self.proof.bound
        count = counted(self.balance.size, self.question.counts)
        if self.balance.staffs_sides:
            count += f" with {counted(self.balance.staff, 'operator')}"
        cycle_time = f"{show_up(self.balance.cycle_time)} {unit}"
        answer, least = (
            (count, show(bound)),
            (f"a cycle time of {cycle_time}", f"{show_down(bound)} {unit}"),
            (
                f"an idle time of {show(self.idle_time)} {unit} ({count} at {cycle_time})",
                f"{show_down(max(bound - self.balance.work, Fraction()))} {unit}",
            ),
        )[self.type - 1]
        if self.type == 3 and self.balance.people:  # slower people would leave less idle time
            answer = f"{show_up(self.objective)} {unit} of operator time for each unit"
            answer, least = f"{answer} ({count} at {cycle_time})", f"{show_down(bound)} {unit}"
        if self.status == "feasible" and not self.gap:
            return f"Not proven: {answer} is the best found. No fewer stations are possible."
        if self.status == "feasible":
            return (
                f"Not proven: {answer} is the best found. The bound is {least} (gap {self._gap})."
            )
        moves = self.question.max_moves
        within = self.balance.in_words + " with this team" * bool(self.balance.people)
        within += "" if moves is None else f" with at most {counted(moves, 'move')}"
        if (share := self.question.usable_share) < 1:
            within += f" at {show(100 * share)}% utilisation"
        if confidence := self.question.confidence:
            within += f" at a confidence of {show(100 * confidence)}%"
        return f"Optimal: {answer} is the least possible{within}{self.proof.within}."

    @property
    def _gap(self) -> str:
        return f"{self.gap:.1%}" if self.gap >= 0.001 else "under 0.1%"

    @property
    def _splits(self) -> int:
        """Each station of a sub-assembly after its first."""
        labels = subassemblies_of(self.line)
        return sum(map(len, self.balance.work_by_label(labels))) - len(set(labels.values()))

    def is_least(self, goal: str) -> bool:
        """Say whether a second goal is proven. Nothing is less than none."""
        figures: dict[str, Callable[[], object]] = {
            "operators": lambda: self.balance.staff,
            "moves": lambda: self.balance.move_cost,
            "machines": lambda: self.balance.machine_count,
            "splits": lambda: self._splits,
            "spread": lambda: self.balance.spread,
        }
        return goal in self.proof.second_goals or not figures[goal]()

    def _second_objectives(self) -> list[str]:
        """Each goal in the order in which it counts, and what it had to keep."""
        question, balance, said, kept = self.question, self.balance, [], ""

        def say(goal: str, figure: str, best: str = "fewest") -> None:
            nonlocal kept
            proof = (
                f"the {best} possible{kept}" if self.is_least(goal) else f"not proven the {best}"
            )
            said.append(f"{figure}, {proof}.")
            kept = f" with those {goal.replace('spread', 'loads')}"

        moves = f"It takes {counted(len(balance.moves), 'move')}"
        fewest = "fewest"
        if any(task.move_cost != 1 for task in self.line.tasks if task.station):
            moves, fewest = f"{moves} at a cost of {show(balance.move_cost)}", "least"
        if balance.staffs_sides and self.type == 1:
            kept = " with those operators"
        if balance.staffs_sides and self.type == 2:
            say("operators", f"It needs {counted(balance.staff, 'operator')}")
        if question.fewest_moves:
            say("moves", moves, fewest)
        if question.fewest_machines:
            say("machines", f"It needs {counted(balance.machine_count, 'machine')}")
        if question.keep_subassemblies:
            say("splits", f"Sub-assemblies have {counted(self._splits, 'split')}")
        if question.level:
            what = "Loads" if max(balance.crews) == 1 or balance.staffs_sides else "Idle times"
            kept = kept or " without larger crews" * (question.max_operators > 1)
            say("spread", f"{what} differ by {show(balance.spread)} {self.line.unit}", "least")
        if question.rebalances and not question.fewest_moves:
            say("moves", moves, fewest)
        if resolution := self.proof.resolution:
            said.append(
                f"Times were rounded up to a resolution of {show(resolution)} {self.line.unit}."
            )
        return said

    def to_dict(self) -> dict[str, Any]:
        """What `alb-xl solve --json` prints."""
        balance, line, proof = self.balance, self.line, self.proof
        figures: dict[str, Any] = {
            "type": self.type,
            "status": self.status,
            "stations": self.stations,
            "cycle_time": self.cycle_time,
            "idle_time": self.idle_time,
            "efficiency": self.efficiency,
            "bound": self.bound,
            "gap": self.gap,
            "proven_by": proof.by if self.status == "optimal" else None,
            "operators": self.operators,
            "bottleneck": plain(balance.bottleneck),
            "balance_delay": float(1 - balance.efficiency),
            "smoothness_index": balance.smoothness,
            "theoretical_minimum": balance.theoretical_minimum,
            "output_per_hour": plain(per_hour(balance.cycle_time, line.unit)),
            "spread": plain(balance.spread),
            "unit": line.unit,
            "resolution": proof.resolution and plain(proof.resolution),
            "message": self.message,
            "notes": list(self.notes),
            "assignment": self.assignment,
            "loads": [plain(load) for load in balance.loads],
            "station_operators": balance.staff_by_station,
        }
        if balance.names:
            figures["station_names"] = list(balance.names)
        if self.question.renumber:
            figures["station_origins"] = list(self._origins)
        if balance.on_time:
            figures["on_time"] = balance.on_time
        if balance.people:
            figures["station_team"] = self._station_team
        if balance.sides:
            figures["sides"] = dict(balance.sides)
        if balance.starts:
            figures["starts"] = {name: plain(start) for name, start in balance.starts.items()}
        if line.mix:
            figures["model_loads"] = {
                model: [plain(balance.work_of(tasks, model)) for tasks in balance.stations]
                for model in line.mix
            }
        if self.question.rebalances:
            figures["moves_proven"] = self.is_least("moves")
            figures["move_cost"] = plain(balance.move_cost)
            figures["moves"] = [
                {"task": task.id, "from": task.station, "to": balance.assignment[task.id]}
                for task in balance.moves
            ]
        if any(balance.machines) or COLUMNS["machine"].is_in_use(self.question):
            figures["machines"] = balance.machine_count
            figures["machines_proven"] = self.is_least("machines")
            figures["station_machines"] = [list(kinds) for kinds in balance.machines]
        if self.question.keep_subassemblies:
            figures["splits"] = self._splits
            figures["splits_proven"] = self.is_least("splits")
        if self.question.limits:
            figures["station_amounts"] = {
                name: [plain(amount_of(tasks, name)) for tasks in balance.stations]
                for name in self.question.limits
            }
        if self.question.level:
            figures["spread_proven"] = self.is_least("spread")
        return figures

    @property
    def _station_team(self) -> list[Any]:
        """Each station's person, or on two sides a list of the left one and the right one."""
        names = [person and person.name for person in self.balance.people]
        if len(self.balance.station_sides) == 1:
            return names
        return [names[seat : seat + 2] for seat in range(0, len(names), 2)]

    @property
    def _origins(self) -> Origins:
        today = max((task.station or 0 for task in self.line.tasks), default=0)
        numbers = range(1, self.stations + 1)
        return self.balance.origins or tuple(n if n <= today else None for n in numbers)

    def to_frame(self) -> "pd.DataFrame":
        """One row per task, in the order of the line."""
        import pandas as pd

        sides, starts, names = self.balance.sides, self.balance.starts, self.balance.names
        people = {t.id: who.name for t in self.line.tasks if (who := self.balance.person_of(t))}
        return pd.DataFrame(
            {
                "Task": task.id,
                "Description": task.description,
                "Time": plain(self.balance.time_of(task)),
                "Predecessors": ", ".join(task.predecessors),
                "Station": self.balance.assignment[task.id],
            }
            | ({"Station name": names[self.balance.assignment[task.id] - 1]} if names else {})
            | ({"Operator": people[task.id]} if people else {})
            | ({PLACED_ON: sides[task.id]} if sides else {})
            | ({STARTS_AT: plain(starts[task.id])} if starts else {})
            for task in self.line.tasks
        )

    def __repr__(self) -> str:
        return f"<Result {self.message}>"
