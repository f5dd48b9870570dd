"""Arrays and data frames as plain columns. What they state is kept, or refused."""

from __future__ import annotations

import datetime
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError


def as_array(values: Any) -> NDArray[Any]:
    """An array that has lost nothing: a masked cell is empty, and a time with a zone is in universal time."""
    if (hasattr(values, "magnitude") and hasattr(values, "units")) or (hasattr(values, "to_value") and hasattr(values, "unit")):
        raise InputError("a quantity's unit would be lost; give plain numbers, with the unit in the column's name as in `Fz [kN]`")
    if getattr(getattr(values, "dtype", None), "tz", None) is not None:
        return np.asarray(values, dtype="datetime64[ns]")
    if not (isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values)):
        return np.asarray(values)
    if values.dtype.kind in "biufmM":
        wide: Any = values if values.dtype.kind in "mM" else values.astype(float)
        return np.asarray(wide.filled(np.array("NaT" if wide.dtype.kind in "mM" else np.nan, dtype=wide.dtype)))
    cells = np.array(values, dtype=object)
    cells[np.ma.getmaskarray(values)] = None
    return cells


def as_numbers(array: NDArray[Any]) -> NDArray[np.float64]:
    """As the native part reads them. A field of a packed record array is neither aligned nor evenly spaced in memory."""
    return np.require(array, float, ["C", "A"])


def is_time(array: NDArray[Any]) -> bool:
    kinds = (datetime.datetime, datetime.time, datetime.timedelta)
    return array.dtype.kind in "mM" or (array.dtype.kind == "O" and array.size > 0 and all(isinstance(cell, kinds) for cell in array))


def as_seconds(times: NDArray[Any]) -> NDArray[np.float64]:
    """Durations in seconds, and moments in seconds from the first."""
    if times.dtype.kind == "O":
        start = 0 if isinstance(times[0], datetime.timedelta) else seconds(times[0])
        passed = np.array([seconds(cell) - start for cell in times], dtype=float)
        # A time of day starts again at midnight.
        return np.asarray(np.unwrap(passed, period=86_400)) if isinstance(times[0], datetime.time) else passed
    known = times[~np.isnat(times)]
    return as_numbers((times - (known if known.size else times)[:1] if times.dtype.kind == "M" else times) / np.timedelta64(1, "s"))


def seconds(moment: datetime.datetime | datetime.time | datetime.timedelta) -> float:
    if isinstance(moment, datetime.time):
        return 3600 * moment.hour + 60 * moment.minute + moment.second + 1e-6 * moment.microsecond
    if isinstance(moment, datetime.datetime):
        return (moment - datetime.datetime(2000, 1, 1, tzinfo=datetime.timezone.utc if moment.tzinfo else None)).total_seconds()
    return moment.total_seconds()


def as_column(array: NDArray[Any]) -> NDArray[np.float64] | list[str]:
    """Numbers, with NaN for an empty cell; times, as seconds; or else text."""
    if array.ndim != 1:
        raise InputError(f"a column has the shape {array.shape}; give one value for each row")
    if is_time(array):
        return as_seconds(array)
    if array.dtype.kind in "biuf":
        return as_numbers(array)
    if array.dtype.kind == "c":
        raise InputError("a column is complex; give its real and its imaginary part as two")
    cells = ["" if str(cell) in ("None", "nan", "<NA>", "NaT") else cell for cell in array.tolist()]
    if all(isinstance(cell, (int, float)) or cell == "" for cell in cells) and array.dtype.kind == "O":
        return np.array([np.nan if cell == "" else cell for cell in cells], dtype=float)
    return [str(cell) for cell in cells]


def title(name: Any) -> str:
    """Below the first level of a header stands a unit or a statistic, as in `("Fz", "N")`."""
    if not isinstance(name, tuple):
        return str(name)
    first, *below = [str(level) for level in name if str(level) and not str(level).startswith("Unnamed:")] or [""]
    return first + "".join(f" ({level.strip('[]()')})" for level in below)


def columns_of(frame: Any) -> dict[str, Any]:
    """A data frame's columns. A level of its index is one of them if it has a name, or holds times or decimals."""
    index = getattr(frame, "index", None)
    levels = [index.get_level_values(level) for level in range(getattr(index, "nlevels", 0))] if index is not None else []
    named = [(level.name, as_array(level)) for level in levels]
    named = [
        (name if name is not None else "time" if is_time(level) else f"0{number}", level)
        for number, (name, level) in enumerate(named)
        if name is not None or is_time(level) or level.dtype.kind == "f"
    ]
    columns: dict[str, Any] = {}
    for name, column in [*named, *((name, as_array(frame[name])) for name in frame.columns)]:
        if title(name) in columns and not np.array_equal(columns[title(name)], column):
            raise InputError(f"two columns, or a column and the index, are named `{title(name)}`; rename one")
        columns[title(name)] = column
    return columns
