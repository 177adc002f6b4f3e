"""The shop-floor rules, one to a file. Engines see only the constraints that they come to."""

from alb_xl.errors import Fault, InputError
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.rules import (
    allowed_stations,
    apart,
    fixed_station,
    limits,
    machines,
    model_cap,
    most_moves,
    side,
    subassembly,
    together,
    zone,
)
from alb_xl.model.rules.constraints import Constraint
from alb_xl.model.rules.rule import ColumnRule, Rule

RULES: tuple[Rule, ...] = (
    fixed_station.FixedStation(),
    together.Together(),
    apart.Apart(),
    zone.Zone(),
    allowed_stations.AllowedStations(),
    machines.Machines(),
    subassembly.Subassembly(),
    side.Side(),
    limits.ColumnLimits(),
    model_cap.ModelCap(),
    most_moves.MostMoves(),
)
# By the field of Task that the column fills.
COLUMNS = {rule.field: rule for rule in RULES if isinstance(rule, ColumnRule)}


def constraints_of(line: Line, question: Question) -> list[Constraint]:
    """Return what all the rules ask of a balance."""
    return [each for rule in RULES for each in rule.constraints(line, question) if each.tasks]


def obstacles_of(line: Line, question: Question) -> list[Fault]:
    """Return a fault for each task that breaks a rule wherever it goes."""
    return [fault for rule in RULES for fault in rule.obstacles(line, question)]


def refuse_faults(line: Line, question: Question) -> None:
    """Raises if a rule cannot be applied to this line."""
    if faults := [fault for rule in RULES for fault in rule.faults(line, question)]:
        raise InputError(*faults)
