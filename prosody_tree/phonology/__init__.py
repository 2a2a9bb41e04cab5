"""Phonological words and φ-phrases, and the results that are built on them.

An `Analysis` is what a model is given, and a `Phrasing` is what it returns.

"The paper" and "B&F" are Bachenko & Fitzpatrick (1990). Its terms are in these modules:

    boundary location rules (section 2.2.1)      words.py and phi.py
    phonological word, adjunction, host          words.py
    phonological phrase, or φ-phrase             phi.py
    prosodic left corner constraint (2.2.3)      words.py, as `Juncture.LEFT_CORNER`
    salience index                               boundary.py and bundling.py
    primary, secondary and tertiary boundary     boundary.py

The boundary salience rules (2.2.2), such as verb balancing, are data in `rules/bf1990.rules`.
`models/salience/` applies them to the tree that `syntax/pruning.py` leaves.
"""
