import importlib
import json
import subprocess
import sys
from dataclasses import replace

import pytest

from hearch.explore import FOLDER, background
from hearch.explore.context import Context
from hearch.explore.foreign.encoder import MultilingualEncoder
from hearch.index import bm25
from hearch.index.conditions import AllOf
from hearch.index.protocol import Request
from hearch.settings import save_settings
from hearch.store import pages, sites
from hearch.text.stems import term
from tests.support.explore_events import added, answer_text, of_type, suggested
from tests.support.small_library import POSTS, add_page

NYLON, TELESCOPE = "https://needle.example/nylon", "https://cielo.example/telescopio"
STARGAZING = "watching stars and planets with a telescope"


def test_the_first_event_is_the_plain_search(get, events):
    first = events(q="kite", limit=2, explain=True)[0]
    assert first == {
        "type": "results",
        "llm": "unavailable",
        **get("search", q="kite", limit=2, explain=True).json,
    }


def test_subjects_of_the_best_results_lead_to_new_posts(events):
    found = events(q='"kite"')
    assert {"ripstop nylon", "aerial photography"} <= set(suggested(found))
    assert not {"good thing", "thing", "kite", "ripstop", "nylon"} & set(suggested(found))
    via = added(found, "rabbit_holes")[NYLON]["via"]
    assert (via["kind"], via["query"], via["link"]["sites"]) == ("lateral", "ripstop nylon", 1)
    assert via["link"]["page"]["url"].startswith("https://wind.example/")
    assert "https://wind.example/tags" not in added(found)
    urls = [result["url"] for event in found for result in event.get("results", [])]
    assert len(urls) == len(set(urls))


@pytest.mark.parametrize("query", ["", "the", "walmart opening hours", "zzzqqq", '"(\x00'])
def test_nothing_is_added_to_a_query_without_good_results(events, query):
    assert [event["type"] for event in events(q=query)] == ["results", "done"]


def test_a_restricted_query_gets_suggestions_but_no_pages(events):
    found = events(q="kite site:wind.example")
    assert "ripstop nylon" in suggested(found)
    assert not added(found)


@pytest.mark.parametrize(("query", "url"), [('"kite"', NYLON), (STARGAZING, TELESCOPE)])
def test_blocked_sites_stay_out(stocked, events, query, url):
    assert url in added(events(q=query))
    sites.update(stocked.db, pages.find(stocked.db, url).site_id, preference="block")
    assert url not in added(events(q=query))


def test_a_category_steers_the_local_form(stocked, events):
    text = "The history of the kite begins with silk. The kite has a long history in war and in fishing."
    add_page(stocked.db, "https://old.example/kites", "Kite history", text)
    stocked.catch_up()
    steered = suggested(events(q="kite", category="history"))
    assert steered[0] == "kite history"
    assert "kite museum" not in steered
    assert "kite history" not in suggested(events(q="kite", category="places"))


def test_an_unknown_category_is_refused(get):
    assert {"id": "history", "label": "History"} in get("categories").json
    refusal = get("explore", q="kite", category="nope")
    assert refusal.status_code == 400
    assert "history" in refusal.json["error"]


def test_foreign_pages_come_only_when_on_the_subject(events):
    found = added(events(q=STARGAZING), "other_languages")
    assert list(found) == [TELESCOPE]
    title, text = POSTS[TELESCOPE]
    assert found[TELESCOPE]["title"] == title
    assert found[TELESCOPE]["via"] == {"kind": "translated", "query": STARGAZING, "lang": "es"}
    assert all(sentence in text for sentence in found[TELESCOPE]["summary"].split(". "))
    assert list(added(events(q="living with a cat"), "other_languages")) == ["https://neko.example/neko"]
    assert not added(events(q="rye bread"), "other_languages")


def test_foreign_vectors_follow_the_store_and_the_settings(stocked, events):
    pages.remove(stocked.db, TELESCOPE)
    add_page(stocked.db, "https://cielo.example/otro", *POSTS[TELESCOPE], "es")
    stocked.catch_up()
    assert not background.is_prepared(stocked.settings, stocked.db)
    assert not added(events(q=STARGAZING))
    background.prepare(stocked.settings, stocked.db)
    assert background.is_prepared(stocked.settings, stocked.db)
    assert list(added(events(q=STARGAZING))) == ["https://cielo.example/otro"]
    settings = save_settings(stocked.settings.home, {"other_languages": ["ja"]})
    background.prepare(settings, stocked.db)
    assert not added(events(q=STARGAZING))


def test_damaged_derived_files_are_made_again(stocked, events):
    for path in [path for path in (stocked.settings.home / FOLDER).rglob("*") if path.is_file()]:
        path.unlink()
        path.write_bytes(b"damaged" * 100)
    assert not background.is_prepared(stocked.settings, stocked.db)
    background.prepare(stocked.settings, stocked.db)
    assert TELESCOPE in added(events(q=STARGAZING))
    assert "ripstop nylon" in suggested(events(q="kite"))


