"""Imaging through a known medium, against closed forms and a full-wave solver."""

import h5py
import numpy as np
import pytest

import exact
import fullwave

RATE, WATER = 25, 1490


def chords(positions, point, center, radius):
    """The length within a sphere of the ray from each detector to a point inside it."""
    towards = positions - point
    towards /= np.linalg.norm(towards, axis=1, keepdims=True)
    along = towards @ (np.asarray(center) - point)
    return along + np.sqrt(radius**2 - np.sum((np.asarray(center) - point) ** 2) + along**2)


def delayed(gaussians, positions, samples, wave, delay_of, contrast=0.0):
    """Small sources, each heard as if it were farther away by its centre's delay, and shrunk as tissue's waves are."""
    paths = 1e-3 * WATER * np.arange(samples) / RATE
    data = 0
    for gaussian in gaussians:
        center = np.array(gaussian[:-2])
        offsets = positions - center
        distances = np.linalg.norm(offsets, axis=1, keepdims=True)
        heard = (*center, gaussian[-2] * (1 + contrast), gaussian[-1])
        data += exact.waves([heard], center + offsets * (1 + delay_of(center)[:, None] / distances), paths, wave)
    return data


def crossings(traces):
    """The path, in mm, at which each 3D pulse passes through zero."""
    rows = np.arange(len(traces))
    after = np.array([row.argmax() + np.argmax(row[row.argmax() :] < 0) for row in traces])
    before = traces[rows, after - 1]
    return 1e-3 * WATER / RATE * (after - 1 + before / (before - traces[rows, after]))


SCAN = f"--sampling-rate {RATE} --sound-speed {WATER}"
CONTRAST = WATER / 1590 - 1
BALL = (0.3, -0.2, 0.1), 2.4
BALLS = [(0.8, 0.5, -0.6, 0.2, 1.0), (-0.7, -0.6, 0.7, 0.25, 0.7)]
VOLUME = "--sphere 6 --size 40 --spacing 0.1 --center 0,0,0 " + SCAN
IN_BALL = "--body ellipsoid:0.3,-0.2,0.1,2.4,2.4,2.4 --tissue-speed 1590"


def ball_scan(count):
    positions = 6 * exact.sphere(count)
    return delayed(BALLS, positions, 170, "3d", lambda point: CONTRAST * chords(positions, point, *BALL), CONTRAST)


@pytest.mark.parametrize("body", ["sphere", "layer"])
def test_simulated_pulses_arrive_at_the_exact_times_in_3d(itkpat, body):
    source = np.array([0.8, 0.5, -0.6]) if body == "sphere" else np.array([0.4, -0.3, 4.0])
    if body == "sphere":
        positions, flags = 6 * exact.sphere(60), IN_BALL
        delays = CONTRAST * chords(positions, source, *BALL)
    else:
        positions = np.stack([*exact.coordinates((8, 8), 0.9), np.zeros((8, 8))], -1).reshape(-1, 3)
        flags = "--body beyond:1.5 --tissue-speed 1590"
        delays = CONTRAST * np.linalg.norm(positions - source, axis=1) * (4.0 - 1.5) / 4.0
    volume = exact.image([(*source, 0.12, 1)], (19, 19, 19), 0.06, source)
    grid = "--spacing 0.06 --center " + ",".join(map(str, source))
    traces = itkpat.simulate(volume, "--detectors", exact.table("d.csv", positions), SCAN, grid, flags)
    assert np.abs(delays).min() > 0.05
    assert np.abs(crossings(traces) - np.linalg.norm(positions - source, axis=1) - delays).max() < 8e-3


@pytest.mark.parametrize("method", ["galerkin", "fbp"])
def test_a_volume_through_a_spherical_body(itkpat, method):
    traces, truth = ball_scan(900), exact.image(BALLS, (40, 40, 40), 0.1)
    assert exact.error(itkpat.reconstruct(traces, VOLUME, IN_BALL, "--method", method), truth) < 0.06
    assert exact.error(itkpat.reconstruct(traces, VOLUME, "--method", method), truth) > 0.4


