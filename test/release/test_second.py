"""What the second release wrote still opens, and its jobs still give its results: in itkpat, in Python and in Slicer."""

import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from fronts import FRONTS, CommandLine, Package, Slicer
from PIL import Image
from sameness import SOLVED, UNMIXED, assert_keeps
from second_cases import (
    BLOOD,
    JOBS,
    LINE,
    MAPS,
    READ,
    RING,
    SCANS,
    SEARCH,
    SECOND,
    SERIES,
    STACKS,
    TISSUE_SPEED,
    WRITTEN,
    write_inputs,
)

import exact
from conftest import Program

RESULTS = dict(np.load(SECOND / "results.npz"))
REPORTS = json.loads((SECOND / "reports.json").read_text())
SURE = 0.5  # a confidence from which a result may be relied on


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("second")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(path)
        write_inputs()
    return shutil.copytree(SECOND, path, dirs_exist_ok=True)


@pytest.fixture(autouse=True)
def among_the_files(folder, monkeypatch):
    monkeypatch.chdir(folder)


@pytest.fixture(params=["command", "package"])
def front(request):
    return FRONTS[request.param]()


@pytest.mark.parametrize("name", JOBS)
@pytest.mark.parametrize("kind", ["command", "package"])
def test_jobs_are_reproduced(kind, name):
    job, front, released = JOBS[name], FRONTS[kind](), REPORTS[f"{kind} {name}"]
    result = getattr(front, job.verb)(job.source, **job.keywords)
    if name in RESULTS:
        assert exact.error(result, RESULTS[name]) < job.bound
    if job.verb == "info" and job.source in ("msot", "patato.hdf5"):
        # The release named the energies as not applied, although its `reconstruct` divided by them.
        front.said["applied"].remove("pulse energies")
        front.said["not_applied"].append("pulse energies")
    judgements = [key for key in released if key.endswith(("confidence", "uncertainty"))]
    assert_keeps(front.said, released, [*job.margins, *judgements])
    for key, margin in job.margins.items():
        assert np.abs(np.subtract(front.said[key], released[key])).max() < margin, key
    assert np.min(front.said.get("confidence", 1)) > SURE
    if kind == "package" and name in RESULTS:
        assert_keeps(front.labels, REPORTS[f"labels {name}"])


@pytest.mark.parametrize("name", SCANS[1:])
def test_wave_data_keep_their_wavelengths(front, name):
    images = front.reconstruct(name, ring=6, sound_speed=1500, **BLOOD)
    assert exact.error(images, RESULTS["blood"]) < SOLVED
    assert front.said["wavelength_values"] == [700, 800, 850]


@pytest.mark.parametrize("name", STACKS)
def test_stacks_keep_their_wavelengths_and_frames(front, name):
    assert exact.error(front.unmix(name), RESULTS["maps"]) < UNMIXED


def test_a_series_keeps_its_wavelengths(front):
    assert exact.error(front.unmix(SERIES[3:]), RESULTS["maps"][1]) < UNMIXED


@pytest.mark.parametrize("name", MAPS)
def test_maps_keep_their_values(name):
    assert CommandLine().compare(name, RESULTS["maps"][1, 2], frame=6)["relative_l2"] == 0


def test_unequal_pulses_are_remembered():
    command = CommandLine()
    command.unmix("unequal.nrrd")
    assert any("pulse" in warning for warning in command.said["warnings"])


def labels_in(path):
    return set(re.findall(rb"(photoacoustic_(?:wavelengths|maps|dimension|pulses)) ?:?= ?(.*)", path.read_bytes()))


def test_files_are_written_as_they_were(folder, tmp_path, monkeypatch):
    """Users' own programs read the labels and the geometry file."""
    monkeypatch.chdir(tmp_path)
    write_inputs()
    for words in WRITTEN:
        Program().run(words)
    command = CommandLine()
    for name in [*SCANS[1:], *STACKS, *MAPS, "unequal.nrrd", "volume-700.nrrd"]:
        assert labels_in(Path(name)) >= labels_in(folder / name) > set(), name
    for name in STACKS:
        assert exact.error(command.unmix(name, maps="total"), RESULTS["maps"][:, 2]) < 6e-6
    assert exact.error(command.unmix(SERIES[3:], maps="total"), RESULTS["maps"][1, 2]) < 6e-6
    assert exact.error(command.reconstruct("blood.hdf5", pulse_energy="auto", **BLOOD), RESULTS["blood-auto"]) < SOLVED
    assert Path("convex.geom").read_text().splitlines()[:5] == (folder / "convex.geom").read_text().splitlines()[:5]
    assert Path("series.pvd").read_text() == (folder / "series.pvd").read_text()


def picture(call, source, **keywords):
    call(source, output="picture.png", **keywords)
    return np.asarray(Image.open("picture.png"), float)


def test_pictures(front):
    plain = picture(front.reconstruct, "line.npy", **LINE)
    assert np.array_equal(picture(front.reconstruct, "line.npy", **LINE, depth_down=True), plain[::-1])
    magnitude = np.abs(front.reconstruct("line.npy", **LINE))[::-1]
    expected = 255 * np.clip(1 + 20 * np.log10(magnitude / magnitude.max()) / 30, 0, 1)
    assert np.abs(picture(front.reconstruct, "line.npy", **LINE, dynamic_range=30) - expected).max() < 1

    def oxygen(**keywords):
        return picture(front.unmix, "stack.nrrd", frame=0, **keywords)

    def coloured(pixels):
        return np.count_nonzero(np.ptp(pixels, axis=2))

    plain = oxygen(blood_threshold=0.2)
    assert coloured(oxygen(blood_threshold=0.7)) < coloured(plain)
    assert not np.array_equal(oxygen(blood_threshold=0.2, depth_down=True), plain)
    assert not np.array_equal(oxygen(blood_threshold=0.2, dynamic_range=30), plain)


