// Building and updating elements. Text only ever becomes text nodes.

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes */

/**
 * An element. An attribute named `on…` is a listener, and one that is `false` or missing is left out.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value !== false && value !== null && value !== undefined)
      element.setAttribute(name, value === true ? "" : String(value));
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * The element of index.html with this id.
 * @template {HTMLElement} [Type=HTMLElement]
 * @param {string} id
 * @param {new () => Type} [type]
 * @returns {Type}
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof (type ?? HTMLElement))) throw new Error(`the page has no #${id}`);
  return /** @type {Type} */ (element);
}

/**
 * Writes only a change, since each write costs a layout and may be read out.
 * @param {Node} element
 * @param {string} text
 */
export function setText(element, text) {
  const { firstChild: first } = element;
  // Changing a text node is cheaper than replacing it, which restyles its parent.
  if (first instanceof Text && !first.nextSibling && text) {
    if (first.data !== text) first.data = text;
  } else if (element.textContent !== text) element.textContent = text;
}

/**
 * Writes only a change, as `setText` does.
 * @param {Element} element
 * @param {string} name
 * @param {string | boolean} value
 */
export function setAttribute(element, name, value) {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

/** @type {(element: HTMLElement, isHidden: boolean) => void} */
export function setHidden(element, isHidden) {
  element.toggleAttribute("hidden", isHidden);
}

/**
 * Text in which `σ_a` and the like get their subscript.
 * @param {string} text
 * @returns {(Node | string)[]}
 */
export function withSubscripts(text) {
  return text.split(/(?<=σ)_(\w)/).map((part, index) => (index % 2 ? h("sub", {}, part) : part));
}

/**
 * As `replaceChildren`, but it keeps the nodes where only their words differ, which is much cheaper.
 * @param {Element} element
 * @param {(Node | string)[]} parts
 */
export function setRichText(element, parts) {
  const nodes = [...element.childNodes];
  /** @type {(part: Node | string, index: number) => boolean} */
  const fits = (part, index) =>
    typeof part === "string" ? nodes[index] instanceof Text : part.isEqualNode(nodes[index]);
  if (nodes.length !== parts.length || !parts.every(fits)) return element.replaceChildren(...parts);
  parts.forEach(
    (part, index) =>
      typeof part === "string" && nodes[index].nodeValue !== part && (nodes[index].nodeValue = part),
  );
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * A function that makes `task` run once in the next frame, however often it is called before then.
 * @param {() => void} task
 */
export function oncePerFrame(task) {
  let isPending = false;
  return () => {
    if (isPending) return;
    isPending = true;
    requestAnimationFrame(() => {
      isPending = false;
      task();
    });
  };
}
