// One sentence, with the means to correct it.

import { ask, html } from "./dom.js";
import { drawArcs, drawTree } from "./draw.js";

const unmarked = () => ({ matched: new Set(), names: new Map(), arcs: [] });

export function card(hit) {
  let { sentence } = hit;
  let marks = hit.matched
    ? { matched: new Set(hit.matched), names: new Map(hit.named.map(([name, node]) => [node, name])), arcs: hit.arcs }
    : unmarked();
  const canvas = html("div", { class: "canvas" });
  const [heading, text, panel, log] = ["heading", "text", "panel", "log"].map((name) => html("div", { class: name }));
  const problem = html("div", { class: "problem", role: "alert" });
  const onkeydown = (event) => event.key === "Escape" && !event.isComposing && choose({});
  const element = html("article", { class: "card", "data-sentence": sentence.id, onkeydown, oncorrected },
    heading, text, canvas, panel, problem, log);
  text.lang = "ja";

  const tops = () => [...sentence.parents.keys()].filter((node) => sentence.parents[node] === 0);
  const textOf = (node) => sentence.pieces.slice(node, sentence.lasts[node] + 1).join("");
  const button = (label, onclick, more = {}) => html("button", { type: "button", onclick, ...more }, label);

  async function change(action, fields = {}) {
    try {
      const detail = await ask("edit", { sentence: sentence.id, revision: sentence.revision, action, ...fields });
      // A sentence has a card for each of its hits.
      for (const same of document.querySelectorAll(`[data-sentence="${sentence.id}"]`)) {
        same.dispatchEvent(new CustomEvent("corrected", { detail }));
      }
    } catch (error) {
      problem.textContent = error.message;
    }
  }

  function oncorrected({ detail }) {
    sentence = detail;
    marks = unmarked(); // it may match no longer
    choose({});
  }

  function choose({ chosen, dependent }) {
    Object.assign(marks, { chosen, dependent });
    problem.textContent = "";
    draw();
    (panel.querySelector("input") ?? canvas.querySelector(".chosen"))?.focus({ preventScroll: true });
  }

  const on = {
    label: (node) => choose({ chosen: node }),
    bunsetsu(at) {
      if (marks.dependent === undefined) choose({ dependent: at });
      else if (marks.dependent === at) choose({});
      else change("head", { bunsetsu: marks.dependent, head: at });
    },
  };

  function lemmaOf(node) {
    const at = tops().findLastIndex((top) => top < node);
    return sentence.bunsetsu[at].words[(node - tops()[at]) / 2 - 1].lemma;
  }

  function labelForm(node) {
    const isLemma = sentence.bunsetsu && sentence.lasts[node] === node;
    const input = html("input", { value: isLemma ? lemmaOf(node) : sentence.labels[node], list: "labels", lang: "ja", required: true });
    const onsubmit = (event) => {
      event.preventDefault();
      change("label", { node, label: input.value.trim() });
    };
    input.addEventListener("focus", () => input.select());
    return [html("form", { onsubmit },
      html("label", {}, isLemma ? "New lemma " : "New label ", input),
      html("button", { class: "primary" }, "Save"), button("Cancel", () => choose({})))];
  }

  function bunsetsuTools(at) {
    const top = tops()[at], bunsetsu = sentence.bunsetsu[at], letters = [...textOf(top)];
    const starts = new Set(bunsetsu.words.map((word) => word.start));
    const cuts = [];
    let offset = 0;
    for (const { segment } of new Intl.Segmenter().segment(textOf(top))) {
      const here = bunsetsu.start + offset;
      const label = `split after ${letters.slice(0, offset).join("")}`;
      const more = { class: starts.has(here) ? "cut between" : "cut", "aria-label": label, title: label };
      cuts.push(offset > 0 && button("", () => change("split", { offset: here }), more), segment);
      offset += [...segment].length;
    }
    const words = bunsetsu.words.flatMap((word, number) => {
      const tag = top + 1 + 2 * number;
      return [
        button(word.lemma, () => on.label(tag + 1), { class: "chip", "aria-label": `lemma ${word.lemma}` }),
        button(sentence.labels[tag], () => on.label(tag), { class: "chip tag", "aria-label": `tag of ${word.lemma}` }),
      ];
    });
    return [
      html("p", {}, html("b", {}, "Head"), "Click the bunsetsu that it depends on, or",
        button("Make it the root", () => change("head", { bunsetsu: at, head: -1 }))),
      html("p", {}, html("b", {}, "Boundary"), html("span", { class: "letters", lang: "ja" }, cuts),
        at > 0 && button("Join to previous", () => change("join", { bunsetsu: at - 1 })),
        at + 1 < sentence.bunsetsu.length && button("Join to next", () => change("join", { bunsetsu: at }))),
      html("p", {}, html("b", {}, "Labels"), html("span", { lang: "ja" }, words), button("Cancel", () => choose({}))),
    ];
  }

  function draw() {
    const corrected = sentence.history.some((edit) => !edit.undone);
    heading.replaceChildren(html("a", { href: `?first=${sentence.id}` }, `#${sentence.id}`),
      html("span", {}, [sentence.place, sentence.name].filter(Boolean).join(" · ")));
    for (const difference of hit.differences ?? []) heading.append(html("code", { class: "badge" }, difference));
    if (corrected) heading.append(html("span", { class: "badge done" }, "corrected"), button("Undo", () => change("undo")));

    const [first, stop] = marks.matched.size ? [hit.node, sentence.lasts[hit.node] + 1] : [0, 0];
    const [left, middle, right] = [[0, first], [first, stop], [stop]].map((span) => sentence.pieces.slice(...span).join(""));
    text.replaceChildren(left, middle && html("mark", {}, middle), right);

    const { scrollLeft } = canvas;
    canvas.replaceChildren((sentence.bunsetsu ? drawArcs : drawTree)(sentence, marks, on));
    canvas.scrollLeft = scrollLeft;
    const { chosen, dependent } = marks;
    panel.replaceChildren(...(chosen !== undefined ? labelForm(chosen) : dependent !== undefined ? bunsetsuTools(dependent) : []));
    log.replaceChildren(...sentence.history.map((edit) => html("div", {},
      html("time", { datetime: edit.time }, new Date(edit.time).toLocaleString()),
      html(edit.undone ? "s" : "span", { lang: "ja" }, edit.description), edit.undone && " (undone)")));
  }

  draw();
  // A wide tree opens at its match.
  requestAnimationFrame(() => {
    const match = canvas.querySelector("text.matched");
    if (match) canvas.scrollLeft = match.getAttribute("x") - canvas.clientWidth / 2;
  });
  return element;
}
