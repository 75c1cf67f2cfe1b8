"""Probability distributions that SciPy lacks: `gnl` (chapter 14) and `tweedie` (chapter 16)."""
