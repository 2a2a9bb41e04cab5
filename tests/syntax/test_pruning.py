"""The pruned tree, from the speech parser and from a given parse."""

from helpers import one

from prosody_tree import dumps


def pruned(text, format):
    lines = dumps(one(text, format, rules="bf1990"), "explanation").splitlines()
    return lines[lines.index("Pruned tree") + 1].strip()


def test_the_speech_parser_attaches_of_phrases_and_those_before_the_verb():
    assert pruned("The boats in the bay needed a coat of paint for the winter", "lines") == (
        "[NP [NP The boats] [PP in [NP the bay]]] needed "
        "[NP [NP a coat] [PP of [NP paint]]] [PP for [NP the winter]]"
    )


RELATIVE = """( (S (NP-SBJ (NP (DT The) (NN boat)) (SBAR (WHNP-1 (WDT that)) (S (NP-SBJ (PRP we))
    (VP (VBD came) (PP (IN on) (NP (-NONE- *T*-1)))))))
    (VP (VBD was) (VP (VBN sold) (NP (-NONE- *-2)))) (. .)))"""


def test_pruning_closes_a_phrase_before_its_clause_and_keeps_only_the_wh_trace():
    assert (
        pruned(RELATIVE, "ptb") == "[NP The boat] [NP that] [NP we] came [PP on] <trace> was sold ."
    )
