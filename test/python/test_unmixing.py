"""Pulse energies and unmixing from Python and Dask, beside the command and a C++ program."""

import os
import signal
import subprocess
import time
from pathlib import Path

import dask.array
import distributed
import itkpat as pat
import numpy as np
import pytest
import xarray as xr

import blood
import exact
from blood import KEYWORDS, NM

AMOUNTS = np.random.default_rng(1).uniform(0.1, 1, size=(2, 3, 7, 9))
SATURATION = AMOUNTS[1] / AMOUNTS.sum(0)
VOLUMES = blood.mixed(AMOUNTS)


def test_the_same_from_every_front_end(itkpat):
    itkpat.run("reconstruct", blood.scan(), blood.GRID, "--pulse-energy auto -o images.nrrd")
    right = itkpat._array("unmix", "images.nrrd", [])
    subprocess.run([Path(itkpat.path).with_name("example-oxygen"), "scan.hdf5", "cpp.npy"], check=True)
    keywords = KEYWORDS | {"pulse_energy": "auto"}
    lazy = pat.unmix(pat.reconstruct(pat.read("scan.hdf5", chunks=1), **keywords))
    assert lazy.chunks[0] == (1, 1)
    results = [lazy, pat.unmix("images.nrrd"), pat.unmix(pat.reconstruct("scan.hdf5", **keywords))]
    results.append(pat.unmix(pat.reconstruct(pat.read("scan.hdf5"), **keywords)))
    for maps in results:
        assert maps.dims == ("frame", "map", "y", "x") and list(maps["map"]) == ["hb", "hbo2", "total", "so2"]
        assert maps.x[0] == pytest.approx(-6)
    vessels = blood.SHAPES.sum(0) > 2e-4
    for maps in [np.load("cpp.npy").reshape(right.shape), *(maps.values for maps in results)]:
        assert exact.error(maps[:, :3], right[:, :3]) < exact.ROUNDING
        assert abs(maps - right)[:, 3, vessels].max() < 1e-5


@pytest.mark.parametrize("chunks", [None, 1])
@pytest.mark.parametrize(
    "keywords",
    [
        {},
        {"pulse_energy": "auto", "frame": 1, "wavelength": (4, 1)},
        {"pulse_energy": [1, 2, 3, 4, 5], "wavelength": (4, 1)},
        {"pulse_energy": "2,4"},
        {"pulse_energy": (2, 4), "wavelength": (4, 1)},
        {"pulse_energy": blood.ENERGIES, "frame": 1},
        {"pulse_energy": 3},
    ],
)
def test_the_energies_of_a_stack_are_those_of_its_file(itkpat, chunks, keywords):
    keywords = keywords | {"size": 16, "spacing": 0.5}
    right = pat.reconstruct(blood.scan(), **keywords)
    images = pat.reconstruct(pat.read("scan.hdf5", chunks=chunks), **keywords)
    assert exact.error(images.values, right.values) < exact.ROUNDING
    assert all(images.attrs.get(key) == right.attrs.get(key) for key in ("applied", "not_applied"))


def test_unequal_pulses_are_warned_of(itkpat):
    with pytest.warns(pat.PhotoacousticWarning, match="pulse_energy='auto'"):
        pat.unmix(pat.reconstruct(blood.scan(), size=16, wave="sheet"))


def test_images_that_were_made_one_by_one(itkpat):
    keywords = {"size": 16, "wave": "sheet", "pulse_energy": "auto", "frame": 0}
    each = [pat.reconstruct(blood.scan(), wavelength=index, **keywords) for index in (0, 4)]
    right = pat.unmix(pat.reconstruct("scan.hdf5", wavelength=(0, 4), **keywords), maps="total")
    assert exact.error(pat.unmix(each, maps="total").values, right.values) < exact.ROUNDING


@pytest.mark.parametrize(
    ("images", "keywords", "dims"),
    [
        (VOLUMES, {"nm": NM}, ("z", "y", "x")),
        (dask.array.from_array(VOLUMES, chunks=2), {"nm": NM}, ("z", "y", "x")),
        (dask.array.from_array(VOLUMES.swapaxes(0, 1), chunks=2), {"nm": blood.LISTED}, ("frame", "y", "x")),
        (dask.array.from_array(VOLUMES.swapaxes(0, 1).reshape(15, 7, 9)), {"nm": NM}, ("frame", "y", "x")),
        (xr.DataArray(VOLUMES, dims=("frame", "z", "y", "x")).T, {"nm": NM}, ("z", "y", "x")),
        (xr.DataArray(VOLUMES, {"wavelength": NM}, ("wavelength", "day", "y", "x")), {}, ("day", "y", "x")),
        (
            xr.DataArray(
                VOLUMES,
                {"wavelength": ("wavelength", np.divide(NM, 1e3), {"units": "um"})},
                ("wavelength", "a", "b", "c"),
            ),
            {},
            ("a", "b", "c"),
        ),
    ],
)
def test_layouts(images, keywords, dims):
    saturation = pat.unmix(images, maps="so2", nonnegative=True, **keywords)
    assert saturation.dims == dims and saturation.name == "so2"
    assert abs(saturation.values - SATURATION).max() < 5e-7


def test_one_spectrum_and_a_file(itkpat):
    images = xr.DataArray(
        VOLUMES[:, 0],
        {"wavelength": NM, "y": 0.5 * np.arange(7), "x": 2 + 0.25 * np.arange(9)},
        ("wavelength", "y", "x"),
    )
    assert pat.unmix(images[:, 1, 2]).sel(map="so2") == pytest.approx(SATURATION[0, 1, 2], abs=5e-7)
    saturation = pat.unmix(images, maps=["so2"], output=["so2.nrrd", "so2.png"])
    found = pat.compare("so2.nrrd", saturation)
    assert found["relative_l2"] == 0 and "warnings" not in found


