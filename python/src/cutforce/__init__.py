"""Predicts the forces of metal cutting, above all in making holes.

The functions have the names and the options of those in Cutforce's scripts, and the same engine does their work.

>>> import cutforce
>>> drill = cutforce.Model("twist-drill-c45").variant({"process.feed": 0.15})
>>> runs = cutforce.sweep(drill, {"tool.diameter": [8, 10]})
>>> bool(runs.thrust_n[1] == cutforce.simulate(drill).mean.thrust_n)
True
"""

from ._errors import Error, InputError, ResultWarning
from ._functions import (
    calibrate,
    chip_section,
    compare,
    edge,
    lobes,
    materials,
    measure,
    modes,
    optimize,
    plan,
    plot,
    read_table,
    recording,
    run,
    series,
    simulate,
    sweep,
    uncertainty,
)
from ._laws import Parameter, law
from ._model import Model
from ._native import VERSION as __version__
from ._results import Plot, Result, Table

__all__ = [
    "Error",
    "InputError",
    "Model",
    "Parameter",
    "Plot",
    "Result",
    "ResultWarning",
    "Table",
    "__version__",
    "calibrate",
    "chip_section",
    "compare",
    "edge",
    "law",
    "lobes",
    "materials",
    "measure",
    "modes",
    "optimize",
    "plan",
    "plot",
    "read_table",
    "recording",
    "run",
    "series",
    "simulate",
    "sweep",
    "uncertainty",
]

# Pickles and tracebacks then name the package, and not its private files.
for _class in (Error, InputError, Model, Parameter, Plot, Result, ResultWarning, Table):
    _class.__module__ = __name__