def test_the_slicer_modules_own_fields():
    module, command = Slicer(), CommandLine()
    image = module.reconstruct("body.npy", **RING, method="fbp", body_volume="body.nrrd", tissue_speed=TISSUE_SPEED)
    assert exact.error(image, RESULTS["body-mask"]) < JOBS["body-mask"].bound
    image = module.reconstruct("body.npy", **RING, speed_map_volume="speeds.mha", returnparameterfile="returned.txt")
    assert exact.error(image, RESULTS["speed-map"]) < JOBS["speed-map"].bound
    assert set(re.findall(r"^(\w+) =", Path("returned.txt").read_text(), re.MULTILINE)) >= {"warnings", "summary"}
    module.reconstruct("body.npy", **SEARCH, find="body", found_speeds="found.nrrd")
    assert command.compare("found.nrrd", "speeds.mha")["relative_l2"] < 5e-3
    module.reconstruct("blood.nrrd", ring=6, sound_speed=1500, **BLOOD, starts_at_pulse=True)
    assert module.said["start_time"] == 0


@pytest.mark.parametrize("name", READ)
def test_the_package_reads_with_the_same_labels(name):
    package = Package()
    package.read(name, **READ[name])
    assert_keeps(package.said, REPORTS[f"read {name}"])
    assert_keeps(package.labels, REPORTS[f"read labels {name}"])


def test_the_package_takes_every_keyword():
    """One that it does not know raises TypeError, even if it is None. An absent file is only noticed after that."""
    import itkpat as pat

    keywords = {}
    for name, commands, _ in map(str.split, (SECOND / "options.txt").read_text().splitlines()):
        for command in commands.split(","):
            keywords.setdefault(command, {})[name.replace("-", "_")] = None
    for name in ("reconstruct", "simulate", "info", "focus", "calibrate", "unmix", "read"):
        with pytest.raises(ValueError):
            getattr(pat, name)("absent.npy", **keywords[name.replace("calibrate", "focus")], quiet=True, progress=False)
    with pytest.raises(ValueError):
        pat.compare("absent.npy", "absent.npy", **keywords["compare"])
    with pytest.raises(ValueError):
        pat.Operator(**keywords["operator"])
    assert set(pat.__all__) >= {"Calibration", "calibrate", "unmix"}


@pytest.mark.parametrize("chunks", [None, 1])
@pytest.mark.parametrize("name", ["blood", "blood-auto", "blood-chosen", "msot", "patato"])
def test_the_packages_wave_data_carry_what_their_file_says(name, chunks):
    import itkpat as pat

    job = JOBS[name]
    images = Package().reconstruct(pat.read(job.source, chunks=chunks), **job.keywords)
    assert exact.error(images, RESULTS[name]) < job.bound


@pytest.mark.parametrize("lazy", [False, True])
def test_the_package_unmixes_labelled_images(lazy):
    import itkpat as pat

    job = JOBS["spectra"]
    images = pat.reconstruct(pat.read(job.source, chunks=1 if lazy else None), **job.keywords)
    assert images.wavelength.values.tolist() == [700, 800, 850]
    maps = pat.unmix(images=images)
    assert (maps.name, maps.dims) == ("maps", ("frame", "map", "y", "x"))
    assert (maps.chunks is not None) == lazy
    assert exact.error(maps.sel(map="total").values, RESULTS["maps"][:, 2]) < 6e-6
    assert pat.unmix([images[0, 0], images[0, 2]], maps=["so2"]).name == "so2"


def test_the_packages_calibration_can_be_given_back():
    import itkpat as pat

    found = pat.calibrate(data="body.npy", **SEARCH, find=["body"], save_body="mask.npy")
    assert isinstance(found, pat.Calibration) and found.confidence == found.findings["confidence"]
    assert (found.speeds.name, found.speeds.dims, found.speeds.units) == ("sound_speed", ("y", "x"), "m/s")
    assert found.keywords.keys() >= {"body", "tissue_speed"}
    assert np.array_equal(np.load("mask.npy"), found.keywords["body"])
    given = pat.reconstruct("body.npy", **RING | found.keywords)
    assert exact.error(pat.reconstruct("body.npy", **RING, speed_map=found.speeds).values, given.values) < 4e-5
    ring = pat.calibrate("oval.npy", **SEARCH, find="shape")
    assert ring.speeds is None
    assert ring.keywords["detectors"].shape == (64, 2) and ring.keywords["ring"] is None
    assert pat.Calibration({}, {"confidence": 1}, None) == pat.Calibration(
        keywords={}, findings={"confidence": 1}, speeds=None
    )


@pytest.mark.parametrize("name", ["heard-medium", "heard-response", "heard-line"])
def test_the_packages_operator_takes_the_simulators_keywords(name):
    import itkpat as pat

    job = JOBS[name]
    assert exact.error(pat.Operator(**job.keywords).forward(np.load(job.source)).values, RESULTS[name]) < job.bound
