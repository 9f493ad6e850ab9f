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
from configurator.tables.yaml_documents import YamlDocument, YamlEntry
from configurator.wording import LONGEST_QUOTE, did_you_mean, series

MAX_TEXT_LENGTH = 2000
PLACEHOLDERS = ("code", "verdict", "family", "job", "checks", "article")
_CODE = "maker-file"
_ALIASES = {"color": "colour", "e-mail": "email", "on_request": "on request"}
_DEFAULT_LABELS = {"valid": "Order", "on request": "Ask for a quote"}
_COLOUR = re.compile(r"#?([0-9a-f]{6}|[0-9a-f]{3})", re.IGNORECASE)
_COLOUR_AS_COMMENT = re.compile(r":\s*(#\S+)")
_CUT_BY_A_COMMENT = re.compile(r" #\S")
_MAIL = re.compile(r"[\w.+'-]+@[\w-]+(\.[\w-]+)+")
_URL = re.compile(r"https?://[\w.:\[\]-]+([/?#][^\s\x00-\x1f]*)?", re.IGNORECASE)
_PLACEHOLDER = re.compile(r"\{[^{}]*\}|[{}]")


class ParsedMaker(NamedTuple):
    maker: Maker
    findings: list[Finding]
    pictures: Pictures


class _Scalar(NamedTuple):
    content: str
    place: Place

    def mistake(self, what: str, hint: str) -> Mistake:
        return Mistake(_CODE, f"{self.content[:LONGEST_QUOTE]} is not {what}.", self.place, hint)


SettingReaders = Mapping[str, Callable[[YamlEntry], Any]]


def read_maker(files: Files) -> ParsedMaker:
    report, pictures = Report(), Pictures(files)
    maker = Maker()
    with report.collecting(Place(MAKER_FILE)):
        maker = _MakerReader(files[MAKER_FILE], pictures, report).read()
    return ParsedMaker(maker, [*report.findings, *encoding_findings(files, [MAKER_FILE])], pictures)


class _MakerReader:
    def __init__(self, data: bytes, pictures: Pictures, report: Report) -> None:
        self._document = YamlDocument(MAKER_FILE, data, "maker")
        self._pictures = pictures
        self._report = report

    def read(self) -> Maker:
        if self._document.top is None:
            return Maker()
        readers: SettingReaders = {
            "name": self._read_line,
            "logo": lambda entry: self._pictures.add(*self._read_scalar(entry)),
            "colour": self._read_colour,
            "email": self._read_mail,
            "phone": self._read_line,
            "website": lambda entry: _check_url(self._read_scalar(entry)),
            "valid": self._read_next_step,
            "on request": self._read_next_step,
        }
        said = dict(self._read_settings(self._document.top, readers, "This file holds lines such as name: and logo:."))
        for verdict, label in _DEFAULT_LABELS.items():
            if "email" in said:
                said.setdefault(verdict, NextStep(label, mail=said["email"]))
        return Maker(**{name.replace(" ", "_"): value for name, value in said.items()})

    def _read_settings(self, node: yaml.Node, readers: SettingReaders, complaint: str) -> Iterator[tuple[str, Any]]:
        seen: set[str] = set()
        for entry in self._document.mapping(node, complaint).values():
            name, place = _setting_name(entry), self._document.place(entry.key)
            with self._report.collecting(place):
                if name not in readers:
                    message = f"There is no setting {name[:LONGEST_QUOTE]} here."
                    raise Mistake(_CODE, message, place, did_you_mean(name, readers, "settings"))
                if name in seen:
                    raise Mistake("duplicate-key", f"{name} is written twice.", place, "Keep one.")
                seen.add(name)
                yield name, readers[name](entry)

    def _read_scalar(self, entry: YamlEntry) -> _Scalar:
        node = entry.value
        if not isinstance(node, yaml.ScalarNode) or not node.value.strip():
            hint = "Write it after the colon, in quotes if it holds # or a bracket. Or remove the line."
            raise Mistake(_CODE, f"{_setting_name(entry)} needs one text.", self._document.place(entry.key), hint)
        if len(node.value) > MAX_TEXT_LENGTH:
            message = f"A text may have {MAX_TEXT_LENGTH} characters."
            raise Mistake("limit", message, self._document.place(entry.key), "Shorten it.")
        return _Scalar(node.value.strip(), self._document.place(node))

    def _read_line(self, entry: YamlEntry) -> str:
        text = self._read_scalar(entry)
        if _CUT_BY_A_COMMENT.match(text.place.text, text.place.column - 1 + text.place.width):
            hint = "Put the whole text in quotes, or a space after the #."
            self._report.warn(_CODE, "What stands after # is a comment, and is not shown.", text.place, hint)
        return " ".join(text.content.split())

    def _read_colour(self, entry: YamlEntry) -> str:
        # People write a colour without quotes, which makes it a comment to YAML.
        line = self._document.place(entry.key)
        unquoted = None if entry.value.value else _COLOUR_AS_COMMENT.search(line.text)
        text = _Scalar(unquoted[1], line) if unquoted else self._read_scalar(entry)
        found = _COLOUR.fullmatch(text.content)
        if not found:
            raise text.mistake("a colour", "Give its six digits for red, green and blue, as in #1f6f54.")
        digits = found[1].lower()
        return "#" + (digits if len(digits) == len("rrggbb") else "".join(digit * 2 for digit in digits))

    def _read_mail(self, entry: YamlEntry) -> str:
        text = self._read_scalar(entry)
        address = text.content.removeprefix("mailto:")
        if not _MAIL.fullmatch(address):
            raise text.mistake("a mail address", "Give one address alone, as in sales@maker.example.")
        return address

    def _read_link(self, entry: YamlEntry) -> str:
        text = self._read_scalar(entry)
        known = [f"{{{name}}}" for name in PLACEHOLDERS]
        for blank in _PLACEHOLDER.findall(text.content):
            if blank not in known:
                raise text._replace(content=blank).mistake("filled in", f"A link may hold {series(known)}.")
        link = _check_url(text)
        if "{code}" not in link:
            hint = "Put {code} where it belongs, as in https://shop.example/cart?item={code}."
            self._report.warn(_CODE, "This link does not pass the order code on.", text.place, hint)
        return link

    def _read_next_step(self, entry: YamlEntry) -> NextStep:
        verdict = _setting_name(entry)
        readers = {"label": self._read_line, "link": self._read_link, "mail": self._read_mail}
        mistakes_before = len(self._report.findings)
        said = dict(self._read_settings(entry.value, readers, f"Under {verdict} stand a label, and a link or a mail."))
        if ("link" in said) == ("mail" in said) and len(self._report.findings) == mistakes_before:
            hint = "Give one of the two, indented below it."
            raise Mistake(_CODE, f"{verdict} needs either a link or a mail.", self._document.place(entry.key), hint)
        return NextStep(**{"label": _DEFAULT_LABELS[verdict]} | said)


def _setting_name(entry: YamlEntry) -> str:
    name: str = entry.key.value.strip().lower()
    return _ALIASES.get(name, name)


def _check_url(text: _Scalar) -> str:
    if not _URL.fullmatch(text.content):
        raise text.mistake("a web address", "Begin it with https:// and the site's name, and leave out spaces.")
    return text.content
