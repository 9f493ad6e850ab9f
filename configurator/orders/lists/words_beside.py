"""Finds the words beside a code that may ask for another product than the code does."""

import re
from dataclasses import replace
from functools import lru_cache

from configurator.heuristics.diameter_signs import SIGNS
from configurator.library import Library
from configurator.orders.lists.prefilter import DATE_OR_ADDRESS
from configurator.orders.lists.vocabulary import CURRENCIES, PIECES, QUANTITY, words_of
from configurator.results import Reason, Verdict
from configurator.wording import NEGATIONS, mention_of

_CHANGING = re.compile(
    r"""(?ix)\b(?: with | without | w/o? | not | never | no\ longer | \w+n['’]t | instead | except | but | replac\w*
    | cancel\w* | similar | equivalent | like | or | wrong | mit | ohne | nicht | kein\w* | \w*statt | anstelle
    | au(?:ß|ss)er | aber | jedoch | oder | ersetz\w* | ersatz | storn\w* | ähnlich | falsch\w* | avec | sans | pas
    | sauf | annul\w* | con | sin | senza | non | met | zonder | niet | не | без )(?!\w)(?!\ to\b)"""
)
_OF_THE_PRODUCT = re.compile(
    r"""(?ix)\b(?: special | custom\b | modif | stainless | plated | coated | galvani | anodi | hardened | balanced
    | painted | certif | toleran | sonder | edelstahl | rostfrei | verzinkt | vernickelt | beschichtet
    | eloxiert | gehärtet | \w*gewuchtet | lackiert | zertifi | \w*zeugnis | geändert | ausführung | inox
    | version | variant )\w*"""
)
_HARMLESS = re.compile(
    rf"""(?ix) please | pls | thanks? | and | plus | also | by | until | before | for | to | from | as | at | asap | on
    | is | are | was | were | will | would | can | could | we | i | you | it | this | that | which | again | each
    | urgent\w* | needed | required | delivery | deliver\w* | due | price | quote | order\w* | ref | pos | item | same
    | today | tomorrow | next | within | if | when | per | regards | soon | week
    | bitte | danke | vielen | und | sowie | bis | für | wie | zum | zur | zu | an | ab | am | je | à | ist | sind | wir
    | ich | sie | wieder | dringend | eilig | \w*liefer\w* | \w*bestell\w* | anbieten | \w*schicken | \w*senden
    | benötig\w* | brauch\w* | termin | preis | kw | gemäß | laut | heute | morgen | sofort | schnellst\w* | dazu
    | et | pour | merci | svp | y | para | gracias | e | grazie | en | voor | graag
    | {CURRENCIES} | {PIECES} | {QUANTITY}"""
)
_PRICE = re.compile(rf"(?i)[€$£]\s*[0-9][0-9.,]*|[0-9][0-9.,]{{0,15}}-?\s*(?:[€$£]|(?:{CURRENCIES})\b)")
_SENTENCE_END = re.compile(
    r"[.!?]\s+(?=[A-ZÄÖÜ])(?!(?:But|However|With|Aber|Jedoch|Allerdings|Mit|Ohne)\b(?!.{0,15}(?:regards|Grü)))"
)
_MEASURE = re.compile(rf"(?i)[0-9][0-9.,]{{0,9}}\s?(?:mm|inch)\b|[{SIGNS}]\s?d?[0-9]+")
_CANCELLATION = re.compile(r"(?i)\b(?:cancel\w*|storn\w*|instead|\w*statt|entf[aä]e?llt)\b")
_BEGINS_A_REQUEST = re.compile(r"(?im)^[ (]*(?:with|mit|avec)\ (?=\w)")
_DENIED = re.compile(rf"(?i)\b(?:{NEGATIONS})[ -]$")
_TERMS_OF_DELIVERY = re.compile(r"(?i)\bex[ .-]*(?:works?|stock|factory|warehouse|vat|tax|werk|lager)\b")
_TICKED = re.compile(r"(?i)\s*(?:x|y|yes|j|ja|oui|s[ií]|true|wahr|1|✓|✔)\s*")
_CLAUSE_END = re.compile(r"[,;:()\[\]|\t]|\s[-–]\s|\s\s")
_IN_A_COLUMN = re.compile(r"\s*[|;\t]|\s\s")
_LONGEST_QUOTED = 60


