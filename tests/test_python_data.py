"""Data with labels is matched to the index sets by them, and other objects of numpy and pandas are not misread."""

import numpy
import pytest
from pandas import NA, DataFrame, Index, Series, to_datetime

import mznflat
from tests.support.solving import solutions

ENUMS = "enum E = {a, b, c}; enum F = {p, q};"
ABC = Series({"c": 3, "a": 1, "b": 2})
TABLE = DataFrame({"q": [6, 2, 4], "p": [5, 1, 3]}, index=["c", "a", "b"])
ROWS = [[1, 2], [3, 4], [5, 6]]
RECORDS = [{"p": 1, "q": 2}, {"p": 3, "q": 4}, {"p": 5, "q": 6}]


def read(type, value):
    return solutions(f"{ENUMS} {type}: w :: add_to_output;", {"w": value})[0]["w"]


@pytest.mark.parametrize(
    ("type", "value", "expected"),
    [
        ("array[E] of int", ABC, [1, 2, 3]),
        ("array[E] of 0.0..9.0", ABC, [1.0, 2.0, 3.0]),
        ("array[E] of int", Series([3, 1, 2]), [3, 1, 2]),
        ("array[b..c] of int", ABC.drop("a"), [2, 3]),
        ("array[2020..2022] of int", Series({2022: 3, 2020: 1, 2021: 2}), [1, 2, 3]),
        ("array[2020..2022] of int", {2022: 3, 2020: 1, 2021: 2}, [1, 2, 3]),
        ("array[0..2] of int", Series([3, 1, 2]).sort_values(), [3, 1, 2]),
        ("array[E] of int", {3: 3, 1: 1, 2: 2}, [1, 2, 3]),
        ("array[int] of int", Series({6: 2, 5: 1}), [1, 2]),
        ("array[E] of opt int", Series({"c": 3, "a": NA, "b": 2}, dtype="Int64"), [None, 2, 3]),
        ("array[E] of opt float", Series({"c": None, "a": None, "b": None}), [None] * 3),
        ("array[E] of F", Series({"c": "p", "a": "q", "b": "q"}, dtype="category"), ["q", "q", "p"]),
        ("array[E, F] of int", TABLE, ROWS),
        ("array[E, F] of int", TABLE.stack(), ROWS),
        ("array[E, F] of int", TABLE.stack().to_dict(), ROWS),
        ("array[0..2, F] of int", TABLE.sort_index().reset_index(drop=True), ROWS),
        ("array[0..2, F] of int", TABLE.sort_index().reset_index(drop=True).stack(), ROWS),
        ("array[E, F] of int", [TABLE.loc["a"], [3, 4], TABLE.loc["c"]], ROWS),
        ("array[E, 5..6] of int", Series({"c": [5, 6], "a": [1, 2], "b": [3, 4]}), ROWS),
        ("array[E, F] of int", DataFrame(ROWS), ROWS),
        ("array[1..1, E, F] of int", [TABLE], [ROWS]),
        ("array[E] of record(int: p, int: q)", TABLE, RECORDS),
        ("array[E] of record(int: p, int: q)", {"p": TABLE["p"], "q": TABLE["q"].sort_index()}, RECORDS),
        ("array[E] of tuple(int, int)", TABLE[["p", "q"]], list(map(tuple, ROWS))),
        ("record(int: p, int: q)", TABLE.loc["a"], RECORDS[0]),
        ("record(array[E] of int: r, array[0..1] of int: s)", {"r": ABC, "s": [1, 2]}, {"r": [1, 2, 3], "s": [1, 2]}),
        ("array[1..1] of tuple(array[E] of int, int)", [(ABC, 7)], [([1, 2, 3], 7)]),
        ("set of E", ABC.index[:2], {"a", "c"}),
        ("set of int", ABC, {1, 2, 3}),
        ("array[E] of opt int", numpy.ma.array([1, 2, 3], mask=[0, 1, 0]), [1, None, 3]),
    ],
)
def test_values_go_where_their_labels_say(type, value, expected):
    assert read(type, value) == expected


@pytest.mark.parametrize(
    ("type", "value", "message"),
    [
        ("array[E] of int", ABC.drop("a"), "`a` is missing"),
        ("array[E] of int", ABC.drop("b"), "`b` is missing"),
        ("array[E] of int", ABC.rename({"b": "z"}), "`z` is not a member of `E`"),
        ("array[E] of int", ABC.rename({"b": "a"}), "`a` is repeated"),
        ("array[a..b] of int", ABC.drop("a"), "`c` is spare"),
        ("array[a..b] of int", {"b": 1, "c": 2}, "`c` is spare"),
        ("array[1..3] of int", Series({2: 1, 3: 2, 4: 3}), "`4` is spare"),
        ("array[1..3] of opt float", Series({2: None, 3: None, 4: None}), "`4` is spare"),
        ("array[1..3] of int", Series([3, 1, 2]).sort_values(), "`0` is spare"),
        ("array[E] of int", Series({3: 1, 1: 2, 2: 3}), "`3` is not a member of `E`"),
        ("array[1..3] of int", ABC, "`c` is not an integer"),
        ("array[E, F] of int", TABLE.T, "`q` is not a member of `E`"),
        ("array[E, F] of int", TABLE.stack().drop(("b", "q")), r"`\(b, q\)` is missing"),
        ("array[E, F] of int", ABC, "fewer levels"),
        ("array[E] of int", TABLE, "2 levels"),
        ("array[E] of record(int: p, opt int: q)", {"p": ABC, "q": ABC.drop("b")}, "`b` is missing in the column `q`"),
        ("array[E] of int", numpy.ma.array([1, 2, 3], mask=[0, 1, 0]), "a value is missing"),
        ("array[1..1] of int", to_datetime(["2020-01-01"]).as_unit("ns").to_numpy(), "expected an array"),
        ("set of E", ABC > 1, "found Booleans"),
    ],
)
def test_what_does_not_match_is_named(type, value, message):
    with pytest.raises(mznflat.CompileError, match=message):
        read(type, value)


def test_an_enum_from_an_index_labels_other_data_for_each_compile():
    model = mznflat.Model.from_string("enum G; array[G] of int: w; output [show(w)];")
    for names, expected in (
        (ABC.index, "[3, 1, 2]"),
        (Series(["b", "a", "c"]), "[2, 1, 3]"),
        (Index([*"abc"]), "[1, 2, 3]"),
    ):
        [solution] = model.compile({"G": names, "w": ABC}).solutions("----------\n")
        assert str(solution) == expected
