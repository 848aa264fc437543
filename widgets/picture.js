const POINT_INTERVAL_MS = 40;
const SCROLLERS = ".ck-display, .ck-prose table, .ck-note > div, .ck-card mjx-container[display]";

function save(name, bytes) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// Reports clicks and mouse drags on a panel as fractions of its size. A finger's drag still scrolls.
function reportPointing(model, element, panel) {
  let last = 0;
  const report = (event) => {
    const box = element.getBoundingClientRect();
    last = event.timeStamp;
    model.send({
      panel,
      across: (event.clientX - box.left) / box.width,
      down: (event.clientY - box.top) / box.height,
    });
  };
  element.classList.add("ck-pointable");
  element.addEventListener("click", report);
  element.addEventListener("pointermove", (event) => {
    const dragging = event.buttons === 1 && event.pointerType === "mouse";
    if (dragging && event.timeStamp - last > POINT_INTERVAL_MS) report(event);
  });
}

function render({ model, el }) {
  el.classList.add("ck-picture");
  el.innerHTML = '<div class="ck-panels"></div><p class="ck-reading" aria-live="polite"></p>';
  const [panels, reading] = el.children;

  // A frame is an image, which the browser paints once. The marks lie over it as inline SVG.
  function drawFrames() {
    const frames = model.get("frames");
    while (panels.children.length > frames.length) panels.lastChild.remove();
    frames.forEach((svg, i) => {
      let panel = panels.children[i];
      if (!panel) {
        panel = panels.appendChild(document.createElement("div"));
        panel.innerHTML = '<img draggable="false"><div class="ck-marks" aria-hidden="true"></div>';
        if (model.get("pointable")) reportPointing(model, panel, i);
      }
      const image = panel.firstChild;
      const [, width, height] = svg.match(/width="(\d+)" height="(\d+)"/);
      Object.assign(image, { width, height, src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
      panel.style.setProperty("--width", width);
    });
    drawMarks();
    read();
  }

  function drawMarks() {
    model.get("marks").forEach((svg, i) => {
      const layer = panels.children[i]?.lastChild;
      if (layer && layer.shown !== svg) layer.innerHTML = layer.shown = svg;
    });
  }

  function read() {
    reading.textContent = model.get("reading");
    for (const panel of panels.children) panel.firstChild.alt = reading.textContent;
  }

  // While it waits, a page may have put other marks in it.
  function stopWaiting() {
    el.classList.remove("ck-waiting");
    for (const panel of panels.children) panel.lastChild.shown = null;
    drawMarks();
    read();
  }

  drawFrames();
  el.classList.toggle("ck-waiting", model.get("waiting"));
  model.on("change:waiting", stopWaiting);
  model.on("change:frames", drawFrames);
  model.on("change:marks", drawMarks);
  model.on("change:reading", read);

  const sight = new IntersectionObserver(
    (entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      sight.disconnect();
      model.send({ seen: true });
    },
    { rootMargin: "300px" },
  );
  sight.observe(el);
  return () => sight.disconnect();
}

// ipywidgets shows a control's label but does not tie it to the control. This does, once a page.
function nameControls() {
  if (window.cachingKitNames) return;
  const name = () => {
    const unnamed = ":is(.noUi-handle, .widget-radio-box, .progress):not([aria-label])";
    for (const control of document.querySelectorAll(`.ck-card .lm-Widget ${unnamed}`)) {
      const label = control.closest(".lm-Widget").querySelector(".widget-label").textContent;
      control.setAttribute("aria-label", label.trim() || (control.matches(".progress") ? "Progress" : "Answers"));
      if (control.matches(".widget-radio-box")) control.setAttribute("role", "radiogroup");
      if (control.matches(".progress")) control.setAttribute("role", "progressbar");
    }
    // A slider over a list would announce its index. Its readout has the value.
    for (const slider of document.querySelectorAll(".ck-card .ck-slider.lm-Widget")) {
      const value = slider.querySelector(".widget-readout").textContent;
      const handle = slider.querySelector(".noUi-handle");
      if (handle && handle.ariaValueText !== value) handle.ariaValueText = value;
    }
    // A list's readout takes typing, and ipywidgets then ignores what was typed.
    for (const readout of document.querySelectorAll(".ck-list [contenteditable]")) readout.removeAttribute("contenteditable");
    // What scrolls sideways must say so, and be within the keyboard's reach.
    for (const box of document.querySelectorAll(SCROLLERS)) {
      if (box.scrollWidth > box.clientWidth + 1) box.tabIndex = 0;
      box.classList.toggle("ck-more", box.scrollWidth > box.scrollLeft + box.clientWidth + 4);
    }
  };
  // A new step of a derivation pushes its buttons down. Keep them, and so the step, in sight.
  document.addEventListener("click", ({ target, isTrusted }) => {
    const stepper = isTrusted && target.closest(".ck-proof > .ck-stepper");
    if (!stepper) return;
    const grown = new ResizeObserver(() => stepper.scrollIntoView({ block: "nearest" }));
    grown.observe(stepper.parentElement);
    setTimeout(() => grown.disconnect(), 1500);
  });
  window.cachingKitNames = setInterval(() => requestAnimationFrame(name), 1000);
}

function initialize({ model }) {
  nameControls();
  model.on("msg:custom", (message, [bytes]) => save(message.download, bytes));
}

export default { initialize, render };
