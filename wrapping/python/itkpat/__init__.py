"""Photoacoustic tomography reconstruction by Galerkin least squares, in 2D and 3D.

Lengths are in mm, times in µs, rates in MHz, sound speeds in m/s and angles in degrees; a string may carry another
unit, as in ``ring="0.04m"``. Wave data are ``[detector, time]`` and images ``[y, x]`` or ``[z, y, x]``, with frames
first. Keywords are the flags of the ``itkpat`` command, and unusable input raises ValueError with its message.
"""

from . import _core
from ._calibration import Calibration
from ._command import PhotoacousticWarning
from ._functions import calibrate, compare, focus, info, prepare, read, reconstruct, simulate, unmix
from ._operator import Operator

__version__: str = _core.version()
__all__ = [
    "Calibration",
    "Operator",
    "PhotoacousticWarning",
    "calibrate",
    "compare",
    "focus",
    "info",
    "prepare",
    "read",
    "reconstruct",
    "simulate",
    "unmix",
]
