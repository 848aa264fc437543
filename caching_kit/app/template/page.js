// Voilà calls this while a slow cell runs.
window.voila_heartbeat = () => {};

// Outputs arrive after the prose. Each moves into the place that was kept for it.
window.placeOutput = (cell) => {
  const output = document.currentScript.previousElementSibling;
  document.getElementById(`output-${cell}`).append(output.content);
  output.remove();
};

(function listContents() {
  const contents = document.querySelector(".ck-contents");
  const headings = document.querySelectorAll(".ck-prose h2");
  for (const heading of headings) {
    const link = document.createElement("a");
    link.href = `#${heading.id}`;
    link.textContent = heading.textContent.replace("¶", "");
    link.onclick = () => (contents.open = false);
    contents.querySelector("ol").appendChild(document.createElement("li")).append(link);
  }
  contents.hidden = headings.length < 2;
})();

// A line may break after a formula, which would strand the comma that follows it.
for (const formula of document.querySelectorAll(".ck-math:not(.ck-display)")) {
  const after = formula.nextSibling;
  const [stop] = after?.nodeValue?.match(/^([.,;:?)]+|-th)/) ?? [];
  if (!stop) continue;
  after.nodeValue = after.nodeValue.slice(stop.length);
  formula.append(stop);
}

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

async function until(condition) {
  while (!condition()) await pause(10);
  return condition();
}

function distanceFromSight(element) {
  const { top, bottom } = element.getBoundingClientRect();
  return Math.max(0, top - innerHeight, -bottom);
}

async function showOutput(place, rendermime) {
  const output = JSON.parse(place.firstChild.text);
  place.replaceChildren();
  const kind = rendermime.preferredMimeType(output.data, "any");
  if (!kind) return;
  const view = rendermime.createRenderer(kind);
  view.addClass("jp-OutputArea-output");
  view.constructor.attach(view, place);
  await view.renderModel(output);
}

// Left to itself, Voilà typesets the whole page in one go and asks for widgets before their models
// have come. A slow browser then misses ipywidgets' deadlines, and shows "model not found" for good.
// So we wait for the models, and fill in one block at a time, starting with what the reader sees.
async function fillPage() {
  const manager = await until(() => window.jupyterapp?.widgetManager);
  const blocks = new Set(document.querySelectorAll(".ck-prose:has(.ck-math), .ck-output > div"));
  while (blocks.size) {
    const [block] = [...blocks].sort((a, b) => distanceFromSight(a) - distanceFromSight(b));
    blocks.delete(block);
    if (block.matches(".ck-prose")) {
      await manager.rendermime.latexTypesetter.typeset(block);
    } else {
      await until(() => manager.restoredStatus);
      await showOutput(block, manager.rendermime).catch(() => {
        block.innerHTML = '<p class="ck-error">This part could not be shown. Please reload the page.</p>';
      });
    }
    if (!document.hidden) await pause(0); // a hidden tab's timers tick only once a second
  }
  await until(() => window.themeLoaded);
  document.querySelector(".ck-status").textContent = "";
  document.body.classList.add("ck-ready");
}

// Without its kernel a page looks alive, but no control does anything.
function watchKernel() {
  const { baseUrl, kernelId } = JSON.parse(document.getElementById("jupyter-config-data").text);
  const status = document.querySelector(".ck-status");
  const lost = 'This page has lost its connection. Please <a href="">reload</a> it.';
  setInterval(async () => {
    const reply = await fetch(`${baseUrl}api/kernels/${kernelId}`).catch(() => null);
    const warned = status.querySelector("a");
    if (reply?.ok && warned) status.textContent = "";
    else if (!reply?.ok && !warned) status.innerHTML = lost;
  }, 4000);
}

addEventListener("load", fillPage);
addEventListener("load", watchKernel);
