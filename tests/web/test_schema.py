"""Requests that Schemathesis makes from the OpenAPI description. No answer may be a fault, or differ from its type."""

import copy

import pytest
import schemathesis
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from support import PROJECT, write
from web.serving import serving

from configurator.files.roots import read_root
from configurator.web.server import Settings, create_app

DESCRIPTION = create_app(Settings(str(PROJECT))).openapi()
ROUTES = [(path, method) for path, methods in DESCRIPTION["paths"].items() for method in methods]
CODES = ["GSP 30 MF 20", "GSP 30 MF 9", "2/931.311/20/25", "2/931.311/20/26", "screw"]
# Random text is nearly always refused, so a second round has values that reach the answers.
LIKELY = {
    "family": ["roba-dx", "servoplus-parts"],
    "set": ["size=2", "bore1=20"],
    "given": ["shaft1=20", "shaft2=25", "torque=50", "speed=3000"],
    "code": CODES,
    "name": ["bore1"],
    "value": ["20", "40"],
    "keep": ["bore1"],
    "where": ["bore1 > 12 mm"],
    "with": ["nominal_torque"],
    "reasons_for": ["size"],
    "on": ["2027-01-31"],
    "encoding": ["utf-8", "\0"],
}
LIKELY_FOR_ROUTE = {
    "/api/v1/picture": {"name": ["logo.svg"]},
    "/api/v1/validate-file": {"name": ["a.csv"], "code": ["{Code}"]},
    "/api/v1/bom-file": {"name": ["a.csv"], "code": ["{Code}"]},
}
ORDERS = "\n".join(["Code;Quantity", *(f"{code};2" for code in CODES)]).encode()
CHECKS = [
    getattr(schemathesis.checks, name)
    for name in (
        "not_a_server_error",
        "status_code_conformance",
        "content_type_conformance",
        "response_schema_conformance",
    )
]
SEEDED = settings(
    max_examples=25, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)


def closed(description):
    """A key that an answer has and its type lacks then fails too."""
    description = copy.deepcopy(description)
    for schema in description["components"]["schemas"].values():
        schema["additionalProperties"] = False
    return description


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    files = {name: data for name, data in read_root(PROJECT).items() if "-es" not in name and "-ds" not in name}
    files["maker.yaml"] = "logo: logo.svg\nemail: a@maker.example"
    files["catalog/pictures/logo.svg"] = '<svg xmlns="http://www.w3.org/2000/svg"/>'
    with serving(write(tmp_path_factory.mktemp("root"), files)) as url:
        yield url


def likely_queries(path, method):
    required, optional = {}, {}
    for parameter in DESCRIPTION["paths"][path][method].get("parameters", ()):
        name, schema = parameter["name"], parameter["schema"]
        known = LIKELY | LIKELY_FOR_ROUTE.get(path, {})
        values = known.get(name) or schema.get("enum") or ([True, False] if schema.get("type") == "boolean" else None)
        if values:
            one = st.sampled_from(values)
            (required if parameter["required"] else optional)[name] = st.lists(one) if "array" in str(schema) else one
    return st.fixed_dictionaries(required, optional=optional)


@pytest.mark.slow
@pytest.mark.parametrize(("path", "method"), ROUTES)
def test_every_answer_is_of_its_type(server, path, method):
    operation = schemathesis.openapi.from_dict(closed(DESCRIPTION))[path][method]
    answered = []

    @SEEDED
    @given(operation.as_strategy(), likely_queries(path, method))
    def ask(case, query):
        case.call_and_validate(base_url=server, checks=CHECKS)
        body = ORDERS if path.endswith("-file") else {"codes": CODES}
        sent = {"body": body, "media_type": next(iter(operation.body)).media_type} if method == "post" else {}
        likely = operation.Case(query=query, **sent)
        answered.append(likely.call_and_validate(base_url=server, checks=CHECKS).status_code)

    ask()
    assert 200 in answered


def untyped_in(schema, place):
    if not {"type", "$ref", "anyOf", "allOf"} & schema.keys() or schema.get("additionalProperties") is True:
        yield place
    if schema.get("type") == "object" and not schema.get("properties") and not schema.get("additionalProperties"):
        yield place
    inner = [*schema.get("anyOf", ()), *schema.get("properties", {}).values()]
    for each in [*inner, schema.get("items"), schema.get("additionalProperties")]:
        if isinstance(each, dict):
            yield from untyped_in(each, place)


def test_nothing_is_left_untyped():
    schemas = dict(DESCRIPTION["components"]["schemas"])
    for path, method in ROUTES:
        for status, reply in DESCRIPTION["paths"][path][method]["responses"].items():
            assert reply["content"], path
            schemas |= {(path, status, media): each["schema"] for media, each in reply["content"].items()}
    assert [found for place, schema in schemas.items() for found in untyped_in(schema, place)] == []
