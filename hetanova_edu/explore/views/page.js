// An explorer on a built page. Stored frames answer until the reader asks for more, and then Python
// does, in a worker. Either way the address holds the setting.
const WORKER = "hetanova_edu.explore.views.worker";
const ADDRESS_MS = 350; // Safari limits how often an address may change.

// This explorer's part of the address: the parameters that begin with `prefix`.
function addressPart(prefix) {
  let [pending, timer] = [null, null];
  function flush() {
    if (!pending) return;
    const url = new URL(location);
    const others = [...url.searchParams].filter(([name]) => !name.startsWith(prefix));
    const ours = Object.entries(pending).map(([name, text]) => [prefix + name, text]);
    url.search = String(new URLSearchParams([...others, ...ours])).replaceAll("%2C", ",");
    pending = null;
    if (url.href !== location.href) history.replaceState(history.state, "", url);
  }
  function rest() {
    timer = pending && setTimeout(rest, ADDRESS_MS);
    flush();
  }
  addEventListener("click", ({ target }) => target.closest?.("a") && flush(), { capture: true });
  return {
    read() {
      pending = null;
      const ours = [...new URLSearchParams(location.search)].filter(([name]) => name.startsWith(prefix));
      return Object.fromEntries(ours.map(([name, text]) => [name.slice(prefix.length), text]));
    },
    write(parameters) {
      pending = parameters;
      if (!timer) rest();
    },
  };
}

// Open a followed link at the picture. Back and Reload return to the reader's own place instead.
async function goToPicture(root) {
  if (performance.getEntriesByType("navigation")[0]?.type !== "navigate" || window.hetanovaScrolled) return;
  window.hetanovaScrolled = true;
  if (document.readyState !== "complete") await new Promise((done) => addEventListener("load", done));
  await window.MathJax?.startup?.promise; // Typesetting moves what is below it.
  root.scrollIntoView({ block: "start", behavior: "instant" });
}

async function start(root) {
  const [about, packedFrames, packedSentences] = [...root.querySelectorAll("script")].map((script) => script.textContent);
  const page = JSON.parse(about);
  const frames = ((window.hetanovaFrames ??= {})[page.frames] ??= unpack(packedFrames));
  const stored = storedFrames(page, await frames, await unpack(packedSentences));
  // A slide always opens as its author set it.
  const onSlide = Boolean(root.closest(".reveal"));
  const rank = [...document.querySelectorAll(`.hx-page[data-name="${page.about.name}"]`)].indexOf(root);
  const address = onSlide ? { read: () => ({}), write() {} } : addressPart(`${page.about.name}${rank ? `-${rank + 1}` : ""}.`);
  let full = null; // While Python answers: the address that it last gave, and its screen.
  let visit = 0; // Counts changes of who answers, so that an answer from before one is dropped.

  const view = mount(root, page.about, (request) => {
    if (full?.screen) return requests.ask(request);
    stored.move(request);
    showStored();
  });
  const offer = add(view.panel, "div", "hx-offer");
  const button = add(offer, "button", "hx-python");
  const notice = add(offer, "div", "hx-notice", { role: "status" });
  const runtime = onSlide ? undefined : window.hetanovaPython;
  const python = runtime?.open(offer);
  const call = (name, ...rest) => python?.call(`${WORKER}:${name}`, page.opening, ...rest) ?? Promise.reject({ message: "This page has no Python." });

  function showStored() {
    if (full) visit++;
    full = null;
    view.trouble("");
    view.show(stored.screen());
    address.write(stored.address());
    button.textContent = runtime?.unavailable ? "More controls" : `More controls (${runtime?.megabytes} MB)`;
    button.title = "Start Python in this browser, to type your own numbers";
    offer.hidden = !runtime;
    button.hidden = false;
  }
  function send(request) {
    const asked = visit;
    call("answer", full.address, request).then(
      (screen) => asked === visit && requests.answered((full = { address: screen.address, screen }).screen),
      (error) => asked === visit && failed(error),
    );
  }
  function failed({ kind, message }) {
    requests.forget();
    view.pause();
    if (!full.screen) return view.trouble(`This is not the setting in the link. ${kind === "cancelled" ? "Reload the page to try again." : message}`);
    view.trouble("");
    view.show({ ...full.screen, refused: null }); // The controls return to where the picture is.
    notice.textContent = kind === "cancelled" ? "" : message;
  }
  const requests = oneAtATime({
    send,
    late: (is) => full.screen && view.trouble(is ? "Waiting for Python…" : ""),
    show(screen, behind) {
      const hadFocus = document.activeElement === button;
      view.show(screen, behind);
      address.write(screen.address);
      [button.hidden, notice.textContent] = [true, ""];
      if (hadFocus) view.panel.querySelector("input, select").focus({ preventScroll: true });
    },
  });
  function openAddress() {
    const parameters = address.read();
    if (full && JSON.stringify(parameters) === JSON.stringify(full.address)) return; // Only the #section changed.
    visit++;
    requests.forget();
    view.pause();
    stored.read(parameters.full ? {} : parameters);
    if (!parameters.full) return showStored();
    full = { address: parameters };
    view.show(stored.screen());
    view.trouble("The setting in this link needs Python, which is starting…");
    button.hidden = true;
    requests.ask({});
  }
  button.onclick = async () => {
    notice.textContent = "";
    try {
      // The stored frames go on answering while Python starts, so ask until it has caught up with them.
      for (let position; position !== JSON.stringify(stored.position()); ) {
        position = JSON.stringify(stored.position());
        const screen = await call("answer", await call("full_address", JSON.parse(position)), {});
        if (full) return;
        if (position === JSON.stringify(stored.position())) requests.answered((full = { address: screen.address, screen }).screen);
      }
    } catch ({ kind, message }) {
      if (kind !== "cancelled") notice.textContent = message;
    }
  };

  const linked = Object.keys(address.read()).length > 0;
  openAddress();
  if (!onSlide) addEventListener("popstate", openAddress);
  root.dataset.started = "true";
  if (linked) goToPicture(root);
}

for (const root of document.querySelectorAll(".hx-page:not(.hx-found)")) {
  root.classList.add("hx-found");
  for (const box of [".bd-article-container", ".cell", ".cell_output", ".text_html"]) root.closest(box)?.classList.add("hx-around");
  root.closest(".bd-article > section > .cell")?.closest(".bd-main").classList.add("hx-wide");
  start(root);
}
