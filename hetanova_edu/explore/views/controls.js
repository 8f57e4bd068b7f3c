// Sliders, menus, buttons and typed numbers, and the keys that work them.

// The keys that each kind of control uses. Every other key is left to Jupyter, the book or the slides.
const KEYS = {
  range: /^(Arrow|Home|End)/,
  radio: /^(Arrow| $)/,
  checkbox: /^ $/,
  "select-one": /^(Arrow|Home|End|Enter|.$)/,
  text: /^(Arrow|Home|End|Enter|Backspace|Delete|.$)/,
  submit: /^(Enter| $)/,
};

function usesKey(control, event) {
  if (control.type === "text" && (event.ctrlKey || event.metaKey)) return /^([acvxyz]$|Arrow|Home|End|Backspace|Delete)/i.test(event.key);
  if (control.type === "text" && event.key !== "Enter") return KEYS.text.test(event.key);
  if (event.shiftKey || event.ctrlKey || event.metaKey || event.altKey) return false;
  return KEYS[control.localName === "summary" ? "submit" : control.type]?.test(event.key);
}

// On the window and in the capture phase, since that is where Jupyter listens for its own uses.
addEventListener("keydown", (event) => {
  const control = event.composedPath()[0];
  if (!control.closest?.(".hx")) return;
  if (usesKey(control, event)) event.stopPropagation();
  else if (/^Page(Up|Down)$/.test(event.key) && control.closest(".reveal, .hx-projector")) {
    event.preventDefault(); // A presenter's remote sends these, and they must move no slider.
    if (control.closest(".reveal")) control.blur(); // reveal.js ignores keys while an input has the focus.
  }
}, { capture: true });

function add(parent, tag, className = "", properties = {}) {
  const element = Object.assign(document.createElement(tag), { className }, properties);
  return parent ? parent.appendChild(element) : element;
}

// Make `children` the children of `parent`. One that is in place stays, and so keeps the focus.
function arrange(parent, children) {
  for (const child of [...parent.children]) if (!children.includes(child)) child.remove();
  children.forEach((child, i) => parent.children[i] === child || parent.insertBefore(child, parent.children[i] ?? null));
}

// A box for a number. It keeps what is being typed, and a refused text until that is mended.
function numberBox(parent, send) {
  const box = add(parent, "input", "hx-value", { type: "text", inputMode: "decimal", autocomplete: "off", spellcheck: false });
  let value, typing;
  box.oninput = () => (typing = true);
  box.onblur = () => (typing = false);
  box.onchange = () => {
    [typing, box.ariaInvalid] = [false, null];
    send(box.value);
  };
  return {
    element: box,
    show(text) {
      if (text !== value) box.ariaInvalid = null;
      value = text;
      if (!typing && !box.ariaInvalid && box.value !== text) box.value = text;
    },
    refuse(text, message) {
      if (typing) return;
      Object.assign(box, { ariaInvalid: "true", value: text });
      box.dataset.problem = `${message} The picture still uses ${value}.`;
    },
  };
}

// Return a control's element, with functions that show how it stands and why a number was refused.
function newControl({ kind, name }, canType, choose) {
  let options = [];
  const row = add(null, { button: "button", menu: "label", switch: "label" }[kind] ?? "div", `hx-${kind}`);
  row.dataset.name = name;
  const label = add(row, "span", "hx-label");
  const type = { slider: "range", switch: "checkbox" }[kind];
  let input = row;
  if (type) input = add(row, "input", "", { type, autocomplete: "off" });
  if (kind === "menu") input = add(row, "select");
  if (kind === "choice") input = add(row, "span", "", { role: "radiogroup" });
  const box = kind === "entry" || (kind === "slider" && canType) ? numberBox(row, (text) => choose(name, text)) : null;
  const readout = kind === "slider" && !box ? add(row, "span", "hx-value", { ariaHidden: "true" }) : null;
  const group = `hx-${Math.random()}`;

  function read(text) {
    if (kind === "slider") input.ariaValueText = text;
    if (readout) readout.textContent = text;
    box?.show(text);
  }
  if (kind !== "entry") {
    input.addEventListener(kind === "button" ? "click" : "input", ({ target }) => {
      const text = options[kind === "switch" ? Number(target.checked) : Number(target.value || 0)];
      read(text);
      choose(name, text);
    });
  }
  function show(control) {
    // In the table, "Size n₂" is shortened to its symbol.
    label.textContent = kind === "entry" ? control.label.split(" ").at(-1) : control.label;
    if (kind !== "entry") input.ariaLabel = control.label;
    if (box) box.element.ariaLabel = kind === "entry" ? control.label : `${control.label}, typed`;
    if (JSON.stringify(options) !== JSON.stringify(control.options)) {
      options = control.options;
      if (kind === "slider") input.max = options.length - 1;
      if (kind === "menu") input.replaceChildren(...options.map((text, i) => new Option(text, i)));
      if (kind === "choice") {
        input.replaceChildren();
        options.forEach((text, i) => add(add(input, "label", "", { textContent: text }), "input", "", { type: "radio", name: group, value: i }));
      }
    }
    const index = options.indexOf(control.value);
    if (kind === "choice") input.querySelectorAll("input")[index].checked = true;
    if (kind === "switch") input.checked = index === 1;
    if (kind === "slider" || kind === "menu") input.value = index;
    read(control.value);
  }
  return { row, show, refuse: (text, message) => box.refuse(text, `${label.textContent}: ${message}`) };
}
