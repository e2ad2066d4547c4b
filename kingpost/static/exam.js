// A timed exam: shows the server's clock, and saves typing as it goes.

const HEARTBEAT_MS = 20000;

const clock = document.getElementById("clock");
const form = document.getElementById("answers");
let endsAt = Date.now() + 1000 * Number(clock.dataset.seconds);

function tick() {
  const left = Math.max(Math.ceil((endsAt - Date.now()) / 1000), 0);
  const two = (number) => String(number).padStart(2, "0");
  const hours = left >= 3600 ? `${Math.floor(left / 3600)}:` : "";
  clock.querySelector("[role=timer]").textContent = `${hours}${two(Math.floor(left / 60) % 60)}:${two(left % 60)} left`;
  clock.classList.toggle("short", left <= 300);
  if (left === 300 || left === 60) document.getElementById("warning").textContent = `Minutes left: ${left / 60}`;
  return left;
}

function leave() {
  document.body.dataset.leaving = "";
  location.assign(clock.dataset.overview);
}

async function saveTyping() {
  const [{ parts }, { autosave }] = await Promise.all([import("./answers.js"), import("./autosave.js")]);
  autosave(form.dataset.draft, parts, {
    done: "All typing is saved",
    isUrgent: () => endsAt - Date.now() < 10000,
    onRefused: leave,
    onSaved({ secondsLeft }) {
      endsAt = Date.now() + 1000 * secondsLeft;
      return Math.min(HEARTBEAT_MS, Math.max(endsAt - Date.now(), 0) + 100);
    },
  });
}

tick();
const ticking = setInterval(() => {
  // With a form, it is the server that says when the time is up: extra time may have been given.
  if (!tick() && !form) {
    clearInterval(ticking);
    leave();
  }
}, 250);
if (form) saveTyping();
