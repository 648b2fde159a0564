// The phone: the SMS thread, the call screen and the keypad.

import { $, button, clockTime, html, onSubmit, redraw, setText, spaced, toast } from "./dom.js";
import { act } from "./line.js";
import { hush, setLanguage, setUpSpeech, speak } from "./speech.js";

const KEYS = "123456789*0#";
const LETTERS = { 2: "ABC", 3: "DEF", 4: "GHI", 5: "JKL", 6: "MNO", 7: "PQRS", 8: "TUV", 9: "WXYZ" };
const KEY_NAMES = { "*": "star", "#": "hash" };
const SUGGESTIONS = {
  idle: ["STATUS", "HELP", "DND", "HINDI"],
  ask_sender: ["9000000003", "HELP", "EXIT"],
  ask_date: ["TODAY", "YESTERDAY", "BACK", "EXIT"],
  ask_description: ["Loan", "Property", "BACK", "EXIT"],
  ask_rtn: ["NONE", "BACK", "EXIT"],
  confirm: ["1", "2", "EXIT"],
  confirm_preference: ["1", "2", "EXIT"],
};
const CALL_STATUSES = {
  none: "Toll free",
  listening: "Listening",
  transferring: "Ringing an agent",
  elsewhere: "On a call from another phone",
};

let shown;
let unread = 0;

export const openScreen = () => ($("call-screen").hidden ? "sms" : "call");

export function open(screen) {
  for (const each of ["sms", "call"]) {
    $(`${each}-screen`).hidden = each !== screen;
    $(`${each}-tab`).setAttribute("aria-selected", each === screen);
  }
  $("handset").classList.toggle("calling", screen === "call");
  countUnread(0);
  $("handset").dispatchEvent(new Event("screenchange"));
}

export function drawHandset(view) {
  const isSamePhone = shown?.number === view.number;
  shown = view;
  setText($("phone-time"), clockTime(view.now));
  setText($("phone-number"), spaced(view.number));
  setLanguage(view.call.gather?.language);

  const texts = drawBubbles($("thread"), view.thread);
  const captions = drawBubbles($("captions"), view.call.captions);
  if (isSamePhone) {
    countUnread(texts.length);
    if (texts.length && openScreen() === "call") toast("A text from 1909 is waiting in Messages.");
    for (const { text } of captions) speak(text);
  } else {
    open(view.call.status === "none" ? "sms" : "call");
  }

  const hadFocus = $("suggestions").contains(document.activeElement);
  const suggest = (text) => button({}, () => act("text", { text }), text);
  const changed = redraw($("suggestions"), SUGGESTIONS[view.dialogs.sms.state] ?? ["EXIT"], (all) => all.map(suggest));
  if (changed && hadFocus) $("suggestions").firstChild.focus();
  drawCall(view.call);
}

// Adds only what is new, so that a screen reader announces only that. Returns what 1909 has newly said.
function drawBubbles(log, bubbles) {
  const ids = new Set(bubbles.map(({ id }) => id));
  for (const old of [...log.children]) if (!ids.delete(old.dataset.id)) old.remove();
  const added = bubbles.filter(({ id }) => ids.has(id));
  for (const { id, kind, text, at, prompts } of added) {
    const note = [log === $("thread") && clockTime(at), prompts.join(", ")].filter(Boolean).join(" · ");
    const footer = note && html("small", { "aria-hidden": true }, note);
    log.append(html("div", { class: `bubble ${kind}`, "data-id": id }, html("p", { dir: "auto" }, text), footer));
  }
  if (added.length) showLatest(log);
  return added.filter(({ kind }) => kind === "received");
}

const showLatest = (log) => (log.scrollTop = log.scrollHeight);

function countUnread(more) {
  unread = openScreen() === "sms" ? 0 : unread + more;
  $("unread").hidden = !unread;
  setText($("unread"), String(unread));
}

function drawCall({ status, keys, gather }) {
  const isListening = status === "listening";
  const isOwn = isListening || status === "transferring";
  const focused = document.activeElement;
  setText($("call-status"), CALL_STATUSES[status]);
  setText($("keys"), keys);
  setText($("pause"), keys ? "Send keys" : "Stay silent");
  $("keys").dataset.hint = isListening ? keyHint(gather) : "";
  $("answering").disabled = $("pause").disabled = !isListening;
  $("transfer").hidden = status !== "transferring";
  $("dial").disabled = status === "elsewhere";
  $("dial").classList.toggle("live", isOwn);
  $("dial").setAttribute("aria-label", isOwn ? "Hang up" : "Call 1909");
  if (focused.matches("#call-screen :disabled, #transfer[hidden] *")) $("dial").focus();
}

function keyHint({ numDigits, finishOnKey }) {
  if (numDigits) return numDigits === "1" ? "Speak, or press one key" : `Speak, or press ${numDigits} keys`;
  return `Speak, or press keys and then ${finishOnKey}`;
}

function answer(action, body) {
  hush();
  return act(action, body);
}

// What was typed is put back if it is refused.
async function submit(field, send) {
  const text = field.value;
  field.value = "";
  if (!(await send({ text }))) field.value ||= text;
}

export function setUpHandset() {
  for (const log of [$("thread"), $("captions")]) new ResizeObserver(() => showLatest(log)).observe(log);
  for (const [screen, other] of [["sms", "call"], ["call", "sms"]]) {
    $(`${screen}-tab`).addEventListener("click", () => open(screen));
    $(`${screen}-tab`).addEventListener("keydown", ({ key }) => {
      if (key !== "ArrowLeft" && key !== "ArrowRight") return;
      open(other);
      $(`${other}-tab`).focus();
    });
  }

  onSubmit($("text-form"), () => submit($("text"), (body) => act("text", body)));
  $("text").addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    $("text-form").requestSubmit();
  });

  for (const key of KEYS) {
    const press = () => answer("press", { key });
    $("keypad").append(button({ "aria-label": KEY_NAMES[key] ?? key }, press, key, html("small", {}, LETTERS[key])));
  }
  $("handset").addEventListener("keydown", ({ key, target, ctrlKey, metaKey }) => {
    const isDialling = openScreen() === "call" && target !== $("speech") && !ctrlKey && !metaKey;
    if (isDialling && KEYS.includes(key) && shown.call.status === "listening") answer("press", { key });
  });
  onSubmit($("say-form"), () => submit($("speech"), (body) => answer("say", body)));
  $("pause").addEventListener("click", () => answer("pause"));
  $("dial").addEventListener("click", () => answer(shown.call.status === "none" ? "call" : "hang-up"));
  for (const choice of $("transfer").children) {
    choice.addEventListener("click", () => answer("transfer", { answered: choice.dataset.answered === "true" }));
  }
  const lastWords = () => shown.call.captions.findLast(({ kind }) => kind === "received")?.text ?? "";
  setUpSpeech((text) => act("say", { text }), lastWords);
}
