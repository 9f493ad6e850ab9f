"""Compares each family of two roots, by calling one sibling module for each thing that a customer sees."""

from itertools import chain

from configurator.authoring.diff.alignment import Alignment
from configurator.authoring.diff.articles import NumberChanges
from configurator.authoring.diff.cell_spellings import SpellingBlindNumbering
from configurator.authoring.diff.codes import code_changes
from configurator.authoring.diff.data_sheets import figure_changes, part_changes
from configurator.authoring.diff.meanings import meaning_changes
from configurator.authoring.diff.rules import rule_changes, uncounted_changes
from configurator.authoring.diff.settings import setting_changes, successor_changes, wish_rule_changes
from configurator.authoring.diff.sizing import sizing_changes
from configurator.authoring.diff.spellings import lost_spellings
from configurator.authoring.diff.synonyms import Synonyms
from configurator.authoring.diff.tables import WordPairs, table_changes
from configurator.authoring.diff.text_figures import text_figure_changes
from configurator.authoring.diff.unlisted import unlisted_refusals, unlisted_respellings
from configurator.authoring.diff.versions import Versions
from configurator.authoring.diff.wording import wording_changes
from configurator.errors import UncountableError
from configurator.library import FamilyRuntime, Library
from configurator.results import FamilyDiff


def diff_families(old: Library, new: Library) -> dict[str, FamilyDiff]:
    return {name: diff_family(name, old, new) for name in sorted({*old.entries, *new.entries})}


def diff_family(name: str, old: Library, new: Library) -> FamilyDiff:
    if name not in old.entries or name not in new.entries:
        count = (new if name in new.entries else old).runtime(name).engine.valid().count_if_quick({})
        if name in new.entries:
            return FamilyDiff(added=count or 0, declarations=("family added",), is_counted=count is not None)
        return FamilyDiff(removed=count or 0, declarations=("family removed",), is_counted=count is not None)
    if old.entries[name].fingerprint == new.entries[name].fingerprint:
        return FamilyDiff()
    return diff_versions(old.runtime(name), new.runtime(name), Synonyms(old, new))


def diff_versions(old: FamilyRuntime, new: FamilyRuntime, synonyms: WordPairs = ()) -> FamilyDiff:
    contents = SpellingBlindNumbering()
    forward, backward = Versions(old, new, contents, synonyms), Versions(new, old, contents, synonyms)
    numbers = NumberChanges(forward.listed)
    found = _changes_of_codes(forward.listed, backward.listed, numbers.change_codes(forward.listed, backward.listed))
    is_respelt = bool(found.declarations or (found.differences and found.is_counted))
    removed = [f"option {name} removed" for name in forward.listed.only_ours]
    added = [f"option {name} added" for name in forward.listed.only_theirs]
    found.declarations = (*removed, *added, *found.declarations)
    found.tables = tuple(table_changes(old.family, new.family, synonyms))
    reported = {change.rule for change in found.changes}
    in_texts = text_figure_changes(forward, reported)
    differences = [
        *found.differences,
        *numbers.differences(),
        *meaning_changes(forward),
        *unlisted_refusals(forward, reported, ours_is_old=True),
        *unlisted_refusals(backward, reported, ours_is_old=False),
        *([] if is_respelt else unlisted_respellings(forward)),
        *lost_spellings(forward, ours_is_old=True),
        *lost_spellings(backward, ours_is_old=False),
        *figure_changes(forward),
        *part_changes(forward),
        *sizing_changes(forward),
        *chain.from_iterable(in_texts.values()),
        *setting_changes(forward),
        *wish_rule_changes(forward),
        *successor_changes(forward),
    ]
    # The sides of a `for each` block may give the same line, which is shown once.
    found.differences = tuple(dict.fromkeys(differences))
    found.wording = tuple(dict.fromkeys([*wording_changes(forward, not found.changed, in_texts), *numbers.wording()]))
    return found


def _changes_of_codes(forward: Alignment, backward: Alignment, is_renumbered: bool) -> FamilyDiff:
    try:
        found = code_changes(forward, backward, is_renumbered)
        if found.added or found.removed or found.on_request_added or found.on_request_removed:
            found.changes = (*rule_changes(forward, ours_is_old=True), *rule_changes(backward, ours_is_old=False))
        return found
    except UncountableError:
        # Only the rules can be compared without a count, so all else about the codes must be as it was.
        if not (forward.is_spelt_alike and backward.is_spelt_alike) or forward.only_ours or forward.only_theirs:
            raise
    examples = (*uncounted_changes(forward, ours_is_old=True), *uncounted_changes(backward, ours_is_old=False))
    return FamilyDiff(differences=examples, is_counted=not examples, exact=not examples)
