"""What the reserving methods share: their results, their checks and the frame of `explain`.

Start with `result.py`, which is what every method returns. `simulation.py` is what every simulation
returns, and `inputs.py` has the checks that a method makes first.
"""
