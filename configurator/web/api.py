"""The routes under /api/v1. They keep no state between requests."""

import io
from collections.abc import Callable
from typing import Annotated, Any, Literal, NamedTuple, cast

from fastapi import APIRouter, Depends, HTTPException, Query, Request, Response
from fastapi.responses import StreamingResponse

from configurator import Bom, BomTotal, Catalogue, Options
from configurator.model.typed_values import parse_settings
from configurator.orders.lists.order_list import OrderList
from configurator.parts.sheets import sheet_bytes
from configurator.results import ORDERABLE, FamilySummary, Maker, Nearest, Presentation, Repair, RuledOutRuns, Why
from configurator.web import schemas, uploads
from configurator.web.responses import (
    Download,
    download_response,
    json_response,
    picture_response,
)
from configurator.web.strict_routes import StrictRoute, require_known_parameters

MAX_CODES = 10_000
_SIZES_PER_FAMILY = 2
_LONGEST_FILE_NAME = 255


class CatalogueSource(NamedTuple):
    catalogue: Callable[[], Catalogue]
    version: str
    problem: str | None


def _source(request: Request) -> CatalogueSource:
    """Answers come from the published files, unless the request came through the draft's routes."""
    if hasattr(request.state, "source"):
        return cast(CatalogueSource, request.state.source)
    live = request.app.state.live
    catalogue = live.current()
    return CatalogueSource(lambda: catalogue, live.version, live.problem)


def _catalogue(
    request: Request,
    on: Annotated[str | None, Query(description="A day, such as 2027-01-31. The default is today.")] = None,
) -> Catalogue:
    return _source(request).catalogue().on(on)


router = APIRouter(
    prefix="/api/v1",
    route_class=StrictRoute,
    dependencies=[Depends(require_known_parameters)],
    responses={"4XX": {"model": schemas.Refusal}},
)
Current = Annotated[Catalogue, Depends(_catalogue)]
Choices = Annotated[list[str] | None, Query(alias="set", description="NAME=VALUE. May be repeated.")]
Given = Annotated[list[str] | None, Query(description="NAME=VALUE. May be repeated.")]
Where = Annotated[str | None, Query(description="A condition on options and data sheet values.")]
Levels = Annotated[int | None, Query(ge=1, description="How deep to take parts apart.")]
BomFormat = Literal["json", "csv", "xlsx"]


@router.get("/status", response_model=schemas.FileStatus)
def status(request: Request) -> Response:
    """Whether the files on disk are sound. If they are not, the last good catalogue answers."""
    source = _source(request)
    return json_response(
        {"version": source.version, "problem": source.problem, "editable": request.app.state.settings.edit}
    )


@router.get("/families", response_model=list[FamilySummary])
def families(catalogue: Current) -> Response:
    """The families, with their counts of valid variants."""
    return json_response([each.to_json() for each in catalogue.families()])


@router.get("/fields", response_model=dict[str, schemas.FamilyFields])
def fields(catalogue: Current, family: str | None = None) -> Response:
    """For each family its title, its options and its inputs for sizing."""
    names = [family] if family else catalogue.titles
    return json_response({name: _family_fields(catalogue, name) for name in names})


def _family_fields(catalogue: Catalogue, family: str) -> dict[str, Any]:
    return {
        "title": catalogue.titles.get(family, family),
        "options": [each.to_json() for each in catalogue.fields(family)],
        "inputs": [each.to_json() for each in catalogue.inputs(family)],
    }


@router.get("/presentation", response_model=Presentation)
def presentation(catalogue: Current, family: str) -> Response:
    """The family's descriptions, pictures and groups, and the order in which a form asks for its options."""
    return json_response(catalogue.presentation(family).to_json())


@router.get("/maker", response_model=Maker)
def maker(catalogue: Current) -> Response:
    """The maker's name, logo, colour and contact, and the next step for a finished code."""
    return json_response(catalogue.maker.to_json())


@router.get("/picture", response_class=Response, responses=schemas.PICTURE_RESPONSES)
def picture(request: Request, catalogue: Current, name: str) -> Response:
    """A picture that another answer names."""
    return picture_response(request, catalogue.picture(name))


