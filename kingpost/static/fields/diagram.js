// The board for a shear, moment, axial force or torque diagram.

import { Board, boards, snapped } from "../drawing/board.js";
import { digits, printed, roundDown } from "../drawing/cells.js";
import { Kept, element, label, line, shape } from "../drawing/dom.js";

const HALF = 135; // the plot's height on each side of zero
const NEAR_PX = 9; // a press this near to a point's place is at that place

function interpolate(pairs, from, to, value) {
  const index = Math.max(pairs.findLastIndex((pair, at) => pair[from] <= value && at < pairs.length - 1), 0);
  const [near, far] = pairs.slice(index);
  return near[to] + ((far[to] - near[to]) * (value - near[from])) / (far[from] - near[from]);
}

class DiagramBoard extends Board {
  made = 0;

  constructor(root, axes, url) {
    super(root, axes, url);
    [this.length, this.width] = axes.stations.at(-1);
    this.frame = [axes.sides[0], -HALF - 30, axes.sides[1] - axes.sides[0], 2 * HALF + 62];
    this.xStep = roundDown(this.length / 60, [1, 5]);
    this.switches = new Kept(this.find(".sheet").appendChild(element("div", { className: "shapes" })));
    // A shape is stored by the sign of the side that it bows to, and shown by how it looks.
    const [up, down] = axes.down ? ["curved-", "curved+"] : ["curved+", "curved-"];
    this.shapes = { straight: ["╱", "Straight"], constant: ["—", "Constant"], [up]: ["∩", "Curved ∩"], [down]: ["∪", "Curved ∪"] };
    this.spoken = { [up]: "Curved, bowing upward", [down]: "Curved, bowing downward" };
  }

  row(place = "", left = "", right = "", form = "") {
    const bare = (text) => this.cells.bare("y", text);
    return { key: this.made++, place: this.cells.bare("x", place), left: bare(left), right: bare(right), shape: Object.hasOwn(this.shapes, form) ? form : "straight" };
  }

  // The first and last rows are always the ends, which have a value on the inside only.
  parse(table) {
    const rows = table.filter((cells) => cells.some(Boolean)).map((cells) => this.row(...cells));
    const isAt = (row, x) => row && Math.abs(Number.parseFloat(row.place) - x) <= 1e-4 * this.length;
    const first = isAt(rows[0], 0) ? rows.shift() : this.row();
    const last = isAt(rows.at(-1), this.length) ? rows.pop() : this.row();
    for (const row of rows) if (row.right === row.left) row.right = "";
    Object.assign(first, { place: "0", right: first.right || first.left, left: "" });
    Object.assign(last, { place: digits(this.length), left: last.left || last.right, right: "" });
    return [first, ...rows, last];
  }

  // Each row as it stands, where an empty side takes the other's value and a constant stretch sets the next one.
  filled() {
    let held = "";
    return this.rows.map((row, index) => {
      const [first, last] = [!index, index === this.rows.length - 1];
      const left = held || row.left.trim() || row.right.trim();
      const right = last ? left : row.right.trim() || row.left.trim() || left;
      const whole = { row, first, last, left, right, isHeld: Boolean(held) };
      held = row.shape === "constant" ? right : "";
      return whole;
    });
  }

  points() {
    const all = this.filled().map((one) => ({ ...one, x: this.value("x", one.row.place), before: this.value("y", one.left), after: this.value("y", one.right) }));
    return all.filter(({ x, before, after }) => ![x, before, after].includes(undefined) && this.holds(x)).sort((a, b) => a.x - b.x);
  }

  holds(x) { return x >= 0 && x <= this.length * 1.0001; }

  spell() {
    if (this.rows.length === 2 && !this.filled().some(({ left }) => left)) return "";
    const cells = ({ row, first, last, left, right }) => {
      const sides = [first ? "" : left, right].map((text) => this.cells.spelled("y", text));
      return [this.cells.spelled("x", row.place), ...(last ? [sides[0]] : [...sides, row.shape])];
    };
    return this.filled().map((one) => cells(one).join(" | ")).join("; ");
  }

