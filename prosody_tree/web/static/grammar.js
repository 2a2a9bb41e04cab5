// The grammar on the workbench: a ranking or weights, GEN, and the user's own constraints.

import { keepForBack } from "./address.js";
import { ask, choose, element, placeCaret, setOptions, showMessages } from "./page.js";
import { entriesOf, rankingOf, strataOf } from "./ranking.js";

const OWN = "own";
const names = (text) => text?.split(",").filter(Boolean);

export function grammarOf(part, { grammars: bundled, constraints, gen: genOptions }, { changed, explain, failed }) {
  const [menu, weighted, definitions, clauses, leaning] =
    ["ranking-set", "weighted", "definitions", "clauses", "leaning"].map(part);
  const ranking = rankingOf(part, { changed, explain });
  let defined; // the user's own constraints, as the server last read them
  let setAside; // the user's own grammar, while the menu shows a bundled one
  let base = "match"; // the menu's choice before the last change
  const lost = new Map(); // the rank and the entry of each constraint whose definition was deleted
  let chosenGen = new Set(); // the options of GEN that the user chose, and not a constraint

  const genBoxes = Object.keys(genOptions).map((value) => element("input", { type: "checkbox", value, onchange: chooseGen }));
  const genNotes = genBoxes.map(({ value }) => element("span", { className: "note" }, genOptions[value]));

  function chooseGen({ target }) {
    if (target.checked) chosenGen.add(target.value);
    else chosenGen.delete(target.value);
    changed();
  }

  /** Tick the chosen options. One that a constraint switches on is ticked too, and cannot be unticked. */
  function showImpliedGen(implied) {
    genBoxes.forEach((box, k) => {
      const constraint = implied[box.value];
      box.disabled = Boolean(constraint);
      box.checked = box.disabled || chosenGen.has(box.value);
      genNotes[k].textContent = genOptions[box.value] + (constraint ? ` (switched on by ${constraint})` : "");
    });
  }

  function current() {
    const entries = ranking.entries();
    return {
      strata: weighted.checked ? [entries.map(({ name }) => name)] : strataOf(entries),
      weights: weighted.checked ? entries.map(({ weight }) => weight) : [],
      gen: [...chosenGen].sort(),
      clauses: clauses.value,
      definitions: definitions.value,
      leaning: leaning.checked,
    };
  }

  /** The same, with the order and the weights both kept, whichever is in force. */
  function whole() {
    const entries = ranking.entries(), weights = entries.map(({ weight }) => weight);
    const hasWeights = weighted.checked || weights.some((weight) => weight !== 1);
    return { ...current(), strata: strataOf(entries), weights: hasWeights ? weights : [], weighted: weighted.checked };
  }

  const original = () => bundled[base === OWN ? "match" : base];
  const differs = (field, now = current()) => JSON.stringify(now[field]) !== JSON.stringify(original()[field]);
  const isEdited = () => Object.keys(original()).some((field) => differs(field));

  function start(grammar) {
    weighted.checked = grammar.weighted ?? grammar.weights.length > 0;
    chosenGen = new Set(grammar.gen.filter((option) => Object.hasOwn(genOptions, option)));
    showImpliedGen({});
    clauses.value = grammar.clauses;
    definitions.value = grammar.definitions;
    leaning.checked = grammar.leaning;
    defined = null;
    ranking.start(entriesOf(grammar.strata, grammar.weights));
  }

  function open(isOpen) {
    part("open-theory").ariaExpanded = isOpen;
    part("theory").hidden = !isOpen;
  }

  /** A new constraint is ranked highest. One that was only renamed, or cut and pasted, stays as it was. */
  function follow({ own_constraints: own }) {
    const known = [...Object.keys(own), ...constraints], before = ranking.entries();
    const isKnown = ({ name }) => known.includes(name.split(":")[0]);
    const fresh = Object.keys(own).filter((name) =>
      defined && !defined.includes(name) && !before.some((entry) => entry.name === name));
    const gone = before.flatMap((entry, rank) => (isKnown(entry) ? [] : [[rank, entry]]));
    defined = Object.keys(own);
    ranking.offer(known);
    if (!fresh.length && !gone.length) return;
    gone.forEach((place) => lost.set(place[1].name, place));
    const entries = before.filter(isKnown);
    for (const name of fresh) {
      const [rank, entry] = lost.get(name) ?? gone.shift() ?? [0, { weight: 1, shares: false }];
      entries.splice(rank, 0, { ...entry, name });
    }
    ranking.show(entries);
    if (fresh.length) changed();
  }

  async function openFile(file) {
    const grammar = await ask("grammar", { file: await file.text() });
    keepForBack();
    menu.value = base = OWN;
    start(grammar);
    changed();
  }

  function goToLine(line, column) {
    open(true);
    placeCaret(definitions, line, column);
  }

  setOptions(menu, [...Object.keys(bundled), OWN], (name) => (name === OWN ? "your own" : name));
  ranking.offer(constraints);
  part("gen").replaceChildren(...genBoxes.map((box, k) => element("label", {}, box, ` ${box.value}: `, genNotes[k])));
  menu.onchange = () => {
    if (base === OWN || isEdited()) setAside = whole();
    base = menu.value;
    start(base === OWN ? setAside ?? whole() : original());
    changed();
  };
  definitions.oninput = clauses.oninput = leaning.onchange = changed;
  part("open-file").onclick = () => part("file").click();
  part("file").onchange = ({ target }) => openFile(target.files[0]).catch(failed).finally(() => { target.value = ""; });
  part("open-theory").onclick = () => open(part("theory").hidden);

  return {
    follow,
    goToLine,
    showImpliedGen,
    isWeighted: () => weighted.checked,
    strata: () => current().strata,
    rerank(strata) {
      weighted.checked = false;
      ranking.show(entriesOf(strata));
      changed();
    },
    showFault(fault) {
      if (fault) defined ??= [];
      showMessages(part("definitions-error"), fault ? [fault.error] : [], goToLine);
      definitions.ariaInvalid = Boolean(fault);
    },
    request: current,
    /** The request as it was before the user's changes; null if there are none. */
    unchanged: () => (base !== OWN && isEdited() ? original() : null),
    settings() {
      const { weighted: isWeighted, ...now } = whole();
      const written = { ...now, strata: now.strata.join(">>"), weights: now.weights.join(), gen: now.gen.join() };
      return {
        "ranking-set": base === "match" ? null : base,
        weighted: now.weights.length && !isWeighted ? "no" : null,
        ...Object.fromEntries(Object.entries(written).filter(([field]) => differs(field, now))),
        leaning: leaning.checked ? null : "no",
        theory: now.definitions && part("theory").hidden ? "closed" : null,
      };
    },
    restore(settings) {
      choose(menu, "match");
      choose(menu, settings.get("ranking-set"));
      base = menu.value;
      // `ranking` lists a strict order, with commas.
      const strata = settings.get("strata")?.split(">>").map(names) ?? [...new Set(names(settings.get("ranking")))]
        .filter((name) => constraints.includes(name)).map((name) => [name]);
      start({
        strata: strata.flat().length ? strata : original().strata,
        weights: names(settings.get("weights"))?.map((weight) => Number(weight) || 0) ?? original().weights,
        weighted: settings.has("weighted") ? false : undefined,
        gen: names(settings.get("gen")) ?? original().gen,
        clauses: settings.get("clauses") ?? original().clauses,
        definitions: settings.get("definitions") ?? original().definitions,
        leaning: !settings.has("leaning"),
      });
      open(settings.has("definitions") && settings.get("theory") !== "closed");
    },
  };
}
