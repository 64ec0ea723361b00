"""nDCG@10 of `hearch batch` with and without --explore: python -m benchmarks.exploring DATA_FOLDER"""

import argparse
import json
import os
import tempfile
from pathlib import Path
from unittest.mock import patch

from benchmarks.relevance import ENGLISH, Collection
from hearch.settings import Settings
from tests.support.llm_server import LlmServer

ACROSS_LANGUAGES = ("xquad-en-es", "xquad-en-zh", "squad-en-ja", "xquad-en-hi")


def judge(data: Path, names: list[str], work: Path) -> None:
    print("| nDCG@10 | plain | exploring, no key | exploring, given translations |\n|---|---|---|---|")
    for name in names:
        collection = Collection(data / "ir" / name, Settings(home=work / name))
        with patch.dict(os.environ, HEARCH_LLM_MODE="off"):
            runs = [collection.by_commands(), collection.by_commands("--explore")]
        if name == "xquad-en-hi":
            # The set's own translations stand in for a model's, so this is the most that one could give.
            english, hindi = _queries(data / "ir" / name), _queries(data / "ir" / "xquad-hi")
            unlimited = {"HEARCH_LLM_MODE": "auto", "HEARCH_LLM_DAILY_CALLS": "1000000"}
            with LlmServer() as llm, patch.dict(os.environ, llm.environment | unlimited):
                llm.translations["hi"] = {text: hindi[key] for key, text in english.items()}
                runs.append(collection.by_commands("--explore"))
        print(f"| {name} | {' | '.join(f'{collection.ndcg(run):.3f}' for run in runs)} |", flush=True)


def _queries(folder: Path) -> dict[str, str]:
    rows = map(json.loads, (folder / "queries.jsonl").read_bytes().splitlines())
    return {row["_id"]: row["text"] for row in rows}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--sets", nargs="+", default=[*ACROSS_LANGUAGES, *ENGLISH])
    parser.add_argument("--work", type=Path, help="keeps the libraries here, and uses them again")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        judge(given.data, given.sets, given.work or Path(scratch))


if __name__ == "__main__":
    main()
