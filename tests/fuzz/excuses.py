"""When the compiler may refuse a valid model, or claim nothing about it. The checker has to see the reason itself."""

import re

from tests.fuzz.operations import OPERATIONS
from tests.fuzz.tree import walk

LARGEST_32, LARGEST_64 = 2_147_483_646, 2**63 - 1
# Chuffed numbers two literals for each value of a small domain.
LARGEST_NUMBERED = 1_000_000_000
# CP-SAT's sums have 63 bits, and the sizes of all its domains together 64.
SAFE_FOR_CPSAT = 2**59
# The limits of docs/linear.md. A big-M is at most a few times the model's own numbers.
PROVED_BY_HIGHS, TAKEN_BY_HIGHS = 10**6 // 4, 10**15 // 4
NAMES_32_BITS = re.compile("32.bit|2,147,483")
NAMES_64_BITS = re.compile("overflow|64.bit")
FLOAT_OPERATIONS = {each.template for each in OPERATIONS if each.family in ("float", "inexact", "infinity", "real")}


def has_unbounded_variable(model):
    return any(
        node.op == "confined"
        or (node.op in ("equated", "let equated") and node.data.type != "bool" and node.data.domain is None)
        for node in walk(model)
    )


def has_float_variable(model):
    """A float expression over integers may become one too."""
    return any(node.op in FLOAT_OPERATIONS for node in walk(model))


def has_free_variable_in_a_function(model):
    return any(node.op == "let free" for item in model.args if item.op == "function" for node in walk(item))


def passes_limit(sample, message):
    """Whether the model has numbers as wide as a message about 32 bits says."""
    return sample.largest > (LARGEST_NUMBERED if f"{LARGEST_NUMBERED:,}" in message else LARGEST_32)


def is_too_wide_for_chuffed(warnings, sample):
    """The default target warns of small domains so far out that Chuffed crashes, and Gecode is right."""
    return any(f"{LARGEST_NUMBERED:,}" in each.text and passes_limit(sample, each.text) for each in warnings)


def excuse_for_refusal(message, sample, setting, target):
    """The name of the reason why this error is acceptable, or None."""
    text = message.text
    # These two come from a solver, which may know the variable's name but not its line.
    if target.name == "highs" and "10^15" in text and sample.largest > TAKEN_BY_HIGHS:
        return "refused: too large for HiGHS"
    is_too_wide_for_cpsat = "overflow" in text and "CP-SAT" in text and sample.largest > SAFE_FOR_CPSAT
    if is_too_wide_for_cpsat and (message.is_located or target.name == "std"):
        return "refused: overflow in CP-SAT"
    if not message.is_located:
        return None
    if NAMES_64_BITS.search(text) and sample.largest > LARGEST_64:
        return "refused: 64-bit overflow"
    if target.is_32_bit and setting.bits == 32 and NAMES_32_BITS.search(text) and passes_limit(sample, text):
        return "refused: past 32 bits"
    if target.is_linear and re.search("bound|finit", text) and sample.lacks_bounds:
        return "refused: a variable without bounds"
    return sample.own_excuse(text, target)


def excuse_in_tree(message, model, answer, target):
    # A declaration that is plainly undefined may be reported as the modeller's mistake.
    if not answer.shown and re.search("is outside|is undefined|division by zero|no negative power", message):
        return "refused: undefined, and there is no solution"
    if re.search("free|negat|mixed|without a definition", message) and has_free_variable_in_a_function(model):
        return "refused: a free variable under negation"
    if re.search("bound|finit", message) and has_unbounded_variable(model):
        return "refused: a variable without bounds"
    # A `let` with a fixed body is fixed, so its constraints on variables cannot decide a fixed condition.
    if "whether it is defined depends on variables" in message:
        return "refused: a fixed value that depends on variables"
    if "infinit" in message and any("infinity" in node.op for node in walk(model)):
        return "refused: infinity"
    if not target.has_floats and "float" in message and has_unbounded_variable(model):
        return "refused: floats over a variable without bounds"
    if target.is_linear and re.search("(float variables|of a variable) cannot be made linear", message):
        return "refused: not linear in floats"
    return None


def excuse_for_silence(sample, target):
    """The name of the reason why a search that has ended may claim nothing, or None."""
    if sample.range_may_matter:
        return "withheld: a variable without bounds"
    if target.is_linear and sample.has_floats:
        return "withheld: floats in a linear model"
    if target.name == "highs" and sample.largest > PROVED_BY_HIGHS:
        return "withheld: numbers too large for HiGHS to prove anything"
    return None
