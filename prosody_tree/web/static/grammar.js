// The grammar on the workbench: a ranking or weights, GEN, and the user's own constraints.

import { choose, element, placeCaret, setOptions, showMessages } from "./page.js";
import { entriesOf, rankingOf, strataOf } from "./ranking.js";

const OWN = "own";
const names = (text) => text?.split(",").filter(Boolean);

export function grammarOf(part, { grammars: bundled, constraints, gen: genOptions }, { changed, explain }) {
  const [menu, weighted, definitions, clauses, leaning] =
    ["ranking-set", "weighted", "definitions", "clauses", "leaning"].map(part);
  const ranking = rankingOf(part, { changed, explain });
  let defined; // the user's own constraints, as the server last read them

  const genBoxes = Object.keys(genOptions).map((value) => element("input", { type: "checkbox", value, onchange: changed }));

  function current() {
    const entries = ranking.entries();
    return {
      strata: weighted.checked ? [entries.map(({ name }) => name)] : strataOf(entries),
      weights: weighted.checked ? entries.map(({ weight }) => weight) : [],
      gen: genBoxes.filter((box) => box.checked).map((box) => box.value).sort(),
      clauses: clauses.value,
      definitions: definitions.value,
    };
  }

  const original = () => bundled[menu.value === OWN ? "match" : menu.value];
  const differs = (field) => JSON.stringify(current()[field]) !== JSON.stringify(original()[field]);

  function start(grammar) {
    weighted.checked = grammar.weights.length > 0;
    for (const box of genBoxes) box.checked = grammar.gen.includes(box.value);
    clauses.value = grammar.clauses;
    definitions.value = grammar.definitions;
    defined = null;
    ranking.show(entriesOf(grammar.strata, grammar.weights));
  }

  function open(isOpen) {
    part("open-theory").ariaExpanded = isOpen;
    part("theory").hidden = !isOpen;
  }

  /** Rank a newly defined constraint highest, and drop a name that means nothing. */
  function follow({ own_constraints: own }) {
    const known = [...Object.keys(own), ...constraints];
    const kept = ranking.entries().filter(({ name }) => known.includes(name.split(":")[0]));
    const fresh = Object.keys(own).filter((name) =>
      defined && !defined.includes(name) && !kept.some((entry) => entry.name === name));
    defined = Object.keys(own);
    ranking.offer(known);
    if (fresh.length || kept.length < ranking.entries().length) {
      ranking.show([...entriesOf(fresh.map((name) => [name])), ...kept.with(0, { ...kept[0], shares: false })]);
    }
    if (fresh.length) changed();
  }

  function goToLine(line, column) {
    open(true);
    placeCaret(definitions, line, column);
  }

  setOptions(menu, [...Object.keys(bundled), OWN], (name) => (name === OWN ? "your own" : name));
  ranking.offer(constraints);
  part("gen").replaceChildren(...genBoxes.map((box) =>
    element("label", {}, box, ` ${box.value}: `, element("span", { className: "note" }, genOptions[box.value]))));
  menu.onchange = () => {
    if (menu.value !== OWN) start(original());
    changed();
  };
  definitions.oninput = clauses.oninput = leaning.onchange = changed;
  part("open-theory").onclick = () => open(part("theory").hidden);

  return {
    follow,
    goToLine,
    isWeighted: () => weighted.checked,
    strata: () => current().strata,
    rerank(strata) {
      ranking.show(entriesOf(strata));
      changed();
    },
    showFault(fault) {
      showMessages(part("definitions-error"), fault ? [fault.error] : [], goToLine);
      definitions.ariaInvalid = Boolean(fault);
    },
    request: () => ({ ...current(), leaning: leaning.checked }),
    /** The request as it was before the user's changes; null if there are none. */
    unchanged: () => (menu.value !== OWN && Object.keys(original()).some(differs) ? original() : null),
    settings() {
      const now = current();
      const written = { ...now, strata: now.strata.join(">>"), weights: now.weights.join(), gen: now.gen.join() };
      return {
        "ranking-set": menu.value,
        ...Object.fromEntries(Object.entries(written).filter(([field]) => differs(field))),
        leaning: leaning.checked ? null : "no",
      };
    },
    restore(settings) {
      choose(menu, "match");
      choose(menu, settings.get("ranking-set"));
      // `ranking` lists a strict order, with commas.
      const strata = settings.get("strata")?.split(">>").map(names) ?? [...new Set(names(settings.get("ranking")))]
        .filter((name) => constraints.includes(name)).map((name) => [name]);
      start({
        strata: strata.flat().length ? strata : original().strata,
        weights: names(settings.get("weights"))?.map((weight) => Number(weight) || 0) ?? original().weights,
        gen: names(settings.get("gen")) ?? original().gen,
        clauses: settings.get("clauses") ?? original().clauses,
        definitions: settings.get("definitions") ?? original().definitions,
      });
      leaning.checked = !settings.has("leaning");
      open(settings.has("definitions"));
    },
  };
}
