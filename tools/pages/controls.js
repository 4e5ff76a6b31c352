// Stands in for the kernel and for ipywidgets: plain controls, which choose among recorded frames.
// The picture and the Play button are the widgets' own. See recording.py for the data.

const NEEDS_PYTHON = "That needs Python: open this lecture in JupyterLab.";

/** As much of a widget's model as the picture and the player use. */
class Model {
  listeners = [];

  constructor(values) {
    this.values = values;
  }
  get(name) {
    return this.values[name];
  }
  set(name, value) {
    if (this.values[name] === value) return;
    this.values[name] = value;
    this.trigger(`change:${name}`);
  }
  on(event, listener) {
    this.listeners.push([event, listener]);
  }
  trigger(event, detail) {
    for (const [wanted, listener] of this.listeners) if (wanted === event) listener(detail);
  }
  save_changes() {}
}

const add = (parent, tag, properties) =>
  parent.appendChild(Object.assign(document.createElement(tag), properties));

async function unpacked(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return await new Response(stream).json();
}

/** Of the frames with `moved` where it was put, find the one that disturbs the others least. */
function nearestFrame({ frames, grids }, dials, moved) {
  const chosen = [...new Set(grids.flat())];
  const price = (frame) =>
    chosen.reduce((sum, name, rank) => {
      const off = Math.abs(frame.dials[name].position - dials[name].get("position"));
      // Those that come first in a grid matter most, as the later ones follow them.
      return sum + (name === moved ? 1e12 * off : off && 1000 * 2 ** (chosen.length - rank) + off);
    }, 0);
  const prices = frames.map(price);
  return prices.indexOf(Math.min(...prices));
}

function addControl(row, { kind, text, min, step, width }, dial, isRecorded) {
  const label = add(row, "label", { title: isRecorded ? "" : NEEDS_PYTHON });
  const type = { Checkbox: "checkbox", Text: "text" }[kind] ?? "range";
  label.append(text);
  label.style.width = width;
  const input = kind === "Dropdown" ? add(label, "select") : add(label, "input", { type });
  const readout = input.type === "range" && add(label, "output");
  Object.assign(input, { min, step, disabled: !isRecorded, ariaLabel: text });
  input.oninput = () => dial.set("position", type === "checkbox" ? input.checked : +input.value);
  function show() {
    const { position, max, labels } = dial.values;
    if (kind === "Dropdown") {
      input.replaceChildren(...labels.map((text, at) => new Option(text, at)));
    }
    Object.assign(input, { max, value: position, checked: position === true });
    if (readout) readout.value = input.ariaValueText = labels?.[position] ?? position;
  }
  for (const event of ["change:position", "change:max", "change:labels"]) dial.on(event, show);
  show();
}

async function revive(root) {
  const recording = await unpacked(root.querySelector("script").textContent);
  const { frames, grids, clock } = recording;
  const parts = recording.rows.flat().filter((part) => part.kind !== "Player");
  const textOf = (name) => parts.find((part) => part.name === name).text;
  const isRecorded = (name) => name && (name === clock || grids.flat().includes(name));
  const dials = {};
  for (const { name, min } of parts.filter((part) => part.name)) {
    dials[name] = new Model({ min, ...frames[0].dials[name] });
  }
  const widget_manager = { get_model: (name) => dials[name] };
  const frameAt = (id) => ({
    ...frames[id],
    id,
    svg: frames[id].shapes.map((at) => recording.shapes[at]).join(""),
  });

  const missing = parts.filter((part) => part.kind !== "HTML" && !isRecorded(part.name));
  const needs = [...new Set(missing.map((part) => part.text).filter(Boolean))];
  if (recording.hasGestures) needs.push("clicking or dragging in the picture");
  const hint = "Point at something to see its numbers." +
    (needs.length ? ` This needs Python: ${needs.join(", ")}.` : "");
  const about = {
    ...recording.about,
    hint,
    controls: recording.framed.map((name) => [name, "position"]),
    clock: clock && [clock, "position"],
  };
  const view = Object.assign(new Model({ about, frame: frameAt(0), notice: "" }), {
    widget_manager,
    send({ type, ticket }) {
      if (type === "seen") return;
      note.textContent = NEEDS_PYTHON;
      queueMicrotask(() => view.trigger("msg:custom", { type: "done", ticket }));
    },
  });

  let isFollowing = false;
  function follow(moved) {
    if (isFollowing) return;
    isFollowing = true;
    const id = nearestFrame(recording, dials, moved);
    const putBack = [];
    for (const [name, { position, max, labels }] of Object.entries(frames[id].dials)) {
      const before = dials[name].get("position");
      Object.assign(dials[name].values, { max, labels });
      dials[name].set("position", name === clock ? Math.min(before, max) : position);
      dials[name].trigger("change:max");
      const follows = grids.some((grid) => grid.includes(name) && grid.includes(moved));
      if (name !== clock && isRecorded(name) && !follows && position !== before) putBack.push(name);
    }
    const names = putBack.map(textOf).join(" and ");
    note.textContent = names && `Also changed: ${names}. Other combinations need Python.`;
    view.set("frame", frameAt(id));
    isFollowing = false;
  }

  for (const parts of recording.rows) {
    const row = add(root, "div", { className: "controls" });
    for (const part of parts) {
      if (part.kind === "Player") {
        const model = new Model({ slider: [part.name, "position"], seconds: part.seconds });
        model.widget_manager = widget_manager;
        await globalThis.player.render({ model, el: add(row, "div") });
      } else if (part.name) {
        addControl(row, part, dials[part.name], isRecorded(part.name));
      } else if (part.kind === "HTML") {
        add(row, "b", { textContent: part.text });
      } else if (part.text) {
        add(row, "button", { textContent: part.text, disabled: true, title: NEEDS_PYTHON });
      }
    }
  }
  const [stage, note] = [add(root, "div"), add(root, "div", { className: "note", role: "status" })];
  for (const name of recording.framed) dials[name].on("change:position", () => follow(name));
  await globalThis.picture.render({ model: view, el: stage });
}

for (const root of document.querySelectorAll(".tspkit-widget")) revive(root);
