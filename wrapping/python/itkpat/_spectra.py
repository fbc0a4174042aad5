"""Unmixing of images in files, in memory or in Dask's chunks."""

import os
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from ._command import Outcome, frozen, numbers, run, set_up, warn
from ._labels import Placed, label, nanometres, placed_image
from ._stacks import is_lazy, portable


def _named(maps: xr.DataArray, names: list[str]) -> xr.DataArray:
    return maps.assign_coords(map=names if len(names) > 1 else names[0]).rename("maps" if len(names) > 1 else names[0])


def _labelled(outcome: Outcome) -> xr.DataArray:
    return _named(outcome.labelled(), outcome.findings["maps"])


def _axes_of_bare(array: xr.DataArray, keywords: Mapping[str, Any]) -> tuple[list[Hashable], list[Hashable]]:
    """The dimensions that count the images, with the wavelength last, and those of an image. The library unmixes one
    frame of zeros to tell: a single pixel of it, unless the wavelengths may be among the last two dimensions."""
    asked = {name: keywords.get(name) for name in ("nm", "dimension", "chromophores", "wavelength")}
    shape = array.shape
    if asked["nm"] is None or len(numbers("unmix", "nm", asked["nm"])) not in shape[-2:]:
        shape = (*shape[:-2], *(1 for _ in shape[-2:]))
    command = set_up("unmix", [Placed(np.broadcast_to(np.float32(0), shape))], asked | {"frame": 0})
    command.run(lambda _: None)
    size = tuple(len(axis.coordinates) for axis in command.take_result()[1] if axis.name in ("z", "y", "x"))
    rank = len(size)
    end = next(n for n in range(len(shape), 0, -1) if shape[n - rank : n] == size)
    dims = list(array.dims)
    return dims[: end - rank] + dims[end:][::-1], dims[end - rank : end]


def _with_names(images: Any, keywords: Mapping[str, Any]) -> xr.DataArray:
    """With a dimension named wavelength. In a bare array, the library says which axis that is."""
    array = images if isinstance(images, xr.DataArray) else xr.DataArray(images)
    if "detector" in array.dims:
        raise ValueError("These are wave data, not images. Reconstruct them first.")
    if "wavelength" in array.dims:
        return array
    if {"x", "y"} <= set(array.dims):
        stacked = [dim for dim in array.dims if dim not in ("z", "y", "x")]
        if not stacked:
            raise ValueError("There are too few wavelengths: the images have no dimension but x, y and z.")
        array = array.transpose(*stacked, ...)
        dims = [*stacked, *(dim for dim in "zyx" if dim in array.dims)]
        array, spatial = array.transpose(*dims), dims[len(stacked) :]
    else:
        stacked, image = _axes_of_bare(array, keywords)
        spatial = list("zyx"[-len(image) :])
        array = array.transpose(*stacked, *image).rename(dict(zip(image, spatial, strict=True)))
    count = array.sizes[stacked[-1]]
    given = keywords.get("nm")
    wavelengths = count if given is None else len(numbers("unmix", "nm", given))
    if len(stacked) == 1 and count != wavelengths and count % wavelengths == 0:  # frames and wavelengths in a row
        values = array.data.reshape(-1, wavelengths, *array.shape[1:])
        coords = {dim: array[dim].variable for dim in spatial if dim in array.coords}
        return xr.DataArray(values, coords, ("frame", "wavelength", *spatial), attrs=array.attrs)
    renamed: dict[Hashable, str] = {stacked[-1]: "wavelength"}
    if len(stacked) == 2 and not isinstance(images, xr.DataArray):
        renamed[stacked[0]] = "frame"
    return array.drop_vars([stacked[-1], "wavelength"], errors="ignore").rename(renamed)


def _chosen_frames(images: xr.DataArray, keywords: Mapping[str, Any]) -> xr.DataArray:
    chosen = set_up("unmix", [], {"frame": keywords.get("frame")}).indices("frame", images.sizes.get("frame", 1))
    if not chosen or "frame" not in images.dims:
        return images
    return images.isel(frame=chosen if len(chosen) > 1 else chosen[0])


