"""Credibility reserves (chapter 5): weigh each origin's own claims against a prior mean.

Start at `formulas.py`. The calls are in `best_linear_predictor.py`, `de_vylder_mack.py` (for
amounts) and `witting.py` (for numbers of claims).
"""
