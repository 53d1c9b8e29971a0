"""Index sets, reshaping, slicing and sorting."""

from __future__ import annotations

import math
from mznflat.base.lean import Any

from mznflat.base.diagnostics import Fault, Undefined
from mznflat.evaluate.arrays import Site, access
from mznflat.evaluate.builtins.registry import builtin, builtin_family, builtin_in_context
from mznflat.evaluate.run import Run
from mznflat.values.arrays import Array, list_of
from mznflat.values.sets import IntSet, int_set


def _bounds(index_sets: list[Any]) -> list[int]:
    bounds: list[int] = []
    for given in index_sets:
        index_set: IntSet = given
        if not index_set.is_range() or not index_set.is_finite():
            raise Fault(f"an index set must be a finite range, but this one is {index_set.show()}")
        bounds += [index_set.low, index_set.high]
    return bounds


def _reshaped(items: list[Any], bounds: list[int]) -> Array:
    array = Array(items, bounds)
    size = math.prod([array.extent(at) for at in range(array.dimensions())])
    if size != len(items):
        raise Fault(f"the index sets {array.show_index_sets()} need {size} elements, but the array has {len(items)}")
    return array


def _view(array: Array, bounds: list[int]) -> Array:
    """Give an array other bounds. It is the same object each time, so what was derived from it is kept."""
    if bounds == array.bounds:
        return array
    if array.is_short():
        return _reshaped(array.items, bounds)
    derived, key = array.derived(), ("view", *bounds)
    if key not in derived:
        derived[key] = _reshaped(array.items, bounds)
    view: Array = derived[key]
    return view


@builtin("array1d", "array2d", "array3d", "array4d", "array5d", "array6d")
def reshape(run: Run, arguments: list[Any]) -> Any:
    array: Array = arguments[-1]
    return _view(array, _bounds(arguments[:-1]) if len(arguments) > 1 else [1, len(array.items)])


@builtin("arrayXd")
def reshape_like(run: Run, arguments: list[Any]) -> Any:
    return _view(arguments[1], arguments[0].bounds)


@builtin("index_set")
def index_set(run: Run, arguments: list[Any]) -> Any:
    array: Array = arguments[0]
    return array.index_set(0)


@builtin("mzn_index_set")
def index_set_at(run: Run, arguments: list[Any]) -> Any:
    array: Array = arguments[0]
    return array.index_set(arguments[1])


@builtin("length")
def length(run: Run, arguments: list[Any]) -> Any:
    array: Array = arguments[0]
    return len(array.items)


@builtin("index_sets_agree")
def index_sets_agree(run: Run, arguments: list[Any]) -> Any:
    array: Array = arguments[0]
    return array.same_shape(arguments[1])


@builtin("reverse")
def reverse(run: Run, arguments: list[Any]) -> Any:
    array: Array = arguments[0]
    return Array(array.items[::-1], array.bounds)


@builtin("mzn_join_arrays")
def join_arrays(run: Run, arguments: list[Any]) -> Any:
    run.watchdog.check_size(sum([len(array.items) for array in arguments]))
    items: list[Any] = []
    for array in arguments:
        items.extend(array.items)
    return list_of(items)


def _gather(array: Array, chosen: list[list[int]]) -> list[Any]:
    """The elements at every combination of the chosen indices."""
    positions = [0]
    for at, indices in enumerate(chosen):
        low, high = array.bounds[2 * at], array.bounds[2 * at + 1]
        for index in indices:
            if not low <= index <= high:
                raise Undefined(f"the index {index} of this slice is outside the array's index set {low}..{high}")
        extent = array.extent(at)
        positions = [position * extent + index - low for position in positions for index in indices]
    return [array.items[position] for position in positions]


def _within(array: Array, at: int, given: IntSet) -> IntSet:
    return given if given.is_finite() else given.intersect(array.index_set(at))


@builtin_in_context("mzn_slice")
def slice_array(run: Run, context: int, arguments: list[Any]) -> Any:
    array: Array = arguments[0]
    indices = [
        _within(array, at, index) if isinstance(index, IntSet) else index for at, index in enumerate(arguments[1:])
    ]
    bounds = _bounds([index for index in indices if isinstance(index, IntSet)])
    for at, index in enumerate(indices):
        if isinstance(index, IntSet) and not index.is_subset(array.index_set(at)):
            raise Undefined(f"the slice {index.show()} is outside the array's index set {array.index_set(at).show()}")
    chosen: list[list[Any]] = [index.members() if isinstance(index, IntSet) else [index] for index in indices]
    if all(isinstance(index, (int, IntSet)) for index in indices):
        return Array(_gather(array, chosen), bounds)
    combinations: list[list[Any]] = [[]]
    for choices in chosen:
        combinations = [[*earlier, choice] for earlier in combinations for choice in choices]
    return Array([access(run, context, array, combination, Site(None, [])) for combination in combinations], bounds)


@builtin("slice_1d", "slice_2d", "slice_3d", "slice_4d", "slice_5d", "slice_6d")
def slice_and_reshape(run: Run, arguments: list[Any]) -> Any:
    array: Array = arguments[0]
    if len(arguments[1].items) != array.dimensions():
        raise Fault("a slice needs one set for each dimension of the array")
    chosen = [_within(array, at, given).members() for at, given in enumerate(arguments[1].items)]
    return _reshaped(_gather(array, chosen), _bounds(arguments[2:]))


