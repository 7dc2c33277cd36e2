// The address holds the whole state, so every view can be bookmarked, shared and gone back to.

import { drawBuilder, emptyBox, queryOf, RELATIONS } from "./builder.js";
import { card } from "./card.js";
import { ask, html } from "./dom.js";

const byId = (id) => document.getElementById(id);
const query = byId("query");
const address = () => new URLSearchParams(location.search);
let boxes = null;
let latest = 0; // answers to earlier requests are dropped

function go(parameters) {
  const target = `?${new URLSearchParams(Object.entries(parameters).filter(([, value]) => value))}`;
  if (target !== location.search) history.pushState(null, "", target);
  show();
}

const submit = () => go({ q: query.value.trim(), fuzzy: byId("fuzzy").checked && 1 });

function showBoxes(tree) {
  boxes = tree;
  drawBuilder(byId("builder"), boxes, () => { query.value = queryOf(boxes); }, submit);
}

async function followText() {
  const text = query.value;
  if (!text.trim()) return showBoxes(emptyBox());
  if (boxes && queryOf(boxes) === text) return;
  // Half a query is no error yet.
  const answer = await ask("outline", { query: text }).catch(() => null);
  if (answer && query.value === text) showBoxes(answer.tree);
}

function report(error) {
  const box = byId("error");
  box.hidden = !error;
  box.replaceChildren(error?.message ?? "");
  if (!error?.column) return;
  const letters = [...(address().get("q") ?? "")], at = error.column - 1;
  box.append(html("pre", {}, letters.slice(0, at).join(""), html("mark", {}, letters[at] ?? " "), letters.slice(at + 1).join("")));
}

function pageLink(label, changes) {
  const parameters = { ...Object.fromEntries(address()), ...changes };
  const onclick = (event) => {
    event.preventDefault();
    go(parameters);
    scrollTo(0, 0);
  };
  return html("a", { href: `?${new URLSearchParams(parameters)}`, onclick }, label);
}

async function browse(parameters) {
  const corrected = parameters.has("corrected");
  const { sentences, next } = await ask("sentences", { first: parseInt(parameters.get("first")) || 1, corrected });
  const what = corrected ? "corrected sentences" : "sentences";
  return {
    hits: sentences.map((sentence) => ({ sentence })),
    summary: sentences.length ? `${what} #${sentences[0].id} to #${sentences.at(-1).id}` : `no ${what}`,
    links: next ? [pageLink("Next", { first: next })] : [],
  };
}

async function search(parameters) {
  const page = Math.max(parseInt(parameters.get("page")) || 1, 1);
  const answer = await ask("search", { query: parameters.get("q"), page, fuzzy: parameters.has("fuzzy") });
  if (answer.unknown.length) answer.summary += `. Not in this treebank: ${answer.unknown.join(", ")}`;
  if (answer.hint) answer.summary += `. But ${answer.hint}`;
  const links = [page > 1 && pageLink("Previous", { page: page - 1 }), answer.more && pageLink("Next", { page: page + 1 })];
  return { ...answer, links: links.filter(Boolean) };
}

async function show() {
  const parameters = address(), turn = ++latest;
  query.value = parameters.get("q") ?? "";
  byId("fuzzy").checked = parameters.has("fuzzy");
  byId("summary").textContent = "searching…";
  followText();
  const blank = { hits: [], links: [], summary: "" };
  const view = await (query.value ? search : browse)(parameters).catch((error) => ({ ...blank, error }));
  if (turn !== latest) return;
  report(view.error);
  byId("summary").textContent = view.summary;
  byId("hits").replaceChildren(...view.hits.map(card));
  byId("pages").replaceChildren(...view.links);
  byId("planning").hidden = !view.plan;
  byId("plan").textContent = view.plan ?? "";
  byId("counts").hidden = true;
  byId("tools").hidden = !view.plan || !view.hits.length || parameters.has("fuzzy");
  byId("tally").hidden = !view.names?.length;
  byId("tally").replaceChildren(html("option", { value: "" }, "Count by…"),
    ...(view.names ?? []).flatMap((name) => ["words", "label"].map((kind) => html("option", { value: `${kind} ${name}` }, `${kind} of ${name}`))));
}

async function showCounts() {
  const [kind, name] = byId("tally").value.split(" "), turn = latest;
  byId("counts").hidden = true;
  if (!name) return;
  const { counts, kinds } = await ask("tally", { query: address().get("q"), name, labels: kind === "label" });
  if (turn !== latest) return;
  const rows = counts.map(([value, count]) => html("tr", {},
    html("td", { lang: "ja" }, value), html("td", {}, count.toLocaleString("en")),
    html("td", {}, html("meter", { value: count, max: counts[0][1] }))));
  const caption = html("caption", {}, `${kinds.toLocaleString("en")} different`, kinds > counts.length && `; the first ${counts.length}`);
  byId("counts").replaceChildren(html("table", {}, caption, rows));
  byId("counts").hidden = false;
}

async function download() {
  const { csv } = await ask("download", { query: address().get("q") });
  // Without the byte order mark, Excel misreads UTF-8.
  const href = URL.createObjectURL(new Blob(["\ufeff", csv], { type: "text/csv" }));
  html("a", { href, download: "hits.csv" }).click();
  URL.revokeObjectURL(href);
}

async function introduce() {
  const bank = await ask("overview");
  document.title = byId("bank").textContent = bank.name;
  const how = bank.bracketed ? "a label" : "a bunsetsu";
  byId("size").textContent = `${bank.sentences.toLocaleString("en")} sentences. Click ${how} to correct it.`;
  byId("labels").replaceChildren(...bank.labels.map((value) => html("option", { value })));
  query.placeholder = `Type a query, such as ${bank.bracketed ? "PP < (P < を) $.. VB" : "Nを -> {lemma:する}"}, or build one below`;
}

byId("relations").append(...RELATIONS.flatMap(([symbol, words]) => [html("dt", {}, `A ${symbol} B`), html("dd", {}, `A ${words} B`)]));
byId("search").addEventListener("submit", (event) => {
  event.preventDefault();
  submit();
});
query.addEventListener("input", followText);
byId("tally").addEventListener("change", () => showCounts().catch(report));
byId("download").addEventListener("click", () => download().catch(report));
addEventListener("popstate", show);
introduce().catch(report);
show();
