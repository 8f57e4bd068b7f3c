// Ask Python for each screen, one request at a time, so that a drag leaves no backlog.
const REST_MS = 150; // Curves are filled in only while the controls rest.
const LATE_MS = 1500;

// `send` passes a request on, `show` draws a screen, and `late` learns whether an answer is overdue.
function oneAtATime({ send, show, late }) {
  const waiting = [];
  let [busy, asked, rest, overdue] = [false, -Infinity, null, null];

  function next(request) {
    busy = true;
    send(request);
  }
  function watch(on) {
    clearTimeout(overdue);
    overdue = on ? setTimeout(() => late(true), LATE_MS) : null;
  }
  return {
    ask(request) {
      clearTimeout(rest);
      asked = performance.now();
      if (!overdue) watch(true);
      // Of a control's moves, only the latest matters. A button's value is empty.
      if (request.value && waiting.at(-1)?.name === request.name) waiting.pop();
      waiting.push(request);
      if (!busy) next(waiting.shift());
    },
    answered(screen) {
      const behind = waiting.length > 0;
      busy = false;
      clearTimeout(rest);
      watch(behind);
      late(false);
      if (behind) next(waiting.shift());
      else if (screen.unfinished) rest = setTimeout(() => next({}), asked + REST_MS - performance.now());
      show(screen, behind);
    },
    // Expect no more answers.
    forget() {
      [busy, waiting.length] = [false, 0];
      clearTimeout(rest);
      watch(false);
    },
  };
}
