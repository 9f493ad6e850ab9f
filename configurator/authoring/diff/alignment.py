"""Pairs the options of two versions of a family, and decides whether their codes are spelt alike.

Options are paired by name. A renamed one is found by sequence alignment of the two code templates, with difflib. Values
are paired by their spelling. Their formulas can then be rewritten over our options, so that the engine counts both
versions together and need not list any codes.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from enum import Enum, auto
from functools import cached_property, partial
from typing import Any, NamedTuple

from configurator.engine import Overlay, RangeDomain, Unlisted, discrete_values, domain_of, domains_of
from configurator.library import FamilyRuntime
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.family import Family
from configurator.model.kinds import TRUTH
from configurator.model.options import Option
from configurator.model.rewriting import substitute
from configurator.model.rules import Rule
from configurator.model.templates import CodeField, Group, Members, TemplatePart, options_in, walk
from configurator.model.value_numbering import ValueNumbering
from configurator.model.values import ABSENT, Missing, Values, is_missing
from configurator.syntax.operators import Comparison


class _TokenRole(Enum):
    CHARACTER = auto()
    OPTION = auto()
    BRACKET = auto()


class _TemplateToken(NamedTuple):
    role: _TokenRole
    text: str


class Alignment:
    def __init__(
        self, ours: FamilyRuntime, theirs: FamilyRuntime, contents: ValueNumbering, unlisted: Unlisted = ()
    ) -> None:
        """`unlisted` adds values to the domains of our options."""
        self.ours, self.theirs = ours, theirs
        self._contents = contents
        self.partners = match_options(ours.family, theirs.family)
        """This maps their name of each paired option to our name."""
        self.options = [
            (ours.family.options[our], theirs.family.options[their]) for their, our in self.partners.items()
        ]
        """Each pair holds our version of an option, and then theirs."""
        self.only_ours = [name for name in ours.family.options if name not in self.partners.values()]
        self.only_theirs = [name for name in theirs.family.options if name not in self.partners]
        # An option that one version lacks leaves a code as it was wherever it has a value that prints as nothing.
        self._our_silent = _silent_values(ours.family, self.only_ours)
        self._their_silent = _silent_values(theirs.family, self.only_theirs)
        self.domains = domains_of(ours.family, unlisted)
        self.added_domains = {
            self._our_name(name): self._their_silent.get(name) or domain_of(theirs.family.options[name])
            for name in self.only_theirs
        }
        self._in_our_terms = dict(self._their_options_in_our_terms())
        self._renamed = {name: _without_identity_translation(formula) for name, formula in self._in_our_terms.items()}
        self._reconcile_conditional_options()
        domains = self.domains | self.added_domains
        self.overlay = Overlay(ours.engine, theirs.engine, domains, self._in_our_terms, self._our_silent, unlisted)

    def with_unlisted(self, values: Mapping[str, Sequence[Any]]) -> "Alignment":
        unlisted = tuple((name, value) for name, each in values.items() for value in each)
        return Alignment(self.ours, self.theirs, self._contents, unlisted)

    def renamed(self, theirs: ex.Expr) -> ex.Expr:
        """Rewrites a formula of theirs over our options. The result must be evaluated only on common variants."""
        return substitute(theirs, self._renamed)

    def to_their_variant(self, variant: Values) -> Values:
        terms = self._in_our_terms
        return {
            name: evaluate(terms[name], variant) if name in terms else variant[name]
            for name in self.theirs.family.options
        }

    @property
    def has_each_variant_once(self) -> bool:
        """This is false if an option that only they have multiplies our variants."""
        return len(self._their_silent) == len(self.only_theirs)

    def can_decide(self, rule: Rule) -> bool:
        """A rule of theirs cannot judge our variants if it reads an option for which we have no single value."""
        unsettled = {name for name, domain in self.added_domains.items() if len(domain) != 1}
        return self.overlay.in_our_terms(rule.fault).reads.isdisjoint(unsettled)

    @cached_property
    def is_spelt_alike(self) -> bool:
        renamed = [
            token._replace(text=self._our_name(token.text)) if token.role is _TokenRole.OPTION else token
            for token in _tokenise(self.theirs.family.template.parts, hidden=self._their_silent)
        ]
        ours = _tokenise(self.ours.family.template.parts, hidden=self._our_silent)
        their_hidden = {self._our_name(name) for name in self.theirs.family.hidden}
        return renamed == ours and their_hidden == set(self.ours.family.hidden) and self._omits_same_values()

    def _omits_same_values(self) -> bool:
        """Tells whether both versions leave the same values out of the codes of common variants."""
        blanks = [(ours, theirs) for ours, theirs in self.options if ours.nothing and theirs.nothing]
        if any(ours.offers_absence != theirs.offers_absence for ours, theirs in blanks):
            return False
        absences = [(ours, theirs) for ours, theirs in self.options if ours.may_be_absent and theirs.may_be_absent]
        if any(ours.spell(ABSENT) != theirs.spell(ABSENT) for ours, theirs in absences):
            return False
        ours_shown, theirs_shown = _standard_fields(self.ours.family), _standard_fields(self.theirs.family)
        if {self.partners.get(name) for name in theirs_shown} != ours_shown.keys():
            return False
        conditions = [(ours_shown[self.partners[name]], shown) for name, shown in theirs_shown.items()]
        return not any(self._is_shown_differently(ours, theirs) for ours, theirs in conditions)

    def _is_shown_differently(self, ours: ex.Expr, theirs: ex.Expr) -> bool:
        differs = ex.negation(ex.Compare(TRUTH, Comparison.EQUAL, ours, self.overlay.in_our_terms(theirs)))
        return self.overlay.common_where(differs).is_possible({})

    def _our_name(self, their_name: str) -> str:
        """An option that we lack gets a name that none of ours can have."""
        return self.partners.get(their_name, f"+{their_name}")

    def _their_options_in_our_terms(self) -> Iterator[tuple[str, ex.Expr]]:
        """Yields a formula over our options for each of theirs, unless it is the same in both versions."""
        for name, theirs in self.theirs.family.options.items():
            if name not in self.partners:
                yield name, ex.Variable(theirs.kind, self._our_name(name))
                continue
            ours = self.ours.family.options[self.partners[name]]
            value, translate = ex.Variable(ours.kind, ours.name), spelt_alike(ours, theirs)
            if isinstance(self.domains[ours.name], RangeDomain) or ours.form == "measure":
                if not _is_written_alike(ours, theirs):
                    yield name, ex.Call(theirs.kind, translate, (value,))
                elif name != ours.name:
                    yield name, value
                continue
            translations = {each: translate(each) for each in self.domains[ours.name]}
            if name != ours.name or any(each != other for each, other in translations.items()):
                yield name, ex.Translated(theirs.kind, value, translations)

    def _reconcile_conditional_options(self) -> None:
        """A code shows nothing both for a no and for an option that does not apply, so each may map to the other."""
        our_conditions = {each.option.name: each.applies for each in self.ours.family.dependents}
        their_conditions = {each.option.name: each.applies for each in self.theirs.family.dependents}
        # Each option comes after those that its condition reads.
        independent = [name for name in self.partners if name not in their_conditions]
        for name in [*independent, *their_conditions]:
            option = self.theirs.family.options[name]
            unspoken = self.theirs.family.template.unspoken_value(option)
            ours, theirs = our_conditions.get(self._our_name(name)), their_conditions.get(name)
            if name not in self.partners or unspoken is ABSENT or self._is_same_condition(ours, theirs):
                continue
            value = self._in_our_terms.get(name) or ex.Variable(option.kind, name)
            value = ex.IfAbsent(option.kind, value, unspoken)
            if theirs:
                applies = ex.Applies(TRUTH, substitute(theirs, self._in_our_terms))
                is_written = ex.negation(ex.OneOf(TRUTH, value, frozenset([unspoken])))
                value = ex.If(option.kind, ex.any_of(applies, is_written), value, ex.Constant(option.kind, ABSENT))
            self._in_our_terms[name] = self._renamed[name] = value

    def _is_same_condition(self, ours: ex.Expr | None, theirs: ex.Expr | None) -> bool:
        if ours is None or theirs is None:
            return ours is theirs
        return self._contents.of(ours) == self._contents.of(self.renamed(theirs))


def _without_identity_translation(option: ex.Expr) -> ex.Expr:
    """Drops a translation that only marks the values they lack, since no common variant has those."""
    if not isinstance(option, ex.Translated):
        return option
    is_idle = all(is_missing(other) or value == other for value, other in option.translations.items())
    return option.source if is_idle else option


def _is_written_alike(ours: Option, theirs: Option) -> bool:
    """Tells whether every number has the same text in both versions."""
    return theirs.kind.sort == "number" and (ours.notation, ours.spellings) == (theirs.notation, theirs.spellings)


def spelt_alike(ours: Option, theirs: Option) -> Callable[[Any], Any]:
    """Gives the function that maps a value of ours to the value of theirs that is spelt alike."""
    listed = [] if theirs.is_vast else theirs.choices
    return partial(_translate, ours=ours, theirs=theirs, by_spelling={theirs.spell(value): value for value in listed})


def _translate(value: Any, ours: Option, theirs: Option, by_spelling: dict[str, Any]) -> Any:
    if is_missing(value):
        return value
    text = ours.spell(value)
    if theirs.free_text and text:
        return text
    if text in by_spelling:
        return by_spelling[text]
    amount = theirs.notation.read(text.casefold()) if theirs.kind.sort == "number" and not theirs.spellings else None
    if amount is not None and theirs.spell(amount) == text:
        return amount
    return Missing(unset=True, typed=text or "nothing")


def _standard_fields(family: Family) -> dict[str, ex.Expr]:
    """Maps each listed option that has a standard to the condition under which its value is printed."""
    fields = [part for part in walk(family.template.parts) if isinstance(part, CodeField)]
    return {field.option.name: field.shown for field in fields if field.has_standard and field.shown}


def _silent_values(family: Family, names: list[str]) -> dict[str, list[Any]]:
    """Maps each of these options to its values that leave no trace in the code, if it has any."""
    found = {}
    for name in names:
        option = family.options[name]
        if values := [
            value for value in discrete_values(domain_of(option)) if family.template.is_silent(option, value)
        ]:
            found[name] = values
    return found


def match_options(ours: Family, theirs: Family) -> dict[str, str]:
    """Maps their option names to ours: by name or, for a renamed option, by its place in the code."""
    found = {name: name for name in theirs.options if name in ours.options}

    def without_unknown_names(tokens: list[_TemplateToken]) -> list[_TemplateToken]:
        nameless = _TemplateToken(_TokenRole.OPTION, "")
        return [nameless if each.role is _TokenRole.OPTION and each.text not in found else each for each in tokens]

    our_tokens, their_tokens = _tokenise(ours.template.parts), _tokenise(theirs.template.parts)
    matcher = SequenceMatcher(None, without_unknown_names(our_tokens), without_unknown_names(their_tokens), False)
    for our_start, their_start, size in matcher.get_matching_blocks():
        for offset in range(size):
            our, their = our_tokens[our_start + offset], their_tokens[their_start + offset]
            if our.role is _TokenRole.OPTION and our.text not in found.values():
                found.setdefault(their.text, our.text)
    return found


def _tokenise(parts: Sequence[TemplatePart], hidden: Collection[str] = ()) -> list[_TemplateToken]:
    """Splits a code template into characters and options, without the parts that hold only `hidden` options."""
    tokens = []
    for part in parts:
        options = options_in(part)
        if isinstance(part, str):
            tokens += _characters(part)
        elif all(option.name in hidden for option in options):
            continue
        elif isinstance(part, CodeField):
            tokens.append(_TemplateToken(_TokenRole.OPTION, part.option.name))
        elif isinstance(part, Group):
            tokens += _bracketed(_tokenise(part.parts, hidden), part.flag)
        else:
            tokens += _tokenise_members(part, hidden)
    return tokens


def _tokenise_members(part: Members, hidden: Collection[str]) -> list[_TemplateToken]:
    members = [member for member in part.members if member.option.name not in hidden]
    tokens = [token for member in members for token in _bracketed(_characters(member.spelling), member.option)]
    return [_TemplateToken(_TokenRole.BRACKET, part.separator), *tokens] if part.separator else tokens


def _characters(text: str) -> list[_TemplateToken]:
    return [_TemplateToken(_TokenRole.CHARACTER, character) for character in text]


def _bracketed(tokens: list[_TemplateToken], flag: Option | None) -> list[_TemplateToken]:
    condition = [_TemplateToken(_TokenRole.OPTION, flag.name)] if flag else []
    return [_TemplateToken(_TokenRole.BRACKET, "["), *tokens, *condition, _TemplateToken(_TokenRole.BRACKET, "]")]
