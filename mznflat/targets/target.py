"""Targets: the library that a solver brings, and what it can take."""

from __future__ import annotations

import os

from mznflat.base.diagnostics import Fault
from mznflat.syntax.library import standard_library
from mznflat.syntax.overlays import BundledOverlay, FolderOverlay, Overlay, entry_files, with_folders
from mznflat.syntax.program import Program
from mznflat.targets.capabilities import CHUFFED_RANGE, LEARNING, LINEAR, PROPAGATING, Capabilities
from mznflat.values.numbers import LARGEST_NARROW, LARGEST_NUMBERED

# Chuffed has a literal for each value of a variable that spans up to this many. `:: domain` needs those literals.
CHUFFED_EAGER_SPAN = 1001
# passes/legalise/state_domains.py may write the first as the second.
LOOK_UPS = ["array_int_element", "array_var_int_element"]
STANDARD_NAMES = ("std", "org.minizinc.mzn-fzn")
IMPLICATIONS = [f"int_{name}_imp" for name in ("eq", "ne", "le", "lin_eq", "lin_ne", "lin_le")]
CHUFFED_ID = "org.chuffed.chuffed"
# In the library of Chuffed 0.13, these lead to crashes or wrong answers, for all arguments or for some.
CHUFFED_FAULTS = [
    f"fzn_{name}"
    for name in "all_different_int all_different_int_imp bounded_dpath connected cost_regular cumulative dag "
    "disjunctive_strict dpath dtree global_cardinality_low_up inverse maximum_arg_bool nvalue regular "
    "seq_precede_chain_int steiner table_int tree value_precede_int distribute count_eq count_eq_par count_geq "
    "count_geq_par count_gt count_gt_par count_leq count_leq_par count_lt count_lt_par".split()
]


class Target:
    def __init__(self, name: str, overlay: Overlay) -> None:
        self.name = name
        self.overlay = overlay
        self.reads_json = False
        # The solver's own library, whose other files a model may include.
        self.folder = ""
        self.capabilities = Capabilities(name)
        # What holds without `--int-bits`, if the solver's own width is unknown. With 0, wide numbers are written.
        self.default_int_bits = 0
        self._read_library()

    def _read_library(self) -> None:
        capabilities, overlay = self.capabilities, self.overlay
        capabilities.half_reification = all(map(overlay.is_native, IMPLICATIONS))
        capabilities.less_than &= not capabilities.half_reification or overlay.is_native("int_lt_imp")
        capabilities.sets &= "nosets.mzn" not in overlay.includes
        for prefix in ("chuffed_", ""):
            if overlay.declares(f"{prefix}array_int_maximum") and overlay.declares(f"{prefix}array_int_minimum"):
                capabilities.array_extremum = prefix
                break

    def attach(self, program: Program) -> None:
        """Give a program this library. An `fzn_` or `redefinitions` file on its include path comes first."""
        folders, overlay = program.search_dirs, self.overlay
        if any(map(entry_files, folders)):
            self.overlay = with_folders(standard_library(), folders, overlay)
            self._read_library()
        program.add_solver_library(self.overlay)

    def assume_int_bits(self, bits: int) -> None:
        """Say how wide the solver's integers are, or 0 for the default. Does nothing if the solver is a known one."""
        capabilities, bits = self.capabilities, bits or self.default_int_bits
        if capabilities.largest_integer or capabilities.largest_wide or capabilities.linear:
            return
        capabilities.unbounded_range = 0 if bits == 64 else CHUFFED_RANGE
        if bits == 32:
            capabilities.portable = capabilities.has_range_ends = capabilities.pads_wide_sums = True
            capabilities.largest_signed_product = CHUFFED_RANGE
            capabilities.largest_integer, capabilities.largest_small_domain = LARGEST_NARROW, LARGEST_NUMBERED

    def keep_to_minizincs_builtins(self) -> None:
        """For a solver that was only ever tried on what MiniZinc writes for its library."""
        capabilities, declares = self.capabilities, self.overlay.declares
        capabilities.less_than &= declares("int_lt") and declares("int_lt_reif")
        capabilities.disjunctions = declares("array_bool_or")
        capabilities.reified_clauses = declares("bool_clause_reif")


def _standard() -> Target:
    target = Target("std", Overlay())
    # Chuffed aborts on `int_mod`.
    target.capabilities.remainder = False
    target.default_int_bits = 32
    target.capabilities.float_products = target.capabilities.hyperbolic_functions = False
    target.capabilities.widest_for_domain = dict.fromkeys(LOOK_UPS, CHUFFED_EAGER_SPAN)
    target.capabilities.enumerates_for_domain = True
    return target


def _gecode() -> Target:
    target = Target("Gecode", BundledOverlay(standard_library(), "gecode"))
    target.capabilities.largest_integer = target.capabilities.unbounded_range = LARGEST_NARROW
    target.capabilities.float_products = target.capabilities.hyperbolic_functions = False
    target.capabilities.every_type = target.capabilities.signed_division = True
    target.capabilities.table, target.capabilities.all_different = "gecode_table_int", "gecode_all_different_int"
    target.capabilities.passes, target.capabilities.has_parity = PROPAGATING, True
    extrema = [f"gecode_{end}_arg_{kind}_offset" for end in ("maximum", "minimum") for kind in ("int", "bool")]
    target.capabilities.without_repeats = frozenset(
        ["gecode_table_int", "gecode_table_bool", "gecode_increasing_bool", "inverse_offsets", *extrema]
    )
    target.capabilities.without_holes = frozenset(["gecode_sort"])
    # With `:: domain`, the counting constraints lose solutions, and all_different makes a node for each value.
    target.capabilities.widest_for_domain = {
        **dict.fromkeys(["gecode_global_cardinality", "gecode_global_cardinality_low_up"], 0),
        "gecode_all_different_int": 1_000_000,
    }
    target.capabilities.enumerates_for_domain = True
    return target


