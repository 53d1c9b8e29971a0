"""The passes as data: one tuple for each kind of target, and the loop that runs a tuple.

Each pass says what it `needs`, what it `gives` and what it `spoils`. A test holds every tuple to that at every level.
"""

from __future__ import annotations

from mznflat.base.lean import Callable, Final

from mznflat.flat.core.model import FlatModel
from mznflat.flat.operations import INT_TIMES
from mznflat.passes.kinds import kinds_of
from mznflat.targets.capabilities import GENERAL, LEARNING, LINEAR, PROPAGATING

# What can hold of a model between two passes. At the start, the first two do.
OPEN: Final = "nothing has been selected yet, so constraints can be added"
NORMAL: Final = "sums and clauses are in the normal forms that revising and sharing rely on"
EXPANDED: Final = "every definition that is needed is one that FlatZinc has"
MEASURED: Final = "it is known whether any number comes near 32 bits"
FITTED: Final = "the solver can follow the search, with the variables in it that are fixed"
GUARDED: Final = "the solver's own constraints have copies of the variables that they would go wrong on"
COUNTED: Final = "each variable knows how many constraints use it"
CHECKED: Final = "every integer fits the solver"
PLAIN: Final = "no constraint has an annotation"
ROWS: Final = "every constraint is a linear row"
POLARISED: Final = "it is known which direction of each reification is relied on"
SELECTED: Final = "what is written has been chosen and named"
STATED: Final = "every domain is one that a declaration can state"

Condition = Callable[[FlatModel], bool]
Observer = Callable[[str, FlatModel], None]
Facts = tuple[str, ...]


class Pass:
    """A function that changes a flat model, named as `module:function`. Its module is only imported if it runs.

    It runs from `-O{level}` on, and only `when` that holds. `-s` calls the constraints that it retires `counted`.
    """

    def __init__(
        self,
        path: str,
        when: Condition | None = None,
        level: int = 0,
        needs: Facts = (OPEN,),
        gives: Facts = (),
        spoils: Facts = (),
        counted: str = "",
    ) -> None:
        self.path: Final = path
        self.name: Final = path.replace(":", ".").rpartition(".")[2]
        self.when: Final = when
        self.level: Final = level
        self.needs: Final = needs
        self.gives: Final = gives
        self.spoils: Final = spoils
        self.counted: Final = counted

    def only(self, when: Condition | None = None, level: int = 0) -> Pass:
        """Make the same pass with a further condition, or from a higher level on."""
        own = self.when
        both = own or when if own is None or when is None else lambda model: when(model) and own(model)
        return Pass(self.path, both, max(level, self.level), self.needs, self.gives, self.spoils, self.counted)

    def run(self, model: FlatModel) -> None:
        module = __import__(f"mznflat.passes.{self.path.partition(':')[0]}", fromlist=[self.name])
        before = model.retired
        getattr(module, self.name)(model)
        model.annotations = None
        if self.counted and model.retired > before:
            model.removed[self.counted] = model.removed.get(self.counted, 0) + model.retired - before


def _is_wide(model: FlatModel) -> bool:
    return model.is_near_32_bits


def _has_search(model: FlatModel) -> bool:
    return len(model.goal.search) > 0


def _has_calls(model: FlatModel) -> bool:
    return len(kinds_of(model).calls) > 0


def _has_sums_or_calls(model: FlatModel) -> bool:
    return len(kinds_of(model).sums_and_calls) > 0


def _has_products(model: FlatModel) -> bool:
    return INT_TIMES in kinds_of(model).builtins


def _has_products_to_guard(model: FlatModel) -> bool:
    return model.capabilities.largest_signed_product > 0 and _has_products(model)


def _has_range_ends(model: FlatModel) -> bool:
    return model.capabilities.has_range_ends


def _has_look_ups_to_spread(model: FlatModel) -> bool:
    return model.is_near_32_bits and model.capabilities.has_range_ends


def _has_sums_to_pad(model: FlatModel) -> bool:
    return model.is_near_32_bits and model.capabilities.largest_integer > 0


def _has_natives_to_guard(model: FlatModel) -> bool:
    return bool(model.capabilities.without_repeats or model.capabilities.without_holes) and _has_calls(model)


def _fails_on_domain(model: FlatModel) -> bool:
    return model.capabilities.enumerates_for_domain or bool(model.capabilities.widest_for_domain)


