"""Creates ONNX Runtime sessions, with telemetry off."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

_ERRORS_ONLY = 3


def new_session(
    graph: bytes,
    weights: Mapping[str, NDArray[np.float32]] | None = None,
    is_packed: bool = True,
    threads: int = 1,
) -> Any:
    """Create a session for a graph. `weights` are those that the graph stores outside itself.

    A session that `is_packed` is slower to start and quicker to run. With 0 `threads`, it uses
    every core.
    """
    os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")  # read as the library loads
    import onnxruntime

    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads, options.inter_op_num_threads = threads, 1
    options.enable_mem_pattern = False  # it would keep a plan for every shape of batch
    options.log_severity_level = _ERRORS_ONLY
    if not is_packed:
        options.add_session_config_entry("session.disable_prepacking", "1")
        options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    if weights:
        values = list(map(onnxruntime.OrtValue.ortvalue_from_numpy, weights.values()))
        options.add_external_initializers(list(weights), values)
    return onnxruntime.InferenceSession(graph, options, ["CPUExecutionProvider"])
