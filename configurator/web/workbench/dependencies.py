"""What the workbench's routes are given."""

from typing import Annotated

from fastapi import Depends, HTTPException, Request
from pydantic import BaseModel, ConfigDict

from configurator.files.roots import Files
from configurator.wording import LONGEST_QUOTE
from configurator.workbench.analysis import DraftAnalysis
from configurator.workbench.draft import Draft


class StrictBody(BaseModel):
    model_config = ConfigDict(extra="forbid")


def require_editing(request: Request) -> None:
    if not request.app.state.settings.edit:
        raise HTTPException(403, "Editing is off. Start the server with: configurator serve --edit")


def content_of(files: Files, path: str) -> bytes:
    if path not in files:
        raise HTTPException(404, f"The draft holds no file {path[:LONGEST_QUOTE]}.")
    return files[path]


def _draft(request: Request) -> Draft:
    draft: Draft = request.app.state.draft
    return draft


def _checked(request: Request) -> DraftAnalysis:
    analysis: DraftAnalysis = request.app.state.analyser.current()
    return analysis


CurrentDraft = Annotated[Draft, Depends(_draft)]
Analysis = Annotated[DraftAnalysis, Depends(_checked)]
