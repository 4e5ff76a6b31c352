// Turns the pointer, fingers and keys into gestures, and keeps a dragged mark under the hand.
import { can, centreOf, markAt, marksOf, neighbourOf, pointAt, setTabStops } from "./pointing.js";

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const SLACK = 4; // pixels that a click may slip

export class Hands {
  /** @type {{mark: Shape | null, from: number[], hasMoved: boolean} | null} */
  press = null;
  /** @type {Gesture | null} Where the hand has a mark, until the kernel has drawn it there. */
  drag = null;
  /** @type {Shape | null} */
  pointed = null;
  /** @type {Shape | null} Its tip stays hidden until the pointer has left it. */
  hushed = null;
  /** @type {Gesture | null} The last part of a drag that the kernel has drawn. */
  drawn = null;

  /**
   * @param {import("./zoom.js").Zoom} zoom
   * @param {HTMLElement} tip
   * @param {{report(gesture: Gesture): void, scrub(share: number): void,
   *   step(steps: number): void, leave(): void}} picture
   */
  constructor(zoom, tip, picture) {
    const svg = this.svg = zoom.svg;
    this.zoom = zoom;
    this.tip = tip;
    this.picture = picture;
    /** @type {Shape | null} */
    let pressed = null;
    svg.onpointerdown = (event) => {
      if (event.button || !event.isPrimary) return;
      // A road has no handles, so a press on it is for the map below.
      const under = document.elementsFromPoint(event.clientX, event.clientY).map(markAt);
      pressed = under.find((mark) => mark?.dataset.handles) ?? null;
      this.press = { mark: pressed, from: zoom.pointOf(event), hasMoved: false };
      svg.setPointerCapture(event.pointerId); // a drag goes on outside the picture
      this.point(markAt(event.target));
      // The tip would cover what the gesture changes. A finger has no other way to get it.
      if (event.pointerType !== "touch" && can(pressed, "pick", "drag")) this.hushed = pressed;
    };
    svg.onpointermove = (event) => {
      if (!this.press) this.point(markAt(event.target));
      else if (event.isPrimary) this.move(zoom.pointOf(event));
    };
    svg.onpointerup = (event) => {
      if (this.press?.mark && !this.press.hasMoved) this.click(this.press.mark, this.press.from);
      if (event.isPrimary) this.release();
    };
    svg.onlostpointercapture = svg.onpointercancel = (event) => {
      if (event.target === svg || event.type === "pointercancel") this.release();
    };
    svg.onpointerleave = (event) => event.pointerType === "touch" || this.point(null);
    svg.onclick = (event) => { // a screen reader clicks without a pointer
      const mark = markAt(event.target);
      if (mark && !event.detail) this.ask("pick", mark);
    };
    svg.ondblclick = (event) => {
      this.ask("place", pressed, zoom.pointOf(event));
      this.ask("remove", pressed);
    };
    svg.onkeydown = (event) => {
      const mark = markAt(event.target);
      if (!mark || event.ctrlKey || event.metaKey || event.altKey || !this.key(event, mark)) return;
      this.hushed = null;
      event.preventDefault();
      event.stopPropagation(); // or JupyterLab would take the key too
    };
    svg.addEventListener("focusin", (event) => this.point(markAt(event.target)));
    svg.addEventListener("focusout", () => this.press || this.point(null));
    svg.addEventListener("touchstart", (event) => { // anywhere else, a finger scrolls the page
      if (zoom.scale > 1 || can(markAt(event.target), "drag", "slide", "scrub")) {
        event.preventDefault();
      }
    }, { passive: false });
  }

  /**
   * Replaces the shapes, and carries the focus, the tip and the drag over to the new ones.
   * @param {() => void} replace
   */
  across(replace) {
    const focused = this.svg.contains(document.activeElement) && markAt(document.activeElement);
    const { pointed, hushed } = this;
    replace();
    setTabStops(this.svg);
    if (focused) (this.twin(focused) ?? this.svg).focus({ preventScroll: true });
    this.hushed = hushed;
    this.point(pointed && this.twin(pointed));
    this.hold();
  }

  /** @param {Shape} old */
  twin(old) {
    const same = marksOf(this.svg).filter((mark) => mark.dataset.thing === old.dataset.thing);
    return same.find((mark) => mark.dataset.centre === old.dataset.centre) ?? same[0] ?? null;
  }

