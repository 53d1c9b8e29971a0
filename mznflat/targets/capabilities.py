"""What a target's solver can take."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.values.numbers import LARGEST_NARROW

# Whether a finished model fits a 32-bit solver.
NARROW: Final = "narrow"
WIDE: Final = "wide"
# The kinds of the errors that refuse a model which another solver would take: for its integers, and for its floats.
TOO_WIDE: Final = "integer limit error"
NO_FLOATS: Final = "float support error"
# How far Chuffed, and Gecode, let a `var int` go. A solver that is not known is taken to have one of the two.
CHUFFED_RANGE: Final = 500_000_000
UNKNOWN_RANGES: Final = [CHUFFED_RANGE, LARGEST_NARROW]
# The kinds of target, each of which has its own tuple in passes/sequence.py.
GENERAL: Final = "general"
PROPAGATING: Final = "propagating"
LEARNING: Final = "learning"
LINEAR: Final = "linear"
# The default of `--strict-gap`: ten times what MIP solvers let a row be off by.
STRICT_GAP: Final = 1e-5


class Capabilities:
    """A solver's traits, given by name. The defaults are those of standard FlatZinc. A limit of zero is no limit."""

    def __init__(self, **traits: Any) -> None:
        self._given: Final = dict(traits)
        take = traits.pop
        # What messages call it.
        self.solver: Final[str] = take("solver", "")
        self.passes: Final[str] = take("passes", GENERAL)
        self.floats: Final[bool] = take("floats", True)
        self.sets: Final[bool] = take("sets", True)
        self.remainder: Final[bool] = take("remainder", True)
        # Whether `int_div` and `int_mod` are known to be right for a dividend of either sign.
        self.signed_division: Final[bool] = take("signed_division", False)
        # Whether `float_times` is right where a factor can be zero, and `float_sinh` and its kin are there.
        self.float_products: Final[bool] = take("float_products", True)
        self.hyperbolic_functions: Final[bool] = take("hyperbolic_functions", True)
        self.half_reification: Final[bool] = take("half_reification", False)
        # Whether it takes only linear constraints.
        self.linear: Final[bool] = take("linear", False)
        # Whether it takes out a column that an equation gives, if that column's bounds are too wide to matter.
        self.substitutes_columns: Final[bool] = take("substitutes_columns", False)
        # The prefix of its `array_int_maximum` and `array_int_minimum`, or None if it lacks them.
        self.array_extremum: Final[str | None] = take("array_extremum", None)
        # The names of its own constraints that tuning may post.
        self.table: Final[str] = take("table", "")
        self.all_different: Final[str] = take("all_different", "")
        # Those that make an array all different, by name and number of arguments, each with that array's position.
        self.distinct_arguments: Final[dict[tuple[str, int], int]] = take("distinct_arguments", {})
        self.has_parity: Final[bool] = take("has_parity", False)
        # Whether it learns clauses, for which tuning chooses other forms.
        self.learns: Final[bool] = take("learns", False)
        # The limit of a 32-bit solver's integers.
        self.largest_integer: Final[int] = take("largest_integer", 0)
        # The limit of a 64-bit solver's variables and sums, if it keeps some bits to itself.
        self.largest_wide: Final[int] = take("largest_wide", 0)
        # Whether the file is for any 32-bit solver, so that the limits of Chuffed alone are no error.
        self.portable: Final[bool] = take("portable", False)
        # Whether it is for any 64-bit solver, so that a 32-bit one must not run its integers without bounds.
        self.assumes_64_bits: Final[bool] = take("assumes_64_bits", False)
        # How far from zero the solver lets a `var int` go. Of an unknown solver, the least that any is known to.
        self.unbounded_range: Final[int] = take("unbounded_range", 0)
        # Whether a sum that can pass 32 bits has to start with zeros; see passes/legalise/pad_wide_sums.py.
        self.pads_wide_sums: Final[bool] = take("pads_wide_sums", False)
        # Whether a search that halves a domain adds its two bounds in 32 bits.
        self.halving_overflows: Final[bool] = take("halving_overflows", False)
        # How far a product is right where an operand can have either sign, and whether one whose factors can pass
        # 32 bits needs clauses; see passes/legalise/guard_products.py.
        self.largest_signed_product: Final[int] = take("largest_signed_product", 0)
        self.guards_products: Final[bool] = take("guards_products", False)
        # How far from zero a variable with few values may lie.
        self.largest_small_domain: Final[int] = take("largest_small_domain", 0)
        # Whether it takes ±500,000,000 for "no bound", as Chuffed does; see passes/legalise/replace_range_ends.py.
        self.has_range_ends: Final[bool] = take("has_range_ends", False)
        # Whether it has `int_lt` and its forms, `array_bool_or` and `bool_clause_reif`, which MiniZinc avoids.
        self.less_than: Final[bool] = take("less_than", True)
        self.disjunctions: Final[bool] = take("disjunctions", True)
        self.reified_clauses: Final[bool] = take("reified_clauses", True)
        # Whether it is known to have sets and floats, so that fixed ones can stay in the FlatZinc.
        self.every_type: Final[bool] = take("every_type", False)
        # The annotations that it has for the solve item, each with its number of arguments. Empty if it ignores others.
        self.searches: Final[dict[str, int]] = take("searches", {})
        self.variable_choices: Final[frozenset[str]] = frozenset(take("variable_choices", ()))
        self.value_choices: Final[frozenset[str]] = frozenset(take("value_choices", ()))
        # Choices that it lacks, each with the nearest one that it has.
        self.nearest_choices: Final[dict[str, str]] = take("nearest_choices", {})
        # The most values from least to greatest that a variable may have for `indomain_median`.
        self.widest_for_median: Final[int] = take("widest_for_median", 0)
        # Its constraints that go wrong when one variable is passed twice.
        self.without_repeats: Final[frozenset[str]] = frozenset(take("without_repeats", ()))
        # Those that go wrong when a variable's domain has, or gets, a hole.
        self.without_holes: Final[frozenset[str]] = frozenset(take("without_holes", ()))
        # Those that go wrong with `:: domain`, each with the most numbers that its arguments may span to keep it.
        self.widest_for_domain: Final[dict[str, int]] = take("widest_for_domain", {})
        # Whether `:: domain` on an equation or a product makes it try all combinations of values.
        self.enumerates_for_domain: Final[bool] = take("enumerates_for_domain", False)
        if traits:
            raise TypeError(f"there is no trait {', '.join(traits)}")

    def but(self, **changes: Any) -> Capabilities:
        """A copy with some traits changed."""
        return Capabilities(**{**self._given, **changes})


def is_range_end(value: object) -> bool:
    """Whether it is a number that Chuffed cannot take where a variable could stand."""
    return isinstance(value, int) and abs(value) == CHUFFED_RANGE
