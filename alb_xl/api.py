"""The functions that programs call."""

from typing import TypedDict, Unpack

from alb_xl.line import Line
from alb_xl.question import Question, Time
from alb_xl.result import Result
from alb_xl.solve.answer import solve
from alb_xl.solve.clock import Clock


def _solve(line, question):
    return solve(line, question, Clock.start(question.time_limit))
def minimize_stations(line, cycle_time, **o): return _solve(line, Question(1, cycle_time=cycle_time, **o))
def minimize_cycle_time(line, stations, **o): return _solve(line, Question(2, stations=stations, **o))
def minimize_idle_time(line, **o): return _solve(line, Question(3, **o))
