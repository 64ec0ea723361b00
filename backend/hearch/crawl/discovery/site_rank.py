"""PageRank over sites: few pages link to any one page, but many to a site."""

import math
from collections import Counter

from hearch.store import links, use
from hearch.store.database import Database

_DAMPING = 0.85
_ROUNDS = 30
# A rank of 1 takes at least this many times the rank of a site that nobody links to.
_LEAST_TOP_RANK = 20


def rank_sites(db: Database) -> None:
    links.save_ranks(db, scaled_pagerank(links.between_sites(db)))
    use.mark_near_sites(db)


def scaled_pagerank(edges: list[tuple[int, int]]) -> dict[int, float]:
    """Ranks in 0..1 on a log scale, for the sites that are linked to."""
    outgoing = Counter(source for source, _ in edges)
    ranks: dict[int, float] = {}
    for _ in range(_ROUNDS):
        votes: dict[int, float] = {}
        for source, target in edges:
            votes[target] = votes.get(target, 1) + _DAMPING * ranks.get(source, 1) / outgoing[source]
        ranks = votes
    top = math.log(max([_LEAST_TOP_RANK, *ranks.values()]))
    return {site: round(math.log(rank) / top, 3) for site, rank in ranks.items()}
