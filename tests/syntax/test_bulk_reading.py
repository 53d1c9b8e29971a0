"""Arrays of numbers read in bulk mean what they mean when the parser reads them token by token."""

from hypothesis import given, settings
from hypothesis import strategies as st

from mznflat.base.diagnostics import CompileError
from mznflat.base.source import Source
from mznflat.syntax import ast
from mznflat.syntax.library import standard_library
from mznflat.syntax.parser import parse

numbers = (
    st.integers(-(2**63), 2**63).map(str)
    | st.integers(-9, 9).map(str)
    | st.floats(allow_nan=False, allow_infinity=False).map(repr)
)
oddities = st.sampled_from(
    ["1.", ".5", "1..2", "-0", "007", "1e5", "1e999", "+3", "- 3", "1 2", "", "2-1", "1e", "% ]\n4"]
)
blanks = st.sampled_from(["", " ", "\n", "  % a comment, | \n", "                 "])
cells = st.builds("{}{}{}".format, blanks, st.one_of(numbers, numbers, numbers, oddities), blanks)


@st.composite
def arrays(draw):
    width = draw(st.integers(1, 4))
    rows = draw(st.lists(st.lists(cells, min_size=width, max_size=width + 1).map(",".join), min_size=1, max_size=3))
    return f"[{rows[0]}]" if draw(st.booleans()) else f"[|{'|'.join(rows)}|]"


def read(text, bulk):
    try:
        return parse(standard_library().grammar, Source("data", f"x = {text};"), bulk)[0].value
    except CompileError:
        return None


def literal(item):
    return item.arguments[0].value if isinstance(item, ast.Call) and item.name == "+" else item.value


@settings(max_examples=600, derandomize=True, deadline=None, database=None)
@given(arrays())
def test_both_ways_agree(text):
    fast, slow = read(text, True), read(text, False)
    if not isinstance(fast, ast.Numbers):
        assert type(fast and ast.spelled_out(fast)) is type(slow)
        return
    values = [literal(item) for item in slow.items]
    assert fast.extents == slow.extents
    assert fast.floats == any(isinstance(value, float) for value in values)
    assert [repr(value) for value in fast.values] == [repr(float(value) if fast.floats else value) for value in values]


def test_a_plain_matrix_is_read_in_bulk():
    matrix = read("[| 10, 20, 30, % first\n | 40, 50, -60 |]", True)
    assert (matrix.values, matrix.extents) == ([10, 20, 30, 40, 50, -60], [2, 3])
