"""However a valid file is damaged, it gives evidence or our own error."""

import json
import os
import random
import re

import pytest

from pytest_ets300159.cli.show.summary import summarise
from pytest_ets300159.cli.show.wording import lines_of
from pytest_ets300159.common.errors import ReadError

from . import antenna, exports, test_tables

ROUNDS = int(os.environ.get("ETS_DAMAGE_ROUNDS", "25"))
FILES = {
    **{f"spectrum-{name}": each[0] for name, each in exports.SPECTRA.items()},
    **{f"pattern-{name}": text for name, text in antenna.PATTERNS.items()},
    "spectrum-receiver": exports.RS_RECEIVER,
    "spectrum-xlsx": test_tables.SAVED["xlsx"],
    "spectrum-ods": test_tables.SAVED["ods"],
    "spectrum-utf16": test_tables.SAVED["utf-16"],
    "pattern-raster": "Az (deg),El (deg),Co (dBi)\n"
    + "".join(
        f"{a},{e},{40 - 4 * (a - 1) ** 2 - 4 * e * e}\n" for a in range(-1, 4) for e in range(-2, 3)
    ),
    "correction-touchstone": exports.TOUCHSTONE,
    "log-dated": "Date,Time,Frequency (Hz)\n13/03/2026,12:00,14250000001\n"
    "14/03/2026,1:00 PM,14250000002\n",
    "log-elapsed": "Time (h),Frequency (GHz)\n0,14.25\n1,14.2501\n",
}
ODD = [
    b"",
    b"0",
    b"-1",
    b"nan",
    b"inf",
    b"1e999",
    b"1e300",
    b"9" * 30,
    b"1e-320",
    b'"',
    b",",
    b";",
    b"\n",
    b"\0",
    b"\xff",
    b"x",
]


def damaged(content, rng):
    at, lines = rng.randrange(len(content) + 1), content.splitlines(True) or [b""]
    line = rng.randrange(len(lines))
    word = rng.choice([*re.finditer(rb"[-\w.+]+", content), re.match(b"", b"")])
    return rng.choice(
        [
            content[:at],
            content[:at] + rng.randbytes(rng.randint(1, 4)) + content[at + 1 :],
            content[:at] + rng.choice(ODD) + content[at + rng.randrange(30) :],
            content[: word.start()] + rng.choice(ODD) + content[word.end() :],
            content.replace(word[0] or b"0", rng.choice(ODD)),
            b"".join(lines[:line] + lines[line + rng.randint(1, 4) :]),
            b"".join([*lines[:line], rng.choice(lines), *lines[line:]]),
        ]
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", FILES)
def test_damage_never_raises_anything_else(folder, name):
    original = FILES[name] if isinstance(FILES[name], bytes) else FILES[name].encode()
    load = {
        "spectrum": folder.spectra,
        "pattern": folder.patterns,
        "log": folder.logs,
        "correction": lambda: folder.spectra(exports.PLAIN, corrections=[{"loss": "damaged.s2p"}]),
    }[name.partition("-")[0]]
    rng = random.Random(name)
    for _ in range(ROUNDS):
        content = original
        for _ in range(rng.randint(1, 3)):
            content = damaged(content, rng)
        folder.write(content, "damaged.s2p")
        found = load() if name.startswith("correction") else load(content)
        assert bool(found.items) != bool(found.errors)
        try:
            summary = summarise(folder.read(content))
        except ReadError:
            continue
        assert json.dumps(summary, allow_nan=False)
        assert lines_of(name, summary)
