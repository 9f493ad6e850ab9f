"""Reads maker.yaml: the maker's name, logo, colour and contact, and the next step for a finished code."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import yaml

from configurator.compiler.loading.pictures import Pictures
from configurator.compiler.loading.sources import encoding_findings
from configurator.compiler.report import Report
from configurator.errors import Finding, Mistake, Place
from configurator.files.roots import MAKER_FILE, Files
from configurator.results import Maker, NextStep
from configurator.tables.yaml_documents import Entry, YamlDocument
from configurator.wording import LONGEST_QUOTE, did_you_mean, series

LONGEST_TEXT = 2000
BLANKS = ("code", "verdict", "family", "job", "checks")
_CODE = "maker-file"
_OTHER_SPELLINGS = {"color": "colour", "e-mail": "email", "on_request": "on request"}
_LABELS = {"valid": "Order", "on request": "Ask for a quote"}
_COLOUR = re.compile(r"#?([0-9a-f]{6}|[0-9a-f]{3})", re.IGNORECASE)
_COLOUR_AS_COMMENT = re.compile(r":\s*(#\S+)")
_CUT_BY_A_COMMENT = re.compile(r" #\S")
_MAIL = re.compile(r"[\w.+'-]+@[\w-]+(\.[\w-]+)+")
_WEB_ADDRESS = re.compile(r"https?://[\w.:\[\]-]+([/?#][^\s\x00-\x1f]*)?", re.IGNORECASE)
_BLANK = re.compile(r"\{[^{}]*\}|[{}]")


class ReadMaker(NamedTuple):
    maker: Maker
    findings: list[Finding]
    pictures: Pictures


class _Text(NamedTuple):
    content: str
    place: Place

    def refused(self, what: str, hint: str) -> Mistake:
        return Mistake(_CODE, f"{self.content[:LONGEST_QUOTE]} is not {what}.", self.place, hint)


Readers = Mapping[str, Callable[[Entry], Any]]


def read_maker(files: Files) -> ReadMaker:
    report, pictures = Report(), Pictures(files)
    maker = Maker()
    with report.collecting(Place(MAKER_FILE)):
        maker = _MakerFile(files[MAKER_FILE], pictures, report).maker()
    return ReadMaker(maker, [*report.findings, *encoding_findings(files, [MAKER_FILE])], pictures)


class _MakerFile:
    def __init__(self, data: bytes, pictures: Pictures, report: Report) -> None:
        self._document = YamlDocument(MAKER_FILE, data, "maker")
        self._pictures = pictures
        self._report = report

    def maker(self) -> Maker:
        if self._document.top is None:
            return Maker()
        readers: Readers = {
            "name": self._words,
            "logo": lambda entry: self._pictures.name_of(*self._text(entry)),
            "colour": self._colour,
            "email": self._mail_address,
            "phone": self._words,
            "website": lambda entry: _web_address(self._text(entry)),
            "valid": self._step,
            "on request": self._step,
        }
        said = dict(self._read(self._document.top, readers, "This file holds lines such as name: and logo:."))
        for verdict, label in _LABELS.items():
            if "email" in said:
                said.setdefault(verdict, NextStep(label, mail=said["email"]))
        return Maker(**{name.replace(" ", "_"): value for name, value in said.items()})

    def _read(self, node: yaml.Node, readers: Readers, complaint: str) -> Iterator[tuple[str, Any]]:
        seen: set[str] = set()
        for entry in self._document.mapping(node, complaint).values():
            name, place = _name_of(entry), self._document.place(entry.key)
            with self._report.collecting(place):
                if name not in readers:
                    message = f"There is no setting {name[:LONGEST_QUOTE]} here."
                    raise Mistake(_CODE, message, place, did_you_mean(name, readers, "settings"))
                if name in seen:
                    raise Mistake("duplicate-key", f"{name} is written twice.", place, "Keep one.")
                seen.add(name)
                yield name, readers[name](entry)

    def _text(self, entry: Entry) -> _Text:
        node = entry.value
        if not isinstance(node, yaml.ScalarNode) or not node.value.strip():
            hint = "Write it after the colon, in quotes if it holds # or a bracket. Or remove the line."
            raise Mistake(_CODE, f"{_name_of(entry)} needs one text.", self._document.place(entry.key), hint)
        if len(node.value) > LONGEST_TEXT:
            message = f"A text may have {LONGEST_TEXT} characters."
            raise Mistake("limit", message, self._document.place(entry.key), "Shorten it.")
        return _Text(node.value.strip(), self._document.place(node))

    def _words(self, entry: Entry) -> str:
        text = self._text(entry)
        if _CUT_BY_A_COMMENT.match(text.place.text, text.place.column - 1 + text.place.width):
            hint = "Put the whole text in quotes, or a space after the #."
            self._report.warn(_CODE, "What stands after # is a comment, and is not shown.", text.place, hint)
        return " ".join(text.content.split())

    def _colour(self, entry: Entry) -> str:
        # People write a colour without quotes, which makes it a comment to YAML.
        line = self._document.place(entry.key)
        unquoted = None if entry.value.value else _COLOUR_AS_COMMENT.search(line.text)
        text = _Text(unquoted[1], line) if unquoted else self._text(entry)
        found = _COLOUR.fullmatch(text.content)
        if not found:
            raise text.refused("a colour", "Give its six digits for red, green and blue, as in #1f6f54.")
        digits = found[1].lower()
        return "#" + (digits if len(digits) == len("rrggbb") else "".join(digit * 2 for digit in digits))

    def _mail_address(self, entry: Entry) -> str:
        text = self._text(entry)
        address = text.content.removeprefix("mailto:")
        if not _MAIL.fullmatch(address):
            raise text.refused("a mail address", "Give one address alone, as in sales@maker.example.")
        return address

    def _link(self, entry: Entry) -> str:
        text = self._text(entry)
        known = [f"{{{name}}}" for name in BLANKS]
        for blank in _BLANK.findall(text.content):
            if blank not in known:
                raise text._replace(content=blank).refused("filled in", f"A link may hold {series(known)}.")
        link = _web_address(text)
        if "{code}" not in link:
            hint = "Put {code} where it belongs, as in https://shop.example/cart?item={code}."
            self._report.warn(_CODE, "This link does not pass the order code on.", text.place, hint)
        return link

    def _step(self, entry: Entry) -> NextStep:
        verdict = _name_of(entry)
        readers = {"label": self._words, "link": self._link, "mail": self._mail_address}
        mistakes_before = len(self._report.findings)
        said = dict(self._read(entry.value, readers, f"Under {verdict} stand a label, and a link or a mail."))
        if ("link" in said) == ("mail" in said) and len(self._report.findings) == mistakes_before:
            hint = "Give one of the two, indented below it."
            raise Mistake(_CODE, f"{verdict} needs either a link or a mail.", self._document.place(entry.key), hint)
        return NextStep(**{"label": _LABELS[verdict]} | said)


def _name_of(entry: Entry) -> str:
    name: str = entry.key.value.strip().lower()
    return _OTHER_SPELLINGS.get(name, name)


def _web_address(text: _Text) -> str:
    if not _WEB_ADDRESS.fullmatch(text.content):
        raise text.refused("a web address", "Begin it with https:// and the site's name, and leave out spaces.")
    return text.content
