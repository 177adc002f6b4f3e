"""Lines that tests share."""

import random

from alb_xl import Line, Task

LAMP_ROWS = [
    ("1", "Press base plate", 32, []),
    ("2", "Fit rubber feet", 14, ["1"]),
    ("3", "Mount arm bracket", 27, ["1"]),
    ("4", "Thread cable", 21, ["3"]),
    ("5", "Assemble arm", 38, []),
    ("6", "Fit springs", 16, ["5"]),
    ("7", "Join arm to base", 24, ["4", "6"]),
    ("8", "Wire socket", 29, ["7"]),
    ("9", "Fit shade", 12, ["8"]),
    ("10", "Mount head", 33, ["7", "9"]),
    ("11", "Test", 18, ["2", "10"]),
    ("12", "Pack", 35, ["11"]),
]
LAMP = Line([Task(name, time, before, text) for name, text, time, before in LAMP_ROWS])
LAMP_FRONTIER = {2: 151, 3: 101, 4: 80, 5: 69, 6: 54, 7: 51, 8: 45, 9: 41}


def outline(line):
    return {task.id: (task.time, set(task.predecessors)) for task in line.tasks}


def unlinked(*times, **rules):
    """Tasks A, B, C and so on. `rules` maps a task's letter to further arguments."""
    return Line(
        [
            Task(name, t, **rules.get(name, {}))
            for name, t in zip("ABCDEFGHIJKL", times, strict=False)
        ]
    )


def random_line(seed, count):
    """Among them: zero times, equal times, chains, and no precedence at all."""
    rng = random.Random(seed)
    times = rng.choice([range(1, 10), range(4), [5], [3, 3, 4, 7], range(20, 60)])
    density = rng.choice([0, 0.15, 0.4, 1])
    tasks = [
        Task(
            f"t{i}",
            rng.choice(times) + (i == 0),
            [f"t{j}" for j in range(i) if rng.random() < density],
        )
        for i in range(count)
    ]
    rng.shuffle(tasks)
    return Line(tasks)


def large_line(seed, count, longest=1000):
    rng = random.Random(seed)

    def before(i):
        return rng.sample(range(max(0, i - 40), i), min(i, rng.randint(0, 2)))

    return Line([Task(i, rng.randint(longest // 5, longest), before(i)) for i in range(count)])
