"""Fill in a page to print. Whatever goes into it is escaped."""

from pathlib import Path
from typing import Any

import jinja2

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")), autoescape=True
)


def render(template: str, heading: str, **values: Any) -> str:
    return _TEMPLATES.get_template(template).render(title=heading, **values)
