import os

import dask.array
import distributed
import itkpat as pat
import numpy as np
import pytest
import xarray as xr

import exact
from scan import FLAGS, KEYWORDS, STACK, TRACES, same

IMAGES = pat.reconstruct(STACK, **KEYWORDS)


def test_only_the_chunks_that_are_asked_for_are_read():
    loaded = []

    def load(block, block_id=None):
        loaded.append(block_id[0])
        return block

    stack = dask.array.from_array(STACK, chunks=(2, 50, 300)).map_blocks(load, meta=STACK[:0])
    images = pat.reconstruct(stack, **KEYWORDS)
    assert images.dims == ("frame", "y", "x") and images.chunks == ((2, 2, 1), (64,), (80,))
    assert loaded == []
    assert same(images[4], IMAGES[4])
    assert set(loaded) == {2}
    assert same(images, IMAGES)


def test_other_shapes():
    assert same(pat.reconstruct(dask.array.from_array(TRACES), **KEYWORDS), IMAGES[0])
    matlab = dask.array.from_array(STACK.transpose(2, 1, 0), chunks=(-1, -1, 2))
    chosen = pat.reconstruct(matlab, detector_count=128, time_axis="first", frame="1,3-4", **KEYWORDS)
    assert same(chosen, IMAGES[[1, 3, 4]]) and list(chosen.frame) == [1, 3, 4]
    traces = exact.waves(exact.GAUSSIANS_3D, exact.sphere(200), 0.02 * np.arange(110), "3d")
    setup = {"sphere": 1, "sampling_rate": 75, "sound_speed": 1500, "size": (9, 8, 7), "spacing": 0.1}
    study = xr.DataArray(np.broadcast_to(traces, (2, 3, 200, 110)), dims=("day", "wavelength", "detector", "time"))
    assert same(pat.reconstruct(study.chunk(day=1, wavelength=2), **setup)[1, 2], pat.reconstruct(traces, **setup))


def test_a_wrong_call_fails_at_once_and_a_wrong_sample_says_where_it_is():
    stack = STACK.copy()
    stack[3, 7, 9] = np.nan
    lazy = dask.array.from_array(stack, chunks=(2, -1, -1))
    with pytest.raises(ValueError, match="mm/us"):
        pat.reconstruct(lazy, **KEYWORDS | {"sound_speed": 1.5})
    with pytest.raises(ValueError, match="writes no output"):
        pat.reconstruct(lazy, output="never.npy", **KEYWORDS)
    with pytest.raises(ValueError, match=r"In frame 1: .*NaN.* starts at \[2\]"):
        pat.reconstruct(lazy, **KEYWORDS).compute()


def test_a_file_on_two_worker_processes(itkpat):
    expected = itkpat.reconstruct(STACK, FLAGS)
    images = pat.reconstruct(pat.read("input.npy", chunks=1), **KEYWORDS)
    where = images.data.map_blocks(lambda _: np.full((1, 1, 1), os.getpid()), chunks=(1, 1, 1), dtype=int)
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        workers = client.run(os.getpid)
        assert same(images.compute(), expected)
        used = {client.compute(where[0], workers=[address]).result().item() for address in workers}
    assert len(used) == 2 and used == set(workers.values())