def test_the_mapped_encoder_agrees_with_its_package(prepared_home):
    from usem3 import USE

    texts = [text[:200] for _, text in POSTS.values()] + [
        "Ｆｕｌｌ width,  ﬁne 🙂",
        "Привет, мир",
        "观鸟笔记",
    ]
    ours = MultilingualEncoder(prepared_home, []).encode(texts)
    assert (ours * USE(threads=1).encode(texts)).sum(axis=1).min() > 0.9999


def test_ranking_keeps_direct_results_first_and_adds_the_rest(stocked):
    direct = [hit.page_id for hit in stocked.searcher.ranking("kite", 10) if hit.good]
    ranking = stocked.explorer.ranking("kite", 10)
    assert [page_id for page_id, _ in ranking[: len(direct)]] == direct
    assert pages.find(stocked.db, NYLON).id in dict(ranking)
    assert sorted(ranking, key=lambda each: -each[1]) == ranking


def test_batch_explores_other_languages_straight_after_an_import(run_hearch, tmp_path):
    documents = [
        {"_id": url.rpartition("/")[2], "title": t, "text": text} for url, (t, text) in POSTS.items()
    ]
    (tmp_path / "corpus.jsonl").write_text("\n".join(map(json.dumps, documents)), encoding="utf-8")
    (tmp_path / "queries.tsv").write_text("q1\tliving with a cat\n", encoding="utf-8")
    run_hearch("import", tmp_path / "corpus.jsonl", check=True)
    run = run_hearch("batch", tmp_path / "queries.tsv", "--explore", check=True).stdout
    assert run.split()[:4] == ["q1", "Q0", "neko", "1"]


def test_exploring_without_a_key_imports_nothing_heavy(stocked):
    script = (
        "import sys; from hearch.library import Library; e = Library().explorer;"
        "list(e.explore('kite')); e.lattice('kite', 'loaf'); print({'spacy', 'anthropic'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def test_the_local_answer_quotes_its_sources(events):
    found = events("answer", q="rye bread")
    assert [source["url"] for source in found[0]["results"]] == ["https://oven.example/rye"]
    assert "Rye bread needs little kneading" in answer_text(found)
    assert answer_text(found).endswith("[1]")
    assert "[7]" not in answer_text(found)


def test_there_is_no_answer_without_good_sources(events):
    found = events("answer", q="walmart opening hours")
    assert found[0] == {"type": "sources", "results": []}
    assert len(of_type(found, "notice")) == 1
    assert not answer_text(found)


@pytest.mark.parametrize("least", [0.01, 0.4, 0.9, 1.4, 5])
def test_a_least_score_leaves_out_only_the_pages_below_it(stocked, least):
    pages.remove(stocked.db, "https://wind.example/delta")
    stocked.index.update()
    reader, terms = stocked.index.engine.reader(), [term(word, "en") for word in ("kite", "nylon", "wind")]
    request = Request([(each,) for each in terms], [1.0, 0.6, 0.3], AllOf(), 1.2, 0.75, 20)
    documents = reader.documents(reader.best(request).page_ids, terms)
    shares = bm25.saturation(
        documents.counts, documents.lengths[:, None], reader.statistics.mean_length, 1.2, 0.75
    )
    expected = documents.page_ids[shares @ request.weights >= least]
    assert reader.best(replace(request, least_score=least)).page_ids.tolist() == expected.tolist()


def test_released_names_answer_from_the_graphs_parts(stocked):
    from hearch.explore.neighbourhood import neighbourhood_of

    from hearch.explore.terms import candidates, lexicon, tagger

    home, start = stocked.settings.home, pages.find(stocked.db, NYLON).id
    around = neighbourhood_of(
        Context(stocked.settings, stocked.db, stocked.index, stocked.searcher), "sail", [start]
    )
    assert "needle" in around.site_labels
    assert candidates.candidates_in(home, around.texts, "en")["ripstop nylon"].termhood() > 0
    assert lexicon.look_up(home, ["antenna"], "en")["antenna"].word_class == "noun"
    with importlib.import_module("hearch.explore.derived").opened(home) as store:
        assert lexicon.has_dictionary(store)
        assert tagger.is_current(home, stocked.db, store)


@pytest.mark.parametrize("others", ["", "es,ja"])
def test_meaning_picks_the_suggestions_in_the_readers_own_language_too(stocked, monkeypatch, others):
    for site in range(4):
        kept = "los tornillos" if site > 1 else "las recetas y los tornillos"
        posts = {
            "La cocina": f"La cocina es mi refugio. Guardo {kept} en la cocina. ",
            "Las recetas": "Las recetas de mi abuela llevan tiempo. Copio las recetas a mano. ",
            "Los tornillos": "Los tornillos se oxidan pronto. Compro los tornillos por cajas. ",
        }
        for number, (title, text) in enumerate(posts.items()):
            add_page(stocked.db, f"https://casa{site}.example/{number}", title, text * 6, "es")
    stocked.catch_up()
    monkeypatch.setenv("HEARCH_LANGUAGE", "es")
    (stocked.settings.home / "config.toml").write_text(f'other_languages = "{others}"')
    found = [event for event in stocked.explorer.explore("cocina") if event]
    assert suggested(found)[0] == "recetas"
