"""What a solver is told, and what becomes of what it says."""

import json
import signal
import subprocess
import sys
import threading
from types import SimpleNamespace

import pytest

import mznflat
from tests.support.driver import install_driver
from tests.targets.configured import configure, start_mznflat

ECHO = 'import json; print("%", json.dumps(sys.argv[1:-1])); print("=====UNKNOWN=====")'
OPTIMIZING = "var 1..3: x; solve maximize x;"
# It keeps its best solution to itself until it is interrupted.
PATIENT = """import signal
def stop(*_):
    print("x = 2; mzn_objective = 2;\\n----------")
    os._exit(1)
signal.signal(signal.SIGINT, stop)
print("% ready")
while True: time.sleep(0.01)"""
EXTRA = [
    ["--on", "", "bool", "false"],
    ["--mode", "", "bool:yes:no", "true"],
    ["-depth", "", "int:1:5", "2"],
    ["--kind", "", "opt:a:b", "a"],
    ["--name", "", "string", ""],
]


@pytest.fixture(autouse=True)
def models(shell):
    shell.write({"m.mzn": "var 1..3: x;", "o.mzn": OPTIMIZING})


def install(shell, script=ECHO, folder="a", **fields):
    shell.monkeypatch.setenv("MZN_SOLVER_PATH", f"{shell.folder}/a:{shell.folder}/b")
    return configure(shell.folder / folder, script=script, **fields)


def told(done):
    assert done.status == 0, done.err
    return " ".join(json.loads(done.out.splitlines()[0][1:]))


@pytest.mark.parametrize(
    ("has", "arguments", "passed"),
    [
        ("-a -n", "m.mzn -n 2", "-n 2"),
        ("-a", "m.mzn -n 2", "-a"),
        ("-a -n", "o.mzn -n 2", "-a"),
        ("-a -i", "o.mzn -a", "-i"),
        ("-a -i", "m.mzn -i", ""),
        ("-a -a-o -n-o", "o.mzn -a-o -n-o 2", "-a-o -n-o 2"),
        ("-t -v", "m.mzn -t 70000 --time-limit 900000 --verbose-solving", "-v -t 70000"),
        ("", "m.mzn -p 2 -t 70000 -b k", "-b k"),
    ],
)
def test_standard_flags(shell, has, arguments, passed):
    done = shell.driver("--solver", install(shell, stdFlags=has.split()), *arguments.split())
    assert told(done) == passed
    assert ("warning" in done.err) == ("-p" in arguments or arguments == "o.mzn -n 2")


def test_extra_flags_are_checked_and_stay_text(shell):
    install(shell, extraFlags=EXTRA)
    text = '$(x) "a b"; -a'
    flags = ["--on", "m.mzn", "--mode", "no", "-depth", "3", "--kind=b", "--name", text, "--fzn-flag", text]
    passed = json.loads(shell.mznflat("--solve", *flags, "--solver", "toy").out.splitlines()[0][1:])
    assert passed == ["--on", "--mode", "no", "-depth", "3", "--kind", "b", "--name", text, text]
    for flag, wanted in {"-depth=9": "an integer from 1 to 5", "--kind=c": "one of a, b", "--name": "a value"}.items():
        assert f"takes {wanted}" in shell.driver("m.mzn", "--solver", "toy", flag).err
    shell.write(
        {"p.mpc": {"solver": "toy", "on": False, "mode": False, "backend-flags": {"x": 1, "-y": True, "z": False}}}
    )
    assert told(shell.driver("m.mzn", "p.mpc")) == "--mode no --x 1 -y"
    assert "-depth INT" in shell.driver("--help", "toy").out


def test_the_bundled_solvers_take_the_flags_that_they_declare(shell, on_target):
    [solver] = [
        each
        for each in json.loads(shell.driver("--solvers-json").out)
        if each["id"] == f"org.mznflat.{on_target['target']}"
    ]
    flags = [f"{name}={'true' if type == 'bool' else default}" for name, _, type, default in solver["extraFlags"]]
    done = shell.driver("o.mzn", "--solver", f"{solver['id']}@{solver['version']}", "-t", "90000", *flags)
    assert "time-out" not in done.err
    assert (done.status, done.out[:29]) == (0, "x = 3;\n----------\n==========\n")


