"""U-shaped and two-sided lines, beside CP-SAT where OR-Tools is installed."""

from collections.abc import Iterator

from benchmarks import data
from benchmarks.plants import HAS_PEER, own_process
from benchmarks.runs import warm_up


def _run(contender: str, layout: str, graph: str, seed: int, limit: float) -> tuple[str, float]:
    """The answer, as the supplied script has checked it, and its seconds."""
    if contender == "ours":
        warm_up()
    script = data.supplied("layouts")
    result, seconds = next(script.compare(layout, graph, seed, limit, [getattr(script, contender)]))
    if not result:
        return "-", seconds
    operators = f"/{result['operators']}" * (layout != "u")
    return f"{result['stations']}{operators}" + "\\*" * (result["status"] == "optimal"), seconds


def table(seed: int, limit: float) -> Iterator[str]:
    contenders = {"alb-xl": "ours"} | ({"CP-SAT": "cpsat"} if HAS_PEER else {})
    yield (
        "| Layout | Contender | Stations, or stations/operators | Seconds |\n" + "| --- " * 4 + "|"
    )
    for layout in ("u", "two-sided"):
        for name, contender in contenders.items():
            with own_process() as process:
                runs = [
                    process.submit(_run, contender, layout, graph, seed, limit).result()
                    for graph in data.supplied("layouts").GRAPHS
                ]
            cells, seconds = zip(*runs, strict=True)
            yield f"| `{layout}` | {name} | {' '.join(cells)} | {sum(seconds):.1f} |"
