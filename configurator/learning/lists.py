"""Takes an article list through all steps of learning."""

from typing import IO

from configurator.files.roots import Files
from configurator.learning.hints import LearnHints
from configurator.learning.report import Learnt


def learn_list(
    file: IO[bytes], file_name: str, name: str, hints: LearnHints, others: Files
) -> tuple[Learnt, dict[str, bytes]]:
    """Returns the report and the new files. `others` are the files of the root that these will join."""
    raise NotImplementedError
