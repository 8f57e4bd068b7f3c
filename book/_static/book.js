// A formula in a sentence cannot wrap. Mark those wider than their paragraph, so that they scroll.
// Marking them all would push every formula off the baseline.
function markWideFormulas() {
  for (const formula of document.querySelectorAll("span.math")) {
    const line = formula.closest("p, li, dd, summary");
    const width = formula.querySelector("mjx-math")?.offsetWidth ?? 0;
    formula.classList.toggle("wide", line !== null && width > line.clientWidth);
  }
}

window.addEventListener("load", () => window.MathJax?.startup?.promise.then(markWideFormulas));
window.addEventListener("resize", markWideFormulas);
document.addEventListener("toggle", markWideFormulas, true);

// On a site that others can reach, pip can fetch the package itself, so give it the whole address.
window.addEventListener("DOMContentLoaded", () => {
  const box = document.querySelector(".package");
  if (box && location.protocol === "https:") {
    const address = box.querySelector("a").href;
    box.querySelector(".package-saved").remove();
    box.querySelector(".package-file").textContent = address;
    box.querySelector(".package-extra").textContent = `hetanova-edu[course] @ ${address}`;
  }
});

// Back and Reload return to the reader's place, which depends on which answers were open.
const folds = () => [...document.querySelectorAll("article details:not(.hx-tries)")];
const openFolds = `folds ${location.pathname}`;
window.addEventListener("pagehide", () => sessionStorage.setItem(openFolds, folds().map((fold) => Number(fold.open)).join("")));
document.addEventListener("DOMContentLoaded", () => {
  if (performance.getEntriesByType("navigation")[0]?.type === "navigate") return;
  const open = sessionStorage.getItem(openFolds);
  if (open?.length === folds().length) folds().forEach((fold, i) => (fold.open = open[i] === "1"));
});
