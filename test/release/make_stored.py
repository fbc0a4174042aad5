"""Made the files in stored/: python make_stored.py ITKPAT, with the itkpat of the first release, commit 13ed762.

They stand for what users keep, so they are never made again with a later version. test_stored.py repeats RESULTS and
REPORTS, and compares.
"""

import json
import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np

STORED = Path(__file__).resolve().parent / "stored"
GAUSSIANS = [(0.15, 0.1, 0.12, 1.0), (-0.2, -0.1, 0.1, 0.6)]
BALL = [(0.1, -0.05, 0.05, 0.15, 1.0)]

CLOCK = "--sampling-rate 60 --sound-speed 1500 --start-time 0.1"
GRID = "--size 28,24 --spacing 0.05"
FEW = f"--ring 1 --detector-count 6 {CLOCK} --samples 96"
RING = f"reconstruct ring.nrrd --detectors ring.geom {GRID} --baseline none"
OWN = RING.replace("ring.geom", "own.geom")
SHEET = f"reconstruct sheet.hdf5 {GRID} --baseline none"
SPHERE = "reconstruct sphere.mha --detectors sphere.geom --size 12,10,8 --spacing 0.08 --baseline none"
KB = "--kb 2,10.83,2"
CONVERGED = "--iterations 2000 --tolerance 1e-6"

# Each is run in stored/.
RESULTS = {
    "galerkin": f"{RING} {KB}",
    "galerkin-pixel": f"{RING} --basis pixel",
    "galerkin-linear": f"{RING} --basis linear --solver direct --lattice supports",
    "galerkin-cut": f"{RING} {KB} --tail cut --table-refinement 2 --center 0.3,0.1 --mask none",
    "galerkin-own": f"{OWN} {KB}",
    "galerkin-sheet": f"{SHEET} {KB}",
    "galerkin-3d": f"{SPHERE} --kb 2,10.4,2",
    "galerkin-stack": f"{RING.replace('ring.nrrd', 'stack.npy').replace('ring.geom', 'few.geom')} {CLOCK} {KB}",
    "fbp": f"{RING} --method fbp",
    "fbp-prepared": f"{RING} --method fbp --band-pass 0.5,6 --mute-before 0.3 --invert --skip-detectors 3,10-12",
    "fbp-own": f"{OWN} --method fbp",
    "fbp-line": f"{RING.replace('--detectors ring.geom', '--line 0.03 --sound-speed 1500')} --center 0,0.8 --method fbp",
    "fbp-sheet": f"{SHEET} --method fbp",
    "fbp-3d": f"{SPHERE} --method fbp",
    "tv": f"{RING} {KB} --regularize tv --strength 0.02 --nonnegative {CONVERGED}",
    "tikhonov": f"{RING} --method fbp --regularize tikhonov --strength 0.5 {CONVERGED}",
    "iterative": f"{RING} {KB} --method iterative --iterations 40",
    "iterative-tv": f"{RING} {KB} --method iterative --regularize tv --strength 0.02 --nonnegative --tolerance 1e-5",
    "from-image": f"simulate image.nrrd {FEW}",
    "from-image-sheet": f"simulate image.mha {FEW} --wave sheet --transducer 3,0.8 --detector-width 0.2",
    "from-coefficients": f"simulate coefficients.nrrd {FEW} --coefficients",
    "from-coefficients-3d": f"simulate coefficients-3d.mha {FEW.replace('ring', 'sphere')} --coefficients",
    "with-noise": f"simulate image.nrrd {FEW} --noise 0.5 --seed 7",
}

# Between them, these print every JSON key. OUT/ stands for a folder to write in.
REPORTS = [
    f"{RING} -o OUT/a.npy --solver pcg --antialias on",
    f"{RING} -o OUT/a.npy --regularize tv --strength 0.02",
    f"{RING} -o OUT/a.npy --regularize tv,tikhonov --strength 0.02,0.1",
    f"{RESULTS['galerkin-stack']} -o OUT/a.npy",
    f"{RESULTS['fbp-3d']} -o OUT/a.npy",
    f"{RESULTS['iterative']} -o OUT/a.npy",
    f"{RESULTS['from-image']} -o OUT/a.hdf5",
    "info sheet.hdf5 -o OUT/a.png",
    "info stack.npy",
    "info own.geom",
    "compare galerkin.npy fbp.npy",
    "basis -o OUT/a.csv",
    "basis --dimension 3",
    "basis --basis linear",
    f"{RING.replace('reconstruct', 'focus')} -o OUT/a.csv",
]


