// The tableau as a table. However narrow it is, the constraint that decides stays in sight.

import { element, styled } from "./page.js";

const HINT = "Click a candidate to draw it, or a constraint to see what it counts. The yellow constraint rules out the drawn candidate, or else the best loser.";
const NUMBERS = { H: "Harmony: minus the weighted sum of the violations.", p: "Its probability, among all the candidates of GEN." };

export function tableauOf(part, { draw, remove }) {
  const [table, frame] = ["tableau", "tableau-frame"].map(part);
  let shown, room;

  const meaningOf = (name) => {
    const source = shown.sources[name] ? ` (${shown.sources[name]})` : "";
    return shown.meanings[name] ? `One violation for each ${shown.meanings[name]}${source}.` : "Its definition has no “means” line.";
  };

  const glossOf = (name) => (Object.hasOwn(shown.meanings, name) ? meaningOf(name) : NUMBERS[name]);

  function explain(name) {
    if (!shown || !glossOf(name)) return;
    part("meaning").textContent = `${name}: ${glossOf(name)}`;
    part("meaning").scrollIntoView({ block: "nearest", behavior: "smooth" });
  }

  /** The column that rules out the candidate that is drawn, or else the best loser. With weights, p. */
  function decidingColumn({ rows, drawn, probabilities }) {
    const fatal = ({ cells }) => cells.findIndex(({ marks }) => marks.includes("!"));
    const loser = [...rows.filter((row) => row.structure === drawn), ...rows].find((row) => fatal(row) >= 0);
    return probabilities.length ? rows[0].cells.length - 1 : loser ? fatal(loser) : -1;
  }

  function fit() {
    table.classList.remove("narrow");
    table.classList.toggle("narrow", frame.scrollWidth > frame.clientWidth);
    const deciding = table.querySelector(".deciding");
    if (!deciding) return;
    frame.scrollLeft = 0;
    frame.scrollLeft = deciding.offsetLeft + deciding.offsetWidth - table.offsetLeft - frame.clientWidth + 24;
  }

  function rowsOf(tableau) {
    const { input, columns, rows, drawn, typed, are_candidates: areCandidates } = tableau;
    const edges = columns.flatMap((stratum) => stratum.map((_, k) => (k + 1 < stratum.length ? "unranked" : "")));
    const deciding = decidingColumn(tableau);
    const heading = columns.flat().map((text, k) => {
      const [name] = text.split("=");
      const button = element("button", { title: glossOf(name), onclick: () => explain(name) }, text);
      return element("th", { scope: "col", className: `${edges[k]} ${k === deciding ? "deciding" : ""}` }, button);
    });
    const row = ({ optimal, structure, shown: runs, cells }) => {
      const isOwn = Object.values(typed).includes(structure);
      const onclick = (event) => {
        event.stopPropagation();
        remove(structure);
      };
      const first = element(
        "td",
        { className: isOwn ? "own" : "" },
        optimal ? element("span", { className: "hand" }, "☞") : "",
        isOwn ? element("button", { className: "remove", ariaLabel: `Remove ${structure}`, onclick }, "×") : "",
        element(areCandidates ? "button" : "span", { title: areCandidates ? "Draw this candidate" : "" }, ...styled(runs)),
      );
      const marks = cells.map(({ marks, shaded }, k) => element("td", { className: `${edges[k]} ${shaded ? "shaded" : ""}` }, marks));
      return element("tr", { ariaCurrent: structure === drawn, onclick: areCandidates ? () => draw(structure) : null }, first, ...marks);
    };
    return [element("tr", {}, element("th", { scope: "col" }, input), ...heading), ...rows.map(row)];
  }

  function showTableau(tableau) {
    const hadFocus = table.contains(document.activeElement);
    shown = tableau;
    table.replaceChildren(...(tableau.rows ? rowsOf(tableau) : []));
    if (hadFocus) table.querySelector('[aria-current="true"] button:last-child')?.focus({ preventScroll: true });
    part("tableau-note").textContent = tableau.note;
    part("gen-note").textContent = tableau.gen_note ?? "";
    part("meaning").textContent = tableau.are_candidates ? HINT : "";
    part("meanings").replaceChildren(...tableau.ranking.flatMap((name) =>
      [element("dt", {}, name), element("dd", {}, meaningOf(name))]));
    fit();
  }

  new ResizeObserver(([{ contentRect }]) => {
    if (contentRect.width !== room) requestAnimationFrame(fit);
    room = contentRect.width;
  }).observe(frame.closest(".workbench"));
  return { showTableau, explain };
}
