"""Bad input ends with status 2, one message that names the cause, and no change to any file."""

import resource
from pathlib import Path

import h5py
import numpy as np
import pytest
from scipy import io

import exact
from conftest import without_sanitizers

DATA = exact.waves(exact.GAUSSIANS, exact.ring(32), np.arange(100) / 40)
GOOD = "reconstruct scan.npy -o old.npy --ring 1 --sampling-rate 40 --sound-speed 1000 --size 20"


@pytest.fixture(autouse=True)
def files(itkpat):
    np.save("scan.npy", DATA)
    Path("old.npy").write_text("precious")


def reading(name):
    return GOOD.replace("scan.npy", name)


@pytest.mark.parametrize(
    ("flags", "saying"),
    [
        ("--sound-speed 1.5", "--sound-speed 1500"),
        ("--sampling-rate 50e6", "--sampling-rate 50"),
        ("--sampling-rate 2.5e-8", "--sampling-rate 40"),
        ("--start-time 2e-6", "--start-time 2"),
        ("--ring 0.001", "metres"),
        ("--spacing 5e-5", "--spacing 0.05"),
        ("--ring 4MHz", "mm, m"),
        ("--ring nan", "--ring"),
        ("--spacing 0,05", "--spacing"),
        ("--size 0", "--size"),
        ("--size 300000", "memory"),
        ("--size 99999999999,99999999999,99999999999", "memory"),
        ("--center 50,0", "cannot hear"),
        ("--start-time 30", "cannot hear"),
        ("--center 2,0 --spacing 0.01", "outside the detectors"),
        ("--detector-count 31", "31 detectors"),
        ("--line 0.1", "only one"),
        ("--wave sheet --size 9,9,9", "--wave 3d"),
        ("--method magic", "galerkin | fbp"),
        ("--frame 1", "--frame"),
        ("--skip-detectors 32", "--skip-detectors"),
        ("--band-pass 8,2", "pass band"),
        ("--mute-before 9", "nothing"),
        ("--basis pixel --shift 0.5", "no Riesz basis"),
        ("--kb 2,-1,2", "gamma"),
        ("--solver direct --size 2000", "direct solve"),
        ("--regularize tv --strength -1", "--strength"),
        ("--method iterative --transducer 5,70", "fraction"),
        ("--method iterative --transducer 5e6,0.7", "sampling rate"),
        ("--colour red", "--colour"),
        ("-o x.xyz", "extension"),
        ("-o nowhere/x.npy", "does not exist"),
        ("-o ./scan.npy", "overwrite the input"),
        ("-o ./old.npy", "twice"),
    ],
)
def test_flags(itkpat, flags, saying):
    itkpat.refuses(GOOD, flags, saying=saying)


def test_missing_parameters_are_named_together(itkpat):
    itkpat.refuses("reconstruct scan.npy -o old.npy", saying=["--ring", "--sampling-rate", "--sound-speed"])


def test_values(itkpat):
    stack = np.stack([DATA] * 3)
    for value, saying in [(np.nan, "NaN"), (-np.inf, "infinite")]:
        stack[2, 5, 60] = value
        np.save("bad.npy", stack)
        itkpat.refuses(reading("bad.npy"), saying=[saying, "frame 2", "detector 5, sample 60"])
    for array, saying in [
        (1e-60 * DATA, "Rescale"),
        (DATA + 0j, "complex"),
        (DATA[0], "shape"),
        (DATA[:0], "no values"),
        (DATA.astype("U4"), "text"),
    ]:
        np.save("bad.npy", array)
        itkpat.refuses(reading("bad.npy"), saying=saying)


@pytest.mark.parametrize("extension", ["npy", "hdf5", "mat", "z.mat", "nrrd", "nii", "nii.gz", "mha", "vtk", "tif"])
def test_cut_files(itkpat, extension):
    name = f"cut.{extension}"
    if extension.endswith("mat"):
        io.savemat(name, {"p": DATA}, do_compression=extension == "z.mat")
    else:
        itkpat.run(
            "simulate discs --noise 0.1 --ring 1 --detector-count 32 --sampling-rate 40 --sound-speed 1000 -o", name
        )
    whole = Path(name).read_bytes()
    for length in [0, 5, 100, len(whole) // 2, len(whole) - 40]:
        Path(name).write_bytes(whole[:length])
        itkpat.refuses(reading(name), saying=name)


def test_tables(itkpat):
    itkpat.refuses(reading("absent.npy"), saying="does not exist")
    lines = [f"{x:.6f},{y:.6f}" for x, y in exact.ring(32)]
    for content, saying in [
        ([*lines[:4], "0.5,oops", *lines[5:]], "Line 5, column 2"),
        (["1.0,O.0", *lines[1:]], "Line 1, column 2"),
        (["x,y", "n/a,0", *lines[1:]], "Line 2, column 1"),
        (["x,y", "#N/A,#N/A", *lines], "Line 2, column 1"),
        ([*lines[:4], "#DIV/0!,0", *lines[5:]], "Line 5, column 1"),
        ([*lines[:4], "0.5", *lines[5:]], "Line 5"),
        (["x (furlong),y", *lines], "furlong"),
        (["radius,angle", *lines], "polar"),
        ([f"{n},{line}" for n, line in enumerate(lines)], "header"),
        (lines[:31], "31 detectors"),
        (["just words"], "no numbers"),
    ]:
        Path("d.csv").write_text("\n".join(content))
        itkpat.refuses(GOOD.replace("--ring 1", "--detectors d.csv"), saying=saying)


@pytest.mark.parametrize("gap", ["n/a", "NULL", "#DIV/0!", '""'])
@pytest.mark.parametrize("row", [0, 2])
def test_a_gap_in_a_single_column_does_not_shift_it(itkpat, gap, row):
    samples = ["0.1", "0.5", "1", "0.5", "0.1"]
    samples[row] = gap
    Path("response.csv").write_text("\n".join(["response", *samples]))
    itkpat.refuses(GOOD, "--method iterative --impulse-response response.csv", saying=f"Line {row + 2}")


def test_no_input_is_overwritten_under_another_name(itkpat):
    Path("link.npy").symlink_to("scan.npy")
    itkpat.refuses(GOOD, "-o link.npy", saying="overwrite the input")
    DATA.tofile("image.raw")
    itkpat.refuses(
        reading("image.raw"), "--raw-type float64 --raw-shape 32,100 -o image.mhd --quiet", saying="overwrite the input"
    )


@without_sanitizers
def test_claims_beyond_a_memory_cap(itkpat):
    cap = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))}
    with open("huge.npy", "wb") as file:
        np.lib.format.write_array_header_1_0(file, {"descr": "<f4", "fortran_order": False, "shape": (10**6, 10**6)})
    Path("huge.nrrd").write_bytes(
        b"NRRD0004\ntype: float\ndimension: 2\nsizes: 90000 90000\nendian: little\nencoding: gzip\n\n1234"
    )
    with h5py.File("huge.h5", "w") as file:
        file.create_dataset("p", (10**6, 10**6), "f4", chunks=(10, 10))
    with h5py.File("unwritten.h5", "w") as file:
        file.create_dataset("p", (32, 100), "f4")
    for name, saying in [
        ("huge.npy", "cut short"),
        ("huge.nrrd", "cut short"),
        ("huge.h5", "memory"),
        ("unwritten.h5", "none were written"),
    ]:
        itkpat.refuses(reading(name), saying=saying, **cap)
    for flags in ["--size 20000", "--size 9000 --method iterative", "--size 12000 --method fbp --regularize tv"]:
        itkpat.refuses(GOOD, flags, saying="memory", **cap)
