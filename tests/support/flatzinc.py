"""A small FlatZinc solver, so that the core tests need none installed. It shares no code with the compiler.

It backtracks over the variables that have finite domains, and checks a constraint once its variables are
assigned. Where a constraint determines its last unassigned variable, that value is computed, so a defined
int or float needs no bounds. Whatever it cannot decide is an error, never a guess.
"""

import math
from itertools import combinations

from tests.support.flatzinc_predicates import UNDEFINED, at_most, equal
from tests.support.flatzinc_reader import FlatZincError, Interval, Variable, read

__all__ = ["FlatZincError", "solve"]

# A variable with more values than this is left for last, in the hope that it is determined by then.
FEW_VALUES = 256
MOST_VALUES = 100_000
WITNESS_CANDIDATES = (0, 1, -1, 1000, -1000)


def solve(text: str) -> str:
    """What `fzn-gecode -a` prints, but with each distinct solution once, and only an optimal one when optimising."""
    problem = read(text)
    search = Search(problem)
    printed, best = {}, None
    for _ in search.solutions():
        if problem.goal != "satisfy":
            cost = search.value(problem.objective) * (1 if problem.goal == "minimize" else -1)
            if best is not None and cost >= best:
                continue
            printed, best = {}, cost
        outputs = sorted(problem.outputs, key=lambda output: output.name)
        printed["".join(show_output(output, search.value(output.value)) for output in outputs)] = None
    if not printed:
        return "=====UNSATISFIABLE=====\n"
    return "".join(f"{solution}----------\n" for solution in printed) + "==========\n"


def show_output(output, value):
    if output.index_sets is None:
        return f"{output.name} = {show(value)};\n"
    index_sets = ", ".join(map(show, output.index_sets))
    return f"{output.name} = array{len(output.index_sets)}d({index_sets}, [{', '.join(map(show, value))}]);\n"


def show(value):
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return repr(value + 0.0)  # The sum turns -0.0 into 0.0.
    if isinstance(value, int):
        return str(value)
    if value and max(value) - min(value) + 1 == len(value):
        return f"{min(value)}..{max(value)}"
    return "{" + ", ".join(map(str, sorted(value))) + "}"


def variables_in(value):
    """Once for each occurrence."""
    if isinstance(value, tuple):
        return [variable for item in value for variable in variables_in(item)]
    return [value] if isinstance(value, Variable) else []


def count_values(variable):
    domain = variable.domain
    if variable.kind == "bool":
        return 2
    if domain is None:
        return math.inf
    if isinstance(domain, Interval):
        return math.inf if domain.low < domain.high else int(domain.low == domain.high)
    if isinstance(domain, range):
        return math.inf if variable.kind == "set" else domain.stop - domain.start
    return 2 ** len(domain) if variable.kind == "set" else len(domain)


def values_of(variable):
    domain = variable.domain
    if variable.kind == "bool":
        # True first, which is never the worse choice for the control of a half reification.
        return (True, False)
    if isinstance(domain, Interval):
        return (domain.low,) if domain.low == domain.high else ()
    if variable.kind == "set":
        return (frozenset(members) for size in range(len(domain) + 1) for members in combinations(sorted(domain), size))
    return sorted(domain)


def witness_candidates(variable):
    if variable.kind == "set":
        return (frozenset(),)
    if isinstance(variable.domain, Interval):
        return (variable.domain.low, variable.domain.high, (variable.domain.low + variable.domain.high) / 2)
    if variable.domain is not None:
        return (variable.domain[0], variable.domain[-1]) if isinstance(variable.domain, range) else ()
    return tuple(map(float if variable.kind == "float" else int, WITNESS_CANDIDATES))


def in_domain(variable, value):
    domain = variable.domain
    if domain is None:
        return True
    if isinstance(domain, Interval):
        return at_most(domain.low, value) and at_most(value, domain.high)
    if variable.kind == "set":
        return all(member in domain for member in value)
    return any(equal(value, member) for member in domain) if variable.kind == "float" else value in domain


class Search:
    def __init__(self, problem):
        self.constraints = [(constraint, variables_in(constraint.arguments)) for constraint in problem.constraints]
        self.watchers = {variable: [] for variable in problem.variables}
        for constraint, variables in self.constraints:
            for variable in set(variables):
                self.watchers[variable].append((constraint, variables))
        self.shown = set(variables_in((problem.objective, *(output.value for output in problem.outputs))))
        self.order = sorted(problem.variables, key=self.priority)
        # In order of assignment, which makes it the trail too.
        self.assigned = {}

    def priority(self, variable):
        size = count_values(variable)
        if size > FEW_VALUES:
            return (2, size > MOST_VALUES, variable not in self.shown, variable.is_defined, size)
        return (int(size > 1), False, variable not in self.shown, variable.is_defined, size)

    def value(self, term):
        """None stands for each unassigned variable."""
        if isinstance(term, tuple):
            return [self.value(item) for item in term]
        return self.assigned.get(term) if isinstance(term, Variable) else term

    def solutions(self):
        """Yields with `assigned` complete, at least once for each solution over the shown variables."""
        if self.propagate(list(self.constraints)):
            yield from self.branch()

    def branch(self):
        variable = next((variable for variable in self.order if variable not in self.assigned), None)
        if variable is None:
            yield
            return
        one_is_enough = all(shown in self.assigned for shown in self.shown)
        is_enumerable = count_values(variable) <= MOST_VALUES
        if is_enumerable or one_is_enough:
            depth = len(self.assigned)
            for value in values_of(variable) if is_enumerable else witness_candidates(variable):
                self.assigned[variable] = value
                if self.propagate(list(self.watchers[variable])):
                    for _ in self.branch():
                        yield
                        if one_is_enough:
                            return
                while len(self.assigned) > depth:
                    self.assigned.popitem()
        if not is_enumerable:
            raise FlatZincError(f"{variable.name} has too many values to try, and no constraint determines it")

    def holds(self, constraint):
        return constraint.predicate.holds(*self.value(constraint.arguments))

    def propagate(self, pending):
        """False if a constraint fails."""
        while pending:
            constraint, variables = pending.pop()
            unassigned = [variable for variable in variables if variable not in self.assigned]
            if not unassigned and not self.holds(constraint):
                return False
            if len(unassigned) == 1:
                variable = unassigned[0]
                value = self.determine(constraint, variable)
                if value is None:
                    continue
                if value is UNDEFINED or not in_domain(variable, value):
                    return False
                self.assigned[variable] = value
                pending.extend(self.watchers[variable])
        return True

    def determine(self, constraint, variable):
        if variable.kind != "bool":
            return constraint.predicate.determine(*self.value(constraint.arguments))
        allowed = []
        for value in (False, True):
            self.assigned[variable] = value
            if self.holds(constraint):
                allowed.append(value)
        del self.assigned[variable]
        if not allowed:
            return UNDEFINED
        return allowed[0] if len(allowed) == 1 else None
