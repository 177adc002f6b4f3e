"""Keeping every number that a solver sees small and whole, so that its tolerances cannot matter.

A solver takes 0.999999 for 1. Where a task has a million ticks, that is a whole tick, and it then
drops valid balances and calls the rest optimal. So large numbers are written in digits, and a
constraint on them is added up as on paper: a row for each digit, with a carry to the next. The
model has exactly the same solutions as before.
"""

import math
from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

import pulp

Expression = Any

LARGEST = 10_000  # of any coefficient, and of the range of any variable
_BASE = 100


class Number(NamedTuple):
    """A whole number in digits. It is at least `least` plus `weight` times its leading digit."""

    value: Expression
    least: int
    leading: Expression
    weight: int


class _Inequality(NamedTuple):
    """The variables, each times its coefficient, add up to `most` or less."""

    terms: list[tuple[Expression, int]]
    most: int

    @property
    def constraint(self) -> Expression:
        terms = (number * variable for variable, number in self.terms if number)
        return pulp.lpSum(terms) <= self.most


class Digits:
    """Adds whole numbers, and constraints on them, to a problem.

    Every variable in such a constraint has both of its bounds, and is whole in a true solution.
    With no `largest`, nothing is split.
    """

    def __init__(self, problem: Any, largest: float = LARGEST) -> None:
        self._problem, self._largest = problem, largest
        self._carries = count(1)

    def number(self, name: str, least: int, most: int) -> Number:
        """Add a whole number that lies between these two."""
        if most <= self._largest:
            variable = self._problem.add_variable(name, least, most, "Integer")
            return Number(variable, 0, variable, 1)
        value, weight = pulp.lpSum([least]), 1
        while (most - least) // weight > self._largest:
            value += weight * self._problem.add_variable(
                f"{name}_{weight}", 0, _BASE - 1, "Integer"
            )
            weight *= _BASE
        leading = self._problem.add_variable(name, 0, (most - least) // weight, "Integer")
        value += weight * leading
        if weight > 1:
            self.require(value <= most)
        return Number(value, least, leading, weight)

    def require(self, constraint: Expression) -> None:
        """Add a constraint, exactly."""
        self._add(constraint, is_exact=True)

    def hint(self, constraint: Expression) -> None:
        """Add a constraint that follows from the others. Its leading digits are enough."""
        self._add(constraint, is_exact=False)

    def _add(self, constraint: Expression, is_exact: bool) -> None:
        if max(map(abs, constraint.values()), default=0) <= self._largest:
            self._problem += constraint
            return
        for row in _rows_of(constraint):
            while any(abs(number) > self._largest for _, number in row.terms):
                row = self._without_last_digits(row, is_exact)
            self._problem += row.constraint

    def _without_last_digits(self, row: _Inequality, is_exact: bool) -> _Inequality:
        """Add a row for the last digits, and return the row of the other digits with its carry."""
        leading = [(variable, _leading_digits(number)) for variable, number in row.terms]
        last = [
            (variable, number - _BASE * _leading_digits(number)) for variable, number in row.terms
        ]
        most_of_leading, most_of_last = divmod(row.most, _BASE)
        ends = [sorted((n * round(v.lowBound), n * round(v.upBound))) for v, n in last]
        least_carry = math.ceil((sum(low for low, _ in ends) - most_of_last) / _BASE)
        most_carry = math.ceil((sum(high for _, high in ends) - most_of_last) / _BASE)
        if least_carry == most_carry or not is_exact:
            return _Inequality(leading, most_of_leading - least_carry)
        name = f"carry_{next(self._carries)}"
        carry = self._problem.add_variable(name, least_carry, most_carry, "Integer")
        self._problem += _Inequality([*last, (carry, -_BASE)], most_of_last).constraint
        return _Inequality([*leading, (carry, 1)], most_of_leading)


def whole_value(number: Expression) -> int:
    """Return a number's value in the solution. Each digit is rounded, since errors would add up."""
    terms = pulp.lpSum([number])
    digits = (round(weight) * round(digit.value() or 0) for digit, weight in terms.items())
    return int(round(terms.constant) + sum(digits))


def _leading_digits(number: int) -> int:
    """Drop the last digit of a number, whichever its sign is."""
    return number // _BASE if number >= 0 else -(-number // _BASE)


def _rows_of(constraint: Expression) -> Iterator[_Inequality]:
    """Yield one row for an inequality, and two for an equation."""
    terms = [(variable, round(number)) for variable, number in constraint.items()]
    most = -round(constraint.constant)
    if constraint.sense != pulp.LpConstraintGE:
        yield _Inequality(terms, most)
    if constraint.sense != pulp.LpConstraintLE:
        yield _Inequality([(variable, -number) for variable, number in terms], -most)
