// Typing papers in works without this. It lets the arrow keys move between boxes, and selects text to type over.

const boxes = [...document.querySelectorAll(".box input")];

for (const [index, box] of boxes.entries()) {
  box.addEventListener("keydown", (event) => {
    const next = boxes[index + { ArrowDown: 1, ArrowUp: -1 }[event.key]];
    if (next) {
      event.preventDefault();
      next.focus();
      next.select();
    }
  });
}

// A quick typist may have begun before this ran.
const first = document.querySelector("[autofocus]");
if (first && first.value === first.defaultValue) first.select();
