"""Hierarchical credibility: contracts in groups, and groups in a portfolio.

Start with `formulas.py`, then `method.py`. `tiers.py` applies the formulas to one level,
`structure.py` chooses and checks its variance, and `tree.py` says who belongs to which group.
"""
