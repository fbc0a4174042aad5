"""Spectral unmixing, against NumPy's and SciPy's solvers and vessels of known saturation."""

import subprocess
from pathlib import Path

import nibabel
import nrrd
import numpy as np
import pytest
from PIL import Image
from scipy import io, optimize

import blood
import exact
from blood import GRID, LISTED, NM
from conftest import without_sanitizers

AMOUNTS = np.random.default_rng(1).uniform(0.1, 1, size=(2, 7, 9))
IMAGES = blood.mixed(AMOUNTS)
MAPS = np.array([*AMOUNTS, AMOUNTS.sum(0), AMOUNTS[1] / AMOUNTS.sum(0)])
FLOATS = 3e-7


def unmix(itkpat, images, *flags):
    return itkpat._array("unmix", images, flags)


def test_vessels_of_known_saturation(itkpat):
    itkpat.run("reconstruct", blood.scan(), GRID, "--pulse-energy auto -o images.nrrd")
    for flag in "", "--nonnegative":
        maps = unmix(itkpat, "images.nrrd", flag)
        assert maps.shape == (2, 4, 121, 121) and "Warning" not in itkpat.stderr
        assert max(blood.worst_vessel(frame[3]) for frame in maps) < 0.004
        assert exact.error(maps[0, 2], blood.SHAPES.sum(0)) < 0.02


def test_pulses_that_were_left_in_are_warned_of(itkpat):
    itkpat.run("reconstruct", blood.scan(), GRID, "-o images.nrrd")
    assert blood.worst_vessel(unmix(itkpat, "images.nrrd")[0, 3]) > 0.05
    assert "--pulse-energy auto" in itkpat.results["warnings"][0]


@pytest.mark.parametrize("kind", ["nrrd", "nhdr", "mha", "mhd", "nii", "nii.gz"])
def test_the_wavelengths_and_the_grid_travel(itkpat, kind):
    flags = "--size 24,20 --spacing 0.4 --center 1,-0.5 --wave sheet --pulse-energy auto --wavelength 4,0,2"
    images = itkpat.reconstruct(blood.scan(), flags, f"-o images.{kind}")
    right = unmix(itkpat, images, "--nm 850,700,760")
    assert np.array_equal(unmix(itkpat, f"images.{kind}", "-o maps.nrrd"), right)
    assert itkpat.results["wavelength_values"] == [850, 700, 760]
    values, header = nrrd.read("maps.nrrd", index_order="C")
    assert np.array_equal(values, right.reshape(8, 20, 24)) and header["photoacoustic_maps"] == "hb,hbo2,total,so2"
    assert header["space origin"][:2] == pytest.approx([1 - 4.6, -0.5 - 3.8], abs=1e-6)
    if kind.startswith("nii"):
        assert np.array_equal(np.asarray(nibabel.load(f"images.{kind}").dataobj).T, images.reshape(6, 20, 24))


@pytest.mark.parametrize("kind", ["vti", "nii.gz", "nrrd"])
def test_a_file_for_each_wavelength(itkpat, kind):
    flags = blood.scan(), "--size 24 --spacing 0.4 --wave sheet --pulse-energy auto --frame 1"
    right = unmix(itkpat, itkpat.reconstruct(*flags, "--wavelength 0,4"), "--nm 700,850")
    for index in 0, 4:
        itkpat.run("reconstruct", *flags, f"--wavelength {index} -o {index}.{kind}")
    assert exact.error(unmix(itkpat, f"4.{kind} 0.{kind}")[:3], right[:3]) < exact.ROUNDING
    itkpat.run("reconstruct", *flags, f"--wavelength 2 --center 1,0 -o moved.{kind}")
    itkpat.refuses(f"unmix 0.{kind} moved.{kind} -o x.npy", saying="one grid")


