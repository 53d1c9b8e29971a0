"""Any input ends in a result or a diagnostic. MZNFLAT_FUZZ_EXAMPLES makes the run longer."""

import os
import re
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import mznflat
from tests.language.case_file import read_cases

fuzz = settings(
    max_examples=int(os.environ.get("MZNFLAT_FUZZ_EXAMPLES", "250")),
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
SMALL = mznflat.Limits(recursion=200, array_size=10_000)
TOKEN = r'"(?:[^"\\]|\\.)*"|\w+|\.\.|<->|->|/\\|\\/|\+\+|::|[<>!]=|<>|\[\||\|\]|\S'
MODELS = [re.findall(TOKEN, re.sub("%.*", "", case.model)) for case in read_cases()]
DECLARATIONS = """
    enum E; E: e; array[0..1, E] of opt int: a; set of float: s; record(var bool: b, tuple(string, E): t): r;
    array[int] of set of E: g; output [show((e, a, s, r, g))];
"""
DZN = (
    "E = {P, Q} ++ F(1..1); e = F(1); a = [| 0: 1, <>, 3 | 1: 4, 5, 6 |]; "
    's = 1.0..2.0; r = (b: true, t: ("x", P)); g = [{P}];'
)
JSON = """{"E": ["P", {"e": "Q"}, {"c": "F", "e": [[1, 1]]}], "e": {"c": "F", "e": 1}, "a": [[1, null, 3], [4, 5, 6]],
    "s": {"set": [[1.0, 2.0]]}, "r": {"b": true, "t": ["x", "P"]}, "g": [{"set": ["P"]}]}"""
SOLVED = (
    "enum E = {P, Q}; array[1..2] of var E: x; var set of 1..3: s; var opt 1..2: o; var 0.0..1.0: f; solve maximize f;"
)
ANSWER = (
    "x = array1d(1..2, [1, 2]); s = {1, 3}; o_bools = array1d(1..1, [true]); "
    "o_ints = [2]; f = 1.0; mzn_objective = 1.0;"
)


@st.composite
def damaged(draw, samples):
    """A sample with a few tokens dropped, or replaced by tokens of any sample; or plain noise."""
    tokens = list(draw(st.sampled_from(samples)))
    for _ in range(draw(st.integers(1, 2))):
        at = draw(st.integers(0, len(tokens)))
        tokens[at : at + draw(st.integers(0, 1))] = draw(
            st.lists(st.sampled_from(draw(st.sampled_from(samples))), max_size=1)
        )
    noise = draw(st.binary(max_size=8)) if draw(st.integers(0, 9)) == 0 else b""
    text = " ".join(tokens).encode()
    cut = draw(st.integers(0, len(text)))
    return text[:cut] + noise + text[cut:]


def split(text):
    return [re.findall(r"\d+\.\d+|" + TOKEN, text)]


def ends_well(action):
    try:
        action()
    except mznflat.CompileError as error:
        return bool(error.diagnostics) and all(each.message for each in error.diagnostics)
    return True


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("bytes")


def saved(path: Path, content):
    path.write_bytes(content)
    return path


@fuzz
@given(content=damaged(MODELS) | st.binary())
def test_models(folder, content):
    assert ends_well(lambda: list(mznflat.compile(saved(folder / "model.mzn", content), limits=SMALL).solutions("")))


@fuzz
@given(content=damaged(split(DZN)))
def test_dzn(folder, content):
    assert ends_well(lambda: mznflat.compile_string(DECLARATIONS, saved(folder / "data.dzn", content), limits=SMALL))


@fuzz
@given(content=damaged(split(JSON)))
def test_json(folder, content):
    assert ends_well(lambda: mznflat.compile_string(DECLARATIONS, saved(folder / "data.json", content), limits=SMALL))


@fuzz
@given(content=damaged(split(ANSWER)))
def test_solver_output(content):
    answer = content.decode(errors="replace").replace(" , ", ", ").replace(" .. ", "..") + "\n----------\n"
    assert ends_well(lambda: list(mznflat.compile_string(SOLVED).solutions(answer)))


def test_the_undamaged_samples_are_accepted(folder):
    flats = [
        mznflat.compile_string(DECLARATIONS, saved(folder / name, text.encode()))
        for name, text in (("a.dzn", DZN), ("a.json", JSON))
    ]
    assert flats[0].output_model == flats[1].output_model
    assert [solution["x"] for solution in mznflat.compile_string(SOLVED).solutions(ANSWER + "\n----------")] == [
        ["P", "Q"]
    ]
