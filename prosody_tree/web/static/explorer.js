// The page: one panel or two, kept in step with the address.

import { readAddress, writeAddress } from "./address.js";
import { byId } from "./page.js";
import { addPanel } from "./panel.js";

const choices = await (await fetch("/api/choices")).json();
let panels = [];

function keepAddress() {
  writeAddress(panels.map((panel) => panel.settings()));
  byId("pair").ariaPressed = panels.length > 1;
}

const opened = (settings, place) => addPanel(choices, place ? "-b" : "", settings, keepAddress);

function followAddress() {
  panels.forEach((panel) => panel.remove());
  panels = readAddress().map(opened);
  panels.forEach((panel) => panel.update());
}

byId("pair").onclick = () => {
  if (panels.length > 1) panels.pop().remove();
  else panels.push(opened(panels[0].settings(), 1));
  panels.forEach((panel) => panel.update());
};
addEventListener("hashchange", followAddress);
followAddress();
