"""What it means that an image or a report is still the one that a release gave."""

import numpy as np
import pytest

# By how much an image may move with the rounding of floats. Each is within ten times what the SIMD targets differ by.
SUMMED = 7e-7  # a backprojection
SOLVED = 7e-6  # Galerkin's solve magnifies that
DELAYED = 5e-5  # through a medium, where AVX-512's distances are off in their last bits
UNMIXED = 1e-7  # no vector loop is involved, so a float may differ by its last bit

# These are prose, or depend on the solver, on the default basis or on the folder.
TYPE_ONLY = {
    *("geometry", "grid", "basis", "medium", "still_needed", "warnings", "summary"),
    *("stop_reason", "iterations", "residual", "outputs", "geometry_file", "geometry_checksum"),
}
COUNTS = {"detectors", "samples", "frames", "wavelengths", "iterations", "dimension"}


def has_type_of(value, released):
    if isinstance(released, list):
        return isinstance(value, list) and all(has_type_of(part, released[0]) for part in value if released)
    return type(value) in ((int, float) if type(released) in (int, float) else (type(released),))


def assert_keeps(said, released, estimated=()):
    """Each key is there with its type and, unless it is among the `estimated`, with its value."""
    for key, value in released.items():
        if key == "advice":  # when it is given may change
            assert isinstance(said.get(key, ""), str)
            continue
        assert has_type_of(said[key], value), key
        assert key not in COUNTS or isinstance(said[key], int), key
        if key not in TYPE_ONLY and key not in estimated:
            words = np.asarray(value).dtype.kind == "U"
            assert said[key] == (value if words else pytest.approx(value, rel=1e-5, abs=1e-10)), key
