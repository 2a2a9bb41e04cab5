// Listen says a phrasing aloud. Record takes the user's reading, and sets it under the tree.

import { keepGold } from "./gold.js";
import { MARKS, element, post, strengthsOf } from "./page.js";
import { playInTurn, stopPlaying } from "./player.js";

// A browser's own clean-up would cut quiet sounds and change the loudness.
const MICROPHONE = { audio: { echoCancellation: false, noiseSuppression: false, autoGainControl: false } };
const LONG_RHYME = 1; // as a z-score
const isBreak = (strength) => strength >= 2;

const inBase64 = (blob) => new Promise((resolve) => {
  const reader = new FileReader();
  reader.onload = () => resolve(reader.result.slice(reader.result.lastIndexOf(",") + 1));
  reader.readAsDataURL(blob);
});

/** `limits` is null without the extra. `request` returns the request for the sentence that is shown. */
export function soundOf(part, limits, request, ownMarks) {
  let phrasing, recorder, recording, reading;

  const showStatus = (text) => { part("sound-status").textContent = text; };

  function showFault(fault) {
    part("sound-error").textContent = fault?.error ?? "";
    part("sound-error").hidden = !fault;
    if (fault) part("sound-error").scrollIntoView({ block: "nearest" });
  }

  async function fetchSpeech(more) {
    showFault(null);
    part("listen-status").textContent = limits.has_voice ? "" : "Downloading the voice from Hugging Face, once: 64 MB…";
    try {
      const sound = await (await post("listen", { ...request(), ...more })).blob();
      limits.has_voice = true;
      return sound;
    } finally {
      part("listen-status").textContent = "";
    }
  }

  async function record() {
    if (recorder) return recorder.stop();
    stopPlaying();
    showFault(null);
    const stream = await navigator.mediaDevices.getUserMedia(MICROPHONE).catch(() => Promise.reject({
      error: "There is no microphone, or the browser may not use it. You can choose a sound file instead.",
    }));
    recorder = new MediaRecorder(stream);
    const timer = setTimeout(() => recorder.stop(), 1000 * (limits.seconds - 1));
    recorder.ondataavailable = ({ data }) => {
      clearTimeout(timer);
      stream.getTracks().forEach((track) => track.stop());
      recorder = null;
      showRecording(false);
      hear(data).catch(showFault);
    };
    recorder.start();
    showRecording(true);
  }

  function showRecording(isOn) {
    part("record").ariaPressed = isOn;
    part("record").textContent = isOn ? "Stop" : "Record";
    showStatus(isOn ? "Read the sentence aloud, and then press Stop." : "");
  }

  async function hear(sound) {
    showFault(null);
    if (sound.size > limits.bytes) throw { error: `This file is over the limit of ${limits.bytes / 1e6} MB.` };
    const asked = phrasing;
    showStatus("Finding your words…");
    try {
      const response = await post("hear", { ...request(), sound: await inBase64(sound) });
      const answer = await response.json();
      if (asked === phrasing) showReading(sound, answer);
    } finally {
      if (!recorder) showStatus("");
    }
  }

  function showReading(sound, answer) {
    [recording, reading] = [sound, answer];
    part("heard").hidden = false;
    part("heard-picture").src = `data:image/svg+xml,${encodeURIComponent(answer.svg)}`;
    part("heard-warning").textContent = `This may differ from the sentence: ${answer.misreadings.join("; ")}.`;
    part("heard-warning").hidden = !answer.misreadings.length;
    const system = strengthsOf(phrasing).slice(1);
    const differs = (k) => (isBreak(answer.strengths[k]) !== isBreak(system[k]) ? "differs" : "");
    const word = (k) => phrasing.words[k].text;
    const figure = (value, digits) => (value?.toFixed(digits) ?? "").replace("-", "−");
    part("heard-lines").replaceChildren(
      row("H", word, (k) => [MARKS[answer.strengths[k]], differs(k)]),
      row("S", word, (k) => [MARKS[system[k]], differs(k)]),
      row("Pause, s", () => "", (k) => [answer.pauses[k] ? figure(answer.pauses[k], 2) : "", ""]),
      row("Lengthening, z", () => "", (k) => [figure(answer.lengthening[k], 1), answer.lengthening[k] >= LONG_RHYME ? "long" : ""]),
    );
  }

  /** A row with a cell for each word, and between those a cell with the text and class of each juncture. */
  function row(heading, word, juncture) {
    const cells = phrasing.words.flatMap((_, k) => {
      const own = element("td", { className: "word" }, word(k));
      if (k + 1 === phrasing.words.length) return [own];
      const [text, className] = juncture(k);
      return [own, element("td", { className }, text)];
    });
    return element("tr", {}, element("th", { scope: "row" }, heading), ...cells);
  }

  async function keep() {
    const { text } = phrasing;
    const response = await post("gold", { ...request(), strengths: [0, ...reading.strengths] });
    keepGold(text, (await response.json()).line);
  }

  /** A reading of the same sentence stays, and is set against the new phrasing. */
  function showSound(next) {
    const isSameSentence = next.text === phrasing?.text;
    const isOffered = Boolean(limits) && next.language === "en";
    phrasing = next;
    showFault(null);
    for (const name of ["listen", "listen-own", "voice"]) part(name).hidden = !isOffered;
    part("no-sound").hidden = Boolean(limits);
    if (isSameSentence && isOffered && recording) {
      hear(recording).catch(showFault);
    } else {
      recording = null;
      part("heard").hidden = true;
    }
  }

  const playing = (name, fetchSound) => {
    part(name).onclick = () => playInTurn(part(name), [fetchSound]).catch(showFault);
  };
  playing("listen", () => fetchSpeech({}));
  playing("listen-own", () => fetchSpeech({ strengths: ownMarks() }));
  playing("play-heard", async () => recording);
  part("record").onclick = () => record().catch(showFault);
  part("choose-sound").onclick = () => part("sound-file").click();
  part("sound-file").onchange = ({ target }) => {
    if (target.files[0]) hear(target.files[0]).catch(showFault);
    target.value = "";
  };
  part("keep-heard").onclick = () => keep().catch(showFault);
  return { showSound, showFault, fetchSpeech: () => fetchSpeech({}), stop: () => recorder?.stop() };
}
