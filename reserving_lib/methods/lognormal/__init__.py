"""The lognormal linear model of the increments (chapter 15).

Start at `formulas.py`, then read `method.py`.
"""
