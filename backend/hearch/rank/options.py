"""What a user can set for one query."""

from pydantic import BaseModel, ConfigDict, Field

from hearch.rank.weights import WEIGHTS

MAX_QUERY_LENGTH = 2048
MAX_LIMIT = 100
MAX_OFFSET = 1000


class Options(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    explain: bool = False
    careful: bool = False
    """A model reads the best results before they are ordered and called good."""
    typing: bool = False
    """The last word may be unfinished."""
    relevance: float = Field(default=WEIGHTS.relevance, ge=0, le=1)
    diversity: float = Field(default=WEIGHTS.diversity, ge=0, le=1)
    fairness: float = Field(default=WEIGHTS.fairness, ge=0, le=1)
    k1: float = Field(default=WEIGHTS.k1, ge=0, le=3)
    b: float = Field(default=WEIGHTS.b, ge=0, le=1)
    pagerank: float = Field(default=WEIGHTS.pagerank, ge=0, le=5)
    strictness: float = Field(default=WEIGHTS.strictness, ge=0, le=100)
    skip_top: int = Field(default=0, ge=0, le=1_000_000)
    text_only: bool = False
    no_scripts: bool = False
    no_trackers: bool = False


DEFAULTS = Options()
