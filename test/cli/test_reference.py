"""Other people's data. These tests are skipped where the data are not at hand; docs/accuracy.md names them."""

import h5py
import numpy as np
import pytest
from scipy import ndimage
from test_scanners import CASES, SETUP, TV
from test_transducers import noisy

import exact
from exact import coordinates, correlation, error

PAPER = "--kb 1,2,2 --tail cut --shift"
MOUSE = "--wave sheet --size 333 --spacing 0.075"


@pytest.mark.parametrize(("samples", "bound"), [(513, 2.5e-4), (270, 1e-3)])
def test_circle_simulation(itkpat, reference_data, samples, bound):
    folder = reference_data / "circle-simulation"
    flags = "--ring 1 --sampling-rate 128 --sound-speed 1000 --size 257 --spacing 0.0078125"
    result = itkpat.reconstruct(np.load(folder / "accurate_full_data.npy")[:samples], flags)
    assert (
        error(result, np.load(folder / "micro_two_257.npy"), np.hypot(*exact.coordinates((257, 257), 1 / 128)) < 0.95)
        < bound
    )


def test_mouse(itkpat, reference_data):
    images = itkpat.reconstruct(reference_data / "msot-mouse/scan.hdf5", MOUSE)
    for image, reference in zip(images, np.load(reference_data / "msot-mouse/patato-image.npy"), strict=True):
        assert correlation(image, reference) > 0.95


def test_the_water_around_the_mouse_is_black(itkpat, reference_data):
    water = np.hypot(*coordinates((333, 333), 0.075)) > 13
    for image in itkpat.reconstruct(reference_data / "msot-mouse/scan.hdf5", MOUSE):
        assert abs(np.median(image[water])) < 0.05 * image.max()


@pytest.mark.parametrize(("zero", "bound"), [("peak", 0.5), ("middle", 0.75)])
def test_mouse_has_bright_vessels_with_its_response(itkpat, reference_data, zero, bound):
    folder = reference_data / "msot-mouse"
    response = ["--impulse-response", folder / "impulse-response.npy", "--impulse-zero", zero]
    images = itkpat.reconstruct(folder / "scan.hdf5", MOUSE, *response)
    for pair in zip(images, np.load(folder / "patato-image.npy"), strict=True):
        assert correlation(*(image - ndimage.gaussian_filter(image, 4) for image in pair)) > bound


@pytest.mark.parametrize(("ratio", "bound"), [(0.3, 0.05), (1, 0.125)])
def test_noisy_tissue(itkpat, reference_data, ratio, bound):
    folder = reference_data / "tissue"
    flags = "--sampling-rate 20 --size 301 --spacing 0.08 --center 0,0 --sound-speed 1507 --regularize hessian --nonnegative"
    result = itkpat.reconstruct(
        noisy(np.load(folder / "uniform.npy"), ratio), "--detectors", folder / "detectors.csv", flags
    )
    assert error(result, np.load(folder / "truth.npy")) < bound


def test_a_map_from_one_wavelength_focuses_the_mouse_at_the_other(itkpat, reference_data):
    scan = reference_data / "msot-mouse/scan.hdf5"

    def agreement(flags):
        """Of the fine detail from the two halves of the arc."""
        halves = (
            itkpat.reconstruct(scan, MOUSE, "--wavelength 1 --mask none --skip-detectors", half, flags).squeeze()
            for half in ("0-127", "128-255")
        )
        return correlation(*(ndimage.gaussian_filter(x, 0.8) - ndimage.gaussian_filter(x, 4) for x in halves))

    single = {speed: agreement(f"--sound-speed {speed}") for speed in range(1470, 1484)}
    assert abs(itkpat.run("focus", scan, "--wave sheet")["sound_speed"] - max(single, key=single.get)) < 3
    itkpat.run("focus", scan, MOUSE, "--wavelength 0 --find map -o map.nrrd")
    assert agreement("--speed-map map.nrrd") > 1.4 * max(single.values())


BODY = "--body body.npy --tissue-speed 1561"


@pytest.mark.parametrize(
    ("name", "flags", "bound"),
    [
        ("two-speeds", BODY, 0.06),
        ("two-speeds", "--tissue-speed auto", 0.08),
        ("two-speeds", "--speed-map auto", 0.08),
        ("organs", "--speed-map organ-speeds.npy", 0.125),
        ("organs", "--speed-map auto", 0.14),
        ("lossy", "--attenuation 1,1.5", 0.03),
        ("two-speeds-lossy", BODY + " --attenuation 1,1.5", 0.06),
        ("two-speeds-lossy", "--body auto --attenuation 1,1.5", 0.08),
        ("uniform", "--speed-map auto", 0.035),
    ],
)
def test_tissue(itkpat, reference_data, name, flags, bound):
    folder = reference_data / "tissue"
    words = [folder / word if word.endswith(".npy") else word for word in flags.split()]
    scan = "--sampling-rate 20 --size 301 --spacing 0.08 --center 0,0 --sound-speed 1507 --detectors"
    result = itkpat.reconstruct(folder / f"{name}.npy", scan, folder / "detectors.csv", *words)
    assert error(result, np.load(folder / "truth.npy")) < bound
    assert abs(itkpat.results.get("tissue_speed", 1561) - 1561) < 5


