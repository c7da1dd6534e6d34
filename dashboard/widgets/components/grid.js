// Once drawn, the grid holds the rows itself, so that a slow reply never wipes what is being typed.
// A paste, an answer or a swap is worked out by the server, and the grid waits for its rows.
const TYPING_PAUSE = 450;

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

class Grid {
  constructor(parent, rows) {
    this.take(rows);
    this.notice = make("div", { role: "status", tabIndex: -1 });
    this.element = parent.appendChild(make("div", { className: "grid" }));
  }

  get isSquare() {
    return this.layout.square !== null && this.rows.length === 1;
  }

  take(rows) {
    this.rows = rows.map((row) => ({ ...row }));
    this.sent = JSON.stringify(this.rows);
  }

  update({ layout, words, rows, totals, most, notice, done }, send) {
    const isAnswered = this.awaited?.id === done;
    const isNew = JSON.stringify(layout) !== JSON.stringify(this.layout);
    const focus = this.element.getRootNode().activeElement?.dataset?.id;
    const { focus: origin } = this.awaited ?? {};
    Object.assign(this, { layout, words, totals, most, send });
    if (isAnswered) {
      this.take(rows);
      this.awaited = null;
    }
    if (isNew || isAnswered) this.draw(focus);
    this.showTotals();
    this.showNotice(notice);
    if (isAnswered && focus && !this.element.getRootNode().activeElement) {
      this.focus(origin) || this.element.querySelector("input")?.focus();
    }
    // Not on a choice, which a stray Enter would take.
    if (isAnswered && focus && notice.kind === "question") this.notice.focus();
  }

  commit() {
    clearTimeout(this.timer);
    const now = JSON.stringify(this.rows);
    if (now === this.sent) return;
    window.epiEditedAt = performance.now();
    this.send({ rows: JSON.parse((this.sent = now)) });
  }

  ask(request, focus) {
    if (this.awaited) return;
    clearTimeout(this.timer);
    this.forgetCleared();
    this.awaited = { id: String(Math.random()), focus };
    for (const input of this.element.querySelectorAll("input")) input.readOnly = true;
    this.sent = JSON.stringify(this.rows);
    this.send({ ...request, id: this.awaited.id, rows: JSON.parse(this.sent) });
  }

  change(focus, edit) {
    if (this.awaited) return;
    edit();
    this.draw(focus);
    this.commit();
  }

  forgetCleared() {
    if (this.cleared) this.clear.textContent = this.words.clear;
    this.cleared = null;
  }

  focus(id) {
    const element = this.element.querySelector(`[data-id="${id}"]`);
    element?.focus();
    return Boolean(element);
  }

  showNotice(notice) {
    const { text, kind, choices } = notice;
    if (JSON.stringify(notice) === this.shown) return;
    this.shown = JSON.stringify(notice);
    const buttons = choices.map(([choice, label], at) => this.request(label, `choice${at}`, { choice }));
    this.notice.className = `notice ${kind}`;
    this.notice.replaceChildren(...(text ? [text, make("div", { className: "actions" }, ...buttons)] : []));
  }

  request(text, id, request) {
    const button = make("button", { type: "button", onclick: () => this.ask(request, id) }, text);
    button.dataset.id = id;
    return button;
  }

  // Down a column, or with `isReading` on to the next cell as one reads.
  move(input, step, isReading) {
    const inputs = [...this.element.querySelectorAll("input")];
    const width = input.closest("tr").querySelectorAll("input").length;
    const next = inputs[inputs.indexOf(input) + step * (isReading ? 1 : width)];
    if (next) next.focus();
    // With nowhere to go, what is typed next must not be added to this number.
    else if (isReading) input.select();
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
    const table = this.isSquare ? this.squareTable() : this.rowsTable();
    this.element.replaceChildren(make("div", { className: "scroll" }, table), this.actions(), this.notice);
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
    const heads = [...columns, this.words.total].map((text) => make("th", { scope: "col" }, text));
    const body = rows.map((text, at) =>
      make("tr", {}, make("th", { scope: "row" }, text),
        ...cells.slice(columns.length * at, columns.length * (at + 1)).map((name) => this.cell(0, column(name))),
        this.total(`row${at}`)));
    if ("all" in this.totals) {
      const sums = [...columns.map((_, at) => `column${at}`), "all"].map((name) => this.total(name));
      body.push(make("tr", {}, make("th", { scope: "row" }, this.words.total), ...sums));
    }
    return make("table", { className: "square" },
      make("thead", {}, make("tr", {}, make("td"), ...heads)), make("tbody", {}, ...body));
  }

