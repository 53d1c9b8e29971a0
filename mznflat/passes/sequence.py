"""The passes, in order."""

from __future__ import annotations

from mznflat.base.lean import Callable

from mznflat.evaluate.run import Run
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


def run_passes(run: Run, level: int, is_copy: bool = False) -> Selection:
    if run.capabilities.linear:
        return _finish_linear(level > 0, run)
    selection = _finish(level, is_copy, run)
    if not run.capabilities.every_type and not is_copy:
        omit_fixed_outputs(selection)
    return selection


def _finish(level: int, is_copy: bool, run: Run) -> Selection:
    """A copy that redefinitions are applied to holds bare calls, whose arithmetic has been seen to."""
    capabilities, optimize = run.capabilities, level > 0
    is_tuned = optimize and bool(capabilities.table) and not is_copy
    if not optimize and capabilities.largest_small_domain:
        fold_range_ends(run)
    _expand(run)
    if optimize:
        _tally(run, "Simplifying", simplify)
        _expand(run)
    wide = has_wide_numbers(run)
    if wide and not is_copy:
        tighten_wide(run)
        avoid_wide(run)
        tighten_wide(run)
        if optimize:
            _tally(run, "Simplifying", simplify)
    if is_tuned or (level > 1 and not is_copy):
        _presolve(run, is_tuned, level)
        wide = wide or has_wide_numbers(run)
    if wide or is_tuned:
        _expand(run)
    if wide:
        spread_look_ups(run)
    bound_floats(run)
    adapt_search(run, capabilities)
    fit_annotations(run)
    guard_natives(run)
    if optimize:
        _tally(run, "Merging", merge_nested)
        if capabilities.half_reification:
            mark_polarities(run)
    if wide:
        check_magnitudes(run)
    if is_tuned:
        _choose_encodings(run)
    if capabilities.largest_small_domain:
        _guard_chuffeds_range(run, is_copy)
    run.selection = selection = select(run)
    if is_tuned and capabilities.learns and run.goal.search:
        from mznflat.passes.tune.order_declarations import order_declarations

        order_declarations(selection)
    check_floats(run)
    if wide and capabilities.largest_integer:
        pad_wide_sums(run, selection)
    state_domains(selection, capabilities.largest_small_domain > 0)
    if not capabilities.reified_clauses:
        split_clauses(selection)
    return selection


def _guard_chuffeds_range(run: Run, is_copy: bool) -> None:
    """Both passes look only at calls, so they share one walk through the model."""
    calls = [each for each in run.constraints if isinstance(each, FlatCall) and not each.dead]
    replace_range_ends(run, calls)
    if run.capabilities.largest_signed_product and not is_copy:
        guard_products(run, calls)


def _expand(run: Run) -> None:
    """Expand the needed definitions that FlatZinc lacks. Any pass that narrows a domain can make another needed."""
    expand_sets(run)
    expand_float_elements(run)


def _presolve(run: Run, is_tuned: bool, level: int) -> None:
    from mznflat.passes.tune.all_different import recover_all_different
    from mznflat.passes.tune.bound_objective import bound_objective
    from mznflat.passes.tune.drop_equal_calls import drop_repeated_calls
    from mznflat.passes.tune.flags import conjoin_products
    from mznflat.passes.tune.fold_unary import fold_unary
    from mznflat.passes.tune.tabulate import tabulate
    from mznflat.passes.tune.value_sets import find_value_sets

    count = len(run.constraints)
    _tally(run, "Conjoining", conjoin_products)
    _tally(run, "Folding", fold_unary)
    if is_tuned:
        find_value_sets(run)
    if run.changed or len(run.constraints) > count:
        _tally(run, "Simplifying", simplify)
        _expand(run)
    _tally(run, "Repeats", drop_repeated_calls)
    if is_tuned:
        _tally(run, "AllDifferent", recover_all_different)
        bound_objective(run, 1 if level < 2 else 10)
        _tally(run, "Tabulating", tabulate)


def _choose_encodings(run: Run) -> None:
    """These undo the normal forms that simplifying relies on, so they come last."""
    from mznflat.passes.tune.boolean_sums import restate_boolean_sums
    from mznflat.passes.tune.differences import reify_differences
    from mznflat.passes.tune.mirror_costs import mirror_costs
    from mznflat.passes.tune.short_sums import restate_short_sums

    _tally(run, "ShortSums", restate_short_sums)
    if run.capabilities.learns:
        reify_differences(run)
    _tally(run, "BooleanSums", restate_boolean_sums)
    if run.capabilities.learns:
        mirror_costs(run)


def _tally(run: Run, name: str, step: Callable[[FlatModel], None]) -> None:
    """Run a pass, and note how many constraints it took out."""
    before = _count_dead(run) if run.counts_removed else 0
    step(run)
    removed = _count_dead(run) - before if run.counts_removed else 0
    if removed:
        run.removed[name] = run.removed.get(name, 0) + removed


def _count_dead(run: Run) -> int:
    count = 0
    for constraint in run.constraints:
        if constraint.dead:
            count += 1
    return count


def _finish_linear(optimize: bool, run: Run) -> Selection:
    """No standard predicate is left for a library to redefine."""
    from mznflat.passes.linearise.substitute import substitute_columns
    from mznflat.passes.linearise.tighten import tighten_domains
    from mznflat.passes.linearise.translate import drop_annotations, linearise, spell_as_sums

    drop_annotations(run)
    if optimize:
        _tally(run, "Simplifying", simplify)
    wide = has_wide_numbers(run)
    if wide:
        tighten_wide(run)
        avoid_wide(run)
        tighten_wide(run)
    bound_floats(run)
    tighten_domains(run)
    if optimize and run.changed:
        simplify(run)
    bound_floats(run)
    if optimize:
        merge_nested(run)
    if wide:
        check_magnitudes(run)
    linearise(run)
    if optimize:
        substitute_columns(run)
    run.selection = selection = select(run)
    state_domains(selection)
    spell_as_sums(selection)
    return selection
