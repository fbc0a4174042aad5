"""Turns keywords into a command of the library, and what it says into Python's terms."""

import copy
import difflib
import json
import logging
import os
import sys
import textwrap
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from . import _core
from ._keywords import Path
from ._labels import Placed, label, placed_image
from ._progress import reporter

_Documented = TypeVar("_Documented")
_OWN = {
    "output": "A file or several to write as well; the extension picks the format",
    "quiet": "No progress bar, and nothing to the 'itkpat' logger",
    "progress": "True or False for a bar (default: in a terminal or notebook), or a function of the share done",
}


class PhotoacousticWarning(UserWarning):
    """Something in the data or the call that may make the result wrong."""


@dataclass
class Outcome:
    values: NDArray[np.float32]
    axes: list[_core.Axis]
    findings: dict[str, Any]

    def labelled(self) -> xr.DataArray:
        return label(self.values, self.axes, self.findings)


@cache
def table(command: str) -> dict[str, _core.Option]:
    return {option.name.replace("-", "_"): option for option in _core.options(command)}


def own_keywords(command: str) -> list[str]:
    """Those that the library's table does not have."""
    return [name for name in _OWN if name != "output" or command not in ("read", "prepare", "compare", "operator")]


def lists_keywords(command: str) -> Callable[[_Documented], _Documented]:
    """Ends a docstring with the command's keywords, as the command line describes them."""

    def append(target: _Documented) -> _Documented:
        entries = {f"{name} : {option.value or 'bool'}": option.help for name, option in table(command).items()}
        entries |= {name: _OWN[name] for name in own_keywords(command)}
        first, _, rest = (target.__doc__ or "").partition("\n")
        listing = "".join(f"{head}\n    {text}.\n" for head, text in entries.items())
        target.__doc__ = f"{first}\n{textwrap.dedent(rest)}\nOther Parameters\n----------------\n{listing}"
        return target

    return append


def as_numbers(array: Any) -> NDArray[Any]:
    """Without a copy where NumPy can do without. Masked values become NaN, which only unmixing accepts."""
    if isinstance(array, np.ma.MaskedArray) and np.ma.is_masked(array):
        return np.where(array.mask, np.nan, array.data)
    return np.asarray(array)


def _text(value: Any, option: _core.Option) -> bytes:
    if isinstance(value, str | bytes | os.PathLike):
        return os.fsencode(value)
    if hasattr(value, "__array__"):
        value = np.asarray(value).tolist()
    if isinstance(value, bool) or (option.value == "" and isinstance(value, int) and value in (0, 1)):
        words = (b"off", b"on") if option.value == "on|off" else (b"false", b"true")
        return words[value]
    if isinstance(value, Iterable):
        return b",".join(_text(part, option) for part in value)
    return str(value).encode()


def _placed(image: Any) -> Placed:
    """A mask or a map, with its grid if it has one. A mask of truth values becomes one of numbers."""
    placed = placed_image(image)
    assert isinstance(placed, Placed)
    values = as_numbers(placed.values)
    return placed._replace(values=values.view(np.uint8) if values.dtype == bool else values)


def _set(command: _core.Command, name: str, keyword: str, value: Any) -> None:
    option = table(name).get(keyword)
    if option is None:
        close = difflib.get_close_matches(keyword, [*table(name), *own_keywords(name)], 1)
        raise TypeError(f"{name} has no keyword {keyword!r}." + "".join(f" Did you mean {word!r}?" for word in close))
    if value is None:
        return
    if option.takes_array and not isinstance(value, str | bytes | os.PathLike):
        placed = _placed(value) if keyword in ("body", "speed_map") else Placed(value)
        command.set_array(option.name, as_numbers(placed.values), placed.spacing, placed.origin)
        return
    text = _text(value, option)
    if text or keyword != "skip_detectors":  # a list of no channels is a fair thing to compute
        command.set_text(option.name, text)


def set_up(name: str, inputs: Iterable[Path | Placed], keywords: Mapping[str, Any]) -> _core.Command:
    command = _core.Command(name)
    for keyword, value in keywords.items():
        if keyword not in own_keywords(name):
            _set(command, name, keyword, value)
    for source in inputs:
        if isinstance(source, Placed):
            command.add_array(as_numbers(source.values), source.spacing, source.origin)
        else:
            command.add_file(os.fsencode(source))
    outputs = keywords.get("output") or ()
    for output in [outputs] if isinstance(outputs, str | os.PathLike) else outputs:
        command.add_output(os.fsencode(output))
    return command


def numbers(command: str, keyword: str, value: Any) -> list[float]:
    """A keyword's list, as the library reads it."""
    return set_up(command, [], {keyword: value}).numbers(table(command)[keyword].name)


def frozen(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """A copy for later use, which the caller's arrays, lists and iterators no longer change."""
    return {
        name: value if callable(value) else copy.deepcopy(list(value) if isinstance(value, Iterator) else value)
        for name, value in keywords.items()
    }


def warn(message: str) -> None:
    """As from the first caller outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, PhotoacousticWarning, stacklevel=level)


def pass_on_warnings(command: _core.Command) -> None:
    for message in command.warnings():
        warn(message)


def _collect(command: _core.Command, keywords: Mapping[str, Any]) -> Outcome:
    findings = json.loads(command.json())
    if notes := command.notes():
        findings["summary"] = "\n".join(notes)
        if not keywords.get("quiet"):
            logging.getLogger("itkpat").info("%s", findings["summary"])
    return Outcome(*command.take_result(), findings)


def run(name: str, inputs: Iterable[Path | Placed], keywords: Mapping[str, Any]) -> Outcome:
    command = set_up(name, inputs, keywords)
    with reporter(name, keywords) as report:
        command.run(report)
    pass_on_warnings(command)
    return _collect(command, keywords)


def plan(name: str, source: Path | Placed, keywords: Mapping[str, Any]) -> Outcome:
    """The checks, the axes and the first findings of a run, without the run."""
    command = set_up(name, [source], keywords)
    command.plan()
    pass_on_warnings(command)
    return _collect(command, keywords)
