"""Simulation studies that a lesson and its labs share, and the tools to run them.

    >>> from reserving_lib import experiments
    >>> experiments.simulate_payments(30)["claim"].nunique()
    30

The public names are listed in `__init__.pyi`. Each is imported when it is first used.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