def test_mouse_is_explained_better_by_the_model(itkpat, reference_data):
    scan = reference_data / "msot-mouse/scan.hdf5"
    response = ["--impulse-response", reference_data / "msot-mouse/impulse-response.npy"]
    with h5py.File(scan) as file:
        data = file["binary_time_series_data"][:, :, 0, 0].astype(float)
    data -= data.mean(1, keepdims=True)

    def predicted(*flags):
        image = itkpat.reconstruct(scan, MOUSE, "--wavelength 0", *flags)
        return itkpat.simulate(
            image, MOUSE, "--detectors", scan, "--sampling-rate 40 --sound-speed 1468 --samples 2030", *response
        ).astype(float)

    plain = predicted("--method fbp")
    assert error(predicted("--method iterative --nonnegative", *response), data) < error(
        plain * (plain * data).sum() / (plain * plain).sum(), data
    )


def test_kwave_ring(itkpat, reference_data):
    scan = reference_data / "kwave-ring/D0_ideal.mat"
    flags = "--ring 4.2 --start-angle -90 --sampling-rate 158 --sound-speed 1500 --size 192 --spacing 0.05 --center -0.025,-0.025"
    result = itkpat.reconstruct(scan, "--dataset sim/sensor_data/p", flags)
    with h5py.File(scan) as file:
        source = file["sim/source/p0"][()]
    inside = np.hypot(*exact.coordinates((192, 192), 0.05)) < 4
    assert correlation(result[inside], source[inside]) > 0.99


def test_kwave_points(itkpat, reference_data):
    flags = (
        "--ring 15 --start-angle -90 --angle-step -3.6 --sampling-rate 25 --sound-speed 1500 --size 201 --spacing 0.1"
    )
    result = itkpat.reconstruct(reference_data / "kwave-points/PACT_simulated_data.txt", flags)
    peaks = np.argwhere((result == ndimage.maximum_filter(result, 15)) & (result > 0.5 * result.max()))
    assert (peaks - 100).tolist() == [[-81, 4], [-1, 4], [79, 4]]  # in pixels of 0.1 mm


def test_linear_array(itkpat, reference_data):
    folder = reference_data / "ipasc-linear"
    itkpat.refuses("reconstruct", folder / "scan.hdf5", "-o x.npy", saying="--sound-speed")
    source = np.load(folder / "initial-pressure.npy")
    result = itkpat.reconstruct(
        folder / "scan.hdf5", f"--sound-speed 1540 --spacing 0.2 --size {source.shape[1]},{source.shape[0]}"
    )
    rods = np.argwhere(
        (source == ndimage.maximum_filter(source, 15)) & (source > 8 * ndimage.median_filter(source, 15))
    )
    assert len(rods) == 16
    for y, x in rods:
        around = result[y - 7 : y + 8, x - 7 : x + 8]
        assert np.abs(np.array(np.unravel_index(around.argmax(), around.shape)) - 7).max() <= 3


def test_old_ipasc_layout(itkpat, reference_data):
    found = itkpat.run("info", reference_data / "ipasc-v1/ipasc_compatible_V1.hdf5")
    assert (found["detectors"], found["samples"], found["wavelengths"], found["frames"]) == (4, 100, 2, 1)


@pytest.mark.parametrize(
    ("case", "flags", "bound"),
    [(case, f"{flags} --method {method} {TV}", bound) for case, (_, _, flags, method, bound) in CASES.items()]
    + [
        (case, flags, 1.1 * figure)
        for case, figures in {
            "clean": (0.0221, 0.0192, 0.0196, 0.0175),
            "noise60": (0.41, 0.0738, 0.0685, 0.131),
            "noise85": (0.80, 0.129, 0.118, 0.245),
        }.items()
        for flags, figure in zip(
            [
                "--method fbp --tail cut --antialias off",
                f"{PAPER} 0.8081",
                f"{PAPER} 0.8081 --solver cg --iterations 40",
                "",
            ],
            figures,
            strict=True,
        )
    ]
    + [
        ("bandlimited", f"--transducer 10,0.8 {TV}", 0.015),
        ("bandlimited", "--transducer 10,0.8", 0.025),
        ("clean", "--basis pixel", 0.02),
        ("clean", "--basis linear", 0.025),
        ("clean", "--method iterative --iterations 40", 0.025),
    ],
)
def test_discs(itkpat, reference_data, case, flags, bound):
    assert (
        error(
            itkpat.reconstruct(reference_data / f"discs/{case}.npy", SETUP, flags),
            np.load(reference_data / "discs/truth.npy"),
        )
        ** 2
        < bound
    )


@pytest.mark.parametrize(
    ("size", "figures"),
    [
        (50, [0.0290, 0.0247, 0.0268, 0.0302, 0.0304, 0.0280, 0.0295]),
        (100, [0.0254, 0.0189, 0.0188, 0.0187, 0.0227, 0.0247, 0.0192]),
    ],
)
def test_shifts_on_discs(itkpat, reference_data, size, figures):
    x, y = exact.coordinates((size, size), 2 / (size - 1))
    truth = sum(
        a * (np.hypot(x - cx, y - cy) <= r)
        for cx, cy, r, a in np.loadtxt(reference_data / "discs/phantom.csv", delimiter=",", skiprows=1)
    )
    for tenths, figure in zip(range(14, 7, -1), figures, strict=True):
        flags = f"{PAPER} {tenths / 10 * size / (size - 1)} --size {size} --spacing {2 / (size - 1)}"
        assert error(itkpat.reconstruct(reference_data / "discs/clean.npy", SETUP, flags), truth) ** 2 < 1.1 * figure
