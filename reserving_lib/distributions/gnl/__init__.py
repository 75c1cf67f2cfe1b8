"""The generalized normal-Laplace (GNL) distribution of chapter 14, and its three estimators.

Start with `formulas`. Then read `distribution` for `rl.GNL`, and `method` for `rl.fit_gnl`, which
calls `moments`, `likelihood` or `distance`. The numerical work is in `density` and `search`.
"""
