// At the address #slide-N, the page shows only its N-th section.

const sections = [...document.querySelectorAll("main > section")];
const STEPS = { ArrowRight: 1, PageDown: 1, " ": 1, ArrowLeft: -1, PageUp: -1 };
const current = () =>
  Math.min(Number(location.hash.match(/^#slide-(\d+)$/)?.[1] ?? 0), sections.length);

const remote = document.body.appendChild(document.createElement("footer"));
function addLink(textContent, ariaLabel) {
  return remote.appendChild(Object.assign(document.createElement("a"), { textContent, ariaLabel }));
}
const [back, leave, on] = [
  addLink("‹", "Back"),
  addLink("", "Leave the slides"),
  addLink("›", "On"),
];

function show() {
  const number = current();
  document.body.classList.toggle("slides", number > 0);
  sections.forEach((section, at) => section.hidden = number > 0 && at + 1 !== number);
  back.href = `#slide-${Math.max(1, number - 1)}`;
  on.href = `#slide-${Math.min(sections.length, number + 1)}`;
  Object.assign(leave, { href: "#", textContent: `${number} / ${sections.length}` });
}

addEventListener("hashchange", show);
addEventListener("keydown", (event) => {
  const isForControl = event.target.closest("input, select, button, summary");
  if (!current() || event.altKey || (isForControl && !event.key.startsWith("Page"))) return;
  const link = event.key === "Escape" ? leave : { 1: on, [-1]: back }[STEPS[event.key]];
  if (!link) return;
  event.preventDefault();
  link.click();
});
show();
