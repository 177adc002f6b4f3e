"""Asking only what can be answered: each answer is tried before it is offered."""

from collections.abc import Callable
from typing import TypeVar

from alb_xl.errors import InputError
from alb_xl.reading.choices import ChoiceError, Choices, Option

Read = TypeVar("Read")

_MOST_TRIALS = 24
_MOST_OFFERS = 8


def with_tried_answers(read: Callable[[Choices], Read], choices: Choices) -> Read:
    """Read. If that raises a question, ask it with all the flags of each answer that works."""
    try:
        return read(choices)
    except ChoiceError as raised:
        question = raised
    if not 0 < len(question.options) <= _MOST_TRIALS:
        raise question
    trials, doubt = _Trials(read), question.doubt
    outcomes = {option: trials.after(option, choices) for option in question.options}
    working = {option: found for option, found in outcomes.items() if isinstance(found, list)}
    failing = {o: error for o, error in outcomes.items() if isinstance(error, InputError)}
    if not working and (doubt.rows or doubt.columns):
        raise ChoiceError(doubt, question.options, details=next(iter(failing.values())).faults)
    if not working:
        raise next(iter(failing.values()))
    flags = [each for found in working.values() for each in found][:_MOST_OFFERS]
    if len(working) > 1 or "{}" not in doubt.words:
        raise ChoiceError(doubt, list(working), flags)
    # The one that fails may be the one that is meant, so it is not passed over.
    (label, *_), error = next(iter(failing.items()))
    words = f"{label} cannot be read as it is, though {next(iter(working)).label} can."
    doubt = doubt._replace(words=words, way_out="correct what follows")
    raise ChoiceError(doubt, list(working), flags, error.faults)


class _Trials:
    def __init__(self, read: Callable[[Choices], object]) -> None:
        self._read, self._left = read, _MOST_TRIALS

    def after(self, option: Option, choices: Choices) -> list[str] | InputError:
        """Return each set of flags that starts with this option and works, or else the fault."""
        self._left -= 1
        try:
            self._read(choices := option.applied_to(choices))
        except ChoiceError as error:
            fresh = [each for each in error.options if each.is_open(choices)]
            if self._left < len(fresh):
                return [f"{option.flag} {each.flag}" for each in fresh]
            outcomes = [self.after(each, choices) for each in fresh]
            more = [flags for found in outcomes if isinstance(found, list) for flags in found]
            fault = next((each for each in outcomes if isinstance(each, InputError)), error)
            return [f"{option.flag} {flags}" for flags in more] or fault
        except InputError as error:
            return error
        return [option.flag]
