"""--projector reaches the filters, and the choice is reported. The projectors' numbers are in FourierTest.cxx."""

import numpy as np
import pytest

import exact

SCAN = "--sampling-rate 20 --sound-speed 1500"
STEP = 0.075
LINE = np.c_[0.3 * (np.arange(64) - 31.5), np.zeros(64)]
SPOTS = [(2, 6, 0.4, 1), (-4, 12, 0.5, 1)]
TRACES = exact.waves(SPOTS, LINE, STEP * np.arange(400), "sheet")
FLAGS = f"--line 0.3 --wave sheet {SCAN} --spacing 0.17 --center 0,9"


@pytest.mark.parametrize("projector", ["radial", "fourier"])
def test_each_word_for_both_commands(itkpat, projector):
    itkpat.reconstruct(TRACES, FLAGS, "--size 100,90 --projector", projector)
    assert itkpat.results["projector"] == projector
    assert ("fourier projector" in itkpat.stderr) == (projector == "fourier")
    image = exact.image(SPOTS, (100, 90), 0.17, (0, 9))
    waves = itkpat.simulate(image, FLAGS, "--detector-count 64 --samples 400 --projector", projector)
    assert itkpat.results["projector"] == projector
    assert exact.error(waves, TRACES) < 1e-3


def test_the_choice_follows_the_size(itkpat):
    for side, projector in (6, "radial"), (48, "fourier"):
        data = np.random.default_rng(0).normal(size=(side, side, 100))
        itkpat.reconstruct(data, f"--plane 0.15 --size {side},{side},{side} --spacing 0.15 --time-axis last", SCAN)
        assert itkpat.results["projector"] == projector


@pytest.mark.parametrize(
    ("flags", "reason"), [("--body beyond:2 --tissue-speed 1560", "sound speed"), ("--f-number 1", "f-number")]
)
def test_where_it_cannot_serve(itkpat, flags, reason):
    np.save("g.npy", TRACES)
    itkpat.refuses("reconstruct g.npy -o x.npy --projector fourier", FLAGS, flags, saying=["Fourier", reason])


def test_a_raster_that_is_wider_than_its_recording_is_long(itkpat):
    x, y = exact.coordinates((64, 64), 1.0)
    raster = np.c_[0.2 * x.ravel(), 0.25 * y.ravel(), np.zeros(x.size)]
    traces = exact.waves([(1, -0.5, 2, 0.25, 1)], raster, STEP * np.arange(44), "3d")
    grid = "--size 20,20,10 --spacing 0.2 --center 0,0,2"
    itkpat.reconstruct(traces, SCAN, "--detectors", exact.table("detectors.csv", raster), grid)
    assert "warnings" not in itkpat.results or not itkpat.results["warnings"]
