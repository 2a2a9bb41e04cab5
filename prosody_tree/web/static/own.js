// The user's own phrasing, set against the system's.

import { MARKS, STRENGTHS, element, showWords, strengthsOf } from "./page.js";
import { recall, remember } from "./storage.js";

const NEXT_STRENGTH = { 0: 2, 2: 3, 3: 1, 1: 0 };
const isBreak = (strength) => strength >= 2;

export function ownOf(part) {
  let phrasing, own, system;

  function compare() {
    const marked = own.some(Boolean);
    for (const button of part("own").querySelectorAll("button")) {
      const k = Number(button.value);
      const differs = marked && isBreak(own[k]) !== isBreak(system[k]);
      button.textContent = MARKS[own[k]];
      button.className = differs ? "differs" : "";
      button.ariaLabel = `After “${phrasing.words[k - 1].text}”: ${STRENGTHS[own[k]]}`;
      button.nextSibling.textContent = differs ? (isBreak(own[k]) ? "yours" : "system") : "";
    }
    const count = (mine, theirs) => own.filter((s, k) => isBreak(s) === mine && isBreak(system[k]) === theirs).length;
    part("agreement").textContent = marked
      ? `Breaks (| or ||): ${count(true, true)} shared, ${count(true, false)} only yours, ${count(false, true)} only the system’s.`
      : "";
  }

  function showOwn(next) {
    phrasing = next;
    system = strengthsOf(phrasing);
    const key = `marks ${phrasing.text}`;
    const saved = recall(key);
    own = system.map((_, k) => (k && [1, 2, 3].includes(saved[k]) ? saved[k] : 0));
    showWords(part("own"), phrasing, (k) => {
      const onclick = () => {
        own[k] = NEXT_STRENGTH[own[k]];
        remember(key, own.some(Boolean) ? own : []);
        compare();
      };
      return element("span", { className: "gap" }, element("button", { value: k, onclick }), element("sub"));
    });
    compare();
  }

  return { showOwn, marked: () => ({ text: phrasing.text, strengths: own }) };
}
