"""Transducers, raw traces and focusing, on phantoms of our own."""

import numpy as np
import pytest

import exact
from exact import GAUSSIANS, error

SETUP = "--ring 1 --sampling-rate 125 --sound-speed 1000 --size 100 --spacing 0.02020202"
TV = "--regularize tv --nonnegative"

# detectors, noise ratio, flags for both commands, method, bound on the squared error
CASES = {
    "clean": (100, 0, "", "galerkin", 0.014),
    "noise60": (100, 0.6, "", "galerkin", 0.027),
    "noise85": (100, 0.85, "", "galerkin", 0.032),
    "sparse24": (24, 0.05, "", "iterative", 0.015),
    "arc180": (64, 0.05, "--angle-step 2.8125", "iterative", 0.015),
    "arc120": (64, 0.05, "--angle-step 1.875", "iterative", 0.030),
    "bandlimited": (100, 0.05, "--transducer 10,0.8", "iterative", 0.030),
}


def test_wide_elements(itkpat):
    exact.table(
        "small.csv",
        [[0.55, 0.1, 0.06, 1], [-0.3, 0.5, 0.05, 1], [-0.1, -0.6, 0.07, 1], [0, 0, 0.06, 1]],
        "x,y,radius,amplitude",
    )
    centres = exact.ring(64)
    points = centres[:, None] + (np.arange(40)[:, None] - 19.5) * 0.01 * (centres @ [[0, 1], [-1, 0]])[:, None]
    flags = "--samples 300 --truth truth.npy"
    data = itkpat.simulate(
        "small.csv",
        SETUP.replace("--ring 1", "--detectors " + exact.table("d.csv", points.reshape(-1, 2))),
        flags,
        "--center 0,0",
    )
    data = data.reshape(64, 40, -1).mean(1)
    assert error(itkpat.simulate("small.csv --detector-count 64 --detector-width 0.4", SETUP, flags), data) < 0.02
    ignored, modelled = (
        error(itkpat.reconstruct(data, SETUP, TV, "--method iterative --iterations 40", more), np.load("truth.npy"))
        for more in ["", "--detector-width 0.4"]
    )
    assert modelled**2 < ignored**2 / 4


def test_responses_are_convolutions(itkpat):
    flags = [
        exact.table("p.csv", GAUSSIANS, "x,y,sigma,amplitude"),
        "--ring 1 --detector-count 5 --wave sheet --sampling-rate 50 --sound-speed 1000 --samples 128",
    ]
    ideal = exact.waves(GAUSSIANS, exact.ring(5), np.arange(512) / 50, "sheet")
    gain = 0.5 ** ((np.fft.rfftfreq(512, 1 / 50) - 3) / (0.5 * 0.6 * 3)) ** 2
    assert error(itkpat.simulate(*flags, "--transducer 3,60%"), np.fft.irfft(np.fft.rfft(ideal) * gain)[:, :128]) < 4e-7
    np.savetxt("response.txt", [0.1, 0.3, -1, 0.5, 0, 0.2])
    expected = np.array([np.convolve(trace, np.loadtxt("response.txt"))[2:130] for trace in ideal])
    assert error(itkpat.simulate(*flags, "--impulse-response response.txt"), expected) < 3e-6


def test_preparing_raw_traces(itkpat):
    times = np.arange(300) / 125
    data = exact.waves(GAUSSIANS, exact.ring(100), times, "sheet")
    flags = [SETUP, "--wave sheet"]
    clean = itkpat.reconstruct(data, *flags, "--skip-detectors 20,21,60")
    assert not itkpat.results["dead_detectors"] + itkpat.results["saturated_detectors"]

    raw = 5 - data + 0.5 * np.sin(2 * np.pi * 40 * times) * np.hanning(300)
    raw[:, :4] = 1e4
    raw[[20, 21, 60]] = np.nan
    assert (
        error(
            itkpat.reconstruct(raw, *flags, "--invert --mute-before 0.04 --band-pass 0,15 --skip-detectors 20-21,60"),
            clean,
        )
        < 5e-4
    )

    itkpat.reconstruct(np.round(60 * data / data.max()).astype(np.int8), *flags)
    assert not itkpat.results["saturated_detectors"]

    data[7] = 0
    data[33] = np.minimum(data[33], 0.5 * data[33].max())
    itkpat.reconstruct(data, *flags)
    assert (itkpat.results["dead_detectors"], itkpat.results["saturated_detectors"]) == ([7], [33])
    assert "--skip-detectors 7" in itkpat.stderr


@pytest.mark.parametrize(("speed", "detectors"), [(1483, "--ring 12 --wave sheet"), (1561, "--ring 10 --angle-step 2")])
def test_focus(itkpat, speed, detectors):
    exact.table("points.csv", [[3, 2, 0.12, 1], [-4, 1, 0.1, 1], [1, -3, 0.15, 0.7]], "x,y,sigma,amplitude")
    itkpat.run(
        "simulate points.csv -o scan.npy --detector-count 96 --sampling-rate 30 --noise 0.1",
        detectors,
        "--sound-speed",
        speed,
    )
    done = itkpat.call(
        "focus scan.npy --sampling-rate 30 --size 128 --spacing 0.09 -o curve.csv -o curve.png", detectors
    )
    assert float(done.stdout.split()[-1]) == pytest.approx(speed, abs=2)
    curve = np.loadtxt("curve.csv", delimiter=",", skiprows=1)
    assert curve[curve[:, 1].argmax(), 0] == pytest.approx(float(done.stdout), abs=0.01)


@pytest.mark.parametrize("speed", [1420, 1550])
def test_focus_is_not_misled_by_a_coarse_grid(itkpat, speed):
    grid = "--size 48 --spacing 0.3"
    itkpat.run(
        "simulate discs --ring 10 --detector-count 96 --sampling-rate 20 -o a.hdf5", grid, "--sound-speed", speed
    )
    assert itkpat.run("focus a.hdf5", grid)["sound_speed"] == pytest.approx(speed, abs=2)
