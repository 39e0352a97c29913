import { element, send } from "./dom";

/** The box for a query that is not in the file. Up and Down go through the earlier ones. */
export class QueryInput {
  readonly element = element("textarea", {
    id: "query",
    rows: 1,
    "aria-label": "Query",
    placeholder: "Type a query, or goals such as (appendo x y '(a b))",
    title:
      "Enter runs it in this file's scope. Shift+Enter starts a new line. Up recalls earlier ones.",
    spellcheck: "false",
  });
  /** The latest is last. */
  history: string[] = [];
  /** How far back the text in the box is from; 0 for the draft. */
  private back = 0;
  private draft = "";

  constructor() {
    this.element.addEventListener("input", () => this.fit());
    this.element.addEventListener("keydown", (event) => {
      if (!event.isComposing && !event.shiftKey && this.press(event.key)) event.preventDefault();
    });
  }

  /** Whether the key was for this, and not for moving in the text. */
  private press(key: string): boolean {
    const { value, selectionStart } = this.element;
    if (key === "Enter") {
      if (value.trim()) send({ type: "query", text: value.trim() });
      this.back = 0;
      this.set("");
      return true;
    }
    if (key === "ArrowUp" && !value.slice(0, selectionStart).includes("\n")) return this.recall(1);
    if (key === "ArrowDown" && !value.slice(selectionStart).includes("\n")) return this.recall(-1);
    return false;
  }

  private recall(by: number): boolean {
    const back = this.back + by;
    if (back < 0 || back > this.history.length) return false;
    if (this.back === 0) this.draft = this.element.value;
    this.back = back;
    this.set(back === 0 ? this.draft : (this.history.at(-back) ?? ""));
    return true;
  }

  private set(text: string): void {
    this.element.value = text;
    this.fit();
  }

  private fit(): void {
    this.element.rows = Math.min(this.element.value.split("\n").length, 8);
  }
}
