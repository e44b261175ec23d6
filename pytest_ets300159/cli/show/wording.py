"""A summary as lines for the console."""

from __future__ import annotations

from collections.abc import Iterator

from ...common import display
from .summary import Summary


def lines_of(name: str, summary: Summary) -> list[str]:
    """Control characters from the file are shown as spaces, not sent to the console."""
    lines = _campaign(name, summary) if summary["kind"] == "campaign" else _file(name, summary)
    return [display.one_line(line) for line in lines]


def _file(name: str, summary: Summary) -> Iterator[str]:
    source = ", from ".join(filter(None, [summary["format"], summary["instrument"]]))
    yield f"{name}: {summary['kind'].replace('_', ' ')} ({source})"
    for trace in summary.get("traces", ()):
        yield from _trace(trace, is_spectrum=summary["kind"] == "spectrum")
    for number, found in enumerate(summary.get("sets", ()), 1):
        yield from _set(number, found)
    if summary["kind"] == "frequency_log":
        yield from _log(summary)


def _log(log: Summary) -> Iterator[str]:
    low, high = (
        f"{log[f'{end}_ppm']:g} ppm" if "lowest_ppm" in log else display.hertz(log[f"{end}_hz"], 9)
        for end in ("lowest", "highest")
    )
    span = "with no times" if log["days"] is None else f"over {display.number(log['days'])} days"
    yield f"  {_points(log)} {span}"
    yield f"  {'errors' if log['is_offset'] else 'readings'} from {low} to {high}"
    for key, zero, unit in (("temperature_k", 273.15, "°C"), ("supply_v", 0.0, "V")):
        if log[key]:
            yield f"  at {' to '.join(display.number(each - zero) for each in log[key])} {unit}"
    yield from (f"  note: {note}" for note in log["notes"])


def _points(part: Summary) -> str:
    return f"{part['points']} points" + (f" ({part['gaps']} blank)" if part.get("gaps") else "")


def _remarks(part: Summary) -> Iterator[str]:
    yield from (f"    note: {note}" for note in part["notes"])
    yield from (f"    cannot pass: {doubt}" for doubt in part["doubts"])


def _trace(trace: Summary, *, is_spectrum: bool) -> Iterator[str]:
    span = display.span(trace["first_hz"], trace["last_hz"])
    unit = trace["unit"] or "(unit not stated)"
    yield f'  trace {trace["number"]}, "{trace["name"]}": {_points(trace)}, {span}'
    yield f"    highest {trace['peak_level']:.5g} {unit} at {display.hertz(trace['peak_hz'])}"
    if is_spectrum:
        rbw = display.hertz(trace["rbw_hz"]) if trace["rbw_hz"] else "not stated"
        named = f'"{trace["detector_in_file"]}" (unknown)' if trace["detector_in_file"] else None
        width = " at 6 dB" if trace["rbw_at_6_db"] else ""
        yield f"    RBW {rbw}{width}, detector {trace['detector'] or named or 'not stated'}"
    yield from _remarks(trace)


def _set(number: int, found: Summary) -> Iterator[str]:
    frequency = found["frequency_hz"]
    yield f"  set {number}, {display.hertz(frequency) if frequency else 'frequency not stated'}"
    if found["cuts"]:
        planes = display.listed([display.degrees(each) for each in found["planes_deg"]], 6)
        first, last = display.degrees(found["first_deg"]), display.degrees(found["last_deg"])
        yield f"    {found['cuts']} cut(s) from {first} to {last}, plane {planes or 'not stated'}"
    for raster in found["rasters"]:
        axes = "u and v" if raster["coordinates"] == "uv" else "azimuth and elevation"
        yield f"    a raster of {raster['columns']} by {raster['rows']} points in {axes}"
    for title, key in (("co-polar", "co_peak"), ("cross-polar", "cross_peak")):
        level = found[key]
        yield (
            f"    no {title} levels"
            if level is None
            else f"    {title} peak {level:.2f} {found['unit']}"
        )
    if found["stated_peak_dbi"] is not None:
        yield f"    the header puts the peak at {found['stated_peak_dbi']:g} dBi"
    elif found["unit"] != "dBi":
        yield "    the levels are not in dBi, so its entry needs gain"
    yield from _remarks(found)


def _campaign(name: str, summary: Summary) -> Iterator[str]:
    equipment = summary["equipment"]
    yield f"{name}: a valid campaign of {equipment['manufacturer']} {equipment['model']}"
    for table in ("spectrum", "pattern", "frequency_log"):
        for entry in summary.get(table, ()):
            words = [entry[key] for key in ("point", "state", "direction") if key in entry]
            words += [display.hertz(entry[key]) for key in ("carrier", "frequency") if key in entry]
            files = display.listed(entry["found"]) or f"NO FILE at {display.listed(entry['file'])}"
            yield f"  [[{table}]] {', '.join(words)}: {files}"
    if summary["inspection"]:
        yield f"  [inspection] {', '.join(summary['inspection'])}"
