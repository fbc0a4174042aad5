"""The Fourier projector gives the images and the waves of the radial sums, and those of closed forms."""

import numpy as np
import pytest

import exact

SCAN = "--sampling-rate 20 --sound-speed 1500"
STEP = 0.075
LINE = np.c_[0.3 * (np.arange(64) - 31.5), np.zeros(64)]
SPOTS = [(2, 6, 0.4, 1), (-4, 12, 0.5, 1)]
BALLS = [(1, -0.5, 2, 0.25, 1), (-1, 1, 4, 0.3, 1)]
TURN = np.array([[np.cos(0.4), np.sin(0.4)], [-np.sin(0.4), np.cos(0.4)]])
SLICE = "--size 100,90 --spacing 0.17 --center 0,9"
VOLUME = "--size 30,27,25 --spacing 0.2 --center 0.03,0,3"


def raster(nx=32, ny=28, pitch=(0.2, 0.25)):
    x, y = exact.coordinates((nx, ny), 1.0)
    return np.c_[pitch[0] * x.ravel(), pitch[1] * y.ravel(), np.zeros(x.size)]


def placed(positions):
    np.savetxt("detectors.csv", positions, fmt="%.4f")
    return "--detectors detectors.csv"


def line_data(wave="sheet"):
    return exact.waves(SPOTS, LINE, STEP * np.arange(400), wave)


def raster_data():
    return exact.waves(BALLS, raster(), STEP * np.arange(110), "3d")


def difference(itkpat, data, *words):
    radial = itkpat.reconstruct(data, SCAN, *words, "--projector radial")
    assert itkpat.results["projector"] == "radial"
    fourier = itkpat.reconstruct(data, SCAN, *words, "--projector fourier")
    assert itkpat.results["projector"] == "fourier" and "fourier projector" in itkpat.stderr
    return exact.error(fourier, radial)


@pytest.mark.parametrize("method", ["galerkin", "fbp"])
@pytest.mark.parametrize(
    ("wave", "flags"), [("2d", ""), ("2d", "--tail cut"), ("sheet", ""), ("sheet", "--transducer 1,3")]
)
def test_a_line(itkpat, method, wave, flags):
    assert difference(itkpat, line_data(wave), f"--line 0.3 --wave {wave} --method {method} {flags}", SLICE) < 3e-4


@pytest.mark.parametrize("method", ["galerkin", "fbp"])
@pytest.mark.parametrize(
    "grid",
    [
        VOLUME,
        "--size 30,27,25 --spacing 0.137 --center 0.5,0,3",  # no period holds both it and the pitch
        "--size 30,27,25 --spacing 0.2 --center 0,0,-3",
        "--size 30,27,1 --spacing 0.15 --center 0,0,2",
        "--size 20,20,40 --spacing 0.2,0.2,0.1 --center 2,0,3",
    ],
)
def test_a_raster_on_any_grid(itkpat, method, grid):
    assert difference(itkpat, raster_data(), placed(raster()), f"--method {method}", grid) < (
        8e-3 if method == "galerkin" else 2e-3
    )


def test_a_raster_in_any_order_with_channels_missing(itkpat):
    order = np.random.default_rng(0).permutation(32 * 28)[:-20]
    upright = raster()[order][:, [2, 0, 1]]
    grid = "--size 25,30,27 --spacing 0.2 --center 3,0,0 --skip-detectors 0,1,5-9"
    assert difference(itkpat, raster_data()[order], placed(upright), grid) < 1e-2


def test_arrays_that_are_turned_against_the_grid(itkpat):
    assert (
        difference(itkpat, line_data(), placed(LINE @ TURN), "--wave sheet --size 100 --spacing 0.17 --center -3,9")
        < 3e-3
    )
    tilted = raster()
    tilted[:, [0, 2]] = tilted[:, [0, 2]] @ TURN
    assert difference(itkpat, raster_data(), placed(tilted), "--size 24,24,24 --spacing 0.2 --center -1,0,3") < 3e-2


def test_a_stack_a_late_start_and_another_basis(itkpat):
    late = line_data()[:, 40:]
    stack = np.stack([late * n for n in range(1, 6)])
    assert difference(itkpat, stack, "--line 0.3 --wave sheet --start-time 2 --basis linear", SLICE) < 3e-4


def test_the_iterative_method(itkpat):
    flags = "--line 0.3 --wave sheet --method iterative --regularize tv --strength 0.002 --nonnegative --iterations 8"
    assert difference(itkpat, line_data(), flags, SLICE) < 1e-2


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("wave", ["2d", "sheet"])
def test_the_waves_of_a_slice(itkpat, wave, turned):
    line = np.round(LINE @ TURN - [0, 3], 4) if turned else LINE
    image = exact.image(SPOTS, (100, 90), 0.17, (0, 9))
    flags = f"--wave {wave} --spacing 0.17 --center 0,9 --samples 400 --projector fourier"
    waves = itkpat.simulate(image, SCAN, placed(line), flags)
    assert itkpat.results["projector"] == "fourier"
    assert exact.error(waves, exact.waves(SPOTS, line, STEP * np.arange(400), wave)) < 1e-3


def test_the_waves_of_a_volume(itkpat):
    image = exact.image(BALLS, (50, 46, 44), 0.12, (0, 0, 3))
    flags = "--spacing 0.12 --center 0,0,3 --samples 110 --projector fourier"
    assert exact.error(itkpat.simulate(image, SCAN, placed(raster()), flags), raster_data()) < 1e-3


def test_the_choice_follows_the_size(itkpat):
    for side, projector in (6, "radial"), (48, "fourier"):
        data = np.random.default_rng(0).normal(size=(side, side, 100))
        call = f"--plane 0.15 --size {side},{side},{side} --spacing 0.15 --time-axis last {SCAN}"
        image = itkpat.reconstruct(data, call, "--threads 2")
        assert itkpat.results["projector"] == projector
        assert np.array_equal(itkpat.reconstruct(data, call, "--threads 1"), image)


@pytest.mark.parametrize(
    ("detectors", "flags", "reason"),
    [
        (exact.ring(64, 12), "", "not evenly spaced"),
        (LINE + np.random.default_rng(0).normal(0, 0.02, LINE.shape), "", "mm off"),
        (LINE, "--body beyond:2 --tissue-speed 1560", "sound speed"),
        (LINE, "--f-number 1", "f-number"),
    ],
)
def test_where_it_cannot_serve(itkpat, detectors, flags, reason):
    np.save("g.npy", line_data())
    call = f"reconstruct g.npy -o x.npy --wave sheet --size 400 --spacing 0.03 --center 0,7 {SCAN} {flags}"
    itkpat.refuses(call, placed(detectors), "--projector fourier", saying=["Fourier", reason])
    assert itkpat.run(call, placed(detectors))["projector"] == "radial"


def test_a_raster_that_is_wider_than_its_recording_is_long(itkpat):
    traces = exact.waves(BALLS[:1], raster(64, 64), STEP * np.arange(44), "3d")
    itkpat.reconstruct(traces, SCAN, placed(raster(64, 64)), "--size 20,20,10 --spacing 0.2 --center 0,0,2")
    assert "warnings" not in itkpat.results or not itkpat.results["warnings"]
