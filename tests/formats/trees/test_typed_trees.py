"""Trees as linguists type them: by hand, for LaTeX, and for the web's drawing tools."""

import sys
import warnings
from contextlib import suppress

import pytest
from helpers import check_tree, needs, needs_latex, one, phraser, record
from hypothesis import given
from hypothesis import strategies as st

from prosody_tree import ProsodyError, ProsodyWarning, draw, dumps, phrase, tableau


def seen(tree, lang="und", **options):
    """The tree as the constraints see it."""
    with warnings.catch_warnings(action="error", category=ProsodyWarning):
        warnings.filterwarnings("ignore", ".* was taken to be silent")
        return tableau(tree, "wrap", top=1, lang=lang, **options)[0].syntax


USUAL = "[TP [DP ka lo] [VP mi [DP nu]]]"
DOCUMENT = r"""\documentclass[a4paper]{article}
\usepackage[linguistics]{forest}
\begin{document}
As example [1] shows:
\begin{forest} for tree={s sep=1cm, edge label={node[left]{x}}}
[TP
[DP, name=subject [ka lo, roof]] % the subject [
[T$'$ [T] [VP, my style [V [mi]] [DP [nu]]]]
]{\draw[->] (subject) to[out=south] ();}
\draw[dashed] (subject) -- (0,0);
\end{forest}
\end{document}"""


@pytest.mark.parametrize(
    "tree",
    [
        DOCUMENT,
        r"\Forest{[TP [DP [{ka lo}]] [VP [V\\mi] [DP\\\textit{nu}]]]}",
        r"\Tree [.TP \qroof{ka lo}.DP [.T\1 [.T ] [ [.V\0 mi ] [.DP nu ] ].VP ] !\qsetw{1cm} ]",
        r"\Tree[.TP [.DP \edge[roof]; {ka lo} ] [.VP [.V mi ] [.\node(o){DP}; nu ] ] ]",
        r"[$_{TP}$ [\textsubscript{DP} ka lo] [_VP mi [nu]_DP]]",
        "[TP [DP ^ka lo] [T' [T *t*+>1] [VP [V **mi**+1] [DP ~pe~ nu]]]]",
        '[TP [DP "ka lo"] [VP [V mi ->1] [DP nu]]]',
        "[TP [DP^ ka lo] [T′ [T 3SG.PST] [VP <[DP ka lo]> [V⁰ mi] [DP [D e] nu]]]]",
        r"[TP [DP ka lo] [$\bar{T}$ [T\\{[+past]}] [VP \sout{ka lo} [V mi] $t_i$ [DP nu]]]]",
        r"[TP[DP ka lo][VP[V\\mi\\`eat'][DP [DP pro] nu]]]",
    ],
)
def test_each_notation_gives_the_same_tree(tree):
    assert seen(tree).replace("['eat']", "") == USUAL


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        ("[[ka] [[lo] [mi]]]", "[[ka] [[lo] [mi]]]"),
        ("((ka lo) (mi (nu)))", "[[ka lo] [mi [nu]]]"),
        ("[Mary [saw [a dog]]]", "[Mary [saw [a dog]]]"),
        ("[[I] [saw [A dog]]]", "[[I] [saw [A dog]]]"),
        ("[S [ka lo] [VP mi]]", "[S [ka lo] [VP mi]]"),
        ("[[猫 が] [来た]]", "[[猫 が] [来た]]"),
        ("[&P [QP ka] [&' [& lo] [DP1 mi]]]", "[&P [QP ka] [DP1 lo+mi]]"),
        ("[ΣP [Asp ka] [AgrOP [N'' lo]]]", "[ΣP [AgrOP [N'' ka+lo]]]"),
        ("[vP [v ka] [aP [a ∅] [√ lo]]]", "[vP ka [aP lo]]"),
        ("[S [Subj Ida] [Pred rows]]", "[S Ida rows]"),
        ('[TP [DP "pro"] [T "PAST"] [VP "t"]]', "[TP [DP pro] [VP PAST+t]]"),
        ("[VP [V je] [PP [P pro] [NP tebe]]]", "[VP je [PP [NP pro+tebe]]]"),
        ("[NP cani e gatti]", "[NP cani e gatti]"),
        ("[CP [DP] [C' [C] [TP kaa: ʔa']]]", "[CP [TP kaa: ʔa']]"),
    ],
)
def test_labels_words_and_silence_are_told_apart(tree, expected):
    assert seen(tree) == expected


def test_a_tableau_keeps_the_user_s_labels_and_signs():
    tree = "[S [DP salt & pepper] [VP cost [DP $5] [PP at [DP 40%]]]]"
    assert seen(tree, "en") == "[S [DP salt &+pepper] [VP cost [DP $5] [PP [DP at+40%]]]]"


