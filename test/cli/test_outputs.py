"""What is written, read back by other means; and that nothing is lost when writing goes wrong."""

import base64
import gzip
import os
import pty
import resource
import signal
import struct
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

import nrrd
import numpy as np
import pytest
from PIL import Image

import exact
from conftest import snapshot, without_sanitizers

DATA = exact.waves([(0.3, 0.4, 0.1, 1.0)], exact.ring(64), np.arange(128) / 50)
FLAGS = "--ring 1 --sampling-rate 50 --sound-speed 1000 --size 41,31 --spacing 0.04 --center 0.1,0"


def read_vti(path):
    grid = ElementTree.parse(path).find("ImageData")
    encoded = grid.find("Piece/PointData/DataArray").text.strip()
    return grid.attrib, np.frombuffer(base64.b64decode(encoded)[8:], "f4")


def test_a_sequence_for_slicer(itkpat):
    images = itkpat.reconstruct(np.stack([[DATA, 2 * DATA]] * 3), FLAGS, "--nm 700,850 -o a.seq.nrrd -o a.nrrd")
    pixels, header = nrrd.read("a.seq.nrrd", index_order="C")
    assert np.array_equal(pixels, images.reshape(6, 1, 31, 41))
    assert header["kinds"] == ["domain", "domain", "domain", "list"]
    assert header["space origin"] == pytest.approx([-0.7, -0.6, 0])
    assert header["space directions"][:3] == pytest.approx(0.04 * np.eye(3))
    assert header["axis 3 index values"] == "0 1 2 3 4 5"
    for name in "a.seq.nrrd", "a.nrrd":
        itkpat.run("unmix", name, f"-o {name}.npy")
    assert np.array_equal(np.load("a.seq.nrrd.npy"), np.load("a.nrrd.npy"))


def test_our_images_are_known_as_such(itkpat):
    itkpat.reconstruct(np.stack([[DATA, DATA]] * 3), FLAGS, "--nm 700,850 -o a.nrrd")
    found = itkpat.run("info a.nrrd")
    assert (found["format"], found["frames"], found["wavelength_values"]) == ("images", 3, [700, 850])
    assert found["grid"].startswith("41 x 31 pixels of 0.04 mm")
    itkpat.reconstruct("a.nrrd --time-axis last --ring 0.5 --sampling-rate 50 --sound-speed 1000 --size 8")
    assert "holds images" in itkpat.results["warnings"][0]


def test_one_image(itkpat):
    image = itkpat.reconstruct(
        DATA, FLAGS, "-o a.nrrd -o a.PNG -o a.vti -o a.vtp -o a.tif -o a.mhd -o a.NII.GZ -o a.vtk"
    )
    header, pixels = Path("a.nrrd").read_bytes().split(b"\n\n", 1)
    assert np.array_equal(np.frombuffer(pixels, "f4"), image.ravel())
    assert b"photoacoustic_version:=itkpat" in header and b"--sound-speed 1000" in header
    attributes, values = read_vti("a.vti")
    assert np.array_equal(values, image.ravel())
    assert [float(x) for x in attributes["Origin"].split()] == pytest.approx([-0.7, -0.6, 0], abs=1e-15)
    assert np.array_equal(Image.open("a.tif"), image)
    picture = np.asarray(Image.open("a.PNG"))
    assert exact.correlation(picture[::-1], image) > 0.999  # +y is upward
    assert (picture.min(), picture.max()) == (0, 255)
    for name in ["a.mhd", "a.NII.GZ", "a.vtk"]:
        assert itkpat.run("compare", name, "a.nrrd")["relative_l2"] == 0
        assert "warnings" not in itkpat.results


def test_volume_is_shown_as_three_projections(itkpat):
    data = exact.waves(exact.GAUSSIANS_3D, exact.sphere(300), np.arange(80) / 40, "3d")
    volume = itkpat.reconstruct(
        data, "--sphere 1 --sampling-rate 40 --sound-speed 1000 --size 20 --spacing 0.06 -o v.png"
    )
    picture = np.asarray(Image.open("v.png"))[::-1]
    for axis in range(3):
        assert exact.correlation(picture[:, 24 * axis : 24 * axis + 20], volume.max(axis)) > 0.9999


