"""The fraction that a float stands for, and arithmetic on fractions.

The standard `fractions` module takes longer to import than a small model takes to compile.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.values.exact_floats import ExactFloat

# A fraction is much shorter than a decimal if its denominator, squared, is this many times less than the decimal's.
SHORTER_BY: Final = 100
MOST_READINGS_KEPT: Final = 65536


class Rational:
    """A fraction in lowest terms, with a positive denominator."""

    def __init__(self, numerator: int, denominator: int) -> None:
        factor = 1 if denominator == 1 else math.gcd(numerator, denominator) * (1 if denominator > 0 else -1)
        self.numerator: Final = numerator // factor
        self.denominator: Final = denominator // factor

    def plus(self, other: Rational) -> Rational:
        numerator = self.numerator * other.denominator + other.numerator * self.denominator
        return Rational(numerator, self.denominator * other.denominator)

    def times(self, other: Rational) -> Rational:
        return Rational(self.numerator * other.numerator, self.denominator * other.denominator)

    def over(self, other: Rational) -> Rational:
        return Rational(self.numerator * other.denominator, self.denominator * other.numerator)

    def negated(self) -> Rational:
        return Rational(-self.numerator, self.denominator)

    def nearest_float(self) -> float:
        try:
            # Compiled code would divide two floats, and so round three times.
            numerator: Any = self.numerator
            nearest: float = numerator / self.denominator
            return nearest
        except OverflowError:
            return math.inf if self.numerator > 0 else -math.inf


_READINGS: Final[dict[float, Rational]] = {}


def stands_for_itself(value: float) -> bool:
    """Whether a float is a whole number, or a short binary fraction such as 2.75."""
    size = abs(value)
    return (size * 1024.0) % 1.0 == 0.0 if size < 2.0**30 else size < 2.0**63 and size % 1.0 == 0.0


def rational_of(value: Any) -> Rational:
    """The fraction that a finite number stands for: 1/10 for 0.1, and 1/3 for 0.3333333333333333.

    A float always stands for a fraction that rounds to it, so floats and their fractions are in the same order.
    """
    if isinstance(value, Rational):
        return value
    if isinstance(value, (int, ExactFloat)):
        return Rational(value.numerator, value.denominator)
    known = _READINGS.get(value)
    if known is None:
        if len(_READINGS) > MOST_READINGS_KEPT:
            _READINGS.clear()
        known = _READINGS[value] = _read(value)
    return known


def _read(value: float) -> Rational:
    """The decimal that a float prints as, or a much shorter fraction that rounds to it."""
    top, bottom = value.as_integer_ratio()
    if stands_for_itself(value):
        return Rational(top, bottom)
    digits, _, exponent = repr(value).partition("e")
    whole, _, after_point = digits.partition(".")
    places = len(after_point) - int(exponent or "0")
    scale: int = 10 ** abs(places)
    decimal = Rational(int(whole + after_point) * (1 if places > 0 else scale), scale if places > 0 else 1)
    # The convergents of its continued fraction.
    numerator, denominator, last_numerator, last_denominator = 1, 0, 0, 1
    while bottom:
        quotient = top // bottom
        top, bottom = bottom, top - quotient * bottom
        numerator, last_numerator = quotient * numerator + last_numerator, numerator
        denominator, last_denominator = quotient * denominator + last_denominator, denominator
        if SHORTER_BY * denominator * denominator >= decimal.denominator:
            break
        convergent = Rational(numerator, denominator)
        if convergent.nearest_float() == value:
            return convergent
    return decimal


def float_for(fraction: Rational) -> Any:
    """A float that stands for exactly this fraction, or an infinite one if it is too large."""
    nearest = fraction.nearest_float()
    if math.isinf(nearest):
        return nearest
    read = rational_of(nearest)
    if read.numerator == fraction.numerator and read.denominator == fraction.denominator:
        return nearest
    exact = ExactFloat(nearest)
    exact.numerator, exact.denominator = fraction.numerator, fraction.denominator
    return exact


def loosened(bound: float, upwards: bool) -> float:
    """A bound that holds both for a float and for the fraction that it stands for, whichever of them it is read as."""
    if math.isinf(bound) or stands_for_itself(bound):
        return bound
    return math.nextafter(bound, math.inf if upwards else -math.inf)


def round_rational(fraction: Rational, rounding: str) -> int:
    """`rounding` is floor, ceil or round, which takes a half away from zero."""
    numerator, denominator = fraction.numerator, fraction.denominator
    if rounding == "round":
        magnitude = (2 * abs(numerator) + denominator) // (2 * denominator)
        return magnitude if numerator >= 0 else -magnitude
    return numerator // denominator if rounding == "floor" else -(-numerator // denominator)
