"""Experience rating (chapters 11 to 13), with one folder for each family of methods.

In the order of the course: `bayes`, `buhlmann_straub`, `hierarchical`, `regression` and
`bonus_malus`. In each, start with `formulas.py`. `base` holds what they share.
"""
