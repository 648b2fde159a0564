// A dialog's chart. The server lays it out from the chart's class; this draws it and lights the current state.

import { $, redraw, setText, svg } from "./dom.js";

const LETTER = 6.7;
const PADDING = 18;
const GAP = 30;
const ROW = 26;
const HEIGHT = 21;
const MARGIN = 8;
const NAMES = { sms: "SMS", call: "Call" };

export function drawChart(screen, nodes, { state, steps }) {
  const holder = $("chart");
  setText($("chart-note"), `${NAMES[screen]} dialog · green: just passed · dashed: within reach`);
  if (!redraw(holder, [screen, state, steps], () => [picture(nodes, state, steps)])) return;
  holder.setAttribute("aria-label", `The ${NAMES[screen]} dialog is in the state ${state}.`);
  const lit = holder.querySelector(".lit")?.getBoundingClientRect();
  const frame = holder.getBoundingClientRect();
  if (lit) holder.scrollLeft += lit.x + lit.width / 2 - (frame.x + frame.width / 2);
}

function picture(nodes, state, steps) {
  const widths = [];
  for (const { id, column } of nodes) widths[column] = Math.max(widths[column] ?? 0, id.length * LETTER + PADDING);
  const left = (column) => widths.slice(0, column).reduce((sum, width) => sum + width + GAP, MARGIN);
  const boxes = Object.fromEntries(
    nodes.map(({ id, column, row }) => [id, { x: left(column), y: MARGIN + HEIGHT / 2 + row * ROW, width: widths[column] }]),
  );
  const next = nodes.find(({ id }) => id === state)?.targets ?? [];
  const edge = (kind, from, to) => svg("path", { class: `edge ${kind}`, d: curve(boxes[from], boxes[to]) });
  const look = (id) => (id === state ? "lit" : steps.flat().includes(id) ? "taken" : next.includes(id) ? "next" : "");

  const width = left(widths.length) - GAP + MARGIN;
  const height = Math.max(...nodes.map(({ id }) => boxes[id].y)) + HEIGHT / 2 + MARGIN;
  const drawing = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}` },
    ...nodes.filter(({ parent }) => parent).map(({ id, parent }) => edge(parent === state ? "next" : "", parent, id)),
    ...steps.map(([from, to]) => edge("taken", from, to)),
    ...nodes.map(({ id }) => box(id, boxes[id], look(id))),
  );
  // It scrolls in a narrow card, rather than shrink past reading.
  Object.assign(drawing.style, { minWidth: `${width * 0.85}px`, maxWidth: `${width * 1.05}px` });
  return drawing;
}

function box(id, { x, y, width }, look) {
  return svg(
    "g",
    { class: `state ${look}` },
    svg("rect", { x, y: y - HEIGHT / 2, width, height: HEIGHT, rx: HEIGHT / 2 }),
    svg("text", { x: x + width / 2, y }, id),
  );
}

function curve(from, to) {
  const [a, b] = from.x <= to.x ? [from, to] : [to, from];
  const start = a.x + a.width;
  if (a.x === b.x) return `M${start} ${a.y}C${start + GAP} ${a.y} ${start + GAP} ${b.y} ${start} ${b.y}`;
  const middle = (start + b.x) / 2;
  return `M${start} ${a.y}C${middle} ${a.y} ${middle} ${b.y} ${b.x} ${b.y}`;
}
