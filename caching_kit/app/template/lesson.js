// A lesson's page: it is whole already. This gets it a kernel, keeps the reader's work, and gets
// another kernel whenever one is lost.
import { freeze, keyOf, pause, takeOver } from "./cards.js";
import { config, notice, status } from "./messages.js";
import * as place from "./place.js";
import * as records from "./record.js";
import * as voila from "./voila.js";

const { lesson, baseUrl, alone } = config;
const CHECK_MS = 5000;
const ANSWER_MS = 8000; // for the server to answer a small request
const CONNECT_MS = 15_000;
const START_MS = 300_000; // a whole class may be ahead in the queue
const SAYS = {
  starting: "Starting the controls…",
  full: "Every seat is taken, so the controls are waiting. They will start by themselves. Do read on.",
  asleep: "The controls are resting. Touch the page to wake them.",
  unreachable: "The server cannot be reached, so the controls are waiting. Your work is kept, and the page will reconnect by itself.",
  stalled: "The connection has stalled. Your work is kept, and the page is reconnecting.",
  lost: "The connection was lost. Your work is kept, and the page is reconnecting.",
  noSocket: "The controls cannot connect: something between you and the server, such as a proxy, does not let WebSockets through. You can still read the lesson.",
  failed: "The server could not start the controls. The page will try again.",
};
class Trouble extends Error {}

// A figure shown alone keeps its settings in its address, and leaves the reader's record be.
const remember = (change) => alone || records.update(lesson, change);
const arrival = performance.getEntriesByType("navigation")[0]?.type ?? "navigate";
const query = new URLSearchParams(location.search);
query.delete("alone");
// Following a link also lifts the figure's veil, as a figure that is shown alone needs.
let link = query.has("figure") && (alone || [...query.keys()].length > 1) ? Object.fromEntries(query) : {};

// ---- Where the reader is, and whether they are there at all

let touched = performance.now(), away = false, wake = () => {};
function touch() {
  touched = performance.now();
  wake();
}
const idle = () => away || performance.now() - touched > 1000 * config.sleepSeconds;

function keepPlace() {
  const folds = [...document.querySelectorAll(".ck-fold[open]")].map((fold) => fold.id);
  remember((record) => Object.assign(record, { place: scrollY > 0 ? place.here() : null, folds, visited: Date.now() }));
}

function arrive() {
  for (const type of ["pointerdown", "pointermove", "keydown", "wheel", "touchstart", "focus"]) {
    addEventListener(type, touch, { capture: type !== "focus", passive: true });
  }
  document.addEventListener("visibilitychange", () => document.hidden || touch());
  if (alone) return;
  history.scrollRestoration = "manual";
  const record = records.read(lesson);
  for (const fold of document.querySelectorAll(".ck-fold")) fold.open ||= record.folds.includes(fold.id);
  const returning = arrival !== "navigate";
  const figure = !returning && document.getElementsByClassName(`ck-key-${query.get("figure")}`)[0];
  if (figure) {
    figure.closest(".ck-fold")?.setAttribute("open", "");
    (figure.closest(".ck-stack") ?? figure).scrollIntoView();
  } else if (returning || !location.hash) place.goTo(record.place);
  const exercises = document.querySelectorAll(".ck-exercise").length;
  remember((kept) => Object.assign(kept, { exercises, visited: Date.now() }));

  let timer = null;
  addEventListener("scroll", () => (timer ??= setTimeout(() => ((timer = null), keepPlace()), 300)), { passive: true });
  addEventListener("pagehide", () => timer && keepPlace());
  document.addEventListener("toggle", ({ target }) => target.matches(".ck-fold") && keepPlace(), true);
  // Half-typed answers have not reached the kernel.
  document.addEventListener("input", ({ target }) => {
    if (!target.matches(".ck-exercise input[type=text]")) return;
    const key = keyOf(target), answer = target.value.slice(0, 1000);
    remember(({ cards }) => (cards[key] = { ...cards[key], answer }));
  });
}

// ---- Links to a figure's settings

const address = (key, settings, more = "") => `?${new URLSearchParams({ figure: key, ...settings })}${more}`;

function showLinks(key, settings) {
  const links = document.querySelector(`.ck-live .ck-links[data-figure="${key}"]`);
  links?.querySelector(".ck-copy").setAttribute("href", address(key, settings));
  links?.querySelector(".ck-alone").setAttribute("href", address(key, settings, "&alone"));
}

document.addEventListener("click", (event) => {
  const copy = event.target.closest(".ck-copy");
  if (!copy) return;
  event.preventDefault();
  const copying = navigator.clipboard?.writeText(copy.href) ?? Promise.reject();
  copying.then(
    () => notice("A link to these settings is on your clipboard.", { again: true }),
    () => notice(`Here is the link to these settings: ${copy.href}`, { again: true }),
  );
});

async function follow(manager, key, id) {
  const model = await manager.get_model(id);
  const save = () => {
    const state = model.get("kept");
    if (!Object.keys(state).length) return;
    remember(({ cards }) => (cards[key] = state));
    if (state.settings) showLinks(key, state.settings);
    if (key !== alone) return;
    link = { figure: key, ...state.settings };
    clearTimeout(save.timer); // browsers limit how often an address may change
    save.timer = setTimeout(() => history.replaceState(null, "", address(key, state.settings, "&alone")), 100);
  };
  model.on("change:kept", save);
  if (key === link.figure) save();
  return () => model.get("kept").settings && showLinks(key, model.get("kept").settings);
}

// ---- One kernel's life

