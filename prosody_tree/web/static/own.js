// The user's own phrasing, set against the system's, and the gold lines kept from it.

import { MARKS, STRENGTHS, byId, element, saveAs, showText, showWords, strengthsOf } from "./page.js";

const NEXT_STRENGTH = { 0: 2, 2: 3, 3: 1, 1: 0 };
const marksByText = new Map();
const goldByText = new Map();
let phrasing, own, system;

const isBreak = (strength) => strength >= 2;

function compare() {
  const marked = own.some(Boolean);
  for (const button of byId("own").querySelectorAll("button")) {
    const k = Number(button.value);
    const differs = marked && isBreak(own[k]) !== isBreak(system[k]);
    button.textContent = MARKS[own[k]];
    button.className = differs ? "differs" : "";
    button.ariaLabel = `After “${phrasing.words[k - 1].text}”: ${STRENGTHS[own[k]]}`;
    button.nextSibling.textContent = differs ? (isBreak(own[k]) ? "yours" : "system") : "";
  }
  const count = (mine, theirs) => own.filter((s, k) => isBreak(s) === mine && isBreak(system[k]) === theirs).length;
  byId("agreement").textContent = marked
    ? `Breaks (| or ||): ${count(true, true)} shared, ${count(true, false)} only yours, ${count(false, true)} only the system’s.`
    : "";
}

export function showOwn(next) {
  phrasing = next;
  system = strengthsOf(phrasing);
  const key = JSON.stringify(phrasing.words);
  if (!marksByText.has(key)) marksByText.set(key, system.map(() => 0));
  own = marksByText.get(key);
  showWords(byId("own"), phrasing, (k) => {
    const onclick = () => {
      own[k] = NEXT_STRENGTH[own[k]];
      compare();
    };
    return element("span", { className: "gap" }, element("button", { value: k, onclick }), element("sub"));
  });
  compare();
}

/** Keep the sentence as a gold line; `write` turns strengths into marked text. */
export async function keepOwn(write) {
  goldByText.set(phrasing.text, await write(own));
  showText(byId("gold"), [...goldByText.values()].map((line) => `${line}\n`).join(""));
  byId("save").disabled = false;
}

byId("save").onclick = () => saveAs("gold.txt", byId("gold").textContent);
