"""The flags of `minizinc`, in both commands."""

import json
import os
import re
import subprocess
import sys

import pytest

import mznflat
from mznflat.cli.options import BY_SPELLING, REFUSED
from tests.support.driver import install_driver

CLIMB = "var 1..3: x; solve :: int_search([x], input_order, indomain_min) maximize x;"
SECTIONS = r'var 1..1: x; output ["d"]; output :: "a" ["a\(x)"]; output :: "b" ["b"];'
ONE = "x = 1;\n----------\n"
PATH = os.pathsep.join([os.path.dirname(os.path.dirname(mznflat.__file__)), *sys.path])


@pytest.fixture(autouse=True)
def models(shell):
    shell.write({"m.mzn": "var 1..2: x;", "climb.mzn": CLIMB, "n.mzn": "int: n; var n..n: x;"})


@pytest.fixture(params=["mznflat", "driver"])
def solve(request, shell, gecode):
    return (
        shell.driver if request.param == "driver" else lambda *words, **given: shell.mznflat("--solve", *words, **given)
    )


def made(shell):
    return {name for name in os.listdir(shell.folder) if not name.endswith(".mzn")}


@pytest.mark.parametrize(
    ("command", "flags", "files"),
    [
        ("driver", [], ""),
        ("driver", ["-c"], "m.fzn m.ozn"),
        ("driver", ["-c", "-o", "a.fzn"], "a.fzn m.ozn"),
        ("driver", ["-c", "-O-"], "m.fzn"),
        ("driver", ["--fzn", "a.fzn"], "a.fzn"),
        ("driver", ["--output-base", "a"], "a.fzn a.ozn"),
        ("mznflat", ["--output-base", "a"], "a.fzn a.ozn"),
        ("mznflat", ["--output-to-file", "a.fzn", "--ozn-"], "a.fzn"),
        ("mznflat", ["--solve", "-o", "a.fzn"], "a.fzn a.ozn"),
        ("mznflat", ["--output-to-stdout", "--output-ozn-to-file", "a.ozn"], "a.ozn"),
    ],
)
def test_which_files_are_written(shell, gecode, command, flags, files):
    done = getattr(shell, command)("m.mzn", *flags)
    assert (done.status, done.err, made(shell)) == (0, "", set(files.split()))
    assert (done.out == ONE) == ("--solve" in flags or (command == "driver" and "-c" not in flags))


def test_solutions_go_to_a_file(shell, solve):
    shell.write({"out": "earlier and longer than a solution"})
    assert solve("m.mzn", "--output-to-file", "out", "--output-raw", "raw").out == ""
    assert shell.read("out") == shell.read("raw") == ONE
    assert "also an input" in solve("m.mzn", "--output-to-file", "m.mzn").err
    assert shell.read("m.mzn") == "var 1..2: x;"
    assert (shell.driver("climb.mzn", "-o", "out").out, shell.read("out")[:6]) == ("", "x = 3;")


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        (["climb.mzn"], "3-="),
        (["climb.mzn", "-i"], "1-2-3-="),
        (["climb.mzn", "-a", "--no-intermediate"], "3-="),
        (["climb.mzn", "--all-satisfaction"], "3-="),
        (["climb.mzn", "-n", "1"], "3-="),
        (["m.mzn", "-i"], "1-"),
        (["m.mzn", "--all-satisfaction"], "1-2-="),
        (["m.mzn", "-a", "--disable-all-satisfaction"], "1-"),
        (["m.mzn", "-a", "--soln-sep", "", "--soln-comma", ",", "--search-complete-msg", "end"], "1,2end"),
        (["n.mzn", "--cmdline-json-data", '{"n": 4}'], "4-"),
        (["n.mzn", "-Dn=4", "--cmdline-json-data", '{"n": 4}', "--allow-multiple-assignments"], "4-"),
        (["n.mzn", "-Dn=4", "-Dn=5", "--allow-multiple-assignments", "--unsat-msg", "no"], "no"),
    ],
)
def test_what_is_printed(solve, arguments, printed):
    done = solve(*arguments)
    assert (done.status, re.sub(r"x = |;|\n|-(?=-)|=(?==)", "", done.out)) == (0, printed)


