// What every part of the page uses. Users' text only ever reaches the page as text nodes.

export const MARKS = ["", "!", "|", "||"];
export const STRENGTHS = ["no boundary", "tertiary", "secondary", "primary"];

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Return the nodes of a candidate, from the runs of text that the server sends. Some are subscripts. */
export const styled = (runs) => runs.map(([text, style]) => (style ? element("sub", {}, text) : text));

export const tiesNote = (ties) => (ties ? element("span", { className: "note" }, ` ties with ${ties.toLocaleString("en")}`) : "");

/** Return a ranking with the sign that a paper has. */
export const said = (ranking) => ranking.replaceAll(">>", "≫");

export function setOptions(select, values, label = (value) => value) {
  select.replaceChildren(...values.map((value) => new Option(label(value), value)));
}

/** In a menu whose every choice is an action, an arrow key must open it and not take the next one. */
export function openOnArrows(select) {
  select.onkeydown = (event) => {
    if (!select.showPicker || !["ArrowUp", "ArrowDown"].includes(event.key)) return;
    event.preventDefault();
    select.showPicker();
  };
}

/** Choose a value if the menu has it; otherwise leave the menu as it is. */
export function choose(select, value) {
  if ([...select.options].some((option) => option.value === value)) select.value = value;
}

/** Put the caret at a line and column of a text area. Both count from 1. */
export function placeCaret(area, line, column) {
  const before = area.value.split("\n").slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  const at = before + Math.max(column - 1, 0);
  area.setSelectionRange(at, at);
  area.focus({ preventScroll: true });
}

/** Return a message in pieces, in which the first "line 12" is a link to that line. */
export function linked(message, goTo) {
  const place = /\bline (\d+)(?:, column (\d+))?/.exec(message);
  if (!place) return [message];
  const onclick = () => goTo(Number(place[1]), Number(place[2] ?? 1), message);
  const link = element("button", { className: "link", onclick }, place[0]);
  return [message.slice(0, place.index), link, message.slice(place.index + place[0].length)];
}

export function showMessages(target, messages, goTo) {
  target.replaceChildren(...messages.flatMap((message) => [...linked(message, goTo), "\n"]));
  target.hidden = !messages.length;
}

/** The strength at each position of a phrasing; position k is before word k. */
export function strengthsOf(phrasing) {
  const strengths = phrasing.words.map(() => 0);
  for (const { position, strength } of phrasing.boundaries) strengths[position] = strength;
  return strengths;
}

/** Write out the words, with whatever `between(position)` returns in each gap. */
export function showWords(target, phrasing, between) {
  const gap = (k) => (k + 1 < phrasing.words.length && between(k + 1)) || "";
  target.replaceChildren(...phrasing.words.flatMap((word, k) => [word.text, " ", gap(k), " "]));
}

/** Resolve to the server's response, or throw its account of the fault. */
export async function post(route, body) {
  const response = await fetch(`/api/${route}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  }).catch(() => Promise.reject({ error: "The explorer has stopped. Run prosody-tree serve again." }));
  if (!response.ok) throw await response.json();
  return response;
}

export const ask = async (route, body) => (await post(route, body)).json();

export function saveAs(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
