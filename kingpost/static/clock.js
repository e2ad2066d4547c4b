// The time that is left in an exam, by the server's clock.

export const HEARTBEAT_MS = 20000;
export const clock = document.getElementById("clock");

let endsAt = Date.now() + 1000 * Number(clock?.dataset.seconds);

export const millisecondsLeft = () => Math.max(endsAt - Date.now(), 0);

// Returns how soon to ask the server again. It is the server that says when the time is up: minutes may be added.
export function setClock({ secondsLeft, endsAt: hour }) {
  endsAt = Date.now() + 1000 * secondsLeft;
  const shown = document.getElementById("ends-at");
  if (shown.textContent !== hour) {
    shown.textContent = hour;
    document.getElementById("warning").textContent = `Your time now ends at ${hour}`;
  }
  return Math.min(HEARTBEAT_MS, millisecondsLeft() + 100);
}

function tick() {
  const left = Math.ceil(millisecondsLeft() / 1000);
  const two = (number) => String(number).padStart(2, "0");
  const hours = left >= 3600 ? `${Math.floor(left / 3600)}:` : "";
  clock.querySelector("[role=timer]").textContent = `${hours}${two(Math.floor(left / 60) % 60)}:${two(left % 60)} left`;
  clock.classList.toggle("short", left <= 300);
  if (left === 300 || left === 60) document.getElementById("warning").textContent = `Minutes left: ${left / 60}`;
}

if (clock) {
  tick();
  setInterval(tick, 250);
}
