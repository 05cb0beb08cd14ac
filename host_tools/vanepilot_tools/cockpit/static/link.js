// Talks to the server. Whatever comes back is only ever put on the page as text.

let seen = null; // when the state on the screen was true, by the server's clock
let hiding;

export const $ = (selector) => document.querySelector(selector);
export const unique = () => crypto.getRandomValues(new Uint32Array(1))[0].toString(36);
export const pause = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));
export const lastSeen = () => seen;

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.append(...children);
  return made;
}

// It is redrawn only when `value` changes, so that a screen reader says it only once.
export function showList(selector, value, draw) {
  const text = JSON.stringify(value);
  if ($(selector).dataset.shown === text) return;
  $(selector).dataset.shown = text;
  $(selector).replaceChildren(...value.map(draw ?? ((line) => element("li", { textContent: line }))));
}

export function tell(text) {
  Object.assign($("#message"), { textContent: text, hidden: false });
  clearTimeout(hiding);
  hiding = setTimeout(() => ($("#message").hidden = true), 6000);
}

// Read afresh each time, because a new address that differs only after its # loads no new page.
export const token = () => new URLSearchParams(location.hash.slice(1)).get("token") ?? localStorage.getItem("token");

// Gives the body as `kind`, which is "json" or "blob".
export async function request(path, body, patience = 4000, kind = "json") {
  let response, answer;
  try {
    response = await fetch(`api/${path}`, {
      method: body ? "POST" : "GET",
      headers: { "Content-Type": "application/json", ...(token() && { Authorization: `Bearer ${token()}` }) },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(patience),
    });
    answer = await response[response.ok ? kind : "json"]();
  } catch {
    throw new Error("the pilot does not answer");
  }
  if (response.status === 403 && answer.error.includes("must pair")) localStorage.removeItem("token");
  if (!response.ok) throw new Error(answer.error);
  if (path === "state") seen = answer.seen;
  return answer;
}

// The id lets the server tell a second press from the browser's own second try.
export const give = (verb, ...values) => request("order", { order: verb, arguments: values, seen, id: unique() }, 10000);

// Resolves to whether it was done. A refusal is shown with its reason.
export async function attempt(work) {
  try {
    await work();
    return true;
  } catch (error) {
    tell(error.message);
    return false;
  }
}

export const order = (verb, ...values) => attempt(() => give(verb, ...values));