def test_a_second_assignment_needs_the_flag_and_may_be_an_array(shell, solve):
    assert "already has a value" in solve("n.mzn", "-Dn=4", "-Dn=4").err
    shell.write({"a.mzn": "array[0..1, 1..1] of var 1..9: a :: output = array2d(0..1, 1..1, [_, 2]);"})
    flags = ["a.mzn", "--allow-multiple-assignments", "--output-mode", "json", "--cmdline-json-data"]
    assert '"a" : [[7], [2]]' in solve(*flags, '{"a": [[7], [2]]}').out
    assert "UNSATISFIABLE" in solve(*flags, '{"a": [[7], [3]]}').out


def test_sections_are_chosen_when_compiling_or_when_printing(shell, solve):
    shell.write({"s.mzn": SECTIONS})
    assert solve("s.mzn", "--only-sections", "b,default").out == "db\n----------\n"
    shell.mznflat("s.mzn", "--not-sections", "default")
    assert shell.mznflat("--ozn-file", "s.ozn", stdin=ONE).out == "a1b\n----------\n"
    assert shell.driver("--ozn-file", "s.ozn", "--not-sections", "a", stdin=ONE).out == "db\n----------\n"


def test_printing_flags_apply_to_any_solvers_output(shell):
    shell.mznflat("m.mzn")
    answer = f"banner\nx = 2;\n----------\n% note\n{ONE}=====UNKNOWN=====\n"
    flags = ["--ignore-lines", "1", "--canonicalize", "--no-output-comments", "--unknown-msg", "?", "--no-flush-output"]
    assert shell.mznflat("--ozn-file", "m.ozn", *flags, stdin=answer).out == f"{ONE}x = 2;\n----------\n?\n"
    timed = shell.mznflat("--ozn-file", "m.ozn", "--output-time", stdin=f"{ONE}==========\n").out
    assert re.fullmatch(r"x = 1;\n(% time elapsed: \d+\.\d\d s\n)-{10}\n={10}\n% time elapsed: \d+\.\d\d s\n", timed)


def test_statistics_come_from_the_compiler_and_the_solver(solve):
    def names(flag):
        return {"flatTime", "nodes", "nSolutions"} & set(re.findall(r"mzn-stat: (\w+)", solve("m.mzn", flag).out))

    assert names("-s") == {"flatTime", "nodes", "nSolutions"}
    assert (names("--compiler-statistics"), names("--solver-statistics")) == ({"flatTime"}, {"nodes", "nSolutions"})


def test_a_solving_flag_without_solve_gets_a_warning(shell):
    done = shell.mznflat("m.mzn", "-a", "-t", "5", "--soln-sep", "x", "-r", "1", "-Werror")
    assert (done.status, done.err) == (0, "warning: -a, -t, --soln-sep have no effect without --solve\n")
    assert shell.mznflat("m.mzn", "-a", "-w").err == ""


def test_the_other_flags_of_minizinc_are_refused_by_name(shell):
    assert not REFUSED.keys() & BY_SPELLING.keys()
    for flag, reason in REFUSED.items():
        done = shell.driver("m.mzn", flag)
        assert (done.status, done.err.splitlines()[-1]) == (2, f"Error: {flag} is not supported: {reason}")


def test_debug_evaluates_the_debugging_builtins(shell):
    model = 'constraint trace_dbg("on\\n") /\\ assert_dbg(not debug_mode(), "checked");'
    assert shell.mznflat("-", stdin=model).err == ""
    assert re.match(r"on\nerror: assertion failed: checked", shell.mznflat("-", "--debug", stdin=model).err)


def test_half_reification_can_be_turned_off(shell):
    model = "var 1..9: x; var 1..9: y; constraint x < y \\/ x > y + 3;"
    written = [
        shell.mznflat("-", "--solver", "gecode", *flags, stdin=model).out for flags in ([], ["--no-half-reifications"])
    ]
    assert ["_imp(" in text for text in written] == [True, False]


def test_a_folder_is_a_library_and_the_solver_stays(shell, solve):
    native = "predicate gecode_all_different_int(array [int] of var int: x);"
    body = "predicate fzn_all_different_int(array [int] of var int: x) = gecode_all_different_int(x);"
    shell.write({"lib/fzn_all_different_int.mzn": native + body})
    model = 'include "all_different.mzn"; array[1..3] of var 1..3: x; constraint all_different(x);'
    done = solve("-", "-G", "lib", "--solver", "gecode", "--fzn", "a.fzn", "-a", stdin=model)
    assert (done.out.count("----------"), "constraint gecode_all_different_int(" in shell.read("a.fzn")) == (6, True)


