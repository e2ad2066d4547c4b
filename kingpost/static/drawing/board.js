// The base class of the boards on which parts are drawn. The rows of the table are the drawing, and the plot shows them.
// A subclass has parse, spell, lacks, press, handles, plot, makeRow and updateRow, and its own geometry.

import { Cells, digits, printed, roundDown } from "./cells.js";
import { Kept, element } from "./dom.js";

const REACHES = [1, 1.5, 2, 3, 4, 6, 8];
const MOST_UNDONE = 200;
const STEADY_PX = 8; // a hand that drags one way strays this far the other way
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export const snapped = (value, step) => Math.round(value / step) * step + 0;

// Each script in ../fields/ that has a board adds its class here, under the field's name.
export const boards = new Map();

export class Board {
  past = [];
  future = [];

  constructor(root, axes, url) {
    const find = (selector) => root.querySelector(selector);
    Object.assign(this, { root, axes, find, source: find(".source"), svg: find(".plot svg"), reach: this.reachFor(axes.reach) });
    this.cells = new Cells(url, root.dataset.part, { x: axes.lengthUnit ?? axes.unit, y: axes.unit }, () => this.settle());
    this.table = new Kept(find("tbody"));
    this.grips = new Kept(find(".plot"));
    this.way = axes.down ? 1 : -1; // down the page, for a positive value
  }

  start() {
    const board = this.find(".board");
    this.source.hidden = true;
    board.hidden = false;
    this.svg.setAttribute("viewBox", this.frame.join(" "));
    this.source.addEventListener("answers:set", () => this.load());
    // The form hears of a change only when the drawing's text has changed.
    board.addEventListener("input", (event) => event.stopPropagation());
    board.addEventListener("focusout", () => {
      this.run = null; // at once: by the time a timer fires, the next run may have begun
      setTimeout(() => this.settle());
    });
    board.addEventListener("keydown", (event) => this.onKey(event));
    board.addEventListener("click", ({ target }) => this[target.closest("[data-does]")?.dataset.does]?.());
    this.svg.addEventListener("click", (event) => this.onPress(event));
    this.svg.addEventListener("pointermove", (event) => this.point(this.locked ? null : this.under(event)));
    this.svg.addEventListener("pointerleave", () => this.point(null));
    this.load();
  }

  get locked() { return this.source.readOnly; }
  get step() { return roundDown(this.reach / 100); }

  load() {
    if (this.source.value !== this.text) {
      if (this.rows) this.past.push(JSON.stringify(this.rows));
      this.text = this.source.value;
      this.rows = this.parse(this.text.split(";").map((row) => row.split("|").map((cell) => cell.trim())));
      this.redraw();
      this.closeIn();
    }
    this.settle();
  }

  // Changes of the same `run`, such as the letters of one number, are undone together.
  edit(change, run) {
    if (this.locked) return;
    const before = JSON.stringify(this.rows);
    change();
    if (JSON.stringify(this.rows) === before) return;
    if (!run || run !== this.run) this.past = [...this.past.slice(-MOST_UNDONE), before];
    Object.assign(this, { run, future: [] });
    this.changed();
  }

  changed() {
    if (this.dragging) this.redraw();
    else this.settle();
    const text = this.spell();
    if (text === this.text) return;
    this.source.value = this.text = text;
    this.source.dispatchEvent(new Event("input", { bubbles: true }));
  }

  travel(from, to) {
    if (this.locked || !from.length) return;
    to.push(JSON.stringify(this.rows));
    Object.assign(this, { rows: JSON.parse(from.pop()), run: null });
    this.changed();
  }

  undo() { this.travel(this.past, this.future); }
  redo() { this.travel(this.future, this.past); }
  clear() { this.edit(() => (this.rows = this.parse([]))); }

  // The range follows the student's own values, so that a point put at the edge makes room for more.
  reachFor(size) {
    const below = roundDown(size * 1.05, REACHES);
    return below >= size * 1.05 ? below : roundDown(below * 1.501, REACHES);
  }

