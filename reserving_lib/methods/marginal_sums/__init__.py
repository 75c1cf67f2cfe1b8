"""Marginal sums (chapter 4): the table α_i ϑ_k that has the triangle's row sums and column sums.

Start with `formulas.py`, then read `method.py`, which is `rl.marginal_sums`. `convergence.py`
repeats the steps until the equations are solved.
"""
