"""A run that starts a measurement, and then dies as it is told to on its standard input."""

import contextlib
import os
import sys
import threading
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).parents[2]))
    from tests.bench.helpers import OFF_AXIS_ON, Lab

    live = Lab(None, Path(sys.argv[1]), contextlib.ExitStack()).source()
    threading.Thread(target=live.spectra, args=[OFF_AXIS_ON], daemon=True).start()
    if sys.stdin.readline().strip() == "fork" and not os.fork():
        sys.stdin.read()  # it outlives the run, until the test ends
    os._exit(1)
