"""Results, tables and plots, and how notebooks show them."""

from __future__ import annotations

import base64
import html
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._columns import as_array, as_column, is_time
from ._errors import InputError


class Table(dict[str, NDArray[Any]]):
    """NumPy columns by name, as `pandas.DataFrame` takes them.

    `table.thrust_n` is `table["thrust_n"]`. A sweep works out any other output, such as `table["max.lateral_n"]`, when it is asked for.
    `units` has the units that the names do not end in.
    """

    def __init__(self, columns: Mapping[str, Any], units: Mapping[str, str] | None = None) -> None:
        super().__init__((name, as_array(column)) for name, column in columns.items())
        self.units = dict(units or {})
        self._origin: _native.Table | None = None

    @classmethod
    def _of(cls, native: _native.Table) -> Table:
        table = cls(native.all(), dict(native.units()))
        table._origin = native
        return table

    def _to_native(self) -> _native.Table:
        arrays = {name: as_array(column) for name, column in self.items()}
        units = {**{name: "s" for name, array in arrays.items() if is_time(array)}, **self.units}
        return _native.Table({name: as_column(array) for name, array in arrays.items()}, list(units.items()), self._origin)

    def __missing__(self, name: str) -> NDArray[Any]:
        try:
            return np.asarray((self._origin or self._to_native()).get(name))
        except InputError as error:
            raise KeyError(str(error).partition("\n")[0] + "".join(f"; {cure}" for cure in str(error).split("= help: ")[1:])) from None

    def __getattr__(self, name: str) -> NDArray[Any]:
        if name not in self:
            raise AttributeError(f"the table has no column `{name}`, only {', '.join(self)}")
        return self[name]

    def __dir__(self) -> Iterable[str]:
        return [*super().__dir__(), *self]

    def __reduce__(self) -> tuple[type[Table], tuple[dict[str, NDArray[Any]], dict[str, str]]]:
        return Table, (dict(self), self.units)

    def __repr__(self) -> str:
        return self._to_native().text().rstrip()

    def _repr_html_(self) -> str:
        """Lobes, a fitted response and a fit's residuals also have a plot of their own."""
        native = self._to_native()
        try:
            _, items = _native.call("plot", ["plot", native, {}], [], [])
        except InputError:
            return native.html()
        return Plot(*items[0][2])._repr_html_() + ("" if "fitted_real" in self else native.html())


@dataclass(frozen=True)
class Plot:
    """A figure, which a notebook shows."""

    svg: str = field(repr=False)
    png: bytes | None = field(default=None, repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """As .svg; or as .png, if it was made with `png=True`."""
        content = {".svg": self.svg.encode(), ".png": self.png}.get(os.path.splitext(path)[1].lower())
        if content is None:
            raise InputError("end the name in .svg, or in .png for a plot that was made with `png=True`")
        _native.save(path, content)

    def _repr_html_(self) -> str:
        # As an image of its own, its clip paths cannot clash with those of other plots on the page.
        return f'<img width="720" alt="plot" src="data:image/svg+xml;base64,{base64.b64encode(self.svg.encode()).decode()}">'


class Result(dict[str, Any]):
    """The fields that the command prints with `--json`. `result.mean.thrust_n` is also `result["mean.thrust_n"]`."""

    def __missing__(self, path: str) -> Any:
        first, _, rest = path.partition(".")
        if not rest or first not in self:
            raise KeyError(path)
        inner = self[first]
        return (Result((str(index), item) for index, item in enumerate(inner)) if isinstance(inner, list) else inner)[rest]

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"the result has no `{name}`, only {', '.join(self)}")
        return self[name]

    def __dir__(self) -> Iterable[str]:
        return [*super().__dir__(), *self]

    def _leaves(self, prefix: str = "") -> Iterator[tuple[str, Any]]:
        for key, value in self.items():
            if isinstance(value, Result):
                yield from value._leaves(f"{prefix}{key}.")
            elif isinstance(value, list) and value and all(isinstance(item, Result) for item in value):
                yield from Result((str(index), item) for index, item in enumerate(value))._leaves(f"{prefix}{key}.")
            elif key not in ("format", "report") and not (isinstance(value, list) and not value):
                yield prefix + key, value

    def _repr_html_(self) -> str:
        """Its tables and plots, and the other values, which are folded away if there are any of those."""
        leaves = dict(self._leaves())
        shown = {name: value for name, value in leaves.items() if isinstance(value, (Table, Plot)) and name != "samples"}
        if {"mean", "min", "max"} <= self.keys() and isinstance(self["mean"], Result):
            loads = {stat: list(self[stat].values()) for stat in ("mean", "min", "max")}
            shown = {"steady cut": Table({"output": list(self["mean"]), **loads}), **shown}
        plain = {name: value for name, value in leaves.items() if isinstance(value, (int, float, str, list))}
        cells = [f"{value:.5g}" if isinstance(value, float) else str(value) for value in plain.values()]
        rest = "".join(f"<tr><td>{html.escape(name)}</td><td>{html.escape(cell)}</td></tr>" for name, cell in zip(plain, cells))
        parts = "".join(f"<h4>{html.escape(name)}</h4>{value._repr_html_()}" for name, value in shown.items())
        return f"{parts}<details{'' if shown else ' open'}><summary>Values</summary><table>{rest}</table></details>"
