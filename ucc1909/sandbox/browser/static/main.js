// The samples and the controls, and drawing the whole page from the server's view.

import { drawChart } from "./chart.js";
import { $, button, dayAndTime, html, onSubmit, redraw, setText, spaced, toast } from "./dom.js";
import { drawHandset, open, openScreen, setUpHandset } from "./handset.js";
import { act, connect, fetchTranscript, watch } from "./line.js";
import { drawComplaint, drawDeadline, drawUnderstood } from "./panels.js";

const OUTCOMES = {
  "Resolved: sender barred": { status: "resolved", action_taken: "Sender's outgoing service barred", cdr_matched: true },
  "Resolved: sender warned": { status: "resolved", action_taken: "Sender warned", cdr_matched: true },
  "Closed: no call record": { status: "closed", action_taken: "No matching call record", cdr_matched: false },
  "Still looking into it": { status: "open", remarks: "Checking call records" },
};
const MOST_OTHERS = 4;

let shown;

function draw(view) {
  const before = shown;
  shown = view;
  drawHandset(view);
  drawPanels();
  drawControls(view, before?.number !== view.number);
  drawSurroundings(view);
  // Let go of an older complaint when a new one is filed.
  if (before && view.complaints[0]?.urn !== before.complaints[0]?.urn) watch({ urn: "" });
}

function drawPanels() {
  if (!shown) return;
  const screen = openScreen();
  const dialog = shown.dialogs[screen];
  drawUnderstood(dialog, shown.complaint);
  drawDeadline(dialog.draft ?? shown.complaint, shown.now, shown.acknowledge_within);
  drawChart(screen, shown.charts[screen], dialog);
  drawComplaint(shown);
}

function drawControls(view, isNewPhone) {
  if (isNewPhone) $("subscriber").value = view.number;
  redraw($("subscribers"), view.others, (all) => all.map((value) => html("option", { value })));
  redraw($("others"), view.others.slice(0, MOST_OTHERS), (all) =>
    all.map((number) => button({ class: "button" }, () => switchTo(number), spaced(number))),
  );
  setText($("now"), `${dayAndTime(view.now)} IST`);
  $("ahead").hidden = view.ahead < 30;
  setText($("ahead"), `${span(view.ahead)} ahead of the real time`);
  $("ledger-down").checked = view.ledger_is_down;
}

function span(seconds) {
  const minutes = Math.round(seconds / 60);
  const parts = { d: Math.floor(minutes / 1440), h: Math.floor(minutes / 60) % 24, min: minutes % 60 };
  return Object.entries(parts).flatMap(([unit, count]) => (count ? [`${count} ${unit}`] : [])).join(" ");
}

function drawSurroundings({ samples, gateway }) {
  redraw($("samples"), samples, () => samples.map((sample) => html("li", {}, sampleButton(sample))));
  redraw($("links"), gateway.links, (links) =>
    Object.entries(links).map(([name, href]) => html("a", { href, target: "_blank" }, name)),
  );
  setText($("gateway-url"), gateway.url);
  setText($("api-token"), gateway.api_token);
  setText($("rules"), gateway.rules);
}

function sampleButton({ sender, spam, shows, text }) {
  const forward = () => {
    open("sms");
    $("handset").scrollIntoView({ block: "nearest" });
    act("text", { text });
  };
  const parts = [html("strong", {}, sender), html("small", {}, shows), html("span", {}, spam)];
  return button({ class: "sample" }, forward, ...parts);
}

async function switchTo(number) {
  if (!(await watch({ number, urn: "" }))) return;
  $("subscriber").focus();
  toast(`You are now ${spaced(shown.number)}.`);
}

async function saveTranscript() {
  const transcript = await fetchTranscript();
  if (!transcript) return;
  const link = html("a", { href: URL.createObjectURL(transcript), download: "sandbox.dialog" });
  link.click();
  URL.revokeObjectURL(link.href);
  toast("Saved. Run it with: ucc1909 replay sandbox.dialog");
}

setUpHandset();
$("handset").addEventListener("screenchange", drawPanels);
$("which").addEventListener("change", () => watch({ urn: $("which").value }));
$("outcome").append(...Object.keys(OUTCOMES).map((name) => html("option", {}, name)));
onSubmit($("operator-form"), () => act("answer", { urn: shown.complaint.urn, ...OUTCOMES[$("outcome").value] }));
onSubmit($("subscriber-form"), () => switchTo($("subscriber").value));
for (const wait of $("waits").children) {
  wait.addEventListener("click", () => act("wait", { minutes: Number(wait.dataset.minutes) }));
}
$("ledger-down").addEventListener("change", () => act("ledger", { down: $("ledger-down").checked }));
$("save").addEventListener("click", saveTranscript);
connect(draw);
