// The ranking, which the user reorders, and its tableau.

import { choose, element, saveAs, setOptions } from "./page.js";

export function rankingOf(part, { rankings: bundled, constraints, meanings }, changed) {
  const [list, menu, adder] = ["ranking", "ranking-set", "add-constraint"].map(part);
  let ranking, dragged;

  const original = () => bundled[menu.value];
  const isEdited = () => ranking.join() !== original().join();

  function rerank(names, focused) {
    show(names);
    [...list.querySelectorAll("button")].find((button) => button.ariaLabel === focused)?.focus();
    changed();
  }

  const without = (name) => ranking.filter((other) => other !== name);
  const moved = (name, rank) => without(name).toSpliced(rank, 0, name);

  function item(name, rank) {
    const button = (sign, ariaLabel, disabled, names) =>
      element("button", { ariaLabel, disabled, onclick: () => rerank(names, ariaLabel) }, sign);
    const chip = element(
      "span",
      { className: "constraint", title: `One violation for each ${meanings[name]}`, draggable: true, ondragstart: () => { dragged = name; }, ondragend: () => { dragged = null; } },
      button("‹", `Raise ${name}`, rank === 0, moved(name, rank - 1)),
      name,
      button("›", `Lower ${name}`, rank === ranking.length - 1, moved(name, rank + 1)),
      button("×", `Remove ${name}`, ranking.length === 1, without(name)),
    );
    const ondragover = (event) => { if (dragged) event.preventDefault(); };
    const ondrop = (event) => {
      event.preventDefault();
      rerank(moved(dragged, rank));
      dragged = null;
    };
    return element("li", { ondragover, ondrop }, chip);
  }

  function show(names) {
    ranking = names;
    list.replaceChildren(...ranking.map(item));
    const unranked = constraints.filter((name) => !ranking.includes(name));
    setOptions(adder, ["", ...unranked], (name) => name || "Add a constraint…");
  }

  function showTableau({ input, ranking: names, rows, note }) {
    const heading = ["", input, ...names].map((text) => element("th", { scope: "col" }, text));
    const row = ({ optimal, structure, cells }) => element(
      "tr",
      {},
      element("td", {}, optimal ? "☞" : ""),
      element("td", {}, structure),
      ...cells.map(({ marks, shaded }) => element("td", { className: shaded ? "shaded" : "" }, marks)),
    );
    part("tableau").replaceChildren(...(rows ? [element("tr", {}, ...heading), ...rows.map(row)] : []));
    part("tableau-note").textContent = note;
    part("meanings").replaceChildren(...names.flatMap((name) =>
      [element("dt", {}, name), element("dd", {}, meanings[name])]));
  }

  setOptions(menu, Object.keys(bundled));
  menu.onchange = () => rerank(original());
  adder.onchange = () => rerank([...ranking, adder.value]);
  part("save-ranking").onclick = () => saveAs("my.ranking", `version 1\n\n${ranking.join("\n  >> ")}\n`);

  return {
    showTableau,
    request: () => ({ ranking }),
    /** The request as it was before the user's changes; null if there are none. */
    unchanged: () => (isEdited() ? { ranking: original() } : null),
    settings: () => ({ "ranking-set": menu.value, ranking: isEdited() ? ranking.join() : null }),
    restore(settings) {
      choose(menu, "match");
      choose(menu, settings.get("ranking-set"));
      const named = [...new Set(settings.get("ranking")?.split(","))].filter((name) => constraints.includes(name));
      show(named.length ? named : original());
    },
  };
}
