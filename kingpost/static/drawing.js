// Puts a board in place of the text field of each part that is drawn.

import { parts } from "./answers.js";
import { boards } from "./drawing/board.js";

const form = document.getElementById("answers");
const drawn = parts.filter(({ box }) => box.querySelector(".drawing"));

for (const part of drawn) {
  const root = part.box.querySelector(".drawing");
  const axes = JSON.parse(root.dataset.axes);
  const Board = boards.get(root.dataset.board);
  if (!Board) {
    // Reported and not thrown, so that the other parts keep their boards, and this one its text field and autosave.
    reportError(new Error(`No board is registered as "${root.dataset.board}": see fields/${root.dataset.board}.js`));
    continue;
  }
  const board = new Board(root, axes, form.dataset.reading);
  board.start();

  // Sending another part would otherwise spend an attempt on a drawing that is only begun.
  form.addEventListener("htmx:configRequest", ({ detail }) => {
    const begun = detail.verb === "post" && part.box.classList.contains("edited") && board.lacks();
    const question = `Part (${root.dataset.letter}) ${begun}. Send it anyway, and use an attempt?`;
    if (begun && "attemptsCount" in form.dataset && !confirm(question)) detail.formData.delete(part.name);
  });
}

// The statement stays in view beside a long form, unless that would keep its foot out of reach.
const statement = form.previousElementSibling;
const fit = () => statement.classList.toggle("fits", statement.offsetHeight + 72 < innerHeight);
new ResizeObserver(fit).observe(statement);
addEventListener("resize", fit);

if (form.dataset.sketches) {
  const [{ autosave }, { UnsavedEdits }] = await Promise.all([import("./autosave.js"), import("./unsaved-edits.js")]);
  autosave(form.dataset.sketches, drawn, new UnsavedEdits(`work-${form.elements.work.value}`));
}
