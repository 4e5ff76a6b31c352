// Takes a slider through its steps. The clock runs here, so a busy kernel does not stop it.

const SPEEDS = { "¼ ×": 0.25, "½ ×": 0.5, "1 ×": 1, "2 ×": 2 };

/** @param {{model: Model, el: HTMLElement}} view */
async function render({ model, el }) {
  const [id, trait] = model.get("slider");
  const slider = await model.widget_manager.get_model(id);
  const first = () => slider.get("min") ?? 0;
  const last = () => slider.get("max") ?? slider.get("_options_labels").length - 1;
  let request = 0; // for the next animation frame, while it plays
  let time = NaN; // in steps. Until the slider has moved, Play starts from the beginning

  el.classList.add("tspkit-player");
  /** @type {(name: string, icon: string, action: () => void) => HTMLButtonElement} */
  function addButton(name, icon, onclick) {
    const button = el.appendChild(document.createElement("button"));
    button.innerHTML = icon && `<i class="fa fa-${icon}" aria-hidden="true"></i>`;
    if (icon) Object.assign(button, { ariaLabel: name, title: name });
    return Object.assign(button, { className: "jupyter-button", onclick });
  }
  addButton("Step back", "step-backward", () => step(-1));
  const toggle = addButton("Play", "", () => request ? pause() : play());
  addButton("Step forward", "step-forward", () => step(1));
  const speed = el.appendChild(document.createElement("select"));
  Object.assign(speed, { ariaLabel: "Speed", title: "Speed" });
  for (const [text, factor] of Object.entries(SPEEDS)) {
    speed.add(new Option(text, String(factor), factor === 1, factor === 1));
  }

  /** @param {number} to */
  function move(to) {
    time = Math.max(first(), Math.min(to, last()));
    if (slider.get(trait) !== Math.floor(time)) {
      slider.set(trait, Math.floor(time));
      slider.save_changes();
    }
    slider.trigger("tspkit:time", time);
  }

  /** @param {number} steps */
  function step(steps) {
    pause();
    move(slider.get(trait) + steps);
  }

  function play() {
    move(time < last() ? time : first());
    let before = performance.now();
    label("Pause");
    request = requestAnimationFrame(function tick() {
      const seconds = Math.min(performance.now() - before, 250) / 1000; // a hidden tab sleeps
      before = performance.now();
      // No step is skipped for being slow to draw.
      if (!el.closest(".tspkit-widget")?.querySelector("svg[aria-busy=true]")) {
        move(time + seconds * Number(speed.value) / model.get("seconds"));
      }
      if (time < last()) request = requestAnimationFrame(tick);
      else pause();
    });
  }

  function pause() {
    cancelAnimationFrame(request);
    request = 0;
    label("Play");
    slider.trigger("tspkit:time", slider.get(trait)); // a still picture is that of the slider
  }

  /** @param {string} text */
  function label(text) {
    toggle.textContent = text;
    const caption = el.closest(".tspkit-widget")?.querySelector(".tspkit-caption");
    if (caption) caption.ariaLive = text === "Play" ? "polite" : "off"; // too fast to read out
  }

  function yieldToOthers() {
    if (slider.get(trait) === Math.floor(time)) return;
    time = slider.get(trait);
    pause();
  }

  label("Play");
  slider.on(`change:${trait}`, yieldToOthers);
  return () => {
    pause();
    slider.off(`change:${trait}`, yieldToOthers);
  };
}

export default { render };
