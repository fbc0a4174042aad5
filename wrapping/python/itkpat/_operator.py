"""The simulator and its transpose, planned once."""

from __future__ import annotations

import json
import math
import os
import threading
from typing import TYPE_CHECKING, Any, overload

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike, NDArray
from scipy.sparse.linalg import LinearOperator

from . import _core, _keywords
from ._command import as_numbers, frozen, lists_keywords, pass_on_warnings, set_up
from ._keywords import Path
from ._labels import Placed, label, positions_of
from ._progress import reporter
from ._stacks import Stack

if TYPE_CHECKING:
    from typing_extensions import Unpack

# SciPy's stubs forbid what SciPy allows a subclass: its constructor, and an adjoint with an argument.
_Base: Any = LinearOperator


def _shape(axes: list[_core.Axis]) -> tuple[int, ...]:
    return tuple(len(axis.coordinates) for axis in axes)


def _conformed(array: Any, axes: list[_core.Axis], what: str) -> NDArray[np.float32]:
    names = [axis.name for axis in axes]
    if isinstance(array, xr.DataArray) and set(array.dims) == set(names):
        array = array.transpose(*names)
        for axis in axes:
            given = array[axis.name]
            comparable = axis.unit and given.dtype.kind == "f" and given.size == len(axis.coordinates)
            if (
                comparable
                and np.abs(given.values - axis.coordinates).max() > 1e-2 * np.ptp(axis.coordinates) / given.size + 1e-9
            ):
                raise ValueError(f"The coordinate {axis.name} of {what} is not the operator's.")
    values = as_numbers(array)
    if values.dtype.kind not in "biuf":
        raise ValueError(f"The type of {what} is {values.dtype}, but must be one of real numbers.")
    if values.shape not in (_shape(axes), (math.prod(_shape(axes)),)):
        raise ValueError(f"The shape of {what} is {values.shape}, but the operator's is {_shape(axes)}, over {names}.")
    return np.require(values, np.float32, ["C", "A"])


@lists_keywords("operator")
class Operator(_Base):  # type: ignore[misc]
    """The map from an image to its wave data, with its exact transpose.

    `forward` and `adjoint` take and give arrays in their own shapes. As a SciPy ``LinearOperator`` it acts on the
    same arrays flattened, so ``scipy.sparse.linalg.lsqr(operator, traces.values.ravel())`` fits an image.
    It computes in single precision. Threads may share one, and take turns.

    Parameters
    ----------
    data
        A scanner's file, or what `read` or `prepare` gave. The operator then has the detectors, times, wave model,
        response, medium and grid that `reconstruct` would take from it, and `prepare` with the same keywords gives the
        traces to fit. Without it, the keywords say it all.

    Attributes
    ----------
    image_shape, data_shape
        ``(y, x)`` or ``(z, y, x)``, and ``(detector, time)``.
    """

    def __init__(self, data: Path | ArrayLike | None = None, **keywords: Unpack[_keywords.Operator]) -> None:
        if data is None or isinstance(data, str | os.PathLike):
            self._plan([] if data is None else [os.path.abspath(data)], frozen(keywords), {})
            return
        stack = Stack(data, keywords)
        source, settled = stack.for_operator()
        self._plan([source], frozen(settled), {})
        self._labels = stack.own_labels(*(axis.coordinates for axis in self._planned.trace_axes))

    def _plan(self, inputs: list[Path | Placed], keywords: dict[str, Any], labels: dict[str, Any]) -> None:
        self._inputs, self._keywords, self._labels = inputs, keywords, labels
        command = set_up("operator", inputs, keywords)
        self._planned: _core.Operator = command.make_operator()
        pass_on_warnings(command)
        self._findings = json.loads(command.json())
        self._turn = threading.Lock()
        self._image_axes, self._trace_axes = self._planned.image_axes, self._planned.trace_axes
        self.image_shape, self.data_shape = _shape(self._image_axes), _shape(self._trace_axes)
        super().__init__(np.dtype(np.float32), (math.prod(self.data_shape), math.prod(self.image_shape)))

    def __reduce__(self) -> tuple[Any, ...]:
        return _replan, (self._keywords, self._inputs, self._labels)

    def forward(self, image: ArrayLike) -> xr.DataArray:
        """The wave data of an image, over ``detector, time``, with all that `reconstruct` needs."""
        return label(self._simulate(image), self._trace_axes, self._findings).assign_coords(self._labels)

    @overload
    def adjoint(self) -> Any: ...
    @overload
    def adjoint(self, traces: ArrayLike) -> xr.DataArray: ...
    def adjoint(self, traces: ArrayLike | None = None) -> Any:
        """The transpose applied to wave data, over ``y, x`` or ``z, y, x``; without any, the transposed operator."""
        return super().adjoint() if traces is None else label(self._transposed(traces), self._image_axes, {})

    def _simulate(self, image: Any) -> NDArray[np.float32]:
        traces = np.empty(self.shape[0], np.float32)
        with self._turn, reporter("forward", self._keywords) as report:
            self._planned.forward(_conformed(image, self._image_axes, "the image"), traces, report)
        return traces

    def _transposed(self, traces: Any) -> NDArray[np.float32]:
        if isinstance(traces, xr.DataArray) and (given := positions_of(traces)) is not None:
            own = np.reshape(self._findings["positions"], (self.data_shape[0], -1))
            given, own = (np.pad(rows, ((0, 0), (0, 3 - rows.shape[1]))) for rows in (given, own))
            if given.shape == own.shape and np.abs(given - own).max() > 1e-4 * np.ptp(own):
                raise ValueError("The wave data's detectors are not the operator's, or not in its order.")
        image = np.empty(self.shape[1], np.float32)
        with self._turn, reporter("adjoint", self._keywords) as report:
            self._planned.adjoint(_conformed(traces, self._trace_axes, "the wave data"), image, report)
        return image

    def _matvec(self, x: Any) -> NDArray[Any]:
        return self._simulate(np.ravel(x)).astype(np.result_type(x, np.float32), copy=False)

    def _rmatvec(self, x: Any) -> NDArray[Any]:
        return self._transposed(np.ravel(x)).astype(np.result_type(x, np.float32), copy=False)


def _replan(
    keywords: dict[str, Any], inputs: list[Path | Placed] | None = None, labels: dict[str, Any] | None = None
) -> Operator:
    operator = Operator.__new__(Operator)
    operator._plan(inputs or [], keywords, labels or {})
    return operator
