"""The flags that seek something reach the calibration, and what it finds is reported, saved and applied.

How well it finds is in CalibrationTest.cxx and FullWaveTest.cxx.
"""

from pathlib import Path

import numpy as np
import pytest
from scipy import signal
from test_medium import IN_BALL, SCAN, VOLUME, WATER, ball_scan

import exact
import fullwave

RING = "--sampling-rate 25 --size 100 --spacing 0.08 --center 0,0"
LINE = "--line 0.2 --sampling-rate 25 --size 120,150 --spacing 0.1 --center 0,10"
IN_WATER = f"--sound-speed {WATER}"


def scan(positions, speed=WATER, start=0.0):
    random = np.random.default_rng(0)
    sources = [(*random.uniform(-3, 3, 2), random.uniform(0.08, 0.2), 1.0) for _ in range(12)]
    traces = exact.waves(sources, positions, 1e-3 * speed * (start + np.arange(350) / 25), "sheet")
    np.save("scan.npy", traces + 0.1 * traces.std() * np.random.default_rng(1).normal(size=traces.shape))
    return "scan.npy --wave sheet"


def confident(results):
    return results["confidence"] > 0.7 and not [text for text in results.get("warnings", []) if "agree" in text]


def test_the_delay_of_a_ring(itkpat):
    data = scan(exact.ring(128, 12), start=0.83)
    found = itkpat.run("focus", data, RING, "--ring 12 --find delay --start-time 0.3", IN_WATER)
    assert abs(found["start_time"] - 0.83) < 5e-3 and confident(found)


@pytest.mark.parametrize("ring", ["12.9 --find radius", "auto"])
def test_the_radius_of_a_ring(itkpat, ring):
    found = itkpat.run("focus", scan(exact.ring(128, 12)), RING, f"--sound-speed {WATER} --ring", ring)
    assert abs(found["ring"] - 12) < 8e-3 and confident(found)


def test_the_tissues_speed_in_a_given_body_in_3d(itkpat):
    np.save("scan.npy", ball_scan(400))
    found = itkpat.run("focus scan.npy", VOLUME, IN_BALL.replace("1590", "auto"))
    assert abs(found["tissue_speed"] - 1590) < 5 and confident(found)


def test_an_oval_ring_is_found_saved_and_given_back(itkpat):
    angles = 2 * np.pi * np.arange(128) / 128
    oval = exact.ring(128, 1) * (12 + 0.12 * np.cos(2 * (angles - np.radians(35))))[:, None]
    flags = scan(oval), RING, IN_WATER, "--skip-detectors 5"
    found = itkpat.run("focus", *flags, "--ring 12 --find shape -o ring.geom")
    assert abs(found["oval"] - 0.12) < 5e-3 and abs(found["oval_angle"] - 35) < 1 and confident(found)
    itkpat.run("reconstruct", *flags, "--ring 12 --find shape -o auto.npy")
    itkpat.run("reconstruct", *flags, "--detectors ring.geom -o saved.npy")
    itkpat.run("reconstruct", *flags, "--detectors", exact.table("true.csv", oval), "-o true.npy")
    assert exact.error(np.load("saved.npy"), np.load("auto.npy")) < 1e-5
    assert exact.error(np.load("auto.npy"), np.load("true.npy")) < 0.02


def test_the_phase(itkpat):
    flags = scan(exact.ring(128, 12)), RING, "--ring 12"
    np.save("scan.npy", (signal.hilbert(np.load("scan.npy")) * np.exp(-1j * np.radians(40))).real)
    found = itkpat.run("reconstruct", *flags, IN_WATER, "--phase auto -o auto.npy")
    assert abs(found["phase"] - 40) < 1 and found["confidence"] > 0.5
    itkpat.run("reconstruct", *flags, IN_WATER, f"--phase={found['phase']} -o given.npy")
    assert np.array_equal(np.load("auto.npy"), np.load("given.npy"))


def test_a_body_and_its_speed_from_a_full_wave_scan(itkpat):
    body = fullwave.two_speeds()
    image = itkpat.reconstruct(body.traces, body.flags(), "--body auto")
    assert abs(itkpat.results["tissue_speed"] - 1565) < 5 and confident(itkpat.results)
    assert itkpat.results["body_size"] == pytest.approx(np.pi * 4.4 * 3.4, rel=0.15)

    found = itkpat.run("focus input.npy --find body --save-body body.npy -o speeds.npy", body.flags())
    assert np.mean((np.load("body.npy") > 0) != (body.speeds != WATER)) < 0.08
    given = itkpat.reconstruct("input.npy", body.flags(), f"--body body.npy --tissue-speed {found['tissue_speed']}")
    assert np.array_equal(given, image)
    assert exact.error(itkpat.reconstruct("input.npy", body.flags(), "--speed-map speeds.npy"), image) < 5e-5


