// Asking the server.
import { element } from "./elements.js";

async function post(route, request) {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(route, { method: "POST", headers, body: JSON.stringify(request) })
    .catch(() => Promise.reject(new Error("The server has stopped: run `costbuilder explore` again.")));
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

export const ask = async (route, request = {}) => (await post(route, request)).json();

// A button that saves a route's answer as a file. `request` is called at the click.
export function downloadButton(label, name, route, request) {
  async function click({ currentTarget: button }) {
    [button.disabled, button.textContent] = [true, "saving…"];
    try {
      const href = URL.createObjectURL(await (await post(route, request())).blob());
      element("a", { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      button.textContent = label;
    } catch (error) {
      button.textContent = `${label}: ${error.message}`;
    }
    button.disabled = false;
  }
  return element("button", { type: "button", class: "x-download", title: `Download ${name}`, click }, label);
}
