// The rows of a query, as a table of counts or a concordance.
import { element, format, ja, link } from "./elements.js";
import { changed, withValue } from "./view.js";

// Each column's heading, its decimals, and what it means.
const COLUMNS = {
  frequency: ["hits", 0, "bunsetsu that the parser found"],
  size: ["bunsetsu", 0, "all the bunsetsu of these documents"],
  per_million: ["per million", 1, "hits per million bunsetsu of the documents in question"],
  against_frequency: ["other hits", 0, "hits in the other part"],
  log_ratio: ["log ratio", 2, "1 is twice as common as in the other part, and −1 half"],
  log_likelihood: ["log-likelihood", 1, "the evidence for a difference"],
  log_dice: ["logDice", 2, "how strongly the two go together, up to 14"],
};

// `open` gives the view of a value's hits, and `openOther` that of its hits in the other part.
export function countsTable(rows, { by, columns, open, openOther, chosen }) {
  const shown = columns.filter((name) => name in rows[0]);
  const ranked = ["log_likelihood", "log_dice", "per_million"].find((name) => name in rows[0]);
  const most = Math.max(...rows.map((row) => row[ranked] ?? 0));
  const heading = (name) => element("th", { title: COLUMNS[name][2] }, COLUMNS[name][0]);

  function tableRow(row) {
    const linked = (view, ...content) => (view ? link(view, {}, ...content) : content);
    const views = {
      frequency: row.frequency && open(row.value),
      against_frequency: row.against_frequency && openOther?.(row.value),
    };
    const cell = (name) => element("td", {}, linked(views[name], format(row[name], COLUMNS[name][1])));
    const label = row.value ? ja(row.value) : element("i", {}, by === "head" ? "no head" : "none");
    const name = element("th", { scope: "row" }, linked(views.frequency || views.against_frequency, label));
    name.style.setProperty("--share", Math.max(0, row[ranked] / most) || 0);
    const attributes = { "aria-current": row.value === chosen && chosen !== "" && "true" };
    return element("tr", { class: row.log_ratio < 0 && "x-less", ...attributes }, name, shown.map(cell));
  }

  return element(
    "table",
    { class: "x-counts" },
    element("thead", {}, element("tr", {}, element("th", {}, by), shown.map(heading))),
    element("tbody", {}, rows.map(tableRow)),
  );
}

// Each line opens to its whole sentence and its source. `label` is the field shown beside it.
export function concordance(rows, view, label) {
  function line(hit) {
    const source = new Map(hit.source);
    const place = source.get(label) ?? source.get("file").split(/[/\\]/).pop();
    const summary = element(
      "summary",
      { lang: "ja" },
      element("span", { class: "x-left" }, element("span", {}, hit.left)),
      element("span", { class: "x-right" }, element("mark", {}, hit.text), hit.right),
      element("span", { class: "x-place" }, place),
    );
    const alone = (name) => link(changed(view, { pattern: "", word: "", head: "", text: "", [name]: hit[name] }), {}, hit[name]);
    const only = ([name, value]) =>
      name === "line" ? value : link(changed(view, { where: withValue(view.where, name, value) }), {}, value);
    const facts = [
      ...["pattern", "word", "head"].filter((name) => hit[name]).map((name) => [name, alone(name)]),
      ...hit.source.map((field) => [field[0], only(field)]),
    ];
    const fact = ([name, value]) => element("div", {}, element("dt", {}, name), element("dd", { lang: "ja" }, value));
    const sentence = element("p", { lang: "ja" }, hit.left, element("mark", {}, hit.text), hit.right);
    return element("details", {}, summary, sentence, element("dl", {}, facts.map(fact)));
  }
  return element("div", { class: "x-hits" }, rows.map(line));
}
