"""The residual bootstrap of the chain-ladder reserve (chapter 8).

Start with `formulas.py`. `method.py` has the steps of a draw, and `resampling.py` says which
formula each step uses under the over-dispersed Poisson model and under Mack's.
"""
