import re

import pytest
import schemathesis
import yaml
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from hearch.assets import asset_folder
from hearch.page.reader import page_from_text
from hearch.sites.curation import add_site
from hearch.store import pages
from hearch.web.access import API_PREFIX
from hearch.web.routes.settings import EDITABLE
from tests.support.site_server import prose

CONTRACT = yaml.safe_load((asset_folder("shared") / "openapi.yaml").read_text(encoding="utf-8"))
OPERATIONS = {
    (method.upper(), path)
    for path, item in CONTRACT["paths"].items()
    for method in item
    if method != "parameters"
}


def test_the_routes_are_exactly_those_of_the_contract(client):
    served = {
        (method, rule.rule.removeprefix(API_PREFIX))
        for rule in client.application.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if rule.rule.startswith(API_PREFIX)
    }
    assert served == OPERATIONS
    assert set(CONTRACT["components"]["schemas"]["Settings"]["properties"]) == EDITABLE


def test_every_route_but_health_needs_the_token(client):
    for method, path in OPERATIONS - {("GET", "/health")}:
        for header in ("", "Bearer wrong", "Bearer é", f"Basic {client.application.config['TOKEN']}"):
            answer = client.open(API_PREFIX + path, method=method, json={}, headers={"Authorization": header})
            assert (answer.status_code, list(answer.json)) == (401, ["error"]), (method, path)


@pytest.fixture
def api(client, library, monkeypatch):
    monkeypatch.setenv("HEARCH_LLM_MODE", "off")
    (library.settings.home / "config.toml").touch()
    site = add_site(library.db, "https://blog.example/").site
    for number in range(5):
        page = page_from_text(f"https://blog.example/{number}", f"Kettle {number}", prose(number))
        pages.save(library.db, page, site.id, pages.Source.FETCH)
    library.catch_up()
    schema = schemathesis.openapi.from_dict({**CONTRACT, "servers": [{"url": API_PREFIX}]})
    schema.app = client.application
    return schema


@pytest.mark.parametrize(("method", "path"), sorted(OPERATIONS))
def test_generated_requests_get_answers_that_fit_the_contract(api, method, path):
    @given(
        st.one_of(
            [api[path][method].as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode]
        )
    )
    @hypothesis_settings(max_examples=15)
    def fits(case):
        answer = case.call(headers={"Authorization": f"Bearer {api.app.config['TOKEN']}"})
        conformance = [checks.status_code_conformance, checks.content_type_conformance]
        # A stream's schema describes each of its lines, and not the whole.
        if not re.search("ndjson|opml|gzip", answer.headers.get("content-type", [""])[0]):
            conformance.append(checks.response_schema_conformance)
        case.validate_response(answer, checks=[not_a_server_error, *conformance])

    fits()
