"""python -m benchmarks [SUITE ...]"""

from pathlib import Path

import click

from benchmarks import (
    conveyor,
    floor,
    layouts,
    plants,
    product,
    proofs,
    release,
    setups,
    sheets,
    solvers,
    windows,
)

_MEASURES = {"product": product.measure, "windows": windows.measure}
_NAMES = [*solvers.SUITES, *_MEASURES, "plant", "zones", "takt", "renumbering", "layouts"]
_NAMES += ["skills", "manning", "absence", "confidence", "simulation", "sequences", "steadiness"]
_NAMES += ["setups", "sheets", "release", "proofs"]


@click.command()
@click.argument("suites", nargs=-1, type=click.Choice(_NAMES))
@click.option("--step", default=1, help="Take every so many cases.")
@click.option("--limit", default=10.0, help="Seconds for each case.")
@click.option("--seed", default=1, help="Of the lines that are made up.")
@click.option("--commit", default="e978143", help="The release to compare with.")
@click.option("--jobs", default=1, help="Cases to run at once.")
@click.option(
    "--plot", type=click.Path(path_type=Path), help="Draw Type I cases proven against time."
)
def main(
    suites: tuple[str, ...],
    step: int,
    limit: float,
    seed: int,
    commit: str,
    jobs: int,
    plot: Path | None,
) -> None:
    """Run the suites, or all of them, and print the table."""
    remarks: list[str] = []
    tables = {
        "plant": plants.table(seed, limit),
        "zones": plants.zones_on_a_tight_line(limit),
        "takt": plants.change_of_takt(limit),
        "renumbering": plants.renumbering(seed, limit),
        "layouts": layouts.table(seed, limit),
        "skills": floor.skills(step, limit),
        "manning": floor.manning(seed, limit),
        "absence": floor.absence(seed, limit),
        "confidence": floor.confidence(seed, limit),
        "simulation": floor.simulation(),
        "sequences": conveyor.sequences(seed, limit),
        "steadiness": conveyor.steadiness(seed, limit),
        "setups": setups.table(step, limit),
        "sheets": sheets.table(),
        "release": release.compare(commit, step, limit),
        "proofs": proofs.table(step, jobs),
    }
    names = suites or _NAMES
    for name in filter(tables.__contains__, names):
        for row in tables[name]:
            print(row, flush=True)
        print()
    if set(names) & set(solvers.SUITES):
        print(solvers.HEADER)
    for name in (name for name in names if name not in tables):
        if name in _MEASURES:
            remarks += _MEASURES[name]()
            continue
        cases, runs = solvers.measure(name, step, limit, jobs)
        print(*solvers.rows(solvers.SUITES[name], cases, runs), sep="\n", flush=True)
        remarks += solvers.remarks(solvers.SUITES[name], cases, runs)
        if plot and name == "type1":
            solvers.plot(runs, limit, plot)
    print("", *(f"- {remark}" for remark in remarks), sep="\n")


if __name__ == "__main__":
    main()
