"""The templates, and the filters that they format with. All that they insert is escaped."""

from __future__ import annotations

import re
from functools import cache

import jinja2
from markupsafe import Markup

from ..common import display
from . import digest, lot


def render(template: str, **context: object) -> str:
    return display.printable(_environment().get_template(template).render(context))


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: "" if value is None else value,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals |= {
        "digest": digest,
        "unit_counts": lot.unit_counts,
        "yield_text": lot.yield_text,
    }
    environment.filters |= {
        "margin": lambda value, unit: _with_minus(display.margin(value, unit)),
        "position": lambda value, unit: _with_minus(display.position(value, unit)),
        "level": _level,
        "listed": display.listed,
        "counted": display.counted,
        "sentence": _sentence,
        "case_name": _case_name,
        "anchor": _anchor,
        "css_string": _css_string,
    }
    return environment


def _with_minus(text: str) -> str:
    return re.sub(r"^-", "−", text)


def _level(value: float, unit: str) -> str:
    return _with_minus(
        display.hertz(value, 3) if unit == "Hz" else f"{display.number(value, 2, 2)} {unit}"
    )


def _sentence(text: str) -> str:
    """With a capital, unless it starts with a name such as a file's, or a unit such as dBW."""
    return text[0].upper() + text[1:] if re.match(r"[a-z]+(-[a-z]+)*,?( |$)", text) else text


def _case_name(label: str) -> str:
    """ "carrier_on-14.25GHz" as "Carrier on, 14.25 GHz"."""
    spaced = re.sub(r"(?<=\d)(?=[kMG]?Hz)", " ", label.replace("_", " "))
    return _sentence(re.sub(r"(?<=[a-z])-", ", ", spaced))


def _anchor(id: str) -> str:
    """An element's id: distinct for distinct names, whatever they hold."""
    return re.sub(r"[^A-Za-z0-9.-]", lambda found: f"_{ord(found[0]):x}_", id)


def _css_string(text: str) -> Markup:
    """A quoted string for a style sheet, where HTML's escapes mean nothing."""
    escaped = re.sub(
        r"[^A-Za-z0-9 -]", lambda found: f"\\{ord(found[0]):06x} ", display.printable(text)
    )
    return Markup(f'"{escaped}"')
