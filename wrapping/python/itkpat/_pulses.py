"""The pulse energy of each sinogram in a labelled stack, from its coordinate or from the keyword."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from ._command import set_up
from ._labels import PULSE_DEFAULT, for_each_sinogram

_FIELD = "pulse energies"  # as the library names them among the fields that are applied, or not


def _listed(given: Any, whole: xr.DataArray, picks: Mapping[Hashable, list[int]]) -> NDArray[Any]:
    """The library says which sinograms a list is for. Of two or more unnamed dimensions, the last has the wavelengths."""
    dims, shape = whole.dims[:-2], whole.shape[:-2]
    wavelengths = dims.index("wavelength") if "wavelength" in dims else max(len(dims) - 1, 1)
    command = set_up("reconstruct", [], {"pulse_energy": given})
    each = command.pulse_energies(shape, [picks.get(dim, []) for dim in dims], wavelengths)
    return xr.DataArray(np.reshape(each, shape), dims=dims).isel(picks).values


class PulseEnergies:
    """`energies` has the shape of the chosen stack, or is None if nothing is divided."""

    def __init__(
        self, whole: xr.DataArray, picks: Mapping[Hashable, list[int]], chosen: xr.DataArray, asked: Any
    ) -> None:
        self.energies: NDArray[Any] | None = None
        self._carried = "pulse_energy" in chosen.coords or PULSE_DEFAULT in chosen.coords
        self._asked = asked
        word = asked.strip().lower() if isinstance(asked, str) else None
        if asked is None and PULSE_DEFAULT in chosen.coords:
            word = "auto" if (chosen[PULSE_DEFAULT] == "auto").any() else "none"
        if word == "auto" and self._carried:
            if "pulse_energy" not in chosen.coords:
                raise ValueError(
                    "The wave data have lost their pulse energies, as in a mean over frames. Give their means with "
                    "pulse_energy=, or 'none'."
                )
            self.energies = for_each_sinogram(chosen["pulse_energy"].variable, chosen)
        elif asked is not None and word not in ("auto", "none"):
            self.energies = _listed(asked, whole, picks).reshape(chosen.shape[:-2])
            self._carried = False

    def keyword(self, first_only: bool) -> Any:
        """For the whole stack, or to plan with its first sinogram."""
        if self.energies is None:
            return None if self._carried else self._asked
        if not (np.isfinite(self.energies) & (self.energies > 0)).all():
            raise ValueError("A pulse energy is not above 0. Choose other frames, or give pulse_energy='none'.")
        return self.energies.ravel()[: 1 if first_only else None]

    def report(self, findings: dict[str, Any]) -> None:
        if self._carried:
            key = "not_applied" if self.energies is None else "applied"
            findings[key] = [*findings.get(key, ()), _FIELD]