def _unmix_block(block: NDArray[Any], keywords: Mapping[str, Any], rank: int, count: int) -> NDArray[np.float32]:
    """From [..., wavelength, image] to [..., map, image], where an image has `rank` axes."""
    shape = (*block.shape[: -rank - 1], count, *block.shape[-rank:])
    if block.size == 0:
        return np.empty(shape, np.float32)
    command = set_up("unmix", [Placed(block.reshape(-1, *block.shape[-rank - 1 :]))], keywords)
    command.run(lambda _: None)  # its warnings were given when the stack was planned
    return command.take_result()[0].reshape(shape)


def _warn_of_pulses(images: xr.DataArray) -> None:
    undivided = "pulse energies" in images.attrs.get("not_applied", "")
    if undivided and ("pulse_energy" not in images.coords or np.ptp(images["pulse_energy"].values) > 0):
        warn(
            "The images were not divided by their pulse energies, which differ, so the spectra are distorted. "
            "Reconstruct with pulse_energy='auto'."
        )


def _unmix_array(images: xr.DataArray, keywords: dict[str, Any]) -> xr.DataArray:
    images = _chosen_frames(images, keywords)
    spatial: list[Hashable] = [dim for dim in ("z", "y", "x") if dim in images.dims]
    if len(spatial) < 2:  # such as the means of regions: the last dimensions serve, since pixels do not interact
        spatial = [dim for dim in images.dims if dim != "wavelength"][-2:]
    added = [f"_axis_{n}" for n in range(2 - len(spatial))]
    images = images.expand_dims(added).transpose(..., "wavelength", *added, *spatial)
    rank = len(added) + len(spatial)
    leading = images.dims[: -rank - 1]
    keywords |= {"frame": None, "dimension": rank}
    if keywords.get("nm") is None:
        keywords["nm"] = nanometres(images)
    _warn_of_pulses(images)

    if is_lazy(images):
        if keywords.get("output"):
            raise ValueError("A lazy unmixing writes no output. Store its result, or load the images first.")
        pixel = np.zeros((1, images.sizes["wavelength"], *(1,) * rank), np.float32)
        findings = run("unmix", [Placed(pixel)], keywords).findings
        findings = {key: value for key, value in findings.items() if key not in ("frames", "summary")}
        blocks, count = images.chunk(wavelength=-1).data, len(findings["maps"])
        chunks = (*blocks.chunks[: len(leading)], (count,), *blocks.chunks[-rank:])
        meta = np.empty((0,) * blocks.ndim, np.float32)
        values = blocks.map_blocks(_unmix_block, portable(keywords), rank, count, chunks=chunks, meta=meta)
    else:
        stack = images.values if len(leading) < 2 else images.values.reshape(-1, *images.shape[-rank - 1 :])
        outcome = run(
            "unmix", [_on_its_grid(stack, images, rank) if keywords.get("output") else Placed(stack)], keywords
        )
        findings = outcome.findings
        values = outcome.values.reshape(*images.shape[: len(leading)], -1, *images.shape[-rank:])

    kept = {name: each.variable for name, each in images.coords.items() if "wavelength" not in each.dims}
    attrs = label(np.zeros(()), [], findings).attrs
    maps = xr.DataArray(values, kept, (*leading, "map", *images.dims[-rank:]), attrs=attrs).squeeze(added)
    return _named(maps if len(findings["maps"]) > 1 else maps.squeeze("map"), findings["maps"])


def _on_its_grid(stack: NDArray[Any], images: xr.DataArray, rank: int) -> Placed:
    """For a file, which needs the grid that the coordinates give."""
    first = images[(0,) * (images.ndim - rank)]
    placed = placed_image(first)
    assert isinstance(placed, Placed)
    if any(first.indexes[dim][0] > first.indexes[dim][-1] for dim in first.indexes):
        raise ValueError("To write a file, the images' coordinates must rise. Sort the array.")
    return placed._replace(values=stack)


def unmix_images(images: Any, keywords: Mapping[str, Any]) -> xr.DataArray:
    keywords = frozen(keywords)
    files = images if isinstance(images, list | tuple) else [images]
    if all(isinstance(file, str | os.PathLike) for file in files):
        return _labelled(run("unmix", files, keywords))
    if isinstance(images, list | tuple) and all(isinstance(image, xr.DataArray) for image in images):
        images = xr.concat(images, "wavelength", coords="different", compat="equals", join="exact")
    if isinstance(images, xr.DataArray) or is_lazy(images):
        return _unmix_array(_with_names(images, keywords), keywords)
    return _labelled(run("unmix", [Placed(images)], keywords))
