"""CBC, GLPK and HiGHS at their defaults find the model's solution in an LP or MPS file, or the file is refused."""

import shutil
from importlib.util import find_spec

import pytest

import mznflat
from tests.conftest import need
from tests.support import mip_readers
from tests.support.command import run

PAIR = "var 0..10: x; var 0..10: y; constraint 2 * x + 3 * y <= 17;"
FLOATS = "var 0.0..10.0: x; var 0.0..10.0: y;"
NAMES = ["CSECTION", "qmatrix", "objsense", "free", "inf", "e1", "st", "bounds", "indicators", "MAX"]
LONG = "long" * 70
SOLVED = {
    "a maximum with a constant": (f"{PAIR} solve maximize 3 * x + 4 * y + 5;", {"x": 7, "y": 1}),
    "a constant that dwarfs the rest": (f"{PAIR} solve maximize 3 * x + 4 * y + 500000000000;", {"x": 7, "y": 1}),
    "a tiny objective": (f"{PAIR} solve maximize 3e-9 * x + 4e-9 * y;", {"x": 7, "y": 1}),
    "a tiny row": (f"{FLOATS} constraint 1e-10 * x + 2e-10 * y <= 6e-10; solve maximize x + y;", {"x": 6, "y": 0}),
    "a common factor": ("var 0..9: x; constraint 3000000 * x <= 8999999; solve maximize x;", {"x": 2}),
    "no rows": ("var -9..-3: x; solve maximize x;", {"x": -3}),
    "no columns": ("solve satisfy;", {}),
    "no solution": ("var 1..3: x; constraint x > 3;", None),
    "free integers": ("var int: x; var int: y; constraint x + y = -5 /\\ x - y = 101;", {"x": 48, "y": -53}),
    "half a domain": ("var int: x; constraint x <= -7; solve maximize x;", {"x": -7}),
    "fixed and repeated values": (
        "array [-1..1] of var 1..5: a; constraint a[-1] = 2 /\\ a[0] = a[1]; solve maximize a[0];",
        {"a_m1": 2, "a_0": 5, "a_1": 5},
    ),
    "an equation of two floats": (
        "var 2.0..9.0: x; var 2..3: k; var float: z; constraint 1000.0 * x = z; solve minimize 2.0 * z;",
        {"x": 2, "z": 2000},
    ),
    "an objective of one term": ("var 0.02..0.1: x; var 2..3: k; solve minimize 1000.0 * x;", {"x": 0.02}),
    "a bound that hardly moves": (f"{FLOATS} constraint 2.0 * x >= 0.001; solve minimize x;", {"x": 0.0005}),
    "a strict gap": (f"{FLOATS} constraint x < y /\\ 2.0 * x <= 0.0; solve minimize y;", {"x": 0, "y": 0.00001}),
    "a disjunction": (f"{FLOATS} constraint x >= 3.5 \\/ y >= 2.5; solve minimize x + 2.0 * y;", {"x": 3.5, "y": 0}),
    "a derived bound of zero": (
        "var -10.0..10.0: x; var 0.0..5.0: y; var 0..3: k; constraint x >= y /\\ k * x <= 7.0;"
        "solve maximize k * x + 2.0 * y + k;",
        {"x": 7, "y": 5, "k": 1},
    ),
    "terms that cancel in a derived bound": (
        "var -10.0..10.0: x; var 2.0..5.0: y; var 0..3: k; constraint x >= y - 2.0 /\\ k * x <= 7.5;"
        "solve maximize k * x + 3.0 * y + k;",
        {"x": 3.75, "y": 5, "k": 2},
    ),
    "keywords and long names": (
        "".join(f"var 1..3: {name};" for name in [*NAMES, f"{LONG}1", f"{LONG}2"])
        + f"constraint {LONG}1 + 2 * {LONG}2 <= 5; solve maximize {' + '.join(NAMES)} + {LONG}1 + {LONG}2;",
        {LONG[:90]: 3, **{f"_{name}": 3 for name in NAMES}},
    ),
}
REFUSED = {
    "var 0.0..100.0: x; var 0.0..100.0: y;\nconstraint x != y;": "as large as the strict gap",
    "var 0.0..100.0: x; var bool: b; constraint x <= 100.0 * b;\nconstraint x > 0.0;": "as large as the strict gap",
    f"{FLOATS}\nconstraint x < y; constraint 1000000.0 * (y - x) <= 5.0;": "strict gap is wider",
    "var 0..1000000: s; var 0..1000000: t;\nconstraint s + 3 <= t \\/ t + 4 <= s;": "big-M of 1,000,00",
    "var 0.0..1000.0: x; var bool: b;\nconstraint x <= 1000.0 * b /\\ 2.0 * x >= 0.01;": "big-M of 1,000,",
    f"{FLOATS} var 0..3: k;\nconstraint x - y >= 0.0000002 * k;": "as small as its tolerance",
    "var 1..2: k;\nvar 0.0..1e25: x;": "`x` can reach 1e\\+25",
    "var 1..2: k;\nvar 0..9007199254740993: x;": "`x` can reach",
    "var 1..2: k;\nvar 0.0..1e-7: x;": "all values of `x`",
    f"{FLOATS}\nconstraint 1e-8 * x + y <= 5.0;": "coefficients are more than",
    f"{FLOATS}\nsolve maximize 1e-11 * x + y;": "too far apart",
}


