// Which candidates the tableau lists, which one is drawn, and what would make that one win.

import { grammarOf } from "./grammar.js";
import { choose, element, showMessages, showWords } from "./page.js";
import { tableauOf } from "./tableau.js";

const FIRST_ROWS = 10, MOST_ROWS = 1000;
const said = (text) => text.replaceAll(">>", "≫");

export function workbenchOf(part, choices, { update, updateSoon, askAbout }) {
  const [listing, input, verdict] = ["listing", "candidate", "verdict"].map(part);
  let top = FIRST_ROWS, typed = [], chosen = null, tableau = {};

  const table = tableauOf(part, {
    draw(structure) {
      input.value = chosen = structure; // a candidate is easier to edit than to type
      verdict.hidden = true;
      update();
    },
    remove(structure) {
      typed = typed.filter((candidate) => tableau.typed[candidate] !== structure);
      if (chosen && (tableau.typed[chosen] ?? chosen) === structure) chosen = null;
      update();
    },
  });
  const grammar = grammarOf(part, choices, {
    explain: table.explain,
    changed() {
      chosen = null;
      verdict.hidden = true;
      updateSoon();
    },
  });

  function showVerdict(...lines) {
    verdict.replaceChildren(...lines.map((line) => element("p", {}, ...[line].flat())));
    verdict.hidden = false;
  }

  function objection({ loser, prefers }) {
    const preferring = (side) => Object.keys(prefers).filter((name) => prefers[name] === side).join(", ");
    return `${loser} does better on ${preferring("L")}, and worse on ${preferring("W") || "nothing"}.`;
  }

  async function makeItWin() {
    const candidate = tableau.drawn, before = grammar.strata();
    showVerdict("Looking for a ranking…");
    const { strata, needed, ties, failure, pairs } = await askAbout("win", { drawn: candidate });
    if (candidate !== tableau.drawn) return;
    if (!strata) {
      showVerdict([element("b", {}, "No ranking of these constraints makes it win. "), failure], ...pairs.map(objection));
      return;
    }
    grammar.rerank(strata);
    chosen = candidate;
    const undo = element("button", { className: "link", onclick: () => grammar.rerank(before) }, "Undo");
    showVerdict(
      [element("b", {}, "It wins under the ranking above. "), undo],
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

  function show(answer) {
    grammar.follow(answer);
    if (!answer.tableau) return;
    tableau = answer.tableau;
    const refused = Object.entries(tableau.refused);
    typed = typed.filter((candidate) => !Object.hasOwn(tableau.refused, candidate));
    if (refused.length) input.value = refused.at(-1)[0];
    showMessages(part("candidate-error"), refused.map(([candidate, cause]) => `${candidate}: ${cause}`), () => input.focus());
    part("more").hidden = !tableau.has_more;
    part("win").hidden = grammar.isWeighted() || !tableau.rows;
    table.showTableau(tableau);
    showProbabilities(answer.phrasing, tableau);
  }

  function request() {
    listing.querySelector('[value="phrasings"]').disabled = !grammar.isWeighted();
    listing.querySelector('[value="own"]').disabled = !typed.length;
    if (listing.selectedOptions[0].disabled) listing.value = "best";
    return { ...grammar.request(), listing: listing.value, top, candidates: typed, drawn: chosen };
  }

  listing.onchange = update;
  part("more").onclick = () => {
    top = Math.min(3 * top, MOST_ROWS);
    update();
  };
  part("win").onclick = () => makeItWin().catch((fault) => showVerdict(fault.error));
  part("candidate-form").onsubmit = (event) => {
    event.preventDefault();
    if (!input.value.trim()) return;
    typed = [...new Set([...typed, (chosen = input.value.trim())])];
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
    /** Forget what belonged to the last sentence. */
    startAfresh() {
      [top, typed, chosen, input.value, verdict.hidden] = [FIRST_ROWS, [], null, "", true];
    },
    unchanged() {
      const original = !chosen && grammar.unchanged();
      return original ? { ...original, rate: null, listing: "best", top: 1, candidates: [] } : null;
    },
    settings: () => ({
      ...grammar.settings(),
      listing: listing.value === "best" ? null : listing.value,
      candidates: typed.join("\n") || null,
      drawn: chosen,
    }),
    restore(settings) {
      grammar.restore(settings);
      choose(listing, settings.get("listing"));
      typed = settings.get("candidates")?.split("\n") ?? [];
      chosen = settings.get("drawn") ?? null;
    },
  };
}
