"""The first release's other commands with each of their flags, in itkpat and in Python; and how the programs behave."""

# ruff: noqa: F811
import json
import re
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import h5py
import numpy as np
import pytest
from fronts import CLOCK, SCAN, SHARP_TRACES, SOURCES, TRACES, TRUTH, Slicer, front  # noqa: F401
from PIL import Image
from scans import READINGS, SCANS, write_readings

import exact

FLAGS = "--ring 1 --sampling-rate 75 --sound-speed 1500 --size 32,28 --spacing 0.04"
RECORDING = SCAN | {"detector_count": 64, "samples": 150}
VIEW = {"size": None, "field_of_view": (-0.62, 0.62, -0.54, 0.54)}


def is_png(path):
    return np.ptp(np.asarray(Image.open(path, formats=["PNG"]))) > 0


@pytest.mark.parametrize("name", SCANS)
def test_simulate_places_detectors(front, name):
    scan = SCANS[name]
    exact.table("sources.csv", scan.sources, ("x,y,z" if scan.wave == "3d" else "x,y") + ",sigma,amplitude")
    keywords = scan.keywords | {"detector_count": len(scan.positions), "samples": 150, "truth": "truth.npy"}
    assert exact.error(front.simulate("sources.csv", **keywords), scan.traces) < 2e-7
    assert exact.error(np.load("truth.npy"), scan.truth) < 2e-7


def test_simulate_reads_images(front):
    plain = front.simulate(TRUTH, **RECORDING)
    assert exact.error(plain, TRACES) < 3e-4
    with h5py.File("two.h5", "w") as file:
        file["a"], file["b"] = -TRUTH, TRUTH
    assert np.array_equal(front.simulate("two.h5", dataset="b", quiet=True, **RECORDING), plain)
    Path("bare.bin").write_bytes(bytes(8) + TRUTH.tobytes())
    raw = {"raw_type": "float64", "raw_shape": (28, 32), "raw_offset": 8}
    assert np.array_equal(front.simulate("bare.bin", **raw, **RECORDING), plain)
    first, again, other = (front.simulate(TRUTH, noise=0.1, seed=seed, **RECORDING) for seed in (1, 1, 2))
    assert exact.error(first, plain) == pytest.approx(0.1)
    assert np.array_equal(first, again) and not np.array_equal(first, other)


@pytest.mark.parametrize(("phantom", "placing"), [("discs", "ring"), ("vessels", "ring"), ("balls", "sphere")])
def test_simulate_knows_phantoms(front, phantom, placing):
    view = (-0.6, 0.6) * (3 if phantom == "balls" else 2)
    keywords = {placing: 1, "spacing": 0.04, "field_of_view": view} | CLOCK
    traces = front.simulate(phantom, detector_count=400, truth="truth.npy", **keywords)
    assert exact.correlation(front.reconstruct(traces, **keywords), np.load("truth.npy")) > 0.8


def test_simulate_models_bases(front):
    def heard(**keywords):
        return front.simulate(TRUTH, **RECORDING | keywords)

    # A flat sum of functions of integral 1 is its coefficients over the spacing.
    linear = heard(basis="linear", coefficients=True)
    assert exact.error(0.04 * linear, TRACES) < 0.05
    assert exact.error(heard(basis="pixel"), TRACES) < 0.1
    np.save("tent.npy", np.outer([0, 0.5, 1, 0.5, 0], [0, 0.5, 1, 0.5, 0]))
    assert exact.error(heard(basis="tent.npy", basis_radius=1, coefficients=True), linear) < 1e-6
    wide = heard(basis="kb", kb=(1, 4, 2), coefficients=True)
    assert exact.error(heard(kb=(1, 4, 3), shift=1.5, coefficients=True), 1.5 * wide) < 8e-6
    assert exact.error(heard(table_refinement=4), TRACES) < exact.error(heard(table_refinement=1), TRACES) / 2


