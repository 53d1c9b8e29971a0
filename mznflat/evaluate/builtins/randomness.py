"""Random numbers, drawn from the run's seed so that the same input gives the same file."""

from __future__ import annotations

import math
from mznflat.base.lean import Any

from mznflat.base.diagnostics import Fault
from mznflat.evaluate.builtins.registry import builtin_family


def _chi_squared(random: Any, freedom: float) -> float:
    sample: float = random.gammavariate(freedom / 2, 2.0)
    return sample


def _poisson(random: Any, mean: float) -> int:
    count = 0
    elapsed = random.expovariate(1.0)
    while elapsed < mean:
        count += 1
        elapsed += random.expovariate(1.0)
    return count


def _uniform(random: Any, low: Any, high: Any) -> Any:
    if low > high:
        raise ValueError("the lower bound is above the upper")
    return random.uniform(low, high) if isinstance(low, float) else random.randint(low, high)


DISTRIBUTIONS: dict[str, Any] = {
    "bernoulli": lambda random, chance: random.random() < chance,
    "binomial": lambda random, trials, chance: sum([random.random() < chance for _ in range(trials)]),
    "cauchy": lambda random, mean, scale: mean + scale * math.tan(math.pi * (random.random() - 0.5)),
    "chisquared": _chi_squared,
    "discrete_distribution": lambda random, weights: random.choices(range(len(weights.items)), weights.items)[0],
    "exponential": lambda random, rate: random.expovariate(rate),
    "fdistribution": lambda random, top, bottom: (
        (_chi_squared(random, top) / top) / (_chi_squared(random, bottom) / bottom)
    ),
    "gamma": lambda random, shape, scale: random.gammavariate(shape, scale),
    "lognormal": lambda random, mean, deviation: random.lognormvariate(mean, deviation),
    "normal": lambda random, mean, deviation: random.normalvariate(mean, deviation),
    "poisson": _poisson,
    "tdistribution": lambda random, freedom: (
        random.normalvariate(0.0, 1.0) / math.sqrt(_chi_squared(random, freedom) / freedom)
    ),
    "uniform": _uniform,
    "weibull": lambda random, shape, scale: random.weibullvariate(scale, shape),
}


@builtin_family({name: name for name in DISTRIBUTIONS})
def draw(name: str, run: Any, arguments: list[Any]) -> Any:
    if run.random is None:
        import random

        run.random = random.Random(run.seed)
    try:
        return DISTRIBUTIONS[name](run.random, *arguments)
    except (ValueError, ZeroDivisionError, OverflowError, IndexError):
        raise Fault(f"{name}: these arguments do not describe a distribution") from None
