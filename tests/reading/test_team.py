"""Skill matrices as plants keep them."""

import pytest

from alb_xl import InputError, Line, Task
from alb_xl.reading.grid import Grid
from alb_xl.reading.team import read_team

LINE = Line(
    [
        Task(1, 30, (), "Join shoulders", machine="Overlock"),
        Task(2, 20, (), "Hem", machine="SNLS"),
        Task(3, 10, (), "Fold", machine="Helper"),
    ]
)
HEAD = ["Name", "Overlock", "SNLS"]


def read(*rows):
    return read_team([Grid.of(rows, "Skills")], LINE)


def skills(roster):
    return {person.name: list(person.skills.values()) for person in roster.people}


@pytest.mark.parametrize("is_turned", [False, True])
@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        (["80%", None], [1, 1.1], [[0.8, 0], [1, 1.1]]),
        ([80, 0], [100, "110"], [[0.8, 0], [1, 1.1]]),
        (["x", "-"], ["✓", "Yes"], [[1, 0], [1, 1]]),
        ([1, 0], [1, 1], [[1, 0], [1, 1]]),
        ([1, None], [4, 3], [[0.5, 0], [1, 0.85]]),
        (["I", None], ["O", "u"], [[0.5, 0], [1, 0.85]]),
    ],
)
def test_percentages_ticks_and_levels_either_way_round(first, second, expected, is_turned):
    rows = [HEAD, ["A", *first], ["B", *second]]
    if is_turned:
        rows = [*zip(["Machine", *HEAD[1:]], *rows[1:], strict=True)]
    roster = read(["Line 4, skills"], [], *rows)
    assert skills(roster) == dict(zip("AB", expected, strict=True))
    assert bool(roster.warnings) == (expected[0][0] == 0.5)


@pytest.mark.parametrize(
    "legend",
    [
        [["Level", "Efficiency"], [1, "40%"], [2, 0.9]],
        [["Level", "Meaning", "%"], [1, "Learning", 40], [2, "Alone", 90]],
        [["Level", 1, 2], ["Efficiency", 40, 90]],
    ],
)
def test_a_table_says_what_the_levels_mean(legend):
    roster = read(HEAD, ["A", 1, 2], ["B", 2, None], [], *legend)
    assert (skills(roster), roster.warnings) == ({"A": [0.4, 0.9], "B": [0.9, 0]}, [])


def test_names_that_look_like_task_ids_do_not_turn_the_matrix():
    rows = [[name, "x", "x"] for name in ("Op 1", "Op 2", 3)]
    assert list(skills(read(HEAD, *rows))) == list(skills(read([None, *HEAD[1:]], *rows)))
    assert list(skills(read(["Name", 1, 2], *rows))) == ["Op 1", "Op 2", "3"]


def test_tasks_by_id_or_description_with_who_is_present():
    head = ["No", "Operator", "Present", "Efficiency", 1, "Hem", "Manual", "(Welding)", "Notes"]
    roster = read(head, [7, "A", "no", "90%", "x", 50, None, "x", "new"], [8, "B", "yes"])
    assert roster.people[0].skills == {"1": 0.9, "2": 0.5, "Manual": 0}
    assert [person.name for person in roster.present] == ["B"]


@pytest.mark.parametrize("names", [(), ("OP10",)])
def test_a_station_today_must_be_one_of_the_line(names):
    rows = [["Name", "Present", "Today"], ["A", "yes", "abc"]]
    placed = Line([Task(1, 30, station=1)], station_names=names)
    with pytest.raises(InputError, match='Skills!C2: "abc" is no station that the line has today'):
        read_team([Grid.of(rows, "Skills")], placed)
    assert "It was not used" in read(*rows).warnings[0].message


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["Name", "Overlok", "SNLS"], ["A", 1, 1]], 'Skills!B1: "Overlok" is no task.*"Overlock"'),
        ([["Task", "A"], ["SNLS", 1], ["Overlok", 1]], 'Skills!A3: "Overlok" is no task'),
        ([HEAD, ["A", 0.8, 3]], "Skills!C2: .*cannot be mixed"),
        ([HEAD, ["A", "good", 1]], 'Skills!B2: "good" is no skill'),
        ([HEAD, ["A", -5, 1]], "Skills!B2"),
        ([HEAD, ["A", 1, 1], ["a", 1, 1]], "Skills!A3: .* twice"),
        ([HEAD, ["A", 1, 1], [None, 1, 1]], "Skills!A3: these skills have no name"),
        ([["Name", "Present"], ["A", "maybe"]], "Skills!B2: say whether"),
        ([["Prices"], [4]], "No team was found"),
    ],
)
def test_what_is_unclear_names_its_cell(rows, words):
    with pytest.raises(InputError, match=words):
        read(*rows)
