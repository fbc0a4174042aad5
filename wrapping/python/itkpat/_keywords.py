"""The keywords' types, for editors and type checkers. Their meanings, defaults and checks are the library's."""

import os
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, SupportsFloat, SupportsIndex, TypeAlias, TypedDict

from numpy.typing import ArrayLike

Path: TypeAlias = str | os.PathLike[str]
Progress: TypeAlias = bool | Callable[[float], object] | None
Number: TypeAlias = SupportsFloat | str | None
Integer: TypeAlias = SupportsIndex | None
Numbers: TypeAlias = Number | Iterable[SupportsFloat | str]
Integers: TypeAlias = Integer | str | Iterable[SupportsIndex]


class General(TypedDict, total=False):
    threads: Integer
    quiet: bool
    progress: Progress


class Writing(TypedDict, total=False):
    output: Path | Sequence[Path] | None


class Placing(General, total=False):
    ring: Number
    start_angle: Number
    angle_step: Number
    line: Number
    plane: Numbers
    sphere: Number
    hemisphere: Number
    detectors: Path | ArrayLike | None
    detector_unit: str | None
    detector_dataset: str | None
    detector_count: Integers
    facing: Literal["in", "out"] | None
    sampling_rate: Number
    sound_speed: Number
    start_time: Number
    wave: Literal["2d", "sheet", "3d"] | None
    size: Integers
    spacing: Numbers
    center: Numbers
    field_of_view: Numbers


class Opening(TypedDict, total=False):
    dataset: str | None
    raw_type: str | None
    raw_shape: Integers
    raw_offset: Integer


class Hearing(TypedDict, total=False):
    transducer: Numbers
    impulse_response: Path | ArrayLike | None
    impulse_zero: Literal["peak", "middle"] | Integer
    body: Path | ArrayLike | None
    tissue_speed: Number
    speed_map: Path | ArrayLike | None
    attenuation: Numbers


class Modelling(Hearing, total=False):
    basis: Path | ArrayLike | None
    kb: Numbers
    shift: Number
    basis_radius: Number
    projector: Literal["auto", "radial", "fourier"] | None
    table_refinement: Integer
    detector_width: Number


class Read(Placing, Opening, total=False):
    time_axis: Literal["first", "last"] | None
    demodulation: Number
    poses: Literal["auto", "join", "none"] | None
    gains: Literal["keep", "undo"] | None
    frame: Integers
    wavelength: Integers


class Info(Read, Writing, total=False):
    pass


class Cleaning(Read, total=False):
    baseline: Literal["auto", "none", "mean", "linear"] | None
    band_pass: Numbers
    skip_detectors: Integers
    mute_before: Number
    invert: bool | None
    phase: Number


class Prepare(Cleaning, Modelling, total=False):
    pulse_energy: Numbers


class Finding(Cleaning, Writing, total=False):
    find: str | Sequence[str] | None
    speed_range: Numbers


class Focus(Finding, Hearing, total=False):
    save_body: Path | None


class Reconstruct(Finding, Modelling, total=False):
    mask: Literal["auto", "none"] | None
    method: Literal["galerkin", "fbp", "iterative"] | None
    lattice: Literal["box", "centers", "supports"] | None
    solver: Literal["auto", "pcg", "cg", "direct"] | None
    iterations: Integer
    tolerance: Number
    tail: Literal["complete", "cut"] | None
    antialias: Literal["on", "off"] | bool | None
    regularize: str | Sequence[str] | None
    strength: Numbers
    damping: Number
    nonnegative: bool | None
    envelope: bool | None
    f_number: Number
    calibrate: Literal["once", "each"] | None
    dynamic_range: Number
    depth_down: bool | None
    pulse_energy: Numbers
    nm: Numbers


class Recording(Placing, Modelling, total=False):
    samples: Integer
    coefficients: bool | None


class Operator(Recording, Prepare, total=False):
    pass


class Simulate(Recording, Opening, Writing, total=False):
    noise: Number
    seed: Integer
    truth: Path | None
    pulse_energy: Numbers
    nm: Numbers
    saturation: Numbers


class Compare(General, total=False):
    dataset: str | None
    frame: Integers


class Unmix(Compare, Writing, total=False):
    nm: Numbers
    chromophores: Path | Sequence[Path] | None
    maps: str | Sequence[str] | None
    nonnegative: bool | None
    wavelength: Integers
    dimension: Literal[2, 3] | None
    blood_threshold: Number
    dynamic_range: Number
    depth_down: bool | None
