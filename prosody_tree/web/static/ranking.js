// The constraints in their order, or with their weights, as a row that the user rearranges.

import { element, openOnArrows, setOptions } from "./page.js";

/** Each entry is a name, a weight, and whether it shares its stratum with the entry before. */
export const entriesOf = (strata, weights = []) => strata
  .flatMap((stratum) => stratum.map((name, k) => ({ name, shares: k > 0 })))
  .map((entry, k) => ({ ...entry, weight: weights[k] ?? 1 }));

export function strataOf(entries) {
  const strata = [];
  for (const { name, shares } of entries) {
    if (shares && strata.length) strata.at(-1).push(name);
    else strata.push([name]);
  }
  return strata;
}

const HEAVIEST = 100_000;

/** Give each stratum twice the weight of the one below it, or less where that would get too large. */
function weightedByRank(entries) {
  const strata = strataOf(entries), factor = Math.min(2, HEAVIEST ** (1 / strata.length));
  const below = (name) => strata.length - 1 - strata.findIndex((stratum) => stratum.includes(name));
  return entries.map((entry) => ({ ...entry, weight: Number((factor ** below(entry.name)).toPrecision(6)) }));
}

/** Rank the heaviest first. Constraints of one weight share a stratum. */
const rankedByWeight = (entries) => entries.toSorted((a, b) => b.weight - a.weight)
  .map((entry, k, sorted) => ({ ...entry, shares: k > 0 && entry.weight === sorted[k - 1].weight }));

export function rankingOf(part, { changed, explain }) {
  const [list, adder, weighted] = ["ranking", "add-constraint", "weighted"].map(part);
  let entries = [], offered = [], dragged;
  let weightedOrder; // the ranking that the weights were set for

  const order = () => JSON.stringify(strataOf(entries));

  /** Weights start in the order of the ranking. They outlast being switched off, unless it changes. */
  function switchWeights() {
    if (weighted.checked) {
      const areSet = order() === weightedOrder && entries.some(({ weight }) => weight !== 1);
      rerank(areSet ? entries : weightedByRank(entries));
    } else {
      rerank(strataOf(entries).length > 1 ? entries : rankedByWeight(entries));
      weightedOrder = order();
    }
  }

  function rerank(next, focused) {
    show(next);
    const usable = [...list.querySelectorAll("button:enabled")];
    if (focused) (usable.find((button) => button.ariaLabel === focused) ?? usable[0])?.focus();
    changed();
  }

  const without = (rank) => entries.toSpliced(rank, 1).map((entry, k) =>
    (k === rank ? { ...entry, shares: entry.shares && entries[rank].shares } : entry));
  /** The signs between the constraints stay where they are. */
  const moved = (from, to) => entries.toSpliced(from, 1).toSpliced(to, 0, entries[from])
    .map((entry, k) => ({ ...entry, shares: entries[k].shares }));
  const button = (sign, ariaLabel, disabled, next, className = "") =>
    element("button", { ariaLabel, title: ariaLabel, disabled, className, onclick: () => rerank(next(), ariaLabel) }, sign);

  function weightOf(entry) {
    const oninput = ({ target }) => {
      if (!Number.isFinite(target.valueAsNumber)) return;
      entry.weight = target.valueAsNumber;
      changed();
    };
    return element("input", { type: "number", step: "any", value: entry.weight, ariaLabel: `Weight of ${entry.name}`, oninput });
  }

  function item(entry, rank) {
    const { name } = entry, next = entries[rank + 1];
    const label = element("button", { className: "name", onclick: () => explain(name) }, name);
    const remove = button("×", `Remove ${name}`, entries.length === 1, () => without(rank));
    if (weighted.checked) return element("li", {}, element("span", { className: "constraint" }, label, weightOf(entry), remove));
    const chip = element(
      "span",
      { className: "constraint", draggable: true, ondragstart: () => { dragged = rank; }, ondragend: () => { dragged = null; } },
      button("‹", `Raise ${name}`, !rank, () => moved(rank, rank - 1)),
      label,
      button("›", `Lower ${name}`, !next, () => moved(rank, rank + 1)),
      remove,
    );
    const toggled = () => entries.with(rank + 1, { ...next, shares: !next.shares });
    const between = next ? button(next.shares ? "," : "≫", `Rank or unrank ${name} and ${next.name}`, false, toggled, "between") : "";
    const ondragover = (event) => { if (dragged != null) event.preventDefault(); };
    const ondrop = (event) => {
      event.preventDefault();
      rerank(moved(dragged, rank));
      dragged = null;
    };
    return element("li", { ondragover, ondrop }, chip, between);
  }

  function offer(names) {
    offered = names;
    const unranked = offered.filter((name) => !entries.some((entry) => entry.name === name));
    setOptions(adder, ["", ...unranked], (name) => name || "Add a constraint…");
  }

  function show(next) {
    entries = next;
    list.replaceChildren(...entries.map(item));
    offer(offered);
  }

  openOnArrows(adder);
  adder.onchange = () => rerank([...entries, ...entriesOf([[adder.value]])]);
  weighted.onchange = switchWeights;
  return {
    show,
    offer,
    entries: () => entries,
    /** Show another grammar, whose weights go with its ranking. */
    start(first) {
      show(first);
      weightedOrder = order();
    },
  };
}
