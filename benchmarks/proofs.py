"""Every claim about many small lines with fine times, beside the tests' brute force."""

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module

_LINES = 20_000


def table(step: int, jobs: int) -> Iterator[str]:
    fine_lines, seeds = import_module("tests.fine_lines"), range(_LINES // step)
    with ProcessPoolExecutor(jobs) as pool:
        verdict = sum(pool.map(fine_lines.judge, seeds, chunksize=20), fine_lines.Verdict())
    yield "| Lines | Claims | Of those, proofs | False |"
    yield "| --- | --- | --- | --- |"
    yield f"| {len(seeds):,} | {verdict.claims:,} | {verdict.proofs:,} | {len(verdict.false)} |"
    yield from (f"- {claim}" for claim in verdict.false)
