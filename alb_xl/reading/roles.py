"""What a user can say that a column holds, in the Columns step or with a flag."""

import re
from typing import NamedTuple

from alb_xl.errors import InputError
from alb_xl.model.rules import COLUMNS
from alb_xl.reading.words import fold, mentions, unit_in

TASK, DESCRIPTION, TIME, PREDECESSORS, SUCCESSORS = (
    *("Task", "Description", "Time", "Predecessors", "Successors"),
)
OF_A_MODEL, READING, AT_A_STATION = "A model's time", "A reading", "A station's time"
COUNT_OF_A_MODEL, LEAVE_ALONE = "A model's count", "Leave alone"
TIMED = ("time", "model", "reading", "step")


class Role(NamedTuple):
    """One thing that a column can hold. `key` is as in words.toml, and empty for nothing."""

    name: str
    key: str
    kind_of_time: str = ""  # in a time study
    model: str = ""  # if empty, the column's header names it


ROLES = (
    Role(TASK, "task"),
    Role(DESCRIPTION, "description"),
    Role(TIME, "time", "standard"),
    Role(PREDECESSORS, "predecessors"),
    Role(SUCCESSORS, "successors"),
    Role("Station", "station"),
    Role(LEAVE_ALONE, ""),
    Role(OF_A_MODEL, "model"),
    Role(COUNT_OF_A_MODEL, "count"),
    Role("Take rate", "take_rate"),
    Role("Option", "option"),
    Role(AT_A_STATION, "step"),
    Role(READING, "reading"),
    Role("Observed time", "time", "observed"),
    Role("Normal time", "time", "normal"),
    Role("Rating", "rating"),
    Role("Allowance", "allowance"),
    Role("Frequency", "frequency"),
    *(Role(rule.header, field) for field, rule in COLUMNS.items()),
    Role("Today", "today"),
    Role("Move cost", "move_cost"),
    Role("Std dev", "deviation"),
    Role("Variance", "variance"),
    Role("Value", "value_class"),
    Role("Location", "location"),
    Role("Machine time", "machine_time"),
)
_BY_NAME = {fold(role.name).removeprefix("a "): role for role in ROLES}


def role_named(name: object) -> Role:
    """Return the role with this name. "Time Eco" is the time of the model Eco."""
    text = str(name).strip()
    if role := _BY_NAME.get(fold(text).removeprefix("a ")):
        return role
    first, _, model = text.partition(" ")
    if fold(first) == "time" and model.strip():
        return Role(text, "model", model=model.strip())
    names = ", ".join(role.name for role in ROLES)
    raise InputError(f'A column cannot hold "{text}". Choose one of: {names}.')


def name_of(key: str | None) -> str:
    """Return the name of the first role with this key."""
    return next((role.name for role in ROLES if role.key == key), LEAVE_ALONE)


def model_in(header: str) -> str:
    """Return the model that a header names: "Eco" for "Time Eco (s)" or "Model Eco"."""
    plain = re.sub(r"[(\[].*?[)\]]", lambda part: "" if unit_in(part[0]) else part[0], header)
    words = [
        word
        for word in re.split(r"[\s_()\[\]:]+", plain)
        if fold(word) not in ("", "model", "task", "qty", "quantity")
        and not mentions("anywhere", "time", word)
    ]
    return " ".join(words) or header
