"""Files as people save them, and strings that must stay text wherever they go."""

import codecs
import json

import pytest

import mznflat
from tests.support.command import run
from tests.support.flatzinc_reader import read
from tests.support.solving import evaluator, solutions

MODEL = '% Größe\nint: n;\nvar 1..n: x; /* two\nlines */\nconstraint x > 1;\noutput ["café \\(x)"];\n'
SAVED = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "windows-1252": lambda text: text.encode("cp1252"),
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