def test_writing_the_model_counts_against_the_time_limit(shell):
    def slow_chunks(pieces):
        clock.monotonic = lambda: 40.0
        return map(str.encode, pieces)

    clock = SimpleNamespace(monotonic=lambda: 0.0)
    shell.monkeypatch.setattr("mznflat.solving.running.time", clock)
    shell.monkeypatch.setattr("mznflat.solving.process.chunks", slow_chunks)
    solver = install(shell, stdFlags=["-t"])
    assert told(shell.driver("m.mzn", "--solver", solver, "--solver-time-limit", "90000")) == "-t 50000"


def test_required_flags_and_defaults(shell):
    install(shell, extraFlags=EXTRA, requiredFlags=["-depth"], stdFlags=["-p"])
    assert "Toy needs -depth" in shell.driver("m.mzn", "--solver", "toy").err
    defaults = [["org.example.toy", *pair] for pair in (["-depth", "4"], ["--on", ""], ["-p", "2"])]
    shell.write({".minizinc/Preferences.json": {"solverDefaults": defaults, "tagDefaults": [["", "org.example.toy"]]}})
    assert told(shell.driver("m.mzn")) == "-p 2 -depth 4 --on"
    assert told(shell.driver("m.mzn", "-depth", "1", "-p", "3")) == "-p 3 -depth 1 --on"
    found = mznflat.compile("m.mzn", solver="default").solve()
    assert (list(found), found.comments) == ([], ['% ["-depth", "4", "--on"]'])
    [listed] = [each for each in json.loads(shell.driver("--solvers-json").out) if each["extraInfo"].get("isDefault")]
    assert (listed["id"], listed["requiredFlags"], listed["extraFlags"]) == ("org.example.toy", ["-depth"], EXTRA)


def test_tags_choose_among_solvers_in_either_form(shell):
    install(shell, 'print("% first")', tags=["t", "u"])
    install(shell, 'print("% second", *sys.argv[1:-1])', "b")
    assignments = 'id = "org.other"; executable = "toy"; tags = ["t", "v"]; extraFlags = [| "--k", "", "int", "1" |];'
    shell.write({"b/toy.msc": f"% a comment\n{assignments}"})
    chosen = [shell.driver("m.mzn", "--solver", *words.split()).out.split("\n")[0] for words in ("t", "t,v --k 2", "u")]
    assert chosen == ["% first", "% second --k 2", "% first"]
    assert "no solver `u,v`" in shell.driver("m.mzn", "--solver", "u,v").err
    shell.write({".minizinc/Preferences.json": {"tagDefaults": [["t", "org.other"]]}})
    assert shell.driver("m.mzn", "--solver", "t").out.startswith("% second")
    assert (
        next(each["id"] for each in json.loads(shell.driver("--solvers-json").out) if "t" in each["tags"])
        == "org.other"
    )


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a/toy.msc", '{"id": "toy",\n"tags": 3}'),
        ("a/toy.msc", '{"id": "toy",\n"extraFlags": [["--x"]]}'),
        ("a/toy.msc", '{"id": "toy",\n"extraFlags": [["--x", "", "colour", ""]]}'),
        ("a/toy.msc", '{"id": "toy",\n"executable": {}x}'),
        ("a/toy.msc", 'id = "toy";\nname = 1 + 2;'),
        ("a/toy.msc", 'id = "toy";\nname "x";'),
        (".minizinc/Preferences.json", '{\n"tagDefaults": ["a"]}'),
        (".minizinc/Preferences.json", '{"solverDefaults": [\n["org.example.toy", "--frobnicate", ""]]}'),
    ],
)
def test_a_malformed_configuration_gets_a_located_error(shell, name, text):
    install(shell)
    shell.write({name: text})
    done = shell.driver("m.mzn", "--solver", "toy")
    assert (done.status, f"{name}:2:" in done.err) == (1, True), done.err


def test_any_executable_can_be_named(shell):
    install(shell)
    assert told(shell.mznflat("m.mzn", "--solve", "--fzn-cmd", "a/toy", "-a")) == "-a"


@pytest.mark.parametrize(
    ("rest", "fragment"),
    [
        ("x = 2.5;\n----------", "`2.5`"),
        ("oops\nx = 2;\n----------", "oops"),
        ("x = 2", "middle"),
        ("y = 2;\n----------", "`x`"),
    ],
)
def test_malformed_output_is_located_and_earlier_solutions_stay(shell, rest, fragment):
    done = shell.driver("m.mzn", "--solver", install(shell, f"print({f'x = 1;{chr(10)}----------{chr(10)}{rest}'!r})"))
    assert (done.status, done.out) == (1, "x = 1;\n----------\n")
    assert (fragment in done.err, "<solver output>:3:" in done.err) == (True, True), done.err