def test_volumes_and_frames(itkpat):
    assert exact.error(unmix(itkpat, IMAGES, "--nm", LISTED), MAPS) < FLOATS
    volumes = np.stack([IMAGES, 2 * IMAGES, 3 * IMAGES], axis=1)
    right = np.multiply.outer([1, 2, 3], MAPS[2])
    assert exact.error(unmix(itkpat, volumes, "--maps total --nm", LISTED), right) < FLOATS
    assert exact.error(unmix(itkpat, volumes.swapaxes(0, 1), "--maps total --nm", LISTED), right) < FLOATS
    both = unmix(itkpat, np.stack([volumes, 2 * volumes]), "--maps so2,total --nm", LISTED)
    assert both.shape == (2, 2, 3, 7, 9) and exact.error(both[1, 1], 2 * right) < FLOATS
    assert exact.error(unmix(itkpat, "input.npy", "--maps total --frame 1 --nm", LISTED), 2 * right) < FLOATS

    np.save("square.npy", np.stack([IMAGES] * 5, axis=1))
    itkpat.refuses("unmix square.npy -o x.npy --nm", LISTED, saying="--dimension")
    assert exact.error(unmix(itkpat, "square.npy", "--dimension 3 --nm", LISTED)[:, 4], MAPS) < FLOATS


def test_wavelengths_last(itkpat):
    cube = np.moveaxis(IMAGES, 0, -1)
    io.savemat("cube.mat", {"cube": cube})
    nrrd.write("cube.nrrd", cube, {"spacings": [np.nan, 0.2, 0.3]}, index_order="C")
    for images in cube, "cube.mat", "cube.nrrd":
        assert exact.error(unmix(itkpat, images, "-o maps.nrrd --nm", LISTED), MAPS) < FLOATS
        assert "Warning" not in itkpat.stderr
    assert np.diag(nrrd.read_header("maps.nrrd")["space directions"])[:2] == pytest.approx([0.2, 0.3])

    pair, right = np.stack([cube, 2 * cube]), np.stack([MAPS[:3], 2 * MAPS[:3]])
    flags = "--maps hb,hbo2,total --nm", LISTED
    assert exact.error(unmix(itkpat, pair, *flags), right.swapaxes(0, 1)) < FLOATS
    assert exact.error(unmix(itkpat, pair, "--dimension 2", *flags), right) < FLOATS
    assert exact.error(unmix(itkpat, np.moveaxis(pair, 0, -1), *flags), right) < FLOATS

    assert exact.error(unmix(itkpat, cube[:6, :, ::2], "--nm 700,760,850"), MAPS[:, :6]) < FLOATS
    assert "axis of length 3" in itkpat.results["warnings"][0]
    assert exact.error(unmix(itkpat, IMAGES[..., :5], "--nm", LISTED), MAPS[..., :5]) < FLOATS


def test_from_a_simulated_volume(itkpat):
    exact.table("balls.csv", [(0.3, 0, 0.1, 0.12, 1), (-0.3, 0.1, -0.1, 0.12, 1)], "x,y,z,sigma,amplitude")
    scan = "--sphere 1 --sampling-rate 75 --sound-speed 1500"
    itkpat.run("simulate balls.csv -o scan.nrrd --detector-count 400 --nm 700,850 --saturation 0.9,0.4", scan)
    itkpat.run("reconstruct scan.nrrd -o images.nrrd --size 11,11,4 --spacing 0.1 --center 0,0,0.05", scan)
    maps = unmix(itkpat, "images.nrrd -o maps.png")
    assert maps.shape == (4, 4, 11, 11)
    assert [maps[3, 2, 5, 8], maps[3, 0, 6, 2]] == pytest.approx([0.9, 0.4], abs=1e-3)


def test_least_squares_with_and_without_a_bound(itkpat):
    random = np.random.default_rng(2)
    nm, spectra = np.arange(660, 980, 40), random.uniform(0, 1, size=(8, 5)) * [1, 1e3, 1e-3, 1, 1]
    exact.table("own.csv", np.c_[nm, spectra], "nm,a,b,c,d,e")
    images = random.normal(size=(8, 20, 30)).astype(np.float32)
    images[:, 0, :5], images[:, 1, 0] = spectra, 0  # exact zeros, on the edge between two choices
    flags = "--chromophores own.csv --nm " + ",".join(map(str, nm))
    lengths, pixels = np.linalg.norm(spectra, axis=0), images.reshape(8, -1).astype(float)
    free = np.linalg.lstsq(spectra / lengths, pixels)[0]
    bound = np.array([optimize.nnls(spectra / lengths, pixel)[0] for pixel in pixels.T]).T
    for flag, right in ("", free), ("--nonnegative", bound):
        found = unmix(itkpat, images, flags, flag).reshape(5, -1)
        assert exact.error(found * 2.303 * lengths[:, None], right) < 2e-7
    assert found.min() == 0 and itkpat.results["condition_number"] == pytest.approx(np.linalg.cond(spectra / lengths))


