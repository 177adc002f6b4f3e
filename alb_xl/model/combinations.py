"""The one table of features that cannot be used together. All other pairs can."""

from collections.abc import Callable
from typing import NamedTuple

from alb_xl.errors import InputError, SettingFault
from alb_xl.model.question import Question
from alb_xl.model.settings import TWO_SIDED


class NamedFeature(NamedTuple):
    """A feature in the user's words, and how to tell that a question has it."""

    name: str  # as the manual calls it
    is_in: Callable[[Question], bool]


class Refusal(NamedTuple):
    """Two features that do not go together."""

    one: NamedFeature
    other: NamedFeature
    setting: str  # whose cell the message names
    message: str  # why not, and what to do instead


TWO_SIDES = NamedFeature("Two sides", lambda asked: asked.layout == TWO_SIDED)
TEAM = NamedFeature("A team", lambda asked: bool(asked.team))
CREWS = NamedFeature("Several operators at a station", lambda asked: asked.max_operators > 1)
CONFIDENCE = NamedFeature("A confidence", lambda asked: bool(asked.confidence))
TEAM_ON_TWO_SIDES = NamedFeature(
    "A team on two sides", lambda asked: TEAM.is_in(asked) and TWO_SIDES.is_in(asked)
)
FEWEST_MACHINES = NamedFeature("The fewest machines", lambda asked: asked.fewest_machines)
MOST_MOVES = NamedFeature("A limit on moves", lambda asked: asked.max_moves is not None)
SEARCH_ALONE = NamedFeature("The engine `search`", lambda asked: asked.engine == "search")
DIRECT_METHOD = NamedFeature(
    "The method `direct`", lambda asked: asked.type == 3 and asked.method == "direct"
)

REFUSALS = (
    Refusal(
        TWO_SIDES,
        CREWS,
        "layout",
        "The two-sided layout has one operator on each side, so it takes no crews. Set the most "
        "operators per station to 1.",
    ),
    Refusal(
        TWO_SIDES,
        CONFIDENCE,
        "layout",
        "The two-sided layout takes no confidence, since one side's delay makes the other wait. "
        "Clear the confidence, or use a straight line or a U.",
    ),
    Refusal(
        TEAM,
        CREWS,
        "max_operators",
        "A team has one person at each station, so it cannot be balanced with crews. Set "
        '"Most operators per station" to 1, or use Manning, where people share tasks.',
    ),
    Refusal(
        TEAM_ON_TWO_SIDES,
        FEWEST_MACHINES,
        "fewest_machines",
        "Whether two sides can share a machine depends on who works there, so the fewest machines "
        'cannot be found with a team. Turn that goal off, and set "Most machines per station".',
    ),
    Refusal(
        SEARCH_ALONE,
        MOST_MOVES,
        "engine",
        'The search engine cannot limit moves. Use the engine "auto".',
    ),
    Refusal(
        SEARCH_ALONE,
        DIRECT_METHOD,
        "engine",
        'The direct method is an integer model. Use the engine "auto" or "pulp".',
    ),
)


def refuse_combinations(question: Question) -> None:
    """Raise for each pair of features that the question has, and that do not go together."""
    refused = [each for each in REFUSALS if each.one.is_in(question) and each.other.is_in(question)]
    if refused:
        raise InputError(*(SettingFault(each.message, each.setting) for each in refused))


def takes(question: Question, feature: NamedFeature) -> bool:
    """Say whether a feature would go with all that the question has."""
    rivals = [each.other for each in REFUSALS if each.one == feature]
    rivals += [each.one for each in REFUSALS if each.other == feature]
    return not any(rival.is_in(question) for rival in rivals)
