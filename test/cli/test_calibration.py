"""Finding speeds, delays, rings, phases and bodies from the traces, and saying when they cannot be found."""

from pathlib import Path

import numpy as np
import pytest
from scipy import signal
from test_medium import CONTRAST, IN_BALL, SCAN, VOLUME, WATER, ball_scan, chords, delayed

import exact
import fullwave

RING = "--sampling-rate 25 --size 100 --spacing 0.08 --center 0,0"
LINE = "--line 0.2 --sampling-rate 25 --size 120,150 --spacing 0.1 --center 0,10"
IN_WATER = f"--sound-speed {WATER}"
ALONG_LINE = np.c_[0.2 * (np.arange(96) - 47.5), np.zeros(96)]


def scattered(count, half, center=(0, 0), seed=0):
    random = np.random.default_rng(seed)
    return [(*(center + random.uniform(-1, 1, 2) * half), random.uniform(0.08, 0.2), 1.0) for _ in range(count)]


def scan(positions, speed=WATER, start=0.0, sources=None, noise=0.1, samples=350):
    paths = 1e-3 * speed * (start + np.arange(samples) / 25)
    traces = exact.waves(sources or scattered(12, 3), positions, paths, "sheet")
    np.save("scan.npy", traces + noise * traces.std() * np.random.default_rng(1).normal(size=traces.shape))
    return "scan.npy --wave sheet"


def confident(results):
    return results["confidence"] > 0.7 and not [text for text in results.get("warnings", []) if "agree" in text]


def test_the_delay_of_a_ring(itkpat):
    found = itkpat.run("focus", scan(exact.ring(128, 12), start=0.83), RING, "--ring 12 --find delay", IN_WATER)
    assert abs(found["start_time"] - 0.83) < 5e-3 and confident(found)


@pytest.mark.parametrize("ring", ["12.9 --find radius", "auto"])
def test_the_radius_of_a_ring(itkpat, ring):
    found = itkpat.run("focus", scan(exact.ring(128, 12)), RING, f"--sound-speed {WATER} --ring", ring)
    assert abs(found["ring"] - 12) < 8e-3 and confident(found)


@pytest.mark.parametrize("degrees, bound", [(270, 1.0), (150, 3.0)])
def test_the_speed_on_an_arc(itkpat, degrees, bound):
    data = scan(exact.ring(96, 12, step=degrees / 96), speed=1437)
    found = itkpat.run("focus", data, RING, f"--ring 12 --angle-step {degrees / 96}")
    assert abs(found["sound_speed"] - 1437) < bound and confident(found)


def test_a_narrow_band_with_a_phase_does_not_mislead_the_speed(itkpat):
    scan(exact.ring(128, 12), speed=1533, noise=0)
    band = signal.butter(2, (2, 4), "bandpass", fs=25)
    traces = (signal.hilbert(signal.filtfilt(*band, np.load("scan.npy"))) * np.exp(2j)).real
    np.save("scan.npy", traces + 0.3 * traces.std() * np.random.default_rng(0).normal(size=traces.shape))
    found = itkpat.run("focus scan.npy --ring 12 --sampling-rate 25")
    assert abs(found["sound_speed"] - 1533) < 1.0 and confident(found)


def test_the_speed_and_the_delay_on_a_line(itkpat):
    data = scan(ALONG_LINE, 1555, 0.4, scattered(14, np.array([5, 6]), (0, 10)), samples=420)
    found = itkpat.run("focus", data, LINE, "--start-time 0.4")
    assert abs(found["sound_speed"] - 1555) < 5 and confident(found)
    found = itkpat.run("focus", data, LINE, "--sound-speed 1555 --find delay")
    assert abs(found["start_time"] - 0.4) < 0.004 and confident(found)
    found = itkpat.run("focus", data, LINE, "--find speed,delay")
    assert abs(found["sound_speed"] - 1555) < 15 and abs(found["start_time"] - 0.4) < 0.2


def test_the_tissues_speed_behind_a_layer_on_a_line(itkpat):
    def delay(point):
        return (WATER / 1580 - 1) * np.linalg.norm(ALONG_LINE - point, axis=1) * (point[1] - 3) / point[1]

    np.save(
        "scan.npy", delayed(scattered(14, np.array([5, 5]), (0, 11)), ALONG_LINE, 420, "sheet", delay, WATER / 1580 - 1)
    )
    found = itkpat.run("focus scan.npy --wave sheet --body beyond:3 --find tissue", LINE, IN_WATER)
    assert abs(found["tissue_speed"] - 1580) < 10 and confident(found)


def test_the_tissues_speed_and_the_delay_in_3d(itkpat):
    np.save("scan.npy", ball_scan(400))
    found = itkpat.run("focus scan.npy", VOLUME, IN_BALL.replace("1590", "auto"))
    assert abs(found["tissue_speed"] - 1590) < 5 and confident(found)
    found = itkpat.run("focus scan.npy --find delay --start-time 0.3", VOLUME, IN_BALL)
    assert abs(found["start_time"]) < 0.03 and confident(found)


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