class WordsBeside:
    """Each public method returns the words that matter, or an empty string."""

    def __init__(self, library: Library) -> None:
        self._library = library
        entries = library.entries.values()
        self.extras = _any_of({word for entry in entries for word in entry.extras})
        """This pattern finds the things that a code may ask for by a suffix."""
        self.may_matter = re.compile(
            "|".join(each.pattern.removeprefix("(?i)") for each in (self.extras, _CANCELLATION))
            + r"|\b(?:with|mit|avec) ",
            re.IGNORECASE,
        ).search
        """This search is quick, and finds something wherever `in_remark` does."""
        self._names = _any_of({word for entry in entries for word in entry.names})

    def in_remark(self, text: str, verdict: Verdict) -> str:
        """Other columns describe the product, so only an extra that the code lacks counts, or a plain request."""
        request = _clause_from(_BEGINS_A_REQUEST.search(text)).partition("\n")[0]
        if request and not self._describes_variant(request.partition(" ")[2], verdict):
            return request
        return self._find_uncovered(self.extras, text, verdict) or self._find_uncovered(_CANCELLATION, text, verdict)

    def in_line(self, text: str, verdict: Verdict) -> str:
        patterns = (self.extras, self._names, _OF_THE_PRODUCT)
        return next(filter(None, (self._find_uncovered(pattern, text, verdict) for pattern in patterns)), "")

    def before(self, text: str) -> str:
        return _clause_from(_CHANGING.search(_SENTENCE_END.split(text)[-1]))

    def after(self, text: str, verdict: Verdict) -> str:
        """Each clause of the sentence must begin with a word that is known to be harmless."""
        sentence = _PRICE.sub(",", DATE_OR_ADDRESS.sub(",", _SENTENCE_END.split(text)[0]))
        if changing := _CHANGING.search(sentence) or _MEASURE.search(sentence):
            return _clause_from(changing)
        for at, clause in enumerate(filter(str.strip, _CLAUSE_END.split(sentence))):
            first = re.search(r"\w+", clause)
            if not first or _HARMLESS.fullmatch(first[0]) or self._describes_variant(first[0], verdict):
                continue
            could_be_of_the_code = at == 0 and not _IN_A_COLUMN.match(sentence)
            if could_be_of_the_code or not first[0].isdigit():
                return clause.strip(" .!?")
        return ""

    def on_next_line(self, line: str, is_indented: bool, verdict: Verdict) -> str:
        """Greetings are ignored, although they too may begin with `with`."""
        if is_indented:
            return self.after(f"\t{line}", verdict)
        changing = _CHANGING.match(line.lstrip(" \t-–•*(>"))
        is_greeting = re.search(r"(?i)regards|wishes|thanks|gr[uü]e?(?:ß|ss)|dank|salut", line)
        return "" if is_greeting else _clause_from(changing)

    def _find_uncovered(self, pattern: re.Pattern[str], text: str, verdict: Verdict) -> str:
        return next((word for word in _asked_for(pattern, text) if not self._describes_variant(word, verdict)), "")

    def _describes_variant(self, word: str, verdict: Verdict) -> bool:
        family = self._library.runtime(verdict.family or "").family
        texts = [family.title, verdict.code or "", *family.template.in_front]
        for name, value in verdict.values.items():
            option = family.options.get(name)
            if option and value == "yes" and _any_of(set(option.mentions)).fullmatch(word):
                return True
            if option and value == "yes":
                texts += [name.replace("_", " "), option.label]
            elif option and (choice := (option.kind.choices or {}).get(value)):
                texts += [choice.label, choice.name]
        own = {each.casefold().removesuffix("s") for text in texts for each in words_of(text)}
        words = [each.casefold().removesuffix("s") for each in words_of(word)]
        return bool(words) and own.issuperset(words)


@lru_cache(8)
def _asked_for(pattern: re.Pattern[str], text: str) -> list[str]:
    """Returns the matches that are not negated. It is cached, since each code of a line asks again."""
    text = _TERMS_OF_DELIVERY.sub("", text)
    found = (each for each in pattern.finditer(text) if not _DENIED.search(text, each.start() - 12, each.start()))
    return list(dict.fromkeys(each[0] for each in found))


def is_ticked(cell: str) -> bool:
    return _TICKED.fullmatch(cell) is not None


def _any_of(words: set[str]) -> re.Pattern[str]:
    return re.compile(f"(?i){mention_of(words)}")


def _clause_from(match: re.Match[str] | None) -> str:
    return _CLAUSE_END.split(match.string[match.start() :])[0].strip(" .!?") if match else ""


def put_on_request(verdict: Verdict, words: str) -> Verdict:
    message = f"“{words[:_LONGEST_QUOTED]}” stands beside the code, and may change what is ordered."
    reasons = (*verdict.reasons, Reason("words-beside", message, "", None, None))
    return replace(verdict, status="on_request" if verdict.status == "valid" else verdict.status, reasons=reasons)
