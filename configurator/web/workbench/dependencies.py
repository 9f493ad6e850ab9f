"""The FastAPI dependencies that give a route the draft and its analysis."""

from typing import Annotated, cast

from fastapi import Depends, HTTPException, Request

from configurator.files.roots import Files
from configurator.wording import LONGEST_QUOTE
from configurator.workbench.analysis import DraftAnalysis
from configurator.workbench.draft import Draft


def content_of(files: Files, path: str) -> bytes:
    if path not in files:
        raise HTTPException(404, f"The draft holds no file {path[:LONGEST_QUOTE]}.")
    return files[path]


def _draft(request: Request) -> Draft:
    return cast(Draft, request.app.state.draft)


def _analysis(request: Request) -> DraftAnalysis:
    return cast(DraftAnalysis, request.app.state.analyser.current())


CurrentDraft = Annotated[Draft, Depends(_draft)]
Analysis = Annotated[DraftAnalysis, Depends(_analysis)]
