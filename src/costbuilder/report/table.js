"use strict";
// The table of all patterns. Only one page of rows is in the document at a time.
const PAGE = 100;
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const total = data.frequencies.reduce((sum, count) => sum + count, 0);
const marks = {
  appeared: new Set(data.appeared),
  changed: new Map(data.changed),
  corrected: new Map(data.corrected),
  gap: new Set(data.gaps),
};
const folded = {};
let rows = [];
let first = 0;
let order = { by: "rank", sign: 1 };

const fold = (text) => text.normalize("NFKC");
const format = (number, digits = 0) =>
  number.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });

// With * or ?, the query is the whole pattern. Going back only to the last * keeps this quick.
function fits(query, text) {
  let at = 0, star = -1, resume = 0;
  for (let index = 0; index < text.length; ) {
    if (query[at] === "*") [star, resume] = [at++, index];
    else if (query[at] === "?" || query[at] === text[index]) at++, index++;
    else if (star >= 0) [at, index] = [star + 1, ++resume];
    else return false;
  }
  return /^\**$/.test(query.slice(at));
}

function matcher() {
  const query = fold(byId("query").value).trim();
  const within = byId("within").value;
  if (!query) return () => true;
  const whole = (examples) => examples.map((parts) => parts.join("")).join("\n");
  folded[within] ??= (within === "patterns" ? data.patterns : data.examples.map(whole)).map(fold);
  const texts = folded[within];
  if (within === "patterns" && /[*?]/.test(query)) return (row) => fits(query, texts[row]);
  return (row) => texts[row].includes(query);
}

function select() {
  const matches = matcher();
  const [wordClass, level, mark] = ["class", "level", "mark"].map((id) => byId(id).value);
  rows = [...data.patterns.keys()].filter(
    (row) =>
      (!wordClass || data.classes[row] === wordClass) &&
      (!level || data.levels[row] === Number(level)) &&
      (!mark || marks[mark].has(data.patterns[row])) &&
      matches(row),
  );
  const key = order.by === "rank" ? (row) => row : (row) => data[order.by][row];
  rows.sort((a, b) => order.sign * ((key(a) > key(b)) - (key(a) < key(b))));
  const query = byId("within").value === "patterns" && fold(byId("query").value).trim();
  const exact = query ? rows.findIndex((row) => folded.patterns[row] === query) : -1;
  if (exact > 0) rows.unshift(...rows.splice(exact, 1));
  for (const header of document.querySelectorAll("th[data-sort]")) {
    const direction = order.sign > 0 ? "ascending" : "descending";
    header.setAttribute("aria-sort", header.dataset.sort === order.by ? direction : "none");
  }
  show(0);
}

// Strings become text nodes, so no text of the corpus is ever read as markup.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// `explore` makes these clickable: `kind` is pattern or word.
function named(kind, text) {
  const made = element("span", {}, text);
  made.dataset[kind] = text;
  return made;
}

function badges(pattern, level) {
  const earned = marks.corrected.get(pattern);
  return [
    earned && (earned === level ? "corrected" : `corrected, from level ${earned}`),
    marks.gap.has(pattern) && "large gap",
    marks.appeared.has(pattern) && "new",
    marks.changed.has(pattern) && `was level ${marks.changed.get(pattern)}`,
  ]
    .filter(Boolean)
    .map((text) => element("span", { className: "badge", lang: "en" }, text));
}

// A narrow screen leaves these cells out.
function minor(cell) {
  cell.classList.add("minor");
  return cell;
}

function tableRow(row) {
  const number = (...value) => element("td", { className: "number" }, format(...value));
  const example = ([before, bunsetsu, after]) =>
    element(
      "div",
      { className: "example" },
      element("span", {}, before),
      element("span", {}, element("mark", {}, bunsetsu), after),
    );
  const word = ([text, count]) =>
    element("span", { className: "word" }, named("word", text), element("small", {}, format(count)));
  const [pattern, frequency, level] = [data.patterns[row], data.frequencies[row], data.levels[row]];
  return element(
    "tr",
    { className: marks.gap.has(pattern) ? "gap" : "" },
    minor(frequency ? number(row + 1) : element("td")),
    element("td", { lang: "ja" }, named("pattern", pattern), ...badges(pattern, level)),
    number(frequency),
    ...(data.found ? [number(data.found[row])] : []),
    ...[number((1e6 * frequency) / total, 1), number(level)].map(minor),
    minor(number(data.costs[row])),
    ...(data.words
      ? [element("td", { lang: "ja", className: "words" }, ...data.words[row].map(word))]
      : []),
    element("td", { lang: "ja" }, ...data.examples[row].map(example)),
  );
}

function show(start) {
  first = start;
  const shown = rows.slice(first, first + PAGE);
  byId("table").tBodies[0].replaceChildren(...shown.map(tableRow));
  byId("found").value = rows.length
    ? `${format(first + 1)}–${format(first + shown.length)} of ${format(rows.length)}`
    : "no pattern fits";
  byId("back").disabled = first === 0;
  byId("next").disabled = first + PAGE >= rows.length;
  byId("frame").scrollTop = 0;
}

for (const id of ["query", "within", "class", "level", "mark"]) {
  byId(id).addEventListener("input", select);
}
byId("back").addEventListener("click", () => show(first - PAGE));
byId("next").addEventListener("click", () => show(first + PAGE));
document.addEventListener("click", ({ target }) => {
  const by = target.closest("th[data-sort]")?.dataset.sort;
  const pattern = target.closest("a[data-pattern]")?.dataset.pattern;
  if (by) {
    order = { by, sign: by === order.by ? -order.sign : ["frequencies", "found"].includes(by) ? -1 : 1 };
    select();
  } else if (pattern) {
    for (const id of ["class", "level", "mark"]) byId(id).value = "";
    byId("within").value = "patterns";
    byId("query").value = pattern;
    order = { by: "rank", sign: 1 };
    select();
  }
});
select();
