// The languages that the constraints predict for the inputs, with the present one marked.

import { element, said, styled, tiesNote } from "./page.js";

export function typologyOf(part, { askAbout, rerank, changed }) {
  const [button, table, note] = ["open-typology", "languages", "typology-note"].map(part);
  let asked, wasJustOpened, languages = [], winners = [];

  const isOpen = () => button.ariaExpanded === "true";

  function open(opens) {
    button.ariaExpanded = opens;
    part("typology").hidden = !opens;
  }

  /** What the typology depends on. A reranking changes none of it. */
  function subjectOf({ text, lang, parser, from, column, tier, strata, gen, clauses, definitions, leaning }) {
    return JSON.stringify([text, lang, parser, from, column, tier, strata.flat().sort(), gen, clauses, definitions, leaning]);
  }

  function markPresent() {
    languages.forEach(({ forms }, k) => {
      table.rows[k + 1].ariaCurrent = forms.every(({ structure }, n) => structure === winners[n]);
    });
  }

  function showLanguages(answer) {
    ({ languages } = answer);
    const heading = (text) => element("th", { scope: "col" }, text);
    const line = ({ strata, needed, forms }, k) => element(
      "tr",
      { onclick: () => rerank(strata) },
      element("td", {}, element("button", { title: "Use this language’s ranking", ariaLabel: `Use the ranking of language ${k + 1}` }, `${k + 1}.`)),
      ...forms.map(({ shown, ties }) => element("td", {}, ...styled(shown), tiesNote(ties))),
      element("td", { className: "needed" }, ...(needed.length ? needed : ["nothing"]).map((text) => element("div", {}, said(text)))),
    );
    table.replaceChildren(element("tr", {}, ...["", ...answer.inputs, "Needed"].map(heading)), ...languages.map(line));
    note.textContent = `${languages.length} language${languages.length > 1 ? "s" : ""}. Click one to use its ranking.`;
    markPresent();
    if (wasJustOpened) part("typology").scrollIntoView({ block: "nearest", behavior: "smooth" });
    wasJustOpened = false;
  }

  async function showTypology(request) {
    const subject = subjectOf(request);
    if (!isOpen() || subject === asked) return;
    [asked, languages, note.textContent] = [subject, [], "Working…"];
    table.replaceChildren();
    try {
      const answer = await askAbout("typology");
      if (subject === asked) showLanguages(answer);
    } catch (fault) {
      if (subject === asked) note.textContent = fault.error;
    }
  }

  button.onclick = () => {
    open(!isOpen());
    [asked, wasJustOpened] = [null, isOpen()];
    changed();
  };
  return {
    showTypology,
    showWinners(structures) {
      winners = structures;
      markPresent();
    },
    settings: () => ({ typology: isOpen() ? "yes" : null }),
    restore: (settings) => open(settings.has("typology")),
  };
}