def test_stack(itkpat):
    scales = 2.0 ** np.arange(11)[:, None, None]  # they scale floats exactly
    name = Path("a<b & \"c'.pvd")
    stack = itkpat.reconstruct(scales * DATA, FLAGS, "-o s.nrrd -o s.nii.gz -o s.mha -o s.tif -o s.png -o", name)
    assert np.array_equal(stack, scales * itkpat.reconstruct(DATA, FLAGS))
    assert b"sizes: 41 31 11\n" in Path("s.nrrd").read_bytes()
    nifti = gzip.decompress(Path("s.nii.gz").read_bytes())
    assert struct.unpack_from("<4h", nifti, 40) == (3, 41, 31, 11)
    assert nifti[352:] == stack.tobytes()
    np.save("stack.npy", stack)
    for other in ["s.nrrd", "s.mha", "s.tif"]:
        assert itkpat.run("compare", other, "stack.npy")["relative_l2"] == 0
    steps = [read_vti(step.get("file"))[1] for step in ElementTree.parse(name).iter("DataSet")]
    assert np.array_equal(np.ravel(steps), stack.ravel())
    assert np.array_equal(itkpat.reconstruct(np.moveaxis(scales * DATA, 0, -1), FLAGS), stack)


@pytest.mark.parametrize(
    "frames, flags",
    [
        (13, "--ring 1 --size 301,283 --spacing 0.005"),
        (10, "--line 0.02 --size 301,283 --spacing 0.005 --method fbp --threads 3"),
        (4, "--sphere 1 --size 47,43,45 --spacing 0.02 --skip-detectors 5,6"),
        (4, "--ring 1 --size 301,283 --spacing 0.005 --basis pixel"),
    ],
)
def test_large_frames_that_are_summed_together_stay_their_own(itkpat, frames, flags):
    stack = np.random.default_rng(3).normal(size=(frames, 101, 300)).astype(np.float32)
    flags += " --sampling-rate 150 --sound-speed 1000"
    images = itkpat.reconstruct(stack, flags)
    for frame in {0, 3, frames - 3, frames - 1}:
        assert exact.error(images[frame], itkpat.reconstruct(stack[frame], flags)) < 5e-6


def test_users_text_stays_text(itkpat):
    name = Path("x\nsizes: 1 1\n<y>.csv")
    exact.table(name, exact.ring(64))
    itkpat.reconstruct(DATA, FLAGS.replace("--ring 1", ""), "--detectors", name, "-o a.nrrd -o a.mha -o a.vti")
    assert len(read_vti("a.vti")[1]) == 41 * 31
    assert itkpat.run("compare a.nrrd a.mha")["relative_l2"] == 0


def test_compare(itkpat):
    reference = np.random.default_rng(0).uniform(size=(7, 7))
    image = reference**2
    np.save("a.npy", image)
    np.save("b.npy", reference)
    found = itkpat.run("compare a.npy b.npy")
    (variance_a, covariance), (_, variance_b) = np.cov(image.ravel(), reference.ravel())
    c1, c2 = (0.01 * np.ptp(reference)) ** 2, (0.03 * np.ptp(reference)) ** 2
    means = (2 * image.mean() * reference.mean() + c1) / (image.mean() ** 2 + reference.mean() ** 2 + c1)
    assert found == pytest.approx(
        {
            "relative_l2": exact.error(image, reference),
            "relative_l2_squared": exact.error(image, reference) ** 2,
            "psnr": 10 * np.log10(np.ptp(reference) ** 2 / np.mean((image - reference) ** 2)),
            "ssim": means * (2 * covariance + c2) / (variance_a + variance_b + c2),
            "correlation": exact.correlation(image, reference),
        },
        rel=2e-7,
    )


