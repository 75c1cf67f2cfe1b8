// One question: it asks, takes a choice or a number, and only then responds. It needs no kernel.

import { button, element, uniqueId } from "./dom.js";
import { readEntry } from "./numbers.js";

/** @typedef {{value: number | string, text: string}} Guess */

export class QuestionBox {
  /**
   * @param {Question} question
   * @param {string} heading
   * @param {HTMLButtonElement} settle shown once there is a guess; it should lead to `respond`
   */
  constructor(question, heading, settle) {
    this.question = question;
    this.settle = settle;
    /** @type {Guess | null} */
    this.guess = null;
    this.id = uniqueId();
    this.row = element("div", { class: "rl-answers", role: "group", "aria-labelledby": this.id });
    this.said = element("div", { class: "rl-said", role: "status" });
    const ask = element("div", { id: this.id }, element("b", {}, `${heading} `), question.ask);
    this.root = element("div", { class: "rl-question-box" }, ask, this.row, this.said);
    this.offer();
  }

  /** Show the choices, or a box for the number. */
  offer() {
    const { choices, hint } = this.question;
    this.guess = null;
    const inputs = choices.length
      ? choices.map((text) => button(text, () => this.commit({ value: text, text }), "rl-choice"))
      : this.numberBox();
    const help = hint ? [button("Hint", () => this.said.replaceChildren(hint), "rl-quiet")] : [];
    this.row.replaceChildren(...inputs, ...help);
  }

  numberBox() {
    const { reading } = this.question;
    const entry = element("input", {
      type: "text",
      "aria-label": "Your guess",
      placeholder: reading.percent ? "your guess, in %" : "your guess",
      autocomplete: "off",
    });
    const take = () => {
      try {
        if (!entry.value.trim()) throw new Error("Type a number first. A rough guess will do.");
        const value = readEntry(entry.value, reading, (share) => Math.abs(share) <= 1);
        const [style, maximumSignificantDigits] = [reading.percent ? "percent" : "decimal", 12];
        const format = /** @type {Intl.NumberFormatOptions} */ ({
          style,
          maximumSignificantDigits,
        });
        this.commit({ value, text: value.toLocaleString("en", format).replace("-", "−") });
      } catch (error) {
        entry.setAttribute("aria-invalid", "true");
        this.said.replaceChildren(/** @type {Error} */ (error).message);
      }
    };
    entry.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault(); // or the same key would press the button that takes the focus
      take();
    });
    return [entry, button("Commit", take)];
  }

  /** @param {Guess} guess */
  commit(guess) {
    this.guess = guess;
    const again = () => {
      this.offer();
      this.focus();
    };
    this.said.replaceChildren();
    const change = button("Change", again, "rl-quiet");
    this.row.replaceChildren(labelled("Your guess", guess.text), this.settle, change);
    this.settle.focus({ preventScroll: true });
  }

  /**
   * Put the answer beside the guess, with the slip that was made and the reason.
   * @param {Key} key
   * @param {HTMLButtonElement} onward
   * @returns {boolean} whether the guess was right
   */
  respond(key, onward) {
    const { value, text } = this.guess ?? { value: NaN, text: "none" };
    /** @param {number | string} target @param {number} [reach] */
    const meets = (target, reach = 0) =>
      value === target || Math.abs(Number(value) - Number(target)) <= (reach || -1);
    const right = meets(key.answer, key.reach);
    const slip = right ? "" : (key.slips.find((s) => meets(s.value, s.reach))?.says ?? "");
    const near = typeof value === "number" && text !== key.text.replace("+", "");
    const verdict = right ? (near ? "✓ Close enough" : "✓ Right") : "✗ Not right";
    this.root.dataset.verdict = right ? "right" : "wrong";
    const answer = labelled("Answer", key.text);
    this.row.replaceChildren(
      labelled("Your guess", text),
      answer,
      element("b", {}, verdict),
      onward,
    );
    this.said.replaceChildren(`${slip} ${key.why}`.trim());
    onward.focus({ preventScroll: true });
    return right;
  }

  focus() {
    /** @type {HTMLElement | null} */ (this.row.firstElementChild)?.focus({ preventScroll: true });
  }
}

/**
 * @param {string} label
 * @param {string} text
 */
function labelled(label, text) {
  return element("span", {}, `${label}: `, element("b", {}, text));
}