  // On a drawing that is lost in the middle of its axes.
  closeIn() {
    if (this.greatest() && this.greatest() < this.reach / 3) this.reach = this.reachFor(this.greatest());
  }

  zoomOut() { this.zoom(Math.min(this.reachFor(this.reach * 1.4), 1e15)); }
  zoomIn() { this.zoom(Math.max(roundDown(this.reach / 1.3, REACHES), 1e-6)); }

  zoom(reach) {
    this.reach = reach;
    this.settle();
  }

  // After a change is over. In the middle of a drag, a new range would move the point from under the hand.
  settle() {
    if (this.dragging) return;
    this.cells.during(() => {
      if (this.greatest() * 1.05 > this.reach) this.reach = this.reachFor(this.greatest());
      this.sort?.();
    });
    this.redraw();
  }

  redraw() {
    this.cells.during(() => {
      this.root.classList.toggle("locked", this.locked);
      this.svg.replaceChildren(...this.plot());
      this.table.show(this.rows, (row) => this.makeRow(row), (node, row) => this.updateRow(node, row));
      this.grips.show(this.locked ? [] : this.handles(), (grip) => this.makeGrip(grip), (node, grip) => this.updateGrip(node, grip));
      const faults = [...this.root.querySelectorAll("[data-fault]")].map((input) => `${input.ariaLabel}: ${input.dataset.fault}`);
      if (this.cells.offline && this.cells.wanted.size) faults.push("With no connection, only plain numbers are plotted. The rest is kept.");
      if (this.find(".faults").textContent !== faults.join(" ")) this.find(".faults").textContent = faults.join(" ");
      if (this.find(".plumb").hidden) this.point(null);
      // Not `disabled`, which would throw the keyboard's focus out of the board.
      for (const [does, can] of Object.entries({ undo: this.past.length, redo: this.future.length })) {
        this.find(`[data-does=${does}]`).ariaDisabled = String(!can);
      }
    });
  }

  rowOf(key) { return this.rows.find((row) => row.key === key); }
  value(axis, text) { return this.cells.read(axis, text).value; }

  makeCell(key, name) {
    const input = element("input", { type: "text", autocomplete: "off", autocapitalize: "none", spellcheck: false, maxLength: 30 });
    input.dataset.cell = name;
    input.addEventListener("input", () => this.edit(() => (this.rowOf(key)[name] = input.value), input));
    return element("td", { className: name }, input);
  }

  updateCell(node, name, { axis, text, title, fixed = false, placeholder = "", fault }) {
    const input = node.querySelector(`[data-cell=${name}]`);
    const refusal = fault ?? this.cells.read(axis, text).refusal;
    if (input.value !== text) input.value = text;
    Object.assign(input, { ariaLabel: title, placeholder, readOnly: fixed || this.locked, ariaInvalid: String(Boolean(refusal)) });
    if (refusal) input.dataset.fault = refusal;
    else delete input.dataset.fault;
  }

  // The place and value under the pointer, and how many of the plot's units make a pixel of the screen.
  under({ clientX, clientY }) {
    const box = this.svg.getBoundingClientRect();
    const pixel = this.frame[2] / box.width;
    return { ...this.fromPlot(this.frame[0] + (clientX - box.left) * pixel, this.frame[1] + (clientY - box.top) * pixel, pixel), pixel };
  }

  put(node, [across, down]) {
    const [left, top, width, height] = this.frame;
    node.style.left = `${(100 * (across - left)) / width}%`;
    if (down !== undefined) node.style.top = `${(100 * (down - top)) / height}%`;
  }

  point(at) {
    this.find(".readout").textContent = at ? this.describe(at) : this.prompt();
    this.find(".plumb").hidden = !at;
    if (at) this.put(this.find(".plumb"), [this.toPlot(at)[0]]);
  }

