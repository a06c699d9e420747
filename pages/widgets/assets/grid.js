// A table of text boxes. Streamlit's own grid is a canvas: its drop-downs swallow Tab and drop what is
// not on their list, it cannot number a new row, and it starts afresh whenever it is given other data.
//
// This one reports every edit since it was opened, as core/workbook/editing/grids.py describes. A row is
// known by its id, which never changes. The number that it shows goes down as rows above it are deleted.

const PAUSE_MS = 900; // after which a cell that is still being typed in is reported
const BATCH = 100; // rows drawn at a time, as the table is scrolled
const KEYS = "Tab moves along a row, and Enter to the next. The last row is always free.";
const LEAST_LETTERS = 6;
const MOST_LETTERS = 20;

function make(tag, parent, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

class Grid {
  constructor(parent, data) {
    this.data = data;
    this.edits = structuredClone(data.edits);
    this.reported = JSON.stringify(this.edits);
    const added = Object.keys(this.edits.typed).map(Number).filter((id) => id >= data.next);
    this.waiting = [...Object.keys(data.rows).map(Number), ...added].filter((id) => !this.edits.deleted.includes(id));
    this.spare = Math.max(data.next - 1, ...added) + 1;
    this.waiting.push(this.spare);
    this.homeColumn = 0; // to which Enter returns, after Tab has moved along a row

    this.element = make("div", parent);
    const scroller = make("div", this.element, { className: "scroller" });
    scroller.style.setProperty("--most-height", data.most_height);
    scroller.onscroll = () => scroller.scrollTop + 2 * scroller.clientHeight > scroller.scrollHeight && this.drawMore();
    const table = make("table", scroller, { ariaLabel: data.name });
    this.drawHeadings(make("tr", make("thead", table)));
    this.body = make("tbody", table);
    this.hint = make("p", this.element, { className: "hint", textContent: KEYS });
    this.undo = make("button", this.element, { className: "undo", textContent: "Put back the deleted row" });
    this.undo.onclick = () => this.putBack();
    this.drawMore();
    this.listen();
  }

  drawHeadings(row) {
    make("th", row, { textContent: "Row", scope: "col" });
    this.data.columns.forEach((column, i) => {
      make("th", row, { textContent: column.name, title: column.note, scope: "col" });
      const list = make("datalist", this.element, { id: `choices-${i}` });
      column.choices.forEach((value) => make("option", list, { value }));
    });
    make("td", row);
  }

  drawMore() {
    if (!this.waiting.length) return;
    this.waiting.splice(0, BATCH).forEach((id) => this.drawRow(id));
    this.refresh();
  }

  drawRow(id) {
    const row = make("tr", this.body, { rowId: id });
    make("th", row, { scope: "row" });
    row.boxes = this.data.columns.map((column, i) => {
      const box = make("input", make("td", row), { column: i, autocomplete: "off", spellcheck: false });
      if (column.choices.length) box.setAttribute("list", `choices-${i}`);
      return box;
    });
    row.remover = make("button", make("td", row), { textContent: "✕", tabIndex: -1, onclick: () => this.remove(row) });
    return row;
  }

  // What has been typed here comes before what the server last heard.
  refresh() {
    const { columns, rows, faulty } = this.data;
    for (const row of this.body.rows) {
      const number = row.rowId - this.edits.deleted.filter((id) => id < row.rowId).length;
      row.cells[0].textContent = number;
      row.className = faulty.includes(number) ? "faulty" : "";
      row.remover.title = row.remover.ariaLabel = `Delete row ${number}`;
      row.boxes.forEach((box, i) => {
        box.ariaLabel = `${columns[i].name}, row ${number}`;
        const text = this.edits.typed[row.rowId]?.[i] ?? rows[row.rowId]?.[i] ?? "";
        if (box.value !== text) box.value = text;
        box.style.setProperty("--letters", Math.min(MOST_LETTERS, Math.max(LEAST_LETTERS, text.length)));
      });
    }
    this.undo.hidden = !this.edits.deleted.length;
  }

  listen() {
    const on = (type, action) => this.body.addEventListener(type, (e) => e.target.column >= 0 && action(e, e.target));
    on("input", (event, box) => {
      if (event.inputType === "insertText") this.complete(box);
      this.take(box);
      clearTimeout(this.pause);
      this.pause = setTimeout(() => this.report(), PAUSE_MS);
    });
    on("focusin", (_, box) => {
      if (!this.isTabbing) this.homeColumn = box.column;
      this.isTabbing = false;
      box.select();
      const { name, note } = this.data.columns[box.column];
      this.hint.textContent = note ? `${name}: ${note}` : KEYS;
    });
    on("focusout", () => this.report());
    on("keydown", (event, box) => this.move(event, box));
    on("paste", (event, box) => this.paste(event, box));
    // Streamlit cannot see that these are text boxes, and would take R and C for its own shortcuts.
    for (const type of ["keydown", "keypress", "keyup"]) on(type, (event) => event.stopPropagation());
  }

  // As in Excel, the rest of a name appears selected, so that typing on replaces it.
  complete(box) {
    const { choices, completes } = this.data.columns[box.column];
    const typed = box.value;
    if (!completes || box.selectionStart < typed.length) return;
    const fitting = choices.filter((choice) => choice.toLowerCase().startsWith(typed.toLowerCase()));
    const name = fitting.find((choice) => choice.length === typed.length) ?? fitting[0];
    if (name === undefined) return;
    box.value = name;
    box.setSelectionRange(typed.length, name.length);
  }

  take(box) {
    const id = box.closest("tr").rowId;
    (this.edits.typed[id] ??= {})[box.column] = box.value;
    if (id !== this.spare) return;
    this.drawRow(++this.spare);
    this.refresh();
  }

  rowUnder(row) {
    if (!row.nextSibling) this.drawMore();
    return row.nextSibling;
  }

  move(event, box) {
    const row = box.closest("tr");
    if (event.altKey || event.isComposing) return; // Alt and Down opens the list
    if (event.key === "Tab") {
      this.rowUnder(row);
      const isLeavingRow = box.column === (event.shiftKey ? 0 : row.boxes.length - 1);
      this.isTabbing = !isLeavingRow;
    } else if (["Enter", "ArrowDown", "ArrowUp"].includes(event.key)) {
      event.preventDefault();
      const next = event.key === "ArrowUp" ? row.previousSibling : this.rowUnder(row);
      next?.boxes[event.key === "Enter" ? this.homeColumn : box.column].focus();
      this.report();
    }
  }

  // Several cells from Excel fill the table from here, unless they would run off its side.
  paste(event, box) {
    const text = event.clipboardData.getData("text").replace(/\r?\n$/, "");
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    const lines = text.split(/\r?\n/).map((line) => line.split("\t"));
    const room = this.data.columns.length - box.column;
    if (lines.some((cells) => cells.slice(room).some(Boolean))) {
      box.setCustomValidity("The copied cells have more columns than there are from here. Nothing was pasted.");
      box.reportValidity();
      box.onblur = box.oninput = () => box.setCustomValidity("");
      return;
    }
    let row = box.closest("tr");
    for (const cells of lines) {
      cells.slice(0, room).forEach((value, i) => this.take(Object.assign(row.boxes[box.column + i], { value })));
      row = this.rowUnder(row);
    }
    this.report();
  }

  remove(row) {
    this.edits.deleted.push(row.rowId);
    row.remove();
    this.refresh();
    this.report();
  }

  putBack() {
    const id = this.edits.deleted.pop();
    while (this.waiting[0] < id) this.drawMore();
    const under = [...this.body.rows].find((row) => row.rowId > id) ?? null;
    this.body.insertBefore(this.drawRow(id), under);
    this.refresh();
    this.report();
  }

  report() {
    clearTimeout(this.pause);
    const edits = JSON.stringify(this.edits);
    if (edits !== this.reported) this.send("edits", JSON.parse((this.reported = edits)));
  }
}

// This runs again whenever its data changes.
export default function ({ data, parentElement, setStateValue }) {
  if (parentElement.grid?.data.key !== data.key) {
    parentElement.grid?.element.remove();
    parentElement.grid = new Grid(parentElement, data);
  }
  const grid = Object.assign(parentElement.grid, { data, send: setStateValue });
  grid.refresh();
  const report = () => grid.report();
  window.removeEventListener("beforeunload", grid.onLeaving);
  window.addEventListener("beforeunload", (grid.onLeaving = report));
  return () => window.removeEventListener("beforeunload", report);
}
