// Small parts of the page. Strings become text nodes, so no text of the corpus is read as markup.
import { urlOf } from "./view.js";

export const byId = (id) => document.getElementById(id);

export function element(tag, attributes, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

export function shape(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function filled(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") made.addEventListener(name, value);
    else if (value !== false && value !== undefined) made.setAttribute(name, value);
  }
  made.append(...children.flat().filter((child) => child || child === 0));
  return made;
}

export const ja = (...text) => element("span", { lang: "ja" }, ...text);

export function link(view, attributes, ...children) {
  return element("a", { href: urlOf(view), "data-view": "", ...attributes }, ...children);
}

export function format(number, digits = 0) {
  const options = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return number === null ? "–" : number.toLocaleString("en", options).replace("-", "−");
}

// Links of which one is current. A choice is its label, its view, and whether it is.
export function choices(kind, all) {
  const one = ([label, view, current]) => link(view, { "aria-current": current && "true" }, label);
  return element("span", { class: kind }, all.map(one));
}

// An option is its value and its label.
export function menu(label, options, chosen, choose) {
  const option = ([value, text]) => element("option", { value, selected: value === chosen }, text);
  const change = ({ target }) => choose(target.value);
  return element("select", { "aria-label": label, change }, options.map(option));
}
