"""The routes for the forms: their questions, what their answers would change, and making that change."""

from fastapi import APIRouter, Response

from configurator import ConfiguratorError
from configurator.errors import OutOfDateError, errors_among
from configurator.files.edits import Edit
from configurator.files.roots import Files
from configurator.web.responses import json_response
from configurator.web.schemas import StrictBody
from configurator.web.workbench.changes import edits_json
from configurator.web.workbench.dependencies import Analysis, CurrentDraft
from configurator.web.workbench.serialisers import answer_or_problem
from configurator.workbench.analysis import DraftAnalysis
from configurator.workbench.draft import Changes
from configurator.workbench.forms.everyday import ask_form
from configurator.workbench.forms.preview import Preview
from configurator.workbench.forms.questionnaire import Questionnaire
from configurator.workbench.forms.subjects import RootSource

router = APIRouter(prefix="/forms")


class FormAnswers(StrictBody):
    answers: dict[str, str]
    file: str = ""
    """The family of this file is offered first."""
    version: str = ""
    """To make the change, this is the version of the draft for which it was shown."""


def _root(analysis: DraftAnalysis) -> RootSource:
    if errors_among(analysis.quick_findings):
        raise ConfiguratorError("The forms need a draft without errors. Mend those under Findings, or undo the step.")
    return RootSource(analysis.sources, analysis.library)


def _preview(analysis: DraftAnalysis, body: FormAnswers) -> Preview:
    ask = Questionnaire(body.answers)
    plan = ask_form(ask, _root(analysis), body.file)
    ask.require_answers()
    return Preview(plan())


@router.post("/questions")
def questions(analysis: Analysis, body: FormAnswers) -> Response:
    """A form that does not fit the family still gives its first questions, so that others can be chosen."""
    ask, root = Questionnaire(body.answers), _root(analysis)
    problem = answer_or_problem(lambda: ask_form(ask, root, body.file)).get("problem")
    return json_response({"fields": [field._asdict() for field in ask.fields], "problem": problem})


@router.post("/preview")
def preview(analysis: Analysis, body: FormAnswers) -> Response:
    found = _preview(analysis, body)
    edits = {name: Edit(analysis.files[name], data) for name, data in found.changes.items()}
    return json_response(
        {
            "version": analysis.version,
            "files": edits_json(analysis.files, edits),
            "remarks": found.remarks,
            "findings": [finding.to_json() for finding in found.new_findings(analysis.findings)],
            "examples": answer_or_problem(lambda: [example.text for example in found.failing_examples()]),
            "diff": answer_or_problem(lambda: found.diff.to_json()),
        }
    )


@router.post("/apply")
def apply(draft: CurrentDraft, analysis: Analysis, body: FormAnswers) -> Response:
    def changes_if_unchanged(files: Files) -> Changes:
        if body.version != analysis.version or files != analysis.files:
            raise OutOfDateError("The draft was changed meanwhile. Fill in the form again.")
        return changes

    changes = _preview(analysis, body).changes if body.version == analysis.version else {}
    draft.change(changes_if_unchanged)
    return json_response({"changed": sorted(changes)})
