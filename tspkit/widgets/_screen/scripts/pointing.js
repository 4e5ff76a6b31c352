// What a mark is, and what pointing at it shows. See overlay.py.

/** @param {EventTarget | null} target */
export const markAt = (target) =>
  target instanceof SVGGraphicsElement && target.dataset.thing ? target : null;

/** @param {Element} svg */
export const marksOf = (svg) =>
  [.../** @type {NodeListOf<Shape>} */ (svg.querySelectorAll(".tspkit-mark"))]
    .filter((mark) => mark.style.display !== "none");

/** @type {(mark: Shape) => number[]} */
export const centreOf = (mark) => JSON.parse(mark.dataset.centre ?? "");

/** @type {(mark: Shape | null, ...handles: string[]) => boolean} */
export const can = (mark, ...handles) =>
  handles.some((handle) => mark?.dataset.handles?.includes(handle));

/** @param {Shape} mark */
export const takesArrows = (mark) => can(mark, "drag", "slide", "scrub");

/**
 * Tab stops at each mark that the arrows move, and at the first of each other kind.
 * @param {Element} svg
 */
export function setTabStops(svg) {
  const kinds = new Set();
  for (const mark of marksOf(svg)) {
    const isStop = takesArrows(mark) || !kinds.has(mark.dataset.kind);
    mark.tabIndex = isStop && !can(mark, "place") ? 0 : -1;
    kinds.add(mark.dataset.kind);
  }
}

/**
 * Up and down go through the marks of a kind in order. Left and right go to the nearest there.
 * @param {Element} svg
 * @param {Shape} mark
 * @param {number[]} direction
 */
export function neighbourOf(svg, mark, [right, down]) {
  const kin = marksOf(svg).filter((other) => other.dataset.kind === mark.dataset.kind);
  const [x, y] = centreOf(mark);
  /** @param {Shape} other */
  const distance = (other) => Math.hypot(centreOf(other)[0] - x, centreOf(other)[1] - y);
  const beside = kin.filter((other) => (centreOf(other)[0] - x) * right > 0);
  return down ? kin[kin.indexOf(mark) + down] : beside.sort((a, b) => distance(a) - distance(b))[0];
}

/**
 * Lights a mark and what it stands for, and writes its numbers beside it.
 * @param {Element} svg
 * @param {HTMLElement} tip
 * @param {Shape | null} mark
 */
export function pointAt(svg, tip, mark) {
  const isKeyboard = mark?.matches(":focus-visible");
  if (mark?.matches(".tspkit-area") && !isKeyboard) mark = null;
  /** @type {(one: Shape, other: Shape) => boolean} */
  const lights = (one, other) =>
    one.dataset.thing === other.dataset.thing ||
    JSON.parse(one.dataset.lights ?? "").includes(other.dataset.thing);
  for (const other of marksOf(svg)) {
    other.classList.toggle("tspkit-lit", !!mark && (lights(mark, other) || lights(other, mark)));
  }
  tip.hidden = !mark;
  if (!mark) return;
  const lines = [mark.ariaLabel, mark.getAttribute("aria-description")];
  if (isKeyboard) {
    const arrows = takesArrows(mark) ? "Arrows move it" : "Arrows go to the next";
    lines.push(`${arrows}${can(mark, "pick") ? ", Enter picks" : ""}, Escape leaves`);
  }
  tip.textContent = lines.filter(Boolean).join("\n");
  const [box, room] = [mark.getBoundingClientRect(), svg.getBoundingClientRect()];
  const left = box.left + box.width / 2 - room.left - tip.offsetWidth / 2;
  const above = box.top - room.top - tip.offsetHeight - 6;
  const below = Math.min(box.bottom - room.top + 6, room.height - tip.offsetHeight);
  tip.style.left = `${Math.max(0, Math.min(left, room.width - tip.offsetWidth))}px`;
  tip.style.top = `${above >= 0 ? above : below}px`;
}
