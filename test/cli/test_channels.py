"""Dead and saturated channels beside a laser's spike and at an array's edges; scans that cannot be as stated."""

import h5py
import numpy as np
import pytest

import exact

CLOCK = "--sampling-rate 20 --sound-speed 1500 --wave sheet"
PATHS = 0.075 * np.arange(500)
RING = exact.ring(96, 14)
TRACES = exact.waves([(2, -1, 0.5, 1)], RING, PATHS, "sheet")
LINE = np.c_[0.3 * (np.arange(128) - 63.5), np.zeros(128)]


def channels(itkpat, traces, *flags):
    itkpat.reconstruct(traces, CLOCK, "--size 8", *flags)
    return itkpat.results["dead_detectors"], itkpat.results["saturated_detectors"]


@pytest.mark.parametrize(("kind", "delay"), [("flat", 0), ("flat", 30), ("ringing", 3), ("decaying", 3), ("weak", 3)])
def test_a_spike_is_no_sign_of_life_or_of_saturation(itkpat, kind, delay):
    rng, top, t = np.random.default_rng(7), abs(TRACES).max(), np.arange(500 - delay)
    traces = TRACES + rng.normal(0, 0.002 * top, TRACES.shape)
    traces[[4, 60, 61]] *= 0.01
    traces[20] = traces[20].clip(-0.4 * top, 0.4 * top)
    if kind == "flat":
        traces[:, delay : delay + 6] = -30 * top
    else:
        shape = {"ringing": 30 * np.cos(t) * np.exp(-t / 8), "decaying": 30 * np.exp(-t / 10), "weak": 0.3 * (t < 2)}
        traces[:, delay:] += top * np.outer(rng.uniform(0.5, 1.5, 96), shape[kind])
    assert channels(itkpat, traces, "--ring 14") == ([4, 60, 61], [20])


def test_a_spike_that_would_shift_a_2d_image_is_named(itkpat):
    sources = [(2, -1, 0.5, 1)]
    traces = exact.waves(sources, RING, PATHS)
    call = "--ring 14 --sampling-rate 20 --sound-speed 1500 --size 61 --spacing 0.2"
    clean = itkpat.reconstruct(traces, call)
    assert "spike" not in itkpat.stderr
    traces[:, 2:8] = 40 * abs(traces).max()
    itkpat.reconstruct(traces, call)
    assert "before 0.4 us. That is what --mute-before does" in itkpat.stderr
    assert exact.error(itkpat.reconstruct(traces, call, "--mute-before 0.4"), clean) < exact.ROUNDING
    assert "spike" not in itkpat.stderr
    itkpat.reconstruct(traces, call, "--wave sheet")
    assert "spike" not in itkpat.stderr


@pytest.mark.parametrize("shuffle", [False, True])
def test_weak_edges_are_not_dead(itkpat, shuffle):
    source = np.array([-9, 4])
    directivity = (source[1] / np.linalg.norm(LINE - source, axis=1)) ** 4
    traces = directivity[:, None] * exact.waves([(*source, 0.3, 1)], LINE, PATHS, "sheet")
    assert np.ptp(traces[-1]) < 0.05 * np.median(np.ptp(traces, axis=1))
    traces[[0, 1, 40, 120]] = 0
    order = np.random.default_rng(8).permutation(128) if shuffle else np.arange(128)
    dead, _ = channels(itkpat, traces[order], "--detectors", exact.table("d.csv", LINE[order]))
    assert sorted(order[dead]) == [0, 1, 40, 120]


def test_edges_that_the_wave_reaches_too_late_are_not_dead(itkpat):
    traces = exact.waves([(0, 6, 0.1, 1)], LINE, PATHS[:220], "sheet")
    traces[64] = 0
    assert channels(itkpat, traces, "--line 0.3") == ([64], [])


def test_swapped_axes_are_refused(itkpat):
    np.save("ring.npy", TRACES)
    np.save("line.npy", exact.waves([(0, 15, 0.3, 1)], LINE, PATHS, "sheet"))
    for scan in "ring.npy --ring 14", "line.npy --line 0.3 --field-of-view -5,5,5,25":
        itkpat.refuses("reconstruct", scan, CLOCK, "--time-axis first -o o.npy", saying=["swapped", "--time-axis"])


def test_a_grid_that_is_deeper_than_the_recording_is_imaged(itkpat):
    traces = exact.waves([(0, 3, 0.3, 1)], LINE, PATHS[:110], "sheet")
    image = itkpat.reconstruct(traces, CLOCK, "--line 0.3 --time-axis last --field-of-view -2,2,0,18 --spacing 0.1")
    assert np.unravel_index(image.argmax(), image.shape) == (30, 20)


@pytest.mark.parametrize(
    ("metres", "origin"),
    [((-4, 5, -3, 3), -4), ((-4e-6, 5e-6, -3e-6, 3e-6), -4), ((-0.4, 0.5, -0.3, 0.3), -14), ((7, 7.01, 0, 0.01), -14)],
    ids=["mm", "km", "cm", "far off"],
)
def test_an_absurd_field_of_view_in_a_file(itkpat, metres, origin):
    with h5py.File("scan.hdf5", "w") as file:
        file["binary_time_series_data"] = TRACES
        file["meta_data_device/general/field_of_view"] = [*metres, 0, 0]
        for i, position in enumerate(RING):
            file[f"meta_data_device/detectors/{i:010d}/detector_position"] = [*position * 1e-3, 0]
    image = itkpat.reconstruct("scan.hdf5", CLOCK, "--spacing 0.2")
    x, y = itkpat.results["origin"]
    assert x == pytest.approx(origin, abs=0.01) and "field of view" in itkpat.stderr
    assert image[round((-1 - y) / 0.2), round((2 - x) / 0.2)] == pytest.approx(1, abs=5e-4)
