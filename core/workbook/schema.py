"""The sheets and columns of the workbook, with their everyday synonyms, what they hold, and their notes."""

import re
import unicodedata
from dataclasses import dataclass, replace
from enum import Enum
from functools import cache, cached_property, lru_cache

from ..domain.clock import MINUTES_A_DAY
from . import limits
from .quantities import LIST, ONE_DATE_OR_EVERY, TIME, UNITS, WORDS, Kind, Quantity, count, limit, minimum
from .values.words import ANYONE, NOT_APPLICABLE, NOTHING, Words

# Only units that leave the meaning alone: "Volume (000s)" must not pass for Volume.
_HARMLESS_UNITS = re.compile(
    r"[(\[]\s*(optional|required|items?|pieces|pcs|%|percent|hh:mm|24 ?h|workers|people|dd/mm/yyyy|"
    r"yyyy-mm-dd|items ?(/|per) ?h(ou)?r?)\s*[)\]]"
)


@lru_cache(maxsize=10_000)
def heading_key(text: str) -> str:
    """What is left of a heading once case, spaces and punctuation are set aside."""
    plain = _HARMLESS_UNITS.sub("", unicodedata.normalize("NFKC", text).casefold())
    return "".join(filter(str.isalnum, plain))


# What pivot tables and Power BI put round a field's name: "Sum of Volume", "Forecast[Volume]".
_WRAPPING = re.compile(
    r"^(sum of|sum -|summe von|somme de|suma de|som van|total) |^[\w ']*[\[.(](?=\w)", re.IGNORECASE
)


@lru_cache(maxsize=10_000)
def _keys_with_and_without_wrapping(text: str) -> tuple[str, str]:
    return heading_key(text), heading_key(_WRAPPING.sub("", text, count=1))


@cache
def _keys(names: str) -> frozenset[str]:
    keys = [heading_key(name) for name in names.split(",") if name]
    return frozenset(form for key in keys for form in (key, f"{key}s", key.removesuffix("s")))


@dataclass(frozen=True)
class Heading:
    name: str
    note: str
    synonyms: str = ""
    required: bool = True
    last_resorts: str = ""  # looser synonyms, which count only if no column has a better one
    holds: Quantity = WORDS
    instead: tuple[str, ...] = ()  # headings of which any will do in its place

    @cached_property
    def keys(self) -> frozenset[str]:
        return _keys(f"{self.name},{self.synonyms}")

    @cached_property
    def _loose_keys(self) -> frozenset[str]:
        return self.keys | _keys(self.last_resorts)

    def fits_loosely(self, text: str) -> bool:
        return not self._loose_keys.isdisjoint(self._keys_of(text))

    def looseness(self, text: str) -> int:
        """Of a heading that fits: how far down the list of last resorts it comes."""
        resorts = (f"{self.name},{self.synonyms}", *self.last_resorts.split(","))
        return next(n for n, name in enumerate(resorts) if not _keys(name).isdisjoint(self._keys_of(text)))

    def _keys_of(self, text: str) -> tuple[str, ...]:
        keys = _keys_with_and_without_wrapping(text)
        if unit := UNITS.get(self.holds.kind):
            return *keys, heading_key(re.sub(f"(?:{unit})$", "", text[:100].casefold().strip()))
        return keys


class Across(Enum):
    """What heads the columns that the schema does not name."""

    TIMES, STREAMS, DATES, PEOPLE = "time", "stream", "date", "person"


