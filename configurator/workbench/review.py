"""Decides whether a draft may be published."""

from configurator.errors import ConfiguratorError, OutOfDateError, errors_among
from configurator.wording import counted, series
from configurator.workbench.checking import Checked

LONGEST_SENTENCE = 300


class ExamplesFailError(ConfiguratorError):
    """The user may publish all the same, but must say so."""


def require_publishable(checked: Checked, reviewed: str, despite_examples: bool) -> None:
    """`reviewed` is the version that the user has looked at."""
    if reviewed != checked.version:
        raise OutOfDateError("The draft or the files on disk have changed since this review. Look at it again.")
    if not checked.state.edits:
        raise ConfiguratorError("The draft changes nothing, so there is nothing to publish.")
    if conflicts := checked.state.conflicts:
        raise OutOfDateError(f"Changed on disk since the draft began: {series(conflicts)}. Take that in first.")
    if errors := errors_among(checked.findings):
        raise ConfiguratorError(f"The draft has {counted(len(errors), 'error')}. Mend them first. {errors[0].message}")
    failing = sum(not example.passed for example in checked.examples.examples)
    if failing and not despite_examples:
        raise ExamplesFailError(f"The draft fails {counted(failing, 'example')}.")


def as_sentence(typed: str) -> str:
    printable = "".join(character if character.isprintable() else " " for character in typed)
    sentence = " ".join(printable.split())
    if not sentence:
        raise ConfiguratorError("Say in a sentence what this version changes. The history shows it.")
    if len(sentence) > LONGEST_SENTENCE:
        raise ConfiguratorError(f"The sentence may have {LONGEST_SENTENCE} characters.")
    return sentence
