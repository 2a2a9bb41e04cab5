// The marked sentence, and the steps that built its tree.

import { MARKS, STRENGTHS, element, linked, showWords, strengthsOf } from "./page.js";

const BRACKETS = { ι: "{}", φ: "()", ω: "[]" };

export function derivationOf(part, tree, goToRule) {
  const slider = part("step");
  let phrasing;

  const quote = (start, end) => `[${phrasing.words.slice(start, end).map((word) => word.text).join(" ")}]`;

  /** Write the words of a span with the brackets of some domains, as a candidate is written. */
  function bracketed({ start, end }, domains, marks = {}) {
    // Where the constraints choose the ω, those are among the domains, and the leaves are words.
    const every = phrasing.stray_syllables ? phrasing.words.map((_, k) => ({ start: k, end: k + 1 })) : phrasing.phonological_words;
    const leaves = every.filter((leaf) => start <= leaf.start && leaf.end <= end);
    return leaves.map((leaf) => {
      const opening = domains.filter((domain) => domain.start === leaf.start).map(({ label }) => BRACKETS[label][0]);
      const closing = domains.filter((domain) => domain.end === leaf.end).map(({ label }) => BRACKETS[label][1]).reverse();
      const words = phrasing.words.slice(leaf.start, leaf.end).map((word) => word.text).join("+");
      return [marks[leaf.start] ? `${marks[leaf.start]} ` : "", ...opening, words, ...closing].join("");
    }).join(" ");
  }

  /** In an indexed tree, a boundary joins two phrases. In a structure of ι and φ, it has a mother with any number of daughters. */
  function describe({ rule, reason, index, strength, start, position, end }) {
    const { structure } = phrasing, why = element("p", {}, element("b", {}, rule), ": ", ...linked(reason, goToRule));
    const lines = (text, note) => [why, element("p", {}, text), element("p", { className: "note" }, note)];
    if (!structure.length) {
      return lines(`${quote(start, position)} ${MARKS[strength]} ${quote(position, end)}`, `Index ${index}, ${STRENGTHS[strength]}`);
    }
    const place = structure.findLastIndex((domain) => domain.start < position && position < domain.end), mother = structure[place];
    const inside = structure.slice(place).filter((domain) => domain.end <= mother.end);
    return lines(bracketed(mother, inside, { [position]: MARKS[strength] }), `Between two daughters of this ${mother.label}, ${STRENGTHS[strength]}`);
  }

  /** The rules start from φ-phrases. Ranked constraints start from the ω, or else choose those too. */
  function describeStart() {
    const { structure, words } = phrasing, omegas = structure.filter(({ label }) => label === "ω");
    const [name, units] = structure.length ? ["Phonological words", phrasing.phonological_words] : ["φ-phrases", phrasing.phi_phrases];
    const text = omegas.length ? bracketed({ start: 0, end: words.length }, omegas) : units.map((unit) => quote(unit.start, unit.end)).join(" ");
    const strays = phrasing.stray_syllables?.length ? ". A word outside the brackets is a stray syllable." : "";
    return [element("b", {}, name), `: ${text}${strays}`];
  }

  function goTo(current, shown = current) {
    const { boundaries, structure } = phrasing;
    const boundary = boundaries.find(({ step }) => step === current);
    slider.value = current;
    // Constraints choose a whole structure at once, so there the steps only visit its boundaries.
    part("step-count").textContent = `${structure.length ? "Boundary" : "Step"} ${current} of ${boundaries.length}`;
    part("reason").replaceChildren(...(boundary ? describe(boundary) : describeStart()));
    for (const button of part("marked").querySelectorAll("button")) {
      button.ariaCurrent = Number(button.value) === boundary?.position;
    }
    tree.showStep(boundaries, { current, shown });
  }

  function choose(position) {
    const boundary = phrasing.boundaries.find((candidate) => candidate.position === position);
    if (boundary) goTo(boundary.step, Infinity);
  }

  /** Show a phrasing, with what has moved since `earlier`, the same sentence under other settings. */
  function showDerivation(next, earlier) {
    phrasing = next;
    const now = strengthsOf(phrasing);
    const isReordered = earlier && earlier.text !== phrasing.text;
    const before = earlier && !isReordered ? strengthsOf(earlier) : now;
    const after = (k) => `after “${phrasing.words[k - 1].text}”`;
    showWords(part("marked"), phrasing, (k) => (now[k] || before[k]) && element("button", {
      value: k,
      className: now[k] === before[k] ? "" : "moved",
      ariaLabel: `${STRENGTHS[now[k]]} ${after(k)}`,
      onclick: () => choose(k),
    }, MARKS[now[k]]));
    const moves = now.flatMap((strength, k) =>
      strength === before[k] ? [] : `${after(k)}, ${STRENGTHS[before[k]]} → ${STRENGTHS[strength]}`);
    const moved = isReordered ? "some of the words" : moves.join("; ") || "nothing";
    part("moved").textContent = earlier ? `Moved by your changes: ${moved}.` : "";
    slider.max = phrasing.boundaries.length;
    goTo(phrasing.boundaries.length);
  }

  slider.oninput = () => goTo(slider.valueAsNumber);
  part("step-back").onclick = () => goTo(Math.max(slider.valueAsNumber - 1, 0));
  part("step-on").onclick = () => goTo((slider.valueAsNumber + 1) % (Number(slider.max) + 1));
  tree.onBoundaryClick(choose);
  return { showDerivation };
}