@pytest.fixture(params=["cbc", "glpsol", "highspy"])
def reader(request):
    name = request.param
    where = {"cbc": "Debian package: coinor-cbc", "glpsol": "Debian package: glpk-utils", "highspy": "extra: highs"}
    need(find_spec(name) if name == "highspy" else shutil.which(name), f"{name} is not installed ({where[name]})")
    return getattr(mip_readers, name)


def read_both(flat, reader, folder):
    for kind in ("lp", "mps"):
        text = getattr(flat, kind)
        assert max(map(len, text.splitlines())) < 255
        (folder / f"model.{kind}").write_text(text)
        yield reader(folder / f"model.{kind}")


@pytest.mark.parametrize(("model", "expected"), SOLVED.values(), ids=SOLVED)
def test_each_reader_finds_the_solution(model, expected, reader, tmp_path):
    for values in read_both(mznflat.compile_string(model, solver="linear"), reader, tmp_path):
        assert (values is None) == (expected is None)
        assert {name: values[name] for name in expected or {}} == pytest.approx(expected or {}, abs=1e-9)


def test_a_gap_that_is_wide_enough_for_its_big_m_is_kept(reader, tmp_path):
    flat = mznflat.compile_string(
        f"{FLOATS} constraint x != y; solve minimize x + y;", solver="linear", strict_gap=0.01
    )
    for values in read_both(flat, reader, tmp_path):
        assert sorted([values["x"], values["y"]]) == pytest.approx([0, 0.01], abs=2e-6)


@pytest.mark.parametrize(("model", "reason"), REFUSED.items())
def test_what_a_tolerance_would_spoil_is_refused_at_its_line(model, reason):
    flat = mznflat.compile_string(model, solver="linear")
    for kind in ("lp", "mps"):
        with pytest.raises(mznflat.CompileError, match=f"(?s){reason}.*:2:"):
            getattr(flat, kind)


@pytest.mark.parametrize(("kind", "cost"), [("lp", 30), ("mps", -30)])
def test_the_command_writes_a_cost_that_is_the_objective(kind, cost, highs, tmp_path):
    import highspy

    (tmp_path / "model.mzn").write_text(SOLVED["a maximum with a constant"][0])
    assert run(tmp_path, "model.mzn", "--emit", kind).returncode == 0
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel(str(tmp_path / f"model.{kind}"))
    solver.run()
    assert solver.getInfo().objective_function_value == pytest.approx(cost)
