"""Bonus-malus scales, as Markov chains driven by Poisson claim counts.

Start with `formulas.py`, then `scale.py`. `french.py` is the French coefficient, and `portfolio.py`
puts a scale in a mixed portfolio. `scale_rules.py` and `markov.py` check a scale. The numerical
care is in `elimination.py`, `complex_step.py` and `quadrature.py`.
"""
