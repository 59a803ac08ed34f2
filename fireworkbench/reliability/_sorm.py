"""The second-order reliability method."""

import math

import numpy as np
from scipy import special

from fireworkbench import _checks
from fireworkbench._checks import Array
from fireworkbench._errors import AnalysisError, InputError
from fireworkbench._notice import Notice
from fireworkbench.reliability._form import new_search, solve
from fireworkbench.reliability._problem import Problem, method
from fireworkbench.reliability._results import FormResult, SormResult


def _curvatures(problem: Problem, first: FormResult, step: float) -> tuple[Array, Array, int]:
    """Principal curvatures and their directions by central differences, and what they cost."""
    alpha = np.array(list(first.alpha.values()))
    tangents = np.linalg.svd(alpha[None])[2][1:]
    i, j = np.triu_indices(len(tangents), 1)
    moves = step * np.vstack([alpha, tangents, tangents[i] + tangents[j]])
    g = problem._single(problem.margin(np.vstack([first.u, first.u + moves, first.u - moves])))
    ahead, behind = g[1:].reshape(2, -1)
    slope = (behind[0] - ahead[0]) / (2 * step)
    if not (np.isfinite(g).all() and slope > 0 and abs(g[0]) < slope * max(0.05, step)):
        raise AnalysisError("SORM needs a smooth limit state through the design point it is given.")
    second = (ahead + behind - 2 * g[0])[1:] / step**2
    pure, mixed = second[: len(tangents)], second[len(tangents) :]
    hessian = np.diag(pure)
    hessian[i, j] = hessian[j, i] = (mixed - pure[i] - pure[j]) / 2
    curvatures, turned = np.linalg.eigh(hessian / slope)
    return curvatures, turned.T @ tangents, len(g)


@method
def sorm(
    problem: Problem, form_result: FormResult | None = None, *, step: float = 0.01
) -> SormResult:
    """FORM corrected for the curvatures κ at its design point.

    Guo and Jeffers, Eqs. 2 and 3: P_f = Φ(−β) Π (1 + ψ κ)^−½ with ψ = φ(β) / Φ(−β). Breitung's
    formula has β for ψ. For β below 0 both are applied to survival, which is then the rare event.
    `step` is that of the differences, in standard space. FORM's evaluations are counted in.
    """
    step = _checks.number("step", step, 1e-6, 2)
    first = form_result
    if first is None:
        first = solve(new_search(problem), np.zeros(problem._dimension))
    if not isinstance(first, FormResult) or tuple(first.alpha) != problem.variables.names:
        message = f"form_result is {first!r:.60}; it must be what form gave for this problem."
        raise InputError(message, "form_result")
    curvatures, directions, evaluations = _curvatures(problem, first, step)
    side, beta = math.copysign(1, first.beta), abs(first.beta)
    psi = math.sqrt(2 / math.pi) / special.erfcx(beta / math.sqrt(2))
    factors = 1 + np.outer([psi, beta], side * curvatures)
    with np.errstate(invalid="ignore", divide="ignore"):
        rare = special.log_ndtr(-beta) - np.log(factors).sum(axis=1) / 2
    if not (rare < 0).all():
        raise AnalysisError(
            "SORM has no value: the limit state bends towards the origin too sharply (curvature "
            f"{(side * curvatures).min():.3g} at β = {first.beta:.3g}). Use estimate or sampling."
        )
    notices = list(first.notices)
    if abs(rare[0] - special.log_ndtr(-beta)) > math.log(4) or factors.min(initial=1) < 0.2:
        text = "The limit state is too curved for SORM to be sure. Check it by sampling."
        notices.append(Notice(text, "sorm.too_curved"))
    pf, breitung = np.exp(rare) if side > 0 else -np.expm1(rare)
    return SormResult(
        method="SORM",
        pf=float(pf),
        beta=float(-side * special.ndtri_exp(rare[0])),
        evaluations=first.evaluations + evaluations,
        notices=tuple(notices),
        pf_breitung=float(breitung),
        curvatures=tuple(curvatures.tolist()),
        directions=directions,
        form=first,
    )
