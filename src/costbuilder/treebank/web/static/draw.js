// A sentence as a picture: a tree for brackets, and arcs for bunsetsu.
// `marks` has the matched nodes and their names. `on` has what each click does.

import { classes, pressable, svg } from "./dom.js";

const SIZES = { word: 16, label: 12, small: 11 };
const ruler = document.createElement("canvas").getContext("2d");

function widthOf(text, kind) {
  ruler.font = `600 ${SIZES[kind]}px ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width;
}

const picture = (width, height, parts) =>
  svg("svg", { width, height, viewBox: `0 0 ${width} ${height}`, lang: "ja" }, parts);

function nodeText(sentence, node, x, y, kind, marks, on) {
  const label = sentence.labels[node];
  const name = marks.names.get(node);
  const style = classes({
    [kind]: true,
    matched: marks.matched.has(node),
    silent: kind === "word" && !sentence.pieces[node],
    chosen: marks.chosen === node,
  });
  return svg("text", { x, y, class: style, "font-size": SIZES[kind], ...pressable(`label ${label}`, () => on.label(node)) },
    label || "·", name && svg("tspan", { class: "name", "font-size": SIZES.small }, `=${name}`));
}

const nodeWidth = (sentence, node, kind, marks) =>
  widthOf(sentence.labels[node], kind) + (marks.names.has(node) ? widthOf(`=${marks.names.get(node)}`, "small") : 0);

// The nodes on the way from each matched node up to the nearest matched node above it.
function matchedBranches({ parents }, matched) {
  const branches = new Set();
  for (const node of matched) {
    const path = [node];
    while (parents[path.at(-1)] >= 0 && !matched.has(parents[path.at(-1)])) path.push(parents[path.at(-1)]);
    if (parents[path.at(-1)] >= 0) path.forEach((step) => branches.add(step));
  }
  return branches;
}

export function drawTree(sentence, marks, on) {
  const LEVEL = 33, GAP = 12, TOP = 18;
  const { parents, lasts, labels } = sentence;
  // An unlabelled root, and the ID under it, are shown only where they matter.
  const idWord = labels.findIndex((label, node) => label === sentence.name && parents[parents[node]] === 0);
  const hidden = (node) => idWord > 0 && [idWord - 1, idWord].includes(node)
    && !marks.matched.has(idWord) && !marks.matched.has(idWord - 1);
  const nodes = [...labels.keys()].filter((node) => !hidden(node));
  const children = labels.map(() => []);
  for (const node of nodes.slice(1)) children[parents[node]].push(node);
  if (!labels[0] && children[0].length === 1 && !marks.matched.has(0)) nodes.shift();

  const kindOf = (node) => (lasts[node] === node ? "word" : "label");
  const widths = [], inner = [], lefts = [], depths = [], xs = [];
  for (const node of nodes.toReversed()) {
    inner[node] = children[node].reduce((sum, child) => sum + widths[child], 0);
    widths[node] = Math.max(inner[node], nodeWidth(sentence, node, kindOf(node), marks) + GAP);
  }
  lefts[nodes[0]] = depths[nodes[0]] = 0;
  for (const node of nodes) {
    let left = lefts[node] + (widths[node] - inner[node]) / 2;
    for (const child of children[node]) {
      [lefts[child], depths[child]] = [left, depths[node] + 1];
      left += widths[child];
    }
  }
  for (const node of nodes.toReversed()) {
    const own = children[node];
    xs[node] = own.length ? (xs[own[0]] + xs[own.at(-1)]) / 2 : lefts[node] + widths[node] / 2;
  }
  const deepest = depths.reduce((a, b) => Math.max(a, b));
  const yOf = (node) => TOP + LEVEL * (kindOf(node) === "word" ? deepest : depths[node]);
  const red = matchedBranches(sentence, marks.matched);
  // Square branches stay apart in the flat, wide trees of Japanese. Red ones go on top.
  const lines = nodes.slice(1).sort((a, b) => red.has(a) - red.has(b)).map((node) => svg("path", {
    d: `M${xs[parents[node]]} ${yOf(parents[node]) + 5}v7H${xs[node]}V${yOf(node) - SIZES[kindOf(node)] - 1}`,
    class: classes({ matched: red.has(node), stem: kindOf(node) === "word" }),
  }));
  const texts = nodes.map((node) => nodeText(sentence, node, xs[node], yOf(node), kindOf(node), marks, on));

  // Arcs between words, under them, for the dependencies that the query asked about.
  const floor = TOP + LEVEL * deepest + 8;
  const arcs = marks.arcs.map(([from, to]) => {
    const [a, b] = [xs[sentence.units[from] - 1], xs[sentence.units[to] - 1]];
    return arrow(a, b, floor, 22, true);
  });
  return picture(widths[nodes[0]], floor + (arcs.length ? 30 : 4), [...lines, ...texts, ...arcs]);
}

// From x1 to x2 on the line y, bulging by `rise`: upwards if that is negative.
function arrow(x1, x2, y, rise, matched) {
  const way = Math.sign(rise), turn = Math.sign(x2 - x1) * Math.min(10, Math.abs(x2 - x1) / 2);
  const top = y + rise, bend = top - way * 10;
  return svg("g", { class: classes({ arc: true, matched }) },
    svg("path", { d: `M${x1} ${y}V${bend}Q${x1} ${top} ${x1 + turn} ${top}H${x2 - turn}Q${x2} ${top} ${x2} ${bend}V${y + way * 5}` }),
    svg("polygon", { points: `${x2},${y} ${x2 - 3.5},${y + way * 7} ${x2 + 3.5},${y + way * 7}` }));
}

// Each arc stands one level above the highest of those that it spans.
function levelsOf(bunsetsu) {
  const arcs = bunsetsu.flatMap(({ head }, at) => (head === null || head < 0 ? [] : [[at, Math.min(at, head), Math.max(at, head)]]));
  const levels = new Map(), skyline = bunsetsu.map(() => 0);
  for (const [at, left, right] of arcs.sort((a, b) => a[2] - a[1] - (b[2] - b[1]))) {
    levels.set(at, 1 + Math.max(0, ...skyline.slice(left, right)));
    skyline.fill(levels.get(at), left, right);
  }
  return levels;
}

export function drawArcs(sentence, marks, on) {
  const STEP = 15, PAD = 7, GAP = 18, WORD_GAP = 10, HEIGHT = 68;
  const { parents, lasts, bunsetsu } = sentence;
  const tops = [...parents.keys()].filter((node) => parents[node] === 0);
  const levels = levelsOf(bunsetsu);
  const y = 22 + STEP * Math.max(0, ...levels.values());
  const parts = [], centres = [];
  let x = 2;
  tops.forEach((top, at) => {
    const words = [];
    for (let node = top + 1; node <= lasts[top]; node++) {
      if (lasts[node] !== node) continue;
      const tag = parents[node] === top ? null : parents[node];
      const width = Math.max(nodeWidth(sentence, node, "word", marks), tag ? nodeWidth(sentence, tag, "small", marks) : 0);
      words.push({ node, tag, width });
    }
    const inner = words.reduce((sum, word) => sum + word.width + WORD_GAP, -WORD_GAP);
    const width = Math.max(inner, nodeWidth(sentence, top, "label", marks), 30) + 2 * PAD;
    const text = sentence.pieces.slice(top, lasts[top] + 1).join("");
    const style = classes({ bunsetsu: true, matched: marks.matched.has(top), chosen: marks.dependent === at });
    parts.push(svg("rect", { x, y, width, height: HEIGHT - 22, rx: 7, class: style, ...pressable(`bunsetsu ${text}`, () => on.bunsetsu(at)) }));
    let left = x + (width - inner) / 2;
    for (const { node, tag, width: own } of words) {
      for (const [shown, kind, down] of [[node, "word", 21], [tag, "small", 38]]) {
        if (shown === null) continue;
        const drawn = nodeText(sentence, shown, left + own / 2, y + down, kind, marks, on);
        // A click anywhere in the box picks the bunsetsu, whose panel then offers its words.
        for (const name of ["role", "tabindex", "aria-label"]) drawn.removeAttribute(name);
        parts.push(drawn);
      }
      left += own + WORD_GAP;
    }
    parts.push(nodeText(sentence, top, x + width / 2, y + HEIGHT - 6, "label", marks, on));
    centres.push(x + width / 2);
    x += width + GAP;
  });

  const red = new Set(marks.arcs.map(([from]) => tops.indexOf(sentence.units[from] - 1)));
  const byRedness = [...bunsetsu.entries()].sort(([a], [b]) => red.has(a) - red.has(b));
  for (const [at, { head }] of byRedness) {
    if (head === -1) parts.push(svg("text", { x: centres[at] + 16, y: y - 5, class: "small", "font-size": SIZES.small }, "root"));
    if (!levels.has(at)) continue;
    const side = 6 * Math.sign(head - at);
    parts.push(arrow(centres[at] + side, centres[head] - side, y - 1, -STEP * levels.get(at) - 4, red.has(at)));
  }
  return picture(Math.max(x, 1), y + HEIGHT + 2, parts);
}
