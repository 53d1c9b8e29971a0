"""Printing a typed tree keeps its meaning, and print, parse, print is a fixed point."""

import re

import pytest

import mznflat
from tests.fuzz.kinds import Plan, draw
from tests.fuzz.verdict import mismatch
from tests.language.case_file import read_cases
from tests.support.solving import solutions

LANGUAGE = [case for case in read_cases() if case.kind != "error" and not case.data_files]


def printed(model):
    return mznflat.Model.from_string(model).inlined()


def settled(model):
    """The printed text, which has to print as itself. Parsing drops comments, so with globals that takes one round."""
    text = printed(model)
    plain = printed(text) if re.search(r"^ *% ", text, re.M) else text
    assert printed(plain) == plain
    return text


def flatzinc(model):
    """With the auxiliary variables numbered in order."""
    text = mznflat.compile_string(model).text
    names = {name: f"v{at}" for at, name in enumerate(re.findall(r": (\w+) ::[^\n]*var_is_introduced", text))}
    return re.sub(r"\w+", lambda word: names.get(word[0], word[0]), text)


def test_generated_models():
    solved = 0
    for number in range(60):
        _, sample, _ = draw(Plan("printing", ["expressions"], ["std"], real=0), number)
        text = settled(sample.text)
        try:
            expected = flatzinc(sample.text)
        except mznflat.CompileError:
            continue
        assert flatzinc(text) == expected or not mismatch(sample.answer, solutions(text)), text
        solved += 1
    assert solved > 45


@pytest.mark.parametrize("topic", sorted({case.name.partition("-")[0] for case in LANGUAGE}))
def test_the_whole_language(topic):
    for case in [case for case in LANGUAGE if case.name.startswith(topic + "-")][::2]:
        text = settled(case.model)
        assert "mzn_" in case.model or "mzn_" not in re.sub("% .*", "", text), case.name
        if flatzinc(text) != flatzinc(case.model) or case.kind == "output":
            assert {str(each) for each in solutions(text)} == {str(each) for each in solutions(case.model)}, case.name


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("((a + (b * c)) < (-(a)))", "a + b * c < -a"),
        ("(a - (b - c)) * (a div (b * c)) = ((a * b) mod c)", "(a - (b - c)) * (a div (b * c)) = a * b mod c"),
        ("((p /\\ q) \\/ (not p)) -> (q -> p)", "p /\\ q \\/ not p -> (q -> p)"),
        ("not (a = b) <-> (p = (a < b))", "not (a = b) <-> p = (a < b)"),
        ("(let { int: k = 1 } in k) + a in ((1..2) union (4..5))", "(let { int: k = 1 } in k) + a in 1..2 union 4..5"),
        ("(-a) ^ 2 = -(a ^ 2) - (-1)", "pow(-a, 2) = -pow(a, 2) - -1"),
        ("((a < b) :: domain) /\\ ([a] ++ [b])[1] = p", "(a < b) :: domain /\\ ([a] ++ [b])[1] = bool2int(p)"),
    ],
)
def test_brackets_stand_only_where_they_are_needed(written, expected):
    declarations = "var 1..3: a; var 1..3: b; var 1..3: c; var bool: p; var bool: q;"
    assert printed(f"{declarations} constraint {written};").splitlines()[-1] == f"constraint {expected};"


def test_long_expressions_are_wrapped():
    terms = " + ".join(f"{n} * x[{n}]" for n in range(1, 60))
    model = f"array[1..60] of var 0..1: x; set of int: s = {{{', '.join(map(str, range(99)))}}};"
    lines = settled(f"{model} constraint {terms} < 9 \\/ exists(i in s where i > 0)({terms} = i);").splitlines()
    assert 10 < len(lines) < 40
    assert max(map(len, lines)) <= 100


def test_deep_nesting_stays_in_proportion():
    model = "var bool: b; constraint " + "not (" * 3000 + "b" + ")" * 3000 + ";"
    assert len(settled(model)) < 150 * 3000


def test_a_name_that_would_hide_another_is_changed():
    model = """
        int: g = 5; function int: f(int: a, int: b = g) = a + b; var 1..9: x; var set of 1..2: s;
        constraint forall(g in 1..1)(x = f(g)) /\\ forall(i in 1..2 where i in s, i in 6..6)(x > i);
    """
    assert [(each["x"], each["s"]) for each in solutions(settled(model))] == [(6, set())]


def test_the_output_model_keeps_each_call_on_its_overload():
    model = """
        enum E = {A, B}; var E: e; constraint e = B;
        function string: f(int: first) = "first"; function string: f(int: second) = "second";
        function string: g($T: x) = let { $T: y = x } in show(y);
        function string: '+'(E: x, string: s) = show(x) ++ s;
        output [f(first: 1), f(second: 1), g(e), g(1.5), e + "\\x01\\"\\\\"];
    """
    assert [str(each) for each in solutions(model)] == ['firstsecondB1.5B\x01"\\']
