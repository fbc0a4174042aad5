"""The README's picture, of a full-wave scan with one speed and with a map: tissue.py ITKPAT FOLDER."""

import subprocess
import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import exact
import fullwave

PROGRAM, FOLDER = sys.argv[1], Path(sys.argv[2])
scan = fullwave.mouse_sized()
np.save("scan.npy", scan.traces)

figure = Figure(figsize=(9, 4.95), layout="constrained")
panels = {"the best single speed": "--find speed", "--speed-map auto": "--speed-map auto"}
for axes, (title, flags) in zip(figure.subplots(1, 2), panels.items(), strict=True):
    subprocess.run([PROGRAM, *f"reconstruct scan.npy -o image.npy {scan.flags()} {flags}".split()], check=True)
    image = np.load("image.npy")
    print(f"{title}: error {exact.error(image, scan.truth):.3f}")
    axes.imshow(image, cmap="gray", origin="lower", vmin=-0.1, vmax=0.8)
    axes.set_title(title)
    axes.set_axis_off()
figure.savefig(FOLDER / "tissue.png", dpi=90)
subprocess.run([PROGRAM, *f"focus scan.npy --find map {scan.flags()} -o".split(), FOLDER / "map.png"], check=True)
