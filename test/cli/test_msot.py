"""iThera's MSOT scans, and PATATO's files of them."""

import resource
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from scipy import ndimage

import exact
import scanfiles
from conftest import without_sanitizers
from scanfiles import GRID, TRUTH, counts, msot, patato

SPEED = "--sound-speed 1500"
SCALES = np.array([[1.0, 0.5], [0.8, 0.3], [0.6, 0.9]])
ENERGIES = 10.0 + np.arange(6).reshape(3, 2)
BOUND = 0.02


def errors(images, scales=SCALES):
    return max(
        exact.error(images[index], 2e4 * scales[index] / ENERGIES[index] * TRUTH) for index in np.ndindex(scales.shape)
    )


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


@pytest.fixture
def scan(itkpat):
    return msot("Scan_1", counts(SCALES), [700, 850])


@pytest.mark.parametrize("named", ["Scan_1/Scan_1.msot", "Scan_1", "Scan_1/", "Scan_1/Scan_1.bin"])
def test_a_scan_gives_its_sources(itkpat, scan, named):
    assert errors(itkpat.reconstruct(named, SPEED, GRID)) < BOUND
    found = itkpat.results
    assert (found["format"], found["wave"], found["sampling_rate"]) == ("iThera MSOT", "sheet", 20)
    assert found["wavelength_values"] == [700, 850]
    assert found["pulse_energies"] == [10, 11, 12, 13, 14, 15]
    assert found["slice_positions"] == [50, 50.5, 51]
    assert "applied from the file: pulse energies (the image is per mJ), the impulse response" in itkpat.stderr
    assert "not applied: slice positions" in itkpat.stderr


def test_the_response_in_the_xml(itkpat):
    assert errors(itkpat.reconstruct(msot("new", counts(SCALES), [700, 850], embedded=True), SPEED, GRID)) < BOUND


def test_extensions_in_capitals(itkpat, scan):
    for file in list(scan.parent.iterdir()):
        file.rename(file.with_suffix(file.suffix.upper()))
    assert errors(itkpat.reconstruct("Scan_1", SPEED, GRID)) < BOUND


@pytest.mark.parametrize("flag", ["--impulse-response none", "--transducer 1,4"])
def test_a_flag_replaces_the_response(itkpat, scan, flag):
    image = itkpat.reconstruct(scan, SPEED, GRID, "--frame 0 --wavelength 0", flag)
    assert exact.correlation(image, TRUTH) < -0.8
    assert "the impulse response" in itkpat.results["not_applied"]


def test_the_sound_speed_is_asked_for(itkpat, scan):
    itkpat.refuses("reconstruct -o x.npy", scan, saying=["--sound-speed", "itkpat focus", "25", "1497 m/s"])
    assert len(itkpat.run("info Scan_1")["still_needed"]) == 1
    assert itkpat.run("focus", scan)["sound_speed"] == pytest.approx(1500, abs=3)


@pytest.mark.parametrize(("listed", "stored"), [(5, 5), (5, 4), (5, 4.5), (4, 5)])
def test_a_stopped_scan_loses_its_last_frame(itkpat, listed, stored):
    scan = msot("stopped", counts(SCALES), [700, 850], pulses=listed)
    with open(scan.with_suffix(".bin"), "r+b") as data:
        data.truncate(int(stored * 160 * 400 * 2))
    assert errors(itkpat.reconstruct(scan, SPEED, GRID), SCALES[:2]) < BOUND
    assert itkpat.results["frames"] == 2
    assert "incomplete" in itkpat.stderr


def test_info_names_what_reconstruct_applies(itkpat, scan):
    told = itkpat.run("info", scan, SPEED)
    itkpat.reconstruct(scan, SPEED, GRID)
    assert (told["applied"], told["not_applied"]) == (itkpat.results["applied"], itkpat.results["not_applied"])


def test_energies_under_their_older_name(itkpat, scan):
    edit(scan, "POWER>", "OverallCorrectionFactor>")
    assert errors(itkpat.reconstruct(scan, SPEED, GRID)) < BOUND


