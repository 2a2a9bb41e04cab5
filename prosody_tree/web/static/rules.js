// The rule switches and the rule file's editor.

import { byId, element, saveAs, setOptions, showText } from "./page.js";

const editor = byId("rules-text");
const gutter = byId("gutter");
const switchedOff = new Set();
let bundled, changed;

const original = () => bundled[byId("rule-set").value];

function numberLines(faulty) {
  gutter.replaceChildren(...editor.value.split("\n").map((_, k) =>
    element("div", { className: k + 1 === faulty ? "fault" : "" }, k + 1)));
  gutter.scrollTop = editor.scrollTop;
}

function reset() {
  editor.value = original();
  switchedOff.clear();
  byId("switches").replaceChildren();
  numberLines();
}

export function startRules(ruleSets, first, onChange) {
  [bundled, changed] = [ruleSets, onChange];
  setOptions(byId("rule-set"), Object.keys(bundled));
  byId("rule-set").value = first;
  reset();
}

export const chosenRules = () => ({ rules_text: editor.value, without: [...switchedOff] });

/** The rule set as it was before the user's changes; null if there are none. */
export const unchangedRules = () =>
  switchedOff.size || editor.value !== original() ? { rules_text: original(), without: [] } : null;

export function showSwitches(names) {
  const switches = byId("switches");
  if ([...switches.elements].map((box) => box.value).join() === names.join()) return;
  switches.replaceChildren(...names.map((name) => {
    const onchange = ({ target }) => {
      switchedOff[target.checked ? "delete" : "add"](name);
      changed();
    };
    const box = element("input", { type: "checkbox", value: name, checked: !switchedOff.has(name), onchange });
    return element("label", {}, box, name);
  }));
}

export function showRuleFault(fault) {
  showText(byId("rules-error"), fault?.error ?? "");
  editor.ariaInvalid = Boolean(fault);
  numberLines(fault?.line);
  const line = gutter.querySelector(".fault");
  if (line && document.activeElement !== editor) editor.scrollTop = line.offsetTop - gutter.offsetTop - 60;
}

editor.onscroll = () => { gutter.scrollTop = editor.scrollTop; };
editor.oninput = () => {
  numberLines();
  changed();
};
byId("rule-set").onchange = byId("reset").onclick = () => {
  reset();
  changed();
};
byId("save-rules").onclick = () => saveAs("my.rules", editor.value);
