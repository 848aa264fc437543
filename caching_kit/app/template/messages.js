// What the page tells its reader. All of it is set as text, since some comes from links and files.
export const config = JSON.parse(document.getElementById("ck-config").text);

// How the connection stands. Each message replaces the last.
export function status(text) {
  const line = document.querySelector(".ck-status");
  if (line.textContent !== text) line.textContent = text;
}

// Something that happened. It stays until it is dismissed, and is said once.
const said = new Set();
export function notice(text, { again = false } = {}) {
  if (said.has(text) && !again) return;
  said.add(text);
  const line = document.querySelector(".ck-notice");
  const earlier = again ? "" : (line.querySelector("span")?.textContent ?? "");
  const words = Object.assign(document.createElement("span"), { textContent: `${earlier} ${text}`.trim() });
  const close = Object.assign(document.createElement("button"), { textContent: "Close" });
  close.onclick = () => line.replaceChildren();
  line.replaceChildren(words, close);
}