def test_a_missing_energy_is_that_of_its_wavelength(itkpat, scan):
    whole = itkpat.reconstruct(scan, SPEED, GRID)
    edit(scan, "<POWER>10</POWER>", "")
    assert itkpat.reconstruct(scan, SPEED, GRID)[1:] == pytest.approx(whole[1:])
    assert itkpat.results["pulse_energies"] == [14, 11, 12, 13, 14, 15]
    assert "lacks the energy of 1 pulse" in itkpat.results["warnings"][0]


def test_a_wavelength_without_energies_is_named(itkpat, scan):
    for energy in ENERGIES[:, 1]:
        edit(scan, f"<POWER>{energy:.0f}</POWER>", "")
    assert errors(itkpat.reconstruct(scan, SPEED, GRID) / ENERGIES[..., None, None]) < BOUND
    assert "missing at a whole wavelength" in itkpat.results["warnings"][0]


@pytest.mark.parametrize("places", [[4, 0, 5, 2, 1, 3], [0] * 6])
def test_each_pulse_is_read_from_its_place(itkpat, places):
    stored = counts(SCALES).reshape(6, 160, 400)[np.argsort(places, kind="stable")]
    scan = msot("placed", stored, [700, 850])
    for energy, place in zip(ENERGIES.flat, places, strict=True):
        end = f"{energy:.0f}</POWER></Frame>"
        edit(scan, end, f"{end}<IDOffset>{place}</IDOffset>")
    assert errors(itkpat.reconstruct(scan, SPEED, GRID)) < BOUND
    assert ("IDOffset" in itkpat.stderr) == (len(set(places)) == 1)


def test_a_response_that_lacks_its_end_keeps_its_zero(itkpat, scan):
    cut(".irf", 8 * 380)(scan)
    assert errors(itkpat.reconstruct(scan, SPEED, GRID)) < BOUND
    assert "may be cut short" in itkpat.results["warnings"][0]


def cut(extension, size):
    return lambda scan: scan.with_suffix(extension).write_bytes(scan.with_suffix(extension).read_bytes()[:size])


def edited(old, new):
    return lambda scan: edit(scan, old, new)


BOMB = "<!DOCTYPE a [<!ENTITY e0 'ha'>" + "".join(f"<!ENTITY e{n + 1} '{f'&e{n};' * 10}'>" for n in range(12)) + "]>"
DAMAGE = {
    "data cut in a pulse": (cut(".bin", -1000), ["Scan_1.bin", "cut short"]),
    "data cut after a frame": (cut(".bin", 4 * 160 * 400 * 2), ["Scan_1.bin", "cut short", "6 pulses"]),
    "no data": (lambda scan: scan.with_suffix(".bin").unlink(), ["Scan_1.bin", "does not exist"]),
    "no response": (lambda scan: scan.with_suffix(".irf").unlink(), ["Scan_1.irf", "missing", "none"]),
    "empty response": (cut(".irf", 0), ["Scan_1.irf", "empty"]),
    "response cut in a number": (cut(".irf", 3001), ["Scan_1.irf", "cut short"]),
    "response cut after a number": (cut(".irf", 2400), ["Scan_1.irf", "cut short"]),
    "XML cut": (cut(".msot", 3000), ["Scan_1.msot", "cut short"]),
    "no XML": (lambda scan: scan.write_bytes(b"\x89PNG"), ["Scan_1.msot", "line 1"]),
    "fewer samples": (edited("LENGTH>400<", "LENGTH>390<"), ["longer than its XML", "390 samples"]),
    "half the samples": (edited("LENGTH>400<", "LENGTH>200<"), ["longer than its XML", "200 samples"]),
    "vast traces": (edited("LENGTH>400<", "LENGTH>900000000<"), ["disagrees", "900000000 samples"]),
    "negative samples": (edited("LENGTH>400<", "LENGTH>-400<"), ["RECORDED-LENGTH", "above 0"]),
    "a rate in words": (edited('"M">20<', '"M">fast<'), ["SAMPLING-FREQUENCY", "no number"]),
    "no detectors": (edited("FRAME-DESC", "OTHER"), "FRAME-DESC"),
    "another wavelength": (edited("850</WAVELENGTH><POWER>13", "760</WAVELENGTH><POWER>13"), ["pulse 4", "760"]),
    "entities": (edited("<DataModelMsotProject>", BOMB + "<DataModelMsotProject>&e12;"), "DOCTYPE"),
}


