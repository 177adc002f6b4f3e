"""Every setting, declared once.

A declaration yields the flag, the row on the Settings sheet, the label that worksheet functions
take, the check of the value, and the cell that a fault names.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any, NamedTuple

from alb_xl.base.quantities import SECONDS_PER_UNIT, takt
from alb_xl.errors import InputError, SettingFault
from alb_xl.model.kinds import Amount, Choice, Count, Kind, LimitsByColumn, Share, YesOrNo
from alb_xl.model.operators import MOST_PEOPLE
from alb_xl.model.task_checks import MOST_STATIONS

Time = float | Fraction
Changes = dict[str, Any]  # some of the settings, by key

# Where a new workbook differs from the command line and from Python.
IN_A_NEW_WORKBOOK: Changes = {"renumber": True, "least_share": 0.1}

STRAIGHT, U_SHAPED, TWO_SIDED = "straight", "u", "two-sided"
OF_THE_WORK, OF_THE_JOB = "work", "job"  # what an allowance is a share of
MOST_OPERATORS, MOST_ORDERS = 10, 2000
# The groups of the Settings sheet, in its order. A setting with none is on the Line sheet.
GROUPS = (
    *(
        "Task table",
        "Layout",
        "Stations",
        "Set-ups",
        "Among equal balances",
        "Varying times",
        "Conveyor",
    ),
    *("Rebalancing", "Manning", "Costs", "Printing", "Solving", "Mixed models"),
)
TABLE, LAYOUT, STATIONS, SETUPS, TIES, VARYING, CONVEYOR = GROUPS[:7]
MOVES, MANNING, COSTS, PRINTING, SOLVING, MODELS = GROUPS[7:]
FEWEST_MOVES = 4  # the question that follows Types I, II and III
QUESTIONS = {
    1: "Fewest stations (Type I)",
    2: "Shortest cycle time (Type II)",
    3: "Least idle time (Type III)",
    FEWEST_MOVES: "Fewest moves",
}
_LAYOUTS = {STRAIGHT: "straight", U_SHAPED: "U-shaped", TWO_SIDED: "two-sided"}
_YES_OR_NO, _STATIONS, _MONEY = YesOrNo(), Count(1, MOST_STATIONS), Amount(may_be_zero=True)


class Setting(NamedTuple):
    """The declaration of one setting."""

    label: str
    kind: Kind
    hint: str
    group: str = ""
    default: Any = None
    watched: bool = True  # so that a balance is out of date once it changes
    since: int = 1  # the first workbook format that has it
    has_flag: bool = True

    def fault(self, key: str, value: object) -> SettingFault:
        """Return the fault of a value that this setting does not take."""
        return SettingFault(f"{self.label}: {self.kind.wanted}, not {value!r}.", key)


def setting(*declaration: Any, **named: Any) -> Any:
    """Declare a field with the arguments of `Setting`."""
    declared = Setting(*declaration, **named)
    is_hashed = not isinstance(declared.kind, LimitsByColumn)
    return field(default=declared.default, hash=is_hashed, metadata={"setting": declared})


@dataclass(frozen=True, kw_only=True)
class Options:
    """The settings that reach the solver. They are the keywords of the API too."""

    # fmt: off
    layout: str = setting(
        "Layout", Choice(_LAYOUTS), "A two-sided line reads the Side column", LAYOUT, STRAIGHT,
        since=2)
    utilization: float | None = setting(
        "Target utilisation", Share(), "No load exceeds this share of the cycle time, such as 85%",
        STATIONS, since=2)
    max_operators: int = setting(
        "Most operators per station", Count(1, MOST_OPERATORS),
        "A station of k operators has k cycles. Operators are then what is counted", STATIONS, 1)
    max_machines: int | None = setting(
        "Most machines per station", Count(1, 10**6), "Different kinds, from the Machine column",
        STATIONS, since=2)
    limits: Mapping[str, float] | None = setting(
        "Limits per station", LimitsByColumn(),
        "On the sum of any column of numbers, as in: Strain = 12; Weight = 20", STATIONS, since=2,
        has_flag=False)
    tool_change: float | None = setting(
        "Tool change", Amount(may_be_zero=True),
        "The time to put one tool of the Machine column down, and pick another up", SETUPS, since=4)
    fewest_machines: bool = setting(
        "Use the fewest machines", _YES_OR_NO, "Among the best balances", TIES, False, since=2)
    keep_subassemblies: bool = setting(
        "Keep sub-assemblies together", _YES_OR_NO,
        "Among the best balances, from the Sub-assembly column", TIES, False, since=2)
    level: bool = setting(
        "Level the loads", _YES_OR_NO, "Also minimise the spread of the loads, and prove it", TIES,
        False)
    fewest_moves: bool = setting(
        "Move the fewest tasks", _YES_OR_NO, "The best answer that is nearest to today's stations",
        MOVES, False)
    max_moves: int | None = setting(
        "Most moves", Count(0, 10**9),
        "The best answer within this many moves from today's stations", MOVES)
    renumber: bool = setting(
        "Open and close stations anywhere", _YES_OR_NO,
        "With no, stations keep their numbers, and only the end of the line changes", MOVES, False,
        since=3)
    variation: float | None = setting(
        "Deviation of other tasks", Share(0, 1, "enter a share from 0 to 100%, such as 15%"),
        "As a share of the time, for tasks with no Std dev or readings, such as 15%", VARYING,
        since=3)
    confidence: float | None = setting(
        "Confidence", Share(0.5, 0.9999, "enter a chance from 50% to 99.99%, such as 95% or 0.95"),
        "Each station finishes within the cycle at least this often, such as 95%", VARYING, since=3)
    method: str = setting(
        "Type III method", Choice.of("best-first", "a", "b", "direct"),
        "Method b may stop short of the optimum", SOLVING, "best-first", watched=False)
    engine: str = setting(
        "Engine", Choice.of("auto", "pulp", "search"), "auto uses the fast search wherever it can",
        SOLVING, "auto", watched=False)
    solver: str = setting(
        "Solver", Kind(), "Any solver that is installed for PuLP", SOLVING, "HiGHS", watched=False)
    model_cap: float | None = setting(
        "Most load of one model", Amount(),
        "The most that any unit, with its options, may ask of an operator", MODELS)
    time_limit: float = setting(
        "Time limit (seconds)", Amount("s"), "Solve stops sooner once it has a proof", default=10,
        watched=False)
    # fmt: on

    def __post_init__(self) -> None:
        if faults := list(self._faults()):
            raise InputError(*faults)
        for key, value in self._declared():
            if isinstance(SETTINGS[key].kind, Count) and value is not None:
                object.__setattr__(self, key, int(value))

    def _declared(self) -> Iterator[tuple[str, Any]]:
        """Yield the key and the value of each setting."""
        return ((key, value) for key, value in vars(self).items() if key in SETTINGS)

    def _faults(self) -> Iterator[SettingFault]:
        for key, value in self._declared():
            declared = SETTINGS[key]
            if value is not declared.default and not declared.kind.allows(value):
                yield declared.fault(key, value)

    @property
    def rebalances(self) -> bool:
        """Whether moves from today's stations count."""
        return self.fewest_moves or self.max_moves is not None


