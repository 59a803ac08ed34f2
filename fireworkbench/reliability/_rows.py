"""A table of named random variables, and seeded blocks of samples from it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import InputError
from fireworkbench.reliability._distribution import Constant, Distribution, as_distribution
from fireworkbench.reliability._variables import Variables


@dataclass(frozen=True, init=False)
class RandomVariable:
    """One row of a table of variables. Code uses its `name`, and a reader sees its `label`.

    A plain number as `distribution` becomes a `Constant`. `source` says where the model of the
    variable comes from, or that it is unconfirmed.
    """

    name: str
    label: str
    unit: str
    distribution: Distribution
    source: str = ""

    def __init__(
        self, name: str, label: str, unit: str, distribution: Any, source: str = ""
    ) -> None:
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "label", label)
        object.__setattr__(self, "unit", unit)
        object.__setattr__(self, "distribution", as_distribution(distribution, name))
        object.__setattr__(self, "source", source)

    @property
    def mean(self) -> float:
        return self.distribution.mean

    @property
    def is_random(self) -> bool:
        """False for a constant."""
        return not isinstance(self.distribution, Constant)


def variables_of(rows: Iterable[RandomVariable]) -> Variables:
    """The rows as independent `Variables`, for a `Problem`."""
    distributions: dict[str, Distribution] = {}
    for row in rows:
        if row.name in distributions:
            message = f"Two variables are named {row.name!r}. Give each one its own name."
            raise InputError(message, "variables")
        distributions[row.name] = row.distribution
    return Variables(distributions)


def sample_block(rows: Sequence[RandomVariable], size: int, *key: int) -> dict[str, Array]:
    """`size` independent values of each row, by name.

    The values depend only on the `key`, such as (seed, number of the block), so a block is the
    same on any machine and in any order. A constant uses up random numbers too: making one row
    constant leaves the samples of the other rows as they were.
    """
    distributions = variables_of(rows)
    u = np.random.default_rng(list(key)).standard_normal((len(rows), size))
    return {name: distributions[name].from_standard(u[i]) for i, name in enumerate(distributions)}
