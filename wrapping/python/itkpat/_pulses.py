"""The pulse energy of each sinogram in a labelled stack, from its coordinate or from the keyword."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from ._labels import PULSE_DEFAULT, for_each_sinogram, numbers

_FIELD = "pulse energies"  # as the library names them among the fields that are applied, or not


def _over_sinograms(values: Any, traces: xr.DataArray) -> xr.DataArray:
    """In the shape of wave data with one sample, so that it can be selected from as they are."""
    shape = (*traces.shape[:-2], 1, 1)
    return xr.DataArray(np.broadcast_to(np.asarray(values)[..., None, None], shape), dims=traces.dims)


def _spread(given: NDArray[Any], traces: xr.DataArray, by_frame: bool) -> NDArray[Any] | None:
    """One for each sinogram or wavelength, or for all, and with `by_frame` for each frame; None if it is none of these."""
    stacked = traces.dims[:-2]
    if given.size == np.prod(traces.shape[:-2]):
        return given.reshape(traces.shape[:-2])
    wavelength = "wavelength" if "wavelength" in stacked or len(stacked) < 2 else stacked[-1]
    for dim in [wavelength, *(stacked if by_frame else ())]:
        if given.size == traces.sizes.get(dim, 1):
            return given.reshape([-1 if other == dim else 1 for other in stacked])
    return None


class PulseEnergies:
    """`energies` has the shape of the chosen stack, or is None if nothing is divided."""

    def __init__(
        self,
        whole: xr.DataArray,
        chosen: xr.DataArray,
        keywords: Mapping[str, Any],
        select: Callable[[xr.DataArray], xr.DataArray],
    ) -> None:
        self.energies: NDArray[Any] | None = None
        self._carried = "pulse_energy" in chosen.coords or PULSE_DEFAULT in chosen.coords
        self._asked = keywords.get("pulse_energy")
        word = self._asked.strip().lower() if isinstance(self._asked, str) else None
        if self._asked is None and PULSE_DEFAULT in chosen.coords:
            word = "auto" if (chosen[PULSE_DEFAULT] == "auto").any() else "none"
        if word == "auto" and self._carried:
            if "pulse_energy" not in chosen.coords:
                raise ValueError(
                    "The wave data have lost their pulse energies, as in a mean over frames. Give their means with "
                    "pulse_energy=, or 'none'."
                )
            self.energies = for_each_sinogram(chosen["pulse_energy"].variable, chosen)
        elif self._asked is not None and word not in ("auto", "none"):
            self.energies = self._from_list(whole, chosen, select)
            self._carried = False

    def _from_list(
        self, whole: xr.DataArray, chosen: xr.DataArray, select: Callable[[xr.DataArray], xr.DataArray]
    ) -> NDArray[Any]:
        """As in the library, a list is first taken for the whole stack, and then for what is chosen from it."""
        try:
            given = np.array(numbers(self._asked, "mj"))
        except ValueError:
            raise ValueError(f"pulse_energy is {self._asked!r}, but must be 'auto', 'none' or numbers.") from None
        for traces, by_frame in (whole, False), (chosen, False), (whole, True):
            if (spread := _spread(given, traces, by_frame)) is not None:
                each = _over_sinograms(spread, traces)
                return (select(each) if traces is whole else each).values[..., 0, 0]
        if given.size == 1:
            return np.full(chosen.shape[:-2], given[0])
        raise ValueError(
            f"There are {given.size} pulse energies for a stack of the shape {whole.shape[:-2]}. "
            "Give one for each sinogram, for each wavelength or for each frame."
        )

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