@pytest.mark.parametrize(
    "method, bound", [("galerkin", 0.1), ("fbp", 0.1), ("iterative --regularize tv --nonnegative", 0.1)]
)
def test_a_full_wave_scan_through_its_map(itkpat, method, bound):
    scan = fullwave.organs()
    np.save("map.npy", scan.speeds)
    flags = scan.flags(), "--method", method
    assert exact.error(itkpat.reconstruct(scan.traces, *flags, "--speed-map map.npy"), scan.truth) < bound
    assert exact.error(itkpat.reconstruct(scan.traces, *flags), scan.truth) > 0.3


def test_every_way_to_give_a_body_gives_its_image(itkpat):
    scan = fullwave.two_speeds()
    flags = scan.flags(), "--tissue-speed 1565"
    shape = itkpat.reconstruct(scan.traces, *flags, "--body ellipse:0.3,-0.2,4.4,3.4,30")
    assert exact.error(shape, scan.truth) < 0.06
    np.save("mask.npy", 255 * (scan.speeds != WATER).astype(np.uint8))
    masked = itkpat.reconstruct(scan.traces, *flags, "--body mask.npy")
    assert exact.error(masked, shape) < 0.02
    np.save("map.npy", scan.speeds)
    assert exact.error(itkpat.reconstruct(scan.traces, scan.flags(), "--speed-map map.npy"), masked) < 1e-5

    # On a coarser, larger grid of its own, which is off centre.
    x, y = exact.coordinates((90, 70), 0.17, (1.0, -0.5))
    coarse = np.where(fullwave.ellipse(x, y, (0.3, -0.2), 4.4, 3.4, 30) < 1, 1565, WATER).astype("<f4")
    header = (
        f"NRRD0004\ntype: float\ndimension: 2\nspace dimension: 2\nsizes: 90 70\nspace origin: ({x[0, 0]},{y[0, 0]})\n"
    )
    with open("map.nrrd", "wb") as file:
        file.write(f"{header}space directions: (0.17,0) (0,0.17)\nendian: little\nencoding: raw\n\n".encode())
        file.write(coarse.tobytes())
    assert exact.error(itkpat.reconstruct(scan.traces, scan.flags(), "--speed-map map.nrrd"), shape) < 0.03


def test_a_probe_behind_a_coupling_layer(itkpat):
    positions = np.c_[0.15 * (np.arange(128) - 63.5), np.zeros(128)]
    points = [(-1.0, 5.0, 0.1, 1.0), (2.0, 9.0, 0.1, 1.0)]

    def delay(point):
        return CONTRAST * np.linalg.norm(positions - point, axis=1) * (point[1] - 2) / point[1]

    traces = delayed(points, positions, 330, "sheet", delay, CONTRAST)
    flags = "--line 0.15 --wave sheet --size 101,121 --spacing 0.05 --center 0.5,7", SCAN
    plain = itkpat.reconstruct(delayed(points, positions, 330, "sheet", lambda p: np.zeros(128)), *flags)
    assert exact.error(itkpat.reconstruct(traces, *flags, "--body beyond:2 --tissue-speed 1590"), plain) < 0.2
    assert exact.error(itkpat.reconstruct(traces, *flags), plain) > 1


def test_a_stack_gives_each_frames_own_image(itkpat):
    scan = fullwave.organs()
    np.save("map.npy", scan.speeds)
    itkpat.run("simulate vessels -o a.npy", scan.flags(), "--samples", str(scan.traces.shape[1]))
    stack = np.array([scan.traces, np.load("a.npy")] * 4, np.float32) * np.arange(1, 9)[:, None, None]
    # A grid this large is backprojected in bundles of frames.
    flags = (
        scan.flags(grid=False),
        "--size 230 --spacing 0.045 --body beyond:2 --tissue-speed 1540 --attenuation 0.5,1.2",
    )
    images = itkpat.reconstruct(stack, *flags)
    for frame in (0, 7):
        assert exact.error(images[frame], itkpat.reconstruct(stack[frame], *flags)) < exact.ROUNDING


