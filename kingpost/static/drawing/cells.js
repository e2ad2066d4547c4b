// The numbers in a board's table. A plain one is read here, and anything else by the server's own reader.

const PAUSE_MS = 300;
const RETRY_MS = 2000;
const PLAIN = /^[-+−]?(\d{1,15}\.?\d{0,15}|\.\d{1,15})$/;

export const digits = (value) => Number(value.toPrecision(6)).toLocaleString("en", { useGrouping: false, maximumFractionDigits: 15 });
export const printed = (value) => digits(Number(value.toPrecision(4)) + 0).replace("-", "−");

// The greatest of these steps, times a power of ten, that is no more than `size`.
export function roundDown(size, steps = [1, 2, 5]) {
  const power = 10 ** Math.floor(Math.log10(size) + 1e-9);
  return steps.findLast((step) => step * power <= size * (1 + 1e-9)) * power;
}

export class Cells {
  readings = new Map();

  constructor(url, part, units, onRead) {
    Object.assign(this, { url, part, units, onRead });
  }

  // As it is stored, with its unit. A bar or a semicolon would start another cell.
  spelled(axis, text) {
    const cell = text.trim().replace(/[;|]/g, "?");
    return PLAIN.test(cell) ? `${cell} ${this.units[axis]}` : cell;
  }

  // As the table shows it, under a heading that has the unit.
  bare(axis, text = "") {
    const cell = text.trim();
    const number = cell.slice(0, -this.units[axis].length - 1);
    return cell.endsWith(` ${this.units[axis]}`) && PLAIN.test(number) ? number : cell;
  }

  // { value }, { refusal }, or neither while it is empty or the server has not said.
  read(axis, text) {
    const typed = this.bare(axis, text);
    if (!typed) return {};
    if (PLAIN.test(typed)) return { value: Number(typed.replace("−", "-")) };
    const query = String(new URLSearchParams({ part: this.part, axis, typed }));
    if (!this.readings.has(query)) this.wanted.add(query);
    return this.readings.get(query) ?? {};
  }

  // Round each redrawing, so that only what is still in the table is asked about.
  during(redraw) {
    this.wanted = new Set();
    redraw();
    clearTimeout(this.timer);
    if (this.wanted.size && !this.asking) this.timer = setTimeout(() => this.ask([...this.wanted]), PAUSE_MS);
  }

  async ask(queries) {
    this.asking = true;
    try {
      for (const query of queries) {
        const response = await fetch(`${this.url}?${query}`, { headers: { "HX-Request": "true" } });
        this.readings.set(query, await response.json());
      }
      this.offline = false;
    } catch {
      this.offline = true;
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
    this.asking = false;
    this.onRead();
  }
}
