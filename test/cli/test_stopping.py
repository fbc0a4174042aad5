"""An iterative fit that says that it has converged has little left to gain."""

import numpy as np
import pytest

import exact

SOURCES = [(1, -1, 0.5, 1), (-2, 1.5, 0.3, 0.7), (0, 0, 2, 0.3)]
CALL = "--ring 10 --wave sheet --size 61 --spacing 0.2 --sampling-rate 20 --sound-speed 1500 --method iterative"


@pytest.mark.parametrize("penalty, strength", [("hessian --nonnegative", 1e-4), ("hessian", 1e-6), ("tv", 1e-4)])
def test_a_weak_penalty_has_done_its_work_when_the_fit_stops(itkpat, penalty, strength):
    traces = exact.waves(SOURCES, exact.ring(16, 10), 0.075 * np.arange(320), "sheet")
    truth = exact.image(SOURCES, (61, 61), 0.2)
    call = CALL, f"--regularize {penalty} --strength {strength}"
    stopped = exact.error(itkpat.reconstruct(traces, *call), truth)
    assert stopped < 1.5 * exact.error(itkpat.reconstruct(traces, *call, "--tolerance 1e-9 --iterations 300"), truth)
    assert stopped < 0.04
