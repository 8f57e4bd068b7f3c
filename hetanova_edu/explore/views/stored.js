// Look each screen up among the frames that page.py computed.
async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const data = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  const seen = [];
  const restore = (item) => {
    if (!Array.isArray(item)) return item?.[""] === undefined ? item : seen[item[""]];
    if (item.length < 4 && item.every(Number.isInteger)) return item;
    item.forEach((part, i) => (item[i] = restore(part)));
    seen.push(item);
    return item;
  };
  return restore(data);
}

// Its address names the controls that have left their first places, and a pinned frame by its number.
function storedFrames(page, frames, sentences) {
  const varied = page.controls.filter(({ name }) => name !== "preset");
  const first = Object.fromEntries(varied.map(({ name, value }) => [name, value]));
  const presets = Object.entries(page.presets);
  let now, along, pin, step;

  const indexOf = (values) => varied.reduce((index, { name, options }) => index * options.length + options.indexOf(values[name]), 0);
  const follows = (name) => (page.axes.length ? page.axes.includes(name) : varied.some((each) => each.name === name && each.kind === "slider"));
  const below = (text, count) => (/^\d+$/.test(text) && Number(text) < count ? Number(text) : null);

  function valuesAt(index) {
    const values = {};
    for (const { name, options } of [...varied].reverse()) {
      values[name] = options[index % options.length];
      index = Math.floor(index / options.length);
    }
    return values;
  }
  function frame(index) {
    const [[sentence, design, panels], ...curves] = frames[index];
    return [sentences[step]?.[index] ?? sentence, design, [...(curves[page.axes.indexOf(along)] ?? []), ...panels]];
  }
  return {
    read(address) {
      now = { ...first };
      for (const { name, options } of varied) if (options.includes(address[name])) now[name] = address[name];
      along = follows(address.along) ? address.along : page.along;
      pin = frames[0][0][1] ? below(address.pin, frames.length) : null;
      step = below(address.step, page.about.steps.length) ?? 0;
    },
    address() {
      const usual = { ...first, along: page.along, pin: null, step: 0 };
      return Object.fromEntries(Object.entries({ ...now, along, pin, step }).filter(([name, value]) => value !== usual[name]));
    },
    move(request) {
      if ("pin" in request) pin = request.pin ? indexOf(now) : null;
      else if ("step" in request) step = request.step;
      else if (request.name === "preset") Object.assign(now, presets.find(([text]) => text === request.value)?.[1]);
      else now[request.name] = request.value;
      if (follows(request.name)) along = request.name;
    },
    screen() {
      const controls = page.controls.map((control) => {
        if (control.name !== "preset") return { ...control, value: now[control.name] };
        const value = presets.find(([, values]) => indexOf({ ...now, ...values }) === indexOf(now))?.[0] ?? "(your own)";
        return { ...control, value, options: [...new Set([...control.options, value])] };
      });
      return { controls, along, step, stored: true, frame: frame(indexOf(now)), pinned: pin === null ? null : frame(pin) };
    },
    // What Python needs in order to carry on from here.
    position: () => ({ now: { ...now }, pinned: pin === null ? null : valuesAt(pin), along, step }),
  };
}
