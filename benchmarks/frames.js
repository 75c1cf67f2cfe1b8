// Times in milliseconds, from an input event to the painted frame that shows its result.

const PAUSE = 60;

/**
 * @param {Element} watched whose markup changes with the result
 * @param {() => void} act
 * @param {() => Promise<unknown> | null} ready null while the change is not yet the result
 * @returns {Promise<number | null>} null if nothing changed
 */
async function timed(watched, act, ready = () => Promise.resolve()) {
  await new Promise((done) => setTimeout(done, PAUSE + Math.random() * 17));
  return new Promise((done) => {
    const observer = new MutationObserver(() => {
      ready()?.then(() => {
        observer.disconnect();
        // A task queued from the frame's callback runs once that frame is painted.
        requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
      });
    });
    observer.observe(watched, { childList: true, subtree: true });
    setTimeout(() => done(null), 3000);
    const start = performance.now();
    act();
  });
}

/**
 * Move a lab's control to each position in turn.
 * @param {Element} lab
 * @param {[string, (number | boolean)[]]} moves
 */
export async function timeControl(lab, [name, positions]) {
  const input = /** @type {HTMLInputElement} */ (lab.querySelector(`[data-control=${name}]`));
  const property = { range: "value", checkbox: "checked" }[input.type] ?? "selectedIndex";
  const times = [];
  for (const position of positions) {
    const act = () => {
      Object.assign(input, { [property]: position });
      input.dispatchEvent(new Event(input.type === "range" ? "input" : "change"));
    };
    times.push(await timed(lab, act));
  }
  return times;
}

/**
 * Press the right arrow on the slider of `interact`.
 * @param {Element} widget
 * @param {number} presses
 */
export async function timeInteract(widget, presses) {
  const handle = /** @type {Element} */ (widget.querySelector(".noUi-handle"));
  const times = [];
  for (let press = 0; press < presses; press += 1) {
    const before = widget.querySelector("img")?.src;
    const act = () => handle.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
    const ready = () => {
      const image = widget.querySelector("img");
      return image?.src && image.src !== before ? image.decode() : null;
    };
    times.push(await timed(widget, act, ready));
  }
  return times;
}

/**
 * How many new pictures a second a lab paints while its slider moves in every frame.
 * @param {Element} lab
 * @param {[string, number[]]} moves
 */
export async function pictureRate(lab, [name, positions]) {
  const input = /** @type {HTMLInputElement} */ (lab.querySelector(`[data-control=${name}]`));
  const readout = /** @type {Element} */ (lab.querySelector(".rl-readout"));
  const [start, seen] = [performance.now(), new Set()];
  for (const position of positions) {
    input.valueAsNumber = position;
    input.dispatchEvent(new Event("input"));
    await new Promise(requestAnimationFrame);
    seen.add(readout.textContent);
  }
  return (1000 * (seen.size - 1)) / (performance.now() - start);
}