@dataclass(frozen=True, eq=False)
class Schema:
    sheet: Heading
    columns: tuple[Heading, ...]
    extras: tuple[Heading, ...] = ()  # which are read too, but are not in the template
    about_people: bool = False  # so whatever is not read is warned of, and its words are never quoted
    row_for: str = "row"
    across: Across | None = None
    other_shapes: tuple["Schema", ...] = ()

    @property
    def name(self) -> str:
        return self.sheet.name

    @property
    def holds_deliveries(self) -> bool:
        return self.sheet in (FORECAST.sheet, ARRIVED.sheet)

    @property
    def shape(self) -> str:
        return f"A column for each {self.across.value}" if self.across else f"A row for each {self.row_for}"

    @property
    def shapes(self) -> dict[str, "Schema"]:
        return {schema.shape: schema for schema in (self, *self.other_shapes)}

    @property
    def headings(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    @cached_property
    def by_key(self) -> dict[str, Heading]:
        return {key: column for column in (*self.columns, *self.extras) for key in column.keys}

    @cached_property
    def quantities(self) -> dict[str, Quantity]:
        return {column.name: column.holds for column in (*self.columns, *self.extras)}


def _optional(
    name: str, note: str, synonyms: str = "", last_resorts: str = "", holds: Quantity = WORDS
) -> Heading:
    return Heading(name, note, synonyms, False, last_resorts, holds)


def _either_way_round(subjects: str, words: str) -> str:
    """Such as "start", "shift start", "start of shift" and "shift start time"."""
    forms = ("{1}", "{1} time", "{1} at", "time {1}", "{0} {1}", "{0} {1} time", "{1} {0}", "{1} of {0}")
    return ",".join(
        dict.fromkeys(
            form.format(s, w) for w in words.split(",") for form in forms for s in subjects.split(",")
        )
    )


_TIME_IF_ANY = replace(TIME, blanks=NOT_APPLICABLE)
_ITEMS = Quantity(Kind.AMOUNT, most=limits.MOST_ITEMS)
_UNITS = count(limits.MOST_UNITS, limits.USUAL_MOST_UNITS)
_PEOPLE = limits.MOST_PEOPLE, limits.USUAL_MOST_PEOPLE
_COST = Quantity(Kind.MONEY, most=limits.MOST_COST, blanks=NOT_APPLICABLE)
_HOURS_INTO_DUTY = Quantity(
    Kind.HOURS,
    most=limits.MOST_DUTY_HOURS,
    too_large=f"is more than {limits.MOST_DUTY_HOURS} hours, and looks like minutes or a time of day",
    remedy="Type hours from the start of the duty, such as 3.5 or 3:30.",
)


ROW_LABELS = Heading(
    "Row Labels", "A pivot table's first column.", "zeilenbeschriftungen,étiquettes de lignes"
)
_DATE_WORDS = (
    "work date,working date,working day,work day,plan date,planning date,business date,business day,"
    "operating date,operating day,operational date,shift date,service date,processing date,datum,fecha"
)
_AREA_WORDS = "area,area name,work area name,wa,work centre,work center,workstation,station,location"
_STREAM_WORDS = "stream name,mail stream,product,commodity,mail type"
_VOLUME_WORDS = "items,quantity,qty,count,pieces,vol,amount,number of items,forecast volume,mail volume"
_MAX_WORDS = "maximum units,unit limit,max machines,max no of units,units"
_FROM_WORDS, _TO_WORDS = "start,start time,from time,begin", "end,end time,to time,until,finish"
_DUTY = "shift,duty,work,working,team,hours,scheduled,planned,rostered,usual"
_STARTS = _either_way_round(_DUTY, "start,starts,starting,begin,begins,beginning,from") + (
    ",time in,in time,clock in,clock on,sign on,sign in,book on,on duty,duty on,time on,"
    "beginn,von,début,inicio"
)
_ENDS = _either_way_round(_DUTY, "end,ends,ending,finish,finishes,finishing,to,until,till,stop") + (
    ",time out,out time,clock out,clock off,sign off,sign out,book off,off duty,duty off,ende,bis,fin"
)
_PERSON_WORDS = (
    "name,employee name,staff name,worker name,person name,colleague name,member name,display name,"
    "name of employee,name of worker,name and surname,first and last name,employee full name,staff member,"
    "team member,member,colleague,operative,associate,employee,worker,person,full name,operator,staff,who,"
    "mitarbeiter,nom,nombre,naam"
)
_TEAM_WORDS = (
    "crew,crew name,group,group name,work team,shift team,home team,usual team,work group,squad,gang"
)
_SKILL_WORDS = (
    "skill set,qualifications,qualified for,competencies,competency,competences,trained in,capabilities,"
    "certifications,can do"
)
_AREA = Heading("Work area", "A name from the Work areas sheet.", _AREA_WORDS)
_STREAM = Heading("Stream", "A name from the Streams sheet.", _STREAM_WORDS)
_SHIFT = Heading("Shift", "A name from the Shifts sheet.", "shift name")
_ONE_DAY = _optional(
    "Date", "Fill in for one day only. Blank holds every day.", "day", _DATE_WORDS, ONE_DATE_OR_EVERY
)

_FORECAST = Heading(
    "Forecast",
    "The day's mail, one delivery a row. Mail left from yesterday is a row at the start of the day.",
    "deliveries,arrivals,volumes,mail forecast,daily forecast,volume forecast,demand",
)
_DELIVERY = (
    _optional(
        "Date",
        "The day on which the first shift starts, so 01:30 is the night that follows.",
        "day,forecast date,delivery date,arrival date",
        _DATE_WORDS,
    ),
    _STREAM,
    _optional(
        "Work area",
        "Where it arrives. May be blank if the stream has one entry point.",
        f"{_AREA_WORDS},entry point,entry area,arrives at",
    ),
)
_TIME = Heading(
    "Time",
    "When it arrives, such as 14:30.",
    "arrival,arrival time,delivery time,arrives,eta,time of day,hour",
    last_resorts="date time,date and time,timestamp,arrival date time,arrival date and time,arrived,when,"
    "arrival timestamp,delivery date time,time slot,slot,time window,window,arrival window,delivery window,"
    "time band,time range,time period,period,interval,start,start time,from,hr,hh,local time,"
    "arrival hour,delivery hour,hour of day,uhrzeit,heure,hora",
    holds=TIME,
)
_VOLUME = Heading(
    "Volume",
    "How many items.",
    _VOLUME_WORDS,
    last_resorts="forecast,forecast items,sum volume,total",
    holds=_ITEMS,
)


def _of_deliveries(sheet: Heading, volume: Heading) -> Schema:
    date, stream, area = _DELIVERY
    by_time = Schema(sheet, (date, stream, area), across=Across.TIMES)
    by_stream = Schema(sheet, (date, area, _TIME), across=Across.STREAMS)
    return Schema(sheet, (*_DELIVERY, _TIME, volume), row_for="delivery", other_shapes=(by_time, by_stream))


FORECAST = _of_deliveries(_FORECAST, _VOLUME)
_ARRIVED_VOLUME = Heading(
    "Volume",
    "How many items came.",
    _VOLUME_WORDS.replace("forecast volume", "actual,actual volume,actual items,received,items arrived"),
    last_resorts="arrived,sum volume,total",
    holds=_ITEMS,
)
ARRIVED = _of_deliveries(
    _optional("Arrived", "What really came on past dates, laid out like the Forecast, with a Date."),
    _ARRIVED_VOLUME,
)
WORKED = Schema(
    _optional("Worked", "What each area really got through on past dates."),
    (
        Heading("Date", "The day on which the first shift starts.", "day", last_resorts=_DATE_WORDS),
        _AREA,
        Heading(
            "Items",
            "How many it processed.",
            "volume,quantity,qty,pieces,processed,items processed",
            holds=_ITEMS,
        ),
        Heading(
            "Worker hours",
            "Everyone's hours there, added up: 7.5 or 7:30.",
            "work hours,hours worked,staff hours,labour hours,labor hours,man hours,person hours",
            last_resorts="hours,hrs,worked hours,paid hours,actual hours,worker hrs,staff hrs,man hrs",
            holds=Quantity(Kind.HOURS, 0, limits.MOST_WORKER_HOURS, limits.USUAL_MOST_WORKER_HOURS),
        ),
        _optional("Shift", "If the figures are kept by shift.", "shift name"),
    ),
)

SHIFTS = Schema(
    Heading("Shifts", "In order, over at most 24 hours. Gaps are allowed.", "shift times,shift pattern"),
    (
        Heading("Shift", "The shift's name.", "shift name,name"),
        Heading("Start", "Such as 06:00.", f"{_FROM_WORDS},from", last_resorts=_STARTS, holds=TIME),
        Heading("End", "Such as 14:00.", f"{_TO_WORDS},to", last_resorts=_ENDS, holds=TIME),
        _optional(
            "Staff available",
            "The most workers on the floor at once. Blank is no limit.",
            "available staff,staff,workers available,max staff,headcount,available",
            holds=limit(*_PEOPLE),
        ),
    ),
)
AREAS = Schema(
    Heading("Work areas", "Where mail is processed. A unit is a machine or a manual position.", _AREA_WORDS),
    (
        Heading("Work area", "The area's name.", f"{_AREA_WORDS},name"),
        Heading(
            "Crew",
            "Workers needed to run one unit.",
            "crew size,workers per unit,staff per unit,crew per unit,operators",
            holds=replace(_UNITS, least=1),
        ),
        Heading(
            "Throughput per hour",
            "Items that one unit handles in an hour. If you fill in Breaks, give the rate while it runs: "
            "one that already allows for breaks would count them twice.",
            "throughput,items per hour,rate,rate per hour,hourly throughput,hourly rate,throughput/h,"
            "throughput/hr,throughput/hour,items/h,items/hr,items/hour,capacity per hour",
            holds=replace(_ITEMS, least=0.01),
        ),
        Heading("Max units", "The most units that can run at once.", f"{_MAX_WORDS},machines", holds=_UNITS),
        _optional(
            "Skill",
            "One skill from the Teams sheet, which the whole crew needs. Blank lets anyone work here.",
            "skill needed,skill required,required skill,needs skill",
            "skills needed,skills required,needed skill,skill name,skill requirement,requires skill,"
            "qualification,qualification needed,qualification required,required qualification,"
            "training needed,training required,competency,licence needed,licence required,needs,requires",
            replace(WORDS, blanks=ANYONE),
        ),
        _optional(
            "Start-up minutes",
            "Time lost whenever a unit is added: the walk there, and the machine's run-up. Blank is none.",
            "start-up,start-up time,start-up mins,set-up minutes,set-up time,warm-up minutes,run-up minutes",
            holds=Quantity(Kind.MINUTES, 0, MINUTES_A_DAY, limits.USUAL_MOST_MINUTES, NOTHING),
        ),
    ),
)
STREAMS = Schema(
    Heading("Streams", "The kinds of mail.", "mail streams,products,commodities"),
    (
        Heading("Stream", "The stream's name.", "stream name,mail stream,product,commodity,name"),
        Heading("Type", "Letter or Parcel.", "kind,mail type,stream type,format,category"),
        _optional(
            "Due by",
            "A time by which all of the stream should be completed.",
            "due,deadline,due time,cut-off,cut-off time",
            holds=_TIME_IF_ANY,
        ),
    ),
)
MAPPINGS = Schema(
    Heading("Mappings", "Each stream's route, one step a row.", "routes,routing,flows,mail flows"),
    (
        Heading(
            "Stream",
            "A name from the Streams sheet, several with commas, or All: every stream that has no row of "
            "its own from that area.",
            _STREAM_WORDS,
        ),
        Heading("From", "The area that processes the mail.", "from area,from work area,source,origin"),
        Heading(
            "To", "The next area, or Completion.", "to area,to work area,destination,next,next area,target"
        ),
        _optional(
            "Share",
            "The part that goes this way. Blank is 100%. A stream's shares out of an area add up to 100%.",
            "split,proportion,percent,percentage,ratio,fraction,pct",
        ),
    ),
)
PRIORITIES = Schema(
    Heading(
        "Priorities", "Targets and hours. With no row, an area is open and has no target.", "priority,targets"
    ),
    (
        _AREA,
        _SHIFT,
        _optional(
            "Priority",
            "All: clear the area by the end of the shift. 0: closed. A number: "
            "process at least that many items.",
            "target",
            holds=_ITEMS,
        ),
        _optional(
            "Opens",
            "If later than the start of the shift.",
            "opens at,opening,opening time,open from,start,from",
            f"{_FROM_WORDS},open time,starts at,opening hour,earliest,earliest start,available from",
            _TIME_IF_ANY,
        ),
        _optional(
            "Closes",
            "If earlier than the end of the shift.",
            "closes at,closing,closing time,open until,end,to",
            f"{_TO_WORDS},close time,finishes,finish time,ends at,closing hour,stop,stop time,"
            "latest,latest finish,available until,open to",
            _TIME_IF_ANY,
        ),
        _optional(
            "Date", "Fill in to replace the usual row on one day.", "day", _DATE_WORDS, ONE_DATE_OR_EVERY
        ),
    ),
)
TETHERS = Schema(
    _optional(
        "Tethers",
        "Pairs of areas that take turns, such as two passes on one machine.",
        "tethering,tethered areas",
    ),
    (
        Heading("First", "The area that finishes first.", "first area,first work area,before"),
        Heading(
            "Then",
            "The area that starts once First has finished for the day.",
            "then area,then work area,second,second area,after,next",
        ),
    ),
)
_SPAN = (
    Heading("From", "Such as 09:00.", _FROM_WORDS, holds=TIME),
    Heading("To", "Such as 11:30.", _TO_WORDS, holds=TIME),
)
OUTAGES = Schema(
    _optional("Outages", "Times when an area has fewer units than usual.", "downtime,breakdowns,maintenance"),
    (
        _AREA,
        *_SPAN,
        _optional(
            "Max units",
            "Units that can still run. Blank is none.",
            _MAX_WORDS,
            holds=minimum(limits.MOST_UNITS),
        ),
        _ONE_DAY,
    ),
)
OWN_PLAN = Schema(
    _optional(
        "Own plan",
        "Your own plan in workers, a column for each period. Paste an exported grid here to score it.",
        "our plan,my plan,current plan",
    ),
    (_AREA,),
    across=Across.TIMES,
)

PINS = Schema(
    _optional("Pins", "Staffing that every plan must keep to, such as a minimum at the dock.", "pinned"),
    (
        _AREA,
        *_SPAN,
        _optional(
            "Min units",
            "At least this many. Blank is no minimum.",
            "minimum units,min,minimum,at least",
            holds=minimum(limits.MOST_UNITS),
        ),
        _optional(
            "Max units",
            "At most this many. Blank is the usual limit.",
            "maximum units,max,maximum,at most",
            holds=limit(limits.MOST_UNITS),
        ),
        _ONE_DAY,
    ),
)
_YES_OR_NO = replace(WORDS, blanks=NOT_APPLICABLE)
NAME_PARTS = ("First name", "Last name")
_NAME_PARTS = (
    _optional("First name", "", "forename,given name,first,vorname,prénom,voornaam"),
    _optional("Last name", "", "surname,family name,second name,last,nachname,apellido,achternaam"),
)
_NAME = Heading(
    "Name", "The worker's name.", "worker,employee,person,full name", True, _PERSON_WORDS, instead=NAME_PARTS
)
TEAMS = Schema(
    _optional("Teams", "People with the same hours and skills. Teams may overlap, and cross shifts."),
    (
        Heading(
            "Team",
            "The team's name, or one person's.",
            "team name",
            last_resorts=f"{_PERSON_WORDS},{_TEAM_WORDS},duty,duty name,shift,shift name",
            instead=NAME_PARTS,
        ),
        Heading(
            "Start",
            "When the duty starts, such as 17:00.",
            f"{_FROM_WORDS},from",
            last_resorts=f"{_STARTS},in,on",
            holds=TIME,
        ),
        Heading(
            "End",
            "When it ends, such as 21:00.",
            f"{_TO_WORDS},to",
            last_resorts=f"{_ENDS},out,off",
            holds=TIME,
        ),
        _optional(
            "Contracted",
            "People who are booked whatever the mail. Blank is none.",
            "contracted staff,contracted people,min,minimum,at least",
            holds=minimum(*_PEOPLE),
        ),
        _optional(
            "Available",
            "The most who can be booked. Blank is no limit. The same as Contracted: these people are in.",
            "staff available,available staff,people available,max,maximum,at most",
            holds=limit(*_PEOPLE),
        ),
        _optional(
            "Cost",
            "Of one person's whole duty. Fill in every row, or none: the cost is then the duty's hours.",
            "cost per duty,cost per person,duty cost",
            "cost per shift,shift cost",
            _COST,
        ),
        _optional(
            "Skills",
            "What they are trained for, with commas between.",
            "trained for,trained on",
            _SKILL_WORDS,
            LIST,
        ),
        _optional(
            "Date",
            "Fill in to replace the team's usual row, or add a team, on one day.",
            "day",
            _DATE_WORDS,
            ONE_DATE_OR_EVERY,
        ),
        _optional(
            "Code", "What stands for the team in the Rota, such as L. Commas part several.", "rota code"
        ),
        _optional(
            "Overtime for",
            "The teams whose people may work this duty as overtime, with commas between.",
            "overtime of,ot for",
            holds=replace(LIST, blanks=NOTHING),
        ),
        _optional(
            "Agency",
            "Yes if people can be ordered from it beyond the Rota, or else No.",
            "is agency",
            holds=_YES_OR_NO,
        ),
        _optional(
            "Notice hours",
            "How long someone whom a re-plan adds takes to arrive. Blank is 2, or 0 for staying on.",
            "notice",
            holds=Quantity(Kind.HOURS, 0, 168),
        ),
    ),
    _NAME_PARTS,
    about_people=True,
)
BREAKS = Schema(
    _optional(
        "Breaks",
        "One break a row. The plan chooses when each person takes it. "
        "A throughput that already allows for breaks would count them twice.",
    ),
    (
        Heading(
            "Minutes",
            "How long the break lasts.",
            "mins,break minutes,length in minutes",
            last_resorts="duration,length,break length,break duration,break mins,length of break",
            holds=Quantity(Kind.MINUTES, 1, MINUTES_A_DAY, limits.USUAL_MOST_MINUTES),
        ),
        Heading(
            "Earliest",
            "Hours after the duty starts, not a time of day: 3.5 or 3:30. The break starts no sooner.",
            "earliest start,earliest hours",
            holds=_HOURS_INTO_DUTY,
        ),
        Heading(
            "Latest",
            "Hours after the duty starts, by which the break has ended.",
            "latest end,latest hours",
            last_resorts="latest finish",
            holds=_HOURS_INTO_DUTY,
        ),
        _optional(
            "Duties over",
            "Only for duties longer than this many hours. Blank is every duty.",
            "duty over,duties over hours,duties longer than,shifts over",
            holds=replace(_HOURS_INTO_DUTY, blanks=Words(NOTHING.listed, "all,any,all duties")),
        ),
        _optional(
            "Team",
            "Only for these teams, or these shifts if there are no Teams. Blank is everyone.",
            "team name,shift,shift name",
            f"for team,which team,applies to,taken by,{_TEAM_WORDS},who,for",
            LIST,
        ),
    ),
    about_people=True,
)
_OF_A_PERSON = (  # on Staff, or on the Rota
    _optional(
        "Staff number",
        "It tells two people with one name apart.",
        "staff no,staff id,employee id,employee number,employee "
        "no,pay number,pay no,payroll number,payroll no",
    ),
    _optional(
        "Max weekly hours",
        "Their own limit, in place of the centre's.",
        "maximum weekly hours,max hours,max hours per week,weekly limit",
        holds=Quantity(Kind.HOURS, 0, 168, blanks=NOT_APPLICABLE),
    ),
    _optional("Overtime", "No if they are never to be asked.", "does overtime,overtime ok", holds=_YES_OR_NO),
)
STAFF = Schema(
    _optional("Staff", "Names for the workers' cards. Without them, workers are numbered.", "staff list"),
    (
        _NAME,
        _optional(
            "Shift",
            "A name from the Shifts sheet. Not needed beside a Team.",
            "shift name",
            holds=replace(WORDS, blanks=Words("-,n/a")),
        ),
        _optional("Team", "A name from the Teams sheet, if that is filled in.", "team name", _TEAM_WORDS),
        *_OF_A_PERSON,
    ),
    _NAME_PARTS,
    about_people=True,
)
BACKLOG = Schema(
    _optional(
        "Backlog", "Only for a re-plan: the mail counted at some areas at that time.", "counted backlog"
    ),
    (
        _AREA,
        Heading("Volume", "Items waiting there.", _VOLUME_WORDS, holds=_ITEMS),
        _optional("Stream", "If known.", _STREAM_WORDS),
    ),
)
SERVICE = Schema(
    _optional("Service level", "How safe the dashboard's recommended plan is. It has one row."),
    (
        Heading(
            "Hold on",
            "The percentage of days on which next to no mail is delayed. Blank is 90.",
            "holds on,service level,level",
        ),
        _optional(
            "Forecast error",
            "How far a stream's volume is usually out, in percent: its standard deviation. Blank is 10. "
            "Once ten past days are recorded, their errors are used instead.",
            "error",
        ),
        _optional("Currency", "What stands beside a cost on Today, such as £ or EUR.", "currency symbol"),
    ),
)
WORKING_TIME = Schema(
    _optional(
        "Working time", "The limits that overtime keeps to. They are your own, and need not be the law."
    ),
    (
        Heading("Rule", "Daily rest (11), Longest day (12), Weekly hours (48) or Weekly rest (24).", "limit"),
        Heading("Hours", "In place of those in brackets.", "hrs", holds=Quantity(Kind.HOURS, 0, 168)),
    ),
    about_people=True,
)
CODES = Schema(
    _optional("Codes", "The centre's own words on a rota.", "rota codes"),
    (
        Heading("Code", "A word or a letter, as the rota has it.", "word"),
        Heading("Means", "A name from the Teams sheet, or Off, Away or Other work.", "meaning"),
    ),
    about_people=True,
)
_ROTA = _optional(
    "Rota",
    "A row for each person, and after Name a column for each date. A cell has a team's name or Code, "
    "OFF, or a word such as Away.",
)
_ROLE = _optional("Role", "", "", "job,job title,grade,position,function,job role,post")
_TEAM = _optional("Team", "", "", f"team name,{_TEAM_WORDS},department,shift,shift name")
_DATE = Heading(
    "Date",
    "",
    last_resorts=f"start date,from date,date from,first day,shift start date,{_DATE_WORDS},day",
    instead=("Start",),
)
_DUTY_NAME = Heading(
    "Duty",
    "",
    last_resorts="shift,shift name,duty name,shift code,shift time,shift times,shift hours",
    instead=("Team", "Label", "End"),
)
_WHEN = (
    _optional("Last date", "", "", "end date,to date,until date,last day,date to,shift end date"),
    _optional("Start", "", "", _STARTS, TIME),
    _optional("End", "", "", f"{_ENDS},out", TIME),
    _optional("Status", "", "", "state,shift status,attended,attendance,availability"),
)
_OF_A_DUTY = (
    *_WHEN,
    _TEAM,
    _ROLE,
    _optional("Label", "", "", "custom label,code"),
    _optional("Absent", "", "", "absence,away,sick,on leave,absence type"),
)
_WHO = (*_NAME_PARTS, *_OF_A_PERSON)
ABSENCES = Schema(_optional("Time off", "", "absences"), (_NAME, _DATE, *_WHEN), _WHO, True, "absence")
DUTIES = Schema(_ROTA, (_NAME, _DATE, _DUTY_NAME, *_OF_A_DUTY), _WHO, True, "duty")
DATES_DOWN = Schema(_ROTA, (_DATE,), about_people=True, across=Across.PEOPLE)
ROTA = Schema(
    _ROTA,
    (_NAME,),
    (*_WHO, _ROLE, _TEAM),
    True,
    across=Across.DATES,
    other_shapes=(DUTIES, DATES_DOWN, ABSENCES),
)
IN_TODAY = Schema(
    _optional("In today", "", "who is in,who is in today,today,shifts"),
    (
        *(replace(heading, required=False) for heading in (_NAME, _DATE, _DUTY_NAME)),
        *_OF_A_DUTY,
        _optional(
            "People",
            "",
            "count,number of people,headcount,in,in today,present,available",
            "number,how many,heads,no of people,number in,staff in,people in,qty,quantity",
            count(*_PEOPLE),
        ),
        _optional("Skills", "", "trained for,trained on", _SKILL_WORDS, LIST),
        _optional("Cost", "", "cost per duty,cost per shift,duty cost", holds=_COST),
    ),
    (*_NAME_PARTS, _OF_A_PERSON[0]),
    about_people=True,
    row_for="person or team",
    other_shapes=(ABSENCES,),
)
ONLY_IN_TEAMS_SHIFTS = _optional(
    "Work email", "", "theme color,unpaid break (minutes),shared,time off reason"
)

SCHEMAS = (
    FORECAST,
    SHIFTS,
    AREAS,
    STREAMS,
    MAPPINGS,
    PRIORITIES,
    TETHERS,
    OUTAGES,
    PINS,
    TEAMS,
    BREAKS,
    STAFF,
    WORKING_TIME,
    CODES,
    SERVICE,
    BACKLOG,
    OWN_PLAN,
)
RECORDS = (ARRIVED, WORKED)  # of past days. They are no part of a plan's input.
BY_NAME = {schema.name: schema for schema in SCHEMAS}