  lacks() {
    const rows = this.filled();
    if (!rows[0].right || !rows.at(-1).left) return "does not reach both ends";
    return rows.some(({ row, left }) => !left || !row.place.trim()) && "has a point that is not finished";
  }

  greatest() { return Math.max(0, ...this.points().flatMap(({ before, after }) => [Math.abs(before), Math.abs(after)])); }

  // Not while a place is being typed, when its row would jump about.
  sort() {
    if (document.activeElement?.dataset.cell === "place") return;
    const place = (row) => this.value("x", row.place) ?? Infinity;
    const inner = this.rows.slice(1, -1);
    if (inner.some((row) => place(row) === Infinity)) return;
    inner.sort((a, b) => place(a) - place(b));
    if (inner.every((row, index) => row === this.rows[index + 1])) return;
    this.rows.splice(1, inner.length, ...inner);
    queueMicrotask(() => this.changed());
  }

  toPlot({ x, y = 0 }) { return [interpolate(this.axes.stations, 0, 1, x), (this.way * y * HALF) / this.reach]; }

  fromPlot(across, down, pixel) {
    const x = snapped(interpolate(this.axes.stations, 1, 0, across), this.xStep);
    const y = (this.way * Math.max(Math.min(down, HALF), -HALF) * this.reach) / HALF;
    const atEnd = across < NEAR_PX * pixel ? 0 : across > this.width - NEAR_PX * pixel ? this.length : null;
    return { x: atEnd ?? x, y: Math.abs(down) < 2 ? 0 : snapped(y, this.step), across };
  }

  describe({ x, y }) { return `${this.axes.symbol} = ${this.amount(y)} at x = ${this.amount(x, this.axes.lengthUnit)}`; }
  prompt() { return this.locked ? "" : "Press to add a point. Press above or below a point to make a jump."; }

  press({ x, y, across, pixel }) {
    const gap = (row) => Math.abs(this.toPlot({ x: this.value("x", row.place) ?? NaN })[0] - across);
    const near = this.filled().filter(({ row }) => gap(row) <= NEAR_PX * pixel || this.value("x", row.place) === x);
    const [at] = near.sort((a, b) => gap(a.row) - gap(b.row));
    if (!at) return this.insert(this.rows.findIndex((row) => this.value("x", row.place) > x), digits(x), digits(y));
    // The lines that close a diagram at its ends are drawn anyway, so a press on the axis there changes nothing.
    if ((at.first || at.last) && at.left && !y) return;
    if (at.last && at.isHeld && this.value("y", at.left) !== y) this.rows.at(-2).shape = "straight";
    const points = this.points();
    const [before, after] = [at.left, at.right].map((text) => this.value("y", text));
    const fromTheRight = !points.some((one) => one.x < x - this.xStep && one.row !== at.row) && points.some((one) => one.x > x && one.row !== at.row);
    const onLeft = before === after ? fromTheRight : !at.isHeld && Math.abs(y - before) < Math.abs(y - after);
    if (at.first) at.row.right = digits(y);
    else if (at.last || !at.left) at.row.left = digits(y);
    else Object.assign(at.row, onLeft ? { left: digits(y), right: at.right } : { left: at.row.left || at.left, right: digits(y) });
  }

  insert(index, ...cells) {
    if (this.rows.length >= this.axes.maxPoints) return;
    this.rows.splice(index, 0, { ...this.row(...cells), shape: this.rows[index - 1].shape });
  }

  addRow() {
    this.edit(() => this.insert(this.rows.length - 1));
    this.table.nodes.get(this.rows.at(-2).key).querySelector("input").focus();
  }

  removeRow(key) { this.rows = this.rows.filter((row) => row.key !== key); }

