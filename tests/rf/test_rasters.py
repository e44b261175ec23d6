"""Rasters whose axes differ, in direction cosines, where the answers are plain."""

import numpy as np
import pytest

from pytest_ets300159.evidence import Raster
from pytest_ets300159.rf.pattern.rasters import main_lobe, on_axis_level, radial_cut


def uv(x, y, gain):
    return Raster(x, y, gain(*np.meshgrid(x, y)), None, "uv")


def test_the_main_lobe_of_an_elliptical_beam_ends_at_each_directions_own_null():
    axis = np.arange(-30, 31) / 1000
    radius = np.hypot(*np.meshgrid(axis / 0.01, axis / 0.02))
    beam = uv(axis, axis, lambda u, v: 20 * np.log10(np.abs(np.sinc(radius)) + 1e-3))
    is_main = main_lobe(beam, 2.0)
    assert is_main[radius < 0.8].all()
    assert not is_main[radius > 1.2].any()


@pytest.mark.parametrize("side", [1, -1])
def test_a_quadrant_holds_the_axis_in_its_corner(side):
    axis = np.sort(side * np.arange(5) / 100)
    assert on_axis_level(uv(axis, axis, lambda u, v: 43 + u + v)) == 43


@pytest.mark.parametrize(("plane", "reach"), [(0.0, 0.01), (90.0, 0.04)])
def test_a_principal_cut_runs_from_edge_to_edge(plane, reach):
    x, y = np.arange(-10, 11) / 1000, np.arange(-40, 41) / 1000
    angle = radial_cut(uv(x, y, np.add), plane).angle_deg
    assert np.sin(np.radians(angle[[0, -1]])) == pytest.approx([-reach, reach])


@pytest.mark.parametrize("plane", [45.0, 135.0])
@pytest.mark.parametrize(("columns", "rows"), [(10, 40), (40, 10)])
def test_a_diagonal_cut_ends_where_it_leaves_the_raster(plane, columns, rows):
    x, y = (np.arange(-count, count + 1) / 1000 for count in (columns, rows))
    angle = radial_cut(uv(x, y, np.add), plane).angle_deg
    edge = np.degrees(np.arcsin(0.01 * 2**0.5))
    assert angle[[0, -1]] == pytest.approx([-edge, edge], abs=np.diff(angle).max())
