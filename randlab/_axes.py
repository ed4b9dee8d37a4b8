"""New axes for the plots. Matplotlib is optional, so it is imported late."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def new_axes(projection: str | None = None) -> "Axes":
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plots need Matplotlib: pip install 'randlab[plot]'") from error
    return pyplot.figure(layout="constrained").add_subplot(projection=projection)
