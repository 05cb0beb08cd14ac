// Talks to the server. Whatever comes back is only ever put on the page as text.

const token = new URLSearchParams(location.hash.slice(1)).get("token");
let seen = null; // when the state on the screen was true, by the server's clock
let hiding;

export const $ = (selector) => document.querySelector(selector);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function tell(text) {
  Object.assign($("#message"), { textContent: text, hidden: false });
  clearTimeout(hiding);
  hiding = setTimeout(() => ($("#message").hidden = true), 6000);
}

export async function request(path, body, patience = 4000) {
  const response = await fetch(`api/${path}`, {
    method: body ? "POST" : "GET",
    headers: { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(patience),
  }).catch(() => {
    throw new Error("the cockpit's server does not answer");
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  if (path === "state") seen = answer.seen;
  return answer;
}

// Resolves to whether it was done. A refusal is shown with its reason.
export async function attempt(path, body) {
  try {
    await request(path, body);
    return true;
  } catch (error) {
    tell(error.message);
    return false;
  }
}

export const order = (verb, ...values) => attempt("order", { order: verb, arguments: values, seen });
