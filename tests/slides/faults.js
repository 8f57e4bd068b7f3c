// Show each slide at its first and last step, and list what an audience would see go wrong.
async () => {
  const found = new Set();
  const MARKUP = /.{0,30}(\$|:::|\*\*|\\[a-z(\[]|\{[a-z:]+\}|\]\(|\| *-|\(not run\)).{0,30}/g;
  const LEAST_TEXT = 26, LEAST_PICTURE = 240; // In a slide's own pixels.

  function inspect(slide) {
    const report = (fault) => found.add(`${slide.id}: ${fault}`);
    const body = slide.querySelector(".slide-body") ?? slide;
    const edge = body.getBoundingClientRect(), slack = 4 * Reveal.getScale();
    const screen = slide.getBoundingClientRect();
    if (screen.left < -1 || screen.top < -1 || screen.right > innerWidth + 1 || screen.bottom > innerHeight + 1) report("off the screen");
    for (const element of body.querySelectorAll("p:not(.source), li, table, pre, img, summary, mjx-math, svg, .hx-controls *, .hx-sentence")) {
      const box = element.getBoundingClientRect();
      if (!box.width && !box.height) continue;
      const beyond = Math.max(edge.left - box.left, edge.top - box.top, box.right - edge.right, box.bottom - edge.bottom);
      if (beyond > slack || (element.matches(".slide-body > p, pre") && element.scrollWidth > element.clientWidth + 4)) report(`overflow of ${element.localName}`);
      if (element.matches("p:not(.byline), li, pre, summary") && parseFloat(getComputedStyle(element).fontSize) < LEAST_TEXT) report("small type");
      if (element.matches("img") && !(element.naturalWidth && element.alt && element.offsetHeight >= LEAST_PICTURE)) report("a broken or squeezed picture");
    }
    for (const column of body.querySelectorAll(".columns > *")) if (column.scrollWidth > column.clientWidth + 4) report("overflow of a column");
  }

  await document.fonts.ready;
  await Promise.allSettled([...document.images].map((image) => image.decode()));
  for (const [index, slide] of Reveal.getSlides().entries()) {
    Reveal.slide(index, 0, -1);
    inspect(slide);
    while (Reveal.nextFragment());
    inspect(slide);
    for (const control of slide.querySelectorAll("[type=range], select, [type=checkbox]")) {
      Object.assign(control, { value: control.max || control.length - 1, checked: true });
      control.dispatchEvent(new Event("input", { bubbles: true }));
      inspect(slide);
    }
    const copy = slide.cloneNode(true);
    for (const formula of copy.querySelectorAll("mjx-merror, mjx-mtext[style*=red], .math:not(:has(mjx-container))")) found.add(`${slide.id}: bad formula ${formula.title}`);
    for (const element of copy.querySelectorAll("script, style, code, .cell_input, .highlight-python, .math")) element.remove();
    for (const markup of copy.textContent.match(MARKUP) ?? []) found.add(`${slide.id}: raw markup ${markup}`);
  }
  return [...found];
}
