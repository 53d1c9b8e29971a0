"""A sample is a model's text, its true answer, and the reasons that it gives to refuse it or claim nothing."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from tests.fuzz import meaning
from tests.fuzz.annotations import misplaced_strength
from tests.fuzz.excuses import excuse_in_tree, has_float_variable, has_unbounded_variable
from tests.fuzz.magnitude import largest_number
from tests.fuzz.operations import TooLargeError, UndefinedError
from tests.fuzz.shrink import is_whole, smaller
from tests.fuzz.solvers import SECONDS
from tests.fuzz.tree import text


class Sample:
    """Each has `text` and `answer`. The defaults here excuse nothing."""

    # No number in the model, and no sum or product that it asks for, is larger.
    largest = 0
    # A variable lacks a bound; and if so, whether a solver's range can matter to a proof.
    lacks_bounds = range_may_matter = False
    has_floats = False
    # A solver that runs out of time on it has hung.
    is_easy = False
    # It has few solutions, so they can be listed even if it has an objective.
    lists_solutions = False
    seconds = SECONDS

    def own_excuse(self, message, target):
        return None

    def misplaced_strength(self, flatzinc):
        return None

    def smaller(self):
        """Samples with less in them, the boldest first."""
        return []

    def is_valid(self):
        """Whether one of those is still a model."""
        return True


class Tree(Sample):
    """A model from `generate`."""

    lists_solutions = True

    def __init__(self, model, scopes=None):
        self.model, self.scopes = model, scopes

    text = cached_property(lambda self: text(self.model))
    answer = cached_property(lambda self: meaning.answer(self.model, self.scopes))
    largest = cached_property(lambda self: largest_number(self.model))
    lacks_bounds = cached_property(lambda self: has_unbounded_variable(self.model))
    has_floats = cached_property(lambda self: has_float_variable(self.model))

    def own_excuse(self, message, target):
        return excuse_in_tree(message, self.model, self.answer, target)

    def misplaced_strength(self, flatzinc):
        return misplaced_strength(self.model, flatzinc)

    def smaller(self):
        return [Tree(each) for each in smaller(self.model)]

    def is_valid(self):
        try:
            return is_whole(self.model) and bool(self.answer) and self.largest >= 0
        except (KeyError, OverflowError, TooLargeError, UndefinedError):
            return False


class Expression(NamedTuple):
    """MiniZinc text, and a function that gives its value in a row."""

    text: str
    value: Any


@dataclass
class Listed(Sample):
    """`head` has the solutions `rows`, each a tuple over `names`. Further constraints and a goal choose among them."""

    head: str
    names: list
    rows: list
    constraints: tuple = ()
    tail: str = ""
    search: str = ""
    goal: str = "satisfy"
    objective: Expression | None = None
    largest: int = 0
    lacks_bounds: bool = False
    range_may_matter: bool = False
    has_floats: bool = False
    is_easy: bool = True

    @property
    def text(self):
        solve = f"solve {self.search} {self.goal} {self.objective.text if self.objective else ''};"
        constraints = [f"constraint {each.text};" for each in self.constraints]
        return "\n".join(filter(None, [self.head, *constraints, self.tail, solve])) + "\n"

    @cached_property
    def answer(self):
        rows = self.rows
        for each in self.constraints:
            rows = list(filter(each.value, rows))
        if not rows or not self.objective:
            return meaning.Answer(self.names, set(rows))
        optimum = (min if self.goal == "minimize" else max)(map(self.objective.value, rows))
        optimal = {row for row in rows if self.objective.value(row) == optimum}
        tolerance = 1e-6 * max(abs(self.objective.value(row)) for row in self.rows) if self.has_floats else 0
        return meaning.Answer(self.names, set(rows), optimal, optimum, tolerance=tolerance)

    def smaller(self):
        items = self.constraints
        fewer = [replace(self, constraints=items[:at] + items[at + 1 :]) for at in range(len(items))]
        plainer = [replace(self, search=""), replace(self, goal="satisfy", objective=None)]
        return [each for each in [*plainer, *fewer] if each != self]
