"""The passes, in order."""

from __future__ import annotations

from mznflat.base.lean import Callable

from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.selection import Selection
from mznflat.passes.legalise.adapt_search import adapt_search
from mznflat.passes.legalise.avoid_wide import avoid_wide
from mznflat.passes.legalise.bound_floats import bound_floats
from mznflat.passes.legalise.check_floats import check_floats
from mznflat.passes.legalise.check_magnitudes import check_magnitudes, has_wide_numbers
from mznflat.passes.legalise.expand_float_elements import expand_float_elements
from mznflat.passes.legalise.expand_sets import expand_sets
from mznflat.passes.legalise.fit_annotations import fit_annotations
from mznflat.passes.legalise.guard_natives import guard_natives
from mznflat.passes.legalise.guard_products import guard_products
from mznflat.passes.legalise.omit_fixed import omit_fixed_outputs
from mznflat.passes.legalise.pad_wide_sums import pad_wide_sums
from mznflat.passes.legalise.replace_range_ends import fold_range_ends, replace_range_ends
from mznflat.passes.legalise.split_clauses import split_clauses
from mznflat.passes.legalise.spread_look_ups import spread_look_ups
from mznflat.passes.legalise.state_domains import state_domains
from mznflat.passes.legalise.tighten_wide import tighten_wide
from mznflat.passes.select import select
from mznflat.passes.simplify.half_reify import mark_polarities
from mznflat.passes.simplify.merge import merge_nested
from mznflat.passes.simplify.propagate import simplify


def run_passes(model: FlatModel, level: int, is_copy: bool = False) -> Selection:
    if model.capabilities.linear:
        return _finish_linear(level > 0, model)
    selection = _finish(level, is_copy, model)
    if not model.capabilities.every_type and not is_copy:
        omit_fixed_outputs(selection)
    return selection


def _finish(level: int, is_copy: bool, model: FlatModel) -> Selection:
    """A copy that redefinitions are applied to holds bare calls, whose arithmetic has been seen to."""
    capabilities, optimize = model.capabilities, level > 0
    is_tuned = optimize and bool(capabilities.table) and not is_copy
    if not optimize and capabilities.largest_small_domain:
        fold_range_ends(model)
    _expand(model)
    if optimize:
        _tally(model, "Simplifying", simplify)
        _expand(model)
    wide = has_wide_numbers(model)
    if wide and not is_copy:
        tighten_wide(model)
        avoid_wide(model)
        tighten_wide(model)
        if optimize:
            _tally(model, "Simplifying", simplify)
    if is_tuned or (level > 1 and not is_copy):
        _presolve(model, is_tuned, level)
        wide = wide or has_wide_numbers(model)
    if wide or is_tuned:
        _expand(model)
    if wide:
        spread_look_ups(model)
    bound_floats(model)
    adapt_search(model, capabilities)
    fit_annotations(model)
    guard_natives(model)
    if optimize:
        _tally(model, "Merging", merge_nested)
        if capabilities.half_reification:
            mark_polarities(model)
    if wide:
        check_magnitudes(model)
    if is_tuned:
        _choose_encodings(model)
    if capabilities.largest_small_domain:
        _guard_chuffeds_range(model, is_copy)
    model.selection = selection = select(model)
    if is_tuned and capabilities.learns and model.goal.search:
        from mznflat.passes.tune.order_declarations import order_declarations

        order_declarations(selection)
    check_floats(model)
    if wide and capabilities.largest_integer:
        pad_wide_sums(model, selection)
    state_domains(selection, capabilities.largest_small_domain > 0)
    if not capabilities.reified_clauses:
        split_clauses(selection)
    return selection


def _guard_chuffeds_range(model: FlatModel, is_copy: bool) -> None:
    """Both passes look only at calls, so they share one walk through the model."""
    calls = [each for each in model.constraints() if isinstance(each, FlatCall) and not each.dead]
    replace_range_ends(model, calls)
    if model.capabilities.largest_signed_product and not is_copy:
        guard_products(model, calls)


def _expand(model: FlatModel) -> None:
    """Expand the needed definitions that FlatZinc lacks. Any pass that narrows a domain can make another needed."""
    expand_sets(model)
    expand_float_elements(model)


def _presolve(model: FlatModel, is_tuned: bool, level: int) -> None:
    from mznflat.passes.tune.all_different import recover_all_different
    from mznflat.passes.tune.bound_objective import bound_objective
    from mznflat.passes.tune.drop_equal_calls import drop_repeated_calls
    from mznflat.passes.tune.flags import conjoin_products
    from mznflat.passes.tune.fold_unary import fold_unary
    from mznflat.passes.tune.tabulate import tabulate
    from mznflat.passes.tune.value_sets import find_value_sets

    count = model.count()
    _tally(model, "Conjoining", conjoin_products)
    _tally(model, "Folding", fold_unary)
    if is_tuned:
        find_value_sets(model)
    if model.changed or model.count() > count:
        _tally(model, "Simplifying", simplify)
        _expand(model)
    _tally(model, "Repeats", drop_repeated_calls)
    if is_tuned:
        _tally(model, "AllDifferent", recover_all_different)
        bound_objective(model, 1 if level < 2 else 10)
        _tally(model, "Tabulating", tabulate)


def _choose_encodings(model: FlatModel) -> None:
    """These undo the normal forms that simplifying relies on, so they come last."""
    from mznflat.passes.tune.boolean_sums import restate_boolean_sums
    from mznflat.passes.tune.differences import reify_differences
    from mznflat.passes.tune.mirror_costs import mirror_costs
    from mznflat.passes.tune.short_sums import restate_short_sums

    _tally(model, "ShortSums", restate_short_sums)
    if model.capabilities.learns:
        reify_differences(model)
    _tally(model, "BooleanSums", restate_boolean_sums)
    if model.capabilities.learns:
        mirror_costs(model)


def _tally(model: FlatModel, name: str, step: Callable[[FlatModel], None]) -> None:
    """Run a pass, and note how many constraints it took out."""
    before = _count_dead(model) if model.counts_removed else 0
    step(model)
    removed = _count_dead(model) - before if model.counts_removed else 0
    if removed:
        model.removed[name] = model.removed.get(name, 0) + removed


def _count_dead(model: FlatModel) -> int:
    count = 0
    for constraint in model.constraints():
        if constraint.dead:
            count += 1
    return count


def _finish_linear(optimize: bool, model: FlatModel) -> Selection:
    """No standard predicate is left for a library to redefine."""
    from mznflat.passes.linearise.substitute import substitute_columns
    from mznflat.passes.linearise.tighten import tighten_domains
    from mznflat.passes.linearise.translate import drop_annotations, linearise, spell_as_sums

    drop_annotations(model)
    if optimize:
        _tally(model, "Simplifying", simplify)
    wide = has_wide_numbers(model)
    if wide:
        tighten_wide(model)
        avoid_wide(model)
        tighten_wide(model)
    bound_floats(model)
    tighten_domains(model)
    if optimize and model.changed:
        simplify(model)
    bound_floats(model)
    if optimize:
        merge_nested(model)
    if wide:
        check_magnitudes(model)
    linearise(model)
    if optimize:
        substitute_columns(model)
    model.selection = selection = select(model)
    state_domains(selection)
    spell_as_sums(selection)
    return selection
