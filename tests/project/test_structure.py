"""The rules that the source keeps to."""

import ast
import re
import tomllib
from collections import defaultdict
from graphlib import TopologicalSorter

from support import PROJECT

import configurator

LAYERS = [
    "wording",
    "errors",
    "records",
    "memo",
    "results",
    "heuristics",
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
    "parts",
    "sizing",
    "authoring",
    "learning",
    "catalogue",
    "workbench",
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


def outside(folder):
    return {path: text for path, text in SOURCES.items() if folder not in path.relative_to(PROJECT).parts}


def test_every_folder_has_its_place_among_the_layers_and_in_the_manual():
    parts = {path.relative_to(PROJECT / "configurator").parts[0].removesuffix(".py") for path in SOURCES}
    assert parts - {"__init__", "__main__"} == set(LAYERS)
    manual = (PROJECT / "docs" / "architecture.md").read_text("utf-8")
    assert [layer for layer in LAYERS if not re.search(rf"`{layer}(\.py)?`", manual)] == []


def test_only_the_engine_knows_how_it_works():
    inside = re.compile(r"(?m)^ *(?:from|import) (?:configurator\.engine\.|numpy|constraint)|\.solved_rules\b")
    assert [path for path, text in outside("engine").items() if inside.search(text)] == []


def test_the_diameter_signs_stand_in_one_module():
    assert [path for path, text in outside("heuristics").items() if re.search('[⌀∅]|"ø"|Øø', text)] == []


def test_no_conditional_expression_stands_inside_another():
    nested = [
        f"{path}:{outer.lineno}"
        for path, text in SOURCES.items()
        if path.suffix == ".py"
        for outer in ast.walk(ast.parse(text))
        if isinstance(outer, ast.IfExp) and sum(isinstance(node, ast.IfExp) for node in ast.walk(outer)) > 1
    ]
    assert nested == []


def test_the_code_knows_no_product():
    product = re.compile("(?i)(?<!form)atex|roba-|smartflex|servoplus|coupling|torque")
    assert [path for path, text in SOURCES.items() if product.search(text)] == []


def test_the_manual_names_the_whole_public_interface():
    manual = (PROJECT / "docs" / "python.md").read_text("utf-8")
    methods = [name for name in vars(configurator.Catalogue) if not name.startswith("_")]
    assert [name for name in (*configurator.__all__, *methods) if f"`{name}" not in manual] == []


def module_of(path):
    return ".".join(path.relative_to(PROJECT).with_suffix("").parts).removesuffix(".__init__")


def trees():
    return {module_of(path): ast.parse(text) for path, text in SOURCES.items() if path.suffix == ".py"}


def test_no_modules_import_each_other_in_a_circle():
    """An import inside a function or under TYPE_CHECKING counts too."""
    modules = trees()
    imports = {
        module: {
            f"{node.module}.{alias.name}" if f"{node.module}.{alias.name}" in modules else node.module
            for node in ast.walk(tree)
            if isinstance(node, ast.ImportFrom)
            for alias in node.names
        }
        for module, tree in modules.items()
    }
    assert set(TopologicalSorter(imports).static_order()) >= modules.keys()


def test_a_class_name_has_one_meaning():
    """A thing may keep its name from the syntax tree to the model, and from there to the web's schemas."""
    stages = ("configurator.syntax.", "configurator.web.schemas")
    homes = defaultdict(list)
    for module, tree in trees().items():
        for node in tree.body:
            if isinstance(node, ast.ClassDef):
                homes[node.name.lstrip("_")].append(module)
    for name, modules in homes.items():
        others = [module for module in modules if not module.startswith(stages)]
        assert len(others) <= 1, name
        if any(module.startswith(stages[0]) for module in modules):
            assert all(module.startswith("configurator.model.") for module in others), name


def test_the_manual_names_only_modules_that_exist():
    manual = "".join((PROJECT / page).read_text("utf-8") for page in ("CONTRIBUTING.md", "docs/architecture.md"))
    paths = [path.as_posix() for path in (*SOURCES, *(PROJECT / "tests").rglob("*.py"))]
    named = re.findall(r"`([\w/]+\.py)`", manual)
    assert [name for name in named if not any(path.endswith(f"/{name}") for path in paths)] == []


def test_the_manual_gives_the_licence_of_each_dependency():
    required = tomllib.loads((PROJECT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    table = re.findall(r"(?m)^\| (.+?) \|", (PROJECT / "docs" / "dependencies.md").read_text("utf-8"))
    assert sorted(", ".join(table[1:]).split(", ")) == sorted(each.partition(">=")[0] for each in required)
