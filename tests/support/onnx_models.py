"""Tiny ONNX models whose every word has a chosen vector."""

import json

import numpy as np
import onnx
from onnx import TensorProto, helper, numpy_helper
from tokenizers import Tokenizer, models, normalizers, pre_tokenizers


def write_model(folder, vectors, *, summed=False, files=None):
    """Gives a vector for each token, or with `summed` their sum. Other words have zeros."""
    folder.mkdir(parents=True)
    tokenizer = Tokenizer(
        models.WordLevel({word: n for n, word in enumerate(["?", *vectors])}, unk_token="?")
    )
    tokenizer.normalizer, tokenizer.pre_tokenizer = normalizers.Lowercase(), pre_tokenizers.Whitespace()
    tokenizer.save(str(folder / "tokenizer.json"))
    table = np.array(list(vectors.values()), np.float32)
    constants = [
        numpy_helper.from_array(np.vstack([np.zeros_like(table[0]), table]), "table"),
        numpy_helper.from_array(np.array([1]), "axis"),
    ]
    nodes = [helper.make_node("Gather", ["table", "input_ids"], ["tokens"])]
    if summed:
        nodes.append(helper.make_node("ReduceSum", ["tokens", "axis"], ["logits"], keepdims=0))
    inputs = [
        helper.make_tensor_value_info(name, TensorProto.INT64, [1, None])
        for name in ("input_ids", "attention_mask")
    ]
    output = helper.make_tensor_value_info(nodes[-1].output[0], TensorProto.FLOAT, None)
    graph = helper.make_graph(nodes, "tiny", inputs, [output], constants)
    onnx.save(
        helper.make_model(graph, ir_version=8, opset_imports=[helper.make_opsetid("", 13)]),
        folder / "model.onnx",
    )
    for name, content in (files or {}).items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(json.dumps(content), encoding="utf-8")
    return folder
