"""Runs the compiler of each kind of statement, and assembles the results into a `Family`."""

from collections.abc import Mapping
from functools import partial

from configurator.compiler.definitions import Definitions
from configurator.compiler.hidden_options import check_hidden_options
from configurator.compiler.loading.pictures import Pictures
from configurator.compiler.statements.articles import compile_articles, rules_for_no_number
from configurator.compiler.statements.code_templates import TemplateCompiler
from configurator.compiler.statements.data_sheets import compile_chart, compile_fact, compile_keep
from configurator.compiler.statements.examples import ExampleCompiler
from configurator.compiler.statements.life_cycle import compile_life_cycle, period_of_family
from configurator.compiler.statements.presentation import compile_presentation
from configurator.compiler.statements.rules import compile_rules
from configurator.compiler.statements.sizing import compile_sizing
from configurator.model.expressions import Expr
from configurator.model.family import Dependent, Family
from configurator.model.options import Option
from configurator.model.tables import Table
from configurator.model.templates import Template
from configurator.syntax import statements as syntax
from configurator.syntax.formulas import Name


def compile_family(heading: syntax.Family, definitions: Definitions, pictures: Pictures) -> Family | None:
    """Returns `None` if there is an error. All findings go to `definitions.report`."""
    report = definitions.report
    period = period_of_family(heading, definitions)
    definitions.calendar.keep_within(period)
    _check_duplicates(definitions)
    for name, declaration in definitions.declared.items():
        with report.collecting(declaration.statement):
            definitions.define(name)
    options = {name: definitions.option(name) for name in definitions.declared if name in definitions.options}
    if not options and not report.findings and not report.has_errors_elsewhere:
        report.error("no-options", "This family has no options.", heading.place, 'Add one: option size "Size": 1, 2')
    rules = compile_rules(definitions, options)
    template = _compile_template(heading, definitions, options, rules.dependents) if options else None
    articles = compile_articles(definitions, options, template) if template else None
    of_variants = [*rules.of_variants, *rules_for_no_number(articles)]
    facts = {fact.name: fact for fact in definitions.compile_all(syntax.Fact, compile_fact)}
    parts, parts_per = definitions.parts.all(), definitions.parts.listed_for
    charts = definitions.compile_all(syntax.Chart, compile_chart)
    kept = definitions.compile_all(syntax.Keep, partial(compile_keep, facts))
    sizing = compile_sizing(definitions, facts, rules.advice, heading.place)
    life_cycle = compile_life_cycle(heading, period, options, definitions)
    unwritten = [rule.name for rule in of_variants] + life_cycle.rule_names
    examples = ExampleCompiler(definitions, unwritten).compile()
    hidden = [name for name, option in options.items() if option.is_hidden]
    in_order = [*template.option_names, *hidden] if template else []
    presentation = compile_presentation(in_order, pictures, definitions)
    if template is None or not report.is_error_free:
        return None
    family = Family(
        id=heading.id.text,
        title=heading.title.content,
        place=heading.place,
        options={name: options[name] for name in in_order},
        sets=definitions.sets,
        dependents=tuple(rules.dependents),
        template=template,
        articles=articles,
        rules=(*life_cycle.rules, *of_variants),
        wish_rules=tuple(rules.of_wishes),
        tables={name: each for name, each in definitions.bindings.items() if isinstance(each, Table)},
        lookups=tuple(definitions.formula_context.lookups),
        names={name: each for name, each in definitions.bindings.items() if isinstance(each, Expr)},
        own_units=definitions.own_units,
        sides={stem: tuple(names) for stem, names in definitions.sides.items()},
        facts=facts,
        parts=parts,
        parts_per=parts_per,
        as_a_part=heading.as_a_part,
        may_be_from_earlier_release=definitions.expansion.may_be_from_earlier_release,
        is_offered=life_cycle.is_offered,
        successors=life_cycle.successors,
        kept=tuple(each for several in kept for each in several),
        charts=tuple(charts),
        sizing=sizing,
        examples=examples,
        presentation=presentation,
        pictures=pictures.named,
    )
    check_hidden_options(family, report)
    return family if report.is_error_free else None


def _check_duplicates(definitions: Definitions) -> None:
    """Reports repeated clauses, rule names and family lines. The copies that a block makes do not count."""
    report = definitions.report
    firsts: dict[str | None, syntax.Statement] = {}

    def check_first(statement: syntax.Statement, key: str | None, name: Name, message: str) -> None:
        first = firsts.setdefault(key, statement)
        if first is not statement:
            hint = f"The first stands in {first.place.file}, line {first.place.line}."
            report.error("duplicate-name", message, name.place, hint)

    for statement, _ in definitions.expansion.statements:
        match statement:
            case syntax.WithClauses(said_twice=clause) if clause:
                report.error("duplicate-name", "This is said twice.", clause.place, "Keep one.")
            case syntax.Rule(name=name) | syntax.Check(name=name):
                check_first(statement, name.text, name, f"The name {name.text} is used twice.")
            case syntax.Family(id=name):
                check_first(statement, None, name, "A file holds one family.")


def _compile_template(
    heading: syntax.Family, definitions: Definitions, options: Mapping[str, Option], dependents: list[Dependent]
) -> Template | None:
    report = definitions.report
    with report.collecting(heading):
        template = TemplateCompiler(definitions, options, dependents).compile(heading.place)
        declared_as = {member: each.name for each in definitions.sets.values() for member in each.members.values()}
        for unused in {name for name in options if not options[name].is_hidden}.difference(template.option_names):
            name = declared_as.get(unused, unused)
            message = f"The code does not use the option {name}, so different variants would share one code."
            hint = f"Add {{{name}}} to the code, or remove the option."
            report.error("unused-option", message, options[unused].place, hint)
        return template
    return None
