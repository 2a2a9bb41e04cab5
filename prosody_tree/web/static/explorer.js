// Joins the parts of the page: reads the controls, asks the server, and hands out the answer.

import { showDerivation } from "./derivation.js";
import { keepOwn, showOwn } from "./own.js";
import { byId, post, saveAs, setOptions, showText } from "./page.js";
import { chosenRules, showRuleFault, showSwitches, startRules, unchangedRules } from "./rules.js";
import { showTree } from "./tree.js";

const TYPING_PAUSE = 200; // milliseconds
const FILE_NAMES = { svg: "tree.svg", pdf: "tree.pdf", forest: "tree.tex" };
const choices = await (await fetch("/api/choices")).json();
let timer, latest, shown;

const usesRules = () => byId("model").value === "salience";
const ask = async (route, body) => (await post(route, body)).json();

function currentRequest() {
  const [text, lang, model, view] = ["text", "lang", "model", "view"].map((id) => byId(id).value);
  const sentence = Math.max(byId("sentence").selectedIndex, 0);
  return { text, lang, model, view, sentence, rate: byId("rate").value || null, ...(usesRules() && chosenRules()) };
}

function showFault(fault) {
  showRuleFault(fault?.in_rules ? fault : null);
  showText(byId("error"), fault?.in_rules ? "The rule file has an error, marked at its line." : fault?.error ?? "");
  byId("result").classList.toggle("stale", Boolean(fault));
}

async function update() {
  const request = (latest = currentRequest());
  const unchanged = usesRules() && unchangedRules();
  byId("rules").hidden = !usesRules();
  let answer, earlier;
  try {
    answer = await ask("phrase", request);
    earlier = unchanged ? await ask("phrase", { ...request, ...unchanged }).catch(() => null) : null;
  } catch (fault) {
    if (request === latest) showFault(fault);
    return;
  }
  if (request !== latest) return;
  shown = request;
  showFault(null);
  showSwitches(answer.rule_names);
  setOptions(byId("sentence"), Array.from({ length: answer.sentences }, (_, k) => k + 1));
  byId("sentence").selectedIndex = answer.sentence;
  byId("sentence-choice").hidden = answer.sentences < 2;
  byId("result").hidden = !answer.phrasing;
  if (!answer.phrasing) return;
  byId("explanation").textContent = answer.explanation;
  for (const id of ["marked", "own", "tree"]) byId(id).lang = request.lang;
  showTree(answer.svg, answer.marked);
  showDerivation(answer.phrasing, earlier?.phrasing);
  showOwn(answer.phrasing);
}

function updateSoon() {
  clearTimeout(timer);
  timer = setTimeout(update, TYPING_PAUSE);
}

function offerModels() {
  setOptions(byId("model"), choices.models[byId("lang").value]);
}

const languageNames = new Intl.DisplayNames("en", { type: "language" });
setOptions(byId("lang"), Object.keys(choices.models), (code) => languageNames.of(code));
byId("lang").value = "en";
offerModels();
startRules(choices.rules, "refined", updateSoon);

byId("text").oninput = updateSoon;
byId("lang").addEventListener("change", offerModels);
for (const id of ["lang", "model", "rate", "view", "sentence"]) byId(id).addEventListener("change", update);
for (const button of document.querySelectorAll("[data-download]")) {
  const format = button.dataset.download;
  button.onclick = () => post("download", { ...shown, format })
    .then(async (response) => saveAs(FILE_NAMES[format], await response.blob()), showFault);
}
byId("keep").onclick = () =>
  keepOwn(async (strengths) => (await ask("gold", { ...shown, strengths })).line).catch(showFault);
update();
