"""Batches, threads and orders may change how soon an answer comes, but never the answer."""

import pytest

import alb_xl
from alb_xl.base.threads import Threads
from alb_xl.solve.engines.search import directed, engine
from alb_xl.solve.engines.search.directed import DirectedSearch
from tests.lines import large_line


@pytest.fixture
def early_batches(monkeypatch):
    """Start batches and changes of order at once, and return the sizes of the batches."""
    sizes, visit = [], DirectedSearch._visit_batch

    def counted(search, slots, threads):
        sizes.append(slots)
        return visit(search, slots, threads)

    def start():
        monkeypatch.setattr(directed, "_NODES_FOR_A_THREAD", 1)
        monkeypatch.setattr(directed, "_VISITS_PER_SLOT", 1)
        monkeypatch.setattr(directed, "steps_of_a_dive", lambda *_: 50)
        monkeypatch.setattr(DirectedSearch, "_visit_batch", counted)
        return sizes

    return start


@pytest.mark.parametrize("seed", range(1, 7))
def test_any_number_of_threads_gives_the_same_proven_balance(seed, early_batches):
    line = large_line(seed, 40)
    known = alb_xl.minimize_cycle_time(line, 11, threads=1)
    sizes = early_batches()
    results = [alb_xl.minimize_cycle_time(line, 11, threads=n) for n in (1, 2, 7)]
    assert max(sizes) > 2
    for result in known, *results:
        assert (result.status, result.cycle_time) == ("optimal", known.cycle_time)
    assert results[0].assignment == results[1].assignment == results[2].assignment


def test_threads_wait_until_the_kernel_is_compiled(early_batches, monkeypatch):
    """Two of them would otherwise start to compile it at once."""
    counts, share_out = [], Threads.map

    def counted(threads, work, items):
        counts.append(threads.count)
        return share_out(threads, work, items)

    monkeypatch.setattr(engine.KERNEL, "_compiled", {})
    monkeypatch.setattr(engine.KERNEL, "load", lambda clock: None)
    monkeypatch.setattr(Threads, "map", counted)
    sizes = early_batches()
    alb_xl.minimize_cycle_time(large_line(1, 20), 7, threads=2, time_limit=60)
    assert sizes
    assert set(counts) == {1}
