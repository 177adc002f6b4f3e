"""The one table of features that cannot be used together. All other pairs can."""

from collections.abc import Callable
from typing import NamedTuple

from alb_xl.errors import InputError, SettingFault
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.settings import TWO_SIDED, U_SHAPED
from alb_xl.model.setups import has_setups


class NamedFeature(NamedTuple):
    """A feature in the user's words, and how to tell that a question has it."""

    name: str  # as the manual calls it
    is_in: Callable[[Question], bool]
    is_on: Callable[[Line, Question], bool] | None = None  # for one that takes the line to tell

    def holds(self, question: Question, line: Line | None) -> bool:
        """Say whether a question has the feature, as far as can be told."""
        return self.is_in(question) or bool(line and self.is_on and self.is_on(line, question))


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
U_SHAPE = NamedFeature("A U", lambda asked: asked.layout == U_SHAPED)
MODEL_CAP = NamedFeature("A cap on each model", lambda asked: asked.model_cap is not None)
LEVEL_LOADS = NamedFeature("Level loads", lambda asked: asked.level)
SETUPS = NamedFeature(
    "Set-ups", lambda _: False, lambda line, asked: has_setups(line, asked.tool_change)
)
MACHINE_TIME = NamedFeature(
    "A machine time", lambda _: False, lambda line, _: any(t.machine_time for t in line.tasks)
)
_WITHOUT_SETUPS = "or clear the walks, the set-ups and the tool change."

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
    *(
        Refusal(SETUPS, other, setting, f"{why}, {_WITHOUT_SETUPS}")
        for other, setting, why in (
            (U_SHAPE, "layout", "Set-ups are counted only on a straight line. Use that layout"),
            (TWO_SIDES, "layout", "Set-ups are counted only on a straight line. Use that layout"),
            (CREWS, "max_operators", "Set-ups take one operator at each station. Allow only one"),
            (CONFIDENCE, "confidence", "Set-ups take no confidence. Clear it and use Simulate"),
            (MODEL_CAP, "model_cap", "Set-ups are balanced for the average unit. Clear the cap"),
            (LEVEL_LOADS, "level", "Loads with set-ups cannot be levelled. Turn that goal off"),
        )
    ),
    *(
        Refusal(MACHINE_TIME, other, setting, f"{why}, or clear the machine times.")
        for other, setting, why in (
            (TEAM, "use_team", "A machine's cycle would depend on the person. Use no team"),
            (CREWS, "max_operators", "A crew would need several machines. Allow only one operator"),
        )
    ),
)


def refuse_combinations(question: Question, line: Line | None = None) -> None:
    """Raise for each pair of features that the question has, and that do not go together."""
    refused = [
        each
        for each in REFUSALS
        if each.other.holds(question, line) and each.one.holds(question, line)
    ]
    if refused:
        raise InputError(*(SettingFault(each.message, each.setting) for each in refused))


def takes(question: Question, feature: NamedFeature, line: Line) -> bool:
    """Say whether a feature would go with all that the question has."""
    rivals = [each.other for each in REFUSALS if each.one == feature]
    rivals += [each.one for each in REFUSALS if each.other == feature]
    return not any(rival.holds(question, line) for rival in rivals)
