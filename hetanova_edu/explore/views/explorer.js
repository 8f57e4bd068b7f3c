// An explorer's controls, pictures and sentence. `ask` sends a request to whatever holds the
// frames (live.js or page.js), which answers by calling the `show` that `mount` returns.
const SWEEP_MS = 7000; // How long Play takes, within these limits for each stop:
const STOP_MS = [160, 900];
const TALLEST = { 1: 630, 2: 900 }; // A panel is shortened if too few others stand beside it.

function offerFullScreen(root, body, tries) {
  const enlarge = add(body, "button", "hx-enlarge", { textContent: "Full screen" });
  enlarge.onclick = () => (document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen());
  root.addEventListener("fullscreenchange", () => {
    const large = root.classList.toggle("hx-projector", document.fullscreenElement === root);
    enlarge.textContent = large ? "Leave full screen" : "Full screen";
    tries.open = !large;
  });
}

// Return the function that draws the panels on show: the design by the controls, the rest two abreast.
function gallery(design, pictures) {
  const drawn = {};
  return (frame, pinnedFrame, shown) => {
    const all = ([, first, rest]) => (first ? [first, ...rest] : rest);
    const pinned = Object.fromEntries(pinnedFrame ? all(pinnedFrame).map((panel) => [panel[NAME], panel]) : []);
    const panels = all(frame).filter((panel) => shown.panels.includes(panel[NAME]));
    const beside = panels.length > 1 && panels[0][NAME] === "design" ? panels.splice(0, 1) : [];
    const draw = (panel) => (drawn[panel[NAME]] ??= picture())(panel, pinned[panel[NAME]], shown.methods, TALLEST[panels.length] ?? Infinity);
    arrange(design, beside.map(draw));
    arrange(pictures, panels.map(draw));
    // Where the height is limited, the rows share it as their pictures do.
    const [first, , third] = panels.map((panel) => panel[HEIGHT]);
    const rows = panels.length < 3 ? [1] : [first > WIDTH ? third : first, third];
    pictures.style.setProperty("--hx-rows", rows.map((height) => `minmax(0, ${height}fr)`).join(" "));
    pictures.dataset.count = panels.length;
  };
}

