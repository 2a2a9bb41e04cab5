"""Derives analytical functors (Romportl & Matoušek 2011, Table 1) from dependency relations.

A functor is a word's syntactic function in the Prague Dependency Treebank, such as `Sb` for a
subject. The relations are those of Universal Dependencies (UD).
"""

from collections.abc import Sequence

from prosody_tree.base.sentence import Token

#: Each functor and the relations that give it. Model files depend on this order.
_RELATIONS = {
    "Pred": "root parataxis cop",
    "Sb": "nsubj csubj",
    "Obj": "obj iobj ccomp xcomp obl:arg obl:agent",
    "Adv": "obl advmod advcl",
    "Atv": "advcl:pred",
    "Atr": "amod nmod det nummod acl flat compound clf",
    "Pnom": "",
    "AuxV": "aux",
    "Coord": "cc",
    "Apos": "appos",
    "AuxTR": "expl",
    "AuxP": "case",
    "AuxC": "mark",
    "AuxOZ": "advmod:emph discourse vocative",
    "AuxY": "",
}
FUNCTORS = tuple(_RELATIONS)
_FUNCTOR = {relation: name for name, row in _RELATIONS.items() for relation in row.split()}
_INHERITING = ("conj", "fixed")


def functors_of(tokens: Sequence[Token]) -> list[str]:
    """Return each token's analytical functor, such as `Sb` or `Obj`, from its dependency relation.

    UD makes a content word the head where Prague has the copula, so a word with a copula is `Pnom`.
    """
    has_copula = {token.head for token in tokens if token.relation == "cop"}
    functors = []
    for i, token in enumerate(tokens):
        governor = token
        for _ in tokens:  # a conjunct has the functor of the first conjunct
            if governor.relation not in _INHERITING or governor.head not in range(len(tokens)):
                break
            governor = tokens[governor.head or 0]
        relation = governor.relation
        if i in has_copula:
            functors.append("Pnom")
        elif relation == "xcomp" and token.upos in ("ADJ", "NOUN"):
            functors.append("Atv")
        else:
            main_relation = relation.partition(":")[0]
            functors.append(_FUNCTOR.get(relation) or _FUNCTOR.get(main_relation, "AuxY"))
    return functors
