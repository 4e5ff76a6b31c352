// Zooms and pans a picture by its viewBox.

export class Zoom {
  scale = 1;
  corner = [0, 0];

  /**
   * @param {SVGSVGElement} svg
   * @param {number[]} size
   */
  constructor(svg, size) {
    this.svg = svg;
    this.size = size;
    this.pan([0, 0]);
  }

  /** @param {{clientX: number, clientY: number}} event */
  pointOf({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(
      this.svg.getScreenCTM()?.inverse(),
    );
    return [x, y];
  }

  /** @param {number[]} shift */
  pan(shift) {
    const view = this.size.map((side) => side / this.scale);
    this.corner = this.corner.map((at, axis) =>
      Math.max(0, Math.min(at + shift[axis], this.size[axis] - view[axis]))
    );
    this.svg.setAttribute("viewBox", [...this.corner, ...view].join(" "));
    this.svg.classList.toggle("tspkit-zoomed", this.scale > 1);
  }

  /**
   * @param {number} factor
   * @param {number[]} fixed The point that stays where it is.
   */
  by(factor, fixed = this.middle()) {
    const before = this.scale;
    this.scale = Math.max(1, Math.min(8, before * factor));
    this.pan(fixed.map((at, axis) => (at - this.corner[axis]) * (1 - before / this.scale)));
  }

  middle() {
    return this.corner.map((at, axis) => at + this.size[axis] / this.scale / 2);
  }

  /** @param {number[]} point */
  bringIntoView(point) {
    const away = this.middle().map((at, axis) => point[axis] - at);
    const isOut = away.some((far, axis) => Math.abs(far) > 0.4 * this.size[axis] / this.scale);
    if (isOut) this.pan(away);
  }

  /** Lets the wheel zoom with Ctrl, as a pinch on a touchpad does, and returns two buttons. */
  offer() {
    this.svg.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.by(Math.exp(-event.deltaY / 300), this.pointOf(event));
    }, { passive: false });
    const bar = Object.assign(document.createElement("div"), { className: "tspkit-zoom" });
    for (const [sign, way] of [["+", "in"], ["−", "out"]]) {
      const button = bar.appendChild(document.createElement("button"));
      Object.assign(button, { textContent: sign, ariaLabel: `Zoom ${way}`, title: `Zoom ${way}` });
      button.className = "jupyter-button";
      button.onclick = () => this.by(way === "in" ? 1.5 : 1 / 1.5);
    }
    return bar;
  }
}
