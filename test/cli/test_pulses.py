"""Dividing sinograms by the energies of their pulses."""

import numpy as np
import pytest

import exact
import scanfiles
from scanfiles import GRID, counts, ipasc, msot, patato, sheet

ENERGIES = np.array([[10.0, 11], [12, 13], [14, 15]])  # as scanfiles logs them
SHEET = GRID + " --wave sheet"


@pytest.fixture
def unit(itkpat):
    """The image of a pulse of 1 mJ, and a file of stronger ones."""
    ipasc("scan.hdf5", np.einsum("dt,fw->dtwf", sheet(), ENERGIES), pulse_energy=ENERGIES / 1000)
    return itkpat.reconstruct(ipasc("one.hdf5", sheet()[..., None, None]), SHEET)


def scales(images, unit):
    return np.tensordot(images, unit, 2) / np.sum(unit**2)


def test_an_ipasc_file_keeps_its_scale_unless_asked(itkpat, unit):
    assert scales(itkpat.reconstruct("scan.hdf5", SHEET), unit) == pytest.approx(ENERGIES, rel=3e-6)
    assert "not applied: pulse energies (the scale is kept; --pulse-energy auto" in itkpat.stderr
    assert scales(itkpat.reconstruct("scan.hdf5", SHEET, "--pulse-energy auto"), unit) == pytest.approx(1, rel=3e-6)
    assert itkpat.results["applied"] == ["pulse energies"] and "not_applied" not in itkpat.results


@pytest.mark.parametrize(
    ("flags", "right"),
    [
        ("10,11,12,13,14,15", np.ones((3, 2))),
        ("2mJ,4mJ", ENERGIES / [2, 4]),
        ("1,2,4", ENERGIES / [[1], [2], [4]]),
        ("5", ENERGIES / 5),
        ("10,11,12,13,14,15 --frame 2 --wavelength 1", 1),
        ("1,2,4,5 --frame 2,0", [[14, 7.5], [2.5, 2.2]]),
        ("2,4 --wavelength 1", ENERGIES[:, 1] / 4),
        ("none", ENERGIES),
    ],
)
def test_a_list(itkpat, unit, flags, right):
    images = itkpat.reconstruct("scan.hdf5", SHEET, "--pulse-energy", flags)
    assert scales(images, unit) == pytest.approx(np.array(right), rel=3e-6)


def test_without_energies_auto_says_so(itkpat, unit):
    assert np.array_equal(itkpat.reconstruct("one.hdf5", SHEET, "--pulse-energy auto"), unit)
    assert "without pulse energies" in itkpat.stderr


def test_the_default_of_a_slice_scanner(itkpat):
    data = counts(np.full((3, 2), 0.8))
    for scan in msot("Scan_1", data, [700, 850]), patato("p.hdf5", data, [700, 850]):
        kept = itkpat.reconstruct(scan, GRID, "--sound-speed 1500 --pulse-energy none")
        divided = itkpat.reconstruct(scan, GRID, "--sound-speed 1500")
        assert exact.error(divided * ENERGIES[..., None, None], kept) < 2e-5
    # With these flags, the first release read PATATO's file as a bare array.
    bare = itkpat.reconstruct("p.hdf5", SHEET, "--ring 15 --sampling-rate 20 --sound-speed 1500")
    assert exact.error(bare, kept) < 2e-5


def test_each_joined_pose_has_its_own_pulse(itkpat):
    half, energies = scanfiles.RING[:80], np.array([10.0, 20.0])
    data = np.stack([sheet(half), sheet(-half)], axis=-1)[:, :, None]
    poses = [[0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, np.pi]]
    right = itkpat.reconstruct(ipasc("even.hdf5", data, half, measurement_spatial_poses=poses), SHEET)
    ipasc("s.hdf5", data * energies, half, measurement_spatial_poses=poses, pulse_energy=energies / 1000)
    assert right.shape == (61, 61)
    for asked in "auto", "10,20":
        assert exact.error(itkpat.reconstruct("s.hdf5", SHEET, "--pulse-energy", asked), right) < exact.ROUNDING


def test_unusable_energies(itkpat, unit):
    call = "reconstruct scan.hdf5 -o x.npy --size 8 --pulse-energy"
    itkpat.refuses(call, "1,2,3,4", saying=["4 pulse energies", "3 frame(s) of 2"])
    for wrong in "1,0", "1,nan", "strong", "1,,2":
        itkpat.refuses(call, wrong, saying="above 0")
    ipasc("scan.hdf5", np.ones((160, 400, 2, 3)), pulse_energy=[0.01, 0.0, 0.01])
    itkpat.refuses(call, "auto", saying=["frame 1", "energy 0", "--frame"])
    itkpat.run(call, "auto --frame 0,2")
    ipasc("scan.hdf5", np.ones((160, 400, 2, 3)), pulse_energy=[0.01] * 5)
    itkpat.refuses(call, "auto", saying="do not fit")
