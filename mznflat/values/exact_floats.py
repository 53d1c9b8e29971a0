"""A float that remembers its fraction. It has a module of its own because mypyc cannot compile a subclass of float."""

from __future__ import annotations


class ExactFloat(float):
    """The fixed value of a `var float` expression, where the nearest float would be read as another fraction.

    Compiled code drops the fraction in a variable that is annotated `float`, so such a value is passed as `Any`.
    """

    __slots__ = ("denominator", "numerator")
    numerator: int
    denominator: int

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, ExactFloat)
            and self.numerator == other.numerator
            and self.denominator == other.denominator
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = float.__hash__
