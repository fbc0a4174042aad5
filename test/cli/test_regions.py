"""The iterative method on grids that hold only a part of the object, against closed forms."""

import numpy as np
import pytest

import exact

SCAN = "--sampling-rate 20 --sound-speed 1500 --method iterative --detectors detectors.csv"
PATH_STEP = 0.075
TV = "--regularize tv --nonnegative"

RING = exact.ring(96, 10)
ARC = exact.ring(64, 10, 180, 180 / 63)
LINE = np.c_[0.3 * (np.arange(64) - 31.5), np.zeros(64)]

INSIDE = [(0, 0, 0.4, 1), (1, 0.6, 0.25, 0.7)]
AROUND = [(5, 0, 0.5, 3), (-3, 4, 0.3, 3), (0, -2.4, 0.4, 2)]
BACKGROUND = [(0.5, 0, 2.5, 0.5)]
SKIN = [(x, 2, 0.3, 4) for x in np.arange(-6, 6.1, 0.4)]


def scan(sources, detectors, wave="sheet", samples=280, noise=0.03):
    exact.table("detectors.csv", detectors)
    traces = exact.waves(sources, detectors, PATH_STEP * np.arange(samples), wave)
    return traces + noise * traces.std() * np.random.default_rng(5).normal(size=traces.shape)


def region_error(itkpat, traces, sources, flags, size=(41, 41), spacing=0.1, center=(0, 0)):
    grid = f"--size {','.join(map(str, size))} --spacing {spacing} --center {','.join(map(str, center))}"
    return exact.error(itkpat.reconstruct(traces, SCAN, grid, flags), exact.image(sources, size, spacing, center))


@pytest.mark.parametrize(
    ("outside", "detectors", "wave", "bound"),
    [
        pytest.param(AROUND + BACKGROUND, RING, "sheet", 0.035, id="ring"),
        pytest.param(AROUND + BACKGROUND, RING[::6], "2d", 0.07, id="16 detectors"),
        pytest.param(AROUND + BACKGROUND, ARC, "sheet", 0.035, id="arc"),
        pytest.param(BACKGROUND, RING, "sheet", 0.03, id="smooth background"),
        pytest.param([(2.3, 0, 0.5, 1)], RING, "sheet", 0.02, id="on the edge"),
        pytest.param([(2.8, 1, 0.12, 5)], RING, "sheet", 0.03, id="sharp, just outside"),
        pytest.param([(4, 0, 0.2, 20), (-6, 3, 0.2, 1), (0, 7, 0.2, 1)], RING, "sheet", 0.1, id="bright and faint"),
    ],
)
def test_sources_outside_the_grid(itkpat, outside, detectors, wave, bound):
    sources = INSIDE + outside
    assert region_error(itkpat, scan(sources, detectors, wave), sources, f"{TV} --wave {wave}") < bound


@pytest.mark.parametrize(
    ("flags", "bound"),
    [
        ("", 0.015),
        ("--nonnegative", 0.015),
        ("--regularize tv", 0.02),
        ("--regularize tikhonov", 0.02),
        ("--regularize hessian --nonnegative", 0.02),
        ("--regularize tv --basis linear", 0.02),
    ],
)
def test_each_penalty_on_an_oblong_grid_off_the_centre(itkpat, flags, bound):
    sources = INSIDE + AROUND + BACKGROUND
    assert region_error(itkpat, scan(sources, RING), sources, f"{flags} --wave sheet", (51, 25), 0.1, (3, 0.3)) < bound


def test_below_the_skin(itkpat):
    sources = [(0, 7, 0.3, 1), (1, 8, 0.3, 0.7), (5, 6, 0.5, 3), *SKIN]
    traces = scan(sources, LINE, noise=0.001)
    assert region_error(itkpat, traces, sources, f"{TV} --wave sheet", (27, 27), 0.15, (0, 7.5)) < 0.22


def test_with_a_transducer(itkpat):
    sources = [(0, 0, 0.2, 1), (1, 0.6, 0.15, 0.7), (4, 0, 0.2, 3), (-3, 4, 0.15, 3), (0, -2.6, 0.2, 3)]
    sigma = 2 * 1.2 / np.sqrt(8 * np.log(2))
    gain = np.exp(-0.5 * ((np.fft.rfftfreq(1024, 1 / 20) - 2) / sigma) ** 2)
    traces = np.fft.irfft(gain * np.fft.rfft(scan(sources, RING), 1024))[:, :280]
    assert region_error(itkpat, traces, sources, f"{TV} --wave sheet --transducer 2,1.2") < 0.12


def test_a_volume_in_a_sphere(itkpat):
    sources = [(0, 0, 0, 0.4, 1), (2.5, 0, 1, 0.4, 4), (0, -1.9, 0, 0.4, 3), (0, 0, 0, 1.3, 0.4)]
    traces = scan(sources, 5 * exact.sphere(100), "3d", 140)
    assert region_error(itkpat, traces, sources, TV, (11, 11, 11), 0.2, (0, 0, 0)) < 0.04


def test_a_volume_below_a_plane(itkpat):
    layer = [(x, y, 1.5, 0.4, 1.5) for x in np.arange(-1.5, 1.6, 0.75) for y in np.arange(-1.5, 1.6, 0.75)]
    sources = [(0, 0, 4, 0.4, 1), *layer]
    x, y = exact.coordinates((12, 12), 0.7)
    traces = scan(sources, np.c_[x.ravel(), y.ravel(), np.zeros(x.size)], "3d", 110, 0.01)
    assert region_error(itkpat, traces, sources, f"{TV} --wave 3d", (9, 9, 7), 0.25, (0, 0, 4.25)) < 0.3


def test_each_frame_is_judged_alone_and_threads_change_nothing(itkpat):
    frames = np.stack([scan(INSIDE + AROUND, RING), scan(INSIDE, RING), np.zeros((len(RING), 280))])
    flags = f"{SCAN} {TV} --wave sheet --size 41 --spacing 0.1"
    stack = itkpat.reconstruct(frames, flags, "--threads 3")
    for frame, image in zip(frames[:2], stack[:2], strict=True):
        assert np.array_equal(itkpat.reconstruct(frame, flags, "--threads 1"), image)
    assert not stack[2].any()


def test_the_envelope_of_one_target_has_one_peak(itkpat):
    positions = np.c_[0.3 * (np.arange(128) - 63.5), np.zeros(128)]
    traces = exact.waves([(0, 10, 0.08, 1)], positions, 0.075 * np.arange(400), "sheet")
    traces = np.fft.irfft(np.fft.rfft(traces) * np.exp(-(((np.fft.rfftfreq(400, 1 / 20) - 4.5) / 1.5) ** 4)))
    traces += 0.02 * traces.std() * np.random.default_rng(1).normal(size=traces.shape)
    call = "--line 0.3 --wave sheet --sampling-rate 20 --sound-speed 1500 --size 41 --spacing 0.04 --center 0,10"
    along = itkpat.reconstruct(traces, call, "--envelope --method iterative")[:, 20]
    assert along[20] > 0.97 * along.max()
