"""An optional last word from an ONNX cross-encoder or NLI model on whether a page is about the query."""

from functools import cached_property
from pathlib import Path

import numpy as np

from hearch.errors import InputError
from hearch.index.meaning.onnx import OnnxModel
from hearch.index.meaning.passages import passages
from hearch.page.model import Page
from hearch.text import words

RERANKED_PAGES = 20
_PASSAGES_A_PAGE = 2


class Reranker:
    def __init__(self, folder: Path) -> None:
        self._model = OnnxModel(folder)

    def judge(self, query: str, page: Page) -> float:
        """From 0 to 1: the verdict on the better of the passages that share most words with the query."""
        wanted = set(words.words(query))
        likely = sorted(passages(page), key=lambda passage: -len(wanted.intersection(words.words(passage))))
        return max(self._verdict(query, passage) for passage in likely[:_PASSAGES_A_PAGE])

    def _verdict(self, query: str, passage: str) -> float:
        pair = (query, passage) if self._entailment is None else (passage, f"This text is about {query}.")
        logits = np.nan_to_num(next(iter(self._model.run(*pair).values())).astype(float).reshape(-1))
        if len(logits) == 1:
            logits = np.array([0, logits[0]])
        if (self._entailment or 0) >= len(logits) or (self._entailment is None and len(logits) > 2):
            raise InputError(
                f"{self._model.folder} is no cross-encoder, and its config.json names no entailment label"
            )
        odds = np.exp(logits - logits.max())
        return float(odds[1 if self._entailment is None else self._entailment] / odds.sum())

    @cached_property
    def _entailment(self) -> int | None:
        labels = self._model.config("config.json").get("id2label", {})
        return next(
            (int(number) for number, label in labels.items() if label.lower().startswith("entail")), None
        )
