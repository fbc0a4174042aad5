"""What a scanner's file says travels with the wave data that `read` gives."""

import dask.array
import itkpat
import numpy as np
import pytest
import xarray as xr

import exact
import scanfiles

GRID = {"size": 61, "spacing": 0.2}
SCAN = {"sampling_rate": 20, "sound_speed": 1500}
SCALES = np.array([[1.0, 0.5], [0.8, 0.3], [0.6, 0.9]])


@pytest.fixture
def scan(tmp_path):
    return scanfiles.msot(tmp_path / "Scan_1", scanfiles.counts(SCALES), [700, 850])


@pytest.mark.parametrize("chunks", [None, 2])
def test_the_response_and_the_pulses_travel(scan, chunks):
    traces = itkpat.read(scan.parent, chunks=chunks, sound_speed=1500)
    assert np.array_equal(traces, scanfiles.counts(SCALES))
    images = itkpat.reconstruct(traces, **GRID).compute()
    direct = itkpat.reconstruct(scan, sound_speed=1500, **GRID)
    assert exact.error(images.values, direct.values) < exact.ROUNDING
    assert (
        exact.error(images.values, 2e4 * np.multiply.outer(SCALES / direct.pulse_energy.values, scanfiles.TRUTH)) < 0.02
    )
    for result in images, direct:
        assert result.pulse_energy.sel(wavelength=850).values.tolist() == [11, 13, 15]
        assert result.slice_position.values.tolist() == [50, 50.5, 51]


def test_a_lost_response_is_not_passed_over(scan):
    traces = itkpat.read(scan, frame=0, wavelength=0, sound_speed=1500)
    with pytest.raises(ValueError, match="rate"):
        itkpat.reconstruct(traces[:, ::2], **GRID)
    traces.attrs = {}
    with pytest.raises(ValueError, match="lost"):
        itkpat.reconstruct(traces, **GRID)
    assert itkpat.reconstruct(traces, impulse_response="none", **GRID).min() < -1e3


@pytest.mark.parametrize("form", ["lazy", "named", "unnamed"])
def test_a_stack_of_rasters(form):
    cubes = np.random.default_rng(0).normal(size=(3, 10, 12, 64))
    keywords = {"plane": 0.25, "size": (8, 8, 8), "spacing": 0.2, **SCAN}
    given = {
        "lazy": dask.array.from_array(cubes, chunks=(2, -1, -1, -1)),
        "named": xr.DataArray(cubes, dims=("frame", "y", "x", "time")).transpose("time", "x", "frame", "y"),
        "unnamed": xr.DataArray(cubes),
    }[form]
    right = itkpat.reconstruct(cubes, **keywords).values
    assert exact.error(itkpat.reconstruct(given, **keywords).values, right) < exact.ROUNDING


def test_iq_data():
    time = np.arange(200) / 5
    pulse = np.exp(-((time - 20) ** 2)) * np.exp(0.7j)
    iq = np.multiply.outer(np.ones((2, 16)), pulse)
    keywords = {"demodulation": 3, "sampling_rate": 5}
    traces = itkpat.read(iq, **keywords)
    fine = traces.time.values
    assert abs(traces.values - np.exp(-((fine - 20) ** 2)) * np.cos(2 * np.pi * 3 * fine + 0.7)).max() < 2e-6
    placing = {"ring": 30, "sound_speed": 1500, "size": 16, "spacing": 0.1}
    right = itkpat.reconstruct(traces, **placing).values
    lazy = itkpat.reconstruct(dask.array.from_array(iq, chunks=(1, -1, -1)), **keywords, **placing)
    assert exact.error(lazy.values, right) < exact.ROUNDING
