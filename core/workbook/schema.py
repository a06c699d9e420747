"""The sheets and columns of the workbook, with their everyday synonyms and their notes."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache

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

    @cached_property
    def keys(self) -> frozenset[str]:
        return _keys(f"{self.name},{self.synonyms}")

    @cached_property
    def _loose_keys(self) -> frozenset[str]:
        return self.keys | _keys(self.last_resorts)

    def fits_loosely(self, text: str) -> bool:
        return not self._loose_keys.isdisjoint(_keys_with_and_without_wrapping(text))


@dataclass(frozen=True, eq=False)
class Layout:
    sheet: Heading
    columns: tuple[Heading, ...]
    times_across: bool = False  # the other headers are clock times
    streams_across: bool = False  # the other headers are the names of streams
    may_be_unrelated: bool = False  # a sheet of this name without the required headings is ignored

    @property
    def name(self) -> str:
        return self.sheet.name

    @property
    def holds_deliveries(self) -> bool:
        return self.sheet in (FORECAST.sheet, ARRIVED.sheet)

    @property
    def shapes(self) -> tuple["Layout", ...]:
        """Deliveries may also have times, or streams, across the top."""
        return _shapes(self) if self.holds_deliveries else (self,)

    @property
    def headings(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    @cached_property
    def by_key(self) -> dict[str, Heading]:
        return {key: column for column in self.columns for key in column.keys}

    def knows(self, text: str) -> bool:
        return any(column.fits_loosely(text) for column in self.columns)


@cache
def _shapes(listed: Layout) -> tuple[Layout, ...]:
    def without(*names: str) -> tuple[Heading, ...]:
        return tuple(column for column in listed.columns if column.name not in names)

    return (
        listed,
        replace(listed, columns=without("Time", "Volume"), times_across=True),
        replace(listed, columns=without("Stream", "Volume"), streams_across=True),
    )


def _optional(name: str, note: str, synonyms: str = "", last_resorts: str = "") -> Heading:
    return Heading(name, note, synonyms, required=False, last_resorts=last_resorts)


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
_AREA = Heading("Work area", "A name from the Work areas sheet.", _AREA_WORDS)
_STREAM = Heading("Stream", "A name from the Streams sheet.", _STREAM_WORDS)
_SHIFT = Heading("Shift", "A name from the Shifts sheet.", "shift name")
_ONE_DAY = _optional("Date", "Fill in for one day only. Blank holds every day.", "day", _DATE_WORDS)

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
)
_VOLUME = Heading(
    "Volume", "How many items.", _VOLUME_WORDS, last_resorts="forecast,forecast items,sum volume,total"
)
FORECAST = Layout(_FORECAST, (*_DELIVERY, _TIME, _VOLUME))
_ARRIVED_VOLUME = Heading(
    "Volume",
    "How many items came.",
    _VOLUME_WORDS.replace("forecast volume", "actual,actual volume,actual items,received,items arrived"),
    last_resorts="arrived,sum volume,total",
)
ARRIVED = Layout(
    _optional("Arrived", "What really came on past dates, laid out like the Forecast, with a Date."),
    (*_DELIVERY, _TIME, _ARRIVED_VOLUME),
    may_be_unrelated=True,
)
WORKED = Layout(
    _optional("Worked", "What each area really got through on past dates."),
    (
        Heading("Date", "The day on which the first shift starts.", "day", last_resorts=_DATE_WORDS),
        _AREA,
        Heading("Items", "How many it processed.", "volume,quantity,qty,pieces,processed,items processed"),
        Heading(
            "Worker hours",
            "Everyone's hours there, added up: 7.5 or 7:30.",
            "work hours,hours worked,staff hours,labour hours,labor hours,man hours,person hours",
            last_resorts="hours,hrs",
        ),
        _optional("Shift", "If the figures are kept by shift.", "shift name"),
    ),
    may_be_unrelated=True,
)

SHIFTS = Layout(
    Heading("Shifts", "In order, over at most 24 hours. Gaps are allowed.", "shift times,shift pattern"),
    (
        Heading("Shift", "The shift's name.", "shift name,name"),
        Heading("Start", "Such as 06:00.", f"{_FROM_WORDS},from"),
        Heading("End", "Such as 14:00.", f"{_TO_WORDS},to"),
        _optional(
            "Staff available",
            "The most workers on the floor at once. Blank is no limit.",
            "available staff,staff,workers available,max staff,headcount,available",
        ),
    ),
)
AREAS = Layout(
    Heading("Work areas", "Where mail is processed. A unit is a machine or a manual position.", _AREA_WORDS),
    (
        Heading("Work area", "The area's name.", f"{_AREA_WORDS},name"),
        Heading(
            "Crew",
            "Workers needed to run one unit.",
            "crew size,workers per unit,staff per unit,crew per unit,operators",
        ),
        Heading(
            "Throughput per hour",
            "Items that one unit handles in an hour. If you fill in Breaks, give the rate while it runs: "
            "one that already allows for breaks would count them twice.",
            "throughput,items per hour,rate,rate per hour,hourly throughput,hourly rate,throughput/h,"
            "throughput/hr,throughput/hour,items/h,items/hr,items/hour,capacity per hour",
        ),
        Heading("Max units", "The most units that can run at once.", f"{_MAX_WORDS},machines"),
        _optional(
            "Skill",
            "One skill from the Teams sheet, which the whole crew needs. Blank lets anyone work here.",
            "skill needed,skill required,required skill,needs skill",
        ),
        _optional(
            "Start-up minutes",
            "Time lost whenever a unit is added: the walk there, and the machine's run-up. Blank is none.",
            "start-up,start-up time,start-up mins,set-up minutes,set-up time,warm-up minutes,run-up minutes",
        ),
    ),
)
STREAMS = Layout(
    Heading("Streams", "The kinds of mail.", "mail streams,products,commodities"),
    (
        Heading("Stream", "The stream's name.", "stream name,mail stream,product,commodity,name"),
        Heading("Type", "Letter or Parcel.", "kind,mail type,stream type,format,category"),
        _optional(
            "Due by",
            "A time by which all of the stream should be completed.",
            "due,deadline,due time,cut-off,cut-off time",
        ),
    ),
)
MAPPINGS = Layout(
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
PRIORITIES = Layout(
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
        ),
        _optional(
            "Opens",
            "If later than the start of the shift.",
            "opens at,opening,opening time,open from,start,from",
            f"{_FROM_WORDS},open time,starts at,opening hour,earliest,earliest start,available from",
        ),
        _optional(
            "Closes",
            "If earlier than the end of the shift.",
            "closes at,closing,closing time,open until,end,to",
            f"{_TO_WORDS},close time,finishes,finish time,ends at,closing hour,stop,stop time,"
            "latest,latest finish,available until,open to",
        ),
        _optional("Date", "Fill in to replace the usual row on one day.", "day", _DATE_WORDS),
    ),
)
TETHERS = Layout(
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
_SPAN = (Heading("From", "Such as 09:00.", _FROM_WORDS), Heading("To", "Such as 11:30.", _TO_WORDS))
OUTAGES = Layout(
    _optional("Outages", "Times when an area has fewer units than usual.", "downtime,breakdowns,maintenance"),
    (
        _AREA,
        *_SPAN,
        _optional("Max units", "Units that can still run. Blank is none.", _MAX_WORDS),
        _ONE_DAY,
    ),
)
OWN_PLAN = Layout(
    _optional(
        "Own plan",
        "Your own plan in workers, a column for each period. Paste an exported grid here to score it.",
        "our plan,my plan,current plan",
    ),
    (_AREA,),
    times_across=True,
)

PINS = Layout(
    _optional("Pins", "Staffing that every plan must keep to, such as a minimum at the dock.", "pinned"),
    (
        _AREA,
        *_SPAN,
        _optional(
            "Min units", "At least this many. Blank is no minimum.", "minimum units,min,minimum,at least"
        ),
        _optional(
            "Max units", "At most this many. Blank is the usual limit.", "maximum units,max,maximum,at most"
        ),
        _ONE_DAY,
    ),
)
TEAMS = Layout(
    _optional("Teams", "People with the same hours and skills. Teams may overlap, and cross shifts."),
    (
        Heading("Team", "The team's name, or one person's.", "team name", last_resorts="name"),
        Heading("Start", "When the duty starts, such as 17:00.", f"{_FROM_WORDS},from"),
        Heading("End", "When it ends, such as 21:00.", f"{_TO_WORDS},to"),
        _optional(
            "Contracted",
            "People who are booked whatever the mail. Blank is none.",
            "contracted staff,contracted people,min,minimum,at least",
        ),
        _optional(
            "Available",
            "The most who can be booked. Blank is no limit. The same as Contracted: these people are in.",
            "staff available,available staff,people available,max,maximum,at most",
        ),
        _optional(
            "Cost",
            "Of one person's whole duty. Fill in every row, or none: the cost is then the duty's hours.",
            "cost per duty,cost per person,duty cost",
        ),
        _optional("Skills", "What they are trained for, with commas between.", "trained for,trained on"),
        _optional(
            "Date", "Fill in to replace the team's usual row, or add a team, on one day.", "day", _DATE_WORDS
        ),
    ),
    may_be_unrelated=True,
)
BREAKS = Layout(
    _optional(
        "Breaks",
        "One break a row. The plan chooses when each person takes it. "
        "A throughput that already allows for breaks would count them twice.",
    ),
    (
        Heading("Minutes", "How long the break lasts.", "mins,break minutes,length in minutes"),
        Heading(
            "Earliest",
            "Hours after the duty starts, not a time of day: 3.5 or 3:30. The break starts no sooner.",
            "earliest start,earliest hours",
        ),
        Heading(
            "Latest", "Hours after the duty starts, by which the break has ended.", "latest end,latest hours"
        ),
        _optional(
            "Duties over",
            "Only for duties longer than this many hours. Blank is every duty.",
            "duty over,duties over hours,duties longer than,shifts over",
        ),
        _optional(
            "Team",
            "Only for this team, or this shift if there are no Teams. Blank is everyone.",
            "team name,shift,shift name",
        ),
    ),
    may_be_unrelated=True,
)
STAFF = Layout(
    _optional("Staff", "Names for the workers' cards. Without them, workers are numbered.", "staff list"),
    (
        Heading("Name", "The worker's name.", "worker,employee,person,full name"),
        _optional("Shift", "A name from the Shifts sheet. Not needed beside a Team.", "shift name"),
        _optional("Team", "A name from the Teams sheet, if that is filled in.", "team name"),
    ),
)
BACKLOG = Layout(
    _optional(
        "Backlog", "Only for a re-plan: the mail counted at some areas at that time.", "counted backlog"
    ),
    (
        _AREA,
        Heading("Volume", "Items waiting there.", _VOLUME_WORDS),
        _optional("Stream", "If known.", _STREAM_WORDS),
    ),
)
# Not a sheet: a list that is typed or pasted.
IN_TODAY = Layout(
    _optional("In today", "Who is in, by team or one person a row."),
    (
        _optional("Name", "A person's name.", "worker,employee,person,full name"),
        _optional("Team", "A team's name.", "team name,shift"),
        _optional(
            "People",
            "How many are in.",
            "count,number,number of people,headcount,in,in today,present,available",
        ),
        _optional("Start", "When the duty starts.", f"{_FROM_WORDS},from"),
        _optional("End", "When it ends.", f"{_TO_WORDS},to"),
        _optional("Skills", "With commas between."),
        _optional("Cost", "Of one person's whole duty."),
    ),
)

LAYOUTS = (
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
    BACKLOG,
    OWN_PLAN,
)
RECORDS = (ARRIVED, WORKED)  # of past days. They are no part of a plan's input.
BY_NAME = {layout.name: layout for layout in LAYOUTS}
