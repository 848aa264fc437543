const POINT_INTERVAL_MS = 40;

function save(name, bytes) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// Reports clicks and mouse drags on a panel as fractions of its size. A finger's drag still scrolls.
function reportPointing(model, image, panel) {
  let last = 0;
  const report = (event) => {
    const box = image.getBoundingClientRect();
    last = event.timeStamp;
    model.send({
      panel,
      across: (event.clientX - box.left) / box.width,
      down: (event.clientY - box.top) / box.height,
    });
  };
  image.classList.add("ck-pointable");
  image.addEventListener("click", report);
  image.addEventListener("pointermove", (event) => {
    const dragging = event.buttons === 1 && event.pointerType === "mouse";
    if (dragging && event.timeStamp - last > POINT_INTERVAL_MS) report(event);
  });
}

function render({ model, el }) {
  el.classList.add("ck-picture");
  el.innerHTML = '<div class="ck-panels"></div><p class="ck-reading" aria-live="polite"></p>';
  const [panels, reading] = el.children;
  const shown = [];

  function draw() {
    const pictures = model.get("panels");
    while (panels.children.length > pictures.length) panels.lastChild.remove();
    shown.length = panels.children.length;
    pictures.forEach((svg, i) => {
      let image = panels.children[i];
      if (!image) {
        image = panels.appendChild(new Image());
        image.draggable = false;
        if (model.get("pointable")) reportPointing(model, image, i);
      }
      if (shown[i] === svg) return;
      shown[i] = svg;
      [, image.width, image.height] = svg.match(/width="(\d+)" height="(\d+)"/);
      image.style.setProperty("--width", image.getAttribute("width"));
      URL.revokeObjectURL(image.src);
      image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
    });
    reading.textContent = model.get("reading");
    for (const image of panels.children) image.alt = reading.textContent;
  }

  draw();
  model.on("change:panels", draw);
  model.on("change:reading", draw);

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

function initialize({ model }) {
  model.on("msg:custom", (message, [bytes]) => save(message.download, bytes));
}

export default { initialize, render };
