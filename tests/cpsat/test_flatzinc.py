"""`fzn-cpsat` on FlatZinc that another compiler may have written."""

import random
import subprocess
import sys

import pytest

import mznflat
from tests.support.flatzinc import solve as evaluator
from tests.support.flatzinc_predicates import PREDICATES

pytestmark = pytest.mark.usefixtures("cpsat")

COMMAND = [sys.executable, "-c", "from mznflat.cli.launcher import fzn_cpsat; fzn_cpsat()"]
WITHOUT_FLOATS = [key for key, each in PREDICATES.items() if "float" not in " ".join([key[0], *each.parameters])]


def random_call(name, parameters, seed):
    """Constants, holes, both signs, and now and then one variable in two places."""
    chance, declared = random.Random(f"{name} {seed}"), {}

    def values(low, high):
        return "{" + ",".join(map(str, sorted(chance.sample(range(low, high + 1), chance.randint(2, 3))))) + "}"

    def scalar(type):
        kind = type.removeprefix("var ")
        constants = {"int": str(chance.randint(-2, 3)), "bool": chance.choice(["true", "false"])}
        if kind == type or chance.random() < 0.15:
            return constants.get(kind, values(-1, 2))
        earlier = [each for each, (other, _) in declared.items() if other == kind]
        if earlier and (chance.random() < 0.15 or len(earlier) > 2):
            return chance.choice(earlier)
        domains = {"int": chance.choice(["-3..3", "0..4", values(-3, 3)]), "bool": "bool"}
        declared[f"v{len(declared)}"] = kind, domains.get(kind, f"set of {values(-1, 2)}")
        return f"v{len(declared) - 1}"

    size = chance.randint(1, 3)
    arguments = [
        f"[{','.join(scalar(type[:-2]) for _ in range(size))}]" if type.endswith("[]") else scalar(type)
        for type in parameters
    ]
    lines = [f"var {domain}: {each} :: output_var;\n" for each, (_, domain) in declared.items()]
    return f"{''.join(lines)}constraint {name}({','.join(arguments)});\nsolve satisfy;\n"


def answers(printed):
    """Sets are spelled alike."""
    for low in range(-1, 3):
        for high in range(low, 3):
            printed = printed.replace(f"= {low}..{high};", "= {" + ",".join(map(str, range(low, high + 1))) + "};")
    *blocks, status = printed.replace(", ", ",").split("----------\n")
    return sorted(sorted(block.splitlines()) for block in blocks), status


@pytest.mark.parametrize("key", WITHOUT_FLOATS, ids=lambda key: f"{key[0]}-{key[1]}")
def test_a_standard_predicate_has_its_meaning(key, cpsat):
    for seed in range(4):
        flatzinc = random_call(key[0], PREDICATES[key].parameters, seed)
        assert answers(cpsat(flatzinc)) == answers(evaluator(flatzinc)), flatzinc


def test_the_command_reads_names_aliases_and_annotations_from_standard_input():
    flatzinc = """% from elsewhere
        predicate fzn_all_different_int(array [int] of var int: x);
        array [1..2] of int: X_INTRODUCED_9_ = [1,-1]; set of int: odd = {1,3,5};
        var 1..5: a; var 1..5: b :: var_is_introduced; var int: c :: output_var :: is_defined_var;
        var 2..9: alias :: output_var = a; var set of 1..3: s :: output_var;
        array [1..4] of var int: grid :: output_array([0..1,1..2]) = [a,b,7,c];
        constraint fzn_all_different_int([a,b]) :: domain :: mzn_constraint_name("a; b");
        constraint int_lin_le(X_INTRODUCED_9_,[a,b],0); constraint set_in(grid[1],odd);
        constraint int_times(a,b,c) :: defines_var(c); constraint set_in(a,s); constraint set_card(s,1);
        solve :: restart_luby(50) :: int_search(grid,dom_w_deg,indomain_random,complete) minimize c;"""
    done = subprocess.run([*COMMAND, "-"], input=flatzinc, capture_output=True, text=True)
    printed = "c = 12;\nalias = 3;\ns = {3};\ngrid = array2d(0..1, 1..2, [3, 4, 7, 12]);\n----------\n==========\n"
    assert (done.returncode, done.stdout, done.stderr) == (0, printed, "")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("constraint gecode_circuit(0,[x]);", "no constraint `gecode_circuit`"),
        ("constraint int_lin_le([1,2],[x],3);", "not the arguments that `int_lin_le` takes"),
        ("constraint int_le(x);", "not the arguments that `int_le` takes"),
        ("constraint bool_clause([x],[]);", "bool_clause|refuses this constraint"),
        ("constraint int_le(x,y);", "`y` is not declared"),
        ("var 0.0..1.0: f;", "no float variables"),
        ("var set of int: s;", "which values `s` may hold"),
        (f"constraint int_lin_le([{2**62}],[x],0);", "overflow"),
    ],
)
def test_other_flatzinc_is_refused_at_its_line(line, message, cpsat):
    with pytest.raises(mznflat.CompileError, match=message) as refusal:
        cpsat(f"var 1..3: x :: output_var;\n{line}\nsolve satisfy;\n")
    assert refusal.value.diagnostics[0].line == 2


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [(["absent.fzn"], 1, "absent.fzn"), (["-q", "m.fzn"], 2, "does not take -q"), (["-n", "x"], 2, "whole number")],
)
def test_wrong_use_of_the_command(words, status, message, tmp_path):
    done = subprocess.run([*COMMAND, *words], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, message in done.stderr, "Traceback" in done.stderr) == (status, True, False)


@pytest.mark.parametrize(
    ("domain", "positions"),
    [("-2..2", [1, 2]), ("299..305", [299, 300]), ("{0,7,250,301}", [7, 250]), ("301..303", [])],
)
def test_a_narrow_look_up_keeps_its_position_within_the_array(domain, positions, cpsat):
    flatzinc = f"""var {domain}: x :: output_var; var 0..999: y :: output_var;
        constraint array_int_element(x, {[2 * at for at in range(1, 301)]}, y); solve satisfy;"""
    assert answers(cpsat(flatzinc))[0] == sorted([f"x = {at};", f"y = {2 * at};"] for at in positions)
