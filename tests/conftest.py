import gc
import os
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


def need(present, reason):
    """Skip where something is missing, except in CI, which must have everything."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def benchmarks():
    folder = Path(os.environ.get("ALB_BENCHMARKS", ROOT.parent / "shared" / "benchmarks"))
    need(folder.is_dir(), "the benchmark data is absent: point ALB_BENCHMARKS at it")
    return folder
