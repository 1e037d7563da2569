// The browser's half of upload.py.

function render({ model, el }) {
  const chooser = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  const button = Object.assign(document.createElement("button"), { textContent: "Upload", title: "Open a graph file" });
  button.className = "jupyter-button widget-button";
  button.onclick = () => chooser.click();
  el.append(button, chooser);

  chooser.onchange = async () => {
    const [file] = chooser.files;
    chooser.value = ""; // or choosing the same name again would not count as a change
    if (!file) return;
    button.disabled = true;
    try {
      await send(file, model);
    } catch {
      model.send({ kind: "unreadable", name: file.name });
    }
    button.disabled = false;
  };
}

async function send(file, model) {
  if (file.size > model.get("most_bytes")) {
    model.send({ kind: "too large", name: file.name });
    return;
  }
  const pieceBytes = model.get("piece_bytes");
  model.send({ kind: "start", name: file.name });
  for (let start = 0; start < file.size; start += pieceBytes) {
    const piece = await file.slice(start, start + pieceBytes).arrayBuffer();
    model.send({ kind: "piece" }, undefined, [piece]);
  }
  model.send({ kind: "end", name: file.name });
}

export default { render };
