// Plays sound, one thing at a time for the whole page.

const audio = new Audio();
const GAP = 600; // milliseconds between two readings
let current = null;

export function stopPlaying() {
  if (current) current.button.ariaPressed = false;
  current?.finish();
  current = null;
  audio.pause();
}

/** Play the sounds that some functions fetch, in turn. The button stays pressed, and stops them. */
export async function playInTurn(button, fetchers) {
  const wasPlaying = current?.button === button;
  stopPlaying();
  if (wasPlaying) return;
  const turn = (current = { button, finish() {} });
  button.ariaPressed = true;
  try {
    const sounds = await Promise.all(fetchers.map((fetchSound) => fetchSound()));
    for (const [k, sound] of sounds.entries()) {
      if (k) await new Promise((resolve) => setTimeout(resolve, GAP));
      if (current === turn) await play(sound, turn);
    }
  } finally {
    if (current === turn) stopPlaying();
  }
}

function play(sound, turn) {
  URL.revokeObjectURL(audio.src);
  audio.src = URL.createObjectURL(sound);
  return new Promise((resolve, reject) => {
    turn.finish = audio.onended = resolve;
    audio.play().catch(() => reject({ error: "This browser cannot play the sound." }));
  });
}
