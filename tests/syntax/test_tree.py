"""The typed syntax tree."""

from support import PROJECT

from configurator.syntax import formulas, option_parts, serialise, statements
from configurator.syntax.operators import Comparison
from configurator.syntax.parser import parse
from configurator.syntax.source import Node, SourceText

RARE_FORMS = """
    unit pieces
    for each side in 1 to 3 end
    let x = -y ^ 2 + count(at most 1 of (a, b))
    input n "N": number at least -5 °C
    article number = t[a, b].c without one valid also d "D"
"""


def parsed(text):
    found, slips = parse(SourceText("demo.rules", text))
    assert slips == []
    return found


def test_a_statement_has_named_fields_and_places():
    (rule,) = parsed('rule narrow "Too" "wide."\n  when glass\n  require width ≤ 800 mm\n  source "Table 1"')
    assert (rule.name.text, rule.sentence.content, rule.source.content) == ("narrow", "Too wide.", "Table 1")
    assert (rule.ending, [each.text for each in rule.when]) == (statements.Ending.REQUIRE, ["glass"])
    assert (rule.condition.comparison, rule.condition.right.unit.text) == (Comparison.AT_MOST, "mm")
    assert (rule.condition.right.place.line, rule.condition.right.place.column) == (3, 19)


def shape(thing):
    if isinstance(thing, Node):
        return type(thing), thing.span[1:], [shape(field) for name, field in vars(thing).items() if name != "span"]
    return tuple(map(shape, thing)) if type(thing) is tuple else thing


def test_every_kind_of_node_comes_back_from_the_cache_as_it_was():
    paths = [*PROJECT.glob("tests/released/*/rules/**/*.rules"), *PROJECT.glob("docs/examples/rules/*.rules")]
    texts = [path.read_text("utf-8") for path in paths]
    seen = set()
    texts.append('option tag "Tag": free text of 1 to 8 characters from "A" to "Z", "-" not in the code')
    for text in [*texts, RARE_FORMS, "keep at most a select last when a select showing a ask first a"]:
        tree = parsed(text)
        again = serialise.from_json(serialise.to_json(tree), SourceText("demo.rules", text))
        assert list(map(shape, again)) == list(map(shape, tree))
        seen |= {type(node) for statement in tree for node in statement.walk()}
    modules = (formulas, option_parts, statements)
    classes = {each for module in modules for each in vars(module).values() if isinstance(each, type)}
    never_stored = {Node, statements.Statement, statements.WithClauses, statements.Broken}
    assert {each for each in classes if issubclass(each, Node)} - never_stored - seen == set()
