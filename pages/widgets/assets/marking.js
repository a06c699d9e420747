// A table whose cells can be pressed. Hundreds of Streamlit's own buttons would take seconds to draw.

const FEW_ROWS = 6;

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const piece = ([text, name, look]) => {
    if (!name) return make("span", {}, text);
    // Rows move up as they are dealt with, so the second click of a double click would hit the next.
    const onclick = (event) => event.detail > 1 || setTriggerValue("pressed", name);
    return make("button", { className: look, ariaLabel: name, ariaPressed: look === "on" || null, onclick }, text);
  };
  const cell = (pieces, column) => {
    const element = make("td", {}, ...pieces.map(piece));
    element.dataset.heading = data.headings[column + 1];
    return element;
  };
  const row = ([first, ...cells]) => make("tr", {}, make("th", { scope: "row" }, ...first.map(piece)), ...cells.map(cell));

  const finder = parentElement.querySelector("input") ?? make("input", { type: "search" });
  const scroller = parentElement.querySelector(".scroller") ?? parentElement.appendChild(make("div", { className: "scroller" }));
  const headings = data.headings.map((text) => make("th", { scope: "col" }, text));
  if (data.rows.length > FEW_ROWS || finder.value) headings[0].append(Object.assign(finder, { placeholder: "Find", ariaLabel: `Find in ${data.name}` }));
  const rows = data.rows.map(row);
  finder.oninput = () => {
    for (const one of rows) one.hidden = !one.firstChild.textContent.toLowerCase().includes(finder.value.toLowerCase());
  };
  finder.oninput();
  scroller.style.maxHeight = data.mostRows ? `${2.2 * data.mostRows + 2}rem` : "";
  const head = make("thead", {}, make("tr", {}, ...headings));
  scroller.replaceChildren(make("table", { ariaLabel: data.name }, head, make("tbody", {}, ...rows)));
}
