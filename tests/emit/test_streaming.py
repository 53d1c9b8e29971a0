"""FlatZinc is made as it is written, and whatever it cannot hold is refused before that."""

import tracemalloc

import pytest

import mznflat
from tests.support.command import run

# With so long a name, 3,000 constraints are many chunks of text.
NAME = "x" * 200
LONG = f"array[1..80] of var 1..99: {NAME}; constraint forall(i, j in 1..80 where i < j)({NAME}[i] != {NAME}[j]);"


@pytest.mark.parametrize(
    ("type", "argument"),
    [("float", "infinity"), ("array[int] of float", "[1.0, infinity]"), ("set of int", "1..infinity")],
)
def test_a_refusal_comes_before_any_text(tmp_path, type, argument):
    (tmp_path / "m.mzn").write_text(
        f"{LONG} predicate takes(var int: y, {type}: a); constraint takes({NAME}[1], {argument});"
    )
    result = run(tmp_path, "-c", "m.mzn", "-o", "-")
    assert (result.returncode, result.stdout) == (1, "")
    assert "FlatZinc" in result.stderr


def test_writing_a_file_never_holds_the_whole_text(tmp_path):
    flat = mznflat.compile_string(LONG)
    assert not isinstance(flat._pieces, list)
    tracemalloc.start()
    try:
        flat.write(tmp_path / "m.fzn", ozn=False)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert (tmp_path / "m.fzn").read_text() == flat.text
    assert peak < len(flat.text) / 2


def test_a_deeply_nested_annotation_is_written_on_an_ordinary_stack(tmp_path):
    flat = mznflat.compile_string(
        """annotation inside(ann: a); annotation core; var 1..3: y; var 1..3: z;
        function ann: nest(int: n) = if n = 0 then core else inside(nest(n - 1)) endif;
        constraint (y != z) :: nest(3000);"""
    )
    flat.write(tmp_path / "m.fzn", ozn=False)
    assert f"int_ne(y,z) :: {'inside(' * 3000}core{')' * 3000};" in (tmp_path / "m.fzn").read_text()
