// Draw a panel's marks as SVG. marks.py says what they mean; Python made every number.
const WIDTH = 800;
const EASE_MS = 180;
const [HEIGHT, BOX, LIMITS, MARKS, NAME] = [1, 2, 3, 4, 6]; // Fields of a panel,
const [PIN, ALIGN, FOLLOWS, METHOD] = [6, 7, 9, 10]; // and of a style.
const THEMED = { "#222222": "var(--hx-ink)", "#FFFFFF": "var(--hx-paper)" };
const ANCHORS = { left: "start", center: "middle", right: "end", upright: "middle" };

function svg(tag, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const name in attributes) element.setAttribute(name, attributes[name]);
  return element;
}

function outline(shape, size, x, y) {
  const each = (step) => x.map((_, i) => step(i, `${x[i]} ${y[i]}`)).join("");
  const r = size;
  if (shape === "steps") return each((i, at) => (i ? `V${y[i]}H${x[i]}` : `M${at}`)) + `V${y[0]}`;
  if (shape === "segments") return each((i, at) => (i % 2 ? "L" : "M") + at);
  if (shape === "boxes") return each((i, at) => (i % 2 ? `H${x[i]}V${y[i]}H${x[i - 1]}Z` : `M${at}`));
  if (shape === "dots") return each((_, at) => `M${at}m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0Z`);
  if (shape === "diamonds") return each((_, at) => `M${at}m${-r} 0l${r} ${r} ${r} ${-r} ${-r} ${-r}Z`);
  return each((i, at) => (i ? "L" : "M") + at);
}

function newMark([shape, color, width, size, opacity, dashed, , align, bold], clip, faint) {
  // Colours lean towards the ink, which keeps text legible and lightens them on a dark page.
  const lean = shape === "text" ? "--hx-text-lean" : "--hx-lean";
  if (faint && shape === "steps") color = "#222222";
  const paint = THEMED[color] ?? `color-mix(in srgb, ${color}, var(--hx-ink) var(${lean}))`;
  if (shape === "text") {
    const font = { "font-size": size, "font-weight": bold ? 700 : 400, "text-anchor": ANCHORS[align] };
    return svg("g", { style: `fill: ${paint}`, ...font });
  }
  // A pinned mark differs in form as well, since a paler colour may be another method's.
  if (faint) [width, opacity] = [shape === "dots" || shape === "boxes" || dashed ? 2 : 3.5, 1];
  const style = width ? `fill: none; stroke: ${paint}` : `fill: ${paint}`;
  const path = svg("path", { style, "stroke-width": width, opacity });
  if (dashed) path.setAttribute("stroke-dasharray", `${2.5 * width} ${2 * width}`);
  else if (faint && (shape === "line" || shape === "segments")) path.setAttribute("stroke-dasharray", `${width} ${width}`);
  if (faint || shape === "line" || shape === "steps") path.setAttribute("clip-path", `url(#${clip})`);
  return path;
}

function place(mark, share) {
  const [style, toX, toY, texts] = mark.to;
  const between = (from, to) => (share < 1 ? to.map((end, i) => from[i] + share * (end - from[i])) : to);
  const [x, y] = (mark.now = [between(mark.from[0], toX), between(mark.from[1], toY)]);
  if (style[0] !== "text") return mark.element.setAttribute("d", outline(style[0], style[3], x, y));
  const lines = mark.element.children;
  while (lines.length > texts.length) mark.element.lastChild.remove();
  texts.forEach((text, i) => {
    const line = lines[i] ?? mark.element.appendChild(svg("text", { dy: "0.35em" }));
    if (line.textContent !== text) line.textContent = text;
    line.setAttribute("x", x[i]);
    line.setAttribute("y", y[i]);
    if (style[ALIGN] === "upright") line.setAttribute("transform", `rotate(-90 ${x[i]} ${y[i]})`);
  });
}

const interpolate = (value, from, to, k) => to[k] + ((value - from[k]) / (from[k + 1] - from[k])) * (to[k + 1] - to[k]);

// Return a panel's marks, moved to axes that have other limits. k is 0 for x and 2 for y.
function rescaled([, , box, own, marks], limits) {
  return marks.map(([style, x, y, texts]) => {
    // Rules and labels that reach the edge of the axes stay there.
    const clings = style[FOLLOWS] === "xy" && !style[PIN] && (style[0] === "segments" || style[0] === "text");
    const move = (at, k) => (clings && (at === box[k] || at === box[k + 1]) ? at : interpolate(interpolate(at, box, own, k), limits, box, k));
    const moves = (axis, k) => style[FOLLOWS].includes(axis) && (own[k] !== limits[k] || own[k + 1] !== limits[k + 1]);
    return [style, moves("x", 0) ? x.map((at) => move(at, 0)) : x, moves("y", 2) ? y.map((at) => move(at, 2)) : y, texts];
  });
}

