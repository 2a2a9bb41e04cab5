// The page: one panel or two, kept in step with the address.

import { keepForBack, readAddress, writeAddress } from "./address.js";
import { byId, openOnArrows, setOptions } from "./page.js";
import { addPanel } from "./panel.js";
import { playInTurn } from "./player.js";

const load = async (path) => (await fetch(path)).json();
const [choices, examples] = await Promise.all(["/api/choices", "/static/examples.json"].map(load));
let panels = [];

function keepAddress() {
  writeAddress(panels.map((panel) => panel.settings()));
  byId("pair").ariaPressed = panels.length > 1;
  const isEnglish = (panel) => panel.settings().get("lang") === "en";
  byId("listen-both").hidden = !(choices.sound && panels.length > 1 && panels.every(isEnglish));
}

const opened = (settings, place) => addPanel(choices, place ? "-b" : "", settings, keepAddress);

function showPanels(settings, about = "") {
  panels.forEach((panel) => panel.remove());
  panels = settings.map(opened);
  panels.forEach((panel) => panel.update());
  byId("about").textContent = about;
  byId("about").hidden = !about;
}

const followAddress = () => showPanels(readAddress());

setOptions(byId("examples"), ["", ...Object.keys(examples)], (title) => title || "Examples…");
openOnArrows(byId("examples"));
byId("examples").onchange = ({ target }) => {
  const example = examples[target.value];
  target.value = "";
  keepForBack();
  showPanels(example.panels.map((settings) => new Map(Object.entries(settings))), example.about);
};
byId("panels").addEventListener("input", ({ target }) => {
  if (target.dataset.part === "text") byId("about").hidden = true;
});

byId("pair").onclick = () => {
  keepForBack();
  if (panels.length > 1) panels.pop().remove();
  else panels.push(opened(panels[0].settings(), 1));
  panels.forEach((panel) => panel.update());
};
byId("listen-both").onclick = ({ target }) => {
  playInTurn(target, panels.map((panel) => panel.sound.fetchSpeech)).catch(panels[0].sound.showFault);
};
addEventListener("hashchange", followAddress);
followAddress();
