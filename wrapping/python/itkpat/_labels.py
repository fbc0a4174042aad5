"""Between xarray's names and coordinates, and the library's axes."""

import os
import zlib
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from . import _core
from ._keywords import Path

_LENGTHS = {"mm": 1.0, "m": 1e3, "cm": 10.0, "um": 1e-3, "µm": 1e-3, "μm": 1e-3}
_TIMES = {"us": 1.0, "µs": 1.0, "μs": 1.0, "s": 1e6, "ms": 1e3, "ns": 1e-3}
_WAVELENGTHS = {"nm": 1.0} | {unit: 1e6 * factor for unit, factor in _LENGTHS.items()}
_SHORTEST_LIGHT = 100  # nm; smaller numbers without a unit are indices
_POSITIONS = ("detector_x", "detector_y", "detector_z")
CARRIED = ("wave", "sound_speed")
_RESPONSE_RATE = "impulse_response_rate"
PULSE_DEFAULT = "pulse_energy_default"
OF_WAVE_DATA = (*CARRIED, _RESPONSE_RATE, PULSE_DEFAULT)
_PLACERS = ("ring", "line", "plane", "sphere", "hemisphere", "detectors")


class Placed(NamedTuple):
    """An array with the spacing and origin of its last axes, where those are known."""

    values: Any
    spacing: Sequence[float] = ()
    origin: Sequence[float] = ()


def _storable(value: Any) -> Any:
    """netCDF takes no list of words as an attribute."""
    return ", ".join(value) if isinstance(value, list) and value and isinstance(value[0], str) else value


def _checksum(positions: Any) -> int:
    return zlib.crc32(np.ascontiguousarray(positions, "<f8").tobytes())


def _of_pulses(attrs: dict[str, Any], sizes: Mapping[str, int]) -> dict[str, Any]:
    """Takes what a scanner logged for each pulse out of the attributes, as coordinates along the stack."""
    coords: dict[str, Any] = {}
    for key, name, unit, along in (
        ("pulse_energies", "pulse_energy", "mJ", ("frame", "wavelength")),
        ("slice_positions", "slice_position", "mm", ("frame",)),
    ):
        dims = [dim for dim in along if dim in sizes]
        shape = [sizes[dim] for dim in dims]
        if key in attrs and len(attrs[key]) == np.prod(shape):
            coords[name] = (dims, np.reshape(attrs.pop(key), shape), {"units": unit})
    if "pulse_energy" in coords and "detector" in sizes:
        # Wave data are as they were recorded, and remember what a reconstruction of their file would do. As a
        # scalar, that outlives a mean over frames, which drops the energies.
        coords[PULSE_DEFAULT] = attrs.pop("pulse_energy", "none")
    if "wavelength_value" in attrs:
        coords["wavelength"] = ((), attrs.pop("wavelength_value"), {"units": "nm"})
    return coords


def label(values: Any, axes: Sequence[_core.Axis], findings: Mapping[str, Any]) -> xr.DataArray:
    """A result with its coordinates, and the findings as attributes."""
    coords: dict[str, Any] = {}
    for axis in axes:
        if axis.unit:
            coords[axis.name] = (axis.name, np.array(axis.coordinates), {"units": axis.unit})
        else:
            coords[axis.name] = np.array(axis.coordinates, dtype=np.int64)
    attrs = {key: _storable(value) for key, value in findings.items() if value is not None}
    if "detector" in coords:
        # Coordinates follow slicing and arithmetic, where attributes may not.
        positions = np.reshape(attrs.pop("positions", []), (len(coords["detector"]), -1))
        for name, column in zip(_POSITIONS, positions.T, strict=False):
            coords[name] = ("detector", column, {"units": "mm"})
        if "geometry_file" in attrs:
            attrs["geometry_checksum"] = _checksum(positions)
        coords |= {name: attrs.pop(name) for name in CARRIED if name in attrs}
        if "impulse_response" in attrs:
            coords[_RESPONSE_RATE] = attrs.get("sampling_rate", 0.0)
    coords |= _of_pulses(attrs, {axis.name: len(axis.coordinates) for axis in axes})
    shape = [len(axis.coordinates) for axis in axes]
    name = "pressure" if "detector" in coords else "initial_pressure"
    labelled = xr.DataArray(values.reshape(shape), coords, [axis.name for axis in axes], attrs=attrs)
    return labelled.rename(name)


def _in_our_units(coordinate: xr.DataArray, factors: Mapping[str, float]) -> Any:
    if coordinate.dtype.kind == "m":
        return coordinate.values / np.timedelta64(1, "us")
    ours = next(iter(factors))
    unit = coordinate.attrs.get("units", ours)
    if unit not in factors:
        raise ValueError(f"The coordinate {coordinate.name} is in {unit!r}. Give it in {ours}.")
    return coordinate.values.astype(np.float64) * factors[unit]


def nanometres(images: xr.DataArray) -> Any:
    """The wavelengths of a stack; None if its coordinate only counts them."""
    if "wavelength" not in images.coords or images["wavelength"].dtype.kind not in "iuf":
        return None
    if "units" not in images["wavelength"].attrs and images["wavelength"].min() < _SHORTEST_LIGHT:
        return None
    return _in_our_units(images["wavelength"], _WAVELENGTHS)


def for_each_sinogram(coordinate: Any, traces: xr.DataArray) -> Any:
    """A coordinate's values, repeated along the other dimensions of a stack of wave data."""
    return coordinate.set_dims(dict(list(traces.sizes.items())[:-2])).values


def _step_and_start(coordinate: xr.DataArray, factors: Mapping[str, float]) -> tuple[float, float]:
    points = _in_our_units(coordinate, factors)
    step = (points[-1] - points[0]) / (len(points) - 1)
    if not (step > 0 and np.abs(points - points[0] - step * np.arange(len(points))).max() <= 0.01 * step):
        raise ValueError(f"The coordinate {coordinate.name} must rise in even steps. Sort or interpolate the array.")
    return float(step), float(points[0])


