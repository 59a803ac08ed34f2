"""A set of random variables, and its map from independent standard normal ones."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fireworkbench import _checks
from fireworkbench._checks import Array
from fireworkbench._errors import InputError
from fireworkbench.reliability._distribution import Constant, Distribution, as_distribution, floats
from fireworkbench.reliability._labels import labels_of
from fireworkbench.reliability._nataf import cholesky_factor

DESIGNS = ("random", "latin_hypercube", "sobol")
MOST_STORED = 1e8  # numbers, at 8 bytes each


def generator_for(seed: int, *key: int) -> np.random.Generator:
    """Random numbers that depend on the seed and the key alone, wherever they are drawn."""
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=key)))


def _standard_sample(generator: np.random.Generator, n: int, dimension: int, design: str) -> Array:
    if design == "random":
        return generator.standard_normal((dimension, n)).T
    if design == "latin_hypercube":
        # `scipy.stats.qmc` has this too, but takes a second to import.
        strata = generator.permuted(np.tile(np.arange(n), (dimension, 1)), axis=1)
        unit = ((strata + generator.random((dimension, n))) / n).T
    else:
        from scipy.stats import qmc

        unit = qmc.Sobol(dimension, bits=52, rng=generator).random_base2((n - 1).bit_length())[:n]
    return special.ndtri(np.clip(unit, 2.0**-53, 1 - 2.0**-53))


class Variables(Mapping[str, Distribution]):
    """Distributions by name. A number is a constant, and a frozen SciPy distribution works too.

    `correlation` holds the coefficients of the variables themselves, as pairs such as
    `{("R", "S"): 0.5}`, as a matrix over all of them in order, or as a table with their names as
    labels. `names` lists the random variables, in the order of the axes of standard space, and
    `constants` has the values of the others.
    """

    def __init__(self, variables: Mapping[str, Any], correlation: Any = None) -> None:
        if not isinstance(variables, Mapping) or not all(isinstance(n, str) for n in variables):
            wanted = 'distributions by name, such as {"R": Normal(100, cov=0.1)}'
            raise InputError(f"variables is {variables!r:.60}; it must be {wanted}.", "variables")
        self._all = {name: as_distribution(given, name) for name, given in variables.items()}
        self._random = {n: d for n, d in self._all.items() if not isinstance(d, Constant)}
        self.names = tuple(self._random)
        self.constants = {n: d._value for n, d in self._all.items() if isinstance(d, Constant)}
        self._factor = None if correlation is None else cholesky_factor(self._all, correlation)

    def __getitem__(self, name: str) -> Distribution:
        return self._all[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._all)

    def __len__(self) -> int:
        return len(self._all)

    def __repr__(self) -> str:
        return f"Variables({self._all}{'' if self._factor is None else ', correlated'})"

    def to_physical(self, u: ArrayLike) -> dict[str, Array]:
        """The values of all variables at the points `u[..., variable]` of standard space."""
        return self._physical(self._points(u))

    def _physical(self, z: Array) -> dict[str, Array]:
        if self._factor is not None:
            z = z @ self._factor.T
        x = {n: d.from_standard(z[..., i]) for i, (n, d) in enumerate(self._random.items())}
        return self._with_constants(x, z.shape[:-1]) if self.constants else x

    def to_standard(self, values: Mapping[str, ArrayLike]) -> Array:
        """The points `u[..., variable]` at which the random variables have these values."""
        if missing := [name for name in self.names if name not in values]:
            raise InputError(f"values lacks {', '.join(missing)}.", "values")
        columns = (d.to_standard(values[name]) for name, d in self._random.items())
        z = np.stack(np.broadcast_arrays(*columns), axis=-1)
        return z if self._factor is None else z @ np.linalg.inv(self._factor).T

    def sample(self, samples: int, seed: int = 0, design: str = "random") -> dict[str, Array]:
        """Values by name, drawn at "random", as a "latin_hypercube" or as "sobol" points."""
        samples = _checks.whole("samples", samples, 1, MOST_STORED // max(len(self), 1))
        generator = generator_for(_checks.whole("seed", seed))
        return self._draw(generator, samples, _checks.one_of("design", design, DESIGNS))

    def _points(self, u: ArrayLike) -> Array:
        """`u` as an array whose last axis is in the order of `names`."""
        points = floats(u)
        if points.shape[-1:] != (len(self.names),):
            wanted = f"its last axis must run over {', '.join(self.names)}"
            raise InputError(f"u has shape {points.shape}; {wanted}.", "u")
        if points is not u:
            axis = "index" if points.ndim == 1 else "columns"
            if labels := labels_of(u, axis, self.names, "u"):
                return points[..., [labels.index(name) for name in self.names]]
        return points

    def _draw(
        self, generator: np.random.Generator, samples: int, design: str, *, compiled: bool = False
    ) -> dict[str, Array]:
        if self.names and (design != "random" or self._factor is not None):
            return self.to_physical(_standard_sample(generator, samples, len(self.names), design))
        if compiled:
            from fireworkbench.reliability._compiled_draws import draw

            x = draw(self._random, generator, samples)
        else:
            x = {
                name: marginal._draw(generator, samples) for name, marginal in self._random.items()
            }
        return self._with_constants(x, (samples,))

    def _with_constants(self, x: dict[str, Array], shape: tuple[int, ...]) -> dict[str, Array]:
        if len(x) == len(self._all):
            return x
        return {n: x[n] if n in x else np.full(shape, d.mean) for n, d in self._all.items()}
