// The selected item: its card, and its marks in the drawings and tables. Nothing here needs WebGL.

const one = (query) => document.querySelector(query);
const all = (query) => [...document.querySelectorAll(query)];
const plant = JSON.parse(one("#plant-data").textContent);
const selection = { number: null, onChange: () => {} };

// A user's text only ever enters the page as a text node.
function make(name, className, ...children) {
  const element = document.createElement(name);
  element.className = className;
  element.append(...children);
  return element;
}

function select(number) {
  selection.number = number;
  for (const element of all("main .echo")) element.remove();
  for (const element of all("main .selected")) element.classList.remove("selected");
  one("#find").value = number ?? "";
  one("#card").hidden = number === null;
  if (number !== null) {
    const marks = `[data-item="${number}"], [data-from="${number}"], [data-to="${number}"]`;
    for (const element of one("main").querySelectorAll(marks)) element.classList.add("selected");
    // An outline on top of everything finds an item that others hide.
    for (const path of all("path.selected")) path.parentNode.appendChild(path.cloneNode()).classList.add("echo");
    fillCard(number);
  }
  selection.onChange();
}

function fillCard(number) {
  const item = plant.items[number];
  one("#card h3").textContent = item.tag;
  one("#card p").textContent = item.name ?? "";
  const facts = item.facts.flatMap(([name, value]) => [make("dt", "", name), make("dd", "typed", value)]);
  one("#card dl").replaceChildren(...facts);
  const rows = plant.lines.filter(([from, to]) => from === number || to === number).map((line) => lineRow(number, line));
  const head = make("tr", "", make("th", "words", "Connections"), make("th", "", "Pipe"), make("th", "", "Cost"));
  one("#card table").replaceChildren(...(rows.length ? [head, ...rows] : []));
}

function lineRow(number, [from, to, length, cost]) {
  const other = from === number ? to : from;
  const button = make("button", "tag", plant.items[other].tag);
  button.dataset.item = other;
  const end = make("td", "words", from === number ? "to " : "from ", button);
  return make("tr", "", end, make("td", "", length), make("td", "", cost));
}

document.addEventListener("click", (event) => {
  const mark = event.target.closest("[data-item]");
  // The card steps aside for what was clicked.
  if (event.target.closest("main")) one("#card").classList.toggle("aside", event.clientX > innerWidth - 360);
  if (mark) select(Number(mark.dataset.item));
  else if (event.target.closest("#close, svg.drawing")) select(null);
});
document.addEventListener("keydown", (event) => event.key === "Escape" && select(null));
one("#find").addEventListener("change", ({ target }) => select(target.value === "" ? null : Number(target.value)));

for (const button of all(".enlarge")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    const figure = button.closest("figure");
    button.setAttribute("aria-pressed", figure.classList.toggle("enlarged"));
    figure.scrollIntoView({ block: "nearest" });
  });
}
addEventListener("beforeprint", () => all("details.printed").forEach((details) => (details.open = true)));
