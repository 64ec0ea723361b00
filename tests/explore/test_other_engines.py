"""Other engines, through the API and against stand-ins."""

import json
import time
from typing import get_args

import jsonschema
import pytest
import yaml

from hearch.assets import asset_folder
from hearch.explore.other_engines import connection, search
from hearch.explore.other_engines.engines import ENGINES
from hearch.settings import OtherEngine
from hearch.store import subscriptions, tokens
from tests.support.other_engines import KEY, EngineServer
from tests.support.process import eventually
from tests.support.site_server import Reply, redirect
from tests.support.small_library import add_page

SCHEMAS = yaml.safe_load((asset_folder("shared") / "openapi.yaml").read_text(encoding="utf-8"))["components"]
QUERY = "box kite"
TITLE = "Sewing a box kite"
TEXT = "I built this box kite from an old tent & four canes. A box kite flies well in a strong wind."
DONE = [{"type": "done"}]


def kite(host):
    return (f"https://{host}/kite", TITLE, TEXT)


@pytest.fixture
def engines(monkeypatch):
    monkeypatch.setattr(connection, "LEAST_GAP_SECONDS", 0)
    with EngineServer() as engines:
        for name, value in engines.environment.items():
            monkeypatch.setenv(name, value)
        yield engines


@pytest.fixture
def api(engines, client):
    return Api(client)


@pytest.fixture
def wait(monkeypatch):
    """Moves the clock on."""

    def move(seconds):
        clock = time.time
        monkeypatch.setattr(time, "time", lambda: clock() + seconds)

    return move


class Api:
    def __init__(self, client):
        self.client = client

    def set(self, **settings):
        assert self.client.patch("/api/v1/settings", json=settings).status_code == 200

    def turn_on(self, *names):
        self.set(other_engines=names)
        for name in names:
            if ENGINES[name].key == "required":
                self.give_key(name, KEY)

    def give_key(self, name, key):
        return self.client.put("/api/v1/other-engines", json={"id": name, "key": key})

    def state(self, name):
        return next(each for each in self.client.get("/api/v1/other-engines").json if each["id"] == name)

    def open(self, q=QUERY, headers=None, **more):
        return self.client.get("/api/v1/other-engines/search", query_string={"q": q, **more}, headers=headers)

    def events(self, *query, **more):
        events = list(events_of(self.open(*query, **more)))
        for event in events:
            jsonschema.validate(event, {"$ref": "#/components/schemas/Event", "components": SCHEMAS})
        return events

    def urls(self, *query):
        return [result["url"] for event in self.events(*query) for result in event.get("results", [])]

    def notice(self, *query):
        [message] = [event["message"] for event in self.events(*query) if event["type"] == "notice"]
        return message


def events_of(response):
    return (json.loads(line) for line in response.response if line.strip())


def test_the_settings_and_the_contract_name_the_same_engines():
    assert list(ENGINES) == list(get_args(OtherEngine)) == SCHEMAS["schemas"]["EngineId"]["enum"]


def test_none_is_asked_until_it_is_turned_on(api, engines):
    api.give_key("kagi", KEY)
    assert api.events() == DONE
    api.turn_on("wiby")
    api.events()
    api.turn_on()
    api.events("delta kite")
    assert engines.asked == {"wiby": [QUERY]}


@pytest.mark.parametrize(
    ("name", "licence", "published"),
    [
        ("marginalia", "CC BY-NC-SA 4.0", None),
        ("mwmbl", "CC BY-NC-SA 4.0", None),
        ("wiby", "", None),
        ("searchmysite", "", "2023-05-04"),
        ("kagi", "", "2023-05-04"),
    ],
)
def test_each_engines_good_pages_come_with_its_name_and_licence(api, engines, name, licence, published):
    near_miss = ("https://post.example/1", "Renting a post office box", "A box costs forty dollars a year.")
    engines.pages[name] = [near_miss, kite("www.wind.example")]
    api.turn_on(name)
    found, _ = api.events()
    assert (found["engine"]["id"], found["engine"]["licence"]) == (name, licence)
    assert bool(found["engine"]["licence_url"]) == bool(licence)
    [result] = found["results"]
    assert (result["site"], result["title"], result["snippet"]) == ("wind.example", TITLE, TEXT)
    assert (result["published"], result["outside"]) == (published, {"site_added": False})
    assert TEXT[slice(*result["highlights"][0])].startswith("box")


