"""The routes for the review, publishing, and the history."""

from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Query, Response

from configurator import ConfiguratorError
from configurator.catalogue import from_files
from configurator.errors import BrokenRulesError
from configurator.files.edits import Edit, edits_between
from configurator.web import uploads
from configurator.web.replies import reply
from configurator.web.uploads import Upload
from configurator.web.workbench.context import Body, Current, TheDraft
from configurator.web.workbench.reports import Json, answer_or_problem, edit_json, edits_json, findings_json, lines_json
from configurator.workbench import history, merging, past_orders, publishing
from configurator.workbench.checking import Checked
from configurator.workbench.draft import DraftState, version_of
from configurator.workbench.review import LONGEST_SENTENCE, ExamplesFailError, as_sentence, require_publishable

MOST_ORDERS_SHOWN = 200

router = APIRouter()


class Publication(Body):
    sentence: str
    version: str
    """That of the review."""
    despite_examples: bool = False


class TakingIn(Body):
    path: str
    version: str
    """Of the file on disk, as the review showed it."""


@router.get("/review")
def review(checked: Current) -> Response:
    state = checked.state
    return reply(
        {
            "version": checked.version,
            "sentence": state.sentence,
            "files": edits_json(state.edits),
            "conflicts": [_conflict_json(state, name) for name in state.conflicts],
            "findings": findings_json(checked, checked.findings),
        }
    )


def _conflict_json(state: DraftState, name: str) -> Json:
    edit, on_disk = state.edits[name], state.published.get(name)
    joined = merging.joined(name, edit, on_disk)
    return {
        "version": version_of(on_disk),
        "on_disk": edit_json(name, Edit(edit.before, on_disk)),
        "given_up": lines_json(joined.given_up),
        "is_by_line": joined.is_by_line,
    }


@router.post("/take-in")
def take_in(draft: TheDraft, taking: TakingIn) -> Response:
    draft.take_in(taking.path, taking.version)
    return reply({})


@router.get("/orders")
def effect_on_orders(draft: TheDraft, checked: Current) -> Response:
    return reply({"version": checked.version} | answer_or_problem(lambda: _orders_json(draft.root, checked)))


def _orders_json(root: Path, checked: Checked) -> Json | None:
    orders = past_orders.kept(root)
    if orders is None:
        return None
    effect = past_orders.effect_on(orders, checked.published.library, checked.library)
    return effect._asdict() | {
        "name": orders.name,
        "broken": [order.to_json() for order in effect.broken[:MOST_ORDERS_SHOWN]],
        "broken_count": len(effect.broken),
        "changed": [order.to_json() for order in effect.changed[:MOST_ORDERS_SHOWN]],
        "changed_count": len(effect.changed),
    }


@router.put("/orders")
def keep_orders(
    draft: TheDraft,
    checked: Current,
    data: Upload,
    name: str,
    column: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Response:
    orders = past_orders.PastOrders(name, column, sheet, encoding, data)
    listed = orders.read_by(checked.published.library)
    uploads.require_few_enough_rows(listed)
    # A list that cannot be read to its end must not replace one that can.
    past_orders.statuses_in(listed)
    past_orders.keep(draft.root, orders)
    return reply({})


@router.delete("/orders")
def forget_orders(draft: TheDraft) -> Response:
    past_orders.forget(draft.root)
    return reply({})


@router.post("/publish")
def publish(draft: TheDraft, checked: Current, publication: Publication) -> Response:
    sentence = as_sentence(publication.sentence)
    try:
        require_publishable(checked, publication.version, publication.despite_examples)
    except ExamplesFailError as error:
        return reply({"error": str(error), "ask_again": True}, 422)
    return reply({"is_on_current_branch": publishing.publish(draft, checked.state, sentence), "branch": history.BRANCH})


@router.get("/history")
def versions(draft: TheDraft, checked: Current, skip: Annotated[int, Query(ge=0, le=10**6)] = 0) -> Response:
    found = history.versions(draft.root, skip)
    unrecorded = edits_between(history.newest_files(draft.root), checked.state.published)
    return reply(
        {
            "versions": [version._asdict() for version in found],
            "may_have_more": len(found) == history.VERSIONS_A_PAGE,
            "unrecorded": list(unrecorded),
        }
    )


@router.get("/history/{version}")
def changes_of(draft: TheDraft, version: str) -> Response:
    step = history.step_to(draft.root, version)
    diff = answer_or_problem(lambda: _diff_json(step))
    return reply({"files": edits_json(edits_between(step.before, step.after)), "diff": diff})


def _diff_json(step: history.VersionChange) -> Json:
    try:
        return from_files(step.before).diff(from_files(step.after)).to_json()
    except BrokenRulesError:
        raise ConfiguratorError("This version or the one before it has errors, so they cannot be compared.") from None


@router.post("/history/{version}/restore")
def restore(draft: TheDraft, version: str) -> Response:
    """It becomes the draft, to be reviewed and published like any other."""
    step = history.step_to(draft.root, version)
    draft.start_from(step.after, f"Back to: {step.sentence}"[:LONGEST_SENTENCE])
    return reply({})
