// Once drawn, the grid holds the rows itself, so that a slow reply never wipes what is being typed.
const TYPING_PAUSE = 450;

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const looksNumeric = (text) => /^[-−+]?[\d.,'’\s]+$/.test(text);

class Grid {
  constructor(parent, rows) {
    this.rows = rows.map((row) => ({ ...row }));
    this.sent = JSON.stringify(this.rows);
    this.element = parent.appendChild(make("div", { className: "grid" }));
  }

  get isSquare() {
    return this.layout.square !== null && this.rows.length === 1;
  }

  update({ layout, totals, most }, send) {
    const isNew = JSON.stringify(layout) !== JSON.stringify(this.layout);
    Object.assign(this, { layout, totals, most, send });
    if (isNew) this.draw(this.element.getRootNode().activeElement?.dataset?.id);
    this.showTotals();
  }

  commit() {
    clearTimeout(this.timer);
    const now = JSON.stringify(this.rows);
    if (now !== this.sent) this.send(JSON.parse((this.sent = now)));
  }

  change(focus, edit) {
    edit();
    this.draw(focus);
    this.commit();
  }

  forgetCleared() {
    if (this.cleared) this.clear.textContent = "Clear";
    this.cleared = null;
  }

  focus(id) {
    this.element.querySelector(`[data-id="${id}"]`)?.focus();
  }

  showTotals() {
    for (const cell of this.element.querySelectorAll("[data-total]")) {
      cell.textContent = this.totals[cell.dataset.total] ?? "";
    }
    for (const input of this.element.querySelectorAll("input")) {
      const [at, name] = input.dataset.id.split("-");
      input.placeholder = this.totals[input.dataset.id] ?? (name === "name" ? +at + 1 : "");
    }
  }

  draw(focus) {
    this.message = make("div", { className: "message", role: "alert" });
    const table = this.isSquare ? this.squareTable() : this.rowsTable();
    this.element.replaceChildren(make("div", { className: "scroll" }, table), this.actions(), this.message);
    this.showTotals();
    if (focus) this.focus(focus);
  }

  total(name) {
    const cell = make("td", { className: "total" });
    cell.dataset.total = name;
    return cell;
  }

  squareTable() {
    const { cells, rows, columns } = this.layout.square;
    const column = (name) => this.layout.columns.find((each) => each.name === name);
    const heads = [...columns, "Total"].map((text) => make("th", { scope: "col" }, text));
    const body = rows.map((text, at) =>
      make("tr", {}, make("th", { scope: "row" }, text),
        ...cells.slice(2 * at, 2 * at + 2).map((name) => this.cell(0, column(name))),
        this.total(`row${at}`)));
    if ("all" in this.totals) {
      const sums = ["column0", "column1", "all"].map((name) => this.total(name));
      body.push(make("tr", {}, make("th", { scope: "row" }, "Total"), ...sums));
    }
    return make("table", { className: "square" },
      make("thead", {}, make("tr", {}, make("td"), ...heads)), make("tbody", {}, ...body));
  }

  rowsTable() {
    const { columns, noun } = this.layout;
    const heads = columns.map(({ label, is_text }) => make("th", { scope: "col", className: is_text ? "text" : "" }, label));
    const body = this.rows.map((_, at) => make("tr", {}, ...columns.map((column) => this.cell(at, column)), this.tools(at)));
    if (noun) {
      const sums = columns.slice(1).map(({ name }) => this.total(name));
      body.push(make("tr", {}, make("th", { scope: "row" }, "Total"), ...sums));
    }
    return make("table", { className: "rows" }, make("thead", {}, make("tr", {}, ...heads)), make("tbody", {}, ...body));
  }

  cell(at, { name, label, is_text, fixed }) {
    const row = this.rows[at];
    if (fixed) return make("th", { scope: "row" }, row[name]);
    const input = make("input", {
      value: row[name] ?? "",
      className: is_text ? "text" : "",
      inputMode: is_text ? "text" : "decimal",
      autocomplete: "off",
      ariaLabel: this.isSquare ? label : `${label}, row ${at + 1}`,
      onfocus: () => input.select(),
      onblur: () => this.commit(),
      onpaste: (event) => this.paste(event, at, name),
      oninput: () => {
        row[name] = input.value;
        this.message.textContent = "";
        this.forgetCleared();
        clearTimeout(this.timer);
        this.timer = setTimeout(() => this.commit(), TYPING_PAUSE);
      },
      onkeydown: (event) => {
        const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
        if (event.key === "Enter") this.commit();
        if (step) {
          event.preventDefault();
          const cells = this.layout.square?.cells;
          this.focus(this.isSquare ? `0-${cells[cells.indexOf(name) + 2 * step]}` : `${at + step}-${name}`);
        }
        // Streamlit takes single letters as shortcuts unless it can see an input, and here it cannot.
        if (event.key.length === 1) event.stopPropagation();
      },
    });
    input.dataset.id = `${at}-${name}`;
    return make("td", {}, input);
  }

  button(text, label, focus, edit) {
    const onclick = () => this.change(focus, edit);
    return make("button", { type: "button", ariaLabel: label, title: label, onclick }, text);
  }

  tools(at) {
    const { rows, layout } = this;
    const cell = make("td", { className: "tools" });
    if (layout.movable) {
      const up = this.button("↑", `Move row ${at + 1} up`, `${at - 1}-up`, () => rows.splice(at - 1, 0, ...rows.splice(at, 1)));
      up.dataset.id = `${at}-up`;
      up.disabled = at === 0;
      cell.append(up);
    }
    if (layout.noun && rows.length > 1) {
      cell.append(this.button("×", `Remove row ${at + 1}`, "add", () => rows.splice(at, 1)));
    }
    return cell;
  }

  actions() {
    const { noun, clearable, columns } = this.layout;
    const bar = make("div", { className: "actions" });
    const first = columns.find((column) => !column.is_text)?.name;
    if (noun && this.rows.length < this.most) {
      const add = this.button(`+ Add a ${noun}`, `Add a ${noun}`, `${this.rows.length}-name`, () => this.rows.push({}));
      add.dataset.id = "add";
      bar.append(add);
    }
    if (clearable) {
      const swap = () => ([this.rows, this.cleared] = this.cleared ? [this.cleared, null] : [this.rows.map(() => ({})), this.rows]);
      this.clear = this.button(this.cleared ? "Undo clear" : "Clear", "", `0-${first}`, swap);
      bar.append(this.clear, make("span", {}, "You can paste from a spreadsheet."));
    }
    return bar;
  }

  paste(event, at, name) {
    const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
    if (!/[\t\r\n]/.test(text)) return;
    event.preventDefault();
    this.forgetCleared();
    let block = text.split(/\r\n|\r|\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
    const columns = this.layout.columns.filter((column) => !column.fixed);
    const counts = columns.filter((column) => !column.is_text);
    const hasHeadings = counts.length && block.length > 1 && block[0].length > 1 && !block[0].slice(1).some(looksNumeric);
    if (hasHeadings) block = block.slice(1);
    // A row of totals would be counted as one more stratum.
    if (block.length > 1 && /^(grand )?total:?$/i.test(block.at(-1)[0])) block = block.slice(0, -1);
    const width = Math.max(...block.map((line) => line.length));
    const hasNames = counts.length && width > 1 && block.some(([cell]) => cell && !looksNumeric(cell));
    if (this.isSquare && width - hasNames < 4) {
      this.pasteSquare(hasNames ? block.map((line) => line.slice(1)) : block, name);
    } else {
      const named = hasNames || width === columns.length;
      const start = named ? 0 : columns.findIndex((column) => column.name === name);
      this.pasteRows(block, at, columns.slice(start), width);
    }
  }

  pasteSquare(block, name) {
    const { cells } = this.layout.square;
    const start = cells.indexOf(name);
    if ((start >> 1) + block.length > 2 || block.some((line) => (start & 1) + line.length > 2)) {
      this.message.textContent = "That does not fit here. Paste the four counts without their totals into the first cell" +
        (this.layout.noun ? ", or one row of four counts for each stratum." : ".");
      return;
    }
    this.change(`0-${name}`, () =>
      block.forEach((line, down) => line.forEach((text, across) => (this.rows[0][cells[start + 2 * down + across]] = text))));
  }

  pasteRows(block, at, columns, width) {
    const room = (this.layout.noun ? this.most : this.rows.length) - at;
    if (width > columns.length || block.length > room) {
      this.message.textContent = `That is ${block.length} rows by ${width} columns, and from this cell there is room for ${room} by ${columns.length}.`;
      return;
    }
    this.change(`${at}-${columns[0].name}`, () =>
      block.forEach((line, down) => {
        const row = (this.rows[at + down] ??= {});
        line.forEach((text, across) => (row[columns[across].name] = text));
      }));
  }
}

export default function ({ data, parentElement, setStateValue }) {
  parentElement.grid ??= new Grid(parentElement, data.rows);
  parentElement.grid.update(data, (rows) => setStateValue("rows", rows));
}
