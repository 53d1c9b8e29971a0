"""The passes as data: one tuple for each kind of target, and the loop that runs a tuple.

Each pass says what it `needs`, what it `gives` and what it `spoils`. A test holds every tuple to that at every level.
"""

from __future__ import annotations

from mznflat.base.lean import Callable, Final

from mznflat.flat.core.model import FlatModel
from mznflat.targets.capabilities import GENERAL, LEARNING, LINEAR, PROPAGATING

# What can hold of a model between two passes. At the start, the first two do.
OPEN: Final = "nothing has been selected yet, so constraints can be added"
NORMAL: Final = "sums and clauses are in the normal forms that revising and sharing rely on"
EXPANDED: Final = "every definition that is needed is one that FlatZinc has"
MEASURED: Final = "it is known whether any number comes near 32 bits"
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
        before = model.count_retired() if self.counted else 0
        getattr(module, self.name)(model)
        model.annotations = None
        if self.counted and model.count_retired() > before:
            model.removed[self.counted] = model.removed.get(self.counted, 0) + model.count_retired() - before


def _is_wide(model: FlatModel) -> bool:
    return model.is_near_32_bits


def _rewrite(path: str, when: Condition | None = None, level: int = 1, counted: str = "") -> Pass:
    """Describe a pass that restates constraints and narrows domains, which can make more definitions needed."""
    return Pass(path, when, level, needs=(OPEN, NORMAL), spoils=(EXPANDED,), counted=counted)


def _encode(path: str, counted: str = "") -> Pass:
    """Describe a pass that chooses a final form for sums, which nothing can revise afterwards."""
    return Pass(path, level=1, needs=(OPEN, POLARISED), spoils=(NORMAL,), counted=counted)


_SIMPLIFY: Final = _rewrite("simplify.propagate:simplify", counted="Simplifying")
_SIMPLIFY_CHANGES: Final = _SIMPLIFY.only(lambda model: model.has_changed())
_MERGE: Final = Pass("simplify.merge:merge_nested", level=1, needs=(OPEN, NORMAL), spoils=(NORMAL,), counted="Merging")
_EXPAND: Final = (
    Pass("legalise.expand_sets", lambda model: model.has_lazy_sets, needs=(OPEN, NORMAL)),
    Pass("legalise.expand_float_elements", lambda model: model.has_float_elements, 0, (OPEN, NORMAL), (EXPANDED,)),
)
_MEASURE: Final = Pass("legalise.check_magnitudes:find_wide_numbers", gives=(MEASURED,))
_TIGHTEN_WIDE: Final = Pass("legalise.tighten_wide", _is_wide, needs=(OPEN, NORMAL, MEASURED), spoils=(EXPANDED,))
_AVOID_WIDE: Final = Pass("legalise.avoid_wide", _is_wide, needs=(OPEN, NORMAL, MEASURED), spoils=(EXPANDED,))
_CHECK_WIDE: Final = Pass("legalise.check_magnitudes", _is_wide, needs=(OPEN, MEASURED))
_BOUND_FLOATS: Final = Pass("legalise.bound_floats", lambda model: model.floats.count > 0)
_SELECT: Final = Pass("select", needs=(OPEN, EXPANDED), gives=(SELECTED,), spoils=(OPEN,))
_STATE_DOMAINS: Final = Pass("legalise.state_domains", needs=(SELECTED,), gives=(STATED,))

