"""report.pdf, from the very page that report.html holds."""

from __future__ import annotations

import contextlib
import io
import re
from types import ModuleType

from ..common.errors import EtsError

_INSTALL = 'pip install ".[pdf]" in the plugin\'s folder'
_OLDEST = [68, 1]
"""68.0 leaves out the plots, without an error."""
_OTHERWISE = "or leave out --ets-pdf and print report.html from a browser"
_GUIDE = "https://doc.courtbouillon.org/weasyprint/stable/first_steps.html"


def to_pdf(page: str) -> bytes:
    """Nothing is loaded but what the page itself holds: no file, and no address."""
    weasyprint = require_pdf()
    fetcher = weasyprint.URLFetcher(allowed_protocols={"data"})
    return bytes(weasyprint.HTML(string=page, url_fetcher=fetcher).write_pdf())


def require_pdf() -> ModuleType:
    """WeasyPrint, or an `EtsError` that says what to install."""
    try:
        # Without Pango it prints advice of its own before it raises.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except ImportError:
        raise EtsError(f"--ets-pdf needs WeasyPrint: run {_INSTALL}, {_OTHERWISE}") from None
    except OSError as error:
        raise EtsError(
            f"--ets-pdf: WeasyPrint cannot load the Pango library ({error}): "
            f"install it as {_GUIDE} shows, {_OTHERWISE}"
        ) from None
    if [*map(int, re.findall(r"\d+", weasyprint.__version__))] < _OLDEST:
        raise EtsError(f"--ets-pdf needs a newer WeasyPrint: run {_INSTALL}, {_OTHERWISE}")
    module: ModuleType = weasyprint
    return module
