import gc
import os
from collections import defaultdict
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

gc.set_threshold(200_000)  # as the command line does

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"


# The seeds of a property that the default run tries. The whole run tries all that a test lists.
QUICK_SEEDS = 4


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="also run the long tests, as CI does")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--all") or os.environ.get("CI") or os.environ.get("ALB_RUNS"):
        return
    seeds, quick, long = defaultdict(dict), [], []
    for item in items:
        tried = seeds[item.function]
        if hasattr(item, "callspec") and "seed" in item.callspec.params:
            place = tried.setdefault(item.callspec.params["seed"], len(tried))
            if place >= QUICK_SEEDS:
                item.add_marker("long")
        (long if item.get_closest_marker("long") else quick).append(item)
    config.hook.pytest_deselected(items=long)
    items[:] = quick


def need(present, reason):
    """Skip where something is missing, except in CI, which must have everything."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def benchmarks():
    folder = Path(os.environ.get("ALB_BENCHMARKS", ROOT.parent / "shared" / "benchmarks"))
    need(folder.is_dir(), "the benchmark data is absent: point ALB_BENCHMARKS at it")
    return folder
