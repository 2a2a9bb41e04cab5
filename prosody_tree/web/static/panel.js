// One sentence under one model: reads its controls, asks the server, and hands out the answer.

import { derivationOf } from "./derivation.js";
import { keepGold } from "./gold.js";
import { ownOf } from "./own.js";
import { ask, byId, choose, placeCaret, post, saveAs, setOptions, showMessages } from "./page.js";
import { rulesOf } from "./rules.js";
import { soundOf } from "./sound.js";
import { treeOf } from "./tree.js";
import { workbenchOf } from "./workbench.js";

const TYPING_PAUSE = 200; // milliseconds
const FIRST_TEXT = "The last ferry from the island brought the morning papers and a crate of fresh herring.";
const FILE_NAMES = { svg: "tree.svg", pdf: "tree.pdf", tex: "tree.tex", ranking: "my.ranking" };
const TABLEAU_EXTENSIONS = { latex: "tex", text: "txt", otsoft: "txt" };
const MENUS = ["lang", "model", "parser", "rate", "view", "from"];
const TEXTS = ["code", "column", "tier"];
const languageNames = new Intl.DisplayNames("en", { type: "language" });

/** Add a panel to the page. `onChange` is called when its settings may have changed. */
export function addPanel(choices, idSuffix, startingSettings, onChange) {
  const root = byId("panel").content.firstElementChild.cloneNode(true);
  const parts = new Map([...root.querySelectorAll("[data-part]")].map((node) => [node.dataset.part, node]));
  const part = (name) => parts.get(name);
  parts.forEach((node, name) => { node.id = name + idSuffix; });
  byId("panels").append(root);

  const tree = treeOf(part);
  const derivation = derivationOf(part, tree, goToRule);
  const own = ownOf(part);
  const sound = soundOf(part, choices.sound, () => shown, () => own.marked().strengths);
  const rules = rulesOf(part, choices.rules, updateSoon);
  const askAbout = (route, more) => ask(route, { ...shown, ...more });
  const workbench = workbenchOf(part, choices, { update, updateSoon, askAbout, goToSentence, addSentence });
  let timer, latest, shown, sentence, awaited;

  const theory = () => ({ salience: rules, optimality: workbench })[part("model").value];
  const takesRate = () => choices.rated.includes(part("model").value) || (theory() === workbench && workbench.isWeighted());
  const isOtherLanguage = () => part("lang").value === "und";
  const isEditing = () => part("edit").ariaExpanded === "true";

  function currentRequest() {
    const menus = Object.fromEntries(MENUS.map((name) => [name, part(name).value || null]));
    const lang = (isOtherLanguage() && part("code").value.trim()) || menus.lang;
    const [column, tier] = ["column", "tier"].map((name) => part(name).value.trim());
    return { text: part("text").value, ...menus, lang, column, tier, rate: takesRate() ? menus.rate : null, sentence: awaited ?? sentence, ...theory()?.request() };
  }

  function settings() {
    const all = {
      text: part("text").value,
      ...Object.fromEntries(MENUS.map((name) => [name, part(name).value || null])),
      ...Object.fromEntries(TEXTS.map((name) => [name, part(name).value || null])),
      sentence: sentence ? String(sentence + 1) : null,
      edit: isEditing() ? "yes" : null,
      ...rules.settings(),
      ...workbench.settings(),
    };
    return new Map(Object.entries(all).filter(([, value]) => value !== null));
  }

  function restore(saved) {
    part("text").value = saved.get("text") ?? FIRST_TEXT;
    choose(part("lang"), "en");
    choose(part("lang"), saved.get("lang"));
    for (const name of TEXTS) part(name).value = saved.get(name) ?? "";
    offerForLanguage();
    for (const name of MENUS) choose(part(name), saved.get(name));
    sentence = /^[1-9]\d{0,5}$/.test(saved.get("sentence")) ? saved.get("sentence") - 1 : 0;
    part("edit").ariaExpanded = saved.has("edit");
    rules.restore(saved);
    workbench.restore(saved);
  }

  function offerForLanguage() {
    const lang = part("lang").value;
    setOptions(part("model"), choices.models[lang]);
    setOptions(part("parser"), ["", ...choices.parsers[lang]], (name) => name || "model’s own");
  }

  function showControls() {
    const model = part("model").value;
    for (const node of root.querySelectorAll("[data-for]")) node.hidden = node.dataset.for !== model;
    root.classList.toggle("has-tableau", model === "optimality");
    part("code-choice").hidden = !isOtherLanguage();
    part("rate-choice").hidden = !takesRate();
    part("rules").hidden = !(model === "salience" && isEditing());
  }

  /** How the text is read is a question only once a message has raised it. */
  function offerReading(messages) {
    for (const label of root.querySelectorAll("[data-reading]")) {
      const isNamed = messages.some((message) => message.includes(`under ${label.dataset.reading}`));
      label.hidden = !(isNamed || label.control.value || label.contains(document.activeElement));
    }
  }

  function setEditing(editing) {
    part("edit").ariaExpanded = editing;
    showControls();
    onChange();
  }

  function setBusy(busy) {
    root.ariaBusy = busy;
    part("busy").textContent = busy ? "Working…" : "";
  }

  function goToRule(line, column) {
    setEditing(true);
    rules.goToLine(line, column);
  }

  function goToLine(line, column, message) {
    if (message.startsWith(choices.rules_source)) goToRule(line, column);
    else if (message.startsWith(choices.constraints_source)) workbench.goToLine(line, column);
    else placeCaret(part("text"), line, column);
  }

  function goToSentence(number) {
    [sentence, awaited] = [number, null];
    workbench.startAfresh();
    update();
  }

  /** Start a new paragraph of the text. The sentence that is typed there will be the one shown. */
  function addSentence() {
    part("text").value = `${part("text").value.trimEnd()}\n\n`;
    part("text").focus();
    part("text").scrollTop = part("text").scrollHeight;
    awaited = part("sentence").length;
  }

  function showFault(fault) {
    const inFile = (source) => (fault?.source === source ? fault : null);
    rules.showFault(inFile(choices.rules_source));
    workbench.showFault(inFile(choices.constraints_source));
    const isShownThere = inFile(choices.rules_source) ?? inFile(choices.constraints_source);
    const message = isShownThere ? `${fault.source}, line ${fault.line || 1}, has an error.` : fault?.error;
    showMessages(part("error"), fault ? [message] : [], goToLine);
    if (fault) offerReading([message ?? ""]);
    root.classList.toggle("stale", Boolean(fault));
  }

  function show(answer, earlier) {
    showFault(null);
    showMessages(part("warnings"), answer.warnings, goToLine);
    offerReading(answer.warnings);
    rules.showSwitches(answer.rule_names);
    setOptions(part("sentence"), Array.from({ length: answer.sentences }, (_, k) => k + 1));
    part("sentence").selectedIndex = sentence = answer.sentence;
    if (sentence === awaited) awaited = null;
    part("sentence-choice").hidden = answer.sentences < 2;
    for (const node of root.querySelectorAll(".result")) node.hidden = !answer.phrasing;
    if (theory() === workbench) workbench.show(answer, shown);
    if (!answer.phrasing) return;
    part("explanation").textContent = answer.explanation;
    for (const name of ["marked", "own", "tree", "tableau"]) part(name).lang = answer.phrasing.language;
    tree.showTree(answer.svg, answer.marked);
    derivation.showDerivation(answer.phrasing, earlier?.phrasing);
    own.showOwn(answer.phrasing);
    sound.showSound(answer.phrasing);
  }

  async function update() {
    clearTimeout(timer);
    const request = (latest = currentRequest());
    const unchanged = theory()?.unchanged();
    showControls();
    onChange();
    setBusy(true);
    try {
      const answer = await ask("phrase", request);
      const earlier = unchanged && await ask("phrase", { ...request, ...unchanged }).catch(() => null);
      if (request !== latest) return;
      shown = request;
      show(answer, earlier);
    } catch (fault) {
      if (request === latest) showFault(fault);
    }
    if (request === latest) setBusy(false);
  }

  function updateSoon() {
    clearTimeout(timer);
    timer = setTimeout(update, TYPING_PAUSE);
  }

  async function download(format) {
    const to = part("tableau-format").value;
    const response = await post("download", { ...(format === "ranking" ? currentRequest() : shown), format, to });
    saveAs(FILE_NAMES[format] ?? `${format}.${TABLEAU_EXTENSIONS[to] ?? to}`, await response.blob());
  }

  async function keep() {
    const { text, strengths } = own.marked();
    keepGold(text, (await askAbout("gold", { strengths })).line);
  }

  setOptions(part("lang"), Object.keys(choices.models), (code) => (code === "und" ? "Any other" : languageNames.of(code)));
  setOptions(part("from"), ["", ...choices.formats], (name) => name || "detected");
  restore(startingSettings);
  for (const name of ["text", ...TEXTS, "lang", "parser", "from", "sentence"]) part(name).addEventListener("input", workbench.startAfresh);
  for (const name of ["text", ...TEXTS]) part(name).oninput = updateSoon;
  part("edit").onclick = () => setEditing(!isEditing());
  part("keep").onclick = () => keep().catch(showFault);
  part("lang").onchange = () => {
    const wasRanking = theory() === workbench;
    offerForLanguage();
    if (wasRanking) choose(part("model"), "optimality");
  };
  part("sentence").onchange = () => { [sentence, awaited] = [part("sentence").selectedIndex, null]; };
  for (const name of [...MENUS, "sentence"]) part(name).addEventListener("change", update);
  for (const button of root.querySelectorAll("[data-download]")) {
    button.onclick = () => download(button.dataset.download).catch(showFault);
  }

  function remove() {
    sound.stop();
    root.remove();
  }

  return { settings, update, remove, sound };
}
