"""What would help a manning: a training, or a machine."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from alb_xl.base.clock import Clock
from alb_xl.base.quantities import per_hour, show_output
from alb_xl.model.line import Line
from alb_xl.model.operators import Operator
from alb_xl.model.rules.machines import machines_of
from alb_xl.studies.manning.models import prices_of
from alb_xl.studies.manning.plan import Manning
from alb_xl.studies.manning.searching import PlanSearch
from alb_xl.studies.manning.shop import Shares, Shop

_TRAINED_PACE, _LEAST_GAIN, _MOST_TRIALS = 0.8, 1.002, 3


def _skills(line: Line, shop: Shop) -> dict[str, list[int]]:
    """Return the tasks under each thing that can be learnt: a machine, or a task that has none."""
    needs, skills = machines_of(line), dict[str, list[int]]()
    for task, row in enumerate(shop.rows):
        own = line.tasks[row]
        name = " and ".join(needs.get(own.id, ())) or f'"{own.description or own.id}"'
        skills.setdefault(name, []).append(task)
    return skills


def _trainings(line: Line, team: Sequence[Operator], shop: Shop) -> list[tuple[str, Shop]]:
    """Return the likeliest trainings, each with the shop after it.

    They are those that would pay most at today's prices, and then those that fewest people have.
    """
    prices = prices_of(shop, len(team)).of_tasks
    wages, ranked = (shop.rates * prices).max(axis=1), []
    times = [line.exact_times[line.tasks[row].id] for row in shop.rows]
    for skill, tasks in _skills(line, shop).items():
        rates = [_TRAINED_PACE * float(per_hour(times[task], line.unit)) for task in tasks]
        able, pay = shop.rates[:, tasks].min(axis=1) > 0, max(prices[tasks] * rates)
        if lacking := [person for person in range(len(team)) if not able[person]]:
            person = min(lacking, key=wages.__getitem__)
            trained = shop.rates.copy()
            trained[person, tasks] = trained[person, tasks].clip(rates)
            gain = round(max(0, pay - wages[person]) / wages.max(), 6)
            ranked.append((-gain, int(able.sum()), f"{team[person].name} on {skill}", trained))
    ranked.sort(key=lambda each: each[:2])
    return [(words, replace(shop, rates=rates)) for *_, words, rates in ranked[:_MOST_TRIALS]]


def on_training(line: Line, team: Sequence[Operator], shop: Shop) -> Iterator[str]:
    """Name the one training that helps most: the output, or else the skill that fewest have."""
    if not (team and (trainings := _trainings(line, team, shop))):
        return
    now = prices_of(shop, len(team)).bound
    bounds = {words: prices_of(after, len(team)).bound for words, after in trainings}
    best = max(bounds, key=lambda words: round(bounds[words] / now, 6))
    if bounds[best] > _LEAST_GAIN * now:
        yield (
            f"The training that would help most is {best}. At {_TRAINED_PACE:.0%}, it lifts what "
            f"the skills allow at best from {show_output(now)} to "
            f"{show_output(bounds[best])} an hour."
        )
    else:
        yield f"No one training adds output. As cover, the most useful is {best}."


def gains(manning: Manning, plan: Shares, target: float, clock: Clock) -> dict[str, float]:
    """Return the output after one more machine or one training, where a plan with more is found."""
    shop = plan.shop
    trials = []
    for kind, name in enumerate(dict.fromkeys(_kinds(manning.line, shop))):
        if manning.machines.get(name, 0) >= manning.limits.owned(name):
            stock = [owned + (each == kind) for each, owned in enumerate(shop.stock)]
            trials.append((f"one more {name}", replace(shop, stock=stock)))
    if manning.is_of_a_team:
        trainings = _trainings(manning.line, manning.team, shop)
        trials += [(f"training {words}", after) for words, after in trainings]
    outputs = {}
    for done, (words, changed) in enumerate(trials):
        search = PlanSearch(changed, len(changed.rates), target)
        search.offer(Shares(changed, plan.hours))
        search.anneal(clock.share(1 / (len(trials) - done)), rounds=3)
        if search.output > _LEAST_GAIN * plan.output:
            outputs[words] = search.output
    return outputs


def _kinds(line: Line, shop: Shop) -> Iterator[str]:
    needs = machines_of(line)
    return (kind for row in shop.rows for kind in needs.get(line.tasks[row].id, ()))