FLATZINC = """% var 1..2: ghost :: output_var;
var 1..2: x :: output_var; var bool: b :: var_is_introduced
  :: output_var; var 0.5..0.5: f :: output_var; var set of 1..1: s :: output_var = {1}; var 0..9: cost;
array [1..2] of var int: a :: output_array([0..0, 1..2]) = [x, 7];
constraint int_eq_reif(x, 2, b); constraint int_eq(x, cost);
solve :: int_search([x], input_order, indomain_min, complete) maximize cost;
"""


def test_flatzinc_is_solved_as_it_is(shell, solve):
    shell.write({"given.fzn": FLATZINC})
    text, _, status = solve("given.fzn", "--output-mode", "json", "--output-objective").out.partition("----------")
    assert (json.loads(text), status) == (
        {"x": 2, "b": True, "f": 0.5, "s": {"set": [1]}, "a": [[2, 7]]},
        "\n==========\n",
    )
    streamed = solve("-", "--input-is-flatzinc", "--json-stream", stdin=FLATZINC)
    assert streamed.messages[-1] == {"type": "status", "status": "OPTIMAL_SOLUTION"}


def test_flatzinc_with_its_output_model_and_with_mistakes(shell, solve):
    shell.write({"s.mzn": SECTIONS, "cut.fzn": "var 1..2: x :: output_var;\nconstraint int_"})
    shell.mznflat("s.mzn")
    assert solve("s.fzn", "--ozn-file", "s.ozn").out == "da1b\n----------\n"
    assert "cut.fzn:2:" in solve("cut.fzn").err
    assert [shell.mznflat(*words).status for words in (["s.fzn"], ["s.fzn", "m.mzn", "--solve"])] == [2, 2]


def test_the_interface(shell):
    model = """include "part.mzn"; include "globals.mzn"; opt int: o; array[1..2] of opt bool: os; int: given = 1;
        array[1..2] of var 1..2: x; predicate p() = increasing(x); constraint all_different(x) /\\ p();"""
    shell.write({"i.mzn": model, "part.mzn": "enum E;", "d.dzn": ""})
    [interface] = shell.driver("i.mzn", "d.dzn", "--model-interface-only", "--json-stream").messages
    assert interface["input"] == {
        "E": {"type": "int", "set": True},
        "o": {"type": "int", "optional": True},
        "os": {"type": "bool", "optional": True, "dim": 1},
    }
    assert interface["globals"] == ["all_different", "increasing"]
    assert interface["included_files"] == [str(shell.folder / "part.mzn")]
    types = json.loads(shell.driver("-", "--model-types-only", stdin="enum E; array[E] of var E: a;").out)["var_types"]
    assert (types["vars"]["a"], types["enums"]) == ({"type": "int", "enum_type": "E", "dim": 1, "dims": ["E"]}, ["E"])


def test_the_interface_of_a_model_that_uses_its_solvers_library(shell):
    shell.write(
        {"lib/redefinitions.mzn": 'include "own.mzn";', "lib/own.mzn": "predicate own(var int: x); int: k = 1;"}
    )
    model = 'include "own.mzn"; var 1..2: x; constraint own(x + k);'
    interface = json.loads(shell.driver("-", "-G", "lib", "--model-interface-only", stdin=model).out)
    assert (interface["input"], list(interface["output"])) == ({}, ["x"])


def test_the_drivers_time_limit_covers_compiling(shell):
    endless = "constraint forall(i in 1..1000000000000)(i > 0);"
    assert shell.driver("-", "--time-limit", "20", stdin=endless).out == "=====UNKNOWN=====\n"
    assert "the time limit" in shell.driver("-", "-c", "--time-limit", "20", stdin=endless).err


def test_parameter_files(shell, solve):
    settings = {"model": "own.mzn", "all-solutions": True, "-f": False, "O": 0, "cmdline-json-data": {"n": 2}}
    shell.write(
        {"sub/own.mzn": "int: n; var 1..n: x;", "sub/p.mpc": {**settings, "_editor": {}, "param-file": "q.json"}}
    )
    shell.write({"sub/q.json": {"--soln-sep": "--param-file"}})
    assert solve("sub/p.mpc").out == "x = 1;\n--param-file\nx = 2;\n--param-file\n==========\n"
    assert solve("--param-file", "sub/p.mpc", "--soln-sep", "p.mpc").out.count("p.mpc") == 2


