"""Answers ranking's questions from the cluster, and notes when shards were missing from an answer."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from hearch.errors import InputError
from hearch.index.arrays import Array
from hearch.index.opensearch import layout, queries
from hearch.index.opensearch.cluster import Cluster, Json, RefusalError, is_whole
from hearch.index.opensearch.survey import IN_PART, Survey
from hearch.index.protocol import Documents, Matches, Request
from hearch.index.vocabulary import commonest, spelling_key

_LEAST_WINDOW = 200
"""Each shard scores exactly at least so many of its roughly best pages."""
_MAX_HITS = 10_000
"""In one answer, by the cluster's default."""
_RECOUNTED_BELOW = 1000
_NEAR_WORDS = 200
_SAMPLED_PAGES = 100
_IDS: Json = {"stored_fields": "_none_", "docvalue_fields": ["page", "site"], "track_total_hits": False}
_ONLY_IDS = "_shards,timed_out,hits.hits._score,hits.hits.fields,hits.hits.sort"

_Hit = tuple[int, int]


class ClusterReader:
    def __init__(self, cluster: Cluster, survey: Survey, on_doubt: Callable[[], None]) -> None:
        """`on_doubt` is called when an answer shows that the survey may hold no longer."""
        self._on_doubt = on_doubt
        self._cluster, self._alias, self._routings = cluster, survey.alias, survey.routings
        self.statistics, self.notice = survey.statistics, survey.notice
        self._frequencies: dict[int, int] = {}

    def frequencies(self, terms: Sequence[int]) -> list[int]:
        self._learn(terms)
        return [self._frequencies[term] for term in terms]

    def best(self, request: Request) -> Matches:
        hits: list[_Hit] = []
        if self.statistics.pages and request.limit:
            self._learn(queries.terms_in(request))
            try:
                hits = self._hits(request)
            except RefusalError as error:
                if error.kind.startswith("too_many_") and error.kind.endswith("_clauses"):
                    raise InputError("the query's phrases have more words than the cluster allows") from None
                raise
        return Matches(*np.array(hits, np.int64).reshape(-1, 2).T)

    def documents(self, page_ids: Array, counted: Sequence[int] = ()) -> Documents:
        found: list[Json] = []
        if self.statistics.pages and len(page_ids):
            found = self._each("_mget", {"ids": page_ids.tolist()})
        return layout.documents_of([each["_source"] for each in found if each["found"]], counted)

    def uses(self, word: str) -> int:
        return self._uses([word])[word] if spelling_key(word) else 0

    def words_near(self, word: str, edits: int) -> dict[str, int]:
        """Lucene looks two edits away only among words with the same first letter."""
        if not self.statistics.pages:
            return {}
        options = {
            "field": "words",
            "analyzer": "keyword",
            "max_edits": edits,
            "size": _NEAR_WORDS,
            # The rest turns off the suggester's own judgement.
            "suggest_mode": "always",
            "prefix_length": 0,
            "min_word_length": 1,
            "accuracy": 0,
            "max_term_freq": 2**30,
        }
        answer = self._search({"size": 0, "suggest": {"near": {"text": word, "term": options}}})
        near = [option["text"] for entry in answer["suggest"]["near"] for option in entry["options"]]
        return dict(+self._uses([word, *near]))

    def completions(self, prefix: str, limit: int) -> dict[str, int]:
        return self._spelled({"prefix": {"words": prefix}}, lambda word: word.startswith(prefix), limit)

    def words_with(self, part: str, limit: int) -> dict[str, int]:
        # A folded word has no character that means anything in a pattern.
        patterns = [{"wildcard": {"words": each}} for each in (f"?*{part}*", f"{part}?*")]
        return self._spelled(
            {"bool": {"should": patterns}}, lambda word: part in word and word != part, limit
        )

    def _spelled(self, query: Json, is_wanted: Callable[[str], bool], limit: int) -> dict[str, int]:
        """A cluster lists no terms, so they are read from a sample of the pages that have any."""
        if not self.statistics.pages:
            return {}
        body = {"query": query, "size": _SAMPLED_PAGES, "_source": ["words"], "track_total_hits": False}
        texts = (hit["_source"]["words"] for hit in self._search(body)["hits"]["hits"])
        found = {word for text in texts for word in text.split() if is_wanted(word)}
        return commonest(self._uses(list(found)).items(), limit)

    def _hits(self, request: Request) -> list[_Hit]:
        known = (self._frequencies, self.statistics)
        if not request.terms:
            passing = queries.passing(request.condition, self._frequencies)
            return self._in_order(passing, {"day": "desc"}, request.limit)
        rough = queries.roughly_scored(request, *known)
        if request.limit > _MAX_HITS:
            return self._in_order(queries.exactly_scored(rough, request, *known), "_score", request.limit)
        exact = queries.exactly_scored({"match_all": {}}, request, *known)
        window = max(request.limit, _LEAST_WINDOW)
        rescore = {"window_size": window, "query": {"rescore_query": exact, "query_weight": 0}}
        found = self._id_search({"query": rough, "size": window, "rescore": rescore})
        # A rescored search cannot be sorted, so ties are settled here.
        found.sort(key=lambda hit: (-hit["_score"], hit["fields"]["page"]))
        return list(map(_ids_of, found[: request.limit]))

    def _in_order(self, query: Json, key: Json | str, limit: int) -> list[_Hit]:
        hits: list[_Hit] = []
        body = {"query": query, "sort": [key, {"page": "asc"}]}
        while size := min(limit - len(hits), _MAX_HITS):
            found = self._id_search(body | {"size": size})
            hits += map(_ids_of, found)
            if len(found) < size:
                break
            body["search_after"] = found[-1]["sort"]
        return hits

    def _learn(self, terms: Iterable[int]) -> None:
        """Reads frequencies off the shards' dictionaries, which takes no longer for a common term.

        These count replaced and removed pages until a merge. While there are any, rare terms are counted
        page by page, and the others are scaled.
        """
        wanted = {layout.token(term): term for term in terms if term not in self._frequencies}
        counts, filed = self._from_dictionaries("terms", list(wanted), "doc_freq")
        if counts and filed != self.statistics.pages:
            rare = [token for token, count in counts.items() if 0 < count < _RECOUNTED_BELOW]
            share = min(self.statistics.pages / max(filed, 1), 1)
            counts = Counter({token: int(np.ceil(count * share)) for token, count in counts.items()})
            for token, count in zip(rare, self._counted(rare), strict=True):
                counts[token] = count
        self._frequencies |= {term: counts[token] for token, term in wanted.items()}

    def _counted(self, tokens: list[str]) -> list[int]:
        if not tokens:
            return []
        lines = [line for each in tokens for line in ({}, {"query": {"term": {"terms": each}}, "size": 0})]
        answers = self._cluster.read("POST", f"/{self._alias}/_msearch", lines)["responses"]
        if not all(map(is_whole, answers)):
            self._note_missing_shards()
        return [answer["hits"]["total"]["value"] if "hits" in answer else 1 for answer in answers]

    def _uses(self, words: list[str]) -> Counter[str]:
        return self._from_dictionaries("words", words, "ttf")[0]

    def _from_dictionaries(self, field: str, tokens: list[str], measure: str) -> tuple[Counter[str], int]:
        """Each token's sum over the shards, and how many pages these have filed."""
        totals: Counter[str] = Counter()
        if not tokens or not self.statistics.pages:
            return totals, 0
        asked = {
            "doc": {field: " ".join(tokens)},
            "term_statistics": True,
            "positions": False,
            "offsets": False,
        }
        filed = 0
        for answer in self._each("_mtermvectors", {"docs": [asked | {"routing": r} for r in self._routings]}):
            if vector := answer["term_vectors"].get(field):
                filed += vector["field_statistics"]["doc_count"]
                totals.update({token: found.get(measure, 0) for token, found in vector["terms"].items()})
        return totals, filed

    def _each(self, route: str, body: Json) -> list[Json]:
        """The answers to a request of many parts. As with a search, one that fails in part is sent again."""
        for _ in range(2):
            answers = self._cluster.read("POST", f"/{self._alias}/{route}", body, realtime="false")["docs"]
            if len(good := [answer for answer in answers if "error" not in answer]) == len(answers):
                return good
        self._note_missing_shards()
        return good

    def _id_search(self, body: Json) -> list[Json]:
        return list(self._search(_IDS | body, filter_path=_ONLY_IDS).get("hits", {}).get("hits", ()))

    def _search(self, body: Json, **parameters: str) -> Json:
        try:
            answer = self._cluster.search(self._alias, body, **parameters)
        except RefusalError:
            self._on_doubt()
            raise
        if not is_whole(answer):
            self._note_missing_shards()
        return answer

    def _note_missing_shards(self) -> None:
        self.notice = IN_PART
        self._on_doubt()


def _ids_of(hit: Json) -> _Hit:
    return hit["fields"]["page"][0], hit["fields"]["site"][0]