def _is_measure(array: xr.DataArray, dim: Hashable) -> bool:
    """Whole numbers without a unit only count."""
    return (
        dim in array.coords and array.sizes[dim] > 1 and (array[dim].dtype.kind in "fm" or "units" in array[dim].attrs)
    )


def placed_image(image: Any, may_be_stack: bool = False) -> Path | Placed:
    """An image for the library: over z, y and x in rising order if it has those names, with its grid."""
    if isinstance(image, str | os.PathLike):
        return image
    if not isinstance(image, xr.DataArray) or not {"x", "y"} <= set(image.dims):
        return Placed(image)
    direction = np.asarray(image.attrs.get("direction", np.eye(2)))  # from itk.xarray_from_image
    if not np.allclose(direction, np.eye(len(direction))):
        raise ValueError("The image is turned or mirrored by its attribute 'direction'. Give it as a file instead.")
    dims = [dim for dim in "zyx" if dim in image.dims]
    image = image.transpose(..., *dims)
    if any(size > 1 for size in image.shape[: -len(dims)]):
        if may_be_stack:
            return Placed(image)
        raise ValueError(f"The image has the dimensions {image.dims}. Select one frame.")
    image = image.squeeze(image.dims[: -len(dims)])
    measured = [dim for dim in dims if _is_measure(image, dim)]
    if not measured or any(image.sizes[dim] > 1 and dim not in measured for dim in dims):
        return Placed(image)
    image = image.isel({dim: slice(None, None, -1) for dim in measured if image[dim][0] > image[dim][-1]})
    grid = {dim: _step_and_start(image[dim], _LENGTHS) for dim in measured}
    for dim in set(dims) - set(measured):
        grid[dim] = grid[measured[-1]][0], float(_in_our_units(image[dim], _LENGTHS)[0])
    return Placed(image, [grid[dim][0] for dim in dims], [grid[dim][1] for dim in dims])


def sampling(traces: xr.DataArray) -> tuple[list[float], list[float]]:
    """The spacing and origin of the last dimension, which is time; nothing if its coordinate does not say."""
    if not _is_measure(traces, traces.dims[-1]):
        return [], []
    step, start = _step_and_start(traces[traces.dims[-1]], _TIMES)
    return [step], [start]


def _shared(coordinate: xr.DataArray, over: tuple[str, ...] = ()) -> xr.DataArray:
    """A coordinate that has to be the same for all sinograms of a stack."""
    first = coordinate.isel({dim: 0 for dim in coordinate.dims if dim not in over})
    if not (coordinate.variable == first.variable).all():
        raise ValueError(f"The sinograms differ in their {coordinate.name}. Reconstruct them apart.")
    return first


def positions_of(traces: xr.DataArray) -> Any:
    """A row for each detector, in mm; None if the wave data carry no positions."""
    carried = [traces[name] for name in _POSITIONS if name in traces.coords]
    if any("detector" not in column.dims for column in carried):
        raise ValueError("Wave data that carry positions need a dimension named detector, even for one trace.")
    columns = [_in_our_units(_shared(column, ("detector",)), _LENGTHS) for column in carried]
    return np.stack(columns, axis=-1) if columns else None


def respaced(traces: xr.DataArray, keywords: Mapping[str, Any]) -> str | None:
    """The keyword that would spread a selection of detectors over the whole array, if any."""
    if "detector_x" not in traces.coords or "detector" not in traces.dims or keywords.get("angle_step") is not None:
        return None
    whole = np.array_equal(traces["detector"], np.arange(traces.attrs.get("detectors", traces.sizes["detector"])))
    return next((name for name in _PLACERS[:-1] if not whole and keywords.get(name) is not None), None)


def carried_response(traces: xr.DataArray, keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords for the scanner's impulse response, if the wave data came with one and no keyword replaces it."""
    replaced = any(keywords.get(name) is not None for name in ("impulse_response", "transducer"))
    if replaced or _RESPONSE_RATE not in traces.coords:
        return {}
    rate, (steps, _) = _shared(traces[_RESPONSE_RATE]).item(), sampling(traces)
    resampled = rate and steps and not np.isclose(rate * steps[0], 1)
    if resampled or "impulse_response" not in traces.attrs:
        cause = "are no longer sampled at the rate of" if resampled else "have lost the attribute that held"
        raise ValueError(f"The wave data {cause} their scanner's impulse response. Give impulse_response=, or 'none'.")
    zero = keywords.get("impulse_zero")
    return {
        "impulse_response": np.asarray(traces.attrs["impulse_response"]),
        "impulse_zero": "middle" if zero is None else zero,
    }


def with_carried(traces: xr.DataArray, keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords, and behind them what the wave data carry from `read` or `simulate`."""
    carried: dict[str, Any] = {name: traces.attrs.get(name) for name in CARRIED}
    for name in CARRIED:
        if name in traces.coords and carried[name] is None and keywords.get(name) is None:
            carried[name] = _shared(traces[name]).item()
    if all(keywords.get(name) is None for name in _PLACERS):
        positions = positions_of(traces)
        # A geometry file's own weights and normals hold only for all its detectors, in its order.
        file = traces.attrs.get("geometry_file", "")
        unchanged = os.path.isfile(file) and _checksum(positions) == traces.attrs.get("geometry_checksum")
        carried["detectors"] = file if unchanged else positions
        carried["field_of_view"] = traces.attrs.get("field_of_view")
        carried["facing"] = traces.attrs.get("facing")
    return carried | {name: value for name, value in keywords.items() if value is not None}
