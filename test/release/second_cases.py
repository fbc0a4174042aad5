"""The jobs whose results the second release, commit 18f0f56, left in stored/second, and the scans that they start from.

Between them they use each flag that it added, and print each JSON key. The scans come from closed forms, so only what
the release itself wrote is stored.
"""

import shutil
from dataclasses import dataclass, field
from pathlib import Path

import h5py
import numpy as np
from make_stored import STORED
from sameness import DELAYED, SOLVED, SUMMED, UNMIXED
from scipy import signal

import exact
import scanfiles

SECOND = STORED / "second"

DETECTORS = exact.ring(64, 6)
TIMES = np.arange(200) / 25
SOURCES = [(0.9, 0.5, 0.12, 1.0), (-0.8, 0.7, 0.2, 0.7), (0.2, -0.9, 0.1, 1.2), (-1.1, -0.4, 0.15, 0.9), (0, 0, 0.1, 1)]
BODY_RADIUS, TISSUE_SPEED = 2.2, 1570
SKIN = [(x, y, 0.09, 0.4) for x, y in exact.ring(100, BODY_RADIUS)]

CLOCK = {"sampling_rate": 25, "sound_speed": 1500, "wave": "sheet"}
RING = CLOCK | {"ring": 6, "size": (22, 18), "spacing": 0.13}
SEARCH = RING | {"size": 40, "spacing": 0.15}
LINE = CLOCK | {"line": 0.15, "size": (22, 18), "spacing": 0.13, "center": (0, 3)}
RASTER = CLOCK | {"plane": (0.2, 0.25), "wave": "3d", "size": (8, 7, 6), "spacing": 0.15, "center": (0, 0, 2)}
CONVEX = CLOCK | {"size": (22, 18), "spacing": 0.13, "center": (0, 8)}
SPHERE = {"detectors": "sphere.geom", "size": (8, 7, 6), "spacing": 0.1}
SCANNER = {"size": (16, 14), "spacing": 0.4, "sound_speed": 1500, "wave": "sheet"}
BLOOD = {"size": (12, 10), "spacing": 0.3}
FEW = CLOCK | {"ring": 6, "detector_count": 4, "samples": 100, "start_time": 2}
BODY = {"body": f"ellipse:0,0,{BODY_RADIUS},{BODY_RADIUS}"}
CONVERGED = {"iterations": 2000, "tolerance": 1e-6}


def sheet(positions=DETECTORS, sources=SOURCES, speed=1500, start=0.0):
    return exact.waves(sources, positions, speed / 1000 * (start + TIMES), "sheet")


def noisy(traces, share=0.1):
    """NumPy promises to keep the stream of RandomState, and not that of default_rng."""
    return traces + share * traces.std() * np.random.RandomState(0).normal(size=traces.shape)


def through_the_body(source):
    """Each detector is moved along its straight ray by the path that the faster body saves."""
    rays = DETECTORS - source[:2]
    rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    along = rays @ source[:2]
    inside = np.sqrt(np.maximum(along**2 + BODY_RADIUS**2 - np.dot(source[:2], source[:2]), 0)) - along
    return sheet(DETECTORS + (1500 / TISSUE_SPEED - 1) * inside[:, None] * rays, [source])


def write_scans():
    clean = sheet()
    response = signal.gausspulse(np.arange(-9, 12) / 25, 2, 1.0) + 0.3 * (np.arange(21) == 12)
    drift = np.outer(np.cos(np.arange(64)), 0.02 + 0.01 * TIMES)
    faulty = noisy(clean)
    faulty[5], faulty[9] = 0, faulty[9].clip(-0.01, 0.01)
    oval = DETECTORS * (1 + 0.01 * np.cos(2 * np.radians(5.625 * np.arange(64) - 35)))[:, None]
    line = sheet(np.c_[0.15 * (np.arange(48) - 23.5), np.full(48, -3)])
    x, y = np.meshgrid(0.2 * (np.arange(12) - 5.5), 0.25 * (np.arange(10) - 4.5))
    raster = exact.waves([(0.1, -0.1, 2, 0.15, 1)], np.c_[x.ravel(), y.ravel(), 0 * x.ravel()], 1.5 * TIMES[:80], "3d")
    arrays = {
        "clean": clean,
        "noisy": noisy(clean),
        "response": response,
        "heard": noisy(signal.convolve(clean, response[None], "same")),
        "drifting": noisy(clean) + drift,
        "faulty": faulty,
        "turned": noisy((signal.hilbert(clean) * np.exp(-0.7j)).real),
        "late": noisy(sheet(start=0.3)),
        "oval": noisy(sheet(oval)),
        "two-speeds": noisy(np.array([sheet(speed=1460), sheet(speed=1530)])),
        "body": noisy(sum(through_the_body(np.array(source)) for source in SOURCES + SKIN), 0.05),
        "line": line,
        "iq": (signal.hilbert(line) * np.exp(-2j * np.pi * 2 * TIMES))[:, ::2],
        "raster": raster.reshape(10, 12, -1),
        "convex": sheet(exact.ring(24, 5, 67, 2) - (0, 8)),
        "spectra": np.multiply.outer([[1, 0.8, 0.6], [0.5, 0.7, 0.9]], clean) + sheet(sources=SOURCES[:1]),
        "truth": exact.image(SOURCES, (22, 18), 0.13),
        "bare": np.random.RandomState(0).uniform(size=(3, 3, 4, 5)),
        "speeds": 1500 + exact.image([(0.2, 0, 0.6, 80)], (22, 18), 0.13),
    }
    for name, array in arrays.items():
        np.save(f"{name}.npy", array)


