"""Wave data with named dimensions, in memory or in Dask's chunks."""

import os
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from ._calibration import calibration_of, seeks, without_search
from ._command import Outcome, frozen, numbers, plan, run, set_up, table, warn
from ._keywords import Path
from ._labels import (
    OF_WAVE_DATA,
    PULSE_DEFAULT,
    Placed,
    carried_response,
    for_each_sinogram,
    label,
    nanometres,
    respaced,
    sampling,
    with_carried,
)
from ._pulses import PulseEnergies


def is_lazy(array: Any) -> bool:
    return hasattr(array.data if isinstance(array, xr.DataArray) else array, "__dask_graph__")


def _stand_in(array: xr.DataArray) -> NDArray[Any]:
    """Of the same shape, for a plan. A lazy array is not read."""
    return np.broadcast_to(np.zeros((), array.dtype), array.shape) if is_lazy(array) else array.values


def _with_time_last(data: Any, keywords: Mapping[str, Any]) -> xr.DataArray:
    """Over (..., detector, time), or a raster's (..., y, x, time). Where no names say which is which, the library does."""
    if isinstance(data, xr.DataArray):
        detectors: list[str] = [dim for dim in ("detector", "channel", "element", "sensor") if dim in data.dims]
        del detectors[1:]
        if not detectors and keywords.get("plane") is not None and {"x", "y"} <= set(data.dims):
            detectors = ["y", "x"]
        for time in ("sample", "time"):
            if time in data.dims and (detectors or data.ndim == 2):
                return data.transpose(..., *detectors, time)
    traces = data if isinstance(data, xr.DataArray) else xr.DataArray(data)
    reading = {name: keywords.get(name) for name in ("time_axis", "detector_count", "plane", "demodulation")}
    reading |= {name: value for name, value in with_carried(traces, keywords).items() if name.startswith("detector")}
    if reading["demodulation"] is not None:
        reading["sampling_rate"] = reading["demodulation"]  # IQ data need one, and the axes do not depend on it
    roles = plan("read", Placed(_stand_in(traces)), reading).findings["axes"]
    if "frame" not in roles and traces.ndim == 3 and roles[0] == "unused":
        roles[0] = "frame"
    dims: dict[str, Hashable] = dict(zip(roles, traces.dims, strict=True))
    traces = traces.squeeze([dim for role, dim in zip(roles, traces.dims, strict=True) if role == "unused"])
    order = [role for role in ("frame", "wavelength", "y", "x", "detector", "time") if role in dims]
    traces = traces.transpose(*(dims[role] for role in order))
    if not isinstance(data, xr.DataArray):
        return xr.DataArray(traces.data, dims=order)
    return traces.rename({dims[role]: role for role in ("y", "x") if role in dims})


def _as_sinograms(traces: xr.DataArray, keywords: dict[str, Any]) -> xr.DataArray:
    """Joins a raster's two dimensions into one of detectors, and adds their counts to the keywords."""
    if traces.dims[-3:-1] != ("y", "x"):
        return traces
    if keywords.get("plane") is not None and keywords.get("detector_count") is None:
        keywords["detector_count"] = (traces.sizes["x"], traces.sizes["y"])
    return traces.stack(detector=("y", "x"), create_index=False).transpose(..., "detector", traces.dims[-1])


def _picks(traces: xr.DataArray, keywords: Mapping[str, Any]) -> dict[Hashable, list[int]]:
    """The frames and wavelengths that the keywords pick. Unnamed, they are the leading dimensions in that order."""
    others = [dim for dim in traces.dims[:-2] if dim not in ("frame", "wavelength")]
    picks = {}
    for name in ("frame", "wavelength"):
        dim = name if name in traces.dims else (others.pop(0) if others else None)
        chosen = set_up("read", [], {name: keywords.get(name)}).indices(name, 1 if dim is None else traces.sizes[dim])
        if chosen and dim is not None:
            picks[dim] = chosen
    return picks


