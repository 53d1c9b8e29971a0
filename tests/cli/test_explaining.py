"""What the compiler says about a model: diagnostics, annotations, progress, dependencies."""

import json
import os
import re
import shutil
import subprocess
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pytest

import mznflat
from tests.support.command import COMMAND, in_a_terminal, run

MODEL = """include "all_different.mzn";
array[1..2, 1..4] of var 1..9: x;
constraint forall(row in 1..2)(
  all_different(x[row, ..])
);
constraint x[1, 1] + x[2, 2] <= 9;
"""


def complaint(model):
    try:
        return "\n".join(map(str, mznflat.compile_string(model).warnings))
    except mznflat.CompileError as error:
        return str(error)


@pytest.mark.parametrize(
    ("model", "fragments"),
    [
        ("int: n; float: rate; enum E;", ["`n` has no value", "`rate` has no value", "`E` has no value"]),
        ("constraint forall(i in 1..2)(frall([true]));", ["did you mean `forall`?", "^^^^^^^^^^^^^\n"]),
        ('constraint abs("a") = 1;', ["candidate: abs(var int: x)", "candidate: abs(var float: x)"]),
        ("enum E = {A, B, C}; array[A..B] of int: x = [1, 2, 3];", ["[A..B]", "[A..C]"]),
        ("enum E = {A, B, C}; array[A..B] of int: x = [1, 2]; int: y = x[C];", ["index C is outside", "A..B"]),
        ("enum E = {A, B}; {A}: x = B;", ["the value B of `x` is outside its domain {A}"]),
        (
            'enum E = {A, B};\ntest p(E: e, int: i) = assert(e < B \\/ i < 2, "no");\n'
            "constraint forall(e in E, i in 1..3)(p(e, i));",
            ["<string>:2:24", "in the call of `p` at <string>:3:38", "with e = B, i = 2"],
        ),
        (
            "array[1..3] of var 1..2: x;\nconstraint forall(i in 1..3)(x[i] >= i);",
            ["no solution", "<string>:2:30", "one side is 3, and the other is in 1..2", "with i = 3"],
        ),
        (
            'include "globals.mzn"; var 1..2: x;\nconstraint forall(i in 1..2)(all_different([i, 2, x]));',
            ["no solution", "<string>:2:30"],
        ),
    ],
)
def test_a_diagnostic_speaks_in_the_terms_of_the_model(model, fragments):
    text = complaint(model) + "\n"
    assert [fragment for fragment in fragments if fragment not in text] == []


def test_colour_is_for_terminals_that_want_it(tmp_path):
    (tmp_path / "bad.mzn").write_text("constraint y;")
    assert "\x1b[1;31merror" in in_a_terminal(tmp_path, "bad.mzn")
    for plain in (in_a_terminal(tmp_path, "bad.mzn", env={"NO_COLOR": "1"}), run(tmp_path, "bad.mzn").stderr):
        assert plain.startswith("error: `y` is not declared")
        assert "\x1b" not in plain


def test_a_long_compile_shows_progress_on_a_terminal_only(tmp_path):
    (tmp_path / "slow.mzn").write_text("\nconstraint forall(i in 1..1000000000000)(i > 0);")
    with subprocess.Popen([*COMMAND, "slow.mzn"], cwd=tmp_path, stderr=subprocess.PIPE) as piped:
        screen = in_a_terminal(tmp_path, "slow.mzn", "-w", until=b"\r3.")
        piped.kill()
        assert piped.stderr.read() == b""
    assert re.match(r"\r[2-9]\.\d s, 0 constraints: flattening slow.mzn:2", screen)


def test_json_stream(tmp_path):
    result = run(tmp_path, "-", "--json-stream", stdin='constraint y;\nconstraint 1 +\n "a";')
    events = [json.loads(line) for line in result.stdout.splitlines()]
    assert (result.returncode, result.stderr, [event["type"] for event in events]) == (1, "", ["error", "error"])
    assert events[1]["what"] == "type error"
    assert events[1]["location"] == {
        "filename": "<stdin>",
        "firstLine": 2,
        "firstColumn": 12,
        "lastLine": 3,
        "lastColumn": 4,
    }