def test_a_commercial_keys_licence_replaces_the_usual_one(api, engines):
    rows = [dict(zip(("url", "title", "description"), kite("wind.example"), strict=True))]
    engines.replies["marginalia"] = Reply(json.dumps({"license": "UNRESTRICTED", "results": rows}))
    api.turn_on("marginalia")
    assert [api.events()[0]["engine"][each] for each in ("licence", "licence_url")] == ["UNRESTRICTED", ""]


def test_nothing_is_sent_from_a_private_window_while_typing_or_for_a_member(api, engines, db):
    api.turn_on(*ENGINES)
    member = {"Authorization": f"Bearer {tokens.issue(db, 'wren', tokens.Role.CURATE)}"}
    assert api.events(private=True) == api.events(typing=True) == api.events(headers=member) == DONE
    assert api.client.put("/api/v1/other-engines", json={}, headers=member).status_code == 403
    for route in ("search", "explore"):
        assert api.client.get(f"/api/v1/{route}?q=kite&careful=true").data
    assert engines.requests == []


def test_only_the_wanted_words_are_sent_and_only_if_an_answer_could_be_shown(api, engines):
    api.turn_on("wiby")
    for query in ("", "?!", "bank login", "kite site:wind.example", "(kite after:2020)", "kite " * 50):
        assert api.events(query) == DONE
    engines.pages["wiby"] = [kite("wind.example")]
    assert api.urls('"box kite" -tent') == []
    api.events("凧 R&D kites#1")
    assert engines.asked["wiby"] == ["box kite", "凧 R&D kites#1"]


def test_blocked_large_popular_held_and_repeated_pages_are_left_out(api, engines, db):
    api.client.patch("/api/v1/site?url=blocked.example", json={"preference": "block"})
    api.client.post("/api/v1/sites", json={"url": "https://added.example/"})
    subscriptions.replace_popular(db, ["popular.example"])
    add_page(db, *kite("held.example"))
    hosts = [
        "www.blocked.example",
        "en.wikipedia.org",
        "blog.popular.example",
        "held.example",
        "added.example",
    ]
    engines.pages["wiby"] = [*map(kite, hosts), ("https://added.example/again", TITLE, TEXT)]
    engines.pages["mwmbl"] = [("http://www.added.example/kite/", TITLE, TEXT)]
    released = engines.hold("mwmbl")
    api.turn_on("wiby", "mwmbl")
    events = events_of(api.open())
    [result] = next(events)["results"]
    assert (result["url"], result["outside"]) == ("https://added.example/kite", {"site_added": True})
    released.set()
    assert list(events) == DONE


def test_odd_rows_are_passed_over_and_text_stays_text(api, engines):
    good = {"url": "https://wind.example/kite", "title": f"{TITLE}\x1b[2J\ud800 <b>", "content": TEXT * 500}
    rows = [
        None,
        {"engine": "mwmbl", "url": 5},
        {**good, "engine": "mwmbl", "url": "javascript:alert(1)"},
        {**good, "engine": "google", "url": "https://shop.example/"},
        {"engine": "mwmbl", "url": "https://bare.example/", "title": None, "content": []},
        {**good, "engine": "user"},
    ]
    engines.replies["mwmbl"] = Reply(json.dumps({"results": rows}))
    api.turn_on("mwmbl")
    [result] = api.events()[0]["results"]
    assert result["url"] == good["url"]
    assert result["title"].isprintable()
    assert result["title"].endswith("<b>")
    assert len(result["snippet"]) < 300


def test_a_key_goes_to_its_own_engine_and_address_alone(api, engines, library, monkeypatch, caplog):
    api.set(other_engines=["marginalia", "mwmbl", "wiby"])
    assert "Marginalia needs a key" in api.notice()
    answers = [api.give_key("marginalia", f" {KEY} "), api.give_key("mwmbl", "other-key"), api.open("kites")]
    assert KEY not in "".join(answer.text for answer in answers) + caplog.text
    sent = {request.path.split("/")[1]: str(request.headers) for request in engines.requests}
    assert {name: KEY in headers for name, headers in sent.items() if KEY in headers} == {"marginalia": True}
    assert "'X-API-Key': 'other-key'" in sent["mwmbl"]
    assert api.state("marginalia")["has_key"]

    assert api.client.patch("/api/v1/settings", json={"marginalia_url": engines.url}).status_code == 400
    monkeypatch.setenv("HEARCH_MARGINALIA_URL", f"{engines.url}/marginalia/moved")
    api.set(other_engines=["marginalia"])
    assert "needs a key" in api.notice()

    api.give_key("mwmbl", "")
    assert not api.state("mwmbl")["has_key"]
    assert [api.give_key(*bad).status_code for bad in [("wiby", KEY), ("kagi", "a\nb"), ("bing", KEY)]] == [
        400
    ] * 3


