"""Which columns refer to which names: what a drop-down offers, and what a new name must reach."""

from collections.abc import Mapping
from dataclasses import replace

from ..domain.centre import ALL_STREAMS, COMPLETION
from ..domain.rota import AWAY, OFF, OTHER_WORK
from ..workbook.schema import (
    AREAS,
    BREAKS,
    CODES,
    MAPPINGS,
    OUTAGES,
    OWN_PLAN,
    PINS,
    PRIORITIES,
    SHIFTS,
    STAFF,
    STREAMS,
    TEAMS,
    TETHERS,
    Schema,
)
from ..workbook.typed import Cells
from ..workbook.values.lists import names_listed
from ..workbook.values.names import Names, name_key, names_in_list
from .draft import Draft, Rename

Column = tuple[Schema, str]
# A cell of these may have several names.
_LISTS = ((MAPPINGS, "Stream"), (TEAMS, "Skills"), (TEAMS, "Overtime for"))


def references(draft: Draft) -> dict[Column, Schema]:
    """Each column of names, and the table that defines them."""
    areas = [(schema, "Work area") for schema in (PRIORITIES, OUTAGES, PINS, OWN_PLAN)]
    areas += [(MAPPINGS, "From"), (MAPPINGS, "To"), (TETHERS, "First"), (TETHERS, "Then")]
    return dict.fromkeys(areas, AREAS) | {
        (MAPPINGS, "Stream"): STREAMS,
        (PRIORITIES, "Shift"): SHIFTS,
        (STAFF, "Shift"): SHIFTS,
        (STAFF, "Team"): TEAMS,
        (CODES, "Means"): TEAMS,
        (TEAMS, "Overtime for"): TEAMS,
        (BREAKS, "Team"): TEAMS if draft.names(TEAMS) else SHIFTS,
    }


def listed_names(draft: Draft, column: Column, text: str) -> list[str]:
    if column == (TEAMS, "Skills"):
        return names_listed(text)
    defined_in = TEAMS if column[0] is TEAMS else STREAMS
    return names_in_list(text, Names(draft.names(defined_in), "")) if column in _LISTS else [text]


def drop_downs(draft: Draft, schema: Schema) -> dict[str, list[str]]:
    """The choices for each column that has any. Anything else can be typed as well."""
    skills = [skill for text in draft.table(TEAMS).values("Skills") for skill in names_listed(text)]
    offered = {column: draft.names(source) for column, source in references(draft).items()}
    offered[MAPPINGS, "Stream"].insert(0, ALL_STREAMS)
    offered[MAPPINGS, "To"].append(COMPLETION)
    offered[CODES, "Means"] += [OFF, AWAY, OTHER_WORK]
    offered[STREAMS, "Type"] = ["Letter", "Parcel"]
    offered[PRIORITIES, "Priority"] = ["All"]
    offered[AREAS, "Skill"] = skills
    offered[TEAMS, "Skills"] = draft.table(AREAS).values("Skill")
    return {name: list(dict.fromkeys(names)) for (its, name), names in offered.items() if its is schema}


def with_renames(before: Draft, after: Draft, schema: Schema, changed: Mapping[str, str]) -> Draft:
    """`changed` has each name that was typed over. Names that only changed places are left alone."""
    if schema not in references(before).values():
        return after
    had, has = Names(before.names(schema), ""), Names(_usual_names(after, schema), "")
    renames = {
        old: new
        for old, new in changed.items()
        if old and new and (name_key(old) == name_key(new) or (old not in has and new not in had))
    }
    columns = [column for column, source in references(before).items() if source is schema]
    if schema is TEAMS:
        columns.append((TEAMS, "Team"))  # its rows for single dates
    for column in columns if renames else ():
        after = _renamed(before, after, column, {name_key(old): new for old, new in renames.items()})
    return replace(after, renames=(*after.renames, *(Rename(schema.name, *pair) for pair in renames.items())))


def _usual_names(draft: Draft, schema: Schema) -> list[str]:
    if schema is not TEAMS:
        return draft.names(schema)
    table = draft.table(TEAMS)
    return [row[0] for row in table.rows if not row[table.columns.index("Date")]]


def _renamed(before: Draft, draft: Draft, column: Column, new_names: Mapping[str, str]) -> Draft:
    table = draft.table(column[0])
    index = table.columns.index(column[1])

    def renamed(row: Cells) -> Cells:
        names = listed_names(before, column, row[index])
        new = [new_names.get(name_key(name), name) for name in names]
        return row if new == names else (*row[:index], ", ".join(new), *row[index + 1 :])

    return draft.with_rows(column[0], map(renamed, table.rows))
