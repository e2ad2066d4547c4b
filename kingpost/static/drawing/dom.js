// Small helpers for building a board.

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return made;
}

export const line = (x1, y1, x2, y2, kind) => shape("line", { x1, y1, x2, y2, class: kind });
export const label = (x, y, text, kind) => shape("text", { x, y, class: kind }, text);

// Children that outlast each redrawing, so that a focus or a drag is not lost.
export class Kept {
  nodes = new Map();

  constructor(parent) {
    this.parent = parent;
  }

  show(items, make, update) {
    for (const [key, node] of this.nodes) {
      if (!items.some((item) => item.key === key)) this.nodes.delete(key), node.remove();
    }
    const wanted = items.map((item) => {
      if (!this.nodes.has(item.key)) this.nodes.set(item.key, this.parent.appendChild(make(item)));
      update(this.nodes.get(item.key), item);
      return this.nodes.get(item.key);
    });
    if (wanted.every((node, index) => !index || node.previousSibling === wanted[index - 1])) return;
    // Moving a node takes its focus away, so the others are moved round the one that has it.
    const still = Math.max(wanted.findIndex((node) => node.contains(document.activeElement)), 0);
    wanted[still].before(...wanted.slice(0, still));
    wanted[still].after(...wanted.slice(still + 1));
  }
}
