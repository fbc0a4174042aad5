"""Times one program in a process of its own, on all cores and from memory: peers.py PROGRAM PROBLEM REPEATS.

A program is a function that sets up for a problem, and returns the function that reconstructs it.
The last line of the output holds the times and the error.
"""

import importlib.metadata
import importlib.util
import json
import sys
import time

import numpy as np
from scipy.interpolate import CubicSpline

import exact
from problems import PROBLEMS, SOUND_SPEED


def itkpat(problem):
    """Each call plans anew, so its time includes the set-up."""
    import itkpat

    keywords = problem.keywords | {"detectors": problem.positions[:, : problem.dimension], "quiet": True}
    return lambda: itkpat.reconstruct(problem.traces, **keywords).values


def _patato_arguments(problem):
    pixels = (problem.side, problem.side, 1)
    return pixels, [1e-3 * problem.spacing * (count - 1) for count in pixels], SOUND_SPEED / (1e-3 * problem.step)


def patato_backprojection(problem):
    """It only delays and sums, so it is given the filtered traces."""
    from patato.recon.backprojection_reference import ReferenceBackprojection

    pixels, view, rate = _patato_arguments(problem)
    method = ReferenceBackprojection(pixels, view)
    arguments = (problem.filtered[None], rate, 1e-3 * problem.positions, pixels, view, SOUND_SPEED)
    return lambda: np.asarray(method.reconstruct(*arguments)).squeeze()


def patato_model(problem):
    """Its ten steps of least squares, with no penalty since the data are exact."""
    from patato.recon.model_based.model_based import ModelBasedReconstruction

    pixels, view, rate = _patato_arguments(problem)
    positions = 1e-3 * problem.positions
    model = {"geometry": positions, "fs": rate, "nt": problem.samples, "c": SOUND_SPEED}
    method = ModelBasedReconstruction(pixels, view, model, reg_lambda=0.0)
    return lambda: method.reconstruct(problem.traces[None], rate, positions, pixels, view).squeeze()


def gapat(problem):
    from gapat.algorithms import recon

    positions = problem.positions.astype(np.float32)
    first = -0.5 * (problem.side - 1) * problem.spacing
    box = [[first, first + problem.side * problem.spacing]] * 3
    arguments = (problem.traces, positions, -positions, *box, problem.spacing, problem.step, 1.0)
    return lambda: recon(*arguments, method="ubp", device="cpu").T


def kwave_plane(problem):
    """Its image has a slice for each sample, and is cut and interpolated to our grid outside the timed call."""
    # The package's own start downloads the simulator's programs, which this function does not use.
    sys.modules["kwave"] = importlib.util.module_from_spec(importlib.util.find_spec("kwave"))
    sys.modules["kwave"].__version__ = importlib.metadata.version("k-wave-python")
    from kwave.kspacePlaneRecon import kspacePlaneRecon

    cube = problem.traces.reshape(problem.across, problem.across, -1).astype(float)
    pitch, interval = 1e-3 * problem.pitch, 1e-3 * problem.step / SOUND_SPEED
    return lambda: kspacePlaneRecon(cube, pitch, pitch, interval, SOUND_SPEED, data_order="yzt", interp="linear")


def _on_our_grid(image, problem):
    depths = problem.spacing * np.arange(1, problem.side + 1) / problem.step
    return CubicSpline(np.arange(len(image)), image)(depths)


def timed(function, *arguments):
    start = time.perf_counter()
    result = function(*arguments)
    return time.perf_counter() - start, result


def main(name, problem, repeats):
    program, problem = globals()[name], PROBLEMS[problem]
    truth, _ = problem.truth, problem.traces if problem.name in ("sheet", "plane") else problem.filtered
    image = program(problem)()  # imports and compiles
    image = _on_our_grid(image, problem) if name == "kwave_plane" else image
    setups, applications = [], []
    for _ in range(int(repeats)):
        seconds, apply = timed(program, problem)
        setups.append(seconds)
        applications.append(timed(apply)[0])
        del apply
    # The peers' images have no physical scale, so they get the one that suits them best.
    scale = 1.0 if name == "itkpat" else np.vdot(image, truth) / np.vdot(image, image)
    print(
        "\n" + json.dumps({"set-up": setups, "application": applications, "error": exact.error(scale * image, truth)})
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
