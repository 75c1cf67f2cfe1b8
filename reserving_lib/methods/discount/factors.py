"""The discount factors D_t of the future periods: their moments, and draws of them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reserving_lib.data.arrays import Floats, Integers
from reserving_lib.distributions.gnl.distribution import GNL
from reserving_lib.methods.discount import formulas

DEPENDENCE = {
    "one force": "one force for all years",
    "yearly": "a new force each year",
    "independent": "every cell on its own",
}


@dataclass(frozen=True, eq=False)
class FixedFactors:
    """D_t = exp(−Σ_j δ_j τ_tj), where the payment at time t waits τ_tj in year j."""

    times: Floats
    forces: Floats

    @cached_property
    def means(self) -> Floats:
        """The factors themselves."""
        with np.errstate(over="ignore"):
            return np.exp(formulas.log_factors(self.times, self.forces))

    @property
    def covariance(self) -> Floats:
        """Zero."""
        return np.zeros((len(self.times), len(self.times)))

    def draw_logs(self, periods: Integers, size: int, _rng: np.random.Generator) -> Floats:
        """log D for cells in the given periods, the same in every draw."""
        logs = formulas.log_factors(self.times, self.forces)
        return np.broadcast_to(logs[periods], (size, len(periods)))


@dataclass(frozen=True, eq=False)
class RandomFactors:
    """The same, for independent forces δ_j whose cumulant generating function is K."""

    times: Floats
    force: GNL
    dependence: str

    @cached_property
    def waits(self) -> Floats:
        """τ_tj. Unless the force is new each year, the whole wait is a single column."""
        if self.dependence == "yearly":
            return formulas.time_in_each_year(self.times)
        return self.times[:, None]

    @cached_property
    def means(self) -> Floats:
        """E D_t = exp Σ_j K(−τ_tj). Infinite if a wait reaches β."""
        with np.errstate(over="ignore"):
            return np.exp(formulas.log_mean_factors(self.waits, self.force.log_mgf))

    @cached_property
    def covariance(self) -> Floats:
        """cov(D_t, D_s), from E D_t D_s = exp Σ_j K(−τ_tj − τ_sj), if they share their forces."""
        return formulas.factor_covariance(self.waits, self.force.log_mgf)

    def draw_logs(self, periods: Integers, size: int, rng: np.random.Generator) -> Floats:
        """Draws of log D, for cells in the given periods."""
        if self.dependence == "independent":
            return -self.times[periods] * self.force.rvs((size, len(periods)), random_state=rng)
        forces = self.force.rvs((size, self.waits.shape[1]), random_state=rng)
        return -forces @ self.waits[periods].T
