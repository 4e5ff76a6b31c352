// Puts the shapes that move with a slider where they are at one time. See _drawing/motion.py.

/**
 * @param {SVGSVGElement} svg
 * @returns {(time: number) => void}
 */
export function animate(svg) {
  const found = svg.querySelectorAll("[data-during], [data-texts]");
  const moving = [.../** @type {NodeListOf<Shape>} */ (found)].map((shape) => {
    const { during, track, texts } = shape.dataset;
    return { shape, parts: [during, track, texts].map((text) => text && JSON.parse(text)) };
  });
  return (time) => {
    for (const { shape, parts: [during, track, texts] } of moving) {
      if (during) shape.style.display = during[0] <= time && time < during[1] ? "" : "none";
      if (track) shape.setAttribute("transform", `translate(${along(track, time)})`);
      if (texts) write(shape, texts[Math.floor(time)]);
    }
  };
}

/**
 * @param {number[][]} track Rows of time, x and y.
 * @param {number} time
 */
function along(track, time) {
  const next = track.findIndex(([reached]) => reached > time);
  if (next <= 0) return track[next ? track.length - 1 : 0].slice(1);
  const [before, after] = [track[next - 1], track[next]];
  const share = (time - before[0]) / (after[0] - before[0]);
  return [1, 2].map((axis) => before[axis] + share * (after[axis] - before[axis]));
}

/**
 * Text stays text, and is not laid out again if it is the same.
 * @param {Element} element
 * @param {string} text
 */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
