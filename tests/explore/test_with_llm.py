import json
from contextlib import ExitStack

import pytest

from hearch.explore.llm.calls import MAX_CONVERSATIONS
from hearch.settings import save_settings
from hearch.store import pages
from tests.support.explore_events import added, answer_text, of_type, suggested
from tests.support.llm_server import FAULTS, KEY
from tests.support.process import running_server
from tests.support.small_library import POSTS, add_page

KITE = '"kite"'
RYE, NYLON, PATANG = (
    "https://oven.example/rye",
    "https://needle.example/nylon",
    "https://patang.example/utsav",
)


@pytest.fixture(autouse=True)
def _scripted(llm):
    llm.queries["lateral"] = ["sourdough starter", "underwater basket weaving"]
    llm.translations = {"hi": {"kite": "पतंग"}}


def test_each_result_says_which_query_brought_it(llm, events):
    llm.translations["es"] = {"sourdough starter": "telescopio"}
    found = events(q=KITE, llm=True)
    assert found[0]["llm"] == "used"
    assert added(found, "rabbit_holes")[RYE]["via"] == {"kind": "lateral", "query": "sourdough starter"}
    foreign = added(found, "other_languages")
    assert foreign[PATANG]["via"] == {"kind": "translated", "query": "पतंग", "lang": "hi"}
    assert foreign[PATANG]["title"] == POSTS[PATANG][0]
    assert foreign["https://cielo.example/telescopio"]["score"] < foreign[PATANG]["score"]
    assert {"type": "summary", "url": PATANG, "summary": llm.summary} in found
    assert "underwater basket weaving" not in suggested(found)
    assert not of_type(found, "notice")


def test_only_languages_that_the_index_has_are_asked_for(llm, events):
    events(q=KITE, llm=True)
    assert [asked["languages"] for asked in llm.asked("translate")] == [["es", "ja", "hi"]] * 2


@pytest.mark.parametrize("words", ["forum discussion", "kite forum discussion rules"])
def test_a_qualifier_alone_finds_nothing(llm, events, words):
    llm.queries["anti_seo"] = [words]
    found = events(q=KITE, llm=True)
    assert "https://talk.example/rules" not in added(found)
    assert words not in suggested(found)


def test_an_anti_seo_query_finds_first_hand_pages_on_the_subject(llm, stocked, events):
    # No local expansion leads to this page, so the LLM's cannot lose a race for it.
    url, text = "https://hedge.example/sunday", "The bridle snapped, and my kite crashed into a hedge. "
    add_page(stocked.db, url, "What went wrong on Sunday", text * 3)
    stocked.catch_up()
    llm.queries["anti_seo"] = ["kite bridle snapped"]
    plain = events(q="kite", limit=1)
    assert url not in [plain[0]["results"][0]["url"], *added(plain)]
    assert added(events(q="kite", limit=1, llm=True))[url]["via"]["kind"] == "anti_seo"


@pytest.mark.parametrize(
    ("mode", "asked", "use"),
    [
        ("click", {}, "available"),
        ("click", {"llm": True}, "used"),
        ("auto", {}, "used"),
        ("auto", {"llm": False}, "unavailable"),
        ("off", {"llm": True}, "unavailable"),
    ],
)
def test_nothing_is_sent_unless_the_user_allows_it(llm, stocked, events, mode, asked, use):
    save_settings(stocked.settings.home, {"llm_mode": mode})
    assert events(q=KITE, **asked)[0]["llm"] == use
    assert bool(llm.requests) == (use == "used")
    events("answer", q=KITE, **asked)
    assert bool(llm.asked("answer")) == (use != "unavailable")


def test_replies_are_cached_by_query_and_summaries_by_content(llm, stocked, get, events):
    events(q=KITE, llm=True)
    calls = len(llm.requests)
    assert of_type(events(q=KITE, llm=True), "summary")
    assert len(llm.requests) == calls == get("llm").json["calls_today"]
    llm.translations["hi"]["delta"] = "पतंग"
    events(q="delta", llm=True)
    assert len(llm.asked("summarise")) == 1
    add_page(stocked.db, PATANG, POSTS[PATANG][0], POSTS[PATANG][1] + " नई पतंग।", "hi")
    stocked.catch_up()
    events(q=KITE, llm=True)
    assert len(llm.asked("summarise")) == 2


def test_a_category_steers_the_prompts(llm, events):
    events(q=KITE, llm=True, category="history")
    assert sum("origins and history" in request["body"]["system"] for request in llm.requests) == 3


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_leaves_the_local_form_and_one_line(llm, events, fault):
    local = events(q=KITE, llm=False)
    llm.fault = fault
    found = events(q=KITE, llm=True)
    (line,) = of_type(found, "notice")
    assert KEY not in line["message"]
    assert found[0]["results"] == local[0]["results"]
    assert added(found) == added(local) != {}