  rowsTable() {
    const { columns, add } = this.layout;
    const heads = columns.map(({ label, is_text }) => make("th", { scope: "col", className: is_text ? "text" : "" }, label));
    const body = this.rows.map((_, at) => make("tr", {}, ...columns.map((column) => this.cell(at, column)), this.tools(at)));
    if (add) {
      const sums = columns.slice(1).map(({ name }) => this.total(name));
      body.push(make("tr", {}, make("th", { scope: "row" }, this.words.total), ...sums));
    }
    return make("table", { className: "rows" }, make("thead", {}, make("tr", {}, ...heads)), make("tbody", {}, ...body));
  }

  cell(at, { name, label, is_text, fixed }) {
    const row = this.rows[at];
    if (fixed) return make("th", { scope: "row" }, this.layout.names[row[name]] ?? row[name]);
    const input = make("input", {
      value: row[name] ?? "",
      className: is_text ? "text" : "",
      inputMode: is_text ? "text" : "decimal",
      autocomplete: "off",
      ariaLabel: this.isSquare ? label : this.words.cell.replace("#", at + 1).replace("@", () => label),
      onfocus: () => input.select(),
      onblur: () => this.commit(),
      onpaste: (event) => this.paste(event, at, name),
      oninput: () => {
        row[name] = input.value;
        this.forgetCleared();
        clearTimeout(this.timer);
        this.timer = setTimeout(() => this.commit(), TYPING_PAUSE);
      },
      onkeydown: (event) => {
        const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
        if (step) {
          event.preventDefault();
          this.move(input, step, false);
        }
        if (event.key === "Enter" && !event.isComposing) {
          this.commit();
          this.move(input, event.shiftKey ? -1 : 1, true);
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
      const up = this.button("↑", this.words.up.replace("#", at + 1), `${at - 1}-up`, () => rows.splice(at - 1, 0, ...rows.splice(at, 1)));
      up.dataset.id = `${at}-up`;
      up.disabled = at === 0;
      cell.append(up);
    }
    if (layout.add && rows.length > 1) {
      cell.append(this.button("×", this.words.remove.replace("#", at + 1), "add", () => rows.splice(at, 1)));
    }
    return cell;
  }

  actions() {
    const { add: adding, clearable, columns, square } = this.layout;
    const bar = make("div", { className: "actions" });
    const first = columns.find((column) => !column.is_text)?.name;
    if (adding && this.rows.length < this.most) {
      const add = this.button(`+ ${adding}`, adding, `${this.rows.length}-name`, () => this.rows.push({}));
      add.dataset.id = "add";
      bar.append(add);
    }
    if (square && square.rows.length === square.columns.length) {
      bar.append(this.request(this.words.swap, "swap", { swap: true }));
    }
    if (clearable) {
      const swap = () => ([this.rows, this.cleared] = this.cleared ? [this.cleared, null] : [this.rows.map(() => ({})), this.rows]);
      this.clear = this.button(this.cleared ? this.words.undoClear : this.words.clear, "", `0-${first}`, swap);
      bar.append(this.clear, make("span", {}, this.words.hint));
    }
    return bar;
  }

  paste(event, at, column) {
    const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
    if (!/[\t\r\n]/.test(text)) return;
    event.preventDefault();
    this.ask({ paste: text, at, column }, `${at}-${column}`);
  }
}

export default function ({ data, parentElement, setStateValue }) {
  parentElement.grid ??= new Grid(parentElement, data.rows);
  parentElement.grid.update(data, (edit) => setStateValue("edit", edit));
}
