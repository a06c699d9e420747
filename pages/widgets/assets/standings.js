// A table with a radio button in each row. Streamlit's own grid is a canvas, whose rows are chosen
// only by a tick box. Its cells are changed in place, so that the keyboard's focus is not lost.

function child(parent, index, tag) {
  return parent.children[index] ?? parent.appendChild(document.createElement(tag));
}

function fillCell(cell, text, column) {
  cell.textContent = text;
  cell.dataset.heading = column.heading; // for a phone, where the table has no row of headings
  cell.className = column.is_figure ? "figure" : "words";
  cell.classList.toggle("detail", column.is_detail);
}

function fillName(cell, plan, isShown, choose) {
  const label = child(cell, 0, "label");
  const radio = Object.assign(child(label, 0, "input"), { type: "radio", name: "plan", checked: isShown });
  radio.onchange = () => choose(plan.name);
  cell.scope = "row";
  child(label, 1, "span").textContent = plan.title;
  const marks = plan.marks.map((text) => Object.assign(document.createElement("mark"), { textContent: text }));
  child(cell, 1, "span").replaceChildren(...marks);
  return radio;
}

export default function ({ data, parentElement, setTriggerValue }) {
  let scroller = parentElement.querySelector(".scroller");
  const shape = `${data.plans.length} by ${data.columns.length}`;
  if (scroller?.dataset.shape !== shape) {
    scroller?.remove();
    scroller = parentElement.appendChild(Object.assign(document.createElement("div"), { className: "scroller" }));
    scroller.dataset.shape = shape;
  }
  const table = child(scroller, 0, "table");
  table.ariaLabel = "Plans";
  const headings = child(child(table, 0, "thead"), 0, "tr");
  child(headings, 0, "th").textContent = "Plan";
  data.columns.forEach((column, i) => {
    fillCell(Object.assign(child(headings, i + 1, "th"), { title: column.meaning }), column.heading, column);
  });
  data.plans.forEach((plan, number) => {
    const row = child(child(table, 1, "tbody"), number, "tr");
    row.dataset.plans = `|${plan.names.join("|")}|`;
    const choose = (name) => setTriggerValue("chosen", name);
    const radio = fillName(child(row, 0, "th"), plan, plan.name === data.shown, choose);
    row.onclick = (event) => event.target.closest("label") || radio.click();
    data.columns.forEach((column, i) => fillCell(child(row, i + 1, "td"), column.cells[number], column));
  });
}