@pytest.mark.parametrize("degrees", [40, -125])
@pytest.mark.parametrize("array, bound", [("ring", 1), ("line", 8)])
def test_the_phase(itkpat, degrees, array, bound):
    if array == "ring":
        flags = scan(exact.ring(128, 12)), RING, "--ring 12"
    else:
        flags = scan(ALONG_LINE, sources=scattered(14, np.array([5, 6]), (0, 10)), samples=420), LINE
    np.save("scan.npy", (signal.hilbert(np.load("scan.npy")) * np.exp(-1j * np.radians(degrees))).real)
    found = itkpat.run("reconstruct", *flags, IN_WATER, "--phase auto -o auto.npy")
    assert abs(found["phase"] - degrees) < bound and found["confidence"] > 0.5
    itkpat.run("reconstruct", *flags, IN_WATER, f"--phase={found['phase']} -o given.npy")
    assert np.array_equal(np.load("auto.npy"), np.load("given.npy"))


def test_a_body_and_its_speed_from_a_full_wave_scan(itkpat):
    body = fullwave.two_speeds()
    image = itkpat.reconstruct(body.traces, body.flags(), "--body auto")
    assert abs(itkpat.results["tissue_speed"] - 1565) < 5 and confident(itkpat.results)
    assert exact.error(image, body.truth) < 0.1

    found = itkpat.run("focus input.npy --find body --save-body body.npy -o speeds.npy", body.flags())
    assert np.mean((np.load("body.npy") > 0) != (body.speeds != WATER)) < 0.08
    given = itkpat.reconstruct("input.npy", body.flags(), f"--body body.npy --tissue-speed {found['tissue_speed']}")
    assert np.array_equal(given, image)
    assert exact.error(itkpat.reconstruct("input.npy", body.flags(), "--speed-map speeds.npy"), image) < 5e-5


@pytest.mark.parametrize("noise", [0, 0.3])
def test_a_map_does_about_as_well_as_the_true_one(itkpat, noise):
    body = fullwave.organs()
    traces = body.traces + noise * body.traces.std() * np.random.default_rng(0).normal(size=body.traces.shape)
    np.save("true.npy", body.speeds)
    best = exact.error(itkpat.reconstruct(traces, body.flags(), "--speed-map true.npy"), body.truth)
    assert exact.error(itkpat.reconstruct(traces, body.flags(), "--speed-map auto"), body.truth) < 1.2 * best
    assert confident(itkpat.results)


def test_a_map_is_drawn_saved_and_given_back_on_the_default_grid(itkpat):
    body = fullwave.organs()
    image = itkpat.reconstruct(body.traces, body.flags(grid=False), "--speed-map auto")
    itkpat.run("focus input.npy --find map -o map.nrrd -o map.npy -o map.png", body.flags(grid=False))
    assert Path("map.png").read_bytes()[25] == 2  # in colour
    for file in ("map.nrrd", "map.npy"):
        assert exact.error(itkpat.reconstruct("input.npy", body.flags(grid=False), "--speed-map", file), image) < 1e-5


@pytest.mark.parametrize("noise", [0, 1])
def test_a_uniform_medium_is_found_uniform(itkpat, noise):
    body = fullwave.uniform()
    traces = body.traces + noise * body.traces.std() * np.random.default_rng(0).normal(size=body.traces.shape)
    plain = itkpat.reconstruct(traces, body.flags())
    assert np.array_equal(itkpat.reconstruct(traces, body.flags(), "--speed-map auto"), plain)
    assert "a uniform medium" in itkpat.stderr
    assert np.array_equal(itkpat.reconstruct(traces, body.flags(), "--tissue-speed auto"), plain)
    assert itkpat.results["tissue_speed"] == WATER


@pytest.mark.parametrize(
    "flags",
    ["--ring 12 --find speed", "--line 0.2 --find speed", "--ring 12 --find delay,phase", "--ring 12 --find map"],
)
def test_noise_alone_gives_no_confident_number(itkpat, flags):
    np.save("noise.npy", np.random.default_rng(2).normal(size=(64, 300)))
    found = itkpat.run("focus noise.npy --size 60 --spacing 0.1", SCAN, flags)
    assert found["confidence"] == 0 and any("no better than noise" in text for text in found.get("warnings", []))
    assert found.get("start_time", 0) == found.get("phase", 0) == found.get("speed_map_gain", 0) == 0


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


def test_an_outline_and_a_map_in_3d(itkpat):
    """The traces are exact for straight rays: a shell of small sources just within a ball, and some inside it."""
    center, radius = np.array([0.2, -0.1, 0.1]), 2.4
    random = np.random.default_rng(0)
    inside = exact.sphere(40) * random.uniform(0.2, 1.9, (40, 1))
    balls = [(*(center + 2.25 * point), 0.2, 0.15) for point in exact.sphere(500)] + [(*p, 0.15, 1.0) for p in inside]
    positions = 14 * exact.sphere(300)
    np.save("scan.npy", delayed(balls, positions, 310, "3d", lambda p: CONTRAST * chords(positions, p, center, radius)))
    flags = "scan.npy --sphere 14 --size 40 --spacing 0.16 --center 0,0,0", SCAN
    best = itkpat.reconstruct(*flags, "--body ellipsoid:0.2,-0.1,0.1,2.4,2.4,2.4 --tissue-speed 1590")
    assert exact.error(itkpat.reconstruct(*flags), best) > 0.3
    assert exact.error(itkpat.reconstruct(*flags, "--body auto"), best) < 0.1
    assert abs(itkpat.results["body_size"] / (4 / 3 * np.pi * 2.25**3) - 1) < 0.15
    assert exact.error(itkpat.reconstruct(*flags, "--speed-map auto"), best) < 0.22
