"""The features that an instance can have, by which each fast method says what it supports.

A method lists what it is valid for, and never what it is not. So a new feature goes to the general
engines, until someone has thought it through for a fast one.
"""

from enum import Enum, auto


class Feature(Enum):
    """Something that an instance has beyond tasks, times and precedence."""

    U_SHAPE = auto()
    TWO_SIDES = auto()
    SETUPS = auto()  # a load depends on the order of its tasks
    TEAM = auto()
    CREWS = auto()
    MARGINS = auto()  # for a confidence, where all units are alike
    UNIT_KINDS = auto()  # for a confidence, where they have models or options
    PLACES = auto()  # fixed or allowed stations
    SUMS = auto()  # limits on a sum at each station
    KINDS = auto()  # limits on the different labels at each station
    ONE_TOTAL = auto()  # the last limit on kinds is limited over the whole line
    MORE_TOTALS = auto()  # and others are too
    MOVE_LIMIT = auto()
    MOVE_COST_LIMIT = auto()
    MATCHING = auto()  # a solution is valid only if its stations can be matched well to today's
    SPREAD_LIMIT = auto()


# These only forbid some sets of tasks at some stations.
STATION_RULES = frozenset({Feature.PLACES, Feature.SUMS, Feature.KINDS})
# These only ask a station to leave some time free, and never less for a further task.
CONFIDENCES = frozenset({Feature.MARGINS, Feature.UNIT_KINDS})
# These only forbid some whole solutions.
LINE_LIMITS = frozenset(
    {
        Feature.ONE_TOTAL,
        Feature.MORE_TOTALS,
        Feature.MOVE_LIMIT,
        Feature.MOVE_COST_LIMIT,
        Feature.MATCHING,
        Feature.SPREAD_LIMIT,
    }
)
