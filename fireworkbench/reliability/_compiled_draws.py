"""NumPy's own random numbers, drawn in compiled loops at three times the speed.

The generator is Doty-Humphrey's SFC64, and the normal and exponential numbers come from Marsaglia
and Tsang's ziggurat with NumPy's tables, so a seed gives what it gives in NumPy. The exponential
function and the logarithm are series that the compiler can turn into vector instructions. They
agree with NumPy's to the last digit or two.
"""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numba.np.random import _constants as ziggurat

from fireworkbench._checks import Array
from fireworkbench._jit import cached_njit
from fireworkbench.reliability._distribution import Distribution
from fireworkbench.reliability._families import Gumbel, Lognormal, Normal

State = tuple[Any, Any, Any, Any]  # the four 64-bit words of SFC64

_kernel = cached_njit(nogil=True, error_model="numpy")
_series = cached_njit(nogil=True, error_model="numpy", fastmath={"contract"})
_word = np.uint64

_LN2_HIGH, _LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10  # their sum is ln 2
_ROUNDER = 1.5 * 2.0**52  # adding it rounds to a whole number, which is left in the lowest bits
_ONE, _ROOT_HALF, _TWO_TO_52 = np.array([1, math.sqrt(0.5), 2.0**52]).view(np.uint64)
_FRACTION = _word(2**52 - 1)
_SIGNED_WIDTHS = np.concatenate([ziggurat.wi_double, -ziggurat.wi_double])  # bit 8 is the sign
_EXP_TERMS = tuple(1 / math.factorial(power) for power in range(13, -1, -1))
_ATANH_TERMS = tuple(1 / power for power in range(19, 0, -2))


@_kernel
def _next_word(state: State) -> tuple[Any, State]:
    a, b, c, count = state
    word = a + b + count
    turned = (c << _word(24)) | (c >> _word(40))
    return word, (b ^ (b >> _word(11)), c + (c << _word(3)), turned + word, count + _word(1))


@_kernel
def _next_uniform(state: State) -> tuple[float, State]:
    word, state = _next_word(state)
    return np.int64(word >> _word(11)) * 2.0**-53, state


@_kernel
def _normal_tail(state: State) -> tuple[float, State]:
    """A normal number beyond the ziggurat's lowest layer, by Marsaglia's method."""
    while True:
        first, state = _next_uniform(state)
        second, state = _next_uniform(state)
        beyond = -ziggurat.ziggurat_nor_inv_r * math.log1p(-first)
        if -2 * math.log1p(-second) > beyond * beyond:
            return ziggurat.ziggurat_nor_r + beyond, state


@_kernel
def _fill_normal(words: Any, values: Array, mean: float, sd: float) -> None:
    state, filled, count = (words[0], words[1], words[2], words[3]), _word(0), _word(values.size)
    while filled < count:
        # The usual case has a loop of its own with no calls, so that it stays in registers.
        while filled < count:
            word, state = _next_word(state)
            layer, size = word & _word(255), (word >> _word(9)) & _FRACTION
            x = np.int64(size) * _SIGNED_WIDTHS[word & _word(511)]
            if size >= ziggurat.ki_double[layer]:  # outside the layer's rectangle
                break
            values[filled] = mean + sd * x
            filled += _word(1)
        if filled == count:
            break
        if layer == 0:
            x, state = _normal_tail(state)
            x, accepted = -x if (size >> _word(8)) & _word(1) else x, True
        else:
            share, state = _next_uniform(state)
            low, high = ziggurat.fi_double[layer], ziggurat.fi_double[layer - _word(1)]
            accepted = (high - low) * share + low < math.exp(-0.5 * x * x)
        values[filled] = mean + sd * x
        filled += _word(accepted)
    words[0], words[1], words[2], words[3] = state


@_kernel
def _fill_exponential(words: Any, values: Array) -> None:
    state, filled, count = (words[0], words[1], words[2], words[3]), _word(0), _word(values.size)
    while filled < count:
        while filled < count:
            word, state = _next_word(state)
            layer, size = (word >> _word(3)) & _word(255), word >> _word(11)
            values[filled] = np.int64(size) * ziggurat.we_double[layer]
            if size >= ziggurat.ke_double[layer]:
                break
            filled += _word(1)
        if filled == count:
            break
        share, state = _next_uniform(state)
        if layer == 0:
            values[filled], accepted = ziggurat.ziggurat_exp_r - math.log1p(-share), True
        else:
            low, high = ziggurat.fe_double[layer], ziggurat.fe_double[layer - _word(1)]
            accepted = (high - low) * share + low < math.exp(-values[filled])
        filled += _word(accepted)
    words[0], words[1], words[2], words[3] = state


@_series
def _polynomial(terms: tuple[float, ...], x: float) -> float:
    """An even number of terms, the highest first. Odd and even powers are summed side by side."""
    odd, even = terms[0], terms[1]
    for i in range(2, len(terms), 2):
        odd, even = odd * (x * x) + terms[i], even * (x * x) + terms[i + 1]
    return odd * x + even


@_series
def _exp_in_place(values: Array) -> None:
    """exp x = 2^k exp r, with k whole and |r| ≤ ½ ln 2. It needs |x| < 700."""
    for i in range(values.size):
        rounded = values[i] * (1 / math.log(2)) + _ROUNDER
        k = rounded - _ROUNDER
        r = values[i] - k * _LN2_HIGH - k * _LN2_LOW
        power_of_two = _word((np.float64(rounded).view(np.uint64) << _word(52)) + _ONE)
        values[i] = _polynomial(_EXP_TERMS, r) * power_of_two.view(np.float64)


@_series
def _gumbel_in_place(values: Array, mode: float, scale: float) -> None:
    """mode − scale ln x, where x = 2^k m with √½ ≤ m < √2, and ln m = 2 atanh((m − 1)/(m + 1))."""
    for i in range(values.size):
        bits = np.float64(values[i]).view(np.uint64) + (_ONE - _ROOT_HALF)
        k = _word((bits >> _word(52)) | _TWO_TO_52).view(np.float64) - (2.0**52 + 1023)
        m = _word((bits & _FRACTION) + _ROOT_HALF).view(np.float64)
        s = (m - 1) / (m + 1)
        values[i] = mode - scale * (k * math.log(2) + 2 * s * _polynomial(_ATANH_TERMS, s * s))


def draw(
    marginals: Mapping[str, Distribution], generator: np.random.Generator, samples: int
) -> dict[str, Array]:
    """What each marginal's `_draw` gives in turn. The generator must be a new SFC64."""
    state: Any = generator.bit_generator.state
    x = {}
    for name, marginal in marginals.items():
        values = _compiled(marginal, state["state"]["state"], samples)
        if values is None:
            generator.bit_generator.state = state
            values = marginal._draw(generator, samples)
            state = generator.bit_generator.state
        x[name] = values
    return x


def _compiled(marginal: Distribution, words: Any, samples: int) -> Array | None:
    """The samples, or None for a distribution that has no compiled loop."""
    values = np.empty(samples)
    if type(marginal) is Normal:
        _fill_normal(words, values, marginal.mean, marginal.sd)
    elif type(marginal) is Lognormal and abs(marginal._mu) + 15 * marginal._sigma < 700:
        _fill_normal(words, values, marginal._mu, marginal._sigma)
        _exp_in_place(values)
    elif type(marginal) is Gumbel:
        _fill_exponential(words, values)
        _gumbel_in_place(values, marginal._mode, marginal._scale)
    elif type(marginal)._draw is Distribution._draw:
        _fill_normal(words, values, 0.0, 1.0)
        return marginal.from_standard(values)
    else:
        return None
    return values
