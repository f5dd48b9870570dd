"""The functions of Cutforce's scripts. An option that is None is left to the engine."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._columns import as_array
from ._laws import KNOWN
from ._model import Model, Path, answer, call, natives, paths, warn
from ._results import Plot, Result, Table

Frame = Literal["tool", "machine", "orbit"]
# A path, a data frame, a dict of columns or an array. Data frames of any library serve.
Data = Any


def given(**options: Any) -> dict[str, Any]:
    return {key.removesuffix("_"): value for key, value in options.items() if value is not None}


def checked(model: Model) -> Model:
    if not isinstance(model, Model):
        raise TypeError(f"expected a `cutforce.Model`, not a `{type(model).__name__}`")
    return model


def tabled(data: Data) -> Data:
    """A bare array's columns are numbered, and its samples run along its longer side. A series keeps its index."""
    if hasattr(data, "to_frame") and not hasattr(data, "columns"):
        return data.to_frame()
    if not isinstance(data, np.ndarray) or data.dtype.names:
        return data
    columns = np.atleast_2d(as_array(data))
    return Table({str(index): column for index, column in enumerate(columns.T if columns.shape[0] > columns.shape[-1] else columns)})


def simulate(model: Model, *, hole: bool | None = None, frame: Frame | None = None, transient: int | None = None) -> Result:
    """The steady cut; with `hole` also the whole hole, and with `transient` so many revolutions of vibration."""
    return cast(Result, call("simulate", checked(model), given(hole=hole, frame=frame, transient=transient)))


def series(
    model: Model,
    *,
    hole: bool | None = None,
    frame: Frame | None = None,
    every: Literal["step", "revolution"] | None = None,
    transient: int | None = None,
) -> Table:
    """The loads against time: of one revolution, the whole hole or a transient."""
    return cast(Table, call("series", checked(model), given(hole=hole, frame=frame, every=every, transient=transient)))


def edge(model: Model) -> Table:
    """Each element's place, angles, chip and forces, and what its law adds."""
    return cast(Table, call("edge", checked(model)))


def chip_section(model: Model, *, tooth: int | None = None, angle: float | None = None) -> Table:
    """One tooth's chip, when its corner points `angle` degrees counter-clockwise from +x."""
    return cast(Table, call("chip_section", checked(model), given(tooth=tooth, angle=angle)))


def sweep(model: Model, over: Mapping[str, Any] | Sequence[Mapping[str, Any]] | Data) -> Table:
    """The mean outputs for every combination in a dict of lists, for each case in a list of dicts, or for each row of a data frame."""
    return cast(Table, call("sweep", checked(model)._taking_up(over), over))


def optimize(
    model: Model,
    *,
    minimize: str | None = None,
    maximize: str | None = None,
    over: Mapping[str, Sequence[float | str]] | None = None,
    at_most: Mapping[str, float | str] | None = None,
    at_least: Mapping[str, float | str] | None = None,
) -> Result:
    """The best `value` of an output within the bounds of `over` and the limits; also `at`, `binding`, `table` and `model`."""
    return cast(
        Result, call("optimize", checked(model), given(minimize=minimize, maximize=maximize, over=over, at_most=at_most, at_least=at_least))
    )


def uncertainty(
    model: Model,
    *,
    vary: Mapping[str, Any] | None = None,
    fit: bool | None = None,
    outputs: Sequence[str] | None = None,
    over: Mapping[str, ArrayLike] | None = None,
    samples: int | None = None,
    seed: int | None = None,
) -> Result:
    """The `samples`, `bands` and `ranking` of outputs.

    `vary` gives each path a range, `{"std": s}` or `{"tolerance": t}`; without it, a fit's scatter is taken.
    """
    return cast(
        Result, call("uncertainty", checked(model), given(vary=vary, fit=fit, outputs=outputs, over=over, samples=samples, seed=seed))
    )


def plan(model: Model, *, at_most: Mapping[str, float | str] | None = None) -> Result:
    """The fastest few stages of feed that keep a hole within its limits, as `table` and `model`."""
    return cast(Result, call("plan", checked(model), given(at_most=at_most)))


def lobes(model: Model, *, speeds: ArrayLike | None = None, limit: Mapping[str, Sequence[float | str]] | None = None) -> Table:
    """Where chatter starts at each of `speeds`, in rpm. `limit` is `{path: (start, end)}`, by default of the depth of cut."""
    return cast(Table, call("lobes", checked(model), given(speeds=speeds, limit=limit)))


