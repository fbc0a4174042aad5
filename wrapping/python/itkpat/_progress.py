"""Shows how far a long call has come."""

import sys
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

_DELAY = 0.5  # seconds of work before a bar appears


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


def _open_bar(name: str, fraction: float) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a notebook without widgets gets a text bar, and need not hear of it
        from tqdm.auto import tqdm
    layout = "{l_bar}{bar}| {remaining} left"
    return tqdm(desc=name, total=100, initial=int(100 * fraction), leave=False, bar_format=layout)


@contextmanager
def reporter(name: str, keywords: Mapping[str, Any]) -> Iterator[Callable[[float], object]]:
    """Gives the function that is told the share done, as the `progress` and `quiet` keywords ask."""
    choice = keywords.get("progress")
    if callable(choice):
        yield choice
        return
    wanted = (not keywords.get("quiet") and _is_watched()) if choice is None else choice
    due = time.monotonic() + (0.0 if choice else _DELAY)
    bar = None

    def show(fraction: float) -> None:
        nonlocal bar
        if bar is not None:
            bar.update(int(100 * fraction) - bar.n)
        elif wanted and time.monotonic() >= due:
            bar = _open_bar(name, fraction)

    try:
        yield show
    finally:
        if bar is not None:
            bar.close()