@builtin("mzn_select")
def select(run: Run, arguments: list[Any]) -> Any:
    array: Array = arguments[0]
    dimension: int = arguments[2]
    chosen = [(arguments[1] if at == dimension else array.index_set(at)).members() for at in range(array.dimensions())]
    bounds = list(array.bounds)
    bounds[2 * dimension : 2 * dimension + 2] = [1, len(chosen[dimension])]
    return Array(_gather(array, chosen), bounds)


@builtin("mzn_concatenate")
def concatenate(run: Run, arguments: list[Any]) -> Any:
    first: Array = arguments[0]
    second: Array = arguments[1]
    dimension: int = arguments[2]
    if any(at != dimension and first.index_set(at) != second.index_set(at) for at in range(first.dimensions())):
        raise Fault(f"cannot join arrays with the index sets {first.show_index_sets()} and {second.show_index_sets()}")
    blocks = math.prod([first.extent(at) for at in range(dimension)])
    items: list[Any] = []
    for block in range(blocks):
        for array in (first, second):
            size = len(array.items) // blocks
            items += array.items[block * size : (block + 1) * size]
    bounds = list(first.bounds)
    bounds[2 * dimension : 2 * dimension + 2] = [1, first.extent(dimension) + second.extent(dimension)]
    return Array(items, bounds)


def _keyed(keys: list[Any], values: list[Any], dimensions: int) -> Array:
    if not keys:
        return Array([], [1, 0] * dimensions)
    rows: list[tuple[int, ...]] = [key if isinstance(key, tuple) else (key,) for key in keys]
    bounds: list[int] = []
    for at in range(dimensions):
        column = [int(row[at]) for row in rows]
        bounds += [min(column), max(column)]
    array = Array(list(values), bounds)
    if math.prod([array.extent(at) for at in range(dimensions)]) != len(keys) or len(set(rows)) < len(rows):
        raise Fault(f"these indices do not cover {array.show_index_sets()} exactly once")
    for number, row in enumerate(rows):
        position = 0
        for at in range(dimensions):
            position = position * array.extent(at) + row[at] - bounds[2 * at]
        array.items[position] = values[number]
    return array


@builtin("mzn_keyed")
def keyed(run: Run, arguments: list[Any]) -> Any:
    pairs = arguments[0].items
    return _keyed([pair[0] for pair in pairs], [pair[1] for pair in pairs], arguments[1])


@builtin("arrayNd")
def scatter(run: Run, arguments: list[Any]) -> Any:
    values, lists = arguments[-1].items, [indices.items for indices in arguments[:-1]]
    if any(len(indices) != len(values) for indices in lists):
        raise Fault("arrayNd: each list needs one index for each element")
    return _keyed([tuple([indices[at] for indices in lists]) for at in range(len(values))], values, len(lists))


@builtin("mzn_with_keys")
def with_keys(run: Run, arguments: list[Any]) -> Any:
    values, keys = arguments[0].items, arguments[1].items
    if len(keys) < len(values):
        first = int(keys[0][0] if isinstance(keys[0], tuple) else keys[0])
        return Array(values, [first, first + len(values) - 1])
    return _keyed(keys, values, len(keys[0]) if isinstance(keys[0], tuple) else 1)


@builtin("mzn_with_labels")
def with_labels(run: Run, arguments: list[Any]) -> Any:
    array: Array = arguments[0]
    rows, columns = [arguments[at + 1].items or array.index_set(at).members() for at in range(2)]
    if not array.items:
        return Array([], _bounds([int_set(rows), int_set(columns)]))
    return _keyed([(row, column) for row in rows for column in columns], array.items, 2)


@builtin("mzn_by_label")
def by_label(run: Run, arguments: list[Any]) -> Any:
    from mznflat.evaluate.labels import arrange

    array, name, enums, labels, codes = arguments
    return arrange(run.naming, name, array.items, enums.items, labels.items, codes.items)


@builtin("mzn_set_end")
def set_end(run: Run, arguments: list[Any]) -> Any:
    members: IntSet = arguments[0]
    return members.high if arguments[1] else members.low


def _order(keys: list[Any]) -> list[int]:
    return [pair[1] for pair in sorted([(keys[at], at) for at in range(len(keys))])]


@builtin("sort")
def sort(run: Run, arguments: list[Any]) -> Any:
    return list_of(sorted(arguments[0].items))


@builtin("arg_sort")
def arg_sort(run: Run, arguments: list[Any]) -> Any:
    array: Array = arguments[0]
    return list_of([array.low + at for at in _order(array.items)])


@builtin("sort_by")
def sort_by(run: Run, arguments: list[Any]) -> Any:
    array: Array = arguments[0]
    if len(array.items) != len(arguments[1].items):
        raise Fault("sort_by: the two arrays differ in length")
    return list_of([array.items[at] for at in _order(arguments[1].items)])


@builtin_family({"arg_max": True, "arg_min": False})
def position_of(greatest: bool, run: Run, arguments: list[Any]) -> Any:
    array: Array = arguments[0]
    if not array.items:
        raise Undefined("an empty array has no greatest or least element")
    return array.low + array.items.index(max(array.items) if greatest else min(array.items))
