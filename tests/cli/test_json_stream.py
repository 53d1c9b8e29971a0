"""`--json-stream`."""

import pytest

from tests.targets.configured import configure

SECTIONS = r"""var 2..2: x; solve maximize x; constraint output_to_json_section("early", [1]);
    output ["x=\(x)"]; output :: "more" ["!"]; output :: json_section("data") (a: x);"""


def streamed(shell, model, *flags, is_driver=True):
    shell.write({"m.mzn": model})
    return shell.mznflat("m.mzn", "--json-stream", *flags, is_driver=is_driver)


def test_sections_json_and_time(shell, gecode):
    flags = ["--output-mode", "json", "--output-objective", "--output-time", "--not-sections", "data,early"]
    solution, status = streamed(shell, SECTIONS, *flags).messages
    assert solution["output"] == {
        "early": [1],
        "default": "x=2",
        "more": "!",
        "data": {"a": 2},
        "raw": "x=2!",
        "json": {"x": 2, "_objective": 2},
    }
    assert solution["sections"] == list(solution["output"])
    assert (status["status"], 0 <= solution["time"] <= status["time"]) == ("OPTIMAL_SOLUTION", True)


def test_without_an_output_item_the_section_is_dzn(shell, gecode):
    [solution] = streamed(shell, "var 1..1: x;").messages
    assert solution == {"type": "solution", "output": {"dzn": "x = 1;\n"}, "sections": ["dzn"]}
    [solution] = streamed(shell, "var 1..1: x;", "--solve", is_driver=False).messages
    assert solution["output"] == dict.fromkeys(["dzn", "default", "raw"], "x = 1;\n")


def test_infinity_is_valid_json(shell, gecode):
    model = r'float: f :: output = -infinity; string: s :: output = "\" infinity Infinity";'
    done = streamed(shell, model, "--output-mode", "json")
    assert '"f": -1e999' in done.out
    assert done.messages[0]["output"]["json"] == {"f": -float("inf"), "s": '" infinity Infinity'}


def test_sorted_solutions_leave_their_times_behind(shell, gecode):
    done = streamed(shell, "var 1..2: x;", "-a", "--canonicalize", "--output-time", "--soln-comma", ",")
    assert [message["type"] for message in done.messages] == ["time", "time", "solution", "solution", "status"]


def test_comments_and_statistics_stay_text(shell):
    lines = [
        '% say "hi" \\',
        "%%%mzn-stat: n=3",
        "%%%mzn-stat: t=1e-3",
        '%%%mzn-stat: who="a", "b"',
        "%%%mzn-stat: x=nan",
    ]
    script = f"print({chr(10).join([*lines, '%%%mzn-stat-end', '%%%mzn-stat: late=1', '=====UNBOUNDED====='])!r})"
    assert streamed(shell, "var 1..2: x;", "--solver", configure(shell.folder, script=script)).messages == [
        {"type": "comment", "comment": lines[0] + "\n"},
        {"type": "statistics", "statistics": {"n": 3, "t": 0.001, "who": 'a", "b', "x": "nan"}},
        {"type": "statistics", "statistics": {"late": 1}},
        {"type": "status", "status": "UNBOUNDED"},
    ]


def test_traces(shell):
    model = """constraint trace("err") /\\ trace_stdout("out") /\\ trace_to_section("s", "\\"}")
        /\\ trace_to_json_section("j", (a: [1])) /\\ trace_exp(1 + 1) = 2;"""
    done = streamed(shell, model, "-c")
    traced = {message["section"]: message["message"] for message in done.messages}
    expression = traced.pop("trace_exp")
    assert (traced, done.err) == ({"default": "out", "s": '"}', "j": {"a": [1]}}, "err")
    assert (expression["message"], expression["location"]["firstLine"]) == ("2", 2)
    assert shell.driver("m.mzn", "-c", "--not-sections", "j").out == 'out"}'
    assert shell.driver("m.mzn", "-c", "-o", "-").out.startswith("solve")
    assert shell.mznflat("m.mzn").out == ""


def test_an_error_has_the_calls_and_indices_that_led_to_it(shell):
    model = 'function int: f(int: i) = assert(i < 2, "big", i);\nconstraint forall(i in 1..3)(f(i) > 0);'
    [error] = streamed(shell, model).messages
    assert (error["what"], error["message"].split("\n")[0], error["location"]["firstLine"]) == (
        "assertion failed",
        "big",
        1,
    )
    assert [(step["description"], step["isCompIter"], step["location"]["firstLine"]) for step in error["stack"]] == [
        ("i = 2", True, 2),
        ("call 'f'", False, 2),
        ('assert(i < 2, "big", i)', False, 1),
    ]


@pytest.mark.parametrize(
    ("model", "flags", "what"),
    [
        ("var 1..3 x;", [], "syntax error"),
        ("constraint y;", [], "type error"),
        ('constraint assert(false, "no");', [], "assertion failed"),
        ('constraint abort("syntax error");', [], "evaluation error"),
        ("int: n;", [], "type error"),
        ('include "no.mzn";', [], "include error"),
        ('include "m.mzn";', [], "cyclic include error"),
        ('constraint abort("no");', [], "evaluation error"),
        ("int: b = [1][2];", [], "result of evaluation is undefined"),
        ("constraint false;", ["-Werror"], "error"),
        ("var 1..3: x;", ["--solver", "nonesuch"], "configuration error"),
        ("var 1..3: x;", ["--frobnicate"], "argument parsing error"),
    ],
)
def test_an_error_says_what_it_is(shell, model, flags, what):
    done = streamed(shell, model, *flags)
    assert ([(each["type"], each["what"]) for each in done.messages], done.err, done.status > 0) == (
        [("error", what)],
        "",
        True,
    )
