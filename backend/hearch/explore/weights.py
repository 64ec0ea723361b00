"""Every weight and threshold of exploring. benchmarks/exploring.py shows what they give."""

from hearch.explore.events import Kind

# Merging. A query's best page counts 1, times the weight of its kind; the user's own query weighs 1.
BY_KIND = {Kind.REPHRASED: 0.6, Kind.ANTI_SEO: 0.55, Kind.LATERAL: 0.4, Kind.TRANSLATED: 0.8}
LOCAL_SUBJECT = 0.35
UNSURE_QUERY = 0.6
"""The weight of the user's own query when it found nothing good."""
EXPANSION_WORDS = 0.6
"""The share of an expansion's words, by IDF, that a page needs."""
ON_SUBJECT_WORDS = 0.5
"""The share of the user's own words that a page needs, where an expansion only adds to them."""
FULL_MATCH = 0.5
"""A query whose best page scores less than this is not scaled up to 1."""

# Other languages without an LLM, in cosines of the multilingual encoder.
SHARED_WORDS = 0.25
"""Names and numbers need no translation, so the lexical score is added at this weight."""
SAME_LANGUAGE = 0.85
"""A foreign page with this share of the query's words keeps its direct score."""
ON_THE_SUBJECT = 0.41
NEAR_THE_BEST = 0.8
SHORT_PAGE = ((5, 20, 100), (0.0, 0.75, 1.0))
"""By length in words: a page of a few words is near to almost anything."""

# Subjects without an LLM. The cosines are those of the index's encoder.
NEIGHBOUR = 0.45
"""How near the best results another page must be to lend its subjects."""
NEIGHBOUR_SAY = 0.6
IN_A_TITLE = 1.5
RELATED = (0.05, 0.35)
"""A phrase's cosine with the neighbourhood: worth nothing at the first figure, and in full at the second."""
SAME_SENSE = (0.25, 0.5)
"""Likewise for the pages that a search for it finds."""
SYNONYM = 0.6
"""Nearer to the query than this, a subject is a rephrasing."""
TWIN = 0.8
"""Two subjects this near each other are one."""
SHARED_WORD = 0.6
"""For a subject that repeats a word of the query."""
UNTITLED_ON_SITES = 0.8
UNTITLED_ON_ONE_SITE = 0.5
UNTITLED_WORD = 0.6
"""For a subject that is in no title."""
POSTS_A_TITLE = 12
"""A lone word counts in full when one post in so many that use it has it in the title."""
EVERYDAY_SHARE = 0.02
WORTH_A_CLICK = 0.2
