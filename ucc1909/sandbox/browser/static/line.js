// Requests to the sandbox. They go one at a time, so keys arrive in order and no old view replaces a newer one.

import { $, toast } from "./dom.js";

const POLL_MS = 700;

// What this tab is looking at. With no number yet, the server picks a phone.
const watched = { number: location.hash.slice(1), urn: "" };
let queue = Promise.resolve();
let render;

const inTurn = (job) => (queue = queue.then(job, job));

async function request(path, query, body) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(`${path}?${new URLSearchParams(query)}`, body && post).catch(() => null);
  $("offline").hidden = Boolean(response);
  if (response?.ok) return response;
  if (!response) return null;
  const { error = `the sandbox answered ${response.status}` } = await response.json().catch(() => ({}));
  toast(`${error[0].toUpperCase()}${error.slice(1)}.`);
  return null;
}

async function show(query) {
  const response = await request("view", query);
  if (!response) return false;
  const view = await response.json();
  Object.assign(watched, query, { number: view.number });
  if (location.hash !== `#${view.number}`) history.replaceState(null, "", `#${view.number}`);
  render(view);
  return true;
}

// Both resolve to whether it was accepted.
export const watch = (changes) => inTurn(() => show({ ...watched, ...changes }));

export const act = (action, body = {}) =>
  inTurn(async () => {
    const response = await request(action, { number: watched.number }, body);
    await show(watched);
    return Boolean(response);
  });

export const fetchTranscript = () => inTurn(async () => (await request("transcript", watched))?.blob());

export async function connect(onView) {
  render = onView;
  addEventListener("hashchange", () => watch({ number: location.hash.slice(1), urn: "" }));
  if (!(await watch({}))) watched.number = "";
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    await watch({}).catch(reportError);
  }
}
