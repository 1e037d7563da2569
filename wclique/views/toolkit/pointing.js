// A picture that can be pointed at. The panels, exported pages and the site all use this one file.
//
// Python draws the picture and lists its regions (frame.py), so hover needs no trip to the kernel. A region has
//   box        left, top, width and height, as shares of the picture; later regions lie on top
//   round      whether it is the ellipse inside that box
//   text       its tooltip
//   standsFor  a name such as "v3"; regions with the same name are twins, and light up together
//   lights     the names of other things that light up with it
//   action     what a click on it asks for, if anything

const TOOLTIP_GAP = 14; // pixels
const SIDEWAYS_COST = 3; // ↑ and ↓ prefer a region straight ahead to a nearer one at the side

class PointablePicture {
  // The owner may set these three.
  onAction = null; // gets the action of a region that was clicked
  onKey = () => {}; // gets any of the owner's keys
  ownersKeys = [];

  regions = [];
  current = null; // the region that is pointed at
  mouse = null; // where the mouse is, unless the keyboard was used since

  // It wraps an <img> that is already in its place.
  constructor(image) {
    this.image = image;
    this.frame = element("div", "wclique-picture");
    this.outlines = element("div", "wclique-outlines");
    this.tooltip = element("div", "wclique-tooltip");
    this.spoken = element("div", "wclique-spoken");
    image.replaceWith(this.frame);
    this.frame.append(image, this.outlines, this.tooltip, this.spoken);

    image.draggable = false;
    this.tooltip.hidden = true;
    this.tooltip.setAttribute("role", "tooltip");
    this.spoken.setAttribute("aria-live", "polite");
    this.frame.tabIndex = 0;
    this.frame.setAttribute("role", "application"); // or a screen reader would keep the arrow keys
    this.frame.setAttribute("aria-label", "Picture. The up and down arrows go through its parts.");

    this.frame.addEventListener("pointermove", event => this.hover(this.placeOf(event)));
    this.frame.addEventListener("pointerleave", () => this.hover(null));
    this.frame.addEventListener("blur", () => this.hover(this.mouse));
    this.frame.addEventListener("click", event => this.click(event));
    this.frame.addEventListener("keydown", event => this.press(event));
  }

  // For a new picture. Whoever was pointing keeps their place, if it is still there.
  setRegions(regions) {
    const place = String(this.current?.box);
    this.regions = regions;
    if (this.mouse) {
      this.hover(this.mouse);
    } else {
      this.pointAt(regions.findLast(region => String(region.box) === place));
    }
  }

  // The mouse

  placeOf(event) {
    const bounds = this.image.getBoundingClientRect();
    return { x: (event.clientX - bounds.left) / bounds.width, y: (event.clientY - bounds.top) / bounds.height };
  }

  hover(place) {
    this.mouse = place;
    this.pointAt(place && this.regions.findLast(region => contains(region, place)));
  }

  click(event) {
    const place = this.placeOf(event);
    this.frame.focus({ preventScroll: true });
    this.hover(place); // a finger does not hover first
    this.open();
  }

  canOpen() {
    return Boolean(this.onAction && this.current?.action.length);
  }

  open() {
    if (this.canOpen()) this.onAction(this.current.action);
  }

  // The keyboard. A key that has no meaning here is left to the notebook or the page.

  press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
    const respond = this.responseTo(event.key);
    if (!respond) return;
    event.preventDefault();
    event.stopPropagation();
    respond();
  }

  responseTo(key) {
    if (this.ownersKeys.includes(key)) return () => this.onKey(key);
    if (key === "Enter" && this.canOpen()) return () => this.open();
    if (key === "Escape" && this.current) return () => this.walkTo(null);
    if (this.regions.length === 0) return null;
    // If the owner has taken ← and →, then ↑ and ↓ do their job, so that every region can still be reached.
    const inOrder = this.ownersKeys.includes("ArrowRight") || !this.current;
    const destinations = {
      ArrowRight: () => this.following(1),
      ArrowLeft: () => this.following(-1),
      ArrowDown: () => (inOrder ? this.following(1) : this.nearest(1)),
      ArrowUp: () => (inOrder ? this.following(-1) : this.nearest(-1)),
      Home: () => this.regions.at(0),
      End: () => this.regions.at(-1),
    };
    return key in destinations ? () => this.walkTo(destinations[key]()) : null;
  }

  walkTo(region) {
    this.mouse = null;
    this.pointAt(region);
  }

  // The next region in the list, or with -1 the one before.
  following(direction) {
    if (!this.current) return this.regions.at(direction > 0 ? 0 : -1);
    return this.regions.at((this.regions.indexOf(this.current) + direction) % this.regions.length);
  }

  // The nearest region below, or with -1 above.
  nearest(direction) {
    const from = middleOf(this.current);
    let best = this.current;
    let leastCost = Infinity;
    for (const region of this.regions) {
      const to = middleOf(region);
      const ahead = (to.y - from.y) * direction * this.image.height;
      const aside = Math.max(0, Math.abs(to.x - from.x) - region.box[2] / 2) * this.image.width;
      const cost = ahead + SIDEWAYS_COST * aside;
      if (ahead > 1 && cost < leastCost) {
        best = region;
        leastCost = cost;
      }
    }
    return best;
  }

  // What pointing shows

  pointAt(region) {
    if ((region ?? null) !== this.current) {
      this.current = region ?? null;
      this.outlines.replaceChildren(...(region ? this.outlinesFor(region) : []));
      this.tooltip.textContent = region?.text ?? ""; // never as HTML: it may hold a user's labels
      this.tooltip.hidden = !region?.text;
      this.spoken.textContent = this.tooltip.textContent + (this.canOpen() ? "\nEnter opens it." : "");
      this.frame.classList.toggle("wclique-opens", this.canOpen());
    }
    if (region) this.placeTooltip(this.mouse ?? middleOf(region));
  }

  outlinesFor(region) {
    const names = new Set([region.standsFor, ...region.lights]);
    const twins = this.regions.filter(other => other !== region && other.standsFor && names.has(other.standsFor));
    return [...twins.map(twin => outline(twin, "wclique-twin")), outline(region, "wclique-current")];
  }

  // Below and to the right of the place, or on its other side where the picture ends.
  placeTooltip(place) {
    const beside = (at, size, room) => {
      const start = at + TOOLTIP_GAP + size <= room ? at + TOOLTIP_GAP : at - TOOLTIP_GAP - size;
      return `${Math.max(0, start)}px`;
    };
    const { width, height } = this.image;
    this.tooltip.style.left = beside(place.x * width, this.tooltip.offsetWidth, width);
    this.tooltip.style.top = beside(place.y * height, this.tooltip.offsetHeight, height);
  }
}

function element(tag, className) {
  return Object.assign(document.createElement(tag), { className });
}

function middleOf(region) {
  const [left, top, width, height] = region.box;
  return { x: left + width / 2, y: top + height / 2 };
}

function contains(region, place) {
  const middle = middleOf(region);
  const across = Math.abs(place.x - middle.x) / (region.box[2] / 2);
  const down = Math.abs(place.y - middle.y) / (region.box[3] / 2);
  return region.round ? Math.hypot(across, down) <= 1 : across <= 1 && down <= 1;
}

function outline(region, className) {
  const mark = element("div", className);
  const [left, top, width, height] = region.box.map(share => `${100 * share}%`);
  Object.assign(mark.style, { left, top, width, height, borderRadius: region.round ? "50%" : "0" });
  return mark;
}
