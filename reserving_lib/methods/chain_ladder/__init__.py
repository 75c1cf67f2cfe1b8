"""Chain ladder and its modifications (chapter 2), and a fitted tail (chapter 7).

Start with `formulas.py`, then read `method.py`, which is `rl.chain_ladder`. Its options become
weights in `link_weights.py`.
"""
