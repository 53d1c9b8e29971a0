"""Give sums of Booleans to the solver's propagators for Booleans, or make clauses of them.

    bool2int(a) + bool2int(b) + bool2int(c) <= 1     becomes     bool_lin_le([1, 1, 1], [a, b, c], 1)

These count as they go, where a general sum adds up every term again at each step, and explains each step by all.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.calls import FlatCall
from mznflat.flat.clauses import Clause, post_as_it_is
from mznflat.flat.core.model import MIXED, FlatModel
from mznflat.flat.core.variables import FALSE, TRUE, IntVar, Lit, Vector
from mznflat.flat.linear import AT_MOST, Linear, LinearDefinition
from mznflat.flat.operations import operation_named
from mznflat.flat.spelling import is_half_reified
from mznflat.flat.sums import Sum
from mznflat.passes.kinds import kinds_of
from mznflat.passes.tune.conjoin_products import FlagLits, is_flag
from mznflat.passes.tune.scopes import is_written, objective_of
from mznflat.values.numbers import HALF_NARROW
from mznflat.values.sets import int_range, int_set

FEWEST_COUNTED: Final = 3
# Beside other terms, a count costs a variable.
FEWEST_SET_APART: Final = 4
# A count this long that is tested only once gets no variable, whose literals would cost more than they gain.
FEWEST_SWITCHED: Final = 10


class _Terms:
    """A sum split into its 0/1 terms and the rest: `weights * flags + coefficients * variables`, against `limit`."""

    def __init__(self, linear: Linear) -> None:
        self.weights: list[int] = []
        self.flags: list[IntVar] = []
        self.coefficients: list[int] = []
        self.variables: list[IntVar] = []
        self.limit = -linear.constant if isinstance(linear, LinearDefinition) else linear.constant
        for at, term in enumerate(linear.variables):
            variable = term.find()
            if is_flag(variable):
                self.weights.append(linear.coefficients[at])
                self.flags.append(variable)
            else:
                self.coefficients.append(linear.coefficients[at])
                self.variables.append(variable)


class _Restater:
    def __init__(self, model: FlatModel, linears: list[Linear]) -> None:
        self.model = model
        self.flag_lits = FlagLits(model)
        self.comparisons: dict[tuple[Any, ...], int] = {}
        for linear in linears:
            if len(linear.variables) >= FEWEST_SWITCHED and model.capabilities.learns:
                key = _terms_of(linear)
                self.comparisons[key] = self.comparisons.get(key, 0) + 1
        self.totals: dict[tuple[Vector, Vector], IntVar] = {}
        self.objective, self.sense = objective_of(model)

    def restate(self, linear: Linear) -> None:
        terms = _Terms(linear)
        if sum([abs(weight) for weight in terms.weights]) + abs(terms.limit) > HALF_NARROW:
            return
        self.model.resume(linear)
        sign = _sign_as_clause(linear, terms)
        if sign != 0:
            lits, control = self._lits(terms.flags), linear.control.find()
            helping = [lit if sign * terms.weights[at] > 0 else lit.negated() for at, lit in enumerate(lits)]
            if control.is_constant:
                self.model.replace(linear)
                post_as_it_is(self.model, helping)
            else:
                clause = Clause(helping, control if sign < 0 else control.negated())
                self.model.replace_with(linear, clause, linear.defines)
        elif self._is_only_test_of_a_count(linear, terms):
            self._switch_limits(linear, terms)
        elif self.model.capabilities.learns:
            self._count_for_chuffed(linear, terms)
        else:
            self._weigh_for_gecode(linear, terms)

    def _lits(self, flags: list[IntVar]) -> list[Lit]:
        return [self.flag_lits.of(flag) for flag in flags]

    def _weigh_for_gecode(self, linear: Linear, terms: _Terms) -> None:
        model, control = self.model, linear.control.find()
        sign, limit = _lone_limit(linear, terms)
        if sign == 0:
            if len(terms.flags) < FEWEST_SET_APART:
                return
            total = self._total("bool_lin_eq", terms.weights, self._lits(terms.flags))
            _set_terms(linear, [*terms.coefficients, 1], [*terms.variables, total], terms.limit)
            return
        suffix, holds, last = "", control is not FALSE, []
        if not control.is_constant:
            holds = not is_half_reified(control.negated()) and (is_half_reified(control) or control.positive)
            control = control if holds else control.negated()
            suffix, last = "_imp" if linear.defines is not None and is_half_reified(control) else "_reif", [control]
        if linear.is_equation():
            relation = "eq" if holds else "ne"
        else:
            relation = ("le" if holds else "gt") if sign > 0 else ("ge" if holds else "lt")
        weights = model.vector([sign * weight for weight in terms.weights])
        weights.uses += 1
        arguments = [weights, Vector(self._lits(terms.flags)), limit, *last]
        model.replace_with(linear, _native(f"bool_lin_{relation}{suffix}", arguments), linear.defines)

    def _is_only_test_of_a_count(self, linear: Linear, terms: _Terms) -> bool:
        if terms.variables or linear.relation != AT_MOST or linear.control.find().is_constant:
            return False
        return self.comparisons.get(_terms_of(linear)) == 1 and all(abs(weight) == 1 for weight in terms.weights)

    def _switch_limits(self, linear: Linear, terms: _Terms) -> None:
        """State a reified test of a count by a limit that the control switches between two values.

        With n literals, `b -> count <= 3` becomes `count <= limit`, where `limit` is 3 or n, and `b <-> limit <= 3`.
        """
        model, control = self.model, linear.control.find()
        lits, negated = self._signed(terms, list(range(len(terms.flags))), 1)
        limit, counted = terms.limit + negated, model.vector(list(lits))
        if not 0 <= limit < len(lits):
            return
        # Only a definition that is alive counts as half reified, so this comes before it is replaced.
        is_defined = linear.defines is not None
        sides = [] if is_defined and is_half_reified(control.negated()) else [("le", limit, len(lits))]
        sides += [] if is_defined and is_half_reified(control) else [("ge", 0, limit + 1)]
        model.replace(linear)
        for name, low, high in sides:
            switched, total = model.new_int(model.ints, int_set([low, high])), Sum(MIXED)
            total.add(switched, 1)
            model.add(Linear(AT_MOST, total, low, control), switched)
            model.add(_native(f"bool_sum_{name}", [counted, switched]), None)

    def _count_for_chuffed(self, linear: Linear, terms: _Terms) -> None:
        groups: dict[int, list[int]] = {}
        for at, weight in enumerate(terms.weights):
            groups.setdefault(abs(weight), []).append(at)
        costly = self._sign_of_costs(linear, terms)
        has_rewards = len(terms.flags) >= FEWEST_SET_APART and costly * terms.weights[0] < 0
        if len(groups) == 1 and len(terms.flags) >= FEWEST_COUNTED and not has_rewards:
            if self._count_directly(linear, terms):
                return
        counted = {weight: places for weight, places in groups.items() if len(places) >= FEWEST_SET_APART}
        if not counted or (len(groups) == 1 and not terms.variables and 1 not in groups):
            return
        coefficients, variables, limit = list(terms.coefficients), list(terms.variables), terms.limit
        for at, weight in enumerate(terms.weights):
            if abs(weight) not in counted:
                coefficients.append(weight)
                variables.append(terms.flags[at])
        for weight, places in counted.items():
            is_mostly_negative = 2 * sum([terms.weights[at] < 0 for at in places]) > len(places)
            weight *= costly or (-1 if is_mostly_negative and (variables or len(counted) > 1) else 1)
            lits, negated = self._signed(terms, places, weight)
            coefficients.append(weight)
            variables.append(self._total("bool_sum_eq", [1] * len(lits), lits))
            limit += weight * negated
        _set_terms(linear, coefficients, variables, limit)

    def _sign_of_costs(self, linear: Linear, terms: _Terms) -> int:
        """Find the sign of the weights whose flags make the objective worse, or 0 if the sum does not say.

        Those flags are counted, rather than their negations, since Chuffed's free search tries a Boolean false first.
        """
        if isinstance(linear, LinearDefinition):
            return self.sense if linear.result.find() is self.objective else 0
        for at, variable in enumerate(terms.variables):
            if variable is self.objective and linear.control.find().is_constant:
                return -self.sense if terms.coefficients[at] > 0 else self.sense
        return 0

    def _signed(self, terms: _Terms, places: list[int], weight: int) -> tuple[list[Lit], int]:
        """Return the literals to count with this weight, and how many are negated: each of those adds one too many."""
        lits = self._lits([terms.flags[at] for at in places])
        opposed = [terms.weights[at] != weight for at in places]
        return [lit.negated() if opposed[at] else lit for at, lit in enumerate(lits)], sum(opposed)

    def _count_directly(self, linear: Linear, terms: _Terms) -> bool:
        control = linear.control.find()
        sign, limit = _lone_limit(linear, terms)
        if sign == 0 or abs(terms.weights[0]) != 1 or not control.is_constant:
            return False
        if control is FALSE and (linear.is_equation() or isinstance(limit, IntVar)):
            return False
        if isinstance(limit, IntVar) and any(weight != sign for weight in terms.weights):
            return False
        if not isinstance(limit, IntVar) and 2 * sum([weight < 0 for weight in terms.weights]) > len(terms.weights):
            sign, limit = -1, -limit
        lits, negated = self._signed(terms, list(range(len(terms.flags))), sign)
        if not isinstance(limit, IntVar):
            limit += negated + (sign if control is FALSE else 0)
        relation = "eq" if linear.is_equation() else "le" if (sign > 0) == (control is TRUE) else "ge"
        self.model.replace_with(linear, _native(f"bool_sum_{relation}", [Vector(list(lits)), limit]), linear.defines)
        return True

    def _total(self, name: str, weights: list[int], lits: list[Lit]) -> IntVar:
        model = self.model
        key = (model.vector(list(weights)), model.vector(list(lits)))
        total = self.totals.get(key)
        if total is None:
            values = int_range(sum([min(weight, 0) for weight in weights]), sum([max(weight, 0) for weight in weights]))
            total = self.totals[key] = model.new_int(model.ints, values)
            model.add(_native(name, [key[1], total] if model.capabilities.learns else [*key, total]), total)
        return total


def _native(name: str, arguments: list[Any]) -> FlatCall:
    """Make a call of Chuffed's `bool_sum_*`, or of Gecode's `bool_lin_*`, which has weights and may have a control."""
    weights = "array [int] of int: weights, " if len(arguments) > 2 else ""
    control = ", var bool: control" if len(arguments) == 4 else ""
    declaration = f"predicate {name}({weights}array [int] of var bool: terms, var int: limit{control});\n"
    return FlatCall(operation_named(name, declaration), arguments, TRUE)


def _terms_of(linear: Linear) -> tuple[Any, ...]:
    sign = 1 if linear.coefficients[0] > 0 else -1
    return (*linear.variables, *[sign * coefficient for coefficient in linear.coefficients])


def _sign_as_clause(linear: Linear, terms: _Terms) -> int:
    """Recognise a clause: -1 if any one term at its least makes the sum hold, 1 if any at its most breaks it, or 0."""
    if terms.variables or linear.relation != AT_MOST:
        return 0
    control, least = linear.control.find(), min([abs(weight) for weight in terms.weights])
    if control is not FALSE and 0 < sum([max(weight, 0) for weight in terms.weights]) - terms.limit <= least:
        return -1
    if control is not TRUE and 0 < terms.limit + 1 - sum([min(weight, 0) for weight in terms.weights]) <= least:
        return 1
    return 0


def _lone_limit(linear: Linear, terms: _Terms) -> tuple[int, Any]:
    """Return a sign, and the one integer or variable that `sign * flags` is compared with; (0, 0) if there is none."""
    if isinstance(linear, LinearDefinition):
        return (0, 0) if terms.variables or terms.limit else (1, linear.result.find())
    if not terms.variables:
        return 1, terms.limit
    if len(terms.variables) == 1 and abs(terms.coefficients[0]) == 1 and terms.limit == 0:
        return -terms.coefficients[0], terms.variables[0]
    return 0, 0


def _set_terms(linear: Linear, coefficients: list[int], variables: list[IntVar], limit: int) -> None:
    linear.set_terms(coefficients, variables, -limit if isinstance(linear, LinearDefinition) else limit)


def _has_flags(linear: Linear) -> bool:
    """Whether two or more of its terms are flags."""
    count = 0
    for term in linear.variables:
        if is_flag(term.find()):
            count += 1
    return count >= 2


def restate_boolean_sums(model: FlatModel) -> None:
    sums = [each for each in kinds_of(model).sums_and_calls if isinstance(each, Linear)]
    linears = [linear for linear in sums if linear.annotations is None and is_written(linear) and _has_flags(linear)]
    restater = _Restater(model, linears)
    for linear in linears:
        restater.restate(linear)
