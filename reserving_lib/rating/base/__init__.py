"""What the rating methods share: the table that they read, and the premiums that they return.

Start with `panel.py`, then `result.py`.
"""