@pytest.mark.parametrize(("plane", "matlab"), [("xy", False), ("xz", False), ("xz", True)])
def test_an_ipasc_files_map_is_used(itkpat, plane, matlab):
    scan = fullwave.organs()
    np.save("map.npy", scan.speeds)
    expected = itkpat.reconstruct(scan.traces, scan.flags(), "--speed-map map.npy")
    up = "xyz".index(plane[1])
    half = 1e-3 * len(scan.speeds) * fullwave.SPACING / 2
    with h5py.File("scan.hdf5", "w") as file:
        file["binary_time_series_data"] = scan.traces[:, :, None, None]
        file["meta_data/ad_sampling_rate"] = np.full((1, 1) if matlab else (), 1e6 * fullwave.RATE)
        file["meta_data/speed_of_sound"] = scan.speeds if matlab else np.expand_dims(scan.speeds.T, 3 - up)
        file["meta_data_device/general/field_of_view"] = np.insert([[-half, half]] * 2, 3 - up, 0, 0).ravel()
        for n, position in enumerate(scan.positions):
            file[f"meta_data_device/detectors/{n:010}/detector_position"] = 1e-3 * np.insert(position, 3 - up, 0)
    grid = f"--size {len(scan.speeds)} --spacing {fullwave.SPACING}"
    assert exact.error(itkpat.reconstruct("scan.hdf5", grid).squeeze(), expected) < 1e-5
    assert itkpat.results["sound_speed"] == WATER and not any(
        "map" in text for text in itkpat.results.get("warnings", [])
    )
    uniform = itkpat.reconstruct("scan.hdf5", grid, "--sound-speed 1520").squeeze()
    assert exact.error(uniform, itkpat.reconstruct(scan.traces, scan.flags(speed=1520))) < 1e-5


def attenuated(traces, lengths, alpha, power, reference):
    """A plane wave's transfer over each length, in mm, by the Kramers-Kronig relations of a power law."""
    f = np.fft.rfftfreq(8 * traces.shape[1], 1 / RATE)[1:]
    if power == 1:
        lag = -2 / np.pi * f * np.log(f / reference)
    else:
        lag = np.tan(np.pi * power / 2) * (f**power - f * reference ** (power - 1))
    transfer = np.exp(-np.log(10) / 200 * alpha * np.outer(lengths, np.r_[0, f**power + 1j * lag]))
    return np.fft.irfft(np.fft.rfft(traces, 8 * traces.shape[1]) * transfer)[:, : traces.shape[1]]


@pytest.mark.parametrize(
    "law, numbers", [("1,1.5", (1, 1.5, 0)), ("1.5,1", (1.5, 1, 1)), ("1,1.1,5", (1, 1.1, 5)), ("0.4,2", (0.4, 2, 0))]
)
@pytest.mark.parametrize("body", [False, True])
def test_simulated_attenuation_has_its_laws_loss_and_dispersion(itkpat, law, numbers, body):
    positions, source = 20 * exact.sphere(12), np.array([1.0, 2.0, -1.0])
    gaussian = [(*source, 0.1, 1)]
    lossless = exact.waves(gaussian, positions, 1e-3 * WATER * np.arange(450) / RATE, "3d")
    # The body is a sphere about the source, so the nearest of it lies on the ray.
    lengths = np.full(12, 12.0) if body else np.linalg.norm(positions - source, axis=1)
    expected = attenuated(lossless, lengths, *numbers)
    flags = "--sphere 20 --detector-count 12 --samples 450 --spacing 0.05 --center 1,2,-1 --attenuation", law, SCAN
    volume = exact.image(gaussian, (21, 21, 21), 0.05, source)
    traces = itkpat.simulate(volume, *flags, "--body ellipsoid:1,2,-1,12,12,12" if body else "")
    assert exact.error(traces, expected) < 0.01
    assert exact.error(lossless, expected) > 0.3


