"""Fill in a page to print. Whatever goes into it is escaped."""

from pathlib import Path
from typing import Any

import jinja2

from ..domain.day import Day

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")), autoescape=True
)


def render(template: str, day: Day, plan_name: str, **values: Any) -> str:
    title = f"{plan_name}, {day.date:%A %d %B %Y}" if day.date else plan_name
    return _TEMPLATES.get_template(template).render(title=title, **values)
