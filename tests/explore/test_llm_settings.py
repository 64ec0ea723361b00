import os

import pytest

from hearch.errors import HearchError
from hearch.explore.llm.check import check_llm
from hearch.explore.llm.endpoint import KEY_FILE, endpoint_of, store_key
from hearch.explore.llm.helper import HELPER
from tests.support.llm_server import KEY, LlmServer


def test_the_key_is_stored_for_its_owner_and_never_returned(client, settings):
    assert client.get("/api/v1/llm").json["configured"] is False
    stored = client.put("/api/v1/llm", json={"key": f" {KEY}\n"})
    assert stored.json["configured"] is True
    assert endpoint_of(settings).key == KEY
    assert os.name == "nt" or (settings.home / KEY_FILE).stat().st_mode & 0o077 == 0
    for text in (stored.text, client.get("/api/v1/llm").text, repr(endpoint_of(settings))):
        assert KEY not in text
    assert client.put("/api/v1/llm", json={"key": ""}).json["configured"] is False
    assert not (settings.home / KEY_FILE).exists()


@pytest.mark.parametrize("key", ["a\r\nX-Other: b", "clé", "k" * 501, 5])
def test_a_bad_key_is_refused_and_the_old_one_kept(client, settings, key):
    store_key(settings, KEY)
    assert client.put("/api/v1/llm", json={"key": key}).status_code == 400
    assert endpoint_of(settings).key == KEY


@pytest.mark.parametrize("source", ["environment", "stored"])
def test_a_key_does_not_follow_a_changed_address(llm, settings, monkeypatch, source):
    if source == "stored":
        monkeypatch.delenv("ANTHROPIC_API_KEY")
        store_key(settings, KEY)
    with LlmServer() as other:
        moved = settings.model_copy(update={"llm_base_url": other.url})
        with pytest.raises(HearchError, match="given for another address"):
            check_llm(moved)
        assert [request["key"] for request in other.requests] == ["none"]
        assert "given for another address" in endpoint_of(moved).disclosure
        store_key(moved, KEY)
        assert other.url in check_llm(moved)


def test_custom_headers_go_only_to_the_address_that_they_were_set_for(llm, settings, monkeypatch):
    monkeypatch.setenv("ANTHROPIC_CUSTOM_HEADERS", "X-Gateway: a: secret\nanthropic-workspace-id: w1")
    HELPER.close()  # The next one starts with the variable set, as a user's does.
    check_llm(settings)
    sent = llm.requests[0]["headers"]
    assert (sent["X-Gateway"], sent["anthropic-workspace-id"]) == ("a: secret", "w1")
    assert "secret" not in repr(endpoint_of(settings))
    with LlmServer() as other:
        monkeypatch.setenv("HEARCH_LLM_BASE_URL", other.url)
        check_llm(settings.model_copy(update={"llm_base_url": other.url}))
        assert not {"x-gateway", "anthropic-workspace-id"} & set(map(str.lower, other.requests[0]["headers"]))


def test_the_disclosure_names_the_address_without_its_password(settings):
    endpoint = endpoint_of(settings.model_copy(update={"llm_base_url": "http://me:secret@127.0.0.1:9/v"}))
    assert "http://127.0.0.1:9/v" in endpoint.disclosure
    assert "secret" not in endpoint.disclosure
