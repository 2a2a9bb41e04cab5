"""The parts of `train_parser.py`."""

import os

os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")  # read as onnxruntime loads, for the export
