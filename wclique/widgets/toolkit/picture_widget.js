// The browser's half of picture_widget.py. It comes after pointing.js, which defines PointablePicture.

const WIDTH_STEP = 20; // pixels; so that dragging the window's edge does not ask for a picture at every one
const SCALE_STEP = 0.25;

function render({ model, el }) {
  const image = el.appendChild(document.createElement("img"));
  const picture = new PointablePicture(image);
  const { frame } = picture;
  picture.onKey = key => model.send({ kind: "keydown", key });
  image.onload = () => {
    frame.style.setProperty("--aspect", image.naturalWidth / image.naturalHeight);
    frame.style.setProperty("--own", `${model.get("own_width")}px`);
    inheritFocus(frame);
    tellRoom();
  };

  // Python draws for the width that there is, and with as many pixels as the screen has.
  let told = null;
  function tellRoom() {
    const width = Math.floor(el.clientWidth / WIDTH_STEP) * WIDTH_STEP;
    const scale = Math.ceil((image.width * devicePixelRatio) / model.get("own_width") / SCALE_STEP) * SCALE_STEP;
    if (width > 0 && told !== `${width} ${scale}`) {
      told = `${width} ${scale}`;
      model.send({ kind: "room", width, scale });
    }
  }

  function follow(name, update) {
    model.on(`change:${name}`, () => update(model.get(name)));
    update(model.get(name));
  }
  follow("value", png => {
    URL.revokeObjectURL(image.src);
    image.src = URL.createObjectURL(new Blob([png], { type: "image/png" }));
  });
  follow("alt", alt => (image.alt = alt));
  follow("stale", stale => frame.classList.toggle("wclique-stale", stale));
  follow("regions", regions => picture.setRegions(JSON.parse(regions)));
  follow("taken_keys", keys => (picture.ownersKeys = keys));
  follow("takes_actions", takes => (picture.onAction = takes ? action => model.send({ kind: "action", action }) : null));
  follow("slide", slide => {
    el.dataset.slide = slide;
    if (slide) frame.focus({ preventScroll: true });
    if (slide && !document.fullscreenElement) el.requestFullscreen().catch(() => {}); // the keys work without it too
    if (!slide && document.fullscreenElement === el) document.exitFullscreen();
  });
  el.onfullscreenchange = () => !document.fullscreenElement && model.get("slide") && picture.onKey("Escape");
  el.onclick = () => frame.focus({ preventScroll: true }); // beside a slide too

  // This fires once the widget is on the page, and again when its width or the browser's zoom changes.
  const sizes = new ResizeObserver(() => {
    tendControls(el.closest(".wclique"));
    if (image.width > 0) inheritFocus(frame);
    tellRoom();
  });
  sizes.observe(el);
  return () => {
    sizes.disconnect();
    URL.revokeObjectURL(image.src);
  };
}

// When the control that had the focus has vanished, the picture takes the focus, so that the keys go on working.
function inheritFocus(frame) {
  const outermost = frame.closest(".wclique:not(.wclique .wclique)");
  const last = outermost?.lastFocused;
  const hasMovedOn = document.activeElement !== last && !document.activeElement.contains(frame);
  if (last && last.offsetParent === null && !hasMovedOn) frame.focus({ preventScroll: true });
}

// Every panel has one picture, so this is also the place for what its other controls need.
function tendControls(panel) {
  if (!panel || panel.onkeydown) return;
  // JupyterLab takes plain keys on a menu or button for its own commands: an arrow leaves the cell, and b adds one.
  panel.onkeydown = event => {
    const runsCell = event.shiftKey && event.key === "Enter";
    const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey && !runsCell && event.key !== "Escape";
    if (isPlain && !event.target.matches(".wclique-picture")) event.stopPropagation();
  };
  panel.addEventListener("focusin", event => (panel.lastFocused = event.target));
  panel.addEventListener("focusout", event => {
    const hasVanished = event.target.offsetParent === null;
    if (!hasVanished && event.relatedTarget) panel.lastFocused = null;
  });
  // ipywidgets does not tie a slider to its label, so a screen reader would not name it.
  const nameSliders = () => {
    for (const part of panel.querySelectorAll(":is(.noUi-handle, .widget-readout):not([aria-label])")) {
      part.setAttribute("aria-label", part.closest(".widget-slider").querySelector("label").textContent);
    }
  };
  new MutationObserver(nameSliders).observe(panel, { childList: true, subtree: true });
  nameSliders();
}

export default { render };
