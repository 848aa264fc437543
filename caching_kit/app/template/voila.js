// Voilà's own front end, started when we choose, and joined to one kernel after another.
// This reaches into Voilà and ipywidgets: read it before raising the bound on either.
import { pause } from "./cards.js";

const WIDGET = "application/vnd.jupyter.widget-view+json";
const settings = JSON.parse(document.getElementById("jupyter-config-data").text);
let starter = null; // a promise of Voilà's main function
let first = null; // the widget manager that Voilà made
let current = null; // the one that is joined to a kernel now

function add(tag, properties) {
  return new Promise((onload, onerror) => {
    document.head.prepend(Object.assign(document.createElement(tag), { ...properties, onload, onerror }));
  });
}

// Voilà starts on the window's "load", which is long past, so we catch its listener and call it
// ourselves. It also ends its kernel on "beforeunload", even if the page then stays.
export function fetchScripts() {
  starter ??= new Promise((resolve, reject) => {
    const listen = window.addEventListener;
    window.addEventListener = function (type, listener, ...options) {
      if (type === "load" && String(listener).includes("federated_extensions")) resolve(listener);
      else if (type !== "beforeunload" || !String(listener).includes("api/shutdown")) listen.call(window, type, listener, ...options);
    };
    add("link", { rel: "stylesheet", href: `${settings.fullStaticUrl}/theme-light.css` }).catch(reject);
    add("script", { src: `${settings.fullStaticUrl}/voila.js` }).catch(reject);
    // Webpack reports a chunk that did not arrive only as an unhandled rejection.
    listen.call(window, "unhandledrejection", ({ reason }) => reason?.name === "ChunkLoadError" && reject(reason));
  });
  starter.catch(() => {}); // `connect` reports it
}

// Voilà cannot start twice, so after this only a reload can help.
export class CannotStart extends Error {}

async function start(kernelId) {
  document.body.dataset.kernelId = kernelId; // where Voilà looks if its settings name no kernel
  try {
    await (await starter)();
    first = window.jupyterapp.widgetManager;
    await first.loadClass("BoxModel", "@jupyter-widgets/controls", "2.0.0");
  } catch (error) {
    throw new CannotStart(error?.message);
  }
  return first;
}

function rejoin(id) {
  const { constructor: Connection, serverSettings } = first.kernel;
  const manager = new first.constructor(new Connection({ model: { id, name: "python3" }, serverSettings }), first.rendermime);
  manager._registry = first._registry; // the kinds of widget, which register only once
  return manager;
}

export async function connect(id) {
  current = first ? rejoin(id) : await start(id);
  return current;
}

export function disconnect(manager) {
  current = null;
  manager.kernel.dispose();
}

// ipywidgets holds back a control's move until the kernel has answered the one before, but sends a
// button's click at once. "Check my settings" would then mark, and "Reset" undo, an earlier setting.
function sendHeldMoves(model) {
  if (!model._msg_buffer) return;
  model.rememberLastUpdateFor(model.send_sync_message(model._msg_buffer, model._msg_buffer_callbacks));
  model._msg_buffer = model._msg_buffer_callbacks = null;
}

document.addEventListener("click", ({ target }) => {
  if (!target.closest?.("button")) return;
  for (const model of Object.values(current?._models ?? {})) model.then(sendHeldMoves, () => {});
}, { capture: true });

// Asked too early, ipywidgets waits two seconds for a model and then shows "model not found" for
// good, which a slow browser would often see. So nothing is shown until all have come.
export async function untilRestored(manager, stillWanted) {
  while (!manager.restoredStatus && stillWanted()) await pause(10);
}

export async function render(manager, output, host) {
  const kind = manager.rendermime.preferredMimeType(output.data, "any");
  if (!kind) return;
  let view = manager.rendermime.createRenderer(kind);
  if (kind === WIDGET) view = new view.constructor({ mimeType: kind }, manager);
  view.addClass("jp-OutputArea-output");
  view.constructor.attach(view, host);
  await view.renderModel(output);
  await settled(view.widgets?.[0]?._view);
}

// A box makes its children's views in its own time.
async function settled(view) {
  await Promise.all((view?.children_views?.views ?? []).map(async (child) => settled(await child)));
}

export const widgetOutput = (model_id) => ({ data: { [WIDGET]: { model_id, version_major: 2 } }, metadata: {} });
