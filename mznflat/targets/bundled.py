"""The records of the bundled targets, and the one list of them. A record is built only when it is asked for."""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.base import ON_WINDOWS
from mznflat.targets.capabilities import LEARNING, LINEAR, PROPAGATING, Capabilities
from mznflat.targets.target import CHUFFED_ARITHMETIC, Target
from mznflat.values.numbers import LARGEST_NARROW

STANDARD_NAMES = ("std", "org.minizinc.mzn-fzn")
STANDARD_FLAGS = ["-a", "-f", "-n", "-p", "-r", "-s", "-t"]
GECODE_ID = "org.gecode.gecode"
CHUFFED_ID = "org.chuffed.chuffed"
# Chuffed has a literal for each value of a variable that spans up to this many. `:: domain` needs those literals.
CHUFFED_EAGER_SPAN = 1001
# passes/legalise/state_domains.py may write the first as the second.
LOOK_UPS = ["array_int_element", "array_var_int_element"]


def _standard() -> Target:
    """The default target, which writes only what both Gecode and Chuffed get right."""
    capabilities = Capabilities(
        solver="std",
        remainder=False,  # Chuffed aborts on `int_mod`.
        float_products=False,
        hyperbolic_functions=False,
        widest_for_domain=dict.fromkeys(LOOK_UPS, CHUFFED_EAGER_SPAN),
        enumerates_for_domain=True,
    )
    description = "standard FlatZinc for any solver, with every global inlined"
    return Target(bundled="std", description=description, capabilities=capabilities, default_int_bits=32)


def any_gecode(name: str) -> Capabilities:
    """The traits of Gecode that hold with its own library too."""
    limits = {"largest_integer": LARGEST_NARROW, "unbounded_range": LARGEST_NARROW}
    return Capabilities(solver=name, halving_overflows=True, enumerates_for_domain=True, **limits)


def _gecode() -> Target:
    extrema = [f"gecode_{end}_arg_{kind}_offset" for end in ("maximum", "minimum") for kind in ("int", "bool")]
    tables = ["gecode_table_int", "gecode_table_bool"]
    capabilities = any_gecode("Gecode").but(
        passes=PROPAGATING,
        float_products=False,
        hyperbolic_functions=False,
        every_type=True,
        signed_division=True,
        has_parity=True,
        table="gecode_table_int",
        all_different="gecode_all_different_int",
        distinct_arguments={("gecode_all_different_int", 1): 0, ("gecode_circuit", 2): 1, ("inverse_offsets", 4): 0},
        without_repeats=[*tables, *extrema, "gecode_increasing_bool", "inverse_offsets"],
        without_holes=["gecode_sort"],
        # With `:: domain`, the counting constraints lose solutions, and all_different makes a node for each value.
        widest_for_domain={
            **dict.fromkeys(["gecode_global_cardinality", "gecode_global_cardinality_low_up"], 0),
            "gecode_all_different_int": 1_000_000,
        },
    )
    return _solver("gecode", capabilities, "6.2.0", "cp int float set restart").but(
        alias=GECODE_ID,
        description="Gecode 6.2, with its native globals",
        advice="Gecode is the package `flatzinc` on Debian and Ubuntu, and `gecode` in Homebrew",
        keeps_best=not ON_WINDOWS,
        flags=STANDARD_FLAGS,
        flag_rows=(
            ("-c-d", "Steps between copies of the search state", "int", "8"),
            ("-a-d", "Steps of recomputation after which a copy is added", "int", "2"),
            ("-decay", "How fast failure counts fade", "float", "0.99"),
            ("-node", "Stop after this many nodes", "int", "0"),
            ("-fail", "Stop after this many failures", "int", "0"),
            ("-step", "The least improvement of a float objective", "float", "0"),
            ("-restart", "When to restart", "opt:none:constant:linear:luby:geometric", "none"),
            ("-restart-base", "The growth of geometric restarts", "float", "1.5"),
            ("-restart-scale", "Failures before the first restart", "int", "250"),
            ("-nogoods", "Learn from restarts"),
            ("-nogoods-limit", "How deep to learn", "int", "128"),
        ),
    )


def any_chuffed(name: str) -> Capabilities:
    """The traits of Chuffed that hold with its own library too."""
    own = [f"chuffed_{each}" for each in ("circuit", "subcircuit", "maximum_arg_bool", "cumulative_vars")]
    return Capabilities(
        solver=name,
        floats=False,
        sets=False,
        remainder=False,
        guards_products=True,
        **CHUFFED_ARITHMETIC,
        without_repeats=["fzn_all_different_int", *own],
        widest_for_domain=dict.fromkeys([*LOOK_UPS, "fzn_all_different_int"], CHUFFED_EAGER_SPAN),
        widest_for_median=1000,
        searches={
            **dict.fromkeys(["int_search", "bool_search", "priority_search"], 4),
            **dict.fromkeys(["warm_start_int", "warm_start_bool", "restart_geometric"], 2),
            **dict.fromkeys(["seq_search", "warm_start_array", "assume"], 1),
            **dict.fromkeys(["restart_constant", "restart_linear", "restart_luby"], 1),
        },
        variable_choices="input_order first_fail anti_first_fail smallest largest smallest_largest largest_smallest "
        "occurrence most_constrained max_regret random_order".split(),
        value_choices=["indomain", *(f"indomain_{each}" for each in "min max median split reverse_split".split())],
        nearest_choices={
            "random": "random_order",
            **dict.fromkeys(["indomain_middle", "indomain_random"], "indomain_median"),
            **dict.fromkeys(["indomain_split_random", "indomain_interval"], "indomain_split"),
            **dict.fromkeys(["outdomain_median", "outdomain_random"], "indomain_split"),
            "outdomain_min": "indomain_max",
            "outdomain_max": "indomain_min",
        },
    )


