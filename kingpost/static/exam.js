// A problem in a timed exam: saves typing as it goes, with any that is left over from other problems.

import { parts, setServerTime } from "./answers.js";
import { autosave } from "./autosave.js";
import { clock, millisecondsLeft, setClock } from "./clock.js";
import { UnsavedEdits } from "./unsaved-edits.js";

const form = document.getElementById("answers");
const store = new UnsavedEdits(clock.dataset.storeName);
const isEnding = () => millisecondsLeft() < 1000 * form.dataset.lastSeconds;

autosave(form.dataset.draft, parts, store, {
  done: "All typing is saved",
  isUrgent: isEnding,
  onRefused() {
    document.body.dataset.leaving = "";
    location.assign(clock.dataset.overview);
  },
  onSaved(reply) {
    setServerTime(reply.serverTime);
    return setClock(reply);
  },
  onElsewhere({ conflicts = [] }, entries) {
    for (const { label, href } of entries.filter(({ part }) => conflicts.includes(part))) {
      const link = Object.assign(document.createElement("a"), { href, textContent: `${label} has two versions` });
      document.getElementById("elsewhere").append(link);
    }
  },
});

setInterval(() => form.classList.toggle("last-seconds", isEnding()), 250);

// The exam's other pages send what this one has not, so there is no need to ask before going to one.
document.addEventListener("click", ({ target }) => {
  const link = target.closest("a[href]:not([target])");
  if (link?.pathname.startsWith(clock.dataset.overview) && store.isDurable) document.body.dataset.leaving = "";
});
form.addEventListener("input", () => delete document.body.dataset.leaving);
