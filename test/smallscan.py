"""One small scan, for the tests that store it in some form and expect the same image."""

from pathlib import Path

import numpy as np

import exact

POSITIONS = np.round(exact.ring(24, 10), 7)
SOURCES = [(10 * x, 10 * y, 10 * s, a) for x, y, s, a in exact.GAUSSIANS]
DATA = np.round(1000 * exact.waves(SOURCES, POSITIONS, np.arange(90) * 0.3))
UNTIMED = "--ring 10 --detector-count 24 --sound-speed 1500 --size 20,16 --spacing 0.8 --baseline none"
FLAGS = UNTIMED + " --sampling-rate 5"


def assert_same(itkpat, source, *words, like=(DATA, FLAGS)):
    """The image from `source` is that from a plain array. Gives the warnings about it."""
    expected = itkpat.reconstruct(*like)
    assert exact.error(itkpat.reconstruct(source, *(words or [FLAGS])), expected) < exact.ROUNDING
    return " ".join(itkpat.results.get("warnings", []))


def write_nrrd(name, array, *fields, encoding="raw", payload=None):
    header = [
        "NRRD0004",
        "type: float",
        f"dimension: {array.ndim}",
        "sizes: " + " ".join(map(str, array.shape[::-1])),
        "endian: little",
        f"encoding: {encoding}",
        *fields,
    ]
    pixels = array.astype("<f4").tobytes() if payload is None else payload
    Path(name).write_bytes("\n".join([*header, "", ""]).encode() + pixels)
    return name