def _selected(traces: xr.DataArray, picks: Mapping[Hashable, list[int]]) -> xr.DataArray:
    for name in {"frame", "wavelength"} & set(traces.dims) - set(traces.coords):
        traces = traces.assign_coords({name: np.arange(traces.sizes[name])})
    return traces.isel({dim: chosen if len(chosen) > 1 else chosen[0] for dim, chosen in picks.items()})


@dataclass
class _Call:
    """What each chunk is run with. It travels to Dask's workers."""

    keywords: dict[str, Any]
    spacing: list[float]
    origin: list[float]
    energies: NDArray[Any] | None = None  # of the whole stack; each chunk takes its own

    def placed(self, values: NDArray[Any]) -> Placed:
        return Placed(values if values.ndim <= 4 else values.reshape(-1, *values.shape[-2:]), self.spacing, self.origin)


class Stack:
    """Wave data over (..., detector, time), with the keywords that their labels settle."""

    def __init__(self, data: Any, keywords: Mapping[str, Any]) -> None:
        keywords = frozen(keywords)
        self._whole = _as_sinograms(_with_time_last(data, keywords), keywords)
        self._picks = _picks(self._whole, keywords)
        self.traces = _selected(self._whole, self._picks)
        if name := respaced(self.traces, keywords):
            warn(f"{name}= places the chosen detectors anew. Leave it out to keep their own positions.")
        settled = with_carried(self.traces, keywords) | {"frame": None, "wavelength": None, "time_axis": "last"}
        if settled.get("detectors") is None:
            settled.setdefault("detector_count", self.traces.shape[-2])
        self.call = _Call(settled, *sampling(self.traces))

    def _first(self) -> xr.DataArray:
        return self.traces[(0,) * (self.traces.ndim - 2)]

    def _take_response(self) -> None:
        self.call.keywords |= carried_response(self.traces, self.call.keywords)

    def run_first(self, name: str) -> Outcome:
        if name == "focus":
            self._take_response()
        return run(name, [self.call.placed(self._first().values)], self.call.keywords)

    def for_operator(self) -> tuple[Placed, dict[str, Any]]:
        """A stand-in for a sinogram, and the keywords that describe its scan."""
        self._take_response()
        blank = np.broadcast_to(np.zeros((), self.traces.dtype), self.traces.shape[-2:])
        return self.call.placed(blank), self.call.keywords

    def own_labels(self, detectors: Any, times: Any) -> dict[str, Any]:
        """The wave data's coordinates for the library's detectors and times, since xarray matches arrays by them."""
        labels = {}
        detector, time = (self.traces[dim] for dim in self.traces.dims[-2:])
        if detector.name == "detector" and "detector" in self.traces.coords:
            labels["detector"] = xr.Variable("detector", detector.values[np.array(detectors, int)])
        if time.dtype.kind == "f" and time.size == len(times) and np.allclose(time, times, rtol=1e-9, atol=1e-9):
            labels["time"] = xr.Variable("time", time.values, {"units": "us"})
        return labels

    def _calibrate_once(self) -> dict[str, Any]:
        """Calibrates on the first sinogram now, so that every chunk is given the same. It gives the findings."""
        keywords = self.call.keywords
        if not seeks(keywords) or keywords.get("calibrate") == "each":
            return {}
        taken = {name: value for name, value in keywords.items() if name in table("focus") or name == "progress"}
        found = calibration_of(run("focus", [self.call.placed(self._first().values)], taken))
        self.call.keywords = without_search(keywords) | found.keywords
        return {key: value for key, value in found.findings.items() if key not in ("summary", "warnings")}

    def _name_wavelengths(self) -> None:
        """The coordinate takes the keyword `nm`, and hands its values on to the files that are written."""
        given = self.call.keywords.pop("nm", None)
        if given is not None:
            values = numbers("reconstruct", "nm", given)
            whole = self._whole
            named = "wavelength" in whole.dims or len(values) == 1 or whole.ndim == 2
            dim = "wavelength" if named else whole.dims[-3]
            if len(values) != whole.sizes.get(dim, 1):
                raise ValueError(f"nm has {len(values)} values for {whole.sizes.get(dim, 1)} wavelength(s).")
            along = ((dim,), values) if dim in whole.dims else ((), values[0])
            self.traces = _selected(whole.assign_coords(wavelength=(*along, {"units": "nm"})), self._picks)
        values = nanometres(self.traces)
        if values is not None and self.call.keywords.get("output"):
            each = xr.Variable(self.traces["wavelength"].dims, values)
            cycles = each.dims in ((), self.traces.dims[-3:-2])
            if cycles or self.traces.ndim != 4:  # the library takes the second of four axes for the wavelengths
                self.call.keywords["nm"] = np.ravel(values if cycles else for_each_sinogram(each, self.traces))
            if self.traces.ndim == 4 and not each.dims:
                self.call.keywords["nm"] = np.full(self.traces.shape[1], values)

    def reconstruct(self) -> xr.DataArray:
        self._take_response()
        self._name_wavelengths()
        return self._apply("reconstruct", ("z", "y", "x"))[0]

    def prepare(self) -> xr.DataArray:
        prepared, divided = self._apply("prepare", ("detector", "time"))
        prepared = prepared.assign_coords(self.own_labels(prepared["detector"].values, prepared["time"].values))
        # What the library was not told of stays with the traces, but for the energies that they have been divided by.
        kept = {name: self.traces[name].variable for name in OF_WAVE_DATA if name in self.traces.coords}
        prepared = prepared.assign_coords({name: kept[name] for name in kept.keys() - prepared.coords.keys()})
        if "impulse_response" in self.traces.attrs:
            prepared.attrs["impulse_response"] = self.traces.attrs["impulse_response"]
        if divided:
            return prepared.drop_vars(["pulse_energy", PULSE_DEFAULT], errors="ignore")
        return prepared.assign_coords({PULSE_DEFAULT: "none"}) if PULSE_DEFAULT in prepared.coords else prepared

    def _apply(self, command: str, own_axes: tuple[str, ...]) -> tuple[xr.DataArray, bool]:
        """Runs a command on each sinogram, now or lazily. It also says whether they are divided by pulse energies."""
        pulses = PulseEnergies(self._whole, self._picks, self.traces, self.call.keywords.get("pulse_energy"))
        self.call.keywords["pulse_energy"] = pulses.keyword(is_lazy(self.traces))
        if is_lazy(self.traces):
            found = self._calibrate_once()
            outcome = plan(command, self.call.placed(_stand_in(self._first())), self.call.keywords)
            outcome.findings |= found
        else:
            outcome = run(command, [self.call.placed(self.traces.values)], self.call.keywords)
        axes = [axis for axis in outcome.axes if axis.name in own_axes]
        shape = tuple(len(axis.coordinates) for axis in axes)
        if is_lazy(self.traces):
            values = self._lazily(command, shape, pulses.energies)
            stale = (
                "shape",
                "axes",
                "frames",
                "wavelengths",
                "dead_detectors",
                "saturated_detectors",
                "noisy_detectors",
            )
            outcome.findings = {key: value for key, value in outcome.findings.items() if key not in stale}
        else:
            values = outcome.values.reshape(*self.traces.shape[:-2], *shape)
        pulses.report(outcome.findings)
        one = label(np.broadcast_to(np.float32(0), shape), axes, outcome.findings)
        if clashing := set(self.traces.dims[:-2]) & set(one.dims):
            raise ValueError(f"The wave data's dimension {clashing.pop()} has the name of an image axis. Rename it.")
        own = set(self.traces.dims[-2:])
        kept = {
            name: coordinate.variable
            for name, coordinate in self.traces.coords.items()
            if name not in OF_WAVE_DATA and name not in one.dims and not own & set(coordinate.dims)
        }
        dims = (*self.traces.dims[:-2], *one.dims)
        return xr.DataArray(values, {**kept, **one.coords}, dims, one.name, one.attrs), pulses.energies is not None

    def _lazily(self, command: str, shape: tuple[int, ...], energies: NDArray[Any] | None) -> Any:
        if self.call.keywords.get("output"):
            raise ValueError("A lazy reconstruction writes no output. Store its result, or load the wave data first.")
        blocks = self.traces.chunk(dict.fromkeys(self.traces.dims[-2:], -1)).data
        stacked = blocks.ndim - 2
        return blocks.map_blocks(
            _run_chunk,
            command=command,
            call=_Call(portable(self.call.keywords), self.call.spacing, self.call.origin, energies),
            shape=shape,
            chunks=(*blocks.chunks[:stacked], *((size,) for size in shape)),
            new_axis=list(range(blocks.ndim, stacked + len(shape))),
            meta=np.empty((0,) * (stacked + len(shape)), np.float32),
        )


