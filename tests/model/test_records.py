"""A record takes its arguments as a dataclass does, and shows itself briefly."""

from dataclasses import FrozenInstanceError, field

import pytest

from configurator.records import record


@record
class Node:
    name: str
    children: tuple = ()
    marks: dict = field(default_factory=dict)


def test_arguments_go_by_place_or_by_name():
    node = Node("a", marks={"b": 1})
    assert (node.name, node.children, node.marks) == ("a", (), {"b": 1})
    assert Node("a").marks is not Node("a").marks
    with pytest.raises(FrozenInstanceError):
        node.name = "b"


@pytest.mark.parametrize(
    ("values", "named", "culprit"),
    [
        (["a"], {"childern": ()}, "childern"),
        (["a", (), {}], {"colour": 1}, "colour"),
        (["a"], {"name": "b"}, "name"),
        (["a", (), {}, "fourth"], {}, "fourth"),
        ([], {"children": ()}, "name"),
    ],
)
def test_a_wrong_argument_is_named(values, named, culprit):
    with pytest.raises(TypeError, match=f"Node .* {culprit}$"):
        Node(*values, **named)


def test_the_repr_shows_the_fields():
    assert (
        repr(Node("a", (Node("b"),))) == "Node(name='a', children=(Node(name='b', children=(), marks={}),), marks={})"
    )


def test_the_repr_stays_short():
    node = Node("leaf")
    for _ in range(100):
        node = Node("pair", (node, node))
    assert len(repr(node)) < 500
