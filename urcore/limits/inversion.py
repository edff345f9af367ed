"""The limit law of any form in E, A and S: Müller and Elliott's (2001) Lemma 2, inverted."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from urcore.arrays import Array
from urcore.statistics.functionals import ONE

Complex = NDArray[np.complex128]

# On the real line the integrand may oscillate for ever, so we integrate along a ray tilted to the
# side where it dies away. The trapezoid rule in log θ then errs by about exp(-2π·tilt/step).
_TILTS, _STEP = np.array([0.2, -0.2]), 0.04
_NODES = np.exp(np.arange(-20, 24, _STEP) + 1j * _TILTS[:, None])
_NEGLIGIBLE = -32.0  # a logarithm
_FURTHEST = 1e5  # in units of the form's largest weight; the first node cannot resolve more


class Law:
    """The limit of a form when ρ = 1 - γ/T and the initial condition is α.

    ``alpha`` may be an array, and with a ``variance`` it is the mean of a normal α.
    """

    def __init__(
        self,
        form: Array,
        trend: str,
        gamma: float = 0.0,
        alpha: ArrayLike = 0.0,
        variance: float = 0.0,
    ) -> None:
        self._centre, self._unit = float(form[0]), float(np.abs(form[1:]).max())
        standard = (form - self._centre * ONE) / self._unit
        level, slope, curvature = log_characteristic(standard, trend, gamma, _NODES)
        a = np.asarray(alpha, dtype=float)[..., None, None]
        self._log = level + a * slope + a**2 * curvature
        if variance:
            shrink = 1 - 2 * variance * curvature
            self._log += (variance * (slope + 2 * a * curvature) ** 2 / shrink - np.log(shrink)) / 2

    def cdf(self, x: float) -> Array:
        """Gil-Pelaez's (1951) formula, for each α."""
        point = np.clip((x - self._centre) / self._unit, -_FURTHEST, _FURTHEST)
        log = self._log - 1j * _NODES * point
        # Each ray stops where its integrand is least, and the one that errs less is kept.
        size = np.maximum(log.real, _NEGLIGIBLE)
        used = np.arange(_NODES.shape[1]) <= size.argmin(axis=-1)[..., None]
        peak = np.where(used, size, 0).max(axis=-1)
        better = np.maximum(size.min(axis=-1), 4 * peak + _NEGLIGIBLE).argmin(axis=-1)
        used &= (better[..., None] == np.arange(2))[..., None]
        terms = np.zeros(log.shape)
        terms[used] = np.exp(log[used]).imag
        # Before the first node the terms are proportional to θ: a geometric series.
        total = terms.sum(axis=(-2, -1)) + terms[..., 0].sum(axis=-1) / np.expm1(_STEP)
        probability: Array = np.clip(0.5 - (_TILTS[better] + _STEP * total) / np.pi, 0, 1)
        return probability

    def quantile(self, probability: float) -> float:
        """For a single α."""
        offset = solve(lambda x: float(self.cdf(self._centre + self._unit * x)), probability)
        return self._centre + self._unit * offset


def solve(cdf: Callable[[float], float], probability: float) -> float:
    """Where a distribution function reaches a probability."""
    from scipy.optimize import brentq  # slow to import

    reach = np.arcsinh(_FURTHEST)
    root = brentq(lambda u: cdf(np.sinh(u)) - probability, -reach, reach, xtol=1e-12)
    return float(np.sinh(root))


def log_characteristic(
    form: Array, trend: str, gamma: float, theta: Complex
) -> tuple[Complex, Complex, Complex]:
    """Lemma 2: log φ(θ) is c₀ + c₁α + c₂α², and these are c₀, c₁ and c₂.

    Along its last axis θ must leave zero in small steps, which settles the root's branch.
    """
    constant, on_ee, on_aa, on_ea, on_s, on_e, on_a = form
    # E and A in terms of Z = (M(1), ∫M, ∫sM)'; with a trend, S = ∫M² - 3Z₃².
    to_ea = np.array([[1, 0, -3], [0, 1, -1.5]]) if trend == "ct" else np.eye(2)
    size = to_ea.shape[1]
    quadratic = to_ea.T @ np.array([[on_ee, on_ea / 2], [on_ea / 2, on_aa]]) @ to_ea
    quadratic[2:, 2:] -= 3 * on_s
    linear = np.array([on_e, on_a]) @ to_ea
    start = -np.sqrt(gamma / 2) * np.array([1, gamma, 0])[:size]

    z = 1j * theta
    delta = np.sqrt(gamma**2 - 2 * on_s * z)
    excess = -2 * on_s * z / (delta + gamma) if gamma else delta  # δ - γ, without cancellation
    v = covariance(delta)[..., :size, :size]
    h = np.eye(size) - 2 * z[..., None, None] * np.tensordot(v, quadratic, 1)
    h[..., 0] -= excess[..., None] * v[..., 0]
    determinant = np.linalg.det(h)
    log_determinant = np.log(np.abs(determinant)) + 1j * np.unwrap(np.angle(determinant))
    sides = np.column_stack([linear, start])
    solved = np.linalg.solve(h, np.tensordot(v, sides, 1))
    inner = np.einsum("ij,...ik->...jk", sides, solved)
    return (
        z * constant + (z**2 * inner[..., 0, 0] - excess - log_determinant) / 2,
        z * inner[..., 0, 1],
        inner[..., 1, 1] / 2 - gamma / 4,
    )


def covariance(delta: Complex) -> Complex:
    """V(δ), the covariance of Z = (M(1), ∫M, ∫sM)' at γ = δ and α = 0: shape (..., 3, 3)."""
    small = np.abs(delta) < 0.5
    entries = np.empty((*delta.shape, 6), dtype=complex)
    entries[small] = np.vander(delta[small], len(_TAYLOR), increasing=True) @ _TAYLOR
    entries[~small] = _closed_form(delta[~small])
    return entries[..., [[0, 1, 3], [1, 2, 4], [3, 4, 5]]]


def _closed_form(d: Complex) -> Complex:
    """v₁₁, v₁₂, v₂₂, v₁₃, v₂₃ and v₃₃."""
    e = np.exp(-d)
    entries = [
        (1 - e**2) / (2 * d),
        (1 - e) ** 2 / (2 * d**2),
        (2 * d - 3 + 4 * e - e**2) / (2 * d**3),
        (d - 1 + (1 + d) * e**2) / (2 * d**3),
        (d**2 - (1 + d) * (1 - e) ** 2) / (2 * d**4),
        (3 - 3 * d**2 + 2 * d**3 - 3 * (1 + d) ** 2 * e**2) / (6 * d**5),
    ]
    return np.stack(entries, axis=-1)


def _taylor_coefficients(terms: int = 18, points: int = 64, radius: float = 2.0) -> Array:
    """The closed forms cancel near zero, so Cauchy's formula takes their series from a circle."""
    circle = radius * np.exp(2j * np.pi * np.arange(points) / points)
    scaled = np.fft.fft(_closed_form(circle), axis=0)[:terms].real / points
    coefficients: Array = scaled / radius ** np.arange(terms)[:, None]
    return coefficients


_TAYLOR = _taylor_coefficients()
