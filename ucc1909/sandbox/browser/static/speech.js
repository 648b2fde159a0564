// The browser's own voice and ears, where it has them. Both stay off until asked for.

import { $, toast } from "./dom.js";

const Recognition = window.SpeechRecognition ?? window.webkitSpeechRecognition;
const isOn = (id) => $(id).getAttribute("aria-pressed") === "true";
const turn = (id, on) => $(id).setAttribute("aria-pressed", on);
let language = "en-IN";
let recognition;

export function setLanguage(tag) {
  language = tag ?? language;
}

export function speak(words) {
  if (!isOn("aloud")) return;
  speechSynthesis.speak(Object.assign(new SpeechSynthesisUtterance(words), { lang: language }));
}

export function hush() {
  window.speechSynthesis?.cancel();
  recognition?.abort();
}

export function setUpSpeech(onHeard, lastWords) {
  $("aloud").hidden = !window.speechSynthesis;
  $("aloud").addEventListener("click", () => {
    hush();
    turn("aloud", !isOn("aloud"));
    speak(lastWords());
  });

  $("microphone").hidden = !Recognition;
  $("microphone").addEventListener("click", () => {
    if (isOn("microphone")) return recognition.stop();
    hush();
    recognition = Object.assign(new Recognition(), {
      lang: language,
      onresult: (event) => onHeard(event.results[0][0].transcript),
      onerror: ({ error }) => error === "aborted" || toast(`The browser could not listen (${error}). Type instead.`),
      onend: () => turn("microphone", false),
    });
    turn("microphone", true);
    recognition.start();
  });
}
