"""Hachemeister's regression credibility: each contract has a level and a trend.

Start with `formulas.py`, then `method.py`. `trends.py` fits the contracts' own lines, `options.py`
checks the arguments, and `structure.py` estimates the matrix A. The numerical care is in
`scaling.py` and `iteration.py`.
"""
