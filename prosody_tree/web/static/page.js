// What every part of the page uses. Users' text only ever reaches the page as text nodes.

export const MARKS = ["", "!", "|", "||"];
export const STRENGTHS = ["no boundary", "tertiary", "secondary", "primary"];

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function setOptions(select, values, label = (value) => value) {
  select.replaceChildren(...values.map((value) => new Option(label(value), value)));
}

export function showText(target, text) {
  target.textContent = text;
  target.hidden = !text;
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

export function saveAs(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
