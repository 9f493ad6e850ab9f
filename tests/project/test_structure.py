"""The rules that the source keeps to."""

import re

from support import PROJECT

import configurator

LAYERS = [
    "wording",
    "errors",
    "records",
    "memo",
    "results",
    "habits",
    "files",
    "syntax",
    "model",
    "tables",
    "compiler",
    "codes",
    "engine",
    "judge",
    "library",
    "ranges",
    "orders",
    "sizing",
    "authoring",
    "catalogue",
    "web",
    "cli",
]
SOURCES = {
    path: path.read_text("utf-8") for path in (PROJECT / "configurator").rglob("*") if path.suffix in (".py", ".js")
}


def test_imports_run_one_way():
    for path, text in SOURCES.items():
        own = path.relative_to(PROJECT / "configurator").parts[0].removesuffix(".py")
        if own in LAYERS:
            used = {
                name or "catalogue" for name in re.findall(r"(?m)^ *(?:from|import) configurator\b(?:\.(\w+))?", text)
            }
            assert used <= set(LAYERS[: LAYERS.index(own) + 1]), path


def test_the_code_knows_no_product():
    assert [
        path for path, text in SOURCES.items() if re.search(r"(?i)atex|roba-|smartflex|servoplus|coupling|torque", text)
    ] == []


def test_the_manual_names_the_whole_public_interface():
    manual = (PROJECT / "docs" / "python.md").read_text("utf-8")
    methods = [name for name in vars(configurator.Catalogue) if not name.startswith("_")]
    assert [name for name in (*configurator.__all__, *methods) if f"`{name}" not in manual] == []
