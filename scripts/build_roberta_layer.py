"""Rebuild the ONNX graph of one RoBERTa layer: python scripts/build_roberta_layer.py

The graph holds no weights. They are its inputs, so one graph serves every layer, with any adapters.
Needs the extra `train`.
"""

import onnx
import onnx.parser

from prosody_tree.syntax.roberta_encoder import GRAPH, LINEAR_MAPS, NORMS

_INPUTS = [
    "float[subwords, 768] states",
    "int64[rows, longest] padded",
    "float[rows, 1, 1, longest] padding",
    "int64[subwords] unpadded",
    *(f"float[?, ?] {name}_{part}" for name in LINEAR_MAPS for part in ("weight", "down", "up")),
    *(f"float[?] {name}_bias" for name in LINEAR_MAPS),
    *(f"float[768] {name}_{part}" for name in NORMS for part in ("weight", "bias")),
]


def _linear(name: str, given: str) -> str:
    """Return the nodes of a linear map with its low-rank adapter. Their result is called `name`."""
    return f"""
        {name}_plain = Gemm <transB = 1> ({given}, {name}_weight, {name}_bias)
        {name}_narrow = Gemm <transB = 1> ({given}, {name}_down)
        {name} = Gemm <transB = 1> ({name}_narrow, {name}_up, {name}_plain)
    """


def _by_head(name: str, axes: list[int]) -> str:
    """Return the nodes that pad each sentence's values and divide them among the twelve heads."""
    return f"""
        {name}_padded = Gather({name}, padded)
        {name}_divided = Reshape({name}_padded, twelve_heads)
        {name}_heads = Transpose <perm = {axes}> ({name}_divided)
    """


def _normalised(name: str, residual: str, change: str) -> str:
    """Return the nodes of a residual connection and its layer normalisation."""
    return f"""
        {name}_sum = Add({residual}, {change})
        {name} = LayerNormalization <epsilon = 0.00001> ({name}_sum, {name}_weight, {name}_bias)
    """


_LAYER = f"""
    <ir_version: 8, opset_import: ["": 17]>
    roberta_layer ({", ".join(_INPUTS)}) => (float[subwords, 768] output_norm)
    <
        int64[4] twelve_heads = {{0, 0, 12, 64}}, int64[2] one_row = {{-1, 768}},
        float eight = {{8}}, float root_two = {{1.4142135}}, float one = {{1}}, float half = {{0.5}}
    >
    {{
        {_linear("query", "states")} {_by_head("query", [0, 2, 1, 3])}
        {_linear("key", "states")} {_by_head("key", [0, 2, 3, 1])}
        {_linear("value", "states")} {_by_head("value", [0, 2, 1, 3])}
        products = MatMul(query_heads, key_heads)
        scaled = Div(products, eight)
        masked = Add(scaled, padding)
        attention = Softmax(masked)
        mixed_heads = MatMul(attention, value_heads)
        mixed_divided = Transpose <perm = [0, 2, 1, 3]> (mixed_heads)
        mixed_padded = Reshape(mixed_divided, one_row)
        mixed = Gather(mixed_padded, unpadded)
        {_linear("attended", "mixed")}
        {_normalised("attention_norm", "states", "attended")}

        {_linear("intermediate", "attention_norm")}
        standard = Div(intermediate, root_two)
        erf = Erf(standard)
        gate = Add(erf, one)
        gated = Mul(intermediate, gate)
        gelu = Mul(gated, half)
        {_linear("output", "gelu")}
        {_normalised("output_norm", "attention_norm", "output")}
    }}
"""

if __name__ == "__main__":
    model = onnx.parser.parse_model(_LAYER)
    onnx.checker.check_model(model, full_check=True)
    GRAPH.write_bytes(model.SerializeToString())
