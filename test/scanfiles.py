"""Writes scans as scanners and their toolboxes do, from exact waves. Lengths are in mm, at 20 MHz and 1500 m/s."""

import base64
from pathlib import Path

import h5py
import numpy as np

import exact

STEP = 1.5 / 20
SOURCES = [(2, -1, 0.3, 1.0), (-2.5, 2, 0.4, 0.6)]
GRID = "--size 61 --spacing 0.2"
TRUTH = exact.image(SOURCES, (61, 61), 0.2)
RING = exact.ring(160, 15)


def sheet(positions=RING, samples=400, sources=SOURCES, start=0.0):
    return exact.waves(sources, positions, 1.5 * start + STEP * np.arange(samples), "sheet")


def response(length=400):
    """It turns the traces over, and peaks two samples after its zero of time, the middle one."""
    samples = np.zeros(length)
    samples[length // 2 + np.array([0, 2])] = -0.3, -0.8
    return samples


def counts(scales):
    """[frame, wavelength, detector, time], as a converter gives them. A source of 1 is 20,000 times its scale."""
    heard = np.array([np.convolve(trace, response())[200:600] for trace in sheet()])
    return np.round(2000 + 2e4 * np.multiply.outer(scales, heard)).astype("<u2")


def msot(folder, data, wavelengths, pulses=None, embedded=False, positions=RING, name="Scan_1"):
    """`data` are the pulses in a row, and the XML lists `pulses` of them."""
    folder = Path(folder)
    folder.mkdir(exist_ok=True)
    data = data.reshape(-1, *data.shape[-2:])
    marked = response()
    marked[0] += 1000
    detectors = "".join(
        f'<PROJECTION number="{n + 1}">'
        + "".join(f'<VALUE axis-ref="{axis + 1}">{value / 1000:.17g}</VALUE>' for axis, value in enumerate([*p, 0][:3]))
        + "</PROJECTION>\n"
        for n, p in enumerate(positions)
    )
    log = "".join(
        f"<DataModelScanFrame><Frame><Z-POS>{50 + n // len(wavelengths) / 2}</Z-POS><TEMPERATURE>25</TEMPERATURE>"
        f"<WAVELENGTH>{wavelengths[n % len(wavelengths)]}</WAVELENGTH><POWER>{10 + n}</POWER></Frame>"
        "</DataModelScanFrame>\n"
        for n in range(pulses or len(data))
    )
    own = f"<ImpulseResponse>{base64.b64encode(marked.tobytes()).decode()}</ImpulseResponse>" if embedded else ""
    (folder / f"{name}.msot").write_text(
        '<?xml version="1.0" encoding="utf-8"?>\n<DataModelMsotProject>'
        f"<FolderName>{name}</FolderName><Preset><ImpulseResponse>true</ImpulseResponse></Preset>\n"
        '<HARDWARE-DESC xmlns="Header_Schema"><SAMPLING-FREQUENCY unit="Hz" unit-modifier="M">20</SAMPLING-FREQUENCY>'
        f"<POWER>0</POWER><FRAME-DESC>{detectors}</FRAME-DESC></HARDWARE-DESC>\n<MEASUREMENT-DESC>"
        f"<TEMPERATURE>0</TEMPERATURE><RECORDED-LENGTH>{data.shape[-1]}</RECORDED-LENGTH><WAVELENGTHS>"
        + "".join(f"<WAVELENGTH>{nm}</WAVELENGTH>" for nm in wavelengths)
        + f"</WAVELENGTHS></MEASUREMENT-DESC>\n<ScanNode>{own}<ScanFrames>{log}</ScanFrames></ScanNode>"
        "</DataModelMsotProject>\n"
    )
    data.tofile(folder / f"{name}.bin")
    if not embedded:
        marked.tofile(folder / f"{name}.irf")
    return folder / f"{name}.msot"


def patato(path, data, wavelengths, fs=2e7, speed=1500):
    with h5py.File(path, "w") as file:
        file["raw_data"] = data
        file["raw_data"].attrs.update(fs=fs, speedofsound=speed)
        file["GEOMETRY"] = np.c_[RING, np.zeros(len(RING))] / 1000
        file["wavelengths"], file["irf"] = wavelengths, response()
        file["OverallCorrectionFactor"] = 10.0 + np.arange(np.prod(data.shape[:2])).reshape(data.shape[:2])
        file["recons/Backprojection/0"] = np.ones((*data.shape[:2], 1, 160, 160))
    return path


def ipasc(path, data, positions=RING, view=(-6, 6, -6, 6, 0, 0), **fields):
    """`data` are [detector, time, wavelength, measurement]."""
    with h5py.File(path, "w") as file:
        file["binary_time_series_data"] = data
        file["meta_data_device/general/field_of_view"] = np.divide(view, 1000)
        for name, value in dict(ad_sampling_rate=2e7, speed_of_sound=1500.0, **fields).items():
            file["meta_data/" + name] = value
        for n, position in enumerate(positions):
            file[f"meta_data_device/detectors/{n:010d}/detector_position"] = np.divide([*position, 0][:3], 1000)
    return path
