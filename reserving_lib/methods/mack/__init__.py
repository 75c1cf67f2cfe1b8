"""Mack's prediction error of chain ladder, and Merz and Wüthrich's one-year error (chapter 7).

Start with `formulas.py`, and then see `method.py` call them. `diagnostics.py` has Mack's two tests
of the model.
"""
