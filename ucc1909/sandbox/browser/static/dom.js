// Building the page. Strings only ever become text nodes, never markup.

export const $ = (id) => document.getElementById(id);

export const html = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.filter(Boolean));
  return element;
}

export function button(attributes, onClick, ...children) {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", onClick);
  return element;
}

const drawn = new WeakMap();

// Only when the data has changed, so that polling disturbs neither focus, a selection nor a screen reader.
export function redraw(element, data, build) {
  const key = JSON.stringify(data);
  if (drawn.get(element) === key) return false;
  drawn.set(element, key);
  element.replaceChildren(...build(data));
  return true;
}

export const setText = (element, text) => redraw(element, text, () => (text ? [text] : []));

export function onSubmit(form, handle) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    handle();
  });
}

let toastTimer;

export function toast(text) {
  $("toast").textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => $("toast").replaceChildren(), 6000);
}

const inIndia = (options) => {
  const format = new Intl.DateTimeFormat("en-GB", { timeZone: "Asia/Kolkata", ...options });
  return (moment) => format.format(new Date(moment));
};
export const clockTime = inIndia({ timeStyle: "short" });
export const day = inIndia({ dateStyle: "medium" });
export const dayAndTime = inIndia({ day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" });
export const spaced = (number) => number.replace(/^\+91(\d{5})(\d{5})$/, "+91 $1 $2");