@pytest.mark.parametrize(
    ("header", "factor"),
    [
        ("nm,hb,hbo2", 1),
        ("Wavelength (um),Deoxy-Hb [1/cm/M],HbO2 (1/cm/M)", 1e-3),
        ("lambda,HHb,O2Hb", 1),
        ("lambda,Hb,Hb02\nnm,cm-1/M,cm-1/M", 1),
        ("wl,eps_Hb 1/(cm M),HbO2 / cm-1 M-1\num,,", 1e-3),
    ],
)
def test_a_table_of_the_same_figures(itkpat, header, factor):
    exact.table("blood.csv", np.c_[np.multiply(NM, factor), blood.ABSORPTION.T / 2.303][::-1], header)
    assert exact.error(unmix(itkpat, IMAGES, "--chromophores blood.csv --nm", LISTED), MAPS) < FLOATS


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ('nm,dye,ink\n700,"43,000","1,250.5"\n850,"9,000",700\n', ""),
        ("nm\tdye\tink\n700\t43,000\t1,250.5\n850\t9,000\t700\n", ""),
        ("nm;dye;ink\n700;43.000;1.250,5\n850;9.000;700\n", ""),
        ("nm;dye;ink\n700;43\u202f000;1 250,5\n850;9'000;700\n", ""),
        ('nm,dye,ink\n550,,"1,801"\n700,"43,000",\n850,"9,000",700\n', "read as 1801"),
        ("nm\tdye\tink\n550\t\t1,801\n700\t43,000\t\n850\t9,000\t700\n", "read as 1801"),
        ("nm,dye,nm,ink\n700,43000,550,1801\n850,9000,850,700\n", ""),
        ("dye,nm,ink,nm.1\n43000,700,1801,550\n9000,850,700,850\n", ""),
        ("nm,dye,,wl2 (um),ink\n700,43000,,0.55,1801\n850,9000,,0.85,700\n900,1,,,\n950,0,,,\n", ""),
        ("nm,dye,nm,ink\n700,43000,550,1801\n850,9000,850,700\nNaN,NaN,900,1\n", ""),
        ("My dyes\nlambda;dye;ink\nnm;1/(cm M);a.u.\n700;43000;1250,5\n850;9000;700\n", ""),
        ("nm,dye (nM),note,ink\n700,43000,old,1250.5\n850,9000,new,700\n", "'note'"),
    ],
)
def test_spectra_as_people_save_them(itkpat, text, warning):
    Path("own.csv").write_text(text, encoding="utf-8")
    images = 2.303 * (np.array([[43000, 1250.5], [9000, 700]]) @ [1, 30])[:, None, None] * np.ones((3, 4))
    assert unmix(itkpat, images, "--nm 700,850 --chromophores own.csv")[:, 0, 0] == pytest.approx([1, 30], rel=2e-6)
    assert itkpat.results["maps"] == ["dye", "ink"]
    assert warning in itkpat.stderr if warning else "Warning" not in itkpat.stderr


def test_a_dye_beside_blood(itkpat):
    Path("dye.csv").write_text("nm,ICG\n650,100\n780,5000\n900,0\n")
    dye = 2.303 * np.interp(NM, [650, 780, 900], [100, 5000, 0])
    maps = unmix(
        itkpat, IMAGES + 0.2 * dye[:, None, None], "--chromophores hb,hbo2,dye.csv --maps icg,so2 --nm", LISTED
    )
    assert abs(maps - [np.full((7, 9), 0.2), MAPS[3]]).max() < 5e-7


