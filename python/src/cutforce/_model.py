"""Models, and the passing of calls to the engine."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Union

import numpy as np

from . import _native
from ._errors import InputError, ResultWarning
from ._laws import KNOWN, Law
from ._results import Result, Table

if TYPE_CHECKING:
    from ._native import Item, LawFile

Path = Union[str, os.PathLike[str]]


class Model:
    """A tool, a material or law, a process and a workpiece. It never changes; `variant` makes another.

    `source` is a bundled name, a file's path, or a dict with the keys of a model file. `plugins` are files or folders of Rhai and
    native laws. A model pickles with the Python and Rhai laws that it uses.
    """

    _own: _native.Model
    # What came with its pickle: laws that go before this process's own, and the files of others.
    _laws: Mapping[str, Law] = {}
    _files: Sequence[LawFile] = ()

    def __init__(self, source: Path | Mapping[str, Any], *, plugins: Path | Iterable[Path] = ()) -> None:
        self._own, _ = _native.call("model", [plain(source)], natives(KNOWN), paths(plugins))

    def _kin(self, own: _native.Model) -> Model:
        model = object.__new__(Model)
        vars(model).update(vars(self), _own=own)
        return model

    def variant(self, overrides: Mapping[str, Any]) -> Model:
        """A copy with other values, such as `{"process.feed": 0.15, "tool.diameter": "3/8 in"}`. None takes a value away."""
        model: Model = call("variant", self, dict(overrides))
        return model

    def __getitem__(self, path: str) -> Any:
        """The value at a path such as `law.kc11`, in its usual unit."""
        return call("parameter", self, path)

    def save(self, path: Path) -> None:
        """Writes it as a model file."""
        _native.save(path, str(self).encode())

    def __str__(self) -> str:
        text: str = call("to_string", self)
        return text

    def __repr__(self) -> str:
        try:
            return str(self).partition("calibration:")[0].rstrip()
        except InputError as error:
            return f"<cutforce.Model that is not whole: {str(error).splitlines()[0]}>"

    def __getstate__(self) -> dict[str, Any]:
        laws = {**KNOWN, **self._laws}
        packed, files = _native.pack(self._own, natives(laws))
        used = {name: law for name, law in laws.items() if f'"{name.lower()}"' in packed.lower() or f"type: {name}" in packed}
        return {"packed": packed, "files": list(dict([*self._files, *files]).items()), "laws": used}

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        self._own, self._laws, self._files = _native.unpack(state["packed"], state["files"]), state["laws"], state["files"]


def natives(laws: Mapping[str, Law]) -> list[_native.Law]:
    return [law.native() for law in laws.values()]


def paths(given: Path | Iterable[Path]) -> list[Path]:
    return [given] if isinstance(given, (str, os.PathLike)) else list(given)


def plain(value: Any) -> Any:
    """As the native part takes it."""
    if value is None or isinstance(value, (bool, int, float, str)):
        return value
    if isinstance(value, Model):
        return value._own
    if isinstance(value, Table):
        return value._to_native()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {str(key): plain(inner) for key, inner in value.items()}
    if hasattr(value, "columns"):
        # A data frame. An index that has a name, or holds times or decimals, is one of its columns.
        index: Any = getattr(value, "index", None)
        kind = "i" if index is None else index.dtype.kind
        first = {str(index.name or ("00" if kind == "f" else "time")): index} if kind in "mMf" or getattr(index, "name", None) else {}
        return Table({**first, **{str(name): value[name] for name in value.columns}})._to_native()
    if hasattr(value, "__array__"):
        array = np.asarray(value)
        if array.dtype.names:
            return Table({name: array[name] for name in array.dtype.names})._to_native()
        return array.astype(float) if array.ndim == 1 and array.dtype.kind in "iuf" else plain(array.tolist())
    if isinstance(value, (list, tuple, range)):
        return [plain(inner) for inner in value]
    return value


def dressed(value: Any, origin: Model | None) -> Any:
    """As users get it."""
    if isinstance(value, dict):
        return Result((key, dressed(inner, origin)) for key, inner in value.items())
    if isinstance(value, list):
        return [dressed(inner, origin) for inner in value]
    if isinstance(value, _native.Table):
        return Table._of(value)
    return origin._kin(value) if origin is not None and isinstance(value, _native.Model) else value


def warn(items: Iterable[Item], depth: int) -> None:
    """`depth` counts the package's own frames above this one."""
    for kind, _, text in items:
        if kind == "warning":
            warnings.warn(text.removeprefix("warning: "), ResultWarning, stacklevel=2 + depth)


def answer(name: str, *arguments: Any, depth: int) -> tuple[Any, list[Item]]:
    origin = next((argument for argument in arguments if isinstance(argument, Model)), None)
    laws = {} if origin is None else {**KNOWN, **origin._laws}
    value, items = _native.call(name, [plain(argument) for argument in arguments], natives(laws), [])
    warn(items, depth + 1)
    return dressed(value, origin), items


def call(name: str, *arguments: Any) -> Any:
    """A function of Cutforce's scripts."""
    return answer(name, *arguments, depth=2)[0]