  /** @param {Shape | null} mark */
  point(mark) {
    this.pointed = mark;
    pointAt(this.svg, this.tip, mark);
    if (mark?.dataset.thing === this.hushed?.dataset.thing) this.tip.hidden = true;
    else if (!this.press) this.hushed = null;
  }

  /**
   * @param {Gesture["type"]} type
   * @param {Shape | null} mark
   * @param {number[]} [at]
   */
  ask(type, mark, at) {
    if (!mark || !can(mark, type)) return;
    this.picture.report({ type, thing: mark.dataset.thing ?? "", at: at ?? centreOf(mark) });
  }

  /** @type {(mark: Shape, at: number[]) => void} */
  click(mark, [x]) {
    this.ask("pick", mark);
    if (!can(mark, "scrub")) return;
    const box = (this.twin(mark) ?? mark).getBBox();
    this.picture.scrub((x - box.x) / box.width);
  }

  /** @param {number[]} to */
  move(to) {
    if (!this.press) return;
    const { mark, from } = this.press;
    const shift = to.map((at, axis) => at - from[axis]);
    this.press.hasMoved ||= Math.hypot(...shift) * this.zoom.scale > SLACK;
    if (!this.press.hasMoved) return;
    if (mark && can(mark, "scrub")) this.click(mark, to);
    else if (mark && can(mark, "drag", "slide")) this.carry(mark, centreOf(mark), shift);
    else this.zoom.pan(shift.map((part) => -part));
  }

  release() {
    this.press = null;
    this.hold();
  }

  /** @type {(mark: Shape, from: number[], shift: number[]) => void} */
  carry(mark, from, shift) {
    const at = from.map((start, axis) =>
      Math.max(0, Math.min(start + shift[axis], this.zoom.size[axis]))
    );
    this.drag = { type: "drag", thing: mark.dataset.thing ?? "", at };
    this.picture.report(this.drag);
    this.hold();
  }

  /** @param {Gesture} gesture The kernel has answered it. */
  settle(gesture) {
    if (gesture === this.drag) this.drawn = gesture;
    this.hold();
  }

  /** Shifts the dragged mark, and the shapes that belong to it, from where the frame has them. */
  hold() {
    const drag = this.drag;
    if (!drag) return;
    if (!this.press && this.drawn === drag) this.drag = null;
    const mark = marksOf(this.svg).find((each) => each.dataset.thing === drag.thing);
    if (!mark) return;
    const [x, y] = centreOf(mark).map((at, axis) => this.drag ? drag.at[axis] - at : 0);
    for (const shape of [mark, ...this.svg.querySelectorAll("[data-of]")]) {
      if (shape !== mark && shape.getAttribute("data-of") !== drag.thing) continue;
      shape.setAttribute("transform", `translate(${x} ${can(mark, "slide") ? 0 : y})`);
    }
    if (this.pointed) this.point(this.pointed);
  }

  /** @type {(event: KeyboardEvent, mark: Shape) => boolean} Returns whether the key was ours. */
  key({ key, shiftKey }, mark) {
    if (key in ARROWS) this.arrow(mark, ARROWS[key], shiftKey ? 5 : 1);
    else if (key === " " || (key === "Enter" && !shiftKey)) this.ask("pick", mark);
    else if (key === "Delete" || key === "Backspace") this.ask("remove", mark);
    else if (key === "Escape") this.picture.leave();
    else return false;
    return true;
  }

  /** @type {(mark: Shape, direction: number[], steps: number) => void} */
  arrow(mark, [right, down], steps) {
    if (can(mark, "scrub")) return this.picture.step(right * steps);
    if (can(mark, "drag") || (can(mark, "slide") && right)) {
      const from = this.drag && this.drag.thing === mark.dataset.thing ? this.drag.at : null;
      const far = steps * Number(mark.dataset.step);
      return this.carry(mark, from ?? centreOf(mark), [far * right, far * down]);
    }
    const next = neighbourOf(this.svg, mark, [right, down]);
    if (!next) return;
    this.zoom.bringIntoView(centreOf(next));
    next.focus({ preventScroll: true });
  }
}
