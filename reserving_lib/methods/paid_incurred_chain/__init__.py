"""The paid-incurred chain (chapter 10): one ultimate from a paid and an incurred triangle.

Start at `formulas.py`, then read `method.py`.
"""