function mount(root, about, ask) {
  const body = add(root, "div", "hx-body");
  add(body, "div", "hx-question", { textContent: about.question });
  const trouble = add(body, "div", "hx-trouble", { role: "alert" });
  const [design, panel, pictures, words] = ["design", "controls", "pictures", "words"].map((name) => add(body, "div", `hx-${name}`));
  const sentence = add(words, "div", "hx-sentence", { role: "status" });
  const remark = add(words, "div", "hx-remark");
  const tries = add(body, "details", "hx-tries", { open: !about.lecture });
  add(tries, "summary", "", { textContent: "Things to try" });
  const list = add(tries, "ol");
  for (const text of about.tries) add(list, "li", "", { textContent: text });
  const [inputs, buttons] = ["inputs", "buttons"].map((name) => add(panel, "div", `hx-${name}`));
  const table = add(null, "div", "hx-table", { role: "group", ariaLabel: "Every group's size and variance" });
  const problems = add(null, "div", "hx-problems", { role: "alert" });
  const [play, pin, more] = ["play", "pin", "more"].map((name) => add(null, "button", `hx-${name}`));
  const [controls, groups, drawPanels] = [{}, [], gallery(design, pictures)];
  const sweepSlider = () => screen.controls.find(({ name, kind }) => name === screen.along && kind === "slider");
  let screen, playing, paused, timer;

  function setPlaying(on) {
    playing = on;
    clearTimeout(timer);
    play.textContent = on ? "Pause" : "Play";
    sentence.ariaLive = on ? "off" : "polite"; // Not a sentence for every stop of a sweep.
  }
  function advance(fromStart) {
    if (!root.offsetWidth || root.closest("[aria-hidden=true]")) return setPlaying(false); // Its slide was left.
    const { name, options, value } = sweepSlider();
    const next = fromStart ? 0 : options.indexOf(value) + 1;
    if (next >= options.length - 1) setPlaying(false);
    ask({ name, value: options[Math.min(next, options.length - 1)] });
  }
  function choose(name, value) {
    setPlaying((paused = false));
    ask({ name, value });
  }
  setPlaying(false);
  play.onclick = () => {
    setPlaying(!playing);
    if (playing) advance(!paused);
    paused = !playing;
  };
  pin.onclick = () => ask({ pin: !screen.pinned });
  more.onclick = () => ask({ step: (screen.step + 1) % about.steps.length });
  root.classList.toggle("hx-projector", Boolean(about.lecture));
  if (!about.lecture && document.fullscreenEnabled) offerFullScreen(root, body, tries);

  function showControls(shown, behind) {
    const useful = ({ kind, needs }) => kind !== "hidden" && (!needs.length || needs.some((name) => [...shown.panels, ...shown.methods].includes(name)));
    const rows = { inputs: [], buttons: [], entries: [] };
    let refused;
    for (const control of screen.controls.filter(useful)) {
      const key = [control.kind, control.name, screen.stored];
      const isNew = !controls[key];
      const { row, show, refuse } = (controls[key] ??= newControl(control, !screen.stored, choose));
      if (isNew || !behind) show(control);
      if (screen.refused?.name === control.name) refused = refuse;
      row.classList.toggle("hx-along", control.name === screen.along);
      rows[{ button: "buttons", entry: "entries" }[control.kind] ?? "inputs"].push(row);
      if (rows.entries[0] === row) rows.inputs.push(table);
    }
    refused?.(screen.refused.value, screen.refused.message);
    if (sweepSlider()) play.title = `Sweep “${sweepSlider().label}”`;
    pin.textContent = screen.pinned ? "Unpin" : "Pin";
    more.textContent = about.steps[(screen.step + 1) % about.steps.length].button;
    // The entries come in twos, a group's n and then its σ².
    while (groups.length < rows.entries.length / 2) groups.push(add(null, "div", "hx-group"));
    groups.forEach((group, i) => arrange(group, rows.entries.slice(2 * i, 2 * i + 2)));
    arrange(table, groups.filter((group) => group.children.length));
    arrange(inputs, rows.inputs);
    arrange(buttons, [sweepSlider() && play, screen.frame[1] && pin, ...rows.buttons, about.steps.length > 1 && more].filter(Boolean));
    // The reason stands under the first box that holds a typo.
    const wrong = [...inputs.querySelectorAll("[aria-invalid]")];
    const reasons = wrong.map((box) => box.dataset.problem).join("\n");
    if (problems.textContent !== reasons) problems.textContent = reasons;
    const row = wrong[0]?.closest(".hx-inputs > *");
    if (!row) problems.remove();
    else if (problems.parentElement !== row) row.append(problems);
  }

  return {
    panel,
    pause: () => setPlaying(false),
    // Say why the picture does not match the controls, and fade it; or, given "", that it does again.
    trouble(text) {
      if (trouble.textContent !== text) trouble.textContent = text;
      root.classList.toggle("hx-late", Boolean(text));
    },
    // `behind` says that the controls have moved on since this screen was asked for.
    show(next, behind = false) {
      screen = next;
      const shown = about.steps[screen.step];
      showControls(shown, behind);
      drawPanels(screen.frame, screen.pinned, shown);
      tries.hidden = screen.step < about.steps.length - 1; // They speak of everything.
      remark.textContent = screen.pinned ? `Pinned, and drawn in outline or dotted. ${screen.pinned[1][0]}` : "";
      if (sentence.textContent !== screen.frame[0]) sentence.textContent = screen.frame[0];
      clearTimeout(timer);
      if (!playing || screen.unfinished) return;
      timer = setTimeout(advance, Math.min(Math.max(SWEEP_MS / sweepSlider().options.length, STOP_MS[0]), STOP_MS[1]));
    },
  };
}
