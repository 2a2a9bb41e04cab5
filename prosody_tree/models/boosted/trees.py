"""Loads LightGBM trees safely from a model file, which may be damaged or come from anyone.

LightGBM trusts its own text format, and crashes the process on a fault in it. So the text is parsed
and checked here, and LightGBM is given a fresh copy of just the numbers that prediction needs.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

import lightgbm

_CATEGORICAL = 1  # a bit of `decision_type`


def load_trees(text: str, columns: int) -> lightgbm.Booster:
    """Load LightGBM's text form of some trees, which use `columns` features.

    Raise `ValueError` if the text is cut short or any tree is malformed.
    """
    body, end, _ = text.partition("\nend of trees")
    trees = [_checked(block, columns) for block in body.split("\nTree=")[1:]]
    if not (end and trees and columns):
        raise ValueError("its trees are cut short")
    header = (
        "tree\nversion=v4\nnum_class=1\nnum_tree_per_iteration=1\nlabel_index=0\n"
        f"max_feature_idx={columns - 1}\nobjective=binary sigmoid:1\n"
        f"feature_names={' '.join(f'f{k}' for k in range(columns))}\n"
        f"feature_infos={' '.join(['none'] * columns)}\n\n"
    )
    numbered = "".join(f"Tree={k}\n{tree}\n\n" for k, tree in enumerate(trees))
    return lightgbm.Booster(model_str=f"{header}{numbered}end of trees\n")


def _checked(block: str, columns: int) -> str:
    """Validate the text of one LightGBM tree, and rewrite it with only what prediction needs.

    Raise `ValueError` if a number is out of range, or if a node points back to an earlier one.
    """
    fields = dict(line.partition("=")[::2] for line in block.splitlines())
    node_keys = ("split_feature", "decision_type", "left_child", "right_child")
    set_keys = ("cat_boundaries", "cat_threshold")
    ints = {key: [int(n) for n in fields.get(key, "").split()] for key in (*node_keys, *set_keys)}
    reals = {key: [float(n) for n in fields[key].split()] for key in ("threshold", "leaf_value")}
    leaves, bounds = len(reals["leaf_value"]), ints["cat_boundaries"] or [0]
    nodes = list(zip(*(ints[key] for key in node_keys), reals["threshold"], strict=True))
    sound = (
        len(nodes) == leaves - 1
        and all(math.isfinite(n) for row in reals.values() for n in row)
        and all(0 <= a <= b for a, b in pairwise(bounds))
        and bounds[-1] == len(ints["cat_threshold"])
        and all(0 <= bits < 2**32 for bits in ints["cat_threshold"])
        and all(
            0 <= feature < columns
            and 0 <= kind < 16
            and all(-leaves <= child < 0 or k < child < len(nodes) for child in (left, right))
            and (not kind & _CATEGORICAL or 0 <= threshold < len(bounds) - 1)
            for k, (feature, kind, left, right, threshold) in enumerate(nodes)
        )
    )
    if not sound:
        raise ValueError("one of its trees is malformed")
    rows: dict[str, Sequence[float]] = {"num_leaves": [leaves], "num_cat": [len(bounds) - 1]}
    rows |= {**ints, **reals}
    return "".join(f"{key}={' '.join(map(str, row))}\n" for key, row in rows.items())
