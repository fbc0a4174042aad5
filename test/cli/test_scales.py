"""Scaling the data scales the image, and does nothing else, over the whole range that is accepted."""

import numpy as np
import pytest

import exact

CALL = "--ring 10 --wave sheet --size 31 --spacing 0.4 --sampling-rate 10 --sound-speed 1500"
CLEAN = exact.waves([(1, -1, 0.5, 1), (0, 0, 2, 0.3)], exact.ring(32, 10), 0.15 * np.arange(160), "sheet")
TRACES = CLEAN + 0.1 * CLEAN.std() * np.random.default_rng(1).normal(size=CLEAN.shape)
TRACES = (TRACES / abs(TRACES).max()).astype(np.float32)


@pytest.mark.parametrize("method", ["galerkin", "fbp", "iterative"])
@pytest.mark.parametrize(
    "flags",
    [
        "--attenuation 1,1.5",
        "--nonnegative",
        "--regularize tv --transducer 1,1",
        "--regularize hessian,tikhonov",
        "--regularize tv --size 11 --center 2,-1",
    ],
)
def test_the_image_follows_the_scale(itkpat, method, flags):
    call = CALL.replace("--size 31", "") if "--size" in flags else CALL, flags, "--method", method
    image = itkpat.reconstruct(TRACES, *call)
    for scale in 2.0**-66, 2.0**66:
        assert exact.error(itkpat.reconstruct(TRACES * np.float32(scale), *call).astype(float) / scale, image) < 1e-3