  onPress(event) {
    this.edit(() => this.press(this.under(event)));
    this.point(null);
  }

  onKey(event) {
    const letter = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    if (letter === "z" && !event.shiftKey) this.undo();
    else if (letter === "y" || letter === "z") this.redo();
    else if (event.key === "Enter" && event.target.matches("input, select")) {
      // It moves on to the next cell. Anywhere else in the form it would send the answers.
      const fields = [...this.root.querySelectorAll("tbody :is(input:not([readonly]), select), .add")].filter((one) => one.offsetParent);
      fields[fields.indexOf(event.target) + 1]?.focus();
    } else return;
    event.preventDefault();
  }

  makeGrip() {
    const node = element("div", { className: "grip", tabIndex: 0, role: "slider" });
    node.addEventListener("pointerdown", (event) => this.drag(node, event));
    // Despite `touch-action`, Chromium would take a quick drag for a fling, and spend the next tap on stopping it.
    node.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
    node.addEventListener("focus", () => this.point(node.grip));
    node.addEventListener("blur", () => this.point(null));
    node.addEventListener("keydown", (event) => {
      const { grip } = node;
      if (event.key in ARROWS) {
        const [right, down] = ARROWS[event.key].map((sign) => sign * (event.shiftKey ? 10 : 1));
        const nudged = (from, steps, step) => (steps ? digits(snapped(from + steps * step, step)) : undefined);
        this.edit(() => grip.move(nudged(grip.x, right, this.xStep), nudged(grip.y, down * this.way, this.step)), node);
        this.point(node.grip);
      } else if (event.key === "Delete" || event.key === "Backspace") {
        this.edit(grip.remove);
        if (!node.isConnected) this.find("[data-does=undo]").focus();
      } else return;
      event.preventDefault();
    });
    return node;
  }

  updateGrip(node, grip) {
    const now = grip.level ? grip.x : grip.y;
    Object.assign(node, { grip, ariaLabel: grip.title, ariaValueText: this.describe(grip), ariaValueNow: digits(now) });
    const middle = (grip.level && this.centre) || 0;
    Object.assign(node, { ariaValueMin: digits(middle - this.reach), ariaValueMax: digits(middle + this.reach) });
    this.put(node, this.toPlot(grip));
  }

  drag(node, down) {
    if (down.button) return;
    const [start, moved, stop] = [node.getBoundingClientRect(), { x: false, y: false }, new AbortController()];
    const move = ({ clientX, clientY }) => {
      const [right, below] = [clientX - down.clientX, clientY - down.clientY];
      moved.x ||= Math.abs(right) > STEADY_PX || (Math.abs(right) > 3 && Math.abs(below) <= 2 && !moved.y);
      moved.y ||= Math.abs(below) > STEADY_PX || (Math.abs(below) > 2 && !moved.x);
      const at = this.under({ clientX: start.left + start.width / 2 + right, clientY: start.top + start.height / 2 + below });
      this.edit(() => node.grip.move(moved.x ? digits(at.x) : undefined, moved.y ? digits(at.y) : undefined), down);
      this.point(node.grip);
    };
    this.dragging = true;
    node.setPointerCapture(down.pointerId);
    addEventListener("pointermove", move, { signal: stop.signal });
    for (const name of ["pointerup", "pointercancel"]) {
      addEventListener(name, () => {
        stop.abort();
        this.dragging = false;
        this.settle();
        if (name === "pointerup" && !moved.x && !moved.y) this.edit(() => this.tap?.(node.grip, this.under(down)));
      }, { signal: stop.signal });
    }
  }

  // Round values out to `limit` each way from `middle`.
  ticks(limit, middle = 0) {
    const step = roundDown(this.reach / 2.5);
    const [first, last] = [Math.ceil((middle - limit) / step - 1e-9), Math.floor((middle + limit) / step + 1e-9)];
    return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step + 0);
  }

  amount(value, unit = this.axes.unit) { return `${printed(value)} ${unit}`; }
}