def test_basis(itkpat):
    found = itkpat.run("basis --kb 2,10.4,2 -o curves.csv -o curves.png")
    assert found["saturation_error"] == pytest.approx(1.97e-7, rel=4e-3)
    assert found["riesz_lower"] == pytest.approx(0.0269, rel=4e-3)
    assert found["riesz_upper"] == pytest.approx(3.541, rel=1.5e-4)
    assert found["gram_1_0"] == pytest.approx(0.420948, rel=5e-6)
    assert found["best_gamma"] == pytest.approx(10.83, abs=0.01)
    curves = np.genfromtxt("curves.csv", delimiter=",", names=True)
    assert curves["error_kernel_axis"][[0, -1]] == pytest.approx([found["saturation_error"], 0.5], rel=3e-7)


def peak_mebibytes(command):
    """Through GNU time, since a child starts with the peak of the process that forks it."""
    done = subprocess.run(["time", "-f", "%M", *command], capture_output=True, text=True, check=True)
    return int(done.stderr.split()[-1]) / 1024


@without_sanitizers
def test_memory_does_not_grow_with_the_frames(itkpat):
    peaks = []
    for frames in [20, 200]:
        np.save("stack.npy", np.broadcast_to(np.tile(DATA, (2, 4)).astype("f4"), (frames, 128, 512)))
        peaks.append(
            peak_mebibytes(
                itkpat.command(
                    "reconstruct stack.npy -o s.npy -o s.nrrd -o s.nii -o s.pvd", FLAGS, "--size 160 --spacing 0.01"
                )
            )
        )
    assert peaks[1] < 1.1 * peaks[0]


@without_sanitizers
def test_large_volume_fits_in_400_mebibytes(itkpat):
    np.save(
        "scan.npy", exact.waves(exact.GAUSSIANS_3D[:1], exact.sphere(4096), np.arange(700) / 300, "3d").astype("f4")
    )
    flags = "--sphere 1 --sampling-rate 300 --sound-speed 1000 --size 128 --spacing 0.009"
    assert peak_mebibytes(itkpat.command("reconstruct scan.npy -o volume.npy", flags)) < 400
    assert exact.error(np.load("volume.npy"), exact.image(exact.GAUSSIANS_3D[:1], (128,) * 3, 0.009)) < 1e-3


@pytest.mark.parametrize(
    "extension", ["npy", "nrrd", "nii", "nii.gz", "mha", "mhd", "tif", "vtk", "vti", "png", "hdf5"]
)
def test_full_disk_leaves_the_old_file(itkpat, extension):
    Path(f"old.{extension}").write_text("precious")
    before = snapshot()
    done = itkpat.call(
        f"simulate discs --noise 1 -o old.{extension}",
        FLAGS,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000)),
    )
    assert done.returncode == 1
    assert "failed" in done.stderr
    assert snapshot() == before


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGHUP])
def test_progress_bar_and_interruption(itkpat, ending):
    np.save("scan.npy", np.broadcast_to(DATA.astype("f4"), (500, 64, 128)))
    Path("old.npy").write_text("precious")
    before = snapshot()
    terminal, its_end = pty.openpty()
    process = subprocess.Popen(
        itkpat.command("reconstruct scan.npy -o old.npy --method iterative", FLAGS),
        stderr=its_end,
        preexec_fn=lambda: signal.signal(ending, signal.SIG_DFL),  # the tests may run under nohup
    )
    os.close(its_end)
    shown = b""
    while b"%" not in shown:
        shown += os.read(terminal, 1000)
        time.sleep(0.01)
    process.send_signal(ending)
    assert process.wait(60) == -ending
    assert snapshot() == before


@pytest.mark.parametrize("extension", [".tif", ".vtk"])
def test_a_format_without_a_fourth_axis_refuses_volumes(itkpat, extension):
    np.save("scan.npy", np.stack([DATA, DATA]))
    flags = "--plane 0.5 --detector-count 8,8 --sampling-rate 20 --sound-speed 1500 --size 6 --spacing 0.3 --quiet"
    itkpat.refuses("reconstruct scan.npy --center 0,0,3", flags, "-o v" + extension, saying="no stack of volumes")
