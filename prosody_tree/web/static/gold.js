// The gold lines that the user has kept, one for each sentence.

import { byId, saveAs } from "./page.js";
import { recall, remember } from "./storage.js";

const linesByText = () => new Map(recall("gold").filter(Array.isArray));

function show() {
  const lines = [...linesByText().values()];
  byId("gold").textContent = lines.map((line) => `${line}\n`).join("");
  byId("kept").hidden = !lines.length;
}

export function keepGold(text, line) {
  remember("gold", [...linesByText().set(text, line)]);
  show();
}

byId("save").onclick = () => saveAs("gold.txt", byId("gold").textContent);
byId("forget").onclick = () => {
  if (!confirm("Clear all the gold lines?")) return;
  remember("gold", []);
  show();
};
addEventListener("storage", show);
show();