@dataclass(frozen=True, kw_only=True)
class Settings(Options):
    """All the settings of a workbook."""

    # fmt: off
    question: int = setting("Question", Choice(QUESTIONS), "", default=1, has_flag=False)
    cycle_time: Time | None = setting(
        "Cycle time", Amount(), "Or leave it empty, and give demand and hours")
    demand: float | None = setting("Demand", Amount(), "Units to build in the available time")
    hours: float | None = setting(
        "Available time (hours)", Amount("h"),
        "Working time without breaks, such as 7.5 for a shift")
    stations: int | None = setting(
        "Stations", _STATIONS, "For the fewest moves: the most, or empty for today's")
    min_cycle: Time | None = setting(
        "Cycle time: lowest and highest", Amount(may_be_zero=True),
        "Give at least the highest", has_flag=False)
    max_cycle: Time | None = setting("Highest cycle time", Amount(), "", has_flag=False)
    min_stations: int | None = setting(
        "Stations: fewest and most", _STATIONS, "cycle, or the fewest stations", has_flag=False)
    max_stations: int | None = setting("Most stations", _STATIONS, "", has_flag=False)
    unit: str = setting(
        "Time unit", Choice.of(*SECONDS_PER_UNIT), "Of the task times and the cycle time",
        default="s")
    in_order: bool | None = setting(
        "Follow the row order", _YES_OR_NO, "Each task comes after the one in the row above it",
        TABLE, since=2)
    own_columns: str | None = setting(
        "Columns to leave alone", Kind(),
        "Headers of your own that alb-xl must not read, with semicolons between them", TABLE,
        since=2, has_flag=False)
    follow: bool = setting(
        "Follow my own table", _YES_OR_NO,
        "Take over its changes, if the tasks were copied from one", TABLE, True, watched=False,
        since=3)
    allowance: float | None = setting(
        "Allowance", Share(0, 0.9999, "enter a share from 0 to below 100%, such as 12% or 0.12"),
        "For a time study that has none of its own, such as 12%", TABLE, since=3)
    allowance_of: str = setting(
        "Allowance is a share of", Choice.of(OF_THE_WORK, OF_THE_JOB),
        "The work: normal time × (1 + allowance). The job: normal time ÷ (1 − allowance)", TABLE,
        OF_THE_WORK, since=4)
    walking_speed: float | None = setting(
        "Walking speed", Amount("s"),
        "In metres a second, such as 1.1, if the Location column has metres", SETUPS, since=4)
    use_team: bool = setting(
        "Use the Team sheet", _YES_OR_NO, "With no, all operators are alike and have no names",
        STATIONS, True, since=3)
    compare_u: bool = setting(
        "Show what a U would save", _YES_OR_NO, "On Options, beside a straight line's figures",
        LAYOUT, False, watched=False, since=2)
    operators: int | None = setting(
        "Operators to man", Count(1, MOST_PEOPLE), "Empty: all of the team who are present",
        MANNING, watched=False, since=3)
    output_per_hour: float | None = setting(
        "Output to reach", Amount(), "Pieces an hour. Manning then finds the fewest operators",
        MANNING, watched=False, since=3)
    most_tasks: int = setting(
        "Most tasks per operator", Count(1, 1000), "One person may split the hour over this many",
        MANNING, 3, watched=False, since=3)
    most_machines: int = setting(
        "Most machines per operator", Count(1, 1000), "Different kinds, from the Machine column",
        MANNING, 2, watched=False, since=3)
    reach: int = setting(
        "Reach", Count(0, 10**4), "The most rows between an operator's first task and their last",
        MANNING, 5, watched=False, since=3)
    least_share: float | None = setting(
        "Smallest share of an hour", Share(0, 1, "enter a share from 0 to 100%, such as 10%"),
        "Nobody gets a task for less than this, such as 10%", MANNING, watched=False, since=4)
    machine_stock: Mapping[str, float] | None = setting(
        "Machines owned", LimitsByColumn(),
        "As in: Overlock = 4; Buttonhole = 1. Of others there are enough", MANNING,
        watched=False, since=4)
    units: int = setting(
        "Units to simulate", Count(100, 10**9), "More units narrow the margin, and take longer",
        VARYING, 50_000, watched=False, since=3)
    seed: int = setting(
        "Seed", Count(0, 10**9), "The same seed gives the same simulation", VARYING, 1,
        watched=False, since=3)
    drift: float = setting(
        "Drift", Share(0, 5, "enter a share of the cycle from 0 to 500%, such as 25%"),
        "How far past the cycle an operator may ride with a unit", CONVEYOR, 0.25, watched=False,
        since=4)
    launch_units: int | None = setting(
        "Units to launch", Count(1, MOST_ORDERS),
        "Made from the mix, if the Orders sheet is empty. Empty: the demand, or 100", CONVEYOR,
        watched=False, since=4)
    keep_order: bool = setting(
        "Keep my launch order", _YES_OR_NO, "Check the Orders sheet as it is", CONVEYOR, False,
        watched=False, since=4)
    paced: bool = setting(
        "Paced line", _YES_OR_NO, "Simulate a conveyor that does not wait, and has no buffers",
        CONVEYOR, False, watched=False, since=4)
    operator_cost: float | None = setting(
        "Cost per operator-hour", _MONEY,
        "Costs appear on Options, and need the available time on Line", COSTS, watched=False)
    station_cost: float | None = setting(
        "Fixed cost per station", _MONEY, "For the available time", COSTS, watched=False)
    budget: float | None = setting("Budget", _MONEY, "For the available time", COSTS, watched=False)
    page_per_station: bool = setting(
        "One page per station", _YES_OR_NO, "For the station sheets, to hang at each station",
        PRINTING, False, watched=False, since=2)
    line_name: str | None = setting(
        "Name of the line", Kind(), "For the title block of the station sheets", PRINTING,
        watched=False, since=4)
    product: str | None = setting(
        "Product", Kind(), "For the title block", PRINTING, watched=False, since=4)
    revision: str | None = setting(
        "Revision", Kind(), "For the title block", PRINTING, watched=False, since=4)
    step_columns: str | None = setting(
        "Columns to show at each step", Kind(),
        "Headers of your own, as in: Parts; Key points; Safety", PRINTING, watched=False, since=4)
    # fmt: on

    @property
    def rebalances(self) -> bool:
        """Whether moves from today's stations count."""
        return super().rebalances or self.question == FEWEST_MOVES

    @property
    def gives_the_cycle(self) -> bool:
        """Whether the question is asked at a cycle time, and does not look for one."""
        return self.question in (1, FEWEST_MOVES)

    @property
    def asked_cycle_time(self) -> Time | None:
        """The cycle time as typed, or else the takt."""
        if self.cycle_time is None and self.demand and self.hours:
            return takt(self.demand, self.hours, self.unit)
        return self.cycle_time


SETTINGS: dict[str, Setting] = {each.name: each.metadata["setting"] for each in fields(Settings)}
