from pytest_ets300159.campaign.entries import LogEntry, PatternEntry, SpectrumEntry
from pytest_ets300159.readers import Hints, load_logs, load_patterns, load_spectra, read_file
from pytest_ets300159.readers.file_cache import FileCache


class Folder:
    """A folder of measurement files, and entries that name them."""

    def __init__(self, path):
        self.path = path

    def write(self, content, name="data.csv"):
        path = self.path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def read(self, content, **hints):
        return read_file(self.path / self.write(content), Hints(**hints), "data.csv")

    def spectra(self, content=None, **keys):
        return load_spectra(
            SpectrumEntry(**self._keys(content, keys), point="off_axis", state="disabled"),
            FileCache(),
        )

    def patterns(self, content=None, **keys):
        keys = {"frequency": "14.25 GHz", **self._keys(content, keys)}
        return load_patterns(PatternEntry(**keys, direction="transmit"), FileCache())

    def logs(self, content=None, **keys):
        return load_logs(LogEntry(**self._keys(content, keys), carrier="14.25 GHz"), FileCache())

    def _keys(self, content, keys):
        return keys if content is None else {"file": self.write(content), **keys}
