"""Models, and the passing of calls to the engine."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Union

import numpy as np

from . import _native
from ._columns import as_array, as_column, columns_of, is_time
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
    # The Python laws that it uses, as they were defined when it took them up.
    _laws: Mapping[str, Law] = {}
    # The files of other laws that came with its pickle.
    _files: Sequence[LawFile] = ()

    def __init__(self, source: Path | Mapping[str, Any], *, plugins: Path | Iterable[Path] = ()) -> None:
        self._own, _ = _native.call("model", [plain(source)], natives(KNOWN), paths(plugins))
        self._keep_laws(KNOWN)

    def _keep_laws(self, laws: Mapping[str, Law]) -> None:
        used = _native.law_names(self._own, natives(laws)) if laws else []
        self._laws = {name: law for name, law in laws.items() if name.lower() in used}

    def _kin(self, own: _native.Model) -> Model:
        model = object.__new__(Model)
        vars(model).update(vars(self), _own=own)
        model._keep_laws({**KNOWN, **self._laws})
        return model

    def variant(self, overrides: Mapping[str, Any]) -> Model:
        """A copy with other values, such as `{"process.feed": 0.15, "tool.diameter": "3/8 in"}`. None takes a value away."""
        model: Model = call("variant", self._taking_up(overrides), dict(overrides))
        return model

    def _taking_up(self, overrides: Any) -> Model:
        """A copy that takes the latest definition of each law that `overrides` name."""
        named = {text.lower() for text in texts(overrides)}
        model = object.__new__(Model)
        kept = {name: law for name, law in self._laws.items() if name not in KNOWN or name.lower() not in named}
        vars(model).update(vars(self), _laws=kept)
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
        names = _native.law_names(self._own, natives(laws))
        used = {name: law for name, law in laws.items() if name.lower() in names}
        return {"packed": packed, "files": list(dict([*self._files, *files]).items()), "laws": used}

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        self._own, self._laws, self._files = _native.unpack(state["packed"], state["files"]), state["laws"], state["files"]


def natives(laws: Mapping[str, Law]) -> list[_native.Law]:
    return [law.native() for law in laws.values()]


def texts(value: Any) -> Iterator[str]:
    """Those in nested dicts and lists, without the keys."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, (Mapping, list, tuple)):
        for inner in value.values() if isinstance(value, Mapping) else value:
            yield from texts(inner)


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
        return Table(columns_of(value))._to_native()
    if hasattr(value, "__array__"):
        if isinstance(value, np.ndarray) and value.dtype.names:
            return Table({name: value[name] for name in value.dtype.names})._to_native()
        array = as_array(value)
        if array.ndim == 1 and (array.dtype.kind in "iuf" or is_time(array)):
            return as_column(array)
        return plain(array.tolist())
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
