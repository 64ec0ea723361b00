from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from hearch.errors import InputError
from hearch.index.meaning.encoder import WordLlama
from hearch.index.meaning.onnx import OnnxEncoder
from hearch.index.meaning.passages import MAX_PASSAGES, passages
from hearch.library import Library
from hearch.page.model import Page
from tests.support.onnx_models import write_model
from tests.support.shelf import Shelf

FILLER = "The committee met on a grey morning and agreed the minutes. "


def with_settings(settings, **changes):
    return Shelf(Library(settings.model_copy(update=changes)))


def test_passages_overlap_and_cover_the_page():
    cut = [set(each.split()) for each in passages(Page("", "Title", " ".join(map(str, range(500)))))]
    assert set.union(*cut) == {"Title", *map(str, range(500))}
    assert all(len(first & second) > 20 for first, second in pairwise(cut))
    assert len(passages(Page("", "", "word " * 100_000))) == MAX_PASSAGES
    assert passages(Page("", "", "")) == [""]


def test_the_default_encoder_gives_what_wordllama_itself_does(monkeypatch):
    import wordllama

    texts = ["Flying a kite, on a windy day.", "Sourdough starter"]
    folder = Path(wordllama.__path__[0])
    # It looks for its own tokenizer in a cache of downloads alone.
    monkeypatch.setattr(
        wordllama.WordLlama, "get_cache_dir", lambda **_: folder / "tokenizers", raising=False
    )
    theirs = wordllama.WordLlama.load(cache_dir=folder, disable_download=True).embed(texts, norm=True)
    assert np.allclose(WordLlama().encode(texts), theirs, atol=1e-4)
    assert np.allclose(WordLlama().encode_queries(texts), theirs, atol=1e-4)


def test_meaning_finds_a_page_that_shares_no_word(shelf):
    shelf.add("a.example/bike", "My bicycle", "I ride my bicycle daily, and I love bikes.")
    shelf.add("a.example/soup", "Leek soup", "Simmer the leeks in stock.")
    shelf.library.index.update()
    assert shelf.library.searcher.search("cyclist").results == []
    assert shelf.find("cyclist") == ["a.example/bike"]
    assert shelf.find("cyclist -bicycle") == shelf.find("bicyclezork") == []


@pytest.mark.parametrize("has_cells", [False, True])
def test_the_scan_of_a_larger_library_finds_the_nearest_page(shelf, library, monkeypatch, has_cells):
    if has_cells:
        monkeypatch.setattr("hearch.index.meaning.cells.LEAST_PAGES", 400)
        monkeypatch.setattr("hearch.index.meaning.vectors._SCANNED_PAGES", 0)
    with shelf.db.transaction():
        for number in range(450):
            shelf.add(f"a.example/{number}", f"Note {number}", FILLER if number < 220 else "A ride by train.")
        wanted = shelf.add("a.example/bike", "My bicycle", "I ride my bicycle daily.")
    library.index.embed()
    vectors = library.index.vectors
    assert len(vectors.view().state.segments[0]["centres"]) == 2 * has_cells
    assert vectors.view().nearest(vectors.encoder.encode_queries(["cycling"])[0], 1)[0][0] == wanted


def test_embedding_can_stop_and_resume(shelf, library):
    with shelf.db.transaction():
        for number in range(200):
            shelf.add(f"a.example/{number}", "Minutes", FILLER)
    first = library.index.embed(seconds=0)
    assert 0 < first < 200
    assert first + library.index.embed() == 200
    assert library.index.is_embedded()


def test_a_page_without_vectors_yet_is_not_buried(shelf, library):
    shelf.add("a.example/old", "Weather notes", "Kites were out. " + FILLER)
    library.catch_up()
    shelf.add("b.example/new", "Kites", "Kites were out.")
    library.index.update()
    assert library.searcher.search("kites").results[0].site == "b.example"


