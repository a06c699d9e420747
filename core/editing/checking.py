"""The workbook's own checks, on a draft."""

from dataclasses import dataclass, replace

from ..domain.centre import Centre, Workbook
from ..domain.problems import InputError
from ..workbook.findings import Findings, Located
from ..workbook.read import describe_centre
from ..workbook.schema import AREAS, SCHEMAS
from ..workbook.typed import typed_table
from ..workbook.values.dates import Dates
from .draft import Draft


@dataclass(frozen=True)
class Checked:
    """While there are `errors`, the `workbook` is only as much as could be read."""

    workbook: Workbook
    errors: tuple[Located, ...]
    warnings: tuple[Located, ...]
    assumptions: tuple[Located, ...]


def check_draft(draft: Draft) -> Checked:
    """Every row is data: none is taken for a total or a note."""
    findings = Findings()
    try:
        workbook = _read(draft, findings)
    except InputError as error:  # a fault that stops the reading
        errors = findings.errors.located() or tuple(Located(problem) for problem in error.problems)
        return Checked(Workbook(Centre((), (), (), ()), ()), errors, (), ())
    notes = findings.errors, findings.warnings, findings.assumptions
    return Checked(replace(workbook, backlog=()), *(found.located() for found in notes))


def _read(draft: Draft, findings: Findings) -> Workbook:
    tables = {
        schema: typed_table([typed.columns, *typed.rows], schema, findings)
        for schema in SCHEMAS
        if (typed := draft.tables.get(schema.name)) and (schema.sheet.required or any(map(any, typed.rows)))
    }
    dates = Dates(cell for table in tables.values() for cell in table.cells("Date"))
    workbook = describe_centre(tables.get, dates)
    for table in tables.values():
        table.note_assumptions()
    dates.warn_of_doubts(findings, "Dates")
    return workbook if workbook.centre.teams else _with_skills_kept(workbook, draft)


def _with_skills_kept(workbook: Workbook, draft: Draft) -> Workbook:
    """With no Teams a Skill has no effect, and a warning says so. It is saved for when there are some."""
    table = draft.table(AREAS)
    skills = {row[0]: row[table.columns.index("Skill")] for row in table.rows}
    areas = tuple(replace(area, skill=skills.get(area.name) or None) for area in workbook.centre.areas)
    return replace(workbook, centre=replace(workbook.centre, areas=areas))
