// The panels' settings, kept after the # of the address, so that they never reach a server's log.
//
// A link may come from anyone. Every value read here is a string, and a panel either puts it in a
// text area or looks it up among the choices that it offers.

const SECOND = "b.";

/** Return the settings of one panel, or of two. */
export function readAddress() {
  const panels = [new Map()];
  for (const [name, value] of new URLSearchParams(location.hash.slice(1))) {
    if (name.startsWith(SECOND)) (panels[1] ??= new Map()).set(name.slice(SECOND.length), value);
    else panels[0].set(name, value);
  }
  return panels;
}

export function writeAddress(panels) {
  const pairs = panels.flatMap((settings, k) =>
    [...settings].map(([name, value]) => [(k ? SECOND : "") + name, value]));
  history.replaceState(null, "", `#${new URLSearchParams(pairs)}`);
}

/** Call this before the user's work is replaced, so that Back returns to it. */
export const keepForBack = () => history.pushState(null, "", location.href);