def _rewrite(path: str, when: Condition | None = None, level: int = 1, needs: Facts = (), counted: str = "") -> Pass:
    """Describe a pass that restates constraints, and may fix or unify variables and make more definitions needed."""
    spoils = (EXPANDED, FITTED, GUARDED, COUNTED, POLARISED, CHECKED)
    return Pass(path, when, level, (OPEN, NORMAL, *needs), spoils=spoils, counted=counted)


def _encode(path: str, counted: str = "") -> Pass:
    """Describe a pass that chooses a final form for sums, which nothing can revise afterwards."""
    return Pass(path, _has_sums_or_calls, 1, (OPEN, COUNTED, POLARISED), spoils=(NORMAL,), counted=counted)


_SIMPLIFY: Final = _rewrite("simplify.propagate:simplify", counted="Simplifying")
_SIMPLIFY_CHANGES: Final = _SIMPLIFY.only(lambda model: model.has_changed())
_MERGE: Final = Pass(
    "simplify.merge:merge_nested", level=1, needs=(OPEN, NORMAL), gives=(COUNTED,), spoils=(NORMAL,), counted="Merging"
)
_EXPAND: Final = (
    Pass("legalise.expand_sets", lambda model: model.has_lazy_sets, needs=(OPEN, NORMAL)),
    Pass("legalise.expand_float_elements", lambda model: model.has_float_elements, 0, (OPEN, NORMAL), (EXPANDED,)),
)
_EXPAND_AGAIN: Final = tuple([each.only(level=1) for each in _EXPAND])
_MEASURE: Final = Pass("legalise.wide_parts:find_wide_numbers", gives=(MEASURED,))
_TIGHTEN_WIDE: Final = _rewrite("legalise.tighten_wide", _is_wide, level=0, needs=(MEASURED,))
_NARROW: Final = (_TIGHTEN_WIDE, _rewrite("legalise.avoid_wide", _is_wide, level=0, needs=(MEASURED,)), _TIGHTEN_WIDE)
_CHECK_WIDE: Final = Pass("legalise.check_magnitudes", _is_wide, needs=(OPEN, MEASURED), gives=(CHECKED,))
_BOUND_FLOATS: Final = Pass("legalise.bound_floats", lambda model: model.floats.count > 0)
_SELECT: Final = Pass("select", needs=(OPEN, EXPANDED, FITTED, GUARDED), gives=(SELECTED,), spoils=(OPEN,))
_STATE_DOMAINS: Final = Pass("legalise.state_domains", needs=(SELECTED,), gives=(STATED,))

_START: Final = (
    Pass("legalise.replace_range_ends:fold_range_ends", lambda model: not model.level and _has_range_ends(model)),
    *_EXPAND,
    _SIMPLIFY,
    *_EXPAND_AGAIN,
    _MEASURE,
)
_PREPARE: Final = (*_START, *_NARROW, _SIMPLIFY.only(_is_wide))
_FOLD: Final = (
    _rewrite("tune.conjoin_products", _has_products, counted="Conjoining"),
    _rewrite("tune.fold_unary", counted="Folding"),
)
_SETTLE: Final = (
    _SIMPLIFY_CHANGES,
    *_EXPAND_AGAIN,
    Pass("tune.drop_equal_calls", _has_calls, level=1, counted="Repeats"),
)
_PRESOLVE: Final = (
    *_FOLD,
    _rewrite("tune.value_sets:find_value_sets"),
    *_SETTLE,
    _rewrite("tune.all_different:recover_all_different", _has_sums_or_calls, counted="AllDifferent"),
    _rewrite("tune.bound_objective", lambda model: model.goal.kind != "satisfy"),
    _rewrite("tune.tabulate", counted="Tabulating"),
    _MEASURE.only(level=1),
    *_EXPAND_AGAIN,
)
_FIT: Final = (
    *[each.only(_is_wide) for each in _EXPAND],
    Pass("legalise.spread_look_ups", _has_look_ups_to_spread, needs=(OPEN, NORMAL, MEASURED)),
    _BOUND_FLOATS,
    Pass("legalise.adapt_search", _has_search, needs=(OPEN, NORMAL), gives=(FITTED,)),
    Pass("legalise.fit_annotations", needs=(OPEN, FITTED)),
    Pass("legalise.weaken_propagation", _fails_on_domain),
    Pass("legalise.guard_natives", _has_natives_to_guard, needs=(OPEN, NORMAL), gives=(GUARDED,)),
    _MERGE,
    Pass(
        "simplify.half_reify:mark_polarities", lambda model: model.capabilities.half_reification, 1, gives=(POLARISED,)
    ),
    _CHECK_WIDE,
)
_SHORT_SUMS: Final = _encode("tune.short_sums:restate_short_sums", "ShortSums")
_BOOLEAN_SUMS: Final = _encode("tune.boolean_sums:restate_boolean_sums", "BooleanSums")
_RANGE_ENDS: Final = Pass("legalise.replace_range_ends", _has_range_ends, needs=(OPEN, GUARDED))
_GUARD_PRODUCTS: Final = Pass("legalise.guard_products", _has_products_to_guard)
_FINISH: Final = (
    Pass("legalise.check_floats", lambda model: not model.capabilities.floats, needs=(SELECTED,)),
    Pass("legalise.pad_wide_sums", _has_sums_to_pad, needs=(SELECTED, CHECKED)),
    _STATE_DOMAINS,
    Pass("legalise.split_clauses", lambda model: not model.capabilities.reified_clauses, needs=(SELECTED,)),
)
_OMIT_FIXED: Final = Pass(
    "legalise.omit_fixed:omit_fixed_outputs", lambda model: not model.capabilities.every_type, needs=(SELECTED,)
)

