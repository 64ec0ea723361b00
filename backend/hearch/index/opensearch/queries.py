"""Requests and conditions in OpenSearch's query language."""

from collections.abc import Iterator, Mapping

from hearch.index import bm25, conditions
from hearch.index.conditions import Alternatives, Condition, Phrase
from hearch.index.opensearch.cluster import Json
from hearch.index.opensearch.layout import token
from hearch.index.protocol import Request, Statistics

Frequencies = Mapping[int, int]

EVERY_PAGE: Json = {"exists": {"field": "page"}}
"""Leaves out the checkpoints."""

_NOTHING: Json = {"match_none": {}}
_MAX_SCORING_CLAUSES = 256
"""A cluster allows 1,024 clauses in a query, conditions included."""
# The formula of bm25.saturation. Lucene's own fixes k1 and b for an index, and rounds lengths.
_BM25 = """
double norm = params.k1 * (1 - params.b + params.b * doc['length'].value / params.mean_length);
double total = 0;
for (int i = 0; i < params.tokens.size(); i++) {
  double count = termFreq('terms', params.tokens[i]);
  if (count > 0) total += params.weights[i] * count / (count + norm);
}
return total;
"""


def terms_in(request: Request) -> set[int]:
    return {term for alternatives in (*request.terms, *_words_in(request.condition)) for term in alternatives}


def passing(condition: Condition, frequencies: Frequencies) -> Json:
    return {"bool": {"filter": [EVERY_PAGE, _clause(condition, frequencies)]}}


def roughly_scored(request: Request, frequencies: Frequencies, statistics: Statistics) -> Json:
    """By Lucene's BM25, which can skip most pages. Its IDF is divided out, since the weights hold ours."""
    weights = _weights(request, frequencies)
    heaviest = sorted(weights, key=weights.__getitem__, reverse=True)
    boosts = {term: weights[term] / bm25.idf(frequencies[term], statistics.pages) for term in heaviest}
    clauses: list[Json] = [
        {"term": {"terms": {"value": token(term), "boost": boosts[term]}}}
        for term in heaviest[:_MAX_SCORING_CLAUSES]
    ]
    if rest := heaviest[_MAX_SCORING_CLAUSES:]:
        clauses.append({"terms": {"terms": list(map(token, rest)), "boost": weights[rest[0]]}})
    condition = _clause(request.condition, frequencies)
    return {"bool": {"should": clauses or [_NOTHING], "minimum_should_match": 1, "filter": condition}}


def exactly_scored(query: Json, request: Request, frequencies: Frequencies, statistics: Statistics) -> Json:
    weights = _weights(request, frequencies)
    parameters = {
        "tokens": list(map(token, weights)),
        "weights": list(weights.values()),
        "k1": float(request.k1),
        "b": float(request.b),
        "mean_length": statistics.mean_length,
    }
    return {"script_score": {"query": query, "script": {"source": _BM25, "params": parameters}}}


def _weights(request: Request, frequencies: Frequencies) -> dict[int, float]:
    """Of the terms that some page holds."""
    weights: dict[int, float] = {}
    for alternatives, weight in zip(request.terms, request.weights, strict=True):
        for term in filter(frequencies.__getitem__, alternatives):
            weights[term] = weights.get(term, 0) + float(weight)
    return weights


def _words_in(condition: Condition) -> Iterator[Alternatives]:
    match condition:
        case Phrase(words):
            yield from words
        case conditions.Not(part):
            yield from _words_in(part)
        case conditions.AllOf(parts) | conditions.AnyOf(parts):
            for part in parts:
                yield from _words_in(part)


def _clause(condition: Condition, frequencies: Frequencies) -> Json:
    match condition:
        case Phrase():
            return _phrase(condition, frequencies)
        case conditions.OnSites(site_ids):
            return {"terms": {"site": site_ids}}
        case conditions.AmongPages(page_ids):
            return {"terms": {"page": page_ids}}
        case conditions.InLanguage(lang):
            return {"term": {"lang": lang}}
        case conditions.Published(first, end):
            return {"range": {"day": {"gte": first, "lt": end}}}
        case conditions.Has(trait):
            return {"terms": {"traits": [each.name for each in trait]}}
        case conditions.Not(part):
            return {"bool": {"must_not": _clause(part, frequencies)}}
        case conditions.AllOf(parts):
            return {"bool": {"filter": [_clause(part, frequencies) for part in parts]}}
        case conditions.AnyOf(parts):
            return {"bool": {"should": [_clause(part, frequencies) for part in parts] or [_NOTHING]}}


def _phrase(phrase: Phrase, frequencies: Frequencies) -> Json:
    field = "title" if phrase.in_title else "terms"
    words = [[token(term) for term in word if frequencies[term]] for word in phrase.words]
    if not all(words):
        return _NOTHING
    if len(words) == 1:
        return {"terms": {field: words[0]}}
    if all(len(word) == 1 for word in words):
        return {"match_phrase": {field: " ".join(word[0] for word in words)}}
    spans = [{"span_or": {"clauses": [{"span_term": {field: each}} for each in word]}} for word in words]
    return {"span_near": {"clauses": spans, "slop": 0, "in_order": True}}
