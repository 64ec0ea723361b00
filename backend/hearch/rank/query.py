"""A parsed query as what the index and the scorer need: terms to look for, and a condition to meet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from hearch.index import conditions
from hearch.index.arrays import Array
from hearch.index.conditions import AllOf, AnyOf, Condition, Has, Not, OnSites, Phrase, Trait
from hearch.index.protocol import Request
from hearch.page import urls
from hearch.rank.options import Options
from hearch.rank.syntax import Field, Group, Node, Text
from hearch.rank.terms import MAX_WORDS, Lexicon, Terms
from hearch.rank.variants import parts_of, with_variants
from hearch.rank.weights import WEIGHTS
from hearch.store import searching
from hearch.store.database import Database
from hearch.text import words

_STOP_WORDS_SOUGHT = 2


@dataclass(frozen=True, slots=True)
class Query:
    text: str
    """The wanted words without operators, for the encoder."""
    terms: Terms
    is_optional: Array
    """By column: whether the word stands under OR, so that a page is none the worse without it."""
    requirements: tuple[Condition, ...]
    loose_requirements: tuple[Condition, ...] = ()
    """What a brief page can show of them: the words of a phrase, but not their order."""

    @property
    def is_exact(self) -> bool:
        """Whether the user insists on a phrase or a title, so that any page which has it is wanted."""
        return any(
            isinstance(each, Phrase) and (each.in_title or len(each.words) > 1) for each in self.requirements
        )

    @property
    def spellings(self) -> str:
        """The wanted words and their variants, for highlighting."""
        return " ".join([self.text, *dict.fromkeys(self.terms.variants.values())])

    def request(self, also: tuple[Condition, ...], options: Options, limit: int) -> Request:
        terms = self.terms
        # A page can meet a requirement by its stop words alone, as in `the OR kite`.
        columns = (terms.is_key | self.is_optional).nonzero()[0].tolist()
        if not terms.has_content and not self.is_optional.any():
            # Stop words fill the library. The rarest bring the candidates, and all count in the score.
            columns = sorted(columns, key=terms.frequencies.__getitem__)[:_STOP_WORDS_SOUGHT]
        sought = [
            (own, share * float(terms.weights[column]))
            for column in columns
            for is_variant, share in ((False, 1), (True, WEIGHTS.variant))
            if (
                own := tuple(
                    each for each in terms.alternatives[column] if (each in terms.variants) == is_variant
                )
            )
        ]
        alternatives, weights = [own for own, _ in sought], [weight for _, weight in sought]
        return Request(alternatives, weights, AllOf(self.requirements + also), options.k1, options.b, limit)


def prepare(
    db: Database, lexicon: Lexicon, tree: Group, *, strict: bool = False, completions: Sequence[str] = ()
) -> Query:
    """Bare words are wishes, and partial matches follow full ones. With `strict` they are requirements."""
    written = [
        (run, is_optional)
        for node, is_optional in _wanted(tree, False, False)
        for run in words.runs(node.text)
    ][:MAX_WORDS]
    lexicon.prefetch([word for run, _ in written for word in run][:MAX_WORDS])
    folded = [
        (each, is_optional)
        for run, is_optional in written
        for each in ([run] if len(run) > 1 else [[part] for part in parts_of(lexicon, run[0])])
    ]
    terms = with_variants(lexicon, lexicon.terms([run for run, _ in folded]), wanted_text(tree), completions)
    needed = {word for run, is_optional in folded if not is_optional for word in run}
    is_optional = [word not in needed for word in terms.words]
    is_optional += [is_optional[first] or is_optional[second] for first, second in terms.pairs]
    binding = list(_binding(tree, strict))
    requirements = tuple(_condition(db, lexicon, node) for node in binding)
    return Query(
        text=wanted_text(tree),
        terms=terms,
        is_optional=np.array(is_optional, bool),
        requirements=requirements,
        loose_requirements=tuple(
            _loosened(lexicon, *each) for each in zip(binding, requirements, strict=True)
        ),
    )


def wanted_text(tree: Group) -> str:
    return " ".join(node.text for node, _ in _wanted(tree, False, False))


def filters(blocked: list[int], options: Options) -> tuple[Condition, ...]:
    chosen: list[tuple[bool, Condition]] = [
        (bool(blocked), Not(OnSites(tuple(blocked)))),
        (options.text_only, Has(Trait.TEXT_ONLY)),
        (options.no_scripts, Not(Has(Trait.SCRIPTS))),
        (options.no_trackers, Not(Has(Trait.TRACKERS))),
    ]
    return tuple(condition for is_on, condition in chosen if is_on)


def _wanted(node: Node, is_negated: bool, is_optional: bool) -> Iterator[tuple[Text, bool]]:
    if isinstance(node, Text) and not is_negated:
        yield node, is_optional
    elif isinstance(node, Group):
        for part in node.parts:
            yield from _wanted(
                part, is_negated != (node.operator == "NOT"), is_optional or node.operator == "OR"
            )


def _binding(node: Node, strict: bool) -> Iterator[Node]:
    if isinstance(node, Group) and not node.operator:
        for part in node.parts:
            yield from _binding(part, strict)
    elif strict or not isinstance(node, Text) or node.is_quoted or node.in_title:
        yield node


def _condition(db: Database, lexicon: Lexicon, node: Node) -> Condition:
    if isinstance(node, Text):
        return Phrase(tuple(map(lexicon.alternatives, words.words(node.text))), node.in_title)
    if isinstance(node, Field):
        return _field_condition(db, node)
    parts = tuple(_condition(db, lexicon, part) for part in node.parts)
    if node.operator == "NOT":
        return Not(parts[0])
    return AnyOf(parts) if node.operator == "OR" else AllOf(parts)


def _loosened(lexicon: Lexicon, node: Node, condition: Condition) -> Condition:
    if isinstance(node, Group) and isinstance(condition, AllOf | AnyOf):
        parts = (_loosened(lexicon, *each) for each in zip(node.parts, condition.parts, strict=True))
        return type(condition)(tuple(parts))
    if (
        isinstance(node, Text)
        and isinstance(condition, Phrase)
        and len(condition.words) > 1
        and not node.in_title
    ):
        terms = lexicon.terms(words.runs(node.text))
        if terms.has_content and terms.is_key.sum() > 1:
            return AllOf(tuple(Phrase((each,)) for each in compress(terms.alternatives, terms.is_key)))
    return condition


def _field_condition(db: Database, field: Field) -> Condition:
    match field.name:
        case "lang":
            return conditions.InLanguage(field.value)
        case "before":
            return conditions.Published(end=int(field.value))
        case "after":
            return conditions.Published(first=int(field.value))
    address = field.value if "://" in field.value else f"https://{field.value.lstrip('*.')}"
    url = urls.absolute(address)
    if url is None:
        return OnSites(())
    key = urls.url_key(url)
    if key == urls.site_of(url):
        return OnSites(tuple(searching.sites_under(db, key)))
    return conditions.AmongPages(tuple(searching.pages_under(db, key)))
