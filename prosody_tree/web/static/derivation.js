// The marked sentence, and the steps that built its tree.

import { MARKS, STRENGTHS, element, linked, showWords, strengthsOf } from "./page.js";

export function derivationOf(part, tree, goToRule) {
  const slider = part("step");
  let phrasing;

  const quote = (start, end) => `[${phrasing.words.slice(start, end).map((word) => word.text).join(" ")}]`;

  function describe(boundary) {
    const { rule, reason, index, strength, start, position, end } = boundary;
    return [
      element("p", {}, element("b", {}, rule), ": ", ...linked(reason, goToRule)),
      element("p", {}, `${quote(start, position)} ${MARKS[strength]} ${quote(position, end)}`),
      element("p", { className: "note" }, `Index ${index}, ${STRENGTHS[strength]}`),
    ];
  }

  function goTo(current, shown = current) {
    const { boundaries, structure } = phrasing;
    // Ranked constraints start from the words, and choose their own φ.
    const [name, units] = structure.length ? ["Phonological words", phrasing.phonological_words] : ["φ-phrases", phrasing.phi_phrases];
    const boundary = boundaries.find(({ step }) => step === current);
    slider.value = current;
    part("step-count").textContent = `Step ${current} of ${boundaries.length}`;
    const start = [element("b", {}, name), `: ${units.map((unit) => quote(unit.start, unit.end)).join(" ")}`];
    part("reason").replaceChildren(...(boundary ? describe(boundary) : start));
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
    const before = earlier ? strengthsOf(earlier) : now;
    const after = (k) => `after “${phrasing.words[k - 1].text}”`;
    showWords(part("marked"), phrasing, (k) => (now[k] || before[k]) && element("button", {
      value: k,
      className: now[k] === before[k] ? "" : "moved",
      ariaLabel: `${STRENGTHS[now[k]]} ${after(k)}`,
      onclick: () => choose(k),
    }, MARKS[now[k]]));
    const moves = now.flatMap((strength, k) =>
      strength === before[k] ? [] : `${after(k)}, ${STRENGTHS[before[k]]} → ${STRENGTHS[strength]}`);
    part("moved").textContent = earlier ? `Moved by your changes: ${moves.join("; ") || "nothing"}.` : "";
    slider.max = phrasing.boundaries.length;
    goTo(phrasing.boundaries.length);
  }

  slider.oninput = () => goTo(slider.valueAsNumber);
  part("step-back").onclick = () => goTo(Math.max(slider.valueAsNumber - 1, 0));
  part("step-on").onclick = () => goTo((slider.valueAsNumber + 1) % (Number(slider.max) + 1));
  tree.onBoundaryClick(choose);
  return { showDerivation };
}
