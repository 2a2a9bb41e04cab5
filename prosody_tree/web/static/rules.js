// The rule switches and the rule file's editor.

import { choose, element, placeCaret, saveAs, setOptions, showMessages } from "./page.js";

export function rulesOf(part, bundled, changed) {
  const [editor, gutter, menu] = ["rules-text", "gutter", "rule-set"].map(part);
  let switchedOff = new Set();

  const original = () => bundled[menu.value];
  const isEdited = () => editor.value !== original();

  function numberLines(faulty) {
    gutter.replaceChildren(...editor.value.split("\n").map((text, k) => {
      const line = element("div", { className: k + 1 === faulty ? "fault" : "" }, text);
      line.dataset.line = k + 1;
      return line;
    }));
  }

  function start(text = original(), without = []) {
    editor.value = text;
    switchedOff = new Set(without);
    part("switches").replaceChildren();
    numberLines();
  }

  function goToLine(line, column) {
    placeCaret(editor, line, column);
    const target = gutter.children[line - 1] ?? gutter.lastChild;
    for (const row of gutter.children) row.classList.toggle("chosen", row === target);
    const frame = gutter.closest(".editor");
    frame.scrollTop = target.offsetTop - frame.clientHeight / 3;
    target.scrollIntoView({ block: "nearest" });
  }

  function showSwitches(names) {
    const switches = part("switches");
    if ([...switches.elements].map((box) => box.value).join() === names.join()) return;
    switches.replaceChildren(...names.map((name) => {
      const onchange = ({ target }) => {
        switchedOff[target.checked ? "delete" : "add"](name);
        changed();
      };
      const box = element("input", { type: "checkbox", value: name, checked: !switchedOff.has(name), onchange });
      return element("label", {}, box, name);
    }));
  }

  function showFault(fault) {
    showMessages(part("rules-error"), fault ? [fault.error] : [], goToLine);
    editor.ariaInvalid = Boolean(fault);
    numberLines(fault?.line);
  }

  setOptions(menu, Object.keys(bundled));
  editor.oninput = () => {
    numberLines();
    changed();
  };
  menu.onchange = part("reset").onclick = () => {
    start();
    changed();
  };
  part("save-rules").onclick = () => saveAs("my.rules", editor.value);

  return {
    goToLine,
    showFault,
    showSwitches,
    request: () => ({ rules_text: editor.value, without: [...switchedOff] }),
    /** The request as it was before the user's changes; null if there are none. */
    unchanged: () => (switchedOff.size || isEdited() ? { rules_text: original(), without: [] } : null),
    settings: () => ({
      "rule-set": menu.value,
      without: [...switchedOff].join() || null,
      rules: isEdited() ? editor.value : null,
    }),
    restore(settings) {
      choose(menu, "refined");
      choose(menu, settings.get("rule-set"));
      start(settings.get("rules"), settings.get("without")?.split(","));
    },
  };
}
