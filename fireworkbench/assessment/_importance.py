"""Adaptive importance sampling of a member's resistance.

This is the improved cross-entropy method of Papaioannou, Geyer and Straub, "Improved cross
entropy-based importance sampling with a flexible mixture model". Each round moves the sampling
density towards failure. The answer comes from a last, independent sample.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtr

from fireworkbench._checks import Array
from fireworkbench.assessment._load_effect import LoadEffect
from fireworkbench.reliability import Mixture, generator_for

# From points u[sample, variable] in standard space to ln R[sample, time].
LogResistance = Callable[[Array], Array]

_MOST_ROUNDS = 8
_EFFECTIVE_SHARE = 0.08  # of a round: a fit rests on at least this many equally weighted samples
_SMOOTHINGS = np.r_[np.geomspace(1, 30, 20), np.geomspace(50, 1e13, 45)]
_LIKELIEST = 4
_WIDE = 1.5  # the standard deviation of the part that looks for other ways to fail
_TWO_MODES = 2.0  # a variance above this, along any line, is taken for two ways to fail


@dataclass(frozen=True, eq=False)
class ImportanceSample:
    """Points `u[sample, variable]`, their likelihood ratios and `log_resistance[sample, time]`."""

    u: Array
    weights: Array
    log_resistance: Array


def effective_size(weights: Array) -> float:
    """The number of equally weighted samples that would be as good as these."""
    top = weights.max()
    return float((weights / top).sum() ** 2 / np.square(weights / top).sum()) if top > 0 else 0.0


def rarer_side(weights: Array, index: Array) -> int:
    """1 if failure is rarer than survival, and −1 if not. The rarer one is the one to sample."""
    return 1 if weights @ ndtr(-index) < weights.sum() / 2 else -1


def _failure_weights(weights: Array, index: Array, least: float) -> tuple[Array, bool]:
    """Weights that favour failure as strongly as `least` effective samples allow.

    `index` is each sample's β. The flag says whether the weights are those of failure itself.
    """
    for smoothing in _SMOOTHINGS:
        logarithm = log_ndtr(-index / smoothing)
        smoothed = weights * np.exp(logarithm - logarithm.max())
        if effective_size(smoothed) >= least:
            break
    return smoothed, smoothing == 1


def _fit(u: Array, weights: Array) -> Mixture:
    """One normal density at the weighted mean, or two if the points lie in two groups."""
    shares = weights / weights.sum()
    centre = shares @ u
    variances, axes = np.linalg.eigh((u - centre).T * shares @ (u - centre))
    if variances[-1] < _TWO_MODES:
        return Mixture.of(centre[None])
    offset = np.sqrt(variances[-1] - 1) * axes[:, -1]
    return Mixture.of(np.array([centre - offset, centre + offset])).fitted(u, weights, move=True)


def _defensive(dimension: int) -> Mixture:
    """The true density, which keeps the weights bounded, and a wider one."""
    return Mixture.of(np.zeros((2, dimension)), np.array([0.55, 0.45]), np.array([1, _WIDE]))


def importance_sample(
    log_resistance: LogResistance,
    effect: LoadEffect,
    dimension: int,
    checked: int,
    *,
    round_size: int,
    size: int,
    key: tuple[int, ...],
) -> ImportanceSample:
    """A sample that serves failure at the time `checked` best, and the other times fairly well."""
    generator = generator_for(*key)
    density = _defensive(dimension)
    used: Mixture | None = None
    u, index = np.empty((0, dimension)), None
    for rounds in range(1, _MOST_ROUNDS + 1):
        drawn = density.draw(generator, round_size)
        found = effect.index(log_resistance(drawn))
        u, index = np.vstack([u, drawn]), found if index is None else np.vstack([index, found])
        used = density if used is None else used.joined(density, 1 / rounds)
        weights, least = used.weights(u), _EFFECTIVE_SHARE * round_size
        rare = rarer_side(weights, index[:, checked]) * index[:, checked]
        failing, arrived = _failure_weights(weights, rare, least)
        others = {0, checked // 2, 3 * checked // 4, index.shape[1] - 1} - {checked}
        centres = [
            np.average(u, axis=0, weights=_failure_weights(weights, index[:, time], least)[0])
            for time in sorted(others)
        ]
        density = _fit(u, failing)
        if not arrived:
            # Smoothing can hide a way to fail that only a few samples have met, so go to them too.
            likeliest = np.argsort(np.log(weights) + log_ndtr(-rare))[-_LIKELIEST:]
            density = density.joined(Mixture.of(u[likeliest]), 0.3)
        density = density.joined(Mixture.of(np.array(centres)), 0.2)
        density = density.joined(_defensive(dimension), 0.25)
        if arrived:
            break
    u = density.draw(generator, size)
    return ImportanceSample(u, density.weights(u), log_resistance(u))
