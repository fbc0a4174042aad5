"""Vessels of known saturation, as exact waves and exact images, from the published extinctions at five wavelengths."""

import numpy as np

import exact
import scanfiles

NM = [700, 730, 760, 800, 850]
LISTED = ",".join(map(str, NM))
ABSORPTION = 2.303 * np.array([[1794.28, 1102.2, 1548.52, 761.72, 691.32], [290, 390, 586, 816, 1058]])  # Hb, HbO2
ENERGIES = np.array([[14.0, 18, 20, 17, 11], [16, 17, 21, 15, 12]])  # mJ, for two frames
VESSELS = [(-3, 2, 0.4, 2e-3), (2.5, 3, 0.3, 2e-3), (3.5, -2, 0.5, 1.5e-3), (-1, -3.5, 0.3, 2.5e-3)]
SATURATIONS = np.array([0.98, 0.6, 0.3, 0.85])
GRID = "--size 121 --spacing 0.1 --wave sheet"
KEYWORDS = {"size": 121, "spacing": 0.1, "wave": "sheet"}
SPECTRA = np.c_[1 - SATURATIONS, SATURATIONS] @ ABSORPTION  # [vessel, wavelength]
SHAPES = np.array([exact.image([vessel], (121, 121), 0.1) for vessel in VESSELS])


def scan(path="scan.hdf5"):
    """An IPASC file of two frames with unequal pulses and 5 % noise."""
    each = np.array([scanfiles.sheet(sources=[vessel]) for vessel in VESSELS])
    clean = np.einsum("vdt,vw,fw->dtwf", each, SPECTRA, ENERGIES)
    noise = np.random.default_rng(0).normal(size=clean.shape) * 0.05 * clean.std(axis=(0, 1))
    fields = {"acquisition_wavelengths": np.multiply(NM, 1e-9), "pulse_energy": ENERGIES.T / 1000}
    return scanfiles.ipasc(path, (clean + noise).astype(np.float32), **fields)


def worst_vessel(saturation):
    """The greatest error of a vessel's mean, over the pixels above half of its peak."""
    return max(
        abs(saturation[shape > shape.max() / 2].mean() - right)
        for shape, right in zip(SHAPES, SATURATIONS, strict=True)
    )


def mixed(amounts):
    """From [hb or hbo2, ...] to [wavelength, ...]."""
    return np.tensordot(ABSORPTION.T, amounts, 1)