# The passes for the copy that a solver's redefinitions are applied to. Its arithmetic has been narrowed already.
REDEFINED: Final = (*_START, *_FIT, _RANGE_ENDS, _SELECT, *_FINISH)
PASSES: Final[dict[str, tuple[Pass, ...]]] = {
    GENERAL: (
        *_PREPARE,
        *[each.only(level=2) for each in (*_FOLD, *_SETTLE, _MEASURE)],
        *_FIT,
        _RANGE_ENDS,
        _GUARD_PRODUCTS,
        _SELECT,
        *_FINISH,
        _OMIT_FIXED,
    ),
    PROPAGATING: (*_PREPARE, *_PRESOLVE, *_FIT, _SHORT_SUMS, _BOOLEAN_SUMS, _SELECT, *_FINISH, _OMIT_FIXED),
    LEARNING: (
        *_PREPARE,
        *_PRESOLVE,
        *_FIT,
        _SHORT_SUMS,
        _encode("tune.differences:reify_differences"),
        _BOOLEAN_SUMS,
        _encode("tune.mirror_costs"),
        _RANGE_ENDS,
        _GUARD_PRODUCTS,
        _SELECT,
        Pass("tune.order_declarations", _has_search, level=1, needs=(SELECTED,)),
        *_FINISH,
        _OMIT_FIXED,
    ),
    LINEAR: (
        Pass("linearise.translate:drop_annotations", gives=(PLAIN,)),
        _SIMPLIFY,
        _MEASURE,
        *_NARROW,
        _BOUND_FLOATS,
        _rewrite("linearise.tighten:tighten_domains", level=0, needs=(PLAIN,)),
        _SIMPLIFY.only(lambda model: len(model.changed) > 0),
        _BOUND_FLOATS,
        _MERGE,
        _CHECK_WIDE,
        Pass("linearise.translate:linearise", needs=(OPEN, PLAIN), gives=(ROWS,), spoils=(NORMAL,)),
        Pass("linearise.substitute:substitute_columns", level=1, needs=(OPEN, ROWS)),
        Pass("select", needs=(OPEN, ROWS), gives=(SELECTED,), spoils=(OPEN,)),
        _STATE_DOMAINS,
        Pass("linearise.translate:spell_as_sums", needs=(STATED, ROWS)),
    ),
}
# These run once, on the model that is left when a solver's library has nothing more to redefine.
CLOSING: Final = (Pass("find_provisos", needs=(SELECTED, STATED)),)
# Each is called after every pass of every compile, with the name of the pass. Tests put the verifier here.
OBSERVERS: Final[list[Observer]] = []


def run_passes(model: FlatModel, passes: tuple[Pass, ...], after_pass: Observer | None = None) -> None:
    """Run those of the passes that have something to do. `after_pass` also sees the model before the first."""
    observers = OBSERVERS if after_pass is None else [*OBSERVERS, after_pass]
    for observe in observers if OPEN in passes[0].needs else []:
        observe("flattening", model)
    for each in passes:
        if each.level <= model.level and (each.when is None or each.when(model)):
            each.run(model)
            for observe in observers:
                observe(each.name, model)