def test_a_map_is_drawn_saved_and_given_back_on_the_default_grid(itkpat):
    body = fullwave.organs()
    image = itkpat.reconstruct(body.traces, body.flags(grid=False), "--speed-map auto")
    itkpat.run("focus input.npy --find map -o map.nrrd -o map.npy -o map.png", body.flags(grid=False))
    assert Path("map.png").read_bytes()[25] == 2  # in colour
    for file in ("map.nrrd", "map.npy"):
        assert exact.error(itkpat.reconstruct("input.npy", body.flags(grid=False), "--speed-map", file), image) < 1e-5


def test_a_uniform_medium_is_said_to_be_one(itkpat):
    body = fullwave.uniform()
    traces = body.traces
    plain = itkpat.reconstruct(traces, body.flags())
    assert np.array_equal(itkpat.reconstruct(traces, body.flags(), "--speed-map auto"), plain)
    assert "a uniform medium" in itkpat.stderr
    assert np.array_equal(itkpat.reconstruct(traces, body.flags(), "--tissue-speed auto"), plain)
    assert itkpat.results["tissue_speed"] == WATER


def test_noise_alone_gives_no_confident_number(itkpat):
    np.save("noise.npy", np.random.default_rng(2).normal(size=(64, 300)))
    found = itkpat.run("focus noise.npy --size 60 --spacing 0.1 --ring 12 --find delay,phase,map", SCAN)
    assert found["confidence"] == 0 and any("no better than noise" in text for text in found.get("warnings", []))
    assert found["start_time"] == found["phase"] == found["speed_map_gain"] == 0


def test_the_end_of_the_range_and_a_trade_off_are_said(itkpat):
    data = scan(exact.ring(64, 12))
    found = itkpat.run("focus", data, RING, "--ring 12 --speed-range 1500,1600")
    assert found["confidence"] < 0.2 and any("end of the range" in text for text in found.get("warnings", []))
    found = itkpat.run("focus", data, RING, "--ring 12.2 --find speed,radius")
    assert found["confidence"] < 0.5 and any("trade off" in text for text in found.get("warnings", []))
    assert abs(found["sound_speed"] - WATER) < found["sound_speed_uncertainty"]
    assert abs(found["ring"] - 12) < found["ring_uncertainty"]


def test_a_stack_is_calibrated_once_unless_each_is_asked_for(itkpat):
    frames = []
    for speed in (1480, 1520):
        scan(exact.ring(64, 12), speed)
        frames.append(np.load("scan.npy"))
    flags = "--wave sheet --ring 12", RING
    once = itkpat.reconstruct(np.array(frames), *flags, "--sound-speed auto")
    first = itkpat.results["sound_speed"]
    assert np.array_equal(once, itkpat.reconstruct(np.array(frames), *flags, f"--sound-speed {first}"))
    each = itkpat.reconstruct(np.array(frames), *flags, "--sound-speed auto --calibrate each")
    speeds = itkpat.results["sound_speed"]
    assert speeds[0] == first and np.abs(np.array(speeds) - (1480, 1520)).max() < 0.5
    assert np.array_equal(each[1], itkpat.reconstruct(frames[1], *flags, f"--sound-speed {speeds[1]}"))


def test_a_skin_that_streaks_hide_does_not_confine_the_map(itkpat):
    vessels = [(-4, 3, 0.6, 10), (3.5, 4, 0.4, 10), (5, -2, 0.7, 10), (-1, -4.5, 0.5, 10), (0, 0.5, 0.4, 10)]
    exact.table("body.csv", [(0, 0, 8, 1), *vessels], "x,y,radius,amplitude")
    grid, body = "--size 221 --spacing 0.1", "--body ellipse:0,0,8,8 --tissue-speed 1560"
    ring = "--wave sheet --ring 20 --detector-count 128 --sampling-rate 20 --sound-speed 1500"
    itkpat.run("simulate body.csv -o scan.hdf5 --noise 0.05 --truth truth.npy", ring, grid, body)
    given = exact.error(itkpat.reconstruct("scan.hdf5", grid, body), np.load("truth.npy"))
    assert exact.error(itkpat.reconstruct("scan.hdf5", grid, "--speed-map auto"), np.load("truth.npy")) < 1.15 * given
    itkpat.reconstruct("scan.hdf5", grid, "--body auto")
    assert "Only a part of the body's outline" in itkpat.stderr


def test_what_is_printed_and_what_is_refused(itkpat):
    flags = scan(exact.ring(48, 12)), RING, "--ring 12"
    assert abs(float(itkpat.call("focus", *flags).stdout) - WATER) < 3
    lines = itkpat.call("focus", *flags, "--find speed,phase").stdout.splitlines()
    assert abs(float(lines[-1]) - WATER) < 3 and any(line.startswith("phase:") for line in lines)
    itkpat.refuses("focus", *flags, "--find sped", saying="takes a list of speed")
    itkpat.refuses("focus", *flags, "-o map.nrrd", saying="--find map")
    itkpat.refuses("focus scan.npy --find map", LINE, IN_WATER, saying="opposite views")
    itkpat.refuses("focus scan.npy --find radius", LINE, IN_WATER, saying="circle or a sphere")
