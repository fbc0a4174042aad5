"""The pictures of docs/scanners.md whose traces need more than `itkpat simulate`: artefacts.py ITKPAT FOLDER."""

import subprocess
import sys
from pathlib import Path

import numpy as np
from scipy import signal

PROGRAM, FOLDER = sys.argv[1], Path(sys.argv[2])
CLOCK = "--wave sheet --sampling-rate 30 --sound-speed 1500"
RING = f"--ring 12 --detector-count 256 {CLOCK} --size 128 --spacing 0.1"
LINE = f"--line 0.2 --detector-count 96 {CLOCK} --size 128 --spacing 0.1 --center 0,9"


def run(words: str, *paths: Path) -> None:
    subprocess.run([PROGRAM, *words.split(), *paths], check=True)


def simulate(gaussians: list[tuple[float, float, float, float]], flags: str) -> None:
    np.savetxt("source.csv", gaussians, delimiter=",", header="x,y,sigma,amplitude", comments="")
    run(f"simulate source.csv -q -o scan.npy --samples 560 {flags}")


def pair(name: str, setup: str, artefact: str, cure: str) -> None:
    for suffix, flags in (("", artefact), ("-cured", cure)):
        run(f"reconstruct scan.npy -q {setup} {flags} -o", FOLDER / f"{name}{suffix}.png")


VESSELS = [(-3.0, 1.0, 0.15, 1.0), (2.0, 3.0, 0.2, 0.8), (1.0, -1.0, 0.12, 1.0), (-1.0, -3.0, 0.18, 0.9)]
TISSUE = [*VESSELS, (-1.5, 0.5, 1.6, 0.6), (2.0, -1.0, 1.2, 0.7)]

simulate(TISSUE, f"{RING} --noise 2")
pair("terraces", RING, "--regularize tv --nonnegative", "--regularize hessian --nonnegative")

# A response that passes the body's slow waves, and inverts the vessels' fast ones.
response = signal.lfilter([-0.85, 1], [1, -0.85], np.eye(64)[0])
np.savetxt("response.txt", response)
simulate(TISSUE, f"{RING} --noise 0.02")
traces = np.load("scan.npy")
np.save("scan.npy", signal.lfilter(response, 1, traces))
pair("dark", RING, "", "--impulse-response response.txt --impulse-zero 0")

# On a logarithmic scale, since the linear one begins at the darkest pixels whatever their value.
slopes = np.random.default_rng(0).uniform(0.5, 1.5, (len(traces), 1))
np.save("scan.npy", traces + 0.15 * traces.max() * slopes * np.linspace(1, -1, traces.shape[1]))
pair("drift", f"{RING} --dynamic-range 25", "--baseline mean", "")

simulate(
    [(x, 4.5 + 3 * row, 0.15, 0.3**row) for row in range(4) for x in (-4, 0, 4)],
    f"{LINE} --transducer 4,0.7 --noise 0.02",
)
pair("ripples", f"{LINE} --depth-down", "", "--envelope")
pair("faint", f"{LINE} --depth-down --envelope", "", "--dynamic-range 40")
