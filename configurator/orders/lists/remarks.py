"""Decides whether the words beside a code leave its order plainly valid. Cells and mails go through the same test.

A remark passes only if each of its words is known to be harmless, or describes the very variant that the code names.
A description or a signature cannot be held to that, so it is only searched for a plain request.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from configurator.files.sheets.cells import TRUNCATION_MARK, cell_details
from configurator.heuristics.diameter_signs import SIGNS
from configurator.judge import reason_for
from configurator.library import Library
from configurator.model.evaluate import evaluate
from configurator.model.rules import Rule
from configurator.model.values import is_missing
from configurator.orders.lists import harmless
from configurator.orders.lists.quantities import NOT_STATED, OrderQuantity
from configurator.orders.lists.vocabulary import words_of
from configurator.orders.number_readings import OTHER_NUMBER
from configurator.orders.verdicts import read_and_judge
from configurator.orders.wishes import Wishes, rules_about
from configurator.results import ORDERABLE, Reason, Verdict
from configurator.tables.headings import column_name
from configurator.wording import NEGATIONS, mention_of

WORDS_BESIDE = "words-beside"
WITHDRAWN = ("struck-out", "quoted", "cut-line", "cancelled")
"""An order with a reason of these rules may not be meant at all, so it is left out of every sum."""
CUT_LINE = "The line is too long, and its end was not read."
_FREE_NUMBER = re.compile(r"(?<![^\W\d])(?<![0-9/.,-])\d{1,7}(?![0-9/-])|(?<!\w)[x×]\s?[0-9]")
_WORD = re.compile(rf"(?<![\w-])[^\W\d_]{{3}}|[\u2190-\U0001ffff]|[{SIGNS}]|[0-9] ?mm\b")
_YES = re.compile(r"(?i)\s*(?:x|y|yes|j|ja|oui|s[ií]|true|wahr|✓|✔)\s*")
_NO = re.compile(r"(?i)\s*(?:n|no|non|nein|false|falsch)\s*")
_CANCELLATIONS = "cancel|storn|annul|delete|gelöscht|gestrichen|entf[aä]e?llt"
_REQUEST = (
    r"(?:^|(?<=\n))[ (]*(?:with|mit|avec) (?P<wish>\w[^,;()\n]*)"
    rf"|\b(?:{_CANCELLATIONS}|instead|\w*statt\b|changed|geändert|special|sonder"
    r"|stainless|edelstahl|rostfrei|inox)\w*"
)
_DENIAL = rf"\b(?:{NEGATIONS})[ -]"
_LONGEST_QUOTED = 80
_CLOSING_SIGNS = '"”“»\t'


def has_free_number(text: str) -> bool:
    """Tells whether the text has a number that is no date, price or reference, and so could be a quantity."""
    return _FREE_NUMBER.search(text) is not None and _FREE_NUMBER.search(harmless.FIGURES.sub(" ", text)) is not None


def has_words(text: str) -> bool:
    """Tells a remark from a figure or a label such as `X1`."""
    return _WORD.search(text) is not None


def is_answer(cell: str) -> bool:
    return bool(_YES.fullmatch(cell) or _NO.fullmatch(cell))


def is_yes(cell: str) -> bool:
    return cell == "1" or _YES.fullmatch(cell) is not None


class Remarks:
    def __init__(self, library: Library) -> None:
        self._library = library
        entries = library.entries.values()
        extras = mention_of({word for entry in entries for word in entry.extras})
        self.extras = re.compile(extras, re.IGNORECASE)
        """This pattern finds the things that a code may ask for by a suffix."""
        self.names = _any_of({word for entry in entries for word in entry.names})
        """This pattern finds the names of the products and their makers."""
        self._denied_extras = re.compile(rf"(?i){_DENIAL}({extras})|({extras}) ?[:=] ?(?:{NEGATIONS})\b")
        self._requests = re.compile(f"{_REQUEST}|{extras}", re.IGNORECASE)
        self.may_request = self._requests.search
        """This search finds something wherever `asks_for_more` is true."""
        self._own_texts = lru_cache(1)(self._find_own_texts)

    def is_doubtful(self, text: str, verdict: Verdict) -> bool:
        words = harmless.doubtful_words(self._without_denials(text, verdict))
        return not all(self._describes(word, verdict) for word in words) or self.asks_for_more(text, verdict)

    def asks_for_more(self, text: str, verdict: Verdict) -> bool:
        """Looks for a suffix that is lacking or refused, a wish that begins with `with`, or a word like `cancelled`."""
        # A replacement may break a rule that the code itself keeps.
        if (self._unmet_wishes if verdict.status == "valid" else self._rules_about)(text, verdict):
            return True
        if any(self._denies(each, verdict) for each in self._denied_extras.finditer(text)):
            return True
        text = re.sub(rf"(?i)\b{harmless.TRADE_TERMS}\b", "", self._without_denials(text, verdict))
        return not all(self._describes(each["wish"] or each[0], verdict) for each in self._requests.finditer(text))

    def _unmet_wishes(self, text: str, verdict: Verdict) -> list[Reason]:
        """Gives the reasons of the rules that the text calls up and that the code breaks."""
        rules = self._rules_about(text, verdict)
        values = read_and_judge(self._library, verdict.input).values if rules else {}
        return [reason_for(rule, values) for rule in Wishes({}, rules).broken_rules(values)] if values else []

    def _rules_about(self, text: str, verdict: Verdict) -> tuple[Rule, ...]:
        return rules_about(self._library.runtime(verdict.family or "").family, text)

    def with_remark(self, verdict: Verdict, text: str, where: str = "beside the code") -> Verdict:
        """The suggestions are withdrawn, since they were made without the remark."""
        message = f"“{quote(text)}” stands {where}, and may change what is ordered."
        verdict = put_on_request(verdict, WORDS_BESIDE, message)
        reasons = dict.fromkeys([*verdict.reasons, *self._unmet_wishes(text, verdict)])
        verdict = replace(verdict, reasons=tuple(reasons), suggestions=(), changes=())
        is_cancelled = re.search(rf"(?i)\b(?:{_CANCELLATIONS})", text)
        return put_on_request(verdict, "cancelled", "The order may have been cancelled.") if is_cancelled else verdict

    def if_text_is_open_ended(self, verdict: Verdict, line: str) -> Verdict | None:
        """In running text, nothing may say where a free text at the end of a code stops and the sentence goes on."""
        options = self._library.runtime(verdict.family or "").family.options
        after = line.partition(verdict.input)[2][:1]
        for name, text in verdict.values.items():
            limits = options[name].free_text
            if not limits or not (verdict.code or "").endswith(text) or after in tuple(_CLOSING_SIGNS):
                continue
            if " " in verdict.input[-len(text) - 1 :] or (after.strip() and after in limits.characters):
                message = f"{options[name].label} is read as “{text}”, but nothing marks where it ends."
                return put_on_request(verdict, "open-text", message)
        return None

    def repeats_the_variant(self, heading: str, cell: str, verdict: Verdict) -> bool:
        """Tells whether a cell is exactly one of the variant's values or texts, as in a maker's own list."""
        if not verdict.family or verdict.status not in ORDERABLE:
            return False
        own, text = self._own_texts(verdict.input), _as_answer(" ".join(cell.split()))
        if column_name(heading) in own:
            return text in own[column_name(heading)]
        return has_words(cell) and not is_answer(cell) and any(text in texts for texts in own.values())

    def _find_own_texts(self, code: str) -> dict[str, set[str]]:
        """Maps the label of each option and of each fact that is a text to what a cell may say for it."""
        judged = read_and_judge(self._library, code)
        texts: dict[str, set[str]] = defaultdict(set)
        if judged.runtime is None:
            return texts
        family, values = judged.runtime.family, judged.values
        for name, spelt in judged.verdict.values.items():
            option = family.options[name]
            texts[column_name(option.label)] |= {_as_answer(spelt), _as_answer(option.kind.show(values[name]))}
        for fact in (each for each in family.facts.values() if each.value.kind.sort == "text"):
            formula = family.exact_figure(fact.name)
            if formula.reads <= values.keys() and not is_missing(figure := evaluate(formula, values)):
                texts[column_name(fact.label)].add(_as_answer(fact.value.kind.show(figure)))
        return texts

    def names_a_grade(self, heading: str, cell: str) -> bool:
        """Tells whether a number ends a name that the heading begins. A 0 or a 1 is then no answer."""
        return cell.isdigit() and re.search(f"(?i)(?:{self.extras.pattern})$", f"{heading} {cell}") is not None

    def _without_denials(self, text: str, verdict: Verdict) -> str:
        """`no keyway` is harmless beside a code that has none."""
        return self._denied_extras.sub(lambda found: found[0] if self._denies(found, verdict) else "", text)

    def _denies(self, denial: re.Match[str], verdict: Verdict) -> bool:
        return self._describes(denial[1] or denial[2], verdict)

    def _describes(self, word: str, verdict: Verdict) -> bool:
        family = self._library.runtime(verdict.family or "").family
        texts = [family.title, verdict.code or "", *family.template.in_front]
        texts += [note.message for note in verdict.notes if note.rule == OTHER_NUMBER]
        for name, value in verdict.values.items():
            option = family.options.get(name)
            if option and value == "yes" and _any_of(set(option.mentions)).fullmatch(word):
                return True
            if option and value == "yes":
                texts += [name.replace("_", " "), option.label]
            elif option and value != "no" and (choice := (option.kind.choices or {}).get(value)):
                texts += [choice.label, choice.name]
        own = {
            each.casefold().removesuffix("s") for each in words_of(" ".join(texts)) if not re.match(_DENIAL, f"{each} ")
        }
        words = [each.casefold().removesuffix("s") for each in words_of(word)]
        return bool(words) and own.issuperset(words) and not re.search("[0-9]", word)


def _as_answer(text: str) -> str:
    if is_answer(text):
        return "yes" if is_yes(text) else "no"
    return text.casefold()


def _any_of(words: set[str]) -> re.Pattern[str]:
    return re.compile(f"(?i){mention_of(words)}")


def quote(text: str) -> str:
    text = " ".join(text.split()).strip(" ,;:.()") or text.strip()
    return text if len(text) <= _LONGEST_QUOTED else f"{text[:_LONGEST_QUOTED]} …"


def if_struck_or_cut(verdict: Verdict, cells: list[str], vital: Iterable[str]) -> Verdict | None:
    """An order is withdrawn if one of the `vital` cells is struck out whole. Other struck text is a remark."""
    if cells and cells[-1].endswith(TRUNCATION_MARK):
        return put_on_request(verdict, "cut-line", CUT_LINE)
    struck = " ".join(cell_details(cell).struck for cell in cells).strip()
    is_withdrawn = struck and any(cell and cell_details(cell).struck in (cell, verdict.input) for cell in vital)
    rule = "struck-out" if is_withdrawn else "struck-text"
    return put_on_request(verdict, rule, f"“{quote(struck)}” is struck out.") if struck else None


def hidden_quantity(verdict: Verdict, beside: Iterable[str]) -> OrderQuantity:
    """An order without a quantity does not count once while a number or a remark beside it is not understood."""
    advice = "Write it as in 4x, or say with --quantity where it is. --quantity none counts each order once."
    if verdict.status not in ORDERABLE:
        return NOT_STATED
    if number := next(filter(has_free_number, beside), None):
        return OrderQuantity(doubt=f"“{quote(number)}” may give the quantity. {advice}")
    is_remarked = any(reason.rule == WORDS_BESIDE for reason in verdict.reasons)
    return OrderQuantity(doubt=f"The remark may give the quantity. {advice}") if is_remarked else NOT_STATED


def put_on_request(verdict: Verdict, rule: str, message: str) -> Verdict:
    reasons = (*verdict.reasons, Reason(rule, message, "", None, None))
    return replace(verdict, status="on_request" if verdict.status == "valid" else verdict.status, reasons=reasons)
