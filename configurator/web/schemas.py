"""The types in the OpenAPI description that the Python interface has no record for."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict

from configurator import results
from configurator.files.pictures import MEDIA_TYPES
from configurator.web.responses import MEDIA

T = TypeVar("T")
_BYTES = {"type": "string", "format": "binary"}
_TEXT_FORMATS = ("text", "csv", "jsonl")
_NOTES = {"description": "With a file: the notes on it, as percent-encoded JSON.", "schema": {"type": "string"}}

FILE_AS_BODY = {
    "requestBody": {
        "description": "The file itself. A multipart form that holds one file works too.",
        "required": True,
        "content": {"application/octet-stream": {"schema": _BYTES}},
    }
}
Responses = dict[int | str, dict[str, Any]]
# Some generators of clients know only the last as a name for bytes.
_PICTURE_TYPES = (*MEDIA_TYPES, "application/octet-stream")
PICTURE_RESPONSES: Responses = {200: {"content": {media: {"schema": _BYTES} for media in _PICTURE_TYPES}}}


def file_responses(*formats: str, with_notes: bool = False) -> Responses:
    """Describes the response of a route that can return a file in these formats."""
    content = {
        MEDIA[each].partition(";")[0]: {"schema": {"type": "string"} if each in _TEXT_FORMATS else _BYTES}
        for each in formats
    }
    return {200: {"content": content, "headers": {"X-Notes": _NOTES} if with_notes else {}}}


class StrictBody(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Codes(StrictBody):
    codes: list[str]
    suggest: bool = True


class Refusal(BaseModel):
    """`error` says why a request was refused. The other fields appear if an order list needs a further parameter."""

    error: str
    parameter: str = ""
    problem: str = ""
    request: str = ""
    candidates: str = ""


class Health(BaseModel):
    status: Literal["ok", "stale"]


class FileStatus(BaseModel):
    version: str
    problem: str | None
    editable: bool


class Verdicts(BaseModel):
    results: list[results.Verdict]


@dataclass(kw_only=True)
class RowVerdict(results.Verdict):
    row: int
    column: str | None
    quantity: float | None
    unit: str


class Tally(BaseModel):
    valid: int
    on_request: int
    invalid: int
    unknown: int


class OfferedColumn(BaseModel):
    column: str
    heading: str


class CheckedList(BaseModel):
    summary: Tally
    results: list[RowVerdict]
    notes: list[str]
    is_mail: bool
    needs_decimal: bool
    quantity_columns: list[OfferedColumn]
    remark_columns: list[OfferedColumn]


@dataclass(kw_only=True)
class FormField(results.Field):
    order: list[str]


class FamilyFields(BaseModel):
    title: str
    options: list[FormField]
    inputs: list[FormField]


class Axis(BaseModel):
    label: str
    unit: str


class ChartLine(BaseModel):
    label: str
    value: float | None


def _published_as(name: str) -> Callable[[type[T]], type[T]]:
    """Gives a dataclass its name in the OpenAPI description, which pydantic takes from the class itself."""

    def rename(cls: type[T]) -> type[T]:
        cls.__name__ = cls.__qualname__ = name
        return cls

    return rename


@dataclass
@_published_as("Chart")
class ChartSchema:
    title: str
    x: Axis
    y: Axis
    points: list[list[float]]
    current: list[float | None]
    against: ChartLine | None


@dataclass
@_published_as("DataSheet")
class DataSheetSchema(results.DataSheet):
    charts: tuple[ChartSchema, ...] = ()  # type: ignore[assignment]


@dataclass
@_published_as("Selection")
class SelectionSchema:
    candidates: list[DataSheetSchema]
    closest: list[DataSheetSchema]
    obstacles: dict[str, str]
    size_limits: dict[str, str]
    recommended: int | None