def modes(
    response: Data,
    *,
    from_: float | None = None,
    to: float | None = None,
    modes: int | None = None,
    unit: str | None = None,
    sheet: str | None = None,
    direction: str | None = None,
) -> Result:
    """The `modes` in a frequency response; `listed` has them as `dynamics.modes` takes them."""
    return cast(
        Result, call("modes", tabled(response), given(from_=from_, to=to, modes=modes, unit=unit, sheet=sheet, direction=direction))
    )


def calibrate(
    model: Model,
    tests: Data,
    fit: Sequence[str],
    *,
    loss: Literal["absolute", "relative"] | None = None,
    channels: str | None = None,
    from_: float | None = None,
    to: float | None = None,
    no_drift: bool | None = None,
    low_pass: float | None = None,
    rate: float | None = None,
    sheet: str | None = None,
    ignore: str | Sequence[str] | None = None,
) -> Result:
    """Fits the values at the paths `fit` to tests or a recording. Gives the fitted `model`, `estimates`, `quality` and `residuals`."""
    return cast(
        Result,
        call(
            "calibrate",
            checked(model),
            tabled(tests),
            fit,
            given(
                loss=loss,
                channels=channels,
                from_=from_,
                to=to,
                no_drift=no_drift,
                low_pass=low_pass,
                rate=rate,
                sheet=sheet,
                ignore=ignore,
            ),
        ),
    )


def compare(
    model: Model,
    tests: Data,
    *,
    channels: str | None = None,
    from_: float | None = None,
    to: float | None = None,
    no_drift: bool | None = None,
    low_pass: float | None = None,
    rate: float | None = None,
    sheet: str | None = None,
    ignore: str | Sequence[str] | None = None,
) -> Table:
    """Predicted beside measured, for a table of tests or a recording."""
    return cast(
        Table,
        call(
            "compare",
            checked(model),
            tabled(tests),
            given(channels=channels, from_=from_, to=to, no_drift=no_drift, low_pass=low_pass, rate=rate, sheet=sheet, ignore=ignore),
        ),
    )


def measure(
    recording: Data,
    *,
    from_: float | None = None,
    to: float | None = None,
    no_drift: bool | None = None,
    low_pass: float | None = None,
    rate: float | None = None,
    sheet: str | None = None,
    ignore: str | Sequence[str] | None = None,
) -> Result:
    """Finds the steady cut in a dynamometer's recording, and sums up its `channels` there. Times are in s, and rates in Hz."""
    return cast(
        Result,
        call(
            "measure",
            tabled(recording),
            given(from_=from_, to=to, no_drift=no_drift, low_pass=low_pass, rate=rate, sheet=sheet, ignore=ignore),
        ),
    )


def recording(
    recording: Data,
    *,
    from_: float | None = None,
    to: float | None = None,
    no_drift: bool | None = None,
    low_pass: float | None = None,
    rate: float | None = None,
    sheet: str | None = None,
    ignore: str | Sequence[str] | None = None,
) -> Table:
    """A recording's samples, corrected as `measure` corrects them."""
    return cast(
        Table,
        call(
            "recording",
            tabled(recording),
            given(from_=from_, to=to, no_drift=no_drift, low_pass=low_pass, rate=rate, sheet=sheet, ignore=ignore),
        ),
    )


def read_table(file: Path, *, sheet: str | None = None) -> Table:
    """A CSV file or a workbook, in any usual encoding, separator and decimal mark."""
    return cast(Table, call("read_table", file, given(sheet=sheet)))


def materials(word: str | None = None) -> Table:
    """The library's grades, or what a word finds in it."""
    return cast(Table, call("materials", *([] if word is None else [word])))


def plot(subject: Model | Data, **options: Any) -> Plot:
    """Draws a model's `view`, or a table's `y` against `x`, with the options of `plot` in scripts."""
    _, items = answer("plot", "plot", subject, given(**options), depth=1)
    return next(Plot(*content) for kind, _, content in items if kind == "plot")


def run(script: Path, *, plugins: Path | Iterable[Path] = (), script_limits: int = 1) -> Result:
    """Runs a Rhai script, or a bundled one by its name, and writes no file.

    Gives its `tables`, `plots` and saved `models` by name, the `text` that it has printed, and its `report` as HTML.
    """
    report, items = _native.run(script, script_limits, natives(KNOWN), paths(plugins))
    warn(items, 1)
    return Result(
        tables=Result((name, Table._of(content)) for kind, name, content in items if kind == "table"),
        plots=Result((name, Plot(*content)) for kind, name, content in items if kind == "plot"),
        models=Result((name, content) for kind, name, content in items if kind == "model"),
        text="\n".join(content for kind, _, content in items if kind in ("title", "text")),
        report=report,
    )
