"""The rate methods (chapter 3): grossing-up, loss development, Bornhuetter–Ferguson, Cape Cod.

Each predicts the future as a pattern times a level for each origin. Start with `formulas.py`, then
read the file of one method: `loss_development.py` is the shortest.
"""