def test_gecodes_small_floats_are_read():
    flat = mznflat.compile_string("var 0.0..1.0: f; array[1..2] of var 0.0..1e30: a;")
    [solution] = flat.solutions("f = 1e-05.0;\na = array1d(1..2, [1e+20.0, 10.0]);\n----------\n")
    assert dict(solution) == {"f": 1e-5, "a": [1e20, 10.0]}


def test_standard_error_reaches_the_user(shell):
    solver = install(shell, 'print("careful", file=sys.stderr); print("%%%mzn-stat: nodes=4")')
    assert shell.driver("m.mzn", "--solver", solver).err == "careful\n"
    found = mznflat.compile("m.mzn", solver=solver).solve()
    assert (list(found), found.error_output, found.statistics) == ([], "careful\n", {"nodes": 4})
    assert shell.capsys.readouterr().err == ""


def test_a_crash_keeps_the_best_solution(shell):
    script = 'for x in (1, 2): print(f"x = {x}; mzn_objective = {x};\\n----------")\nos.kill(os.getpid(), 9)'
    done = shell.driver("o.mzn", "--solver", install(shell, script, stdFlags=["-a"]), "--error-msg", "failed")
    assert (done.status, done.out, done.err) == (1, "x = 2;\n----------\nfailed\n", "error: Toy failed, on signal 9\n")


def test_a_malformed_improvement_leaves_the_one_before(shell):
    script = 'for x in (1, 2, "?"): print(f"x = {x}; mzn_objective = 2;\\n----------")'
    done = shell.driver("o.mzn", "--solver", install(shell, script, stdFlags=["-a"]), "-o", "out", "--json-stream")
    assert json.loads(shell.read("out"))["output"] == {"dzn": "x = 2;\n"}
    assert [message["location"]["firstLine"] for message in done.messages] == [5]


def test_an_interrupted_solver_has_the_last_word(shell):
    found = mznflat.compile("o.mzn", solver=install(shell, PATIENT)).solve(time_limit=1500)
    assert ([solution.objective for solution in found], found.status) == ([2], "satisfied")


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM], ids=["SIGINT", "SIGTERM"])
def test_stopping_the_command_prints_the_best_solution(shell, stop):
    flags = ["--solve", "--solver", install(shell, PATIENT), "--cleanup-time-limit", "20000"]
    with start_mznflat(shell.folder, "o.mzn", *flags) as command:
        assert command.stdout.readline() == "% ready\n"
        command.send_signal(stop)
        assert (command.communicate(), command.returncode) == (("x = 2;\n----------\n", ""), 130)


def test_ctrl_c_in_python_gives_the_best_solution_first(shell):
    script = PATIENT.replace('print("% ready")', "time.sleep(0.3); os.kill(os.getppid(), signal.SIGINT)")
    program = """import mznflat, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    for solution in mznflat.compile("o.mzn", solver=sys.argv[1]).solve(): print(solution.objective)
except KeyboardInterrupt: print("interrupted")"""
    done = subprocess.run([sys.executable, "-c", program, install(shell, script)], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("2\ninterrupted\n", "")


def test_a_driver_that_nobody_reads_still_ends_when_told_to(shell):
    script = 'import signal; signal.signal(2, signal.SIG_IGN)\nwhile True: print("% " + "x" * 9000)'
    arguments = ["m.mzn", "--solver", install(shell, script), "--cleanup-time-limit", "1"]
    with subprocess.Popen([install_driver(shell.folder), *arguments], stdout=subprocess.PIPE) as command:
        command.stdout.readline()
        command.terminate()
        assert command.wait(timeout=30) == 130


def test_chuffed_keeps_its_best_solution_when_interrupted(chuffed):
    ruler = """include "globals.mzn"; array[1..13] of var 0..200: m; constraint strictly_increasing(m);
        constraint all_different([m[j] - m[i] | i, j in 1..13 where i < j]);
        solve :: int_search(m, input_order, indomain_min) minimize m[13];"""
    found = mznflat.compile_string(ruler, solver="chuffed").solve()
    threading.Timer(1, found.interrupt).start()
    assert (len(list(found)), found.status) == (1, "satisfied")
