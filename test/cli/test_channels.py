"""What is said of a laser's spike, of dead channels, and of scans that cannot be as stated."""

import h5py
import numpy as np
import pytest

import exact

CLOCK = "--sampling-rate 20 --sound-speed 1500 --wave sheet"
PATHS = 0.075 * np.arange(500)
RING = exact.ring(96, 14)
TRACES = exact.waves([(2, -1, 0.5, 1)], RING, PATHS, "sheet")
LINE = np.c_[0.3 * (np.arange(128) - 63.5), np.zeros(128)]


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


def test_the_detectors_say_which_channels_are_neighbours(itkpat):
    """The far end of the line is weak. Shuffled rows would make its channels look dead."""
    directivity = (4 / np.linalg.norm(LINE - (-9, 4), axis=1)) ** 4
    traces = directivity[:, None] * exact.waves([(-9, 4, 0.3, 1)], LINE, PATHS, "sheet")
    traces[40] = 0
    order = np.random.default_rng(8).permutation(128)
    itkpat.reconstruct(traces[order], CLOCK, "--size 8 --detectors", exact.table("d.csv", LINE[order]))
    assert list(order[itkpat.results["dead_detectors"]]) == [40]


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


def with_noise(traces, ratio, seed=1):
    return traces + ratio * traces.std() * np.random.default_rng(seed).normal(size=traces.shape)


def test_a_channel_is_noisy_if_the_image_is_better_without_it(itkpat):
    call = "--ring 14 --size 61 --spacing 0.2", CLOCK
    truth = exact.image([(2, -1, 0.5, 1)], (61, 61), 0.2)
    traces = with_noise(TRACES, 0.02)
    traces[50] = with_noise(traces[50], 0.2, 2)
    traces[70] *= 8
    traces[17] = with_noise(traces[17], 5, 3)
    kept = itkpat.reconstruct(traces, *call)
    assert itkpat.results["noisy_detectors"] == [17]
    assert "looks noisy. To go without, give --skip-detectors 17" in itkpat.stderr
    assert exact.error(itkpat.reconstruct(traces, *call, "--skip-detectors 17"), truth) < exact.error(kept, truth)
    assert itkpat.results["noisy_detectors"] == []


@pytest.mark.parametrize("array, count", [("--ring 15", 4), ("--ring 15", 20), ("--line 0.12", 12)])
def test_skipping_a_dead_board_does_no_harm(itkpat, array, count):
    ring = "ring" in array
    positions = exact.ring(256, 15) if ring else np.c_[0.12 * (np.arange(256) - 127.5), np.zeros(256)]
    center = (0, 0) if ring else (0, 9)
    sources = [(*(p + center), 0.2, 1) for p in np.random.default_rng(3).uniform(-5, 5, (14, 2))]
    traces = with_noise(exact.waves(sources, positions, PATHS, "sheet"), 0.02)
    call = array, f"--size 121 --spacing 0.1 --center {center[0]},{center[1]}", CLOCK
    whole = itkpat.reconstruct(traces, *call)
    traces[100 : 100 + count] = 0
    kept, skipped = (itkpat.reconstruct(traces, *call, flag) for flag in ("", f"--skip-detectors 100-{99 + count}"))
    assert exact.error(skipped, whole) < 1.05 * exact.error(kept, whole)
