"""Where every question about a family's whole range starts."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import lru_cache
from math import prod

from configurator.engine.causes import Causes
from configurator.engine.conditions import Condition, Wanted, keeping
from configurator.engine.domains import Domains, Unlisted, domain_of, domains_of, unlisted_among
from configurator.engine.listings import Listing, SearchListing, TreeListing
from configurator.engine.ratings import Rating, as_condition, tabulated
from configurator.engine.relations import Labelled, compact, height
from configurator.engine.solved_rules import SolvedRules
from configurator.engine.twins import Twins
from configurator.engine.variants import Variants
from configurator.errors import TooEntangledError
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.kinds import TRUTH
from configurator.model.rules import Rule
from configurator.model.values import Values
from configurator.syntax.operators import Comparison

_TREES_KEPT = 16


class Engine:
    """Questions raise `TooEntangledError` where the rules cannot be solved as a whole."""

    def __init__(self, family: Family, fingerprint: str | None) -> None:
        """Without a `fingerprint` of the files, nothing is kept between runs."""
        self.solved_rules = SolvedRules(family, fingerprint)
        self._family = family
        self._has_on_request = any(rule.effect == "on_request" for rule in family.rules)
        self._kept = lru_cache(_TREES_KEPT)(self._variants_or_culprits)

    def valid(self) -> Variants:
        return self._variants(False, ())

    def orderable(self, choices: Values | None = None) -> Variants:
        """Those that are valid or on request. Their domains hold the chosen values, listed or not."""
        if not self._has_on_request:
            return self.valid()
        return self._variants(True, unlisted_among(choices or {}, self._family))

    def meeting(self, rules: Sequence[Rule], conditions: Sequence[Condition], unlisted: Unlisted = ()) -> Variants:
        """The combinations that keep just these rules and meet these conditions."""
        domains = domains_of(self._family, unlisted)
        tables = self.solved_rules.of_rules(rules, unlisted)
        tables += [table for condition in conditions for table in self.solved_rules.of(condition, domains)]
        return Variants(self._family.id, domains, tables)

    def with_conditions(self, conditions: Mapping[str, Expr]) -> Variants:
        """The variants that can be ordered, each with the truth of these conditions as if they were options."""
        return Variants(self._family.id, *self._with_conditions(conditions)) if conditions else self.orderable()

    def rated(self, ratings: Mapping[str, Rating], choices: Values) -> Variants:
        """The valid variants with these choices, each with its marks as if they were options."""
        options = self._family.options
        domains = domains_of(self._family) | {name: list(each.marks) for name, each in ratings.items()}
        tables = self.solved_rules.of_rules(self._family.binding_rules(on_request=False))
        chosen: dict[str, Expr] = {name: ex.Constant(options[name].kind, value) for name, value in choices.items()}
        valid = self.valid()
        tables += [Labelled(name, {name: compact([valid.positions[name][value]])}) for name, value in choices.items()]
        for name, rating in ratings.items():
            table = tabulated(name, rating, valid, choices)
            if table is None:
                tables += self.solved_rules.of(as_condition(name, rating, chosen), domains)
            else:
                tables.append(Labelled(rating.name, table))
        return Variants(self._family.id, domains, tables)

    def twins(self, conditions: Mapping[str, Expr], differing: Collection[str]) -> Twins:
        """Pairs of such variants, which are alike in every option but these."""
        return Twins(self._family.id, *self._with_conditions(conditions), self._family.options.keys() - differing)

    def _with_conditions(self, conditions: Mapping[str, Expr]) -> tuple[Domains, list[Labelled]]:
        domains = domains_of(self._family) | {name: [False, True] for name in conditions}
        tables = self.solved_rules.of_rules(self._family.binding_rules(on_request=True))
        for name, condition in conditions.items():
            agrees = ex.Compare(TRUTH, Comparison.EQUAL, ex.Variable(TRUTH, name), ex.Applies(TRUTH, condition))
            tables += self.solved_rules.of(Condition("the code", agrees, Wanted.TRUE), domains)
        return domains, tables

    def listing(self, choices: Values, conditions: Sequence[Condition], on_request: bool, by_search: bool) -> Listing:
        rules = self._family.binding_rules(on_request)
        if by_search:
            domains = domains_of(self._family) | {name: [value] for name, value in choices.items()}
            return SearchListing(domains, [*map(keeping, rules), *conditions])
        if conditions:
            return TreeListing(self.meeting(rules, conditions, unlisted_among(choices, self._family)), choices)
        return TreeListing(self.orderable(choices) if on_request else self.valid(), choices)

    def causes(self, choices: Values, on_request: bool) -> Causes:
        """For asking why these choices leave no variant, or rule a value out."""
        rules = self._family.binding_rules(on_request)
        unlisted = unlisted_among(choices, self._family)
        variants = self.orderable(choices) if on_request else self._variants(False, unlisted)
        tables = {rule: found for rule in rules if (found := self.solved_rules.of_rule(rule, unlisted))}
        return Causes(self._family.id, variants, tables, choices)

    def can_take_effect(self, rule: Rule) -> bool:
        """On any combination of values, whatever the other rules say."""
        if rule.effect != "note":
            options = self._family.options
            tables = [table for _, table in self.solved_rules.of_rule(rule)]
            if all(table.keys() <= options.keys() for table in tables):
                return any(height(table) < prod(len(domain_of(options[name])) for name in table) for table in tables)
        return self.meeting([], [Condition(rule.name, rule.fault, Wanted.TAKES_EFFECT)]).total > 0

    def undecided(self, doubtful: Sequence[Rule]) -> Iterator[tuple[Rule, Values]]:
        """Each of these rules that lacks a figure for a variant which no rule plainly refuses, with such a variant."""
        domains = domains_of(self._family)

        def solved(rule: Rule, wanted: Wanted) -> list[Labelled]:
            return self.solved_rules.of(Condition(rule.name, rule.fault, wanted), domains)

        not_refused: list[Labelled] = []
        for rule in self._family.binding_rules(on_request=True):
            not_refused += solved(rule, Wanted.NOT_TRUE) if rule in doubtful else self.solved_rules.of_rule(rule)
        for rule in doubtful:
            lacking = Variants(self._family.id, domains, not_refused + solved(rule, Wanted.LACKS_A_FIGURE))
            if variant := lacking.one({}):
                yield rule, variant

    def _variants(self, on_request: bool, unlisted: Unlisted) -> Variants:
        found = self._kept(on_request, unlisted)
        if isinstance(found, list):
            raise TooEntangledError(self._family.id, found)
        return found

    def _variants_or_culprits(self, on_request: bool, unlisted: Unlisted) -> Variants | list[str]:
        """A refusal is kept too, so that a list of wrong codes does not run into it on every row."""
        try:
            return self.meeting(self._family.binding_rules(on_request), [], unlisted)
        except TooEntangledError as error:
            return error.rules