def test_a_spent_budget_leaves_the_local_form(llm, stocked, events):
    save_settings(stocked.settings.home, {"llm_daily_calls": 0})
    found = events(q=KITE, llm=True)
    assert "budget" in of_type(found, "notice")[0]["message"]
    assert NYLON in added(found)
    assert not llm.requests


def test_model_output_is_only_ever_words(llm, events):
    llm.queries["lateral"] = ["sourdough\u202e \x1b starter", "site:talk.example", "x" * 5000, ""]
    llm.summary = "<b>bold</b>\n" + "long " * 2000
    found = events(q=KITE, llm=True)
    assert suggested(found)[0] == "sourdough starter"
    assert "https://talk.example/rules" not in added(found)
    assert of_type(found, "summary")[0]["summary"].startswith("<b>bold</b> long")
    assert len(of_type(found, "summary")[0]["summary"]) <= 500


def test_each_group_streams_while_another_stalls(llm, stocked):
    llm.stall, llm.stalled_tasks = 60, ["translate"]
    stream = stocked.explorer.explore(KITE, llm=True)
    next(event for event in stream if event and RYE in added([event]))
    llm.release()
    assert PATANG in added([event for event in stream if event])


def test_the_local_form_does_not_wait_for_a_stalled_llm(llm, stocked):
    llm.stall = 60
    stream = stocked.explorer.explore(KITE, llm=True)
    assert next(stream)["type"] == "results"
    assert not llm.requests
    next(event for event in stream if event and NYLON in added([event]))
    llm.wait_until(lambda: len(llm.requests) == 4)
    stream.close()
    llm.wait_until(lambda: llm.abandoned == 4)


def test_ranking_uses_the_llm_only_in_auto_mode(llm, stocked):
    patang = pages.find(stocked.db, PATANG).id
    assert patang not in dict(stocked.explorer.ranking("kite", 10))
    save_settings(stocked.settings.home, {"llm_mode": "auto"})
    assert patang in dict(stocked.explorer.ranking("kite", 10))


def test_ranking_reports_a_failure_once_and_ranks_locally(llm, stocked, caplog):
    local = stocked.explorer.ranking("kite", 10)
    save_settings(stocked.settings.home, {"llm_mode": "auto"})
    llm.fault = "429"
    assert [stocked.explorer.ranking("kite", 10) for _ in range(2)] == [local] * 2
    assert caplog.text.count("rate limit") == 1


def test_an_answer_streams_and_cites_only_its_sources(llm, events):
    llm.answer = ["Rest the dough [", "1]. Add gravel [4", "]."]
    found = events("answer", q="rye bread")
    assert answer_text(found) == "Rest the dough [1]. Add gravel."
    assert len(of_type(found, "text")) > 1
    assert [source["title"] for source in llm.asked("answer")[0]["sources"]] == [POSTS[RYE][0]]
    assert answer_text(events("answer", q="rye bread")) == answer_text(found)
    assert len(llm.requests) == 1


@pytest.mark.parametrize("fault", ["401", "529", "refusal", "cut_off", "not_the_api", ""])
def test_a_failed_or_uncited_answer_falls_back_to_quotes(llm, events, fault):
    llm.fault, llm.answer = fault, ["Trust me"]
    found = events("answer", q="rye bread")
    assert len(of_type(found, "notice")) == 1
    assert answer_text(found).endswith(answer_text(events("answer", q="rye bread", llm=False)))


def test_stalled_streams_leave_threads_for_search_and_end_with_their_clients(llm, stocked):
    llm.stall = 120
    with running_server(stocked.settings.home, env={"HEARCH_OTHER_LANGUAGES": "ko"}) as server:
        with ExitStack() as stack:
            streams = []
            for number in range(30):
                answer = server.request(
                    "GET", "explore", params={"q": f"kite {number}", "llm": True}, stream=True
                )
                streams.append(stack.enter_context(answer).iter_lines(chunk_size=None))
                assert json.loads(next(streams[-1]))["type"] == "results"
                llm.wait_until(lambda: len(llm.requests) >= 3 * min(len(streams), MAX_CONVERSATIONS))
            assert next(streams[0]) == b""
            assert server.get("search", q="kite")["results"]
            assert "busy" in json.loads(next(streams[-1]))["message"]
        llm.wait_until(lambda: llm.abandoned == 3 * MAX_CONVERSATIONS)