def test_built_in_spectra_beside_a_folder_of_the_same_name(itkpat):
    Path("water").mkdir()
    water = np.array([0.006, 0.01792, 0.0252, 0.02, 0.043])
    maps = unmix(itkpat, 1e-5 * IMAGES + 0.7 * water[:, None, None], "--chromophores hb,hbo2,Water --nm", LISTED)
    assert abs(maps[2] - 0.7).max() < 1e-6 and abs(maps[4] - MAPS[3]).max() < 1e-6


def test_the_picture_is_coloured_only_where_there_is_blood(itkpat):
    images = np.tensordot(blood.SPECTRA.T, blood.SHAPES, 1)
    noise = np.random.default_rng(3).normal(size=images.shape)

    def picture(values):
        unmix(itkpat, values, "-o oxygen.png --nm", LISTED)
        dots = np.asarray(Image.open("oxygen.png").convert("RGB")).astype(int)
        assert np.ptp(dots[60:-60, 640:655], axis=-1).min() > 30  # the colour bar
        return dots[46 : 46 + 605, 16 : 16 + 605][2::5, 2::5][::-1]

    dots = picture(images + 0.05 * noise)
    coloured, total = np.ptp(dots, axis=-1) > 0, blood.SHAPES.sum(0)
    assert coloured[total > 0.3 * total.max()].all() and not coloured[total < 0.1 * total.max()].any()
    assert dots[80, 30].argmax() == 0 and dots[40, 95].argmin() == 0  # red at 0.98, and far from it at 0.3
    assert not np.ptp(picture(noise), axis=-1).any()


def test_wavelengths_that_cannot_serve(itkpat):
    np.save("two.npy", IMAGES[:2])
    np.save("one.npy", IMAGES[0])
    itkpat.refuses("unmix two.npy -o x.npy", saying="--nm")
    itkpat.refuses("unmix one.npy -o x.npy --nm 700", saying="too few wavelengths")
    itkpat.refuses("unmix two.npy -o x.npy --nm 800,800", saying="too few wavelengths")
    itkpat.refuses("unmix two.npy -o x.npy --nm 700,1064", saying=["1064 nm is out of range", "250 to 1000"])
    itkpat.refuses("unmix two.npy -o x.npy --nm 0.7,0.85", saying="unit")
    itkpat.refuses("unmix two.npy -o x.npy --nm 700,800,850", saying="no stack of images at 3")
    itkpat.refuses("unmix two.npy -o x.npy --nm 800,800.001", saying="cannot tell")
    unmix(itkpat, "two.npy --nm 850,900")
    assert "can hardly tell" in itkpat.results["warnings"][0]
    assert exact.error(unmix(itkpat, IMAGES, "--nm 700,730,760,800,1064 --wavelength 0-3"), MAPS) < FLOATS


def test_other_refusals(itkpat):
    call = "unmix input.npy -o x.npy --nm " + LISTED
    unmix(itkpat, IMAGES, "-o maps.nrrd --nm", LISTED)
    itkpat.refuses("unmix maps.nrrd -o x.npy --nm 700,850", saying="holds the maps")
    itkpat.refuses(call, "--maps hb,water", saying="hb, hbo2, total, so2")
    itkpat.refuses(call, "--chromophores hb --maps so2", saying="need both")
    itkpat.refuses(call, "--chromophores hb,collagen", saying=["built in", "melanin"])
    itkpat.refuses(call, "-o x.vti", saying="--maps")
    for text, cause in (
        ("700,1,2\n900,2,1\n", "header"),
        ("nm,a\n600,1\n900,x\n950,1\n", "3"),
        ("nm,a,b\n600,1,2 mM\n900,2,1 mM\n", "2 mM"),
        ("nm;a\n600;1,5\n800;1.250\n900;2,25\n", "Line 3"),
        ("nm,a,b\n600,1,2\n900,2,4\n", "cannot tell"),
    ):
        Path("own.csv").write_text(text)
        itkpat.refuses(call, "--chromophores own.csv", saying=cause)


