// An explorer as a widget: a kernel answers its requests.
const TROUBLE = {
  notebook: {
    late: "Python has not answered. Either another cell is running, or Python has gone: then run this cell again.",
    gone: "Python has gone, so this picture no longer follows its controls. To bring it back, choose Run ▸ Run All Cells.",
  },
  lecture: {
    late: "Python has not answered. If this lasts, reload the page.",
    gone: "Python has gone. Reload the page.",
    stopped: "The server has stopped. Run “hetanova lecture” again, and reload the page.",
  },
};

function render({ model, el }) {
  const root = add(el, "div", "hx hx-live");
  const about = model.get("about");
  const words = TROUBLE[about.lecture ? "lecture" : "notebook"];
  let awaited, overdue;

  function send(request) {
    awaited = Math.random();
    try {
      model.send({ ...request, id: awaited });
    } catch {
      requests.forget(); // A restart has closed the link to this widget's Python for good.
      complain(words.gone);
    }
  }
  function complain(text) {
    overdue = Boolean(text);
    view.trouble(text);
    if (!text || !about.lecture) return;
    const anyFile = document.querySelector("script[src]").src;
    fetch(anyFile, { method: "HEAD", cache: "no-store" }).catch(() => overdue && view.trouble(words.stopped));
  }
  const view = mount(root, about, (request) => {
    // An overdue answer may have been lost with the connection, so a new move does not wait for it.
    if (overdue) requests.forget();
    overdue = false;
    requests.ask(request);
  });
  const requests = oneAtATime({ send, late: (is) => complain(is ? words.late : ""), show: view.show });
  function answered() {
    const screen = JSON.parse(model.get("screen"));
    if (awaited && screen.id !== awaited) return view.show(screen, true); // Of an earlier request, or another view's.
    awaited = null;
    requests.answered(screen);
  }
  // Once on the page, hide the still picture in the output before this one.
  let still;
  const shown = new ResizeObserver(() => {
    for (let box = root; box && !still; box = box.parentElement) still = box.previousElementSibling?.querySelector(".hx-still");
    if (still) still.hidden = true;
  });
  shown.observe(root);
  model.on("change:screen", answered);
  answered();
  return () => {
    model.off("change:screen", answered);
    requests.forget();
    view.pause();
    shown.disconnect();
    if (still) still.hidden = false;
    root.remove();
  };
}

export default { render };