_START: Final = (
    Pass("legalise.replace_range_ends:fold_range_ends", lambda model: not model.level and _has_range_ends(model)),
    *_EXPAND,
    _SIMPLIFY,
    *[each.only(level=1) for each in _EXPAND],
    _MEASURE,
)
_NARROW: Final = (_TIGHTEN_WIDE, _AVOID_WIDE, _TIGHTEN_WIDE, _SIMPLIFY.only(_is_wide))
_FOLD: Final = (
    _rewrite("tune.flags:conjoin_products", counted="Conjoining"),
    _rewrite("tune.fold_unary", counted="Folding"),
)
_SETTLE: Final = (
    _SIMPLIFY_CHANGES,
    *[each.only(level=1) for each in _EXPAND],
    Pass("tune.drop_equal_calls:drop_repeated_calls", level=1, counted="Repeats"),
)
_PRESOLVE: Final = (
    *_FOLD,
    _rewrite("tune.value_sets:find_value_sets"),
    *_SETTLE,
    _rewrite("tune.all_different:recover_all_different", counted="AllDifferent"),
    _rewrite("tune.bound_objective", lambda model: model.goal.kind != "satisfy"),
    _rewrite("tune.tabulate", counted="Tabulating"),
    _MEASURE.only(level=1),
    *[each.only(level=1) for each in _EXPAND],
)
_FIT: Final = (
    *[each.only(_is_wide) for each in _EXPAND],
    Pass("legalise.spread_look_ups", _is_wide, needs=(OPEN, NORMAL, MEASURED)),
    _BOUND_FLOATS,
    Pass("legalise.adapt_search", lambda model: len(model.goal.search) > 0, needs=(OPEN, NORMAL)),
    Pass("legalise.fit_annotations"),
    Pass("legalise.guard_natives", needs=(OPEN, NORMAL)),
    _MERGE,
    Pass(
        "simplify.half_reify:mark_polarities", lambda model: model.capabilities.half_reification, 1, gives=(POLARISED,)
    ),
    _CHECK_WIDE,
)
_SHORT_SUMS: Final = _encode("tune.short_sums:restate_short_sums", "ShortSums")
_BOOLEAN_SUMS: Final = _encode("tune.boolean_sums:restate_boolean_sums", "BooleanSums")
_RANGE_ENDS: Final = Pass("legalise.replace_range_ends", lambda model: _has_range_ends(model))
_GUARD_PRODUCTS: Final = Pass("legalise.guard_products", lambda model: model.capabilities.largest_signed_product > 0)
_FINISH: Final = (
    Pass("legalise.check_floats", lambda model: not model.capabilities.floats, needs=(SELECTED,)),
    Pass("legalise.pad_wide_sums", lambda model: _is_wide(model) and _is_narrow(model), needs=(SELECTED, MEASURED)),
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
        *_START,
        *_NARROW,
        *[each.only(level=2) for each in (*_FOLD, *_SETTLE, _MEASURE)],
        *_FIT,
        _RANGE_ENDS,
        _GUARD_PRODUCTS,
        _SELECT,
        *_FINISH,
        _OMIT_FIXED,
    ),
    PROPAGATING: (*_START, *_NARROW, *_PRESOLVE, *_FIT, _SHORT_SUMS, _BOOLEAN_SUMS, _SELECT, *_FINISH, _OMIT_FIXED),
    LEARNING: (
        *_START,
        *_NARROW,
        *_PRESOLVE,
        *_FIT,
        _SHORT_SUMS,
        _encode("tune.differences:reify_differences"),
        _BOOLEAN_SUMS,
        _encode("tune.mirror_costs"),
        _RANGE_ENDS,
        _GUARD_PRODUCTS,
        _SELECT,
        Pass("tune.order_declarations", lambda model: len(model.goal.search) > 0, 1, needs=(SELECTED,)),
        *_FINISH,
        _OMIT_FIXED,
    ),
    LINEAR: (
        Pass("linearise.translate:drop_annotations"),
        _SIMPLIFY,
        _MEASURE,
        _TIGHTEN_WIDE,
        _AVOID_WIDE,
        _TIGHTEN_WIDE,
        _BOUND_FLOATS,
        _rewrite("linearise.tighten:tighten_domains", level=0),
        _SIMPLIFY.only(lambda model: len(model.changed) > 0),
        _BOUND_FLOATS,
        _MERGE,
        _CHECK_WIDE,
        Pass("linearise.translate:linearise", gives=(EXPANDED,), spoils=(NORMAL,)),
        Pass("linearise.substitute:substitute_columns", level=1),
        _SELECT,
        _STATE_DOMAINS,
        Pass("linearise.translate:spell_as_sums", needs=(STATED,)),
    ),
}
# Each is called after every pass of every compile, with the name of the pass. Tests put the verifier here.
OBSERVERS: Final[list[Observer]] = []


def _has_range_ends(model: FlatModel) -> bool:
    return model.capabilities.has_range_ends


def _is_narrow(model: FlatModel) -> bool:
    return model.capabilities.largest_integer > 0


def run_passes(model: FlatModel, passes: tuple[Pass, ...], after_pass: Observer | None = None) -> None:
    """Run those of the passes that have something to do. `after_pass` also sees the model before the first."""
    observers = OBSERVERS if after_pass is None else [*OBSERVERS, after_pass]
    for observe in observers:
        observe("flattening", model)
    for each in passes:
        if each.level <= model.level and (each.when is None or each.when(model)):
            each.run(model)
            for observe in observers:
                observe(each.name, model)
