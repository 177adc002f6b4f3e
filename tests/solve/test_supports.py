"""A fast method takes only the features that it lists, so a new one goes to the general engines."""

from functools import cached_property

import pytest

import alb_xl
from alb_xl.solve.engines import bounds
from alb_xl.solve.engines.beam.moves.engine import MoveSearch
from alb_xl.solve.engines.choose import SEARCHES
from alb_xl.solve.engines.heuristics import exchanges, priority_rules
from alb_xl.solve.engines.search import stretches
from alb_xl.solve.goals import near_today
from alb_xl.solve.station import route, translation
from alb_xl.solve.station.instance import Instance
from tests import oracle
from tests.features import ruled_line


class MadeUp(Instance):
    @cached_property
    def features(self):
        return super().features | {"made up"}


@pytest.mark.parametrize("features", [[], ["moves"], ["machines", "fixed"], ["operators"]])
def test_no_fast_method_takes_a_made_up_feature(features, monkeypatch):
    def taken(*_):
        raise AssertionError("a fast method took it")

    monkeypatch.setattr(translation, "Instance", MadeUp)
    for kind in (*SEARCHES, MoveSearch, exchanges.Exchanges, priority_rules._OpenStation):
        monkeypatch.setattr(kind, "__init__", taken)
    monkeypatch.setattr(bounds, "packing_weights", taken)
    monkeypatch.setattr(route, "stations_up_to", taken)
    monkeypatch.setattr(stretches, "part_of", taken)
    monkeypatch.setattr(near_today, "refill", taken)
    line, options = ruled_line(3, features)
    result = alb_xl.minimize_cycle_time(line, 4, level=True, **options)
    least = oracle.least_cycles(oracle.balances(line, 4, **options))[4]
    assert (result.status, result.cycle_time) == ("optimal", float(least))
