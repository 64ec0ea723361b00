"""Models that the user supplies: a folder with an .onnx file and tokenizer.json."""

import json
import os
import zlib
from collections.abc import Sequence
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from hearch.errors import InputError, UnavailableError
from hearch.index.arrays import Array
from hearch.index.meaning.encoder import unit_rows

_MAX_TOKENS = 256
_SAMPLE_BYTES = 1 << 20


def open_session(model: Path, threads: int) -> Any:
    # Its official builds report to Microsoft unless this is set before they load.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime

    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = threads
    options.log_severity_level = 4
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    # On x86 processors that lack VNNI, int8 sums can overflow unless they take this slower way.
    if "AVX512_ICL" not in np.show_config("dicts")["SIMD Extensions"].get("found", ()):
        options.add_session_config_entry("session.x64quantprecision", "1")
    return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])


class OnnxModel:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.expanduser()

    @property
    def path(self) -> Path:
        found = sorted([*self.folder.glob("*.onnx"), *self.folder.glob("onnx/*.onnx")])
        if not found:
            raise InputError(f"{self.folder} holds no .onnx model")
        return min(found, key=lambda path: path.name != "model.onnx")

    def config(self, name: str) -> dict[str, Any]:
        """An optional JSON file beside the model."""
        path = self.folder / name
        try:
            return dict(json.loads(path.read_bytes())) if path.is_file() else {}
        except (ValueError, TypeError) as error:
            raise InputError(f"{path} is not a JSON object: {error}") from None

    def run(self, text: str, second: str | None = None) -> dict[str, Array]:
        """The outputs for one text or pair. Batches are no faster on a CPU, and shift int8 results."""
        session, tokenizer = self._loaded
        try:
            encoding = tokenizer.encode(text, second)
            inputs = {"attention_mask": encoding.attention_mask, "token_type_ids": encoding.type_ids}
            feed = {
                each.name: np.array(
                    [inputs.get(each.name, encoding.ids) or [0]], "i4" if "32" in each.type else "i8"
                )
                for each in session.get_inputs()
            }
            outputs = session.run(None, feed)
        except Exception as error:  # Neither library has a narrower base class.
            raise InputError(f"the model in {self.folder} failed: {first_line(error)}") from None
        return {each.name: output[0] for each, output in zip(session.get_outputs(), outputs, strict=True)}

    @cached_property
    def _loaded(self) -> tuple[Any, Any]:
        from tokenizers import Tokenizer

        if not find_spec("onnxruntime"):
            raise UnavailableError("ONNX models need one more package: pip install onnxruntime")
        path, tokenizer_path = self.path, self.folder / "tokenizer.json"
        if not tokenizer_path.is_file():
            raise InputError(f"{self.folder} holds no tokenizer.json")
        try:
            tokenizer = Tokenizer.from_file(str(tokenizer_path))
            session = open_session(path, threads=max(1, (os.cpu_count() or 1) // 2))
        except Exception as error:
            raise InputError(f"cannot load the model in {self.folder}: {first_line(error)}") from None
        tokenizer.no_padding()
        tokenizer.enable_truncation(
            min(_MAX_TOKENS, self.config("config.json").get("max_position_embeddings", 512))
        )
        return session, tokenizer


class OnnxEncoder:
    """Pooling and prompts follow the sentence-transformers files, where the folder has them."""

    batch_pages = 2

    def __init__(self, folder: Path) -> None:
        self._model = OnnxModel(folder)

    @cached_property
    def name(self) -> str:
        size = self._model.path.stat().st_size
        with self._model.path.open("rb") as file:
            checksum = zlib.crc32(file.read(_SAMPLE_BYTES))
            file.seek(max(size - _SAMPLE_BYTES, 0))
            checksum = zlib.crc32(file.read(), checksum)
        return f"onnx {size} {checksum} {self._pools_first_token} {self._prompt('passage', 'document')!r}"

    def encode(self, texts: Sequence[str]) -> Array:
        return self._encode(texts, self._prompt("passage", "document"))

    def encode_queries(self, texts: Sequence[str]) -> Array:
        return self._encode(texts, self._prompt("query"))

    def _encode(self, texts: Sequence[str], prompt: str) -> Array:
        return unit_rows(np.nan_to_num(np.array([self._pooled(prompt + text) for text in texts], np.float32)))

    def _pooled(self, text: str) -> Array:
        outputs = self._model.run(text)
        vectors = outputs.get("sentence_embedding", next(iter(outputs.values())))
        if vectors.ndim == 1:
            return vectors
        return np.asarray(vectors[0] if self._pools_first_token else vectors.mean(0))

    def _prompt(self, *names: str) -> str:
        return next((str(self._prompts[name]) for name in names if self._prompts.get(name)), "")

    @cached_property
    def _prompts(self) -> dict[str, str]:
        return self._model.config("config_sentence_transformers.json").get("prompts") or {}

    @cached_property
    def _pools_first_token(self) -> bool:
        return bool(self._model.config("1_Pooling/config.json").get("pooling_mode_cls_token"))


def first_line(error: Exception) -> str:
    return str(error).partition("\n")[0][:200]