def run(program, command, folder):
    words = [word.replace("OUT/", f"{folder}/") for word in command.split()]
    done = subprocess.run([program, *words, "--json"], cwd=STORED, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def slicer_parameters(program):
    """Each parameter's type, how it is passed, and its choices."""
    module = Path(program).with_name("PhotoacousticReconstruction")
    description = ET.fromstring(subprocess.run([module, "--xml"], capture_output=True, check=True).stdout)
    return {
        p.findtext("name"): [p.tag, p.findtext("longflag") or p.findtext("index"), *(e.text for e in p.iter("element"))]
        for p in description.iterfind("parameters/*[name]")
    }


def own_geometry():
    """A ring with uneven weights, and with normals that are turned by 0.2 radians."""
    angles = 2 * np.pi * np.arange(48) / 48
    rows = [
        f"{np.cos(a):.9f} {np.sin(a):.9f} 0 {-np.cos(a + 0.2):.9f} {-np.sin(a + 0.2):.9f} 0 {0.1 + 0.01 * (n % 7):.2f}"
        for n, a in enumerate(angles)
    ]
    head = (
        "photoacoustic-geometry 1\ndimension 2\nsound-speed 1500\nshape general\ncenter 0 0 0\nradius 1\ndetectors 48"
    )
    return "\n".join([head, *rows, "end\n"])


def write_json(name, entries):
    """An entry a line."""
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items()]
    (STORED / name).write_text("{\n" + ",\n".join(lines) + "\n}\n")


def make(program, folder):
    STORED.mkdir()
    for name, rows, header in (("flat", GAUSSIANS, "x,y"), ("ball", BALL, "x,y,z")):
        np.savetxt(folder / f"{name}.csv", rows, delimiter=",", header=f"{header},sigma,amplitude", comments="")
    (folder / "own.geom").write_text(own_geometry())
    flat = f"simulate OUT/flat.csv --ring 1 {CLOCK} --samples 96 {GRID}"
    ball = f"simulate OUT/ball.csv --sphere 1 --detector-count 80 {CLOCK.replace('60', '40')} --samples 48"
    for command in [
        f"{flat} --detector-count 48 -o ring.nrrd",
        f"{flat} --detector-count 24 --wave sheet -o sheet.hdf5 -o sheet.nrrd -o sheet.mha -o sheet.npy",
        *(f"{flat} --detector-count 4 -o OUT/a.npy --truth image.{end}" for end in ("nrrd", "mha", "nii.gz", "vti")),
        *(f"{flat} --detector-count 8 --noise 0.2 --seed {seed} -o OUT/{seed}.npy" for seed in range(3)),
        f"simulate vessels {FEW} {GRID} --center 0.05,0 -o OUT/a.npy --truth coefficients.nrrd",
        f"{ball} --size 10,8,6 --spacing 0.08 -o sphere.mha --truth coefficients-3d.mha",
        "info ring.nrrd --ring 1 --sound-speed 1500 -o ring.geom",
        "info OUT/0.npy --ring 1 --sound-speed 1500 -o few.geom",
        "info sphere.mha --sphere 1 --sound-speed 1500 -o sphere.geom",
        "info OUT/own.geom -o own.geom",
    ]:
        run(program, command, folder)
    np.save(STORED / "stack.npy", [np.load(folder / f"{seed}.npy") for seed in range(3)])
    for name, command in RESULTS.items():
        run(program, f"{command} -o {name}.npy", folder)
    run(program, f"{RESULTS['galerkin-stack']} -o galerkin-stack.nrrd", folder)
    reports = {command: run(program, command, folder) for command in REPORTS}
    write_json("reports.json", json.loads(json.dumps(reports).replace(str(folder), "OUT")))
    write_json("slicer.json", slicer_parameters(program))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        make(Path(sys.argv[1]).resolve(), Path(scratch))
