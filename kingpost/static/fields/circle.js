// The board for Mohr's circle. The circle follows X and Y, and nothing snaps to it.

import { Board, boards, snapped } from "../drawing/board.js";
import { digits, printed, roundDown } from "../drawing/cells.js";
import { element, label, line, shape } from "../drawing/dom.js";

const [WIDE, HIGH] = [210, 170]; // the plot, on each side of the origin

class CircleBoard extends Board {
  frame = [-WIDE - 44, -HIGH - 26, 2 * WIDE + 64, 2 * HIGH + 54];
  centre = 0; // the normal stress in the middle of the plot

  get step() { return roundDown(this.reach / 200); }
  get xStep() { return this.step; }

  parse(table) {
    return this.axes.points.map((point) => {
      const [, sigma, tau] = table.find(([name]) => name === point.name) ?? [];
      return { ...point, key: point.name, sigma: this.cells.bare("x", sigma), tau: this.cells.bare("y", tau) };
    });
  }

  spell() {
    const begun = this.rows.filter(({ sigma, tau }) => (sigma + tau).trim());
    const cells = (row) => [row.name, this.cells.spelled("x", row.sigma), ...(row.sheared ? [this.cells.spelled("y", row.tau)] : [])];
    return begun.map((row) => cells(row).join(" | ")).join("; ");
  }

  unplaced() { return this.rows.filter((row) => !row.sigma.trim() || (row.sheared && !row.tau.trim())); }
  lacks() { return this.unplaced().length > 0 && `has no ${this.unplaced().map((row) => row.label).join(" or ")}`; }

  // The point that a press places: the one picked, or else the first that is missing.
  get next() { return this.rowOf(this.picked) ?? this.unplaced()[0]; }

  points() {
    const all = this.rows.map((row) => ({ ...row, x: this.value("x", row.sigma), y: row.sheared ? this.value("y", row.tau) : 0 }));
    return all.filter(({ x, y }) => x !== undefined && y !== undefined);
  }

  circle() {
    const [x, y] = ["X", "Y"].map((name) => this.points().find((point) => point.name === name));
    return x && y && { ends: [x, y], x: (x.x + y.x) / 2, y: (x.y + y.y) / 2, radius: Math.hypot(x.x - y.x, x.y - y.y) / 2 };
  }

  greatest() {
    const all = [...this.points(), ...(this.circle() ? [this.circle()] : [])];
    return Math.max(0, ...all.flatMap(({ x, y, radius = 0 }) => [Math.abs(x - this.centre) + radius, ((Math.abs(y) + radius) * WIDE) / HIGH]));
  }

  // Zooming in closes on the student's own circle, which may be small and far from the origin.
  zoomIn() {
    this.centre = snapped(this.circle()?.x ?? 0, this.step);
    super.zoomIn();
  }

  closeIn() {
    const circle = this.circle();
    if (!circle?.radius || circle.radius > this.reach / 3) return;
    this.centre = snapped(circle.x, this.step);
    this.reach = this.reachFor(1.15 * this.greatest());
  }

  zoomOut() {
    this.centre = 0;
    super.zoomOut();
  }

  toPlot({ x, y = 0 }) { return [((x - this.centre) * WIDE) / this.reach, (this.way * y * WIDE) / this.reach]; }

  fromPlot(across, down) {
    const stress = (at, limit, middle) => {
      const exact = middle + (Math.max(Math.min(at, limit), -limit) * this.reach) / WIDE;
      return Math.abs((exact * WIDE) / this.reach) < 1 ? 0 : snapped(exact, this.step);
    };
    return { x: stress(across, WIDE, this.centre), y: stress(this.way * down, HIGH, 0) };
  }

  describe({ x, y }) { return `σ = ${this.amount(x)}, τ = ${this.amount(y)}`; }
  prompt() { return this.locked ? "" : this.next ? `Press to place ${this.next.label}.` : "Drag a point, or type its stresses."; }

