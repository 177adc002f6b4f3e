import datetime as dt

import pytest

import alb_xl
from alb_xl import InputError
from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.choices import Choices
from alb_xl.reading.grid import Grid
from alb_xl.reading.reader import read_grids
from tests import files
from tests.lines import LAMP, LAMP_ROWS, outline

HEAD = ["Task", "Description", "Time", "Predecessors"]
BODY = [[name, text, time, ", ".join(before)] for name, text, time, before in LAMP_ROWS]
PAIRS = [(before, name) for name, _, _, befores in LAMP_ROWS for before in befores]
BARE = [["Task", "Time"], *([name, time] for name, _, time, _ in LAMP_ROWS)]


def read(*sheets, **choices):
    return read_grids(
        [Grid.of(rows, f"S{n}") for n, rows in enumerate(sheets, 1)], Choices(**choices)
    )


@pytest.mark.parametrize(
    ("encoding", "headers"),
    [
        ("utf-8-sig", "Task ID|Task Name|TaskTime|Immediate predecessor(s)"),
        ("utf-16", "No.|Operation|SMV (sec)|Depends on"),
        ("cp1252", "Tarea|Descripción|Tiempo (seg)|Tareas precedentes"),
        ("cp1252", "Atividade|Descrição|Duração|Predecessoras"),
        ("mac_roman", "Tâche|Désignation|Durée|Antériorités"),
        ("cp1252", "Nr.|Arbeitsgang|Vorgabezeit|Direkte Vorgänger"),
        ("cp1252", "Attività|Descrizione|Durata|Precedenze"),
        ("cp1254", "GÖREV|AÇIKLAMA|SÜRE (SN)|ÖNCÜL İŞLER"),
        ("utf-16-le", "No|Elemen Kerja|Waktu Baku (detik)|Operasi Pendahulu"),
        ("gb18030", "工序号|工序名称|作业时间(秒)|紧前工序"),
        ("cp932", "作業番号|作業内容|作業時間（秒）|先行作業"),
        ("cp949", "작업번호|작업내용|작업시간(초)|선행작업"),
        ("utf-8", "Zadanie|Opis|Czas|Poprzednicy"),
    ],
)
@pytest.mark.filterwarnings("ignore:The file is not UTF-8")
def test_headers_in_many_languages_and_encodings(tmp_path, encoding, headers):
    line = alb_xl.read_line(
        files.write_csv(tmp_path / "a.csv", [headers.split("|"), *BODY], encoding)
    )
    assert line == LAMP


FORMS = {
    "title, total and notes": [
        [
            ["Lamp line"],
            ["Cycle time", 60],
            [],
            HEAD,
            *BODY,
            ["Total", None, 299],
            [],
            ["Checked by", "QA"],
            ["Takt time", None, 60],
        ]
    ],
    "unlabelled total": [[HEAD, *BODY, [None, None, 299]]],
    "sections and subtotals": [
        [
            HEAD,
            ["Base parts"],
            *BODY[:4],
            [None, "Subtotal", 94],
            [],
            HEAD,
            ["Upper parts"],
            *BODY[4:],
        ]
    ],
    "unit on a second header row": [[HEAD, [None, None, "(s)"], *BODY]],
    "blank and extra columns": [
        [
            [None, "#", *HEAD[:2], None, "Setup time", *HEAD[2:]],
            *([None, 20 - i, *r[:2], None, 3, *r[2:]] for i, r in enumerate(BODY)),
        ]
    ],
    "several predecessor columns": [
        [["Task", "Time", "Pred 1", "Pred 2"], *([n, t, *b] for n, _, t, b in LAMP_ROWS)]
    ],
    "merged predecessor header": [
        [["Task", "Time", "Predecessors"], *([n, t, *b] for n, _, t, b in LAMP_ROWS)]
    ],
    "descriptions as predecessors": [
        [
            HEAD,
            *(
                [n, d, t, "; ".join(LAMP_ROWS[int(x) - 1][1].upper() for x in b)]
                for n, d, t, b in LAMP_ROWS
            ),
        ]
    ],
    "rules of dashes": [[HEAD, ["-", "-", "s", "-"], *BODY, ["---"]]],
    "across the page": [list(zip(HEAD, *BODY, strict=True))],
    "pairs beside": [
        [
            [*a, None, *b]
            for a, b in zip(
                [*BARE, [None] * 2], [["Predecessor", "Successor"], *PAIRS], strict=True
            )
        ]
    ],
    "pairs below": [[*BARE, [], ["From", "To"], *PAIRS]],
    "arrows": [BARE, [[f"{a} -> {b}"] for a, b in PAIRS]],
    "pairs without headers": [BARE, [["Precedence"], *PAIRS]],
    "lists on another sheet": [
        BARE,
        [["Task", "Predecessors"], *([row[0], row[3]] for row in BODY)],
    ],
    "matrix in the table": [
        [
            [*BARE[0], *range(1, 13)],
            *([n, t, *("x" * ((n, str(j)) in PAIRS) for j in range(1, 13))] for n, t in BARE[1:]),
        ]
    ],
    "matrix of predecessors": [
        BARE,
        [
            ["Predecessors", *range(1, 13)],
            *([i, *(int((str(j), str(i)) in PAIRS) for j in range(1, 13))] for i in range(1, 13)),
        ],
    ],
    "no header": [BODY],
}


@pytest.mark.parametrize("form", FORMS)
def test_layouts(form):
    assert outline(read(*FORMS[form]).line) == outline(LAMP)


