"""Every weight and threshold of exploring. benchmarks/{exploring,serendipity}.py show what they give."""

from hearch.explore.events import Kind

# Merging. A query's best page counts 1, times the weight of its kind; the user's own query weighs 1.
BY_KIND = {Kind.REPHRASED: 0.6, Kind.ANTI_SEO: 0.55, Kind.LATERAL: 0.4, Kind.TRANSLATED: 0.8}
LOCAL_SUBJECT = 0.35
UNSURE_QUERY = 0.6
"""The weight of the user's own query when it found nothing good."""
EXPANSION_WORDS = 0.6
"""The share of an expansion's words, by IDF, that a page needs."""
EXPANSION_BM25 = 80
EXPANSION_TITLE = 30
"""Points of 100 for a full match, as in ranking."""
LEAST_SCORE = 0.48
LEAST_CHARACTERS_SCORE = 0.36
"""The share of the highest possible BM25 score that about 95 in 100 good pages reach."""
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

# Subjects without an LLM.
LATERAL = {
    "meaning": (6.0, 5.0),
    "synonym": (-12.0, -12.0),
    "lone synonym": (-8.0, -4.0),
    "use": (3.6, 1.5),
    "pages together": (0.0, 1.7),
    "never together": (-0.4, -2.5),
    "company": (3.0, 0.0),
    "topic": (1.8, 1.0),
    "titles": (0.0, 0.4),
    "compound": (0.15, 0.8),
    "activity": (0.4, 0.0),
    "one site": (-0.5, -1.0),
    "many sites": (-1.0, 0.0),
    "many pages": (0.0, -2.0),
    "common word": (-0.8, -2.5),
    "name": (-0.5, -0.8),
    "spelt alike": (-0.8, -0.5),
    "long query": (0.6, 0.0),
    "few pages": (0.0, 1.5),
    "bias": (-3.45, -3.5),
}
"""Log-odds that a subject is worth a click: in the English part of a large graph, and anywhere else.

The first column started as a fit to model-labelled suggestions for the `tune` hobbies. The second is set.
"""
USUAL_MEANING = 0.45
"""Stands in for the cosine of two names where no encoder knows their language."""
SYNONYM = 0.7
LONE_SYNONYM = 0.6
"""Above these cosines, a phrase and a single word begin to be the query by another name."""
FEW_PAGES = (20, 1000)
"""A library of the first size gets what it has; from the second, use can be measured against chance."""
CHANCE_USE = 0.25
MANY_SITES = 30
COMMON_WORD = 4.3
EVERYDAY_SHARE = 0.02
"""Above so many sites, this Zipf frequency or this share of pages, a subject begins to be too general."""
PAGES_TO_TELL_EVERYDAY = 500
SAME_SENSE = ((0.1, 0.3, 0.55), (-1.1, 0.0, 0.55))
"""By the cosine of a subject's posts with the query's: what is added to its log-odds."""
TITLED_POST = 1.8
"""Times the cosine of the nearest post that has the subject in its title."""
FOREIGN_MEANING = ((0.3, 0.5, 0.75, 0.9), (-3.0, 0.0, 1.5, -2.0))
"""By the multilingual encoder's cosine of the two names, outside English."""
USUAL_SENSE = 0.3
"""For a post without vectors."""
IN_A_TITLE = 0.12
NEAR_THE_BEST_POST = 0.6
"""A further post needs this share of the cosine of its subject's best."""
TWIN = 0.7
"""Two subjects this near each other are one."""
WORTH_A_CLICK = 0.45
WORTH_A_TRY = -0.8
"""Enough while there are fewer than three suggestions."""
LATER_FIND = 0.98
"""Keeps the posts in their order through merging."""
