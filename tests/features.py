"""Small seeded lines with any features. A new feature joins FEATURES, and so meets all others."""

import random
from dataclasses import replace

from alb_xl import Line, Operator
from tests.lines import random_line

RULES = ["fixed", "together", "apart", "zones", "models", "operators"]
RULES += ["allowed", "machines", "limits", "moves"]
FEATURES = [*RULES, "utilization", "costs", "renumber", "team", "confidence", "u", "two-sided"]
FEATURES += ["options", "walks", "setups", "machine time"]


def ruled_line(seed, features):
    """Return a line with these features, and the keywords that a solve needs for them."""
    rng = random.Random(seed)
    tasks, options, mix = list(random_line(seed, 4 + seed % 2).tasks), {}, {}

    def change(count, **rules):
        for index in rng.sample(range(len(tasks)), count):
            tasks[index] = replace(tasks[index], **{name: make() for name, make in rules.items()})

    if "fixed" in features:
        change(2, fixed_station=lambda: tuple(sorted(rng.choices(range(1, 5), k=2))))
    if "together" in features:
        change(2, together=lambda: "t")
    if "apart" in features:
        change(rng.randint(2, 3), apart=lambda: "a")
    if "zones" in features:
        change(3, zone=lambda: rng.choice("xy"))
    if "models" in features:
        mix, options["model_cap"] = {"A": 1, "B": 2}, rng.randint(8, 16)
        change(len(tasks), model_times=lambda: {"A": rng.randint(0, 9), "B": rng.randint(1, 9)})
    if "operators" in features:
        options["max_operators"] = rng.randint(2, 3)
    if "allowed" in features:
        change(2, allowed_stations=lambda: rng.sample(range(1, 6), 2))
    if "machines" in features:
        change(4, machine=lambda: rng.choice(["a", "b", "a", "a, c", "manual"]))
        change(3, subassembly=lambda: rng.choice("pq"))
        options["max_machines"] = rng.randint(1, 2)
    if "limits" in features:
        change(4, amounts=lambda: {"Strain": rng.randint(0, 5), "Bins": rng.choice([0, 0.5, 1.5])})
        options["limits"] = {"Strain": rng.randint(5, 8), "Bins": rng.choice([1.5, 2])}
    if "moves" in features:
        change(len(tasks) - seed % 2, station=lambda: rng.randint(1, 3))
        options["max_moves"] = rng.randint(1, 4)
    if {"costs", "renumber"} & set(features) and "moves" not in features:
        change(len(tasks), station=lambda: rng.randint(1, 3))
    if "costs" in features:
        change(3, move_cost=lambda: rng.choice([0, 2.5, 9]))
    if "renumber" in features:
        options["renumber"] = True
    if "utilization" in features:
        options["utilization"] = 0.85
    if "team" in features:
        options["team"] = [
            Operator(name, rng.choice([0.5, 1, 1.25]), {rng.choice(tasks).id: rng.choice([0, 2])})
            for name in "PQRS"
        ]
    if "confidence" in features:
        change(3, deviation=lambda: rng.choice([0, 1, 2.5]))
        options |= {"confidence": 0.95, "variation": 0.1}
    if "u" in features:
        options["layout"] = "u"
    if "two-sided" in features:
        change(3, side=lambda: rng.choice(["left", "right"]))
        options["layout"] = "two-sided"
    if "options" in features:
        change(2, option=lambda: "roof", take_rate=lambda: 0.25)
        change(1, option=lambda: "", take_rate=lambda: rng.choice([0.04, 0.6]))
        options.setdefault("model_cap", rng.randint(12, 20))
    tables = {}
    if "walks" in features:
        change(len(tasks), location=lambda: rng.choice("fmr"))
        tables["walking"] = {("f", "m"): rng.choice([0.5, 2]), ("m", "r"): 1, ("r", "f"): 2.5}
        if "machines" in features:
            options["tool_change"] = 3
    if "setups" in features:  # with short cuts, so that one more task may shorten a station
        pairs = [(one.id, other.id) for one in tasks for other in tasks]
        for table in "setups", "return_setups":
            tables[table] = {pair: rng.choice([0, 0, 1, 2, 12]) for pair in pairs}
    if tables:
        options.pop("model_cap", None)
    if "machine time" in features:
        change(2, machine_time=lambda: rng.randint(3, 12))
    return Line(tasks, mix=mix, **tables), options
