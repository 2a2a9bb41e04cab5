"""The language of conditions and sums that rule files and ranking files share.

A condition such as `Y is PP and words(Y) > 2` is parsed by `notation.py`, and read by `reader.py`
into the objects of `expressions.py`. `compiler.py` turns those into a Python function. What the
function looks at is in `phrases.py` and `brackets.py`.
"""
