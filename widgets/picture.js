const SCROLLERS = ".ck-panels, .ck-display, .ck-prose table, .ck-note > div, .ck-card mjx-container[display]";

function save(name, bytes) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// Reports clicks and mouse drags anywhere on a panel. A finger's drag still scrolls, but on a grip.
function reportPointing(send, element, panel) {
  const report = (event) => send({ panel, ...placeIn(element, event.clientX, event.clientY) });
  element.classList.add("ck-pointable");
  element.addEventListener("click", report);
  element.addEventListener("pointermove", (event) => {
    if (event.buttons === 1 && event.pointerType === "mouse") report(event);
  });
}

function render({ model, el }) {
  el.classList.add("ck-picture");
  el.innerHTML = '<div class="ck-panels"></div><p class="ck-reading" aria-live="polite"></p>';
  const [panels, reading] = el.children;
  const send = pacer(model);

  // A frame is an image, which the browser paints once. The marks lie over it as inline SVG.
  function drawFrames() {
    const frames = model.get("frames");
    while (panels.children.length > frames.length) panels.lastChild.remove();
    frames.forEach((svg, i) => {
      let panel = panels.children[i];
      if (!panel) {
        panel = panels.appendChild(document.createElement("div"));
        panel.innerHTML = '<img draggable="false"><div class="ck-marks" aria-hidden="true"></div><div class="ck-handles"></div>';
        if (model.get("pointable")) reportPointing(send, panel, i);
      }
      const image = panel.firstChild;
      const [, width, height] = svg.match(/width="(\d+)" height="(\d+)"/);
      Object.assign(image, { width, height, src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
      panel.style.setProperty("--width", width);
      panel.style.setProperty("--height", height);
    });
    drawMarks();
    drawHandles();
    read();
  }

  function drawMarks() {
    model.get("marks").forEach((svg, i) => {
      const layer = panels.children[i]?.children[1];
      if (layer && layer.shown !== svg) layer.innerHTML = layer.shown = svg;
    });
  }

  function drawHandles() {
    model.get("handles").forEach((handles, panel) => {
      const layer = panels.children[panel]?.lastChild;
      if (layer) layHandles(layer, handles, (handle) => newHandle(model, send, { panel, handle }));
    });
  }

  function read() {
    reading.textContent = model.get("reading");
    for (const panel of panels.children) panel.firstChild.alt = reading.textContent;
  }

  // While it waits, a page may have put other marks in it.
  function stopWaiting() {
    el.classList.remove("ck-waiting");
    for (const panel of panels.children) panel.children[1].shown = null;
    drawMarks();
    read();
  }

  drawFrames();
  el.classList.toggle("ck-waiting", model.get("waiting"));
  model.on("change:waiting", stopWaiting);
  model.on("change:frames", drawFrames);
  model.on("change:marks", drawMarks);
  model.on("change:handles", drawHandles);
  model.on("change:reading", read);

  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  calm.onchange = () => model.send({ calm: calm.matches });
  if (calm.matches) calm.onchange();

  const sight = new IntersectionObserver(
    (entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      sight.disconnect();
      model.send({ seen: true });
    },
    { rootMargin: "300px" },
  );
  sight.observe(panels);
  return () => {
    sight.disconnect();
    calm.onchange = null;
  };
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