  handles() {
    const points = this.points();
    return points.flatMap(({ row: { key, right }, first, last, isHeld, x, before, after }, index) => {
      const grip = (side, y, title) => ({
        key: `${key} ${side}`, x, y, title: `${title} ${this.amount(x, this.axes.lengthUnit)}`,
        move: (place, value) => {
          const [low, high] = [points[index - 1]?.x ?? 0, points[index + 1]?.x ?? this.length];
          if (place && !first && !last && place > low && place < high) this.rowOf(key).place = place;
          if (value) this.rowOf(key)[side] = value;
        },
        remove: () => (first || last || (side === "right" && !isHeld) ? (this.rowOf(key)[side] = "") : this.removeRow(key)),
      });
      if (first) return [grip("right", after, "Value at")];
      if (isHeld) return last ? [] : [grip("right", after, "Value just right of")];
      if (!right.trim()) return [grip("left", before, "Value at")];
      if (!this.rowOf(key).left.trim()) return [grip("right", after, "Value at")];
      return [grip("left", before, "Value just left of"), grip("right", after, "Value just right of")];
    });
  }

  plot() {
    const { ticks, symbol, unit, lengthUnit } = this.axes;
    const drawn = [];
    for (const y of this.ticks(this.reach)) {
      const [, down] = this.toPlot({ x: 0, y });
      drawn.push(line(0, down, this.width, down, "grid"), label(-12, down + 5, printed(y), "tick end"));
    }
    for (const x of [...ticks, this.length]) {
      const [across] = this.toPlot({ x });
      drawn.push(line(across, -HALF, across, HALF, "grid"));
      if (ticks.includes(x)) drawn.push(label(across, HALF + 26, printed(x), "tick"));
    }
    drawn.push(label(this.frame[0] + 4, -HALF - 15, `${symbol} (${unit}), positive ${this.axes.down ? "down" : "up"}`, "name"));
    drawn.push(label(-12, HALF + 26, `x (${lengthUnit})`, "name end"));
    const points = this.points();
    this.showSwitches(points);
    return [...drawn, ...this.outline(points), line(0, 0, this.width, 0, "axis"), ...points.flatMap((one, index) => this.dots(one, points[index - 1]))];
  }

