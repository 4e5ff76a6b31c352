// Shows the frame that fits the controls, and reports gestures. It knows nothing of routing.
import { Hands } from "./hands.js";
import { animate, write } from "./motion.js";
import { Zoom } from "./zoom.js";

const WAITING = "Waiting for the kernel, so the picture is not up to date. If the kernel was " +
  "restarted, run the cells again.";

/** @param {{model: Model, el: HTMLElement}} view */
async function render({ model, el }) {
  const about = model.get("about");
  /** @type {(address: string[]) => Promise<Control>} */
  const find = async ([id, trait]) => [await model.widget_manager.get_model(id), trait];
  /** @type {Control[]} */
  const controls = await Promise.all(about.controls.map(find));
  const clock = about.clock ? await find(about.clock) : null;
  const { svg, tip, caption, waiting, stage } = build(el, about);
  const zoom = new Zoom(svg, about.size);
  if (about.zooms) stage.append(zoom.offer());

  /** @type {Map<number, Frame>} Frames that the kernel drew ahead. */
  const held = new Map();
  /** @type {Map<string, number[]>} From a frame and a setting to the frame that follows. */
  const links = new Map();
  /** @type {Gesture[]} The first is with the kernel. */
  const gestures = [];
  /** @type {Frame} */
  let shown;
  let shownFor = ""; // the setting that led to it, before the kernel adjusted the other controls
  let showTime = animate(svg);
  let ticket = 0;
  let patience = 0;

  const hands = new Hands(zoom, tip, {
    report(gesture) {
      const last = gestures.length > 1 && gestures.at(-1);
      if (last && last.type === "drag" && last.thing === gesture.thing) gestures.pop();
      if (gestures.push(gesture) === 1) sendNext();
      follow();
    },
    scrub: (share) => setClock(Math.round(share * lastStep())),
    step: (steps) => setClock(now() + steps),
    leave: () => caption.focus({ preventScroll: true }),
  });

  function sendNext() {
    ticket = Math.random(); // another view of this widget gets the answer too
    if (gestures.length) send({ ...gestures[0], ticket });
  }

  /** @param {object} message */
  function send(message) {
    try {
      model.send(message);
    } catch {
      // The kernel is gone. No answer comes, and the picture says so.
    }
  }

  const now = () => clock ? clock[0].get(clock[1]) : 0;
  const lastStep = () => clock?.[0].get("max") ?? clock?.[0].get("_options_labels").length - 1;

  /** @param {number} step */
  function setClock(step) {
    clock?.[0].set(clock[1], Math.max(0, Math.min(step, lastStep())));
    clock?.[0].save_changes();
  }

  /** @param {number} time */
  function tell(time = now()) {
    showTime(time);
    const step = Math.min(Math.floor(time), shown.sentences.length - 1);
    write(caption, model.get("notice") || shown.sentences[step]);
  }

  /** @param {Frame} frame */
  function show(frame) {
    if (frame.id === shown?.id) return;
    shown = frame;
    hands.across(() => {
      svg.innerHTML = frame.svg; // the kernel has escaped the reader's text
      showTime = animate(svg);
      tell();
    });
  }

  /** @param {Frame} [news] What the kernel has just drawn, perhaps for an earlier setting. */
  function follow(news) {
    const setting = JSON.stringify(controls.map(([control, trait]) => control.get(trait)));
    /** @param {Frame} frame */
    const fits = (frame) => JSON.stringify(frame.setting) === setting;
    const next = held.get(links.get(`${shown?.id} ${setting}`)?.[1] ?? -1);
    const frame = [model.get("frame"), shown].find((each) => each && fits(each)) ?? next;
    if (frame) {
      shownFor = setting;
      show(frame);
    } else if (news && shownFor !== setting) {
      shownFor = "";
      show(news); // it is nearer than the one on show, and is marked as behind
    }
    setBehind(shownFor !== setting || gestures.length > 0);
  }

  /** @param {boolean} isBehind */
  function setBehind(isBehind) {
    svg.ariaBusy = String(isBehind);
    if (isBehind) patience ||= setTimeout(() => write(waiting, WAITING), 1500);
    else beAnswered();
  }

  function beAnswered() {
    clearTimeout(patience);
    patience = 0;
    write(waiting, "");
  }

  /** @param {{type: string, ticket: number, frame?: Frame, kept: number[], from: number,
   *   to: number, setting: unknown[]}} message */
  function receive(message) {
    if (message.type === "ahead") {
      const { frame, from, to, kept } = message;
      if (frame) held.set(frame.id, frame);
      links.set(`${from} ${JSON.stringify(message.setting)}`, [from, to]);
      for (const id of held.keys()) if (!kept.includes(id)) held.delete(id);
      for (const [key, ids] of links) if (!ids.every((id) => kept.includes(id))) links.delete(key);
    } else if (message.ticket === ticket) {
      hands.settle(/** @type {Gesture} */ (gestures.shift()));
      beAnswered();
      sendNext();
    }
    follow();
  }

  /** @type {[Model, string, Parameters<Model["on"]>[1]][]} */
  const listeners = [
    [model, "change:frame", () => (beAnswered(), follow(model.get("frame")))],
    [model, "change:notice", () => (beAnswered(), tell(), follow())],
    [model, "msg:custom", receive],
  ];
  for (const [control, trait] of controls) {
    listeners.push([control, `change:${trait}`, () => follow()]);
  }
  if (clock) {
    listeners.push([clock[0], `change:${clock[1]}`, () => tell()]);
    listeners.push([clock[0], "tspkit:time", tell]); // from the player, between the steps
  }
  for (const [source, event, listener] of listeners) source.on(event, listener);
  follow(model.get("frame"));

  // The kernel works ahead only for pictures that someone has looked at.
  const watcher = new IntersectionObserver((entries) => {
    if (entries.some((entry) => entry.isIntersecting)) send({ type: "seen" });
  });
  watcher.observe(el);
  return () => {
    watcher.disconnect();
    beAnswered();
    for (const [source, event, listener] of listeners) source.off(event, listener);
  };
}

/**
 * @param {HTMLElement} el
 * @param {{name: string, hint: string, size: number[]}} about
 */
function build(el, { name, hint, size }) {
  /** @type {(parent: Element, part: string, properties?: object) => HTMLElement} */
  const add = (parent, part, properties) =>
    parent.appendChild(
      Object.assign(document.createElement("div"), { className: `tspkit-${part}` }, properties),
    );
  const stage = add(el, "stage");
  stage.style.setProperty("--tspkit-shape", String(size[0] / size[1]));
  const svg = stage.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "svg"));
  const id = `tspkit-${Math.random().toString(36).slice(2)}`;
  Object.assign(svg, { role: "group", ariaLabel: name, tabIndex: -1 });
  svg.classList.add("tspkit-picture");
  svg.setAttribute("aria-describedby", id);
  const tip = add(stage, "tip", { role: "tooltip", hidden: true });
  const waiting = add(stage, "waiting", { role: "status" });
  const caption = add(el, "caption", { id, ariaLive: "polite", tabIndex: -1 });
  add(el, "hint", { textContent: hint });
  return { svg, tip, caption, waiting, stage };
}

export default { render };