def test_a_wrong_call_fails_at_once():
    lazy = xr.DataArray(dask.array.from_array(VOLUMES), {"wavelength": range(5)}, ("wavelength", "z", "y", "x"))
    with pytest.raises(ValueError, match="--nm"):
        pat.unmix(lazy)
    with pytest.raises(ValueError, match="out of range"):
        pat.unmix(lazy, nm=[213, 700, 750, 800, 850])
    with pytest.raises(ValueError, match="writes no output"):
        pat.unmix(lazy, nm=NM, output="never.npy")


def test_simulated_blood_carries_its_pulses():
    scan = pat.simulate(
        "discs",
        ring=5,
        detector_count=64,
        sampling_rate=20,
        sound_speed=1500,
        nm=(700, 850),
        saturation=0.7,
        pulse_energy=(10, 20),
    )
    maps = pat.unmix(pat.reconstruct(scan, pulse_energy="auto", size=32))
    assert maps.sel(map="so2")[16, 16] == pytest.approx(0.7, abs=2e-6)
    with pytest.raises(ValueError, match="Reconstruct them first"):
        pat.unmix(scan)

    unnamed = scan.drop_vars("wavelength")
    for waves, named in (scan, {}), (scan.expand_dims(frame=2), {}), (unnamed, {"nm": (700, 850)}):
        images = pat.reconstruct(waves, pulse_energy="auto", size=32, output="images.nrrd", **named)
        for source in images, "images.nrrd":
            assert pat.unmix(source, maps="so2").values[..., 16, 16] == pytest.approx(0.7, abs=2e-6)


def test_a_mean_over_frames_does_not_lose_the_pulses_in_silence(itkpat):
    waves = pat.read(blood.scan())
    with pytest.raises(ValueError, match="lost their pulse energies"):
        pat.reconstruct(waves.mean("frame"), pulse_energy="auto", **KEYWORDS)
    with pytest.warns(pat.PhotoacousticWarning, match="not divided"):
        pat.unmix(pat.reconstruct(waves.mean("frame"), **KEYWORDS))
    images = pat.reconstruct(waves.mean("frame"), pulse_energy=waves.pulse_energy.mean("frame"), **KEYWORDS)
    assert blood.worst_vessel(pat.unmix(images, maps="so2").values) < 0.001


def test_a_worker_dies_midway(itkpat):
    """The sound speed is found once, before any worker starts. Chunks wait at a gate, so that the kill finds them busy."""
    scans = xr.concat([pat.read(blood.scan())] * 4, "frame").assign_coords(frame=range(8))
    keywords = KEYWORDS | {"sound_speed": "auto", "pulse_energy": "auto", "threads": 1}
    right = pat.unmix(pat.reconstruct(scans, **keywords), maps="total")
    folder = Path.cwd()

    def gate(block, block_id=None):
        if block_id[0] >= 4:
            (folder / f"{os.getpid()}.busy").touch()
            while not (folder / "open").exists():
                time.sleep(0.05)
        return block

    lazy = scans.chunk(frame=1)
    lazy = lazy.copy(data=lazy.data.map_blocks(gate, meta=lazy.data._meta))
    maps = pat.unmix(pat.reconstruct(lazy, **keywords), maps="total")
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        future = client.compute(maps)
        while not (busy := list(folder.glob("*.busy"))) and not future.done():
            time.sleep(0.05)
        victim = int(busy[0].stem)
        assert victim in client.run(os.getpid).values() and not future.done()
        os.kill(victim, signal.SIGKILL)
        (folder / "open").touch()
        assert exact.error(future.result(timeout=300).values, right.values) < 1e-5


def test_each_sinogram_of_a_lazy_stack_is_calibrated(itkpat):
    speeds = 1480, 1530
    paths = np.arange(400) / 20 / 1000
    stack = np.array([exact.waves(blood.VESSELS, exact.ring(160, 15), speed * paths, "sheet") for speed in speeds])
    keywords = KEYWORDS | {"ring": 15, "sampling_rate": 20, "sound_speed": "auto", "calibrate": "each"}
    images = pat.reconstruct(dask.array.from_array(stack, chunks=(1, -1, -1)), **keywords)
    assert max(exact.error(image, blood.SHAPES.sum(0)) for image in images.values) < 0.01


def test_masked_pixels_stay_masked():
    masked = np.ma.masked_array(VOLUMES, np.broadcast_to(np.arange(9) < 3, VOLUMES.shape))
    right = np.where(masked.mask[0], np.nan, SATURATION)
    for images in masked, xr.DataArray(masked), dask.array.from_array(masked, chunks=3):
        np.testing.assert_allclose(pat.unmix(images, nm=NM, maps="so2"), right, atol=1e-6)


@pytest.mark.parametrize("wrap", [np.asarray, xr.DataArray, dask.array.from_array])
def test_wavelengths_last(wrap):
    for images, right in [
        (VOLUMES[:, 0].transpose(1, 2, 0), SATURATION[0]),
        (VOLUMES.transpose(1, 2, 3, 0), SATURATION),
        (VOLUMES.transpose(2, 3, 0, 1), SATURATION),
        (VOLUMES[..., :5], SATURATION[..., :5]),
    ]:
        maps = pat.unmix(wrap(images), nm=NM, maps="so2")
        assert maps.dims[-2:] == ("y", "x")
        np.testing.assert_allclose(maps, right, atol=1e-6)