def test_the_best_passage_counts_and_the_opening_one_more(settings, tmp_path):
    model = write_model(tmp_path / "model", {"glider": [1, 0], "kite": [1, 0], "filler": [0, 0.01]})
    shelf = with_settings(settings, encoder=model)
    shelf.add("late.example/", "", "filler " * 400 + "kite " * 9)
    shelf.add("early.example/", "", "kite " * 9 + "filler " * 400)
    shelf.add("never.example/", "", "filler " * 400)
    assert shelf.find("glider") == ["early.example/", "late.example/"]


def test_a_new_encoder_embeds_again_while_search_goes_on(shelf, settings, tmp_path):
    shelf.add("a.example/", "Kites", "A kite needs wind.")
    assert shelf.find("zorble") == []
    changed = with_settings(
        settings, encoder=write_model(tmp_path / "model", {"zorble": [1, 0], "kite": [1, 0]})
    )
    assert not changed.library.index.is_embedded()
    assert len(changed.library.searcher.search("kite").results) == 1
    assert changed.find("zorble") == ["a.example/"]


def test_pooling_and_prompts_follow_the_folder(tmp_path):
    vectors = {"ask": [1, 0], "kite": [0, 1]}
    files = {"config_sentence_transformers.json": {"prompts": {"query": "ask "}}}
    prompted = OnnxEncoder(write_model(tmp_path / "prompted", vectors, files=files))
    assert np.allclose(prompted.encode_queries(["kite"]), 0.5**0.5)
    assert prompted.encode(["kite"]).tolist() == [[0, 1]]
    files = {"1_Pooling/config.json": {"pooling_mode_cls_token": True}}
    assert OnnxEncoder(write_model(tmp_path / "first", vectors, files=files)).encode(
        ["ask kite"]
    ).tolist() == [[1, 0]]
    assert np.allclose(
        OnnxEncoder(write_model(tmp_path / "pooled", vectors, summed=True)).encode(["ask kite"]), 0.5**0.5
    )


def test_a_bad_encoder_folder_is_named_and_words_still_work(settings, tmp_path):
    shelf = with_settings(settings, encoder=tmp_path)
    shelf.add("a.example/", "Kites", "A kite needs wind.")
    with pytest.raises(InputError, match=r"no \.onnx model"):
        shelf.library.catch_up()
    answer = shelf.library.searcher.search("kite")
    assert len(answer.results) == 1
    assert "no .onnx model" in answer.notice
    (tmp_path / "model.onnx").write_bytes(b"nonsense")
    (tmp_path / "tokenizer.json").write_bytes(b"{}")
    with pytest.raises(InputError, match="cannot load the model"):
        shelf.library.index.embed()


@pytest.mark.parametrize(
    ("vectors", "labels"),
    [
        ({"bamboo": [9], "shop": [-9]}, {}),
        ({"bamboo": [0, 9], "shop": [9, 0]}, {}),
        # Only the hypothesis holds "about", so this model agrees to nothing without it.
        (
            {"bamboo": [4, 0, 0], "about": [9, 0, 0], "kites": [0, 0, 2], "shop": [0, 0, 20]},
            {"0": "ENTAILMENT"},
        ),
    ],
)
def test_a_cross_encoder_or_nli_model_has_the_last_word(shelf, settings, tmp_path, vectors, labels):
    shelf.add("a.example/", "Kites", "Our shop has kites.")
    shelf.add("b.example/", "Weekend kites", "I split some bamboo for kites.")
    assert shelf.find("kites") == ["a.example/", "b.example/"]
    model = write_model(tmp_path / "model", vectors, summed=True, files={"config.json": {"id2label": labels}})
    assert with_settings(settings, reranker=model).find("kites") == ["b.example/", "a.example/"]


def test_a_bad_reranker_costs_only_a_notice(settings, tmp_path):
    shelf = with_settings(settings, reranker=tmp_path)
    shelf.add("a.example/", "Kites", "A kite needs wind.")
    answer = shelf.search("kite")
    assert len(answer.results) == 1
    assert answer.notice.startswith("Not reranked")
