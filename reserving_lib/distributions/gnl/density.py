"""The density and tail probabilities of Y = N(0, v) + G₁/α − G₂/β, with gammas of shape ρ.

At ρ = 1 there is a closed form. Otherwise the moment generating function e^K is inverted:

    f(y) = 1/(2πi) ∫ exp(K(s) − sy) ds,      P(Y > y) = 1/(2πi) ∫ exp(K(s) − sy) / s ds.

Along the imaginary axis this is Fourier's formula, whose waves cancel to rounding noise in the
tails. Cauchy's theorem lets the path move. Ours crosses the real axis at the saddle point, where
K′(s) = y and the integrand is about as small as the answer. It then leans to the side on which
e^(−sy) decays, so that few nodes are needed even when ρ and v are small.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from reserving_lib.data.arrays import Floats

# The integrand decays on paths that lean by 0 to π/4. Half way, the trapezoid rule has an error
# of about exp(−2π · lean / step), which is 1e-12.
_LEAN, _STEP = math.pi / 8, 0.09
_NODES_AT_ONCE, _POINTS_AT_ONCE = 24, 2048


class Parts(NamedTuple):
    """The distribution of Y, in units in which its variance is near 1."""

    v: float
    alpha: float
    beta: float
    rho: float

    @property
    def mean(self) -> float:
        """E[Y]."""
        return self.rho * (1 / self.alpha - 1 / self.beta)

    def mirrored(self) -> "Parts":
        """The distribution of −Y."""
        return Parts(self.v, self.beta, self.alpha, self.rho)


def log_density_and_cdf(y: Floats, law: Parts) -> tuple[Floats, Floats]:
    """log f(y) and log P(Y ≤ y), for a flat array of finite points."""
    if law.rho == 1:
        return _normal_laplace(y, law)
    level, (density, tail) = invert(y, law, lambda s, _: [1.0, 1 / s])
    # A path to the left of the pole at 0 gives −P(Y ≤ y) in place of P(Y > y).
    log_tail = np.minimum(level + np.log(np.abs(tail)), -1e-300)
    log_rest = np.where(log_tail < -1, np.log1p(-np.exp(np.minimum(log_tail, -1))),
                        np.log(-np.expm1(log_tail)))  # fmt: skip
    return level + np.log(density), np.where(y < law.mean, log_tail, log_rest)


def lower_quantile(q: Floats, law: Parts) -> Floats:
    """The y with P(Y ≤ y) = q ≤ 1/2: Newton's method on log P, kept inside a bracket."""
    v, alpha, beta, rho = law
    t, target, width = min(beta / 2, 1.0), np.log(q), math.sqrt(v)
    K = v * t**2 / 2 - rho * (math.log1p(t / alpha) + math.log1p(-t / beta))
    # Chernoff's bound lies below the quantile, and the mean plus one deviation above the median.
    low, high = (target - K) / t, np.full(len(q), law.mean + 1.001)
    y = np.clip(law.mean + special.ndtri(q), low, high)
    todo = np.arange(len(q))
    for _ in range(200):
        at = y[todo]
        log_f, log_F = log_density_and_cdf(at, law)
        gap = log_F - target[todo]
        low[todo], high[todo] = np.where(gap < 0, at, low[todo]), np.where(gap < 0, high[todo], at)
        newton = at - gap * np.exp(np.minimum(log_F - log_f, 300))
        # Halving on this scale soon finds a spike at 0, which is as narrow as the normal part.
        middle = width * np.sinh(np.arcsinh(np.array([low[todo], high[todo]]) / width).mean(axis=0))
        done = (np.abs(gap) < 1e-9) | (np.abs(newton - at) <= 1e-15 * np.abs(at))
        y[todo] = np.where(done | ((low[todo] < newton) & (newton < high[todo])), newton, middle)
        if not (todo := todo[~done]).size:
            break
    return y