def _chuffed() -> Target:
    target = Target("Chuffed", BundledOverlay(standard_library(), "chuffed"))
    _know_chuffed(target.capabilities)
    target.capabilities.table, target.capabilities.learns = "chuffed_table_int", True
    target.capabilities.passes = LEARNING
    target.capabilities.all_different = "fzn_all_different_int"
    # The Chuffed inside MiniZinc 2.10 fails on a file with `array_bool_or`.
    target.capabilities.disjunctions = False
    return target


def _know_chuffed(capabilities: Capabilities) -> None:
    """What holds with the bundled library, and with Chuffed's own."""
    capabilities.floats = capabilities.sets = capabilities.remainder = False
    capabilities.largest_integer, capabilities.largest_signed_product = LARGEST_NARROW, CHUFFED_RANGE
    capabilities.pads_wide_sums = capabilities.guards_products = capabilities.has_range_ends = True
    capabilities.unbounded_range, capabilities.largest_small_domain = CHUFFED_RANGE, LARGEST_NUMBERED
    own = [f"chuffed_{name}" for name in ("circuit", "subcircuit", "maximum_arg_bool", "cumulative_vars")]
    capabilities.without_repeats = frozenset(["fzn_all_different_int", *own])
    capabilities.widest_for_domain = dict.fromkeys([*LOOK_UPS, "fzn_all_different_int"], CHUFFED_EAGER_SPAN)
    capabilities.widest_for_median = 1000
    capabilities.searches = {
        **dict.fromkeys(["int_search", "bool_search", "priority_search"], 4),
        **dict.fromkeys(["warm_start_int", "warm_start_bool", "restart_geometric"], 2),
        **dict.fromkeys(["seq_search", "warm_start_array", "assume"], 1),
        **dict.fromkeys(["restart_constant", "restart_linear", "restart_luby"], 1),
    }
    capabilities.variable_choices = frozenset(
        "input_order first_fail anti_first_fail smallest largest smallest_largest largest_smallest occurrence "
        "most_constrained max_regret random_order".split()
    )
    capabilities.value_choices = frozenset(
        "indomain indomain_min indomain_max indomain_median indomain_split indomain_reverse_split".split()
    )
    capabilities.nearest_choices = {
        "random": "random_order",
        "indomain_middle": "indomain_median",
        "indomain_random": "indomain_median",
        "indomain_split_random": "indomain_split",
        "indomain_interval": "indomain_split",
        "outdomain_min": "indomain_max",
        "outdomain_max": "indomain_min",
        "outdomain_median": "indomain_split",
        "outdomain_random": "indomain_split",
    }


def _linear(name: str) -> Target:
    target = Target(name, BundledOverlay(standard_library(), "linear"))
    capabilities = target.capabilities
    capabilities.linear, capabilities.array_extremum = True, ""
    capabilities.passes = LINEAR
    capabilities.substitutes_columns = name == "HiGHS"
    capabilities.sets = capabilities.remainder = False
    return target


def _cpsat() -> Target:
    from mznflat.targets.cpsat import know_cpsat

    target = Target("CP-SAT", BundledOverlay(standard_library(), "cpsat"))
    know_cpsat(target.capabilities)
    return target


def _configured(name: str) -> Target:
    from mznflat.targets.configurations import find_configuration

    configuration = find_configuration(name)
    if configuration.bundled:
        return _named(configuration.bundled)
    if not configuration.reads_flatzinc:
        raise Fault(f"{configuration.name} does not read FlatZinc, according to {configuration.path}")
    folder = configuration.library
    if folder and not os.path.isdir(folder):
        raise Fault(f"{configuration.path} names the library {folder}, which is not a folder")
    overlay = Overlay()
    if folder and configuration.id == CHUFFED_ID and configuration.version.split(".")[:2] == ["0", "13"]:
        bundled = BundledOverlay(standard_library(), "chuffed")
        overlay = FolderOverlay(standard_library(), [folder], bundled, CHUFFED_FAULTS)
    elif folder:
        overlay = FolderOverlay(standard_library(), [folder])
    target = Target(configuration.name, overlay)
    target.reads_json, target.folder = configuration.reads_json, folder
    target.keep_to_minizincs_builtins()
    if configuration.id == CHUFFED_ID:
        _know_chuffed(target.capabilities)
    elif configuration.id == "org.gecode.gecode":
        target.capabilities.enumerates_for_domain = True
        target.capabilities.largest_integer = target.capabilities.unbounded_range = LARGEST_NARROW
    return target


def find_target(name: str, int_bits: int = 0) -> Target:
    """`name` is a bundled target, or the id, last part of the id, tag or path of a solver configuration."""
    target = _named(name)
    target.assume_int_bits(int_bits)
    return target


def _named(name: str) -> Target:
    if name in STANDARD_NAMES:
        return _standard()
    if name.lower() == "cpsat":
        return _cpsat()
    if name.lower() == "gecode":
        return _gecode()
    if name.lower() in ("linear", "highs"):
        return _linear("HiGHS" if name.lower() == "highs" else "linear")
    return _chuffed() if name.lower() == "chuffed" else _configured(name)
