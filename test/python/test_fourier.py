"""The Fourier projector's two directions are each other's transpose."""

import itkpat
import numpy as np
import pytest

TURN = np.array([[np.cos(0.4), 0, np.sin(0.4)], [0, 1, 0], [-np.sin(0.4), 0, np.cos(0.4)]])
RASTER = np.array([(0.2 * x, 0.3 * y, 0) for y in range(9) for x in range(13)])
LINE = {"line": 0.3, "detector_count": 33, "size": (41, 37), "spacing": 0.21, "center": (0, 5)}
VOLUME = {"size": (15, 14, 13), "spacing": 0.2, "center": (1, 1, 2.5)}


@pytest.mark.parametrize(
    "scan",
    [
        LINE | {"wave": "2d"},
        LINE | {"wave": "sheet", "transducer": (2, 1)},
        LINE | {"wave": "3d", "size": (21, 17, 3)},
        VOLUME | {"detectors": RASTER},
        VOLUME | {"detectors": RASTER[3:] @ TURN, "basis": "kb"},
        VOLUME | {"detectors": RASTER, "spacing": 0.173},
    ],
)
def test_the_adjoint(scan):
    model = itkpat.Operator(sampling_rate=20, sound_speed=1500, samples=150, projector="fourier", **scan)
    image = np.random.default_rng(0).normal(size=model.shape[1])
    waves = (model @ image).astype(float)
    traces = waves + waves.std() * np.random.default_rng(1).normal(size=waves.shape)
    assert abs(np.vdot(model.rmatvec(traces), image) / np.vdot(traces, waves) - 1) < 3e-7
