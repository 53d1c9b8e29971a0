"""What a target's solver can take."""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.values.numbers import LARGEST_NARROW

# Whether a finished model fits a 32-bit solver.
NARROW: Final = "narrow"
WIDE: Final = "wide"
# The kind of the error that refuses a model for integers which a 64-bit solver would take.
TOO_WIDE: Final = "integer limit error"
# How far Chuffed, and Gecode, let a `var int` go. A solver that is not known is taken to have one of the two.
CHUFFED_RANGE: Final = 500_000_000
UNKNOWN_RANGES: Final = [CHUFFED_RANGE, LARGEST_NARROW]
# The kinds of target, each of which has its own tuple in passes/sequence.py.
GENERAL: Final = "general"
PROPAGATING: Final = "propagating"
LEARNING: Final = "learning"
LINEAR: Final = "linear"
# Ten times what MIP solvers let a row be off by.
STRICT_GAP: Final = 1e-5


class Capabilities:
    """The defaults are those of standard FlatZinc. A limit of zero is no limit."""

    def __init__(self, solver: str = "") -> None:
        self.solver = solver
        self.passes = GENERAL
        self.floats = True
        self.sets = True
        self.remainder = True
        # Whether `int_div` and `int_mod` are known to be right for a dividend of either sign.
        self.signed_division = False
        # Whether `float_times` is right where a factor can be zero, and `float_sinh` and its kin are there.
        self.float_products = True
        self.hyperbolic_functions = True
        self.half_reification = False
        # Whether it takes only linear constraints, and then by how much two floats have to differ to be unequal.
        self.linear = False
        self.strict_gap = STRICT_GAP
        # Whether it takes out a column that an equation gives, if that column's bounds are too wide to matter.
        self.substitutes_columns = False
        self.array_extremum: str | None = None
        # Its table constraint, and whether it learns clauses, for which the presolve passes choose other forms.
        self.table = ""
        self.all_different = ""
        self.has_parity = False
        self.learns = False
        self.largest_integer = 0
        # Whether a sum that can pass 32 bits has to start with zeros; see passes/legalise/pad_wide_sums.py.
        self.pads_wide_sums = False
        # How far a product is right where an operand can have either sign, and whether one whose factors can pass
        # 32 bits needs clauses; see passes/legalise/guard_products.py.
        self.largest_signed_product = 0
        self.guards_products = False
        # For a 64-bit solver that keeps some bits to itself: the limit of its variables and sums.
        self.largest_wide = 0
        # How far from zero a variable with few values may lie.
        self.largest_small_domain = 0
        # Whether it takes ±500,000,000 for "no bound", as Chuffed does; see passes/legalise/replace_range_ends.py.
        self.has_range_ends = False
        # Whether the file is for any 32-bit solver, so that the limits of Chuffed alone are no error.
        self.portable = False
        # How far from zero the solver lets a `var int` go. Of an unknown solver, the least that any is known to.
        self.unbounded_range = 0
        # Whether it has `int_lt` and its forms, `array_bool_or` and `bool_clause_reif`, which MiniZinc avoids.
        self.less_than = True
        self.disjunctions = True
        self.reified_clauses = True
        # Whether it is known to have sets and floats, so that fixed ones can stay in the FlatZinc.
        self.every_type = False
        # If it minds others: the annotations that it has for the solve item, each with its number of arguments.
        self.searches: dict[str, int] = {}
        self.variable_choices: frozenset[str] = frozenset()
        self.value_choices: frozenset[str] = frozenset()
        # Choices that it lacks, each with the nearest one that it has.
        self.nearest_choices: dict[str, str] = {}
        # The most values from least to greatest that a variable may have for `indomain_median`.
        self.widest_for_median = 0
        # Its constraints that go wrong when one variable is passed twice.
        self.without_repeats: frozenset[str] = frozenset()
        # Those that go wrong when a variable's domain has, or gets, a hole.
        self.without_holes: frozenset[str] = frozenset()
        # Those that go wrong with `:: domain`, each with the most numbers that its arguments may span to keep it.
        self.widest_for_domain: dict[str, int] = {}
        # Whether `:: domain` on an equation or a product makes it try all combinations of values.
        self.enumerates_for_domain = False


def is_range_end(value: object) -> bool:
    """Whether it is a number that Chuffed cannot take where a variable could stand."""
    return isinstance(value, int) and abs(value) == CHUFFED_RANGE
