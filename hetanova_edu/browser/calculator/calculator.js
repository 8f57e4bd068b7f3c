// The calculator's page. Python describes the form and writes the results; this only shows them.
function startCalculator(root, { markup, example, mostBytes, tooLarge, notText }) {
  const element = (tag, properties = {}, ...children) => {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  };
  root.innerHTML = markup;
  const part = (name) => root.querySelector(`[data-part=${name}]`);
  const [text, file, groups] = [part("text"), part("file"), part("groups")];
  const python = hetanovaPython.open(part("status"));
  const way = () => root.querySelector("[name=way]:checked").value;
  let [options, busy, again] = [{}, false, false];

  function addGroup() {
    const number = groups.rows.length + 1;
    const input = (name) => element("input", { ariaLabel: `${name} of group ${number}`, autocomplete: "off" });
    const inputs = ["Name", "n", "Mean", "SD"].map(input);
    inputs[0].placeholder = `Group ${number}`;
    groups.append(element("tr", {}, ...inputs.map((each) => element("td", {}, each))));
    return inputs[0];
  }

  // What cannot be read is refused here, before anything is downloaded.
  async function source() {
    if (way() === "groups") {
      return { groups: [...groups.rows].map((row) => [...row.querySelectorAll("input")].map(({ value }) => value)) };
    }
    const chosen = way() === "file" ? file.files[0] : new Blob([text.value]);
    if (!chosen?.size) throw { message: way() === "file" ? "Choose a file that has data in it." : "Paste your cells first." };
    const start = await chosen.slice(0, 4).text();
    if (/^(PK\x03\x04|\ufffd+\x11|\$FL)/.test(start)) throw { message: notText };
    if (chosen.size > mostBytes) throw { message: tooLarge };
    if (way() === "text") return { text: text.value };
    const bytes = new Uint8Array(await chosen.arrayBuffer());
    return { name: chosen.name, base64: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")) };
  }

  function control({ name, label, kind, choices, value }) {
    const set = (chosen) => analyse({ [name]: chosen });
    const id = `calculator-${name}`;
    if (kind === "boxes") {
      const boxes = choices.map(([choice], i) => element("input", { type: "checkbox", id: `${id}-${i}`, checked: value.includes(choice) }));
      const onchange = () => set(choices.filter((_, i) => boxes[i].checked).map(([choice]) => choice));
      const labels = choices.map(([, words], i) => element("label", {}, boxes[i], words));
      return element("fieldset", { onchange }, element("legend", {}, label), ...labels);
    }
    if (kind === "text") {
      return element("label", {}, label, element("input", { id, value, autocomplete: "off", onchange: (event) => set(event.target.value) }));
    }
    const menu = element("select", { id, onchange: () => set(choices[menu.selectedIndex][0]) });
    menu.append(...choices.map(([, words]) => element("option", {}, words)));
    menu.selectedIndex = choices.findIndex(([choice]) => JSON.stringify(choice) === JSON.stringify(value));
    return element("label", {}, label, menu);
  }

  function showProblem({ message = "", choices = [], line, field }) {
    const button = ([words, chosen]) => element("button", { type: "button", onclick: () => analyse(chosen) }, words);
    part("problem").replaceChildren(...(message ? [element("div", {}, message), ...choices.map(button)] : []));
    part("problem").classList.toggle("calculator-grid", message.includes("\n"));
    for (const input of groups.querySelectorAll("[aria-invalid]")) input.ariaInvalid = null;
    // Typed groups are read as a file, whose first line is the headings.
    const input = way() === "groups" && groups.rows[line - 2]?.querySelectorAll("input")[field];
    if (input) input.ariaInvalid = "true";
  }

  function show({ table = "", fields = [], problem = {}, result = "", panels = [] }) {
    const focused = document.activeElement.id;
    part("table").innerHTML = table;
    for (const place of ["design", "reading", "method"]) {
      const here = fields.filter((field) => field.place === place);
      part(place).replaceChildren(...here.map(control));
      part(place).parentElement.hidden = !here.length;
    }
    if (fields.some(({ place, name }) => place === "reading" && options[name])) part("reading").parentElement.open = true;
    if (focused.startsWith("calculator-")) document.getElementById(focused)?.focus({ preventScroll: true });
    showProblem(problem);
    window.MathJax?.typesetClear?.([part("result")]);
    part("result").innerHTML = result;
    part("result").querySelectorAll(".calculator-picture").forEach((box, i) => box.append(picture()(panels[i], null, [], Infinity)));
    window.MathJax?.typesetPromise?.([...part("result").querySelectorAll(".math")]);
  }

  // One request at a time. An answer is dropped if anything has changed since it was asked for.
  async function analyse(changes = {}) {
    Object.assign(options, changes);
    if (busy) return void (again = true);
    [busy, root.ariaBusy] = [true, "true"];
    do {
      again = false;
      try {
        const answer = await python.call("hetanova_edu.browser.calculator.calculation:calculate", await source(), options);
        if (!again) [options] = [answer.options, show(answer)];
      } catch (problem) {
        part("result").replaceChildren();
        showProblem(problem);
        if (problem.kind === "cancelled") again = false;
      }
    } while (again);
    [busy, root.ariaBusy] = [false, "false"];
  }

  // On a phone the answer would arrive out of sight.
  async function submit() {
    await analyse();
    const answer = [part("check"), part("result")].find((each) => !each.hidden && each.textContent);
    if (part("problem").textContent) part("problem").scrollIntoView({ block: "center" });
    else answer?.scrollIntoView();
  }

  // Results must never stand beside data that they were not made from.
  function edited() {
    again = busy;
    part("result").replaceChildren();
    part("table").replaceChildren();
  }
  function startAfresh() {
    options = {};
    for (const name of ["text", "file", "groups"]) part(name).closest(".calculator-way").hidden = name !== way();
    edited();
    show({});
  }

  for (let i = 0; i < 3; i++) addGroup();
  part("add").onclick = () => addGroup().focus();
  part("ways").onchange = startAfresh;
  text.oninput = groups.oninput = edited;
  file.onchange = () => (startAfresh(), submit());
  part("form").onsubmit = (event) => (event.preventDefault(), submit());
  part("example").onclick = () => {
    const own = text.value.trim() && text.value !== example;
    if (own && !confirm("Replace the cells that you pasted with the example?")) return;
    root.querySelector("[name=way][value=text]").checked = true;
    text.value = example;
    startAfresh();
    submit();
  };
  part("size").textContent = hetanovaPython.unavailable ?? `The first analysis downloads Python, ${hetanovaPython.megabytes} MB, once.`;
  addEventListener("beforeprint", () => part("result").querySelectorAll("details").forEach((fold) => (fold.open = true)));
  startAfresh();
}
