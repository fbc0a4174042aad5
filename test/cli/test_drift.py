"""Drifting baselines and a constant phase, against closed forms."""

import numpy as np
import pytest
from scipy import signal

import exact
from exact import GAUSSIANS, GAUSSIANS_3D, error

CLOCK = "--sampling-rate 125 --sound-speed 1000"
RING = f"--ring 1 {CLOCK} --size 64 --spacing 0.025"
TIMES = np.arange(360) / 125


def scan(wave, sources=None):
    """Exact traces, and the flags that reconstruct them."""
    if wave == "3d":
        flags = f"--sphere 1 {CLOCK} --size 24 --spacing 0.06"
        return exact.waves(sources or GAUSSIANS_3D, exact.sphere(400), TIMES, wave), flags
    return exact.waves(sources or GAUSSIANS, exact.ring(96), TIMES, wave), f"{RING} --wave {wave}"


def with_noise(data, ratio, seed=3):
    return data + ratio * data.std() * np.random.default_rng(seed).normal(size=data.shape)


def drift(kind, data):
    random, ramp = np.random.default_rng(4), np.linspace(0, 1, data.shape[1])
    each = random.normal(size=(2, len(data), 1))
    lines = {
        "shared, from zero": ramp + 0 * each[0],
        "either way, with offsets": each[0] * ramp + 20 * each[1],
        "falling": (1 + 0.3 * each[0]) * (0.5 - ramp),
        "one channel": 10 * (np.arange(len(data)) == 37)[:, None] * ramp,
    }
    return abs(data).max() * lines[kind]


@pytest.mark.parametrize("wave", ["2d", "sheet", "3d"])
@pytest.mark.parametrize("kind", ["shared, from zero", "either way, with offsets", "falling", "one channel"])
@pytest.mark.parametrize(("noise", "bound"), [(0, 2e-3), (0.1, 0.02)])
def test_a_drift_is_removed(itkpat, wave, kind, noise, bound):
    data, flags = scan(wave)
    data = with_noise(data, noise)
    steady = itkpat.reconstruct(data, flags, "--baseline none")
    assert error(itkpat.reconstruct(data + drift(kind, data), flags), steady) < bound
    assert "drift" in itkpat.stderr


@pytest.mark.parametrize("wave", ["2d", "sheet"])
def test_a_drift_is_found_past_a_spike_and_in_a_late_recording(itkpat, wave):
    data, flags = scan(wave)
    steady = itkpat.reconstruct(data, flags)
    raw = data + drift("falling", data)
    assert error(itkpat.reconstruct(raw[:, 10:], flags, "--start-time 0.08"), steady) < 2e-3
    raw[:, 1:5] = 30
    assert error(itkpat.reconstruct(raw, flags, "--mute-before 0.04"), steady) < 2e-3
    itkpat.reconstruct(raw, flags)
    assert "drift" in itkpat.stderr


def test_a_drift_that_bends_is_mostly_removed(itkpat):
    data, flags = scan("sheet")
    raw = with_noise(data, 0.05) + data.max() * np.random.default_rng(5).normal(2, 0.5, (96, 1)) * np.exp(-TIMES / 4)
    steady = itkpat.reconstruct(data, flags)
    kept, removed = (error(itkpat.reconstruct(raw, flags, "--baseline", how), steady) for how in ["mean", "auto"])
    assert removed < kept / 4


@pytest.mark.parametrize("wave", ["2d", "sheet", "3d"])
@pytest.mark.parametrize("sigma", [0.1, 0.25, 0.5])
def test_slow_waves_are_no_drift(itkpat, wave, sigma):
    center = (0.1, 0, 0) if wave == "3d" else (0.1, 0)
    data, flags = scan(wave, [(*center, sigma, 1)])
    for samples in 360, 260, 180:
        for noise in 0, 0.3:
            itkpat.reconstruct(with_noise(data[:, :samples], noise), flags)
            assert "drift" not in itkpat.stderr


@pytest.mark.parametrize("radius", [0.6, 0.9, 0.96])
def test_the_ramp_of_a_large_ball_is_no_drift(itkpat, radius):
    wave = np.where(abs(1 - TIMES) < radius, (1 - TIMES) / 2, 0)[:252]
    flags = scan("3d")[1]
    for noise in 0, 0.3:
        image = itkpat.reconstruct(with_noise(np.tile(wave, (400, 1)), noise), flags)
        assert image[10:14, 10:14, 10:14].mean() == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize("wave", ["2d", "sheet", "3d"])
def test_linear_removes_a_line_too_faint_to_stand_clear_and_leaves_the_waves(itkpat, wave):
    data, flags = scan(wave)
    steady = itkpat.reconstruct(data, flags, "--baseline none")
    raw = data + 5e-4 * drift("falling", data)
    assert np.array_equal(itkpat.reconstruct(data, flags), steady)
    kept, removed = (error(itkpat.reconstruct(raw, flags, "--baseline", how), steady) for how in ["none", "linear"])
    assert removed < kept / 2


@pytest.mark.parametrize("samples", [2, 3, 7, 41])
def test_linear_takes_the_shortest_traces(itkpat, samples):
    lines = np.outer(np.arange(1, 9), 3 + np.arange(samples))
    flags = "--ring 1 --detector-count 8 --time-axis last --sampling-rate 1 --sound-speed 1000 --size 8 --spacing 0.1"
    assert abs(itkpat.reconstruct(lines, flags, "--baseline linear")).max() < 1e-4


@pytest.mark.parametrize("degrees", [45, -90, 180, 400])
def test_phase(itkpat, degrees):
    pulses = np.exp(-(((TIMES - np.linspace(0.7, 1.3, 96)[:, None]) / 0.12) ** 2))
    turned, plain = (pulses * np.cos(2 * np.pi * 12 * TIMES + np.radians(angle)) for angle in (degrees, 0))
    assert error(itkpat.reconstruct(plain, RING, "--phase", degrees), itkpat.reconstruct(turned, RING)) < 1e-5


def test_phase_does_not_wrap_round(itkpat):
    data = np.random.default_rng(1).normal(size=(96, 360))
    turned = -signal.hilbert(data, 1 << 16)[:, :360].imag
    flags = [RING, "--baseline none"]
    assert error(itkpat.reconstruct(data, *flags, "--phase 90"), itkpat.reconstruct(turned, *flags)) < 1e-4
    itkpat.refuses("reconstruct input.npy -o a.npy --phase nan", RING, saying="--phase")