let kernel = null, failures = 0, wasLive = false;
function leave() {
  if (kernel) navigator.sendBeacon(`${baseUrl}voila/api/shutdown/${kernel}`);
  kernel = null;
}

const request = (path, ms, options) => fetch(baseUrl + path, { ...options, cache: "no-store", signal: AbortSignal.timeout(ms) });

// What the server says of our kernel.
async function kernelState() {
  const reply = await request(`api/kernels/${kernel}`, ANSWER_MS).catch(() => null);
  if (reply?.status === 404) throw new Trouble("lost");
  const model = reply?.ok && (await reply.json().catch(() => null));
  if (!model) throw new Trouble("unreachable");
  return model.execution_state;
}

async function takeSeat() {
  const body = JSON.stringify({ cards: alone ? {} : records.read(lesson).cards, link });
  const options = { method: "POST", headers: { "Content-Type": "application/json" }, body };
  const reply = await request(`voila/live/${lesson}.ipynb`, START_MS, options).catch(() => null);
  const seat = await reply?.json().catch(() => null);
  if (!seat) throw new Trouble("unreachable");
  if (!reply.ok) throw new Trouble(seat.busy ? "full" : "failed");
  kernel = seat.kernel;
  // The course has changed under this page. A notebook that writes a file changes on every run,
  // so a page that has just been reloaded carries on.
  if (seat.version !== config.version && (wasLive || arrival !== "reload")) location.reload();
  return seat;
}

async function comeAlive(seat, manager) {
  const deadline = performance.now() + CONNECT_MS;
  const connected = () => manager.kernel.connectionStatus === "connected";
  await voila.untilRestored(manager, () => performance.now() < deadline + (connected() ? 4 * CONNECT_MS : 0));
  if (!manager.restoredStatus) {
    await kernelState();
    throw new Trouble(connected() ? "stalled" : "noSocket");
  }
  const outputs = alone ? { alone: [voila.widgetOutput(seat.cards[alone])] } : seat.outputs;
  const linkers = await Promise.all(Object.entries(seat.cards).map(([key, id]) => follow(manager, key, id)));
  const places = new Set(Object.keys(outputs).map((id) => document.getElementById(id)).filter(Boolean));
  while (places.size) {
    const [next] = [...places].sort((a, b) => place.distanceFromSight(a) - place.distanceFromSight(b));
    places.delete(next);
    await takeOver(next, async (host) => {
      for (const output of outputs[next.id]) await voila.render(manager, output, host);
    });
    if (!document.hidden) await pause(0); // a hidden tab's timers tick only once a second
  }
  linkers.forEach((show) => show());
  seat.remarks.forEach((remark) => notice(remark));
  if (!alone && link.figure) {
    link = {}; // from now on the record has these settings, and any that the reader prefers
    history.replaceState(null, "", location.pathname + location.hash);
  }
}

// Returns when the page is idle, and throws when its kernel is out of reach.
async function watch(connection) {
  let heard = performance.now(), silences = 0;
  connection.anyMessage.connect((_, { direction }) => direction === "recv" && (heard = performance.now()));
  while (!idle()) {
    const asked = performance.now();
    if (connection.connectionStatus === "connected") connection.requestKernelInfo().catch(() => {});
    while (performance.now() < asked + CHECK_MS && !idle()) {
      await pause(250);
      // What was done during a break in the socket is lost, so a fresh start is the safe way on.
      if (connection.connectionStatus !== "connected" || connection.status === "dead") throw new Trouble("lost");
    }
    // A kernel that is deep in a simulation does not answer, but the server knows that.
    silences = heard >= asked || idle() || (await kernelState()) === "busy" ? 0 : silences + 1;
    if (silences > 1) throw new Trouble("stalled");
  }
}

async function live() {
  let manager = null;
  try {
    const seat = await takeSeat();
    manager = await voila.connect(seat.kernel);
    await comeAlive(seat, manager);
    status("");
    document.body.classList.add("ck-ready");
    [failures, wasLive] = [0, true];
    await watch(manager.kernel);
  } finally {
    document.body.classList.remove("ck-ready");
    freeze();
    if (manager) voila.disconnect(manager);
    leave();
  }
}

async function run() {
  status(SAYS.starting);
  voila.fetchScripts();
  for (;;) {
    try {
      await live();
    } catch (error) {
      if (!(error instanceof Trouble)) console.warn(error);
      const kind = error instanceof Trouble ? error.message : "failed";
      status(SAYS[kind]);
      const patience = { full: 3000, unreachable: 2000, noSocket: 60_000 }[kind] ?? Math.min(500 * 2 ** failures++, 60_000);
      await pause(patience);
      if (error instanceof voila.CannotStart) return reloadWhenPossible();
    }
    if (idle()) {
      status(SAYS.asleep);
      while (idle()) await new Promise((resolve) => (wake = resolve));
      status(SAYS.starting);
    }
  }
}

async function reloadWhenPossible() {
  do await pause(10_000);
  while (idle() || !(await request("voila/render/index.ipynb", ANSWER_MS).catch(() => null)));
  location.reload();
}

// A page kept for the Back button, or frozen in the background, holds no seat.
for (const [target, gone, back] of [[window, "pagehide", "pageshow"], [document, "freeze", "resume"]]) {
  target.addEventListener(gone, () => ((away = true), leave()));
  target.addEventListener(back, () => ((away = false), touch()));
}

arrive();
// The font comes first: on a slow network the scripts would crowd it out.
document.fonts.ready.then(run);