def test_the_penn_treebank_s_qp_is_still_no_xp():
    tree = "(NP (QP (RB about) (CD five)) (NNS boats))"
    assert seen(tree, "en") == "[NP about five boats]"


@pytest.mark.parametrize(
    "focused",
    ["[DP ka]F", "[DP ka]$_F$", r"[DP ka]\textsubscript{\textsc{f}}", "[DP[F] ka]", "[DP_F ka]"],
)
def test_a_mark_is_kept_on_its_node(focused):
    phrasing = one(f"[VP [N lo[+accent]] mi_i {focused}]", None, lang="und")
    saved = record(phrasing)
    assert (phrasing.text, saved["syntax"][1]["features"]) == ("lo mi ka", ["F"])
    assert [token.get("features") for token in saved["tokens"]] == [["+accent"], ["i"], None]
    assert one(dumps(phrasing, "json"), "json") == phrasing
    assert "N[+accent]" in draw(phrasing, "dot", view="syntax").decode()


def test_what_was_taken_to_be_silent_can_be_seen():
    phrasing = one("[TP [DP pro] [T PAST] [VP <ka> lo]]", None, lang="und")
    assert "Not spoken\n  [DP pro], [T PAST], <ka>\n" in dumps(phrasing, "explanation")
    assert "PAST" in draw(phrasing, "dot", view="syntax").decode()


def test_a_picture_has_no_tag_that_was_guessed():
    picture = draw(one("[S [NP the gulls] [VP [V cry]]]", None), "dot", view="syntax").decode()
    assert "label=V " in picture
    assert "NNS" not in picture


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("[S [Agent Ida] [VP rows]]", "'Agent' was taken for a label"),
        (r"[NP [N\\inu\\dog]]", "'dog' is on a line of its own, and is spoken"),
        ("[the old] [boat] sank", "looks like a bracketed tree"),
        ("Take [[the boat] [sank]] as given.", "looks like a bracketed tree"),
        ("Take [NP the boat] as given.", "looks like a bracketed tree"),
    ],
)
def test_a_doubt_is_reported(text, warning):
    with pytest.warns(ProsodyWarning, match=warning):
        phraser(lang="en").phrase(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[ka] [[lo] [mi]]", "line 1, column 1: this tree lacks 1 closing"),
        ("\\begin{forest}\n[S\n [NP] [VP ka]]\n\\end{forest}", "line 3, column 2: NP has no word"),
        ("[S [NP {ka] lo} mi]", "column 19: the brackets do not match"),
    ],
)
def test_a_fault_has_its_place(text, message):
    with pytest.raises(ProsodyError, match=message):
        phraser(lang="und").phrase(text)


IPA = "[ΣP [V dʲiːɫ̪hə] [DP₁ mˠɑːɫ̪iː]]"


@needs("xelatex")
@needs_latex("forest.sty", "standalone.cls")
@pytest.mark.parametrize("command", ["phrase", "draw", "tableau"])
def test_latex_with_ipa_names_its_engine_and_compiles(cli, shell, tmp_path, command):
    assert "compile this with xelatex" in cli(command, IPA, "--lang", "ga", "-o", "a.tex").stderr
    assert "needs xelatex" in shell("pdflatex", "-halt-on-error", "a.tex", cwd=tmp_path).stdout
    compiled = shell("xelatex", "-halt-on-error", "a.tex", cwd=tmp_path)
    assert compiled.returncode == 0, compiled.stdout[-1500:]


def test_the_shared_cases_hold(shared, shell):
    checked = shell(sys.executable, shared / "tools/check-cases", shared / "cases/trees.toml")
    assert checked.stdout == "22 of 22 cases hold\n"


words = st.lists(st.sampled_from(["ka", "lo", "mí", "Nu", "ʃa", "猫"]), min_size=1, max_size=3)
labels = st.sampled_from(["DP", "vP", "ΣP", "NP2", "FocP"])
trees = st.recursive(
    st.tuples(labels, words.map(" ".join)),
    lambda below: st.tuples(labels, st.lists(below, min_size=1, max_size=3)),
    max_leaves=8,
)
#: How each notation writes a phrase over words, a phrase over phrases, and the whole.
NOTATIONS = {
    "plain": ("[{} {}]", "[{} {}]", "{}"),
    "round": ("({} {})", "({} {})", "{}"),
    "forest": (
        r"[{}, name=x [\textit{{{}}}, roof]]",
        "[{}\n{}]",
        "\\begin{{forest}}\n{}\n\\end{{forest}}",
    ),
    "lines": (r"[{}\\{}]", "[{{{}}} {}]", "{}"),
    "qtree": (r"\qroof{{{1}}}.{0} ", "[.{} {} ]", r"\Tree [.CP {} ]"),
    "tikz-qtree": (r"[.{} \edge[roof]; {{{}}} ]", r"[.\node{{{}}}; {} ]", r"\Tree {}"),
    "subscripts": ("[_{} {}]", "[{1}]_{{{0}}}", "{}"),
    "web": ("[{} ^*{}*+1]", "[{} [X ∅] {} ->2]", "{}"),
}


