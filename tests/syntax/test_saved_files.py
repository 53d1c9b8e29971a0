"""Files as people save them, and strings that must stay text wherever they go."""

import json
import subprocess

import pytest

import mznflat
from tests.support.command import COMMAND, run
from tests.support.flatzinc_reader import read
from tests.support.solving import evaluator, solutions

MODEL = '% Größe\nint: n;\nvar 1..n: x; /* two\nlines */\nconstraint x > 1;\noutput ["café \\(x)"];\n'
SAVED = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "other bytes in a comment": lambda text: text.encode().replace("Größe".encode(), "Größe".encode("cp1252")),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no-break spaces": lambda text: text.replace(": ", ":\xa0").replace(" = ", "\xa0=\u202f").encode(),
    "no final newline or semicolon": lambda text: text.rstrip(";\n").encode(),
}
AWKWARD = 'a"b\\c\nconstraint false; % \\(x) */ é'


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
@pytest.mark.parametrize(("suffix", "data"), [("dzn", "n = 3;\n"), ("json", '{\n"n": 3\n}\n')])
def test_the_result_is_that_of_a_clean_file(tmp_path, save, suffix, data):
    (tmp_path / "model.mzn").write_bytes(save(MODEL))
    (tmp_path / f"data.{suffix}").write_bytes(save(data))
    flat, clean = (
        mznflat.compile(tmp_path / "model.mzn", tmp_path / f"data.{suffix}"),
        mznflat.compile_string(MODEL, {"n": 3}),
    )
    assert (flat.text, flat.output_model) == (clean.text, clean.output_model)


# Each kind of file: its text, and a command that reads it.
KINDS = {
    "a.mzn": ("var 1..2: x;", "a.mzn"),
    "a.dzn": ("n = 1;", "n.mzn a.dzn"),
    "a.json": ('{"n": 1}', "n.mzn a.json"),
    "a.mpc": ('{"O": 0}', "x.mzn a.mpc"),
    "a.msc": ('{"id": "a"}', "x.mzn --solver a.msc"),
    "a.ozn": ("int: x;", "--ozn-file a.ozn"),
    "a.mzc": ("output [];", "x.mzn a.mzc"),
    "a.fzn": ("solve satisfy;", "a.fzn --solve"),
}


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("name", KINDS)
def test_a_file_that_is_not_utf_8_is_refused_with_what_to_do(shell, name, encoding):
    text, arguments = KINDS[name]
    shell.write({"n.mzn": "int: n;", "x.mzn": "var 1..2: x;"})
    (shell.folder / name).write_bytes(text.encode(encoding))
    done = shell.mznflat(*arguments.split())
    assert (done.status, f"{name}:1:1" in done.err, "save it as UTF-8" in done.err) == (1, True, True), done.err


@pytest.mark.parametrize(
    ("name", "text"), [("a.mzn", "\nint: Größe;"), ("a.dzn", "\nn =\xa01;"), ("a.json", '{\n"n":\xa01}')]
)
def test_another_byte_outside_comments_and_strings_is_refused_with_what_to_do(shell, name, text):
    shell.write({"n.mzn": "int: n;"})
    (shell.folder / name).write_bytes(text.encode("cp1252"))
    done = shell.mznflat(*KINDS[name][1].split())
    assert (done.status, f"{name}:2:" in done.err, "save the file as UTF-8" in done.err) == (1, True, True), done.err


@pytest.fixture
def in_bytes(tmp_path):
    """Runs the command on a model and data in Windows-1252, and reads no output as text."""
    model = """string: s; annotation note(string: text); var 1..2: x :: note(s); var 1..3: 'ß';
        constraint trace("\\t" ++ s, 'ß' > x); output [s, " \\"ö\\" \\(x)"]; % für"""
    for name, text in {"m.mzn": model, "m.dzn": 's = "café";', "m.json": '{"s": "café"}'}.items():
        (tmp_path / name).write_bytes(text.encode("cp1252"))
    return lambda *words, stdin=b"": subprocess.run([*COMMAND, *words], cwd=tmp_path, input=stdin, capture_output=True)


