"""What a calibration found, as the keywords that give it back."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from ._command import Outcome, table
from ._labels import label

_FINDABLE = [name for name, option in table("focus").items() if option.findable]
_PLACING = ("ring", "sphere", "hemisphere", "start_angle", "angle_step", "detector_unit", "detector_dataset")


@dataclass
class Calibration:
    """What `calibrate` found.

    Attributes
    ----------
    keywords
        Give these to `reconstruct`, in place of those of the same names, to use all that was found.
    findings
        Each result under the keyword that would give it, with its ``_uncertainty`` and ``_confidence``.
    speeds
        The sound speed at each pixel, in m/s, if a body, its speed or a map was sought.
    """

    keywords: dict[str, Any]
    findings: dict[str, Any]
    speeds: xr.DataArray | None

    @property
    def confidence(self) -> float:
        """That of the least certain result, from 0 to 1."""
        return float(self.findings["confidence"])


def _is_auto(value: Any) -> bool:
    return isinstance(value, str) and value.strip().lower() == "auto"


def seeks(keywords: Mapping[str, Any]) -> bool:
    """Whether a reconstruction with these keywords calibrates first."""
    return bool(keywords.get("find")) or any(_is_auto(keywords.get(name)) for name in _FINDABLE)


def without_search(keywords: Mapping[str, Any]) -> dict[str, Any]:
    searching = ("find", "speed_range", "calibrate")
    return {
        name: value
        for name, value in keywords.items()
        if name not in searching and not (name in _FINDABLE and _is_auto(value))
    }


def calibration_of(outcome: Outcome) -> Calibration:
    findings = dict(outcome.findings)
    keywords: dict[str, Any] = {
        name: findings[name] for name in ("sound_speed", "start_time", "phase") if name in findings
    }
    if "positions" in findings:
        keywords |= dict.fromkeys(_PLACING)
        keywords["detectors"] = np.reshape(findings.pop("positions"), (-1, findings.pop("dimension")))
        if "field_of_view" in findings:
            keywords["field_of_view"] = findings.pop("field_of_view")
    speeds = None
    if outcome.axes:
        speeds, body = (label(layer, outcome.axes[1:], {}) for layer in outcome.values.reshape(2, -1))
        speeds = speeds.rename("sound_speed").assign_attrs(units="m/s")
        if "speed_map_gain" in findings:
            keywords["speed_map"] = speeds
        elif "tissue_speed" in findings and body.any():
            keywords["tissue_speed"] = findings["tissue_speed"]
        if "body_size" in findings and body.any():
            keywords["body"] = body
    return Calibration(keywords, findings, speeds)