def written(tree, over_words, over_phrases):
    label, below = tree
    if isinstance(below, str):
        return over_words.format(label, below)
    return over_phrases.format(label, " ".join(written(d, over_words, over_phrases) for d in below))


@pytest.mark.parametrize("notation", NOTATIONS)
@given(tree=trees)
def test_any_tree_is_read_back_from_each_notation(notation, tree):
    *parts, whole = NOTATIONS[notation]
    expected = written(tree, *NOTATIONS["plain"][:2])
    expected = f"[CP {expected}]" if notation == "qtree" else expected
    assert seen(whole.format(written(tree, *parts))) == expected


@given(tree=trees)
def test_any_unlabelled_tree_is_read_back(tree):
    text = f"[{written(tree, '[{1}]', '[{1}]')} [ka]]"
    assert seen(text) == text


PIECES = [
    *'[[]]{}$\\,."<>*_^~%+ \n',
    "NP ",
    "T'",
    "ka",
    "A ",
    "\\\\",
    "\\qroof{",
    "}.NP",
    "\\node{",
    "};",
    "F",
]


@pytest.mark.filterwarnings("ignore::prosody_tree.ProsodyWarning")
@pytest.mark.parametrize("around", ["[S {} ka]", "\\Tree [.S ka {} ]", "\\begin{{forest}}[{}[ka]]"])
@given(noise=st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_noise_in_a_tree_gives_a_result_or_our_own_error(around, noise):
    with suppress(ProsodyError):
        for phrasing in phraser(lang="und").phrase(around.format(noise)):
            check_tree(phrasing)
            assert draw(phrasing, "dot", view="mapping")
            assert one(dumps(phrasing, "json"), "json") == phrasing


@pytest.mark.parametrize(
    ("tree", "omegas"),
    [
        (r"\Tree [.TP [.DP Ken ] [.T\1 [.VP [.DP hon ] yonda ] T ] ]", "Ken | hon | yonda"),
        (r"\Tree [.TP DP\\Gino [.T\1 T\\ha [.VP V\\remato ] ] ]", "Gino | ha+remato"),
        ("[TP [DP Ida] [v*P [v*' [v* ] [VP [V rows] [DP boats]]]]]", "Ida | rows | boats"),
        ("[NP [NP cani] [CC e] [NP gatti]]", "cani | e+gatti"),
        ("[PP [NP minato] [P⁰ e]]", "minato+e"),
        ("[TP [T+V chonaic] [VP [DP Seán] tV [DP bád]]]", "chonaic | Seán | bád"),
        ("[TP [DP Ken] [VP itta] [T [past]]]", "Ken | itta"),
        (r"[TP [DP Ram] [VP aayaa] [T \textsc{pst.3sg.m}]]", "Ram | aayaa"),
        ("[TP [DP Juma] [T' [T -li-] [VP [V -soma] [DP barua]]]]", "Juma | -li-+-soma | barua"),
        ("[CoordP [DP Ida] [Coord' [Coord og] [DP Tom]]]", "Ida | og+Tom"),
        ("[NP [N vitamin] D]", "vitamin | D"),
    ],
)
def test_a_syntactician_s_habits(tree, omegas):
    (phrasing,) = phrase(tree, lang="und")
    assert " | ".join(word.replace(" ", "+") for word in phrasing.phonological_words) == omegas


def test_a_label_may_have_a_function_after_a_full_stop():
    (found,) = tableau("[VP vede [DP.OBJ Maria]]", "match-xp", lang="it", top=1)
    assert found.syntax == "[VP vede [DP.OBJ Maria]]"


@pytest.mark.parametrize(
    ("label", "shown"), [("T+V", ""), ("V+T", ""), ("C+T⁰+V", ""), ("T+V+F", "[F]")]
)
def test_the_heads_of_a_raised_verb_are_no_features(label, shown):
    (found,) = tableau(f"[TP [DP Ida] [T' [{label} rema] [VP t]]]", lang="it")
    assert found.syntax == f"[TP [DP Ida] rema{shown}]"