  press({ x, y }) {
    const [row, hadCircle] = [this.next, this.circle()];
    if (row) Object.assign(row, { sigma: digits(x), tau: row.sheared ? digits(y) : "" });
    this.picked = null;
    if (!hadCircle) this.closeIn();
  }

  // A point may belong at or near another, whose grip then takes the press.
  tap(grip, at) {
    const [[x1, y1], [x2, y2]] = [grip, at].map((point) => this.toPlot(point));
    if (this.next && this.next.key !== grip.key) this.press(Math.hypot(x1 - x2, y1 - y2) < 2 ? grip : at);
  }

  handles() {
    return this.points().map(({ key, label: title, sheared, x, y }) => ({
      key, x, y, title: `Point ${title}`, level: !sheared,
      move: (sigma, tau) => Object.assign(this.rowOf(key), sigma && { sigma }, sheared && tau && { tau }),
      remove: () => Object.assign(this.rowOf(key), { sigma: "", tau: "" }),
    }));
  }

  plot() {
    const [drawn, circle, { unit, down }] = [[], this.circle(), this.axes];
    for (const x of this.ticks(this.reach, this.centre)) {
      const [across] = this.toPlot({ x });
      drawn.push(line(across, -HIGH, across, HIGH, "grid"), label(across, HIGH + 22, printed(x), "tick"));
    }
    for (const y of this.ticks((this.reach * HIGH) / WIDE)) {
      const [, below] = this.toPlot({ x: 0, y });
      drawn.push(line(-WIDE, below, WIDE, below, "grid"), label(-WIDE - 5, below + 5, printed(y), "tick end"));
    }
    drawn.push(label(this.frame[0] + 4, -HIGH - 10, `τ (${unit}), positive ${down ? "down" : "up"}`, "name"));
    drawn.push(label(WIDE + 16, -HIGH - 10, `σ (${unit}), positive right`, "name end"));
    if (circle) {
      const [cx, cy] = this.toPlot(circle);
      const r = (circle.radius * WIDE) / this.reach;
      drawn.push(shape("circle", { cx, cy, r, class: "area" }), shape("circle", { cx, cy, r, class: "curve" }));
      drawn.push(line(...circle.ends.flatMap((end) => this.toPlot(end)), "radius"), shape("circle", { cx, cy, r: 2, class: "dot" }));
    }
    const [origin] = this.toPlot({ x: 0 });
    drawn.push(line(-WIDE, 0, WIDE, 0, "axis"));
    if (Math.abs(origin) <= WIDE) drawn.push(line(origin, -HIGH, origin, HIGH, "axis"));
    for (const point of this.points()) {
      const [cx, cy] = this.toPlot(point);
      if (circle && point.name === "X'") drawn.push(line(...this.toPlot(circle), cx, cy, "radius turned"));
      const right = point.x >= (circle?.x ?? 0) && cx < WIDE - 20;
      const below = point.sheared && cy >= 0;
      drawn.push(shape("circle", { cx, cy, r: 4, class: "dot" }), label(cx + (right ? 8 : -8), cy + (below ? 19 : -9), point.label, `value ${right ? "start" : "end"}`));
    }
    return drawn;
  }

  makeRow({ key, label: name, sheared }) {
    const pick = element("button", { type: "button", ariaLabel: `Place ${name} with the pointer` }, name);
    pick.addEventListener("click", () => ((this.picked = key), this.redraw()));
    return element("tr", {}, element("th", { scope: "row" }, pick), this.makeCell(key, "sigma"), sheared ? this.makeCell(key, "tau") : element("td"));
  }

  updateRow(node, row) {
    Object.assign(node.querySelector("button"), { ariaPressed: String(!this.locked && row === this.next), disabled: this.locked });
    this.updateCell(node, "sigma", { axis: "x", text: row.sigma, title: row.sheared ? `Normal stress of ${row.label}` : row.label });
    if (row.sheared) this.updateCell(node, "tau", { axis: "y", text: row.tau, title: `Shear stress of ${row.label}` });
  }
}

boards.set("circle", CircleBoard);
