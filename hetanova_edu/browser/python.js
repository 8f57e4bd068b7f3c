// A page's link to the Python in worker.js. Nothing is downloaded before the first call.
//
//   const python = hetanovaPython.open(element);  // It shows progress, Cancel and Retry there.
//   const result = await python.call("hetanova_edu.module:function", ...arguments);
//
// A call rejects with {kind, message}; the kind is "input", "fault", "cancelled" or "unavailable".
// After a failure it waits for Retry, and then runs in a new Python: so it must carry all it needs.
function connectPython(downloads) {
  const PATIENCE_MS = 700; // Quicker answers show no message, which would only flicker.
  const workerAddress = new URL("python/worker.js", document.currentScript.src);
  const megabytes = Math.ceil(downloads.reduce((sum, { bytes }) => sum + bytes, 0) / 1e6);
  const waiting = new Map();
  const displays = [];
  let [worker, progress, started, failure, lastId] = [null, 0, false, null, 0];

  function whyUnavailable() {
    if (!downloads.length) return "This copy of the site was built without Python. Whoever built it can run “hetanova book” again while online.";
    if (location.protocol === "file:") return "Browsers do not start Python for a page opened from disk. Use the published site, or run “hetanova book --serve”.";
    if (!window.WebAssembly) return "This browser has WebAssembly turned off, and Python needs it.";
    return null;
  }
  const redraw = () => displays.forEach((draw) => draw());

  function stop(reason) {
    worker?.terminate();
    [worker, progress, started, failure] = [null, 0, false, reason];
  }
  function receive({ data }) {
    if ("failure" in data) stop(`Python ${started ? "has stopped" : "could not start"}: ${data.failure}.`);
    progress = data.progress ?? progress;
    started ||= Boolean(data.started);
    const call = waiting.get(data.id);
    waiting.delete(data.id);
    if (data.error) call?.reject(data.error);
    else call?.resolve(data.result);
    redraw();
  }
  // Send every call that this worker has not had, starting one if there is none.
  function send() {
    failure = null;
    if (!worker) {
      worker = new Worker(workerAddress, { type: "module" });
      worker.onmessage = receive;
      worker.onerror = (event) => receive({ data: { failure: event.message ?? "its script did not arrive" } });
    }
    for (const [id, call] of waiting) {
      if (call.worker !== worker) worker.postMessage({ downloads, id, request: call.request });
      call.worker = worker;
    }
    redraw();
  }
  function cancel() {
    stop(null);
    for (const call of waiting.values()) call.reject({ kind: "cancelled", message: "Cancelled." });
    waiting.clear();
    redraw();
  }

  function open(element) {
    const box = element.appendChild(document.createElement("div"));
    box.className = "python-status";
    box.innerHTML = `<span role="status"></span> <progress aria-label="Python"></progress>
      <button type="button">Retry</button> <button type="button">Cancel</button>`;
    const [text, bar, retryButton, cancelButton] = box.children;
    retryButton.onclick = send;
    cancelButton.onclick = cancel;

    function draw() {
      const mine = [...waiting.values()].filter((call) => call.box === box);
      const downloading = !started && progress < 1;
      let message = "Python is working…";
      if (!started) message = downloading ? `Loading Python: ${megabytes} MB, downloaded only once.` : "Starting Python…";
      if (failure) message = `${failure} Nothing that you entered is lost.`;
      box.hidden = !mine.some((call) => call.slow || !started);
      if (box.hidden) message = "";
      if (text.textContent !== message) text.textContent = message;
      if (downloading) bar.value = progress;
      else bar.removeAttribute("value");
      bar.hidden = Boolean(failure);
      retryButton.hidden = !failure;
    }
    displays.push(draw);
    draw();

    const call = (...request) =>
      new Promise((resolve, reject) => {
        if (whyUnavailable()) return reject({ kind: "unavailable", message: whyUnavailable() });
        const entry = { request: JSON.stringify(request), resolve, reject, box };
        waiting.set(++lastId, entry);
        setTimeout(() => ((entry.slow = true), draw()), PATIENCE_MS);
        send();
      });
    return { call };
  }
  return { open, megabytes, unavailable: whyUnavailable() };
}
