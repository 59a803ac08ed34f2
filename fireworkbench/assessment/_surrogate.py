"""A response surface of ln R, for members whose analysis is too slow to run thousands of times.

Heat reaches a point in a section with a delay that grows with its depth. So a fire is described by
its "severities": the highest values so far of its gas temperature, after a few different delays.
The surface is quadratic in these, and in each of the member's own variables. It only chooses
the samples and takes out noise: full analyses decide the answer.
"""

from dataclasses import dataclass

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import collect_notices
from fireworkbench.assessment._scenario import Scenario
from fireworkbench.physics import fires

_DELAYS = np.array([6.0, 20.0, 70.0, 240.0])  # min, as time constants of first-order lags
_NODES = 160
_RIDGE = 2e-4
_CHECKED_WEIGHT = 8.0  # the time at which the target applies counts as this many others


def _severities(scenario: Scenario, u: Array) -> Array:
    """[sample or 1, time, delay], in units of 1000 K."""
    times = scenario.times
    grid = np.union1d(times, np.geomspace(min(0.5, times[-1] / 200), times[-1], _NODES))
    with collect_notices():
        gas = (fires.Gas(scenario.fires(u)).at(grid) - fires.AMBIENT) / 1000  # [node, sample]
    lagged = np.zeros((len(_DELAYS), gas.shape[1]))
    highest = np.zeros((len(times), *lagged.shape))
    so_far = lagged.copy()
    reported = np.searchsorted(times, grid)
    follows = -np.expm1(-np.diff(grid)[:, None, None] / _DELAYS[:, None])  # [step, delay, 1]
    mean_gas = (gas[:-1] + gas[1:]) / 2
    for step in range(len(grid) - 1):
        lagged += follows[step] * (mean_gas[step] - lagged)
        highest[reported[step + 1]] = np.maximum(so_far, lagged, out=so_far)
    return highest.transpose(2, 0, 1)


def _terms(scenario: Scenario, u: Array) -> tuple[Array, Array, Array]:
    """The terms of the fire, the powers of its mean severity, and the member's variables."""
    severities = _severities(scenario, u)
    first, second = np.triu_indices(len(_DELAYS))
    mean = severities.mean(axis=-1, keepdims=True)
    products = severities[..., first] * severities[..., second]
    fire = np.concatenate([np.ones_like(mean), severities, products, mean**3], axis=-1)
    own = u[:, scenario.member_axes] / 10
    return fire, mean ** np.arange(3), np.hstack([own, own**2])


@dataclass(frozen=True, eq=False)
class CapacitySurrogate:
    """Call it with points u[sample, variable] for ln R[sample, time]."""

    scenario: Scenario
    fire_coefficients: Array
    member_coefficients: Array  # [variable, power of the mean severity]
    floor: float
    error: float  # the root mean square of its residuals at the checked time

    @classmethod
    def fitted(cls, scenario: Scenario, u: Array, log_resistance: Array) -> "CapacitySurrogate":
        """The ridge regression of `log_resistance[sample, time]` at the points `u`."""
        # A member that is far weaker than its load has failed, however weak it is.
        floor = min(scenario.effect.log_median - 1, float(np.median(log_resistance[:, 0])) - 2)
        values = np.maximum(log_resistance, floor)
        fire, powers, own = _terms(scenario, u)
        fire = np.broadcast_to(fire, (*values.shape, fire.shape[-1]))
        member = own[:, None, :, None] * powers[:, :, None, :]
        terms = np.concatenate([fire, member.reshape(*values.shape, -1)], axis=-1)
        weights = np.where(values > floor, 1.0, 0.1)
        weights[:, scenario.checked] *= _CHECKED_WEIGHT
        rows, weights = terms.reshape(values.size, -1), weights.ravel()
        penalty = _RIDGE * np.eye(rows.shape[1])
        penalty[0, 0] = 0
        normal = rows.T * weights @ rows + penalty
        coefficients = np.linalg.solve(normal, rows.T * weights @ values.ravel())
        residuals = (np.maximum(terms @ coefficients, floor) - values)[:, scenario.checked]
        count = fire.shape[-1]
        return cls(
            scenario,
            coefficients[:count],
            coefficients[count:].reshape(-1, powers.shape[-1]),
            floor,
            float(np.sqrt(np.mean(residuals**2))),
        )

    def __call__(self, u: Array) -> Array:
        fire, powers, own = _terms(self.scenario, u)
        member = (powers * (own @ self.member_coefficients)[:, None, :]).sum(axis=-1)
        values = np.maximum(fire @ self.fire_coefficients + member, self.floor)
        return np.minimum.accumulate(values, axis=1)
