"""Bonus-malus scales (chapter 13).

A driver makes k claims in a year with probability p_k, which is Poisson with frequency θ. M is the
transition matrix, q_t the distribution of the driver's class L after t years, and b_j the premium
of class j. Classes count from 0 here, and lie along the last axis.

`p` has a row for each frequency: the probabilities of 0, 1, … claims, the last "or more". `moves`
stacks the matrices T_0, T_1, … of the rules, in one sparse array. In a portfolio the frequency Θ
has the mean m and the variance a. `shares` is then P(L = j), and `claims` is E[Θ; L = j].
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse, special

from reserving_lib.data.arrays import Floats, Integers
from reserving_lib.rating.bonus_malus import elimination


def claim_probabilities(frequencies: Floats, width: int) -> Floats:
    """p_k = exp(−θ) θ^k / k! for k from 0 to width − 2, and then the probability of more."""
    k, theta = np.arange(width - 1), frequencies[:, None]
    exact = np.exp(special.xlogy(k, theta) - theta - special.gammaln(k + 1))
    more = special.gammainc(width - 1, theta) if width > 1 else np.ones_like(theta)
    return np.hstack([exact, more])


def moves_of(class_after: Integers) -> sparse.csr_array:
    """T_k[i, j] = 1 if k claims lead from class i to class j, and 0 otherwise."""
    targets = class_after.T.ravel()
    shape = (len(targets), len(class_after))
    return sparse.csr_array((np.ones(len(targets)), (np.arange(len(targets)), targets)), shape)


def transition_matrices(p: Floats, moves: sparse.csr_array) -> Floats:
    """M = Σ p_k T_k, for each frequency."""
    n = moves.shape[1]
    return (p @ moves.reshape((p.shape[1], n * n))).reshape(-1, n, n)


def yearly_laws(p: Floats, moves: sparse.csr_array, start: int) -> Iterator[Floats]:
    """q_(t+1) = q_t M = Σ p_k q_t T_k, year after year, from a q_0 that is 1 in class `start`."""
    q = np.zeros((moves.shape[1], len(p)), p.dtype)  # a column for each frequency
    q[start] = 1
    arrivals = moves.T.tocsr()
    while True:
        yield q.T
        by_claims = p.T[:, None, :] * q  # p_k q_t, for each k
        q = arrivals @ by_claims.reshape(moves.shape[0], len(p))


def stationary_laws(p: Floats, moves: sparse.csr_array) -> Floats:
    """The q with q M = q and Σ q_j = 1, for a chain that has only one."""
    parts = elimination.batches(p, classes=moves.shape[1])
    return np.vstack([elimination.solve(transition_matrices(part, moves)) for part in parts])


def total_variation(q_t: Floats, q: Floats) -> float:
    """d_t = ½ Σ |q_tj − q_j|: how far year t is from the long run, at one frequency."""
    return float(np.abs(q_t - q).sum() / 2)


def mean_premium(q: Floats, b: Floats) -> Floats:
    """P = Σ q_j b_j."""
    return q @ b


def variation(q: Floats, b: Floats) -> Floats:
    """cv = √(Σ q_j (b_j − P)²) / P = √(Σ q_j (b_j / P − 1)²)."""
    relative = b / mean_premium(q, b)[..., None]
    return np.sqrt(np.sum(q * (relative - 1) ** 2, axis=-1))


def claim_slopes(p: Floats) -> Floats:
    """dp_k/dθ = p_(k−1) − p_k. The last entry, "or more", gains and never loses."""
    exact = p[:, :-1]
    return np.pad(exact, [(0, 0), (1, 0)]) - np.pad(exact, [(0, 0), (0, 1)])


def elasticity(P: Floats, dP: Floats, dlog_theta: float) -> Floats:
    """ε = d log P / d log θ = dP / (P d log θ): the Loimaranta efficiency."""
    return dP / (dlog_theta * P)


def french_bonus(coefficient: int) -> int:
    """⌊0.95 × coefficient⌋, in hundredths, after a year with no claim."""
    return coefficient * 95 // 100


def french_malus(coefficient: int, full: int, shared: int) -> int:
    """⌊1.25^full × 1.125^shared × coefficient⌋, after claims with full and with shared blame."""
    # Whole numbers throughout, since a float just under a hundredth would be rounded away.
    return coefficient * 10**full * 9**shared // 8 ** (full + shared)


def shares_and_claims(theta: Floats, pi: Floats, q: Floats) -> Floats:
    """P(L = j) = Σ π(θ) q_j(θ) and E[Θ; L = j] = Σ π(θ) θ q_j(θ), summed over the θ of a prior."""
    return np.tensordot(np.array([pi, pi * theta]), q, axes=1)


def relativities(shares: Floats, claims: Floats) -> Floats:
    """R_j = E[Θ | L = j] = E[Θ; L = j] / P(L = j), and 0 for an empty class."""
    return claims / np.where(shares > 0, shares, 1)


def balanced_premiums(shares: Floats, claims: Floats, b: Floats) -> Floats:
    """b_j m / E b_L: the premiums, rescaled so that they collect the expected claims."""
    return b / mean_premium(shares, b)[..., None] * claims.sum(axis=-1, keepdims=True)


def variance_of_bayes(probabilities: Floats, premiums: Floats, m: float) -> float:
    """var B = Σ_N P(N) (B_N − m)²: the part of a that the Bayes premium explains."""
    return float(probabilities @ (premiums - m) ** 2)


def variance_between_classes(shares: Floats, claims: Floats) -> Floats:
    """var R_L = Σ P(L = j) (R_j − m)²: the part of a that the relativities explain."""
    m = claims.sum(axis=-1, keepdims=True)
    return np.sum(shares * (relativities(shares, claims) - m) ** 2, axis=-1)


def mispricing(shares: Floats, claims: Floats, b: Floats) -> Floats:
    """Σ P(L = j) (b_j m / E b_L − R_j)²: the scale's own premiums explain so much less."""
    gaps = balanced_premiums(shares, claims, b) - relativities(shares, claims)
    return np.sum(shares * gaps**2, axis=-1)
