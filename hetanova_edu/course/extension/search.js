// The search page. Pagefind ranks the sections; search.py packs its files into SEARCH_FILES.
(async () => {
  const BASE = "packed-index/";
  const SHOWN = 3; // Sections of one page.
  const field = document.querySelector(".book-search input");
  const bytes = name => Uint8Array.from(atob(SEARCH_FILES[name]), letter => letter.charCodeAt(0));

  // Pagefind fetches its index, which a page opened from disk may not do, so answer for it.
  const fetchAsUsual = window.fetch;
  window.fetch = async (address, ...rest) => {
    const name = String(address).split(BASE)[1]?.split("?")[0];
    return name in SEARCH_FILES ? new Response(bytes(name)) : fetchAsUsual(address, ...rest);
  };
  const script = new Blob([bytes("pagefind.js")], { type: "text/javascript" });
  const pagefind = await import(URL.createObjectURL(script));
  await pagefind.options({ basePath: `/${BASE}`, noWorker: true, ranking: { pageLength: 0.3 } });

  const plain = text => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

  // Where no word matches, Pagefind settles for any that the query starts with: "z" for "zebra".
  function hasWords({ content }, query) {
    const text = plain(content);
    return (plain(query).match(/\p{L}+/gu) ?? []).every(word => text.includes(word.slice(0, 4)));
  }

  // Return the best sections of each page. A page that keeps returning to a subject comes first.
  function byPage(sections) {
    const pages = new Map();
    for (const section of sections) {
      const file = section.meta.address.split("#")[0];
      pages.set(file, [...(pages.get(file) ?? []), section]);
    }
    const worth = ([file, found]) => {
      const total = found.reduce((sum, { score }, rank) => sum + score / (1 + rank) ** 1.5, 0);
      // Those who search are mostly learning the subject, not looking after the software.
      return /^book\/(\d|glossary)/.test(file) ? total : total / 2;
    };
    return [...pages].sort((a, b) => worth(b) - worth(a)).map(([, found]) => found.slice(0, SHOWN));
  }

  function element(tag, properties) {
    return Object.assign(document.createElement(tag), properties);
  }

  function hit({ meta, excerpt }) {
    const item = element("li");
    const text = element("p");
    // Keep only the text and its marks, whatever a page's own words look like.
    for (const part of new DOMParser().parseFromString(excerpt, "text/html").body.childNodes) {
      const words = part.textContent;
      text.append(part.nodeName === "MARK" ? element("mark", { textContent: words }) : words);
    }
    item.append(element("a", { href: meta.address, textContent: meta.title }), text);
    return item;
  }

  function page(sections) {
    const list = element("ol");
    list.append(...sections.map(hit));
    return [element("h2", { textContent: sections[0].meta.page }), list];
  }

  async function search() {
    const query = field.value;
    // "Games-Howell" must find "Games–Howell".
    const { results } = await pagefind.search(query.replace(/[-–]/g, " "));
    const found = await Promise.all(results.map(async one => ({ ...one, ...(await one.data()) })));
    if (query !== field.value) return;
    const pages = byPage(found.filter(section => hasWords(section, query)));
    document.querySelector("#search-hits").replaceChildren(...pages.flatMap(page));
    const count = pages.length ? `Pages found: ${pages.length}.` : "No section has all these words.";
    document.querySelector("#search-count").textContent = query.trim() ? count : "";
  }

  field.addEventListener("input", () => {
    history.replaceState(null, "", `?${new URLSearchParams({ q: field.value })}`);
    search();
  });
  field.value ||= new URLSearchParams(location.search).get("q") ?? "";
  field.focus();
  await search();
})();
