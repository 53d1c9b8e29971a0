"""The manual's examples run, and it names every flag and public name."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import mznflat
from mznflat.cli.options import OPTIONS, REFUSED
from tests import walkthrough

ROOT = Path(__file__).parents[1]
PAGES = {
    path.name: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
}
# Installing, testing and timing are for .ci/run and the benchmarks.
NOT_RUN = ("venv", "VIRTUAL_ENV", "make_default", "benchmarks/", "conformance/", "tests.fuzz", "_COMPLETE", ".msc")
EXAMPLES = [
    pytest.param(language, code, id=f"{name}-{number}")
    for name, text in PAGES.items()
    for number, (language, code) in enumerate(re.findall(r"```(python|sh)\n(.*?)```", text, re.S), start=1)
    if not any(word in code for word in NOT_RUN)
]


@pytest.mark.parametrize(("language", "code"), EXAMPLES)
def test_an_example_runs(tmp_path, gecode, language, code):
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    shutil.copy(ROOT / "fixtures" / "sudoku.mzn", tmp_path / "model.mzn")
    shutil.copy(ROOT / "fixtures" / "sudoku.dzn", tmp_path / "data.dzn")
    if shutil.which("fzn-chuffed") is None:
        code = "\n".join(line for line in code.split("\n") if not re.search("fzn-chuffed|chuffed.* --solve", line))
    shell = f'mznflat() {{ "{sys.executable}" -m mznflat "$@"; }}\nset -eo pipefail\n'
    command = [sys.executable, "-c", code] if language == "python" else ["bash", "-c", shell + code]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, env=os.environ)
    assert result.returncode == 0, result.stderr


def test_every_flag_and_public_name_is_described():
    flags = [spelling for option in OPTIONS for spelling in option.spellings]
    assert [flag for flag in flags if not re.search(rf"`{flag}(?![a-z-])|`{flag}error", PAGES["command-line.md"])] == []
    assert [flag for flag in REFUSED if f"`{flag}`" not in PAGES["driver.md"]] == []
    assert [name for name in mznflat.__all__ if f"`{name}" not in PAGES["python.md"]] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", re.sub(r"```.*?```", "", page, flags=re.S), re.M)
    return {"", *(re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings)}


def test_every_link_leads_to_a_page_and_its_heading():
    pages = {**PAGES, "CHANGELOG.md": (ROOT / "CHANGELOG.md").read_text(encoding="utf-8")}
    links = [
        (page or name, anchor)
        for name, text in pages.items()
        for page, anchor in re.findall(r"\]\((?:docs/)?([\w-]+\.md|(?=#))#?([\w-]*)\)", text)
    ]
    known = {name: anchors(text) for name, text in pages.items()}
    assert len(links) > 50
    assert [(page, anchor) for page, anchor in links if anchor not in known.get(page, ())] == []


def test_the_architecture_shows_what_each_stage_makes_of_its_model():
    shown = walkthrough.shown(PAGES["architecture.md"])
    assert shown == walkthrough.stages(shown["model"]), "python -m tests.walkthrough writes the page anew"


def test_every_path_that_the_architecture_names_is_there():
    paths = re.findall(r"`((?:\w+/)+(?:\w+(?:\.py|\.lark)?)?)`", PAGES["architecture.md"])
    package = Path(mznflat.__file__).parent
    assert len(paths) > 30
    folders = [ROOT, package, package.parent, *package.iterdir()]
    assert [path for path in paths if not any((folder / path).exists() for folder in folders)] == []
