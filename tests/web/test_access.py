import hashlib
import hmac

import pytest

from hearch.library import Library
from hearch.store import sites, tokens
from hearch.store.tokens import Role
from hearch.web.app import MAX_BODY_BYTES, create_app
from hearch.web.sign_in import one_time_path

OURS, STRANGER = "chrome-extension://" + "a" * 32, "moz-extension://0b1c-2d3e"
ALLOW = "Access-Control-Allow-Origin"


@pytest.mark.parametrize(
    "host", ["evil.example", "127.0.0.1.evil.example", "localhost.evil.example:7734", ""]
)
@pytest.mark.parametrize("path", ["/", "/api/v1/health", "/api/v1/status"])
def test_a_foreign_host_header_is_refused(client, host, path):
    assert client.get(path, environ_overrides={"HTTP_HOST": host}).status_code == 403


@pytest.mark.parametrize("origin", ["https://evil.example", "http://localhost:9999", "null"])
def test_web_pages_and_other_local_servers_are_refused_even_with_the_token(client, db, origin):
    answer = client.post("/api/v1/sites", json={"url": "blog.example"}, headers={"Origin": origin})
    assert (answer.status_code, ALLOW in answer.headers, sites.every(db)) == (403, False, [])
    assert client.post("/api/v1/pairings", json={"origin": origin}).status_code == 400


@pytest.mark.parametrize("content_type", ["text/plain", "application/x-www-form-urlencoded", None])
def test_writes_take_json_only(client, db, content_type):
    answer = client.post("/api/v1/sites", data='{"url": "blog.example"}', content_type=content_type)
    assert (answer.status_code, sites.every(db)) == (415, [])


@pytest.mark.parametrize(
    "body", ["", "{", "[]", "[" * 100_000, '{"url": "\\ud800"}', '{"url": 5}', b"\xff\xfe\xfd"]
)
def test_a_bad_body_gets_a_json_error(client, body):
    answer = client.post("/api/v1/sites", data=body, content_type="application/json")
    assert (answer.status_code, list(answer.json)) == (400, ["error"])


def test_a_body_past_the_limit_is_refused(client):
    answer = client.post("/api/v1/import", data=bytes(MAX_BODY_BYTES + 1), content_type="application/json")
    assert answer.status_code == 413


def test_cors_answers_a_paired_extension_and_no_other(client):
    def preflight(origin):
        asking = {"Access-Control-Request-Method": "POST", "Access-Control-Request-Headers": "authorization"}
        return client.options(
            "/api/v1/sites", headers={"Origin": origin, "Authorization": "", **asking}
        ).headers

    assert ALLOW not in preflight(OURS)
    tokenless = {"Authorization": "", "Origin": STRANGER}
    assert client.post("/api/v1/pairings", json={"origin": STRANGER}, headers=tokenless).status_code == 401
    assert client.post("/api/v1/pairings", json={"origin": OURS}).status_code == 204

    assert (preflight(OURS)[ALLOW], preflight(OURS)["Access-Control-Allow-Headers"]) == (
        OURS,
        "authorization",
    )
    assert client.get("/api/v1/status", headers={"Origin": OURS}).headers[ALLOW] == OURS
    assert ALLOW not in preflight(STRANGER)
    client.delete("/api/v1/pairings", query_string={"origin": OURS})
    assert ALLOW not in preflight(OURS)


def test_the_proof_is_bound_to_the_token_and_the_port(client):
    def proof_at(host):
        return client.get("/api/v1/health?challenge=abc", headers={"Host": host, "Authorization": ""}).json[
            "proof"
        ]

    key = client.application.config["TOKEN"].encode()
    assert proof_at("127.0.0.1:7734") == hmac.new(key, b"127.0.0.1:7734\nabc", hashlib.sha256).hexdigest()
    assert proof_at("127.0.0.1:7735") != proof_at("127.0.0.1:7734")


def test_signing_in_sets_no_cookie_and_the_opened_link_works_once(client):
    path, token = one_time_path(client.application), client.application.config["TOKEN"]
    answer = client.get(path, follow_redirects=True)
    assert (answer.status_code, answer.request.args["token"]) == (200, token)
    assert "Set-Cookie" not in answer.headers
    assert token not in answer.text
    assert client.get(path).status_code == 403


@pytest.mark.parametrize(
    ("role", "expected"),
    [(Role.READ, [200, 403, 403, 403, 403, 403]), (Role.CURATE, [200, 202, 200, 403, 403, 403])],
)
def test_a_named_token_does_what_its_role_allows_until_revoked(client, db, role, expected):
    member = {"Authorization": f"Bearer {tokens.issue(db, 'member', role)}"}
    requests = [
        ("GET", "status", None),
        ("POST", "sites", {"url": "blog.example"}),
        ("PATCH", "site?url=blog.example", {"preference": "boost"}),
        ("PATCH", "settings", {"llm_base_url": "http://127.0.0.1:1"}),
        ("PUT", "llm", {"key": "x"}),
        ("PUT", "crawl", {"paused": True}),
    ]
    answers = [
        client.open(f"/api/v1/{path}", method=verb, json=body, headers=member)
        for verb, path, body in requests
    ]
    assert [answer.status_code for answer in answers] == expected
    assert answers[0].json["role"] == role
    tokens.revoke(db, "member")
    assert client.get("/api/v1/status", headers=member).status_code == 401


def test_a_shared_server_answers_under_its_public_name_only(settings):
    app = create_app(Library(settings.model_copy(update={"public_url": "https://Search.Club.example/"})))

    def status(host, origin):
        headers = {"Host": host, "Origin": origin, "Authorization": f"Bearer {app.config['TOKEN']}"}
        return app.test_client().get("/api/v1/status", headers=headers).status_code

    assert status("search.club.example", "https://search.club.example") == 200
    assert status("search.club.example", "https://other.club.example") == 403
    assert status("other.club.example", "https://other.club.example") == 403