def test_masked_pixels(itkpat):
    images, right = IMAGES.copy(), MAPS.copy()
    images[:, 0], images[2, 3, 4], images[0, 5, 5] = np.nan, np.nan, np.inf
    right[:, 0] = right[:, 3, 4] = right[:, 5, 5] = np.nan
    for flags in "-o maps.nrrd -o maps.nii -o maps.tif", "--nonnegative":
        np.testing.assert_allclose(unmix(itkpat, images, flags, "--nm", LISTED), right, atol=1e-6)
        assert "11 pixel(s)" in itkpat.stderr and "Warning" not in itkpat.stderr
    unmix(itkpat, np.stack([IMAGES * np.nan, IMAGES]), "-o none.png --nm", LISTED)
    assert "first in frame 0" in itkpat.results["warnings"][0]


def test_the_picture_of_a_small_region_has_the_threshold_of_that_region(itkpat):
    images = np.full((5, 250, 250), np.nan)
    images[:, 100, 100:110] = blood.SPECTRA[:1].T * ([1] * 4 + [0.1] * 6)
    unmix(itkpat, images, "-o oxygen.png --nm", LISTED)
    dots = np.asarray(Image.open("oxygen.png").convert("RGB"))[46 : 46 + 500 : 2, 16 : 16 + 500 : 2]
    assert np.count_nonzero(np.ptp(dots, axis=-1)) == 4 and not dots[:100].any()


def test_reconstruct_names_the_wavelengths_of_a_bare_array(itkpat):
    scan = "--ring 5 --sampling-rate 20 --sound-speed 1500"
    itkpat.run("simulate discs -o waves.npy -o waves.nrrd --detector-count 64 --nm 700,850 --saturation 0.7", scan)
    itkpat.run("simulate discs -o waves.hdf5 --detector-count 64 --nm 700,850 --saturation 0.7", scan)
    for waves in "waves.nrrd", "waves.hdf5":
        itkpat.refuses("unmix", waves, "--nm 700,850 -o x.npy", saying="Reconstruct them first")
    pair = np.load("waves.npy").reshape(2, 64, -1)
    for stack, choice in (pair, ""), (pair, "--frame 1,0"), (np.stack([pair] * 3), "--wavelength 1,0 --frame 2"):
        itkpat.reconstruct(stack, scan, "--size 32 --nm 700,850 -o images.nrrd", choice)
        assert unmix(itkpat, "images.nrrd", "--maps so2")[16, 16] == pytest.approx(0.7, abs=2e-6)
        assert "Warning" not in itkpat.stderr
    unmix(itkpat, "images.nrrd", "--nm 700,850")
    assert "differs from them" in itkpat.results["warnings"][0]
    itkpat.refuses("reconstruct waves.npy -o x.nrrd --nm 700,800,850", scan, saying="wavelength(s)")


def test_simulated_blood(itkpat):
    exact.table("vessels.csv", blood.VESSELS, "x,y,sigma,amplitude")
    flags = "--ring 15 --detector-count 160 --sampling-rate 20 --sound-speed 1500 --samples 400 --wave sheet"
    call = f"simulate vessels.csv -o s.hdf5 {flags} --nm {LISTED}"
    itkpat.run(call, "--saturation 0.98,0.6,0.3,0.85 --pulse-energy 14,18,20,17,11")
    images = itkpat.reconstruct("s.hdf5", GRID, "--pulse-energy auto")
    assert itkpat.results["wavelength_values"] == NM and itkpat.results["pulse_energies"] == [14, 18, 20, 17, 11]
    assert exact.error(images, np.tensordot(blood.SPECTRA.T, blood.SHAPES, 1)) < 5e-3
    itkpat.refuses(call, saying="--saturation")
    itkpat.refuses(call, "--saturation 0.5,0.6", saying="4 source(s)")
    itkpat.refuses(call, "--saturation 95", saying="0 to 1")


@without_sanitizers
def test_more_frames_take_no_more_memory(itkpat):
    def kilobytes(frames):
        np.save("input.npy", np.ones((frames, 2, 200, 200), np.float32))
        command = itkpat.command("unmix input.npy -q -o x.nrrd --nm 700,850")
        return int(subprocess.run(["/usr/bin/time", "-f", "%M", *command], capture_output=True, check=True).stderr)

    assert kilobytes(100) < 1.05 * kilobytes(10)
