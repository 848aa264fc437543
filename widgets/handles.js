// Buttons over a panel's grips and keys. picture.py joins this file to picture.js.
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

// Sends one message at a time, and only the newest, so that a drag never queues behind the kernel.
function pacer(model) {
  let busy = false, next = null;
  return function send(message) {
    if (busy) return void (next = message);
    busy = true;
    let ended = false;
    const end = () => {
      if (ended) return;
      const waiting = next;
      [ended, busy, next] = [true, false, null];
      if (waiting) send(waiting);
    };
    setTimeout(end, 1000); // in case the kernel's answer is lost
    model.send(message, { iopub: { status: ({ content }) => content.execution_state === "idle" && end() } });
  };
}

function placeIn(panel, x, y) {
  const box = panel.getBoundingClientRect();
  return { across: (x - box.left) / box.width, down: (y - box.top) / box.height };
}

function centre(element) {
  const box = element.getBoundingClientRect();
  return [box.left + box.width / 2, box.top + box.height / 2];
}

// The nearest key in an arrow's direction, preferring those in line.
function neighbour(key, [right, up]) {
  const [x, y] = centre(key);
  const reach = (other) => {
    const [dx, dy] = centre(other).map((value, axis) => value - [x, y][axis]);
    const along = dx * right - dy * up, aside = Math.abs(dx * up + dy * right);
    return along > 2 ? along + 4 * aside : Infinity;
  };
  const keys = [...key.parentElement.querySelectorAll(".ck-press")];
  return keys.reduce((best, other) => (reach(other) < reach(best) ? other : best), key);
}

function newHandle(model, send, address) {
  const handle = Object.assign(document.createElement("button"), { type: "button" });
  const isGrip = () => handle.className === "ck-grip";
  let offset = null; // from the pointer to the grip's centre, so that the grip does not jump
  handle.onpointerdown = (event) => {
    if (!isGrip() || event.button) return;
    const [x, y] = centre(handle);
    offset = [x - event.clientX, y - event.clientY];
    handle.setPointerCapture(event.pointerId);
  };
  // Or Chromium takes a quick drag for a fling, and spends the reader's next tap on stopping it.
  handle.addEventListener("touchmove", (event) => offset && event.preventDefault(), { passive: false });
  handle.onlostpointercapture = () => (offset = null);
  handle.onpointermove = (event) => {
    if (!offset) return;
    event.stopPropagation();
    send({ ...address, ...placeIn(handle.parentElement, event.clientX + offset[0], event.clientY + offset[1]) });
  };
  handle.onclick = (event) => {
    event.stopPropagation();
    if (!isGrip()) model.send(address);
  };
  handle.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    if (isGrip()) model.send({ ...address, steps: arrow.map((one) => one * (event.shiftKey ? 5 : 1)) });
    else neighbour(handle, arrow).focus();
  };
  // A panel's keys are one stop for Tab, and the arrows move among them.
  handle.onfocus = () => {
    if (isGrip()) return;
    for (const key of handle.parentElement.querySelectorAll(".ck-press")) key.tabIndex = key === handle ? 0 : -1;
  };
  return handle;
}

// Buttons are reused, so that a drag and the focus outlive a new picture.
function layHandles(layer, handles, make) {
  while (layer.children.length > handles.length) layer.lastChild.remove();
  handles.forEach(({ label, place, down }, i) => {
    const handle = layer.children[i] ?? layer.appendChild(make(i));
    const [left, top, width, height] = place.map((share) => `${share}%`);
    const kind = width ? "ck-press" : "ck-grip";
    if (handle.className !== kind) Object.assign(handle, { className: kind, tabIndex: width ? -1 : 0 });
    Object.assign(handle.style, { left, top, width: width ?? "", height: height ?? "" });
    handle.ariaLabel = width ? label : `${label}. Drag, or use the arrow keys`;
    handle.ariaPressed = down ?? null;
  });
  if (!layer.querySelector('.ck-press[tabindex="0"]')) layer.querySelector(".ck-press")?.setAttribute("tabindex", 0);
}