def test_annotations_name_line_global_and_indices_and_change_nothing_else():
    annotated = mznflat.compile_string(MODEL, annotate=True).text
    groups = [(group.split("\n")[0], group.count("\nconstraint")) for group in annotated.split("\n% ")[1:]]
    assert groups == [
        ("<string>:4: row = 1, all_different", 6),
        ("<string>:4: row = 2, all_different", 6),
        ("<string>:6", 1),
    ]
    assert re.sub("(?m)^%.*\n", "", annotated) == mznflat.compile_string(MODEL).text


def test_annotations_word_each_kind_of_index_as_it_was_then():
    model = """enum E = {A, B}; array[1..2] of var 1..9: x; var 1..9: y;
    constraint forall(e in [B], b in [true], s in ["t"], v in x)(v != y /\\ v <= 5);"""
    comments = re.findall("(?m)^% .*", mznflat.compile_string(model, annotate=True).text)
    assert comments == ['% <string>:2: e = B, b = true, s = "t", v = in 1..9']


def test_explain_shows_what_the_target_uses(tmp_path):
    standard, native = (
        run(tmp_path, "--explain", "circuit", "--solver", target).stdout for target in ("std", "gecode")
    )
    for text in (standard, native):
        assert "predicate circuit(array [$$E] of var $$E: xs)" in text
        assert "successor" in text
    assert ("order[start] = 1" in standard, "gecode_circuit" in standard) == (True, False)
    assert ("order[start] = 1" in native, "gecode_circuit" in native) == (False, True)
    assert "did you mean `circuit`?" in run(tmp_path, "--explain", "circut").stderr


@pytest.mark.skipif(shutil.which("make") is None, reason="make is not installed")
def test_make_rebuilds_when_an_include_changes(tmp_path, request):
    manual = (request.path.parents[2] / "docs" / "command-line.md").read_text(encoding="utf-8")
    (tmp_path / "Makefile").write_text(re.search(r"```make\n(.*?)```", manual, re.S)[1])
    part = tmp_path / "odd $name #1.mzn"
    part.write_text("var 1..2: x;")
    (tmp_path / "model.mzn").write_text(f'include "{part.name}";')

    def make(*flags):
        return subprocess.run(
            ["make", *flags, f"MZNFLAT={' '.join(COMMAND)}", "model.fzn"], cwd=tmp_path, capture_output=True
        ).returncode

    assert (make(), make("--question")) == (0, 0)
    part.write_text("var 1..7: x;")
    os.utime(part, (2**32, 2**32))
    assert (make("--question"), make()) == (1, 0)
    assert "1..7" in (tmp_path / "model.fzn").read_text()


def test_shell_completion_and_grouped_help(tmp_path):
    words = {"_MZNFLAT_COMPLETE": "bash_complete", "COMP_WORDS": "mznflat --output-mode j", "COMP_CWORD": "2"}
    assert run(tmp_path, env=words).stdout == "plain,json\n"
    assert re.findall(r"^(\w[\w ]+):$", run(tmp_path, "--help").stdout, re.M)[:3] == ["Input", "Output", "Solutions"]


def test_a_model_is_read_once_and_travels_to_other_processes(tmp_path):
    with pytest.raises(mznflat.CompileError, match="not declared"):
        mznflat.Model.from_string("int: n; constraint m > n;")
    path = tmp_path / "model.mzn"
    path.write_text("enum E; int: n; var 1..n: x; constraint x > enum2int(Last);")
    model = mznflat.Model(path)
    path.unlink()
    data = [{"n": n, "E": ["First", "Last"]} for n in (4, 5)]
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        texts = [flat.text for flat in pool.map(model.compile, data)]
    assert texts == [model.compile(each).text for each in data]
    assert "3..5: x" in texts[1]
