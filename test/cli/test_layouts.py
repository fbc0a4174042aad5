"""Arrays as people have them: time first, receive buffers, rasters, frames last, and IQ data."""

import h5py
import numpy as np
import pytest
from scipy import io, signal

import exact
from scanfiles import GRID, RING, STEP, ipasc, sheet

SCAN = "--sampling-rate 20 --sound-speed 1500"
LINE = np.c_[0.3 * (np.arange(128) - 63.5), np.zeros(128)]
RANDOM = np.random.default_rng(5)


def noisy(traces, ratio):
    return traces + ratio * traces.std() * RANDOM.normal(size=traces.shape)


def spoiled(traces):
    """As a converter gives them: with offsets, a laser spike, dead channels and one that drifts."""
    traces = noisy(traces, 0.3)
    traces[: len(traces) // 8] *= 0.01
    traces[-9] += np.linspace(0, 20 * abs(traces).max(), traces.shape[1])
    traces[:, 3:6] += 5 * abs(traces).max()
    return traces + 20 * traces.std() * RANDOM.normal(size=(len(traces), 1))


SINOGRAMS = {
    "ring": lambda: sheet(samples=600),
    "line": lambda: sheet(LINE, 1024, [(-6, 12, 0.15, 1), (0, 20, 0.15, 1)]),
    "line, one shallow source": lambda: sheet(LINE, 500, [(3, 4, 0.2, 1)]),
    "ring of many": lambda: sheet(exact.ring(512, 10), 256),
    "sphere": lambda: exact.waves([(2, 1, 0, 0.3, 1)], 8 * exact.sphere(1500), STEP * np.arange(200), "3d"),
}


@pytest.mark.parametrize("ratio", [0, 0.1, 1, 3, "spoiled"])
@pytest.mark.parametrize("name", SINOGRAMS)
def test_time_is_found_on_either_axis(itkpat, name, ratio):
    clean = SINOGRAMS[name]()
    traces = spoiled(clean) if ratio == "spoiled" else noisy(clean, ratio)
    for stored, axis in (traces, "last"), (traces.T, "first"):
        np.save("g.npy", stored)
        found = itkpat.run("info g.npy")["time_axis"]
        shorter_first = axis == "first" and len(traces) > traces.shape[1]  # it takes more to believe that
        assert found == axis or (shorter_first and "--time-axis first" in itkpat.stderr)


def test_the_ring_tells_where_noise_drowns_the_waves(itkpat):
    traces = noisy(sheet(samples=600), 50)
    call = f"--ring 15 --wave sheet {SCAN} {GRID}"
    assert np.array_equal(itkpat.reconstruct(traces, call), itkpat.reconstruct(traces.T, call))
    assert "[time, detector]" in itkpat.stderr


@pytest.mark.parametrize("frames", [2, 20, 128, 200])
def test_a_receive_buffer(itkpat, frames):
    traces = SINOGRAMS["line"]()
    cell = np.empty((1, 1), object)
    cell[0, 0] = (4000 * traces.T[:, :, None] / abs(traces).max() + RANDOM.normal(0, 30, (1024, 128, frames))).astype(
        "i2"
    )
    io.savemat("v.mat", {"RcvData": cell})
    call = f"--line 0.3 --wave sheet --size 48 {SCAN}"
    right = itkpat.reconstruct(cell[0, 0][:, :, 1].T, call)
    for flags in "", "--detector-count 128", "--time-axis first":
        assert np.array_equal(itkpat.reconstruct("v.mat --frame 1", call, flags), right), flags


def test_a_long_stack_of_short_traces_keeps_its_order(itkpat):
    traces = sheet(exact.ring(32, 6), 150)
    np.save("g.npy", noisy(np.multiply.outer(np.linspace(0, 1, 400) ** 4, traces), 0.2))
    assert itkpat.run("info g.npy")["axes"] == ["frame", "detector", "time"]


@pytest.mark.parametrize("store", ["IPASC", "frames last", "frames first in columns"])
def test_a_long_interleaved_stack(itkpat, store):
    """It is sorted into a temporary file on the way."""
    stack = RANDOM.normal(size=(90, 2, 24, 100)).astype("f4")
    call = f"--ring 3 --detector-count 24 --size 12 --baseline none {SCAN}"
    right = itkpat.reconstruct(stack, call)
    last = stack.transpose(2, 3, 1, 0)
    stored = {"frames last": np.ascontiguousarray(last), "frames first in columns": np.asfortranarray(stack)}
    source = stored[store] if store in stored else ipasc("s.hdf5", last, exact.ring(24, 3))
    assert np.array_equal(itkpat.reconstruct(source, call, "--time-axis last"), right)


@pytest.fixture
def raster(itkpat):
    x, y = exact.coordinates((24, 20), 0.25)
    places = np.stack([x, y, 0 * x], -1)
    cube = exact.waves([(1, -0.5, 2, 0.3, 1)], places.reshape(-1, 3), STEP * np.arange(120), "3d").reshape(20, 24, 120)
    call = f"--size 21,21,15 --spacing 0.2 --center 0,0,2 {SCAN}"
    right = itkpat.reconstruct(cube.reshape(-1, 120), "--detectors", exact.table("d.csv", places.reshape(-1, 3)), call)
    assert np.unravel_index(right.argmax(), right.shape)[::2] == (7, 15)
    return places, cube, call, right


@pytest.mark.parametrize("placing", ["--plane 0.25", "--plane 0.25 --detector-count 24,20", "--detectors d.csv"])
def test_a_raster_has_two_axes(itkpat, raster, placing):
    _, cube, call, right = raster
    assert exact.error(itkpat.reconstruct(cube, placing, call), right) < 1e-4
    assert itkpat.results["axes"] == ["y", "x", "time"]
    assert exact.error(itkpat.reconstruct(np.stack([cube, 2 * cube]), placing, call)[1], 2 * right) < 1e-4
    assert exact.error(itkpat.reconstruct(noisy(cube, 1e-6).transpose(2, 0, 1), placing, call), right) < 1e-4


def test_a_raster_follows_a_table_that_runs_along_y_first(itkpat, raster):
    places, cube, call, right = raster
    exact.table("columns.csv", places.transpose(1, 0, 2).reshape(-1, 3))
    assert exact.error(itkpat.reconstruct(cube, "--detectors columns.csv", call), right) < 1e-4


def band_limited(start):
    traces = sheet(RING, 600, [(2, -1, 0.1, 1)], start)
    frequencies = np.fft.rfftfreq(600, 1 / 20)
    return np.fft.irfft(np.fft.rfft(traces) * np.exp(-(((frequencies - 3) / 0.7) ** 2)))


@pytest.mark.parametrize(
    ("store", "every", "start"), [("npy", 4, 0), ("mat", 4, 1.3), ("h5", 2, 0), ("npy", 3, 2.05), ("pairs.npy", 4, 0)]
)
def test_iq_data(itkpat, store, every, start):
    traces = band_limited(start)
    call = f"--ring 15 --wave sheet --size 41 --spacing 0.05 --center 2,-1 --sound-speed 1500 --start-time {start}"
    right = itkpat.reconstruct(traces, call, "--sampling-rate 20")
    iq = (signal.hilbert(traces) * np.exp(-2j * np.pi * 3 * (start + np.arange(600) / 20)))[:, ::every]
    np.save("iq.npy", iq.astype("c8"))
    np.save("iq.pairs.npy", np.stack([iq.real.T, iq.imag.T], -1))
    io.savemat("iq.mat", {"IQ": iq.T, "picture": np.ones((160, 160))})
    with h5py.File("iq.h5", "w") as file:
        file["iq"] = iq
    image = itkpat.reconstruct(f"iq.{store} --demodulation 3 --sampling-rate {20 / every} --detector-count 160", call)
    assert exact.error(image, right) < (2e-4 if every == 2 else 2e-5)


def test_iq_data_need_their_flags(itkpat):
    np.save("iq.npy", sheet() + 0j)
    np.save("real.npy", sheet())
    call = "reconstruct -o x.npy --ring 15 --sound-speed 1500"
    itkpat.refuses(call, "iq.npy --sampling-rate 5", saying=["complex", "--demodulation"])
    itkpat.refuses(call, "iq.npy --demodulation 3", saying="--sampling-rate")
    itkpat.refuses(call, "iq.npy --demodulation 3e6 --sampling-rate 5", saying="units")
    itkpat.refuses(call, "iq.npy --demodulation 3 --sampling-rate 5 --start-time auto", saying="carrier")
    itkpat.refuses(call, "real.npy --demodulation 3 --sampling-rate 5", saying="real numbers")