  outline(points) {
    if (!points.length) return [];
    const at = (x, y) => this.toPlot({ x, y });
    const [first, last] = [points[0], points.at(-1)];
    let path = `M${at(first.x, first.first ? 0 : first.before)}L${at(first.x, first.after)}`;
    points.slice(1).forEach((far, index) => {
      const near = points[index];
      const [from, to] = [at(near.x, near.after), at(far.x, far.before)];
      const control = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2 + this.bulge(points, index)];
      path += `Q${control} ${to}L${at(far.x, far.last ? 0 : far.after)}`;
    });
    return [shape("path", { d: `${path}V0H${at(first.x)[0]}Z`, class: "area" }), shape("path", { d: path, class: "curve" })];
  }

  // How far a stretch's control point stands off its chord. A student says only which way.
  bulge(points, index) {
    const [near, far] = points.slice(index);
    const bow = this.way * ({ "curved+": 1, "curved-": -1 }[near.row.shape] ?? 0);
    const [[x1, y1], [x2, y2]] = [this.toPlot({ x: near.x, y: near.after }), this.toPlot({ x: far.x, y: far.before })];
    // Where the curve runs on through a third point, it is the parabola through all three.
    const runsOn = (one, other) => one && other && other.before === other.after && !other.last && one.row.shape === other.row.shape;
    const third = runsOn(points[index - 1], near) ? { x: points[index - 1].x, y: points[index - 1].after } : runsOn(near, far) && points[index + 2] && { x: points[index + 2].x, y: points[index + 2].before };
    const [x3, y3] = third ? this.toPlot(third) : [];
    const through = (-bow * (x2 - x1) ** 2 * ((y3 - y2) / (x3 - x2) - (y2 - y1) / (x2 - x1))) / (x3 - x1) / 2;
    // No farther than keeps it between its two values, since a peak needs a point of its own.
    return bow * (through > 0 ? Math.min(through, Math.max(Math.abs(y2 - y1) / 2, 9)) : Math.max(0.3 * Math.abs(y2 - y1), 9));
  }

  dots({ x, before, after, first, last }, previous) {
    const sides = before === after ? [[after, first ? "start" : last ? "end" : ""]] : [[before, "end"], [after, "start"]];
    return sides.flatMap(([y, anchor], side) => {
      const [cx, cy] = this.toPlot({ x, y });
      const dot = shape("circle", { cx, cy, r: 4, class: "dot" });
      if (!y || (!side && previous?.after === y)) return [dot];
      const below = cy > 0 ? cy < HALF - 20 : cy < 16 - HALF;
      return [dot, label(cx + ({ start: 4, end: -4 }[anchor] ?? 0), cy + (below ? 20 : -9), printed(y), `value ${anchor}`)];
    });
  }

  // For the pointer. The table's lists do the same for the keyboard.
  showSwitches(points) {
    const names = Object.keys(this.shapes);
    const stretches = points.slice(0, -1).map((near, index) => ({ ...near.row, x: (near.x + points[index + 1].x) / 2 }));
    const make = ({ key }) => element("button", {
      type: "button", tabIndex: -1,
      onclick: () => this.edit(() => (this.rowOf(key).shape = names[(names.indexOf(this.rowOf(key).shape) + 1) % names.length])),
    });
    this.switches.show(this.locked ? [] : stretches, make, (node, stretch) => {
      const [glyph, name] = this.shapes[stretch.shape];
      const title = `${this.spoken[stretch.shape] ?? name}. Change this shape`;
      Object.assign(node, { textContent: glyph, title, ariaLabel: title });
      this.put(node, [this.toPlot(stretch)[0]]);
    });
  }

  makeRow({ key }) {
    const options = Object.entries(this.shapes).map(([value, [, name]]) => element("option", { value, ariaLabel: this.spoken[value] ?? name }, name));
    const select = element("select", { oninput: () => this.edit(() => (this.rowOf(key).shape = select.value)) }, ...options);
    const remove = element("button", { type: "button", className: "icon" }, "×");
    remove.addEventListener("click", () => (this.edit(() => this.removeRow(key)), this.find(".add").focus()));
    const cells = ["place", "left", "right"].map((name) => this.makeCell(key, name));
    return element("tr", {}, ...cells, element("td", { className: "shape" }, select), element("td", { className: "remove" }, remove));
  }

  updateRow(node, row) {
    const index = this.rows.indexOf(row);
    const { first, last, left, right, isHeld } = this.filled()[index];
    const [point, x] = [first ? "the left end" : last ? "the right end" : `point ${index}`, this.value("x", row.place)];
    const fault = x === undefined || this.holds(x) ? undefined : `It must be from 0 to ${this.amount(this.length, this.axes.lengthUnit)}.`;
    this.updateCell(node, "place", { axis: "x", text: row.place, title: `Place of ${point}`, fixed: first || last, fault });
    this.updateCell(node, "left", { axis: "y", text: isHeld ? left : row.left, title: `Just left of ${point}`, fixed: isHeld, placeholder: left });
    this.updateCell(node, "right", { axis: "y", text: row.right, title: `Just right of ${point}`, placeholder: right });
    Object.assign(node.querySelector("select"), { value: row.shape, ariaLabel: `Shape after ${point}`, disabled: this.locked, hidden: last });
    Object.assign(node.querySelector("button"), { ariaLabel: `Remove ${point}`, hidden: first || last || this.locked });
    node.querySelector(".left input").hidden = first;
    node.querySelector(".right input").hidden = last;
    node.querySelector(".place input").tabIndex = first || last ? -1 : 0;
  }
}

boards.set("diagram", DiagramBoard);
