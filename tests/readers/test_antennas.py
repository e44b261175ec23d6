import numpy as np
import pytest

from pytest_ets300159.common.errors import ReadError
from pytest_ets300159.readers.formats.antennas.fields import Grid

from . import antenna
from .outcomes import only, refusal

ANGLES = np.arange(-3.0, 4)
UV = "TICRA\n++++\n1\n1 3 2 1\n{centre}\n-0.01 -0.02 0.01 0.02\n3 3 {ragged}\n"


@pytest.mark.parametrize("family", antenna.PATTERNS)
def test_every_layout_and_basis_gives_the_same_cuts(folder, family):
    cuts = {cut.plane_deg: cut for cut in only(folder.patterns(antenna.PATTERNS[family])).cuts}
    for plane in (0, 45, 90):
        assert cuts[plane].angle_deg.tolist() == ANGLES.tolist()
        assert cuts[plane].co_dbi == pytest.approx(antenna.co_dbi(ANGLES), abs=1e-5)
        assert cuts[plane].cross_dbi == pytest.approx(antenna.cross_dbi(ANGLES), abs=1e-5)


def test_volts_are_never_taken_for_dbi(folder):
    text = antenna.cst(unit="V/m", quantity="E")
    assert 'gain = "43.1 dBi"' in refusal(folder.patterns(text))
    cut = only(folder.patterns(text, gain="43 dBi")).cuts[0]
    assert cut.cross_dbi == pytest.approx(antenna.cross_dbi(ANGLES) + 3, abs=1e-5)


def test_a_directivity_gives_way_to_the_entry_s_gain(folder):
    pattern = only(folder.patterns(antenna.cst(quantity="Dir."), gain="38 dBi"))
    assert pattern.cuts[0].co_dbi.max() == pytest.approx(38)


def test_unlabelled_sets_need_a_choice(folder):
    text = antenna.grasp_cut(sets=3)
    assert "set = 1 to 3" in refusal(folder.patterns(text))
    assert "holds 3 set(s)" in refusal(folder.patterns(text, set=4))
    assert len(only(folder.patterns(text, set=3)).cuts) == 3


def test_labelled_sets_are_found_by_frequency(folder):
    text = antenna.hfss_long() + "12.5,0,-1,1,10\n12.5,0,0,1,1000\n12.5,0,1,1,10\n"
    assert only(folder.patterns(text, frequency="12.5 GHz")).cuts[0].co_dbi.tolist() == [10, 30, 10]
    error = refusal(folder.patterns(text, frequency="14 GHz"))
    assert '12.5 GHz and 14.25 GHz, but its entry says frequency = "14 GHz"' in error


def test_co_polar_can_be_overridden_and_a_weak_one_is_doubted(folder):
    pattern = only(folder.patterns(antenna.grasp_cut(), co_polar="x"))
    assert pattern.cuts[0].co_dbi == pytest.approx(antenna.cross_dbi(ANGLES))
    assert "not polarised along x" in pattern.origin.doubts[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (antenna.grasp_cut(7), "line 2: holds ratios"),
        (antenna.grasp_cut().replace(" 1 2\n", " 1 3\n"), "near field"),
        (antenna.grasp_cut().replace("1.0 7 ", "1.0 999999999999 "), "declares 999999999999"),
        (antenna.grasp_grid().replace("8 4 0", "90000 90000 0"), "90000 by 90000"),
        (antenna.grasp_grid().replace("8 4 0", "8 5 0"), "32 lines where 40"),
        (antenna.grasp_grid().partition("++++")[0], "no data"),
        (antenna.feko().replace("Type: Gain", "Type: RCS"), "no antenna gain"),
        (antenna.feko().replace("Samples: 6", "Samples: 7"), "declares 28 points but holds 24"),
        (antenna.nsi().replace("#pts = 6", "#pts = 7"), "declares 28 points but holds 24"),
        (antenna.cst(quantity="RCS"), "radar"),
        (antenna.hfss_wide().replace("dB(", "dB10normalize("), "its own peak"),
    ],
    ids=lambda value: value[:20],
)
def test_what_gives_no_gain_is_refused(folder, text, cause):
    with pytest.raises(ReadError, match=cause):
        folder.read(text)


def test_a_uv_grid_runs_x_fastest_from_its_centre(folder):
    rows = "".join(f"{10**n} 0 0.5 0\n" for n in range(9))
    (raster,) = folder.read(UV.format(centre="1 0", ragged=0) + rows).sets[0].rasters
    assert (raster.x.tolist(), raster.y.tolist()) == ([0, 0.01, 0.02], [-0.02, 0, 0.02])
    assert raster.co_dbi == pytest.approx(20 * np.arange(9).reshape(3, 3))


def test_a_ragged_grid_has_gaps(folder):
    point = "10 0 1 0\n"
    text = UV.format(centre="0 0", ragged=1) + f"2 1\n{point}1 3\n{point * 3}2 2\n{point * 2}"
    (raster,) = folder.read(text).sets[0].rasters
    assert np.isfinite(raster.co_dbi).tolist() == [[0, 1, 0], [1, 1, 1], [0, 1, 1]]


@pytest.mark.parametrize(("kind", "turn"), [("az_el", 1), ("el_az", -1)])
def test_ludwig_2_is_turned_by_the_area_between_the_paths(kind, turn):
    # Ludwig-3 is carried straight from the axis, and Ludwig-2 along two sides of a right spherical
    # triangle. They differ by its excess E, with tan(E/2) = tan(a/2) tan(b/2).
    grid = Grid(kind, np.array([40.0]), np.array([30.0]))
    excess = 2 * np.arctan(np.tan(np.radians(20)) * np.tan(np.radians(15)))
    x, y = grid.from_ludwig_2(np.ones(1), np.zeros(1))
    assert [x[0], y[0]] == pytest.approx([np.cos(excess), turn * np.sin(excess)])


def test_hfss_theta_and_phi_swap_roles_between_the_principal_planes(folder):
    titles = [f"\"dB(Gain{c}) [] - Phi='{p}deg'\"" for c in ("Theta", "Phi") for p in (0, 90)]
    text = f'"Theta [deg]",{",".join(titles)}\n-1,30,1,2,31\n0,40,1,2,40\n1,30,1,2,31\n'
    first, second = only(folder.patterns(text)).cuts
    assert (first.co_dbi[0], first.cross_dbi[0], second.co_dbi[0], second.cross_dbi[0]) == (
        30,
        2,
        31,
        1,
    )


def test_a_wide_cartesian_component_cannot_pass(folder):
    text = '"Theta [deg]","dB(GainY) [] - Phi=\'90deg\'"\n-60,-9\n0,40\n60,-9\n'
    assert "Cartesian" in only(folder.patterns(text)).origin.doubts[0]
