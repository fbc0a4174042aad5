"""Follows the advice on scans whose targets fade with depth, and holds the result against the default image."""

import re

import numpy as np
import pytest
from scipy import signal

import exact

FLAGS = "--wave sheet --sampling-rate 20 --sound-speed 1500 --size 75 --spacing 0.15 --center 0,0 --detectors d.csv"
ARRAYS = {
    "line": np.c_[(np.arange(64) - 31.5) * 0.3, np.full(64, -7)],
    "arc": exact.ring(72, 9, 200, 140 / 71),
    "sparse": exact.ring(20, 9),
    "ellipse": exact.ring(112) * [11, 8.5],
    "ring": exact.ring(128, 9),
}
TARGETS = [(x + 0.3 * row, 3.5 * row - 3.5, 0.15, 0.2**row) for row in range(3) for x in (-3.6, 0, 3.3)]
BANDS = {
    "2 to 6 MHz": signal.butter(2, [2, 6], "band", fs=20),
    "over 0.5 MHz": signal.butter(1, 0.5, "high", fs=20),
}


def scan(array, band=None, noise=0.02):
    exact.table("d.csv", ARRAYS[array])
    data = exact.waves(TARGETS, ARRAYS[array], 0.075 * np.arange(300), "sheet")
    data = signal.lfilter(*BANDS[band], data) if band else data
    return data + noise * data.std() * np.random.default_rng(6).normal(size=data.shape)


def advised(itkpat):
    return re.findall(r"--(?:method \w+|regularize \w+|nonnegative|envelope)", itkpat.results.get("advice", ""))


def faintest_contrast(image):
    x, y = exact.coordinates((75, 75), 0.15)
    away = [np.hypot(x - target[0], y - target[1]) for target in TARGETS[-3:]]
    return min(abs(image[d < 0.45]).max() / (abs(image[(d > 0.9) & (d < 2)]).mean() + 1e-3 * image.max()) for d in away)


@pytest.mark.parametrize("array", ["line", "arc", "sparse", "ellipse"])
def test_the_advice_on_a_whole_band_gives_a_better_picture(itkpat, array):
    data, truth = scan(array), exact.image(TARGETS, (75, 75), 0.15)
    default = itkpat.reconstruct(data, FLAGS)
    assert advised(itkpat)[:2] == ["--method iterative", "--regularize tv"]
    assert array == "line" or "--nonnegative" in advised(itkpat)  # the line's spectrum leaves it in doubt
    better = itkpat.reconstruct(data, FLAGS, *advised(itkpat))
    assert "advice" not in itkpat.results and "warnings" not in itkpat.results
    assert exact.error(better, truth) < exact.error(default, truth) / 3
    assert faintest_contrast(better) > 1.5 * faintest_contrast(default)


@pytest.mark.parametrize("array", ARRAYS)
@pytest.mark.parametrize("band", BANDS)
def test_no_penalty_is_advised_for_an_unstated_band(itkpat, array, band):
    itkpat.reconstruct(scan(array, band), FLAGS)
    assert "--transducer" in itkpat.results["advice"]
    assert advised(itkpat) == (["--envelope"] if array == "line" else [])


def test_the_envelope_is_more_like_the_source_and_keeps_faint_targets(itkpat):
    data, truth = scan("line", "2 to 6 MHz"), exact.image(TARGETS, (75, 75), 0.15)
    default = itkpat.reconstruct(data, FLAGS)
    better = itkpat.reconstruct(data, FLAGS, *advised(itkpat))
    assert advised(itkpat) == []
    assert exact.correlation(better, truth) > 1.2 * exact.correlation(abs(default), truth)
    assert faintest_contrast(better) > 3


@pytest.mark.parametrize("array", ["line", "ring"])
def test_stating_the_band_gives_a_better_picture(itkpat, array):
    data, truth = scan(array, "2 to 6 MHz"), exact.image(TARGETS, (75, 75), 0.15)
    np.savetxt("response.txt", signal.lfilter(*BANDS["2 to 6 MHz"], np.eye(40)[0]))
    stated = "--impulse-response response.txt --impulse-zero 0"
    images = [itkpat.reconstruct(data, FLAGS), itkpat.reconstruct(data, FLAGS, stated)]
    assert "low frequencies" not in itkpat.stderr
    images.append(itkpat.reconstruct(data, FLAGS, stated, *advised(itkpat)))
    assert exact.error(images[2], truth) <= exact.error(images[1], truth) < 0.7 * exact.error(images[0], truth)
    assert faintest_contrast(images[2]) > faintest_contrast(images[0])


@pytest.mark.parametrize("band", [None, *BANDS])
def test_noise_that_hides_the_band_rules_out_nonnegativity(itkpat, band):
    itkpat.reconstruct(scan("line", band, noise=3), FLAGS)
    assert "--nonnegative" not in advised(itkpat)
    assert band or "low frequencies" not in itkpat.stderr


def test_nonnegativity_with_an_unstated_band_is_warned_of(itkpat):
    itkpat.reconstruct(scan("line", "2 to 6 MHz"), FLAGS, "--method iterative --nonnegative --iterations 2")
    assert "may erase faint sources" in itkpat.results["warnings"][0]


def test_a_scan_that_suits_the_direct_methods_gets_no_advice(itkpat):
    for noise in 0, 1:
        itkpat.reconstruct(scan("ring", noise=noise), FLAGS)
        assert "advice" not in itkpat.results
