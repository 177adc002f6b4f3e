import gc
import os
from collections import defaultdict
from functools import cache
from pathlib import Path
from unittest.mock import patch

import pytest
from hypothesis import HealthCheck, settings

from alb_xl.base.xlsx.package import Package
from alb_xl.workbook import template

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
QUICK_SEEDS = 2


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="also run the long tests, as CI does")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--all") or os.environ.get("CI") or os.environ.get("ALB_RUNS"):
        return
    seeds, quick, long = defaultdict(dict), [], []
    for item in items:
        (long if is_long(item, seeds[item.function]) else quick).append(item)
    config.hook.pytest_deselected(items=long)
    items[:] = quick


def is_long(item, seeds):
    """Marked so, a later seed, the Mac's turn at a test for both, or with a LONG_FIXTURE."""
    given = item.callspec.params if hasattr(item, "callspec") else {}
    if "seed" in given and seeds.setdefault(given["seed"], len(seeds)) >= QUICK_SEEDS:
        return True
    if given.get("desk") == "mac" or getattr(item.module, "LONG_FIXTURE", "") in item.fixturenames:
        return True
    return bool(item.get_closest_marker("long"))


@pytest.fixture(scope="session", autouse=True)
def template_built_once():
    """Hundreds of tests start from the empty workbook, and each gets a copy of it."""
    build = template.build_template

    @cache
    def packed(taken, only):
        return build(taken, only).to_bytes()

    def copy(taken=(), only=template.SHEETS):
        return Package(packed(tuple(taken), tuple(only)))

    with patch.object(template, "build_template", copy):
        yield


def need(present, reason):
    """Skip where something is missing, except in CI, which must have everything."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def benchmarks():
    folder = Path(os.environ.get("ALB_BENCHMARKS", ROOT.parent / "shared" / "benchmarks"))
    need(folder.is_dir(), "the benchmark data is absent: point ALB_BENCHMARKS at it")
    return folder
