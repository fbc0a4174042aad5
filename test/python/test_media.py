"""Media and calibration from Python and Dask."""

import dask.array
import itkpat as pat
import numpy as np
import pytest
import xarray as xr

import exact
import fullwave


def keywords(scan):
    grid = {"size": len(scan.truth), "spacing": fullwave.SPACING, "center": (0, 0)}
    return {"detectors": scan.positions, "sampling_rate": fullwave.RATE, "sound_speed": fullwave.WATER, **grid}


def test_masks_and_maps_are_arrays_with_or_without_a_grid(itkpat):
    scan = fullwave.two_speeds()
    np.save("map.npy", scan.speeds)
    expected = itkpat.reconstruct(scan.traces, scan.flags(), "--speed-map map.npy")
    x, y = exact.coordinates(scan.speeds.shape, fullwave.SPACING)
    wider = xr.DataArray(scan.speeds, {"y": y[:, 0], "x": x[0]}).isel(x=slice(3, None), y=slice(None, None, -1))
    body = {"body": scan.speeds != fullwave.WATER, "tissue_speed": 1565}
    for medium in ({"speed_map": scan.speeds}, {"speed_map": wider.T}, body):
        assert exact.error(pat.reconstruct(scan.traces, **keywords(scan), **medium).values, expected) < 1e-5


def test_the_operator_goes_through_the_medium():
    scan = fullwave.organs()
    operator = pat.Operator(**keywords(scan), samples=scan.traces.shape[1], speed_map=scan.speeds)
    assert exact.error(np.asarray(operator.forward(scan.truth)), scan.traces) < 0.1


@pytest.mark.parametrize("find", ["map", "body", "shape,delay"])
def test_a_lazy_stack_is_calibrated_once_and_the_results_can_be_given_back(find):
    scan = fullwave.two_speeds() if find != "shape,delay" else fullwave.uniform()
    stack = np.array([scan.traces, np.roll(scan.traces, 9, axis=1), 2 * scan.traces])
    expected = pat.reconstruct(stack, **keywords(scan), find=find)
    lazy = pat.reconstruct(dask.array.from_array(stack, chunks=(1, -1, -1)), **keywords(scan), find=find)
    assert exact.error(lazy.compute().values, expected.values) < 1e-5
    found = pat.calibrate(stack, **keywords(scan), find=find)
    assert found.confidence == lazy.attrs["confidence"] == expected.attrs["confidence"]
    assert exact.error(pat.reconstruct(stack, **keywords(scan) | found.keywords).values, expected.values) < 1e-5
    assert (found.speeds is None) == (find == "shape,delay")