def _chuffed() -> Target:
    circuits = {("chuffed_circuit", 2): 0, ("chuffed_subcircuit", 2): 0}
    capabilities = any_chuffed("Chuffed").but(
        passes=LEARNING,
        learns=True,
        table="chuffed_table_int",
        all_different="fzn_all_different_int",
        distinct_arguments={("fzn_all_different_int", 1): 0, ("inverse_offsets", 4): 0, **circuits},
        disjunctions=False,  # The Chuffed inside MiniZinc 2.10 fails on a file with `array_bool_or`.
    )
    return _solver("chuffed", capabilities, "0.13.0", "cp lcg int").but(
        alias=CHUFFED_ID,
        description="Chuffed 0.13, with its native globals, and sets as Booleans",
        advice="Chuffed comes with the MiniZinc bundle, or is built from the source of the chuffed project",
        noise="WARNING: the --time-out flag has recently been changed."
        "The time-out is now provided in milliseconds instead of seconds\n",
        flags=["-a", "-f", "-n", "-r", "-s", "-t", "-v"],
        flag_rows=(
            ("--vsids", "Search by activity"),
            ("--toggle-vsids", "Alternate between the model's search and activity"),
            ("--switch-to-vsids-after", "Conflicts before searching by activity", "int", "1000000000"),
            ("--restart", "When to restart", "opt:chuffed:none:constant:linear:luby:geometric", "chuffed"),
            ("--restart-base", "The growth of geometric restarts", "float", "1.5"),
            ("--restart-scale", "Conflicts before the first restart", "int", "1000000000"),
            ("--sbps", "Try the values of the best solution first"),
            ("--eager-limit", "The largest domain whose literals are all made at the start", "int", "1000"),
        ),
    )


def _cpsat() -> Target:
    from mznflat.targets.cpsat import CAPABILITIES

    return _solver("cpsat", CAPABILITIES, "9.15", "cp lcg int set cp-sat").but(
        **_from_pip("cpsat", "CP-SAT", "ortools", "mznflat.solving.cpsat.engine"),
        description="OR-Tools' CP-SAT, with its native globals, 64-bit integers, and sets as Booleans",
        flag_rows=[("--params", "Fields of CP-SAT's SatParameters, as `name:value,name:value`", "string", "")],
    )


def _highs() -> Target:
    linear = {"passes": LINEAR, "linear": True, "sets": False, "remainder": False, "array_extremum": ""}
    capabilities = Capabilities(solver="HiGHS", substitutes_columns=True, **linear)
    return _solver("highs", capabilities, "1.16", "mip int float").but(
        **_from_pip("highs", "HiGHS", "highspy", "mznflat.solving.highs.search"),
        alias="org.minizinc.mip.highs",
        description="HiGHS, a MIP solver, on the linear form",
        bundled_library="linear",
        flag_rows=[("--highs-options", "Its own options, as `name=value,name=value`", "string", "")],
    )


def _linear() -> Target:
    """The linear form without what is particular to HiGHS, which still solves it."""
    highs, description = _highs(), "only linear constraints, for any MIP solver"
    capabilities = highs.capabilities.but(solver="linear", substitutes_columns=False)
    return highs.but(bundled="linear", description=description, capabilities=capabilities)


def _solver(key: str, capabilities: Capabilities, version: str, tags: str) -> Target:
    """A record whose id, library and command are named after `key`."""
    named = {"bundled": key, "id": f"org.mznflat.{key}", "bundled_library": key, "executable": [f"fzn-{key}"]}
    return Target(name=capabilities.solver, capabilities=capabilities, version=version, tags=tags.split(), **named)


def _from_pip(extra: str, name: str, package: str, module: str) -> dict[str, Any]:
    """The fields of a solver that runs in this process."""
    advice = f'{name} comes with `pip install {package}`, or with the extra: `pip install ".[{extra}]"`'
    flags = [*STANDARD_FLAGS, "-i", "-v"]
    return {"package": package, "module": module, "advice": advice, "flags": flags, "keeps_best": True}


# In the order in which `--solve` prefers them.
SOLVERS = {"gecode": _gecode, "chuffed": _chuffed, "cpsat": _cpsat, "highs": _highs}
# With the forms that are for many solvers.
TARGETS = {"std": _standard, "linear": _linear, **SOLVERS}


def bundled() -> list[Target]:
    return [build() for build in SOLVERS.values()]


def bundled_target(name: str) -> Target | None:
    build = TARGETS.get("std" if name in STANDARD_NAMES else name.lower())
    return None if build is None else build()
