// The report's own parts: its patterns and words open the explorer, and its tables can be saved.
import { byId, element } from "./elements.js";
import { downloadButton } from "./server.js";
import { go } from "./view.js";

const NAMES = "[data-pattern], [data-word]";

// The one pattern or word that a row is about, if there is just one.
function subjectOf(row, kind) {
  const names = new Set([...(row?.querySelectorAll(`[data-${kind}]`) ?? [])].map((one) => one.dataset[kind]));
  return names.size === 1 ? [...names][0] : "";
}

// A name opens its hits, a word within its row's pattern. A count opens those of its row.
function viewOf(target) {
  const [name, row] = [target.closest(NAMES), target.closest("tr")];
  if (name) return { word: name.dataset.word, pattern: name.dataset.pattern ?? subjectOf(row, "pattern") };
  if (!target.closest("td.number")) return null;
  const pattern = subjectOf(row, "pattern");
  const word = pattern ? "" : subjectOf(row, "word");
  return pattern || word ? { pattern, word } : null;
}

function open(event) {
  const view = (event.type === "click" || event.key === "Enter") && viewOf(event.target);
  if (!view) return;
  // The report's script would search its own table.
  event.preventDefault();
  event.stopPropagation();
  go({ ...view, where: [] });
  byId("explore").scrollIntoView();
}

function markLinks(root) {
  for (const one of root.querySelectorAll(`${NAMES}, td.number`)) {
    if (one.matches(NAMES) && !one.matches("a[href]")) Object.assign(one, { tabIndex: 0, role: "link" });
    if (viewOf(one)) one.classList.add("x-opens");
  }
}

function addDownload(table) {
  const cells = (row) => [...row.cells].flatMap((cell) => [cell.innerText || cell.textContent, ...Array(cell.colSpan - 1).fill("")]);
  const name = `${table.closest("[id]")?.id ?? "table"}.csv`;
  const button = downloadButton("CSV of these rows", name, "/sheet", () => ({ rows: [...table.rows].map(cells) }));
  (table.closest(".scroll") ?? table).after(element("div", { class: "x-save" }, button));
}

export function linkReport() {
  // The server's policy allows no style attribute, but a script may set styles.
  for (const one of document.querySelectorAll("[data-style]")) one.style.cssText = one.dataset.style;
  document.querySelector("nav a")?.after(element("a", { href: "#explore" }, "Explore"));
  for (const section of document.querySelectorAll("main > :not(#explore)")) {
    for (const type of ["click", "keydown"]) section.addEventListener(type, open, { capture: true });
    section.querySelectorAll("table").forEach(addDownload);
    markLinks(section);
    new MutationObserver(() => markLinks(section)).observe(section, { childList: true, subtree: true });
  }
}
