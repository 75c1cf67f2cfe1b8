// The lab that reads a student's table: a box to paste in, an upload, and another lab below.

import { element, setMarkup } from "./dom.js";
import { LabView } from "./lab.js";

/** A request travels as text, and Jupyter's server takes 10 MB in one message. */
const LARGEST_UPLOAD = 7e6;
const PAUSE_IN_TYPING = 250;

export class IntakeView extends LabView {
  /** @param {ConstructorParameters<typeof LabView>} given */
  constructor(...given) {
    super(...given);
    const { ask } = this.requests;
    this.text = element("textarea", {
      "aria-label": "Your table",
      rows: 7,
      wrap: "off",
      spellcheck: "false",
      placeholder: "Paste cells from a spreadsheet here",
    });
    let pause = 0;
    this.text.addEventListener("input", () => {
      this.leaveQuestions();
      window.clearTimeout(pause);
      pause = window.setTimeout(() => ask({ text: this.text.value }), PAUSE_IN_TYPING);
    });
    const file = element("input", {
      type: "file",
      "aria-label": "Upload a CSV, xlsx, xls or ods file",
    });
    file.addEventListener("change", () => this.upload(file));
    const labs = Object.entries({ "choose a lab": "", ...this.spec.intake });
    const options = labs.map(([words, value]) => element("option", { value }, words));
    this.next = element("select", {}, ...options);
    this.next.addEventListener("change", () => ask({ open: this.next.value }));
    const sides = [
      element("label", {}, "Paste over the text, or upload a file ", file),
      element("label", {}, "Open this triangle in ", this.next),
    ];
    this.intake = element(
      "fieldset",
      { class: "rl-intake" },
      this.text,
      element("div", {}, ...sides),
    );
    this.predictor.root.after(this.intake);
    this.said = this.root.appendChild(element("div"));
    this.below = this.root.appendChild(element("div"));
    /** @type {{number: number, view: LabView} | null} */
    this.opened = null;
    this.source = -1;
    this.show(this.state);
    this.refit();
  }

  /** An experiment would put its own table in place of the student's. */
  leaveQuestions() {
    if (!this.predictor.free) this.predictor.play();
  }

  /** @param {HTMLInputElement} input */
  upload(input) {
    const file = input.files?.[0];
    if (!file) return;
    if (file.size > LARGEST_UPLOAD) {
      this.say(
        `${file.name} is over 7 MB, too large to upload. Give its path to labs.own_triangle.`,
      );
      return;
    }
    this.leaveQuestions();
    const reader = new FileReader();
    reader.onload = () => {
      this.requests.ask({ upload: file.name, content: String(reader.result).split(",")[1] ?? "" });
      input.value = ""; // so that the same file can be chosen again
    };
    reader.onerror = () =>
      this.say(`${file.name} could not be read. Is it open in another program?`);
    reader.readAsDataURL(file);
  }

  /** @type {LabView["show"]} */
  show(state, then) {
    // What the opened lab asked for is its own affair.
    const inner = state.intake?.opened?.state.key !== undefined;
    super.show(state, inner ? undefined : then);
    if (!state.intake) return;
    const { text, source, chosen, said, opened } = state.intake;
    // Typing does not count as a new source, so what is being typed is left alone.
    if (source !== this.source) [this.source, this.text.value] = [source, text];
    this.next.value = chosen;
    setMarkup(this.said, said);
    if (opened && opened.number === this.opened?.number) {
      const relay = then && inner ? () => then(state) : undefined;
      this.opened.view.show(opened.state, relay);
    } else {
      this.below.replaceChildren();
      this.opened = opened && { number: opened.number, view: this.open(opened) };
    }
  }

  /** @param {Opened} opened */
  open({ spec, state }) {
    const { requests } = this;
    const root = this.below.appendChild(element("div", { class: "rl-lab" }));
    return new LabView(root, spec, state, {
      ask(request, then) {
        /** @type {[string, Position][] | undefined} */
        const move = request.move?.map(([name, position]) => [INNER + name, position]);
        const inner =
          then && ((/** @type {State} */ outer) => then(outer.intake?.opened?.state ?? outer));
        requests.ask(move ? { move } : { inner: request }, inner);
      },
      get ahead() {
        return requests.ahead.map((name) => name.replace(INNER, ""));
      },
    });
  }

  /** @type {LabView["wake"]} */
  wake(awake, words) {
    this.intake.disabled = !awake;
    super.wake(awake, words);
    this.opened?.view.wake(awake, words);
  }
}

/** Marks a move of the opened lab, so that it waits and merges as any other move does. */
const INNER = "opened:";
