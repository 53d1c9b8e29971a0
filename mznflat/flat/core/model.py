"""The flat model: its variables, their domains, and its constraints. Only this package changes them.

A builder or a pass says why it changes something, and the model works out what then has to be written:

    constrain   this has to hold. A definition whose variable is narrowed becomes a constraint too.
    infer       this follows from a constraint that is there, so a definition stays one that can be left out.
    replace     this constraint is stated anew. What takes its place gets its origin and annotations.
    drop        this constraint follows from the others, or from the domains.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Callable, Final

from mznflat.base.diagnostics import Diagnostic, Fault, Inconsistent, Undefined
from mznflat.base.source import Span
from mznflat.flat.core.names import Names
from mznflat.flat.core.selection import Goal, Output, Selection
from mznflat.flat.core.sharing import ConstraintTable, Shared
from mznflat.flat.core.variables import FALSE, TRUE, Constraint, Family, FloatVar, IntVar, Lit, SetVar, Var, Vector
from mznflat.flat.core.watch_lists import WatchLists, joined
from mznflat.targets.capabilities import NARROW, STRICT_GAP, Capabilities
from mznflat.values.annotations import Annotation, combined
from mznflat.values.numbers import LARGEST_NUMBERED, is_infinite
from mznflat.values.sets import IntSet, int_range

# Contexts. Negating one that is not the root changes its sign.
ROOT: Final = 2
POSITIVE: Final = 1
MIXED: Final = 0
NEGATIVE: Final = -1


def _nothing() -> None:
    pass


def _hand_over(giver: Var, taker: Var) -> None:
    """Move a definition to an older, equal variable, whose own definition has just been retired."""
    retired, definition = taker.definition, giver.definition
    giver.definition = taker.definition = None
    if retired is not None and definition is not None and not definition.dead:
        definition.required = definition.required or retired.required
        definition.defines, taker.definition = taker, definition


class Revisable(Constraint):
    def revise(self, model: FlatModel) -> None:
        """Catch up with the operands: pass on what follows, and die if replaced or entailed."""
        raise NotImplementedError


class FlatModel:
    def __init__(self, step: Callable[[], None] = _nothing) -> None:
        # A long loop calls this for each constraint, so that it can be interrupted and report progress.
        self.step: Final = step
        self._constraints: list[Constraint] = []
        self.variable_annotations: dict[Var, list[Annotation]] = {}
        self.outputs: Final[list[Output]] = []
        self.goal = Goal("satisfy", "", [])
        self.names = Names([])
        # Empty until the passes have chosen what the solver is given.
        self.selection = Selection(self.outputs, self.goal)
        # The item that is being flattened.
        self.origin: Span | None = None
        # Those of the expression that is being flattened. `add` gives them to the constraints that state it.
        self.annotations: list[Annotation] | None = None
        self.warnings: list[Diagnostic] = []
        self._warned: set[tuple[str, str, int]] = set()
        self.capabilities = Capabilities()
        # How hard the passes try, as in `-O1`.
        self.level = 1
        # In a linear model, by how much two floats have to differ to be unequal.
        self.strict_gap = STRICT_GAP
        # The lists of passes/kinds.py, which are made on first demand.
        self.kinds: Any = None
        self.has_float_variables = False
        self.has_float_elements = False
        self.has_lazy_sets = False
        # Whether any integer was made without bounds. It may have got them since.
        self.has_unbounded_variables = False
        # Whether a variable or a sum that can pass 32 bits may be there, and whether a look has found one.
        self.has_wide_numbers = False
        self.is_near_32_bits = False
        self.width = NARROW
        # A model may ask for this also where the solver has sets.
        self.sets_as_booleans = False
        # What has to hold for the expressions under the nearest enclosing Boolean to be defined.
        self.guards: Final[list[Lit]] = []
        self.families: Final[dict[str, Family]] = {}
        self.bools: Final = self.family("XB", True)
        self.ints: Final = self.family("XI", True)
        self.floats: Final = self.family("XF", True)
        self.sets: Final = self.family("XS", True)
        self.serial = 0
        self.table: Final = ConstraintTable()
        self.shared: Final = Shared()
        self.watch_lists: Final = WatchLists()
        self._agenda: Final[list[Constraint]] = []
        self._settling = False
        # Variables that have changed since simplification last looked.
        self.changed: Final[list[Var]] = []
        # How many constraints there were then.
        self.simplified = 0
        # For each pass that took any out, how many constraints; it may have put others in their place.
        self.removed: Final[dict[str, int]] = {}
        self.retired = 0
        # What the linear relaxation proved of the objective.
        self.objective_bound: int | None = None
        # The first constraint whose linear form has a strict gap, which can cut off solutions of the model.
        self.gap_origin: Span | None = None

    def family(self, stem: str, introduced: bool) -> Family:
        family = self.families.get(stem)
        if family is not None and family.introduced != introduced:
            return self.family(stem + "_", introduced)
        if family is None:
            family = self.families[stem] = Family(stem, introduced)
        return family

    def next_serial(self) -> int:
        self.serial += 2
        return self.serial

    def new_lit(self, family: Family) -> Lit:
        return Lit(self.next_serial(), family, True)

    def new_int(self, family: Family, domain: IntSet) -> IntVar:
        variable = IntVar(self.next_serial(), family, domain.low, domain.high)
        if not domain.is_range():
            variable.sparse = domain
        if domain.low < -LARGEST_NUMBERED or domain.high > LARGEST_NUMBERED:
            self.has_wide_numbers = True
            self.has_unbounded_variables = self.has_unbounded_variables or not variable.bounded
        return variable

    def new_float(self, family: Family, low: float, high: float) -> FloatVar:
        self.has_float_variables = True
        return FloatVar(self.next_serial(), family, low, high)

    def new_set(self, family: Family, universe: IntSet) -> SetVar:
        if universe.low < -LARGEST_NUMBERED or universe.high > LARGEST_NUMBERED:
            self.has_wide_numbers = True
        return SetVar(self.next_serial(), family, universe)

    def vector(self, items: list[Any]) -> Vector:
        if not items or items[0] is None or isinstance(items[0], tuple):
            return Vector(items)
        # Python has 1 == 1.0 == True, so the key holds the type too.
        key = (type(items[0]), tuple(items))
        vector = self.shared.vectors.get(key)
        if vector is None:
            vector = self.shared.vectors[key] = Vector(items)
        return vector

    def constraints(self) -> list[Constraint]:
        """All constraints in the order in which they were added, the dead ones too. The list is not to be changed."""
        return self._constraints

    def count(self) -> int:
        """How many constraints have been added, which is the mark that `added_since` takes."""
        return len(self._constraints)

    def has_changed(self) -> bool:
        """Whether a variable has changed, or a constraint was added, since the model was last simplified."""
        return len(self.changed) > 0 or len(self._constraints) > self.simplified

    def added_since(self, mark: int) -> list[Constraint]:
        return self._constraints[mark:]

    def put_first(self, mark: int) -> None:
        """Move the constraints that were added since the mark before all others."""
        self._constraints = self._constraints[mark:] + self._constraints[:mark]

    def start_anew(self) -> list[Constraint]:
        """Take all constraints out and return them. The caller adds what is to take their place."""
        taken, self._constraints, self.annotations = self._constraints, [], None
        return taken

    def add(self, constraint: Constraint, defines: Var | None) -> None:
        """Add a constraint that has to hold, or else a definition, which is only written if its variable is used."""
        self._constraints.append(constraint)
        constraint.origin = self.origin
        if defines is None:
            constraint.required = True
        else:
            constraint.defines = defines
            defines.definition = constraint
        # The definitions of an expression's operands are not what was annotated.
        if self.annotations is not None and (defines is None or isinstance(defines, Lit)):
            constraint.annotations = self.annotations

    def annotate(self, constraint: Constraint | None) -> None:
        """Give the annotations of the expression that is being flattened to an older constraint that states it."""
        annotations = self.annotations
        if annotations is not None and constraint is not None:
            constraint.annotations = combined(annotations, constraint.annotations)

    def resume(self, constraint: Constraint) -> None:
        """Give what is added from now on the origin and annotations of this constraint."""
        self.origin = constraint.origin
        self.annotations = constraint.annotations

    def revise(self, constraint: Constraint) -> None:
        if not constraint.dead and isinstance(constraint, Revisable):
            self.resume(constraint)
            constraint.revise(self)

    def warn(self, message: str, *notes: str, kind: str = "") -> None:
        """Warn at the current origin: once a line for each message, or for all of one `kind`."""
        origin = self.origin
        key = (kind or message, "", 0) if origin is None else (kind or message, origin.source.name, origin.line())
        if key not in self._warned:
            self._warned.add(key)
            self.warnings.append(Diagnostic(message, origin, "warning", notes))

    def replace(self, old: Constraint) -> Lit:
        """Retire a constraint and return its control. What is added next takes its place, origin and annotations."""
        self.drop(old)
        self.resume(old)
        return old.control_literal().find()

    def replace_with(self, old: Constraint, new: Constraint, defines: Var | None) -> None:
        """Retire a constraint for one that says the same, and that has to be written only if the old one had to."""
        self.replace(old)
        self.add(new, defines)
        new.required = old.required

    def drop(self, entailed: Constraint) -> None:
        """Retire a constraint that follows from the others or from the domains, with nothing in its place."""
        if not entailed.dead:
            entailed.dead = True
            self.retired += 1

    def oblige(self, definition: Constraint) -> None:
        """Have a definition written even if nothing uses its variable, since it rules out values of its operands."""
        definition.required = True

    def release(self, definition: Constraint) -> None:
        """Let a definition be left out again, now that other constraints enforce the domain of its variable."""
        definition.required = False

    def redirect(self, constraint: Constraint, result: Var) -> None:
        """Make a constraint the mere definition of a new variable, which the caller has made its result."""
        constraint.required, constraint.defines, result.definition = False, result, constraint

    def require(self, context: int, lit: Lit, why: str = "a value is outside its domain") -> None:
        """State a condition for being defined: a constraint at the root, and elsewhere a guard."""
        lit = lit.find()
        if lit is FALSE:
            raise Undefined(why)
        if context == ROOT:
            self.post(lit)
        elif lit is not TRUE:
            self.guards.append(lit)

    def post(self, lit: Lit) -> None:
        self.unify_lits(lit, TRUE)

    def unify_lits(self, first: Lit, second: Lit) -> None:
        kept, absorbed = first.find(), second.find()
        if kept is absorbed:
            return
        if kept is absorbed.opposite:
            raise Inconsistent("this constraint cannot hold")
        if kept.serial > absorbed.serial:
            kept, absorbed = absorbed, kept
        base = absorbed.base()
        retired = kept.base().definition
        if retired is not None and retired.dead:
            # `kept` is being defined anew. A literal has no domain, so any definition can pass to it.
            _hand_over(base, kept.base())
        opposite = absorbed.opposite
        absorbed.alias = kept
        if opposite is not None:
            opposite.alias = kept.negated()
        self._move_int(absorbed)
        if opposite is not None:
            self._move_int(opposite)
        definition = self._absorb(base, None if kept.is_constant else kept.base())
        if definition is not None and kept.is_constant:
            self._agenda.append(definition)
            self.settle()

    def _move_int(self, lit: Lit) -> None:
        as_int = lit.as_int
        if as_int is None:
            return
        target = lit.find()
        if target.is_constant:
            self.fix(as_int, 1 if target is TRUE else 0)
        elif target.as_int is None:
            target.as_int = as_int
        else:
            self.unify_ints(as_int, target.as_int)

    def _absorb(self, absorbed: Var, kept: Var | None) -> Constraint | None:
        """The definition of a variable that gave way to another becomes an ordinary constraint."""
        self.changed.append(absorbed)
        if kept is not None:
            self.watch_lists.join(absorbed, kept)
            if kept.family.introduced and not absorbed.family.introduced:
                kept.family = absorbed.family
                kept.number = absorbed.number
            if absorbed in self.variable_annotations:
                attached = self.variable_annotations
                attached[kept] = joined(attached.get(kept, []), attached.pop(absorbed))
        definition = absorbed.definition
        absorbed.definition = None
        if definition is None or definition.dead:
            return None
        definition.defines = None
        definition.required = True
        return definition

    def settle(self) -> None:
        """Turn reified constraints whose controls are now fixed into plain ones, without recursion."""
        if self._settling:
            return
        self._settling = True
        origin, annotations = self.origin, self.annotations
        while self._agenda:
            self.revise(self._agenda.pop())
        self.origin, self.annotations = origin, annotations
        self._settling = False

    def unify_ints(self, first: IntVar, second: IntVar) -> None:
        kept, absorbed = first.find(), second.find()
        if kept is absorbed:
            return
        if kept.serial > absorbed.serial:
            kept, absorbed = absorbed, kept
        absorbed.alias = kept
        self._absorb(absorbed, kept)
        source = absorbed.source
        other = kept.source
        if other is None:
            kept.source = source
        if absorbed.has_long_domain() and not kept.has_long_domain() and absorbed.can_cut_to(kept.domain()):
            kept.swap_domains(absorbed)
            self._narrowed(kept, None)
        self.constrain(kept, absorbed.domain())
        if source is not None and kept.low == kept.high:
            self.post(source if kept.low else source.negated())
        elif source is not None and other is not None:
            self.unify_lits(source, other)

    def restate(self, old: Constraint, result: IntVar, value: IntVar) -> None:
        """Retire `old`, which says that `result` is a function of some operands. `value` is that function anew.

        If `old` was only a definition, the new one is too, and is left out if nothing uses the result.
        If `old` had to hold, as `max(a, b) = r` does for an `r` that something else defines, the new one has to.
        """
        self.drop(old)
        result, value = result.find(), value.find()
        new = value.definition
        if result.definition is not old or new is None or new.dead:
            self.unify_ints(result, value)
            return
        is_implied = not old.required and not new.required and result.source is None
        if result.serial < value.serial:
            _hand_over(value, result)
        self.unify_ints(result, value)
        if is_implied and new.defines is not None:
            # Both domains were computed, so their intersection says no more than the definition.
            new.required = False

    def unify_sets(self, first: SetVar, second: SetVar) -> None:
        """Merge two set variables, neither of which is fixed."""
        kept, absorbed = first.find(), second.find()
        if kept is absorbed:
            return
        if kept.serial > absorbed.serial:
            kept, absorbed = absorbed, kept
        self.constrain_set(absorbed, kept.universe, False)
        self.constrain_set(kept, absorbed.universe, False)
        absorbed.alias, kept.recipe = kept, None
        self._absorb(absorbed, kept)
        mine, theirs = kept.members, absorbed.members
        if mine is None:
            kept.members = theirs
        elif theirs is not None:
            for value, lit in theirs.items():
                self.unify_lits(mine[value], lit)

    def constrain_set(self, variable: SetVar, allowed: IntSet, holds_all: bool) -> None:
        """Keep a set that is not fixed to these values. With `holds_all`, it has each of them that it can have."""
        if not holds_all and variable.universe.is_subset(allowed):
            return
        variable.universe, variable.is_full, variable.recipe = variable.universe.intersect(allowed), holds_all, None
        self._changed(variable, None)
        members = variable.members
        if members is not None:
            variable.members = {value: lit for value, lit in members.items() if allowed.contains(value)}
            for value, lit in members.items():
                if not allowed.contains(value):
                    self.post(lit.negated())
                elif holds_all:
                    self.post(lit)

    def constrain_float(self, variable: FloatVar, low: float, high: float) -> None:
        """Require a float to lie within these bounds."""
        if low >= variable.low and not math.isinf(low):
            variable.low, variable.low_stated = low, True
            self._changed(variable, None)
        if high <= variable.high and not math.isinf(high):
            variable.high, variable.high_stated = high, True
            self._changed(variable, None)
        if variable.low > variable.high:
            raise Inconsistent("this constraint leaves a variable without a value")

    def fix(self, variable: IntVar, value: int) -> None:
        self.infer_bounds(variable, value, value, None)

    def constrain_bounds(self, variable: IntVar, low: int, high: int) -> None:
        """Require an integer to lie within these bounds."""
        self.infer_bounds(variable, low, high, None)

    def constrain(self, variable: IntVar, allowed: IntSet) -> None:
        """Require an integer to take one of these values."""
        self.infer(variable, allowed, None)

    def infer_bounds(self, variable: IntVar, low: int, high: int, reason: Constraint | None) -> None:
        """Narrow an integer to bounds that follow from `reason`; see `infer`."""
        variable = variable.find()
        if low <= variable.low and variable.high <= high:
            return
        low = max(low, variable.low)
        high = min(high, variable.high)
        if variable.sparse is not None or low > high:
            self.infer(variable, int_range(low, high), reason)
            return
        variable.low = low
        variable.high = high
        variable.bounded = not is_infinite(low) and not is_infinite(high)
        self._narrowed(variable, reason)

    def infer(self, variable: IntVar, allowed: IntSet, reason: Constraint | None) -> None:
        """Narrow an integer to values that follow from `reason`.

        If that is the variable's own definition, the domain says nothing new, and the definition can still be left out.
        """
        variable = variable.find()
        if allowed.low <= variable.low and variable.high <= allowed.high and len(allowed.bounds) == 2:
            return
        if variable.has_long_domain() and variable.can_cut_to(allowed):
            if variable.cut_to(allowed):
                self._narrowed(variable, reason)
            return
        before = variable.domain()
        domain = before.intersect(allowed)
        if domain.is_empty():
            raise Inconsistent("this constraint leaves a variable without a value")
        if domain.bounds != before.bounds:
            variable.redeclare(domain)
            self._narrowed(variable, reason)

    def _narrowed(self, variable: IntVar, reason: Constraint | None) -> None:
        if is_infinite(variable.low) and variable.low == variable.high:
            raise Fault("integer overflow: this leaves a variable only values beyond 64 bits")
        self._changed(variable, reason)
        source = variable.source
        if source is not None and variable.low == variable.high:
            self.post(source if variable.low else source.negated())

    def keep_definition(self, variable: Var) -> None:
        """Have a variable's definition written, since its domain rules out values of the operands."""
        self._changed(variable, None)

    def _changed(self, variable: Var, reason: Constraint | None) -> None:
        """Note a narrowed domain. If it says more than the variable's definition, that has to be written."""
        self.changed.append(variable)
        definition = variable.definition
        if definition is not None and definition is not reason:
            definition.required = True
