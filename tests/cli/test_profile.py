"""`--profile` and `Flat.profile`. No test depends on how long anything takes."""

import json
import pickle
import re
import signal
import subprocess
import sys
import time

import pytest

import mznflat
from mznflat.cli.profiling import profile_table
from tests.support.command import COMMAND, run

MODEL = """include "all_different.mzn";
array[1..2, 1..4] of var 1..9: x;
predicate apart(var int: a, var int: b) =
  let { var 2..5: gap } in a + gap = b;
predicate both_apart(int: row) =
  apart(x[row, 1], x[row, 2]) /\\ apart(x[row, 3], x[row, 4]);
constraint forall(row in 1..2)(
  all_different(x[row, ..])
);
constraint both_apart(1);
constraint apart(x[2, 1], x[2, 2]);
"""
# The variables and constraints of each line that has any.
COSTS = {
    ("line", 2): (8, 0),
    ("line", 8): (0, 12),
    ("line", 10): (2, 2),
    ("line", 11): (1, 1),
    ("called", 6): (2, 2),
    ("called", 4): (3, 3),
}
ENDLESS = """array[1..3] of var 1..9: x;
constraint forall(i in 1..2)(x[i] != x[i + 1]);
predicate endless() =
  trace("started\\n", forall(i in 1..1000000000000)(x[1] >= min(i, 0)));
constraint endless();
"""


def costs(rows):
    counts = {(row["kind"], row["line"]): (row["variables"], row["constraints"]) for row in rows}
    return {key: count for key, count in counts.items() if count != (0, 0)}


def events(printed):
    return {event["type"]: event for event in map(json.loads, printed.splitlines())}


@pytest.mark.parametrize("options", [{}, {"optimize": 2}, {"annotate": True}], ids=str)
def test_a_line_includes_the_predicates_that_it_calls(options):
    flat = mznflat.compile_string(MODEL, profile=True, **options)
    assert costs(flat.profile) == COSTS
    assert flat.text == mznflat.compile_string(MODEL, **options).text
    assert pickle.loads(pickle.dumps(flat)).profile == flat.profile


def test_recursion_counts_once_and_an_argument_belongs_to_its_own_line():
    model = """array[0..5] of var 0..9: x; var bool: b;
    predicate chain(int: n, var bool: last) = if n = 0 then last \\/ b else
      x[n] != x[n - 1] /\\ chain(n - 1, last) endif;
    constraint chain(5,
      x[0] > 3);"""
    found = costs(mznflat.compile_string(model, profile=True).profile)
    assert (found["line", 4], found["called", 3], found["line", 5]) == ((0, 6), (0, 6), (1, 1))


@pytest.mark.parametrize("solver", ["std", "chuffed", "linear"])
def test_the_lines_passes_and_stages_add_up(solver):
    started = time.perf_counter()
    flat = mznflat.compile_string(MODEL, profile=True, solver=solver)
    elapsed = time.perf_counter() - started
    rows = [row for row in flat.profile if row["kind"] != "called"]
    assert sum(row["constraints"] for row in rows) == flat.statistics["flatConstraints"]
    assert sum(row["variables"] for row in rows) == len(re.findall(r"(?m)^var [^=\n]*$", flat.text))
    # The profile's clock runs inside ours and around that of the statistics, however fast the machine is.
    assert flat.statistics["flatTime"] <= sum(row["seconds"] for row in rows) <= elapsed
    assert [row["text"] for row in rows if row["kind"] == "stage"][:4] == [
        "reading",
        "checking",
        "flattening",
        "writing",
    ]
    assert {"simplify", "select"} <= {row["text"] for row in rows if row["kind"] == "pass"}


def test_the_command_prints_the_same_figures(tmp_path):
    (tmp_path / "model.mzn").write_text(MODEL)
    assert costs(events(run(tmp_path, "model.mzn", "--profile", "--json-stream").stdout)["profile"]["entries"]) == COSTS
    table = run(tmp_path, "model.mzn", "--profile").stderr
    assert re.search(r"^ +12 [█#]{8} .* model.mzn:8  all_different", table, re.M)
    assert re.search(r" passes\n.* writing\n +15 +11 +[\d.]+ +total\nof which.*\n +3 .* model.mzn:4 ", table)


def test_the_table_adds_up_whatever_it_leaves_out():
    def row(kind, text, line, constraints, seconds):
        figures = {"constraints": constraints, "variables": 0, "seconds": seconds}
        return {"kind": kind, "file": "m.mzn", "line": line, "text": text, **figures}

    rows = [row("line", "", line, 1, 0.5) for line in range(1, 21)] + [row("called", "", 30, 7, 3.0)]
    rows += [row("pass", "a", 0, 0, 0.01), row("pass", "b", 0, 0, 2.0), row("pass", "c", 0, 0, 0.02)]
    shown = re.findall(r"(?m)^ +(\d+) +0 +([\d.]+) +(.*)", profile_table(rows, "", 200))
    assert shown[15:] == [
        ("5", "2.500", "other lines"),
        ("0", "2.000", "the pass b"),
        ("0", "0.030", "other passes"),
        ("20", "12.030", "total"),
        ("7", "3.000", "m.mzn:30  "),
    ]


@pytest.mark.skipif(sys.platform == "win32", reason="signals cannot be sent there")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM], ids=["SIGINT", "SIGTERM"])
def test_an_interrupted_compile_prints_what_it_has(tmp_path, stop):
    (tmp_path / "model.mzn").write_text(ENDLESS)
    with subprocess.Popen(
        [*COMMAND, "model.mzn", "--profile"],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stderr.readline() == "started\n"
        process.send_signal(stop)
        said = process.stderr.read()
    assert process.returncode == 130
    assert re.match(r"warning: stopped while flattening this.*\n +--> model.mzn:4:", said)
    assert "in the call of `endless` at model.mzn:5:12" in said
    assert re.search(r"(?m)^ +2 [█#]{10} .* model.mzn:2 ", said)
    assert re.search(r"(?m)^ +2 +3 +[\d.]+ +total$", said)
    assert [path.name for path in tmp_path.iterdir()] == ["model.mzn"]


def test_the_time_limit_prints_what_it_has(shell):
    model = ENDLESS.replace('trace("started\\n", ', "(")
    said = events(shell.driver("-", "--time-limit", "1", "--profile", "--json-stream", stdin=model).out)
    assert (said["warning"]["location"]["firstLine"], said["status"]["status"]) == (4, "UNKNOWN")
    assert costs(said["profile"]["entries"]) == {("line", 1): (3, 0), ("line", 2): (0, 2)}
