// What each pane shows for a view: its header, its query, and how its rows are drawn.
// `fields` are the documents' fields, those that divide the corpus best first.
import { byId, choices, element, ja, link, menu } from "./elements.js";
import { ask } from "./server.js";
import { concordance, countsTable } from "./tables.js";
import { trendPlot } from "./trend.js";
import { OPTIONS, changed, countsQuery, go, patternsQuery, selection, withValue, wordsQuery } from "./view.js";

const TABS = { "": "Sentences", trend: "Trend", parts: "By field", compare: "Compare" };
const RATES = ["frequency", "size", "per_million"];
const KEYNESS = ["frequency", "per_million", "against_frequency", "log_ratio", "log_likelihood"];
const MAX_TREND_ROWS = 2400;

const named = (names) => names.map((name) => [name, name]);
const namesOf = (fields) => fields.map((field) => field.name);
const tools = (...children) => element("div", { class: "x-tools" }, ...children);
const faint = (text) => element("span", { class: "x-faint" }, text);

// A second click on a value gives it up.
function list(view, query, page) {
  const { by } = query;
  const open = (value) => value && changed(view, { [by]: value === view[by] ? "" : value });
  const draw = (rows) => countsTable(rows, { by, columns: ["frequency", "log_dice"], open, chosen: view[by] });
  return { query, page, draw };
}

export function patternsPane(view) {
  const anyWord = { class: "x-chip", title: "Show the patterns of all words" };
  const word = view.word && link(changed(view, { word: "" }), anyWord, "of ", ja(view.word));
  return { header: [element("h3", {}, "Patterns"), word], ...list(view, patternsQuery(view), "patterns_page") };
}

export function wordsPane(view) {
  const heads = view.list === "head";
  const header = choices("x-tabs", [
    ["Words", changed(view, { list: "" }), !heads],
    ["Their heads", changed(view, { list: "head" }), heads],
  ]);
  return { header: [header], ...list(view, wordsQuery(view), "words_page") };
}

export async function mainPane(view, fields) {
  const tab = Object.hasOwn(TABS, view.tab) ? view.tab : "";
  const choice = ([name, label]) => [label, changed(view, { tab: name, by: "", against: "" }), name === tab];
  const pane = await { "": sentences, trend, parts, compare }[tab](view, fields);
  return { page: "page", ...pane, header: [choices("x-tabs", Object.entries(TABS).map(choice)), pane.header] };
}

const sentencesOf = (view, changes) => changed(view, { tab: "", by: "", against: "", ...changes });

function sentences(view, fields) {
  const order = ([sort, label]) => [label, changed(view, { sort }), view.sort === sort];
  const orders = [["", "corpus"], ["left", "left"], ["right", "right"]];
  // Sorting every bunsetsu of the corpus is slow, and shows nothing.
  const isChosen = OPTIONS.some((name) => view[name]);
  return {
    header: isChosen && tools(faint("order"), choices("x-switch", orders.map(order))),
    query: { ...selection(view), sort: isChosen ? view.sort : "" },
    draw: (rows) => concordance(rows, view, fields[0]?.values > 1 && fields[0].name),
  };
}

function trend(view, fields) {
  if (!namesOf(fields).includes("date")) {
    return { message: "No document has a date. The setting date_column names the column of dates." };
  }
  const by = view.by === "year" ? "year" : "month";
  const open = (value) => sentencesOf(view, { where: withValue(view.where, by, value) });
  const unit = (name) => [name, changed(view, { by: name }), by === name];
  const width = () => byId("x-main").clientWidth;
  return {
    header: tools(faint("by"), choices("x-switch", ["month", "year"].map(unit))),
    query: countsQuery(view, by),
    limit: MAX_TREND_ROWS,
    draw: (rows) => element("div", {}, trendPlot(rows, by, width(), open), countsTable(rows, { by, columns: RATES, open })),
  };
}

function parts(view, fields) {
  const by = view.by || fields[0].name;
  const open = (value) => sentencesOf(view, { where: withValue(view.where, by, value) });
  return {
    header: tools(faint("by"), menu("Count by", named(namesOf(fields)), by, (one) => go(changed(view, { by: one })))),
    query: countsQuery(view, by),
    draw: (rows) => countsTable(rows, { by, columns: RATES, open }),
  };
}

// One part is the documents of the filter. The other is the rest, or another value of its field.
async function compare(view, fields) {
  const by = ["word", "head"].includes(view.by) ? view.by : "pattern";
  const against = view.against || "rest";
  const filtered = namesOf(fields).find((name) => view.where.at(-1)?.startsWith(`${name}=`));
  const field = filtered ?? fields[0].name;
  const conditions = (await ask("/values", { field })).map((value) => [`${field}=${value}`, `${field}: ${value}`]);
  const including = (options, value, label) =>
    options.some((one) => one[0] === value) ? options : [[value, label], ...options];
  const ours = view.where.join(", ");
  const header = tools(
    menu("Compare", [["pattern", "patterns"], ["word", "words"], ["head", "heads"]], by, (one) => go(changed(view, { by: one }))),
    faint("in"),
    menu("This part", including(conditions, ours, ours || "choose a part"), ours, (one) => go(changed(view, { where: [one] }))),
    faint("against"),
    menu("The other part", including([["rest", "the rest"], ...conditions], against, against), against, (one) => go(changed(view, { against: one }))),
  );
  if (!view.where.length) {
    const first = conditions[0] && link(changed(view, { where: [conditions[0][0]] }), {}, `Try ${conditions[0][1]}.`);
    return { header, message: ["Choose a part here, or with the filter above, to see what marks it. ", first] };
  }
  const opposite = (condition) => condition.replace(/!?=/, (sign) => (sign === "=" ? "!=" : "="));
  // No conditions select the rest of several conditions.
  const theirs = against !== "rest" ? [against] : view.where.length === 1 && view.where.map(opposite);
  const open = (value) => value && sentencesOf(view, { [by]: value });
  const openOther = (value) => value && theirs && sentencesOf(view, { [by]: value, where: theirs });
  const key = element("p", { class: "x-key" }, element("span", {}, "commoner in this part"), element("span", { class: "x-less" }, "commoner in the other"));
  return {
    header,
    query: { ...countsQuery(view, by), against },
    draw: (rows) => element("div", {}, key, countsTable(rows, { by, columns: KEYNESS, open, openOther })),
  };
}
