// What the gateway did: the facts that it understood, the 15-minute clock, and the complaint with its history.

import { $, day, dayAndTime, html, redraw, setText, spaced } from "./dom.js";

const REASONS = { late: "it came too late to be a complaint", no_preference: "the subscriber has no DND preference" };
const ACTORS = { subscriber: "the subscriber", ledger: "the other operator", timer: "a timer" };

export function drawUnderstood({ state, draft }, complaint) {
  const facts = draft ?? complaint ?? {};
  setText($("understood-from"), draft ? "A draft, not yet filed" : complaint ? "As filed" : "Nothing yet");
  const date = facts.ucc_date && [day(facts.ucc_date), facts.ucc_time].filter(Boolean).join(", ");
  const rows = [
    ["Sender", facts.sender && spaced(facts.sender), "ask_sender"],
    ["Date", date, "ask_date"],
    ["Number to call", facts.rtns?.map(spaced).join(", "), "ask_rtn"],
    ["Brand", facts.brand],
    ["Category", facts.category_name],
    ["Came as", { sms: "SMS", call: "Call" }[facts.ucc_type]],
    ["Description", facts.description, "ask_description"],
  ];
  redraw($("understood"), [rows, state], () =>
    rows.map(([name, value, question]) => {
      const look = value ? "known" : question === state ? "asked" : "";
      return html(
        "div",
        { class: `${look} ${name === "Description" ? "long" : ""}` },
        html("dt", {}, name),
        html("dd", {}, value || (look ? "Asking…" : "–")),
      );
    }),
  );
}

// The regulation's clock starts when the facts are complete, which may be in a draft, and stops when its URN is sent.
export function drawDeadline(facts, now, allowed) {
  const { urn, received_at: started, acknowledged_at: stopped } = facts ?? {};
  const seconds = started ? Math.max(0, (new Date(stopped ?? now) - new Date(started)) / 1000) : 0;
  const look = !started ? "idle" : seconds > allowed ? "missed" : stopped ? "met" : "running";
  const left = Math.max(0, allowed - seconds);
  const notes = {
    idle: "Starts when a complaint's facts are complete, and stops when its URN is sent.",
    running: urn ? "Filed. The text with the URN has not gone yet." : "Running while 1909 asks for a number to call.",
    met: `Stopped. The URN was sent ${seconds < 1 ? "at once" : `after ${minutes(seconds)}`}.`,
    missed: stopped ? "The URN was sent late." : "The URN is overdue.",
  };
  $("dial-face").className = `dial-face ${look}`;
  $("arc").setAttribute("stroke-dasharray", `${left / allowed} 1`);
  setText($("time-left"), minutes(left));
  setText($("deadline-note"), notes[look]);
}

const minutes = (seconds) => `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;

export function drawComplaint({ complaint, complaints, ledger_is_down }) {
  redraw($("which"), complaints, () =>
    complaints.map(({ urn, sender }) => html("option", { value: urn }, `${urn} · ${spaced(sender)}`)),
  );
  $("which").hidden = complaints.length < 2;
  if (complaint && $("which").value !== complaint.urn) $("which").value = complaint.urn;
  $("operator-form").hidden = !complaint;
  redraw($("complaint"), [complaint, ledger_is_down], () => {
    if (!complaint) return [html("p", { class: "hint" }, "Once filed, a complaint shows here with its ledger entry.")];
    const { urn, kind, status, channel, report_reason, history } = complaint;
    const pills = [kind, status, channel].map((word) => html("span", { class: `pill ${word}` }, word));
    return [
      html("p", { class: "headline" }, html("span", { class: "urn" }, urn), ...pills),
      html("p", { class: "hint" }, report_reason && `A report, because ${REASONS[report_reason] ?? report_reason}.`),
      html("ol", { class: "history" }, ...history.map((event) => historyLine(event, ledger_is_down))),
    ];
  });
}

function historyLine(event, ledgerIsDown) {
  const { type, at, actor, detail, is_waiting } = event;
  const said = detail.why ?? detail.action_taken ?? detail.reason ?? detail.remarks;
  const by = html("span", { class: "hint" }, ` by ${ACTORS[actor] ?? actor}, ${dayAndTime(at)}`);
  return html(
    "li",
    { class: is_waiting ? "waiting" : "" },
    html("p", {}, html("strong", {}, type), by),
    said && html("p", {}, said),
    ledgerEntry(event, ledgerIsDown),
  );
}

function ledgerEntry({ ledger_ref, is_waiting, entry }, ledgerIsDown) {
  const note = (...words) => html("p", { class: "entry" }, ...words);
  if (is_waiting) {
    return note(ledgerIsDown ? "Safe in the outbox until the ledger is back." : "In the outbox; next try within a minute.");
  }
  if (!ledger_ref) return note("Not sent to the ledger.");
  const title = ["Ledger entry ", html("code", {}, ledger_ref)];
  if (!entry) return note(...title);
  const fields = Object.entries(entry).flatMap(([name, value]) => [
    html("dt", {}, name.replace("_", " ")),
    html("dd", {}, String(value)),
  ]);
  return html("details", { class: "entry" }, html("summary", {}, ...title), html("dl", {}, ...fields));
}
