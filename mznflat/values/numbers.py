"""64-bit integer arithmetic as MiniZinc defines it."""

from __future__ import annotations

import math
from mznflat.base.lean import Callable, Final

from mznflat.base.diagnostics import Fault, Undefined

LEAST: Final = -9223372036854775808
GREATEST: Final = 9223372036854775807
# `infinity` is the first integer that is past the 64-bit range with either sign.
INFINITY: Final = 9223372036854775809
MINUS_INFINITY: Final = -9223372036854775809
# Compiled code compares integers within this range without allocating.
SMALL: Final = 4611686018427387903
# Written once, since most numbers in a model are small. The index is the number plus 1024.
SMALL_NUMBERS: Final = [str(number) for number in range(-1024, 1024)]
# Gecode and Chuffed read no integer beyond this.
LARGEST_NARROW: Final = 2147483646
# Within this, the sum or difference of two numbers is still narrow.
HALF_NARROW: Final = 1073741822
# Chuffed numbers the literals of a small domain from twice its least value and the count of earlier ones, in 32 bits.
LARGEST_NUMBERED: Final = 1000000000


def checked(value: int) -> int:
    if -SMALL <= value <= SMALL or LEAST <= value <= GREATEST:
        return value
    raise Fault("integer overflow: the result does not fit in 64 bits")


def lower_bound(bound: int) -> int:
    """A computed bound is exact or absent; one that leaves no 64-bit value is an overflow."""
    return bound if -SMALL <= bound <= SMALL else MINUS_INFINITY if bound < LEAST else checked(bound)


def upper_bound(bound: int) -> int:
    return bound if -SMALL <= bound <= SMALL else INFINITY if bound > GREATEST else checked(bound)


def overflows(value: int) -> bool:
    return not -SMALL <= value <= SMALL and not LEAST <= value <= GREATEST


def is_infinite(value: int) -> bool:
    return not -SMALL <= value <= SMALL and (value >= INFINITY or value <= MINUS_INFINITY)


def is_wide(value: int) -> bool:
    """Whether it is past what 32-bit solvers read."""
    return not -LARGEST_NARROW <= value <= LARGEST_NARROW


def times(left: int, right: int) -> int:
    """`left * right`; compiled code multiplies negative numbers slowly."""
    if left == 1:
        return right
    if left == -1:
        return -right
    if left < 0:
        return -left * -right if right < 0 else -(-left * right)
    return -(left * -right) if right < 0 else left * right


def divide(dividend: int, divisor: int) -> int:
    """Division that rounds towards zero."""
    if dividend >= 0 and divisor > 0:
        return dividend // divisor
    if divisor == 0:
        raise Undefined("division by zero")
    quotient = abs(dividend) // abs(divisor)
    if (dividend < 0) != (divisor < 0):
        return -quotient
    return quotient if quotient <= SMALL or is_infinite(quotient) else checked(quotient)


def remainder(dividend: int, divisor: int) -> int:
    if dividend >= 0 and divisor > 0:
        return dividend % divisor
    if divisor == 0:
        raise Undefined("division by zero")
    rest = abs(dividend) % abs(divisor)
    return -rest if dividend < 0 else rest


def power(base: int, exponent: int) -> int:
    if base == 1 or base == -1:
        return base if exponent % 2 else 1
    if exponent < 0:
        if base == 0:
            raise Undefined("zero has no negative power")
        return 0
    if base == 0:
        return 0 if exponent else 1
    result = 1
    for _ in range(min(exponent, 64)):
        result = checked(result * base)
    return result


def to_float(value: int) -> float:
    if is_infinite(value):
        return math.inf if value > 0 else -math.inf
    return float(value)


def floor(value: float) -> int:
    if math.isinf(value):
        return INFINITY if value > 0 else MINUS_INFINITY
    return checked(math.floor(value))


def ceil(value: float) -> int:
    return -floor(-value)


def round_away_from_zero(value: float) -> int:
    whole = floor(abs(value))
    magnitude = whole + 1 if not math.isinf(value) and abs(value) - whole >= 0.5 else whole
    return magnitude if value >= 0 else -magnitude


ROUNDINGS: Final[dict[str, Callable[[float], int]]] = {"floor": floor, "ceil": ceil, "round": round_away_from_zero}


def show_int(value: int) -> str:
    if is_infinite(value):
        return "infinity" if value > 0 else "-infinity"
    return str(value)


def show_float(value: float) -> str:
    """Sixteen significant digits, as solutions are printed."""
    if math.isinf(value):
        return "infinity" if value > 0 else "-infinity"
    text = format(value, ".16g")
    return text if "." in text or "e" in text else text + ".0"


def show_float_exactly(value: float) -> str:
    """As many digits as it takes to read the same float back."""
    return show_float(value) if math.isinf(value) else repr(value)