@router.post("/validate", response_model=schemas.Verdicts)
def validate(catalogue: Current, body: schemas.Codes) -> Response:
    """A verdict for each code, in the same order. At most 10000 codes."""
    if len(body.codes) > MAX_CODES:
        raise HTTPException(413, f"{len(body.codes)} codes are past the limit of {MAX_CODES} a request.")
    return json_response({"results": [catalogue.validate(code, suggest=body.suggest).to_json() for code in body.codes]})


def _order_list(
    catalogue: Current,
    data: uploads.Upload,
    name: Annotated[str, Query(max_length=_LONGEST_FILE_NAME)] = "orders.txt",
    column: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    code: Annotated[str | None, Query(description="Joins each code from columns, as in {Size}/{Type}.")] = None,
    find: Annotated[bool, Query(description="Picks the codes out of running text.")] = False,
    notice_mail: Annotated[bool, Query(description="Does as `find` if the text looks like a mail.")] = False,
    quantity: Annotated[str | None, Query(description="The column with the quantities, or none.")] = None,
    decimal: Literal["comma", "point"] | None = None,
    ignore: Annotated[list[str] | None, Query(description="A column that is no remark. May be repeated.")] = None,
) -> OrderList:
    orders = catalogue.order_list(
        io.BytesIO(data),
        name,
        column=column,
        sheet=sheet,
        encoding=encoding,
        separator=separator,
        code=code,
        find=None if notice_mail and not find else find,
        quantity=quantity,
        decimal=decimal,
        ignore=ignore or (),
    )
    uploads.require_row_limit(orders.sheet, orders.name)
    return orders


Orders = Annotated[OrderList, Depends(_order_list)]


@router.post(
    "/validate-file",
    response_model=schemas.CheckedList,
    responses=schemas.file_responses("csv", "xlsx", "xlsm", with_notes=True),
    openapi_extra=schemas.FILE_AS_BODY,
)
def validate_file(
    catalogue: Current, orders: Orders, format: Literal["json", "csv", "xlsx", "xlsm"] = "json"
) -> Response:
    """Judges the order list that is the body. csv and xlsx give it back annotated; json gives the first rows."""
    if format == "json":
        summary = uploads.summarise(catalogue, orders.rows(suggest=False))
        return json_response(summary | uploads.how_it_was_read(orders))
    stem = orders.name.rpartition(".")[0] or orders.name
    content = uploads.annotate(orders, format)
    return download_response(content, f"{stem} checked", format, orders.notes)


def _names_in(lists: list[str] | None) -> list[str]:
    return [name for each in lists or () for name in each.split(",") if name]


@router.get("/options", response_model=Options)
def options(
    catalogue: Current,
    family: str,
    choices: Choices = None,
    explain: bool = True,
    alternatives: bool = False,
    reasons_for: Annotated[
        list[str] | None, Query(description="Keeps ruled_out to these options. Empty for none. May be repeated.")
    ] = None,
    facts: Annotated[
        list[str] | None, Query(alias="with", description="Data sheet values whose least and greatest to give.")
    ] = None,
) -> Response:
    """What can still be chosen, and why the rest cannot."""
    names = None if reasons_for is None else _names_in(reasons_for)
    found = catalogue.options(
        family,
        parse_settings(choices),
        explain=explain,
        alternatives=alternatives,
        reasons_for=names,
        facts=_names_in(facts),
    )
    return json_response(found.to_json())


@router.get("/why", response_model=Why)
def why(catalogue: Current, family: str, name: str, value: str, choices: Choices = None) -> Response:
    """Whether the option `name` can have this value with the other choices, and if not, why."""
    return json_response(catalogue.why(family, name, value, parse_settings(choices)).to_json())


@router.get("/nearest", response_model=Nearest)
def nearest(catalogue: Current, family: str, name: str, value: str, choices: Choices = None) -> Response:
    """Whether a typed value can be ordered with the other choices. If not: why, and the nearest numbers that can."""
    return json_response(catalogue.nearest(family, name, value, parse_settings(choices)).to_json())


