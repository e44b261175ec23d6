"""Views drawn as SVG: sharp in a browser and in a PDF, at a few milliseconds each.

A plotting library would take longer over one campaign than reading and judging it does.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...results import CaseResult, Plot
from ...results.views import DiscriminationView, PatternView, SpectrumView, View
from . import discrimination, drift, pattern, spectrum


def draw(case: CaseResult) -> tuple[Plot, ...]:
    """The plots of a case, each as a self-contained image."""
    return tuple(dict.fromkeys(plot for view in case.views for plot in _plots(view)))


def _plots(view: View) -> Iterator[Plot]:
    if isinstance(view, SpectrumView):
        yield spectrum.plot(view)
    elif isinstance(view, PatternView):
        yield pattern.plot(view)
    elif isinstance(view, DiscriminationView):
        if view.co:
            yield discrimination.plot_cuts(view)
        yield from (discrimination.plot_raster(view, each) for each in view.rasters)
    else:
        yield drift.plot(view)
