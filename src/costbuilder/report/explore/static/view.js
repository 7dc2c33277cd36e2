// A view is all that the explorer shows. It is kept in the URL, and nowhere else.

export const OPTIONS = ["pattern", "word", "head", "text"];
// `list` is what the second pane counts, and `tab` what the third shows.
const SETTINGS = ["list", "tab", "by", "against", "sort"];
const PAGES = ["patterns_page", "words_page", "page"];

export function currentView() {
  const given = new URLSearchParams(location.search);
  const view = { where: given.getAll("where").filter(Boolean) };
  for (const name of [...OPTIONS, ...SETTINGS]) view[name] = given.get(name) ?? "";
  for (const name of PAGES) view[name] = Math.max(1, parseInt(given.get(name)) || 1);
  return view;
}

export function urlOf(view) {
  const given = new URLSearchParams();
  for (const name of OPTIONS) if (view[name]) given.set(name, view[name]);
  for (const condition of new Set(view.where)) given.append("where", condition);
  for (const name of SETTINGS) if (view[name]) given.set(name, view[name]);
  for (const name of PAGES) if (view[name] > 1) given.set(name, view[name]);
  return `?${given}`;
}

// A pane goes back to its first page when its rows change.
export function changed(view, changes) {
  const next = { ...view, page: 1, ...changes };
  for (const [page, query] of [["patterns_page", patternsQuery], ["words_page", wordsQuery]]) {
    if (JSON.stringify(query(next)) !== JSON.stringify(query(view))) next[page] = 1;
  }
  return "patterns_page" in changes || "words_page" in changes ? { ...next, page: view.page } : next;
}

export function go(view) {
  const url = urlOf(view);
  if (url !== (location.search || "?")) history.pushState(null, "", url);
  dispatchEvent(new Event("popstate"));
}

export function selection({ pattern, word, head, text, where }) {
  return { pattern, word, head, text, where };
}

// A list leaves out the option that it chooses, so that the other choices stay in it.
export function countsQuery(view, by) {
  const isOpen = by === "pattern" && /[*?＊？]/.test(view.pattern);
  return { ...selection(view), ...(OPTIONS.includes(by) && !isOpen && { [by]: "" }), by };
}

export const patternsQuery = (view) => countsQuery(view, "pattern");
export const wordsQuery = (view) => countsQuery(view, view.list === "head" ? "head" : "word");

// The conditions, with one value in place of any that the field had.
export function withValue(where, field, value) {
  return [...where.filter((one) => !one.startsWith(`${field}=`)), `${field}=${value}`];
}