def test_a_refused_key_is_not_tried_again_but_a_new_one_is(api, engines):
    api.turn_on("kagi")
    api.give_key("kagi", "mistyped")
    assert "refused the key" in api.notice()
    assert api.notice("delta kite") == api.state("kagi")["problem"]
    api.give_key("kagi", KEY)
    assert api.events("delta kite") == DONE
    assert engines.asked["kagi"] == [QUERY, "delta kite"]


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (Reply("QPM Limit Exceeded", 429), "too many queries"),
        (Reply(status=503), "HTTP 503"),
        (Reply(status=404), "HTTP 404"),
        (redirect("/wiby/json/?q=followed"), "other than results"),
        (Reply("<html>Maintenance"), "other than results"),
        (Reply('{"results": 1}'), "other than results"),
        (Reply("[" * 100_000), "other than results"),
        (Reply(" " * 3_000_000), "larger than"),
        (Reply("[]", headers={"cf-mitigated": "challenge"}), "bot challenge"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_broken_engine_gets_one_line_and_a_rest_while_the_others_go_on(api, engines, reply, cause):
    engines.replies["wiby"], engines.pages["mwmbl"] = reply, [kite("wind.example")]
    api.turn_on("wiby", "mwmbl")
    assert api.urls() == ["https://wind.example/kite"]
    assert cause in api.notice("delta kite")
    assert "kite" not in api.state("wiby")["problem"]
    assert engines.asked["wiby"] == [QUERY]


def test_rests_double_or_follow_retry_after_and_end_with_an_answer(api, engines, wait):
    api.turn_on("wiby")
    engines.replies["wiby"] = Reply(status=429)
    for minutes in (1, 2, 4):
        assert api.notice().endswith(f" {minutes} min.")
        wait(minutes * 60)
    engines.replies["wiby"] = Reply(status=429, headers={"Retry-After": "7200"})
    assert api.notice().endswith(" 120 min.")
    wait(7200)
    engines.replies.clear()
    assert api.events() == DONE
    engines.replies["wiby"] = Reply(status=500)
    assert api.notice("delta kite").endswith(" 1 min.")
    assert len(engines.requests) == 6


def test_a_query_is_asked_once_in_ten_minutes_and_the_days_limit_holds(api, engines, wait):
    api.turn_on("wiby")
    api.set(other_engine_daily_calls=2)
    engines.pages["wiby"] = [kite("wind.example")]
    assert api.urls() == api.urls() == ["https://wind.example/kite"]
    assert api.state("wiby")["calls_today"] == 1
    api.events("delta kite")
    assert "its 2 queries for today" in api.notice("sled kite")
    api.set(other_engine_daily_calls=9)
    wait(600)
    api.events()
    assert engines.asked["wiby"] == [QUERY, "delta kite", QUERY]


def test_a_silent_engine_is_given_up(api, engines, monkeypatch):
    monkeypatch.setattr(connection, "MAX_SECONDS", 0.01)
    engines.hold("wiby")
    api.turn_on("wiby")
    assert "took more than" in api.notice()


def test_searches_wait_their_turn_up_to_a_limit_and_one_that_is_left_sends_nothing(api, engines):
    released = engines.hold("wiby")
    api.turn_on("wiby")
    first, waiting = api.open(), [api.open(f"kite {number}") for number in range(1, search.MAX_SEARCHES)]
    for response in (first, *waiting):
        for _ in range(2):
            next(response.response)
        eventually(lambda: engines.asked)
    assert "Too many searches" in api.notice("one more")
    assert api.client.get("/api/v1/search?q=kite").status_code == 200
    for response in waiting[1:]:
        response.close()
    released.set()
    assert list(events_of(first)) == list(events_of(waiting[0])) == DONE
    api.events("last kite")
    assert engines.asked["wiby"] == [QUERY, "kite 1", "last kite"]