def write_scanner_files():
    counts = scanfiles.counts(np.array([[1.0, 0.5], [0.8, 0.3]]))
    scanfiles.msot("msot", counts, [700, 850])
    scanfiles.patato("patato.hdf5", counts, [700, 850])
    arc = exact.ring(16, 6, step=5.625)
    poses = np.outer(np.radians([0, 90, 180, 270]), [0, 0, 0, 0, 0, 1])
    quarters = sheet().reshape(4, 16, 1, -1).transpose(1, 3, 2, 0)
    scanfiles.ipasc("poses.hdf5", quarters, arc, measurement_spatial_poses=poses, overall_gain=2.5)
    speeds = 1500 + exact.image([(1, 0, 2, 60)], (9, 9), 12 / 9).T[:, :, None]
    with h5py.File(scanfiles.ipasc("mapped.hdf5", sheet()[::4], DETECTORS[::4]), "a") as file:
        del file["meta_data/speed_of_sound"]
        file["meta_data/speed_of_sound"] = speeds


def write_inputs():
    """Fills the working folder."""
    write_scans()
    write_scanner_files()
    exact.table("sources.csv", SOURCES, "x,y,sigma,amplitude")
    Path("dye.csv").write_text("nm,dye\n700,430\n780,1150\n850,90\n")
    for name in ("sphere.mha", "sphere.geom", "coefficients-3d.mha"):
        shutil.copy(STORED / name, ".")


@dataclass
class Job:
    """`bound` is for the distance from the stored array. `margins` holds how far each estimate in the report may move."""

    verb: str
    source: str | list[str]
    keywords: dict
    bound: float = 0.0
    margins: dict = field(default_factory=dict)


def image(source, keywords, bound, **margins):
    return Job("reconstruct", source, keywords, bound, margins)


def found(source, keywords, **margins):
    return Job("calibrate", source, keywords, margins=margins)


# The commands by which the release wrote its files, in order.
ON_RING = "--ring 6 --sampling-rate 25 --sound-speed 1500 --wave sheet"
VOLUME = "reconstruct sphere.mha --detectors sphere.geom --size 4,3,3 --spacing 0.2"
SCANS = ["blood.hdf5", "blood.nrrd", "blood.mha"]
STACKS = ["stack.nrrd", "stack.mha", "stack.nii", "detached.nhdr", "apart.mhd"]
MAPS = ["maps.nrrd", "maps.mha", "maps.nii"]
SERIES = [f"series_{n:04}.vti" for n in range(6)]
WRITTEN = [
    "info convex.npy --ring 5 --start-angle 67 --angle-step 2 --facing out --sound-speed 1500 -o convex.geom",
    f"simulate sources.csv {ON_RING} --detector-count 8 --samples 80 --start-time 2.4 --nm 700,800,850"
    f" --saturation 0.9,0.6,0.3,0.8,0.5 --pulse-energy 10,14,12 -o {' -o '.join(SCANS)}",
    f"reconstruct spectra.npy {ON_RING} --size 12,10 --spacing 0.3 --nm 700,800,850"
    f" -o series.pvd -o {' -o '.join(STACKS)}",
    "reconstruct blood.hdf5 --size 12,10 --spacing 0.3 -o unequal.nrrd",
    f"{VOLUME} --nm 700 -o volume-700.nrrd",
    f"{VOLUME} --nm 850 --method fbp -o volume-850.nrrd",
    f"unmix stack.nrrd -o {' -o '.join(MAPS)}",
]
SEARCHED = [
    f"focus body.npy {ON_RING} --size 40 --spacing 0.15 --find body --save-body body.nrrd -o speeds.mha",
    f"focus oval.npy {ON_RING} --size 40 --spacing 0.15 --find shape -o oval.geom",
]

