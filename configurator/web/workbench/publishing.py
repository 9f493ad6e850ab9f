"""The routes for the review, publishing, and the history."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Query, Response

from configurator import ConfiguratorError
from configurator.catalogue import from_files
from configurator.errors import BrokenRulesError
from configurator.files.edits import Edit, edits_between
from configurator.web import uploads
from configurator.web.responses import json_response
from configurator.web.schemas import StrictBody
from configurator.web.uploads import Upload
from configurator.web.workbench.changes import edits_json
from configurator.web.workbench.dependencies import Analysis, CurrentDraft
from configurator.web.workbench.serialisers import Json, answer_or_problem, findings_json
from configurator.workbench import article_list, history, past_orders, publishing, three_way_merge
from configurator.workbench.analysis import DraftAnalysis
from configurator.workbench.draft import DraftState, version_of

MOST_ORDERS_SHOWN = 200

router = APIRouter()


class PublishRequest(StrictBody):
    sentence: str
    version: str
    despite_examples: bool = False


class MergeRequest(StrictBody):
    path: str
    version: str
    choices: Sequence[three_way_merge.Side] = ()


@router.get("/review")
def review(analysis: Analysis) -> Response:
    state = analysis.state
    return json_response(
        {
            "version": analysis.version,
            "sentence": state.sentence,
            "is_first": not any(name.startswith("rules/") for name in state.published),
            "files": edits_json(state.published, state.edits),
            "conflicts": [_conflict_json(state, name) for name in state.conflicts],
            "findings": findings_json(analysis, analysis.findings),
        }
    )


def _conflict_json(state: DraftState, name: str) -> Json:
    edit, on_disk = state.edits[name], state.published.get(name)
    merged = three_way_merge.merge(name, edit, on_disk)
    return {
        "version": version_of(on_disk),
        "on_disk": edits_json(state.published, {name: Edit(edit.before, on_disk)})[0],
        "clashes": [clash._asdict() for clash in merged.clashes],
        "is_by_line": merged.is_by_line,
    }


@router.post("/take-in")
def merge_from_disk(draft: CurrentDraft, body: MergeRequest) -> Response:
    draft.merge_from_disk(body.path, body.version, body.choices)
    return json_response({})


@router.get("/orders")
def effect_on_orders(draft: CurrentDraft, analysis: Analysis) -> Response:
    return json_response({"version": analysis.version} | answer_or_problem(lambda: _orders_json(draft.root, analysis)))


def _orders_json(root: Path, analysis: DraftAnalysis) -> Json | None:
    orders = past_orders.load(root)
    if orders is None:
        return None
    effect = past_orders.effect_on(orders, analysis.published.library, analysis.library)
    return effect._asdict() | {
        "name": orders.name,
        "broken": [order.to_json() for order in effect.broken[:MOST_ORDERS_SHOWN]],
        "broken_count": len(effect.broken),
        "changed": [order.to_json() for order in effect.changed[:MOST_ORDERS_SHOWN]],
        "changed_count": len(effect.changed),
    }


@router.put("/orders")
def save_orders(
    draft: CurrentDraft,
    analysis: Analysis,
    data: Upload,
    name: str,
    column: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Response:
    orders = past_orders.PastOrders(name, column, sheet, encoding, data)
    listed = orders.open(analysis.published.library)
    uploads.require_row_limit(listed.sheet, listed.name)
    # A list that cannot be read to its end must not replace one that can.
    past_orders.count_statuses(listed)
    past_orders.save(draft.root, orders)
    return json_response({})


@router.delete("/orders")
def delete_orders(draft: CurrentDraft) -> Response:
    past_orders.delete(draft.root)
    return json_response({})


@router.post("/publish")
def publish(draft: CurrentDraft, analysis: Analysis, body: PublishRequest) -> Response:
    sentence = publishing.clean_sentence(body.sentence)
    try:
        publishing.require_publishable(analysis, body.version, body.despite_examples)
    except publishing.ExamplesFailError as error:
        return json_response({"error": str(error), "ask_again": True}, 422)
    receipt = publishing.publish(draft, analysis.state, sentence)
    article_list.forget_if_published(draft)
    return json_response(receipt._asdict())


@router.get("/history")
def versions(draft: CurrentDraft, analysis: Analysis, skip: Annotated[int, Query(ge=0, le=10**6)] = 0) -> Response:
    found = history.list_versions(draft.root, skip)
    gaps = history.find_gaps(draft.root, analysis.state.published)
    return json_response(
        {
            "versions": [version._asdict() for version in found],
            "may_have_more": len(found) == history.VERSIONS_A_PAGE,
        }
        | gaps._asdict()
    )


@router.get("/history/{version}")
def changes_of(draft: CurrentDraft, version: str) -> Response:
    change = history.read_version(draft.root, version)
    diff = answer_or_problem(lambda: _diff_json(change))
    files = edits_json(change.before, edits_between(change.before, change.after))
    return json_response({"files": files, "diff": diff})


def _diff_json(change: history.VersionChange) -> Json:
    try:
        return from_files(change.before).diff(from_files(change.after)).to_json()
    except BrokenRulesError:
        raise ConfiguratorError("This version or the one before it has errors, so they cannot be compared.") from None


@router.post("/history/{version}/restore")
def restore(draft: CurrentDraft, version: str) -> Response:
    """Makes an old version the draft, to be reviewed and published like any other."""
    change = history.read_version(draft.root, version)
    draft.reset_to(change.after, f"Back to: {change.sentence}"[: publishing.LONGEST_SENTENCE])
    return json_response({})