@router.get("/ruled-out", response_model=list[RuledOutRuns])
def ruled_out(catalogue: Current, family: str, name: str, choices: Choices = None) -> Response:
    """The runs of a numeric option that the other choices rule out, with one reason for each cause."""
    return json_response([each.to_json() for each in catalogue.ruled_out(family, name, parse_settings(choices))])


@router.get("/repair", response_model=Repair | None)
def repair(catalogue: Current, family: str, choices: Choices = None, keep: str | None = None) -> Response:
    """The smallest change that makes the choices possible, leaving the option `keep` as it is."""
    found = catalogue.repair(family, parse_settings(choices), keep=keep)
    return json_response(None if found is None else found.to_json())


@router.get("/count", response_model=dict[str, int])
def count(
    catalogue: Current,
    family: str | None = None,
    choices: Choices = None,
    where: Where = None,
    include_on_request: bool = False,
) -> Response:
    """Counts the variants of each family. The counts are exact integers, which may pass 2^53."""
    return json_response(
        catalogue.counts(family, parse_settings(choices), where=where, include_on_request=include_on_request)
    )


@router.get(
    "/enumerate", response_class=StreamingResponse, responses=schemas.file_responses("text", "csv", "jsonl", "xlsx")
)
def enumerate_variants(
    catalogue: Current,
    family: str | None = None,
    choices: Choices = None,
    where: Where = None,
    facts: Annotated[list[str] | None, Query(alias="with", description="Data sheet values to add as columns.")] = None,
    include_on_request: bool = False,
    bom: Annotated[bool, Query(description="Adds each variant's parts as columns.")] = False,
    limit: Annotated[int | None, Query(ge=0)] = None,
    format: Literal["text", "csv", "jsonl", "xlsx"] = "text",
    sort: Annotated[str | None, Query(description="A data sheet value to list by, least first.")] = None,
    descending: bool = False,
) -> Response:
    """Streams the variants."""
    export = catalogue.export(
        family,
        parse_settings(choices),
        format=format,
        facts=_names_in(facts),
        where=where,
        include_on_request=include_on_request,
        limit=limit,
        bom=bom,
        sort=sort,
        descending=descending,
    )
    ending = "txt" if format == "text" else format
    return Download(export.chunks(), f"{family or 'variants'}.{ending}", format)


@router.get("/show", response_model=schemas.DataSheetSchema)
def show(catalogue: Current, code: str, given: Given = None) -> Response:
    """A code's data sheet and, with inputs, its checks."""
    return json_response(catalogue.show(code, parse_settings(given)).to_json())


@router.get("/bom", response_model=Bom, responses=schemas.file_responses("csv", "xlsx"))
def bom(catalogue: Current, code: str, levels: Levels = None, format: BomFormat = "json") -> Response:
    """A code's parts. One that cannot be ordered has none, and gives no file."""
    found = catalogue.bom(code, levels=levels)
    if format == "json":
        return json_response(found.to_json())
    if found.status not in ORDERABLE:
        raise HTTPException(400, " ".join(["This code cannot be ordered.", *(each.message for each in found.reasons)]))
    return download_response(sheet_bytes(found.bom, (), (), format), "parts", format)


@router.post(
    "/bom-file",
    response_model=BomTotal,
    responses=schemas.file_responses("csv", "xlsx", with_notes=True),
    openapi_extra=schemas.FILE_AS_BODY,
)
def bom_file(catalogue: Current, orders: Orders, levels: Levels = None, format: BomFormat = "json") -> Response:
    """Adds up the parts of the order list that is the body."""
    total = catalogue.bom_total(orders, levels=levels)
    if format == "json":
        return json_response(total.to_json())
    return download_response(sheet_bytes(total.bom, total.named, total.notes, format), "parts", format, total.notes)


@router.get("/select", response_model=schemas.SelectionSchema)
def select(
    catalogue: Current,
    family: str | None = None,
    given: Given = None,
    every: Annotated[bool, Query(alias="all")] = False,
) -> Response:
    """The smallest adequate variants, best first."""
    found = catalogue.select(parse_settings(given), family, per_family=None if every else _SIZES_PER_FAMILY)
    return json_response(found.to_json())
