"""Each flag and choice of the first release's `reconstruct` does its job: in itkpat, in Slicer and in Python."""

import numpy as np
import pytest
from fronts import CLOCK, SCAN, SOURCES, TRACES, TRUTH, any_front  # noqa: F401
from scans import READINGS, SCANS, write_readings

import exact

KB = {"kb": (2, 10.83, 2)}


@pytest.fixture
def image(any_front):  # noqa: F811
    def reconstruct(source=TRACES, **keywords):
        result = any_front.reconstruct(source, **SCAN | keywords)
        reconstruct.said = any_front.said
        return result

    return reconstruct


@pytest.mark.parametrize("name", SCANS)
def test_detectors_times_and_grids(any_front, name):  # noqa: F811
    scan = SCANS[name]
    assert exact.error(any_front.reconstruct(scan.traces, **scan.keywords), scan.truth) < scan.bound


def test_the_field_of_view(any_front):  # noqa: F811
    result = any_front.reconstruct(TRACES, ring=1, **CLOCK, spacing=0.04, field_of_view=(-0.4, 0.6, -0.5, 0.3))
    assert result.shape == (21, 26)
    assert exact.error(result, exact.image(SOURCES, (26, 21), 0.04, (0.1, -0.1))) < 5e-4


def test_what_to_read(image):
    write_readings()
    plain = image()
    for file, keywords in READINGS.values():
        assert np.array_equal(image(file, **keywords), plain), keywords


@pytest.mark.parametrize(
    ("keywords", "bound"),
    [
        ({"method": "galerkin", "regularize": "none", "solver": "auto", "quiet": True}, 5e-4),
        ({"method": "fbp", "baseline": "none"}, 3e-5),
        ({"method": "iterative"}, 0.02),
        ({"method": "iterative", "solver": "cg", "iterations": 30}, 0.02),
        ({"method": "iterative", "regularize": "tv", "nonnegative": True}, 0.02),
        ({"regularize": "tv,tikhonov", "strength": "auto"}, 2e-3),
    ],
    ids=str,
)
def test_methods(image, keywords, bound):
    assert exact.error(image(**keywords), TRUTH) < bound
    assert image.said["method"] == keywords.get("method", "galerkin")


def test_bases(image):
    named = {name: image(basis=name) for name in ("kb", "pixel", "linear")}
    assert exact.error(named["kb"], TRUTH) < 5e-3
    assert exact.error(named["pixel"], TRUTH) < 0.02
    assert exact.error(named["linear"], TRUTH) < 0.03
    np.save("tent.npy", np.outer([0, 0.5, 1, 0.5, 0], [0, 0.5, 1, 0.5, 0]))
    assert exact.error(image(basis="tent.npy", basis_radius=1), named["linear"]) < 1e-6
    assert exact.error(named["pixel"], named["linear"]) > 1e-3
    wide = image(kb=(1, 4, 2))
    assert exact.error(wide, image(**KB)) > 1e-3
    assert exact.error(image(kb=(1, 4, 3), shift=1.5), wide) < 5e-5  # the same functions, in other units


def test_solvers(image):
    direct = image(**KB, solver="direct")
    assert image.said["stop_reason"] == "direct"
    for solver in ("pcg", "cg"):
        assert exact.error(image(**KB, solver=solver), direct) < 2e-6
        assert image.said["stop_reason"] == "converged"
    steps = image.said["iterations"]
    image(**KB, solver="cg", tolerance=0.01)
    assert image.said["iterations"] < steps and image.said["residual"] <= 0.01
    image(**KB, solver="cg", iterations=2)
    assert (image.said["iterations"], image.said["stop_reason"]) == (2, "iteration limit")


def test_masks_and_lattices(image):
    def reach(**keywords):
        """How far from the centre the image is not zero."""
        return np.hypot(*exact.coordinates((48, 48), 0.06))[image(size=48, spacing=0.06, **KB, **keywords) != 0].max()

    assert reach(mask="auto") <= 1
    box, supports, centers = (reach(mask="none", lattice=name) for name in ("box", "supports", "centers"))
    assert box > supports > centers > 1


def test_tails_tables_and_antialiasing(image):
    short = TRACES[:, :100]
    assert exact.error(image(short, tail="complete"), TRUTH) < exact.error(image(short, tail="cut"), TRUTH) / 3
    fine = image(**KB, table_refinement=8)
    assert exact.error(image(**KB, table_refinement=4), fine) < exact.error(image(**KB, table_refinement=1), fine) / 3
    noise = np.random.default_rng(0).normal(size=TRACES.shape)
    on, off = (image(noise, method="fbp", antialias=word, spacing=0.08, size=12) for word in ("on", "off"))
    assert on.std() < off.std() / 2


@pytest.mark.parametrize(("penalty", "strength"), [("tv", 0.05), ("tikhonov", 1), ("tv,tikhonov", (0.03, 0.5))])
def test_penalties(image, penalty, strength):
    noisy = TRACES + 0.05 * np.random.default_rng(0).normal(size=TRACES.shape)
    plain = image(noisy, **KB)
    smooth = image(noisy, **KB, regularize=penalty, strength=strength, nonnegative=True)
    assert image.said["strength"] == pytest.approx(strength)
    assert exact.error(smooth, TRUTH) < exact.error(plain, TRUTH) / 2
    assert smooth.min() >= 0 > plain.min()


def test_transducers(image, itkpat):
    np.save("response.npy", [0, 0.5, 2, 1, 0])
    exact.table("sources.csv", SOURCES, "x,y,sigma,amplitude")
    for keywords, flags in [
        ({"transducer": (2, 1.5)}, "--transducer 2,1.5"),
        ({"impulse_response": "response.npy"}, "--impulse-response response.npy"),
        ({"detector_width": 0.8}, "--detector-width 0.8"),
    ]:
        heard = itkpat.simulate("sources.csv --ring 1 --detector-count 64 --sampling-rate 75 --sound-speed 1500", flags)
        modelled, ignored = (image(heard, method="iterative", baseline="none", **given) for given in (keywords, {}))
        assert exact.error(modelled, TRUTH) < exact.error(ignored, TRUTH) / 3
        assert exact.correlation(image(heard, baseline="none", **keywords), TRUTH) > 0.8


def test_raw_traces(image):
    clean = image(baseline="none")
    offsets = np.linspace(1, 2, 64)[:, None]
    assert exact.error(image(TRACES + offsets, baseline="auto"), TRUTH) < 5e-4
    assert exact.error(image(TRACES + offsets, baseline="none"), clean) > 1
    centred = image(TRACES - TRACES.mean(axis=1, keepdims=True), baseline="none")
    assert exact.error(image(TRACES + offsets, baseline="mean"), centred) < 7e-6
    assert np.array_equal(image(-TRACES, baseline="none", invert=True), clean)
    spoilt = TRACES.copy()
    spoilt[:, :4], spoilt[[3, 10, 11]] = 50, np.nan
    assert exact.error(image(spoilt, mute_before=0.06, skip_detectors="3,10-11"), clean) < 0.04
    hum = np.sin(2 * np.pi * 16 * np.arange(150) / 75) * np.hanning(150)
    passed = image(baseline="none", band_pass=(0, 9))
    assert exact.error(passed, clean) < 0.015
    assert exact.error(image(TRACES + hum, baseline="none", band_pass=(0, 9)), passed) < 0.12
    assert exact.error(image(TRACES + hum, baseline="none"), clean) > 1
