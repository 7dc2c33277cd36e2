// The explorer: three panes, each a query, drawn again whenever the URL changes.
import { byId, element, format, ja, link } from "./elements.js";
import { mainPane, patternsPane, wordsPane } from "./panes.js";
import { linkReport } from "./report_links.js";
import { ask, downloadButton } from "./server.js";
import { OPTIONS, changed, currentView, go, selection } from "./view.js";

const PAGE_ROWS = 50;
const DATE_FIELDS = ["year", "month", "date"];
const PANES = { "x-patterns": patternsPane, "x-words": wordsPane, "x-main": mainPane };
const [search, filter] = [byId("x-search"), byId("x-filter")];
let drawn = null; // the URL's query when it was last drawn

// Those with a few values come first, since they divide the corpus into parts.
const fields = ask("/about").then(({ fields }) => {
  const rank = ({ name, values }) => (values < 2 ? Infinity : values + 1e3 * DATE_FIELDS.includes(name));
  return fields.filter((field) => field.values).sort((a, b) => rank(a) - rank(b));
});

const message = (...content) => element("p", { class: "x-message" }, ...content);

function footer(view, pane, answer, offset, limit) {
  const page = view[pane.page];
  const last = Math.max(1, Math.ceil(answer.total / limit));
  const turn = (to, label, sign) =>
    to < 1 || to > last ? element("span", {}, sign) : link(changed(view, { [pane.page]: to }), { "aria-label": label }, sign);
  const range = answer.rows.length ? `${format(offset + 1)}–${format(offset + answer.rows.length)}` : "none";
  const save = (form) =>
    downloadButton(form.toUpperCase(), `${pane.query.by || "sentences"}.${form}`, "/download", () => ({ ...pane.query, format: form }));
  // A line breaks between options, and not after a hyphen.
  const words = answer.command.split(/(?<= )(?=--)/).map((option) => element("span", {}, option));
  return [
    element(
      "div",
      { class: "x-tools" },
      element("span", { class: "x-pager" }, turn(Math.min(page - 1, last), "Previous page", "‹"), turn(page + 1, "Next page", "›")),
      element("output", {}, `${range} of ${format(answer.total)}`),
      save("csv"),
      !pane.query.by && save("jsonl"),
    ),
    element("code", { lang: "ja", title: "The command that gives this table" }, words),
  ];
}

function advice(view, { reason, query, hits }) {
  const given = query && Object.entries(selection(query)).flatMap(([name, value]) => [value ?? []].flat().map((one) => `${name} ${one}`));
  const offer = query && link(changed(view, selection(query)), { lang: "ja" }, given.join(", ") || "the whole corpus");
  return message(ja(`No hits: ${reason}.`), offer && [element("br", {}), "Try ", offer, `, which has ${format(hits)}.`]);
}

// `isCurrent` turns false once a later view is being drawn.
async function drawPane(id, view, isCurrent) {
  const root = byId(id);
  const [header, body, foot] = root.children;
  let content, below = [], request;
  root.ariaBusy = "true";
  try {
    const pane = await PANES[id](view, await fields);
    if (!isCurrent()) return;
    header.replaceChildren(...pane.header.filter(Boolean));
    if (pane.query) {
      const limit = pane.limit ?? PAGE_ROWS;
      const offset = (view[pane.page] - 1) * limit;
      request = { ...pane.query, limit, offset };
      const answer = await ask("/table", request);
      if (answer.rows.length) content = pane.draw(answer.rows);
      else content = answer.advice ? advice(view, answer.advice) : message(answer.total ? "This page is past the last." : "No hits.");
      below = footer(view, pane, answer, offset, limit);
    } else content = message(pane.message);
  } catch (error) {
    content = element("p", { class: "x-message x-error", role: "alert" }, error.message);
  }
  if (!isCurrent()) return;
  // The same rows stay where they were scrolled to, and keep the focus.
  const isSame = root.dataset.request === JSON.stringify(request);
  const [scrolled, focused] = [body.scrollTop, [...body.querySelectorAll("a")].indexOf(document.activeElement)];
  body.replaceChildren(content);
  foot.replaceChildren(...below);
  body.scrollTop = isSame ? scrolled : 0;
  if (isSame) body.querySelectorAll("a")[focused]?.focus({ preventScroll: true });
  root.dataset.request = JSON.stringify(request);
  root.ariaBusy = "false";
}