@pytest.mark.parametrize(
    ("ids", "cell", "expected"),
    [
        *(
            ("1 2 3", cell, "1 2")
            for cell in (
                "1;2",
                "1/2",
                "1 & 2",
                "1 and 2",
                "1、2",
                "1\n2",
                "[1, 2]",
                "1.0, 02",
                "1FS,2FS",
                1.2,
            )
        ),
        *(("1 2 3", cell, "") for cell in ("-", "—", "none", "N/A", "keine", "无", 0, "0.0")),
        *(("1 2 3 4", cell, "1 2 3") for cell in ("1-3", "1 – 3", "1 to 3", "1..3", "1-2-3")),
        ("A B C D", "a-c", "A B C"),
        ("OP10 OP20 OP30", "op10-op30", "OP10 OP20 OP30"),
        ("1 2 1-2", "1-2", "1-2"),
        ("007 7", "007", "007"),
        ("007 8", 7.0, "007"),
        ("0 1", 0, "0"),
        ("1.1E+01 2", 11, "1.1E+01"),
        ("1.1 1.10 1", "1.10", "1.10"),
        ("1 200 3", 1200, "1 200"),
        ("X Y", "x", "X"),
    ],
)
def test_lists(ids, cell, expected):
    assert Ids(ids.split()).listed(cell, owner="own").ids == expected.split()


def test_ids_may_hold_separators():
    names = ["Weld", "Weld frame", "Nuts, bolts", "Door (L)", "A & B"]
    assert Ids(names).listed("weld  frame; Nuts, bolts, Door (L), A & B, Weld").ids == [
        *names[1:],
        "Weld",
    ]


@pytest.mark.parametrize(
    ("cells", "times", "unit"),
    [
        (["1,5", "2", "1,250"], [1.5, 2, 1.25], "s"),
        (["1.234,5", "1 000", "2e1"], [1234.5, 1000, 20], "s"),
        (["0.5 min", "2 Min."], [0.5, 2], "min"),
        (["1 min 30 s", "45s", "1'05\""], [90, 45, 65], "s"),
        (["1:30", "0:00:07.5"], [90, 7.5], "s"),
        ([dt.timedelta(seconds=90), dt.time(0, 1, 2)], [90, 62], "s"),
        (["1/4", "３２"], [0.25, 32], "s"),
    ],
)
def test_times(cells, times, unit):
    line = read([["Task", "Time"], *zip("ABC", cells, strict=False)]).line
    assert ([task.time for task in line.tasks], line.unit) == (times, unit)


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ([[["Task", "Time"], ["A", "1,250"]]], "S1!B2.*decimal mark or a thousands"),
        ([[["Task", "Time"], ["A", 30], ["B", 40], ["C", "1 min"]]], "S1!B2.*no unit"),
        ([[["Task", "Time"], ["A", "10-12"]]], "S1!B2.*not a time"),
        ([[HEAD, *BODY[:3], [None, "Sand", 7]]], "S1!A5.*no task id"),
        ([[HEAD, *BODY], [HEAD, *BODY]], '"S1" and "S2".*--sheet'),
        ([[["Task", "Time", "Link"], *([r[0], *r[2:]] for r in BODY)]], "looks like precedence"),
        ([[["Task", "Time", "Precede"], ["A", 3], ["B", 5, "A"]]], "looks like precedence"),
        ([BARE, [["From", "To"], [1, 99]]], 'S2!B2: "99" is not in the Task column'),
        (
            [[["Task", "Time", "Fixed station"], ["A", 1, dt.datetime(2026, 2, 4)]]],
            'S1!C2.*"2 to 4"',
        ),
        ([[["Task", "Time"], *([i, 1] for i in range(10_001))]], "more than 10,000 tasks"),
    ],
)
def test_what_is_unclear_is_refused(sheets, words):
    with pytest.raises(InputError, match=words):
        read(*sheets)


def test_all_faults_are_told_at_once():
    with pytest.raises(InputError) as error:
        read([HEAD, ["A", "", "x", "B"], ["B", "", -1, "A"], ["C", "", None, "Q"], ["C", "", 1]])
    assert [fault.cell.address for fault in error.value.faults] == [
        "C2",
        "D2",
        "C3",
        "C4",
        "D4",
        "A5",
    ]


def test_a_task_may_be_called_like_a_summary():
    rows = [["Task", "Time", "Tasks that must precede"], ["Min", 3], ["Max", 5], ["End", 4, "Min"]]
    assert outline(read(rows).line) == {"Min": (3, set()), "Max": (5, set()), "End": (4, {"Min"})}


def test_no_precedence_is_a_warning():
    assert "no precedence" in read(BARE).report.warnings[0].message


def test_rule_and_model_columns():
    head = [
        "Task",
        "Time A",
        "Time B",
        "Fixed station",
        "Together",
        "Apart",
        "Zone",
        "Station",
        "Value",
    ]
    task = read(
        [head, ["t", 4, None, "2 to 4", "G", "a; b", 1.0, "WS3", "NVA"]], mix={"A": 1, "B": 3}
    ).line.tasks[0]
    rules = {
        "fixed_station": (2, 4),
        "together": "g",
        "apart": ["a", "b"],
        "zone": "1",
        "station": 3,
    }
    assert task == alb_xl.Task("t", model_times={"A": 4, "B": 0}, value_class="waste", **rules)