RESPONSE = RING | {"impulse_response": "response.npy", "impulse_zero": "middle"}
TISSUE = BODY | {"tissue_speed": TISSUE_SPEED}
LOSS = {"attenuation": (3, 1.5, 2)}
FBP = {"method": "fbp"}
ITERATIVE = {"method": "iterative", "iterations": 10}
AS_GIVEN = {"baseline": "none"}

# A result that rests on an estimate may move by as much as a slightly other estimate moves it in the release:
# - a strength by a tenth, and a damping by a factor of 1.6, which is one step of its search;
# - what a calibration finds by about a tenth of the uncertainty that it states;
# - a found map's image by four times what 1 % more noise does;
# - a drift's image by under half of what is left of the drift in it.
JOBS = {
    "galerkin": image("clean.npy", RING, SOLVED),
    "galerkin-3d": image("sphere.mha", SPHERE, SOLVED),
    # Detectors and projectors
    "line-radial": image("line.npy", LINE | {"projector": "radial"}, SOLVED),
    "line-fourier": image("line.npy", LINE | {"projector": "fourier"}, SOLVED),
    "line-iterative": image("line.npy", LINE | ITERATIVE | {"projector": "fourier"}, 1.5e-5),
    "raster": image("raster.npy", RASTER | FBP | {"projector": "fourier"}, SUMMED),
    "envelope": image("line.npy", LINE | {"envelope": True, "projector": "radial"}, SOLVED),
    "f-number": image("line.npy", LINE | FBP | {"f_number": 1.2}, SOLVED),
    "iq": image("iq.npy", LINE | {"demodulation": 2, "sampling_rate": 12.5, "projector": "radial"}, SOLVED),
    "convex": image("convex.npy", CONVEX | {"detectors": "convex.geom"}, SOLVED),
    "facing-in": image("convex.npy", CONVEX | {"ring": 5, "start_angle": 67, "angle_step": 2, "facing": "in"}, SOLVED),
    "oval": image("oval.npy", RING | {"ring": None, "detectors": "oval.geom"}, SOLVED),
    # Transducers
    "band": image("heard.npy", RING | {"transducer": (2, 1.0), "damping": 0.01}, SOLVED),
    "response": image("heard.npy", RESPONSE | FBP | {"damping": 0.01}, SUMMED),
    "response-peak": image("heard.npy", RESPONSE | {"impulse_zero": "peak", "damping": 0.01}, SOLVED),
    "response-auto": image("heard.npy", RESPONSE | {"impulse_zero": 10, "damping": "auto"}, 0.022, damping=1e-3),
    "response-tv": image("heard.npy", RESPONSE | {"regularize": "tv", "strength": 0.01}, 3e-5),
    # Media
    "body": image("body.npy", RING | TISSUE, DELAYED),
    "body-mask": image("body.npy", RING | FBP | {"body": "body.nrrd", "tissue_speed": TISSUE_SPEED}, SOLVED),
    "body-iterative": image("body.npy", RING | TISSUE | LOSS | ITERATIVE, DELAYED),
    "ellipsoid": image("sphere.mha", SPHERE | {"body": "ellipsoid:0,0,0.1,0.5,0.4,0.3", "tissue_speed": 1600}, 3e-5),
    "layer": image("line.npy", LINE | {"body": "beyond:1", "tissue_speed": 1540}, DELAYED),
    "speed-map": image("body.npy", RING | {"speed_map": "speeds.mha"}, DELAYED),
    "attenuation": image("noisy.npy", RING | LOSS | {"damping": 0.01}, SOLVED),
    "attenuation-auto": image("noisy.npy", RING | LOSS, 0.035, damping=2e-4),
    # Penalties
    "hessian": image("noisy.npy", RING | CONVERGED | {"regularize": "hessian", "strength": 0.02}, 4e-6),
    "all-penalties": image(
        "noisy.npy", RING | CONVERGED | {"regularize": "tv,tikhonov,hessian", "strength": (0.01, 0.1, 0.01)}, 4e-6
    ),
    "tv-auto": image("noisy.npy", RING | {"regularize": "tv"}, 2e-3, strength=4.5e-4),
    "tikhonov-auto": image("noisy.npy", RING | FBP | {"regularize": "tikhonov"}, 7e-3, strength=6.5e-3),
    "hessian-auto": image("noisy.npy", RING | {"regularize": "hessian", "nonnegative": True}, 7e-4, strength=1.1e-4),
    "iterative-auto": image("noisy.npy", RING | {"method": "iterative", "regularize": "tv"}, 1e-2, strength=1.6e-4),
    # Prepared traces
    "drift-auto": image("drifting.npy", RING, 2e-3),
    "drift-linear": image("drifting.npy", RING | {"baseline": "linear"}, 2e-3),
    "faulty": image("faulty.npy", RING | AS_GIVEN, SOLVED),
    "phase": image("turned.npy", RING | AS_GIVEN | {"phase": 40}, SOLVED),
    # Scanners' files and stacks
    "blood": image("blood.hdf5", BLOOD, SOLVED),
    "blood-auto": image("blood.hdf5", BLOOD | {"pulse_energy": "auto"}, SOLVED),
    "blood-chosen": image("blood.hdf5", BLOOD | {"pulse_energy": (2, 4, 8), "wavelength": 1}, SOLVED),
    "spectra": image("spectra.npy", RING | BLOOD | {"nm": (700, 800, 850)}, SOLVED),
    "msot": image("msot", SCANNER | {"damping": 0.01}, SOLVED),
    "patato": image("patato.hdf5", SCANNER | {"frame": 1, "impulse_response": "none", "pulse_energy": "none"}, SOLVED),
    "poses": image("poses.hdf5", BLOOD | CLOCK | {"poses": "join", "gains": "undo"}, SOLVED),
    "poses-apart": image("poses.hdf5", BLOOD | CLOCK | {"poses": "none", "gains": "keep"}, SOLVED),
    "mapped": image("mapped.hdf5", BLOOD | {"sampling_rate": 25, "wave": "sheet"}, DELAYED),
    # Calibration
    "each-speed": image(
        "two-speeds.npy",
        RING | {"find": "speed", "calibrate": "each", "speed_range": (1420, 1580)},
        8e-3,
        sound_speed=1,
    ),
    "found-map": image("body.npy", SEARCH | {"speed_map": "auto"}, 1e-2, speed_map_gain=0.05),
    "speed": found("noisy.npy", SEARCH | {"sound_speed": "auto"}, sound_speed=1),
    "delay": found("late.npy", SEARCH | {"find": "delay"}, start_time=2e-3),
    "radius": found("noisy.npy", SEARCH | {"ring": 6.3, "find": "radius"}, ring=4e-3),
    "shape": found("oval.npy", SEARCH | {"find": "shape"}, oval=2e-3, oval_angle=1),
    "found-phase": found("turned.npy", SEARCH | {"phase": "auto"}, phase=0.5),
    "tissue": found("body.npy", SEARCH | BODY | {"tissue_speed": "auto"}, tissue_speed=2),
    "outline": found("body.npy", SEARCH | {"body": "auto", "save_body": "found.nrrd"}, body_size=0.3, tissue_speed=2),
    # The simulator
    "heard-blood": Job(
        "simulate", "sources.csv", FEW | {"nm": (700, 850), "saturation": 0.7, "pulse_energy": (2, 3)}, 1e-7
    ),
    "heard-medium": Job("simulate", "truth.npy", RING | FEW | LOSS | {"speed_map": "speeds.npy"}, 2e-5),
    "heard-response": Job("simulate", "truth.npy", RESPONSE | FEW | TISSUE, 2e-5),
    "heard-raster": Job(
        "simulate",
        "coefficients-3d.mha",
        CLOCK | {"plane": 0.3, "detector_count": (4, 3), "wave": "3d", "samples": 30, "projector": "radial"},
        2e-6,
    ),
    "heard-line": Job(
        "simulate", "truth.npy", LINE | {"detector_count": 8, "samples": 80, "projector": "fourier"}, 1.5e-6
    ),
    # Unmixing
    "maps": Job("unmix", "stack.nrrd", {}, UNMIXED),
    "maps-dye": Job(
        "unmix", "stack.mha", {"chromophores": "hb,hbo2,dye.csv", "maps": "dye,total", "nonnegative": True}, UNMIXED
    ),
    "maps-chosen": Job("unmix", "stack.nii", {"frame": 1, "wavelength": (0, 2), "maps": "hbo2"}, UNMIXED),
    "maps-bare": Job("unmix", "bare.npy", {"nm": (700, 800, 850), "dimension": 2, "maps": "total"}, UNMIXED),
    "maps-3d": Job("unmix", ["volume-700.nrrd", "volume-850.nrrd"], {"maps": "hb,hbo2"}, UNMIXED),
    "maps-unequal": Job("unmix", "unequal.nrrd", {"maps": "total"}, UNMIXED),
    # Descriptions
    **{f"info-{name}": Job("info", name, {}) for name in [*SCANS, "msot", "patato.hdf5", "poses.hdf5", "convex.geom"]},
}

# What only the package can be asked: the labels of wave data.
READ = {
    **{name: {} for name in [*SCANS, "msot", "patato.hdf5", "poses.hdf5"]},
    "convex.npy": CLOCK | {"detectors": "convex.geom"},
    "raster.npy": CLOCK | {"plane": (0.2, 0.25), "wave": "3d"},
    "iq.npy": {"demodulation": 2, "sampling_rate": 12.5},
}