async function drawSummary(view, isCurrent) {
  const summary = byId("x-summary");
  summary.ariaBusy = "true";
  const answer = await ask("/count", selection(view)).catch(() => null);
  if (!isCurrent()) return;
  const parts = [];
  if (answer && OPTIONS.some((name) => view[name])) {
    parts.push(element("b", {}, `${format(answer.hits)} ${answer.hits === 1 ? "hit" : "hits"}`));
    if (answer.size) parts.push(`${format((1e6 * answer.hits) / answer.size, 1)} per million of ${format(answer.size)} bunsetsu`);
    const dependents = changed(view, { pattern: "", word: "", text: "", head: view.word, list: "" });
    if (view.word) parts.push(link(dependents, {}, "what depends on ", ja(view.word)));
    parts.push(...answer.notes.map((note) => element("span", { class: "x-note", lang: "ja" }, note)));
  } else if (answer) {
    parts.push(element("b", {}, `${format(answer.size)} bunsetsu`), "all that the parser found, agreed or not. Click a pattern or a word, here or in the report below.");
  }
  summary.replaceChildren(...parts.map((part) => element("span", {}, part)));
  summary.ariaBusy = "false";
}

function drawForms(view) {
  for (const name of OPTIONS) search.elements[name].value = view[name];
  const chip = (condition) => {
    const without = changed(view, { where: view.where.filter((one) => one !== condition) });
    return link(without, { class: "x-chip", title: "Remove this condition" }, ja(condition));
  };
  byId("x-conditions").replaceChildren(...view.where.map(chip));
}

function draw() {
  if (drawn?.search === location.search) return; // only the fragment changed
  const [view, own] = [currentView(), (drawn = { search: location.search })];
  const isCurrent = () => drawn === own;
  drawForms(view);
  drawSummary(view, isCurrent);
  for (const id in PANES) drawPane(id, view, isCurrent);
}

async function suggestValues() {
  const [field, text] = [filter.elements.field.value, filter.elements.value.value];
  filter.elements.value.placeholder = DATE_FIELDS.includes(field) ? "2020-01..2020-06" : "value";
  const values = await ask("/values", { field, text }).catch(() => []);
  if (field !== filter.elements.field.value || text !== filter.elements.value.value) return;
  byId("x-values").replaceChildren(...values.map((value) => element("option", { value })));
}

search.addEventListener("submit", (event) => {
  event.preventDefault();
  go(changed(currentView(), Object.fromEntries(OPTIONS.map((name) => [name, search.elements[name].value.trim()]))));
});
filter.addEventListener("submit", (event) => {
  event.preventDefault();
  const [view, { field, sign, value }] = [currentView(), filter.elements];
  go(changed(view, { where: [...view.where, field.value + sign.value + value.value] }));
  value.value = "";
  suggestValues();
});
filter.addEventListener("input", suggestValues);
byId("explore").addEventListener("click", (event) => {
  const href = event.target.closest("[data-view]")?.getAttribute("href");
  if (!href || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (href !== (location.search || "?")) history.pushState(null, "", href);
  drawn = null;
  draw();
});
addEventListener("popstate", draw);

fields.then((all) => {
  filter.elements.field.append(...all.map(({ name }) => element("option", { value: name }, name)));
  suggestValues();
}, () => {}); // the panes show the error
linkReport();
draw();
if (location.search && !location.hash && performance.getEntriesByType("navigation")[0]?.type === "navigate") {
  byId("explore").scrollIntoView();
}