def invert(y: Floats, law: Parts, factors: Callable[..., Sequence[Any]]) -> tuple[Floats, Floats]:
    """1/(2πi) ∫ g exp(K(s) − sy) ds for each g in `factors(s, K(s))`, as exp(level) × integrals."""
    if len(y) > _POINTS_AT_ONCE:
        pieces = [invert(part, law, factors) for part in np.array_split(y, 2)]
        return np.hstack([piece[0] for piece in pieces]), np.hstack([piece[1] for piece in pieces])
    v, _, _, rho = law
    c, a, b, level = _saddle(y, law)
    # So far out that y − vc is lost to rounding, take the value that it has at the exact saddle.
    drift = np.where(level < -1e9, rho / a - rho / b, y - v * c)
    curvature = v + rho / a**2 + rho / b**2
    scale = 1.5 * np.minimum.reduce([a, b, np.abs(c), curvature**-0.5])
    lean = np.where(drift < 0, -1, 1) * math.sin(_LEAN)

    sums = np.zeros((len(factors(c[:0], c[:0])), len(y)))
    todo, u = np.arange(len(y)), _STEP * (np.arange(_NODES_AT_ONCE)[:, None] + 0.5)
    while todo.size:
        # The upper half of a hyperbola s = c + z(u). The lower half adds the complex conjugate.
        z = scale[todo] * (lean[todo] * (np.cosh(u) - 1) + 1j * math.cos(_LEAN) * np.sinh(u))
        dz = scale[todo] * (lean[todo] * np.sinh(u) + 1j * math.cos(_LEAN) * np.cosh(u))
        gammas = log1p(-z / a[todo]) + log1p(z / b[todo])
        s, exponent = c[todo] + z, z * (v * z / 2 - drift[todo]) - rho * gammas
        terms = np.exp(exponent) * dz
        for row, g in zip(sums, factors(s, level[todo] + exponent + s * y[todo]), strict=True):
            row[todo] += (g * terms).imag.sum(axis=0)
        todo = todo[np.abs(terms[-1]) > 1e-15 * scale[todo]]
        u = u + _STEP * _NODES_AT_ONCE
    return level, sums * _STEP / math.pi


def log1p(z: Any) -> Any:
    """log(1 + z) for complex z. NumPy's loses the digits of a small z, which ρ then multiplies."""
    x, y = np.real(z), np.imag(z)
    return np.log1p(np.maximum(x * (2 + x) + y * y, -1 + 1e-16)) / 2 + 1j * np.arctan2(y, 1 + x)


def _saddle(y: Floats, law: Parts) -> tuple[Floats, Floats, Floats, Floats]:
    """The c with K′(c) = y, held clear of the pole at 0; then α − c, β + c and K(c) − cy."""
    v, alpha, beta, rho = law
    side = np.where(y < law.mean, -1.0, 1.0)
    near, far = np.where(side > 0, alpha, beta), np.where(side > 0, beta, alpha)
    # With |c| = near · expit(w), the distance to the nearer singularity keeps all its digits.
    w, step = special.logit(np.minimum(0.5, 1 / near)), 256.0
    for _ in range(34):
        step /= 2
        odds = np.exp(w + step)
        gap = near / (1 + odds)
        size = gap * odds
        w += step * (v * size + rho / gap - rho / (far + size) < side * y)
    size, gap = near * special.expit(w), near * special.expit(-w)
    level = size * (v * size / 2 - side * y) + rho * (np.logaddexp(0, w) - np.log1p(size / far))
    a, b = np.where(side > 0, [gap, far + size], [far + size, gap])
    return side * size, a, b, level


def _normal_laplace(y: Floats, law: Parts) -> tuple[Floats, Floats]:
    """f = αβ/(α+β) · (A + B) and F = Φ(z) − (βA − αB)/(α+β), in logarithms.

    Here z = y/σ, A = φ(z) R(ασ − z), B = φ(z) R(βσ + z), and R is Mills' ratio.
    """
    v, alpha, beta, _ = law
    sigma = math.sqrt(v)
    z, up, down = y / sigma, beta / (alpha + beta), alpha / (alpha + beta)
    A, B = _log_phi_mills(z, alpha * sigma), _log_phi_mills(-z, beta * sigma)
    normal = special.log_ndtr(z)
    kept = down - up * np.expm1(np.minimum(A - normal, 0))
    log_cdf = np.logaddexp(normal + np.log(kept), math.log(down) + B)
    return math.log(alpha * up) + np.logaddexp(A, B), np.minimum(log_cdf, 0)


def _log_phi_mills(z: Floats, k: float) -> Floats:
    """log(φ(z) R(k − z)). Each of the two forms is used where it cannot overflow."""
    scaled = np.log(special.erfcx(np.maximum(k - z, 0) / math.sqrt(2)) / 2) - z**2 / 2
    return np.where(z < k, scaled, k * (k / 2 - z) + special.log_ndtr(z - k))
