"""Decides whether a draft may be published."""

from configurator.errors import ConfiguratorError, OutOfDateError, errors_among
from configurator.wording import counted, series
from configurator.workbench.analysis import DraftAnalysis

LONGEST_SENTENCE = 300


class ExamplesFailError(ConfiguratorError):
    """The user may publish all the same, but must say so."""


def require_publishable(analysis: DraftAnalysis, reviewed: str, despite_examples: bool) -> None:
    """`reviewed` is the version that the user has looked at."""
    if reviewed != analysis.version:
        raise OutOfDateError("The draft or the files on disk have changed since this review. Look at it again.")
    if not analysis.state.edits:
        raise ConfiguratorError("The draft changes nothing, so there is nothing to publish.")
    if conflicts := analysis.state.conflicts:
        raise OutOfDateError(f"Changed on disk since the draft began: {series(conflicts)}. Take that in first.")
    if errors := errors_among(analysis.findings):
        raise ConfiguratorError(f"The draft has {counted(len(errors), 'error')}. Mend them first. {errors[0].message}")
    failing = sum(not example.passed for example in analysis.examples.examples)
    if failing and not despite_examples:
        raise ExamplesFailError(f"The draft fails {counted(failing, 'example')}.")


def clean_sentence(typed: str) -> str:
    printable = "".join(character if character.isprintable() else " " for character in typed)
    sentence = " ".join(printable.split())
    if not sentence:
        raise ConfiguratorError("Say in a sentence what this version changes. The history shows it.")
    if len(sentence) > LONGEST_SENTENCE:
        raise ConfiguratorError(f"The sentence may have {LONGEST_SENTENCE} characters.")
    return sentence
