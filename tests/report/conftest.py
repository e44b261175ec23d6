import pytest

from pytest_ets300159.report import write_reports
from pytest_ets300159.standards.ets300159 import ETS_300_159

from .samples import Page, campaign


@pytest.fixture
def publish(tmp_path):
    """Writes a run's reports to tmp_path, with one campaign for all units; gives the first page."""

    def publish(run, declared=None, pdf=False, standard=ETS_300_159):
        campaigns = {each.path: declared or campaign() for each in run.campaigns}
        written = write_reports(tmp_path, run, campaigns, standard, pdf=pdf)
        return Page(next(path for path in written if path.suffix == ".html"))

    return publish
