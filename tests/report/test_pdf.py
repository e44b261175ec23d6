"""report.pdf, read back with poppler's tools."""

import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

from pytest_ets300159.common.errors import EtsError
from pytest_ets300159.report.pdf import require_pdf, to_pdf
from pytest_ets300159.report.plots import draw
from pytest_ets300159.results import CaseResult, Verdict
from pytest_ets300159.results.views import Curve, DriftView

from .samples import campaign, requirement, run_of, unit


@pytest.fixture
def weasyprint():
    try:
        require_pdf()
    except EtsError as error:
        pytest.skip(str(error))


def poppler(tool, *arguments):
    if not shutil.which(tool):
        pytest.skip(f"{tool} is not on PATH")
    done = subprocess.run([tool, *arguments], capture_output=True, check=True)
    return done.stdout.decode()


def drift(number):
    log = Curve(f"log-{number}", np.array([0.0, 30.0]), np.array([0.0, 100.0]))
    plots = draw(CaseResult(Verdict.PASS, views=(DriftView((log,), None, None),)))
    return requirement(f"6.{number}", plots=plots)


def test_the_pdf_is_a4_with_contents_and_every_page_marked(weasyprint, publish, tmp_path):
    identifier = 'EX-7 "é" <b>$Ω$ \\'
    run = run_of(unit(requirements=[drift(number) for number in range(1, 6)]))
    publish(run, campaign(lab={"report_id": identifier}), pdf=True)
    file = tmp_path / "report.pdf"
    assert "(A4)" in poppler("pdfinfo", file)
    pages = poppler("pdftotext", "-layout", "-enc", "UTF-8", file, "-").split("\f")[:-1]
    assert len(pages) > 3
    for number, page in enumerate(pages, 1):
        assert f"Pre-compliance report {identifier}" in page
        assert f"Page {number} of {len(pages)}" in page
        assert "PRE-COMPLIANCE" in page
        whole_plots = [page.count(part) for part in ("As logged", "log-", "Figure ")]
        assert len(set(whole_plots)) == 1
    assert "".join(pages).count("As logged") == 5
    listed = int(re.search(r"Results by requirement[. ]+(\d+)", pages[1])[1])
    assert re.search(r"4 +Results by requirement", pages[listed - 1])
    assert "End of report" in pages[-1]


def test_the_pdf_loads_nothing_from_outside_the_page(weasyprint, tmp_path):
    Image.new("RGB", (8, 8)).save(tmp_path / "outside.png")
    pdf = to_pdf(f'<img src="{(tmp_path / "outside.png").as_uri()}" alt="not loaded">')
    (tmp_path / "page.pdf").write_bytes(pdf)
    assert "not loaded" in poppler("pdftotext", tmp_path / "page.pdf", "-")


def test_without_the_extra_the_error_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    with pytest.raises(EtsError, match=r'pip install "\.\[pdf\]"'):
        require_pdf()
