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

(function reportReady() {
  const timer = setInterval(() => {
    const waiting = [...document.querySelectorAll(".ck-output > div")].some(
      (output) => !output.innerText.trim() || output.innerText.startsWith("Loading widget"),
    );
    if (window.themeLoaded && !waiting) {
      clearInterval(timer);
      document.querySelector(".ck-status").textContent = "";
      document.body.classList.add("ck-ready");
      watchKernel();
    }
  }, 50);
})();

// Without its kernel a page looks alive, but no control does anything.
function watchKernel() {
  const { baseUrl, kernelId } = JSON.parse(document.getElementById("jupyter-config-data").text);
  const status = document.querySelector(".ck-status");
  const lost = 'This page has lost its connection. Please <a href="">reload</a> it.';
  setInterval(async () => {
    const reply = await fetch(`${baseUrl}api/kernels/${kernelId}`).catch(() => null);
    if (reply?.ok) status.textContent = "";
    else if (!status.textContent) status.innerHTML = lost;
  }, 4000);
}
