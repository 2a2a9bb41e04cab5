// Several inputs under one grammar: the winner of each, and the form that is attested for it.

import { element, styled, tiesNote } from "./page.js";

const MOST_KEPT = 40;

export function inputsOf(part, { askAbout, goToSentence, addSentence, changed, shown }) {
  // Each form is kept by its input, so it outlasts an edit of the other inputs.
  let attested = new Map();
  let rows = [], latest;

  function forget(input) {
    attested.delete(input);
    changed();
  }

  function attestedCell({ input, attested: form, wins }) {
    if (!form) return element("td");
    const onclick = (event) => {
      event.stopPropagation();
      forget(input);
    };
    const remove = element("button", { className: "remove", ariaLabel: `Forget the attested form of ${input}`, onclick }, "×");
    const verdict = wins === undefined ? "" : element("b", {}, wins ? " ✓" : " loses");
    return element("td", { className: wins ? "" : "loses" }, remove, ...styled(form), verdict);
  }

  function showRows(current) {
    const hasForms = rows.some((row) => row.attested);
    const headings = ["Input", "Winner", ...(hasForms ? ["Attested"] : [])];
    const line = (row, k) => element(
      "tr",
      { ariaCurrent: k === current, onclick: () => goToSentence(k) },
      element("td", {}, element("button", { title: "Show its tableau" }, row.input)),
      element("td", {}, ...(row.shown ? [...styled(row.shown), tiesNote(row.ties)] : []), row.fault ? element("p", { className: "note" }, row.fault) : ""),
      hasForms ? attestedCell(row) : "",
    );
    const hadFocus = part("inputs").contains(document.activeElement);
    part("inputs").replaceChildren(element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text))), ...rows.map(line));
    if (hadFocus) part("inputs").querySelector('[aria-current="true"] button')?.focus({ preventScroll: true });
  }

  /** The table is there only when the text has several sentences. */
  async function showInputs({ sentence, sentences, tableau }) {
    const turn = (latest = {});
    let note = "";
    if (sentences > 1) {
      const answer = await askAbout("inputs").catch((fault) => ({ rows: [], note: fault.error }));
      if (turn !== latest) return;
      ({ rows, note } = answer);
      showRows(sentence);
    } else {
      rows = [{ winner: tableau.winner }];
    }
    part("inputs-frame").hidden = part("inputs-note").hidden = sentences < 2;
    part("inputs-note").textContent = `${note} “Make this one win” keeps the forms that you chose for the other inputs.`.trim();
    shown(rows.map((row) => row.winner));
  }

  part("add-input").onclick = addSentence;
  return {
    showInputs,
    request: () => ({ attested: Object.fromEntries(attested) }),
    /** Keep a form as the attested one of its input. The result is a function that undoes that. */
    attest(input, form) {
      const before = new Map(attested);
      attested.delete(input);
      attested = new Map([...attested, [input, form]].slice(-MOST_KEPT));
      return () => { attested = before; };
    },
    settings: () => ({ attested: [...attested].map((pair) => pair.join("\t")).join("\n") || null }),
    restore(settings) {
      const pairs = settings.get("attested")?.split("\n").map((line) => line.split("\t")) ?? [];
      attested = new Map(pairs.filter((pair) => pair.length === 2).slice(-MOST_KEPT));
    },
  };
}
