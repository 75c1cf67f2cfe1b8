"""The Munich chain ladder, which projects paid and incurred amounts together (chapter 9).

Start with `formulas.py`, and then see `method.py` call them, once for each triangle.
"""
