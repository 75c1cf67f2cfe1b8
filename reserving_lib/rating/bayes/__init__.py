"""Bayes premiums: a prior for a contract's risk level, updated by its claims.

Start with `formulas.py`. `prior.py` has what every prior offers, and the model with a few types of
risk. `conjugate.py` has the conjugate pairs, from Poisson–gamma on.
"""
