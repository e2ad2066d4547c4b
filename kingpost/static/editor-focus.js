// Keeps the author's place in the editor when the server's fields replace those in the page.

const FIELDS = "input:not([type=hidden]), textarea, select";
const ENTRY = ".in-list, .in-named";

// Without what the server tidies in a field: spaces, a last comma or point, and a tolerance's signs.
const untidied = (text) => text.replace(/\+\/?-|[\s,.%±]/g, "");

// An id says only where an entry stands in its list, so an entry that may have moved is known by what it holds.
function describe(field) {
  const entry = field.closest(ENTRY);
  if (!entry) return field.id;
  const said = (one) => `${one.labels[0]?.textContent.replace(/ \d+$/, "")}=${untidied(one.value)}`;
  const filled = [...entry.querySelectorAll(FIELDS)].filter((one) => one.value && one.closest(ENTRY) === entry && !one.closest(".adding"));
  return JSON.stringify([said(field), ...filled.map(said).sort()]);
}

export function placeOf(field) {
  const { id, value, selectionStart, selectionEnd } = field;
  return { id, value, selectionStart, selectionEnd, description: field.matches(FIELDS) ? describe(field) : id };
}

// After entries were moved, removed or brought back. There is none if its own entry is gone.
export function fieldAt({ id, description }) {
  const fields = [document.getElementById(id), ...document.querySelectorAll(`#source :is(${FIELDS})`)];
  return fields.find((field) => field?.matches(FIELDS) && describe(field) === description);
}

export function focusOn(field, place) {
  field?.closest("details")?.setAttribute("open", "");
  field?.focus({ preventScroll: true });
  if (!place || !field?.type?.startsWith("text")) return;
  // The server's text stands, unless it only tidied what is still being typed.
  if (untidied(field.value) === untidied(place.value)) field.value = place.value;
  field.setSelectionRange(...[place.selectionStart, place.selectionEnd].map((at) => moved(at, place.value, field.value)));
}

// Where a caret belongs once some words of its text have been replaced.
function moved(caret, before, after) {
  const [was, now] = [before, after].map((text) => text.split(/([\p{L}\p{N}_]+)/u));
  if (was.length !== now.length) return caret;
  let [start, shift] = [0, 0];
  for (const [index, word] of was.entries()) {
    start += word.length;
    if (start > caret) break;
    shift += now[index].length - word.length;
  }
  return caret + shift;
}