@pytest.mark.parametrize("data", ["m.dzn", "m.json"])
def test_other_bytes_in_strings_pass_through(tmp_path, in_bytes, data):
    assert in_bytes("m.mzn", data, "-O0").stderr == b"\tcaf\xe9"
    flatzinc = (tmp_path / "m.fzn").read_bytes()
    assert b'note("caf\xe9")' in flatzinc
    printed = in_bytes("--ozn-file", "m.ozn", stdin=evaluator(flatzinc.decode("cp1252")).encode())
    assert printed.stdout.startswith(b'caf\xe9 "\xf6" 1\n')


def test_other_bytes_are_surrogates_in_python_and_leave_json_valid(tmp_path, in_bytes):
    flat = mznflat.compile(tmp_path / "m.mzn", tmp_path / "m.dzn", output_mode="json", output_output_item=True)
    flat.write(tmp_path / "m.fzn")
    assert (tmp_path / "m.fzn").read_bytes() == flat.text.encode(errors="surrogateescape")
    solution, *_ = flat.solutions(evaluator(flat.text))
    shown = json.loads(str(solution).encode())
    assert (shown["_output"], shown["\udcdf"]) == ('caf\udce9 "\udcf6" 1', 2)
    assert '"caf\\udce9"' in flat.json.encode().decode()


def test_other_bytes_pass_through_a_packed_checker(tmp_path, in_bytes, gecode):
    (tmp_path / "m.mzc.mzn").write_bytes(b'int: x; output ["gepr\xfcft"];')
    in_bytes("--compile-solution-checker", "m.mzc.mzn")
    assert b"% gepr\xfcft\n" in in_bytes("m.mzn", "m.dzn", "m.mzc", "--solve").stdout


def test_a_message_shows_other_bytes_as_replacement_characters():
    with pytest.raises(mznflat.CompileError, match="assertion failed: caf\ufffd") as raised:
        mznflat.compile_string('constraint assert(false, "caf\udce9");')
    assert raised.value.diagnostics[0].message == "assertion failed: caf\udce9"


def test_half_a_character_in_a_python_string_is_located():
    with pytest.raises(mznflat.CompileError, match=r"half of a Unicode character\s+--> <string>:1:10"):
        mznflat.compile_string('output ["\ud800"];')


@pytest.mark.parametrize("env", [{"LC_ALL": "C.UTF-8"}, {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}])
def test_paths_and_locales(tmp_path, env):
    folder = tmp_path / "mes modèles"
    folder.mkdir()
    (folder / "données.mzn").write_text("int: m = 3;", encoding="utf-8")
    (folder / "Été 1.MZN").write_text('include "données.mzn";' + MODEL + "n = m;", encoding="utf-8")
    assert run(tmp_path, folder / "Été 1.MZN", env=env).stderr == ""
    answer = evaluator((folder / "Été 1.fzn").read_text(encoding="utf-8"))
    assert run(tmp_path, "--ozn-file", folder / "Été 1.ozn", stdin=answer, env=env).stdout.startswith("café 2\n")


@pytest.mark.parametrize(
    ("model", "name"),
    [("output [“a”];", "left double quotation mark"), ("int: n = −1;", "minus sign"), ("int: n = 3 – 1;", "en dash")],
)
def test_a_pasted_character_is_named(model, name):
    with pytest.raises(mznflat.CompileError, match=name):
        mznflat.compile_string(model)


def test_a_string_stays_text():
    model = """
        string: s; annotation note(string: text); var 1..2: x :: note(s); var 1..2: y;
        constraint forall(label in [s])((x != y) :: note(label)); output [s];
    """
    flat = mznflat.compile_string(model, {"s": AWKWARD}, annotate=True, output_mode="json", output_output_item=True)
    assert len(read(flat.text).constraints) == 1
    assert json.loads(flat.json)["constraints"][0]["ann"] == [{"id": "note", "args": [{"string": AWKWARD}]}]
    assert [json.loads(str(each))["_output"] for each in flat.solutions(evaluator(flat.text))] == [AWKWARD] * 2
    assert [str(each) for each in solutions(mznflat.Model.from_string(model).inlined({"s": AWKWARD}))] == [AWKWARD] * 2
