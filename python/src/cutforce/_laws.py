"""Force laws as Python functions."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._columns import as_array, as_numbers
from ._errors import InputError

COLUMNS = ("h", "b", "rake", "inclination", "kappa", "speed", "radius", "rake_deg", "inclination_deg", "fibre_angle")
FORCES = ("cutting", "feed", "lateral")
Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Parameter:
    """A value of a law. Models may give it in any unit of its kind; the law gets it in `unit`, and fits keep it within `range`."""

    range: tuple[float, float]
    unit: str = ""
    default: float | None = None
    meaning: str = ""


@dataclass(frozen=True)
class Law:
    """A function with what `law` was told of it. It pickles as far as the function does."""

    name: str
    function: Callable[..., Any]
    parameters: Mapping[str, Parameter]
    columns: tuple[str, ...]
    source: str
    valid_for: Mapping[str, tuple[float, float]]

    def column(self, name: str, values: Any, count: int) -> NDArray[np.float64]:
        array = as_array(values)
        if array.dtype.kind not in "biuf" or array.shape not in ((), (count,)):
            raise InputError(f"the law `{self.name}` gave `{name}` as {array.dtype} {array.shape}; give {count} real numbers, one a chip")
        return as_numbers(array) if array.shape else np.full(count, array, dtype=float)

    def evaluate(
        self, arguments: dict[str, Any], count: int
    ) -> tuple[list[NDArray[np.float64] | None], list[tuple[str, NDArray[np.float64]]]]:
        result = self.function(**arguments)
        if isinstance(result, tuple) and 1 <= len(result) <= len(FORCES):
            result = dict(zip(FORCES, result))
        if not isinstance(result, Mapping) or not result or not result.keys() <= {*FORCES, "details"}:
            raise InputError(f"the law `{self.name}` must return (cutting, feed, lateral), or a dict of some of these and `details`")
        forces = [self.column(name, result[name], count) if name in result else None for name in FORCES]
        return forces, [(name, self.column(name, values, count)) for name, values in result.get("details", {}).items()]

    def native(self) -> _native.Law:
        summary = (self.function.__doc__ or "").strip().partition("\n")[0]
        parameters = [(name, own.unit, own.meaning, own.range, own.default) for name, own in self.parameters.items()]
        return _native.Law((self.name, summary, self.source), parameters, list(self.valid_for.items()), self.columns, self.evaluate)


KNOWN: dict[str, Law] = {}


def law(
    name: str | None = None,
    *,
    source: str = "",
    valid_for: Mapping[str, tuple[float, float]] | None = None,
    **parameters: Parameter,
) -> Callable[[Function], Function]:
    """Makes a function a force law that models can name as their `type`, by default under the function's own name.

    The function's arguments are its `parameters` and any of the columns h, b (mm), rake, inclination, kappa, fibre_angle (radians),
    rake_deg, inclination_deg, speed (m/min) and radius (mm). It returns the cutting, feed and lateral force on each chip in N, as a
    tuple or a dict; what is left out is 0. A dict may also have `details`, a dict of further columns for `edge`.
    Defining a name again leaves the models that use it as they are; a new model, or a variant that names the law, takes the new one.

    >>> @law(kc=Parameter((0, 1e4), "N/mm²"))
    ... def constant(h, b, kc):
    ...     return {"cutting": kc * b * h}
    """
    if not (name is None or isinstance(name, str)) or not all(isinstance(own, Parameter) for own in parameters.values()):
        raise InputError("write `@cutforce.law(...)` with brackets, and describe each value as a `cutforce.Parameter`")

    def register(function: Function) -> Function:
        arguments = inspect.signature(function).parameters
        if strays := [key for key in arguments if (key in COLUMNS) == (key in parameters)] or [
            key for key in parameters if key not in arguments
        ]:
            raise InputError(f"`{strays[0]}` must be an argument of the law, and either a parameter or one of {', '.join(COLUMNS)}")
        own = Law(
            name or function.__name__, function, parameters, tuple(key for key in arguments if key in COLUMNS), source, valid_for or {}
        )
        # A name or a range that cannot be used is refused here, and not in every later call.
        _native.call("model", [{}], [own.native()], [])
        KNOWN[own.name] = own
        return function

    return register
