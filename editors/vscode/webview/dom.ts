/** Builds elements. A string child is always a text node, so the user's text stays text. */
import type { Action } from "../src/view";

const host = acquireVsCodeApi();

export function send(action: Action): void {
  host.postMessage(action);
}

export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number>;

function filled<Made extends Element>(made: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  for (const child of children) if (child) made.append(child);
  return made;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function shape(tag: string, attributes: Attributes, ...children: Child[]): SVGElement {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(
  label: string,
  action: Action,
  attributes: Attributes = {},
): HTMLButtonElement {
  const made = element("button", { id: label, ...attributes }, label);
  made.addEventListener("click", () => send(action));
  return made;
}

export function choice<Value extends string>(
  name: string,
  labels: Record<Value, string>,
  chosen: Value,
  actionFor: (value: Value) => Action,
): HTMLSelectElement {
  const options = Object.entries<string>(labels).map(([value, label]) =>
    element("option", { value }, label),
  );
  const made = element("select", { id: name, "aria-label": name, title: name }, ...options);
  made.value = chosen;
  made.addEventListener("change", () => send(actionFor(made.value as Value)));
  return made;
}
