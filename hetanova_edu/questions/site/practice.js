// Show a version of a question, mark the answers, and remember how it went. See pages.py.
"use strict";
window.hetanovaVersions = {}; // Each file in versions/ adds its question.

(() => {
  const STORE = "hetanova-practice-1"; // The number is the format of what is stored.
  const MASTERY = 2; // Versions in a row that are right at the first try.
  const find = (selector, within = document) => within.querySelector(selector);
  const all = (selector) => [...document.querySelectorAll(selector)];

  // Progress. A browser may refuse to store it, and then it lasts as long as the page.

  let progress = {};

  function recall() {
    try {
      const stored = JSON.parse(localStorage.getItem(STORE));
      if (stored?.constructor === Object) progress = stored;
    } catch {}
    return progress;
  }

  function store(everything) {
    progress = everything;
    try {
      localStorage.setItem(STORE, JSON.stringify(everything));
    } catch {}
  }

  const record = (name) => ({ version: 0, streak: 0, missed: false, seen: 0, ...recall()[name] });
  const update = (name, change) => store({ ...recall(), [name]: { ...record(name), ...change } });

  function standing(name) {
    const { missed, streak } = record(name);
    if (missed) return "to retry";
    if (streak >= MASTERY) return "mastered";
    return streak ? "right once" : "";
  }

  function tally(names) {
    const count = (word) => names.filter((name) => standing(name) === word).length;
    const retry = count("to retry") ? `, ${count("to retry")} to retry` : "";
    return `${count("mastered")} of ${names.length} mastered${retry}`;
  }

  // Marking.

  // Every number that a text may mean: "1,234" is one thing in London and another in Lyon.
  function readings(text) {
    const typed = text.normalize("NFKC").replace(/[−–]/g, "-").replace(/\s/g, "");
    const scale = typed.endsWith("%") ? 100 : 1;
    const digits = typed.replace(/%$/, "");
    const forms = [digits.replace(",", ".")];
    if (/^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(digits)) forms.push(digits.replaceAll(",", ""));
    if (/^[-+]?[1-9]\d{0,2}(\.\d{3})+,\d*$/.test(digits)) {
      forms.push(digits.replaceAll(".", "").replace(",", "."));
    }
    const numeral = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
    return forms.filter((form) => numeral.test(form)).map((form) => Number(form) / scale);
  }

  // The verdict is "right" or "wrong", or empty if there is nothing to mark.
  function mark(part, form) {
    const entered = form.elements.answer.value;
    if (part.options) {
      if (entered === "") return ["", "Choose an option first."];
      if (Number(entered) === part.right) return ["right", "✓ Right."];
      return ["wrong", `✗ No. ${part.options[entered][1]}`];
    }
    const numbers = readings(entered);
    if (!numbers.length) return ["", "Type one number, such as 3.47 or 3,47."];
    const within = ([low, high]) => numbers.some((x) => low <= x && x <= high);
    if (within(part.range)) return ["right", "✓ Right."];
    const named = part.mistakes.filter(within).map((mistake) => mistake[2]);
    if (named.length) return ["wrong", `✗ This looks like a usual mistake. ${named.join(" Or: ")}`];
    return ["wrong", "✗ No, and it is not one of the usual mistakes. Check each step, or take the hint."];
  }

  // Drawing.

  function element(tag, html, attributes = {}) {
    return Object.assign(document.createElement(tag), { innerHTML: html }, attributes);
  }

  function typeset(node) {
    if (node.textContent.includes("\\(")) window.MathJax?.typesetPromise?.([node]);
  }

  function addEntry(entry, part, label) {
    if (part.options) {
      entry.setAttribute("role", "radiogroup");
      entry.setAttribute("aria-labelledby", label);
      for (const [k, [text]] of part.options.entries()) {
        entry.append(element("label", `<input type="radio" name="answer" value="${k}"><span>${text}</span>`));
      }
      return;
    }
    const field = element("input", "", { type: "text", name: "answer", inputMode: "decimal" });
    field.setAttribute("aria-labelledby", label);
    // A phone's number pad may have no minus key.
    const sign = element("button", "±", { type: "button", ariaLabel: "Change the sign" });
    sign.onclick = () => {
      const typed = field.value.trim();
      field.value = /^[-−]/.test(typed) ? typed.slice(1) : `-${typed}`;
      field.dispatchEvent(new Event("input", { bubbles: true }));
      field.focus();
    };
    entry.append(field, sign);
  }

  // `report` is told whether the first try was right. Looking at the solution first is a miss.
  function partForm(part, letter, report) {
    const form = find("#part").content.firstElementChild.cloneNode(true);
    const [prompt, verdict, help] = [".prompt", ".verdict", ".help"].map((name) => find(name, form));
    prompt.id = `prompt-${letter}`;
    prompt.innerHTML = `<b>(${letter})</b> ${part.prompt}`;
    addEntry(find(".entry", form), part, prompt.id);

    let tried = false;
    const firstTry = (right) => {
      if (!tried) report(right);
      tried = true;
    };
    const reveal = (button, html) => {
      help.append(element("div", html, { tabIndex: -1 }));
      help.lastChild.focus({ preventScroll: true }); // The button that had the focus goes.
      button.remove();
      typeset(help);
    };
    form.oninput = () => verdict.replaceChildren();
    form.onsubmit = (event) => {
      event.preventDefault();
      const [outcome, message] = mark(part, form);
      verdict.className = `verdict ${outcome}`;
      verdict.innerHTML = message;
      typeset(verdict);
      if (outcome) firstTry(outcome === "right");
    };
    find(".hint", form).onclick = ({ target }) => {
      reveal(target, `<b>Hint.</b> ${part.hint} ${part.reread ?? ""}`);
    };
    find(".solve", form).onclick = ({ target }) => {
      firstTry(false);
      reveal(target, `<b>Answer: ${part.key}</b><div>${part.solution}</div>`);
    };
    return form;
  }

  function load(name) {
    if (hetanovaVersions[name]) return Promise.resolve(hetanovaVersions[name]);
    return new Promise((resolve, reject) => {
      const onload = () => resolve(hetanovaVersions[name]);
      document.head.append(element("script", "", { src: `versions/${name}.js`, onload, onerror: reject }));
    });
  }

  // A chapter's page, or the mixed review.

  function practise() {
    const buttons = new Map(all("#questions button").map((button) => [button.dataset.name, button]));
    const [box, outcome, limit] = ["#question", "#outcome", "#last-chapter"].map((id) => find(id));
    let current = null; // The question's name.
    let shown = 0; // The number of its version.

    const mixed = new Map([...buttons.keys()].map((name) => [name, Math.random()]));
    const names = () =>
      [...buttons.keys()].filter((name) => !limit || +buttons.get(name).dataset.chapter <= +limit.value);

    function showProgress() {
      for (const [name, button] of buttons) {
        find("small", button).textContent = standing(name);
        button.ariaCurrent = name === current ? "true" : null;
      }
      find("#progress").textContent = `${tally(names())}.`;
    }

    // What was missed comes back first, after one other question. What is mastered comes last.
    function next() {
      const rank = (name) => ({ "to retry": 0, mastered: 2 })[standing(name)] ?? 1;
      let others = names().filter((name) => name !== current);
      if (limit) others.sort((a, b) => mixed.get(a) - mixed.get(b));
      if (current && standing(current) === "to retry" && others.some(rank)) others = others.filter(rank);
      return others.sort((a, b) => rank(a) - rank(b) || record(a).seen - record(b).seen)[0] ?? current;
    }

    async function show(name, { focus = true } = {}) {
      [current, shown] = [name, record(name).version];
      const versions = await load(name).catch(() => null);
      if (name !== current) return;
      outcome.textContent = "";
      if (!versions) {
        box.textContent = "This question could not be loaded. Check the connection, and press “Another like this”.";
        return;
      }
      const version = versions[shown % versions.length];
      update(name, { seen: Date.now() });
      history.replaceState(null, "", `#${name}`);

      const firstTries = [];
      const report = (right) => {
        firstTries.push(right);
        update(name, { version: shown + 1 }); // A version is shown again only if it is untouched.
        if (!right) {
          update(name, { missed: true, streak: 0 });
          outcome.textContent = "This question will come back, with other numbers.";
        } else if (firstTries.length === version.parts.length && firstTries.every(Boolean)) {
          update(name, { missed: false, streak: record(name).streak + 1 });
          const mastered = standing(name) === "mastered";
          outcome.textContent = mastered ? "Mastered." : "All right at the first try. One more will master it.";
        }
        showProgress();
      };
      // In the review, a title would say which method to use.
      const title = limit ? "Question" : find("span", buttons.get(name)).innerHTML;
      box.replaceChildren(
        element("h2", title),
        element("div", version.text, { className: "scrolls" }),
        ...version.parts.map((part, k) => partForm(part, String.fromCharCode(97 + k), report)),
      );
      for (const fold of all("[data-table]")) fold.hidden = !version.tables.includes(fold.dataset.table);
      typeset(box);
      showProgress();
      if (focus) {
        box.focus({ preventScroll: true });
        box.scrollIntoView();
      }
    }

    for (const [name, button] of buttons) button.onclick = () => show(name);
    find("#another").onclick = () => {
      update(current, { version: shown + 1 });
      show(current);
    };
    find("#next").onclick = () => show(next());
    if (limit) {
      limit.value = recall()[":last-chapter"] ?? limit.value;
      limit.onchange = () => {
        store({ ...recall(), ":last-chapter": limit.value });
        show(next(), { focus: false });
      };
    }
    const asked = () => (buttons.has(location.hash.slice(1)) ? location.hash.slice(1) : null);
    window.addEventListener("hashchange", () => asked() && show(asked()));
    show(asked() ?? next(), { focus: false });
  }

  // The list of pages.

  function summarise() {
    const refresh = () => {
      for (const note of all("[data-names]")) note.textContent = tally(note.dataset.names.split(" "));
    };
    find("#forget").onclick = () => {
      if (confirm("Forget which questions you have mastered and missed?")) store({});
      refresh();
    };
    window.addEventListener("pageshow", refresh); // Also after Back.
  }

  if (find("#questions")) practise();
  else summarise();
})();
