"""Gives the verdict without the full reader where that is sure to be the same, as for most codes of a long list."""

from configurator.codes.normalise import normalise
from configurator.codes.text_matchers import shape_of
from configurator.library import FamilyRuntime, Library
from configurator.results import Verdict


def quick_verdict(library: Library, text: str) -> Verdict | None:
    if not 0 < len(text) <= library.longest_text:
        return None
    return _match_canonical(library, text) or _match_by_shape(library, text)


def _match_canonical(library: Library, text: str) -> Verdict | None:
    """For a text that is spelt exactly as one family prints it, and that no other can read so."""
    lower_case = text.lower()
    only = None
    for landmark, family in library.landmarks:
        if landmark in lower_case:
            if only:
                return _match_among_families(library.concerned(lower_case), text)
            only = family
    return library.runtime(only).canonical_verdict(text) if only else None


def _match_among_families(families: list[FamilyRuntime], text: str) -> Verdict | None:
    verdicts = [verdict for runtime in families if (verdict := runtime.canonical_verdict(text))]
    if len(verdicts) != 1 or any(runtime.canonical is None and runtime.printed_as(text) for runtime in families):
        return None
    return verdicts[0]


def _match_by_shape(library: Library, typed: str) -> Verdict | None:
    """For a text that differs only in its digits from one that was read, and can be split in no other way."""
    text = normalise(typed)
    shape = shape_of(text)
    families = library.concerned(text)
    for runtime in families:
        verdict = runtime.verdict_by_shape(text, shape)
        # A code on request must be read back, to see that it means nothing else.
        if verdict and verdict.status != "on_request" and _count_splits(families, shape) == 1:
            verdict.input = typed
            return verdict
    return None


def _count_splits(families: list[FamilyRuntime], shape: str) -> int:
    return sum([runtime.reader.shapes.count_splits(shape) for runtime in families])
