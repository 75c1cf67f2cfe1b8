"""The interactive labs. Their names are listed in `__init__.pyi`.

Display a lab in a notebook, or drive it from code. `lab.set(name=value)` moves a control,
`lab.values` lists the controls, and `lab.reset()` puts them back. `lab.result` is what is on
screen as an object, `lab.readout` holds its table and its call, and `lab.png` is its picture.

`lab.answers()` runs the experiments of the lab's predictions. Most labs ask for predictions only
on the course's own data.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