def lossy_ring():
    positions = exact.ring(200, 15)
    gaussians = [(1.0, 0.5, 0.12, 1.0), (-1.2, -0.8, 0.15, 0.8), (0.2, -1.4, 0.3, 0.5)]
    paths = 1e-3 * WATER * np.arange(400) / RATE
    traces = sum(
        attenuated(exact.waves([g], positions, paths, "sheet"), np.linalg.norm(positions - g[:2], axis=1), 1, 1.5, 0)
        for g in gaussians
    )
    flags = "--ring 15 --wave sheet --size 81 --spacing 0.06 --center 0,0 " + SCAN
    return traces, exact.image(gaussians, (81, 81), 0.06), flags


@pytest.mark.parametrize("method, bound", [("galerkin", 0.01), ("fbp", 0.01), ("iterative", 0.01)])
def test_attenuation_is_undone(itkpat, method, bound):
    traces, truth, flags = lossy_ring()
    assert exact.error(itkpat.reconstruct(traces, flags, "--attenuation 1,1.5 --method", method), truth) < bound
    assert exact.error(itkpat.reconstruct(traces, flags, "--method", method), truth) > 0.25


@pytest.mark.parametrize("ratio, bound", [(0.05, 0.05), (0.5, 0.15)])
def test_the_compensation_is_damped_as_the_noise_asks(itkpat, ratio, bound):
    traces, truth, flags = lossy_ring()
    traces = traces + ratio * traces.std() * np.random.default_rng(0).normal(size=traces.shape)
    flags += " --attenuation 1,1.5"
    errors = [exact.error(itkpat.reconstruct(traces, flags, f"--damping {10.0**n}"), truth) for n in range(-4, 1)]
    assert exact.error(itkpat.reconstruct(traces, flags), truth) < min(1.5 * min(errors), bound)
    assert "attenuation undone with damping" in itkpat.stderr


def test_a_phantom_table_is_drawn_whole_through_a_medium(itkpat):
    gaussians = [(3.0, 1.0, 0.1, 1.0), (-2.0, -2.5, 0.2, 0.5)]
    exact.table("sources.csv", gaussians, "x,y,sigma,amplitude")
    flags = f"--ring 8 --detector-count 16 --samples 250 --size 11 --spacing 0.3 --body beyond:1 {SCAN}"
    expected = exact.waves(gaussians, exact.ring(16, 8), 1e-3 * WATER * np.arange(250) / RATE, count=1500)
    assert exact.error(itkpat.simulate("sources.csv", flags, f"--tissue-speed {WATER}"), expected) < 1e-3


def test_bad_media_are_named(itkpat):
    np.save("a.npy", ball_scan(64))
    call = f"reconstruct a.npy -o b.npy --ring 6 --size 20 --spacing 0.2 {SCAN}"
    speeds = np.full((20, 20), 1540.0)
    files = {"slow": speeds / 1e3, "holes": speeds * np.tri(20), "empty": 0 * speeds, "small": speeds[:10]}
    for name, values in (files | {"nan": np.where(np.eye(20), np.nan, speeds), "cube": np.array([speeds] * 3)}).items():
        np.save(name, values)
    for flags, saying in {
        "--speed-map slow.npy": "mm/us",
        "--speed-map holes.npy": ["a zero at pixel (1, 0)", "water's speed"],
        "--speed-map nan.npy": "NaN",
        "--speed-map small.npy": ["20 x 10", "20 x 20"],
        "--speed-map cube.npy": "[y, x]",
        "--body empty.npy --tissue-speed 1540": "mask is empty",
        "--body ellipse:0,0,7,8 --tissue-speed 1540": "holds 64 of the 64 detectors",
        "--body ellipse:0,0,2 --tissue-speed 1540": "must have the form",
        "--body ellipse:0,0,2,2 --tissue-speed 1.54": "mm/us",
        "--body ellipse:0,0,2,2": "needs --tissue-speed",
        "--tissue-speed 1540": "needs --body",
        "--speed-map auto --tissue-speed 1540": "only one",
        "--attenuation=-1,1.5": "amplify",
        "--attenuation 1,3.5": "power",
        "--attenuation 1,1,0": "above 0",
    }.items():
        itkpat.refuses(call, flags, saying=saying)
    itkpat.refuses(f"simulate discs -o b.npy --ring 6 --speed-map auto {SCAN}", saying="only reconstruct and focus")

    itkpat.run(call, "--attenuation 100,1.5")
    assert any("amplify noise without bound" in text for text in itkpat.results.get("warnings", []))
    assert np.isfinite(np.load("b.npy")).all()
    assert not any("attenuation" in text for text in itkpat.run(call, "--attenuation 0.7,1.1").get("warnings", []))


