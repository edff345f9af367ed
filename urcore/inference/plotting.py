"""What the ``plot`` methods of results share. Matplotlib is loaded only when one is called."""

from typing import TYPE_CHECKING, Any, cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from urcore.errors import InputError
from urcore.inference.series import Sample

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Okabe and Ito's blue and vermilion, which colour-blind readers can tell apart.
MAIN, ACCENT, GREY = "#0072B2", "#D55E00", "0.35"


def figure_and_axes(axes: Any, count: int, *, sharex: bool = True) -> tuple["Figure", list["Axes"]]:
    """A new figure of ``count`` stacked axes, or else the user's own, which may be fewer."""
    try:
        from matplotlib.axes import Axes
    except ImportError:
        raise ImportError(
            "plotting needs matplotlib: install urcore with its plot extra, urcore[plot]"
        ) from None
    if axes is None:
        from matplotlib import pyplot

        size = (6.5, 1.0 + 2.1 * count)
        _, axes = pyplot.subplots(count, figsize=size, sharex=sharex, layout="constrained")
    panels = list(np.ravel(axes))
    if not 1 <= len(panels) <= count or not all(isinstance(panel, Axes) for panel in panels):
        raise InputError(f"axes must be matplotlib axes, at most {count} of them; got {axes!r}")
    return cast("Figure", panels[0].figure.figure), panels


def timeline(sample: Sample) -> NDArray[Any]:
    """Where each observation is drawn: at its date, its rising numeric label, or its position."""
    index = sample.index
    if isinstance(index, pd.PeriodIndex):
        # Timestamps of early years overflow in older pandas; NumPy's days do not.
        if isinstance(index.freq, pd.offsets.Tick):
            return np.asarray(index.to_timestamp())
        return np.asarray(index.asfreq("D", "start").asi8).astype("datetime64[D]")
    if isinstance(index, pd.DatetimeIndex):
        return np.asarray(index.tz_localize(None))
    if index.dtype.kind in "iuf" and index.is_monotonic_increasing and index.is_unique:
        return np.asarray(index, dtype=float)
    return np.arange(len(index))


def plot_sample(axes: "Axes", sample: Sample, title: str) -> None:
    """Draw the series under a title. Neither that nor the series' name is parsed as math."""
    axes.plot(timeline(sample), sample.values, color=MAIN, linestyle="-", linewidth=1.1)
    axes.set_title(title, parse_math=False)
    axes.set_ylabel("Series" if sample.name is None else str(sample.name), parse_math=False)


def label_time(axes: "Axes", sample: Sample) -> None:
    """Name the horizontal axis of `timeline`, and keep its dates few enough not to collide."""
    from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

    if dated := timeline(sample).dtype.kind == "M":
        locator = AutoDateLocator(minticks=3, maxticks=7)
        axes.xaxis.set(major_locator=locator, major_formatter=ConciseDateFormatter(locator))
    dated |= str(sample.index.name).lower() == "year"
    axes.set_xlabel("Date" if dated else "Observation")