def portable(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """For a worker, which has its own working folder and no terminal."""
    moved = {**keywords, "progress": False, "quiet": True}

    def anchored(value: Any) -> Any:
        return os.path.abspath(value) if isinstance(value, str | os.PathLike) and os.path.isfile(value) else value

    for name in moved.keys() & {name for name, option in table("reconstruct").items() if option.takes_array}:
        moved[name] = anchored(moved[name])
    if names := moved.get("chromophores"):
        names = names.split(",") if isinstance(names, str) and not os.path.isfile(names) else names
        moved["chromophores"] = [
            anchored(name) for name in ([names] if isinstance(names, str | os.PathLike) else names)
        ]
    return moved


def _run_chunk(
    block: NDArray[Any], command: str, call: _Call, shape: tuple[int, ...], block_info: Any = None
) -> NDArray[np.float32]:
    if block.size == 0:
        return np.empty((*block.shape[:-2], *shape), np.float32)
    keywords = call.keywords
    if call.energies is not None:
        own = tuple(slice(*span) for span in block_info[0]["array-location"][:-2])
        keywords = keywords | {"pulse_energy": call.energies[own].ravel()}
    try:
        return run(command, [call.placed(block)], keywords).values.reshape(*block.shape[:-2], *shape)
    except ValueError as error:
        start = [low for low, _ in block_info[0]["array-location"][:-2]]
        raise ValueError(f"{error} This is in the chunk that starts at {start}.") from None


def _read_chunk(path: Path, keywords: Mapping[str, Any], shape: tuple[int, ...]) -> NDArray[np.float32]:
    return run("read", [path], keywords).values.reshape(shape)


def read_lazily(path: Path, frames_per_chunk: int, keywords: Mapping[str, Any]) -> xr.DataArray:
    import dask.array
    from dask.delayed import delayed

    if not isinstance(frames_per_chunk, int | np.integer) or frames_per_chunk < 1:
        raise ValueError(f"chunks is {frames_per_chunk!r}, but is a number of frames from 1 up.")
    keywords = frozen(keywords)
    outcome = plan("read", path, keywords)
    shape = tuple(len(axis.coordinates) for axis in outcome.axes)
    parts: list[tuple[Any, tuple[int, ...]]] = [(keywords.get("frame"), shape)]
    if outcome.axes[0].name == "frame":
        frames = [int(frame) for frame in outcome.axes[0].coordinates]
        groups = [frames[first : first + frames_per_chunk] for first in range(0, len(frames), frames_per_chunk)]
        parts = [(group, (len(group), *shape[1:])) for group in groups]
    library: Any = dask.array
    chunks = [
        library.from_delayed(
            delayed(_read_chunk)(os.path.abspath(path), portable(keywords) | {"frame": frame}, part), part, np.float32
        )
        for frame, part in parts
    ]
    return label(library.concatenate(chunks), outcome.axes, outcome.findings)
