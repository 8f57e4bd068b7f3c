// Mark what appears a key at a time, keep the presenter's keys from the explorers, start reveal.js.
const [LETTERS_THAT_FIT, LETTERS_FOR_A_BOX] = [890, 60]; // A longer vote gets smaller type.
const all = (selector) => [...document.querySelectorAll(selector)];

function markSteps() {
  for (const block of all(".stepwise > *")) {
    const formulaRows = block.matches(".math") && block.querySelector("mjx-mtr + mjx-mtr")?.parentElement.children;
    const parts = formulaRows || block.querySelectorAll(":scope > li, :scope > tbody > tr");
    for (const step of parts.length ? parts : [block]) step.classList.add("fragment");
  }
  for (const row of all(".blanks tbody > tr")) row.classList.add("fragment", "custom");
  for (const step of all(".slide-body blockquote, .slide-body details.answer")) step.classList.add("fragment");
  // A vote has one step, and deck.css shows the reasons once it has been taken.
  for (const vote of all(".question")) {
    vote.classList.add("fragment", "custom");
    vote.classList.toggle("long", vote.textContent.length + LETTERS_FOR_A_BOX * vote.children.length > LETTERS_THAT_FIT);
  }
  for (const fold of all(".slide-body details.fold")) {
    fold.open = true;
    fold.querySelector("summary").tabIndex = -1;
  }
}

// A control has the arrow keys only if it was reached by Tab. A clicker's keys always move slides.
function shareKeys() {
  const release = () => document.activeElement.closest(".hx") && document.activeElement.blur();
  let pointing = false;
  addEventListener("pointerdown", () => (pointing = true), { capture: true });
  addEventListener("keydown", (event) => {
    if (event.key === "Tab") pointing = false;
    if (!event.target.closest?.(".hx") || !(pointing || event.key.startsWith("Page"))) return;
    release();
    if (!/^(Arrow|Page|Home|End|Enter| )/.test(event.key) || event.altKey || event.metaKey) return;
    // The event is already on its way to the control, so reveal.js gets a copy in its place.
    event.preventDefault();
    event.stopImmediatePropagation();
    document.dispatchEvent(new KeyboardEvent("keydown", event));
  }, { capture: true });
  Reveal.on("slidechanged", release);
  for (const explorer of all(".hx")) explorer.dataset.preventSwipe = "";
}

window.MathJax = {
  chtml: { matchFontHeight: false }, // It cannot measure the text of a hidden slide.
  options: { enableMenu: false },
  startup: {
    async pageReady() {
      await MathJax.startup.defaultPageReady();
      markSteps();
      shareKeys();
      await Reveal.initialize({
        width: 1280,
        height: 720,
        margin: 0,
        maxScale: 4,
        center: false,
        display: "flex",
        transition: "none",
        controls: false,
        hash: true,
        slideNumber: "c",
        defaultTiming: 60,
        scrollActivationWidth: null,
        pdfSeparateFragments: false,
        pdfMaxPagesPerSlide: 1,
        plugins: [RevealNotes],
      });
    },
  },
};