@without_sanitizers
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_scan_is_refused_for_its_cause(itkpat, scan, damage):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))

    harm, cause = DAMAGE[damage]
    harm(scan)
    Path("old.nrrd").write_text("an earlier result")
    itkpat.refuses("reconstruct", scan, SPEED, GRID, "-o old.nrrd", saying=cause, preexec_fn=cap)


def test_no_other_scan_lends_its_data(itkpat, scan):
    msot("Scan_2", counts(SCALES), [700, 850], name="Scan_2")
    shutil.copy("Scan_2/Scan_2.bin", "Scan_1")
    edit(scan, "<FolderName>Scan_1", "<FolderName>../Scan_2/Scan_2")
    scan.with_suffix(".bin").unlink()
    itkpat.refuses("info", scan, saying="Scan_1.bin")
    shutil.copy("Scan_2/Scan_2.msot", "Scan_1")
    itkpat.refuses("info Scan_1", saying="2 MSOT scans")


def test_a_scan_without_its_response_can_be_imaged(itkpat, scan):
    scan.with_suffix(".irf").rename("response.raw")
    np.save("response.npy", scanfiles.response())
    assert (
        errors(itkpat.reconstruct(scan, SPEED, GRID, "--impulse-response response.npy --impulse-zero middle")) < BOUND
    )


def test_a_cup_of_detectors_sees_a_volume(itkpat):
    cup = 15 * exact.sphere(320)[160:]
    assert itkpat.run("info", msot("cup", counts(SCALES), [700, 850], positions=cup))["wave"] == "3d"


@pytest.mark.parametrize(("fs", "speed"), [(2e7, 1500), ("2e7", "1500.0"), (np.bytes_("20000000"), [1500.0])])
def test_patato(itkpat, fs, speed):
    assert errors(itkpat.reconstruct(patato("p.hdf5", counts(SCALES), [700, 850], fs, speed), GRID)) < BOUND
    assert itkpat.results["format"] == "PATATO"
    assert itkpat.results["wavelength_values"] == [700, 850]
    assert itkpat.results["pulse_energies"] == [10, 11, 12, 13, 14, 15]


@pytest.mark.parametrize(("part", "axis"), [(np.s_[0], "wavelengths"), (np.s_[:, 0], "frames")])
def test_patato_with_three_axes(itkpat, part, axis):
    with h5py.File(patato("p.hdf5", counts(SCALES)[part], [700, 850][: 1 + (axis == "wavelengths")]), "a") as file:
        del file["OverallCorrectionFactor"]
        file["OverallCorrectionFactor"], file["POWER"] = np.nan * ENERGIES[part], ENERGIES[part]
    images = itkpat.reconstruct("p.hdf5", GRID)
    assert itkpat.results[axis] == len(images)
    assert exact.error(images, np.multiply.outer(2e4 * (SCALES / ENERGIES)[part], TRUTH)) < BOUND


def test_patato_without_a_speed_or_a_response(itkpat):
    patato("p.hdf5", counts(SCALES), [700, 850], speed="None")
    itkpat.refuses("reconstruct p.hdf5 -o x.npy", saying="--sound-speed")
    with h5py.File("p.hdf5", "a") as file:
        del file["irf"]
    assert exact.correlation(itkpat.reconstruct("p.hdf5", SPEED, GRID)[0, 0], TRUTH) < -0.8


@pytest.mark.parametrize("file", ["ithera/Scan_9.msot --sound-speed 1468", "patato-file/test_data.hdf5 --wavelength 0"])
def test_the_mouse_has_bright_vessels(itkpat, reference_data, file):
    def detail(image):
        return image - ndimage.gaussian_filter(image, 4)

    name, flags = file.split(" ", 1)
    image = itkpat.reconstruct(reference_data / name, flags, "--size 333 --spacing 0.075")
    assert exact.correlation(detail(image), detail(np.load(reference_data / "msot-mouse/patato-image.npy")[0])) > 0.7
