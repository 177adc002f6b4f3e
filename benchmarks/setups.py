"""Scholl, Boysen and Fliedner's cases with set-ups, beside the published record."""

import tempfile
import zipfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

import alb_xl
from benchmarks import data


def table(step: int, limit: float) -> Iterator[str]:
    supplied, counts = data.supplied("setups"), defaultdict[str, Counter[str]](Counter)
    archive = zipfile.ZipFile(data.FOLDER / "setups.zip")
    with archive, tempfile.TemporaryDirectory() as folder:
        for row in data.cases("setups", step):
            text = archive.read(row["file"])
            (path := Path(folder) / "case.alb").write_bytes(text)
            line, cycle = alb_xl.read_line(path), int(text.split(b"<cycle time>")[1].split()[0])
            arcs = [(before, task.id) for task in line.tasks for before in task.predecessors]
            times = {task.id: task.time for task in line.tasks}
            case = supplied.Case(times, arcs, cycle, line.setups, line.return_setups)
            stations, is_proven = supplied.ours(case, limit)
            low, high = int(row["stations_low"]), int(row["stations_high"])
            counts[row["file"][:4]].update(
                {
                    "Cases": 1,
                    "Best known or better": stations <= high,
                    "Better": stations < high,
                    "Proven": is_proven,
                    "Against a published bound": stations < low or (is_proven and stations > high),
                }
            )
    for number, (name, count) in enumerate(counts.items()):
        if not number:
            yield f"| Set | {' | '.join(count)} |\n|{' --- |' * (1 + len(count))}"
        yield f"| {name} | {' | '.join(str(int(each)) for each in count.values())} |"
    import resource  # which Windows lacks

    yield f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB"
