"""The job that mends an overloaded station with one or two moves."""

from alb_xl.errors import InputError
from alb_xl.workbook.inputs import placing
from alb_xl.workbook.inputs.inputs import Inputs, read_inputs
from alb_xl.workbook.jobs import job
from alb_xl.workbook.sheets import mends
from alb_xl.workbook.state.saved_balance import Standing, saved_in, standing


def mend(inputs: Inputs, number: int = 1, words: str = "") -> tuple[str, Standing]:
    """Make the moves of the mend with these words, or else this number. Say what was done."""
    shown = standing(inputs, saved_in(inputs.book))
    if not (shown.faults and (offers := mends.offers(shown.balance, inputs.rules_with_moves))):
        raise InputError("No station is overloaded, so there is nothing to mend.", *shown.faults)
    if not (offers := [each for each in offers if each.moves]):
        raise InputError("No move of one or two tasks was found that mends this. Click Solve.")
    chosen = [each for each in offers if each.words == words] if words else offers[number - 1 :]
    if not chosen:
        raise InputError("That mend is not on offer any more. Click Check, and choose again.")
    stations = {name: shown.balance.name_of(at) for name, at in chosen[0].moves.items()}
    placing.move_tasks(inputs, stations)
    return f"Done: {chosen[0].words}.", job.check(read_inputs(inputs.book))
