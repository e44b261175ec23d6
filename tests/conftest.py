import importlib
import pkgutil
import uuid

import pytest

import pytest_ets300159


@pytest.fixture(scope="session")
def _everything_imported():
    """pytester forgets what an in-process run imports, and compiled modules load only once."""
    for module in pkgutil.walk_packages(pytest_ets300159.__path__, "pytest_ets300159."):
        if not module.name.endswith("__main__"):
            importlib.import_module(module.name)


@pytest.fixture(autouse=True)
def marks(monkeypatch, tmp_path_factory):
    """The folder of the marks. One test's must not warn the next, nor the developer's own bench."""
    state = tmp_path_factory.getbasetemp() / "state" / uuid.uuid4().hex
    monkeypatch.setenv("XDG_STATE_HOME", str(state))
    monkeypatch.setenv("LOCALAPPDATA", str(state))
    return state / "ets300159"


@pytest.fixture
def guarded():
    """Lets a run in this process start its guardian, which takes a second."""


@pytest.fixture(autouse=True)
def _unguarded(request, monkeypatch):
    if "guarded" not in request.fixturenames:
        monkeypatch.setattr("pytest_ets300159.bench.safety.guardian.reached", lambda _: set())


@pytest.fixture
def pytester(pytester, _everything_imported):
    return pytester
