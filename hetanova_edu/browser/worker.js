// Run Python away from the page, which so never freezes. python.js sends the requests.
const STORE = "hetanova-python";

// Unpack what runs. NumPy's wheel also holds tests and C libraries, four times as large.
const INSTALL = `
import io, site, zipfile

def install(content):
    with zipfile.ZipFile(io.BytesIO(content.to_bytes())) as archive:
        names = archive.namelist()
        if names[0].startswith("numpy"):
            names = [x for x in names if x.endswith((".py", ".so")) and "/tests/" not in x]
        archive.extractall(site.getsitepackages()[0], names)

install
`;

// Return each file's contents by name: from the browser's own store, if they were fetched before.
async function download(downloads) {
  const store = await self.caches?.open(STORE).catch(() => null); // Private windows may have none.
  const total = downloads.reduce((sum, { bytes }) => sum + bytes, 0);
  let received = 0;
  const read = async ({ name, address, bytes }) => {
    const kept = await store?.match(address);
    const response = kept ?? (await fetch(address));
    if (!response.ok) throw new Error(`the server answered ${response.status} for ${name}`);
    const counter = new TransformStream({
      transform(chunk, next) {
        postMessage({ progress: (received += chunk.length) / total });
        next.enqueue(chunk);
      },
    });
    const packed = await new Response(response.body.pipeThrough(counter)).blob();
    if (packed.size !== bytes) throw new Error(`${name} arrived incomplete`);
    const content = await new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
    if (!kept) store?.put(address, new Response(packed)).catch(() => null); // It may be full.
    return [name, content];
  };
  const files = new Map(await Promise.all(downloads.map(read)));
  const folder = new URL(".", location).href;
  for (const request of (await store?.keys()) ?? []) {
    const current = downloads.some(({ address }) => request.url === folder + address);
    if (request.url.startsWith(folder) && !current) store.delete(request);
  }
  return files;
}

async function start(downloads) {
  const files = await download(downloads);
  // From here on, fetch answers from memory: the worker that sees the data has no network.
  self.fetch = async (address) => {
    const name = String(address).split("/").pop();
    return new Response(files.get(name), { headers: { "Content-Type": "application/wasm" } });
  };
  const script = (name) => import(URL.createObjectURL(new Blob([files.get(name)], { type: "text/javascript" })));
  const { loadPyodide } = await script("pyodide.mjs");
  const createPyodideModule = (await script("pyodide.asm.mjs")).default;
  const pyodide = await loadPyodide({ indexURL: new URL(".", location).href, createPyodideModule });
  const install = pyodide.runPython(INSTALL);
  for (const [name, content] of files) if (/^(numpy|hetanova_edu)/.test(name)) install(content);
  files.clear();
  return pyodide.pyimport("hetanova_edu.browser.calls").answer;
}

let started;
onmessage = async ({ data: { downloads, id, request } }) => {
  try {
    const answer = await (started ??= start(downloads));
    postMessage({ started: true });
    postMessage({ id, ...JSON.parse(answer(request)) });
  } catch (error) {
    console.error(error);
    postMessage({ failure: error.message.trim().split("\n").pop() }); // The end of a traceback.
  }
};
