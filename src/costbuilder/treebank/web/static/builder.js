// The query as a tree of boxes. Each box's relation is how the box above it stands to it.

import { html } from "./dom.js";

export const RELATIONS = [
  ["<", "has child"],
  ["<,", "has first child"],
  ["<-", "has last child"],
  ["<:", "has only child"],
  ["<*1", "has below, skipping up to 1"],
  ["<*2", "has below, skipping up to 2"],
  ["<*3", "has below, skipping up to 3"],
  ["<<", "has anywhere below"],
  [">", "is child of"],
  [">>", "is anywhere below"],
  ["$", "has sister"],
  ["$.", "has next sister"],
  ["$..", "has later sister"],
  ["$,", "has previous sister"],
  ["$,,", "has earlier sister"],
  [".", "is just before"],
  ["..", "is before"],
  [",", "is just after"],
  [",,", "is after"],
  ["->", "depends on"],
  ["-<", "has dependent"],
  ["->>", "depends, at any remove, on"],
];
const MARKS = [["", "must"], ["!", "must not"], ["?", "may"]];

export const emptyBox = () => ({ label: "", name: "", relation: "<", mark: "", children: [] });

const isBelow = (box) => !box.mark && box.relation.startsWith("<");
const namesIn = (box) => [box.name, ...box.children.flatMap(namesIn)];

// A box takes query syntax, but the menu offers labels as they are in the bank, such as NP;*SBJ*.
function quoted(label) {
  const offered = [...document.getElementById("labels").options].some(({ value }) => value === label);
  return offered && /[\s()/|@!#%&=?[\]><~.,$:{};"]/.test(label) ? `"${label.replace(/["\\]/g, "\\$&")}"` : label;
}

export function queryOf(root) {
  const taken = new Set(namesIn(root));
  const freshName = () => {
    let number = 1;
    while (taken.has(`n${number}`)) number++;
    taken.add(`n${number}`);
    return `n${number}`;
  };
  const nested = (parts) => (parts.length > 1 ? `(${parts.join(" ")})` : parts[0]);

  function partsOf(box, name = box.name) {
    const label = quoted(box.label.trim());
    const parts = [(["", "*"].includes(label) ? "__" : label) + (name ? `=${name}` : "")];
    let row = box.ordered ? box.children.filter(isBelow) : [];
    let children = box.children;
    if (row.length > 1 && row.slice(1).every((child) => child.relation === "<") && row[0].relation === "<") {
      const chain = row.map((child) => partsOf(child))
        .reduceRight((later, earlier) => [...earlier, `$.. ${nested(later)}`]);
      parts.push(`< ${nested(chain)}`);
      children = children.filter((child) => !row.includes(child));
      row = [];
    }
    // Children at different depths are no sisters, so each is put after the one before by name.
    let previous = "";
    for (const child of children) {
      const own = child.name || (row.slice(0, -1).includes(child) ? freshName() : "");
      const inner = partsOf(child, own);
      if (row.includes(child)) {
        if (previous) inner.push(`,, =${previous}`);
        previous = own;
      }
      parts.push(`${child.mark}${child.relation} ${nested(inner)}`);
    }
    return parts;
  }
  return partsOf(root).join(" ");
}

export function drawBuilder(container, root, changed, submit) {
  if (!root) {
    container.replaceChildren(html("p", { class: "hint" }, "Boxes cannot show |, [ ] or :. Edit this query as text."));
    return;
  }
  const redraw = (focused) => {
    const inputs = new Map();
    container.replaceChildren(html("ul", {}, item(root, null, inputs)));
    inputs.get(focused)?.focus();
  };
  const restructure = (focused) => {
    redraw(focused);
    changed();
  };

  function choice(box, key, label, options) {
    const known = options.some(([value]) => value === box[key]);
    const all = known ? options : [...options, [box[key], box[key]]];
    const onchange = (event) => {
      box[key] = event.target.value;
      restructure(box);
    };
    return html("select", { "aria-label": label, class: key, onchange },
      all.map(([value, text]) => html("option", { value, selected: value === box[key] }, text)));
  }

  function field(box, key, attributes) {
    return html("input", {
      value: box[key] === "__" ? "" : box[key],
      class: key,
      lang: "ja",
      spellcheck: "false",
      oninput(event) {
        box[key] = event.target.value;
        changed();
      },
      onkeydown: (event) => event.key === "Enter" && !event.isComposing && submit(),
      ...attributes,
    });
  }

  function item(box, parent, inputs) {
    const label = field(box, "label", { "aria-label": "Label", placeholder: "* (any)", list: "labels" });
    inputs.set(box, label);
    const add = () => {
      box.children.push(emptyBox());
      restructure(box.children.at(-1));
    };
    const remove = () => {
      parent.children.splice(parent.children.indexOf(box), 1);
      restructure(parent);
    };
    const order = (event) => {
      box.ordered = event.target.checked;
      changed();
    };
    return html("li", {},
      html("div", { class: box.mark === "!" ? "box negated" : "box" },
        parent && html("div", {},
          choice(box, "relation", "Relation", RELATIONS), choice(box, "mark", "Needed", MARKS)),
        html("div", {},
          label,
          field(box, "name", { "aria-label": "Name", placeholder: "name" }),
          html("button", { "aria-label": "Add a node", title: "Add a related node", onclick: add }, "+"),
          parent && html("button", { "aria-label": "Remove", title: "Remove", onclick: remove }, "×")),
        box.children.filter(isBelow).length > 1 && html("label", {},
          html("input", { type: "checkbox", checked: Boolean(box.ordered), onchange: order }),
          " children in this order")),
      box.children.length > 0 && html("ul", {}, box.children.map((child) => item(child, box, inputs))));
  }
  redraw();
}