// Return a panel's marks, and those that Pin keeps of another, on axes that hold both.
function together(panel, pinned) {
  if (!pinned?.[MARKS].some(([style]) => style[PIN])) return [panel[MARKS], []];
  const [ours, theirs] = [panel[LIMITS], pinned[LIMITS]];
  const limits = ours.map((end, i) => (end < ours[i ^ 1] ? Math.min : Math.max)(end, theirs[i]));
  const [marks, kept] = [rescaled(panel, limits), rescaled(pinned, limits)];
  // Each axis takes its ticks from the panel in which it is longer.
  const longer = (k) => Math.abs(theirs[k + 1] - theirs[k]) > Math.abs(ours[k + 1] - ours[k]);
  const borrowed = ([style]) => (style[FOLLOWS] === "x" && longer(0)) || (style[FOLLOWS] === "y" && longer(2));
  return [[...kept.filter(borrowed), ...marks.filter((mark) => !borrowed(mark))], kept.filter(([style]) => style[PIN])];
}

// Return a function that takes `less` out of the height of a panel's axes.
function shortener([, , bottom, top], less) {
  return (y) => y - less * Math.min(Math.max((y - top) / (bottom - top), 0), 1);
}

// Make a picture, and return the function that shows a panel in it and returns its element.
function picture() {
  const clip = `hx-${Math.random().toString(36).slice(2)}`;
  const root = svg("svg", { role: "img" });
  const edges = root.appendChild(svg("clipPath", { id: clip })).appendChild(svg("rect"));
  const layers = ["hx-faint", "hx-marks"].map((name) => ({ group: root.appendChild(svg("g", { class: name })), marks: new Map() }));
  let animation;

  // A mark takes over the element of the one with the same style and rank, and moves from there.
  function match(layer, marks, faint) {
    const ranks = {};
    const next = new Map();
    for (const to of marks) {
      const style = String(to[0]);
      const key = `${style} ${(ranks[style] = (ranks[style] ?? 0) + 1)}`;
      const mark = layer.marks.get(key) ?? { element: newMark(to[0], clip, faint) };
      const [x, y] = [to[1], to[2]];
      const eases = mark.now?.[0].length === x.length && String(mark.now) !== String([x, y]);
      const same = !eases && mark.to && String(mark.to) === String(to);
      next.set(key, Object.assign(mark, { to, eases, from: eases ? mark.now : [x, y] }));
      if (!eases && !same) place(mark, 1);
    }
    for (const [key, mark] of layer.marks) if (!next.has(key)) mark.element.remove();
    [...next.values()].forEach(({ element }, i) => {
      if (layer.group.children[i] !== element) layer.group.insertBefore(element, layer.group.children[i] ?? null);
    });
    layer.marks = next;
    return [...next.values()].filter((mark) => mark.eases);
  }

  return (panel, pinned, methods, tallest) => {
    const [description, fullHeight, [left, right, bottom, top], , , readings] = panel;
    const height = Math.min(fullHeight, tallest);
    const shorten = shortener(panel[BOX], fullHeight - height);
    const isNote = (style) => !style[FOLLOWS] && style[ALIGN] === "right"; // Notes hang from the top.
    const onShow = (marks) =>
      marks
        .filter(([style]) => !style[METHOD] || methods.includes(style[METHOD]))
        .map(([style, x, y, texts]) => [style, x, isNote(style) ? y : y.map(shorten), texts]);
    const [marks, kept] = together(panel, pinned).map(onShow);
    root.setAttribute("viewBox", `0 0 ${WIDTH} ${height}`);
    root.setAttribute("aria-label", [description, ...readings.filter(([method]) => methods.includes(method)).map(([, words]) => words)].join(" "));
    root.classList.toggle("hx-tall", height > WIDTH);
    const box = { x: left - 10, y: top - 2, width: right - left + 20, height: shorten(bottom) - top + 4 };
    for (const name in box) edges.setAttribute(name, box[name]);
    const moving = [...match(layers[0], kept, true), ...match(layers[1], marks)];
    const instant = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const started = performance.now() - 16; // So that the first frame already shows movement.
    cancelAnimationFrame(animation);
    (function step() {
      const time = instant ? 1 : Math.min((performance.now() - started) / EASE_MS, 1);
      for (const mark of moving) place(mark, 1 - (1 - time) ** 3);
      if (time < 1 && moving.length) animation = requestAnimationFrame(step);
    })();
    return root;
  };
}
