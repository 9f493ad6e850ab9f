"""Describes the program's interface in lines of text, so that a promise is kept if its line is still there."""

import csv
import dataclasses
import inspect

from released.program import commands, loaded, server
from released.questions import Couplings, Winches

import configurator

_KEYED_BY_THE_CATALOGUE = {"values", "data", "assumed", "choices", "obstacles", "on_request", "settled", "defaults"}
_PAGES = ("/", "/configure/roba-dx", "/check", "/size", "/edit", "/openapi.json", "/editor/files")


# The Python interface


def _public():
    return {name: getattr(configurator, name) for name in configurator.__all__}


def _reachable(thing, path):
    """Yields the answer at `path`, and every answer inside it."""
    if dataclasses.is_dataclass(thing):
        yield path, thing
        for name, value in vars(thing).items():
            yield from _reachable(value, f"{path}.{name}")
    elif isinstance(thing, dict | list | tuple):
        for value in thing.values() if isinstance(thing, dict) else thing:
            yield from _reachable(value, path)


def _attributes(path, thing, without=object):
    return {f"{path}.{name}" for name in set(dir(thing)) - set(dir(without)) if not name.startswith("_")}


def _kinds(path, thing):
    classes = {name: each for name, each in _public().items() if inspect.isclass(each)}
    return {f"{path} is a {name}" for name, each in classes.items() if isinstance(thing, each)}


def _names(questions):
    catalogue, error = loaded(questions.root), configurator.BrokenRulesError([])
    found = {*_public(), *_attributes("Catalogue", catalogue), *_kinds("load", catalogue)}
    found |= _attributes("BrokenRulesError", error, without=Exception) | _kinds("BrokenRulesError", error)
    answers = questions.answers()
    for name, answer in answers.items():
        for path, thing in _reachable(answer, name):
            found |= _attributes(path, thing) | _kinds(path, thing)
    found |= _attributes("check.place", answers["check"][0].place, without=tuple)
    found |= {key for sheet in answers["show"] for key in _keys(sheet.charts, "show.charts")}
    if hasattr(questions.order_list(), "notes"):
        found.add("order_list.notes")
    return found


def _parameters(function):
    return [
        {
            "name": each.name,
            "kind": each.kind.name,
            "default": "required" if each.default is each.empty else repr(each.default),
        }
        for each in inspect.signature(function).parameters.values()
    ]


def _signatures(winches):
    catalogue, orders = loaded(winches.root).on(winches.day), winches.order_list()
    functions = {name: thing for name, thing in _public().items() if inspect.isfunction(thing)}
    functions |= {f"{name}.to_json": each.to_json for name, each in _public().items() if hasattr(each, "to_json")}
    for name, method in inspect.getmembers(catalogue, inspect.ismethod):
        if not name.startswith("_"):
            functions[f"Catalogue.{name}"] = method
    functions |= {
        "order_list.rows": orders.rows,
        "order_list.annotate": orders.annotate,
        "export.chunks": catalogue.export("winch").chunks,
    }
    return {name: _parameters(function) for name, function in functions.items()}


# Flags


def _usage(name, parameter):
    if not parameter.required:
        yield f"{name} may be left out"
    if parameter.multiple:
        yield f"{name} may be repeated"


def _flags():
    found = []
    for name, command in commands().items():
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        for at, each in enumerate(arguments, 1):
            found += [f"{name} argument {at} takes {each.nargs}", *_usage(f"{name} argument {at}", each)]
        for each in command.params:
            if each not in arguments:
                for flag in (*each.opts, *each.secondary_opts):
                    found.append(f"{name} {flag} takes {'nothing' if each.is_flag else 'a value'}")
                    found += [] if each.is_flag else _usage(f"{name} {flag}", each)
    found += [f"{flag} takes nothing" for flag in commands()[""].context_settings["help_option_names"]]
    return {line.strip() for line in found}


# Routes


