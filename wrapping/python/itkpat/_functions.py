"""The commands of itkpat as functions."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import xarray as xr
from numpy.typing import ArrayLike

from . import _keywords
from ._calibration import Calibration, calibration_of
from ._command import Outcome, lists_keywords, run
from ._keywords import Path
from ._labels import Placed, placed_image
from ._spectra import unmix_images
from ._stacks import Stack, is_lazy, read_lazily

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _is_stack(data: Any) -> bool:
    return isinstance(data, xr.DataArray) or is_lazy(data)


def _source(data: Any) -> Path | Placed:
    return data if isinstance(data, str | os.PathLike) else Placed(data)


def _run_on_first(name: str, data: Any, keywords: Mapping[str, Any]) -> Outcome:
    return Stack(data, keywords).run_first(name) if _is_stack(data) else run(name, [_source(data)], keywords)


@lists_keywords("reconstruct")
def reconstruct(data: Path | ArrayLike, **keywords: Unpack[_keywords.Reconstruct]) -> xr.DataArray:
    """Turn wave data into an image of the initial pressure.

    Parameters
    ----------
    data
        A scanner's file, or an array ``[detector, time]`` or ``[frame, detector, time]`` of any real type.
        A DataArray from `read` or `simulate` brings its detectors, times and sound speed, which keywords override.
        An array that Dask backs gives a lazy result with the same chunks of frames.

    Returns
    -------
    xarray.DataArray
        Over ``y, x`` or ``z, y, x`` in mm, after the stack's dimensions. Its attributes say what was assumed.
    """
    if _is_stack(data):
        return Stack(data, keywords).reconstruct()
    return run("reconstruct", [_source(data)], keywords).labelled()


@lists_keywords("simulate")
def simulate(source: Path | ArrayLike, **keywords: Unpack[_keywords.Simulate]) -> xr.DataArray:
    """Turn sources into wave data.

    Parameters
    ----------
    source
        A DataArray over ``x``, ``y`` and perhaps ``z``; a bare array, which needs `spacing`; a file of an image or
        of a table of sources; or ``"discs"``, ``"balls"`` or ``"vessels"``.

    Returns
    -------
    xarray.DataArray
        Over ``detector, time``, after ``wavelength`` if `nm` has several, with all that `reconstruct` needs.
    """
    return run("simulate", [placed_image(source)], keywords).labelled()


@lists_keywords("unmix")
def unmix(images: Path | Sequence[Path] | ArrayLike, **keywords: Unpack[_keywords.Unmix]) -> xr.DataArray:
    """Turn images at several wavelengths into concentrations and the oxygen saturation.

    Light fluence is not corrected, so deep values are biased.

    Parameters
    ----------
    images
        What `reconstruct` gave or wrote; a file for each wavelength; or an array ``[wavelength, y, x]`` or
        ``[wavelength, z, y, x]``, perhaps after frames, which needs `nm`. An array that Dask backs gives a lazy result.

    Returns
    -------
    xarray.DataArray
        With the dimension ``map`` in place of ``wavelength``, as in ``.sel(map="so2")``; without it for a single map.
    """
    return unmix_images(images, keywords)


@lists_keywords("read")
def read(path: Path, *, chunks: int | None = None, **keywords: Unpack[_keywords.Read]) -> xr.DataArray:
    """Read a file's wave data as they were recorded.

    Parameters
    ----------
    path
        IPASC, iThera MSOT, PATATO, HDF5, MAT, .npy, text, raw binary, or one of ITK's formats.
    chunks
        Read lazily through Dask, this many frames at a time.

    Returns
    -------
    xarray.DataArray
        Over ``detector, time``, after ``frame`` and ``wavelength`` if there are several. It carries what the file
        and the keywords say: times in µs, ``detector_x`` and its like in mm, ``wave``, the sound speed, the
        pulse energies and the scanner's impulse response.
    """
    if chunks is not None:
        return read_lazily(path, chunks, keywords)
    return run("read", [_source(path)], keywords).labelled()


@lists_keywords("prepare")
def prepare(data: Path | ArrayLike, **keywords: Unpack[_keywords.Prepare]) -> xr.DataArray:
    """Give the traces that `reconstruct` would fit.

    They are divided by their pulse energies where it would, without their offsets, and muted, filtered and thinned as
    the keywords ask. It takes the same data as `reconstruct`, and the same keywords as `Operator`: those of the model
    do not change the traces.

    Returns
    -------
    xarray.DataArray
        As from `read`, with all that `Operator` and `reconstruct` need but a file's map of sound speeds.
    """
    if _is_stack(data):
        return Stack(data, keywords).prepare()
    return run("prepare", [_source(data)], keywords).labelled()


@lists_keywords("focus")
def focus(data: Path | ArrayLike, **keywords: Unpack[_keywords.Focus]) -> float:
    """Find the sound speed, in m/s, that focuses the first sinogram in `data` best.

    It takes the same data as `reconstruct`. With `find`, it gives the first number that was found; `calibrate` gives
    them all.
    """
    return float(next(iter(_run_on_first("focus", data, keywords).findings.values())))


@lists_keywords("focus")
def calibrate(data: Path | ArrayLike, **keywords: Unpack[_keywords.Focus]) -> Calibration:
    """Find what `find` names from the first sinogram in `data`: speeds, a delay, the ring, the phase or the body.

    It takes the same data as `reconstruct`.

    Returns
    -------
    Calibration
        The results with their confidence, and the keywords that give them to `reconstruct`.
    """
    return calibration_of(_run_on_first("focus", data, keywords))


@lists_keywords("info")
def info(data: Path | ArrayLike, **keywords: Unpack[_keywords.Info]) -> dict[str, Any]:
    """Say what a file or an array holds, and under ``"still_needed"`` what a reconstruction lacks.

    Of a DataArray or a Dask array, it describes the first sinogram.
    """
    return _run_on_first("info", data, keywords).findings


@lists_keywords("compare")
def compare(
    image: Path | ArrayLike, reference: Path | ArrayLike, **keywords: Unpack[_keywords.Compare]
) -> dict[str, Any]:
    """Measure how far an image is from a reference: relative L2 error and its square, PSNR, SSIM, correlation.

    Each is a file or an array.
    """
    stacks = keywords.get("frame") is not None
    return run("compare", [placed_image(image, stacks), placed_image(reference, stacks)], keywords).findings
