"""What hierarchical credibility returns: a table of premiums for each level."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass

import pandas as pd

from reserving_lib.data import arguments
from reserving_lib.rating.base.result import Premiums


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class HierarchicalResult(Premiums):
    """The contracts' premiums. `summary(level)` gives those of the groups."""

    within: float
    between: pd.Series
    """The variance between the members of one group, by the name of the members' level."""
    tables: Mapping[Hashable, pd.DataFrame]

    @property
    def parameters(self) -> dict[str, float]:
        """m, s² and each level's variance."""
        between = {f"between {name}": value for name, value in self.between.items()}
        return super().parameters | {"within s²": self.within} | between

    def summary(self, level: Hashable | None = None) -> pd.DataFrame:
        """Weight, own mean, credibility and premium: by contract, or for the level named.

        A group's weight is the sum of its members' credibility, or of their weights if that is 0.
        """
        names = self.between.index
        at = -1 if level is None else arguments.position(names, level, "level")
        return self.tables[names[at]].copy()


def from_tables(
    tables: Mapping[Hashable, pd.DataFrame],
    m: float,
    s2: float,
    variances: Mapping[Hashable, float],
    conventions: Mapping[str, str],
) -> HierarchicalResult:
    """The result, from each level's table. The last table is that of the contracts."""
    *_, contracts = tables.values()
    return HierarchicalResult(
        method="Hierarchical credibility",
        premiums=contracts["premium"],
        credibility=contracts["credibility"],
        means=contracts["own mean"],
        weights=contracts["weight"],
        collective=m,
        within=s2,
        between=pd.Series({name: variances[name] for name in tables}, name="between"),
        tables=tables,
        conventions=conventions,
    )