def test_simulate_models_transducers(front):
    exact.table("sources.csv", SOURCES, "x,y,sigma,amplitude")
    np.save("echo.npy", [0, 0, 2, 0, 1])
    echoed = 2 * TRACES + np.pad(TRACES, ((0, 0), (2, 0)))[:, :-2]
    assert exact.error(front.simulate("sources.csv", impulse_response="echo.npy", **RECORDING), echoed) < 1e-6
    gain = 0.5 ** ((np.fft.rfftfreq(1024, 1 / 75) - 4) / 1.2) ** 2
    filtered = np.fft.irfft(np.fft.rfft(TRACES, 1024) * gain)[:, :100]
    assert exact.error(front.simulate("sources.csv", transducer=(4, 0.6), **RECORDING)[:, :100], filtered) < 1.5e-5
    element = np.c_[np.ones(40), 0.5 * (np.arange(40) - 19.5) / 40]
    averaged = exact.waves(SOURCES, element, 0.02 * np.arange(150), count=120).mean(axis=0)
    assert exact.error(front.simulate("sources.csv", detector_width=0.5, **RECORDING)[0], averaged) < 7e-4


@pytest.mark.parametrize("name", SCANS)
def test_info_places_detectors(front, itkpat, name):
    scan = SCANS[name]
    said = front.info(scan.traces, **scan.keywords, output="scan.geom")
    assert (said["sampling_rate"], said["sound_speed"], said["start_time"], said["wave"]) == (75, 1500, 0.08, scan.wave)
    assert said["still_needed"] == [] and "grid" in said
    keywords = {key: value for key, value in scan.keywords.items() if key not in scan.placing}
    image = front.reconstruct(scan.traces, detectors="scan.geom", **keywords)
    assert exact.error(image, scan.truth) < scan.bound


def test_info_reads(front):
    write_readings()
    for file, keywords in READINGS.values():
        said = front.info(file, **keywords)
        assert (said["detectors"], said["samples"], len(said["still_needed"])) == (64, 150, 3)
        assert said["value_range"] == pytest.approx([TRACES.min(), TRACES.max()])
    said = front.info(TRACES, **SCAN | VIEW, output="scan.png", quiet=True)
    assert said["grid"] == front.info(TRACES, **SCAN)["grid"] and is_png("scan.png")


def test_info_reports_wavelengths(front, itkpat):
    itkpat.run("simulate discs --detector-count 16 -o scan.hdf5", FLAGS)
    with h5py.File("scan.hdf5", "a") as file:
        file.pop("meta_data/acquisition_wavelengths", None)
        file["meta_data/acquisition_wavelengths"] = [8e-7]
    assert front.info("scan.hdf5")["wavelength_values"] == pytest.approx([800])


@pytest.mark.parametrize("name", SCANS)
def test_focus_places_detectors(front, name):
    scan = SCANS[name]
    assert abs(front.focus(scan.sharp_traces, **scan.keywords, speed_range=(1400, 1750)) - 1500) < scan.focused


def test_focus_reads_and_prepares(front):
    write_readings(SHARP_TRACES)
    plain = front.focus(SHARP_TRACES, **SCAN, output="curve.csv")
    assert abs(plain - 1500) < 4
    curve = np.genfromtxt("curve.csv", delimiter=",", names=True)
    assert abs(curve["sound_speed"][curve["sharpness"].argmax()] - 1500) < 4
    for file, keywords in READINGS.values():
        assert front.focus(file, **SCAN, **keywords) == plain
    assert front.focus(SHARP_TRACES, **SCAN | VIEW, output="curve.png", quiet=True) == plain and is_png("curve.png")
    assert 1600 <= front.focus(SHARP_TRACES, **SCAN, speed_range=(1600, 1700)) <= 1700
    spoilt = -SHARP_TRACES
    spoilt[:, :4] = spoilt[5] = np.nan
    cures = {"invert": True, "mute_before": 0.06, "skip_detectors": 5, "band_pass": (0, 20)}
    for baseline, offset in (("auto", 1), ("mean", 1), ("none", 0)):
        assert abs(front.focus(spoilt + offset, **SCAN, **cures, baseline=baseline) - 1500) < 4


def test_compare(front):
    with h5py.File("two.h5", "w") as file:
        file["a"], file["b"] = [TRUTH, TRUTH], [TRUTH, 1.5 * TRUTH]
    said = front.compare("two.h5", TRUTH, dataset="b", frame=1, threads=1, quiet=True)
    assert [said[key] for key in ("relative_l2", "relative_l2_squared", "correlation")] == pytest.approx([0.5, 0.25, 1])
    assert said["psnr"] == pytest.approx(20 * np.log10(np.ptp(TRUTH) / np.sqrt(np.mean(TRUTH**2) / 4)))