def test_a_parameter_file_may_have_comments_and_a_last_comma(shell, solve):
    shell.write({"p.mpc": '// all\n{"soln-sep": "/* kept */ // ,}", /* "a": 1,\n */ "cmdline-data": ["n = 1;",], }'})
    assert solve("n.mzn", "p.mpc").out == "x = 1;\n/* kept */ // ,}\n"


@pytest.mark.parametrize(
    ("text", "fragment"),
    [
        ('{\n"parallel": }', "invalid JSON"),
        ('{\n"parallel": -1}', "whole number"),
        ('{\n"parallel": true}', "needs a value"),
        ('{\n"free-search": 1}', "true or false"),
        ('{\n"output-mode": "xml"}', "one of item"),
        ('{\n"model": [["a"]]}', "must be a string"),
        ('{\n"frobnicate": 1}', "no flag --frobnicate"),
        ('{\n"shave": true}', "not supported"),
        ('{\n"param-file": "p.mpc"}', "names itself"),
        ("\n" + "[" * 9999, "nested"),
        ('{ /* two\nlines */ "parallel": , } // more', "invalid JSON"),
    ],
)
def test_a_malformed_parameter_file_gets_a_located_error(shell, text, fragment):
    shell.write({"p.mpc": text})
    done = shell.driver("m.mzn", "p.mpc")
    assert (done.status, fragment in done.err, "p.mpc:2:" in done.err) == (1, True, True), done.err


@pytest.mark.parametrize(
    ("arguments", "unneeded"),
    [
        (["--version"], "typing mznflat.base"),
        (["--solvers-json", "--json-stream"], "typing click shutil mznflat.check.model mznflat.syntax.parser"),
        (["m.mzn", "--model-interface-only"], "click mznflat.evaluate.run mznflat.passes.sequence"),
        (["m.mzn", "--json-stream"], "click typing mznflat.checkers"),
    ],
)
def test_the_driver_loads_only_what_the_job_needs(shell, gecode, arguments, unneeded):
    # Without `site`, which may load anything.
    command = [sys.executable, "-S", "-X", "importtime", install_driver(shell.folder), *arguments]
    done = subprocess.run(command, capture_output=True, text=True, env={**os.environ, "PYTHONPATH": PATH})
    loaded = set(re.findall(r"\| +(\S+)$", done.stderr, re.M))
    assert (done.returncode, "mznflat.cli.launcher" in loaded, loaded & set(unneeded.split())) == (0, True, set())


def test_the_level_also_holds_for_what_a_library_redefines(shell):
    redefined = r"predicate int_ne(var int: a, var int: b) = (a < b \/ a > b) /\ a <= 2 /\ b >= 3;"
    shell.write({"lib/redefinitions.mzn": redefined, "m.mzn": "var 1..5: x; var 1..5: y; constraint x != y;"})
    assert "bool_clause" in shell.mznflat("m.mzn", "-G", "./lib", "-O0", "-o", "-").out
    assert "bool_clause" not in shell.mznflat("m.mzn", "-G", "./lib", "-O1", "-o", "-").out


def test_the_time_limit_may_pass_just_before_a_command_gets_the_text_for_a_pip_solver(shell, monkeypatch):
    from mznflat.cli.reporting import Reporter

    def pass_the_limit(reporter, figures, title=""):
        monkeypatch.setattr(Reporter, "milliseconds", lambda reporter: 10**7)

    # The statistics are reported between compiling and solving.
    monkeypatch.setattr(Reporter, "statistics", pass_the_limit)
    flags = ["--solver", "cpsat", "--fzn-cmd", "true", "--time-limit", "1000000", "--compiler-statistics"]
    done = shell.driver("-", *flags, stdin="var 1..3: x;")
    assert (done.out, done.err) == ("=====UNKNOWN=====\n", "")


def test_half_a_character_in_the_data_of_a_parameter_file_is_refused(shell):
    shell.write({"m.mzn": "string: s;", "p.mpc": r'{"cmdline-data": "s = \"\ud800\";"}'})
    assert "half of a Unicode character" in shell.mznflat("m.mzn", "p.mpc", "-o", "-").err