def test_the_iterative_method_on_a_region_within_a_body(itkpat):
    scan = fullwave.two_speeds()
    flags = scan.flags(grid=False), "--body ellipse:0.3,-0.2,4.4,3.4,30 --tissue-speed 1565 --method iterative"
    image = itkpat.reconstruct(scan.traces, *flags, "--size 41 --spacing 0.1 --center 0,0")
    assert exact.error(image, scan.truth[32:-32, 32:-32]) < 0.04


@pytest.mark.parametrize("power, reference", [(1.001, 1), (1.01, 1), (1.05, 1), (1.05, 0), (1.1, 0), (1.1, 1)])
def test_the_traces_say_where_the_speed_holds(itkpat, power, reference):
    positions, source = exact.ring(128, 15), (2, -1, 0.15, 1)
    lossless = exact.waves([source], positions, 1e-3 * WATER * np.arange(400) / RATE, "sheet")
    traces = attenuated(lossless, np.linalg.norm(positions - source[:2], axis=1), 0.75, power, reference)
    call = "--ring 15 --wave sheet --size 41 --spacing 0.05 --center 2,-1", SCAN, f"--attenuation 0.75,{power}"
    image = itkpat.reconstruct(traces, *call)
    assert abs(image[20, 20] - 1) < 0.05
    assert ("taken to hold at 1 MHz" in itkpat.stderr) == (reference == 1)
    assert np.array_equal(itkpat.reconstruct(traces, *call[:2], f"{call[2]},{reference}"), image)


def test_a_flat_membrane_closes_a_concave_probe(itkpat):
    angles = np.radians(np.linspace(-62, 62, 128))
    positions, source = 40 * np.c_[np.sin(angles), -np.cos(angles)], np.array([5.0, 2.0])
    # Each pulse takes the quickest path across the membrane at y = -8.
    crossings = np.c_[np.linspace(-40, 40, 4001), np.full(4001, -8.0)]
    before = np.linalg.norm(crossings - positions[:, None], axis=2)
    paths = (before + 1397 / 1540 * np.linalg.norm(crossings - source, axis=1)).min(1)
    traces = exact.waves([(0, 0, 0.15, 1)], np.c_[paths, 0 * paths], 1.397 * np.arange(800) / 20, "sheet")
    exact.table("d.csv", positions)
    call = "--detectors d.csv --wave sheet --size 41 --spacing 0.05 --center 5,2 --sampling-rate 20"
    call += " --sound-speed 1397 --tissue-speed 1540 --body"
    image = itkpat.reconstruct(traces, call, "flat:0,-8,0,2")
    assert abs(np.array(np.unravel_index(image.argmax(), image.shape)) - 20).max() <= 2
    assert np.array_equal(itkpat.reconstruct(traces, call, "flat:3,-8,0,0,1,0"), image)
    itkpat.reconstruct(traces, call, "beyond:32")
    assert "--body flat:" in itkpat.stderr
    for body, phrase in ("flat:0,-8,0,0", "not zero"), ("flat:0,-8,0,0,1", "two or of three"):
        itkpat.refuses("reconstruct input.npy -o o.npy", call, body, saying=phrase)