def _described_routes(description):
    for path, methods in description["paths"].items():
        for method, route in methods.items():
            name = f"{method} {path}"
            yield name
            for parameter in route.get("parameters", ()):
                yield from _described_parameter(f"{name}?{parameter['name']}", parameter)
            reply = route["responses"]["200"]
            yield from (f"{name} gives {media}" for media in reply["content"])
            yield from (f"{name} gives the header {header}" for header in reply.get("headers", ()))


def _described_parameter(name, parameter):
    yield name
    if not parameter["required"]:
        yield f"{name} may be left out"
    if "default" in parameter["schema"]:
        yield f"{name} is {parameter['schema']['default']} by default"
    for choice in parameter["schema"].get("enum", ()):
        yield f"{name} may be {choice}"


def _tried_routes(client, description):
    if client.get("/editor/file", params={"path": Winches.rule_file}).status_code == 200:
        yield from ("get /editor/file", "get /editor/file?path")
    if client.get("/api/v1/picture", params={"name": "dot.png"}).content.startswith(b"\x89PNG"):
        yield "get /api/v1/picture gives the picture"
    readable = [path for path, methods in description["paths"].items() if "get" in methods]
    for path in (*readable, "/editor/file"):
        if client.head(path).status_code not in (404, 405):
            yield f"head {path}"


def _tried_fields(client):
    """A field is read if a body that is fine without it is refused for a wrong type in it."""
    no_file = {"path": "rules/none.rules", "text": ""}
    for method, path, body, fields in [
        ("post", "/api/v1/validate", {"codes": []}, ["codes", "suggest"]),
        ("post", "/editor/preview", no_file, ["path", "text", "version", "thorough"]),
        ("put", "/editor/file", no_file, ["path", "text", "version"]),
    ]:
        if client.request(method, path, json=body).status_code not in (405, 422):
            yield f"{method} {path}"
            for field in fields:
                if client.request(method, path, json=body | {field: {}}).status_code == 422:
                    yield f"{method} {path} reads {field}"


def _routes(couplings, winches):
    """What openapi.json leaves out is found by asking."""
    pages, client = server(couplings.edited), server(winches.edited)
    description = client.get("/openapi.json").json()
    found = {*_described_routes(description), *_tried_routes(client, description), *_tried_fields(client)}
    found |= {f"head {page}" for page in _PAGES if pages.head(page).status_code == 200}
    return found | {f"get {page}" for page in _PAGES if pages.get(page).status_code == 200}


# Answers


def _keys(data, path):
    """Yields every key as a path. What a catalogue names, such as an option, counts as `*`."""
    if isinstance(data, list | tuple):
        for each in data:
            yield from _keys(each, path)
    elif isinstance(data, dict):
        for key, value in data.items():
            inner = f"{path}.{key}"
            yield inner
            if key in _KEYED_BY_THE_CATALOGUE and isinstance(value, dict) and path != "/maker":
                yield from _keys(list(value.values()), f"{inner}.*")
            elif key == "ruled_out":
                yield from _keys([list(each.values()) for each in value.values()], f"{inner}.*.*")
            else:
                yield from _keys(value, inner)


def _csv_columns(questions):
    found = set()
    for name, content in questions.csv_files():
        header = content.decode("utf-8-sig").splitlines()[0]
        (columns,) = csv.reader([header], delimiter=";" if ";" in header else ",")
        found |= {f"{name} column {at} is {column}" for at, column in enumerate(columns, 1)}
    return found


def answers_to(questions):
    replies = [*questions.command_replies(), *questions.route_replies()]
    return {
        "names": sorted(_names(questions)),
        "json keys": sorted({key for reply in replies for key in _keys(reply.json, reply.name)}),
        "statuses": sorted({f"{reply.name} ends with {reply.status}" for reply in replies}),
    }


def describe(scratch):
    """Leaves out what only the couplings' answers show, since those take longer."""
    winches = Winches(scratch / "winches")
    return answers_to(winches) | {
        "signatures": _signatures(winches),
        "flags": sorted(_flags()),
        "routes": sorted(_routes(Couplings(scratch / "pages"), winches)),
        "csv columns": sorted(_csv_columns(winches)),
    }
