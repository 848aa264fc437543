function render({ model, el }) {
  el.innerHTML = '<label class="ck-picker"><span></span><input type="file"></label>';
  el.querySelector("span").textContent = model.get("label");
  const input = el.querySelector("input");
  input.addEventListener("change", async () => {
    const [file] = input.files;
    if (!file) return;
    // An oversized file is never read: sending it would break the connection.
    const buffers = file.size > model.get("limit") ? [] : [await file.arrayBuffer()];
    model.send({ name: file.name, size: file.size }, undefined, buffers);
    input.value = ""; // so that the same file can be chosen again after it has been mended
  });
}

export default { render };
