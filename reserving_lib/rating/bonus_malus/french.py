"""The French coefficient, made a Markov chain by putting what its rules remember in the state."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse, stats

from reserving_lib.data import arguments
from reserving_lib.data.errors import DataError
from reserving_lib.rating.bonus_malus import formulas
from reserving_lib.rating.bonus_malus.scale import BonusMalus

FLOOR, ENTRY, CEILING = 50, 100, 350
# So many claims lead from the floor to the ceiling, even if the first is forgiven.
_MOST_CLAIMS, _MOST_IF_SHARED = 10, 18


class State(NamedTuple):
    """A coefficient in hundredths, and the claim-free years that a rule is counting.

    At the floor these are the years spent there, up to 3. Above 100, the count is 1 if the last
    year had no claim. Elsewhere it is 0.
    """

    coefficient: int
    clean_years: int = 0


class FrenchScale(BonusMalus):
    """The coefficient in hundredths: × 0.95 for a clean year, × 1.25 for each claim, 50 to 350.

    The product is rounded down to a hundredth once a year. This is a `BonusMalus`, whose classes
    are the `states` that a new driver can reach: 532 by default.

    Parameters
    ----------
    quick_descent : bool
        Two clean years in a row bring the coefficient back to 100 at most.
    free_claim : bool
        After three clean years at 50, one claim is forgiven, and the count of years restarts.
    shared : float
        The probability that blame for a claim is shared, which costs × 1.125 instead.
        `class_after` and `path` are for claims with full blame.

    See Also
    --------
    reserving_lib.rating.bonus_malus.formulas.french_bonus
    reserving_lib.rating.bonus_malus.formulas.french_malus

    Examples
    --------
    >>> rl.FrenchScale().path([0, 0, 1])["premium"].tolist()
    [100.0, 95.0, 90.0, 112.0]
    """

    def __init__(
        self, *, quick_descent: bool = True, free_claim: bool = True, shared: float = 0.0
    ) -> None:
        for name, switch in {"quick_descent": quick_descent, "free_claim": free_claim}.items():
            if not isinstance(switch, bool | np.bool_):
                raise DataError(f"{name} must be True or False, not {switch!r}.")
        if not 0 <= arguments.number(shared, "shared") <= 1:
            raise DataError(f"shared is a probability, from 0 to 1, and cannot be {shared:g}.")
        self._quick_descent, self._free_claim, self._shared = quick_descent, free_claim, shared
        self._width = 1 + (_MOST_IF_SHARED if shared else _MOST_CLAIMS)
        self._outcomes = [
            (k, halves) for k in range(self._width) for halves in range(k + 1 if shared else 1)
        ]
        self._targets = self._reachable()
        self._states = sorted(self._targets, key=lambda s: (s.coefficient, -s.clean_years))
        self._number = {state: i for i, state in enumerate(self._states)}
        rules = [
            [self._number[self._after(state, k, 0)] + 1 for k in range(_MOST_CLAIMS + 1)]
            for state in self._states
        ]
        premiums = [state.coefficient for state in self._states]
        super().__init__(premiums, rules, self._number[State(ENTRY)] + 1)

    @property
    def states(self) -> pd.DataFrame:
        """What each class stands for: its "coefficient" and its "clean_years".

        Examples
        --------
        >>> len(rl.FrenchScale().states)
        532
        """
        return pd.DataFrame(self._states, self.classes)

    def _after(self, state: State, claims: int, halves: int) -> State:
        """A year on, after so many claims. Of those that count, `halves` have shared blame."""
        coefficient, clean = state
        if claims:
            counted = claims - (clean == 3)
            halves = min(halves, counted)
            raised = formulas.french_malus(coefficient, counted - halves, halves)
            return State(min(raised, CEILING))
        if coefficient == FLOOR:
            return State(FLOOR, min(clean + 1, 3) if self._free_claim else 0)
        lowered = max(formulas.french_bonus(coefficient), FLOOR)
        if lowered > ENTRY and self._quick_descent:
            return State(ENTRY) if clean else State(lowered, 1)
        return State(lowered)

    def _reachable(self) -> dict[State, list[State]]:
        targets: dict[State, list[State]] = {}
        waiting = {State(ENTRY)}
        while waiting:
            state = waiting.pop()
            targets[state] = [self._after(state, *outcome) for outcome in self._outcomes]
            waiting |= set(targets[state]) - targets.keys()
        return targets

    @cached_property
    def _moves(self) -> Any:
        """T_k, in which the number of claims with shared blame is binomial."""
        n, (k, halves) = len(self._states), np.transpose(self._outcomes)
        forgiven = np.array([[state.clean_years == 3] for state in self._states])
        weights = stats.binom.pmf(halves, np.maximum(k - forgiven, 0), self._shared)
        rows = k * n + np.arange(n)[:, None]
        columns = [self._number[to] for state in self._states for to in self._targets[state]]
        return sparse.csr_array((weights.ravel(), (rows.ravel(), columns)), (self._width * n, n))
