"""Linear models (chapter 6): the Gauss–Markov theorem, and the additive method that follows.

Start with `formulas.py`, then read `additive.py`, which is `rl.additive`. For a linear model of
your own, `gauss_markov.py` checks the matrices before it applies the formulas.
"""
