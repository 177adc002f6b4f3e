"""Adding its flag to each setting that a message names. Excel shows the message without."""

import re

from alb_xl.model.settings import SETTINGS

_KEYS = {setting.label: key for key, setting in SETTINGS.items() if setting.has_flag}
_SETTING = re.compile(r'"([^"]+)"(?: to (yes|no)\b)?')
_PHRASES = {
    "the demand for each model": "--mix",
    "or the Team sheet": "--team",
    "say what the column holds": "--column",
    "say which counts": "--board or --no-board",
    "Name another table": "--from",
}
_SETTING_VERB = re.compile(r"\b(set|raise|lower|fill in)\b", re.IGNORECASE)


def with_flags(message: str) -> str:
    """Return a message with "(--flag)" after each setting that it asks the user to change."""

    def flagged(found: re.Match[str]) -> str:
        if found[1] not in _KEYS or not _SETTING_VERB.search(message, endpos=found.start()):
            return found[0]
        name = _KEYS[found[1]].replace("_", "-")
        return f"{found[0]} (--no-{name})" if found[2] == "no" else f"{found[0]} (--{name})"

    message = _SETTING.sub(flagged, message)
    for phrase, flag in _PHRASES.items():
        message = message.replace(phrase, f"{phrase} ({flag})")
    return message
