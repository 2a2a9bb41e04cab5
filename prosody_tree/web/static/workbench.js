// Which candidates the tableau lists, which one is drawn, and what would make that one win.

import { grammarOf } from "./grammar.js";
import { inputsOf } from "./inputs.js";
import { choose, element, said, showMessages, showWords } from "./page.js";
import { tableauOf } from "./tableau.js";
import { typologyOf } from "./typology.js";

const FIRST_ROWS = 10, MOST_ROWS = 1000, MOST_TYPED = 40;

export function workbenchOf(part, choices, { update, updateSoon, askAbout, goToSentence, addSentence }) {
  const [listing, input, verdict] = ["listing", "candidate", "verdict"].map(part);
  let top = FIRST_ROWS, typed = [], chosen = null, justTyped = null, tableau = {};

  const table = tableauOf(part, {
    draw(structure) {
      input.value = chosen = structure; // a candidate is easier to edit than to type
      verdict.hidden = true;
      update();
    },
    remove(structure) {
      typed = typed.filter((candidate) => tableau.typed[candidate] !== structure);
      if (tableau.drawn === structure) chosen = null;
      verdict.hidden = true;
      update();
    },
  });
  const grammar = grammarOf(part, choices, {
    explain: table.explain,
    failed: (fault) => showVerdict(fault.error),
    changed() {
      chosen = null;
      verdict.hidden = true;
      updateSoon();
    },
  });
  const typology = typologyOf(part, { askAbout, rerank: grammar.rerank, changed: update });
  const inputs = inputsOf(part, {
    askAbout,
    goToSentence,
    addSentence,
    shown: typology.showWinners,
    changed() {
      verdict.hidden = true;
      update();
    },
  });

  function showVerdict(...lines) {
    verdict.replaceChildren(...lines.map((line) => element("p", {}, ...[line].flat())));
    verdict.hidden = false;
  }

  function objection({ winner, loser, prefers }, namesWinner) {
    const preferring = (side) => Object.keys(prefers).filter((name) => prefers[name] === side).join(", ");
    return `${loser} does better${namesWinner ? ` than ${winner}` : ""} on ${preferring("L")}, and worse on ${preferring("W") || "nothing"}.`;
  }

  /** `forms` are those that are to blame, which may be attested for other inputs. */
  function showFailure(candidate, forms, pairs) {
    const isAlone = forms.length === 1 && forms[0] === candidate;
    const bounded = `${pairs.length > 1 ? "collectively" : "harmonically"} bounded:`;
    const why = forms.length > 1 ? `These forms conflict: ${forms.join(" and ")}.` : `${isAlone ? "It" : forms[0]} is ${bounded}`;
    const claim = `No ranking of these constraints makes it win${isAlone ? "" : " together with the attested forms"}. `;
    showVerdict([element("b", {}, claim), why], ...pairs.map((pair) => objection(pair, !isAlone)));
  }

  async function makeItWin() {
    const { drawn: candidate, input: syntax } = tableau, before = grammar.strata();
    showVerdict("Looking for a ranking…");
    const { strata, needed, ties, forms, pairs } = await askAbout("win", { drawn: candidate });
    if (candidate !== tableau.drawn) return;
    if (!strata) return showFailure(candidate, forms, pairs);
    const unattest = inputs.attest(syntax, candidate);
    grammar.rerank(strata);
    chosen = candidate;
    const onclick = () => {
      unattest();
      grammar.rerank(before);
    };
    const others = forms.length > 2 ? `, and so do the ${forms.length - 1} other attested forms` : forms.length > 1 ? ", and so does the other attested form" : "";
    showVerdict(
      [element("b", {}, `It wins under the ranking above${others}. `), element("button", { className: "link", onclick }, "Undo")],
      `Needed: ${said(needed.join("; ")) || "nothing, since it wins under any ranking"}.`,
      ...(ties ? [`These constraints cannot tell it from ${ties} other${ties > 1 ? "s" : ""}.`] : []),
    );
  }

  function showProbabilities(phrasing, { probabilities }) {
    const target = part("probabilities");
    target.hidden = !probabilities.length;
    showWords(target, phrasing, (k) => probabilities[k - 1] >= 0.01 && element("sub", {}, probabilities[k - 1].toFixed(2)));
    target.prepend(element("small", {}, "The probability of a break, where it is 0.01 or more"));
  }

  function show(answer, asked) {
    grammar.follow(answer);
    if (!answer.tableau) return;
    tableau = answer.tableau;
    grammar.showImpliedGen(tableau.implied_gen);
    // An earlier candidate that GEN or the words rule out is kept, in case they change back.
    const cause = Object.hasOwn(tableau.refused, justTyped) && tableau.refused[justTyped];
    if (cause) [typed, input.value, chosen] = [typed.filter((own) => own !== justTyped), justTyped, null];
    showMessages(part("candidate-error"), cause ? [cause] : [], () => input.focus());
    justTyped = null;
    part("tableau-format").querySelector('[value="otsoft"]').disabled = !tableau.are_candidates;
    input.placeholder = `Your candidate: { } is an ι, ( ) a φ${tableau.gen?.includes("clitics") ? ", [ ] an ω" : ""}`;
    part("more").hidden = !tableau.has_more;
    part("win").hidden = grammar.isWeighted() || !tableau.rows;
    table.showTableau(tableau);
    showProbabilities(answer.phrasing, tableau);
    inputs.showInputs(answer);
    typology.showTypology(asked);
  }

  function request() {
    listing.querySelector('[value="phrasings"]').disabled = !grammar.isWeighted();
    listing.querySelector('[value="own"]').disabled = !typed.length;
    if (listing.selectedOptions[0].disabled) listing.value = "best";
    return { ...grammar.request(), ...inputs.request(), listing: listing.value, top, candidates: typed, drawn: chosen };
  }

  listing.onchange = () => {
    if (listing.value === "phrasings") chosen = null;
    update();
  };
  part("more").onclick = () => {
    top = Math.min(3 * top, MOST_ROWS);
    update();
  };
  part("win").onclick = () => makeItWin().catch((fault) => showVerdict(fault.error));
  part("candidate-form").onsubmit = (event) => {
    event.preventDefault();
    if (!input.value.trim()) return;
    chosen = justTyped = input.value.trim();
    typed = [...new Set([...typed, chosen])].slice(-MOST_TYPED);
    if (listing.value === "phrasings") listing.value = "best";
    input.value = "";
    verdict.hidden = true;
    update();
  };

  return {
    show,
    request,
    goToLine: grammar.goToLine,
    showFault: grammar.showFault,
    isWeighted: grammar.isWeighted,
    /** Forget what was drawn and found, when the sentence or its analysis may have changed. */
    startAfresh() {
      [chosen, input.value, verdict.hidden] = [null, "", true];
    },
    unchanged() {
      const original = !chosen && grammar.unchanged();
      return original ? { ...original, rate: null, listing: "best", top: 1, candidates: [] } : null;
    },
    settings: () => ({
      ...grammar.settings(),
      ...inputs.settings(),
      ...typology.settings(),
      listing: listing.value === "best" ? null : listing.value,
      candidates: typed.join("\n") || null,
      drawn: chosen,
      top: top === FIRST_ROWS ? null : String(top),
    }),
    restore(settings) {
      for (const each of [grammar, inputs, typology]) each.restore(settings);
      choose(listing, settings.get("listing"));
      typed = settings.get("candidates")?.split("\n") ?? [];
      chosen = settings.get("drawn") ?? null;
      if (/^[1-9]\d{0,3}$/.test(settings.get("top"))) top = Math.min(settings.get("top"), MOST_ROWS);
    },
  };
}