def test_basis(itkpat):
    assert itkpat.run("basis --basis pixel --dimension 2 --threads 1 -q")["gram_0_0"] == pytest.approx(1)
    assert itkpat.run("basis --basis linear --dimension 3")["gram_0_0_0"] == pytest.approx(8 / 27)
    np.save("cone.npy", np.linspace(1, 0, 9))
    assert itkpat.run("basis --basis cone.npy --basis-radius 2")["gram_0_0"] == pytest.approx(2 * np.pi / 3)
    said = itkpat.run(
        "basis --basis kb --kb 2,10.83,4 --shift 2 --gamma-range 5,6 --shift-range 3,3.5 -o a.csv -o a.png"
    )
    assert 5 <= said["best_gamma"] <= 6 and 3 <= said["best_shift"] <= 3.5 and is_png("a.png")
    assert said["saturation_error"] == pytest.approx(itkpat.run("basis")["saturation_error"], rel=1e-5)
    assert set(Path("a.csv").read_text().splitlines()[0].split(",")) >= {
        *("frequency", "error_kernel_axis", "error_kernel_diagonal", "symbol_frequency", "symbol_axis"),
        *("symbol_diagonal", "shift", "saturation_error_by_shift", "gamma", "saturation_error_by_gamma"),
    }


def test_every_format_is_written(itkpat):
    names = [f"a.{end}" for end in ("nrrd", "mha", "nii", "nii.gz", "vti", "tif", "vtk")] + ["b.nhdr", "c.mhd"]
    itkpat.reconstruct(TRACES, FLAGS, *(f"-o {name}" for name in [*names, "a.png", "a.vtp"]))
    for name in names:
        assert itkpat.run("compare", name, "output.npy")["relative_l2"] == 0
    assert is_png("a.png") and 'NumberOfPoints="64"' in Path("a.vtp").read_text(errors="replace")
    frames = itkpat.reconstruct(np.array([TRACES, -TRACES]), FLAGS, "-o series.pvd")
    np.save("last.npy", frames[1])
    last = ET.parse("series.pvd").findall(".//DataSet")[1].get("file")
    assert itkpat.run("compare", last, "last.npy")["relative_l2"] == 0


def test_the_streams_and_exit_statuses_of_itkpat(itkpat):
    np.save("traces.npy", SHARP_TRACES)
    assert re.match(r"itkpat \d+\.\d+", itkpat.call("--version").stdout)
    for words in ("--help", "-h", "reconstruct --help", "basis -h"):
        done = itkpat.call(words)
        assert done.returncode == 0 and done.stdout
    loud = itkpat.call("reconstruct traces.npy -o a.npy", FLAGS)
    assert (loud.returncode, loud.stdout) == (0, "") and loud.stderr
    for flag in ("-q", "--quiet"):
        done = itkpat.call("reconstruct traces.npy -o a.npy", FLAGS, flag)
        assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    assert abs(float(itkpat.call("focus traces.npy", FLAGS).stdout) - 1500) < 4
    for words in ("reconstruct traces.npy -o b.npy", "reconstruct --absent", "info absent.npy"):
        itkpat.refuses(words, saying=[])


def test_the_slicer_modules_own_flags(itkpat):
    def call(*words):
        done = subprocess.run([Slicer.program, *words], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    assert re.match(r"\d+\.\d+", call("--version")) and call("--help")
    itkpat.run("simulate discs --detector-count 64 -o scan.hdf5", FLAGS)
    expected = itkpat.reconstruct("scan.hdf5")
    np.save("other.npy", TRACES)
    untouched = ["--ring", "0.00000", "--threads", "0", "--method", "default", "--kb", "", "--size", "0,0,0"]
    tags = ET.fromstring(f"<out>{call('--scan_file', 'scan.hdf5', *untouched, 'other.npy', 'a.npy')}</out>")
    assert {tag.tag for tag in tags} >= {"filter-start", "filter-progress", "filter-end"}
    assert np.array_equal(np.load("a.npy"), expected[None])
    assert call("scan.hdf5", "a.nrrd", "--quiet") == ""
    assert json.loads(call("scan.hdf5", "a.nrrd", "--json")).keys() >= itkpat.results.keys()
