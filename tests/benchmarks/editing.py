"""What a product manager waits for in the editor: the findings, the examples and the diff of an edit."""

import os
import tempfile
from itertools import count
from unittest.mock import patch

import synthetic
from measuring import agree, heading, in_turns, report

from configurator import Catalogue
from configurator.authoring.incremental import IncrementalChecker
from configurator.catalogue import check_files, from_files
from configurator.files.roots import SHIPPED, read_root

_LIMITS = {"ROBA-DX": ("rules/roba-dx.rules", b"range.min and"), "ROBA-ES": ("rules/roba-es.rules", b"keyed.min and")}


def measure(folder):
    heading("Editing")
    shipped = read_root(SHIPPED)
    for product in _LIMITS:
        (ours, found), (theirs, expected) = in_turns(
            _in_the_editor(folder, shipped, product), _as_commands(folder, shipped, product)
        )
        agree("editing", found, expected)
        report(f"Findings, examples and diff after an edit of {product}", ours, "`check`, `test` and `diff`", theirs)
    (many, _), (few, _) = in_turns(
        _in_the_editor(folder, synthetic.many_families(100), "ROBA-ES"), _in_the_editor(folder, shipped, "ROBA-ES")
    )
    report("The same among 100 families", many, "among 6", few)


def _edits(files, product):
    """Each raises the least bore a little more, so none has been seen before."""
    name, limit = _LIMITS[product]
    for step in count(1):
        yield files | {name: files[name].replace(limit, limit.replace(b" and", b" + %d mm and" % step), 1)}


def _in_the_editor(folder, files, product):
    live, drafts, edits = from_files(files), IncrementalChecker(), _edits(files, product)

    def preview(draft):
        findings, library = drafts.checked(draft)
        return findings, Catalogue(library).test(), live.diff(Catalogue(library))

    return _after_a_first(preview, files, edits, folder)


def _as_commands(folder, files, product):
    live, edits = from_files(files), _edits(files, product)

    def preview(draft):
        edited = from_files(draft)
        return check_files(draft), edited.test(), live.diff(edited)

    return _after_a_first(preview, files, edits, folder)


def _after_a_first(preview, files, edits, folder):
    """The unedited files come first, as when the page opens one. Neither side finds what the other has stored."""
    own_cache = patch.dict(os.environ, CONFIGURATOR_CACHE=tempfile.mkdtemp(dir=folder))
    own_cache(preview)(files)
    return own_cache(lambda: preview(next(edits)))
